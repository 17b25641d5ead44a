//! Denominators in the parameters, kept as products of irreducible polynomials.
//!
//! Only factors of leading coefficients, discriminants and resultants ever occur. Once these small polynomials
//! are factored, trial division takes the place of every gcd of large ones.

use crate::algebra::{Int, ZMPoly, control, factor};

/// A product of powers of distinct irreducible polynomials, primitive and with positive leading coefficients.
#[derive(Clone, Debug, Default)]
pub struct Divisor(Vec<(ZMPoly, u64)>);

/// Up to this exponent, a divisor is multiplied out from a smaller one by single factors.
const SHORT_STEP: u64 = 2;

/// Resultants and discriminants are homogeneous for some weights, so their powers fill only a thin slice of the box of
/// their degrees. Repeated products cost the slice, where the general method for powers would cost the box.
fn power(prime: &ZMPoly, exponent: u64) -> ZMPoly {
    let variables = prime.degrees().iter().filter(|&&degree| degree > 0).count();
    if prime.len() <= 2 || variables <= 2 || exponent > MAX_REPEATED {
        return prime.pow(exponent);
    }
    (1..exponent).fold(prime.clone(), |power, _| power * prime)
}

/// Beyond this exponent the general method is used, which refuses a result that cannot fit.
const MAX_REPEATED: u64 = 200;

impl Divisor {
    /// A non-zero polynomial as an integer and a divisor.
    pub fn of(poly: &ZMPoly) -> (Int, Divisor) {
        if poly.is_constant() {
            return (poly.lead().clone(), Divisor::default());
        }
        let factor::Factored { constant, factors } = factor::multivariate(poly);
        (constant, Divisor(factors))
    }

    /// The product of the given powers of distinct irreducible polynomials.
    pub(super) fn new(powers: Vec<(ZMPoly, u64)>) -> Divisor {
        Divisor(powers)
    }

    /// Each irreducible polynomial with its exponent.
    pub(super) fn powers(&self) -> &[(ZMPoly, u64)] {
        &self.0
    }

    fn exponent(&self, prime: &ZMPoly) -> u64 {
        self.0.iter().find(|(own, _)| own == prime).map_or(0, |&(_, e)| e)
    }

    /// Combines the exponents of each prime.
    fn zip(&self, other: &Divisor, combine: impl Fn(u64, u64) -> u64) -> Divisor {
        let primes = self.0.iter().chain(other.0.iter().filter(|(prime, _)| self.exponent(prime) == 0));
        let powers = primes.map(|(prime, _)| (prime.clone(), combine(self.exponent(prime), other.exponent(prime))));
        Divisor(powers.filter(|&(_, e)| e > 0).collect())
    }

    /// `self other^exponent`.
    pub fn times_power(&self, other: &Divisor, exponent: u64) -> Divisor {
        self.zip(other, |a, b| a + b * exponent)
    }

    pub fn lcm(&self, other: &Divisor) -> Divisor {
        self.zip(other, u64::max)
    }

    /// What is left after cancelling against `other`.
    pub fn without(&self, other: &Divisor) -> Divisor {
        self.zip(other, u64::saturating_sub)
    }

    /// The product with a polynomial.
    pub fn multiply(&self, poly: &ZMPoly) -> ZMPoly {
        let mut powers = self.0.iter().map(|(prime, exponent)| power(prime, *exponent));
        let Some(first) = powers.next() else { return poly.clone() };
        let product = powers.fold(first, |product, power| product * power);
        if poly.is_constant() && poly.lead().is_one() { product } else { product * poly }
    }

    /// Each divisor multiplied out, in `nvars` variables. Those of one principal part rise by a short factor each, so
    /// each is made from the one before where that divides it.
    pub fn expand_all(divisors: &[Divisor], nvars: usize) -> Vec<ZMPoly> {
        let mut expanded: Vec<ZMPoly> = Vec::new();
        for (index, divisor) in divisors.iter().enumerate() {
            let previous = index.checked_sub(1).filter(|&previous| divisors[previous].without(divisor).0.is_empty());
            let step = previous.map(|previous| (divisor.without(&divisors[previous]), &expanded[previous]));
            expanded.push(match step {
                // The powers of a binomial are short, and quicker to make anew.
                Some((step, previous))
                    if step.0.iter().all(|(prime, exponent)| *exponent <= SHORT_STEP && prime.len() != 2) =>
                {
                    let primes = step.0.iter().flat_map(|(prime, e)| std::iter::repeat_n(prime, *e as usize));
                    primes.fold(previous.clone(), |product, prime| product * prime)
                }
                _ => divisor.multiply(&ZMPoly::one(nvars)),
            });
        }
        expanded
    }

    /// Divides `self` and `num` by their common factors.
    pub fn cancel(&mut self, num: &mut ZMPoly) {
        if num.is_zero() {
            self.0.clear();
        }
        self.cancel_by(|prime| num.exact_div(prime).map(|quotient| *num = quotient).is_some());
    }

    /// Removes each prime as often as `divide` succeeds in dividing a numerator by it.
    pub(super) fn cancel_by(&mut self, mut divide: impl FnMut(&ZMPoly) -> bool) {
        for (prime, exponent) in &mut self.0 {
            while *exponent > 0 && divide(prime) {
                control::checkpoint();
                *exponent -= 1;
            }
        }
        self.0.retain(|&(_, e)| e > 0);
    }
}
