//! Fields of fewer than 2^29 elements, with tables of the powers of a generator and of their logarithms.
//!
//! The defining polynomial is the first irreducible one, and the generator the first element of full order, when
//! polynomials over GF(p) are counted by their values at p. That value is also the code of an element.

use fastrand::Rng;

use super::{Factors, Galois, factors_in_words, integers, word, words};
use crate::algebra::modular::poly::{Poly, Residues};
use crate::algebra::modular::{Field, Polys, is_prime};
use crate::algebra::{Int, MPoly, MathError, Zp, control, number_theory};

/// The order is below this.
const ORDER_LIMIT: u64 = 1 << 29;
/// From this characteristic on, there are neither tables nor extensions.
const TABLE_LIMIT: u64 = 1 << 14;

/// GF(p^n). A non-zero element has a label: its logarithm, or itself in a field without tables.
pub struct SmallField {
    base: Zp,
    order: u64,
    /// Empty for a prime field.
    modulus: Poly,
    /// Empty without tables, as are the next two.
    generator: Poly,
    powers: Vec<u32>,
    logarithms: Vec<u32>,
}

/// The digits of `n` in a radix, lowest first.
fn digits(n: u64, radix: u64) -> Poly {
    std::iter::successors(Some(n), |n| Some(n / radix)).take_while(|&n| n > 0).map(|n| n % radix).collect()
}

/// The first monic irreducible polynomial with a constant term, if `element` numbers the field from zero on.
fn first_irreducible(field: impl Field, degree: usize, element: impl Fn(u64) -> u64) -> Poly {
    control::reserve(64.0 * degree as f64);
    let candidate = |count: u64| {
        control::checkpoint();
        let mut f: Poly = digits(count, field.order()).into_iter().map(&element).collect();
        f.resize(degree, 0);
        f.push(1);
        f
    };
    (1..).map(candidate).find(|f| f[0] != 0 && Polys(field).is_irreducible(f)).unwrap_or_default()
}

impl SmallField {
    pub fn new(p: u64, degree: u32) -> Result<SmallField, MathError> {
        if !is_prime(p) || degree == 0 {
            return Err(MathError::new("a small field needs a prime and a positive degree"));
        }
        let order = p.checked_pow(degree).filter(|&order| order < ORDER_LIMIT && (p < TABLE_LIMIT || degree == 1));
        let order = order.ok_or_else(|| {
            MathError::new("p^n is too large for a small field: it must be below 2^29, and p below 2^14 unless n is 1")
        })?;
        let base = Zp::new(p);
        let modulus = if degree > 1 { first_irreducible(base, degree as usize, |c| c) } else { Poly::new() };
        let mut field =
            SmallField { base, order, modulus, generator: Poly::new(), powers: Vec::new(), logarithms: Vec::new() };
        if p < TABLE_LIMIT {
            field.tabulate();
        }
        Ok(field)
    }

    fn tabulate(&mut self) {
        control::reserve(8.0 * self.order as f64);
        let (p, units) = (self.base.modulus(), self.order - 1);
        let residues = Residues::new(Polys(self.base), if self.modulus.is_empty() { &[0, 1] } else { &self.modulus });
        let primes = number_theory::factor(&units.into()).0;
        let generates = |g: &Poly| primes.iter().all(|(prime, _)| residues.pow(g, units / word(prime)) != [1]);
        self.generator = (1..).map(|code| digits(code, p)).find(generates).unwrap_or_default();

        // Multiplying by the generator is linear, so the images of the monomials determine it.
        let degree = self.degree();
        let images: Vec<Poly> =
            (0..degree).map(|k| residues.mul(&digits(p.pow(k as u32), p), &self.generator)).collect();
        let mut power = vec![0; degree];
        let mut next = power.clone();
        power[0] = 1;
        self.logarithms = vec![0; self.order as usize];
        self.powers.reserve_exact(units as usize);
        for exponent in 0..units as u32 {
            control::checkpoint();
            let code = power.iter().rev().fold(0, |code, digit| code * p + digit);
            self.powers.push(code as u32);
            self.logarithms[code as usize] = exponent;
            next.fill(0);
            for (&digit, image) in power.iter().zip(&images).filter(|(digit, _)| **digit != 0) {
                next.iter_mut().zip(image).for_each(|(sum, c)| *sum += digit * c);
            }
            power.iter_mut().zip(&next).for_each(|(digit, &sum)| *digit = self.base.reduce(sum.into()));
        }
    }

    /// The defining polynomial, which is zero for a prime field, and the generator, which is zero without tables.
    pub fn description(&self) -> [&[u64]; 2] {
        [&self.modulus, &self.generator]
    }

