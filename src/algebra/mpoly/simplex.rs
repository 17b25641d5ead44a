//! The monomials within given degrees and a given weighted degree, numbered without gaps.
//!
//! In n variables a bound on the total degree leaves only one n!-th of the box that the degrees span. The set holds the
//! divisors of each of its members, which is what interpolation needs.

use super::MPoly;
use crate::algebra::control;

/// The weight of the variable of highest degree. Degrees in the ratios 1:2, 1:3 and 1:4 then get exact weights.
const LEAST_WEIGHT: u64 = 12;

/// A box of monomials with a corner cut off. They are numbered in ascending lexicographic order.
pub struct Simplex {
    pub degrees: Vec<u64>,
    weights: Vec<usize>,
    /// The highest weighted degree.
    bound: usize,
    /// `counts[v][r]` monomials in the variables from `v` on have a weighted degree up to `r`, if `v` has no own bound.
    counts: Vec<Vec<usize>>,
    len: usize,
}

/// The members of a [`Simplex`], grouped into lines along which only one exponent changes, from 0 up.
pub struct Lines {
    places: Vec<u32>,
    lens: Vec<u32>,
}

impl Lines {
    pub fn iter(&self) -> impl Iterator<Item = &[u32]> {
        let mut rest = &self.places[..];
        self.lens.iter().filter_map(move |&len| rest.split_off(..len as usize))
    }
}

fn weighted_degree<C>(poly: &MPoly<C>, weights: &[usize]) -> usize {
    let weigh = |exps: &[u64]| exps.iter().zip(weights).map(|(&e, weight)| e as usize * weight).sum();
    poly.terms().map(|(exps, _)| weigh(exps)).max().unwrap_or(0)
}

fn product_degrees<C>(factors: &[&MPoly<C>]) -> Vec<u64> {
    (0..factors[0].nvars).map(|var| factors.iter().map(|factor| factor.degree(var)).sum()).collect()
}

impl Simplex {
    /// One that holds the product of `factors`. The degrees are low, and the number of monomials in their box fits a
    /// word many times over.
    pub fn around<C>(factors: &[&MPoly<C>]) -> Simplex {
        let degrees = product_degrees(factors);
        let scale = LEAST_WEIGHT * degrees.iter().fold(1, |highest, &degree| highest.max(degree));
        let weights: Vec<usize> =
            degrees.iter().map(|&degree| scale.checked_div(degree).unwrap_or(1) as usize).collect();
        let bound = factors.iter().map(|factor| weighted_degree(factor, &weights)).sum();
        Simplex::new(degrees, weights, bound)
    }

    fn new(degrees: Vec<u64>, weights: Vec<usize>, bound: usize) -> Simplex {
        let (mut counts, mut later) = (Vec::new(), vec![1; bound + 1]);
        for (&degree, &weight) in degrees.iter().zip(&weights).rev() {
            let mut sums = later;
            (weight..=bound).for_each(|r| sums[r] += sums[r - weight]);
            let excess = |r: usize| r.checked_sub((degree as usize + 1) * weight).map_or(0, |rest| sums[rest]);
            later = (0..=bound).map(|r| sums[r] - excess(r)).collect();
            counts.push(sums);
        }
        counts.reverse();
        Simplex { degrees, weights, bound, counts, len: later[bound] }
    }

    /// The number of monomials.
    pub fn len(&self) -> usize {
        self.len
    }

    /// The number of monomials whose product with `factor` it holds. It holds `factor` itself.
    pub fn len_beside<C>(&self, factor: &MPoly<C>) -> usize {
        let degrees = self.degrees.iter().zip(factor.degrees()).map(|(own, degree)| own - degree).collect();
        Simplex::new(degrees, self.weights.clone(), self.bound - weighted_degree(factor, &self.weights)).len
    }

    /// Whether it holds the product of `factors`.
    pub fn holds<C>(&self, factors: &[&MPoly<C>]) -> bool {
        product_degrees(factors).iter().zip(&self.degrees).all(|(degree, own)| degree <= own)
            && factors.iter().map(|factor| weighted_degree(factor, &self.weights)).sum::<usize>() <= self.bound
    }

    /// The number of a member.
    pub fn place(&self, exps: &[u64]) -> usize {
        let (mut place, mut room) = (0, self.bound);
        for ((&e, weight), counts) in exps.iter().zip(&self.weights).zip(&self.counts) {
            let rest = room - e as usize * weight;
            place += counts[room] - counts[rest];
            room = rest;
        }
        place
    }

    /// Visits the members from the highest down, each with the weighted degree that it leaves unused.
    pub fn descend(&self, visit: &mut impl FnMut(&[u64], usize)) {
        let (mut exps, mut room, mut first) = (vec![0; self.degrees.len()], self.bound, 0);
        loop {
            for (var, e) in exps.iter_mut().enumerate().skip(first) {
                *e = self.highest(var, room);
                room -= *e as usize * self.weights[var];
            }
            visit(&exps, room);
            let Some(var) = exps.iter().rposition(|&e| e > 0) else { return };
            exps[var] -= 1;
            (room, first) = (room + self.weights[var], var + 1);
        }
    }

    /// The highest exponent of `var` whose weighted degree is at most `room`.
    fn highest(&self, var: usize, room: usize) -> u64 {
        self.degrees[var].min((room / self.weights[var]) as u64)
    }

    /// The lines along `var`, if there are fewer than 2^32 members.
    pub fn lines(&self, var: usize) -> Lines {
        let mut lines = Lines { places: Vec::with_capacity(self.len), lens: Vec::new() };
        let mut member = vec![0; self.degrees.len()];
        self.descend(&mut |exps, room| {
            if exps[var] > 0 {
                return;
            }
            control::checkpoint();
            member.copy_from_slice(exps);
            let highest = self.highest(var, room);
            for e in 0..=highest {
                member[var] = e;
                lines.places.push(self.place(&member) as u32);
            }
            lines.lens.push(highest as u32 + 1);
        });
        lines
    }
}
