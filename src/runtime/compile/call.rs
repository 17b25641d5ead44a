//! Calls, and the keywords that are written like calls.

use std::rc::Rc;
use std::time::Duration;

use super::expression::{eval_all, failing};
use super::{CallSite, Compiler, Operand, bulk, computed, each, put_word};
use crate::algebra::control::{self, Stop};
use crate::runtime::{Definition, Error, ErrorKind, Function, Interp, Options, Result, Value, guarded};
use crate::syntax::Diagnostic;
use crate::syntax::ast::{Arguments, Expr, ExprKind, KEYWORD_CALLS, Name, Pos};

/// Compiled arguments.
struct Inputs {
    values: Box<[Operand]>,
    options: Box<[(Name, Operand)]>,
}

impl Inputs {
    #[inline]
    fn options(&self, it: &mut Interp) -> Result<Options> {
        match &self.options[..] {
            [] => Ok(Options::default()),
            [(key, list), ..] if &**key == "option_list" => Options::from_list(&list.eval(it)?),
            pairs => Ok(Options::new(
                pairs.iter().map(|(key, value)| Ok((key.clone(), value.eval(it)?))).collect::<Result<_>>()?,
            )),
        }
    }

    #[inline]
    fn call(&self, it: &mut Interp, function: &Function, pos: Pos) -> Result<Value> {
        let user = match &*function.definition.borrow() {
            Definition::User(user) if !it.secure.is_on => Some(user.clone()),
            _ => None,
        };
        if let Some(user) = user {
            // The arguments are evaluated straight into the new frame. After an error, whoever catches it clears the stack.
            let base = it.stack.len();
            for operand in &self.values {
                match operand.word(it) {
                    Ok(word) => {
                        let place = it.stack.len();
                        it.stack.push(Value::ZERO);
                        put_word(&mut it.stack[place], word);
                    }
                    Err(other) => it.stack.push(other?),
                }
            }
            let options = self.options(it)?;
            return it.enter(user, base, options, pos);
        }
        match &self.values[..] {
            [a] if self.options.is_empty() => a.eval(it).and_then(|a| it.call_at(pos, function, &[a], Options::NONE)),
            [a, b] if self.options.is_empty() => {
                let values = [a.eval(it)?, b.eval(it)?];
                it.call_at(pos, function, &values, Options::NONE)
            }
            operands => {
                let (values, options) = (eval_all(it, operands)?, self.options(it)?);
                it.call_at(pos, function, &values, &options)
            }
        }
    }
}

/// The name that an argument is, where a keyword takes a name and not a value.
fn bare_name(expr: &Expr) -> Option<&Name> {
    if let ExprKind::Word(name) | ExprKind::Variable(name) = &expr.kind { Some(name) } else { None }
}

