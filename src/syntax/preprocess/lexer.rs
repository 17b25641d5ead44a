//! The preprocessor's view of a text: tokens with their offsets.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Name,
    /// Blanks, a comment, or a backslash that joins two lines.
    Space,
    Newline,
    String,
    Other,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Lexeme<'a> {
    pub kind: Kind,
    pub text: &'a str,
    pub offset: usize,
}

#[derive(Clone)]
pub(super) struct Lexer<'a> {
    text: &'a str,
    at: usize,
    /// Whether a string may run over several lines, which it may not in directives and skipped text.
    pub long_strings: bool,
    /// Where a comment that is never closed starts.
    pub open_comment: Option<usize>,
}

/// The length of the backslash and line end that start `text`, if they do.
fn line_join(text: &str) -> Option<usize> {
    let rest = text.strip_prefix('\\')?.trim_start_matches([' ', '\t']).strip_prefix('\n')?;
    Some(text.len() - rest.len())
}

/// `$` is a letter to the C preprocessor, so `N$` does not expand `N`.
fn is_name_byte(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_' || byte == b'$'
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str) -> Self {
        Lexer { text, at: 0, long_strings: true, open_comment: None }
    }

    /// The offset of the next token.
    pub fn offset(&self) -> usize {
        self.at
    }

    /// The length of the quoted text at the start of `rest`, if it is closed.
    fn quoted(&self, rest: &str) -> Option<usize> {
        let bytes = rest.as_bytes();
        let (quote, mut end) = (bytes[0], 1);
        loop {
            match *bytes.get(end)? {
                b'\\' if quote == b'"' => end += 2,
                b'\n' if !(self.long_strings && quote == b'"') => return None,
                byte if byte == quote => return Some(end + 1),
                _ => end += 1,
            }
        }
    }
}

/// The length of a `//` comment, without its line end.
fn line_comment(rest: &str) -> usize {
    let mut ends = rest.match_indices('\n').map(|(end, _)| end);
    ends.find(|&end| !rest[..end].ends_with('\\')).unwrap_or(rest.len())
}

impl<'a> Iterator for Lexer<'a> {
    type Item = Lexeme<'a>;

    #[inline]
    fn next(&mut self) -> Option<Lexeme<'a>> {
        let (offset, rest) = (self.at, &self.text[self.at..]);
        let run = |belongs: fn(u8) -> bool| rest.bytes().take_while(|&byte| belongs(byte)).count();
        let (kind, length) = match rest.as_bytes() {
            [] => return None,
            [b'\n', ..] => (Kind::Newline, 1),
            [b'('..=b'-' | b':'..=b'@' | b'[' | b']', ..] => (Kind::Other, 1),
            [b' ' | b'\t' | b'\x0C', ..] => (Kind::Space, run(|byte| matches!(byte, b' ' | b'\t' | b'\x0C'))),
            [b'0'..=b'9', ..] => (Kind::Other, run(|byte| is_name_byte(byte) || byte == b'.')),
            [byte, ..] if is_name_byte(*byte) => (Kind::Name, run(is_name_byte)),
            [b'/', b'/', ..] => (Kind::Space, line_comment(rest)),
            [b'/', b'*', ..] => match rest[2..].find("*/") {
                Some(end) => (Kind::Space, end + 4),
                None => {
                    self.open_comment = Some(offset);
                    (Kind::Space, rest.len())
                }
            },
            [b'"' | b'\'', ..] => self.quoted(rest).map_or((Kind::Other, 1), |length| (Kind::String, length)),
            [b'\\', ..] => line_join(rest).map_or((Kind::Other, 1), |length| (Kind::Space, length)),
            [b'#', b'#', ..] => (Kind::Other, 2),
            [b'.', b'.', b'.', ..] => (Kind::Other, 3),
            _ if rest.starts_with(['\u{A0}', '\u{3000}', '\u{FEFF}']) => (Kind::Space, rest.ceil_char_boundary(1)),
            _ => (Kind::Other, rest.ceil_char_boundary(1)),
        };
        self.at += length;
        Some(Lexeme { kind, text: &rest[..length], offset })
    }
}
