//! `S += T` without copying `S`, for the values that loops build piece by piece.

use std::rc::Rc;

use crate::algebra::control;
use crate::runtime::{Value, arith};

/// A polynomial with fewer terms is copied, which costs no more.
const LONG_SUM: usize = 16;

/// Changes `shared` if only `variable`, which is about to be overwritten, holds it too. `change` must not be stopped.
fn change_alone<T>(
    variable: &mut Value,
    shared: &mut Rc<T>,
    wrap: fn(Rc<T>) -> Value,
    change: impl FnOnce(&mut T) -> bool,
) -> bool {
    *variable = Value::ZERO;
    let done = Rc::get_mut(shared).is_some_and(change);
    *variable = wrap(shared.clone());
    done
}

/// Adds or subtracts `term` within `sum`, which is the value of `variable`, and tells whether it could.
pub(super) fn add(variable: &mut Value, sum: &mut Value, term: &Value, is_negative: bool) -> bool {
    match (&*variable, sum, term) {
        (Value::Poly(own), Value::Poly(sum), _)
            if Rc::ptr_eq(own, sum) && Rc::strong_count(sum) == 2 && sum.len() >= LONG_SUM =>
        {
            if let Some((exps, coeff)) = sum.new_term(term)
                && let Ok(coeff) = if is_negative { arith::neg(&coeff) } else { Ok(coeff) }
            {
                return change_alone(variable, sum, Value::Poly, |sum| {
                    sum.insert(&exps, coeff);
                    true
                });
            }
            let Some(summand) = sum.summand(term, if is_negative { -1 } else { 1 }) else { return false };
            change_alone(variable, sum, Value::Poly, |sum| sum.absorb(&summand))
        }
        (Value::Str(own), Value::Str(text), Value::Str(tail)) if Rc::ptr_eq(own, text) && !is_negative => {
            control::reserve((text.len() + tail.len()) as f64);
            change_alone(variable, text, Value::Str, |text| {
                text.extend_from_slice(tail);
                true
            })
        }
        (Value::Dist(own), Value::Dist(sum), Value::Dist(tail))
            if Rc::ptr_eq(own, sum) && !is_negative && sum.is_above(tail) =>
        {
            change_alone(variable, sum, Value::Dist, |sum| sum.append(tail))
        }
        _ => false,
    }
}
