//! The choice of a route for the residues at all zeros.
//!
//! Over Q, a system is decomposed exactly. Parameters, and the univariate form of a general system, go by images.

use super::global::{Conjugates, Integrand};
use super::shape::Shape;
use super::{Method, Residues, System, lexicographic, residues, separated, sorted, system};
use crate::algebra::ideal::{Quotient, Ratio};
use crate::algebra::{MathError, QMPoly, Rat, ZMPoly, control};

/// `phi dz / (f_1...f_n)`, in the variables of an [`Integrand`].
pub struct Question {
    pub phi: Ratio,
    pub equations: Vec<Ratio>,
    pub method: Method,
}

/// A polynomial that is `1 / den` modulo the ideal. If `m` is the minimal polynomial of `den`, that is
/// `(m(0) - m(den)) / (m(0) den)`.
fn inverse(algebra: &Quotient, den: &QMPoly) -> Result<QMPoly, MathError> {
    let minimal = algebra.minimal_polynomial(den);
    if minimal.coeff(0).is_zero() {
        return Err(system::pole_at_a_zero());
    }
    let rest = algebra.evaluate(&minimal.coeffs()[1..], &algebra.multiplier(den), &algebra.one());
    Ok(algebra.poly(&rest).scaled(&Rat::from(-minimal.coeff(0)).recip()))
}

impl Question {
    /// The numerator, its denominator and the system in the coordinates alone; `None` if there are parameters.
    fn over_q(&self) -> Option<(QMPoly, QMPoly, System)> {
        let coordinates: Vec<usize> = (0..self.equations.len()).collect();
        let has_parameter = |poly: &ZMPoly| (coordinates.len()..poly.nvars()).any(|var| poly.has_variable(var));
        let mut all = self.equations.iter().chain([&self.phi]);
        if all.any(|f| has_parameter(f.num().num()) || has_parameter(f.den())) {
            return None;
        }
        let own = |poly: &QMPoly| poly.rearranged(|poly| poly.clone().restricted(&coordinates));
        let system = System::new(self.equations.iter().map(|f| own(f.num())).collect(), coordinates.len()).ok()?;
        Some((own(self.phi.num()), own(&self.phi.den().clone().into()), system))
    }

    /// The lexicographic form by an exact method, if there is one that was asked for or is the fastest.
    /// `is_wanted` says that this form is the goal.
    fn exact(&self, is_wanted: bool) -> Result<Option<Vec<Residues>>, MathError> {
        let Some((num, den, system)) = self.over_q() else {
            let fault = || MathError::new("the methods of the papers take no parameters; leave out the method");
            return if self.method == Method::Fastest { Ok(None) } else { Err(fault()) };
        };
        let is_special = self.method != Method::Fastest
            || Shape::recognize(system.equations()).is_some()
            || separated::variables(&system).is_some();
        let phi = match den.num().is_constant() {
            true if is_special || is_wanted => num,
            false if is_special => num * inverse(system.quotient()?, &den)?,
            _ => return Ok(None),
        };
        residues(&phi, &system, self.method).map(Some)
    }

    pub fn lexicographic(&self) -> Result<Vec<Residues>, MathError> {
        if let Some(all) = self.exact(true)? {
            return Ok(all);
        }
        let parts = Integrand::new(&self.phi, &self.equations).conjugates()?;
        let all = control::par_map(parts.iter().collect(), lexicographic::of_conjugates);
        Ok(sorted(all.into_iter().collect::<Result<_, _>>()?))
    }

    pub fn univariate(&self) -> Result<Vec<Conjugates>, MathError> {
        let Some(all) = self.exact(false)? else { return Integrand::new(&self.phi, &self.equations).conjugates() };
        let mut parts: Vec<Conjugates> = all.into_iter().map(Conjugates::of_basis).collect::<Result<_, _>>()?;
        Conjugates::sort(&mut parts);
        Ok(parts)
    }
}
