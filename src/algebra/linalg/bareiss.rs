//! Bareiss's fraction-free elimination, in which every entry is a minor of the input.

use super::Matrix;
use crate::algebra::{Int, ZMPoly, control};

/// An integral domain.
pub trait Domain {
    type Element: Clone;
    fn constant(&self, n: i64) -> Self::Element;
    /// `None` for zero; otherwise the smaller, the better as a pivot.
    fn size(&self, a: &Self::Element) -> Option<u64>;
    fn mul(&self, a: &Self::Element, b: &Self::Element) -> Self::Element;
    fn sub(&self, a: Self::Element, b: Self::Element) -> Self::Element;
    /// A quotient that is known to exist.
    fn divide(&self, a: Self::Element, b: &Self::Element) -> Self::Element;
}

/// Z.
pub struct Integers;

impl Domain for Integers {
    type Element = Int;
    fn constant(&self, n: i64) -> Int {
        Int::new(n)
    }
    fn size(&self, a: &Int) -> Option<u64> {
        (!a.is_zero()).then_some(1)
    }
    fn mul(&self, a: &Int, b: &Int) -> Int {
        a * b
    }
    fn sub(&self, a: Int, b: Int) -> Int {
        a - b
    }
    fn divide(&self, a: Int, b: &Int) -> Int {
        a / b
    }
}

/// The polynomials over Z in this many variables.
pub struct Polynomials(pub usize);

impl Domain for Polynomials {
    type Element = ZMPoly;
    fn constant(&self, n: i64) -> ZMPoly {
        ZMPoly::constant(self.0, Int::new(n))
    }
    fn size(&self, a: &ZMPoly) -> Option<u64> {
        (!a.is_zero()).then(|| a.len() as u64)
    }
    fn mul(&self, a: &ZMPoly, b: &ZMPoly) -> ZMPoly {
        a * b
    }
    fn sub(&self, a: ZMPoly, b: ZMPoly) -> ZMPoly {
        a - b
    }
    fn divide(&self, a: ZMPoly, b: &ZMPoly) -> ZMPoly {
        a.exact_div(b).unwrap_or_else(|| control::stop(control::Stop::Fault("a minor is not a polynomial".into())))
    }
}

/// The outcome of [`eliminate`].
pub struct Pivots<T> {
    pub columns: Vec<usize>,
    /// The last pivot: up to sign, the minor of the pivot rows and columns.
    pub last: T,
    /// Whether the rows were permuted oddly.
    pub odd: bool,
}

/// Triangulates `matrix`. With `above`, its free columns become `last` times those of the reduced echelon form.
/// Pivot columns are left as they were when chosen.
pub fn eliminate<D: Domain>(domain: &D, matrix: &mut Matrix<D::Element>, above: bool) -> Pivots<D::Element> {
    let mut pivots = Pivots { columns: Vec::new(), last: domain.constant(1), odd: false };
    for col in 0..matrix.cols() {
        let top = pivots.columns.len();
        let candidates = (top..matrix.rows()).filter_map(|i| Some((domain.size(&matrix[(i, col)])?, i)));
        let Some((_, found)) = candidates.min() else { continue };
        matrix.swap_rows(top, found);
        pivots.odd ^= found != top;
        pivots.columns.push(col);
        let open = matrix.free_columns(&pivots.columns);
        for i in (0..matrix.rows()).filter(|&i| i > top || above && i < top) {
            let (row, pivot_row) = matrix.two_rows(i, top);
            for &j in &open {
                control::checkpoint();
                let minor = domain.sub(domain.mul(&pivot_row[col], &row[j]), domain.mul(&row[col], &pivot_row[j]));
                row[j] = if top == 0 { minor } else { domain.divide(minor, &pivots.last) };
            }
        }
        pivots.last = matrix[(top, col)].clone();
    }
    pivots
}

/// The determinant of a square matrix.
pub fn det<D: Domain>(domain: &D, mut matrix: Matrix<D::Element>) -> D::Element {
    let pivots = eliminate(domain, &mut matrix, false);
    match pivots {
        Pivots { columns, .. } if columns.len() < matrix.rows() => domain.constant(0),
        Pivots { last, odd: true, .. } => domain.sub(domain.constant(0), last),
        Pivots { last, .. } => last,
    }
}

/// A matrix and a denominator.
pub type Scaled<T> = (Matrix<T>, T);

/// `(X, d)` with `matrix X = d right` and `d` the last pivot, which is the determinant up to sign; `None` if that is zero.
pub fn solve<D: Domain>(
    domain: &D,
    matrix: &Matrix<D::Element>,
    right: &Matrix<D::Element>,
) -> Option<Scaled<D::Element>> {
    let mut both = matrix.beside(right);
    let Pivots { columns, last, .. } = eliminate(domain, &mut both, true);
    columns.into_iter().eq(0..matrix.rows()).then(|| (both.columns_from(matrix.cols()), last))
}

/// The adjugate and the determinant of a square matrix, up to a common sign; `None` if it is singular.
pub fn inverse<D: Domain>(domain: &D, matrix: &Matrix<D::Element>) -> Option<Scaled<D::Element>> {
    solve(domain, matrix, &Matrix::diagonal(matrix.rows(), &domain.constant(1), &domain.constant(0)))
}
