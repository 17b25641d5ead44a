//! Rouillier's rational univariate representation.

use super::algebra::Quotient;
use crate::algebra::linalg::{QVector, Span, lift_images};
use crate::algebra::modular::large_primes;
use crate::algebra::{Int, Integral, QMPoly, QPoly, ZMPoly, ZPoly, Zp, control, gcd};

/// A reduced algebra as `Q[t] / (f)`, with some of its elements as `g(t) / f'(t)`.
#[derive(Clone, Debug)]
pub struct Parametrization {
    /// The minimal polynomial `f` of `t`: square-free, primitive and with a positive leading coefficient.
    pub modulus: ZPoly,
    /// The `g` of each element.
    pub numerators: Vec<QPoly>,
}

impl Parametrization {
    /// The elements as polynomials in `t`, whose coefficients are much longer than those of the numerators.
    pub fn coordinates(&self) -> Vec<QPoly> {
        let inverse = gcd::inverse_mod(&self.modulus.derivative().into(), &self.modulus).unwrap_or_else(QPoly::one);
        control::par_map(self.numerators.iter().collect(), |g| (g * &inverse).rem(&self.modulus))
    }
}

impl Quotient {
    /// `elements` in terms of `t`, if the zeros are simple and `t` separates them.
    pub fn parametrization(&self, t: &QMPoly, elements: &[QMPoly]) -> Option<Parametrization> {
        let modulus = self.minimal_polynomial(t);
        let derivative = modulus.derivative();
        if modulus.degree() < self.dimension() || gcd::univariate(&modulus, &derivative).degree() > 0 {
            return None;
        }
        let by_t = self.multiplier(t);
        let scale = self.evaluate(derivative.coeffs(), &by_t, &self.one());
        let targets = control::par_map(elements.iter().collect(), |element| self.times_poly(element, &scale));
        let image = |field: Zp| {
            let algebra = self.modulo(field).filter(|_| field.int(t.den()) != 0)?;
            let (by_t, mut power, mut span) = (algebra.multiplier(t), algebra.one(), Span::new(field));
            for _ in 0..self.dimension() {
                let next = algebra.times(&by_t, &power);
                span.insert(std::mem::replace(&mut power, next)).is_none().then_some(())?;
            }
            Some(((), targets.iter().map(|target| span.coordinates(target.image(field)?)).collect::<Option<_>>()?))
        };
        let numerators = lift_images(image, |(), candidates: Vec<QVector>| {
            let check = |(g, target): (QVector, &QVector)| {
                let holds = self.evaluate(&g.nums, &by_t, &self.one()) == target.scaled(&g.den.clone().into());
                holds.then(|| QPoly::new(ZPoly::new(g.nums), g.den))
            };
            control::par_map(candidates.into_iter().zip(&targets).collect(), check).into_iter().collect()
        });
        Some(Parametrization { modulus, numerators })
    }

    /// A variable, or else a small linear form, that generates this algebra. The algebra must be reduced.
    pub fn separating_form(&self) -> QMPoly {
        let mut rng = fastrand::Rng::with_seed(0);
        let variable = |var| ZMPoly::variable(self.nvars(), var);
        let random = (0..).map(|attempt: i64| {
            let term =
                |var| variable(var).scaled(&Int::new(rng.i64(1..=attempt + 1) * if rng.bool() { 1 } else { -1 }));
            (0..self.nvars()).map(term).fold(ZMPoly::zero(self.nvars()), |sum, term| sum + term)
        });
        let forms = self.stairs.cheapest_variables().into_iter().map(variable).chain(random).map(QMPoly::from);
        let mut trials = forms.zip(large_primes().filter_map(|field| self.modulo(field)));
        let found = trials.find(|(form, algebra)| algebra.likely_minimal_polynomial(form).len() > self.dimension());
        found.map_or_else(|| ZMPoly::zero(self.nvars()).into(), |(form, _)| form)
    }
}
