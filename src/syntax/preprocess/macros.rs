//! Macro definitions and their expansion.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::lexer::{Kind, Lexeme, Lexer};
use crate::syntax::with_stack;

/// The most tokens that one use of a macro may produce.
const MAX_TOKENS: usize = 1_000_000;
/// The deepest nesting of macro calls in macro arguments.
const MAX_DEPTH: usize = 2000;

#[derive(Clone, Debug)]
pub(super) struct Token {
    pub kind: Kind,
    pub text: Rc<str>,
}

impl Token {
    pub fn space() -> Token {
        Token { kind: Kind::Space, text: " ".into() }
    }

    pub fn is(&self, text: &str) -> bool {
        &*self.text == text
    }
}

impl From<Lexeme<'_>> for Token {
    fn from(lexeme: Lexeme) -> Token {
        match lexeme.kind {
            Kind::Space | Kind::Newline => Token::space(),
            Kind::String => Token { kind: Kind::String, text: lexeme.text.replace("\\\n", "").into() },
            kind => Token { kind, text: lexeme.text.into() },
        }
    }
}

/// Without the spaces at either end.
pub(super) fn trimmed(tokens: &[Token]) -> &[Token] {
    let solid = |token: &Token| token.kind != Kind::Space;
    match (tokens.iter().position(solid), tokens.iter().rposition(solid)) {
        (Some(first), Some(last)) => &tokens[first..=last],
        _ => &[],
    }
}

pub(super) fn spelling(tokens: &[Token]) -> String {
    tokens.iter().map(|token| &*token.text).collect()
}

#[derive(Debug)]
struct Macro {
    /// `None` for a macro that takes no arguments.
    params: Option<Vec<Rc<str>>>,
    body: Vec<Token>,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Macros(FxHashMap<Rc<str>, Rc<Macro>>);

impl Macros {
    pub fn contains(&self, name: &str) -> bool {
        self.0.contains_key(name)
    }

    pub fn remove(&mut self, name: &str) {
        self.0.remove(name);
    }

    /// Takes in what follows `#define`.
    pub fn define(&mut self, line: &[Token]) -> Result<(), String> {
        let Some((name, mut rest)) = line.split_first().filter(|(name, _)| name.kind == Kind::Name) else {
            return Err("#define needs a name".into());
        };
        let mut params = None;
        if rest.first().is_some_and(|token| token.is("(")) {
            let close =
                rest.iter().position(|token| token.is(")")).ok_or("the parameters of this macro lack their `)`")?;
            let names = rest[1..close].iter().filter(|token| token.kind == Kind::Name || token.is("..."));
            params =
                Some(names.map(|name| if name.is("...") { "__VA_ARGS__".into() } else { name.text.clone() }).collect());
            rest = &rest[close + 1..];
        }
        self.0.insert(name.text.clone(), Rc::new(Macro { params, body: trimmed(rest).to_vec() }));
        Ok(())
    }
}

/// What is still to be scanned, last first.
enum Pending {
    Token(Token),
    /// The expansion of the innermost active macro ends here.
    End,
}

/// One run of expansion.
pub(super) struct Expander<'m> {
    macros: &'m Macros,
    /// The macros being expanded, which do not expand again.
    active: Vec<Rc<str>>,
    produced: usize,
    depth: usize,
}

impl<'m> Expander<'m> {
    pub fn new(macros: &'m Macros) -> Self {
        Expander { macros, active: Vec::new(), produced: 0, depth: 0 }
    }

    /// Expands `tokens`. The arguments of a macro at their end may come from `source`.
    pub fn expand(&mut self, tokens: &[Token], source: &mut Lexer) -> Result<Vec<Token>, String> {
        let mut pending: Vec<Pending> = tokens.iter().rev().cloned().map(Pending::Token).collect();
        let mut output = Vec::new();
        while let Some(mut token) = self.pop(&mut pending) {
            let Some(found) = self.macros.0.get(&token.text).filter(|_| token.kind == Kind::Name) else {
                output.push(token);
                continue;
            };
            if self.active.contains(&token.text) {
                token.kind = Kind::Other;
                output.push(token);
                continue;
            }
            let replacement = match &found.params {
                None => self.substitute(&found.body, &[], &[])?,
                Some(params) if opens_call(&pending, source) => {
                    let arguments = self.arguments(&token.text, params, &mut pending, source)?;
                    self.substitute(&found.body, params, &arguments)?
                }
                Some(_) => {
                    output.push(token);
                    continue;
                }
            };
            self.spend(replacement.len() + 1)?;
            // Spaces keep an expansion from fusing with its neighbours, as in `A-M` with `M` as `-1`.
            output.push(Token::space());
            self.active.push(token.text);
            pending.extend([Pending::Token(Token::space()), Pending::End]);
            pending.extend(replacement.into_iter().rev().map(Pending::Token));
        }
        Ok(output)
    }

