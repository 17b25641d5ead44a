//! The integer expressions of `#if`: C's arithmetic on 64 bits, signed unless an operand is unsigned.

use super::lexer::Kind;
use super::token::Token;
use crate::syntax::nesting::MAX_NESTING;
use crate::syntax::with_stack;

/// The binary operators, weakest first.
const LEVELS: [&[&str]; 12] = [
    &[","],
    &["?"],
    &["||"],
    &["&&"],
    &["|"],
    &["^"],
    &["&"],
    &["==", "!="],
    &["<", ">", "<=", ">="],
    &["<<", ">>"],
    &["+", "-"],
    &["*", "/", "%"],
];

/// What is known of a condition.
pub(super) struct Verdict {
    pub holds: bool,
    pub fault: Option<&'static str>,
}

/// Evaluates a condition whose macros are expanded. One that is malformed does not hold.
pub(super) fn evaluate(tokens: &[Token]) -> Verdict {
    let mut parser = Parser { rest: tokens, depth: 0, divided_by_zero: false };
    match parser.binary(0, true).filter(|_| parser.rest.is_empty()) {
        Some(value) => {
            Verdict { holds: value.bits != 0, fault: parser.divided_by_zero.then_some("the condition divides by zero") }
        }
        None => Verdict { holds: false, fault: Some("the condition is not an integer expression") },
    }
}

#[derive(Clone, Copy)]
struct Number {
    bits: u64,
    unsigned: bool,
}

impl Number {
    fn signed(value: impl Into<i64>) -> Number {
        Number { bits: value.into() as u64, unsigned: false }
    }

    fn value(self) -> i128 {
        if self.unsigned { self.bits.into() } else { (self.bits as i64).into() }
    }

    /// Shifted to the left, or for a negative count to the right.
    fn shifted(self, count: i128) -> Number {
        let distance = count.unsigned_abs().min(64);
        let shifted = if count < 0 { self.value() >> distance } else { self.value() << distance };
        Number { bits: shifted as u64, ..self }
    }
}

struct Parser<'a> {
    rest: &'a [Token],
    depth: usize,
    divided_by_zero: bool,
}

impl Parser<'_> {
    fn expect(&mut self, sign: &str) -> Option<()> {
        self.rest.split_off_first()?.is(sign).then_some(())
    }

    /// An expression whose operators are all of level `weakest` or above. Unless it `counts`, its value is not used.
    fn binary(&mut self, weakest: usize, counts: bool) -> Option<Number> {
        self.depth += 1;
        let value = (self.depth <= MAX_NESTING).then(|| with_stack(|| self.operations(weakest, counts)))?;
        self.depth -= 1;
        value
    }

    fn operations(&mut self, weakest: usize, counts: bool) -> Option<Number> {
        let mut left = self.unary(counts)?;
        while let Some((sign, after)) = self.rest.split_first()
            && let Some(level) = (weakest..LEVELS.len()).find(|&level| LEVELS[level].contains(&&*sign.text))
        {
            self.rest = after;
            let holds = left.bits != 0;
            left = match &*sign.text {
                "?" => {
                    let first = self.binary(0, counts && holds)?;
                    self.expect(":")?;
                    let second = self.binary(level, counts && !holds)?;
                    Number {
                        bits: if holds { first } else { second }.bits,
                        unsigned: first.unsigned || second.unsigned,
                    }
                }
                "||" => Number::signed(self.binary(level + 1, counts && !holds)?.bits != 0 || holds),
                "&&" => Number::signed(self.binary(level + 1, counts && holds)?.bits != 0 && holds),
                sign => {
                    let right = self.binary(level + 1, counts)?;
                    self.divided_by_zero |= counts && matches!(sign, "/" | "%") && right.bits == 0;
                    apply(sign, left, right)
                }
            };
        }
        Some(left)
    }

    fn unary(&mut self, counts: bool) -> Option<Number> {
        let token = self.rest.split_off_first()?;
        match (token.kind, &*token.text) {
            (Kind::Name, _) => Some(Number::signed(0)),
            (Kind::Number, digits) => integer(digits),
            (Kind::Quoted, text) => characters(text.strip_prefix('\'')?.strip_suffix('\'')?),
            (_, "(") => self.binary(0, counts).filter(|_| self.expect(")").is_some()),
            (_, sign @ ("!" | "~" | "-" | "+")) => {
                let operand = self.binary(LEVELS.len(), counts)?;
                Some(match sign {
                    "!" => Number::signed(operand.bits == 0),
                    "~" => Number { bits: !operand.bits, ..operand },
                    "-" => Number { bits: operand.bits.wrapping_neg(), ..operand },
                    _ => operand,
                })
            }
            _ => None,
        }
    }
}

