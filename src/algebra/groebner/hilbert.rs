//! The Hilbert function that a Hilbert series describes.

use crate::algebra::{Int, QPoly, ZPoly, control};

pub struct HilbertFunction {
    /// The values from degree 0 on, until the polynomial gives them.
    pub first_values: Vec<Int>,
    pub polynomial: QPoly,
}

impl HilbertFunction {
    /// For the series `numerator / (1 - t)^nvars`.
    pub fn new(mut numerator: ZPoly, nvars: usize) -> HilbertFunction {
        let (mut dimension, one_minus_t) = (nvars, ZPoly::from_i64s(&[1, -1]));
        while let Some(quotient) = numerator.exact_div(&one_minus_t).filter(|_| dimension > 0) {
            (numerator, dimension) = (quotient, dimension - 1);
        }
        let mut first_values = numerator.coeffs().to_vec();
        for _ in 0..dimension {
            control::checkpoint();
            (1..first_values.len()).for_each(|k| first_values[k] = &first_values[k] + &first_values[k - 1]);
        }
        // The term `t^k` contributes `C(n - k + dimension - 1, dimension - 1)`.
        let mut sum = ZPoly::new(Vec::new());
        for (k, coeff) in (0..).zip(numerator.coeffs()).filter(|(_, coeff)| dimension > 0 && !coeff.is_zero()) {
            control::checkpoint();
            sum += &(1..dimension as i64)
                .fold(ZPoly::constant(coeff.clone()), |product, j| product * ZPoly::from_i64s(&[j - k, 1]));
        }
        let den = Int::factorial(dimension.saturating_sub(1) as u64);
        while first_values.last().is_some_and(|last| last * &den == sum.eval(&Int::from(first_values.len() - 1))) {
            first_values.pop();
        }
        HilbertFunction { first_values, polynomial: QPoly::new(sum, den) }
    }
}
