//! Contents and denominators of distributed polynomials, and their images modulo a prime.

use super::convert::as_dist;
use super::field::{Vector, residue};
use crate::algebra::{Int, Rat, ZMPoly, gcd};
use crate::builtins::Topic;
use crate::runtime::dist::Dist;
use crate::runtime::poly;
use crate::runtime::{Args, Builtin, Error, Interp, Poly, Result, Value, arith};

pub(super) const TOPIC: Topic = Topic {
    title: "Coefficients of distributed polynomials",
    entries: &[
        Builtin::core(
            "dp_ptozp(D)",
            "The multiple of D whose numbers are coprime integers.",
            "dp_ptozp(3/4*<<1>>-9/10*<<0>>);",
            primitive,
        ),
        Builtin::core(
            "dp_prim(D)",
            "D without denominators and without a common polynomial factor of its coefficients.",
            "dp_prim(2*a^2*<<1>>+4*a*<<0>>);",
            polynomially_primitive,
        ),
        Builtin::core(
            "dp_cont(D)",
            "The number that `dp_ptozp` divides by.",
            "dp_cont(6*<<1>>-4*<<0>>);",
            |_, args| args.map_dist(0, content),
        ),
        Builtin::core(
            "dp_mag(D)",
            "The total length of the coefficients in bits.",
            "dp_mag(dp_ptod((x+2*y)^10,[x,y]));",
            |_, args| args.map_dist(0, |dist| Ok(dist.coeffs().iter().map(magnitude).sum::<u64>().into())),
        ),
        Builtin::core(
            "dp_mod(D,P,Values)",
            "D with coefficients modulo the prime P, after substituting the list [var,value,...] in them.",
            "dp_mod(<<1>>/3+a*<<0>>,11,[a,-1]);",
            |it, args| {
                let modulus = args.small_prime(1)?;
                let values: Vec<Value> =
                    args.items(2)?.into_iter().flat_map(|item| item.items().unwrap_or_else(|| vec![item])).collect();
                let mut substituted = args[0].clone();
                for pair in values.chunks(2) {
                    let given = pair[0].as_var().zip(pair.get(1));
                    let (var, point) = given.ok_or_else(|| args.expected(2, "a list [var,value,...]"))?;
                    let replace = |dist: &Dist| dist.map_coeffs(|coeff| it.substitute(coeff, var, point, false));
                    substituted = as_dist(&substituted).map_or(Ok(Value::ZERO), replace)?;
                }
                args.map_dist(0, |_| modulo(&substituted, modulus))
            },
        ),
        Builtin::core(
            "dp_rat(D)",
            "D with its coefficients modulo a prime as plain integers.",
            "10*dp_rat(dp_mod(<<1>>/3,11,[]));",
            |_, args| {
                let lift =
                    |number: Value| Ok(if let Value::Mod(residue, _) = number { residue.into() } else { number });
                args.map_dist(0, |dist| dist.map_coeffs(|coeff| map_numbers(coeff, lift)))
            },
        ),
    ],
};

impl Args<'_> {
    /// A prime that numbers of the language can be taken modulo.
    pub(super) fn small_prime(&self, index: usize) -> Result<u32> {
        let prime = self.prime(index)?.to_i64().and_then(|prime| u32::try_from(prime).ok());
        prime.ok_or_else(|| self.expected(index, "a prime below 2^32"))
    }
}

fn map_numbers(coeff: &Value, map: impl Fn(Value) -> Result<Value>) -> Result<Value> {
    if let Value::Poly(poly) = coeff { poly.map_coeffs(map) } else { map(coeff.clone()) }
}

/// A number, a polynomial or a distributed one with its numbers taken modulo a prime.
pub(super) fn modulo(value: &Value, prime: u32) -> Result<Value> {
    let reduced = |number: &Value| match number.small() {
        Some(word) => Some(word.rem_euclid(prime.into())),
        None => residue(number, &prime.into())?.to_i64(),
    };
    let image = |number: Value| match reduced(&number) {
        Some(residue) => Ok(Value::modular(residue as u32, prime)),
        None => Err(Error::new(format!("the coefficient {} has no value modulo {prime}", number.brief()))),
    };
    as_dist(value).map_or_else(|| map_numbers(value, image), |dist| dist.map_coeffs(|coeff| map_numbers(coeff, image)))
}

