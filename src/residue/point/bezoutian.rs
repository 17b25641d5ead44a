//! Residues for every regular sequence, from the Bezoutian.
//!
//! Write `f_i(x) - f_i(y) = sum of D_ij(x,y) (x_j - y_j)`. In a local algebra, `det D = sum of a_k(x) b_k(y)` for
//! bases that are dual under the sum `S` of the residues at its points (Scheja and Storch). So
//! `sum of S(a_k) b_k = 1`, which is one linear system for `S`.

use std::collections::BTreeMap;

use super::{EXACT_POINTS, Residues, System, columns, graph, lexicographic, multiples};
use crate::algebra::ideal::{Component, Quotient};
use crate::algebra::linalg::{Matrix, QVector};
use crate::algebra::{Int, Integral, MathError, QMPoly, QPoly, Rat, ZMPoly, ZPoly, control};
use crate::residue::denominator::{Denominator, Factor};
use crate::residue::univariate::Univariate;

/// `det D` times `scale`, in `x` followed by `y`.
pub struct Bezoutian {
    det: ZMPoly,
    scale: Int,
}

/// `D_ij`: the divided difference of `f` in variable `j`, with `y` in the earlier variables and `x` in the later.
fn divided_difference(f: &ZMPoly, j: usize, n: usize) -> ZMPoly {
    control::reserve(f.terms().map(|(exps, _)| exps[j] as f64 * 32.0 * n as f64).sum());
    let terms = f.terms().flat_map(|(exps, coeff)| {
        (0..exps[j]).map(move |k| {
            let mut both = [&vec![0; 2 * n], &exps[n..]].concat();
            both[j + 1..n].copy_from_slice(&exps[j + 1..n]);
            both[n..n + j].copy_from_slice(&exps[..j]);
            (both[j], both[n + j]) = (k, exps[j] - 1 - k);
            (both, coeff.clone())
        })
    });
    ZMPoly::from_terms(n + f.nvars(), terms)
}

/// `det D` in `x`, then `y`, then the variables of the equations that are parameters.
pub fn determinant(equations: &[ZMPoly]) -> ZMPoly {
    let n = equations.len();
    Matrix::from_fn(n, n, |i, j| divided_difference(&equations[i], j, n)).det(n + equations[0].nvars())
}

impl Bezoutian {
    pub fn new(system: &System) -> Bezoutian {
        Bezoutian { det: determinant(&system.numerators()), scale: system.scale() }
    }

    /// The values of `S` at the standard monomials of a primary component.
    pub fn functional(&self, primary: &Quotient) -> Result<QVector, MathError> {
        let (n, len) = (primary.nvars(), primary.dimension());
        let forms =
            multiples::by_monomial(primary, primary.one(), self.det.terms().flat_map(|(exps, _)| exps.chunks(n)));
        let mut by_x = BTreeMap::<&[u64], Vec<(&Int, &QVector)>>::new();
        for (exps, coeff) in self.det.terms() {
            by_x.entry(&exps[..n]).or_default().push((coeff, &forms[&exps[n..]]));
        }
        let pair = |(x, terms)| (&forms[x], QVector::combination(len, terms, &forms[x].den));
        let pairs: Vec<(&QVector, QVector)> =
            by_x.into_iter().filter(|(x, _)| !forms[*x].is_zero()).map(pair).collect();
        let dual = |k: usize| QVector::combination(len, pairs.iter().map(|(x, y)| (&x.nums[k], y)), &self.scale);
        let solution = columns::express(len, &(0..len).map(dual).collect::<Vec<_>>(), &[primary.one()]);
        solution.and_then(|mut only| only.pop()).ok_or_else(|| MathError::new("the Bezoutian is singular"))
    }

    /// The residue as a function on the points of a component.
    ///
    /// Let `u` separate the points. `S(phi / (T - u))` is a rational function of `T`, whose denominator is the minimal
    /// polynomial of `u`, and its residue at the value of `u` at a point is the residue of `phi` there.
    fn residue(&self, phi: &QMPoly, Component { primary, prime }: &Component) -> Result<QMPoly, MathError> {
        let (functional, mut vector) = (self.functional(primary)?, primary.vector(phi));
        if prime.dimension() == 1 {
            return Ok(QMPoly::constant(prime.nvars(), &columns::dot(&functional, &vector)));
        }
        let u = prime.separating_form();
        let (f, power, by_u) = (prime.minimal_polynomial(&u), primary.minimal_polynomial(&u), primary.multiplier(&u));
        let mut moments = vec![Rat::ZERO; power.degree()];
        for moment in moments.iter_mut().rev() {
            *moment = columns::dot(&functional, &vector);
            vector = primary.times(&by_u, &vector);
        }
        let product = QPoly::from_rats(&moments) * QPoly::from(power.clone());
        let num = product.map(|all| ZPoly::new(all.coeffs().iter().skip(power.degree()).cloned().collect()));
        let order = (power.degree() / f.degree()) as u64;
        let residue = num.residue(&Denominator::trusted(vec![Factor::new(f.into(), order)]), 0)?;
        let value = prime.poly(&prime.evaluate(residue.num().integers(), &prime.multiplier(&u), &prime.one()));
        Ok(value.scaled(&Rat::from(residue.den().clone()).recip()))
    }
}

/// At simple points, the residue is `phi` over the Jacobian.
fn at_simple_points(phi: &QMPoly, jacobian: &QMPoly, field: &Quotient) -> Result<QMPoly, MathError> {
    let quotient = columns::express(field.dimension(), &field.multiples(field.vector(jacobian)), &[field.vector(phi)]);
    quotient.map(|only| field.poly(&only[0])).ok_or_else(|| MathError::new("the Jacobian vanishes at a simple point"))
}

pub fn residues(phi: &QMPoly, system: &System) -> Result<Vec<Residues>, MathError> {
    let components = system.components()?;
    let bezoutian = components.iter().any(|part| part.multiplicity() > 1).then(|| Bezoutian::new(system));
    let jacobian = system.jacobian();
    let on_component = |part: &Component| {
        let basis = match &bezoutian {
            Some(bezoutian) if part.multiplicity() > 1 => graph(&part.prime, bezoutian.residue(phi, part)?)?,
            _ if part.prime.dimension() > EXACT_POINTS => lexicographic::of_field(&part.prime, phi, &jacobian)?,
            _ => graph(&part.prime, at_simple_points(phi, &jacobian, &part.prime)?)?,
        };
        Ok(Residues { multiplicity: part.multiplicity(), basis })
    };
    control::par_map(components.iter().collect(), on_component).into_iter().collect()
}
