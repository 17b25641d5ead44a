//! The body of a macro with its parameters replaced, and `#`, `##` and `__VA_OPT__` carried out.

use super::expand::{Expander, Failure};
use super::macros::{Element, Part};
use super::token::{Item, Token, stringized};

/// The arguments of one use of a macro.
#[derive(Default)]
pub(super) struct Arguments {
    written: Vec<Vec<Item>>,
    /// Each is expanded once, when it is first needed.
    expanded: Vec<Option<Vec<Item>>>,
    /// The place of the variadic argument.
    rest: Option<usize>,
    /// Whether the call has no variadic argument, not even an empty one.
    rest_omitted: bool,
}

impl Arguments {
    pub fn new(written: Vec<Vec<Item>>, variadic: bool, rest_omitted: bool) -> Arguments {
        let count = written.len();
        Arguments { written, expanded: vec![None; count], rest: variadic.then(|| count - 1), rest_omitted }
    }

    fn is_rest(&self, element: &Element) -> bool {
        matches!(element.part, Part::Param(index) if Some(index) == self.rest) && !element.stringized
    }
}

fn has_token(items: &[Item]) -> bool {
    items.iter().any(|item| item.token().is_some())
}

/// Pastes the last token of `output` to the first of `right`, and appends the rest. Two that make no token of C
/// stay side by side, which is how `m##.##f` makes a name of Asir.
fn paste(output: &mut Vec<Item>, right: Vec<Item>) {
    while output.pop_if(|last| last.token().is_none()).is_some() {}
    let mut right = right.into_iter().skip_while(|item| item.token().is_none());
    if let (Some(Item::Token(left)), Some(Item::Token(first))) = (output.pop(), right.next()) {
        output.push(Item::Start { spaced: left.spaced });
        match left.pasted(&first) {
            Some(whole) => output.extend([Item::Token(whole), Item::End]),
            None => output.extend([Item::Token(left), Item::End, Item::Token(first)]),
        }
    }
    output.extend(right);
}

impl Expander<'_, '_, '_> {
    pub fn substitute(&mut self, body: &[Element], arguments: &mut Arguments) -> Result<Vec<Item>, Failure> {
        let mut output: Vec<Item> = Vec::new();
        // Whether `##` precedes, and whether the operands before it have left a token to paste to.
        let (mut joined, mut has_left) = (false, false);
        for (place, element) in body.iter().enumerate() {
            let value = self.value(element, joined, arguments)?;
            self.spend(&value)?;
            let is_replaced = !matches!(element.part, Part::Token(_));
            if is_replaced && place > 0 && !joined {
                output.push(Item::Start { spaced: element.spaced });
            }
            // `, ## __VA_ARGS__` pastes nothing: it drops the comma if there are no such arguments.
            let after_comma = output.last().and_then(Item::token).is_some_and(|last| last.is(","));
            if joined && after_comma && !element.pasted && arguments.is_rest(element) {
                output.truncate(output.len() - usize::from(arguments.rest_omitted));
                has_left = false;
            }
            let is_empty = !has_token(&value);
            if has_left && !is_empty {
                paste(&mut output, value);
            } else {
                output.extend(value);
            }
            if is_replaced && !element.pasted {
                output.push(Item::End);
            }
            (joined, has_left) = (element.pasted, element.pasted && (has_left || !is_empty));
        }
        Ok(output)
    }

    /// What stands for one element. An argument is expanded first, unless `#` or `##` applies to it.
    fn value(&mut self, element: &Element, joined: bool, arguments: &mut Arguments) -> Result<Vec<Item>, Failure> {
        let value = match &element.part {
            Part::Token(token) => vec![Item::Token(Token { spaced: element.spaced, ..token.clone() })],
            &Part::Param(index) if element.stringized || element.pasted || joined => arguments.written[index].clone(),
            &Part::Param(index) => self.expanded(index, arguments)?,
            Part::Optional(inside) => {
                let rest = arguments.rest.map(|rest| self.expanded(rest, arguments)).transpose()?;
                if rest.is_some_and(|rest| has_token(&rest)) { self.substitute(inside, arguments)? } else { Vec::new() }
            }
        };
        Ok(if element.stringized { vec![Item::Token(stringized(&value))] } else { value })
    }

    fn expanded(&mut self, index: usize, arguments: &mut Arguments) -> Result<Vec<Item>, Failure> {
        if let Some(known) = &arguments.expanded[index] {
            return Ok(known.clone());
        }
        let expanded = self.expand_all(arguments.written[index].clone())?;
        Ok(arguments.expanded[index].insert(expanded).clone())
    }
}
