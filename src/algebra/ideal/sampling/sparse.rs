//! Sparse polynomials from their values, after Ben-Or and Tiwari.
//!
//! At the points `b r^k` a polynomial takes the values `sum of c_m m(b) m(r)^k` over its monomials `m`. So the `m(r)`
//! are the roots of the recurrence of these values, and the weights `c_m m(b)` solve a transposed Vandermonde system.
//! Multiplying one coordinate of `b` by `g` multiplies a weight by `g^e`, which shows the exponent `e`.

use fastrand::Rng;
use rustc_hash::FxHashMap;

use super::Recurrence;
use crate::algebra::modular::{Field, Polys};
use crate::algebra::{Zp, control};

/// The exponents of several variables are read from one logarithm, while that stays below this bound.
const MAX_LOGARITHM: u64 = 1 << 24;

/// The exponents of some monomials, ascending.
pub type Support = Vec<Vec<u64>>;

/// The values of some polynomials at a point; `None` if the point is unlucky.
pub type Sample<'a> = &'a (dyn Fn(&[u64]) -> Option<Vec<u64>> + Sync);

pub fn monomial_value(field: Zp, exps: &[u64], point: &[u64]) -> u64 {
    let powers = exps.iter().zip(point).filter(|(exponent, _)| **exponent > 0);
    powers.fold(1, |product, (&e, &base)| field.mul(product, field.pow(base, e)))
}

/// The points `base ratio^k`.
#[derive(Clone)]
pub struct Progression {
    field: Zp,
    base: Vec<u64>,
    ratio: Vec<u64>,
}

impl Progression {
    pub fn random(field: Zp, nvars: usize, rng: &mut Rng) -> Progression {
        let mut point = || (0..nvars).map(|_| field.random_unit(rng)).collect();
        Progression { field, base: point(), ratio: point() }
    }

    fn values(&self, sample: Sample, range: std::ops::Range<usize>) -> Option<Vec<Vec<u64>>> {
        let at = |k: usize| {
            let coordinate = |(&b, &r): (&u64, &u64)| self.field.mul(b, self.field.pow(r, k as u64));
            sample(&self.base.iter().zip(&self.ratio).map(coordinate).collect::<Vec<_>>())
        };
        control::par_map(range.collect(), at).into_iter().collect()
    }

    /// The monomials that occur in `len` polynomials of at most this total degree, and the coefficients of each.
    pub fn search(&self, sample: Sample, len: usize, degree: usize, rng: &mut Rng) -> Option<(Support, Vec<Vec<u64>>)> {
        let (field, mut recurrence, mut values) = (self.field, Recurrence::new(self.field), Vec::new());
        // A random combination has all the monomials.
        let mixture: Vec<u64> = (0..len).map(|_| field.random_unit(rng)).collect();
        let mixed = |values: &[Vec<u64>]| values.iter().map(|own| field.dot(own, &mixture)).collect::<Vec<_>>();
        while values.len() < 2 * recurrence.degree() + 1 {
            control::reserve(16.0 * len as f64 * values.len() as f64);
            let more = self.values(sample, values.len()..values.len() + 2 + values.len() / 16)?;
            mixed(&more).into_iter().for_each(|value| recurrence.push(value));
            values.extend(more);
        }
        let (count, ring) = (recurrence.degree(), Polys(field));
        if count == 0 {
            return Some((Vec::new(), vec![Vec::new(); len]));
        }
        ring.is_squarefree(recurrence.polynomial()).then_some(())?;
        let root = |factor: Vec<u64>| (factor.len() == 2).then(|| field.neg(factor[0]));
        let nodes: Vec<u64> =
            ring.irreducible_factors(recurrence.polynomial(), rng).into_iter().map(root).collect::<Option<_>>()?;
        let inverse_weights = field.recips(&weights(field, &nodes, &[mixed(&values)])?[0])?;

        let (radix, mut support) = (degree.max(1) as u64 + 1, vec![Vec::new(); count]);
        let variables: Vec<usize> = (0..self.base.len()).collect();
        for group in variables.chunks(MAX_LOGARITHM.ilog(radix).max(1) as usize) {
            let logarithms = Logarithms::new(field, field.random_unit(rng), radix.pow(group.len() as u32));
            let (mut moved, mut factor) = (self.clone(), logarithms.base);
            for &var in group {
                moved.base[var] = field.mul(moved.base[var], factor);
                factor = field.pow(factor, radix);
            }
            let moved_weights = weights(field, &nodes, &[mixed(&moved.values(sample, 0..count)?)])?.concat();
            for ((exps, weight), &inverse) in support.iter_mut().zip(moved_weights).zip(&inverse_weights) {
                let packed = logarithms.of(field.mul(weight, inverse))?;
                exps.extend((0..group.len() as u32).map(|digit| packed / radix.pow(digit) % radix));
            }
        }
        support.sort();
        let coefficients = self.coefficients(&values[..=count], len, &support)?;
        Some((support, coefficients))
    }

