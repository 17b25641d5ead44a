//! Ben-Or and Tiwari's interpolation, whose number of images follows the number of terms and not the degrees.
//!
//! At the points `start * ratios^j`, each coefficient in the main variable is a sum of geometric sequences, one for each
//! of its terms. The recurrence of that sum gives their ratios, which are the monomials at `ratios`, and a Vandermonde
//! system gives their weights. If one variable's start is multiplied by w, the weight of a term with the exponent e in
//! it is multiplied by `w^e`, and a discrete logarithm gives e. The last variable's exponent is left over in the ratio.

use std::collections::BTreeMap;

use fastrand::Rng;
use rustc_hash::FxHashMap;

use super::{monomial_values, vandermonde};
use crate::algebra::modular::Recurrence;
use crate::algebra::modular::{Field, Polys};
use crate::algebra::{MPoly, control};

/// The most baby steps that a table of logarithms holds.
const MAX_TABLE: u64 = 1 << 20;

/// The value of each term of two polynomials at one point, with the main variable at 1.
pub type TermValues = [Vec<u64>; 2];

/// An unknown polynomial that is computed from two others.
pub struct Unknown<'a, F> {
    pub field: F,
    pub inputs: [&'a MPoly<u64>; 2],
    pub main: usize,
    /// Bounds on its degrees.
    pub degrees: &'a [u64],
    /// Its image in the main variable at the point where the inputs have these values, unless that is unlucky.
    pub image: &'a dyn Fn(&TermValues) -> Option<Vec<u64>>,
}

impl<F: Field> Unknown<'_, F> {
    /// The polynomial, if all goes well. Nothing proves it right.
    pub fn interpolate(&self, rng: &mut Rng) -> Option<MPoly<u64>> {
        let (field, nvars) = (self.field, self.degrees.len());
        let mut point = || (0..nvars).map(|var| if var == self.main { 1 } else { field.random_unit(rng) }).collect();
        let (start, ratios): (Vec<u64>, Vec<u64>) = (point(), point());
        let mut shifted: Vec<usize> = (0..nvars).filter(|&var| var != self.main && self.degrees[var] > 0).collect();
        let Some(last) = shifted.pop() else {
            return Some(MPoly::from_residues(nvars, self.main, &self.images(&start, &ratios).next()??));
        };

        let recurrences = self.recurrences(&start, &ratios)?;
        let count = recurrences.values().map(Recurrence::degree).max()?;
        // For each power of the main variable and each point, the value from the first start and from each shifted one.
        let first_values = |recurrence: &Recurrence<F>| recurrence.terms()[..count].iter().map(|&v| vec![v]).collect();
        let mut tables: Vec<Vec<Vec<u64>>> = recurrences.values().map(first_values).collect();
        let terms = recurrences.values().map(Recurrence::degree).sum();
        let mut logarithms = Vec::new();
        for &var in &shifted {
            let (mut moved, shift) = (start.clone(), field.random_unit(rng));
            moved[var] = field.mul(start[var], shift);
            for (j, image) in self.images(&moved, &ratios).take(count).enumerate() {
                let image = image?;
                for (table, &power) in tables.iter_mut().zip(recurrences.keys()) {
                    table[j].push(image.get(power).copied().unwrap_or(0));
                }
            }
            logarithms.push(Logarithms::new(field, shift, self.degrees[var], terms));
        }

        let last_logarithms = Logarithms::new(field, ratios[last], self.degrees[last], terms);
        let (mut all_exps, mut coeffs) = (Vec::new(), Vec::new());
        for ((&power, recurrence), table) in recurrences.iter().zip(&tables) {
            let nodes = roots(field, recurrence.polynomial(), rng)?;
            let values: Vec<&[u64]> = table.iter().map(Vec::as_slice).collect();
            for (&node, weights) in nodes.iter().zip(vandermonde::solve(field, &nodes, &values)?) {
                let (mut exps, weight) = (vec![0; nvars], *weights.first()?);
                let inverse = field.recip(weight);
                for (k, (&var, logarithms)) in shifted.iter().zip(&logarithms).enumerate() {
                    exps[var] = logarithms.of(field.mul(*weights.get(k + 1)?, inverse))?;
                }
                exps[last] = last_logarithms.of(self.without_monomial(node, &exps, &ratios))?;
                coeffs.push(Some(self.without_monomial(weight, &exps, &start)).filter(|&c| c != 0)?);
                exps[self.main] = power as u64;
                all_exps.extend(exps);
            }
        }
        Some(MPoly::sorted(nvars, all_exps, coeffs))
    }

    /// `value` divided by a monomial at `point`.
    fn without_monomial(&self, value: u64, exps: &[u64], point: &[u64]) -> u64 {
        let field = self.field;
        let monomial = exps.iter().zip(point).fold(1, |product, (&e, &x)| field.mul(product, field.pow(x, e)));
        field.mul(value, field.recip(monomial))
    }

    /// The images at `start * ratios^j` for `j = 1, 2, ...`.
    fn images(&self, start: &[u64], ratios: &[u64]) -> impl Iterator<Item = Option<Vec<u64>>> {
        let field = self.field;
        let mut values = self.inputs.map(|f| monomial_values(field, f, f.coeffs().to_vec(), start));
        let steps = self.inputs.map(|f| monomial_values(field, f, vec![1; f.len()], ratios));
        std::iter::repeat_with(move || {
            control::checkpoint();
            let terms = values.iter_mut().flatten().zip(steps.iter().flatten());
            terms.for_each(|(value, &step)| *value = field.mul(*value, step));
            (self.image)(&values)
        })
    }

    /// For each power of the main variable that occurs, the sequence of its coefficients, long enough to settle all.
    fn recurrences(&self, start: &[u64], ratios: &[u64]) -> Option<BTreeMap<usize, Recurrence<F>>> {
        let mut recurrences = BTreeMap::new();
        for (seen, image) in self.images(start, ratios).enumerate() {
            let image = image?;
            for power in (0..image.len()).filter(|&power| image[power] != 0) {
                recurrences.entry(power).or_insert_with(|| Recurrence::of_zeros(self.field, seen));
            }
            for (&power, recurrence) in &mut recurrences {
                recurrence.push(image.get(power).copied().unwrap_or(0));
            }
            if recurrences.values().all(Recurrence::is_settled) {
                break;
            }
        }
        Some(recurrences)
    }
}

