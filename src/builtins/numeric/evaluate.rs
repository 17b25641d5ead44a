//! Replacing function forms by their numerical values, and the settings for that.

use rustc_hash::FxHashMap;

use super::functions::{self, Numerical};
use super::precision::{self, allowed, bits_of_digits, from_parts, to_parts};
use crate::algebra::float::{BigFloat, Rounding, Target};
use crate::builtins::Topic;
use crate::runtime::bigfloat::digits_of_bits;
use crate::runtime::print::descend;
use crate::runtime::{Args, Builtin, Error, Frac, Interp, Result, Value, Var, arith};

pub(super) const TOPIC: Topic = Topic {
    title: "Numerical evaluation",
    entries: &[
        Builtin::core(
            "eval(F[,Digits])",
            "Replaces constants and functions of numbers by bigfloats; fractions stay exact.",
            "eval(@pi,30); eval(sin(1)*x+1/2);",
            |it, args| {
                let target = precision::target(it, args, 1, bits_of_digits)?;
                Evaluation { it, target: Some(target), known: FxHashMap::default() }.value(args.scalar(0)?)
            },
        ),
        Builtin::core(
            "deval(F)",
            "Replaces all numbers, constants and functions of numbers by doubles.",
            "deval(2^(1/2)+1/3);",
            |it, args| Evaluation { it, target: None, known: FxHashMap::default() }.value(args.scalar(0)?),
        ),
        Builtin::core(
            "todouble(X)",
            "Turns the numbers in X into doubles, also inside lists, vectors and matrices.",
            "todouble([1/2,x/3]);",
            |_, args| to_double(&args[0]).and_then(|value| value.ok_or_else(|| args.expected(0, "made of numbers"))),
        ),
        Builtin::core(
            "setprec([Digits])",
            "Sets the precision of new bigfloats in digits, and returns the previous one.",
            "setprec(40)$ eval(@e);",
            |it, args| Ok(digits_of_bits(set_bits(it, args, bits_of_digits)?).into()),
        ),
        Builtin::core(
            "setbprec([Bits])",
            "Sets the precision of new bigfloats in bits, and returns the previous one.",
            "setbprec(128); eval(log(2));",
            |it, args| Ok(set_bits(it, args, |bits| bits.max(0) as u64)?.into()),
        ),
        Builtin::core(
            "setround([Mode])",
            "Rounds bigfloats to nearest (0), toward zero (1), up (2), down (3) or away from zero (4), and returns the \
             previous mode.",
            "setround(3)$ Low=eval(@pi)$ setround(2)$ eval(@pi)-Low;",
            |it, args| {
                let previous = it.floats.rounding.get() as i64;
                if !args.is_empty() {
                    let mode = |value: &Value| Rounding::ALL.get(usize::try_from(value.small()?).ok()?).copied();
                    it.floats.rounding.set(args.read(0, "a rounding mode from 0 to 4", mode)?);
                }
                Ok(previous.into())
            },
        ),
    ],
};

fn set_bits(it: &mut Interp, args: &Args, unit: fn(i64) -> u64) -> Result<u64> {
    let bits = precision::target(it, args, 0, unit)?.bits;
    Ok(std::mem::replace(&mut it.floats.bits, allowed(bits)?))
}

/// A real or complex number in doubles; other numbers stay as they are.
fn number_to_double(z: Value) -> Value {
    match &z {
        Value::Complex(z) => Value::complex(number_to_double(z.re.clone()), number_to_double(z.im.clone())),
        _ => z.to_f64().map_or(z, Value::from),
    }
}

/// `None` if some part is neither a container nor an expression.
fn to_double(value: &Value) -> Result<Option<Value>> {
    let mut complete = true;
    let mut inner = |item: &Value| {
        let image = to_double(item)?;
        complete &= image.is_some();
        Ok(image.unwrap_or_default())
    };
    let image = match value {
        Value::Poly(poly) => poly.map_coeffs(|coeff| Ok(number_to_double(coeff)))?,
        Value::Frac(frac) => match inner(&frac.den)? {
            den if den.is_zero() => return Err(Error::division_by_zero()),
            den => Frac::uncancelled(inner(&frac.num)?, den),
        },
        Value::Dist(dist) => dist.map_coeffs(inner)?,
        _ if value.is_number() => number_to_double(value.clone()),
        _ => match value.map_items(inner) {
            Some(image) => image?,
            None => return Ok(None),
        },
    };
    Ok(complete.then_some(image))
}

struct Evaluation<'a> {
    it: &'a mut Interp,
    /// `None` for doubles.
    target: Option<Target>,
    /// The forms met so far, which nested forms may share many times over.
    known: FxHashMap<Var, Value>,
}

impl Evaluation<'_> {
    fn value(&mut self, value: &Value) -> Result<Value> {
        if let Value::Frac(frac) = value {
            return arith::div(&self.value(&frac.num)?, &self.value(&frac.den)?);
        }
        let value = if self.target.is_some() { value.clone() } else { to_double(value)?.unwrap_or_default() };
        let Value::Poly(poly) = &value else { return Ok(value) };
        // A function at 0, as in `X*exp(0)`, is not worth remembering.
        if let [var] = poly.vars()
            && var.form().is_some_and(|form| form.args.iter().all(|arg| arg.small() == Some(0)))
            && let image @ (Value::Float(_) | Value::BigFloat(_)) = self.form(var)?
        {
            return poly.evaluate(0, &image);
        }
        let mut has_form = false;
        for var in poly.vars().iter().filter(|var| var.form().is_some()) {
            has_form = true;
            if !self.known.contains_key(var) {
                let image = descend(|| self.form(var))?;
                self.known.insert(var.clone(), image);
            }
        }
        if has_form { poly.map_vars(&|var| self.known.get(var).cloned()) } else { Ok(value) }
    }

    fn form(&mut self, var: &Var) -> Result<Value> {
        let Some(form) = var.form() else { return Ok(var.into()) };
        let args = form.args.iter().map(|arg| self.value(arg)).collect::<Result<Vec<_>>>()?;
        // Scripts multiply by exp(0) to make a number a bigfloat, often in their innermost loop.
        if let (Some(target), "exp", [Value::Int(n)], [0]) = (self.target, &*var.name, &args[..], &form.orders[..])
            && n.is_zero()
        {
            return Ok(self.it.bigfloat(BigFloat::from_f64(1.0, target.bits)));
        }
        match functions::of(var).filter(|_| args.iter().all(Value::is_number)) {
            Some(function) => self.call(function, &args).ok_or_else(|| {
                let shown: Vec<_> = args.iter().map(Value::brief).collect();
                Error::new(format!("{}({}) has no finite numerical value", var.name, shown.join(",")))
            }),
            None => self.it.exact_form(&var.name, args, form.orders.clone()),
        }
    }

    fn call(&self, function: &Numerical, args: &[Value]) -> Option<Value> {
        let doubles = args.iter().map(Value::to_f64).collect::<Option<Vec<_>>>();
        if let (None, Some(doubles)) = (self.target, &doubles) {
            return Some((function.double)(doubles).into());
        }
        let target = self.target.unwrap_or(Target::nearest(53));
        let parts = args.iter().map(|arg| to_parts(self.it, arg, target)).collect::<Option<Vec<_>>>()?;
        let Ok(value) = target.combine(function.enclose, &parts) else {
            // Scripts go on after log(0), as in Risa/Asir. Only a double can be infinite.
            return Some((function.double)(&doubles?)).filter(|x| x.is_infinite()).map(Value::from);
        };
        let value = from_parts(self.it, value);
        Some(if self.target.is_some() { value } else { number_to_double(value) })
    }
}
