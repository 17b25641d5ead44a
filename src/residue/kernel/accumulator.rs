//! Sums of products in `Z[x]/(f)` for a monic `f`.

use super::carry::carry;
use super::digits::{self, BITS};
use super::table::{GAP, Table};
use crate::algebra::instructions::Instructions;
use crate::algebra::{Int, Integral, ZPoly, control};

/// The length of the shortest vector. It is also how many places of a multiplier are applied in one pass.
const LANES: usize = 8;
/// The bound on the sum of the sizes of the digits that multiply into one cell between carries.
const CAPACITY: u64 = 120 << BITS;
/// So many digits never exceed that.
const PASS: usize = 96;

/// A non-zero digit of a multiplier, with its row and its place within a pass.
#[derive(Clone, Copy)]
struct Term {
    row: usize,
    place: usize,
    digit: i32,
}

/// A sum in the making: a row of wide cells for each power of x. All cells are zero between sums.
#[derive(Clone)]
pub struct Accumulator {
    instructions: Instructions,
    degree: usize,
    /// `x^degree - f`, as the terms for each run of [`LANES`] places.
    tail: Vec<Vec<Term>>,
    tail_width: usize,
    cells: Vec<i64>,
    stride: usize,
    /// The rows and the places in use.
    rows: usize,
    width: usize,
    /// How much of [`CAPACITY`] is spent.
    load: u64,
    /// Working space.
    terms: Vec<Term>,
    top: Vec<i32>,
}

/// Lists the non-zero digits of `a` in the [`LANES`] places from `from` on, by row.
#[inline(always)]
fn list_terms(a: &Table, from: usize, terms: &mut Vec<Term>) {
    terms.clear();
    for row in 0..a.rows() {
        for (place, &digit) in a.row(row)[from..].iter().take(LANES).enumerate() {
            if digit != 0 {
                terms.push(Term { row, place, digit });
            }
        }
    }
}

/// Adds to each cell the terms times the digits below it. Row 0 of the terms meets `digits` at `start`, and each
/// further row `stride` earlier. Takes whole vectors of `N` cells, and returns how many cells that is.
#[inline(always)]
fn gather<const N: usize>(cells: &mut [i64], terms: &[Term], digits: &[i32], start: usize, stride: usize) -> usize {
    let vectors = cells.as_chunks_mut::<N>().0;
    for (k, vector) in vectors.iter_mut().enumerate() {
        let mut sums = *vector;
        for term in terms {
            let source = &digits[(start + k * N).wrapping_sub(term.row * stride + term.place)..][..N];
            for lane in 0..N {
                sums[lane] = sums[lane].wrapping_add(i64::from(term.digit).wrapping_mul(i64::from(source[lane])));
            }
        }
        *vector = sums;
    }
    vectors.len() * N
}

#[inline(always)]
fn gather_all(cells: &mut [i64], terms: &[Term], digits: &[i32], start: usize, stride: usize) {
    let done = gather::<{ 4 * LANES }>(cells, terms, digits, start, stride);
    gather::<LANES>(&mut cells[done..], terms, digits, start + done, stride);
}

impl Accumulator {
    pub fn new(f: &ZPoly) -> Accumulator {
        let degree = f.degree();
        let table = Table::of_integers(&f.coeffs()[..degree].iter().map(|c| -c).collect::<Vec<Int>>());
        let mut tail = vec![Vec::new(); table.width().div_ceil(LANES)];
        tail.iter_mut().enumerate().for_each(|(run, terms)| list_terms(&table, run * LANES, terms));
        let instructions = Instructions::best();
        let (cells, stride, rows, width, load, terms, top) = Default::default();
        Accumulator {
            instructions,
            degree,
            tail,
            tail_width: table.width(),
            cells,
            stride,
            rows,
            width,
            load,
            terms,
            top,
        }
    }

    /// How many digits a row gives when it is carried.
    #[inline(always)]
    fn room(&self) -> usize {
        (self.width + 2).next_multiple_of(LANES)
    }