/// The roots of a monic polynomial of positive degree, if they are distinct, not zero and all in the field.
fn roots<F: Field>(field: F, f: &[u64], rng: &mut Rng) -> Option<Vec<u64>> {
    let ring = Polys(field);
    if f[0] == 0 || !ring.is_squarefree(f) {
        return None;
    }
    let factors = if f.len() == 2 { vec![f.to_vec()] } else { ring.irreducible_factors(f, rng) };
    factors.iter().map(|factor| (factor.len() == 2).then(|| field.neg(factor[0]))).collect()
}

/// Discrete logarithms up to a bound, by Shanks's baby and giant steps.
struct Logarithms<F> {
    field: F,
    bound: u64,
    stride: u64,
    babies: FxHashMap<u64, u64>,
    /// The base to the power `-stride`.
    giant: u64,
}

impl<F: Field> Logarithms<F> {
    /// Prepares for about `uses` logarithms.
    fn new(field: F, base: u64, bound: u64, uses: usize) -> Self {
        let stride = bound.saturating_mul(uses as u64).isqrt().min(bound).min(MAX_TABLE) + 1;
        let powers = field.powers(base, stride as usize).into_iter().enumerate();
        let babies = powers.rev().map(|(e, power)| (power, e as u64)).collect();
        Logarithms { field, bound, stride, babies, giant: field.recip(field.pow(base, stride)) }
    }

    fn of(&self, mut value: u64) -> Option<u64> {
        for skipped in (0..=self.bound).step_by(self.stride as usize) {
            control::checkpoint();
            if let Some(rest) = self.babies.get(&value) {
                return Some(skipped + rest).filter(|&e| e <= self.bound);
            }
            value = self.field.mul(value, self.giant);
        }
        None
    }
}
