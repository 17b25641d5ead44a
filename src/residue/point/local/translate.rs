//! Moving a point to the origin.

use crate::algebra::ideal::Ratio;
use crate::algebra::{ZMPoly, ring};

/// `poly(z + point)` as a numerator and a denominator, without the terms in which a `z_i` has `limit` or more as its
/// exponent. The coordinates and the denominator are free of the `z_i`, which are the first variables.
pub fn translated(poly: &ZMPoly, point: &[Ratio], limit: u64) -> (ZMPoly, ZMPoly) {
    let (nvars, one) = (poly.nvars(), ZMPoly::one(poly.nvars()));
    let (mut num, mut den) = (poly.clone(), one.clone());
    for var in (0..point.len()).filter(|&var| point[var].is_zero()) {
        num = num.below(var, limit);
    }
    for (var, coordinate) in point.iter().enumerate().filter(|(_, coordinate)| !coordinate.is_zero()) {
        // Horner's rule in `(q z + p) / q`.
        let [p, q] = coordinate.integral_parts();
        let times = |a: &ZMPoly, b: &ZMPoly| (a * b).below(var, limit);
        let linear = (ZMPoly::variable(nvars, var) * &q + p).below(var, limit);
        let (parts, mut sum, mut scale) = (num.coefficients_in(var), ZMPoly::zero(nvars), one.clone());
        for (index, (exponent, part)) in parts.iter().enumerate() {
            let gap = exponent - parts.get(index + 1).map_or(0, |next| next.0);
            sum = sum + part * &scale;
            scale = scale * q.pow(gap);
            let power = if gap < limit { linear.pow(gap) } else { ring::power(&linear, gap, one.clone(), times) };
            sum = times(&sum, &power);
        }
        (num, den) = (sum, den * scale);
    }
    (num, den)
}
