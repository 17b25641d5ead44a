//! Products and exact quotients of dense polynomials in several variables, from their values modulo primes.
//!
//! Time and memory follow the number of monomials up to the total degree. Kronecker's substitution pays for the whole
//! box of the degrees instead, and the sparse methods for each pair of terms.

use super::ZMPoly;
use super::grid::Grid;
use super::simplex::{Lines, Simplex};
use crate::algebra::modular::{CrtTree, Field, LARGE_PRIME_BITS, large_primes};
use crate::algebra::upoly::mul::Sizes;
use crate::algebra::{Zp, control, memory};

/// The work for each monomial, and the square tables, grow with the degree. Beyond this one the other methods win.
const MAX_DEGREE: u64 = 512;
/// The counts of a simplex in a box of up to this volume cannot overflow.
const MAX_VOLUME: f64 = (usize::MAX >> 20) as f64;
/// Work of fewer cycles than this does not repay counting the monomials.
const LEAST_CYCLES: f64 = 2e6;
/// Room in the modulus for a quotient and divisor whose product has smaller coefficients than their sizes suggest.
const CANCELLED_BITS: u64 = 24;

// Rough cycles. To check them, time `F*(F+1)` for powers F of `1+x+y+z+t` by this method and by the others.
/// For one value in one change of basis, apart from its products.
const CYCLES_PER_VALUE: f64 = 35.0;
/// For one residue in Chinese remaindering.
const CYCLES_PER_RESIDUE: f64 = 100.0;
/// For finding a prime.
const CYCLES_PER_PRIME: f64 = 5e4;

/// The monomials and the primes that determine a polynomial.
pub struct Pointwise {
    simplex: Simplex,
    primes: usize,
}

fn sizes(poly: &ZMPoly) -> Sizes {
    Sizes::new(&poly.coeffs, 0)
}

impl Pointwise {
    /// For the product of `factors`, with coefficients of `bits` bits, if the degrees allow it.
    pub(super) fn new(factors: &[&ZMPoly], bits: u64) -> Option<Pointwise> {
        let degree = |var| factors.iter().map(|factor| factor.degree(var)).sum::<u64>();
        let degrees: Vec<u64> = (0..factors[0].nvars).map(degree).collect();
        let volume: f64 = degrees.iter().map(|&degree| degree as f64 + 1.0).product();
        if volume > MAX_VOLUME || degrees.iter().any(|&degree| degree > MAX_DEGREE) {
            return None;
        }
        let primes = ((bits + 1) as f64 / LARGE_PRIME_BITS).ceil() as usize;
        Some(Pointwise { simplex: Simplex::around(factors), primes })
    }

    /// The method for a product, if it fits in memory and takes fewer cycles than its `rival`.
    pub fn for_product(a: &ZMPoly, b: &ZMPoly, bits: u64, rival: f64) -> Option<Pointwise> {
        if rival < LEAST_CYCLES {
            return None;
        }
        Pointwise::new(&[a, b], bits).filter(|method| method.beats(rival))
    }

    /// The method for a quotient, if it fits in memory and is likely to beat long division.
    pub fn for_quotient(dividend: &ZMPoly, divisor: &ZMPoly) -> Option<Pointwise> {
        if (dividend.len() as f64 * divisor.len() as f64) < LEAST_CYCLES {
            return None;
        }
        let (whole, part) = (sizes(dividend), sizes(divisor));
        let method = Pointwise::new(&[dividend], whole.max_bits + u64::from(divisor.len().ilog2()) + CANCELLED_BITS)?;
        if !method.simplex.holds(&[divisor]) {
            return None;
        }
        // The quotient is taken to fill its monomials as densely as the dividend does.
        let density = dividend.len() as f64 / method.simplex.len() as f64;
        let quotient = whole.of_quotient(part, (density * method.simplex.len_beside(divisor) as f64) as usize);
        method.beats(quotient.cost_by_terms(part)).then_some(method)
    }

