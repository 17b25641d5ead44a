//! The roots of a polynomial over the constants, in certified enclosures.

use std::sync::{Arc, Mutex, PoisonError};

use super::enclose::{Enclosure, Sample};
use super::{Constant, Polynomial};
use crate::algebra::float::Complex;
use crate::algebra::float::roots::Roots;

/// The roots of a squarefree polynomial that does not vanish at 0, in an order that stays the same.
/// Parameters take the values that they have in [`Constant::enclose`].
#[derive(Clone)]
pub struct NumericRoots(Arc<Mutex<State>>);

struct State {
    coeffs: Vec<Constant>,
    roots: Roots,
    /// The best enclosures so far, and their bits.
    best: Vec<Complex>,
    bits: u64,
}

fn balls(coeffs: &[Constant], bits: u64) -> Vec<Complex> {
    let mut enclosure = Enclosure::new(Sample::default(), bits);
    coeffs.iter().map(|coeff| enclosure.of(coeff)).collect()
}

impl NumericRoots {
    pub fn new(poly: &Polynomial) -> NumericRoots {
        let coeffs = poly.coefficients();
        // The starting points are chosen by the sizes of the coefficients, so these must stand out from their errors.
        let clear_at = |coeff: &Constant| coeff.precisions().find(|&bits| !coeff.enclose(bits).may_be_zero());
        let bits = coeffs.iter().filter(|coeff| !coeff.is_zero()).filter_map(clear_at).max().unwrap_or(128);
        let roots = Roots::of_balls(balls(&coeffs, bits));
        NumericRoots(Arc::new(Mutex::new(State { coeffs, roots, best: Vec::new(), bits: 0 })))
    }

    /// Root number `index`, to at least `bits` bits. A real root of a visibly real polynomial is exactly real.
    pub fn enclose(&self, index: usize, bits: u64) -> Complex {
        let State { coeffs, roots, best, bits: known } = &mut *self.0.lock().unwrap_or_else(PoisonError::into_inner);
        if *known < bits {
            (*best, *known) = (roots.enclose_with(bits, |own, working| *own = balls(coeffs, working)), bits);
        }
        Complex { re: best[index].re.at(bits + 64), im: best[index].im.at(bits + 64) }
    }
}
