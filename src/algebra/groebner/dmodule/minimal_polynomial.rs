//! The minimal polynomial of an operator modulo a left ideal.

use rustc_hash::FxHashMap;

use crate::algebra::groebner::{Depth, Divider, Element, Integers, Space};
use crate::algebra::linalg::Matrix;
use crate::algebra::modular::{Field, large_primes};
use crate::algebra::{Int, MathError, QPoly, Rat, ZPoly, Zp, control};

/// There may be no minimal polynomial, so the search ends here.
pub(super) const LARGEST_DEGREE: usize = 1000;

pub(super) fn not_found() -> MathError {
    MathError::new(format!("there is no b-function or minimal polynomial of degree up to {LARGEST_DEGREE}"))
}

/// The normal form of a power, as `scale` times a primitive integer vector.
struct Power {
    entries: Vec<(usize, Int)>,
    scale: Rat,
}

/// Monic rows modulo a prime, each with its pivot. They grow longer as new monomials appear.
struct Independent(Zp, Vec<(usize, Vec<u64>)>);

impl Independent {
    /// The rows of independent `powers`, modulo the first prime that keeps them so.
    fn of(powers: &[Power], len: usize) -> Independent {
        let modulo = |field| {
            control::checkpoint();
            let mut rows = Independent(field, Vec::new());
            powers.iter().all(|power| rows.insert(&power.entries, len)).then_some(rows)
        };
        large_primes().find_map(modulo).expect("few primes divide a minor")
    }

    /// Adds a vector, and tells whether it was independent of the earlier ones.
    fn insert(&mut self, entries: &[(usize, Int)], len: usize) -> bool {
        let Independent(field, rows) = self;
        let mut vector = vec![0; len];
        entries.iter().for_each(|(at, value)| vector[*at] = field.int(value));
        for (pivot, row) in rows.iter() {
            let factor = vector[*pivot];
            field.sub_scaled(&mut vector[..row.len()], factor, row);
        }
        let Some(pivot) = vector.iter().position(|&entry| entry != 0) else { return false };
        let inverse = field.inv(vector[pivot]).unwrap_or(0);
        rows.push((pivot, vector.into_iter().map(|entry| field.mul(entry, inverse)).collect()));
        true
    }
}

/// The primitive `b` of least degree with `b(operator)` in the left ideal of the Groebner basis.
///
/// The normal forms of the powers are exact. A prime only tells when to look for an exact relation among them,
/// and gives way to another prime if there is none.
pub fn minimal_polynomial(space: &Space, basis: &[Element<Int>], operator: &Element<Int>) -> Result<ZPoly, MathError> {
    if basis.iter().all(Element::is_zero) && operator.terms().any(|term| term.0.iter().any(|&e| e > 0)) {
        return Err(not_found());
    }
    let mut divider = Divider::new(&Integers::Q, space, basis);
    let mut one = Element::zero(space.nvars());
    one.push(&vec![0; space.nvars()], 0, Int::ONE);
    let (mut form, divisor) = divider.remainder(&one, Depth::Full);
    let mut scale = Rat::new(Int::ONE, divisor);
    let mut independent = Independent::of(&[], 0);
    let (mut powers, mut places) = (Vec::new(), FxHashMap::default());
    while powers.len() <= LARGEST_DEGREE {
        control::checkpoint();
        let content = Int::gcd_all(Int::ZERO, form.coeffs()).max(Int::ONE);
        form = form.map(|coeff| coeff / &content);
        scale = scale * Rat::from(content);
        let mut place = |exps: &[i32]| {
            let next = places.len();
            *places.entry(exps.to_vec()).or_insert(next)
        };
        let entries: Vec<_> = form.terms().map(|(exps, _, coeff)| (place(exps), coeff.clone())).collect();
        let is_new = independent.insert(&entries, places.len());
        powers.push(Power { entries, scale: scale.clone() });
        if !is_new {
            match relation(&powers, places.len()) {
                Some(relation) => return Ok(relation),
                None => independent = Independent::of(&powers, places.len()),
            }
        }
        let (next, divisor) = divider.remainder_of_product(operator, &form);
        (form, scale) = (next, scale / Rat::from(divisor));
    }
    Err(not_found())
}

/// The relation of least degree, if there is one.
fn relation(powers: &[Power], len: usize) -> Option<ZPoly> {
    let mut matrix = Matrix::from_fn(len.max(1), powers.len(), |_, _| Int::ZERO);
    for (column, power) in powers.iter().enumerate() {
        power.entries.iter().for_each(|(row, value)| matrix[(*row, column)] = value.clone());
    }
    let kernel = matrix.nullspace().into_iter().next()?;
    let coeffs: Vec<Rat> = kernel.into_iter().zip(powers).map(|(c, power)| Rat::from(c) / &power.scale).collect();
    Some(QPoly::from_rats(&coeffs).num().normalized())
}
