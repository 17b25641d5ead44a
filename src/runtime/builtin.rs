//! The description of a built-in function.

use rustc_hash::FxHashMap;

use super::travel::Luggage;
use super::{Args, Interp, Result, Value};

/// What happens when a script uses a built-in's name for itself.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    /// Built into Risa/Asir: the name is reserved, and alone it is a function value.
    Core,
    /// Ours, or in one of Risa/Asir's libraries: a script's own function or indeterminate wins.
    Extra,
}

type Run = fn(&mut Interp, &Args) -> Result<Value>;

/// One entry of the table of built-ins.
pub struct Builtin {
    /// The call as help shows it, which also fixes the name and the number of arguments:
    /// `coef(P,N[,V])`, `subst(F[,V,A...])`, `ptozp(P|factor=1)`. Square brackets mark what is optional.
    pub usage: &'static str,
    /// One sentence.
    pub about: &'static str,
    /// Statements that run without error on their own.
    pub example: &'static str,
    pub origin: Origin,
    pub run: Run,
}

impl Builtin {
    /// A function that is built into Risa/Asir.
    pub const fn core(usage: &'static str, about: &'static str, example: &'static str, run: Run) -> Builtin {
        Builtin { usage, about, example, origin: Origin::Core, run }
    }

    /// A function that Risa/Asir lacks or keeps in a library.
    pub const fn extra(usage: &'static str, about: &'static str, example: &'static str, run: Run) -> Builtin {
        Builtin { usage, about, example, origin: Origin::Extra, run }
    }

    pub fn name(&self) -> &'static str {
        &self.usage[..self.usage.bytes().take_while(|&byte| byte != b'(').count()]
    }

    /// The least and the greatest number of arguments.
    pub fn arity(&self) -> (usize, usize) {
        let params = self.usage[self.name().len()..].split('|').next().unwrap_or("");
        let count = |text: &str| text.split(',').filter(|param| param.contains(char::is_alphanumeric)).count();
        let required = count(params.split('[').next().unwrap_or(""));
        (required, if params.contains("...") { usize::MAX } else { count(params) })
    }
}

/// A standard library. Its functions are built in, so `load` only leaves the traces that scripts can see.
pub struct Library {
    pub name: &'static str,
    /// The library that it loads first.
    pub needs: Option<&'static str>,
    /// Whether `module_definedp` knows it afterwards.
    pub is_module: bool,
    /// The indeterminates that it appends to the variable order.
    pub indeterminates: &'static [&'static str],
    /// The top-level variables that it sets and declares `extern`.
    pub variables: &'static [(&'static str, i64)],
}

/// All that the `builtins` layer gives to an interpreter.
pub struct Catalogue {
    pub functions: FxHashMap<&'static str, &'static Builtin>,
    pub libraries: &'static [Library],
    /// Why a function that Risa/Asir has is missing here, if it is one of those.
    pub unsupported: fn(&str) -> Option<&'static str>,
    /// Where to find an undefined function or a missing file that belongs to a well-known library.
    pub advice: fn(&str) -> Option<&'static str>,
    pub luggage: Luggage,
}
