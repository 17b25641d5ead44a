//! The transform primes, and exact arithmetic modulo them on doubles.
//!
//! A residue is any integer of a few times p. With `|a b| < 4 p^2`, a product comes out below
//! `p / 2 + |a b| / (8 p)`; the transforms keep their values within `6 p` and twiddles within `p / 2`.

use super::lanes::Lanes;

/// A prime just below 2^49 that is 1 modulo 2^32.
pub struct Prime {
    pub p: u64,
    /// Primitive `2^k`-th roots of unity, each the square of the next, and their inverses.
    roots: [[f64; 33]; 2],
}

pub static PRIMES: [Prime; 4] =
    [Prime::new(MODULI[0]), Prime::new(MODULI[1]), Prime::new(MODULI[2]), Prime::new(MODULI[3])];
pub const MODULI: [u64; 4] = [0x1fffe00000001, 0x1fffc00000001, 0x1ffe700000001, 0x1ffe100000001];

/// `INVERSES[i][j]` is the inverse of prime `j` modulo prime `i`.
pub const INVERSES: [[f64; 4]; 4] = {
    let (mut table, mut k) = ([[0.0; 4]; 4], 0);
    while k < 16 {
        let p = MODULI[k / 4];
        table[k / 4][k % 4] = balanced(pow_mod(MODULI[k % 4], p - 2, p), p);
        k += 1;
    }
    table
};

const fn pow_mod(base: u64, mut exponent: u64, p: u64) -> u64 {
    let (mut result, mut base) = (1, base as u128);
    while exponent > 0 {
        if exponent & 1 == 1 {
            result = result * base % p as u128;
        }
        base = base * base % p as u128;
        exponent >>= 1;
    }
    result as u64
}

const fn balanced(residue: u64, p: u64) -> f64 {
    if residue > p / 2 { residue as f64 - p as f64 } else { residue as f64 }
}

impl Prime {
    const fn new(p: u64) -> Prime {
        let mut nonresidue = 2;
        while pow_mod(nonresidue, p / 2, p) == 1 {
            nonresidue += 1;
        }
        let (mut roots, mut k) = ([[0.0; 33]; 2], 0);
        while k < 33 {
            let root = pow_mod(nonresidue, p >> k, p);
            roots[0][k] = balanced(root, p);
            roots[1][k] = balanced(pow_mod(root, p - 2, p), p);
            k += 1;
        }
        Prime { p, roots }
    }

    /// The inverse of a power of two.
    pub fn inverse_of(&self, len: usize) -> f64 {
        -((self.p / len as u64) as f64)
    }

    /// Fills `table`, of at least 8 entries, with the powers of a root of unity (or of its inverse) in
    /// bit-reversed order: entry `2 j` is a square root of entry `j`, and entry `2 j + 1` one of its negative.
    #[inline(always)]
    pub fn fill_twiddles<V: Lanes>(&self, table: &mut [f64], inverse: bool) {
        let field = Field::<V>::new(self.p);
        table[0] = 1.0;
        for (level, &root) in self.roots[usize::from(inverse)][2..].iter().enumerate() {
            let known = 1 << level;
            let mut spill = [0.0; 8];
            for from in (0..known.min(table.len().saturating_sub(known))).step_by(V::WIDTH) {
                let twiddles = field.reduce(field.mul(V::load(&table[from..]), V::splat(root)));
                if known < V::WIDTH {
                    twiddles.store(&mut spill);
                    table[known..2 * known].copy_from_slice(&spill[..known]);
                } else {
                    twiddles.store(&mut table[known + from..]);
                }
            }
        }
    }
}

/// One prime in every lane.
#[derive(Clone, Copy)]
pub struct Field<V> {
    p: V,
    reciprocal: V,
}

impl<V: Lanes> Field<V> {
    #[inline(always)]
    pub fn new(p: u64) -> Self {
        Field { p: V::splat(p as f64), reciprocal: V::splat(1.0 / p as f64) }
    }

    /// The remainder of least absolute value. Adding and subtracting `1.5 * 2^52` rounds the quotient.
    #[inline(always)]
    pub fn reduce(self, a: V) -> V {
        let rounder = V::splat((3u64 << 51) as f64);
        a.mul_add(self.reciprocal, rounder).sub(rounder).neg_mul_add(self.p, a)
    }

    /// The rounded product is reduced, and its rounding error added back.
    #[inline(always)]
    pub fn mul(self, a: V, b: V) -> V {
        let rounded = a.mul(b);
        self.reduce(rounded).sub(a.neg_mul_add(b, rounded))
    }
}
