//! Algorithm A of the Grothendieck paper: the first-order operators that annihilate the class on one component.

use super::{System, columns};
use crate::algebra::ideal::{Component, Quotient};
use crate::algebra::linalg::QVector;
use crate::algebra::{Int, MathError, QMPoly, Rat, ZMPoly, control};

/// `[p_1, ..., p_n, q]` for `P = sum of p_i d_i + q`.
pub type FirstOrder = Vec<QMPoly>;

/// Step (i): a basis of the vector fields that map the primary ideal into itself.
fn vector_fields(system: &System, primary: &Quotient) -> Vec<Vec<QMPoly>> {
    let (n, len) = (system.nvars(), primary.dimension());
    control::reserve(32.0 * (n as f64 * len as f64).powi(2));
    let mut images = Vec::new();
    for var in 0..n {
        let multiples = |f: &QMPoly| primary.multiples(primary.vector(&f.map(|f| f.derivative(var))));
        let blocks: Vec<Vec<QVector>> = system.equations().iter().map(multiples).collect();
        images.extend((0..len).map(|k| columns::joined(&blocks.iter().map(|b| b[k].clone()).collect::<Vec<_>>())));
    }
    let coefficient = |nums: &[Int]| primary.poly(&QVector { nums: nums.to_vec(), den: Int::ONE });
    columns::relations(n * len, &images).iter().map(|field| field.chunks(len).map(coefficient).collect()).collect()
}

/// A basis of the space L. `squares` is the system of the squares of the equations.
pub fn basis(system: &System, squares: &System, part: &Component) -> Result<Vec<FirstOrder>, MathError> {
    let (n, primary) = (system.nvars(), &part.primary);
    let mut operators = vector_fields(system, primary);
    if operators.is_empty() {
        return Ok(operators);
    }
    // Step (ii): with F = f_1...f_n, solve q F = div(v) F - v(F) on the component of the squares.
    let thick = &squares.component(part.prime.basis())?.primary;
    let product = system.numerators().iter().fold(ZMPoly::one(n), |product, f| product * f);
    let gradient: Vec<QVector> = (0..n).map(|var| thick.vector(&(-product.derivative(var)).into())).collect();
    let product = thick.vector(&product.into());
    let target = |field: &Vec<QMPoly>| {
        let terms = field.iter().enumerate().flat_map(|(var, p)| {
            [thick.times_poly(&p.map(|p| p.derivative(var)), &product), thick.times_poly(p, &gradient[var])]
        });
        columns::sum(thick.dimension(), &terms.collect::<Vec<_>>())
    };
    let targets = control::par_map(operators.iter().collect(), target);
    let multiple = |exps: &Vec<u64>| thick.times_poly(&ZMPoly::monomial(exps, Int::ONE).into(), &product);
    let multiples: Vec<QVector> = primary.monomials().iter().map(multiple).collect();
    let constants = columns::express(thick.dimension(), &multiples, &targets)
        .ok_or_else(|| MathError::new("a vector field does not extend to an annihilator"))?;
    for (operator, q) in operators.iter_mut().zip(constants) {
        operator.push(primary.poly(&q));
        let content = Int::gcd_all(Int::ZERO, operator.iter().flat_map(|c| c.num().coeffs()));
        let scale = Rat::new(q.den, content);
        operator.iter_mut().for_each(|c| *c = c.scaled(&scale));
    }
    Ok(operators)
}

/// [`basis`] at the component with this prime ideal.
pub fn annihilators(system: &System, prime: &[ZMPoly]) -> Result<Vec<FirstOrder>, MathError> {
    basis(system, &system.raised(|_| 2)?, system.component(prime)?)
}
