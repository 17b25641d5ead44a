//! Factoring of polynomials.

use std::collections::BTreeMap;

use super::{Topic, lifted};
use crate::algebra::factor::{self, Factored, HenselTree};
use crate::algebra::gcd::Domain;
use crate::algebra::modular::Polys;
use crate::algebra::modular::poly::Poly as Residues;
use crate::algebra::{Int, MPoly, Rat, ZMPoly, ZPoly, Zp, control};
use crate::runtime::poly::to_qpoly;
use crate::runtime::{Args, Builtin, Poly, Result, Value};

pub const TOPIC: Topic = Topic {
    title: "Factoring",
    entries: &[
        Builtin::core(
            "fctr(F[,V])",
            "The irreducible factors of F over the rationals with their multiplicities, after a constant; V has no effect.",
            "fctr(2*x^4-2*y^4);",
            |_, args| args.optional_var(1).and_then(|_| over_rationals(args, factor::multivariate)),
        ),
        Builtin::core(
            "sqfr(F)",
            "Coprime square-free factors of F with their multiplicities, after a constant.",
            "sqfr((x^2-1)*(x+3)^2);",
            |_, args| over_rationals(args, factor::squarefree),
        ),
        Builtin::core(
            "ufctrhint(F,N)",
            "The same as fctr(F); the promise that N divides the degrees of the factors is not needed.",
            "ufctrhint(x^4+3*x^2+2,2);",
            |_, args| args.int(1).and_then(|_| over_rationals(args, factor::multivariate)),
        ),
        Builtin::core(
            "modfctr(F,P)",
            "The monic irreducible factors of F modulo the prime P with their multiplicities, after a constant.",
            "modfctr(x^2+y^2,13);",
            |_, args| over_prime_field(args, factor::modular),
        ),
        Builtin::core(
            "modsqfr(F,P)",
            "For each multiplicity, the product of the factors of F modulo the prime P that have it, after a constant.",
            "modsqfr((x+1)^2*(x+2)^2*(x+3),7);",
            |_, args| over_prime_field(args, by_multiplicity),
        ),
        Builtin::core(
            "irred_check(F,P)",
            "1 if F is irreducible modulo the prime P, and otherwise 0.",
            "irred_check(x^2+1,7);",
            |_, args| Ok(matches!(modular_factors(args)?[..], [(_, 1)]).into()),
        ),
        Builtin::core(
            "nfctr_mod(F,P)",
            "The number of distinct irreducible factors of F modulo the prime P.",
            "nfctr_mod(x^4-1,7);",
            |_, args| Ok(modular_factors(args)?.len().into()),
        ),
        Builtin::core(
            "uhensel(F,L,P,K)",
            "Lifts the list L of coprime factors of F modulo the prime P to monic factors modulo P^K, with coefficients of least size.",
            "uhensel(x^2+1,[x+2,x+3],5,3);",
            |_, args| hensel(args, 3, Int::balanced),
        ),
        Builtin::core(
            "uhensel_incremental(F,L,P,J,K)",
            "Lifts the list L of factors of F modulo P^J to monic factors modulo P^K, with non-negative coefficients.",
            "uhensel_incremental(x^2+1,[x+7,x+18],5,2,4);",
            |_, args| args.natural(3).and_then(|_| hensel(args, 4, Int::modulo)),
        ),
    ],
};

fn listed(constant: Value, factors: impl IntoIterator<Item = (Value, u64)>) -> Value {
    Value::list(
        [(constant, 1)].into_iter().chain(factors).map(|(factor, exponent)| Value::list([factor, exponent.into()])),
    )
}

fn over_rationals(args: &Args, method: fn(&ZMPoly) -> Factored<ZMPoly>) -> Result<Value> {
    if args[0].is_number() {
        return Ok(listed(args[0].clone(), []));
    }
    let vars = args.variables_of(0..1)?;
    let poly = args.over_q(0, &vars)?;
    let Factored { constant, factors } = method(poly.num());
    let factors = factors.into_iter().map(|(factor, exponent)| (Poly::integral(&vars, factor), exponent));
    Ok(listed(Rat::new(constant, poly.den().clone()).into(), factors))
}

fn over_prime_field(args: &Args, method: fn(&MPoly<u64>, Zp) -> Factored<MPoly<u64>>) -> Result<Value> {
    let (vars, field) = (args.variables_of(0..1)?, args.prime_field(1)?);
    if vars.is_empty() {
        return Ok(listed(args[0].clone(), []));
    }
    let Factored { constant, factors } = method(&args.image_in(0, &vars, field)?, field);
    Ok(listed(constant.into(), factors.iter().map(|(factor, exponent)| (lifted(&vars, factor), *exponent))))
}

fn by_multiplicity(f: &MPoly<u64>, field: Zp) -> Factored<MPoly<u64>> {
    let (Factored { constant, factors }, mut products) = (factor::squarefree_modular(f, field), BTreeMap::new());
    for (factor, exponent) in factors {
        products.entry(exponent).and_modify(|product| *product = field.times(product, &factor)).or_insert(factor);
    }
    Factored::sorted(constant, products.into_iter().map(|(exponent, product)| (product, exponent)).collect())
}

fn modular_factors(args: &Args) -> Result<Vec<(MPoly<u64>, u64)>> {
    let field = args.prime_field(1)?;
    Ok(factor::modular(&args.image_in(0, &args.variables_of(0..1)?, field)?, field).factors)
}

/// The exponent of the modulus is the argument at `index`, and `reduce` picks the coefficients.
fn hensel(args: &Args, index: usize, reduce: fn(&Int, &Int) -> Int) -> Result<Value> {
    let (vars, field) = (args.variables_of(0..1)?, args.prime_field(2)?);
    let exponent =
        args.read(index, "a positive integer", |value| u64::try_from(value.small()?).ok().filter(|&k| k > 0))?;
    let integral = |value: &Value| {
        Some(to_qpoly(value, vars.first()?)?.into_parts()).filter(|(_, den)| den.is_one()).map(|(num, _)| num)
    };
    let what = "a polynomial in one variable over the integers whose leading coefficient the prime does not divide";
    let f = args.read(0, what, |value| integral(value).filter(|f| field.int(f.lead()) != 0))?;
    control::reserve(f.len() as f64 * exponent as f64 * (field.modulus() as f64).log2());
    let ring = Polys(field);
    let mut tree = args.read(1, "a list of coprime factors of argument 1 modulo the prime", |value| {
        let image = |item| Some(ring.monic(&ring.image(&integral(item)?))).filter(|image| image.len() > 1);
        let factors: Vec<Residues> = value.as_list()?.iter().map(image).collect::<Option<_>>()?;
        (ring.product(&factors) == ring.monic(&ring.image(&f))).then(|| HenselTree::new(&f, field, &factors))?
    })?;
    tree.lift(exponent);
    let value = |factor: &ZPoly| ZPoly::new(factor.coeffs().iter().map(|c| reduce(c, &tree.modulus)).collect());
    Ok(Value::list(tree.factors().into_iter().map(|factor| Poly::dense(&vars[0], &value(factor).into()))))
}
