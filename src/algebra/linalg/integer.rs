//! Echelon forms, kernels, solutions and determinants over Z and Q. Every result is proven.

use super::bareiss::{self, Integers};
use super::dixon::Dixon;
use super::{Matrix, QVector, dot_integers, lift_images};
use crate::algebra::modular::{Crt, large_primes, prime_drawn_from};
use crate::algebra::over_q::common_denominator;
use crate::algebra::{Int, Rat, Zp, control};

/// Up to this many rows, fraction-free elimination beats the modular methods.
const SMALL: usize = 10;

/// The reduced row echelon form of a matrix over Q.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Echelon {
    /// The columns that are independent of those to their left.
    pub pivots: Vec<usize>,
    /// The other columns.
    pub free: Vec<usize>,
    /// Each free column as a combination of the pivot columns.
    pub columns: Vec<QVector>,
}

impl Echelon {
    /// A primitive integer basis of the right kernel: one vector for each free column, positive there.
    pub fn kernel(&self) -> Vec<Vec<Int>> {
        let relation = |(&free, column): (&usize, &QVector)| {
            let mut vector = vec![Int::ZERO; self.pivots.len() + self.free.len()];
            self.pivots.iter().zip(&column.nums).for_each(|(&pivot, num)| vector[pivot] = -num);
            vector[free] = column.den.clone();
            vector
        };
        self.free.iter().zip(&self.columns).map(relation).collect()
    }
}

/// The integers of at most `bits` bits with the given images.
pub(super) fn recover_integers(len: usize, bits: u64, image: impl Fn(Zp) -> Option<Vec<u64>> + Sync) -> Vec<Int> {
    control::reserve(len as f64 * bits as f64 / 8.0);
    let (mut crt, mut primes) = (Crt::new(len), large_primes());
    while crt.modulus.bits() <= bits + 1 {
        let wanted = ((bits + 1 - crt.modulus.bits()) / 62 + 1).min(32);
        let images = control::par_map(primes.by_ref().take(wanted as usize).collect(), |p| Some((p, image(p)?)));
        for (field, values) in images.into_iter().flatten() {
            crt.absorb(field, &values);
        }
    }
    crt.values
}

impl Matrix<Int> {
    pub fn image(&self, field: Zp) -> Matrix<u64> {
        self.map(|entry| field.int(entry))
    }

    /// The bit length of the largest entry.
    pub fn max_bits(&self) -> u64 {
        self.entries().iter().map(Int::bits).max().unwrap_or(0)
    }

    pub fn rref(&self) -> Echelon {
        if self.rows().min(self.cols()) <= SMALL / 2 {
            return self.rref_fraction_free();
        }
        self.rref_p_adic().unwrap_or_else(|| self.rref_multimodular())
    }

    pub(super) fn rref_fraction_free(&self) -> Echelon {
        let mut work = self.clone();
        let bareiss::Pivots { columns: pivots, last, .. } = bareiss::eliminate(&Integers, &mut work, true);
        let free = self.free_columns(&pivots);
        let column = |&j: &usize| QVector::new((0..pivots.len()).map(|i| work[(i, j)].clone()).collect(), last.clone());
        Echelon { columns: free.iter().map(column).collect(), pivots, free }
    }

    /// Dixon's method on each free column; `None` if these are too many for it or the prime is unlucky.
    pub(super) fn rref_p_adic(&self) -> Option<Echelon> {
        let field = large_primes().next()?;
        let profile = self.image(field).triangulate_mod(field);
        let (pivots, sources) = (profile.pivots.clone(), profile.sources());
        let free = self.free_columns(&pivots);
        if free.is_empty() {
            return Some(Echelon { pivots, free, columns: Vec::new() });
        }
        let bits = self.max_bits() as usize;
        let step_cost = if bits < 54 { 4 } else { 30 + bits / 32 };
        if free.len() * step_cost > pivots.len() + step_cost {
            return None;
        }
        let square = self.submatrix(sources, &pivots);
        let solver = Dixon::new(&square, field)?;
        let columns = control::par_map(free.clone(), |j| solver.solve(self.submatrix(sources, &[j]).entries()));
        Some(Echelon { pivots, free, columns }).filter(|form| self.rows_satisfy(&profile.rows[sources.len()..], form))
    }

    pub(super) fn rref_multimodular(&self) -> Echelon {
        let image = |field| {
            let mut work = self.image(field);
            let pivots = work.rref_mod(field).pivots;
            let column = |j| (0..pivots.len()).map(|i| work[(i, j)]).collect();
            let columns = self.free_columns(&pivots).into_iter().map(column).collect();
            Some(((self.cols() - pivots.len(), pivots), columns))
        };
        let all: Vec<usize> = (0..self.rows()).collect();
        lift_images(image, |(_, pivots), columns| {
            let form = Echelon { free: self.free_columns(pivots), pivots: pivots.clone(), columns };
            self.rows_satisfy(&all, &form).then_some(form)
        })
    }

