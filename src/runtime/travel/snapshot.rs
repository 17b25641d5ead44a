//! All that a script has set up in an interpreter: its settings, variable order, variables and functions.
//!
//! A function goes as its source text, with what its names meant when it was read. The receiver compiles it at its
//! first call, so a large library costs little more than its bytes.

use std::collections::BTreeSet;
use std::rc::Rc;

use super::{Carried, Packer, Portable, Unpacker, portable, require};
use crate::runtime::compile::{Recipe, compiled_on_demand};
use crate::runtime::functions::UserFunction;
use crate::runtime::scope::{Module, Slot};
use crate::runtime::structs::StructType;
use crate::runtime::{Definition, Function, Interp, Result, Value};
use crate::syntax::Unit;
use crate::syntax::ast::Name;

portable!(Recipe { start, end, module, own_calls, shadowed, bigfloats });

impl Portable for Slot {
    fn pack(&self, packer: &mut Packer) {
        let (Slot::Local(index) | Slot::Global(index)) = self;
        packer.put(&matches!(self, Slot::Global(_))).put(index);
    }

    fn unpack(unpacker: &mut Unpacker) -> Result<Slot> {
        if unpacker.get()? { unpacker.global_slot().map(Slot::Global) } else { unpacker.get().map(Slot::Local) }
    }
}

impl Portable for Rc<UserFunction> {
    fn pack(&self, packer: &mut Packer) {
        packer.put(&self.name).put(&self.params).put(&self.slots).all(&pairs(&self.scope)).put(&self.recipe);
        packer.shared(&self.unit, |packer| self.unit.pack(packer));
    }

    fn unpack(unpacker: &mut Unpacker) -> Result<Self> {
        let (name, params, slots, scope): (Name, Vec<Name>, usize, Vec<(Name, Slot)>) = unpacker.get()?;
        let recipe: Recipe = unpacker.get()?;
        let unit: Rc<Unit> = unpacker.shared(|unpacker| unpacker.get().map(Rc::new))?;
        let mut all_slots = scope.iter().chain(&recipe.shadowed).map(|(_, slot)| slot);
        let are_inside = all_slots.all(|slot| !matches!(slot, &Slot::Local(index) if index >= slots));
        require(are_inside && (params.len()..=params.len() + scope.len()).contains(&slots), "local variables")?;
        require(unit.text_at(recipe.start..recipe.end).is_some(), "the text of a function")?;
        let (scope, body) = (scope.into_iter().collect(), compiled_on_demand());
        Ok(Rc::new(UserFunction { name, params, scope, slots, body, unit, watch: None, recipe }))
    }
}

/// The entries of a table, by name.
fn pairs<'a, T: Copy + 'a>(table: impl IntoIterator<Item = (&'a Name, &'a T)>) -> Vec<(Name, T)> {
    let mut pairs: Vec<_> = table.into_iter().map(|(name, &item)| (name.clone(), item)).collect();
    pairs.sort_by(|a, b| a.0.cmp(&b.0));
    pairs
}

impl UserFunction {
    fn text(&self) -> &str {
        self.unit.text_at(self.recipe.start..self.recipe.end).unwrap_or_default()
    }

    /// Whether it mentions `@@` or `@n`.
    fn reads_history(&self) -> bool {
        self.text().split('@').skip(1).any(|after| after.chars().next().is_none_or(|next| next.is_ascii_digit()))
    }
}

impl Interp {
    fn carried(&self) -> impl Iterator<Item = &'static Carried> + use<> {
        self.functions.catalogue.luggage.states.iter().copied().flatten()
    }
}

