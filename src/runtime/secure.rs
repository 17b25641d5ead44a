//! Secure mode, in which only flagged functions can be called and none can be defined.
//!
//! A flagged function of a script is trusted: the mode is off while it runs. A flagged built-in is not, since `call`,
//! `eval_str` and their like would otherwise reach everything.

use rustc_hash::FxHashSet;

use super::{Definition, Error, Function, Interp, Options, Result, Value, guarded};
use crate::syntax::ast::Name;

/// The built-ins that others call by name as a step of their own work. None of them touches the system.
const HELPERS: &[&str] =
    &["deval", "dp_ord", "dp_set_weight", "eval", "gcd", "lrandom", "native.fctr", "ptozp", "random", "sqfr", "utrunc"];

#[derive(Default)]
pub struct Secure {
    pub is_on: bool,
    /// The names of the functions that can be called while it is on.
    pub flagged: FxHashSet<Name>,
}

impl Secure {
    /// Whether a built-in may call `function` although it has no flag.
    pub(super) fn is_helper(&self, function: &Function) -> bool {
        self.is_on && HELPERS.contains(&&*function.name)
    }

    pub(super) fn permit_definition(&self) -> Result<()> {
        if self.is_on { Err(Error::new("defining a function is not permitted in secure mode")) } else { Ok(()) }
    }
}

impl Interp {
    /// [`Interp::call`] in secure mode.
    #[cold]
    pub(super) fn call_securely(&mut self, function: &Function, args: &[Value], options: &Options) -> Result<Value> {
        if !self.secure.flagged.contains(&function.name) {
            return Err(Error::new(format!("{}() is not permitted in secure mode", function.name)));
        }
        match function.definition() {
            Definition::User(_) => self.trusted(|it| it.call(function, args, options)),
            _ => self.dispatch(function, args, options),
        }
    }

    /// Runs `work` with the mode off, and turns it on again however that ends.
    pub(super) fn trusted(&mut self, work: impl FnOnce(&mut Interp) -> Result<Value>) -> Result<Value> {
        self.secure.is_on = false;
        let result = guarded(|| work(self));
        self.secure.is_on = true;
        result
    }
}