fn magnitude(coeff: &Value) -> u64 {
    match coeff {
        Value::Int(n) => n.bits(),
        Value::Rat(q) => q.num().bits() + q.den().bits(),
        Value::Poly(poly) => (0..poly.len()).map(|term| magnitude(&poly.coeff(term))).sum(),
        Value::Frac(frac) => magnitude(&frac.num) + magnitude(&frac.den),
        _ => 0,
    }
}

/// The non-negative rational content of numbers and polynomials over Q.
pub(super) fn rational_content<'a>(coeffs: impl IntoIterator<Item = &'a Value>) -> Result<Rat> {
    let (mut num, mut den) = (Int::ZERO, Int::ONE);
    for coeff in coeffs {
        let refusal = || Error::new(format!("the coefficient {} is not a polynomial over Q", coeff.brief()));
        (num, den) = match coeff {
            Value::Int(n) => (if num.is_one() { num } else { num.gcd(n) }, den),
            Value::Rat(q) => (num.gcd(q.num()), den.lcm(q.den())),
            Value::Poly(poly) => match poly.over_q() {
                Some((nums, own)) => (Int::gcd_all(num, nums), den.lcm(own)),
                None => return Err(refusal()),
            },
            _ => return Err(refusal()),
        };
    }
    Ok(Rat::new(num, den))
}

/// The rational content, which for a lone number is that number.
pub(super) fn content(dist: &Dist) -> Result<Value> {
    match dist.coeffs() {
        [number] if number.is_number() => Ok(number.clone()),
        coeffs => Ok(rational_content(coeffs)?.into()),
    }
}

pub(super) fn primitive(_: &mut Interp, args: &Args) -> Result<Value> {
    args.map_dist(0, |dist| arith::div(&args[0], &content(dist)?))
}

/// The gcd over Z of polynomials over Q, with a positive leading coefficient.
pub(super) fn common_factor(coeffs: &[Value]) -> Result<Value> {
    let content = rational_content(coeffs)?.into();
    if coeffs.iter().any(Value::is_number) {
        return Ok(content);
    }
    let vars = poly::variables(coeffs);
    let polys = coeffs.iter().filter_map(|coeff| poly::to_qmpoly(coeff, &vars));
    let common = polys.fold(ZMPoly::zero(vars.len()), |common, poly| gcd::multivariate(&common, poly.num()));
    arith::mul(&content, &Poly::integral(&vars, common))
}

/// `a / b` in lowest terms.
pub(super) fn quotient(a: &Value, b: &Value) -> Result<Value> {
    Ok(poly::reduced(&arith::div(a, b)?))
}

/// The least multiplier that turns rational functions over Q into polynomials over Z.
fn common_denominator(coeffs: &[Value]) -> Result<Value> {
    let mut den = Value::ONE;
    for coeff in coeffs.iter().filter(|coeff| matches!(coeff, Value::Frac(_))) {
        den = arith::mul(&den, &poly::fraction_parts(&poly::reduced(&arith::mul(coeff, &den)?)).1)?;
    }
    let scaled = coeffs.iter().map(|coeff| Ok(poly::reduced(&arith::mul(coeff, &den)?))).collect::<Result<Vec<_>>>()?;
    arith::mul(&den, &rational_content(&scaled)?.den().clone().into())
}

/// The least multiple of an element that has polynomials over Z as coefficients, and the multiplier.
pub(super) fn cleared(element: &Vector) -> Result<(Vector, Value)> {
    let factor = common_denominator(element.coeffs())?;
    let mut multiple = Vector::zero(element.nvars());
    for (exps, position, coeff) in element.terms() {
        multiple.push(exps, position, poly::reduced(&arith::mul(coeff, &factor)?));
    }
    Ok((multiple, factor))
}

pub(super) fn polynomially_primitive(_: &mut Interp, args: &Args) -> Result<Value> {
    args.map_dist(0, |dist| {
        let factor = common_denominator(dist.coeffs())?;
        let integral = dist.map_coeffs(|coeff| Ok(poly::reduced(&arith::mul(coeff, &factor)?)))?;
        let Some(integral) = as_dist(&integral) else { return Ok(Value::ZERO) };
        let common = if let [lone] = integral.coeffs() { lone.clone() } else { common_factor(integral.coeffs())? };
        integral.map_coeffs(|coeff| quotient(coeff, &common))
    })
}
