//! The names that the editor knows while one statement is typed.

use std::collections::BTreeMap;
use std::ops::Bound;

use crate::builtins::help;
use crate::runtime::Interp;

pub(super) const KEYWORDS: &[&str] = &[
    "break",
    "continue",
    "def",
    "do",
    "else",
    "end",
    "endmodule",
    "extern",
    "for",
    "function",
    "global",
    "if",
    "local",
    "localf",
    "module",
    "quit",
    "return",
    "static",
    "struct",
    "while",
];

/// Each name, with its signature if it is a function's.
pub(super) struct Vocabulary(BTreeMap<String, Option<String>>);

impl Vocabulary {
    pub fn of(it: &Interp) -> Vocabulary {
        let constants = KEYWORDS.iter().chain(&["@pi", "@e", "@i"]).map(ToString::to_string);
        let variables = it.globals.names().map(ToString::to_string);
        let indeterminates =
            it.vars.order().into_iter().filter(|var| var.name.len() > 2).map(|var| var.name.to_string());
        let plain = constants.chain(variables).chain(indeterminates).map(|name| (name, None));
        let builtins = it.functions.catalogue.functions.values();
        let builtins = builtins.map(|builtin| (builtin.name().into(), Some(builtin.usage.into())));
        let own = it.functions.defined().iter().map(|function| (function.name.to_string(), help::signature(function)));
        Vocabulary(plain.chain(builtins).chain(own).collect())
    }

    pub fn signature(&self, name: &str) -> Option<&str> {
        self.0.get(name.strip_prefix("native.").unwrap_or(name))?.as_deref()
    }

    pub fn starting_with<'a>(&'a self, prefix: &'a str) -> impl Iterator<Item = &'a str> {
        let from_prefix = self.0.range::<str, _>((Bound::Included(prefix), Bound::Unbounded));
        from_prefix.map(|(name, _)| name.as_str()).take_while(move |name| name.starts_with(prefix))
    }
}