    fn variables(&self) -> impl Iterator<Item = usize> {
        (0..self.simplex.degrees.len()).filter(|&var| self.simplex.degrees[var] > 0)
    }

    fn beats(&self, rival: f64) -> bool {
        let (len, primes, count) = (self.simplex.len() as f64, self.primes as f64, self.variables().count() as f64);
        let degrees = || self.variables().map(|var| self.simplex.degrees[var] as f64);
        // Of the six changes of basis in each variable, the two of the factors' coefficients meet mostly zeros.
        let changes: f64 = degrees().map(|degree| 4.0 * (CYCLES_PER_VALUE + degree / 2.0)).sum();
        let tables: f64 = degrees().map(|degree| 16.0 * degree * degree).sum();
        let cycles = primes * (len * (changes + CYCLES_PER_RESIDUE + primes) + tables + CYCLES_PER_PRIME);
        if cycles >= rival || len > f64::from(u32::MAX) {
            return false;
        }
        let at_once = primes.min(control::threads() as f64);
        let bytes = len * (4.0 * count + 8.0 * primes) + at_once * (8.0 * len + tables);
        bytes <= memory::limit() as f64 / 4.0
    }

    /// The product of the polynomials that the method was made for.
    pub fn product(&self, a: &ZMPoly, b: &ZMPoly) -> ZMPoly {
        let values = |field: Zp, grid: &Grid| {
            let mut values = grid.values(a);
            let other = if std::ptr::eq(a, b) { values.clone() } else { grid.values(b) };
            values.iter_mut().zip(other).for_each(|(x, y)| *x = field.mul(*x, y));
            Some(values)
        };
        self.interpolated(values).expect("a product has a value everywhere")
    }

    /// [`ZMPoly::exact_div`] of the polynomials that the method was made for, unless the values leave it open.
    ///
    /// If the simplex holds the product of the divisor and the interpolated q, that product has the values of the
    /// dividend, and so equals it modulo each prime. Its coefficients are then small enough to equal them outright.
    pub fn quotient(&self, dividend: &ZMPoly, divisor: &ZMPoly) -> Option<Option<ZMPoly>> {
        let quotient = self.interpolated(|field, grid| {
            let mut values = field.recips(&grid.values(divisor))?;
            values.iter_mut().zip(grid.values(dividend)).for_each(|(x, y)| *x = field.mul(*x, y));
            Some(values)
        })?;
        if !self.simplex.holds(&[&quotient, divisor]) {
            return Some(None);
        }
        let bits = sizes(&quotient).product_bits(sizes(divisor));
        ((bits as f64) < self.primes as f64 * LARGE_PRIME_BITS).then_some(Some(quotient))
    }

    /// The polynomial with the least coefficients that has the given values modulo each prime.
    fn interpolated(&self, values: impl Fn(Zp, &Grid) -> Option<Vec<u64>> + Sync) -> Option<ZMPoly> {
        let primes: Vec<Zp> = large_primes().take(self.primes).collect();
        let lines: Vec<(usize, Lines)> =
            control::par_map(self.variables().collect(), |var| (var, self.simplex.lines(var)));
        let images = control::par_map(primes.clone(), |field| {
            let grid = Grid::new(field, &self.simplex, &lines);
            Some(grid.coefficients(values(field, &grid)?))
        });
        drop(lines);
        let images: Vec<Vec<u64>> = images.into_iter().collect::<Option<_>>()?;

        let is_term = |place: usize| images.iter().any(|image| image[place] != 0);
        let terms = (0..self.simplex.len()).filter(|&place| is_term(place)).count();
        let mut poly = ZMPoly::with_capacity(self.simplex.degrees.len(), terms);
        let (tree, mut residues, mut place) = (CrtTree::new(&primes), Vec::new(), self.simplex.len());
        self.simplex.descend(&mut |exps, _| {
            place -= 1;
            if is_term(place) {
                residues.clear();
                residues.extend(images.iter().map(|image| image[place]));
                poly.push(exps, tree.combine(&residues));
            }
        });
        Some(poly)
    }
}
