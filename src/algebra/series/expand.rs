//! Raising the working order until a series is certain.
//!
//! Each series knows how many of its terms are right, so cancellation can only shorten a result and never falsify it.
//! A first pass with few terms shows how many are lost, and the next one adds as many. Only a divisor with no known
//! term gives no such measure; the number of terms is then doubled.

use super::evaluate::{Halt, Pass};
use super::laurent::checked_order;
use super::{Expression, Laurent, NodeId, Obstacle};
use crate::algebra::constant::{Constant, Field};
use crate::algebra::control;

/// Where to expand. The local variable is `z - a` at a finite point, and `1/z` at infinity.
#[derive(Clone, Debug)]
pub enum Point {
    Finite(Constant),
    Infinity,
}

/// The number of terms in the first pass.
const FIRST_LEN: usize = 4;

/// A divisor with this many zero terms is tested for being identically zero.
const SUSPECT_LEN: usize = 16;

/// A divisor is given up on after this many zero terms, and four more for each degree in the expression.
const MAX_ZERO_TERMS: u64 = 512;

/// The highest index of a root of the local variable.
const MAX_SHEETS: usize = 60;

/// The caller's number for a parameter that stands for any point.
const GENERIC_POINT: usize = usize::MAX;

/// The Laurent series of `root` at a point, up to and including the exponent `order`.
pub fn expand(
    field: &mut Field,
    expression: &Expression,
    root: NodeId,
    point: &Point,
    order: i64,
) -> Result<Laurent, Obstacle> {
    let end = checked_order(i128::from(order) + 1);
    let limit = expression.total_degree(root).saturating_mul(4).saturating_add(MAX_ZERO_TERMS);
    let (mut len, mut sheets) = (FIRST_LEN, 1);
    loop {
        control::reserve(128.0 * len as f64);
        match Pass::new(field, expression, point, sheets, len).run(root) {
            Ok(series) if series.end() >= end => return Ok(series.until(end)),
            Ok(series) => len = len.saturating_add(((end - series.end()) as usize).saturating_mul(sheets)),
            Err(Halt::NeedsTerms(id)) if len >= SUSPECT_LEN && is_identically_zero(field, expression, id) => {
                return Err(Obstacle::Zero(id));
            }
            Err(Halt::NeedsTerms(id)) if (len / sheets) as u64 >= limit => {
                return Err(Obstacle::Vanishes(id, (len / sheets) as i64));
            }
            Err(Halt::NeedsTerms(_)) => len *= 2,
            Err(Halt::NeedsSheets(id, times)) => {
                let raised = times.to_u64().map(|times| sheets.saturating_mul(times as usize));
                sheets = raised.filter(|&sheets| sheets <= MAX_SHEETS).ok_or(Obstacle::BranchPoint(id))?;
            }
            Err(Halt::Obstacle(obstacle)) => return Err(obstacle),
        }
    }
}

/// Whether the value at a generic point reduces to 0, as that of `sin(z)^2 + cos(z)^2 - 1` does.
fn is_identically_zero(field: &mut Field, expression: &Expression, id: NodeId) -> bool {
    let point = Point::Finite(field.parameter(GENERIC_POINT));
    Pass::new(field, expression, &point, 1, 1).run(id).is_ok_and(|value| value.start() > 0)
}
