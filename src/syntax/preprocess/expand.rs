//! Expanding macros: finding their uses, collecting their arguments, and reading the result again.
//!
//! Each replacement is a layer of tokens that is read before whatever lies under it, the file last. A macro is
//! switched off while its layer lies there, which is what ends recursion (ISO C, 6.10.3.4).

use std::rc::Rc;

use super::Pass;
use super::input::Input;
use super::lexer::Kind;
use super::macros::{Macro, Meaning, Params};
use super::substitute::Arguments;
use super::token::{Gap, Item, Token, spelling};
use crate::syntax::{Diagnostic, with_stack};

/// The most tokens that one use of a macro may produce.
const MAX_TOKENS: usize = 1_000_000;
/// The deepest nesting of macros in each other's bodies and arguments.
const MAX_DEPTH: usize = 2000;

/// Why an expansion failed.
pub(super) enum Failure {
    /// This use is wrong; the text after it can still be read.
    Misuse(String),
    /// The rest of the file is given up.
    Fatal(Diagnostic),
}

struct Layer {
    /// What is still to be read, last first.
    items: Vec<Item>,
    owner: Option<Rc<Macro>>,
    /// Whether it is an argument or a directive, which is expanded on its own: nothing under it can be read.
    closed: bool,
}

impl Drop for Layer {
    fn drop(&mut self) {
        self.owner.iter().for_each(|owner| owner.active.set(false));
    }
}

/// The expansion of one use of a macro, or of one directive.
pub(super) struct Expander<'a, 'p, 't> {
    pub pass: &'a mut Pass<'p>,
    pub input: &'a mut Input<'t>,
    /// Where the use stands in the file.
    offset: usize,
    /// Whether this is the condition of an `#if`.
    pub in_condition: bool,
    layers: Vec<Layer>,
    produced: usize,
}

impl<'a, 'p, 't> Expander<'a, 'p, 't> {
    pub fn new(pass: &'a mut Pass<'p>, input: &'a mut Input<'t>, offset: usize) -> Self {
        Expander { pass, input, offset, in_condition: false, layers: Vec::new(), produced: 0 }
    }

    /// The expansion of `name`, which was just read from the file. Its arguments are read from there too.
    pub fn expand_use(&mut self, name: Token) -> Result<Vec<Item>, Failure> {
        let mut output = vec![self.examine(Item::Token(name))?];
        while !self.layers.is_empty()
            && let Some(item) = self.take()?
        {
            output.push(self.examine(item)?);
        }
        Ok(output)
    }

    /// The expansion of `items` on their own.
    pub fn expand_all(&mut self, items: Vec<Item>) -> Result<Vec<Item>, Failure> {
        self.push(items, None, true)?;
        let mut output = Vec::new();
        while let Some(item) = self.take()? {
            output.push(with_stack(|| self.examine(item))?);
        }
        self.layers.pop();
        Ok(output)
    }

    /// Counts `items` against the limit, a long token as several.
    pub fn spend(&mut self, items: &[Item]) -> Result<(), Failure> {
        self.produced += 1 + items.iter().filter_map(Item::token).map(|token| 1 + token.text.len() / 16).sum::<usize>();
        if self.produced > MAX_TOKENS || self.layers.len() > MAX_DEPTH {
            let message =
                format!("macro expansion is too large: the limit is {MAX_TOKENS} tokens, {MAX_DEPTH} levels deep");
            return Err(Failure::Fatal(Diagnostic::error(message, Some(self.input.at(self.offset)))));
        }
        Ok(())
    }

    fn push(&mut self, mut items: Vec<Item>, owner: Option<Rc<Macro>>, closed: bool) -> Result<(), Failure> {
        self.spend(if closed { &items } else { &[] })?;
        items.reverse();
        owner.iter().for_each(|owner| owner.active.set(true));
        self.layers.push(Layer { items, owner, closed });
        Ok(())
    }

    /// The next item, not expanded; `None` at the end of a closed layer or of the file.
    fn take(&mut self) -> Result<Option<Item>, Failure> {
        let mut item = match self.layers.last_mut() {
            None => self.pass.argument_token(self.input).map_err(Failure::Fatal)?.map(Item::Token),
            Some(layer) if layer.closed || !layer.items.is_empty() => layer.items.pop(),
            Some(_) => self.layers.pop().map(|_| Item::End),
        };
        if let Some(Item::Token(token)) = &mut item {
            token.spent |= self.macro_named(token).is_some_and(|found| found.active.get());
        }
        Ok(item)
    }

    fn take_token(&mut self) -> Result<Option<Token>, Failure> {
        loop {
            match self.take()? {
                Some(Item::Token(token)) => return Ok(Some(token)),
                Some(_) => {}
                None => return Ok(None),
            }
        }
    }

