//! Tokens, and the blanks between them when they are written out again.
//!
//! Asir's tokens are not C's: `m.f` is one name there, and three tokens here. So the blanks must be exactly those of
//! GNU cpp. It keeps a blank that was written, and adds one only where two tokens from different places would fuse.

use std::rc::Rc;

use super::lexer::{Kind, Lexeme, Lexer};

#[derive(Clone, Debug)]
pub(super) struct Token {
    pub kind: Kind,
    pub text: Rc<str>,
    /// Whether a blank was written before it.
    pub spaced: bool,
    /// A name that was met inside its own expansion never expands.
    pub spent: bool,
}

impl Token {
    pub fn new(kind: Kind, text: &str) -> Token {
        Token { kind, text: text.into(), spaced: false, spent: false }
    }

    pub fn read(lexeme: Lexeme, spaced: bool) -> Token {
        Token { spaced, ..Token::new(lexeme.kind, lexeme.text) }
    }

    pub fn number(value: impl ToString) -> Token {
        Token::new(Kind::Number, &value.to_string())
    }

    /// The string whose content is `text`.
    pub fn string(text: &str) -> Token {
        Token::new(Kind::Quoted, &format!("\"{}\"", escaped(text)))
    }

    pub fn is(&self, text: &str) -> bool {
        &*self.text == text
    }

    /// What stands between the quotation marks of a string.
    pub fn content(&self) -> Option<&str> {
        self.text.strip_prefix('"')?.strip_suffix('"')
    }

    /// `self ## right`, if that is one token.
    pub fn pasted(&self, right: &Token) -> Option<Token> {
        let text = format!("{}{}", self.text, right.text);
        let whole = Lexer::new(&text).next().filter(|first| first.text.len() == text.len() && !first.is_blank())?;
        Some(Token::read(whole, self.spaced))
    }

    /// Whether cpp puts a blank between this token and `next` when they meet at a seam.
    pub fn would_fuse(&self, next: &Token) -> bool {
        let starts_with = |signs: &str| next.kind == Kind::Sign && next.text.starts_with(|c| signs.contains(c));
        match (self.kind, &*self.text) {
            (Kind::Name, _) => match next.kind {
                Kind::Number => !next.text.contains(['.', '+', '-']),
                kind => kind != Kind::Sign,
            },
            (Kind::Number, _) => {
                matches!(next.kind, Kind::Name | Kind::Number) || next.text.starts_with('\'') || starts_with(".+-")
            }
            (_, "=" | "!" | "*" | "^" | "<<" | ">>") => starts_with("="),
            (_, ">") => starts_with("=>"),
            (_, "<") => starts_with("=<%:"),
            (_, "+") => starts_with("=+"),
            (_, "-") => starts_with("=->"),
            (_, "/") => starts_with("=/*"),
            (_, "%") => starts_with("=:>"),
            (_, "&") => starts_with("=&"),
            (_, "|") => starts_with("=|"),
            (_, ":") => starts_with(":>"),
            (_, "->") => starts_with("*"),
            (_, "<=") => starts_with(">"),
            (_, ".") => starts_with(".%") || next.kind == Kind::Number,
            (_, "#" | "%:") => starts_with("#%"),
            (_, "\\") => next.kind == Kind::Name,
            _ => false,
        }
    }
}

fn escaped(text: &str) -> String {
    text.replace('\\', "\\\\").replace('"', "\\\"")
}

/// The tokens up to the end of the line, which is taken too.
pub(super) fn rest_of_line(lexer: &mut Lexer) -> Vec<Token> {
    let mut tokens = Vec::new();
    let mut spaced = false;
    for lexeme in lexer.take_while(|lexeme| lexeme.kind != Kind::Newline) {
        if !lexeme.is_blank() {
            tokens.push(Token::read(lexeme, spaced));
        }
        spaced = lexeme.is_blank();
    }
    tokens
}

/// A token, or a seam: an edge of the text that replaced a macro or a parameter.
#[derive(Clone, Debug)]
pub(super) enum Item {
    Token(Token),
    /// A replacement starts. It takes over the blank, or the lack of one, before the name that it replaces.
    Start {
        spaced: bool,
    },
    End,
}

impl Item {
    pub fn token(&self) -> Option<&Token> {
        if let Item::Token(token) = self { Some(token) } else { None }
    }
}

/// The seams since the last token.
#[derive(Clone, Copy, Default)]
pub(super) struct Gap {
    pub has_seam: bool,
    /// What the outermost replacement that starts here says about a blank; without one, the next token decides.
    spaced: Option<bool>,
}

impl Gap {
    pub fn cross(&mut self, seam: &Item) {
        self.has_seam = true;
        self.spaced = match seam {
            Item::Start { spaced } => self.spaced.or(Some(*spaced)),
            // A replacement that was empty leaves its blank, but does not take away that of the next token.
            _ => self.spaced.filter(|&spaced| spaced),
        };
    }

    pub fn has_blank_before(self, next: &Token) -> bool {
        self.spaced.unwrap_or(next.spaced)
    }

    /// One seam that stands for all of them.
    pub fn seam(self) -> Item {
        self.spaced.map_or(Item::End, |spaced| Item::Start { spaced })
    }
}

/// The tokens with the blanks that were written between them. `spell` gives the text of each.
fn joined(items: &[Item], spell: impl Fn(&Token) -> String) -> String {
    let (mut text, mut gap) = (String::new(), Gap::default());
    for item in items {
        let Item::Token(token) = item else {
            gap.cross(item);
            continue;
        };
        if std::mem::take(&mut gap).has_blank_before(token) && !text.is_empty() {
            text.push(' ');
        }
        text += &spell(token);
    }
    text
}

pub(super) fn spelling(items: &[Item]) -> String {
    joined(items, |token| token.text.to_string())
}

/// `#items`. Only quoted text has its backslashes doubled, so `#x` of `\n` is a line end.
pub(super) fn stringized(items: &[Item]) -> Token {
    let spell = |token: &Token| if token.kind == Kind::Quoted { escaped(&token.text) } else { token.text.to_string() };
    let mut text = joined(items, spell);
    // A lone backslash at the end would escape the closing mark.
    if (text.len() - text.trim_end_matches('\\').len()) % 2 == 1 {
        text.pop();
    }
    Token::new(Kind::Quoted, &format!("\"{text}\""))
}

pub(super) fn items(tokens: &[Token]) -> Vec<Item> {
    tokens.iter().cloned().map(Item::Token).collect()
}
