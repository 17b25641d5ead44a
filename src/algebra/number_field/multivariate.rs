//! Factoring in several variables over a tower, by Hensel lifting from a line.
//!
//! After a substitution `y_i -> y_i + c_i x + a_i`, the polynomial `f` is monic in `x` and of total degree `deg_x f`,
//! and so are its factors. Let `u^m` be a power of an irreducible that exactly divides the image `f(x,0)`. Then `u` is
//! a simple factor of the image of the `(m-1)`-th derivative of `f` by `x`, and lifts to a unique power series `U`.
//! If `U`, cut off after the degree of `u`, divides `f`, it is irreducible because its image is.
//!
//! By Hilbert's irreducibility theorem most lines keep all factors irreducible and distinct, so no subsets of the
//! lifted factors are tried: what one line leaves over goes to the next.
//!
//! Polynomials here are flat: their variables are the indeterminates, and then the roots of the tower.

use std::collections::BTreeMap;

use fastrand::Rng;

use super::poly::KPoly;
use super::tower::{Tower, not_a_field};
use crate::algebra::{Int, MPoly, MathError, QMPoly, Rat, ZMPoly, control, factor};

/// Factors with their multiplicities.
type Powers = Vec<(QMPoly, u64)>;

/// The coefficient of each monomial in some leading variables, as a polynomial in the remaining ones.
type Grouped = BTreeMap<Vec<u64>, QMPoly>;

impl Tower {
    /// The irreducible factors of a non-zero flat polynomial, by ascending degree. The coefficient of the
    /// lexicographically first monomial of each is 1.
    pub fn factor_flat(&self, flat: &QMPoly) -> Result<Powers, MathError> {
        let ring = Ring { tower: self, count: flat.num().nvars() - self.height() };
        let mut factors: Powers = Vec::new();
        // What splits with the roots taken for variables is much cheaper to find.
        for (part, outer) in factor::multivariate(ring.reduce(flat).num()).factors {
            for (factor, inner) in ring.factor(part.into())? {
                match factors.iter_mut().find(|known| known.0 == factor) {
                    Some(known) => known.1 += outer * inner,
                    None => factors.push((factor, outer * inner)),
                }
            }
        }
        factors.sort_by_key(|(factor, _)| ring.degree(factor));
        Ok(factors)
    }

    /// The product of two flat polynomials, with its coefficients in normal form.
    pub fn mul_flat(&self, a: &QMPoly, b: &QMPoly) -> QMPoly {
        Ring { tower: self, count: a.num().nvars() - self.height() }.reduce(&(a * b))
    }
}

/// Groups the terms by their exponents of the variables `keys`.
fn group(flat: &QMPoly, keys: std::ops::Range<usize>) -> Grouped {
    let mut groups: BTreeMap<Vec<u64>, ZMPoly> = BTreeMap::new();
    for (exps, coeff) in flat.num().terms() {
        let rest = [&exps[..keys.start], &exps[keys.end..]].concat();
        groups
            .entry(exps[keys.clone()].to_vec())
            .or_insert_with(|| ZMPoly::zero(rest.len()))
            .push(&rest, coeff.clone());
    }
    groups.into_iter().map(|(key, part)| (key, QMPoly::new(part, flat.den().clone()))).collect()
}

/// The inverse of [`group`] for keys that start at the variable `at`.
fn ungroup(nvars: usize, at: usize, groups: impl IntoIterator<Item = (Vec<u64>, QMPoly)>) -> QMPoly {
    let mut terms = Vec::new();
    for (key, part) in groups {
        let part = part.to_fractions();
        terms.extend(part.terms().map(|(exps, coeff)| ([&exps[..at], &key, &exps[at..]].concat(), coeff.clone())));
    }
    QMPoly::from_fractions(&MPoly::from_terms(nvars, terms))
}

/// Polynomials in `count` indeterminates over a tower. The first is `x`, and the others are the `y_i`.
struct Ring<'a> {
    tower: &'a Tower,
    count: usize,
}

