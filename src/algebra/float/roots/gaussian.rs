//! Squarefree decomposition over the Gaussian rationals.

use crate::algebra::{Int, QPoly, Rat, ZPoly, control, factor, gcd};

/// The polynomial `re + i im` over the integers, up to a constant factor.
#[derive(Clone)]
struct Gaussian {
    re: ZPoly,
    im: ZPoly,
}

impl Gaussian {
    fn len(&self) -> usize {
        self.re.len().max(self.im.len())
    }

    /// `self * (a + b i) x^shift`.
    fn times(&self, a: &Int, b: &Int, shift: usize) -> Gaussian {
        let [a, b] = [a, b].map(|c| ZPoly::constant(c.clone()).shifted(shift));
        Gaussian { re: &self.re * &a - &self.im * &b, im: &self.re * b + &self.im * a }
    }

    /// The multiple with a real leading coefficient and no integer content.
    fn normalized(&self) -> Gaussian {
        let top = self.len().saturating_sub(1);
        let f = self.times(self.re.coeff(top), &-self.im.coeff(top), 0);
        let content = Int::gcd_all(Int::ZERO, f.re.coeffs().iter().chain(f.im.coeffs()));
        let [re, im] = [f.re, f.im].map(|part| ZPoly::new(part.coeffs().iter().map(|c| c / &content).collect()));
        Gaussian { re, im }
    }

    /// The pseudo-quotient and the pseudo-remainder by a normalized divisor, both normalized.
    fn div_rem(&self, divisor: &Gaussian) -> (Gaussian, Gaussian) {
        let (mut quotient, mut rest) = (Gaussian { re: ZPoly::default(), im: ZPoly::default() }, self.clone());
        let scaled_sum = |f: Gaussian, g: Gaussian| {
            let f = f.times(divisor.re.lead(), &Int::ZERO, 0);
            Gaussian { re: f.re + g.re, im: f.im + g.im }
        };
        while let Some(shift) = rest.len().checked_sub(divisor.len()) {
            control::checkpoint();
            let (a, b) = (rest.re.coeff(rest.len() - 1).clone(), rest.im.coeff(rest.len() - 1).clone());
            quotient = scaled_sum(quotient, Gaussian { re: ZPoly::one(), im: ZPoly::default() }.times(&a, &b, shift));
            rest = scaled_sum(rest, divisor.times(&-a, &-b, shift));
        }
        (quotient.normalized(), rest.normalized())
    }

    /// The gcd with the derivative.
    fn repeated_part(&self) -> Gaussian {
        let mut a = self.normalized();
        let mut b = Gaussian { re: a.re.derivative(), im: a.im.derivative() };
        while b.len() > 0 {
            (b, a) = (a.div_rem(&b).1, b);
        }
        a
    }
}

/// Squarefree polynomials `re + i im` whose product, with the given exponents, is the input up to a constant.
pub(super) fn squarefree_parts(re: &QPoly, im: &QPoly) -> Vec<(ZPoly, ZPoly, u64)> {
    let den = Rat::from(re.den() * im.den());
    let [re, im] = [re, im].map(|part| part.scaled(&den).into_parts().0);
    let real = gcd::univariate(&re, &im);
    let real_parts = factor::squarefree_univariate(&real).factors.into_iter();
    let mut parts: Vec<_> = real_parts.map(|(f, multiplicity)| (f, ZPoly::default(), multiplicity)).collect();
    let mut rest = Gaussian { re, im }.div_rem(&Gaussian { re: real, im: ZPoly::default() }).0;
    let norm = &rest.re * &rest.re + &rest.im * &rest.im;
    if rest.len() > 1 && gcd::univariate(&norm, &norm.derivative()).degree() == 0 {
        parts.push((rest.re, rest.im, 1));
        return parts;
    }
    while rest.len() > 1 {
        let repeated = rest.repeated_part();
        let simple = rest.div_rem(&repeated).0;
        parts.push((simple.re, simple.im, 1));
        rest = repeated;
    }
    parts
}
