//! Algorithm R of the Grothendieck paper: residues by first-order annihilators.

use super::{Residues, System, algorithm_a, columns, graph, multiples};
use crate::algebra::ideal::Component;
use crate::algebra::linalg::QVector;
use crate::algebra::{Int, MathError, QMPoly};

/// The highest power of an equation that is tried.
const MAX_POWER: u64 = 3;

enum Outcome {
    Residue(QMPoly),
    /// The criterion of Corollary 4.7 fails by this many dimensions, and the numerator is out of reach.
    Short(usize),
}

/// Writes `phi = jacobian g + sum of b_k q_k`, where the `q_k` are the zeroth-order parts of the annihilators and
/// so have no residue (Proposition 4.5). The residue is then `mu g` (Lemma 3.3).
fn attempt(phi: &QMPoly, system: &System, part: &Component) -> Result<Outcome, MathError> {
    let Component { primary, prime } = part;
    let (len, points) = (primary.dimension(), prime.dimension());
    let operators = algorithm_a::basis(system, part)?;
    let constants: Vec<QVector> = operators.iter().map(|operator| primary.vector(&operator[system.nvars()])).collect();
    let mut spanning = multiples::listed(primary, primary.vector(&system.jacobian()), prime.monomials());
    spanning.extend(columns::basis(len, &constants));
    Ok(match columns::express(len, &spanning, &[primary.vector(phi)]) {
        Some(only) => {
            let g = prime.poly(&QVector::new(only[0].nums[..points].to_vec(), only[0].den.clone()));
            Outcome::Residue(g.scaled(&Int::from(part.multiplicity()).into()))
        }
        None => Outcome::Short(len - spanning.len()),
    })
}

/// Where [`attempt`] fails, section 5 multiplies the numerator and one equation by a power of that equation.
fn residue(phi: &QMPoly, system: &System, part: &Component) -> Result<QMPoly, MathError> {
    let missing = match attempt(phi, system, part)? {
        Outcome::Residue(residue) => return Ok(residue),
        Outcome::Short(missing) => missing,
    };
    for power in 2..=MAX_POWER {
        for (index, f) in system.equations().iter().enumerate() {
            let raised = system.raised(index, power)?;
            let (phi, part) = (phi * f.pow(power - 1), raised.component(part.prime.basis())?);
            if let Outcome::Residue(residue) = attempt(&phi, &raised, part)? {
                return Ok(residue);
            }
        }
    }
    Err(MathError::new(format!(
        "first-order operators do not suffice at a point of multiplicity {}: they fall short by {missing} in \
         dimension, and raising an equation to a power up to {MAX_POWER} does not help; leave out the method",
        part.multiplicity()
    )))
}

pub fn residues(phi: &QMPoly, system: &System) -> Result<Vec<Residues>, MathError> {
    let on_component = |part: &Component| {
        let basis = graph(&part.prime, residue(phi, system, part)?)?;
        Ok(Residues { multiplicity: part.multiplicity(), basis })
    };
    system.components()?.iter().map(on_component).collect()
}