    fn macro_named(&self, token: &Token) -> Option<&Rc<Macro>> {
        if token.kind == Kind::Name && !token.spent { self.pass.state.macros.get(&token.text) } else { None }
    }

    /// What `item` leaves in the output. For a macro that is a seam, and its replacement is read next.
    fn examine(&mut self, item: Item) -> Result<Item, Failure> {
        let Item::Token(name) = &item else { return Ok(item) };
        if self.in_condition && (name.is("defined") || name.is("__has_include")) {
            return self.answer(&name.text).map(|holds| Item::Token(Token::number(u8::from(holds))));
        }
        let Some(found) = self.macro_named(name).cloned() else { return Ok(item) };
        let replacement = match &found.meaning {
            Meaning::Fallback(value) if self.in_condition => return Ok(Item::Token(Token::number(value))),
            Meaning::Fallback(_) => return Ok(item),
            Meaning::Dynamic(dynamic) => vec![Item::Token(dynamic.value(self.pass, self.input, self.offset))],
            Meaning::Text(template) => {
                let mut arguments = match &template.params {
                    None => Arguments::default(),
                    Some(params) if self.opens_call()? => self.arguments(&name.text, params)?,
                    Some(_) => return Ok(item),
                };
                self.substitute(&template.body, &mut arguments)?
            }
        };
        self.push(replacement, Some(found), false)?;
        Ok(Item::Start { spaced: name.spaced })
    }

    /// Takes the next token if it is `(`.
    fn opens_call(&mut self) -> Result<bool, Failure> {
        let mut gap = Gap::default();
        let opens = loop {
            let Some(layer) = self.layers.last() else {
                break self.input.lexer.clone().find(|next| !next.is_blank()).is_some_and(|next| next.text == "(");
            };
            match layer.items.last() {
                Some(Item::Token(next)) => break next.is("("),
                None if layer.closed => break false,
                _ => self.take()?.iter().for_each(|seam| gap.cross(seam)),
            }
        };
        if opens {
            self.take()?;
        } else if gap.has_seam {
            self.push(vec![gap.seam()], None, false)?;
        }
        Ok(opens)
    }

    /// The items up to the `)` that closes a call, split at its first `commas` commas.
    fn split_call(&mut self, name: &str, commas: usize) -> Result<Vec<Vec<Item>>, Failure> {
        let (mut parts, mut current, mut depth) = (Vec::new(), Vec::new(), 0);
        loop {
            let unclosed = || Failure::Misuse(format!("the call of the macro `{name}` lacks its `)`"));
            let item = self.take()?.ok_or_else(unclosed)?;
            let Item::Token(token) = &item else {
                current.extend((!current.is_empty()).then_some(item));
                continue;
            };
            self.spend(&[])?;
            if depth == 0 && (token.is(")") || token.is(",") && parts.len() < commas) {
                while current.pop_if(|last| last.token().is_none()).is_some() {}
                parts.push(std::mem::take(&mut current));
                if token.is(")") {
                    return Ok(parts);
                }
            } else {
                depth += i32::from(token.is("(")) - i32::from(token.is(")"));
                current.push(item);
            }
        }
    }

    fn arguments(&mut self, name: &str, params: &Params) -> Result<Arguments, Failure> {
        let wanted = params.names.len();
        let mut written = self.split_call(name, if params.variadic { wanted - 1 } else { usize::MAX })?;
        if written.len() == 1 && written[0].is_empty() && wanted == usize::from(params.variadic) {
            written.clear();
        }
        let rest_omitted = params.variadic && written.len() + 1 == wanted;
        if written.len() != wanted && !rest_omitted {
            return Err(Failure::Misuse(format!("the macro `{name}` takes {wanted} arguments, not {}", written.len())));
        }
        written.resize(wanted, Vec::new());
        Ok(Arguments::new(written, params.variadic, rest_omitted))
    }

    /// `defined NAME`, `defined(NAME)` or `__has_include("file")`.
    fn answer(&mut self, question: &str) -> Result<bool, Failure> {
        let operand = match self.take_token()? {
            Some(open) if open.is("(") => self.split_call(question, 0)?.concat(),
            other => other.map(Item::Token).into_iter().collect(),
        };
        if question == "__has_include" {
            let header = spelling(&self.expand_all(operand)?);
            return Ok(self.pass.has_header(&header, self.input.file));
        }
        match &operand[..] {
            [Item::Token(name)] if name.kind == Kind::Name => Ok(self.pass.is_defined(&name.text, self.input.file)),
            _ => Err(Failure::Misuse("`defined` needs a name".into())),
        }
    }
}
