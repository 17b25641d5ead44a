//! Literals, names and the simple forms of expression.

use super::assign::{Member, element};
use super::{Compiler, Operand, bulk, computed, each, stack_checked};
use crate::algebra::float::{BigFloat, Rounding};
use crate::algebra::{Int, Rat};
use crate::runtime::dist::Dist;
use crate::runtime::{Error, Interp, List, Options, Result, Value, finite, guarded};
use crate::syntax::ast::{Expr, ExprKind, Pos};

/// Functions that their bare name calls.
const CALLED_BY_NAME: [&str; 3] = ["end", "quit", "debug"];

pub(super) fn eval_all(it: &mut Interp, operands: &[Operand]) -> Result<smallvec::SmallVec<[Value; 4]>> {
    let mut values = smallvec::SmallVec::with_capacity(operands.len());
    for operand in operands {
        values.push(operand.eval(it)?);
    }
    Ok(values)
}

/// Code that fails when it is reached.
pub(super) fn failing(message: impl Into<String>, hint: Option<String>, pos: Pos) -> Operand {
    let message = message.into();
    computed(move |_| Err(hint.iter().fold(Error::new(&message), Error::hint).at(pos)))
}

impl Compiler<'_> {
    pub(in crate::runtime) fn expression(&mut self, expr: &Expr) -> Result<Operand> {
        let guard = |operand| match operand {
            Operand::Computed(code) => Operand::Computed(stack_checked(code)),
            plain => plain,
        };
        self.nested(|this| this.unchecked_expression(expr), guard)
    }

    pub(super) fn expressions(&mut self, exprs: &[Expr]) -> Result<Box<[Operand]>> {
        each(exprs, |expr| self.expression(expr))
    }

    fn unchecked_expression(&mut self, expr: &Expr) -> Result<Operand> {
        let pos = expr.pos;
        let at = move |error: Error| error.at(pos);
        Ok(match &expr.kind {
            ExprKind::Integer(n) => Operand::Constant(n.clone().into()),
            ExprKind::Float(text) => Operand::Constant(guarded(|| Ok(self.float(text))).map_err(at)?),
            ExprKind::String(bytes) => Operand::Constant(Value::string(&bytes[..])),
            ExprKind::Variable(name) => Operand::Variable(self.slot(name)),
            ExprKind::Word(name) => self.word(name, pos),

            &ExprKind::History(number) => computed(move |it| {
                Ok(number.map_or(it.history.last(), |number| it.history.get(number)).cloned().unwrap_or_default())
            }),
            ExprKind::Group(inner) => self.expression(inner)?,
            ExprKind::List(items, None) if items.is_empty() => Operand::Constant(List::EMPTY.into()),
            ExprKind::List(items, rest) => self.list(items, rest.as_deref(), pos)?,
            ExprKind::Monomial(exps, position) => {
                let (exps, position) =
                    (self.expressions(exps)?, position.as_ref().map(|last| self.expression(last)).transpose()?);
                computed(move |it| {
                    let (exps, position) =
                        (eval_all(it, &exps)?, position.as_ref().map(|position| position.eval(it)).transpose()?);
                    it.monomial(&exps, position.as_ref()).map_err(at)
                })
            }
            ExprKind::Negate(inner) => match self.expression(inner)? {
                Operand::Constant(Value::Int(n)) => Operand::Constant((-n).into()),
                inner => computed(move |it| match inner.eval(it)? {
                    Value::Int(n) => Ok((-n).into()),
                    other => it.negate(&other).map_err(at),
                }),
            },
            ExprKind::Not(inner) => {
                let inner = self.expression(inner)?;
                computed(move |it| Ok(inner.eval(it)?.is_zero().into()))
            }
            ExprKind::Factorial(inner) => {
                let inner = self.expression(inner)?;
                computed(move |it| inner.eval(it).and_then(|n| guarded(|| it.form("factorial", &[n])).map_err(at)))
            }
            ExprKind::Quote(inner) => Operand::Constant(Value::Quote(self.quote(inner)?)),
            ExprKind::Chain(first, links) => self.chain(first, links)?,
            ExprKind::Choice(parts) => {
                let (test, first, second) =
                    (self.test(&parts[0])?, self.expression(&parts[1])?, self.expression(&parts[2])?);
                computed(move |it| if test(it)? { first.eval(it) } else { second.eval(it) })
            }
            ExprKind::Assign(target, op, value) => self.assignment(target, *op, value, pos)?,
            ExprKind::Step { target, by, prefix } => self.step(target, *by, *prefix, pos)?,
            ExprKind::Index(container, index) => {
                let (container, index) = (self.expression(container)?, self.expression(index)?);
                computed(move |it| match (container.peek(it), index.peek(it)) {
                    (Some(container), Some(index)) => element(container, index).map_err(at),
                    _ => element(&container.eval(it)?, &index.eval(it)?).map_err(at),
                })
            }
            ExprKind::Member(instance, member) => {
                let (instance, member) = (self.expression(instance)?, Member::new(member));
                computed(move |it| {
                    let instance = instance.eval(it)?;
                    member.of(&instance).map(|(fields, place)| fields.get(place).unwrap_or_default()).map_err(at)
                })
            }
            ExprKind::Call(name, arguments) => self.call(name, arguments, pos)?,
            ExprKind::Indirect(function, arguments) => self.indirect(function, arguments, pos)?,
            ExprKind::Derivative(name, orders, arguments) => self.derivative(name, orders, arguments, pos)?,
            ExprKind::Formula => {
                failing("first-order formulas (`@>`, `@&&` and the like) are not supported", None, pos)
            }
            ExprKind::Packed(_) => failing("so many values cannot stand here", None, pos),
        })
    }

    /// `[items]`, or `[items|rest]`.
    fn list(&mut self, items: &[Expr], rest: Option<&Expr>, pos: Pos) -> Result<Operand> {
        let tail =
            move |it: &mut Interp, rest: &Option<Operand>| match rest.as_ref().map(|rest| rest.eval(it)).transpose()? {
                None => Ok(List::EMPTY),
                Some(Value::List(rest)) => Ok(rest),
                Some(other) => Err(Error::new(format!("a list must follow `|`, not {}", other.kind())).at(pos)),
            };
        if items.iter().any(Expr::is_packed) {
            let (parts, rest) =
                (each(items, |item| self.part(item))?, rest.map(|rest| self.expression(rest)).transpose()?);
            return Ok(computed(move |it| Ok(bulk::prepended(bulk::items(it, &parts)?, tail(it, &rest)?).into())));
        }
        let (items, rest) = (self.expressions(items)?, rest.map(|rest| self.expression(rest)).transpose()?);
        Ok(computed(move |it| Ok(List::prepend(eval_all(it, &items)?.into_iter(), tail(it, &rest)?).into())))
    }

    pub(super) fn float(&mut self, text: &str) -> Value {
        let Some((bits, rounding)) = self.bigfloats() else {
            return text.parse::<f64>().unwrap_or(f64::NAN).into();
        };
        let (digits, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
        let (whole, decimals) = digits.split_once('.').unwrap_or((digits, ""));
        let exponent = exponent.parse::<i64>().unwrap_or(i64::MAX).saturating_sub(decimals.len() as i64);
        let digits = Rat::from(Int::parse(&format!("{whole}{decimals}"), 10).unwrap_or_default());
        let scale = Rat::from(10).pow(exponent.unsigned_abs());
        let exact = if exponent < 0 { digits / scale } else { digits * scale };
        self.it.bigfloat(BigFloat::from_rat(&exact, bits, rounding))
    }

    /// The precision and rounding of floating-point literals, unless they are doubles.
    pub(super) fn bigfloats(&self) -> Option<(u64, Rounding)> {
        let present = (self.it.settings.bigfloat != 0).then(|| (self.it.floats.bits, self.it.floats.rounding.get()));
        self.repeating.map_or(present, |recipe| recipe.bigfloats)
    }

    pub(super) fn word(&mut self, name: &str, pos: Pos) -> Operand {
        match name {
            "@i" => Operand::Constant(Value::complex(Value::ZERO, Value::ONE)),
            "@void" => Operand::Constant(Value::Void),
            "@pi" | "@e" => {
                let name = name.to_string();
                computed(move |it| it.form(&name, &[]))
            }
            "@grlex" | "@glex" | "@lex" => Operand::Constant(crate::runtime::value::Symbol::order(name)),
            _ if let Some(kind) = finite::Kind::generated_by(name) => computed(move |it| Ok(it.field_generator(kind))),
            "@true" | "@false" => failing(format!("`{name}` is not supported"), None, pos),
            _ if CALLED_BY_NAME.contains(&name) => {
                let function = self.it.functions.entry(name);
                computed(move |it| {
                    it.calling = pos;
                    it.call(&function, &[], Options::NONE).map_err(|error| error.at(pos))
                })
            }
            _ => {
                let name = name.trim_start_matches("::");
                let var = self.it.vars.named(name);
                if self.repeating.is_none() && self.it.functions.entry(name).claims_name() {
                    var.mark_as_function();
                }
                Operand::Constant(self.it.vars.value(&var))
            }
        }
    }
}

impl Interp {
    /// `<<exps>>`, or `<<exps:position>>`.
    pub fn monomial(&mut self, exps: &[Value], position: Option<&Value>) -> Result<Value> {
        let exps = exps.iter().map(|exponent| exponent.small()?.try_into().ok()).collect::<Option<_>>();
        let exps = exps.ok_or_else(|| Error::new("the exponents in <<...>> must be integers below 2^31"))?;
        let position =
            position.map_or(Some(0), |position| position.small()?.try_into().ok().filter(|&position| position > 0));
        let position =
            position.ok_or_else(|| Error::new("the position in <<...:position>> must be a positive integer"))?;
        Dist::from_terms(&self.term_order, vec![(exps, position, Value::ONE)])
    }
}