impl Ring<'_> {
    fn nvars(&self) -> usize {
        self.count + self.tower.height()
    }

    fn degree(&self, flat: &QMPoly) -> u64 {
        let degree = |exps: &[u64]| exps[..self.count].iter().fold(0, |sum: u64, &e| sum.saturating_add(e));
        flat.num().terms().map(|(exps, _)| degree(exps)).max().unwrap_or(0)
    }

    fn reduce(&self, flat: &QMPoly) -> QMPoly {
        let groups = group(flat, 0..self.count).into_iter();
        ungroup(self.nvars(), 0, groups.map(|(key, coeff)| (key, self.tower.reduce(&coeff))))
    }

    fn monic(&self, flat: &QMPoly) -> Result<QMPoly, MathError> {
        let groups = group(flat, 0..self.count);
        let inverse = self.tower.inverse(groups.last_key_value().ok_or_else(not_a_field)?.1)?;
        Ok(ungroup(self.nvars(), 0, groups.into_iter().map(|(key, coeff)| (key, self.tower.mul(&coeff, &inverse)))))
    }

    /// Substitutes `y_i + sign (c_i x + a_i)` for each `y_i`, where `line` holds the pairs `(c_i, a_i)`.
    fn sheared(&self, flat: &QMPoly, line: &[(i64, i64)], sign: i64) -> QMPoly {
        let nvars = self.nvars();
        let substitute = |poly: ZMPoly, (var, &(slope, offset)): (usize, &(i64, i64))| {
            let number = |n: i64| ZMPoly::constant(nvars, Int::new(sign * n));
            let image = ZMPoly::variable(nvars, var) + number(slope) * ZMPoly::variable(nvars, 0) + number(offset);
            (0..=poly.degree(var)).rev().fold(ZMPoly::zero(nvars), |sum, k| sum * &image + poly.coefficient(var, k))
        };
        flat.map(|num| (1..).zip(line).fold(num.clone(), substitute))
    }

    /// The exact quotient by a divisor that is monic in `x`.
    fn exact_div(&self, flat: &QMPoly, divisor: &QMPoly) -> Option<QMPoly> {
        let (mut rest, mut quotient) = (flat.clone(), QMPoly::constant(self.nvars(), &Rat::ZERO));
        while !rest.is_zero() {
            control::checkpoint();
            let mut shift = vec![0; self.nvars()];
            shift[0] = rest.num().degree(0).checked_sub(divisor.num().degree(0))?;
            let term = rest.map(|num| num.lead_in(0).shifted(&shift));
            rest = rest - self.reduce(&(&term * divisor));
            quotient = quotient + term;
        }
        Some(quotient)
    }

    fn factor(&self, mut rest: QMPoly) -> Result<Powers, MathError> {
        control::reserve(100.0 * self.degree(&rest) as f64);
        let (mut factors, mut rng) = (Vec::new(), Rng::with_seed(0));
        // The first line is the x axis, which keeps a sparse polynomial sparse.
        let mut reach = 0;
        while self.degree(&rest) > 0 {
            control::checkpoint();
            let steepest = if rest.num().degree(0) == self.degree(&rest) { 0 } else { reach };
            let line: Vec<_> =
                (1..self.count).map(|_| (rng.i64(-steepest..=steepest), rng.i64(-reach..=reach))).collect();
            reach += 1 + reach / 2;
            let mut moved = self.sheared(&rest, &line, 1);
            if moved.num().degree(0) < self.degree(&moved) {
                continue;
            }
            moved = self.monic(&moved)?;
            for (factor, multiplicity) in self.split_off(&mut moved)? {
                factors.push((self.monic(&self.sheared(&factor, &line, -1))?, multiplicity));
            }
            rest = self.sheared(&moved, &line, -1);
        }
        Ok(factors)
    }

    /// The part that is free of the `y_i`.
    fn image(&self, flat: &QMPoly) -> KPoly {
        self.tower.poly(&group(flat, 1..self.count)[&vec![0; self.count - 1]])
    }

    /// Divides out of `monic` those irreducible factors that the x axis keeps irreducible and distinct.
    fn split_off(&self, monic: &mut QMPoly) -> Result<Powers, MathError> {
        let mut found = Vec::new();
        for (image, multiplicity) in self.tower.factor(&self.image(monic))? {
            let derived = (1..multiplicity).fold(monic.clone(), |f, _| f.map(|num| num.derivative(0)));
            let factor = self.lift(&self.monic(&derived)?, &image)?;
            if let Some(cofactor) = (0..multiplicity).try_fold(monic.clone(), |f, _| self.exact_div(&f, &factor)) {
                *monic = cofactor;
                found.push((factor, multiplicity));
            }
        }
        Ok(found)
    }

    /// The monic `U` with `f = U W` up to the degree of `u` in the `y_i`, for a simple factor `u` of the image of `f`.
    /// With `w` the image of `W`, a term `e` of the error gives `U` the term `e / w mod u`, and `W` the rest of it.
    fn lift(&self, f: &QMPoly, u: &KPoly) -> Result<QMPoly, MathError> {
        if u.degree() as u64 == f.num().degree(0) {
            return Ok(f.clone());
        }
        let tower = self.tower;
        let (flat_u, w) = (tower.flat(u), tower.flat(&tower.div_rem(&self.image(f), u)?.0));
        let modulo_u = tower.extended(flat_u.num().clone());
        let inverse = modulo_u.inverse(&w)?;
        let degree = |key: &[u64]| key.iter().sum::<u64>();
        let bound = u.degree() as u64;
        // By rising degree, so that every product reaches a term before that term is solved.
        let mut errors: BTreeMap<_, _> = group(f, 1..self.count)
            .into_iter()
            .map(|(key, part)| ((degree(&key), key), part))
            .filter(|((degree, _), _)| (1..=bound).contains(degree))
            .collect();
        let mut solved: Vec<(Vec<u64>, QMPoly, QMPoly)> = Vec::new();
        while let Some(((_, key), error)) = errors.pop_first() {
            control::checkpoint();
            let in_u = modulo_u.mul(&modulo_u.reduce(&error), &inverse);
            let in_w = tower.flat(&tower.div_rem(&tower.poly(&(error - &in_u * &w)), u)?.0);
            let mut subtract = |other: &[u64], product: &dyn Fn() -> QMPoly| {
                let sum: Vec<u64> = key.iter().zip(other).map(|(a, b)| a + b).collect();
                if degree(&sum) <= bound {
                    let zero = || QMPoly::constant(tower.height() + 1, &Rat::ZERO);
                    *errors.entry((degree(&sum), sum)).or_insert_with(zero) -= &product();
                }
            };
            subtract(&key, &|| &in_u * &in_w);
            for (other, other_u, other_w) in &solved {
                subtract(other, &|| &in_u * other_w + other_u * &in_w);
            }
            solved.push((key, in_u, in_w));
        }
        let terms = solved.into_iter().map(|(key, in_u, _)| (key, in_u));
        Ok(ungroup(self.nvars(), 1, terms.chain([(vec![0; self.count - 1], flat_u)])))
    }
}

