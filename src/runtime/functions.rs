//! The table of functions. Calls are bound to an entry by name, so definitions may come later or change.

use std::cell::RefCell;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::compile::{Code, Recipe};
use super::debug::Watch;
use super::scope::Scope;
use super::{Builtin, Catalogue, Error, Origin, Value, Var};
use crate::syntax::Unit;
use crate::syntax::ast::Name;

/// A function's name and what it means at present.
pub struct Function {
    /// Qualified by its module.
    pub name: Name,
    pub(super) definition: RefCell<Definition>,
}

#[derive(Clone)]
pub enum Definition {
    Missing,
    /// With its least and greatest number of arguments.
    Builtin(&'static Builtin, usize, usize),
    User(Rc<UserFunction>),
    /// `function f(x)`, or `f(x) := body`.
    Form(Rc<(Vec<Var>, Option<Value>)>),
}

/// What `def` makes.
pub struct UserFunction {
    pub name: Name,
    pub params: Vec<Name>,
    pub(super) scope: Scope,
    /// The number of local variables, parameters first.
    pub(super) slots: usize,
    pub(super) body: Code,
    pub unit: Rc<Unit>,
    /// `None` if it cannot be debugged.
    pub(super) watch: Option<Rc<Watch>>,
    pub(super) recipe: Recipe,
}

impl Function {
    pub fn definition(&self) -> Definition {
        self.definition.borrow().clone()
    }

    /// Whether a script cannot define this name.
    pub fn is_reserved(&self) -> bool {
        matches!(*self.definition.borrow(), Definition::Builtin(builtin, ..) if builtin.origin == Origin::Core)
    }

    /// Whether the bare name is a function value and not an indeterminate.
    pub(super) fn claims_name(&self) -> bool {
        self.is_reserved() || matches!(*self.definition.borrow(), Definition::User(_) | Definition::Form(_))
    }
}

pub struct Functions {
    pub catalogue: &'static Catalogue,
    entries: FxHashMap<Name, Rc<Function>>,
    /// The functions that scripts defined, oldest first.
    defined: Vec<Rc<Function>>,
}

impl Functions {
    pub(super) fn new(catalogue: &'static Catalogue) -> Functions {
        Functions { catalogue, entries: FxHashMap::default(), defined: Vec::new() }
    }

    /// The entry for a name, made on first use. `native.f` is the built-in `f` whatever a script defines.
    pub fn entry(&mut self, name: &str) -> Rc<Function> {
        if let Some(known) = self.entries.get(name) {
            return known.clone();
        }
        let definition = match self.catalogue.functions.get(name.strip_prefix("native.").unwrap_or(name)) {
            Some(builtin) => {
                let (least, most) = builtin.arity();
                Definition::Builtin(builtin, least, most)
            }
            None => Definition::Missing,
        };
        let entry = Rc::new(Function { name: name.into(), definition: RefCell::new(definition) });
        self.entries.insert(entry.name.clone(), entry.clone());
        entry
    }

    /// Changes to a table that has the same names.
    pub(super) fn replace_catalogue(&mut self, catalogue: &'static Catalogue) {
        self.catalogue = catalogue;
        for entry in self.entries.values() {
            if let Definition::Builtin(builtin, ..) = &mut *entry.definition.borrow_mut() {
                *builtin = catalogue.functions[builtin.name()];
            }
        }
    }

    /// The entry for a name that has been used.
    pub(super) fn find(&self, name: &str) -> Option<&Rc<Function>> {
        self.entries.get(name)
    }

    pub(super) fn define(&mut self, function: &Rc<Function>, definition: Definition) {
        if matches!(function.definition.replace(definition), Definition::Missing | Definition::Builtin(..)) {
            self.defined.push(function.clone());
        }
    }

    /// The functions that scripts defined, oldest first.
    pub fn defined(&self) -> &[Rc<Function>] {
        &self.defined
    }

    /// Forgets the definitions whose names start with `prefix`.
    pub(super) fn forget(&mut self, prefix: &str) {
        for function in self.defined.extract_if(.., |function| function.name.starts_with(prefix)) {
            function.definition.replace(Definition::Missing);
        }
    }

    /// The error for a call of a name that has no definition.
    pub fn undefined(&self, name: &str) -> Error {
        if let Some(reason) = (self.catalogue.unsupported)(name) {
            return Error::new(format!("{name}() is not supported: {reason}"));
        }
        let error = Error::new(format!("the function {name}() is not defined"));
        let known = self.catalogue.functions.keys().copied().chain(self.defined.iter().map(|function| &*function.name));
        let nearest = known.map(|known| (strsim::osa_distance(known, name), known)).min();
        match ((self.catalogue.advice)(name), nearest) {
            (Some(advice), _) => error.hint(advice),
            (_, Some((distance, known))) if distance <= name.len().div_ceil(4).min(3) && name.len() > 2 => {
                error.hint(format!("did you mean {known}()?"))
            }
            _ => error,
        }
    }
}

impl Drop for Functions {
    /// Recursive functions refer to their own entries.
    fn drop(&mut self) {
        crate::syntax::with_stack(|| self.forget(""));
    }
}
