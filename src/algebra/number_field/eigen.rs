//! The eigenvectors of a matrix over Q or Q(i): found exactly, and then evaluated at certified eigenvalues.
//!
//! For each irreducible factor `p` of the characteristic polynomial, the kernel of `M - t` is computed once over the
//! field with a root `t` of `p`. So the number of vectors is exact, however close two eigenvalues are.

use super::poly::KPoly;
use super::tower::Tower;
use crate::algebra::float::roots::{self, Roots};
use crate::algebra::float::{Complex, Parts, Target};
use crate::algebra::linalg::Matrix;
use crate::algebra::{Int, MathError, QMPoly, QPoly, Rat, ZMPoly, control};

/// The real and the imaginary part of a number.
type Gaussian = (Rat, Rat);

/// A basis of each eigenspace. In each vector the last entry that is not zero is 1, and the other vectors of its
/// eigenspace have 0 there.
pub struct Eigenvectors {
    /// Those whose eigenvalue lies in the field of the entries, by rising eigenvalue.
    pub exact: Vec<Vec<Gaussian>>,
    /// The others, by their eigenvalues in [`roots::order`].
    pub rounded: Vec<Vec<Parts>>,
}

/// The eigenvectors of a square matrix. Without `keep_exact`, all are rounded.
pub fn eigenvectors(matrix: &Matrix<Gaussian>, target: Target, keep_exact: bool) -> Result<Eigenvectors, MathError> {
    // Elements are polynomials in one root: i, or 0 if the matrix is real.
    let root = ZMPoly::variable(1, 0);
    let is_real = matrix.entries().iter().all(|entry| entry.1.is_zero());
    let field = Tower::new(vec![if is_real { root } else { &root * &root + ZMPoly::one(1) }])?;
    // A multiple of the matrix has the same eigenvectors in the same order.
    let scale = Rat::from(matrix.entries().iter().fold(Int::ONE, |den, (re, im)| den.lcm(re.den()).lcm(im.den())));
    let matrix = matrix.map(|(re, im)| QMPoly::from_dense(1, 0, &QPoly::from_rats(&[re * &scale, im * &scale])));
    let size = matrix.rows();
    let pencil = Matrix::from_fn(size, size, |i, j| {
        let diagonal = if i == j { ZMPoly::variable(2, 0) } else { ZMPoly::zero(2) };
        diagonal - matrix[(i, j)].num().with_first_variable()
    });
    let characteristic = field.poly(&pencil.det(2).into());

    let (mut exact, mut rounded) = (Vec::new(), Vec::new());
    for (factor, multiplicity) in field.factor(&characteristic)? {
        let extension = field.extended(field.flat(&factor).into_parts().0);
        let vectors = if multiplicity == 1 && factor.degree() > 1 {
            Vec::from_iter(adjugate_column(&field, &extension, &matrix, &characteristic))
        } else {
            kernel(&extension, pencil.map(|entry| extension.reduce(&entry.clone().into())))?
        };
        if keep_exact && factor.degree() == 1 {
            let number = |element: &QMPoly| parts(element).map(|part| part.coeff(0)).into();
            let eigenvalue: Gaussian = number(&extension.reduce(&ZMPoly::variable(2, 0).into()));
            exact.extend(vectors.iter().map(|vector| (eigenvalue.clone(), vector.iter().map(number).collect())));
        } else {
            for vector in &vectors {
                rounded.extend(at_each_root(&extension.equations()[0], vector, target)?);
            }
        }
    }
    exact.sort_by(|a: &(Gaussian, Vec<Gaussian>), b| a.0.cmp(&b.0));
    rounded.sort_by(|a, b| roots::order(&a.0, &b.0));
    Ok(Eigenvectors {
        exact: exact.into_iter().map(|(_, vector)| vector).collect(),
        rounded: rounded.into_iter().map(|(_, vector)| vector).collect(),
    })
}

/// The real and the imaginary part of a polynomial in `t` and `i`.
fn parts(element: &QMPoly) -> [QPoly; 2] {
    [0, 1].map(|power| element.map(|num| num.coefficient(1, power)).to_dense(0))
}