impl Compiler<'_> {
    fn inputs(&mut self, values: &[Expr], options: &[(Name, Expr)]) -> Result<Inputs> {
        let values = self.expressions(values)?;
        let options = each(options, |(key, value)| Ok((key.clone(), self.expression(value)?)))?;
        Ok(Inputs { values, options })
    }

    /// Lists a call with `count` arguments, of which `first` is the first.
    pub(super) fn record(&mut self, function: &Rc<Function>, count: Option<usize>, first: Option<&Expr>, pos: Pos) {
        let Some(calls) = &mut self.calls else { return };
        let literal = first.and_then(|first| match &first.kind {
            ExprKind::String(bytes) => Some(String::from_utf8_lossy(bytes).into_owned()),
            ExprKind::Word(name) => Some(name.to_string()),
            _ => None,
        });
        calls.push(CallSite {
            function: function.clone(),
            location: self.unit.locate(pos),
            caller: None,
            count,
            literal,
        });
    }

    pub(super) fn call(&mut self, name: &Name, arguments: &Arguments, pos: Pos) -> Result<Operand> {
        if KEYWORD_CALLS.contains(&&**name)
            && let Some(keyword) = self.keyword(name, arguments, pos)?
        {
            return Ok(self.profiled(name, keyword));
        }
        let function = self.function(name);
        self.record(&function, Some(arguments.values.len()), arguments.values.first(), pos);
        if arguments.values.iter().any(Expr::is_packed) {
            let (parts, rest) =
                (each(&arguments.values, |value| self.part(value))?, self.inputs(&[], &arguments.options)?);
            return Ok(computed(move |it| {
                let (values, options) = (bulk::items(it, &parts)?, rest.options(it)?);
                it.call_at(pos, &function, &values, &options).map_err(|error| error.at(pos))
            }));
        }
        let mut inputs = self.inputs(&arguments.values, &arguments.options)?;
        if let ("pmap", Some(Expr { kind: ExprKind::Word(mapped), pos: own })) =
            (&*function.name, arguments.values.first())
        {
            self.name_mapped_function(&function, mapped, &mut inputs.values[0], *own);
        }
        Ok(computed(move |it| inputs.call(it, &function, pos).map_err(|error| error.at(pos))))
    }

    /// `pmap` looks up the name of its function as `map` does. It is no keyword, since a script may define its own.
    fn name_mapped_function(&mut self, pmap: &Rc<Function>, name: &str, operand: &mut Operand, pos: Pos) {
        if matches!(pmap.definition(), Definition::Builtin(..)) {
            let mapped = self.function(name);
            if !matches!(mapped.definition(), Definition::Missing) {
                self.record(&mapped, None, None, pos);
            }
        }
        if let Some(own) = self.own_function(name) {
            let (pmap, word) = (pmap.clone(), std::mem::replace(operand, Operand::Constant(Value::ZERO)));
            *operand = computed(move |it| match pmap.definition() {
                Definition::Builtin(..) => Ok(it.function_value(&own.name)),
                _ => word.eval(it),
            });
        }
    }

    /// The calls whose arguments are not simply evaluated, and the list primitives.
    fn keyword(&mut self, name: &str, arguments: &Arguments, pos: Pos) -> Result<Option<Operand>> {
        let at = move |error: Error| error.at(pos);
        let first_name = arguments.values.first().and_then(bare_name).cloned();
        Ok(Some(match (name, &arguments.values[..], first_name) {
            ("car", [list], _) => list_part(self.expression(list)?, Value::car),
            ("cdr", [list], _) => list_part(self.expression(list)?, Value::cdr),
            ("getopt", [], _) => computed(|it| Ok(it.options().to_list().into())),
            ("getopt", [_], Some(key)) => {
                computed(move |it| Ok(it.options().get(&key).cloned().unwrap_or(Value::Void)))
            }
            ("newstruct", [_], Some(name)) => computed(move |it| it.new_struct(&name).map_err(at)),
            ("quote", [expr], _) => Operand::Constant(Value::Quote(self.quote(expr)?)),
            ("timer", [seconds, work, late], _) => {
                let (seconds, work, late) = (self.expression(seconds)?, self.expression(work)?, self.expression(late)?);
                computed(move |it| timer(it, &seconds, &work, &late).map_err(at))
            }
            // The name of the function to map is looked up as in a call, and makes no indeterminate.
            ("map" | "recmap", [Expr { kind: ExprKind::Word(mapped), pos: own }, rest @ ..], _) if !rest.is_empty() => {
                let (function, inputs, deep) =
                    (self.function(mapped), self.inputs(rest, &arguments.options)?, name == "recmap");
                self.record(&function, None, None, *own);
                computed(move |it| {
                    let (mut values, options) = (eval_all(it, &inputs.values)?, inputs.options(it)?);
                    it.calling = pos;
                    guarded(|| it.map(&function, &mut values, 0, &options, deep)).map_err(at)
                })
            }
            // `pari` gets the name of its function as a string.
            ("pari", [Expr { kind: ExprKind::Word(own), .. }, rest @ ..], _) => {
                let (function, mut inputs) = (self.it.functions.entry(name), self.inputs(rest, &arguments.options)?);
                self.record(&function, Some(arguments.values.len()), arguments.values.first(), pos);
                inputs.values = [Operand::Constant(Value::from(&**own))].into_iter().chain(inputs.values).collect();
                computed(move |it| inputs.call(it, &function, pos).map_err(at))
            }
            _ => return Ok(None),
        }))
    }

    pub(super) fn indirect(&mut self, function: &Expr, arguments: &Arguments, pos: Pos) -> Result<Operand> {
        let (function, inputs) = (self.expression(function)?, self.inputs(&arguments.values, &arguments.options)?);
        Ok(computed(move |it| {
            let value = function.eval(it)?;
            it.function_of(&value).and_then(|function| inputs.call(it, &function, pos)).map_err(|error| error.at(pos))
        }))
    }

    /// `f{1,0}(x,y)`.
    pub(super) fn derivative(
        &mut self,
        name: &Name,
        orders: &[Expr],
        arguments: &Arguments,
        pos: Pos,
    ) -> Result<Operand> {
        if orders.len() != arguments.values.len() {
            return Ok(failing(format!("{name}{{...}} needs one order for each argument"), None, pos));
        }
        let (name, orders, args) = (name.clone(), self.expressions(orders)?, self.expressions(&arguments.values)?);
        Ok(computed(move |it| {
            let orders =
                eval_all(it, &orders)?.iter().map(|order| order.small()?.try_into().ok()).collect::<Option<_>>();
            let orders =
                orders.ok_or_else(|| Error::new("the orders of a derivative must be natural numbers").at(pos))?;
            let args = eval_all(it, &args)?.into_vec();
            it.apply_form(&name, args, orders).map_err(|error| error.at(pos))
        }))
    }
}

