//! The denominator `D` of a rational function modulo a prime, as a product, from the values of the function.
//!
//! On the line from a fixed point `s` to `z` the function has one variable, and each square-free part `P` of its
//! denominator there shows `P(z) / P(s)` (Kaltofen and Trager). That gives the parts by sparse interpolation, at one
//! line for each value. Linear factors, which have the most terms when multiplied out, are found first and from few
//! lines: a factor `1 + u(z - s)` has the root `-1 / u(v)` in the direction `v`, and `u` is additive in `v`.

use std::collections::BTreeMap;

use fastrand::Rng;

use super::line::{self, Fraction};
use super::sparse::{Progression, Support, monomial_value};
use crate::algebra::modular::poly::Poly;
use crate::algebra::modular::{Field, Polys};
use crate::algebra::{Zp, control};

/// The value at a point; `None` if the point is unlucky.
type Function<'a> = &'a (dyn Fn(&[u64]) -> Option<u64> + Sync);

struct Factor {
    terms: Vec<(Vec<u64>, u64)>,
    power: u64,
}

/// The factors found so far.
pub struct Denominator {
    field: Zp,
    /// The point `s`.
    origin: Vec<u64>,
    factors: Vec<Factor>,
    /// The total degree of the numerator.
    pub degree_above: usize,
    /// The total degree of the factors still to be found.
    degree_left: usize,
}

/// The square-free parts of positive degree with their exponents, by Yun's algorithm.
fn squarefree_parts(ring: Polys<Zp>, f: &[u64]) -> Vec<(Poly, u64)> {
    let (mut rest, mut slope, mut parts) = (f.to_vec(), ring.derivative(f), Vec::new());
    for power in 0.. {
        if rest.len() <= 1 {
            break;
        }
        let part = ring.gcd(&rest, &slope);
        rest = ring.div(&rest, &part);
        slope = ring.sub(&ring.div(&slope, &part), &ring.derivative(&rest));
        parts.extend((power > 0 && part.len() > 1).then_some((part, power)));
    }
    parts
}

impl Denominator {
    /// `guess` is at the sum of the total degrees of numerator and denominator.
    pub fn find(field: Zp, nvars: usize, function: Function, guess: usize, rng: &mut Rng) -> Option<Denominator> {
        let [origin, direction] = [(); 2].map(|()| (0..nvars).map(|_| field.random_unit(rng)).collect::<Vec<_>>());
        let (origin, direction) = if nvars == 1 { (vec![0], vec![1]) } else { (origin, direction) };
        let mut found = Denominator { field, origin, factors: Vec::new(), degree_above: guess, degree_left: 0 };
        let (num, den) = found.on_line(function, &direction, rng)?;
        (found.degree_above, found.degree_left) = (num.len().saturating_sub(1), den.len() - 1);
        if nvars == 1 {
            found.factors.push(Factor { terms: (0..).map(|e| vec![e]).zip(den).collect(), power: 1 });
            return Some(found);
        }
        let linear = found.linear_factors(function, &direction, &den, rng)?;
        found.degree_left = found.degree_left.checked_sub(linear.iter().map(|factor| factor.power as usize).sum())?;
        found.factors = linear;
        if found.degree_left > 0 {
            found.factors.extend(found.other_factors(function, &direction, rng)?);
        }
        Some(found)
    }

    pub fn value(&self, point: &[u64]) -> u64 {
        let field = self.field;
        let term =
            |sum, (exps, coeff): &(Vec<u64>, u64)| field.mul_sum(sum, 1, *coeff, monomial_value(field, exps, point));
        self.factors.iter().fold(1, |product, f| field.mul(product, field.pow(f.terms.iter().fold(0, term), f.power)))
    }

    /// The monomials and the coefficients of the product.
    pub fn expanded(&self) -> (Support, Vec<u64>) {
        let mut product = BTreeMap::from([(vec![0; self.origin.len()], 1)]);
        for factor in self.factors.iter().flat_map(|factor| std::iter::repeat_n(factor, factor.power as usize)) {
            control::reserve(100.0 * (product.len() + factor.terms.len()) as f64);
            for (left, a) in std::mem::take(&mut product) {
                control::checkpoint();
                for (right, b) in &factor.terms {
                    let sum = product.entry(left.iter().zip(right).map(|(a, b)| a + b).collect()).or_insert(0);
                    *sum = self.field.mul_sum(*sum, 1, a, *b);
                }
            }
            product.retain(|_, coeff| *coeff != 0);
        }
        product.into_iter().unzip()
    }

