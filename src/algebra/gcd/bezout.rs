//! Inverses modulo a polynomial over Q, from images modulo primes.

use crate::algebra::modular::{CrtTree, LARGE_PRIME_BITS, Polys, common_fractions, large_primes};
use crate::algebra::{Int, QPoly, ZPoly, Zp, control};

/// The inverse of `a` modulo a non-zero polynomial, if the two are coprime.
pub fn inverse_mod(a: &QPoly, modulus: &ZPoly) -> Option<QPoly> {
    if modulus.degree() == 0 {
        return Some(QPoly::zero());
    }
    let (content, primitive) = a.rem(modulus).split_content();
    let inverse = match primitive.len() {
        0 => return None,
        1 => primitive.into(),
        _ => invert(&primitive, &modulus.normalized())?,
    };
    Some(inverse.scaled(&content.recip()))
}

/// An upper bound on the logarithm of the Euclidean norm.
pub(super) fn log_norm(coeffs: &[Int]) -> f64 {
    let dropped = coeffs.iter().map(Int::bits).max().unwrap_or(0).saturating_sub(50);
    let squares = coeffs.iter().map(|c| ((c >> dropped).to_f64().abs() + dropped.min(1) as f64).powi(2));
    squares.sum::<f64>().log2() / 2.0 + dropped as f64 + 1e-6
}

/// The resultant R and R times the inverse are integral and within Hadamard's bound. On the way there,
/// rational reconstruction catches an inverse that is much smaller.
fn invert(a: &ZPoly, modulus: &ZPoly) -> Option<QPoly> {
    let bits = modulus.degree() as f64 * log_norm(a.coeffs()) + a.degree() as f64 * log_norm(modulus.coeffs()) + 2.0;
    control::reserve(bits * modulus.len() as f64 / 4.0);
    let needed = (bits / LARGE_PRIME_BITS).ceil() as usize;
    let mut supply = large_primes().filter(|field| field.int(a.lead()) != 0 && field.int(modulus.lead()) != 0);
    let (mut primes, mut images) = (Vec::<Zp>::new(), Vec::<(Vec<u64>, u64)>::new());
    while primes.len() < needed {
        let goal = if 16 * primes.len().max(1) < needed { 3 * primes.len().max(1) } else { needed };
        let image = |field: Zp| (field, Polys(field).inverse(&Polys(field).image(a), &Polys(field).image(modulus)));
        let batch: Vec<Zp> = supply.by_ref().take(goal - primes.len()).collect();
        let is_long = batch.len() * modulus.len() * (modulus.len() + needed / modulus.len()) > 1 << 18;
        for (field, found) in
            if is_long { control::par_map(batch, image) } else { batch.into_iter().map(image).collect() }
        {
            match found {
                Some(found) => {
                    primes.push(field);
                    images.push(found);
                }
                None if super::univariate(a, modulus).degree() > 0 => return None,
                None => {}
            }
        }
        if primes.len() == goal && goal < needed {
            let tree = CrtTree::new(&primes);
            let values = tree.combine_all(&images.iter().map(|(inverse, _)| inverse.clone()).collect::<Vec<_>>());
            if let Some((nums, den)) = common_fractions(&values, tree.modulus()) {
                let num = ZPoly::new(nums);
                if (&num * a - ZPoly::constant(den.clone())).exact_div(modulus).is_some() {
                    return Some(QPoly::new(num, den));
                }
            }
        }
    }
    let scaled = |(&field, (inverse, resultant)): (&Zp, &(Vec<u64>, u64))| {
        [1].iter().chain(inverse).map(|&c| field.mul(c, *resultant)).collect()
    };
    let mut values = CrtTree::new(&primes).combine_all(&primes.iter().zip(&images).map(scaled).collect::<Vec<_>>());
    let resultant = values.remove(0);
    Some(QPoly::new(ZPoly::new(values), resultant))
}