/// The first column of the adjugate of `t - M` that does not vanish at the root `t`. A simple eigenvalue has one, and
/// it needs no division: its coefficients follow from `b_(k-1) = M b_k + c_k e`, with `c` the characteristic polynomial.
fn adjugate_column(field: &Tower, extension: &Tower, matrix: &Matrix<QMPoly>, c: &KPoly) -> Option<Vec<QMPoly>> {
    let (size, zero) = (matrix.rows(), field.constant(&Rat::ZERO));
    let column = |unit: usize| {
        let mut steps = vec![vec![zero.clone(); size]];
        for coeff in c.coeffs()[1..].iter().rev() {
            control::checkpoint();
            let last = &steps[steps.len() - 1];
            let dot = |row: &[QMPoly]| row.iter().zip(last).fold(zero.clone(), |sum, (a, b)| sum + field.mul(a, b));
            let mut next: Vec<QMPoly> = matrix.iter_rows().map(dot).collect();
            next[unit] += coeff;
            steps.push(next);
        }
        let entry = |i: usize| KPoly::new(steps.iter().rev().map(|step| step[i].clone()).collect());
        (0..size).map(|i| extension.reduce(&field.flat(&entry(i)))).collect::<Vec<_>>()
    };
    (0..size).map(column).find(|column| !column.iter().all(QMPoly::is_zero))
}

/// Gauss-Jordan elimination. Each vector has 1 at one column without a pivot, and 0 at the others.
fn kernel(field: &Tower, mut matrix: Matrix<QMPoly>) -> Result<Vec<Vec<QMPoly>>, MathError> {
    let (size, mut pivots) = (matrix.rows(), Vec::new());
    for column in 0..size {
        let rank = pivots.len();
        let Some(found) = (rank..size).find(|&i| !matrix[(i, column)].is_zero()) else { continue };
        matrix.swap_rows(rank, found);
        let inverse = field.inverse(&matrix[(rank, column)])?;
        matrix.row_mut(rank).iter_mut().for_each(|entry| *entry = field.mul(entry, &inverse));
        for i in (0..size).filter(|&i| i != rank) {
            control::checkpoint();
            let (row, pivot_row) = matrix.two_rows(i, rank);
            let multiple = row[column].clone();
            row.iter_mut().zip(pivot_row).for_each(|(entry, by)| *entry -= &field.mul(&multiple, by));
        }
        pivots.push(column);
    }
    let vector = |free: usize| {
        let mut vector = vec![field.constant(&Rat::ZERO); size];
        vector[free] = field.constant(&Rat::ONE);
        pivots.iter().enumerate().for_each(|(row, &pivot)| vector[pivot] = -&matrix[(row, free)]);
        vector
    };
    Ok(matrix.free_columns(&pivots).into_iter().map(vector).collect())
}

/// Each root `t` of `equation`, with the vector's value there divided by its last entry that is not zero.
fn at_each_root(equation: &ZMPoly, vector: &[QMPoly], target: Target) -> Result<Vec<(Parts, Vec<Parts>)>, MathError> {
    let Some(last) = vector.iter().rposition(|entry| !entry.is_zero()) else { return Ok(Vec::new()) };
    let [re, im] = [0, 1].map(|power| equation.coefficient(1, power).to_dense(0));
    let (mut roots, entries) = (Roots::new(&re, &im), vector[..=last].iter().map(parts).collect::<Vec<_>>());
    let height = entries.iter().flatten().map(|part| part.num().max_bits()).fold(re.max_bits(), u64::max);
    let values = target.values(height, |bits| {
        let i = Complex { re: 0.into(), im: 1.into() };
        let balls: Vec<_> =
            entries.iter().map(|entry| entry.each_ref().map(|f| roots::coefficients(f, bits))).collect();
        let mut values = Vec::new();
        for t in roots.enclose(bits) {
            let at_t: Vec<Complex> = balls.iter().map(|[re, im]| t.horner(re) + t.horner(im) * &i).collect();
            values.push(t);
            values.extend(at_t[..last].iter().map(|entry| entry / &at_t[last]));
            values.extend((last..vector.len()).map(|k| Complex::from(i64::from(k == last))));
        }
        values
    })?;
    Ok(values.chunks(vector.len() + 1).map(|chunk| (chunk[0].clone(), chunk[1..].to_vec())).collect())
}
