//! A denominator as a product of powers of squarefree, coprime polynomials.

use super::univariate::Univariate;
use crate::algebra::{MathError, QPoly, Rat, ZPoly, control, factor};

/// A squarefree, non-constant polynomial and the order of the poles at its roots.
#[derive(Clone, Debug)]
pub struct Factor<P> {
    pub poly: P,
    pub order: usize,
}

/// The product of powers of pairwise coprime factors.
#[derive(Clone, Debug)]
pub struct Denominator<P> {
    factors: Vec<Factor<P>>,
}

/// The highest order of a pole. It keeps products of orders and degrees within a word.
const MAX_ORDER: u64 = 1 << 40;

impl<P: Univariate> Factor<P> {
    pub fn new(poly: P, order: u64) -> Factor<P> {
        if order > MAX_ORDER {
            control::refuse("the order of the pole is too large: the limit is 2^40");
        }
        Factor { poly, order: order as usize }
    }

    /// Why this cannot be a factor, if it cannot.
    fn fault(&self) -> Option<&'static str> {
        if self.order == 0 {
            Some("has pole order 0")
        } else if self.poly.degree() == 0 {
            Some("is constant, so it has no root")
        } else {
            (!self.poly.is_coprime(&self.poly.derivative())).then_some("has a repeated root; it must be squarefree")
        }
    }

    /// `poly^order`.
    pub fn expanded(&self) -> P {
        self.reserve();
        self.poly.raised(self.order)
    }

    /// Refuses if one value for each order, of a size that grows with the order, cannot fit in memory.
    pub fn reserve(&self) {
        let (degree, order) = (self.poly.degree() as f64, self.order as f64);
        control::reserve(degree * order * (64.0 + (degree - 1.0) * order / 16.0));
    }
}

impl<P: Univariate> Denominator<P> {
    /// From factors that are known to be squarefree and coprime.
    pub fn trusted(factors: Vec<Factor<P>>) -> Self {
        Denominator { factors }
    }

    /// Checks the factors. Each comes with its place in the user's list.
    pub fn checked(listed: Vec<(usize, Factor<P>)>) -> Result<Self, MathError> {
        for (i, (place, factor)) in listed.iter().enumerate() {
            if let Some(fault) = factor.fault() {
                return Err(MathError::new(format!("factor {place} of the denominator {fault}")));
            }
            if let Some((earlier, _)) = listed[..i].iter().find(|(_, other)| !other.poly.is_coprime(&factor.poly)) {
                return Err(MathError::new(format!("factors {earlier} and {place} of the denominator share a root")));
            }
        }
        Ok(Self::trusted(listed.into_iter().map(|(_, factor)| factor).collect()))
    }

    /// `f^order`, checked.
    pub fn single(f: P, order: u64) -> Result<Self, MathError> {
        let factor = Factor::new(f, order);
        match factor.fault() {
            Some(fault) => Err(MathError::new(format!("the polynomial F {fault}"))),
            None => Ok(Self::trusted(vec![factor])),
        }
    }

    pub fn factors(&self) -> &[Factor<P>] {
        &self.factors
    }

    /// All factors but number `index`.
    pub fn others(&self, index: usize) -> impl Iterator<Item = &Factor<P>> + Clone {
        self.factors[..index].iter().chain(&self.factors[index + 1..])
    }

    /// Runs `work` for the number of each factor, on several threads if the orders repay that.
    pub fn each<R: Send>(&self, work: impl Fn(usize) -> Result<R, MathError> + Sync) -> Result<Vec<R>, MathError> {
        let indices = 0..self.factors.len();
        let costs: Vec<f64> = self.factors.iter().map(|f| f.order as f64 * f.poly.degree() as f64).collect();
        if costs.iter().sum::<f64>() < 100.0 {
            return indices.map(work).collect();
        }
        control::par_map_by_cost(indices.collect(), &costs, work).into_iter().collect()
    }
}

/// `(p, q)` with `q/p` the logarithmic derivative of the product of the powers, and `p` the product of the
/// factors. The operator `p d/dx + q` annihilates the reciprocal of that product (section 3).
pub fn annihilator<'a, P: Univariate + 'a>(ring: &P, factors: impl IntoIterator<Item = &'a Factor<P>>) -> (P, P) {
    factors.into_iter().fold((ring.number(1), ring.number(0)), |(p, q), Factor { poly, order }| {
        (p.times(poly), q.times(poly).plus(&p.times(&poly.derivative().times_integer(*order as i64))))
    })
}

impl Denominator<QPoly> {
    /// The irreducible factors of a non-zero polynomial, and the constant that is left.
    pub fn factored(poly: &QPoly) -> (Self, Rat) {
        let factor::Factored { constant, factors } = factor::univariate(poly.num());
        let factors = factors.into_iter().map(|(f, order): (ZPoly, u64)| Factor::new(f.into(), order));
        (Self::trusted(factors.collect()), Rat::new(constant, poly.den().clone()))
    }
}