#[cfg(test)]
mod tests {
    use fastrand::Rng;
    use proptest::prelude::*;

    use super::*;

    fn poly<const N: usize>(terms: &[([u64; N], i64)]) -> ZMPoly {
        ZMPoly::from_terms(N, terms.iter().map(|&(exps, coeff)| (exps, Int::new(coeff))))
    }

    /// `y p + q` in `x, y, z` and two roots, where `p` and `q` are coprime and free of `y`: it is irreducible.
    fn irreducible(rng: &mut Rng) -> QMPoly {
        let mut term = |x, y, z| ([x, y, z, rng.u64(0..2), rng.u64(0..2)], rng.i64(1..5));
        poly(&[term(1, 1, 0), term(0, 1, 0), term(0, 0, 2), term(0, 0, 0)]).into()
    }

    proptest! {
        #![proptest_config(ProptestConfig::with_cases(6))]

        #[test]
        fn the_factors_of_a_product_are_those_that_were_multiplied(seed: u64) {
            // b^2 = a + 1 over a^2 = 3.
            let upper = poly(&[([2, 0], 1), ([0, 1], -1), ([0, 0], -1)]);
            let tower = Tower::new(vec![upper, poly(&[([0, 2], 1), ([0, 0], -3)])]).unwrap();
            let (ring, mut rng) = (Ring { tower: &tower, count: 3 }, Rng::with_seed(seed));
            let [f, g] = [(); 2].map(|()| ring.monic(&irreducible(&mut rng)).unwrap());
            prop_assume!(f != g);
            let factors = tower.factor_flat(&tower.mul_flat(&f.pow(2), &g)).unwrap();
            prop_assert!(factors.len() == 2 && factors.contains(&(f, 2)) && factors.contains(&(g, 1)));
        }
    }
}