    /// Makes room for these rows and places.
    #[inline(always)]
    fn cover(&mut self, rows: usize, width: usize) {
        self.width = self.width.max(width);
        if self.room() > self.stride {
            self.grow();
        }
        self.rows = self.rows.max(rows);
    }

    #[cold]
    fn grow(&mut self) {
        let stride = (self.room() * 5 / 4 + LANES).next_multiple_of(LANES);
        control::reserve(16.0 * stride as f64 * self.degree as f64);
        let mut cells = vec![0; 2 * self.degree * stride];
        for i in 0..self.rows {
            cells[i * stride..][..self.stride].copy_from_slice(&self.cells[i * self.stride..][..self.stride]);
        }
        (self.cells, self.stride) = (cells, stride);
    }

    /// Prepares for at most [`PASS`] terms.
    #[inline(always)]
    fn admit(&mut self, terms: &[Term]) {
        let load: u64 = terms.iter().map(|term| u64::from(term.digit.unsigned_abs())).sum();
        if self.load + load > CAPACITY {
            self.relax();
        }
        self.load += load;
    }

    /// Carries in place.
    fn relax(&mut self) {
        let (mut digits, mut width) = (vec![0; self.room()], 0);
        self.instructions.run(
            #[inline(always)]
            || {
                for row in self.cells.chunks_mut(self.stride).take(self.rows) {
                    carry(self.instructions, row, &mut digits);
                    row.iter_mut().zip(&digits).for_each(|(cell, &digit)| *cell = digit.into());
                    width = width.max(digits::trimmed_len(&digits));
                }
            },
        );
        self.cover(0, width);
        self.load = 1;
    }

    /// The cells of a row that the terms at the places from `from` on reach, for a multiplicand of this width.
    #[inline(always)]
    fn reach(&mut self, row: usize, from: usize, places: usize, width: usize) -> &mut [i64] {
        &mut self.cells[row * self.stride + from..][..(width + places.min(LANES) - 1).next_multiple_of(LANES)]
    }

    /// Adds `a b`, where the degrees sum to less than `2 degree`. Zero digits of `a` cost nothing.
    pub fn add_product(&mut self, a: &Table, b: &Table) -> &mut Self {
        if a.rows() == 0 || b.rows() == 0 {
            return self;
        }
        self.cover(a.rows() + b.rows() - 1, a.width() + b.width() - 1);
        let mut all = std::mem::take(&mut self.terms);
        self.instructions.run(
            #[inline(always)]
            || {
                for from in (0..a.width()).step_by(LANES) {
                    list_terms(a, from, &mut all);
                    for terms in all.chunks(PASS) {
                        control::checkpoint();
                        self.add_terms(terms, from, a.width() - from, b);
                    }
                }
            },
        );
        self.terms = all;
        self
    }

    /// Adds `n b`.
    pub fn add_multiple(&mut self, n: &Int, b: &Table) -> &mut Self {
        let Some(word) = n.to_i64().filter(|word| word.unsigned_abs() < 1 << 62) else {
            return self.add_product(&Table::constant(n), b);
        };
        let (low, rest) = digits::split(word);
        let (middle, high) = digits::split(rest);
        let all = [low, middle, high as i32];
        let places = digits::trimmed_len(&all);
        if places > 0 && b.rows() > 0 {
            self.cover(b.rows(), places + b.width() - 1);
            let terms = [0, 1, 2].map(|place| Term { row: 0, place, digit: all[place] });
            self.instructions.run(
                #[inline(always)]
                || self.add_terms(&terms[..places], 0, places, b),
            );
        }
        self
    }

    #[inline(always)]
    fn add_terms(&mut self, terms: &[Term], from: usize, places: usize, b: &Table) {
        self.admit(terms);
        let (mut first, mut end) = (0, 0);
        for row in terms[0].row..terms[terms.len() - 1].row + b.rows() {
            while terms.get(end).is_some_and(|term| term.row == row) {
                end += 1;
            }
            while terms[first].row + b.rows() == row {
                first += 1;
            }
            let cells = self.reach(row, from, places, b.width());
            gather_all(cells, &terms[first..end], b.digits(), b.start(row), b.stride());
        }
    }