impl Packer<'_> {
    /// Writes the state of the interpreter.
    pub fn snapshot(&mut self) -> &mut Self {
        let (settings, reading) = (self.it.settings.clone(), self.it.reading());
        let secure = (self.it.secure.is_on, Vec::from_iter(self.it.secure.flagged.iter().cloned()));
        self.put(&settings).put(&reading).arithmetic().variable_order();
        let structs = self.it.structs.clone();
        self.put(&structs).globals().functions();
        self.it.carried().for_each(|state| (state.pack)(self));
        self.put(&secure)
    }

    fn arithmetic(&mut self) -> &mut Self {
        let (modulus, order) = (self.it.modulus(), self.it.term_order.read(Clone::clone));
        let floats = (self.it.floats.bits, self.it.floats.rounding.get());
        self.put(&modulus).put(&floats).put(&order)
    }

    fn globals(&mut self) -> &mut Self {
        let globals = &self.it.globals;
        let module = |(name, module): &(Name, Module)| {
            (name.clone(), pairs(&module.statics), Vec::from_iter(module.functions.iter().cloned()))
        };
        let modules: Vec<_> = globals.modules.iter().map(module).collect();
        let (names, externs) = (pairs(&globals.top_level), Vec::from_iter(globals.externs.iter().cloned()));
        let (values, current) = (globals.values.clone(), globals.current.clone());
        self.put(&values).put(&names).put(&externs).put(&modules).put(&current)
    }

    fn functions(&mut self) -> &mut Self {
        let (defined, mut reads_history) = (self.it.functions.defined().to_vec(), false);
        self.put(&defined.len());
        for function in &defined {
            match function.definition() {
                Definition::User(user) => {
                    reads_history |= user.reads_history();
                    self.put(function).put(&true).put(&user)
                }
                Definition::Form(form) => self.put(function).put(&false).put(&*form),
                Definition::Missing | Definition::Builtin(..) => unreachable!("a script defines only these two"),
            };
        }
        // The values of all past statements may be far larger than the variables.
        let history = if reads_history { self.it.history.clone() } else { Vec::new() };
        let print_function = self.it.print_function.clone();
        self.put(&history).put(&print_function)
    }

    /// Writes the settings that decide what arithmetic means.
    pub fn meaning_of_arithmetic(&mut self) -> &mut Self {
        let switches = (self.it.settings.bigfloat, self.it.settings.evalef);
        self.put(&switches).arithmetic();
        for state in self.it.carried().filter(|state| state.shapes_results) {
            // A state that was never set adds nothing, so that a new kind of state leaves old checkpoints valid.
            let bytes_in = |it: &mut Interp| {
                let mut packer = Packer::new(it, self.purpose);
                (state.pack)(&mut packer);
                packer.finish()
            };
            let (unset, own) = (bytes_in(&mut self.it.blank()), bytes_in(self.it));
            if own != unset {
                self.bytes(&own);
            }
        }
        self
    }

    /// Writes the global variables that `function` can reach, and returns the texts of the functions that it can.
    ///
    /// A function counts as reached if its name is a word in such a text, even in a string, or in a value written.
    pub fn reach_of(&mut self, function: &Function) -> String {
        let (mut texts, mut seen) = (function.name.to_string(), BTreeSet::new());
        let mut pending = BTreeSet::from([function.name.clone()]);
        while !pending.is_empty() {
            while let Some(name) = pending.pop_first() {
                if seen.insert(name.clone()) {
                    pending.extend(self.reach(&name, &mut texts));
                }
            }
            pending.extend(self.flush().variables().map(|var| var.name.clone()).filter(|name| !seen.contains(name)));
        }
        texts
    }

    /// One step of [`Packer::reach_of`], which gives the names that the function of this name mentions.
    fn reach(&mut self, name: &str, texts: &mut String) -> Vec<Name> {
        match self.it.functions.find(name).map(|function| function.definition()) {
            Some(Definition::User(user)) => {
                texts.push_str(user.text());
                for (_, slot) in pairs(&user.scope) {
                    if let Slot::Global(index) = slot {
                        self.it.globals.values[index].clone().pack(self);
                    }
                }
                let words = user.text().split(|c: char| !(c.is_ascii_alphanumeric() || c == '_' || c == '.'));
                words.map(Name::from).chain(user.recipe.own_calls.iter().cloned()).collect()
            }
            Some(Definition::Form(form)) => {
                self.put(&*form);
                Vec::new()
            }
            _ => Vec::new(),
        }
    }
}

impl Unpacker<'_> {
    /// Gives a new interpreter the state that [`Packer::snapshot`] wrote.
    pub fn snapshot(&mut self) -> Result<()> {
        self.it.settings = self.get()?;
        self.get().map(|reading| self.it.resume_reading(reading))?;
        let (modulus, (bits, rounding), order) = self.get()?;
        self.it.set_modulus(modulus)?;
        self.it.floats.bits = bits;
        self.it.floats.rounding.set(rounding);
        self.it.term_order.change(|settings| *settings = order);
        self.variable_order()?;
        // Each is declared as it is read.
        self.get::<Vec<Rc<StructType>>>()?;
        self.globals()?;
        self.functions()?;
        self.it.carried().try_for_each(|state| (state.unpack)(self))?;
        self.it.secure.is_on = self.get()?;
        self.it.secure.flagged = self.get::<Vec<Name>>()?.into_iter().collect();
        Ok(())
    }

    fn global_slot(&mut self) -> Result<usize> {
        let count = self.it.globals.values.len();
        self.checked("a global variable", |&index| index < count)
    }

    fn global_slots(&mut self) -> Result<Vec<(Name, usize)>> {
        self.all(|unpacker| Ok((unpacker.get()?, unpacker.global_slot()?)))
    }

    fn globals(&mut self) -> Result<()> {
        self.it.globals.values = self.get::<Vec<Value>>()?;
        self.it.globals.top_level = self.global_slots()?.into_iter().collect();
        self.it.globals.externs = self.get::<Vec<Name>>()?.into_iter().collect();
        self.it.globals.modules = self.all(|unpacker| {
            let (name, statics) = (unpacker.get()?, unpacker.global_slots()?.into_iter().collect());
            Ok((name, Module { statics, functions: unpacker.get::<Vec<Name>>()?.into_iter().collect() }))
        })?;
        self.it.globals.current = self.get()?;
        Ok(())
    }

    fn functions(&mut self) -> Result<()> {
        for _ in 0..self.count()? {
            let (function, is_user): (Rc<Function>, bool) = self.get()?;
            let definition =
                if is_user { Definition::User(self.get()?) } else { Definition::Form(Rc::new(self.get()?)) };
            self.it.functions.define(&function, definition);
        }
        (self.it.history, self.it.print_function) = self.get()?;
        Ok(())
    }
}
