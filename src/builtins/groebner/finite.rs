//! Groebner bases over the finite field of `setmod_ff`.
//!
//! A prime field uses the engines modulo a prime, since the code of each element is its residue.

use super::convert::as_dist;
use super::field::{Coding, Field as Coefficients, Vector, field, parameters};
use super::orders::{Family, Order};
use super::problem::Algebra::{self, Commutative, Weyl};
use super::problem::Problem;
use crate::algebra::Int;
use crate::algebra::groebner::{Element, GaloisField, TermOrder, monomial_ideal};
use crate::builtins::Topic;
use crate::builtins::finite::current;
use crate::runtime::finite::{Field, Kind};
use crate::runtime::{Args, Builtin, Error, Interp, Result, Value, Var};

pub(super) const TOPIC: Topic = Topic {
    title: "Groebner bases over finite fields",
    entries: &[
        Builtin::extra(
            "dp_gr_f_main(B,V,Homo,Order)",
            "The reduced Groebner basis over the field of setmod_ff; the order becomes the current one.",
            "setmod_ff(x^3+x+1)$ dp_gr_f_main([x^2+@*y,x*y+1],[x,y],0,2);",
            |it, args| basis(it, args, Commutative),
        ),
        Builtin::extra(
            "dp_weyl_gr_f_main(B,V,Homo,Order)",
            "`dp_gr_f_main` in the Weyl algebra.",
            "setmod_ff(101)$ dp_weyl_gr_f_main([x*dx-2,dx^4],[x,dx],0,0);",
            |it, args| basis(it, args, Weyl),
        ),
    ],
};

/// Integers as the codes of elements.
impl Coding for GaloisField {
    type Domain = GaloisField;

    fn domain(&self) -> GaloisField {
        self.clone()
    }

    fn read(&self, element: &Vector) -> Result<(Element<Int>, Value)> {
        Ok((element.filter_map(|position, code| Some((position, code.as_int()?.clone()))), Value::ONE))
    }

    fn value(&self, code: &Int) -> Value {
        code.clone().into()
    }
}

/// Maps the numbers in the coefficients.
fn mapped(element: &Vector, map: impl Fn(Value) -> Result<Value>) -> Result<Vector> {
    let mut image = Vector::zero(element.nvars());
    for (exps, position, coeff) in element.terms() {
        let coeff = if let Value::Poly(poly) = coeff { poly.map_coeffs(&map)? } else { map(coeff.clone())? };
        if !coeff.is_zero() {
            image.push(exps, position, coeff);
        }
    }
    Ok(image)
}

/// The engine for the codes of elements, if there is one with these parameters.
fn engine(finite: &Field, parameters: &[Var]) -> Option<Box<dyn Coefficients>> {
    let (galois, prime) = (finite.galois(), finite.galois().prime());
    if galois.size() == prime && (parameters.is_empty() || prime.to_i64().is_some()) {
        return Some(field(Some(&prime), parameters));
    }
    parameters.is_empty().then(|| Box::new(GaloisField(finite.shared())) as _)
}

/// The problem, and its ascending basis.
fn solved(
    it: &mut Interp,
    finite: &Field,
    algebra: Algebra,
    values: &[Value],
    vars: Vec<Var>,
    order: TermOrder,
) -> Result<(Problem, Vec<Vector>)> {
    let mut problem = Problem::new(it, algebra, values, vars.clone(), order.clone(), Some(&finite.galois().prime()))?;
    let parameters = parameters(&problem.generators);
    if let Some(engine) = engine(finite, &parameters) {
        let coded = |generator| mapped(generator, |number| Ok(finite.code(&number)?.into()));
        let basis = engine.basis(&problem.space, &problem.generators.iter().map(coded).collect::<Result<Vec<_>>>()?)?;
        let element = |code: Value| Ok(finite.value(code.as_int().cloned().unwrap_or_default()));
        problem.distributed = values.iter().any(|value| as_dist(value).is_some());
        return Ok((problem, basis.iter().map(|vector| mapped(vector, element)).collect::<Result<_>>()?));
    }
    if algebra == Weyl || problem.rank > 0 || values.iter().any(|value| as_dist(value).is_some()) {
        return Err(Error::new("over this field, only ordinary commutative polynomials may have parameters"));
    }
    // A basis with the parameters as lowest variables is also one over their rational functions.
    let (nvars, order) = (vars.len(), order.then_lex(vars.len(), parameters.len()));
    let (problem, mut basis) = solved(it, finite, algebra, values, [vars, parameters].concat(), order)?;
    let mut heads: Vec<Vec<i32>> = Vec::new();
    basis.retain(|element| {
        let head = element.terms().next().map_or(Vec::new(), |term| term.0[..nvars].to_vec());
        let is_minimal = !heads.iter().any(|lower| monomial_ideal::divides(lower, &head));
        heads.push(head);
        is_minimal
    });
    Ok((problem, basis))
}

fn basis(it: &mut Interp, args: &Args, algebra: Algebra) -> Result<Value> {
    let (values, vars, order) = (args.list(0)?.to_vec(), args.vars(1)?, Order::read(args, 3)?);
    let (finite, resolved) = (current(it)?.proved()?, order.resolve(it, vars.len(), Family::Dp)?);
    let (problem, basis) = solved(it, &finite, algebra, &values, vars, resolved)?;
    order.make_current(it);
    problem.list(it, basis)
}

/// `nd_gr` with -1 as the characteristic, which stands for the small field.
pub(super) fn over_small_field(it: &mut Interp, args: &Args, algebra: Algebra) -> Result<Value> {
    let (values, vars, order) = (args.list(0)?.to_vec(), args.vars(1)?, Order::read(args, 3)?);
    let (finite, resolved) = (it.finite_field_of(Kind::Small)?, order.resolve(it, vars.len(), Family::Nd)?);
    if let Some(option) =
        ["gentrace", "trace", "splist", "check_splist", "syzgen", "intersect", "dp"].iter().find(|key| args.flag(key))
    {
        return Err(Error::new(format!("the option `{option}` is not supported over a small field")));
    }
    let (mut problem, basis) = solved(it, &finite, algebra, &values, vars, resolved)?;
    problem.descending = matches!(order.written.small(), Some(0 | 1));
    problem.list(it, basis)
}
