//! Van Hoeij's recombination of modular factors, in the form of Hart, van Hoeij and Novocin.
//!
//! For a true factor g, `f g' / g` has small integer coefficients, and it is the sum of the same
//! expressions for the p-adic factors of g. So the 0-1 vectors that pick those factors are short in a
//! lattice fed with leading bits of the coefficients, and reduction removes everything else.

use rustc_hash::FxHashMap;

use super::hensel::HenselTree;
use super::lll::Lattice;
use crate::algebra::int::limbs::word_at;
use crate::algebra::modular::poly::Poly;
use crate::algebra::{Int, ZPoly, Zp, control};

/// The lattice holds fixed-point numbers with this many bits after the point.
const FRACTION_BITS: u64 = 12;
/// The bits of a coefficient that one column brings.
const WINDOW_BITS: u64 = 30;

/// The irreducible factors of a primitive square-free polynomial, from its monic ones modulo p.
pub fn recombine(f: &ZPoly, field: Zp, factors: Vec<Poly>) -> Vec<ZPoly> {
    let mut tree = HenselTree::new(f, field, &factors).expect("the image is square-free");
    let bounds = coefficient_bounds(f);
    let mut places: Vec<usize> = (0..f.degree() - 1).collect();
    places.sort_by_key(|&place| bounds[place]);
    let for_data = bounds[places[places.len().min(4) - 1]] + WINDOW_BITS + 8 + 2 * factors.len() as u64;
    let for_factors = (f.max_bits() + f.lead().bits()) / 2 + 16;
    let mut exponent = for_data.max(for_factors).div_ceil(field.modulus().ilog2().into());
    let mut knapsack = Knapsack { count: factors.len(), lattice: Lattice::diagonal(factors.len(), 1 << FRACTION_BITS) };
    loop {
        tree.lift(exponent);
        if let Some(found) = knapsack.solve(f, &tree, &places, &bounds) {
            return found;
        }
        exponent = 2 * tree.exponent();
    }
}

/// Bits that hold each coefficient of `f g' / g` for any factor g.
///
/// For a root z, the coefficient of `x^j` in `f / (x - z)` is a sum of `f_i z^(i-j-1)` over either `i > j`
/// or `i <= j`. Whatever z is, one of the two has no term above the upper hull of the `log |f_i|` at `j + 1`.
fn coefficient_bounds(f: &ZPoly) -> Vec<u64> {
    let mut hull: Vec<(f64, f64)> = Vec::new();
    let height = |a: (f64, f64), b: (f64, f64), x: f64| a.1 + (b.1 - a.1) * (x - a.0) / (b.0 - a.0);
    for point in f.coeffs().iter().enumerate().filter(|(_, c)| !c.is_zero()).map(|(i, c)| (i as f64, c.bits() as f64)) {
        while matches!(hull[..], [.., a, b] if b.1 <= height(a, point, b.0)) {
            hull.pop();
        }
        hull.push(point);
    }
    let bound = |x: f64| {
        let right = hull.partition_point(|point| point.0 < x);
        (height(hull[right - 1], hull[right], x) + 2.0 * (f.len() as f64).log2()) as u64 + 1
    };
    (1..f.len()).map(|i| bound(i as f64)).collect()
}

struct Knapsack {
    /// The number of modular factors, which is that of the leading columns.
    count: usize,
    lattice: Lattice,
}

