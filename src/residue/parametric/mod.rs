//! Polynomials in one variable whose coefficients are rational functions of the other variables.

use super::univariate::Univariate;
use crate::algebra::constant::Divisor;
use crate::algebra::constant::euclid::{self, shifted};
use crate::algebra::linalg::{Matrix, bareiss};
use crate::algebra::{Int, Integral, QMPoly, Rat, ZMPoly, control, gcd};

/// `num / den` in lowest terms, where `den` is free of the variable number `var`.
#[derive(Clone, Debug)]
pub struct Parametric {
    var: usize,
    num: QMPoly,
    den: Divisor,
}

impl Parametric {
    pub fn new(var: usize, poly: QMPoly) -> Parametric {
        control::reserve(64.0 * poly.num().degree(var) as f64);
        Parametric { var, num: poly, den: Divisor::default() }
    }

    /// `num / (scale den)` in the same variable.
    fn quotient(&self, mut num: ZMPoly, scale: Int, mut den: Divisor) -> Parametric {
        den.cancel(&mut num);
        Parametric { var: self.var, num: QMPoly::new(num, scale), den }
    }

    /// The quotient by a non-zero polynomial in the parameters.
    pub fn over(&self, poly: &QMPoly) -> Parametric {
        let (constant, divisor) = Divisor::of(poly.num());
        self.quotient(self.top().scaled(poly.den()), constant * self.num.den(), self.den.times_power(&divisor, 1))
    }

    /// The numerator, and the denominator, which is primitive with a positive leading coefficient.
    pub fn into_fraction(self) -> (QMPoly, ZMPoly) {
        let den = self.den.multiply(&ZMPoly::one(self.top().nvars()));
        (self.num, den)
    }

    /// The integer polynomial on top.
    fn top(&self) -> &ZMPoly {
        self.num.num()
    }

    /// The product of `poly` with the whole denominator of `self`.
    fn times_bottom(&self, poly: &ZMPoly) -> ZMPoly {
        self.den.multiply(poly).scaled(self.num.den())
    }
}

impl Univariate for Parametric {
    fn number(&self, n: i64) -> Self {
        Parametric::new(self.var, QMPoly::constant(self.top().nvars(), &n.into()))
    }

    fn is_zero(&self) -> bool {
        self.num.is_zero()
    }

    fn degree(&self) -> usize {
        self.top().degree(self.var) as usize
    }

    fn plus(&self, other: &Self) -> Self {
        let den = self.den.lcm(&other.den);
        let [left, right] = [self, other].map(|f| f.num.rearranged(|num| den.without(&f.den).multiply(num)));
        let (num, scale) = (left + right).into_parts();
        self.quotient(num, scale, den)
    }

    fn times(&self, other: &Self) -> Self {
        let [(left, right_den), (right, left_den)] = [(self, other), (other, self)].map(|(top, bottom)| {
            let (mut num, mut den) = (top.top().clone(), bottom.den.without(&top.den));
            let shared = bottom.den.without(&den);
            den.cancel(&mut num);
            (QMPoly::reduced(num, top.num.den().clone()), den.times_power(&shared, 1))
        });
        let num = left * right;
        let den = if num.is_zero() { Divisor::default() } else { left_den.times_power(&right_den, 1) };
        Parametric { var: self.var, num, den }
    }

    fn scaled(&self, factor: &Rat) -> Self {
        if factor.is_zero() { self.number(0) } else { Parametric { num: self.num.scaled(factor), ..self.clone() } }
    }

    fn shifted(&self, k: usize) -> Self {
        Parametric { num: self.num.rearranged(|num| shifted(num, self.var, k as u64)), ..self.clone() }
    }

    fn derivative(&self) -> Self {
        self.quotient(self.top().derivative(self.var), self.num.den().clone(), self.den.clone())
    }

    fn div_rem(&self, divisor: &Self) -> (Self, Self) {
        if self.degree() < divisor.degree() {
            return (self.number(0), self.clone());
        }
        let (quotient, remainder, steps) = euclid::pseudo_div_rem(self.top(), divisor.top(), self.var);
        let lead = if steps == 0 { ZMPoly::one(self.top().nvars()) } else { divisor.top().lead_in(self.var) };
        let (constant, lead) = Divisor::of(&lead);
        let (scale, den) = (constant.pow(steps) * self.num.den(), self.den.times_power(&lead, steps));
        (
            self.quotient(divisor.times_bottom(&quotient), scale.clone(), den.clone()),
            self.quotient(remainder, scale, den),
        )
    }

    fn is_coprime(&self, other: &Self) -> bool {
        gcd::multivariate(self.top(), other.top()).degree(self.var) == 0
    }

    fn inverse_mod(&self, modulus: &Self) -> Option<Self> {
        let reduced = self.modulo(modulus);
        let (cofactor, resultant) = euclid::cofactor(reduced.top(), modulus.top(), self.var)?;
        let (_, cofactor, rest) = gcd::with_cofactors(&cofactor, &resultant);
        let (constant, den) = Divisor::of(&rest);
        Some(self.quotient(reduced.times_bottom(&cofactor), constant, den))
    }

    fn coordinates(basis: &[Self], target: &Self) -> Option<Vec<Self>> {
        let (size, var) = (basis.len(), target.var);
        let matrix = Matrix::from_fn(size, size, |i, j| basis[j].top().coefficient(var, i as u64));
        let right = Matrix::from_fn(size, 1, |i, _| target.top().coefficient(var, i as u64));
        let (solution, det) = bareiss::solve(&bareiss::Polynomials(target.top().nvars()), &matrix, &right)?;
        let (constant, den) = Divisor::of(&det);
        let (scale, den) = (constant * target.num.den(), den.times_power(&target.den, 1));
        let coordinate = |(entry, b): (&ZMPoly, &Self)| b.quotient(b.times_bottom(entry), scale.clone(), den.clone());
        Some(solution.entries().iter().zip(basis).map(coordinate).collect())
    }
}
