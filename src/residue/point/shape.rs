//! Shape bases `g_1(x), z_2 - g_2(x), ..., z_n - g_n(x)`, for which a point residue is one in `x` alone.

use super::reduction::Operator;
use super::system::{occurring, permutation_sign};
use super::{Residues, graph};
use crate::algebra::ideal::Quotient;
use crate::algebra::{Integral, MathError, QMPoly, QPoly, Rat, ZMPoly, control, gcd};
use crate::residue::denominator::{Denominator, Factor};
use crate::residue::univariate::Univariate;

/// A shape basis with `g_1` in the place of `x`, and each `z_i - g_i` in the place of `z_i`.
pub struct Shape {
    /// The number of `x`.
    var: usize,
    g: QPoly,
    /// Each variable as a polynomial in `x`.
    coordinates: Vec<QPoly>,
    /// The determinant of the matrix that takes the user's equations to this basis. By the transformation law,
    /// it multiplies the numerator.
    pub(super) determinant: QPoly,
}

/// The residues of `theta / g` at each factor, from `theta`, `g` and the factors whose product is `g`.
type AtFactors = fn(&QPoly, &QPoly, &Denominator<QPoly>) -> Result<Vec<QPoly>, MathError>;

impl Shape {
    pub(super) fn univariate(g: &QPoly) -> Shape {
        Shape { var: 0, g: g.clone(), coordinates: vec![QPoly::one().shifted(1)], determinant: QPoly::one() }
    }

    /// Sees a shape basis in any variable, whatever the order and the scale of the equations.
    pub fn recognize(equations: &[QMPoly]) -> Option<Shape> {
        (0..equations.len()).find_map(|first| match occurring(&equations[first], None)[..] {
            [var] => Shape::with_first(equations, first, var),
            _ => None,
        })
    }

    /// With equation number `first` as `g_1`, in the variable `var`.
    pub(super) fn with_first(equations: &[QMPoly], first: usize, var: usize) -> Option<Shape> {
        let mut coordinates = vec![QPoly::one().shifted(1); equations.len()];
        let (mut places, mut scale) = (Vec::new(), Rat::from(1));
        for (index, f) in equations.iter().enumerate() {
            let place = match occurring(f, Some(var))[..] {
                _ if index == first => var,
                [z] if !places.contains(&z) && f.num().degree(z) == 1 && f.num().lead_in(z).is_constant() => z,
                _ => return None,
            };
            if index != first {
                let lead = f.num().lead_in(place).lead().clone();
                coordinates[place] = QPoly::new(f.num().coefficient(place, 0).to_dense(var), -&lead);
                scale = scale * Rat::new(f.den().clone(), lead);
            }
            places.push(place);
        }
        let scale = scale * Rat::from(permutation_sign(&places));
        Some(Shape { var, g: equations[first].to_dense(var), coordinates, determinant: QPoly::constant(scale) })
    }

    /// The remainder by the basis, which is a polynomial in `x`.
    pub(super) fn reduce(&self, poly: &QMPoly) -> QPoly {
        self.substitute(poly.num(), 0).scaled(&Rat::from(poly.den().clone()).recip())
    }

    /// Horner's rule, for a polynomial that is free of the variables before `from`.
    fn substitute(&self, poly: &ZMPoly, from: usize) -> QPoly {
        let Some(var) = (from..poly.nvars()).find(|&var| poly.degree(var) > 0) else {
            return QPoly::constant(poly.lead().clone().into());
        };
        let parts = poly.coefficients_in(var);
        let below = parts.iter().skip(1).map(|part| part.0).chain([0]);
        let value = self.coordinates[var].modulo(&self.g);
        parts.iter().zip(below).fold(QPoly::zero(), |sum, ((exponent, part), next)| {
            control::checkpoint();
            control::reserve((exponent - next) as f64 / 8.0);
            let power = value.raised_mod((exponent - next) as usize, &self.g);
            (sum + self.substitute(part, var + 1)).times_mod(&power, &self.g)
        })
    }

    pub(super) fn residues(&self, phi: &QMPoly, at_factors: AtFactors) -> Result<Vec<Residues>, MathError> {
        let (factored, constant) = Denominator::factored(&self.g);
        let theta = self.reduce(phi).times_mod(&self.determinant, &self.g).scaled(&constant.recip());
        let values = at_factors(&theta, &self.g.scaled(&constant.recip()), &factored)?;
        factored.each(|index| self.component(&factored.factors()[index], &values[index]))
    }

    fn component(&self, factor: &Factor<QPoly>, residue: &QPoly) -> Result<Residues, MathError> {
        let nvars = self.coordinates.len();
        let sparse = |poly: &QPoly| QMPoly::from_dense(nvars, self.var, poly);
        let generator = |z: usize| match z == self.var {
            true => sparse(&factor.poly),
            false => QMPoly::from(ZMPoly::variable(nvars, z)) - sparse(&self.coordinates[z].modulo(&factor.poly)),
        };
        let prime: Vec<ZMPoly> = (0..nvars).map(|z| generator(z).into_parts().0).collect();
        Ok(Residues { multiplicity: factor.order, basis: graph(&Quotient::of(nvars, &prime)?, sparse(residue))? })
    }

    /// Theorem 3.1: `[p_1, ..., p_n, q]` for the operator `sum of p_i d_i + q` that annihilates `[h / f_1...f_n]`,
    /// or for its adjoint. With `s` the squarefree part of `g_1`, it is `s (d_x + sum of g_i' d_i + g_1'/g_1 - h'/h)`.
    pub fn annihilator(&self, h: &QMPoly, adjoint: bool) -> Vec<QMPoly> {
        let (Operator { squarefree, logarithmic, .. }, h) = (Operator::new(&self.g), self.reduce(h));
        let (mut p, mut q) = if h.is_zero() {
            (QPoly::zero(), QPoly::one())
        } else {
            let h = QPoly::from(h.num().normalized());
            let correction = &squarefree * h.derivative();
            let common = QPoly::from(gcd::univariate(h.num(), &correction.num().split_content().1));
            let cleared = h.div_rem(&common).0;
            (squarefree * &cleared, logarithmic * cleared - correction.div_rem(&common).0)
        };
        if adjoint {
            q -= &p.derivative();
            p = -p;
        }
        let coefficients = self.coordinates.iter().map(|g| &p * g.derivative()).chain([q]);
        coefficients.map(|c| QMPoly::from_dense(self.coordinates.len(), self.var, &c)).collect()
    }
}
