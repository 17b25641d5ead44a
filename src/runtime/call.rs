//! Calling functions.

use std::rc::Rc;

use super::compile::Flow;
use super::functions::UserFunction;
use super::structs::Overload;
use super::{Args, Builtin, Definition, Error, Function, Interp, List, Result, Value, arith, guarded};
use crate::algebra::control;
use crate::syntax::ast::{Arith, Name, Pos};
use crate::syntax::with_stack;

/// The deepest nesting of calls.
pub const MAX_CALL_DEPTH: usize = 200_000;

/// The options of a call, `|key=value,...`, in the order written.
#[derive(Clone, Default)]
pub struct Options(Option<Rc<Vec<(Name, Value)>>>);

impl Options {
    pub const NONE: &Options = &Options(None);

    pub fn new(pairs: Vec<(Name, Value)>) -> Options {
        Options((!pairs.is_empty()).then(|| Rc::new(pairs)))
    }

    /// From a list of `[key,value]`, as `getopt()` gives it.
    pub(super) fn from_list(list: &Value) -> Result<Options> {
        let pair = |pair: &Value| {
            let (key, rest) = pair.as_list()?.split()?;
            Some((key.to_string().into(), rest.iter().next().cloned().unwrap_or_default()))
        };
        let pairs = list.as_list().and_then(|list| list.iter().map(pair).collect());
        pairs.map(Options::new).ok_or_else(|| Error::new("option_list must be a list of [key,value] pairs"))
    }

    pub fn iter(&self) -> impl Iterator<Item = &(Name, Value)> {
        self.0.iter().flat_map(|pairs| pairs.iter())
    }

    /// The first value given for `key`.
    pub fn get(&self, key: &str) -> Option<&Value> {
        self.iter().find(|(own, _)| &**own == key).map(|(_, value)| value)
    }

    pub(super) fn to_list(&self) -> List {
        self.iter().map(|(key, value)| Value::list([Value::from(&**key), value.clone()])).collect()
    }
}

/// A running function, or with none, a file being loaded.
pub(super) struct Frame {
    pub function: Option<Rc<UserFunction>>,
    pub options: Options,
    /// Where the variables of a call start on the stack.
    pub base: usize,
    /// The place in the frame below at which this one was started.
    pub called_at: Pos,
}

impl Frame {
    /// The `base` of a frame without variables of its own.
    const BORROWED: usize = usize::MAX;

    /// A frame for text that runs among the variables of `function`, or at top level.
    pub fn inside(function: Option<Rc<UserFunction>>, options: Options, called_at: Pos) -> Frame {
        Frame { function, options, base: Frame::BORROWED, called_at }
    }

    pub fn is_call(&self) -> bool {
        self.base != Frame::BORROWED
    }
}

#[cold]
fn wrong_count(name: &str, (least, most): (usize, usize), given: usize, usage: &str) -> Error {
    let wanted = match most {
        usize::MAX => format!("at least {least}"),
        _ if least == most => least.to_string(),
        _ => format!("{least} to {most}"),
    };
    let plural = if wanted.ends_with('1') && least == 1 { "" } else { "s" };
    Error::new(format!("{name}() takes {wanted} argument{plural}, not {given}")).hint(format!("usage: {usage}"))
}

impl Interp {
    pub fn call(&mut self, function: &Function, args: &[Value], options: &Options) -> Result<Value> {
        if self.secure.is_on {
            return self.call_securely(function, args, options);
        }
        self.dispatch(function, args, options)
    }

    /// [`Interp::call`], whatever secure mode says.
    #[inline(always)]
    pub(super) fn dispatch(&mut self, function: &Function, args: &[Value], options: &Options) -> Result<Value> {
        match function.definition() {
            Definition::Builtin(builtin, least, most) => self.call_builtin(builtin, (least, most), args, options),
            Definition::User(user) => {
                let (base, pos) = (self.stack.len(), self.calling);
                self.stack.extend_from_slice(args);
                let result = self.enter(user, base, options.clone(), pos);
                self.calling = pos;
                result
            }
            Definition::Form(form) if form.0.len() != args.len() => {
                let params: Vec<&str> = form.0.iter().map(|var| &*var.name).collect();
                let usage = format!("{}({})", function.name, params.join(","));
                Err(wrong_count(&function.name, (params.len(), params.len()), args.len(), &usage))
            }
            Definition::Form(form) => guarded(|| match &*form {
                (params, Some(body)) => self.substitute_all(body, params, args),
                _ => self.form(&function.name, args),
            }),
            Definition::Missing => Err(self.functions.undefined(&function.name)),
        }
    }

