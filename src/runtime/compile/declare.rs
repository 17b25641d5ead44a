//! Definitions, declarations and the meaning of names.

use std::ops::Range;
use std::rc::Rc;

use super::{Code, Compiler, Locals, Recipe};
use crate::runtime::debug::Watch;
use crate::runtime::functions::UserFunction;
use crate::runtime::scope::Slot;
use crate::runtime::{Definition, Error, Function, Interp, Result};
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
        self.own_function(name).unwrap_or_else(|| self.it.functions.entry(name.trim_start_matches("::")))
    }

    /// The function of that name in the present module.
    pub(super) fn own_function(&mut self, name: &str) -> Option<Rc<Function>> {
        let module = self.module.as_ref()?;
        let is_own = match self.repeating {
            Some(recipe) => recipe.own_calls.contains(&format!("{module}.{name}").into()),
            None => self.it.globals.module(module)?.functions.contains(name),
        };
        let function = is_own.then(|| self.it.functions.entry(&format!("{module}.{name}")))?;
        if let Some(Locals { recipe, .. }) = &mut self.locals
            && !recipe.own_calls.contains(&function.name)
        {
            recipe.own_calls.push(function.name.clone());
        }
        Some(function)
    }

    /// Makes `name` the top-level variable in the rest of the present function.
    pub(super) fn see_global(&mut self, name: &Name) {
        if let Some(locals) = &mut self.locals
            && let Some(earlier) = locals.scope.insert(name.clone(), Slot::Global(self.it.globals.top_level(name)))
        {
            locals.recipe.shadowed.push((name.clone(), earlier));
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
                    self.see_global(name);
                }
            }
        }
    }

    /// The slot of a parameter or `local` variable, which an `extern` or `static` of that name captures.
    pub(super) fn local(&mut self, name: &Name, pos: Pos) -> Slot {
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

    /// `def name(params) body`, which stands at `text`.
    pub(super) fn define(&mut self, name: &Name, params: &[Name], body: &Stmt, text: Range<Pos>) -> Result<()> {
        self.it.secure.permit_definition().map_err(|error| error.at(text.start))?;
        if let Some(module) = self.module.clone() {
            self.it.globals.open(&module).functions.insert(name.clone());
        }
        let (function, Range { start, end }) = (self.function(name), text);
        let recipe =
            Recipe { start, end, module: self.module.clone(), bigfloats: self.bigfloats(), ..Recipe::default() };
        let outer = self.locals.replace(Locals { recipe, ..Locals::default() });
        let recorded = self.calls.as_ref().map_or(0, |calls| calls.len());
        let body = self.function_body(&function.name, params, body, start);
        for call in self.calls.iter_mut().flat_map(|calls| &mut calls[recorded..]) {
            call.caller.get_or_insert_with(|| function.name.clone());
        }
        let locals = std::mem::replace(&mut self.locals, outer);
        let (Some(Locals { scope, slots, recipe }), (body, watch)) = (locals, body?) else { return Ok(()) };
        let (name, params, unit) = (function.name.clone(), params.to_vec(), self.unit.clone());
        let user = UserFunction { name, params, scope, slots, body, unit, watch, recipe };
        self.install(&function, Definition::User(Rc::new(user)), start);
        Ok(())
    }

    pub(super) fn function_body(
        &mut self,
        name: &Name,
        params: &[Name],
        body: &Stmt,
        pos: Pos,
    ) -> Result<(Code, Option<Rc<Watch>>)> {
        let mut captured = Vec::new();
        for (index, param) in params.iter().enumerate() {
            let slot = self.local(param, pos);
            if !matches!(slot, Slot::Local(own) if own == index) {
                captured.push((Slot::Local(index), slot));
            }
            self.locals.iter_mut().for_each(|locals| locals.slots = index + 1);
        }
        let (body, watch) = self.body(name, body, pos)?;
        if captured.is_empty() {
            return Ok((body, watch));
        }
        let capturing = move |it: &mut Interp| {
            captured.iter().for_each(|&(from, to)| *it.variable_mut(to) = it.variable(from).clone());
            body(it)
        };
        Ok((Box::new(capturing), watch))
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
