//! A regular sequence, its quotient algebra and its primary components.

use std::sync::OnceLock;

use crate::algebra::ideal::{Component, Quotient};
use crate::algebra::linalg::Matrix;
use crate::algebra::{Int, MathError, QMPoly, ZMPoly};

/// `n` polynomials in `n` variables.
pub struct System {
    equations: Vec<QMPoly>,
    quotient: OnceLock<Option<Quotient>>,
    components: OnceLock<Vec<Component>>,
}

/// The variables that occur, without `except`.
pub fn occurring(poly: &QMPoly, except: Option<usize>) -> Vec<usize> {
    let degrees = poly.num().degrees();
    (0..degrees.len()).filter(|&var| degrees[var] > 0 && Some(var) != except).collect()
}

/// 1 or -1, for a list of distinct numbers.
pub fn permutation_sign(places: &[usize]) -> i64 {
    let inversions = places.iter().enumerate().map(|(i, a)| places[..i].iter().filter(|&earlier| earlier > a).count());
    if inversions.sum::<usize>() % 2 == 0 { 1 } else { -1 }
}

/// An error unless `count` equations are one for each variable.
pub fn check_square(count: usize, nvars: usize) -> Result<(), MathError> {
    if nvars == 0 {
        return Err(MathError::new("there must be at least one variable"));
    } else if count != nvars {
        let how = if count < nvars { "few" } else { "many" };
        return Err(MathError::new(format!(
            "too {how} equations: there must be one for each variable, so {nvars} and not {count}"
        )));
    }
    Ok(())
}

pub fn infinitely_many() -> MathError {
    MathError::new("the equations have infinitely many common zeros")
}

pub fn pole_at_a_zero() -> MathError {
    MathError::new("the numerator has a pole at a common zero of the equations")
}

impl System {
    pub fn new(equations: Vec<QMPoly>, nvars: usize) -> Result<System, MathError> {
        check_square(equations.len(), nvars)?;
        Ok(System { equations, quotient: OnceLock::new(), components: OnceLock::new() })
    }

    pub fn equations(&self) -> &[QMPoly] {
        &self.equations
    }

    pub fn nvars(&self) -> usize {
        self.equations.len()
    }

    /// The equations without their denominators.
    pub fn numerators(&self) -> Vec<ZMPoly> {
        self.equations.iter().map(|f| f.num().clone()).collect()
    }

    /// The product of those denominators.
    pub fn scale(&self) -> Int {
        self.equations.iter().fold(Int::ONE, |product, f| product * f.den())
    }

    /// The system with equation number `index` raised to a power.
    pub fn raised(&self, index: usize, power: u64) -> Result<System, MathError> {
        let mut equations = self.equations.clone();
        equations[index] = equations[index].pow(power);
        System::new(equations, self.nvars())
    }

    pub fn jacobian(&self) -> QMPoly {
        let n = self.nvars();
        QMPoly::new(Matrix::from_fn(n, n, |i, j| self.equations[i].num().derivative(j)).det(n), self.scale())
    }

    pub fn quotient(&self) -> Result<&Quotient, MathError> {
        let quotient = self.quotient.get_or_init(|| Quotient::of(self.nvars(), &self.numerators()).ok());
        quotient.as_ref().ok_or_else(infinitely_many)
    }

    pub fn components(&self) -> Result<&[Component], MathError> {
        let quotient = self.quotient()?;
        Ok(self.components.get_or_init(|| quotient.components()))
    }

    /// The component whose prime ideal these polynomials generate.
    pub fn component(&self, prime: &[ZMPoly]) -> Result<&Component, MathError> {
        let components = self.components()?;
        let fault = |cause: &str| MathError::new(format!("the ideal is not a prime component of the system: {cause}"));
        let degree = Quotient::of(self.nvars(), prime).map_err(|_| fault("it has infinitely many zeros"))?.dimension();
        let contains = |part: &&Component| prime.iter().all(|g| part.prime.vector(&g.clone().into()).is_zero());
        match components.iter().find(contains) {
            Some(part) if part.prime.dimension() == degree => Ok(part),
            Some(_) => Err(fault("it is not prime")),
            None => Err(fault("the equations do not vanish at its zeros")),
        }
    }
}
