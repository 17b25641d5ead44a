//! The local route: multiplicity, local cohomology class and residue at one isolated zero.
//!
//! The point is moved to the origin, where a standard basis gives the local algebra and its Bezoutian gives the class
//! `[1 / f_1...f_n]`. The residue of `phi` pairs that class with the Taylor series of `phi`. The same code runs
//! exactly over the rational functions of the parameters, and at places modulo primes.

mod bezoutian;
mod duality;
mod translate;

use self::translate::translated;
use crate::algebra::ideal::Ratio;
use crate::algebra::ideal::local::{self, Monomial, Ratios, Size, Terms};
use crate::algebra::ideal::sampling::{Place, Sampler};
use crate::algebra::linalg::Matrix;
use crate::algebra::{MPoly, MathError, ZMPoly};

/// Up to this multiplicity, exact arithmetic takes milliseconds.
const EXACT_LENGTH: usize = 12;
/// With more parameters than this, interpolation needs so many places that exact arithmetic is faster.
const SAMPLED_PARAMETERS: usize = 2;

/// Equations near a point. Their first variables are the coordinates, and the others are parameters.
pub struct Germ {
    point: Vec<Ratio>,
    /// With the point at the origin, and without denominators.
    equations: Vec<ZMPoly>,
    /// The product of those denominators.
    scale: Ratio,
    size: Size,
}

/// A polynomial as one in its first `nmain` variables.
fn over_parameters(poly: &ZMPoly, nmain: usize) -> MPoly<Ratio> {
    let (terms, mut split) = (poly.terms().collect::<Vec<_>>(), MPoly::zero(nmain));
    for group in terms.chunk_by(|a, b| a.0[..nmain] == b.0[..nmain]) {
        let lowered = group.iter().map(|&(exps, coeff)| ([&vec![0; nmain], &exps[nmain..]].concat(), coeff.clone()));
        split.push(&group[0].0[..nmain], ZMPoly::from_terms(poly.nvars(), lowered).into());
    }
    split
}

impl Germ {
    /// An error if the point is a zero that is not isolated. There is at least one coordinate.
    pub fn new(equations: &[Ratio], point: Vec<Ratio>) -> Result<Germ, MathError> {
        let scale = ZMPoly::one(point[0].den().nvars()).into();
        let mut germ = Germ { point, equations: Vec::new(), scale, size: Size { length: 0, depth: 0 } };
        if equations.iter().any(|f| !translated(f.num().num(), &germ.point, 1).0.is_zero()) {
            return Ok(germ);
        }
        for f in equations {
            let [num, den] = f.integral_parts();
            let (moved, extra) = translated(&num, &germ.point, u64::MAX);
            let [num, den] = Ratio::new(&moved, &(den * extra)).integral_parts();
            germ.equations.push(num);
            germ.scale = germ.scale.times(&den.into());
        }
        germ.size = local::size(&germ.equations, germ.point.len())?;
        Ok(germ)
    }

    /// The length of the local algebra; 0 if the point is no zero.
    pub fn multiplicity(&self) -> usize {
        self.size.length
    }

    fn exact(&self) -> Ratios {
        Ratios(self.scale.den().nvars())
    }

    /// The class at a place. See [`duality::class`].
    fn class_at(&self, place: &Place) -> Result<Terms<u64>, MathError> {
        let equations: Vec<_> = self.equations.iter().map(|f| place.specialize(f, self.point.len())).collect();
        duality::class(place.field, &equations, self.size).ok_or_else(Place::unlucky)
    }

    fn sampled_class(&self) -> Result<Terms<Ratio>, MathError> {
        let sampler = Sampler::new(&self.equations, self.point.len()).with_large_primes();
        let (monomials, values) = sampler.recover::<Vec<_>>(&|place| Ok(self.class_at(place)?.into_iter().unzip()))?;
        Ok(monomials.into_iter().zip(values.into_ratios()).collect())
    }

    fn exact_class(&self) -> Result<Terms<Ratio>, MathError> {
        let equations: Vec<_> = self.equations.iter().map(|f| over_parameters(f, self.point.len())).collect();
        duality::class(self.exact(), &equations, self.size).ok_or_else(Place::unlucky)
    }

    /// At a simple zero the class is 1 over the Jacobian.
    fn simple_class(&self) -> Terms<Ratio> {
        let n = self.point.len();
        let slope = |i: usize, j| (0..n).fold(self.equations[i].derivative(j), |f, var| f.below(var, 1));
        vec![(Monomial::one(n), Ratio::from(Matrix::from_fn(n, n, slope).det(self.exact().0)).recip())]
    }

    /// The class of the equations without their denominators.
    fn unscaled_class(&self) -> Result<Terms<Ratio>, MathError> {
        let parameters = Sampler::new(&self.equations, self.point.len()).parameter_count();
        match self.size.length {
            0 => Ok(Vec::new()),
            1 => Ok(self.simple_class()),
            length if length <= EXACT_LENGTH || parameters > SAMPLED_PARAMETERS => self.exact_class(),
            _ => self.sampled_class(),
        }
    }

    /// The residue of each product of powers of the `z_i - a_i` that is outside the local ideal, by ascending degree.
    /// These include their divisors. There is one equation for each coordinate.
    pub fn class(&self) -> Result<Terms<Ratio>, MathError> {
        Ok(self.unscaled_class()?.into_iter().map(|(monomial, value)| (monomial, value.times(&self.scale))).collect())
    }

    /// The residue of `phi`. There is one equation for each coordinate.
    pub fn residue(&self, phi: &Ratio) -> Result<Ratio, MathError> {
        let (n, length) = (self.point.len(), self.size.length);
        if length == 0 {
            return Ok(ZMPoly::zero(self.exact().0).into());
        }
        let [(num, below_num), (den, below_den)] =
            phi.integral_parts().map(|part| translated(&part, &self.point, length as u64));
        if den.terms().last().is_none_or(|(exps, _)| exps[..n].iter().any(|&e| e > 0)) {
            return Err(MathError::new("the numerator has a pole at the point"));
        }
        let sampler = Sampler::new(self.equations.iter().chain([&num, &den]), n).with_large_primes();
        let value = if length <= EXACT_LENGTH || sampler.parameter_count() > SAMPLED_PARAMETERS {
            let [num, den] = [&num, &den].map(|part| over_parameters(part, n));
            duality::pairing(self.exact(), &self.unscaled_class()?, &num, &den)
        } else {
            let probe = |place: &Place| {
                let ([num, den], class) = ([&num, &den].map(|part| place.specialize(part, n)), self.class_at(place)?);
                Ok(((), vec![duality::pairing(place.field, &class, &num, &den).ok_or_else(Place::unlucky)?]))
            };
            sampler.recover(&probe)?.1.into_ratios().pop()
        };
        Ok(value.ok_or_else(Place::unlucky)?.times(&self.scale).times(&Ratio::new(&below_den, &below_num)))
    }
}
