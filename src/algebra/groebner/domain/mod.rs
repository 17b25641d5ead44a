//! The coefficients of a Groebner computation: a field, or a ring that stands for its field of fractions.

mod galois;
mod integers;
mod parameters;
mod prime;
mod word_prime;

pub use galois::GaloisField;
pub use integers::Integers;
pub use parameters::Parameters;
pub use prime::SmallPrime;
pub use word_prime::WordPrime;

use super::basis::Basis;
use super::echelon::{self, Source};
use super::monomials::Poly;
use super::{Element, Round, Space};
use crate::algebra::Int;

/// New basis elements, and the sources that gave them.
pub(super) type Found<C> = (Vec<Poly<C>>, Vec<Source>);

/// Arithmetic without fractions, shaped for the inner loop `sum += multiplier * coefficient`.
pub trait Domain: Clone + Send + Sync {
    type Coeff: Clone + Send + Sync;
    /// A running sum of products; the default is zero.
    type Sum: Default + Clone + Send + Sync;
    /// A coefficient made ready to multiply many others.
    type Multiplier;

    /// The image of an integer.
    fn integer(&self, n: &Int) -> Self::Coeff;
    fn is_zero(&self, a: &Self::Coeff) -> bool;
    fn times(&self, a: &Self::Coeff, b: &Self::Coeff) -> Self::Coeff;
    fn multiplier(&self, a: &Self::Coeff) -> Self::Multiplier;
    fn add_product(&self, sum: &mut Self::Sum, a: &Self::Multiplier, b: &Self::Coeff);
    /// The value of a sum, which starts again from zero.
    fn take(&self, sum: &mut Self::Sum) -> Self::Coeff;
    /// Small `(s, m)` with `s value + m head = 0`, where `s` is `None` for 1.
    fn cancel(&self, value: &Self::Coeff, head: &Self::Coeff) -> (Option<Self::Coeff>, Self::Coeff);
    /// Scales non-zero coefficients to the normal multiple: monic, or primitive with a positive head.
    fn normalize(&self, coeffs: &mut [Self::Coeff]);
    /// About how many machine words a coefficient takes.
    fn words(&self, a: &Self::Coeff) -> u64;
    /// Whether coefficients can swell, so that a run modulo a prime should guide the work.
    fn swells(&self) -> bool;
    /// The image under a fixed homomorphism to a prime field, for coefficients that swell.
    fn image(&self, a: &Self::Coeff, field: SmallPrime) -> u32;

    fn one(&self) -> Self::Coeff {
        self.integer(&Int::ONE)
    }

    fn scale(&self, sum: &mut Self::Sum, factor: &Self::Multiplier) {
        let value = self.take(sum);
        self.add_product(sum, factor, &value);
    }
}

/// A domain with its fastest way to reduce many polynomials at once.
pub(super) trait Linear: Domain {
    /// The reduced echelon form of the remainders of `sources`, by ascending heads.
    fn reduce_batch(basis: &mut Basis<Self>, sources: &[Source]) -> Found<Self::Coeff> {
        echelon::one_by_one(basis, sources)
    }

    /// What the replay of `rounds` on the proved graded basis gives, if the domain finds it from images modulo primes.
    fn lifted(_: &Space, _graded: &[Element<Self::Coeff>], _rounds: &[Round]) -> Option<Vec<Element<Self::Coeff>>> {
        None
    }
}
