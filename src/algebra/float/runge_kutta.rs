//! Explicit Runge-Kutta methods in doubles.

use crate::algebra::control;

/// A Butcher tableau. The nodes are the sums of its rows.
pub struct Method {
    rows: &'static [&'static [f64]],
    weights: &'static [f64],
}

/// The classical method of order 4.
pub const FOURTH_ORDER: Method =
    Method { rows: &[&[], &[0.5], &[0.0, 0.5], &[0.0, 0.0, 1.0]], weights: &[1. / 6., 1. / 3., 1. / 3., 1. / 6.] };

/// Butcher's method of order 5, in six stages.
pub const FIFTH_ORDER: Method = Method {
    rows: &[
        &[],
        &[0.25],
        &[0.125, 0.125],
        &[0.0, 0.0, 0.5],
        &[3. / 16., -3. / 8., 3. / 8., 9. / 16.],
        &[-3. / 7., 8. / 7., 6. / 7., -12. / 7., 8. / 7.],
    ],
    weights: &[7. / 90., 0.0, 16. / 45., 2. / 15., 16. / 45., 7. / 90.],
};

impl Method {
    /// The solution of `y' = slope(x, y)` at `x + h`.
    pub fn step(&self, slope: impl Fn(f64, &[f64]) -> Vec<f64>, x: f64, y: &[f64], h: f64) -> Vec<f64> {
        control::checkpoint();
        let advance = |weights: &[f64], stages: &[Vec<f64>]| -> Vec<f64> {
            let change = |i: usize| weights.iter().zip(stages).map(|(weight, k)| weight * h * k[i]).sum::<f64>();
            y.iter().enumerate().map(|(i, y)| y + change(i)).collect()
        };
        let mut stages = Vec::new();
        for row in self.rows {
            stages.push(slope(x + row.iter().sum::<f64>() * h, &advance(row, &stages)));
        }
        advance(self.weights, &stages)
    }
}
