//! Residues modulo an odd number of several words, in Montgomery's form.

use smallvec::{SmallVec, smallvec};

use crate::algebra::Int;

/// `x R mod n`, where `R` is `2^64` to the length of `n`.
pub(super) type Residue = SmallVec<[u64; 6]>;

/// The ring of residues.
pub(super) struct Montgomery {
    pub modulus: Int,
    limbs: Vec<u64>,
    /// `-1 / n` modulo `2^64`.
    inverse: u64,
}

/// `a += b`, and the carry.
fn add_limbs(a: &mut [u64], b: &[u64]) -> bool {
    a.iter_mut().zip(b).fold(false, |mut carry, (a, &b)| {
        (*a, carry) = a.carrying_add(b, carry);
        carry
    })
}

/// `a -= b`, and the borrow.
fn sub_limbs(a: &mut [u64], b: &[u64]) -> bool {
    a.iter_mut().zip(b).fold(false, |mut borrow, (a, &b)| {
        (*a, borrow) = a.borrowing_sub(b, borrow);
        borrow
    })
}

impl Montgomery {
    pub fn new(modulus: &Int) -> Montgomery {
        let limbs = modulus.limbs().to_vec();
        let newton = |x: u64, _| x.wrapping_mul(2u64.wrapping_sub(limbs[0].wrapping_mul(x)));
        Montgomery { modulus: modulus.clone(), inverse: (0..6).fold(1, newton).wrapping_neg(), limbs }
    }

    pub fn residue(&self, n: &Int) -> Residue {
        let mut limbs = Residue::from_slice(&(n << (64 * self.limbs.len() as u64)).modulo(&self.modulus).limbs());
        limbs.resize(self.limbs.len(), 0);
        limbs
    }

    /// The gcd of the modulus and a residue.
    pub fn gcd(&self, a: &Residue) -> Int {
        Int::from_limbs(false, a).gcd(&self.modulus)
    }

    /// Brings a value below `2n`, whose top bit is `carry`, below `n`.
    fn reduced(&self, mut value: Residue, carry: bool) -> Residue {
        if carry || value.iter().rev().ge(self.limbs.iter().rev()) {
            sub_limbs(&mut value, &self.limbs);
        }
        value
    }

    pub fn add(&self, a: &Residue, b: &Residue) -> Residue {
        let mut sum = Residue::from_slice(a);
        let carry = add_limbs(&mut sum, b);
        self.reduced(sum, carry)
    }

    pub fn sub(&self, a: &Residue, b: &Residue) -> Residue {
        let mut difference = Residue::from_slice(a);
        if sub_limbs(&mut difference, b) {
            add_limbs(&mut difference, &self.limbs);
        }
        difference
    }

    pub fn mul(&self, a: &Residue, b: &Residue) -> Residue {
        let length = self.limbs.len();
        let mut product: Residue = smallvec![0; length];
        let (sum, a, n) = (&mut product[..length], &a[..length], &self.limbs[..length]);
        let mut overflow = false;
        for &digit in b {
            let (low, mut carry) = a[0].carrying_mul(digit, sum[0]);
            let multiple = low.wrapping_mul(self.inverse);
            let mut reducing = n[0].carrying_mul(multiple, low).1;
            for k in 1..length {
                let low;
                (low, carry) = a[k].carrying_mul_add(digit, sum[k], carry);
                (sum[k - 1], reducing) = n[k].carrying_mul_add(multiple, low, reducing);
            }
            (sum[length - 1], overflow) = carry.carrying_add(reducing, overflow);
        }
        self.reduced(product, overflow)
    }
}
