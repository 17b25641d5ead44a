//! Evaluation and interpolation modulo a prime, at one point for each monomial of a simplex.
//!
//! The monomial with exponents e stands for the point `x_v = start_v + e_v`. In one variable, the change from powers to
//! Newton's basis `(x - start) (x - start - 1) ...` is upper triangular, and that from Newton's basis to values is lower
//! triangular. So neither leaves a set that holds the divisors of its members, and both can be made line by line, in one
//! variable after another (van der Hoeven and Schost, "Multi-point evaluation in higher dimensions", 2013).

use super::ZMPoly;
use super::simplex::{Lines, Simplex};
use crate::algebra::modular::Field;
use crate::algebra::{Zp, control};

/// A triangular matrix: for each row, the column at which it starts and its entries.
struct Triangle(Vec<(usize, Vec<u64>)>);

impl Triangle {
    /// With 1 on the diagonal, and `m[i][j+1] = m[i-1][j] + factor(i, j) m[i][j]`.
    fn upper(field: Zp, size: usize, factor: impl Fn(u64, u64) -> u64) -> Triangle {
        let mut rows: Vec<(usize, Vec<u64>)> = Vec::new();
        for i in 0..size {
            let mut row = vec![1];
            for j in i..size - 1 {
                let above = rows.last().map_or(0, |(start, above)| above[j - start]);
                row.push(field.add(above, field.mul(factor(i as u64, j as u64), row[j - i])));
            }
            rows.push((i, row));
        }
        Triangle(rows)
    }

    fn lower(size: usize, entry: impl Fn(usize, usize) -> u64) -> Triangle {
        Triangle((0..size).map(|i| (0, (0..=i).map(|j| entry(i, j)).collect())).collect())
    }

    /// Multiplies each line of `values` by the corner of the matrix that has its size.
    fn apply(&self, field: Zp, lines: &Lines, values: &mut [u64]) {
        let mut line = Vec::new();
        for places in lines.iter() {
            control::checkpoint();
            line.clear();
            line.extend(places.iter().map(|&place| values[place as usize]));
            let used = line.iter().rposition(|&value| value != 0).map_or(0, |last| last + 1);
            for (&place, (start, row)) in places.iter().zip(&self.0).take_while(|(_, (start, _))| *start < used) {
                values[place as usize] = field.dot(row, &line[*start..used]);
            }
        }
    }
}

/// The four changes of basis in one variable.
struct Axis<'a> {
    lines: &'a Lines,
    powers_to_newton: Triangle,
    newton_to_values: Triangle,
    values_to_newton: Triangle,
    newton_to_powers: Triangle,
}

impl Axis<'_> {
    fn new(field: Zp, lines: &Lines, size: usize, start: u64) -> Axis<'_> {
        let mut factorials = vec![1; size];
        (1..size).for_each(|k| factorials[k] = field.mul(factorials[k - 1], k as u64));
        let inverses = field.recips(&factorials).expect("the prime is above the degree");
        let difference = |i: usize, j: usize| {
            let weight = field.mul(inverses[j], inverses[i - j]);
            if (i - j).is_multiple_of(2) { weight } else { field.neg(weight) }
        };
        Axis {
            lines,
            powers_to_newton: Triangle::upper(field, size, |i, _| field.add(start, i)),
            newton_to_values: Triangle::lower(size, |i, j| field.mul(factorials[i], inverses[i - j])),
            values_to_newton: Triangle::lower(size, difference),
            newton_to_powers: Triangle::upper(field, size, |_, j| field.neg(field.add(start, j))),
        }
    }
}

/// The points of a simplex modulo a large prime, from a random start.
pub struct Grid<'a> {
    field: Zp,
    simplex: &'a Simplex,
    axes: Vec<Axis<'a>>,
}

impl<'a> Grid<'a> {
    /// `lines` has the lines along each variable that occurs.
    pub fn new(field: Zp, simplex: &'a Simplex, lines: &'a [(usize, Lines)]) -> Self {
        let rng = &mut fastrand::Rng::with_seed(field.modulus());
        let axis = |(var, lines): &'a (usize, Lines)| {
            Axis::new(field, lines, simplex.degrees[*var] as usize + 1, field.random(rng))
        };
        Grid { field, simplex, axes: lines.iter().map(axis).collect() }
    }

    /// The values of a polynomial that the simplex holds.
    pub fn values(&self, poly: &ZMPoly) -> Vec<u64> {
        let mut values = vec![0; self.simplex.len()];
        poly.terms().for_each(|(exps, c)| values[self.simplex.place(exps)] = self.field.int(c));
        self.axes.iter().for_each(|axis| axis.powers_to_newton.apply(self.field, axis.lines, &mut values));
        self.axes.iter().for_each(|axis| axis.newton_to_values.apply(self.field, axis.lines, &mut values));
        values
    }

    /// The coefficients of the one polynomial in the simplex that has these values.
    pub fn coefficients(&self, mut values: Vec<u64>) -> Vec<u64> {
        self.axes.iter().for_each(|axis| axis.values_to_newton.apply(self.field, axis.lines, &mut values));
        self.axes.iter().for_each(|axis| axis.newton_to_powers.apply(self.field, axis.lines, &mut values));
        values
    }
}
