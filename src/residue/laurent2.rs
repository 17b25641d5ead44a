//! Method 2 of the paper: the Noether operator as a composition of first-order operators.
//!
//! The extended Euclidean algorithm gives `s f' + t f = 1`. Then `[1/f] = s [f'/f]` and
//! `[1/f^(k+1)] = (s/k (-d/dx) + t) [1/f^k]`. An operator is the list of the `a_j` in
//! `sum of (-d/dx)^j a_j`, and since it acts on `[f'/f]`, each `a_j` matters only modulo `f`.

use super::denominator::Factor;
use super::univariate::Univariate;
use crate::algebra::{Int, MathError, QPoly, Rat, control};

/// The composition with a polynomial `c` on the left, whose Taylor coefficients are `c_i`:
/// `c (-d/dx)^j = sum of (-d/dx)^(j-i) j!/(j-i)! c_i`. The result is not reduced.
fn after(taylor: &[QPoly], operator: &[QPoly]) -> Vec<QPoly> {
    let coefficient = |j: usize| {
        let (mut sum, mut falling) = (QPoly::zero(), Int::ONE);
        for (i, (c, a)) in taylor.iter().zip(&operator[j..]).enumerate() {
            control::checkpoint();
            sum += &(c.scaled(&falling.clone().into()) * a);
            falling *= &Int::from(j + i + 1);
        }
        sum
    };
    (0..operator.len()).map(coefficient).collect()
}

/// `[a_0, ..., a_(l-1)]` with `[h / f^l] = sum of (-d/dx)^(l-1-i) a_i [f'/f]`.
pub fn operator(factor: &Factor<QPoly>, h: &QPoly) -> Result<Vec<QPoly>, MathError> {
    let (f, order) = (&factor.poly, factor.order);
    factor.reserve();
    let s = f.derivative().invert(f)?;
    let t = (QPoly::one() - &s * f.derivative()).div_rem(f).0;
    // The denominators of all steps are gathered in `scale`, which spares a gcd for each coefficient.
    let common = s.den().lcm(t.den());
    let [s_taylor, t_taylor] = [s, t].map(|c| c.scaled(&common.clone().into()).taylor(f, order));
    let (mut operator, mut scale) = (vec![s_taylor[0].clone()], common.clone());
    for k in 1..order {
        let derived = [&[QPoly::zero()], &operator[..]].concat();
        operator.push(QPoly::zero());
        let parts = after(&s_taylor, &derived).into_iter().zip(after(&t_taylor, &operator));
        operator = parts.map(|(first, second)| (first + second.times_integer(k as i64)).modulo(f)).collect();
        scale *= &(&common * Int::from(k));
    }
    let scale = Rat::from(scale).recip();
    Ok(after(&h.taylor(f, order), &operator).iter().rev().map(|a| a.modulo(f).scaled(&scale)).collect())
}
