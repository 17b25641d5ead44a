//! Quadratic Hensel lifting of a factorization modulo p, over a tree of partial products.

use crate::algebra::modular::Polys;
use crate::algebra::modular::poly::Poly;
use crate::algebra::{Int, Integral, ZPoly, Zp};

impl ZPoly {
    /// With the coefficients of least absolute value modulo a positive integer.
    pub fn balanced(&self, modulus: &Int) -> ZPoly {
        ZPoly::new(self.coeffs().iter().map(|c| c.balanced(modulus)).collect())
    }

    /// Quotient and remainder by a monic polynomial, modulo an integer.
    pub(super) fn div_rem_mod(&self, divisor: &ZPoly, modulus: &Int) -> (ZPoly, ZPoly) {
        let (quotient, rest) = self.div_rem_by(divisor, &|c| Some(c.balanced(modulus))).unwrap_or_default();
        (quotient, rest.balanced(modulus))
    }
}

/// The monic factors of a polynomial modulo a power of p.
pub struct HenselTree<'a> {
    f: &'a ZPoly,
    p: Int,
    exponent: u64,
    /// The power of p modulo which the inverses in the tree are right.
    inverse_modulus: Int,
    pub modulus: Int,
    root: Node,
}

struct Node {
    product: ZPoly,
    /// Two factors, each with the inverse of the other modulo itself.
    halves: Option<Box<[(Node, ZPoly); 2]>>,
}

impl<'a> HenselTree<'a> {
    /// From monic factors modulo p, if they are coprime. Their product is a multiple of `f`, of the same degree.
    pub fn new(f: &'a ZPoly, field: Zp, factors: &[Poly]) -> Option<Self> {
        let p = Int::from(field.modulus());
        let root = Node::new(Polys(field), factors)?.0;
        Some(HenselTree { f, exponent: 1, inverse_modulus: p.clone(), modulus: p.clone(), p, root })
    }

    pub fn exponent(&self) -> u64 {
        self.exponent
    }

    /// The factors, in the order given.
    pub fn factors(&self) -> Vec<&ZPoly> {
        let (mut factors, mut pending) = (Vec::new(), vec![&self.root]);
        while let Some(node) = pending.pop() {
            match &node.halves {
                Some(halves) => pending.extend([&halves[1].0, &halves[0].0]),
                None => factors.push(&node.product),
            }
        }
        factors
    }

    /// Raises the modulus to at least `p^exponent`.
    pub fn lift(&mut self, exponent: u64) {
        if exponent <= self.exponent {
            return;
        }
        self.lift(exponent.div_ceil(2));
        let gain = self.p.pow(exponent - self.exponent);
        let modulus = &self.modulus * &gain;
        let monic = self
            .f
            .balanced(&modulus)
            .scaled(&self.f.lead().inverse_mod(&modulus).unwrap_or_default())
            .balanced(&modulus);
        let inverse_gain = self.modulus.divided(&self.inverse_modulus);
        self.root.lift(monic, [&self.inverse_modulus, &inverse_gain], [&self.modulus, &gain]);
        self.inverse_modulus = std::mem::replace(&mut self.modulus, modulus);
        self.exponent = exponent;
    }
}

/// A modulus, and the factor by which it is to grow.
type Step<'a> = [&'a Int; 2];

impl Node {
    fn new(ring: Polys<Zp>, factors: &[Poly]) -> Option<(Node, Poly)> {
        let integral = |f: &[u64]| ZPoly::new(f.iter().map(|&c| c.into()).collect());
        if let [factor] = factors {
            return Some((Node { product: integral(factor), halves: None }, factor.clone()));
        }
        let (total, mut sum) = (factors.iter().map(Vec::len).sum::<usize>(), 0);
        let before_middle = |factor: &&Poly| {
            sum += factor.len();
            2 * sum <= total
        };
        let (low, high) = factors.split_at(factors.iter().take_while(before_middle).count().max(1));
        let ((left, g), (right, h)) = (Node::new(ring, low)?, Node::new(ring, high)?);
        let inverse = |a: &[u64], modulus: &[u64]| Some(integral(&ring.inverse(&ring.rem(a, modulus), modulus)?.0));
        let (halves, product) = ([(left, inverse(&h, &g)?), (right, inverse(&g, &h)?)], ring.mul(&g, &h));
        Some((Node { product: integral(&product), halves: Some(halves.into()) }, product))
    }

    /// First brings the inverses up to the present modulus, and then lifts the factors to `product`.
    fn lift(&mut self, product: ZPoly, inverse_step: Step, step: Step) {
        if let Some(halves) = &mut self.halves {
            // The share of one half in making good an error that the modulus divides.
            let corrections = |halves: &[(Node, ZPoly); 2], error: ZPoly, [modulus, gain]: Step| {
                let error = ZPoly::new(error.coeffs().iter().map(|c| c.divided(modulus).balanced(gain)).collect());
                halves.each_ref().map(|(half, inverse)| {
                    let factor = half.product.balanced(gain);
                    let share = error.div_rem_mod(&factor, gain).1 * inverse.balanced(gain);
                    share.div_rem_mod(&factor, gain).1.scaled(modulus)
                })
            };
            if !inverse_step[1].is_one() {
                let error = ZPoly::one() - &halves[0].1 * &halves[1].0.product - &halves[1].1 * &halves[0].0.product;
                for (correction, (_, inverse)) in corrections(halves, error, inverse_step).iter().zip(halves.iter_mut())
                {
                    *inverse += correction;
                }
            }
            let error = &product - &halves[0].0.product * &halves[1].0.product;
            for (correction, (half, _)) in corrections(halves, error, step).iter().zip(halves.iter_mut()) {
                half.lift(&half.product + correction, inverse_step, step);
            }
        }
        self.product = product;
    }
}
