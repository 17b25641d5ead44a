//! Sums of residues over many poles.

use super::poles::{self, Pole};
use super::{Meromorphic, Refusal, Region, Result};
use crate::algebra::constant::{Constant, Field, Polynomial};
use crate::residue::univariate::Univariate;

/// The sum of `value` over the roots of the squarefree `f`. It is the sum of all residues of `value f'/f`, which is the
/// coefficient of `1/z` at infinity.
pub fn trace(value: &Polynomial, f: &Polynomial) -> Result<Constant> {
    Ok(value.times_mod(&f.derivative(), f).coeff(f.degree() - 1) * f.lead().recip()?)
}

/// The sum of the residues at the finite poles: of those at roots of `factor` and within `region`, if they are given.
pub fn residue_sum(
    field: &mut Field,
    function: &Meromorphic,
    factor: Option<&Polynomial>,
    region: Option<&Region>,
) -> Result<Constant> {
    let Meromorphic { rational, entire } = function;
    let mut terms = Vec::new();
    for (index, f) in rational.den.factors().iter().map(|own| &own.poly).enumerate() {
        if let Some(factor) = factor
            && f.gcd(factor)?.degree() == 0
        {
            continue;
        }
        let needs_roots = region.is_some() || entire.is_some();
        let roots = if needs_roots { Pole::roots(poles::of(field, f, region.is_some())?) } else { Vec::new() };
        let mut inside = Vec::new();
        for root in &roots {
            match region.map(|region| region.side(root, f)).transpose()? {
                Some(side) if side.is_eq() && !function.is_regular_at(field, index, root)? => {
                    return Err(Refusal::OnContour(f.clone()));
                }
                Some(side) if side.is_le() => {}
                _ => inside.push(root.clone()),
            }
        }
        if entire.is_none() && inside.len() == roots.len() {
            terms.push(trace(&rational.num.residue(&rational.den, index)?, f)?);
        } else {
            terms.extend(function.residues_at(field, index, &inside)?);
        }
    }
    Ok(Constant::sum(&terms))
}
