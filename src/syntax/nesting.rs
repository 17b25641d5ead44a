//! A lexical pass that bounds the parser's recursion before it starts.

use std::ops::Range;

use super::bulk::RUN;

/// The deepest nesting of brackets, statements or operators that is accepted.
pub const MAX_NESTING: usize = 5000;

/// What one pass over a text tells.
#[derive(Debug, Default)]
pub(super) struct Outline {
    /// The greatest nesting, counted up to just beyond [`MAX_NESTING`].
    pub depth: usize,
    /// Where the nesting first exceeds [`MAX_NESTING`].
    pub too_deep: Option<usize>,
    /// Whether a brace or a string is still open at the end.
    pub open: bool,
    /// The stretches between terminators that are longer than a run of data.
    pub long: Vec<Range<usize>>,
}

impl Outline {
    fn end_stretch(&mut self, stretch: Range<usize>) {
        if stretch.len() > RUN {
            self.long.push(stretch);
        }
    }
}

/// The end of the string or quoted name that starts at `at`; `None` if it is not closed.
pub(super) fn literal_end(text: &str, at: usize) -> Option<usize> {
    let bytes = text.as_bytes();
    match bytes[at] {
        b'\'' => text[at + 1..].find('\'').map(|end| at + end + 2),
        _ => {
            let mut end = at + 1;
            while *bytes.get(end)? != b'"' {
                end += if bytes[end] == b'\\' { 2 } else { 1 };
            }
            Some(end + 1)
        }
    }
}

pub(super) fn outline(text: &str) -> Outline {
    let bytes = text.as_bytes();
    let mut outline = Outline::default();
    // For each open bracket, its character and the depth just outside it.
    let mut brackets: Vec<(u8, usize)> = Vec::new();
    let (mut at, mut depth, mut statement_ended) = (0, 0, false);
    let mut stretch = 0;
    while let Some(&byte) = bytes.get(at) {
        let start = at;
        at += 1;
        if byte == b'"' || byte == b'\'' {
            // After a stray quotation mark the parser reads on, so this pass must too.
            at = literal_end(text, start).unwrap_or_else(|| {
                outline.open |= byte != b'\'';
                at
            });
            continue;
        }
        if byte.is_ascii_alphabetic() {
            at += bytes[at..].iter().take_while(|byte| byte.is_ascii_alphanumeric() || **byte == b'_').count();
        } else if byte.is_ascii_whitespace() || !byte.is_ascii() {
            continue;
        }
        let token = match &bytes[start..at] {
            b"<" | b">" if bytes.get(at) == Some(&byte) => {
                at += 1;
                &bytes[start..at]
            }
            token => token,
        };
        if std::mem::take(&mut statement_ended) && token != b"else" {
            depth = brackets.last().map_or(0, |(_, outside)| outside + 1);
        }
        match token {
            b"if" | b"for" | b"while" | b"do" | b"?" => depth += 1,
            b"(" | b"[" | b"{" | b"<<" => {
                brackets.push((byte, depth));
                depth += 1;
            }
            b")" | b"]" | b"}" | b">>" => {
                depth = brackets.pop().map_or(depth, |(_, outside)| outside);
                statement_ended = byte == b'}';
            }
            b";" | b"$" => {
                outline.end_stretch(stretch..start);
                (statement_ended, stretch) = (true, at);
            }
            b"," => statement_ended = !brackets.is_empty(),
            _ => {}
        }
        outline.depth = outline.depth.max(depth);
        if depth > MAX_NESTING {
            outline.too_deep = Some(start);
            outline.end_stretch(stretch..start);
            return outline;
        }
    }
    outline.end_stretch(stretch..bytes.len());
    outline.open |= brackets.iter().any(|(bracket, _)| *bracket == b'{');
    outline
}
