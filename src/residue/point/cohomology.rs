//! The local cohomology class `[1 / f_1...f_n]` at a rational point (Grothendieck paper, Examples 2.3 and 2.6).

use super::bezoutian::Bezoutian;
use super::{System, columns};
use crate::algebra::{MathError, QMPoly, Rat, ZMPoly, control};

/// The pairs `(c, k)` of `sum of c / product of (z_i - a_i)^k_i`, in ascending order of `k`.
/// Each `c` is the residue of the product of the `(z_i - a_i)^(k_i - 1)`.
pub fn class(system: &System, point: &[Rat]) -> Result<Vec<(Rat, Vec<u64>)>, MathError> {
    let n = system.nvars();
    if point.len() != n {
        return Err(MathError::new(format!("the point must have {n} coordinates, not {}", point.len())));
    }
    let shifts: Vec<QMPoly> =
        (0..n).map(|i| QMPoly::from(ZMPoly::variable(n, i)) - QMPoly::constant(n, &point[i])).collect();
    system.quotient()?;
    let part = system.component(&shifts.iter().map(|shift| shift.num().clone()).collect::<Vec<_>>());
    let primary = &part.map_err(|_| MathError::new("the point is not a common zero of the equations"))?.primary;
    let functional = Bezoutian::new(system).functional(primary)?;
    // Each monomial is reached once, by raising only the last variable raised so far or a later one.
    let (mut terms, mut pending) = (Vec::new(), vec![(vec![1; n], 0, primary.one())]);
    while let Some((orders, first, vector)) = pending.pop() {
        control::checkpoint();
        for (var, shift) in shifts.iter().enumerate().skip(first) {
            let (mut orders, product) = (orders.clone(), primary.times_poly(shift, &vector));
            orders[var] += 1;
            pending.extend((!product.is_zero()).then_some((orders, var, product)));
        }
        terms.extend(Some((columns::dot(&functional, &vector), orders)).filter(|term| !term.0.is_zero()));
    }
    terms.sort_by(|a, b| a.1.cmp(&b.1));
    Ok(terms)
}
