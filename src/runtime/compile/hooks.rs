//! What the debugger and the profiler add to the code. It is chosen while compiling, so a run without them has none of it.

use std::rc::Rc;

use super::{Code, Compiler, Locals, Operand, computed, stack_checked};
use crate::runtime::debug::{NOWHERE, Watch};
use crate::runtime::scope::Slot;
use crate::runtime::{Error, Interp, Result, UserFunction, Value};
use crate::syntax::ast::{Expr, ExprKind, Name, Pos, Stmt};
use crate::syntax::{Unit, with_stack};

/// A compiled statement as the statement around it holds it: [`Code`], or [`Watched`] under the debugger.
pub(super) trait Runnable: Sized + 'static {
    /// The statement at `pos`; a block has none, since the debugger stops only inside it.
    fn new(compiler: &Compiler, code: Code, pos: Option<Pos>) -> Self;

    fn run(&self, it: &mut Interp) -> Result<Value>;

    fn stack_checked(self) -> Self;
}

impl Runnable for Code {
    fn new(_: &Compiler, code: Code, _: Option<Pos>) -> Code {
        code
    }

    #[inline(always)]
    fn run(&self, it: &mut Interp) -> Result<Value> {
        self(it)
    }

    fn stack_checked(self) -> Code {
        stack_checked(self)
    }
}

/// The test of the watch is inlined in the statement around this one, so it takes no further call.
pub(super) struct Watched {
    code: Code,
    watch: Rc<Watch>,
    pos: Pos,
}

impl Watched {
    #[cold]
    fn run_armed(&self, it: &mut Interp) -> Result<Value> {
        if self.pos != NOWHERE {
            it.reach_statement(self.pos)?;
        }
        (self.code)(it)
    }

    pub fn into_code(self) -> Code {
        if self.pos == NOWHERE { self.code } else { Box::new(move |it| self.run(it)) }
    }
}

impl Runnable for Watched {
    fn new(compiler: &Compiler, code: Code, pos: Option<Pos>) -> Watched {
        let watch = compiler.watch.clone().expect("statements are watched only where there is a watch");
        watch.statements.borrow_mut().extend(pos);
        Watched { code, watch, pos: pos.unwrap_or(NOWHERE) }
    }

    #[inline(always)]
    fn run(&self, it: &mut Interp) -> Result<Value> {
        if self.watch.is_armed.get() { self.run_armed(it) } else { (self.code)(it) }
    }

    fn stack_checked(self) -> Watched {
        Watched { code: stack_checked(self.code), ..self }
    }
}

impl Compiler<'_> {
    /// Compiles the body of the function `name`, whose `def` is at `pos`, with the hooks that this run needs.
    pub(super) fn body(&mut self, name: &Name, body: &Stmt, pos: Pos) -> Result<(Code, Option<Rc<Watch>>)> {
        // To the user, a function of an embedded program is the inside of a built-in.
        let is_own = |this: &Self| !this.unit.locate(pos).file().starts_with('<');
        let watch = self.it.debugger.watch(pos).filter(|_| is_own(self));
        let outer = std::mem::replace(&mut self.watch, watch);
        let code = self.statement(body);
        let watch = std::mem::replace(&mut self.watch, outer);
        let mut code = code?.unwrap_or_else(|| Box::new(|_| Ok(Value::ZERO)));
        if self.it.profile.is_some() && is_own(self) {
            let row = self.it.profile_row(name, false);
            code = Box::new(move |it| it.timed(row, &code));
        }
        Ok((code, watch))
    }

    /// The code of a keyword such as `car`, which a profile lists with the built-ins.
    pub(super) fn profiled(&mut self, keyword: &str, code: Operand) -> Operand {
        // `pari` goes on to call its built-in, which is counted.
        if self.it.profile.is_none() || keyword == "pari" {
            return code;
        }
        let row = self.it.profile_row(keyword, true);
        computed(move |it| it.timed(row, |it| code.eval(it)))
    }

    /// Compiles an expression for the frames of `function`. It adds no variable to them.
    pub fn probe(it: &mut Interp, unit: &Rc<Unit>, function: Option<&UserFunction>, mut expr: Expr) -> Result<Code> {
        let locals = function.map(|function| Locals {
            scope: function.scope.clone(),
            slots: function.slots,
            ..Locals::default()
        });
        let module = function.and_then(|function| function.name.split_once('.')).map(|(module, _)| module.into());
        let mut compiler = Compiler { locals, module, ..Compiler::new(it, unit) };
        compiler.bring_into_view(&mut expr)?;
        Ok(compiler.expression(&expr)?.into_code())
    }

    /// Binds the variables of `expr` that the function does not have to those of its module or of the top level.
    fn bring_into_view(&mut self, expr: &mut Expr) -> Result<()> {
        if let (ExprKind::Variable(name), Some(locals)) = (&expr.kind, &mut self.locals)
            && !locals.scope.contains_key(name)
        {
            let globals = &mut self.it.globals;
            let in_module = self.module.as_ref().and_then(|module| globals.module(module)?.statics.get(name).copied());
            let exists = globals.names().any(|own| own == name);
            let slot = in_module.or_else(|| exists.then(|| globals.top_level(name)));
            let slot = slot.ok_or_else(|| Error::new(format!("{name} : no such variable.")))?;
            locals.scope.insert(name.clone(), Slot::Global(slot));
        }
        expr.children().into_iter().try_for_each(|child| with_stack(|| self.bring_into_view(child)))
    }
}