    /// Reduces modulo `f`.
    #[inline(always)]
    fn reduce(&mut self) {
        let (mut top, tail) = (std::mem::take(&mut self.top), std::mem::take(&mut self.tail));
        while self.rows > self.degree {
            control::checkpoint();
            self.rows -= 1;
            let room = self.room();
            top.resize(room + 2 * GAP, 0);
            top[room + GAP..][..GAP].fill(0);
            carry(self.instructions, &mut self.cells[self.rows * self.stride..], &mut top[GAP..GAP + room]);
            let width = digits::trimmed_len(&top[GAP..GAP + self.width + 2]);
            if width == 0 {
                continue;
            }
            self.cover(0, width + self.tail_width.saturating_sub(1));
            for (from, run) in (0..).step_by(LANES).zip(&tail) {
                for terms in run.chunk_by(|a, b| a.row == b.row) {
                    self.admit(terms);
                    let cells = self.reach(self.rows - self.degree + terms[0].row, from, self.tail_width - from, width);
                    gather_all(cells, terms, &top, GAP, 0);
                }
            }
        }
        (self.top, self.tail) = (top, tail);
    }

    /// The sum modulo `f`, divided exactly by the words. A new sum begins.
    fn finish(&mut self, words: &[i64]) -> Table {
        self.instructions.run(
            #[inline(always)]
            || {
                self.reduce();
                let mut table = Table::from_fn(
                    self.rows,
                    self.room(),
                    #[inline(always)]
                    |i, digits| carry(self.instructions, &mut self.cells[i * self.stride..], digits),
                );
                (self.rows, self.width, self.load) = (0, 0, 0);
                if !words.is_empty() {
                    table.divide(words);
                }
                table
            },
        )
    }

    /// The sum modulo `f`. A new sum begins.
    pub fn take(&mut self) -> Table {
        self.finish(&[])
    }

    /// [`Accumulator::take`], divided by non-zero integers whose product is known to divide it.
    pub fn take_divided(&mut self, factors: impl IntoIterator<Item = Int>) -> Table {
        let (mut words, mut large) = (Vec::<i64>::new(), Int::ONE);
        for factor in factors {
            match (factor.to_i64().filter(|_| factor.bits() <= 62), words.last_mut()) {
                (None, _) => large *= &factor,
                (Some(word), Some(last)) if Int::new(*last).bits() + factor.bits() <= 62 => *last *= word,
                (Some(word), _) => words.push(word),
            }
        }
        let table = self.finish(&words);
        if large.is_one() { table } else { Table::of_integers(table.to_poly().divided(&large).coeffs()) }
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
            let (degree, limbs) = (rng.usize(1..9), if round % 40 == 0 { 60 } else { 5 });
            let f = random_poly(rng, degree, round % 3) + ZPoly::one().shifted(degree);
            for instructions in Instructions::available() {
                let mut sum = Accumulator { instructions, ..Accumulator::new(&f) };
                let mut factor = |_| &Int::new((rng.i64(..) >> rng.u32(0..64)) | 1) << (rng.u64(0..40) * rng.u64(0..2));
                let factors: Vec<Int> = (0..round % 4).map(&mut factor).collect();
                let divisor = factors.iter().fold(Int::ONE, |a, b| a * b);
                let mut expected = ZPoly::ZERO;
                for _ in 0..3 {
                    let (a, b) = (random_poly(rng, degree, limbs), random_poly(rng, degree, limbs));
                    sum.add_product(&Table::of_integers(a.scaled(&divisor).coeffs()), &Table::of_integers(b.coeffs()));
                    let n = Int::new(rng.i64(..) >> rng.u32(0..64));
                    sum.add_multiple(&(&n * &divisor), &Table::of_integers(b.coeffs()));
                    expected += &((a + ZPoly::constant(n)) * b);
                }
                assert_eq!(sum.take_divided(factors).to_poly(), expected.pseudo_div_rem(&f).1);
            }
        }
    }
}