impl Knapsack {
    /// Feeds in what the present modulus reveals, until the factors show.
    fn solve(&mut self, f: &ZPoly, tree: &HenselTree, places: &[usize], bounds: &[u64]) -> Option<Vec<ZPoly>> {
        let (factors, modulus) = (tree.factors(), &tree.modulus);
        let mut tried = Vec::new();
        let mut attempt = |knapsack: &Knapsack| {
            let classes = knapsack.classes().filter(|classes| *classes != tried)?;
            tried = classes;
            reconstruct(f, &factors, modulus, &tried)
        };
        if let Some(found) = attempt(self) {
            return Some(found);
        }
        control::reserve(self.count as f64 * f.len() as f64 * (modulus.bits() as f64 / 4.0 + 64.0));
        let reduced = f.balanced(modulus);
        let derivatives: Vec<ZPoly> =
            factors.iter().map(|g| reduced.div_rem_mod(g, modulus).0 * g.derivative()).collect();
        for &place in places {
            let windows = modulus.bits().saturating_sub(bounds[place] + 4) / WINDOW_BITS;
            let precision = windows * WINDOW_BITS + FRACTION_BITS;
            let fraction = |d: &ZPoly| ((&d.coeff(place).modulo(modulus) << precision) / modulus).to_limbs();
            let fractions: Vec<_> =
                derivatives.iter().take(if windows > 0 { self.count } else { 0 }).map(fraction).collect();
            for window in (0..windows).rev() {
                let column: Vec<u64> = fractions.iter().map(|bits| word_at(bits, window * WINDOW_BITS)).collect();
                if let Some(found) = self.feed(&column).then(|| attempt(self)).flatten() {
                    return Some(found);
                }
            }
        }
        None
    }

    /// Adds the condition that a true factor's entries sum to almost 0 modulo `2^WINDOW_BITS`, if it is news.
    fn feed(&mut self, column: &[u64]) -> bool {
        control::checkpoint();
        const BITS: u64 = WINDOW_BITS + FRACTION_BITS;
        let entry = |row: &Vec<i64>| {
            let terms =
                row.iter().zip(column).map(|(&weight, &bits)| (weight >> FRACTION_BITS).wrapping_mul(bits as i64));
            terms.fold(0, i64::wrapping_add) << (64 - BITS) >> (64 - BITS)
        };
        let entries: Vec<i64> = self.lattice.rows().iter().map(entry).collect();
        // In a true vector the new entry is at most 1/8, and truncation adds two last places for each factor.
        let (unit, count) = ((1 << FRACTION_BITS) as f64, self.count as f64);
        let columns = (self.lattice.rows()[0].len() + 1 - self.count) as f64;
        let radius = (count * unit * unit + columns * (unit / 8.0 + 2.0 * count).powi(2)).sqrt();
        entries.iter().any(|&entry| entry.abs() as f64 > 16.0 * radius)
            && self.lattice.constrain(&entries, 1 << BITS, radius)
    }

    /// The sets of factors that no vector of the lattice separates, if the lattice could be spanned by them.
    fn classes(&self) -> Option<Vec<Vec<usize>>> {
        let mut classes = FxHashMap::<Vec<i64>, Vec<usize>>::default();
        for factor in 0..self.count {
            classes.entry(self.lattice.rows().iter().map(|row| row[factor]).collect()).or_default().push(factor);
        }
        let mut classes: Vec<_> = classes.into_values().collect();
        classes.sort();
        (classes.len() <= self.lattice.rows().len()).then_some(classes)
    }
}

/// The factors that the classes stand for, if they all are true. Every true factor is a union of classes,
/// so these are irreducible. The largest is left over by division.
fn reconstruct(f: &ZPoly, factors: &[&ZPoly], modulus: &Int, classes: &[Vec<usize>]) -> Option<Vec<ZPoly>> {
    let mut classes: Vec<&Vec<usize>> = classes.iter().collect();
    classes.sort_by_key(|class| class.iter().map(|&i| factors[i].degree()).sum::<usize>());
    let (mut found, mut rest) = (Vec::new(), f.clone());
    for class in &classes[..classes.len() - 1] {
        let lead = ZPoly::constant(rest.lead().clone());
        let factor = class.iter().fold(lead, |product, &i| (product * factors[i]).balanced(modulus)).normalized();
        rest = Some(&factor)
            .filter(|g| g.degree() == class.iter().map(|&i| factors[i].degree()).sum())
            .and_then(|g| rest.exact_div(g))?;
        found.push(factor);
    }
    found.push(rest);
    Some(found)
}
