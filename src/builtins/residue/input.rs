//! Reading exact polynomials and denominators, with errors that say what to write instead.

use crate::algebra::QMPoly;
use crate::residue::fraction::Given;
use crate::runtime::poly::{to_general, to_qmpoly, variables};
use crate::runtime::{Args, Error, Interp, Result, Value, Var};

/// `value` as a polynomial over Q in `vars`. `name` says where it came from, such as "argument 2".
pub fn exact(value: &Value, vars: &[Var], name: &str) -> Result<QMPoly> {
    if let Some(poly) = to_qmpoly(value, vars) {
        return Ok(poly.into_owned());
    }
    let own = variables([value]);
    let Some(general) = to_general(value, &own) else {
        return Err(Error::new(format!("{name} must be a polynomial, but it is {}: {}", value.kind(), value.brief())));
    };
    let inexact = general.coeffs().iter().find(|coeff| coeff.to_rat().is_none());
    Err(match (inexact, own.iter().find(|var| !vars.contains(var))) {
        (Some(float @ (Value::Float(_) | Value::BigFloat(_))), _) => {
            Error::new(format!("{name} has the floating-point coefficient {float}"))
                .hint("residues are exact: write a fraction, such as 9/10 for 0.9")
        }
        (Some(other), _) => Error::new(format!("{name} has the coefficient {}, which is not rational", other.brief())),
        (None, stray) => {
            let (stray, vars) = (stray.map(show).unwrap_or_default(), vars.iter().map(show).collect::<Vec<_>>());
            Error::new(format!("{name} has the variable {stray}, but only {} may occur", vars.join(", ")))
        }
    })
}

pub fn show(var: &Var) -> String {
    crate::runtime::Poly::variable(var).to_string()
}

/// [`exact`] for argument `index`.
pub fn argument(args: &Args, index: usize, vars: &[Var]) -> Result<QMPoly> {
    exact(&args[index], vars, &format!("argument {}", index + 1))
}

/// Refuses an option that would be ignored.
pub fn only_options(args: &Args, known: &[&str]) -> Result<()> {
    match args.options.iter().find(|(key, _)| !known.contains(&&**key)) {
        Some((key, _)) if known.is_empty() => Err(Error::new(format!("it takes no options, but {key} is given"))),
        Some((key, _)) => Err(Error::new(format!("there is no option {key}, only {}", known.join(", ")))),
        None => Ok(()),
    }
}

/// The variable of `|var=x`.
pub fn var_option(args: &Args) -> Result<Option<Var>> {
    let read = |value: &Value| {
        let fault = || Error::new(format!("the option var must be a variable, but it is {}", value.brief()));
        value.as_var().cloned().ok_or_else(fault)
    };
    args.option("var").map(read).transpose()
}

/// The variables of all arguments, and the place among them of the one in which the poles lie.
pub struct Variables {
    pub all: Vec<Var>,
    pub main: usize,
}

impl Variables {
    /// The main one is `chosen`, or else the only variable of argument `index`. It must not be a form.
    pub fn new(it: &mut Interp, args: &Args, index: usize, chosen: Option<Var>) -> Result<Variables> {
        let vars = Variables::formal(it, args, index, chosen)?;
        not_a_form(vars.var().clone()).map(|_| vars)
    }

    /// [`Variables::new`] for arithmetic with polynomials, in which a form may serve as the variable.
    pub fn formal(it: &mut Interp, args: &Args, index: usize, chosen: Option<Var>) -> Result<Variables> {
        let (mut all, own) = (variables(args.iter()), variables([&args[index]]));
        let main = match (chosen, &own[..]) {
            (Some(var), _) => var,
            (None, [var]) => var.clone(),
            (None, []) => all.iter().find(|var| var.form().is_none()).cloned().unwrap_or_else(|| it.vars.named("x")),
            (None, [first, second, ..]) => {
                return Err(several_variables(&format!("argument {}", index + 1), first, second, "Num,Den"));
            }
        };
        // A parameter is constant, which a form such as exp(x) is not.
        if let Some(form) = all.iter().find(|var| **var != main && depends_on(var, &main)) {
            let (form, main) = (show(form), show(&main));
            return Err(Error::new(format!(
                "{form} is not a polynomial in {main}: only rational functions are allowed"
            )));
        }
        let main = all.binary_search(&main).unwrap_or_else(|place| {
            all.insert(place, main);
            place
        });
        Ok(Variables { all, main })
    }

    pub fn var(&self) -> &Var {
        &self.all[self.main]
    }

    /// Argument 2 as a polynomial, or as a list of factors with their exponents.
    pub fn denominator(&self, value: &Value) -> Result<Given> {
        let Some(list) = listed_factors(value)? else {
            return Ok(Given::Expanded(exact(value, &self.all, "argument 2")?));
        };
        let entry = |((poly, order), place): (&(Value, u64), usize)| {
            Ok((exact(poly, &self.all, &format!("factor {place} of argument 2"))?, *order))
        };
        Ok(Given::Listed(list.iter().zip(1..).map(entry).collect::<Result<_>>()?))
    }
}

/// The factors and exponents of argument 2, if it is a list; `None` if it is a polynomial or a fraction.
pub fn listed_factors(value: &Value) -> Result<Option<Vec<(Value, u64)>>> {
    let Some(list) = value.as_list() else {
        let (kind, wanted) = (value.kind(), "a polynomial or a list [[f,l],...]");
        let fault = || Error::new(format!("argument 2 must be {wanted}, but it is {kind}: {}", value.brief()));
        return if value.is_scalar() { Ok(None) } else { Err(fault()) };
    };
    let entry = |(item, place): (&Value, usize)| {
        let fault = |what: &str| Error::new(format!("entry {place} of argument 2 must {what}: {}", item.brief()));
        let [poly, order] = &item.items().unwrap_or_default()[..] else { return Err(fault("be a pair [f,l]")) };
        let order = order.as_int().and_then(|order| order.to_u64()).filter(|&order| order > 0);
        Ok((poly.clone(), order.ok_or_else(|| fault("have a positive integer below 2^64 as its pole order"))?))
    };
    list.iter().zip(1..).map(entry).collect::<Result<_>>().map(Some)
}

/// The error for a denominator that leaves the variable open.
pub fn several_variables(place: &str, first: &Var, second: &Var, arguments: &str) -> Error {
    let (first, second) = (show(first), show(second));
    Error::new(format!("{place} has several variables, such as {first} and {second}"))
        .hint(format!("name the variable of the poles, as in residues({arguments}|var={first})"))
}

/// Refuses to take `sin(z)` or `@pi` for the variable of the poles.
pub fn not_a_form(var: Var) -> Result<Var> {
    if var.form().is_none() {
        return Ok(var);
    }
    Err(Error::new(format!("{} is not a variable", show(&var)))
        .hint("residue(F,z,A) gives the residue of any elementary function at a point A"))
}

/// Whether `var` is a function form with `main` somewhere in its arguments.
fn depends_on(var: &Var, main: &Var) -> bool {
    let mut pending = vec![var.clone()];
    while let Some(next) = pending.pop() {
        if next == *main {
            return true;
        }
        pending.extend(next.form().map(|form| variables(&form.args)).unwrap_or_default());
    }
    false
}
