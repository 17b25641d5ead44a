//! Definitions, declarations and the meaning of names.

use std::rc::Rc;

use super::{Compiler, Locals};
use crate::runtime::functions::UserFunction;
use crate::runtime::scope::{Scope, Slot};
use crate::runtime::{Definition, Error, Function, Result};
use crate::syntax::ast::{Declared, Expr, Name, Pos, Stmt};

impl Compiler<'_> {
    /// Where the program variable `name` lives. A function's first use of a name makes it local.
    pub(super) fn slot(&mut self, name: &Name) -> Slot {
        if let Some(slot) = self.locals.as_ref().and_then(|locals| locals.scope.get(name)) {
            return *slot;
        }
        let globals = &mut self.it.globals;
        let in_module = self.module.as_ref().and_then(|module| globals.module(module)?.statics.get(name).copied());
        let slot = match (in_module, &mut self.locals) {
            (Some(slot), _) => Slot::Global(slot),
            (_, Some(locals)) if !globals.externs.contains(name) => {
                locals.slots += 1;
                Slot::Local(locals.slots - 1)
            }
            _ => Slot::Global(globals.top_level(name)),
        };
        if let Some(locals) = &mut self.locals {
            locals.scope.insert(name.clone(), slot);
        }
        slot
    }

    /// Whether `name` is the top-level variable here.
    pub(in crate::runtime) fn is_top_level(&mut self, name: &Name) -> bool {
        matches!(self.slot(name), Slot::Global(slot) if slot == self.it.globals.top_level(name))
    }

    /// The function that a call of `name` reaches: the module's own, unless the name starts with `::`.
    pub(in crate::runtime) fn function(&mut self, name: &str) -> Rc<Function> {
        let own = self
            .module
            .as_ref()
            .filter(|module| self.it.globals.module(module).is_some_and(|module| module.functions.contains(name)));
        match own {
            Some(module) => self.it.functions.entry(&format!("{module}.{name}")),
            None => self.it.functions.entry(name.trim_start_matches("::")),
        }
    }

    pub(super) fn declare(&mut self, declared: Declared, names: &[Name], pos: Pos) {
        for name in names {
            match (declared, self.module.clone()) {
                (Declared::LocalFunction, Some(module)) => {
                    _ = self.it.globals.open(&module).functions.insert(name.clone())
                }
                (Declared::LocalFunction, None) => {}
                (Declared::Local, _) => _ = self.local(name, pos),
                (Declared::Static, Some(module)) => {
                    let fresh = self.it.globals.fresh();
                    self.it.globals.open(&module).statics.entry(name.clone()).or_insert(fresh);
                }
                (Declared::Static, None) => self.warn(pos, format!("`static {name}` has no effect outside a module")),
                (Declared::Extern, _) => {
                    self.it.globals.externs.insert(name.clone());
                    if let Some(locals) = &mut self.locals {
                        locals.scope.insert(name.clone(), Slot::Global(self.it.globals.top_level(name)));
                    }
                }
            }
        }
    }

    /// The slot of a parameter or `local` variable, which an `extern` or `static` of that name captures.
    fn local(&mut self, name: &Name, pos: Pos) -> Slot {
        let slot = self.slot(name);
        if matches!(slot, Slot::Global(_)) && self.locals.is_some() {
            self.warn(pos, format!("`{name}` is not local here: it was declared `extern` or `static` before"));
        }
        slot
    }

    pub(super) fn open_module(&mut self, name: Option<&Name>) {
        if let Some(name) = name {
            self.it.globals.open(name);
        }
        self.module = name.cloned();
        self.it.globals.current = name.cloned();
    }

    pub(super) fn define(&mut self, name: &Name, params: &[Name], body: &Stmt, pos: Pos) -> Result<()> {
        self.it.secure.permit_definition().map_err(|error| error.at(pos))?;
        if let Some(module) = self.module.clone() {
            self.it.globals.open(&module).functions.insert(name.clone());
        }
        let function = self.function(name);
        let outer = self.locals.replace(Locals { scope: Scope::default(), slots: 0 });
        let mut captured = Vec::new();
        for (index, param) in params.iter().enumerate() {
            let slot = self.local(param, pos);
            if !matches!(slot, Slot::Local(own) if own == index) {
                captured.push((Slot::Local(index), slot));
            }
            self.locals.iter_mut().for_each(|locals| locals.slots = index + 1);
        }
        let recorded = self.calls.as_ref().map_or(0, |calls| calls.len());
        let body = self.body(&function.name, body, pos);
        for call in self.calls.iter_mut().flat_map(|calls| &mut calls[recorded..]) {
            call.caller.get_or_insert_with(|| function.name.clone());
        }
        let locals = std::mem::replace(&mut self.locals, outer);
        let (Some(Locals { scope, slots }), (mut body, watch)) = (locals, body?) else { return Ok(()) };
        if !captured.is_empty() {
            body = Box::new(move |it| {
                captured.iter().for_each(|&(from, to)| *it.variable_mut(to) = it.variable(from).clone());
                body(it)
            });
        }
        let user = UserFunction {
            name: function.name.clone(),
            params: params.to_vec(),
            scope,
            slots,
            body,
            unit: self.unit.clone(),
            watch,
        };
        self.install(&function, Definition::User(Rc::new(user)), pos);
        Ok(())
    }

    fn install(&mut self, function: &Rc<Function>, definition: Definition, pos: Pos) {
        if function.is_reserved() {
            self.warn(pos, format!("{}() is built in; this definition is ignored", function.name));
        } else {
            self.it.functions.define(function, definition);
        }
    }

    /// `function name(params)`, or `name(params) := body`.
    pub(super) fn declare_form(&mut self, name: &Name, params: &[Expr], body: Option<&Expr>, pos: Pos) -> Result<()> {
        self.it.secure.permit_definition().map_err(|error| error.at(pos))?;
        let mut vars = Vec::new();
        for param in params {
            let var = self.expression(param)?.peek(self.it).and_then(|value| value.as_var().cloned());
            vars.push(
                var.ok_or_else(|| {
                    Error::new("the parameters of a function form must be indeterminates").at(param.pos)
                })?,
            );
        }
        let body = match body {
            Some(_) if self.locals.is_some() => return Err(Error::new("`:=` cannot be used inside a function").at(pos)),
            Some(body) if self.calls.is_none() => Some(self.expression(body)?.eval(self.it)?),
            _ => None,
        };
        let function = self.it.functions.entry(name);
        self.install(&function, Definition::Form(Rc::new((vars, body))), pos);
        Ok(())
    }
}
