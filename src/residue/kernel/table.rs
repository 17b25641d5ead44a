//! Integer polynomials as flat tables of digits.

use super::digits::{self, OddDivisor, trimmed_len};
use crate::algebra::{Int, ZPoly};

/// The zeros before and after each row, which let a vector read past its ends.
pub const GAP: usize = 16;

/// A polynomial: a row of digits for each coefficient, constant term first.
#[derive(Clone, Debug, Default)]
pub struct Table {
    digits: Vec<i32>,
    /// The room in a row, and how much of it is in use.
    room: usize,
    width: usize,
    rows: usize,
}

impl Table {
    /// Lets `write` fill in each of `rows` rows of `room` zeros.
    #[inline(always)]
    pub fn from_fn(rows: usize, room: usize, mut write: impl FnMut(usize, &mut [i32])) -> Table {
        let mut table = Table { digits: vec![0; GAP + rows * (room + GAP)], room, width: 0, rows };
        for i in 0..rows {
            write(i, table.row_mut(i));
        }
        table.trim();
        table
    }

    #[inline(always)]
    fn trim(&mut self) {
        let rows = std::mem::take(&mut self.rows);
        self.width = 0;
        for i in (0..rows).rev() {
            let known = self.width;
            self.width += trimmed_len(&self.row_mut(i)[known..]);
            if self.rows == 0 && self.width > 0 {
                self.rows = i + 1;
            }
        }
    }

    pub fn of_integers(coeffs: &[Int]) -> Table {
        let room = digits::count(coeffs.iter().map(Int::bits).max().unwrap_or(0));
        Table::from_fn(coeffs.len(), room, |i, row| digits::write(&coeffs[i], row))
    }

    pub fn constant(n: &Int) -> Table {
        Table::of_integers(std::slice::from_ref(n))
    }

    pub fn to_poly(&self) -> ZPoly {
        let coefficient = |i| digits::read(&self.digits[self.start(i)..][..self.width.next_multiple_of(GAP)]);
        ZPoly::new((0..self.rows).map(coefficient).collect())
    }

    pub fn is_one(&self) -> bool {
        self.rows == 1 && self.row(0) == [1]
    }

    #[inline(always)]
    pub fn rows(&self) -> usize {
        self.rows
    }

    #[inline(always)]
    pub fn width(&self) -> usize {
        self.width
    }

    /// The distance between rows in [`Table::digits`].
    #[inline(always)]
    pub fn stride(&self) -> usize {
        self.room + GAP
    }

    /// Where row `i` starts in [`Table::digits`].
    #[inline(always)]
    pub fn start(&self, i: usize) -> usize {
        GAP + i * self.stride()
    }

    #[inline(always)]
    pub fn digits(&self) -> &[i32] {
        &self.digits
    }

    #[inline(always)]
    pub fn row(&self, i: usize) -> &[i32] {
        &self.digits[self.start(i)..][..self.width]
    }

    #[inline(always)]
    fn row_mut(&mut self, i: usize) -> &mut [i32] {
        let start = self.start(i);
        &mut self.digits[start..start + self.room]
    }

    /// Adds `other`, in place if there is room.
    pub fn add(&mut self, other: &Table) {
        let (rows, room) = (self.rows.max(other.rows), self.width.max(other.width) + 1);
        if room > self.room || self.start(rows) > self.digits.len() {
            let copy = |i: usize, row: &mut [i32]| {
                if i < self.rows {
                    row[..self.width].copy_from_slice(self.row(i));
                }
            };
            *self = Table::from_fn(rows, room, copy);
        }
        for i in 0..other.rows {
            let (mut addends, mut pending) = (other.row(i).iter(), 0);
            for digit in &mut self.row_mut(i)[..room] {
                (*digit, pending) = digits::split(i64::from(*digit + addends.next().unwrap_or(&0)) + pending);
            }
        }
        self.rows = rows;
        self.trim();
    }

    /// Divides exactly by the product of non-zero words of at most 62 bits. There is at least one, and the room in
    /// a row is even.
    #[inline(always)]
    pub fn divide(&mut self, words: &[i64]) {
        // Short stretches of different rows follow one another, so that the processor overlaps them.
        const STRETCH: usize = 24;
        for word in words {
            let (divisor, mut pending) = (OddDivisor::new(word >> word.trailing_zeros()), vec![0; self.rows]);
            for from in (0..self.room).step_by(STRETCH) {
                let to = self.room.min(from + STRETCH);
                for (i, pending) in pending.iter_mut().enumerate() {
                    *pending = divisor.divide(&mut self.row_mut(i)[from..to], *pending);
                }
            }
        }
        let twos = words.iter().map(|word| u64::from(word.trailing_zeros())).sum();
        for i in 0..self.rows {
            let start = self.start(i);
            digits::shift_down(&mut self.digits[start..=start + self.room], twos);
        }
        self.trim();
    }
}