    /// The label of a non-zero element.
    pub fn label(&self, a: u64) -> u32 {
        self.logarithms.get(a as usize).copied().unwrap_or(a as u32)
    }

    /// The element with a label, which may come from a larger field.
    pub fn labelled(&self, label: u32) -> u64 {
        match self.powers.len() {
            0 => u64::from(label) % self.order,
            units => self.powers[label as usize % units].into(),
        }
    }

    /// Numbers the field from zero on, in the order of the labels.
    pub fn numbered(&self, number: u64) -> u64 {
        if number == 0 || self.powers.is_empty() { number } else { self.labelled(number as u32 - 1) }
    }

    /// The first monic irreducible polynomial of a positive degree, with coefficients counted by their labels.
    pub fn first_irreducible(&self, degree: usize) -> Vec<Int> {
        integers(&first_irreducible(self, degree, |number| self.numbered(number)))
    }

    /// The power of the generator, for an exponent below twice its order.
    #[inline]
    fn power(&self, exponent: usize) -> u64 {
        self.powers[exponent.checked_sub(self.powers.len()).unwrap_or(exponent)].into()
    }

    #[inline]
    fn log(&self, a: u64) -> usize {
        self.logarithms[a as usize] as usize
    }
}

impl Field for &SmallField {
    fn characteristic(self) -> u64 {
        self.base.modulus()
    }

    fn order(self) -> u64 {
        self.order
    }

    /// `a + b = a (1 + b / a)`, and adding 1 changes only the last digit of a code.
    #[inline]
    fn add(self, a: u64, b: u64) -> u64 {
        let p = self.base.modulus();
        if self.modulus.is_empty() {
            return self.base.add(a, b);
        }
        if p == 2 || a == 0 || b == 0 {
            return a ^ b;
        }
        let next = self.power(self.log(b) + self.powers.len() - self.log(a)) + 1;
        self.mul(a, if (next as u32).is_multiple_of(p as u32) { next - p } else { next })
    }

    #[inline]
    fn sub(self, a: u64, b: u64) -> u64 {
        self.add(a, self.mul(b, self.base.modulus() - 1))
    }

    #[inline]
    fn mul(self, a: u64, b: u64) -> u64 {
        match (a, b) {
            _ if self.modulus.is_empty() => self.base.mul(a, b),
            (0, _) | (_, 0) => 0,
            _ => self.power(self.log(a) + self.log(b)),
        }
    }

    fn recip(self, a: u64) -> u64 {
        if self.modulus.is_empty() || a == 0 { self.base.recip(a) } else { self.power(self.powers.len() - self.log(a)) }
    }

    fn random(self, rng: &mut Rng) -> u64 {
        rng.u64(..self.order)
    }

    fn fast_product(self, a: &[u64], b: &[u64]) -> Option<Vec<u64>> {
        self.modulus.is_empty().then(|| self.base.fast_product(a, b))?
    }
}

impl Galois for SmallField {
    fn prime(&self) -> Int {
        self.base.modulus().into()
    }

    fn size(&self) -> Int {
        self.order.into()
    }

    fn degree(&self) -> usize {
        self.modulus.len().max(2) - 1
    }

    fn is_field(&self) -> bool {
        true
    }

    fn plus(&self, a: &Int, b: &Int) -> Int {
        self.add(word(a), word(b)).into()
    }

    fn minus(&self, a: &Int, b: &Int) -> Int {
        self.sub(word(a), word(b)).into()
    }

    fn times(&self, a: &Int, b: &Int) -> Int {
        self.mul(word(a), word(b)).into()
    }

    fn reciprocal(&self, a: &Int) -> Option<Int> {
        (!a.is_zero()).then(|| self.recip(word(a)).into())
    }

    fn drawn(&self, rng: &mut Rng) -> Int {
        self.random(rng).into()
    }

    fn inner(&self, a: &[Int], b: &[Int]) -> Int {
        a.iter().zip(b).fold(0, |sum, (x, y)| self.add(sum, self.mul(word(x), word(y)))).into()
    }

    fn long_product(&self, a: &[Int], b: &[Int], len: usize) -> Option<Vec<Int>> {
        Some(integers(&Polys(self).mul_series(&words(a), &words(b), len)))
    }

    fn word_factors(&self, f: &[Int]) -> Option<Factors> {
        Some(factors_in_words(self, f))
    }

    fn sparse_product(&self, a: &MPoly<Int>, b: &MPoly<Int>) -> Option<MPoly<Int>> {
        Some(a.map_nonzero(word).times_in(&b.map_nonzero(word), self).map_nonzero(|&c| c.into()))
    }
}