/// `car` or `cdr`, without copying a list that is at hand.
fn list_part(list: Operand, of: impl Fn(&Value) -> Value + 'static) -> Operand {
    computed(move |it| match list.peek(it) {
        Some(value) => Ok(of(value)),
        None => Ok(of(&list.eval(it)?)),
    })
}

fn timer(it: &mut Interp, seconds: &Operand, work: &Operand, late: &Operand) -> Result<Value> {
    let seconds = seconds.eval(it)?.to_f64().filter(|seconds| !seconds.is_nan());
    let seconds = seconds.ok_or_else(|| Error::new("timer: the time must be a number of seconds"))?;
    if seconds <= 0.0 {
        return work.eval(it);
    }
    let (stack, module) = (it.stack.len(), it.globals.current.clone());
    let time = Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX);
    let finished = control::with_deadline(time, || match work.eval(it) {
        Err(error) if *error.kind() == ErrorKind::TimedOut => control::stop(Stop::TimedOut),
        result => result,
    });
    // Scripts also use `timer` to catch errors.
    let finished = finished.filter(|result| match result {
        Err(error) if *error.kind() == ErrorKind::Failure => {
            let message = format!("timer: giving up after an error: {}", error.message());
            it.report(&Diagnostic::warning(message, error.diagnostic().location));
            false
        }
        _ => true,
    });
    finished.unwrap_or_else(|| {
        it.stack.truncate(stack);
        it.globals.current = module;
        late.eval(it)
    })
}

impl Interp {
    #[inline(always)]
    fn call_at(&mut self, pos: Pos, function: &Function, args: &[Value], options: &Options) -> Result<Value> {
        self.calling = pos;
        self.call(function, args, options)
    }

    /// The options of the running function.
    fn options(&self) -> &Options {
        self.frames.last().map_or(Options::NONE, |frame| &frame.options)
    }

    /// Calls `function` with each item of `args[place]` in that place; with `deep`, with each leaf.
    pub fn map(
        &mut self,
        function: &Function,
        args: &mut [Value],
        place: usize,
        options: &Options,
        deep: bool,
    ) -> Result<Value> {
        let mapped = args[place].clone().map_items(|item| {
            args[place] = item.clone();
            if deep { self.map(function, args, place, options, true) } else { self.call(function, args, options) }
        });
        mapped.unwrap_or_else(|| self.call(function, args, options))
    }
}
