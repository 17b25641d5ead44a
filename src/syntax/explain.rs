//! Turning a failed parse into a message that names the cause.

use pest::error::{Error, ErrorVariant, InputLocation};

use super::Diagnostic;
use super::bulk::Condensed;
use super::reader::Rule;

/// Where in the parsed text the parser gave up.
pub(super) fn failure_offset(error: &Error<Rule>) -> usize {
    match error.location {
        InputLocation::Pos(at) | InputLocation::Span((at, _)) => at,
    }
}

/// The report for a parse that began at offset `start` of `source`.
pub(super) fn explain(source: &Condensed, start: usize, error: &Error<Rule>) -> Diagnostic {
    let at = start + failure_offset(error);
    let (before, rest) = (source.text()[..at].trim_end(), &source.text()[at..]);
    let wanted = match &error.variant {
        ErrorVariant::ParsingError { positives, .. } => expectation(positives),
        ErrorVariant::CustomError { .. } => None,
    };
    let expected = wanted.map_or(String::new(), |wanted| format!("expected {wanted}, "));
    let report =
        |message: String, at: usize| Diagnostic::error(format!("syntax error: {message}"), Some(source.locate(at)));
    let Some(first) = rest.chars().next() else {
        return report(format!("{expected}found the end of the input"), before.len());
    };
    if !first.is_ascii() || first.is_control() {
        let message = format!("stray character `{}` (U+{:04X})", first.escape_debug(), u32::from(first));
        return report(message, at).with_hint(plain_form(first).map(|plain| format!("write the plain `{plain}`")));
    }
    if first == '"' && super::nesting::literal_end(rest, 0).is_none() {
        return report("this string is never closed".into(), at);
    }
    let word = rest.find(|c: char| !(c.is_ascii_alphanumeric() || c == '_')).unwrap_or(rest.len());
    let token = &rest[..word.clamp(1, 30)];
    report(format!("{expected}found `{token}`"), at).with_hint(slip(before, before.len() == at, token))
}

/// What the parser wanted, from the rules that it tried there.
fn expectation(tried: &[Rule]) -> Option<&'static str> {
    let by_priority = [
        (Rule::close, "`)`"),
        (Rule::close_bracket, "`]`"),
        (Rule::close_monomial, "`>>`"),
        (Rule::colon, "`:`"),
        (Rule::semicolon, "`;`"),
        (Rule::EOI, "a statement"),
        (Rule::close_brace, "`}`"),
        (Rule::block, "`{`"),
        (Rule::variable, "a value"),
        (Rule::expression, "a value"),
        (Rule::terminator, "`;` or `$`"),
        (Rule::name, "a name"),
        (Rule::kw_while, "`while`"),
    ];
    by_priority.iter().find(|(rule, _)| tried.contains(rule)).map(|&(_, text)| text)
}

/// A hint for the classic slips. `touching` says that no space precedes `token`.
fn slip(before: &str, touching: bool, token: &str) -> Option<String> {
    let digits = &before[before.trim_end_matches(|c: char| c.is_ascii_digit()).len()..];
    let starts_value = token.starts_with(|c: char| c.is_ascii_alphanumeric() || c == '(');
    let hint = match token {
        _ if touching && starts_value && !digits.is_empty() => format!("a product needs `*`, as in `{digits}*{token}`"),
        _ if touching && starts_value && before.ends_with(')') => "a product needs `*` after the `)`".into(),
        "*" if before.ends_with('*') => "a power is written with `^`".into(),

        "else" => "this `else` has no `if`; look for an extra `;` before it".into(),
        _ => return None,
    };
    Some(hint)
}

/// The ASCII character that a full-width or typographic one stands for.
fn plain_form(c: char) -> Option<char> {
    match c {
        '\u{FF01}'..='\u{FF5E}' => char::from_u32(u32::from(c) - 0xFEE0),
        '\u{2010}'..='\u{2015}' | '\u{2212}' | '\u{30FC}' => Some('-'),
        '\u{D7}' | '\u{B7}' | '\u{22C5}' | '\u{2217}' | '\u{30FB}' => Some('*'),
        '\u{F7}' | '\u{2215}' | '\u{2044}' => Some('/'),
        '\u{201C}' | '\u{201D}' | '\u{201E}' => Some('"'),
        '\u{2018}' | '\u{2019}' => Some('\''),
        '\u{2C6}' | '\u{B2}' | '\u{B3}' => Some('^'),
        '\u{3001}' => Some(','),
        '\u{3002}' => Some('.'),
        '\u{37E}' => Some(';'),
        _ => None,
    }
}
