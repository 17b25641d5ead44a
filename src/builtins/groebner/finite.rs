//! Groebner bases over the finite field of `setmod_ff`.
//!
//! A prime field uses the engines modulo a prime, since the code of each element is its residue.

use super::convert::{as_dist, as_dist_or_zero, element, terms_of};
use super::field::{Coding, Field as Coefficients, Vector, field, parameters};
use super::orders::{Family, Order};
use super::problem::Algebra::{self, Commutative, Weyl};
use super::problem::Problem;
use crate::algebra::Int;
use crate::algebra::groebner::{Depth, Element, GaloisField, TermOrder, monomial_ideal};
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
        Builtin::extra(
            "dp_nf_f(Indices,D,G,Full)",
            "The normal form of D over the field of setmod_ff, by the elements of the vector G at the listed indices.",
            "setmod_ff(11)$ dp_nf_f([0],<<3,0>>,vect(3*<<2,0>>+<<0,1>>),1);",
            |it, args| normal_form(it, args, Commutative),
        ),
        Builtin::extra(
            "dp_weyl_nf_f(Indices,D,G,Full)",
            "`dp_nf_f` in the Weyl algebra.",
            "setmod_ff(11)$ dp_weyl_nf_f([0],<<3,1>>,vect(2*<<1,1>>-<<0,0>>),1);",
            |it, args| normal_form(it, args, Weyl),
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

/// The elements with the codes of their numbers, as integers.
fn coded(finite: &Field, elements: &[Vector]) -> Result<Vec<Vector>> {
    elements.iter().map(|element| mapped(element, |number| Ok(finite.code(&number)?.into()))).collect()
}

fn decoded(finite: &Field, element: &Vector) -> Result<Vector> {
    mapped(element, |code| Ok(finite.value(code.as_int().cloned().unwrap_or_default())))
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
        let basis = engine.basis(&problem.space, &coded(finite, &problem.generators)?)?;
        problem.distributed = values.iter().any(|value| as_dist(value).is_some());
        return Ok((problem, basis.iter().map(|vector| decoded(finite, vector)).collect::<Result<_>>()?));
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

/// With parameters, a multiple of the normal form.
fn normal_form(it: &mut Interp, args: &Args, algebra: Algebra) -> Result<Value> {
    let (finite, listed) = (current(it)?.proved()?, args.items(2)?);
    let Some(dividend) = args.read(1, "a distributed polynomial", as_dist_or_zero)? else { return Ok(Value::ZERO) };
    let divisor = |index: &Value| listed.get(usize::try_from(index.small()?).ok()?);
    let divisors: Vec<&Value> =
        args.read(0, "a list of indices of the divisors", |value| value.as_list()?.iter().map(divisor).collect())?;
    let (nvars, depth) = (dividend.nvars(), if args[3].is_zero() { Depth::Head } else { Depth::Full });
    let space = &algebra.space(nvars, TermOrder::clone(&it.term_order.get(nvars)))?;
    let all = [&args[1]].into_iter().chain(divisors).map(|value| element(value, &[], nvars));
    let all = coded(&finite, &all.collect::<Result<Vec<_>>>()?)?;
    let engine = engine(&finite, &parameters(&all));
    let engine = engine.ok_or_else(|| Error::new("over this field, the coefficients must be numbers"))?;
    let remainder = engine.divider(space, &all[1..], false)?.remainder(&all[0], depth)?.0;
    Ok(terms_of(&decoded(&finite, &remainder)?).finish(&it.term_order, None))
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
