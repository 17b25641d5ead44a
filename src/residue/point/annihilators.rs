//! The whole right ideal of the Weyl algebra that annihilates the class on one component.
//!
//! An operator `P = sum of p_a d^a` belongs to it when no `P phi` has a residue. Only `p_a` modulo the primary ideal
//! `I` matters, and for order `k` only `phi` modulo `I^(k+1)`, so those of order `k` form the kernel of a matrix.
//! By Theorem 3.4 of the Grothendieck paper, `I` and some of them generate the ideal as soon as their images fill
//! the space of all polynomials without residue.

use super::bezoutian::Bezoutian;
use super::{System, columns};
use crate::algebra::ideal::{Algebra, Component, Quotient};
use crate::algebra::linalg::{QVector, Span};
use crate::algebra::modular::primes_below;
use crate::algebra::{Int, MathError, ZMPoly, Zp, control};

/// The exponents of total degree up to `order`, by degree.
fn multi_indices(nvars: usize, order: u64) -> Vec<Vec<u64>> {
    let mut all = vec![Vec::new()];
    for _ in 0..nvars {
        let extend = |start: &Vec<u64>| {
            let start = start.clone();
            (0..=order - start.iter().sum::<u64>()).map(move |e| [&start[..], &[e]].concat())
        };
        all = all.iter().flat_map(extend).collect();
    }
    all.sort_by_key(|exps| exps.iter().sum::<u64>());
    all
}

/// The operators of bounded order, as vectors with a block of coefficients for each derivation.
struct Operators<'a> {
    primary: &'a Quotient,
    derivations: Vec<Vec<u64>>,
    /// For polynomials that span everything modulo `I^(k+1)`, the normal form of each derivative.
    jets: Vec<Vec<QVector>>,
}

impl<'a> Operators<'a> {
    fn new(system: &System, primary: &'a Quotient, order: u64) -> Self {
        let (n, equations) = (system.nvars(), system.numerators());
        let derivations = multi_indices(n, order);
        control::reserve(64.0 * (derivations.len() as f64 * primary.dimension() as f64).powi(2));
        let product = |exps: &Vec<u64>| equations.iter().zip(exps).fold(ZMPoly::one(n), |all, (f, &e)| all * f.pow(e));
        let products: Vec<ZMPoly> = derivations.iter().map(product).collect();
        let tests = products.iter().flat_map(|f| primary.monomials().iter().map(|exps| f.shifted(exps)));
        let jet = |phi: ZMPoly| {
            let derivative = |exps: &Vec<u64>| {
                let steps = (0..n).flat_map(|var| std::iter::repeat_n(var, exps[var] as usize));
                primary.vector(&steps.fold(phi.clone(), |f, var| f.derivative(var)).into())
            };
            derivations.iter().map(derivative).collect()
        };
        Operators { primary, jets: control::par_map(tests.collect(), jet), derivations }
    }

    /// A basis of the annihilators, by order. `pairing[j]` takes `u` to the sum of the residues of `u` times monomial `j`.
    fn annihilating(&self, pairing: &[QVector]) -> Vec<Vec<Int>> {
        let column = |(place, pairing): (usize, &QVector)| {
            control::checkpoint();
            QVector::from_rats(&self.jets.iter().map(|jet| columns::dot(pairing, &jet[place])).collect::<Vec<_>>())
        };
        let unknowns = (0..self.derivations.len()).flat_map(|place| pairing.iter().map(move |row| (place, row)));
        columns::relations(self.jets.len(), &control::par_map(unknowns.collect(), column))
    }

    /// Vectors that span the image of an operator, modulo the prime of `algebra`.
    fn image(&self, operator: &[Int], algebra: &Algebra<Zp>) -> Option<Vec<Vec<u64>>> {
        let (field, len) = (algebra.field(), algebra.dimension());
        let coefficient = |nums: &[Int]| self.primary.poly(&QVector { nums: nums.to_vec(), den: Int::ONE });
        let by: Vec<_> = operator.chunks(len).map(|nums| algebra.multiplier(&coefficient(nums))).collect();
        let (mut span, mut basis) = (Span::new(field), Vec::new());
        for jet in &self.jets {
            let mut value = vec![0; len];
            for (p, derivative) in by.iter().zip(jet) {
                let term = algebra.times(p, &derivative.image(field)?);
                value.iter_mut().zip(term).for_each(|(sum, x)| *sum = field.add(*sum, x));
            }
            basis.extend(span.insert(value.clone()).is_none().then_some(value));
        }
        Some(basis)
    }

    /// Some of the candidates whose images span `wanted` dimensions, none of them spare, if there are such.
    /// The rank is taken modulo a prime, where it can only be too low.
    fn select(&self, candidates: Vec<Vec<Int>>, wanted: usize, field: Zp) -> Option<Vec<ZMPoly>> {
        let algebra = self.primary.modulo(field)?;
        let span_of = |chosen: &[(Vec<Int>, Vec<Vec<u64>>)]| {
            let mut span = Span::new(field);
            chosen.iter().flat_map(|(_, image)| image).for_each(|vector| _ = span.insert(vector.clone()));
            span
        };
        let (mut span, mut chosen) = (Span::new(field), Vec::new());
        for operator in candidates {
            let of_one = operator[..algebra.dimension()].iter().map(|c| field.int(c)).collect();
            if span.coordinates(of_one).is_none() {
                let image = self.image(&operator, &algebra)?;
                chosen.push((operator, image));
                span = span_of(&chosen);
            }
        }
        if span.rank() < wanted {
            return None;
        }
        for index in (0..chosen.len()).rev() {
            let one = chosen.remove(index);
            if span_of(&chosen).rank() < wanted {
                chosen.insert(index, one);
            }
        }
        Some(chosen.iter().map(|(operator, _)| self.in_weyl_algebra(operator)).collect())
    }

    fn in_weyl_algebra(&self, operator: &[Int]) -> ZMPoly {
        let monomials = self.primary.monomials();
        let exponents = self.derivations.iter().flat_map(|d| monomials.iter().map(move |x| [&x[..], &d[..]].concat()));
        ZMPoly::from_terms(2 * self.primary.nvars(), exponents.zip(operator.iter().cloned())).normalized()
    }
}

/// Generators in the variables followed by their derivations, which stand on the right. Those of order 0 come first.
pub fn generators(system: &System, prime: &[ZMPoly]) -> Result<Vec<ZMPoly>, MathError> {
    let (n, Component { primary, prime }) = (system.nvars(), system.component(prime)?);
    let places: Vec<Option<usize>> = (0..n).map(Some).collect();
    let mut generators: Vec<ZMPoly> = primary.basis().iter().map(|g| g.renumbered(2 * n, &places)).collect();
    let wanted = primary.dimension() - prime.dimension();
    if wanted == 0 {
        return Ok(generators);
    }
    let functional = Bezoutian::new(system).functional(primary)?;
    let row = |j| {
        let products = primary.multiples(QVector::unit(primary.dimension(), j));
        QVector::from_rats(&products.iter().map(|product| columns::dot(&functional, product)).collect::<Vec<_>>())
    };
    let pairing: Vec<QVector> = (0..primary.dimension()).map(row).collect();
    let found = (1..).zip(primes_below(1 << 62)).find_map(|(order, field)| {
        let operators = Operators::new(system, primary, order);
        operators.select(operators.annihilating(&pairing), wanted, field)
    });
    generators.extend(found.into_iter().flatten());
    Ok(generators)
}
