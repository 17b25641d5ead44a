//! Sums of products in `Z[x]/(f)` for a monic `f`.

use super::digits::{self, BITS, Table, low_digit, split};
use crate::algebra::{Int, Integral, ZPoly, control};

/// How many products of digits a cell can take between carries.
const CAPACITY: usize = 1000;
/// The digits that carries can add to a row.
const SPARE: usize = 2;

/// A sum in the making: a row of wide cells for each power of x. All cells are zero between sums.
#[derive(Clone)]
pub struct Accumulator {
    degree: usize,
    /// `x^degree - f` as `(power, place, digit)`.
    tail: Vec<(usize, usize, i64)>,
    tail_width: usize,
    cells: Vec<i128>,
    stride: usize,
    /// The rows and the columns in use.
    rows: usize,
    width: usize,
    /// A bound on the number of products in any cell.
    load: usize,
    /// Working space: non-zero digits with their rows, and one row.
    column: Vec<(usize, i64)>,
    top: Vec<i64>,
}

/// Adds the sum of `m row` over the terms, with one pass over memory.
#[inline]
fn add_rows<const N: usize>(cells: &mut [i128], terms: [(i64, &[i64]); N]) {
    let terms = terms.map(|(m, row)| (i128::from(m), &row[..cells.len()]));
    for (k, cell) in cells.iter_mut().enumerate() {
        *cell = terms.iter().fold(*cell, |sum, (m, row)| sum.wrapping_add(m.wrapping_mul(i128::from(row[k]))));
    }
}

/// Moves the value of the cells into `digits`, and leaves them zero.
#[inline]
fn carry(cells: &mut [i128], digits: &mut [i64]) {
    let mut pending = 0;
    for (cell, digit) in cells.iter_mut().zip(digits) {
        (*digit, pending) = split(std::mem::take(cell) + pending);
    }
}

/// [`carry`] with an exact division by an odd number, from the low end as Hensel does it.
fn divide(cells: &mut [i128], digits: &mut [i64], divisor: &[i64]) {
    let (low, high) = (divisor[0], &divisor[1..]);
    let inverse = (0..5).fold(low, |x, _| x.wrapping_mul(2i64.wrapping_sub(x.wrapping_mul(low))));
    let mut pending = 0;
    for (k, digit) in digits.iter_mut().enumerate() {
        let value = std::mem::take(&mut cells[k]) + pending;
        *digit = low_digit((value as i64).wrapping_mul(inverse));
        pending = (value - i128::from(*digit) * i128::from(low)) >> BITS;
        if !high.is_empty() {
            cells[k + 1..].iter_mut().zip(high).for_each(|(cell, &d)| *cell -= i128::from(*digit) * i128::from(d));
        }
    }
}

/// Divides exactly by `2^count`, for `0 < count < BITS`.
fn shift_down(digits: &mut [i64], count: u32) {
    for k in 0..digits.len() {
        let low_bits = digits.get(k + 1).map_or(0, |next| low_digit(next << (BITS - count)));
        digits[k] = ((digits[k] + (1 << (count - 1))) >> count) + low_bits;
    }
}

impl Accumulator {
    pub fn new(f: &ZPoly) -> Accumulator {
        let degree = f.degree();
        let table = Table::of_integers(&f.coeffs()[..degree]);
        let digits = (0..table.rows()).flat_map(|i| table.row(i).iter().enumerate().map(move |(k, &d)| (i, k, -d)));
        let tail = digits.filter(|term| term.2 != 0).collect();
        let (cells, column, top) = Default::default();
        Accumulator {
            degree,
            tail,
            tail_width: table.width(),
            cells,
            stride: 0,
            rows: 0,
            width: 0,
            load: 0,
            column,
            top,
        }
    }

    /// Makes room for these rows and columns, and for carries.
    #[inline]
    fn cover(&mut self, rows: usize, width: usize) {
        self.width = self.width.max(width);
        if self.width + SPARE > self.stride {
            let stride = self.width + self.width / 4 + 2 * SPARE;
            control::reserve(32.0 * stride as f64 * self.degree as f64);
            let mut cells = vec![0; 2 * self.degree * stride];
            for i in 0..self.rows {
                cells[i * stride..][..self.stride].copy_from_slice(&self.cells[i * self.stride..][..self.stride]);
            }
            (self.cells, self.stride) = (cells, stride);
        }
        self.rows = self.rows.max(rows);
    }

    /// Prepares for `count <= CAPACITY` more products in a cell.
    #[inline]
    fn admit(&mut self, count: usize) {
        if self.load + count > CAPACITY {
            let mut digits = vec![0; self.width + SPARE];
            let mut width = 0;
            for row in self.cells.chunks_mut(self.stride).take(self.rows) {
                carry(row, &mut digits);
                row.iter_mut().zip(&digits).for_each(|(cell, &digit)| *cell = digit.into());
                width = width.max(digits::trimmed_len(&digits));
            }
            self.cover(0, width);
            self.load = 1;
        }
        self.load += count;
    }

    /// Adds `a b`, where the degrees sum to less than `2 degree`. Zero digits of `a` cost nothing.
    pub fn add_product(&mut self, a: &Table, b: &Table) -> &mut Self {
        if a.rows() == 0 || b.rows() == 0 {
            return self;
        }
        self.cover(a.rows() + b.rows() - 1, a.width() + b.width() - 1);
        let mut column = std::mem::take(&mut self.column);
        for place in 0..a.width() {
            control::checkpoint();
            column.clear();
            column.extend((0..a.rows()).map(|i| (i, a.row(i)[place])).filter(|term| term.1 != 0));
            for terms in column.chunks(4) {
                self.admit(terms.len());
                self.add_terms(terms, place, b);
            }
        }
        self.column = column;
        self
    }

