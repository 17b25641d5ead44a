//! A rational function times an entire one. Its principal part at a pole is that of the rational function, from the
//! recurrence, times the Taylor series of the other.

use super::poles::{self, Pole};
use super::{RationalFunction, Result};
use crate::algebra::constant::{Constant, Field, Polynomial};
use crate::algebra::series::{self, Expression, NodeId, Point};
use crate::residue::univariate::Univariate;

/// `rational * entire`.
pub struct Meromorphic {
    pub rational: RationalFunction,
    pub entire: Option<(Expression, NodeId)>,
}

impl Meromorphic {
    /// The last `count` coefficients of the principal part at a root of factor number `index`, the residue last.
    fn principal_part_at(
        &self,
        field: &mut Field,
        index: usize,
        root: &Constant,
        count: usize,
    ) -> Result<Vec<Constant>> {
        let RationalFunction { num, den } = &self.rational;
        let parts: Vec<Constant> = num.principal_part(den, index)?.iter().map(|part| part.eval(root)).collect();
        let order = parts.len();
        let Some((expression, entire)) = &self.entire else { return Ok(parts[order - count..].to_vec()) };
        let taylor = series::expand(field, expression, *entire, &Point::Finite(root.clone()), order as i64 - 1)?;
        let taylor: Vec<Constant> = (0..order as i64).map(|k| taylor.coeff(k)).collect();
        Ok((order - count..order).map(|k| Constant::dot(taylor.iter().zip(parts[..=k].iter().rev()))).collect())
    }

    /// Whether the entire function cancels the pole at a root of factor number `index`.
    pub(super) fn is_regular_at(&self, field: &mut Field, index: usize, root: &Constant) -> Result<bool> {
        let order = self.rational.den.factors()[index].order;
        Ok(self.entire.is_some() && self.principal_part_at(field, index, root, order)?.iter().all(Constant::is_zero))
    }

    /// The residue at each of some roots of factor number `index`.
    pub(super) fn residues_at(&self, field: &mut Field, index: usize, roots: &[Constant]) -> Result<Vec<Constant>> {
        if self.entire.is_none() && !roots.is_empty() {
            let residue = self.rational.num.residue(&self.rational.den, index)?;
            return Ok(roots.iter().map(|root| residue.eval(root)).collect());
        }
        roots.iter().map(|root| Ok(self.principal_part_at(field, index, root, 1)?.remove(0))).collect()
    }

    /// For each factor, the principal part or only the residue, as polynomials in a root. Beyond degree 1, the root
    /// also stands within the entire function, as the parameter `variable`.
    pub fn grouped(&self, field: &mut Field, variable: &Constant, only_residue: bool) -> Result<Vec<Vec<Polynomial>>> {
        let mut rows = Vec::new();
        for (index, factor) in self.rational.den.factors().iter().enumerate() {
            let f = &factor.poly;
            let root = if f.degree() == 1 { -f.coeff(0) * f.lead().recip()? } else { variable.clone() };
            let values = self.principal_part_at(field, index, &root, if only_residue { 1 } else { factor.order })?;
            let mut row: Vec<_> =
                values.iter().map(|value| Polynomial::in_generator(value, variable).modulo(f)).collect();
            // Zeros of the entire function lower the order of the pole.
            row.drain(..row.iter().position(|value| !value.is_zero()).unwrap_or(row.len() - 1));
            rows.push(row);
        }
        Ok(rows)
    }

    /// Every pole with its residue.
    pub fn poles_and_residues(&self, field: &mut Field) -> Result<Vec<(Constant, Constant)>> {
        let mut found = Vec::new();
        for (index, factor) in self.rational.den.factors().iter().enumerate() {
            let roots = Pole::roots(poles::of(field, &factor.poly, false)?);
            found.extend(roots.iter().cloned().zip(self.residues_at(field, index, &roots)?));
        }
        Ok(found)
    }
}