fn apply(sign: &str, left: Number, right: Number) -> Number {
    let unsigned = left.unsigned || right.unsigned;
    let (a, b) = (Number { unsigned, ..left }.value(), Number { unsigned, ..right }.value());
    let number = |value: i128| Number { bits: value as u64, unsigned };
    match sign {
        "," => right,
        "==" => Number::signed(a == b),
        "!=" => Number::signed(a != b),
        "<=" => Number::signed(a <= b),
        ">=" => Number::signed(a >= b),
        "<" => Number::signed(a < b),
        ">" => Number::signed(a > b),
        "<<" => left.shifted(right.value()),
        ">>" => left.shifted(-right.value()),
        "|" => number(a | b),
        "^" => number(a ^ b),
        "&" => number(a & b),
        "+" => number(a + b),
        "-" => number(a - b),
        "*" => number(a.wrapping_mul(b)),
        // GNU cpp reports a division by zero, and goes on with the left side.
        _ if b == 0 => left,
        "/" => number(a / b),
        _ => number(a % b),
    }
}

/// An integer of C. One that is too large keeps its low bits.
fn integer(text: &str) -> Option<Number> {
    let text = text.to_ascii_lowercase();
    let body = text.trim_end_matches(['u', 'l']);
    let (radix, digits) = match body.split_at_checked(2) {
        Some(("0x", digits)) => (16, digits),
        Some(("0b", digits)) => (2, digits),
        _ => (if body.starts_with('0') { 8 } else { 10 }, body),
    };
    let append =
        |bits: u64, digit: char| Some(bits.wrapping_mul(radix.into()).wrapping_add(digit.to_digit(radix)?.into()));
    let bits = digits.chars().try_fold(0, append).filter(|_| !digits.is_empty())?;
    Some(Number { bits, unsigned: text.contains('u') || bits > i64::MAX as u64 })
}

/// The value of `'text'`: a signed byte, or several bytes as one 32-bit number.
fn characters(text: &str) -> Option<Number> {
    let (mut rest, mut bytes) = (text.as_bytes(), Vec::new());
    while let Some(&byte) = rest.split_off_first() {
        bytes.push(if byte == b'\\' { escape(&mut rest)? } else { byte });
    }
    match bytes[..] {
        [] => None,
        [byte] => Some(Number::signed(byte as i8)),
        _ => Some(Number::signed(bytes.iter().fold(0, |value: i32, &byte| value << 8 | i32::from(byte)))),
    }
}

/// Takes what follows a backslash.
fn escape(rest: &mut &[u8]) -> Option<u8> {
    let (radix, most) = match *rest.first()? {
        b'0'..=b'7' => (8, 3),
        b'x' => rest.split_off_first().map(|_| (16, usize::MAX))?,
        letter => {
            rest.split_off_first();
            let named = b"abtnvfre".iter().zip(b"\x07\x08\t\n\x0B\x0C\r\x1B").find(|(name, _)| **name == letter);
            return Some(named.map_or(letter, |(_, code)| *code));
        }
    };
    let digits: Vec<u32> = rest.iter().take(most).map_while(|&digit| char::from(digit).to_digit(radix)).collect();
    *rest = &rest[digits.len()..];
    digits.into_iter().reduce(|code, digit| (code * radix + digit) & 0xFF).map(|code| code as u8)
}
