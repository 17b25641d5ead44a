//! Division with remainder in one variable, for coefficients of every kind.

use std::collections::BTreeMap;

use super::coefficients::{join, main_var, split};
use crate::algebra::gcd::Divisible;
use crate::algebra::{Int, MPoly, QMPoly, QPoly, Rat, ZPoly, control, ring};
use crate::builtins::finite::quotient_and_remainder;
use crate::runtime::poly::{to_qmpoly, variables};
use crate::runtime::{Error, Poly, Result, Value, Var, arith};

/// The results that the caller will use. One that is not wanted may come back as zero.
#[derive(Clone, Copy, PartialEq)]
pub enum Wanted {
    Quotient,
    Remainder,
    Both,
}

/// Quotient and remainder by a non-zero `b`, in `var` if `b` has it and otherwise in its main variable.
/// There are none if the leading coefficient fails to divide at some step.
pub fn try_divide(a: &Value, b: &Value, var: Option<&Var>, wanted: Wanted) -> Result<Option<[Value; 2]>> {
    let (Value::Poly(divisor), Some(main)) = (b, main_var(b)) else {
        return Ok(Some([arith::div(a, b)?, Value::ZERO]));
    };
    let var = var.filter(|var| divisor.place(var).is_some()).unwrap_or(main);
    match a {
        Value::Poly(dividend) if dividend.degree(var) >= divisor.degree(var) => {
            if let Some(results) = (dividend.vars() == divisor.vars())
                .then(|| in_one_variable(a, b, dividend, wanted).or_else(|| quotient_and_remainder(a, b)))
                .flatten()
            {
                return Ok(Some(results));
            }
            let exact = (dividend.vars().len() > 1).then(|| rational_quotient(a, b)).flatten().flatten();
            exact.map_or_else(|| term_by_term(a, b, var), |quotient| Ok(Some([quotient, Value::ZERO])))
        }
        _ => Ok(Some([Value::ZERO, a.clone()])),
    }
}

/// [`try_divide`], with an error in place of no result.
pub fn divide(a: &Value, b: &Value, var: Option<&Var>, wanted: Wanted) -> Result<[Value; 2]> {
    try_divide(a, b, var, wanted)?.ok_or_else(|| {
        Error::new("the leading coefficient of argument 2 does not divide that of a remainder")
            .hint("prem(F,G) gives a pseudo-remainder, and tdiv(F,G) tests for a factor")
    })
}

/// The quotient by a non-zero `b`, if the division is exact.
pub fn exact_quotient(a: &Value, b: &Value) -> Result<Option<Value>> {
    if let Some(known) = (!b.is_number()).then(|| rational_quotient(a, b)).flatten() {
        return Ok(known);
    }
    Ok(try_divide(a, b, None, Wanted::Both)?.and_then(|[quotient, rest]| rest.is_zero().then_some(quotient)))
}

/// For polynomials over Q, their exact quotient or its absence.
fn rational_quotient(a: &Value, b: &Value) -> Option<Option<Value>> {
    let vars = variables([a, b]);
    let (a, (content, b)) = (to_qmpoly(a, &vars)?, to_qmpoly(b, &vars)?.split_content());
    let scaled = |quotient| QMPoly::reduced(quotient, a.den().clone()).scaled(&content.recip());
    Some(a.num().exact_div(&b).map(|quotient| Poly::rational(&vars, scaled(quotient))))
}

/// The dense kernels, for polynomials over Q in the same single variable that suit them.
fn in_one_variable(a: &Value, b: &Value, dividend: &Poly, wanted: Wanted) -> Option<[Value; 2]> {
    let vars = Some(dividend.vars()).filter(|vars| vars.len() == 1)?;
    let (a, b) = (to_qmpoly(a, vars)?, to_qmpoly(b, vars)?);
    let (high, low) = (a.num().degree(0), b.num().degree(0));
    if low > 64 * b.num().len() as u64 {
        return None;
    }
    let (divisor, zero) = (b.to_dense(0), QPoly::zero);
    let (quotient, remainder) = match wanted {
        Wanted::Remainder if high / low / 64 > a.num().len() as u64 => (zero(), remainder_by_powers(&a, divisor.num())),
        Wanted::Remainder => (zero(), a.to_dense(0).rem(divisor.num())),
        Wanted::Quotient => (a.to_dense(0).quotient(&divisor), zero()),
        Wanted::Both => a.to_dense(0).div_rem(&divisor),
    };
    let value = |f: QPoly| if f.is_zero() { Value::ZERO } else { dividend.with_rational(QMPoly::from_dense(1, 0, &f)) };
    Some([value(quotient), value(remainder)])
}

/// The remainder of a very sparse polynomial, with each power of the variable found by squaring.
fn remainder_by_powers(a: &QMPoly, modulus: &ZPoly) -> QPoly {
    let x = QPoly::from(ZPoly::one().shifted(1)).rem(modulus);
    let term = |exponent, c: &Int| {
        ring::power(&x, exponent, QPoly::one(), |a, b| (a * b).rem(modulus)).scaled(&c.clone().into())
    };
    a.num()
        .terms()
        .fold(QPoly::zero(), |sum, (exps, c)| sum + term(exps[0], c))
        .scaled(&Rat::from(a.den().clone()).recip())
}

fn term_by_term(a: &Value, b: &Value, var: &Var) -> Result<Option<[Value; 2]>> {
    let (mut rest, mut quotient) = (BTreeMap::from_iter(split(a, var)), Vec::new());
    let divisor = split(b, var);
    let ((degree, lead), tail) = (&divisor[0], &divisor[1..]);
    while let Some(top) = rest.last_entry().filter(|top| top.key() >= degree) {
        control::checkpoint();
        let (exponent, coeff) = top.remove_entry();
        if coeff.is_zero() {
            continue;
        }
        let Some(factor) = exact_quotient(&coeff, lead)? else { return Ok(None) };
        for (lower, c) in tail {
            let slot = rest.entry(exponent - degree + lower).or_default();
            *slot = arith::sub(slot, &arith::mul(&factor, c)?)?;
        }
        quotient.push((exponent - degree, factor));
    }
    Ok(Some([join(quotient, var)?, join(rest, var)?]))
}

/// What rounding leaves over is dropped.
impl Divisible for Value {
    fn quotient(a: &MPoly<Value>, divisor: &MPoly<Value>) -> MPoly<Value> {
        let (mut quotient, mut rest) = (MPoly::zero(a.nvars()), a.clone());
        let tail =
            |f: &MPoly<Value>| MPoly::from_terms(f.nvars(), f.terms().skip(1).map(|(exps, c)| (exps, c.clone())));
        let Some((lead_exps, lead)) = divisor.terms().next() else { control::refuse("division by zero") };
        let lower = tail(divisor);
        while !rest.is_zero() {
            let exps: Option<Vec<u64>> = rest.exps(0).iter().zip(lead_exps).map(|(a, b)| a.checked_sub(*b)).collect();
            let factor = arith::div(&rest.coeffs()[0], lead).unwrap_or_else(|error| control::refuse(error.message()));
            rest = tail(&rest);
            if let Some(exps) = exps {
                rest = rest.minus(&lower.times(&MPoly::monomial(&exps, factor.clone())));
                quotient.push_nonzero(&exps, factor);
            }
        }
        quotient
    }
}
