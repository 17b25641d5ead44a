//! The arguments of a built-in, with checks that name the argument and what was expected.

use std::ops::Deref;

use super::{Error, List, Matrix, Options, Result, Value, Var, Vector};
use crate::algebra::{Int, Rat};

/// The values passed, whose number is already checked, and the options.
pub struct Args<'a> {
    pub values: &'a [Value],
    pub options: &'a Options,
    /// The built-in's `usage`.
    pub(super) usage: &'static str,
}

impl Deref for Args<'_> {
    type Target = [Value];
    #[inline]
    fn deref(&self) -> &[Value] {
        self.values
    }
}

impl Args<'_> {
    /// The same call with other values.
    pub fn with_values<'a>(&'a self, values: &'a [Value]) -> Args<'a> {
        Args { values, options: self.options, usage: self.usage }
    }

    /// The usage line of the built-in that is called.
    pub fn usage(&self) -> &'static str {
        self.usage
    }

    /// The value of `|key=...`.
    pub fn option(&self, key: &str) -> Option<&Value> {
        self.options.get(key)
    }

    /// Whether an option is given and not zero.
    pub fn flag(&self, key: &str) -> bool {
        self.option(key).is_some_and(|value| !value.is_zero())
    }

    /// The error for argument `index` (from 0), which must be `what`, such as "a list of variables".
    #[cold]
    pub fn expected(&self, index: usize, what: &str) -> Error {
        let got = match self.get(index) {
            None => "missing".into(),
            Some(Value::Void) => Value::Void.kind().into(),
            Some(value) => format!("{}: {}", value.kind(), value.brief()),
        };
        Error::new(format!("argument {} must be {what}, but it is {got}", index + 1))
            .hint(format!("usage: {}", self.usage))
    }

    /// Argument `index` as `convert` reads it, or the error that it must be `what`.
    #[inline]
    pub fn read<'a, T>(&'a self, index: usize, what: &str, convert: impl FnOnce(&'a Value) -> Option<T>) -> Result<T> {
        self.get(index).and_then(convert).ok_or_else(|| self.expected(index, what))
    }

    /// An integer. An absent option counts as 0: libraries pass it to `iand` unchecked.
    #[inline]
    pub fn int(&self, index: usize) -> Result<&Int> {
        static ZERO: Int = Int::ZERO;
        self.read(index, "an integer", |value| if let Value::Void = value { Some(&ZERO) } else { value.as_int() })
    }

    /// An integer that fits a machine word.
    #[inline]
    pub fn small(&self, index: usize) -> Result<i64> {
        self.read(index, "an integer below 2^63", Value::small)
    }

    /// A size, count or index.
    #[inline]
    pub fn natural(&self, index: usize) -> Result<usize> {
        self.read(index, "a natural number below 2^63", |value| value.small()?.try_into().ok())
    }

    pub fn rat(&self, index: usize) -> Result<Rat> {
        self.read(index, "a rational number", Value::to_rat)
    }

    pub fn number(&self, index: usize) -> Result<&Value> {
        self.read(index, "a number", |value| value.is_number().then_some(value))
    }

    /// A polynomial or a number.
    pub fn poly(&self, index: usize) -> Result<&Value> {
        self.read(index, "a polynomial", |value| (0..=2).contains(&value.type_code()).then_some(value))
    }

    /// A rational function, polynomial or number.
    pub fn scalar(&self, index: usize) -> Result<&Value> {
        self.read(index, "a polynomial or a rational function", |value| value.is_scalar().then_some(value))
    }

    pub fn var(&self, index: usize) -> Result<&Var> {
        self.read(index, "a variable", Value::as_var)
    }

    /// A list of distinct variables.
    pub fn vars(&self, index: usize) -> Result<Vec<Var>> {
        self.read(index, "a list of distinct variables", |value| {
            let vars: Vec<Var> = value.as_list()?.iter().map(|item| item.as_var().cloned()).collect::<Option<_>>()?;
            (vars.iter().collect::<rustc_hash::FxHashSet<_>>().len() == vars.len()).then_some(vars)
        })
    }

    #[inline]
    pub fn list(&self, index: usize) -> Result<&List> {
        self.read(index, "a list", Value::as_list)
    }

    /// The items of a list or a vector.
    pub fn items(&self, index: usize) -> Result<Vec<Value>> {
        self.read(index, "a list or a vector", Value::items)
    }

    pub fn vector(&self, index: usize) -> Result<&Vector> {
        self.read(index, "a vector", |value| if let Value::Vector(vector) = value { Some(vector) } else { None })
    }

    pub fn matrix(&self, index: usize) -> Result<&Matrix> {
        self.read(index, "a matrix", |value| if let Value::Matrix(matrix) = value { Some(matrix) } else { None })
    }

    pub fn bytes(&self, index: usize) -> Result<&[u8]> {
        self.read(index, "a string", Value::as_bytes)
    }

    /// A string used as a name or path.
    pub fn text(&self, index: usize) -> Result<String> {
        Ok(String::from_utf8_lossy(self.bytes(index)?).into_owned())
    }
}
