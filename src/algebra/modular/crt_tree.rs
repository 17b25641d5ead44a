//! Chinese remaindering with many primes at once, over a product tree.

use super::{Field, Zp};
use crate::algebra::int::limbs::{self, Limbs};
use crate::algebra::{Int, control};

const LEAF_PRIMES: usize = 16;

/// A fixed list of distinct primes with product M, prepared for sums of `r_p (M/p)^-1 M/p`.
pub struct CrtTree {
    modulus: Int,
    count: usize,
    node: Node,
}

enum Node {
    /// For each prime: its field, `(M/p)^-1`, and the product of the leaf's other primes.
    Leaf(Vec<(Zp, u64, Limbs)>),
    Fork(Box<[CrtTree; 2]>),
}

impl CrtTree {
    pub fn new(primes: &[Zp]) -> CrtTree {
        let mut tree = CrtTree::products(primes);
        tree.invert(&Int::ONE);
        tree
    }

    /// The product of the primes.
    pub fn modulus(&self) -> &Int {
        &self.modulus
    }

    fn products(primes: &[Zp]) -> CrtTree {
        control::checkpoint();
        let count = primes.len();
        if count > LEAF_PRIMES {
            let halves = <[_; 2]>::from(primes.split_at(count / 2)).map(CrtTree::products);
            return CrtTree {
                modulus: &halves[0].modulus * &halves[1].modulus,
                count,
                node: Node::Fork(halves.into()),
            };
        }
        let modulus = primes.iter().fold(Int::ONE, |product, field| product * Int::from(field.modulus()));
        let leaf =
            primes.iter().map(|&field| (field, 0, modulus.divided(&field.modulus().into()).to_limbs())).collect();
        CrtTree { modulus, count, node: Node::Leaf(leaf) }
    }

    /// Finds the inverses, given the product of the primes outside this subtree modulo those inside.
    fn invert(&mut self, outside: &Int) {
        match &mut self.node {
            Node::Leaf(primes) => {
                for (field, inverse, others) in primes {
                    *inverse = field.recip(field.mul(field.int(outside), field.int(&Int::from_limbs(false, others))));
                }
            }
            Node::Fork(halves) => {
                for i in 0..2 {
                    let outside = outside % &halves[i].modulus * &halves[1 - i].modulus % &halves[i].modulus;
                    halves[i].invert(&outside);
                }
            }
        }
    }

    /// The integer of least absolute value with one residue for each prime.
    pub fn combine(&self, residues: &[u64]) -> Int {
        control::checkpoint();
        self.weighted_sum(residues).balanced(&self.modulus)
    }

    /// [`CrtTree::combine`] at each place of the images, of which there is one for each prime.
    /// Places beyond the end of an image count as zero.
    pub fn combine_all(&self, images: &[Vec<u64>]) -> Vec<Int> {
        let len = images.iter().map(Vec::len).max().unwrap_or(0);
        let at =
            |k: usize| self.combine(&images.iter().map(|image| image.get(k).copied().unwrap_or(0)).collect::<Vec<_>>());
        if len * self.count * self.count.min(200) < 1 << 20 {
            (0..len).map(at).collect()
        } else {
            control::par_map((0..len).collect(), at)
        }
    }

    fn weighted_sum(&self, residues: &[u64]) -> Int {
        match &self.node {
            Node::Leaf(primes) => {
                let mut sum = limbs::zeros(self.count + 2);
                for ((field, inverse, others), &residue) in primes.iter().zip(residues) {
                    limbs::add_product(&mut sum, false, others, &[field.mul(residue, *inverse)]);
                }
                Int::from_limbs(false, &sum)
            }
            Node::Fork(halves) => {
                let ([left, right], (low, high)) = (&**halves, residues.split_at(halves[0].count));
                left.weighted_sum(low) * &right.modulus + right.weighted_sum(high) * &left.modulus
            }
        }
    }
}