    /// Adds `b` times up to four terms `(power, digit)`, in ascending powers, that stand at `place`.
    #[inline]
    fn add_terms(&mut self, terms: &[(usize, i64)], place: usize, b: &Table) {
        let (mut first, mut end) = (0, 0);
        for row in terms[0].0..terms[terms.len() - 1].0 + b.rows() {
            end += usize::from(terms.get(end).is_some_and(|term| term.0 == row));
            first += usize::from(terms[first].0 + b.rows() == row);
            let cells = &mut self.cells[row * self.stride + place..][..b.width()];
            let source = |(power, digit): (usize, i64)| (digit, b.row(row - power));
            match terms[first..end] {
                [p] => add_rows(cells, [source(p)]),
                [p, q] => add_rows(cells, [source(p), source(q)]),
                [p, q, r] => add_rows(cells, [source(p), source(q), source(r)]),
                [p, q, r, s] => add_rows(cells, [source(p), source(q), source(r), source(s)]),
                _ => {}
            }
        }
    }

    /// Reduces modulo `f`.
    fn reduce(&mut self) {
        let (mut top, tail) = (std::mem::take(&mut self.top), std::mem::take(&mut self.tail));
        while self.rows > self.degree {
            control::checkpoint();
            self.rows -= 1;
            top.resize(self.width + SPARE, 0);
            carry(&mut self.cells[self.rows * self.stride..], &mut top);
            let top = &top[..digits::trimmed_len(&top)];
            if top.is_empty() {
                continue;
            }
            self.cover(0, top.len() + self.tail_width.saturating_sub(1));
            for terms in tail.chunks(CAPACITY / 2) {
                self.admit(terms.len().min(self.tail_width));
                for &(power, place, digit) in terms {
                    let start = (self.rows - self.degree + power) * self.stride + place;
                    add_rows(&mut self.cells[start..][..top.len()], [(digit, top)]);
                }
            }
        }
        (self.top, self.tail) = (top, tail);
    }

    fn empty(&mut self, mut convert: impl FnMut(&mut [i128], &mut [i64])) -> Table {
        let stride = self.width + SPARE;
        let mut digits = vec![0; self.rows * stride];
        for (i, row) in digits.chunks_mut(stride).enumerate() {
            convert(&mut self.cells[i * self.stride..][..stride], row);
        }
        (self.rows, self.width, self.load) = (0, 0, 0);
        Table::new(digits, stride)
    }

    /// The sum modulo `f`. A new sum begins.
    pub fn take(&mut self) -> Table {
        self.reduce();
        self.empty(carry)
    }

    /// [`Accumulator::take`], divided by a non-zero integer that is known to divide it.
    pub fn take_divided(&mut self, divisor: &Int) -> Table {
        let twos = divisor.trailing_zeros();
        let odd = digits::of_integer(&(divisor >> twos));
        if odd.len() > CAPACITY / 2 {
            return Table::of_integers(self.take().to_poly().divided(divisor).coeffs());
        }
        self.reduce();
        self.admit(odd.len());
        let (places, bits) = ((twos / u64::from(BITS)) as usize, (twos % u64::from(BITS)) as u32);
        self.empty(|cells, digits| {
            divide(cells, digits, &odd);
            digits.rotate_left(places.min(digits.len()));
            if bits > 0 {
                shift_down(digits, bits);
            }
        })
    }

    pub fn product(&mut self, a: &Table, b: &Table) -> Table {
        self.add_product(a, b).take()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn random_poly(rng: &mut fastrand::Rng, len: usize, limbs: usize) -> ZPoly {
        let mut coeff = |_| {
            let extreme = rng.bool();
            let limbs: Vec<u64> = (0..rng.usize(0..=limbs)).map(|_| if extreme { !0 } else { rng.u64(..) }).collect();
            Int::from_limbs(rng.bool(), &limbs)
        };
        ZPoly::new((0..len).map(&mut coeff).collect())
    }

    #[test]
    fn sums_of_products_agree_with_plain_arithmetic() {
        let rng = &mut fastrand::Rng::with_seed(1);
        for round in 0..200 {
            let (degree, limbs) = (rng.usize(1..9), if round % 40 == 0 { 600 } else { 5 });
            let f = random_poly(rng, degree, round % 3) + ZPoly::one().shifted(degree);
            let divisor = &(random_poly(rng, 1, limbs).coeff(0).abs() + Int::ONE) << rng.u64(0..130);
            let mut sum = Accumulator::new(&f);
            for divisor in [divisor.clone(), -divisor, Int::ONE] {
                let mut expected = ZPoly::ZERO;
                for _ in 0..3 {
                    let (a, b) = (random_poly(rng, degree, limbs), random_poly(rng, degree, limbs));
                    sum.add_product(&Table::of_integers(a.scaled(&divisor).coeffs()), &Table::of_integers(b.coeffs()));
                    expected += &(a * b);
                }
                assert_eq!(sum.take_divided(&divisor).to_poly(), expected.pseudo_div_rem(&f).1);
            }
        }
    }
}