    fn spend(&mut self, tokens: usize) -> Result<(), String> {
        self.produced += tokens;
        if self.produced > MAX_TOKENS || self.depth + self.active.len() > MAX_DEPTH {
            self.produced = usize::MAX / 2;
            return Err(format!(
                "macro expansion is too large: the limit is {MAX_TOKENS} tokens, {MAX_DEPTH} levels deep"
            ));
        }
        Ok(())
    }

    /// Whether a limit was reached, after which the file is given up.
    pub fn is_exhausted(&self) -> bool {
        self.produced > MAX_TOKENS
    }

    fn pop(&mut self, pending: &mut Vec<Pending>) -> Option<Token> {
        loop {
            match pending.pop()? {
                Pending::Token(token) => return Some(token),
                Pending::End => drop(self.active.pop()),
            }
        }
    }

    fn arguments(
        &mut self,
        name: &str,
        params: &[Rc<str>],
        pending: &mut Vec<Pending>,
        source: &mut Lexer,
    ) -> Result<Vec<Vec<Token>>, String> {
        let variadic = params.last().is_some_and(|last| &**last == "__VA_ARGS__");
        let (mut arguments, mut current, mut depth) = (Vec::new(), Vec::new(), 0);
        loop {
            let token = self.pop(pending).or_else(|| source.next().map(Token::from));
            let token = token.ok_or_else(|| format!("the call of the macro `{name}` lacks its `)`"))?;
            let separates = token.is(",") && !(variadic && arguments.len() + 1 == params.len());
            if depth == 1 && (separates || token.is(")")) {
                self.spend(current.len())?;
                arguments.push(trimmed(&std::mem::take(&mut current)).to_vec());
                if separates {
                    continue;
                }
                break;
            }
            let inside = depth > 0;
            depth += i32::from(token.is("(")) - i32::from(token.is(")"));
            if inside {
                current.push(token);
            }
        }
        if params.is_empty() && arguments.iter().all(Vec::is_empty) || variadic && arguments.len() + 1 == params.len() {
            arguments.resize(params.len(), Vec::new());
        }
        if arguments.len() != params.len() {
            return Err(format!("the macro `{name}` takes {} arguments, not {}", params.len(), arguments.len()));
        }
        Ok(arguments)
    }

    /// The body with its parameters replaced, and `#` and `##` carried out.
    fn substitute(
        &mut self,
        body: &[Token],
        params: &[Rc<str>],
        arguments: &[Vec<Token>],
    ) -> Result<Vec<Token>, String> {
        let argument = |token: &Token| params.iter().position(|param| *param == token.text).map(|at| &arguments[at]);
        let mut output: Vec<Token> = Vec::new();
        let (mut rest, mut pasting) = (body, false);
        while let Some((token, after)) = rest.split_first() {
            rest = after;
            let solid = after.iter().position(|token| token.kind != Kind::Space).map_or(&[][..], |at| &after[at..]);
            let pasted = solid.first().is_some_and(|next| next.is("##"));
            let mut piece = match (argument(token), solid.first().and_then(argument)) {
                (_, Some(text)) if token.is("#") => {
                    rest = &solid[1..];
                    let text = spelling(text).replace('\\', "\\\\").replace('"', "\\\"");
                    vec![Token { kind: Kind::String, text: format!("\"{text}\"").into() }]
                }
                (Some(raw), _) if pasting || pasted => raw.clone(),
                (Some(raw), _) => {
                    self.depth += 1;
                    let expanded = with_stack(|| self.expand(raw, &mut Lexer::new("")))?;
                    self.depth -= 1;
                    [vec![Token::space()], expanded, vec![Token::space()]].concat()
                }
                _ if token.is("##") => {
                    (rest, pasting) = (solid, true);
                    continue;
                }
                _ if token.kind == Kind::Space && pasted => continue,
                _ => vec![token.clone()],
            };
            self.spend(piece.iter().map(|token| 1 + token.text.len() / 16).sum())?;
            if let (true, Some(left), Some(right)) = (std::mem::take(&mut pasting), output.last_mut(), piece.first()) {
                left.kind = if left.kind == Kind::Space { right.kind } else { left.kind };
                left.text = format!("{}{}", left.text.trim_start(), right.text).into();
                piece.remove(0);
            }
            output.append(&mut piece);
        }
        Ok(output)
    }
}

/// Whether the next token that is not a space is `(`.
fn opens_call(pending: &[Pending], source: &Lexer) -> bool {
    let waiting = pending.iter().rev().find_map(|item| match item {
        Pending::Token(token) if token.kind != Kind::Space => Some(token.is("(")),
        _ => None,
    });
    let unread = || source.clone().find(|lexeme| !matches!(lexeme.kind, Kind::Space | Kind::Newline));
    waiting.unwrap_or_else(|| unread().is_some_and(|lexeme| lexeme.text == "("))
}