    /// Calls whatever `name` means at top level.
    pub fn call_named(&mut self, name: &str, args: &[Value]) -> Result<Value> {
        let function = self.functions.entry(name);
        if self.secure.is_helper(&function) {
            return self.dispatch(&function, args, Options::NONE);
        }
        self.call(&function, args, Options::NONE)
    }

    /// The function that a value names.
    pub fn function_of(&mut self, value: &Value) -> Result<Rc<Function>> {
        match value.as_var() {
            Some(var) if var.form().is_none() => Ok(self.functions.entry(&var.name)),
            _ => Err(Error::new(format!("expected the name of a function, got {}: {}", value.kind(), value.brief()))),
        }
    }

    /// The value that names a function.
    pub fn function_value(&mut self, name: &str) -> Value {
        let var = self.vars.named(name);
        var.mark_as_function();
        (&var).into()
    }

    /// The body of `f(params) := body` at `args`.
    fn substitute_all(&mut self, body: &Value, params: &[super::Var], args: &[Value]) -> Result<Value> {
        // Going through spare variables keeps an argument from being substituted again.
        let spare: Vec<_> = (0..params.len()).map(|index| self.vars.named(&format!("@{index}"))).collect();
        let spare_values: Vec<Value> = spare.iter().map(Value::from).collect();
        let mut steps = params.iter().zip(&spare_values).chain(spare.iter().zip(args));
        steps.try_fold(body.clone(), |value, (var, point)| self.substitute(&value, var, point, true))
    }

    #[inline(always)]
    pub(super) fn call_builtin(
        &mut self,
        builtin: &'static Builtin,
        arity: (usize, usize),
        values: &[Value],
        options: &Options,
    ) -> Result<Value> {
        if !(arity.0..=arity.1).contains(&values.len()) {
            return Err(wrong_count(builtin.name(), arity, values.len(), builtin.usage));
        }
        guarded(|| (builtin.run)(self, &Args { values, options, usage: builtin.usage }))
            .map_err(|error| error.inside(builtin.name()))
    }

    /// Runs a user's function whose arguments are on the stack from `base` on, for the call at `pos`.
    #[inline]
    pub(super) fn enter(
        &mut self,
        function: Rc<UserFunction>,
        base: usize,
        options: Options,
        pos: Pos,
    ) -> Result<Value> {
        let given = self.stack.len() - base;
        if given != function.params.len() || self.frames.len() >= MAX_CALL_DEPTH {
            self.stack.truncate(base);
            return Err(cannot_enter(&function, given));
        }
        if function.slots > given {
            self.stack.resize_with(base + function.slots, Value::default);
        }
        let (outer, depth) = (std::mem::replace(&mut self.base, base), self.frames.len());
        self.frames.push(Frame { function: Some(function.clone()), options, base, called_at: pos });
        let mut run = || {
            guarded(|| {
                control::checkpoint();
                (function.body)(self)
            })
        };
        let result = if depth % 4 == 0 { with_stack(run) } else { run() };
        let result = result.map_err(|error| self.leave_failed(error, &function, depth));
        self.frames.truncate(depth);
        self.stack.truncate(base);
        (self.base, self.flow) = (outer, Flow::Next);
        result
    }

    /// `a op b` as a script means it: with symbolic powers and the operators of structures.
    pub fn arith(&mut self, op: Arith, a: &Value, b: &Value) -> Result<Value> {
        if matches!((a, b), (Value::Struct(_), _) | (_, Value::Struct(_)))
            && let Some(result) = self.overloaded(Overload::Arith(op), &[a, b])
        {
            return result;
        }
        guarded(|| if op == Arith::Pow { self.power(a, b) } else { arith::apply(op, a, b) })
    }

    pub(super) fn negate(&mut self, a: &Value) -> Result<Value> {
        self.overloaded(Overload::Negate, &[a]).unwrap_or_else(|| guarded(|| arith::neg(a)))
    }

    /// The order of two values as a script means it.
    pub fn compare(&mut self, a: &Value, b: &Value) -> Result<std::cmp::Ordering> {
        if matches!((a, b), (Value::Struct(_), Value::Struct(_)))
            && let Some(sign) = self.overloaded(Overload::Compare, &[a, b])
        {
            return Ok(arith::compare(&sign?, &Value::ZERO));
        }
        guarded(|| Ok(arith::compare(a, b)))
    }
}

#[cold]
fn cannot_enter(function: &UserFunction, given: usize) -> Error {
    let (name, wanted) = (&function.name, function.params.len());
    if given == wanted {
        return Error::new(format!("calls are nested too deeply: the limit is {MAX_CALL_DEPTH}"))
            .hint(format!("does the recursion through {name}() ever end?"));
    }
    wrong_count(name, (wanted, wanted), given, &format!("{name}({})", function.params.join(",")))
}
