//! Single S-polynomials and reduction steps, for scripts that write their own algorithms.

use super::coefficients::{common_factor, modulo, quotient};
use super::convert::{as_dist, as_dist_or_zero};
use super::problem::Algebra::{self, Commutative, Weyl};
use super::terms::overflow;
use crate::algebra::groebner::monomial_ideal::divides;
use crate::builtins::Topic;
use crate::runtime::dist::Dist;
use crate::runtime::{Args, Builtin, Interp, Result, Value, arith};

pub(super) const TOPIC: Topic = Topic {
    title: "Steps of Buchberger's algorithm",
    entries: &[
        Builtin::core(
            "dp_sp(D,E)",
            "The S-polynomial, without fractions.",
            "dp_sp(<<2,1>>+<<1,1>>,<<1,2>>+<<1,1>>);",
            |it, args| s_polynomial(it, args, Commutative),
        ),
        Builtin::core(
            "dp_sp_mod(D,E,P)",
            "The S-polynomial modulo the prime P.",
            "dp_sp_mod(3*<<1,0>>+<<0,0>>,2*<<0,1>>+<<0,0>>,7);",
            |it, args| s_polynomial(it, args, Commutative),
        ),
        Builtin::core(
            "dp_weyl_sp(D,E)",
            "The S-polynomial in the Weyl algebra.",
            "dp_weyl_sp(<<1,0>>,<<0,1>>);",
            |it, args| s_polynomial(it, args, Weyl),
        ),
        Builtin::core(
            "dpm_sp(M,N|coef=1)",
            "The S-polynomial S of two elements of a module; with `coef`, [S,A,B] with S = A*M-B*N.",
            "dpm_sp(<<1,0:1>>+<<0,0:2>>,<<0,1:1>>|coef=1);",
            |it, args| s_polynomial(it, args, Commutative),
        ),
        Builtin::core(
            "dpm_weyl_sp(M,N|coef=1)",
            "`dpm_sp` over the Weyl algebra.",
            "dpm_weyl_sp(<<1,0:1>>,<<0,1:1>>);",
            |it, args| s_polynomial(it, args, Weyl),
        ),
        Builtin::core(
            "dp_red(R,D,E)",
            "[A*R,A*D-T*E], where the term T and the constant A cancel the head of D without fractions.",
            "dp_red(<<4,0>>,6*<<2,1>>+<<0,1>>,4*<<1,1>>-<<1,0>>);",
            |it, args| reduction(it, args, Commutative),
        ),
        Builtin::core(
            "dp_red_mod(R,D,E,P)",
            "[R,D-T*E] modulo the prime P, where the term T cancels the head of D.",
            "dp_red_mod(0,2*<<1,1>>,3*<<1,0>>+<<0,0>>,7);",
            |it, args| reduction(it, args, Commutative),
        ),
        Builtin::core(
            "dp_weyl_red(R,D,E)",
            "`dp_red` in the Weyl algebra.",
            "dp_weyl_red(0,<<1,1>>,<<1,0>>);",
            |it, args| reduction(it, args, Weyl),
        ),
        Builtin::core(
            "dp_lnf_mod(Pair,Pairs,P)",
            "Subtracts from Pair, modulo P, a constant multiple of each of Pairs whose first item has the same head term.",
            "dp_lnf_mod([<<1>>,<<2>>],[[2*<<1>>+<<0>>,<<1>>]],7);",
            linear_reduction,
        ),
    ],
};

/// The term `coeff * target / head(dist)`, and its product with `dist`.
fn multiple(it: &Interp, algebra: Algebra, coeff: Value, target: &[i32], dist: &Dist) -> Result<(Value, Value)> {
    let exps: Option<Vec<i32>> = target.iter().zip(dist.head().0).map(|(a, b)| a.checked_sub(*b)).collect();
    let term = Dist::term(&it.term_order, &exps.ok_or_else(overflow)?, 0, coeff);
    let product = as_dist(&term).map_or(Ok(Value::ZERO), |term| term.times(dist, algebra == Weyl))?;
    Ok((term, product))
}

/// The two head coefficients without their common factor, where `has_gcd` allows one.
fn cofactors(a: &Dist, b: &Dist, has_gcd: fn(&Value) -> bool) -> Result<(Value, Value)> {
    let heads = [a.head().2.clone(), b.head().2.clone()];
    match heads.iter().all(has_gcd).then(|| common_factor(&heads).ok()).flatten() {
        Some(common) => Ok((quotient(&heads[0], &common)?, quotient(&heads[1], &common)?)),
        None => Ok(heads.into()),
    }
}

fn s_polynomial(it: &mut Interp, args: &Args, algebra: Algebra) -> Result<Value> {
    let (a, b) = args.dist_pair(0)?;
    let lcm: Vec<i32> = a.head().0.iter().zip(b.head().0).map(|(a, b)| *a.max(b)).collect();
    let (c, d) = match args.len() {
        _ if a.head().1 != b.head().1 => Default::default(),
        3 => (modulo(a.head().2, args.small_prime(2)?)?, modulo(b.head().2, args.small_prime(2)?)?),
        _ => cofactors(a, b, |coeff| coeff.as_int().is_some())?,
    };
    let ((s, left), (t, right)) = (multiple(it, algebra, d, &lcm, a)?, multiple(it, algebra, c, &lcm, b)?);
    let difference = arith::sub(&left, &right)?;
    Ok(if args.flag("coef") { Value::list([difference, s, t]) } else { difference })
}

fn reduction(it: &mut Interp, args: &Args, algebra: Algebra) -> Result<Value> {
    args.read(0, "a distributed polynomial", as_dist_or_zero)?;
    let (dividend, divisor) = args.dist_pair(1)?;
    if !divides(divisor.head().0, dividend.head().0) {
        return Err(args.expected(2, "a polynomial whose head term divides that of argument 2"));
    }
    let (factor, scale) = if args.len() == 4 {
        let one = Value::modular(1, args.small_prime(3)?);
        (arith::div(&arith::mul(dividend.head().2, &one)?, divisor.head().2)?, one)
    } else {
        cofactors(dividend, divisor, |coeff| matches!(coeff, Value::Int(_) | Value::Poly(_)))?
    };
    let (_, product) = multiple(it, algebra, factor, dividend.head().0, divisor)?;
    Ok(Value::list([arith::mul(&scale, &args[0])?, arith::sub(&arith::mul(&scale, &args[1])?, &product)?]))
}

fn linear_reduction(_: &mut Interp, args: &Args) -> Result<Value> {
    let as_pair = |value: &Value| {
        <[Value; 2]>::try_from(value.items()?)
            .ok()
            .filter(|pair| pair.iter().all(|item| as_dist_or_zero(item).is_some()))
    };
    let mut pair = args.read(0, "a pair of distributed polynomials", as_pair)?;
    let pivots: Vec<_> =
        args.read(1, "a list of pairs of distributed polynomials", |list| list.items()?.iter().map(as_pair).collect())?;
    let prime = args.small_prime(2)?;
    for pivot in pivots {
        if let Some((own, other)) =
            as_dist(&pair[0]).zip(as_dist(&pivot[0])).filter(|(own, other)| own.head().0 == other.head().0)
        {
            let factor = arith::div(&modulo(own.head().2, prime)?, other.head().2)?;
            for (item, part) in pair.iter_mut().zip(&pivot) {
                *item = arith::sub(item, &arith::mul(&factor, part)?)?;
            }
        }
    }
    Ok(Value::list(pair))
}
