//! Square-free decomposition: Yun's over Z, and Musser's in positive characteristic.

use super::Powers;
use crate::algebra::gcd::{self, Domain, Integers};
use crate::algebra::modular::Field;
use crate::algebra::{Int, MPoly, ZMPoly};

/// The powers of variables that divide a non-zero polynomial, and the cofactor.
fn split_variables<D: Domain>(domain: D, f: &MPoly<D::Coeff>) -> (Powers<D::Coeff>, MPoly<D::Coeff>) {
    let lowest = f.exponent_lattice().0;
    let variable = |var| domain.monomial(&(0..f.nvars()).map(|other| u64::from(other == var)).collect::<Vec<_>>());
    let powers = lowest.iter().enumerate().filter(|&(_, &e)| e > 0).map(|(var, &e)| (variable(var), e)).collect();
    (powers, f.map_exponents(|var, e| e - lowest[var]))
}

/// Of a primitive polynomial with a positive leading coefficient.
pub fn over_integers(f: &ZMPoly) -> Powers<Int> {
    if f.is_constant() {
        return Vec::new();
    }
    let (mut parts, mut f) = split_variables(Integers, f);
    while let Some(var) = (0..f.nvars()).filter(|&var| f.degree(var) > 0).min_by_key(|&var| f.degree(var)) {
        let content = Integers.content_in(&f, var);
        let primitive = &f / &content;
        let (_, mut rest, mut slope) = gcd::with_cofactors(&primitive, &primitive.derivative(var));
        let mut multiplicity = 0;
        while !rest.is_constant() {
            let part;
            (part, rest, slope) = gcd::with_cofactors(&rest, &(&slope - rest.derivative(var)));
            multiplicity += 1;
            parts.extend((!part.is_constant()).then_some((part, multiplicity)));
        }
        f = content;
    }
    parts
}

/// The partial derivative over a finite field.
pub fn derivative(f: &MPoly<u64>, var: usize, field: impl Field) -> MPoly<u64> {
    let mut slope = MPoly::zero(f.nvars());
    for (exps, &c) in f.terms().filter(|(exps, _)| exps[var] % field.characteristic() != 0) {
        let mut lowered = exps.to_vec();
        lowered[var] -= 1;
        slope.push(&lowered, field.mul(c, exps[var] % field.characteristic()));
    }
    slope
}

/// Of a monic polynomial. Each variable yields the factors that are separable in it and whose multiplicity
/// p does not divide. What is left after all of them is a p-th power.
pub fn over_field(f: &MPoly<u64>, field: impl Field) -> Powers<u64> {
    if f.is_constant() {
        return Vec::new();
    }
    let (mut parts, mut f) = split_variables(field, f);
    for var in 0..f.nvars() {
        let (mut rest, mut multiplicity) = (f, 0);
        (f, [rest, _]) = field.cofactors(&rest, &derivative(&rest, var, field));
        while !rest.is_constant() {
            let part;
            (rest, [part, f]) = field.cofactors(&rest, &f);
            multiplicity += 1;
            parts.extend((!part.is_constant()).then_some((part, multiplicity)));
        }
    }
    let p = field.characteristic();
    let root = over_field(&f.map_exponents(|_, e| e / p).map_nonzero(|&c| field.pow(c, field.order() / p)), field);
    parts.extend(root.into_iter().map(|(part, multiplicity)| (part, multiplicity * p)));
    parts
}
