//! A numerator with parameters over a denominator without. Every result is linear in the numerator, so the
//! algorithms over Q run on the coefficient of each monomial in the parameters.

use crate::algebra::over_q::Integral;
use crate::algebra::{Int, QMPoly, QPoly, ZMPoly, ZPoly};

/// The sum of `parts[i]` times `monomials[i]`. There is always at least one part.
pub struct Numerator {
    var: usize,
    monomials: Vec<Vec<u64>>,
    pub parts: Vec<QPoly>,
}

impl Numerator {
    /// `poly` as a polynomial in the variable number `var`.
    pub fn new(poly: &QMPoly, var: usize) -> Numerator {
        let mut groups = poly.num().dense_parts(var);
        if groups.is_empty() {
            groups.push((vec![0; poly.num().nvars()], ZPoly::ZERO));
        }
        let over_den = |(monomial, part)| (monomial, QPoly::new(part, poly.den().clone()));
        let (monomials, parts) = groups.into_iter().map(over_den).unzip();
        Numerator { var, monomials, parts }
    }

    /// A polynomial in the variable alone, in the ring of the numerator.
    fn embed(&self, poly: &QPoly) -> QMPoly {
        QMPoly::from_dense(self.monomials[0].len(), self.var, poly)
    }

    /// The value for the whole numerator, from those for its parts.
    pub fn join<'a>(&self, values: impl IntoIterator<Item = &'a QPoly>) -> QMPoly {
        let terms: Vec<QMPoly> = values
            .into_iter()
            .zip(&self.monomials)
            .map(|(value, monomial)| self.embed(value).rearranged(|num| num.shifted(monomial)))
            .collect();
        if let [only] = &terms[..] {
            return only.clone();
        }
        let den = terms.iter().fold(Int::ONE, |den, term| den.lcm(term.den()));
        let scaled: Vec<ZMPoly> = terms.iter().map(|term| term.num().scaled(&(&den / term.den()))).collect();
        let all = scaled.iter().flat_map(|num| num.terms().map(|(exps, coeff)| (exps, coeff.clone())));
        QMPoly::reduced(ZMPoly::from_terms(self.monomials[0].len(), all), den)
    }

    /// [`Numerator::join`] for each place in lists of equal length, one list for each part.
    pub fn join_lists(&self, lists: &[&[QPoly]]) -> Vec<QMPoly> {
        (0..lists[0].len()).map(|i| self.join(lists.iter().map(|list| &list[i]))).collect()
    }
}
