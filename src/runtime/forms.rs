//! Function forms such as `sin(x)` and `x^(1/2)`: making them, and their derivatives.

use super::arith::{self, add, div, mul, neg, sub};
use super::{Error, Form, Interp, Result, Value, Var};
use crate::algebra::{Int, Rat};

/// The value of a whole power, of the factorial of a natural number, or of the absolute value of a real one.
fn exact_value(name: &str, args: &[Value], orders: &[u32]) -> Result<Option<Value>> {
    if let Some(other) = args.iter().find(|arg| !arg.is_scalar()) {
        return Err(Error::new(format!("{name}: expected a number or an expression, got {}", other.kind())));
    }
    if orders.iter().any(|&order| order > 0) {
        return Ok(None);
    }
    Ok(Some(match (name, args) {
        ("pow", [base, Value::Int(exponent)]) => arith::power(base, exponent)?,
        ("pow", [base, exponent]) if base.is_zero() && arith::is_negative(exponent) => {
            return Err(Error::division_by_zero());
        }
        ("pow", [base, _]) if base.is_zero() => Value::ZERO,
        ("factorial", [Value::Int(n)]) => {
            let n = n.to_u64().ok_or_else(|| Error::new(format!("the factorial of {n} cannot be computed")))?;
            Int::factorial(n).into()
        }
        ("abs", [x]) if arith::is_negative(x) => neg(x)?,
        ("abs", [x]) if x.to_f64().is_some() => x.clone(),
        _ => return Ok(None),
    }))
}

impl Interp {
    /// [`Interp::exact_form`], but with the switch `evalef` an elementary function is evaluated as far as it can be.
    pub fn apply_form(&mut self, name: &str, args: Vec<Value>, orders: Vec<u32>) -> Result<Value> {
        if self.settings.evalef == 0 || !(name.starts_with('@') || self.functions.entry(name).is_reserved()) {
            return self.exact_form(name, args, orders);
        }
        if let Some(value) = exact_value(name, &args, &orders)? {
            return Ok(value);
        }
        let evaluator = if self.settings.bigfloat == 0 { "deval" } else { "eval" };
        let args = args.into_iter().map(|arg| self.call_named(evaluator, &[arg])).collect::<Result<Vec<_>>>()?;
        if !args.iter().all(Value::is_number) {
            return self.exact_form(name, args, orders);
        }
        self.call_named(evaluator, &[(&Var::unlisted_form(name, Form { args, orders })).into()])
    }

    /// `name(args)`, differentiated `orders[i]` times in argument `i`. Only what is exact is evaluated.
    pub fn exact_form(&mut self, name: &str, args: Vec<Value>, orders: Vec<u32>) -> Result<Value> {
        let value = exact_value(name, &args, &orders)?;
        Ok(value.unwrap_or_else(|| (&self.vars.form(name, Form { args, orders })).into()))
    }

    /// `name(args)`.
    pub fn form(&mut self, name: &str, args: &[Value]) -> Result<Value> {
        self.apply_form(name, args.to_vec(), vec![0; args.len()])
    }

    /// `base^exponent`, which is a form unless the exponent is an integer.
    pub fn power(&mut self, base: &Value, exponent: &Value) -> Result<Value> {
        match exponent {
            Value::Int(exponent) => arith::power(base, exponent),
            _ if base.is_scalar() && exponent.is_scalar() => self.form("pow", &[base.clone(), exponent.clone()]),
            _ => arith::other(crate::syntax::ast::Arith::Pow, base, exponent),
        }
    }

    /// Makes the forms that follow the letters in Risa/Asir's initial variable order, which `ord` shows.
    pub(super) fn predefine_forms(&mut self) {
        let (x, y) = (Value::from(&self.vars.named("_x")), Value::from(&self.vars.named("_y")));
        let mut make = || -> Result<()> {
            let (square, root) = (mul(&x, &x)?, Value::from(Rat::new(Int::new(-1), Int::new(2))));
            let (one, of_x) = (&Value::ONE, |name| (name, vec![x.clone()]));
            let pow = |base, exponent: &Value| ("pow", vec![base, exponent.clone()]);
            let forms = [
                of_x("exp"),
                pow(x.clone(), &y),
                of_x("log"),
                pow(x.clone(), &sub(&y, one)?),
                of_x("cos"),
                of_x("sin"),
                of_x("tan"),
                pow(sub(one, &square)?, &root),
                of_x("cosh"),
                of_x("sinh"),
                of_x("tanh"),
                pow(add(&square, one)?, &root),
                pow(sub(&square, one)?, &root),
            ];
            forms.iter().try_for_each(|(name, args)| self.form(name, args).map(drop))
        };
        let made = make();
        debug_assert!(made.is_ok());
        self.vars.end_predefined();
    }

    /// The derivative of a variable other than `by`: the chain rule for a form, else 0.
    pub(super) fn form_derivative(&mut self, var: &Var, by: &Var) -> Result<Value> {
        let mut sum = Value::ZERO;
        for (place, arg) in var.form().iter().flat_map(|form| form.args.iter().enumerate()) {
            let inner = self.derivative(arg, by)?;
            if !inner.is_zero() {
                sum = add(&sum, &mul(&self.form_partial(var, place)?, &inner)?)?;
            }
        }
        Ok(sum)
    }

    /// The derivative of a form by its argument at `place`.
    fn form_partial(&mut self, var: &Var, place: usize) -> Result<Value> {
        let Some(Form { args, orders }) = var.form() else { return Ok(Value::ZERO) };
        let (own, x, one) = (Value::from(var), &args[0], &Value::ONE);
        let inverse_root = Value::from(Rat::new(Int::new(-1), Int::new(2)));
        let square = || mul(x, x);
        match (&*var.name, &args[1..]) {
            ("sin", []) => self.form("cos", args),
            ("cos", []) => neg(&self.form("sin", args)?),
            ("tan", []) => add(&mul(&own, &own)?, one),
            ("sinh", []) => self.form("cosh", args),
            ("cosh", []) => self.form("sinh", args),
            ("tanh", []) => sub(one, &mul(&own, &own)?),
            ("exp", []) => Ok(own),
            ("log", []) => div(one, x),
            ("asin", []) => self.power(&sub(one, &square()?)?, &inverse_root),
            ("acos", []) => neg(&self.power(&sub(one, &square()?)?, &inverse_root)?),
            ("atan", []) => div(one, &add(&square()?, one)?),
            ("asinh", []) => self.power(&add(&square()?, one)?, &inverse_root),
            ("acosh", []) => self.power(&sub(&square()?, one)?, &inverse_root),
            ("atanh", []) => div(&neg(one)?, &sub(&square()?, one)?),
            ("pow", [exponent]) if place == 0 => mul(exponent, &self.power(x, &sub(exponent, one)?)?),
            ("pow", [_]) => mul(&self.form("log", &args[..1])?, &own),
            _ => {
                let mut orders = orders.clone();
                orders[place] = orders[place].saturating_add(1);
                self.apply_form(&var.name, args.clone(), orders)
            }
        }
    }
}
