//! Images of sparse polynomials over a finite field in one or two variables.

use super::Bivariate;
use crate::algebra::modular::poly::{Poly, Residues, trimmed};
use crate::algebra::modular::{Field, Polys, Zp};
use crate::algebra::{MPoly, ZMPoly, control};

impl ZMPoly {
    /// The image modulo a prime.
    pub fn image(&self, field: Zp) -> MPoly<u64> {
        self.filter_map(|c| Some(field.int(c)).filter(|&residue| residue != 0))
    }
}

impl MPoly<u64> {
    /// A dense polynomial as one in the variable `var`.
    pub fn from_residues(nvars: usize, var: usize, dense: &[u64]) -> Self {
        let (mut out, mut exps) = (MPoly::zero(nvars), vec![0; nvars]);
        for (exponent, &c) in dense.iter().enumerate().rev().filter(|&(_, &c)| c != 0) {
            exps[var] = exponent as u64;
            out.push(&exps, c);
        }
        out
    }

    /// The multiple with leading coefficient 1; zero for zero.
    pub fn monic(&self, field: impl Field) -> Self {
        let inverse = self.coeffs().first().map_or(0, |&lead| field.recip(lead));
        self.map_nonzero(|&c| field.mul(c, inverse))
    }

    /// The dense polynomial in `var` that has `values` for the rest of each term.
    pub fn collect_in(&self, var: usize, values: &[u64], field: impl Field) -> Poly {
        control::reserve(32.0 * self.degree(var) as f64);
        let mut dense = vec![0; self.degree(var) as usize + 1];
        for ((exps, _), &value) in self.terms().zip(values) {
            dense[exps[var] as usize] = field.add(dense[exps[var] as usize], value);
        }
        trimmed(dense)
    }
}

/// Multiplies each of `values` by the monomial of its term at `point`.
pub fn monomial_values<C>(field: impl Field, poly: &MPoly<C>, mut values: Vec<u64>, point: &[u64]) -> Vec<u64> {
    // The powers of each coordinate, from the first on, as far as they have been needed and are worth a table.
    let mut tables: Vec<Vec<u64>> = vec![Vec::new(); point.len()];
    for (value, (exps, _)) in values.iter_mut().zip(poly.terms()) {
        control::checkpoint();
        for (var, &exponent) in exps.iter().enumerate().filter(|&(var, &exponent)| exponent != 0 && point[var] != 1) {
            let (x, table) = (point[var], &mut tables[var]);
            while exponent <= 4 * poly.len() as u64 && (table.len() as u64) < exponent {
                table.push(table.last().map_or(x, |&last| field.mul(last, x)));
            }
            let power = table.get(exponent as usize - 1).copied().unwrap_or_else(|| field.pow(x, exponent));
            *value = field.mul(*value, power);
        }
    }
    values
}

/// The polynomial in `main` alone, with the other variables at `point`.
pub fn univariate_image(field: impl Field, poly: &MPoly<u64>, main: usize, point: &[u64]) -> Poly {
    let mut point = point.to_vec();
    point[main] = 1;
    poly.collect_in(main, &monomial_values(field, poly, poly.coeffs().to_vec(), &point), field)
}

/// The monic gcd of `short`, which is not zero, and what [`MPoly::collect_in`] gives for `long`. If that has a far
/// higher degree, it is reduced term by term and never written out.
pub fn gcd_of_images(field: impl Field, short: &[u64], long: &MPoly<u64>, var: usize, values: &[u64]) -> Poly {
    /// About how many products a power takes.
    const POWER_STEPS: u64 = 64;
    let (ring, degree) = (Polys(field), short.len() as u64 - 1);
    if degree == 0 || long.degree(var) / degree / POWER_STEPS <= long.len() as u64 {
        return ring.gcd(&long.collect_in(var, values, field), short);
    }
    let residues = Residues::new(ring, short);
    let reduced = long.terms().zip(values).map(|((exps, _), &c)| ring.scaled(&residues.pow(&[0, 1], exps[var]), c));
    ring.gcd(&reduced.fold(Poly::new(), |sum, term| ring.add(&sum, &term)), short)
}

/// The images in two variables at the points `fixed * ratios^j` for `j = 1, 2, ...`, at one product a term.
pub struct Images<F> {
    field: F,
    rows: usize,
    width: usize,
    terms: Vec<Term>,
}

struct Term {
    cell: usize,
    value: u64,
    ratio: u64,
}

impl<F: Field> Images<F> {
    /// `fixed` and `ratios` are 1 at the two variables.
    pub fn new(field: F, poly: &MPoly<u64>, [main, second]: [usize; 2], fixed: &[u64], ratios: &[u64]) -> Self {
        let (rows, width) = (poly.degree(main) as usize + 1, poly.degree(second) as usize + 1);
        control::reserve(32.0 * rows as f64 * width as f64);
        let values = monomial_values(field, poly, poly.coeffs().to_vec(), fixed);
        let ratios = monomial_values(field, poly, vec![1; poly.len()], ratios);
        let mut terms: Vec<Term> = Vec::new();
        for (((exps, _), value), ratio) in poly.terms().zip(values).zip(ratios) {
            let cell = exps[main] as usize * width + exps[second] as usize;
            match terms.last_mut() {
                Some(last) if (last.cell, last.ratio) == (cell, ratio) => last.value = field.add(last.value, value),
                _ => terms.push(Term { cell, value, ratio }),
            }
        }
        Images { field, rows, width, terms }
    }

    /// The next image. It has a row for each power of the main variable, even if the top one vanishes.
    pub fn advance(&mut self) -> Bivariate {
        let mut cells = vec![0; self.rows * self.width];
        for term in &mut self.terms {
            term.value = self.field.mul(term.value, term.ratio);
            cells[term.cell] = self.field.add(cells[term.cell], term.value);
        }
        cells.chunks(self.width).map(|row| trimmed(row.to_vec())).collect()
    }
}