    /// The function times the factors so far, on the line from `s` in a direction.
    fn on_line(&self, function: Function, direction: &[u64], rng: &mut Rng) -> Option<Fraction> {
        let value = |time: u64| {
            let mut point = self.origin.clone();
            self.field.add_scaled(&mut point, direction, time);
            Some(self.field.mul(function(&point)?, self.value(&point)))
        };
        line::fit(self.field, &value, self.degree_above + self.degree_left + 2, rng)
    }

    /// The `u` with `den(-1 / u) = 0`, and their multiplicities.
    fn slopes(&self, den: &[u64], rng: &mut Rng) -> Vec<(u64, u64)> {
        let (ring, mut slopes) = (Polys(self.field), Vec::new());
        for (part, power) in squarefree_parts(ring, den) {
            let linear = ring.irreducible_factors(&part, rng).into_iter().filter(|factor| factor.len() == 2);
            slopes.extend(linear.filter_map(|factor| Some((self.field.inv(factor[0])?, power))));
        }
        slopes
    }

    /// `den` is the denominator in the given direction.
    fn linear_factors(&self, function: Function, direction: &[u64], den: &[u64], rng: &mut Rng) -> Option<Vec<Factor>> {
        let (field, nvars) = (self.field, direction.len());
        let unit = |var: usize| (0..nvars).map(|other| u64::from(other == var)).collect::<Vec<_>>();
        let mut candidates: Vec<_> = self.slopes(den, rng).into_iter().map(|own| (own, Vec::new())).collect();
        for var in 0..nvars {
            if candidates.is_empty() {
                break;
            }
            let mut diagonal = unit(var);
            field.add_scaled(&mut diagonal, direction, 1);
            let (along, across) =
                (self.on_line(function, &unit(var), rng)?.1, self.on_line(function, &diagonal, rng)?.1);
            let choices: Vec<u64> = self.slopes(&along, rng).into_iter().map(|(slope, _)| slope).chain([0]).collect();
            let is_slope = |u: u64| field.inv(field.neg(u)).is_some_and(|root| Polys(field).eval(&across, root) == 0);
            candidates.retain_mut(|((slope, _), gradient)| {
                gradient.extend(choices.iter().find(|&&choice| is_slope(field.add(*slope, choice))));
                gradient.len() > var
            });
        }
        candidates.retain(|((slope, _), gradient)| field.dot(gradient, direction) == *slope);
        let factor = |((_, power), gradient): ((u64, u64), Vec<u64>)| {
            let constant = (vec![0; nvars], field.sub(1, field.dot(&gradient, &self.origin)));
            Factor { terms: (0..nvars).map(unit).zip(gradient).chain([constant]).filter(|t| t.1 != 0).collect(), power }
        };
        Some(candidates.into_iter().map(factor).collect())
    }

    fn other_factors(&self, function: Function, direction: &[u64], rng: &mut Rng) -> Option<Vec<Factor>> {
        let (field, ring, seed) = (self.field, Polys(self.field), rng.u64(..));
        let parts = |direction: &[u64]| {
            Some(squarefree_parts(ring, &self.on_line(function, direction, &mut Rng::with_seed(seed))?.1))
        };
        let pattern = |parts: &[(Poly, u64)]| parts.iter().map(|(part, power)| (part.len() - 1, *power)).collect();
        let generic: Vec<(usize, u64)> = pattern(&parts(direction)?);
        let relative = |point: &[u64]| {
            let direction: Vec<u64> = point.iter().zip(&self.origin).map(|(&z, &s)| field.sub(z, s)).collect();
            let own = parts(&direction).filter(|own| pattern(own) == generic)?;
            own.iter().map(|(part, _)| Some(field.mul(ring.eval(part, 1), field.inv(part[0])?))).collect()
        };
        let degree = generic.iter().map(|part| part.0).max()?;
        let (support, all) =
            Progression::random(field, direction.len(), rng).search(&relative, generic.len(), degree, rng)?;
        let factor = |(coeffs, &(_, power)): (Vec<u64>, &(usize, u64))| Factor {
            terms: support.iter().cloned().zip(coeffs).filter(|term| term.1 != 0).collect(),
            power,
        };
        Some(all.into_iter().zip(&generic).map(factor).collect())
    }
}
