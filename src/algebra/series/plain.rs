//! Power series term by term, each from the linear differential equation that it satisfies.
//! See Knuth, *The Art of Computer Programming*, vol. 2, section 4.7.

use crate::algebra::constant::{Constant, Polynomial};

/// The terms `(j, f_j)` of positive degree that are not 0.
fn tail(f: &Polynomial) -> Vec<(usize, Constant)> {
    f.support().filter(|&j| j > 0).map(|j| (j, f.coeff(j))).collect()
}

/// The terms `(j, j g_j)` of `t g'`.
fn slopes(g: &Polynomial) -> Vec<(usize, Constant)> {
    tail(&g.derivative().shifted(1))
}

/// The next coefficient of the product of `tail` and the series that begins with `known`.
fn convolution(tail: &[(usize, Constant)], known: &[Constant]) -> Constant {
    let k = known.len();
    Constant::dot(tail.iter().take_while(|(j, _)| *j <= k).map(|(j, coeff)| (coeff, &known[k - j])))
}

/// `a / b`: `b_0 y_k = a_k - sum of b_j y_(k-j)`.
pub fn quotient(a: &Polynomial, b: &Polynomial, len: usize) -> Vec<Constant> {
    let (inverse, tail) = (b.coeff(0).recip_of_nonzero(), tail(b));
    let mut y = Vec::new();
    for k in 0..len {
        y.push((a.coeff(k) - convolution(&tail, &y)) * &inverse);
    }
    y
}

/// The integral from 0.
pub fn integral(f: &Polynomial) -> Vec<Constant> {
    let terms = f.coefficients().into_iter().zip(1..).map(|(coeff, k)| coeff * Constant::ratio(1, k));
    std::iter::once(Constant::ZERO).chain(terms).collect()
}

/// `start exp(g)`, from `y' = g' y`.
pub fn exp(g: &Polynomial, start: Constant, len: usize) -> Vec<Constant> {
    let (slopes, mut y) = (slopes(g), vec![start]);
    for k in 1..len as i64 {
        y.push(convolution(&slopes, &y) * Constant::ratio(1, k));
    }
    y
}

/// `start (1 + g)^a`, from `(1 + g) y' = a g' y`: `k y_k = sum of ((a + 1) j - k) g_j y_(k-j)`.
pub fn power(g: &Polynomial, a: &Constant, start: Constant, len: usize) -> Vec<Constant> {
    let (tail, slopes, mut y) = (tail(g), slopes(&g.scaled(&(a + Constant::ONE))), vec![start]);
    for k in 1..len as i64 {
        y.push(convolution(&slopes, &y) * Constant::ratio(1, k) - convolution(&tail, &y));
    }
    y
}

/// `start` times the solutions of `c' = curvature g' s` and `s' = g' c` that begin with 1 and 0.
pub fn cos_sin(g: &Polynomial, curvature: i64, start: Constant, len: usize) -> [Vec<Constant>; 2] {
    let (slopes, mut cos, mut sin) = (slopes(g), vec![start], vec![Constant::ZERO]);
    for k in 1..len as i64 {
        let next_sin = convolution(&slopes, &cos) * Constant::ratio(1, k);
        cos.push(convolution(&slopes, &sin) * Constant::ratio(curvature, k));
        sin.push(next_sin);
    }
    [cos, sin]
}
