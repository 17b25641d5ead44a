//! Seeded random arguments, as source text that can be pasted at the prompt.
//!
//! Every factor of a denominator is irreducible and primitive with a positive leading coefficient. The paper's
//! programs ask for the first, and its `residue_g` drops any constant factor.

use fastrand::Rng;

use crate::algebra::{ZPoly, factor};

pub struct Generator {
    rng: Rng,
    /// From 1 to 5; degrees, orders and coefficients grow with it.
    pub size: usize,
}

/// A polynomial in x, as Asir prints it.
fn text(poly: &ZPoly) -> String {
    let term = |(k, c): (usize, i64)| {
        let (sign, size) = (if c < 0 { '-' } else { '+' }, c.abs());
        let power = if k == 1 { "x".to_string() } else { format!("x^{k}") };
        match (k, size) {
            (0, _) => format!("{sign}{size}"),
            (_, 1) => format!("{sign}{power}"),
            _ => format!("{sign}{size}*{power}"),
        }
    };
    let terms = poly.coeffs().iter().enumerate().rev().filter_map(|(k, c)| Some((k, c.to_i64().filter(|&c| c != 0)?)));
    terms.map(term).collect::<String>().trim_start_matches('+').to_string()
}

impl Generator {
    pub fn new(seed: u64) -> Generator {
        Generator { rng: Rng::with_seed(seed), size: 1 }
    }

    /// Not zero, with a positive leading coefficient.
    fn poly(&mut self, degree: usize) -> ZPoly {
        let bound = 2 * self.size as i64;
        let mut coeffs: Vec<i64> = (0..degree).map(|_| self.rng.i64(-bound..=bound)).collect();
        coeffs.push(if self.rng.bool() { 1 } else { self.rng.i64(1..=self.size as i64) });
        ZPoly::from_i64s(&coeffs)
    }

    fn numerator(&mut self) -> String {
        let degree = self.rng.usize(0..=2 * self.size);
        text(&self.poly(degree))
    }

    fn order(&mut self) -> usize {
        self.rng.usize(1..=self.size + 2)
    }

    /// Distinct irreducible polynomials.
    fn irreducibles(&mut self, count: usize, max_degree: usize) -> Vec<String> {
        let mut found = Vec::new();
        while found.len() < count {
            let degree = self.rng.usize(1..=max_degree);
            let f = self.poly(degree).normalized();
            if matches!(factor::univariate(&f).factors[..], [(_, 1)]) && !found.contains(&text(&f)) {
                found.push(text(&f));
            }
        }
        found
    }

    fn irreducible(&mut self) -> String {
        self.irreducibles(1, self.size + 1).concat()
    }

    /// One to three factors, each written by `write` with its order.
    fn factors(&mut self, max_degree: usize, write: fn(&str, usize) -> String) -> Vec<String> {
        let count = self.rng.usize(1..=3.min(self.size + 1));
        self.irreducibles(count, max_degree).iter().map(|f| write(f, self.order())).collect()
    }

    /// `F,L,H`.
    pub fn power(&mut self) -> String {
        format!("{},{},{}", self.irreducible(), self.order(), self.numerator())
    }

    /// `Num,Den`, where `Den` is a polynomial or a list.
    pub fn fraction(&mut self) -> String {
        if self.rng.bool() {
            return self.quotient();
        }
        format!("{},[{}]", self.numerator(), self.factors(4, |f, order| format!("[{f},{order}]")).join(","))
    }

    /// `H,Q`. They may have a common factor, but some pole is always left.
    pub fn quotient(&mut self) -> String {
        let count = self.rng.usize(2..=4.min(self.size + 2));
        let factors = self.irreducibles(count, 3);
        let powers: Vec<String> = factors[1..].iter().map(|f| format!("({f})^{}", self.order())).collect();
        let common = if count > 2 && self.rng.bool() { format!("*({})", factors[1]) } else { String::new() };
        format!("({})^{}{common},{}", factors[0], self.rng.usize(0..=self.size), powers.join("*"))
    }

    /// `A,N,F`.
    pub fn modular_power(&mut self) -> String {
        let (pair, exponent) = (self.irreducibles(2, self.size + 1), self.rng.usize(0..=4 * self.size));
        format!("({})/{},{exponent},{}", pair[0], self.order(), pair[1])
    }

    /// `P,F`.
    pub fn coprime_pair(&mut self) -> String {
        self.irreducibles(2, self.size + 1).join(",")
    }

    /// `Fs,Vars`.
    pub fn shape_basis(&mut self) -> String {
        let (g, [second, third]) = (
            self.factors(2, |f, order| format!("({f})^{order}")).join("*"),
            [2, 3].map(|degree| text(&self.poly(degree))),
        );
        if self.size < 4 {
            format!("[{g},y-({second})],[x,y]")
        } else {
            format!("[{g},y-({second}),z-({third})],[x,y,z]")
        }
    }

    /// `Phi,Fs,Vars`.
    pub fn point_form(&mut self) -> String {
        format!("({})*y^{}+{},{}", self.numerator(), self.order(), self.numerator(), self.shape_basis())
    }

    /// `Fs,Vars,Point`.
    pub fn singular_point(&mut self) -> String {
        format!("[x^{},y^{}+x*({})],[x,y],[0,0]", self.order(), self.order(), self.numerator())
    }
}
