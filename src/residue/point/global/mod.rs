//! Residues at all zeros, with generic parameters and a rational numerator, from images at places modulo primes.

mod image;
mod numeric;
mod representation;
mod univariate;

use self::image::Images;
pub use self::numeric::{NumericPoint, numeric};
pub use self::univariate::{Conjugates, in_variable};
use crate::algebra::ideal::Ratio;
use crate::algebra::ideal::sampling::{Place, Sampler};
use crate::algebra::modular::Field;
use crate::algebra::{MathError, ZMPoly, control};

/// `num dz / (den f_1...f_n)`. The variables are the `n` coordinates, then `t`, which does not occur, then parameters.
#[derive(Clone, Debug)]
pub struct Integrand {
    num: ZMPoly,
    den: ZMPoly,
    equations: Vec<ZMPoly>,
}

impl Integrand {
    /// The denominators of the equations are free of the coordinates.
    pub fn new(phi: &Ratio, equations: &[Ratio]) -> Integrand {
        let (mut phi, mut numerators) = (phi.clone(), Vec::new());
        for [num, den] in equations.iter().map(Ratio::integral_parts) {
            phi = phi.times(&den.into());
            numerators.push(num);
        }
        let [num, den] = phi.integral_parts();
        // A residue has about as many digits as the numerator has degrees.
        control::reserve(num.degrees().iter().chain(&den.degrees()).map(|&degree| degree as f64).sum());
        Integrand { num, den, equations: numerators }
    }

    /// The number of coordinates, which is also the number of the variable `t`.
    fn nmain(&self) -> usize {
        self.equations.len()
    }

    fn sampler(&self) -> Sampler {
        Sampler::new(self.equations.iter().chain([&self.num, &self.den]), self.nmain())
    }

    /// The sum of the residues at all zeros.
    pub fn global_residue(&self) -> Result<Ratio, MathError> {
        let images = Images::new(self);
        let probe = |place: &Place| {
            let image = images.at(place)?;
            let phi = image.numerator()?;
            Ok((phi.len(), vec![place.field.dot(&image.functional()?, &phi)]))
        };
        Ok(self.sampler().recover(&probe)?.1.into_ratios().remove(0))
    }
}