    /// For each of `len` polynomials its coefficients at `support`; `None` if one has further monomials.
    pub fn fit(&self, sample: Sample, len: usize, support: &Support) -> Option<Vec<Vec<u64>>> {
        control::reserve(24.0 * len as f64 * support.len() as f64);
        self.coefficients(&self.values(sample, 0..support.len() + 1)?, len, support)
    }

    fn coefficients(&self, values: &[Vec<u64>], len: usize, support: &Support) -> Option<Vec<Vec<u64>>> {
        let field = self.field;
        let at = |point: &[u64]| support.iter().map(|exps| monomial_value(field, exps, point)).collect::<Vec<_>>();
        let sequences: Vec<Vec<u64>> = (0..len).map(|k| values.iter().map(|vector| vector[k]).collect()).collect();
        let (mut all, scales) = (weights(field, &at(&self.ratio), &sequences)?, field.recips(&at(&self.base))?);
        all.iter_mut().flat_map(|row| row.iter_mut().zip(&scales)).for_each(|(c, &scale)| *c = field.mul(*c, scale));
        Some(all)
    }
}

/// For each sequence the `w` with `sum of w_i nodes[i]^k = sequence[k]`. A term to spare must fit as well.
fn weights(field: Zp, nodes: &[u64], sequences: &[Vec<u64>]) -> Option<Vec<Vec<u64>>> {
    let (ring, mut all) = (Polys(field), vec![Vec::with_capacity(nodes.len()); sequences.len()]);
    let product = ring.with_roots(nodes);
    if sequences.iter().any(|sequence| sequence.len() > nodes.len() && field.dot(sequence, &product) != 0) {
        return None;
    }
    let mut others = vec![0; nodes.len()];
    for &node in nodes {
        control::checkpoint();
        // The product of the `z - other node`, by synthetic division.
        let (mut carry, ratio) = (0, field.ratio(node));
        for (c, &above) in others.iter_mut().zip(&product[1..]).rev() {
            carry = field.add(above, field.mul_by_ratio(carry, node, ratio));
            *c = carry;
        }
        let scale = field.inv(field.dot(&others, &field.powers(node, others.len())))?;
        for (row, sequence) in all.iter_mut().zip(sequences) {
            row.push(field.mul(field.dot(&others, &sequence[..nodes.len()]), scale));
        }
    }
    Some(all)
}

/// Logarithms below a bound, by Shanks's baby and giant steps.
struct Logarithms {
    field: Zp,
    base: u64,
    stride: u64,
    giant_step: u64,
    baby_steps: FxHashMap<u64, u64>,
}

impl Logarithms {
    fn new(field: Zp, base: u64, bound: u64) -> Logarithms {
        let stride = bound.isqrt() + 1;
        let baby_steps = field.powers(base, stride as usize).into_iter().zip(0..).collect();
        Logarithms { field, base, stride, giant_step: field.recip(field.pow(base, stride)), baby_steps }
    }

    fn of(&self, mut power: u64) -> Option<u64> {
        control::checkpoint();
        for giant in 0..self.stride {
            if let Some(baby) = self.baby_steps.get(&power) {
                return Some(giant * self.stride + baby);
            }
            power = self.field.mul(power, self.giant_step);
        }
        None
    }
}
