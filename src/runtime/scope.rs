//! Program variables and modules: which name means which storage.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Interp, Value};
use crate::syntax::ast::Name;

/// Where a program variable lives.
#[derive(Clone, Copy, Debug)]
pub enum Slot {
    /// In the frame of the running function.
    Local(usize),
    /// At top level, or static in a module.
    Global(usize),
}

/// The variables that a function has used or declared.
pub(super) type Scope = FxHashMap<Name, Slot>;

#[derive(Default)]
pub struct Module {
    pub(super) statics: FxHashMap<Name, usize>,
    /// The names declared by `localf`, unqualified.
    pub functions: FxHashSet<Name>,
}

/// The variables outside functions, and the modules.
#[derive(Default)]
pub struct Globals {
    pub(super) values: Vec<Value>,
    pub(super) top_level: FxHashMap<Name, usize>,
    /// Top-level variables that every function read from now on sees.
    pub(super) externs: FxHashSet<Name>,
    /// In order of their first appearance.
    pub modules: Vec<(Name, Module)>,
    /// The module being read.
    pub current: Option<Name>,
}

impl Globals {
    pub(super) fn fresh(&mut self) -> usize {
        self.values.push(Value::ZERO);
        self.values.len() - 1
    }

    pub(super) fn top_level(&mut self, name: &Name) -> usize {
        self.top_level.get(name).copied().unwrap_or_else(|| {
            let slot = self.fresh();
            self.top_level.insert(name.clone(), slot);
            slot
        })
    }

    /// The top-level variable of that name, which is made if it is new.
    pub fn named(&mut self, name: &str) -> &mut Value {
        let slot = self.top_level(&name.into());
        &mut self.values[slot]
    }

    /// The names of the top-level variables.
    pub fn names(&self) -> impl Iterator<Item = &Name> {
        self.top_level.keys()
    }

    pub fn module(&self, name: &str) -> Option<&Module> {
        self.modules.iter().find(|(own, _)| &**own == name).map(|(_, module)| module)
    }

    /// Takes an embedded program's module out of the list that scripts see.
    pub(super) fn hide(&mut self, name: &str) {
        self.modules.retain(|(own, _)| &**own != name);
    }

    /// The module of that name, which is made if it is new.
    pub(super) fn open(&mut self, name: &Name) -> &mut Module {
        let place = self.modules.iter().position(|(own, _)| own == name).unwrap_or_else(|| {
            self.modules.push((name.clone(), Module::default()));
            self.modules.len() - 1
        });
        &mut self.modules[place].1
    }
}

impl Interp {
    #[inline]
    pub(super) fn variable(&self, slot: Slot) -> &Value {
        match slot {
            Slot::Local(index) => &self.stack[self.base + index],
            Slot::Global(index) => &self.globals.values[index],
        }
    }

    #[inline]
    pub(super) fn variable_mut(&mut self, slot: Slot) -> &mut Value {
        match slot {
            Slot::Local(index) => &mut self.stack[self.base + index],
            Slot::Global(index) => &mut self.globals.values[index],
        }
    }

    /// The value of a top-level variable; 0 if there is none.
    pub fn global(&self, name: &str) -> Value {
        self.globals.top_level.get(name).map_or(Value::ZERO, |&slot| self.globals.values[slot].clone())
    }

    pub fn set_global(&mut self, name: &str, value: Value) {
        let slot = self.globals.top_level(&name.into());
        self.globals.values[slot] = value;
    }

    /// Forgets a module with its functions, and tells whether there was one.
    pub fn remove_module(&mut self, name: &str) -> bool {
        let removed = self.globals.modules.extract_if(.., |(own, _)| &**own == name).count() > 0;
        if removed {
            self.functions.forget(&format!("{name}."));
        }
        removed
    }
}
