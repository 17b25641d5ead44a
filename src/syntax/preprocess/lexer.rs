//! The preprocessor's view of a text: the tokens of C, with their offsets. Continued lines are already joined.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Name,
    Number,
    /// Text in quotation marks of either kind.
    Quoted,
    /// An operator, a bracket, or any other character.
    Sign,
    /// Blanks, or a comment.
    Space,
    Newline,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Lexeme<'a> {
    pub kind: Kind,
    pub text: &'a str,
    pub offset: usize,
}

impl Lexeme<'_> {
    pub fn is_blank(&self) -> bool {
        matches!(self.kind, Kind::Space | Kind::Newline)
    }
}

#[derive(Clone)]
pub(super) struct Lexer<'a> {
    text: &'a str,
    at: usize,
    /// Whether the text is Asir's, where a string may span lines. In a directive and in skipped text it is C's,
    /// where a quotation mark that is not closed takes the rest of its line.
    pub in_program: bool,
    /// Where a comment that is never closed starts.
    pub open_comment: Option<usize>,
}

/// Blanks that word processors and Japanese keyboards put in.
const WIDE_SPACES: [char; 3] = ['\u{A0}', '\u{3000}', '\u{FEFF}'];

/// `$` is a letter to the C preprocessor, so `N$` does not expand `N`.
fn is_name_byte(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_' || byte == b'$'
}

/// The length of the letters and digits, of any alphabet, that start `rest`.
#[inline]
fn name_length(rest: &str) -> usize {
    let plain = rest.bytes().take_while(|&byte| is_name_byte(byte)).count();
    if rest.as_bytes().get(plain).is_none_or(u8::is_ascii) {
        return plain;
    }
    rest.find(|c: char| !(c.is_alphanumeric() || c == '_' || c == '$')).unwrap_or(rest.len())
}

/// A number of C runs on over letters, points, and the sign of an exponent.
#[inline]
fn number_length(bytes: &[u8]) -> usize {
    let continues = |pair: &[u8]| match pair[1] {
        b'+' | b'-' => matches!(pair[0], b'e' | b'E' | b'p' | b'P'),
        byte => byte == b'.' || is_name_byte(byte),
    };
    1 + bytes.windows(2).take_while(|pair| continues(pair)).count()
}

/// The length of the longest operator of C that starts `bytes`.
#[inline]
fn sign_length(bytes: &[u8]) -> usize {
    match bytes {
        [b'%', b':', b'%', b':', ..] => 4,
        [b'<', b'<', b'=', ..] | [b'>', b'>', b'=', ..] | [b'.', b'.', b'.', ..] => 3,
        [b'=' | b'!' | b'<' | b'>' | b'+' | b'-' | b'*' | b'/' | b'%' | b'&' | b'|' | b'^', b'=', ..] => 2,
        [first @ (b'<' | b'>' | b'+' | b'-' | b'&' | b'|' | b'#' | b':'), second, ..] if first == second => 2,
        [b'-' | b':' | b'%', b'>', ..] | [b'<', b':' | b'%', ..] | [b'%', b':', ..] => 2,
        _ => 1,
    }
}

/// The length of the quoted text that starts `bytes`, if it is closed.
fn quoted_length(bytes: &[u8], spans_lines: bool) -> Option<usize> {
    let mut end = 1;
    loop {
        match *bytes.get(end)? {
            b'\\' => end += 2,
            b'\n' if !spans_lines => return None,
            byte if byte == bytes[0] => return Some(end + 1),
            _ => end += 1,
        }
    }
}

fn line_length(rest: &str) -> usize {
    rest.find('\n').unwrap_or(rest.len())
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str) -> Self {
        Lexer { text, at: 0, in_program: true, open_comment: None }
    }

    /// The offset of the next token.
    pub fn offset(&self) -> usize {
        self.at
    }

    fn quotation(&self, rest: &str) -> (Kind, usize) {
        let is_string = rest.starts_with('"');
        let length = if self.in_program && !is_string {
            // Asir's quoted names have no escapes.
            rest[1..].find(['\'', '\n']).filter(|&end| rest[1 + end..].starts_with('\'')).map(|end| end + 2)
        } else {
            quoted_length(rest.as_bytes(), self.in_program)
        };
        match length {
            Some(length) => (Kind::Quoted, length),
            None => (Kind::Sign, if self.in_program { 1 } else { line_length(rest) }),
        }
    }

    fn comment(&mut self, rest: &str) -> usize {
        let length = rest[2..].find("*/").map(|end| end + 4);
        if length.is_none() {
            self.open_comment = Some(self.at);
        }
        length.unwrap_or(rest.len())
    }
}

impl<'a> Iterator for Lexer<'a> {
    type Item = Lexeme<'a>;

    #[inline]
    fn next(&mut self) -> Option<Lexeme<'a>> {
        let (offset, rest) = (self.at, &self.text[self.at..]);
        let bytes = rest.as_bytes();
        let is_blank = |byte: &u8| matches!(byte, b' ' | b'\t' | b'\x0B' | b'\x0C' | b'\r');
        let (kind, length) = match bytes {
            [] => return None,
            [b'\n', ..] => (Kind::Newline, 1),
            [b'(' | b')' | b'[' | b']' | b',' | b';', ..] => (Kind::Sign, 1),
            [b'0'..=b'9', ..] | [b'.', b'0'..=b'9', ..] => (Kind::Number, number_length(bytes)),
            [byte, ..] if is_name_byte(*byte) => (Kind::Name, name_length(rest)),
            [byte, ..] if is_blank(byte) => (Kind::Space, bytes.iter().take_while(|byte| is_blank(byte)).count()),
            [b'/', b'/', ..] => (Kind::Space, line_length(rest)),
            [b'/', b'*', ..] => (Kind::Space, self.comment(rest)),
            [b'"' | b'\'', ..] => self.quotation(rest),
            [0..0x80, ..] => (Kind::Sign, sign_length(bytes)),
            _ if rest.starts_with(WIDE_SPACES) => (Kind::Space, rest.ceil_char_boundary(1)),
            _ if rest.starts_with(char::is_alphanumeric) => (Kind::Name, name_length(rest)),
            _ => (Kind::Sign, rest.ceil_char_boundary(1)),
        };
        self.at += length;
        Some(Lexeme { kind, text: &rest[..length], offset })
    }
}
