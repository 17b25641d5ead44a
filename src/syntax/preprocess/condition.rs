//! The integer expressions of `#if`.

use super::lexer::{Kind, Lexer};
use super::macros::{Expander, Macros, Token, spelling};
use crate::syntax::with_stack;

/// Binary operators with their strength; longer spellings come first.
const OPERATORS: [(&str, u8); 18] = [
    ("||", 1),
    ("&&", 2),
    ("==", 6),
    ("!=", 6),
    ("<=", 7),
    (">=", 7),
    ("<<", 8),
    (">>", 8),
    ("|", 3),
    ("^", 4),
    ("&", 5),
    ("<", 7),
    (">", 7),
    ("+", 9),
    ("-", 9),
    ("*", 10),
    ("/", 10),
    ("%", 10),
];
const UNARY: u8 = 11;

/// Whether the condition of an `#if` or `#elif` holds.
pub(super) fn holds(line: &[Token], macros: &Macros) -> Result<bool, String> {
    let mut resolved = Vec::new();
    let mut tokens = line.iter();
    while let Some(token) = tokens.next() {
        if !token.is("defined") {
            resolved.push(token.clone());
            continue;
        }
        let mut next = || tokens.find(|token| token.kind != Kind::Space).ok_or("`defined` needs a name");
        let mut name = next()?;
        if name.is("(") {
            name = next()?;
            next()?;
        }
        resolved.push(Token { kind: Kind::Other, text: if macros.contains(&name.text) { "1" } else { "0" }.into() });
    }
    let text = spelling(&Expander::new(macros).expand(&resolved, &mut Lexer::new(""))?);
    let mut rest = text.as_str();
    let value = (text.len() < 100_000).then(|| choice(&mut rest)).flatten().filter(|_| rest.trim().is_empty());
    value.map(|value| value != 0).ok_or_else(|| "the condition is not an integer expression".into())
}

fn eat(rest: &mut &str, token: &str) -> bool {
    rest.trim_start().strip_prefix(token).map(|after| *rest = after).is_some()
}

fn choice(rest: &mut &str) -> Option<i64> {
    let test = binary(rest, 1)?;
    if !eat(rest, "?") {
        return Some(test);
    }
    let first = with_stack(|| choice(rest))?;
    let second = with_stack(|| eat(rest, ":").then(|| choice(rest)))??;
    Some(if test != 0 { first } else { second })
}

/// An expression whose operators all have at least the given strength.
fn binary(rest: &mut &str, weakest: u8) -> Option<i64> {
    let mut left = with_stack(|| unary(rest))?;
    loop {
        let next = OPERATORS.iter().find(|(symbol, _)| rest.trim_start().starts_with(symbol));
        let Some(&(symbol, strength)) = next.filter(|(_, strength)| *strength >= weakest) else { return Some(left) };
        eat(rest, symbol);
        let right = binary(rest, strength + 1)?;
        left = match symbol {
            "||" => i64::from(left != 0 || right != 0),
            "&&" => i64::from(left != 0 && right != 0),
            "==" => i64::from(left == right),
            "!=" => i64::from(left != right),
            "<=" => i64::from(left <= right),
            ">=" => i64::from(left >= right),
            "<" => i64::from(left < right),
            ">" => i64::from(left > right),
            "<<" => left.wrapping_shl(right as u32),
            ">>" => left.wrapping_shr(right as u32),
            "|" => left | right,
            "^" => left ^ right,
            "&" => left & right,
            "+" => left.wrapping_add(right),
            "-" => left.wrapping_sub(right),
            "*" => left.wrapping_mul(right),
            "/" => left.checked_div(right).unwrap_or(0),
            _ => left.checked_rem(right).unwrap_or(0),
        };
    }
}

fn unary(rest: &mut &str) -> Option<i64> {
    if eat(rest, "(") {
        return choice(rest).filter(|_| eat(rest, ")"));
    }
    if let Some(sign) = ["!", "~", "-", "+"].into_iter().find(|sign| eat(rest, sign)) {
        let value = binary(rest, UNARY)?;
        return Some(match sign {
            "!" => i64::from(value == 0),
            "~" => !value,
            "-" => value.wrapping_neg(),
            _ => value,
        });
    }
    let word = Lexer::new(rest.trim_start()).next()?;
    eat(rest, word.text);
    let digits = word.text.trim_end_matches(['u', 'U', 'l', 'L']);
    match digits.get(..2) {
        _ if word.kind == Kind::Name => Some(0),
        Some("0x" | "0X") => i64::from_str_radix(&digits[2..], 16).ok(),
        _ => i64::from_str_radix(digits, if digits.starts_with('0') { 8 } else { 10 }).ok(),
    }
}
