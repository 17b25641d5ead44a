//! Systems with each equation in a variable of its own. The residue of a monomial is then a product of residues
//! in one variable, so no algebra of the dimension of the whole system is needed.

use std::collections::{BTreeMap, BTreeSet};

use super::system::{occurring, permutation_sign};
use super::{Residues, System, graph};
use crate::algebra::ideal::Quotient;
use crate::algebra::{MathError, QMPoly, QPoly, Rat, ZMPoly, control};
use crate::residue::denominator::Denominator;
use crate::residue::kernel::Pole;
use crate::residue::univariate::Univariate;

/// One irreducible factor of one equation.
struct Axis {
    factor: ZMPoly,
    order: usize,
    /// The residue there of each power of the variable that the numerator has, over the equation.
    residues: BTreeMap<u64, QMPoly>,
}

/// The variable of each equation, if the system is of this kind.
pub fn variables(system: &System) -> Option<Vec<usize>> {
    let only = |f: &QMPoly| <[usize; 1]>::try_from(occurring(f, None)).ok().map(|[var]| var);
    let vars: Vec<usize> = system.equations().iter().map(only).collect::<Option<_>>()?;
    (vars.iter().collect::<BTreeSet<_>>().len() == vars.len()).then_some(vars)
}

fn axes(phi: &ZMPoly, f: &QMPoly, var: usize) -> Result<Vec<Axis>, MathError> {
    let (den, constant) = Denominator::factored(&f.to_dense(var));
    let exponents: BTreeSet<u64> = phi.terms().map(|(exps, _)| exps[var]).collect();
    control::reserve(exponents.iter().map(|&e| 16.0 * e as f64).sum());
    let powers: Vec<QPoly> = exponents.iter().map(|&e| QPoly::constant(constant.recip()).shifted(e as usize)).collect();
    den.each(|index| {
        let (pole, factor) = (Pole::new(&den, index), &den.factors()[index]);
        let residues = pole.residues(&powers, || pole.unit())?;
        let sparse = residues.iter().map(|residue| QMPoly::from_dense(phi.nvars(), var, residue));
        let residues = exponents.iter().copied().zip(sparse).collect();
        Ok(Axis { factor: ZMPoly::from_dense(phi.nvars(), var, factor.poly.num()), order: factor.order, residues })
    })
}

pub fn residues(phi: &QMPoly, system: &System, vars: &[usize]) -> Result<Vec<Residues>, MathError> {
    let n = system.nvars();
    let all = system.equations().iter().zip(vars).map(|(f, &var)| axes(phi.num(), f, var));
    let all: Vec<Vec<Axis>> = all.collect::<Result<_, _>>()?;
    control::reserve(all.iter().fold(256.0, |count, axes| count * axes.len() as f64));
    let mut choices: Vec<Vec<&Axis>> = vec![Vec::new()];
    for axes in &all {
        choices = choices.iter().flat_map(|start| axes.iter().map(move |axis| [start, &[axis][..]].concat())).collect();
    }
    let (scale, mut found) = (Rat::new(permutation_sign(vars).into(), phi.den().clone()), Vec::new());
    for choice in choices {
        let mut value = QMPoly::constant(n, &Rat::ZERO);
        for (exps, coeff) in phi.num().terms() {
            let parts = choice.iter().zip(vars).map(|(axis, &var)| &axis.residues[&exps[var]]);
            value += &parts.fold(QMPoly::constant(n, &coeff.clone().into()), |product, part| product * part);
        }
        let multiplicity = choice.iter().try_fold(1usize, |product, axis| product.checked_mul(axis.order));
        let multiplicity =
            multiplicity.ok_or_else(|| MathError::new("the multiplicity is too large: the limit is 2^64"))?;
        let factors: Vec<ZMPoly> = choice.iter().map(|axis| axis.factor.clone()).collect();
        for part in Quotient::of(n, &factors)?.components() {
            found.push(Residues { multiplicity, basis: graph(&part.prime, value.scaled(&scale))? });
        }
    }
    Ok(found)
}
