//! Macros: what `#define` says, and the table of those in force.

use std::cell::Cell;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::lexer::Kind;
use super::predefined::Dynamic;
use super::token::Token;

#[derive(Debug)]
pub(super) struct Macro {
    pub meaning: Meaning,
    /// Whether its expansion is being read, in which it does not expand again.
    pub active: Cell<bool>,
}

#[derive(Debug)]
pub(super) enum Meaning {
    Text(Template),
    Dynamic(Dynamic),
    /// A number in the condition of an `#if`. Elsewhere the name stays, and means the number only where the script
    /// has no variable of that name.
    Fallback(i64),
}

#[derive(Debug)]
pub(super) struct Template {
    /// `None` for a macro that takes no arguments.
    pub params: Option<Params>,
    pub body: Vec<Element>,
}

#[derive(Debug, Default)]
pub(super) struct Params {
    pub names: Vec<Rc<str>>,
    /// Whether the last one takes all further arguments.
    pub variadic: bool,
}

/// One piece of a macro's body.
#[derive(Debug)]
pub(super) struct Element {
    pub part: Part,
    pub spaced: bool,
    /// Whether `#` precedes it.
    pub stringized: bool,
    /// Whether `##` follows it.
    pub pasted: bool,
}

#[derive(Debug)]
pub(super) enum Part {
    Token(Token),
    Param(usize),
    /// `__VA_OPT__(...)`: present only if there are variadic arguments.
    Optional(Vec<Element>),
}

#[derive(Clone, Debug, Default)]
pub(super) struct Macros {
    table: FxHashMap<Rc<str>, Rc<Macro>>,
    /// What `#pragma push_macro` put by.
    saved: Vec<(Rc<str>, Option<Rc<Macro>>)>,
}

impl Macros {
    #[inline]
    pub fn get(&self, name: &str) -> Option<&Rc<Macro>> {
        self.table.get(name)
    }

    pub fn insert(&mut self, name: &str, meaning: Meaning) {
        self.table.insert(name.into(), Rc::new(Macro { meaning, active: Cell::new(false) }));
    }

    pub fn remove(&mut self, name: &str) {
        self.table.remove(name);
    }

    pub fn save(&mut self, name: &str) {
        self.saved.push((name.into(), self.get(name).cloned()));
    }

    pub fn restore(&mut self, name: &str) {
        let Some(place) = self.saved.iter().rposition(|(own, _)| &**own == name) else { return };
        match self.saved.remove(place) {
            (name, Some(old)) => self.table.insert(name, old),
            (name, None) => self.table.remove(&name),
        };
    }

    /// Takes in what follows `#define`.
    pub fn define(&mut self, line: &[Token]) -> Result<(), String> {
        let (name, mut rest) = match line.split_first() {
            Some((name, rest)) if name.kind == Kind::Name && !name.is("defined") => (name, rest),
            _ => return Err("#define needs a name".into()),
        };
        let mut params = None;
        if rest.first().is_some_and(|token| token.is("(") && !token.spaced) {
            let close =
                rest.iter().position(|token| token.is(")")).ok_or("the parameters of this macro lack their `)`")?;
            params = Some(parameters(&rest[1..close])?);
            rest = &rest[close + 1..];
        }
        let mut body = elements(rest, params.as_ref(), false)?;
        if let Some(first) = body.first_mut() {
            first.spaced = false;
        }
        self.insert(&name.text, Meaning::Text(Template { params, body }));
        Ok(())
    }
}

fn parameters(list: &[Token]) -> Result<Params, String> {
    let mut params = Params::default();
    for param in list.split(|token| token.is(",")).filter(|_| !list.is_empty()) {
        let name = match param {
            _ if params.variadic => return Err("`...` must be the last parameter".into()),
            [dots] if dots.is("...") => "__VA_ARGS__".into(),
            [name] if name.kind == Kind::Name => name.text.clone(),
            [name, dots] if name.kind == Kind::Name && dots.is("...") => name.text.clone(),
            _ => return Err("the parameters of a macro must be names, with commas between them".into()),
        };
        if params.names.contains(&name) {
            return Err(format!("this macro has two parameters called `{name}`"));
        }
        params.names.push(name);
        params.variadic = param.last().is_some_and(|last| last.is("..."));
    }
    Ok(params)
}

/// Splits `(inside) rest`.
fn parenthesized(tokens: &[Token]) -> Option<(&[Token], &[Token])> {
    let mut depth = 0;
    let close = tokens.iter().position(|token| {
        depth += i64::from(token.is("(")) - i64::from(token.is(")"));
        depth <= 0
    })?;
    (close > 0).then(|| (&tokens[1..close], &tokens[close + 1..]))
}

fn elements(mut rest: &[Token], params: Option<&Params>, in_optional: bool) -> Result<Vec<Element>, String> {
    const LOOSE_PASTE: &str = "`##` needs something on both sides";
    let mut body: Vec<Element> = Vec::new();
    while let Some(first) = rest.split_off_first() {
        if first.is("##") || first.is("%:%:") {
            body.last_mut().filter(|_| !rest.is_empty()).ok_or(LOOSE_PASTE)?.pasted = true;
            continue;
        }
        let stringized = params.is_some() && (first.is("#") || first.is("%:"));
        let token = if stringized { rest.split_off_first().unwrap_or(first) } else { first };
        let part = match params {
            Some(params) if let Some(index) = params.names.iter().position(|name| *name == token.text) => {
                Part::Param(index)
            }
            Some(params) if params.variadic && token.is("__VA_OPT__") => {
                let parts = parenthesized(rest).filter(|_| !in_optional);
                let (inside, after) = parts.ok_or("`__VA_OPT__` needs `(...)`, and cannot be nested")?;
                rest = after;
                Part::Optional(elements(inside, Some(params), true)?)
            }
            _ if stringized => return Err("a parameter must follow `#`".into()),
            _ => Part::Token(token.clone()),
        };
        body.push(Element { part, spaced: first.spaced, stringized, pasted: false });
    }
    Ok(body)
}
