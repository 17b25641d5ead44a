//! Points of elliptic curves over a finite field.

use super::current;
use crate::algebra::Int;
use crate::algebra::galois::elliptic::{Plane, Point, finite};
use crate::builtins::Topic;
use crate::runtime::finite::Field;
use crate::runtime::{Args, Builtin, Interp, Result, Value};

pub const TOPIC: Topic = Topic {
    title: "Elliptic curves over finite fields",
    entries: &[
        Builtin::extra(
            "ecm_add_ff(P,Q,E)",
            "The sum of two points [x y z], or 0 for infinity, on the curve E = [a b]: y^2 = x^3+a*x+b, or y^2+x*y = x^3+a*x^2+b in characteristic 2.",
            "setmod_ff(97)$ ecm_add_ff(vect(3,6,1),vect(0,10,1),vect(2,3));",
            |it, args| sum(it, args, false),
        ),
        Builtin::extra(
            "ecm_sub_ff(P,Q,E)",
            "The difference of two points on the curve E.",
            "setmod_ff(97)$ ecm_sub_ff(vect(3,6,1),vect(0,10,1),vect(2,3));",
            |it, args| sum(it, args, true),
        ),
        Builtin::extra(
            "ecm_chsgn_ff(P)",
            "The negative of a point on an elliptic curve.",
            "setmod_ff(97)$ ecm_chsgn_ff(vect(3,6,1));",
            |it, args| negative(&current(it)?, args, 0),
        ),
    ],
};

/// The codes of the `N` items of an argument.
fn codes<const N: usize>(field: &Field, args: &Args, index: usize, what: &str) -> Result<[Int; N]> {
    let items = args.read(index, what, Value::items)?;
    let codes = items.iter().map(|item| field.code(item)).collect::<Result<Vec<_>>>()?;
    codes.try_into().map_err(|_| args.expected(index, what))
}

fn point(field: &Field, args: &Args, index: usize) -> Result<Option<Point>> {
    if args[index].is_zero() { Ok(None) } else { codes(field, args, index, "0 or a vector of length 3").map(finite) }
}

/// Only the second coordinate changes.
fn negative(field: &Field, args: &Args, index: usize) -> Result<Value> {
    let Some(point) = point(field, args, index)? else { return Ok(Value::ZERO) };
    let ([_, y, _], mut items) = (Plane(field.galois()).negated(point), args.items(index)?);
    items[1] = field.value(y);
    Ok(Value::vector(items))
}

fn sum(it: &mut Interp, args: &Args, subtracts: bool) -> Result<Value> {
    let field = current(it)?;
    let (plane, curve) = (Plane(field.galois()), codes(&field, args, 2, "a vector of length 2")?);
    // Adding infinity gives the other argument as it is.
    Ok(match (point(&field, args, 0)?, point(&field, args, 1)?) {
        (None, None) => Value::ZERO,
        (Some(_), None) => args[0].clone(),
        (None, Some(_)) if subtracts => negative(&field, args, 1)?,
        (None, Some(_)) => args[1].clone(),
        (Some(first), Some(second)) => {
            let sum = plane.sum(&curve, &first, &if subtracts { plane.negated(second) } else { second });
            sum.map_or(Value::ZERO, |point| Value::vector(point.map(|code| field.value(code))))
        }
    })
}
