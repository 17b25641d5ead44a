//! The determinant of the divided differences `D_ij(x,y)`, without the monomials in `x` or `y` that lie in the ideal.
//!
//! It is expanded in the minors of its first columns, which needs no division.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use crate::algebra::ideal::local::{Accumulator, Coefficients, LocalAlgebra, Monomial, Sparse, Terms};
use crate::algebra::{MPoly, control};

/// A polynomial in `x` whose coefficients are polynomials in `y`. Monomials go by their numbers among the survivors.
pub type Double<K> = BTreeMap<usize, Sparse<K>>;

/// Pairs of polynomials in `y`, whose products add up to one coefficient of a minor.
type Products<'a, K> = Vec<[&'a Sparse<K>; 2]>;

/// `D_ij` for `f = f_i`, with `y` in the variables before `j` and `x` in those after it.
fn divided_difference<K: Coefficients>(algebra: &LocalAlgebra<K>, f: &Terms<K::Element>, j: usize) -> Double<K> {
    let mut difference = Double::<K>::new();
    for (monomial, coeff) in f {
        control::checkpoint();
        let (x, exponent) = ((0..j).fold(monomial.clone(), |x, var| x.with(var, 0)), monomial.exps()[j]);
        let y = monomial.over(&x);
        for k in 0..exponent {
            if let (Some(x), Some(y)) = (algebra.find(&x.with(j, k)), algebra.find(&y.with(j, exponent - 1 - k))) {
                difference.entry(x).or_default().push((y, coeff.clone()));
            }
        }
    }
    difference
}

/// The entries of a table of products that are not the number of a survivor.
const UNKNOWN: u32 = u32::MAX;
const IN_IDEAL: u32 = u32::MAX - 1;

struct Multiplier<'a, K: Coefficients> {
    algebra: &'a LocalAlgebra<K>,
    /// For some survivors, their products with the first survivors, each found when it is first needed.
    tables: FxHashMap<usize, Vec<u32>>,
    sum: Accumulator<K>,
}

fn product<K: Coefficients>(algebra: &LocalAlgebra<K>, a: usize, b: usize) -> Option<usize> {
    algebra.find(&algebra.survivors()[a].times(&algebra.survivors()[b]))
}

impl<K: Coefficients> Multiplier<'_, K> {
    fn total(&mut self, products: Products<K>) -> Sparse<K> {
        for [entry, minor] in products {
            control::checkpoint();
            let needed = minor.iter().map(|term| term.0 + 1).max().unwrap_or(0);
            control::reserve(8.0 * needed as f64 * (self.tables.len() + entry.len()) as f64);
            for (left, factor) in entry {
                let table = self.tables.entry(*left).or_default();
                table.resize(needed.max(table.len()), UNKNOWN);
                for (right, coeff) in minor {
                    if table[*right] == UNKNOWN {
                        table[*right] = product(self.algebra, *left, *right).map_or(IN_IDEAL, |place| place as u32);
                    }
                    if table[*right] != IN_IDEAL {
                        self.sum.add(table[*right] as usize, factor, coeff);
                    }
                }
            }
        }
        self.sum.drain()
    }
}

pub fn bezoutian<K: Coefficients>(field: K, algebra: &LocalAlgebra<K>, equations: &[MPoly<K::Element>]) -> Double<K> {
    let bound = 2 * algebra.survivors().last().map_or(0, Monomial::degree) + 2;
    let with_signs =
        |f: &MPoly<K::Element>| [f, &f.map_nonzero(|c| field.negated(c))].map(|f| Monomial::terms_below(f, bound));
    let equations: Vec<_> = equations.iter().map(with_signs).collect();
    let mut multiplier = Multiplier { algebra, tables: FxHashMap::default(), sum: Accumulator::new(field) };
    // A minor is known by its rows.
    let mut minors = vec![(vec![false; equations.len()], Double::<K>::from([(0, vec![(0, field.one())])]))];
    for column in 0..equations.len() {
        let entries: Vec<_> =
            equations.iter().map(|f| f.each_ref().map(|f| divided_difference(algebra, f, column))).collect();
        let mut larger = BTreeMap::<Vec<bool>, BTreeMap<usize, Products<K>>>::new();
        for (rows, minor) in &minors {
            control::reserve(200.0 * (larger.len() * equations.len()) as f64);
            for row in (0..rows.len()).filter(|&row| !rows[row]) {
                let entry = &entries[row][rows[row..].iter().filter(|&&taken| taken).count() % 2];
                let sums = larger.entry([&rows[..row], &[true], &rows[row + 1..]].concat()).or_default();
                for (&left, in_entry) in entry {
                    control::checkpoint();
                    for (x, in_minor) in
                        minor.iter().filter_map(|(&right, y)| Some((product(algebra, left, right)?, y)))
                    {
                        sums.entry(x).or_default().push([in_entry, in_minor]);
                    }
                }
            }
        }
        let expand = |(rows, sums): (Vec<bool>, BTreeMap<usize, Products<K>>)| {
            let coefficients = sums.into_iter().map(|(x, products)| (x, multiplier.total(products)));
            let minor: Double<K> = coefficients.filter(|(_, in_y)| !in_y.is_empty()).collect();
            (!minor.is_empty()).then_some((rows, minor))
        };
        minors = larger.into_iter().filter_map(expand).collect();
    }
    minors.pop().map(|(_, det)| det).unwrap_or_default()
}
