//! The group law of an elliptic curve in homogeneous coordinates, which needs no division.
//!
//! The curve `[a, b]` is `y^2 + x y = x^3 + a x^2 + b` in characteristic 2, and otherwise `y^2 = x^3 + a x + b`. The
//! formulas are those of the chord and the tangent with their denominators cleared. Nothing tests that a point is on it.

use super::Galois;
use crate::algebra::Int;

/// `[X, Y, Z]` with a non-zero `Z` stands for `(X/Z, Y/Z)`. The point at infinity is `None` in results.
pub type Point = [Int; 3];

/// The points of all curves over a field.
pub struct Plane<'a>(pub &'a dyn Galois);

impl Plane<'_> {
    fn is_binary(&self) -> bool {
        self.0.prime().to_i64() == Some(2)
    }

    /// The sum of integer multiples of products.
    fn form(&self, terms: &[(i64, &[&Int])]) -> Int {
        let field = self.0;
        terms.iter().fold(Int::ZERO, |sum, &(multiple, factors)| {
            let mut product =
                factors[1..].iter().fold(factors[0].clone(), |product, factor| field.times(&product, factor));
            if multiple.abs() != 1 {
                product = field.times(&product, &field.integer(&Int::new(multiple.abs())));
            }
            if multiple < 0 { field.minus(&sum, &product) } else { field.plus(&sum, &product) }
        })
    }

    pub fn negated(&self, [x, y, z]: Point) -> Point {
        let y = if self.is_binary() { self.0.plus(&x, &y) } else { self.0.minus(&Int::ZERO, &y) };
        [x, y, z]
    }

    /// The slope of the chord is `u / v`.
    pub fn sum(&self, curve: &[Int; 2], first: &Point, [x2, y2, z2]: &Point) -> Option<Point> {
        let (field, [x1, y1, z1]) = (self.0, first);
        let (x, y, z) = (&field.times(x1, z2), &field.times(y1, z2), &field.times(z1, z2));
        let (u, v) = (&field.minus(&field.times(y2, z1), y), &field.minus(&field.times(x2, z1), x));
        if v.is_zero() {
            return u.is_zero().then(|| self.doubled(curve, first))?;
        }
        let square = &field.times(v, v);
        let (cube, scaled) = (&field.times(square, v), &field.times(square, x));
        // The new x is `top / (v^2 z)`.
        let top = &if self.is_binary() {
            self.form(&[(1, &[u, &field.plus(u, v), z]), (1, &[&curve[0], square, z]), (1, &[cube])])
        } else {
            self.form(&[(1, &[u, u, z]), (-1, &[cube]), (-2, &[scaled])])
        };
        let new_x = field.times(v, top);
        let on_chord = self.form(&[(1, &[u, &field.minus(top, scaled)]), (1, &[cube, y])]);
        finite(self.negated([new_x, on_chord, field.times(cube, z)]))
    }

    fn doubled(&self, [a, b]: &[Int; 2], [x, y, z]: &Point) -> Option<Point> {
        let field = self.0;
        let (xx, zz) = (&field.times(x, x), &field.times(z, z));
        if self.is_binary() {
            // The new x is `x^2 + b / x^2`, which is `top / s^2`.
            let (s, fourth) = (&field.times(x, z), &field.times(xx, xx));
            let top = &self.form(&[(1, &[fourth]), (1, &[b, zz, zz])]);
            let slope = &self.form(&[(1, &[xx]), (1, &[y, z]), (1, &[s])]);
            let new_y = self.form(&[(1, &[fourth, s]), (1, &[slope, top])]);
            return finite([field.times(s, top), new_y, self.form(&[(1, &[s, s, s])])]);
        }
        // The slope of the tangent is `w / 2s`, and the new x is `top / 4s^2`.
        let (w, s) = (&self.form(&[(1, &[a, zz]), (3, &[xx])]), &field.times(y, z));
        let (ys, scaled) = (&field.times(y, s), &self.form(&[(4, &[x, y, s])]));
        let top = &self.form(&[(1, &[w, w]), (-2, &[scaled])]);
        let new_y = self.form(&[(1, &[w, &field.minus(scaled, top)]), (-8, &[ys, ys])]);
        finite([self.form(&[(2, &[top, s])]), new_y, self.form(&[(8, &[s, s, s])])])
    }
}

/// The point, unless it is at infinity.
pub fn finite(point: Point) -> Option<Point> {
    (!point[2].is_zero()).then_some(point)
}
