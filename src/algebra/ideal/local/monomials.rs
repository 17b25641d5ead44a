//! Monomials in a local order, and their numbering.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::algebra::{MPoly, control};

/// The total degree, then the exponents. The least monomial of a series leads it.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Monomial(SmallVec<[u32; 6]>);

/// Degrees stay below this, so that sums of a few cannot overflow.
pub const MAX_DEGREE: u32 = 1 << 28;

/// A polynomial, by ascending monomials.
pub type Terms<C> = Vec<(Monomial, C)>;

impl Monomial {
    pub fn one(nvars: usize) -> Monomial {
        Monomial(SmallVec::from_elem(0, nvars + 1))
    }

    /// `None` unless the degree is below `bound`.
    pub fn below(exps: &[u64], bound: u32) -> Option<Monomial> {
        let degree = exps.iter().fold(0, |sum: u64, &e| sum.saturating_add(e));
        (degree < bound.into()).then(|| Monomial([degree].iter().chain(exps).map(|&e| e as u32).collect()))
    }

    /// The terms of a degree below `bound`.
    pub fn terms_below<C: Clone>(poly: &MPoly<C>, bound: u32) -> Terms<C> {
        let kept = poly.terms().filter_map(|(exps, coeff)| Some((Monomial::below(exps, bound)?, coeff.clone())));
        let mut terms: Terms<C> = kept.collect();
        terms.sort_by(|a, b| a.0.cmp(&b.0));
        terms
    }

    pub fn degree(&self) -> u32 {
        self.0[0]
    }

    pub fn exps(&self) -> &[u32] {
        &self.0[1..]
    }

    /// With another exponent for one variable.
    pub fn with(&self, var: usize, exponent: u32) -> Monomial {
        let mut changed = self.clone();
        changed.0[0] = self.degree() - self.exps()[var] + exponent;
        changed.0[var + 1] = exponent;
        changed
    }

    /// The products with each variable.
    pub fn successors(&self) -> impl Iterator<Item = Monomial> {
        self.exps().iter().enumerate().map(|(var, exponent)| self.with(var, exponent + 1))
    }

    pub fn times(&self, other: &Monomial) -> Monomial {
        Monomial(self.0.iter().zip(&other.0).map(|(a, b)| a + b).collect())
    }

    pub fn divides(&self, other: &Monomial) -> bool {
        self.0.iter().zip(&other.0).all(|(a, b)| a <= b)
    }

    /// The quotient by a divisor.
    pub fn over(&self, divisor: &Monomial) -> Monomial {
        Monomial(self.0.iter().zip(&divisor.0).map(|(a, b)| a - b).collect())
    }

    pub fn lcm(&self, other: &Monomial) -> Monomial {
        let mut lcm = Monomial(self.0.iter().zip(&other.0).map(|(a, b)| *a.max(b)).collect());
        lcm.0[0] = lcm.exps().iter().sum();
        lcm
    }
}

/// Monomials, numbered as they are met.
#[derive(Default)]
pub struct Numbering {
    pub monomials: Vec<Monomial>,
    numbers: FxHashMap<Monomial, usize>,
}

impl Numbering {
    pub fn find(&self, monomial: &Monomial) -> Option<usize> {
        self.numbers.get(monomial).copied()
    }

    pub fn number(&mut self, monomial: Monomial) -> usize {
        *self.numbers.entry(monomial).or_insert_with_key(|monomial| {
            if self.monomials.len().is_power_of_two() {
                control::reserve(200.0 * self.monomials.len() as f64);
            }
            self.monomials.push(monomial.clone());
            self.monomials.len() - 1
        })
    }
}
