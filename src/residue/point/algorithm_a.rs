//! Algorithm A of the Grothendieck paper: the first-order operators that annihilate the class on one component.

use super::{System, columns, multiples};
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

/// For each other component, a member of its primary ideal that is a unit on this one.
fn separators(system: &System, part: &Component) -> Result<Vec<QMPoly>, MathError> {
    let separator = |other: &Component| {
        other.primary.basis().iter().map(|g| QMPoly::from(g.clone())).find(|g| !part.prime.vector(g).is_zero())
    };
    Ok(system.components()?.iter().filter_map(separator).collect())
}

/// A basis of the space L.
pub fn basis(system: &System, part: &Component) -> Result<Vec<FirstOrder>, MathError> {
    let primary = &part.primary;
    let (n, mut operators) = (system.nvars(), vector_fields(system, primary));
    if operators.is_empty() {
        return Ok(operators);
    }
    // Step (ii): with F = f_1...f_n, solve q F = div(v) F - v(F) on the component of <f_1^2, ..., f_n^2>.
    // Multiplying both sides by the squares of the separators removes its other components.
    let thick = Quotient::of(n, &system.numerators().iter().map(|f| f.pow(2)).collect::<Vec<_>>())?;
    let separators = separators(system, part)?;
    let local = separators.iter().chain(&separators).fold(thick.one(), |product, g| thick.times_poly(g, &product));
    let product = system.numerators().iter().fold(ZMPoly::one(n), |product, f| product * f);
    let table = |f: ZMPoly| {
        multiples::by_monomial(
            &thick,
            thick.times_poly(&f.into(), &local),
            primary.monomials().iter().map(Vec::as_slice),
        )
    };
    let gradient = control::par_map((0..n).collect(), |var| table(-product.derivative(var)));
    let product = table(product);
    let target = |field: &Vec<QMPoly>| {
        let divergence = (0..n).fold(ZMPoly::zero(n), |sum, var| sum + field[var].num().derivative(var));
        let products = field.iter().map(QMPoly::num).zip(&gradient).chain([(&divergence, &product)]);
        let terms = products.flat_map(|(p, table)| p.terms().map(|(exps, coeff)| (coeff, &table[exps])));
        QVector::combination(thick.dimension(), terms, &Int::ONE)
    };
    let targets = control::par_map(operators.iter().collect(), target);
    let multiples: Vec<QVector> = primary.monomials().iter().map(|exps| product[exps].clone()).collect();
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
    basis(system, system.component(prime)?)
}