    /// Whether `form` is echelon and these rows vanish on its kernel. As its pivot columns are
    /// independent modulo a prime, that proves it right.
    fn rows_satisfy(&self, rows: &[usize], form: &Echelon) -> bool {
        let holds = |(vector, &free): (Vec<Int>, &usize)| {
            control::checkpoint();
            vector[free + 1..].iter().all(Int::is_zero)
                && rows.iter().all(|&i| dot_integers(self.row(i), &vector).is_zero())
        };
        control::par_map(form.kernel().into_iter().zip(&form.free).collect(), holds).into_iter().all(|ok| ok)
    }

    /// A primitive integer basis of the vectors `x` with `self x = 0`.
    pub fn nullspace(&self) -> Vec<Vec<Int>> {
        self.rref().kernel()
    }

    /// For each column `b` of `right` an `x` with `self x = b`, zero at the free unknowns; `None` if one has none.
    pub fn solve(&self, right: &Matrix<Int>) -> Option<Vec<QVector>> {
        let mut form = self.beside(right).rref();
        if form.pivots.last().is_some_and(|&last| last >= self.cols()) {
            return None;
        }
        let spread = |column: QVector| {
            let mut nums = vec![Int::ZERO; self.cols()];
            form.pivots.iter().zip(column.nums).for_each(|(&pivot, num)| nums[pivot] = num);
            QVector { nums, den: column.den }
        };
        Some(form.columns.split_off(form.free.len() - right.cols()).into_iter().map(spread).collect())
    }

    /// The bit length of Hadamard's bound on all minors.
    pub(super) fn hadamard_bits(&self) -> u64 {
        self.iter_rows().map(|row| dot_integers(row, row).bits()).sum::<u64>() / 2 + 1
    }

    /// The determinant of a square matrix. The denominator of one solution is nearly all of it
    /// (Abbott, Bronstein and Mulders), so few primes are needed for the rest.
    pub fn det(&self) -> Int {
        if self.rows() <= SMALL {
            return bareiss::det(&Integers, self.clone());
        }
        let worthwhile = self.rows() as u64 > 24 + self.max_bits() / 2;
        let solver = large_primes().next().filter(|_| worthwhile).and_then(|field| Dixon::new(self, field));
        let mut rng = fastrand::Rng::with_seed(1);
        let right: Vec<Int> = (0..self.rows()).map(|_| Int::new(rng.i64(-99..100))).collect();
        let divisor = solver.map_or(Int::ONE, |solver| solver.solve(&right).den);
        let image = |p: Zp| Some(vec![p.mul(self.image(p).det_mod(p), p.inv(p.int(&divisor))?)]);
        &recover_integers(1, (self.hadamard_bits() + 1).saturating_sub(divisor.bits()), image)[0] * divisor
    }

    /// The determinant with the sign that [`bareiss::inverse`] gives it by exchanging rows; `None` if it is zero.
    fn det_of_inverse(&self) -> Option<Int> {
        let field = prime_drawn_from(self.entries());
        let rows = self.image(field).triangulate_mod(field).rows;
        Some(self.submatrix(&rows, &Vec::from_iter(0..self.rows())).det()).filter(|det| !det.is_zero())
    }

    /// The columns of the inverse and that determinant, if the inverse is far shorter than the minors may be, as that
    /// of a Hilbert matrix is. The cost then follows its length, which one solution tells.
    pub fn short_inverse(&self) -> Option<(Vec<QVector>, Int)> {
        /// The inverse needs twice its length for reconstruction, and a product to check it.
        const SHORTER_BY: u64 = 8;
        let (size, bound) = (self.rows(), self.hadamard_bits());
        let solver = Dixon::new(self, large_primes().next().filter(|_| size > SMALL)?)?;
        let mut rng = fastrand::Rng::with_seed(1);
        let right: Vec<Int> = (0..size).map(|_| Int::new(rng.i64(-99..100))).collect();
        solver.solve_within(&right, 2 * bound / SHORTER_BY)?;
        self.solve(&Matrix::diagonal(size, &Int::ONE, &Int::ZERO)).zip(self.det_of_inverse())
    }

    /// What [`bareiss::inverse`] gives for a square matrix.
    pub fn inverse(&self) -> Option<(Matrix<Int>, Int)> {
        let size = self.rows();
        if size <= SMALL {
            return bareiss::inverse(&Integers, self);
        }
        let det = self.det_of_inverse()?;
        let image = |field: Zp| {
            let scale = field.int(&det);
            Some(self.image(field).inverse_mod(field)?.entries().iter().map(|&x| field.mul(x, scale)).collect())
        };
        let entries = recover_integers(size * size, self.hadamard_bits(), image);
        Some((Matrix::from_fn(size, size, |i, j| entries[i * size + j].clone()), det))
    }
}

impl Matrix<Rat> {
    /// Each row times its least common denominator, and those denominators. The echelon form stays the same.
    pub fn cleared(&self) -> (Matrix<Int>, Vec<Int>) {
        let (rows, dens) = self.iter_rows().map(common_denominator).unzip();
        (Matrix::from_rows(self.cols(), rows), dens)
    }
}
