//! Interpolation at points in geometric progression.

use fastrand::Rng;

use super::{Field, Poly, Polys, trimmed};

const LEAF_POINTS: usize = 32;

/// Distinct points, prepared for Lagrange's formula `sum v_i w_i M(x) / (x - x_i)` over a product tree.
pub struct Grid<F> {
    ring: Polys<F>,
    pub points: Vec<u64>,
    root: Node,
}

struct Node {
    /// The product of the `x - x_i` below this node.
    master: Poly,
    below: Below,
}

enum Below {
    /// For each power of x, its coefficients in the terms `w_i master / (x - x_i)`.
    Leaf(Vec<Vec<u64>>),
    Fork(Box<[Node; 2]>),
}

impl<F: Field> Grid<F> {
    /// `count > 0` random points, unless they turn out not to be distinct.
    pub fn new(field: F, count: usize, rng: &mut Rng) -> Option<Self> {
        let (start, ratio) = (field.random_unit(rng), field.random_unit(rng));
        let powers = field.powers(ratio, count);
        let points: Vec<u64> = powers.iter().map(|&power| field.mul(start, power)).collect();
        // 1 / w_i = (x_0 ... x_(i-1)) (-x_i)^(count-1-i) P_i P_(count-1-i), with P_k = (ratio - 1) ... (ratio^k - 1).
        let (mut gaps, mut earlier) = (vec![1; count], vec![1; count]);
        for k in 1..count {
            gaps[k] = field.mul(gaps[k - 1], field.sub(powers[k], 1));
            earlier[k] = field.mul(earlier[k - 1], points[k - 1]);
        }
        let denominator = |i: usize| {
            let later = field.mul(field.pow(field.neg(points[i]), (count - 1 - i) as u64), gaps[count - 1 - i]);
            field.mul(field.mul(earlier[i], gaps[i]), later)
        };
        let weights = field.recips(&(0..count).map(denominator).collect::<Vec<_>>())?;
        Some(Grid { ring: Polys(field), root: Node::new(Polys(field), &points, &weights), points })
    }

    /// The polynomial of least degree with one value at each point.
    pub fn interpolate(&self, values: &[u64]) -> Poly {
        self.root.combine(self.ring, values)
    }
}

impl<F: Field> Polys<F> {
    /// The product of the `x - root`.
    pub fn with_roots(self, roots: &[u64]) -> Poly {
        self.product(&roots.iter().map(|&root| [self.0.neg(root), 1]).collect::<Vec<_>>())
    }
}

impl Node {
    fn new<F: Field>(ring: Polys<F>, points: &[u64], weights: &[u64]) -> Node {
        if points.len() > LEAF_POINTS {
            let half = points.len() / 2;
            let halves = [
                Node::new(ring, &points[..half], &weights[..half]),
                Node::new(ring, &points[half..], &weights[half..]),
            ];
            return Node { master: ring.mul(&halves[0].master, &halves[1].master), below: Below::Fork(halves.into()) };
        }
        let master = ring.with_roots(points);
        let mut rows = vec![weights.to_vec(); points.len()];
        for k in (1..points.len()).rev() {
            rows[k - 1] =
                (0..points.len()).map(|i| ring.0.mul_sum(rows[k][i], points[i], master[k], weights[i])).collect();
        }
        Node { master, below: Below::Leaf(rows) }
    }

    fn combine<F: Field>(&self, ring: Polys<F>, values: &[u64]) -> Poly {
        match &self.below {
            Below::Leaf(rows) => trimmed(rows.iter().map(|row| ring.0.dot(row, values)).collect()),
            Below::Fork(halves) => {
                let ([left, right], (low, high)) = (&**halves, values.split_at(halves[0].master.len() - 1));
                ring.add(
                    &ring.mul(&left.combine(ring, low), &right.master),
                    &ring.mul(&right.combine(ring, high), &left.master),
                )
            }
        }
    }
}
