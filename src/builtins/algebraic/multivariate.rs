//! `af`, `af_noalg` and `asq` in several variables.

use std::cmp::Reverse;

use super::convert::{roots_to_variables, simplified};
use super::field::Field;
use crate::algebra::number_field::Tower;
use crate::algebra::{MPoly, QMPoly, ZMPoly};
use crate::runtime::poly::{to_qmpoly, variables};
use crate::runtime::{Args, Error, Interp, Poly, Result, Value, Var};

/// The pairs of a factor and its multiplicity, highest first, after `[1,1]` if that is asked for.
fn pairs(mut factors: Vec<(QMPoly, u64)>, with_unit: bool, value: impl Fn(ZMPoly) -> Value) -> Value {
    factors.sort_by_key(|(_, multiplicity)| Reverse(*multiplicity));
    let unit = with_unit.then_some([Value::ONE, Value::ONE]);
    let pairs = factors.into_iter().map(|(factor, count)| [value(factor.num().normalized()), count.into()]);
    Value::list(unit.into_iter().chain(pairs).map(Value::list))
}

fn is_rational(tower: &Tower, flat: &QMPoly) -> bool {
    (1..=tower.height()).all(|back| flat.num().degree(flat.num().nvars() - back) == 0)
}

/// The first argument as a flat polynomial in its own variables and the roots of all arguments.
fn read(it: &mut Interp, args: &Args) -> Result<(Field, Vec<Var>, QMPoly)> {
    let (field, vars) = (Field::of(it, args.iter())?, variables([args.poly(0)?]));
    let written = roots_to_variables(&simplified(it, &args[0])?)?;
    let is_apart = vars.iter().all(|var| !field.vars.contains(var));
    let flat = to_qmpoly(&written, &[&vars[..], &field.vars].concat()).filter(|_| is_apart);
    let flat = flat.ok_or_else(|| args.expected(0, "a polynomial over a number field"))?.into_owned();
    Ok((field, vars, flat))
}

fn with_roots(field: &Field, vars: &[Var], flat: &ZMPoly) -> Value {
    let term = |(exps, coeff): (&[u64], &_)| {
        let (own, roots) = exps.split_at(vars.len());
        (own.to_vec(), field.number(&ZMPoly::monomial(roots, Clone::clone(coeff)).into()))
    };
    Poly::general(vars, MPoly::from_terms(vars.len(), flat.terms().map(term)))
}

pub(super) fn factor(it: &mut Interp, args: &Args) -> Result<Value> {
    let (field, vars, flat) = read(it, args)?;
    let factors = field.tower.factor_flat(&flat)?;
    Ok(pairs(factors, is_rational(&field.tower, &flat), |factor| with_roots(&field, &vars, &factor)))
}

pub(super) fn squarefree(it: &mut Interp, args: &Args) -> Result<Value> {
    let (field, vars, flat) = read(it, args)?;
    let mut parts: Vec<(QMPoly, u64)> = Vec::new();
    for (factor, multiplicity) in field.tower.factor_flat(&flat)? {
        match parts.iter_mut().find(|part| part.1 == multiplicity) {
            Some(part) => part.0 = field.tower.mul_flat(&part.0, &factor),
            None => parts.push((factor, multiplicity)),
        }
    }
    Ok(pairs(parts, false, |part| with_roots(&field, &vars, &part)))
}

/// `vars` are the indeterminates, and then the variables that stand for the roots of the tower.
pub(super) fn factor_with_variables(tower: &Tower, vars: &[Var], poly: &Value) -> Result<Value> {
    let flat = to_qmpoly(poly, vars).ok_or_else(|| Error::new("the polynomial must have rational coefficients"))?;
    Ok(pairs(tower.factor_flat(&flat)?, is_rational(tower, &flat), |factor| Poly::integral(vars, factor)))
}
