//! The library `primdec`, and the operations on ideals beneath it.

use super::Presentation;
use crate::algebra::groebner::{self, TermOrder};
use crate::algebra::ideal::{Component, Ideal, Quotient};
use crate::algebra::{ZMPoly, control, factor};
use crate::builtins::Topic;
use crate::runtime::poly::to_qmpoly;
use crate::runtime::{Args, Builtin, Interp, Result, Value};

pub const TOPIC: Topic = Topic {
    title: "Decomposition of ideals",
    entries: &[
        Builtin::extra(
            "primedec(B,Vars)",
            "The minimal primes of an ideal over the rationals, as Groebner bases.",
            "primedec([x*y,x*z],[x,y,z]);",
            primes,
        ),
        Builtin::extra(
            "primedec_mod(B,Vars,Order,P,Strategy)",
            "The minimal primes of an ideal modulo the prime P, as Groebner bases for order 0; Order and Strategy have no effect.",
            "primedec_mod([x^2+1,y^2+1],[x,y],0,7,0);",
            primes_modulo,
        ),
        Builtin::extra(
            "primadec(B,Vars)",
            "A minimal primary decomposition over the rationals, as pairs [primary,prime].",
            "primadec([x^2,x*y],[x,y]);",
            primaries,
        ),
        Builtin::extra(
            "ideal_radical(B,Vars)",
            "The radical, as a Groebner basis for order 0.",
            "ideal_radical([x^2*y,y^3-y^2],[x,y]);",
            |_, args| {
                let given = Presentation::read(args)?;
                Ok(given.listed(&given.extended(&given.ideal().radical())))
            },
        ),
        Builtin::extra(
            "ideal_dimension(B,Vars)",
            "The dimension of the set of zeros; -1 if there are none.",
            "ideal_dimension([x*y,x*z],[x,y,z]);",
            |_, args| {
                let given = Presentation::read(args)?;
                let basis = given.extended(&given.ideal());
                let lead = |poly| groebner::leading_term(poly, given.nmain, &TermOrder::default());
                let leads: Vec<_> = basis
                    .iter()
                    .filter_map(lead)
                    .map(|(exps, c)| ZMPoly::monomial(&exps[..given.nmain], c.clone()))
                    .collect();
                Ok(Ideal::new(given.nmain, &leads).dimension().map_or(Value::from(-1), Value::from))
            },
        ),
        Builtin::extra(
            "ideal_intersection(A,B,Vars)",
            "The intersection of two ideals, as a Groebner basis for order 0.",
            "ideal_intersection([x,y],[x-1,y],[x,y]);",
            |_, args| binary(args, Ideal::intersection),
        ),
        Builtin::extra(
            "ideal_quotient(A,B,Vars)",
            "The ideal quotient A : B, as a Groebner basis for order 0.",
            "ideal_quotient([x^2,x*y],[x],[x,y]);",
            |_, args| binary(args, Ideal::quotient),
        ),
        Builtin::extra(
            "ideal_saturation(A,B,Vars)",
            "A without its components inside the zeros of B, as a Groebner basis for order 0.",
            "ideal_saturation([x^2,x*y],[x,y],[x,y]);",
            |_, args| binary(args, Ideal::saturation),
        ),
    ],
};

/// Parameters count as variables first. Every operation here commutes with passing to their fractions afterwards.
impl Presentation {
    fn ideal(&self) -> Ideal {
        Ideal::new(self.vars.len(), &self.polys)
    }

    /// The basis over the rational functions in the parameters.
    fn extended(&self, ideal: &Ideal) -> Vec<ZMPoly> {
        if !self.has_parameters() {
            return ideal.basis().to_vec();
        }
        groebner::basis_with_parameters(ideal.basis(), self.nmain, &TermOrder::default())
    }

    /// The components of a zero-dimensional ideal without parameters.
    fn points(&self) -> Option<Vec<Component>> {
        (!self.has_parameters())
            .then(|| Quotient::of(self.nmain, &self.polys).ok())
            .flatten()
            .map(|algebra| algebra.components())
    }
}

fn is_proper(basis: &[ZMPoly]) -> bool {
    !basis.iter().any(ZMPoly::is_constant)
}

fn binary(args: &Args, operation: fn(&Ideal, &Ideal) -> Ideal) -> Result<Value> {
    let given = Presentation::new(args, 2, &args[..2])?;
    let other = Ideal::new(given.vars.len(), &given.generators(args, 1)?);
    Ok(given.listed(&given.extended(&operation(&given.ideal(), &other))))
}

fn primes(_: &mut Interp, args: &Args) -> Result<Value> {
    let mut given = Presentation::read(args)?;
    for poly in &mut given.polys {
        let distinct = factor::squarefree(poly).factors;
        *poly = distinct.iter().fold(ZMPoly::one(poly.nvars()), |product, (factor, _)| product * factor);
    }
    if args[0].items().is_some_and(|items| items.is_empty()) {
        return Ok(Value::list([]));
    }
    let mut bases = match given.points() {
        Some(points) => control::par_map(points, |part| part.prime.basis_for(&TermOrder::lex())),
        None => {
            given.ideal().primes().iter().map(|prime| given.extended(prime)).filter(|basis| is_proper(basis)).collect()
        }
    };
    if bases.is_empty() {
        bases.push(vec![ZMPoly::one(given.vars.len())]);
    }
    Ok(Value::list(bases.iter().map(|basis| given.listed(basis))))
}

fn primes_modulo(_: &mut Interp, args: &Args) -> Result<Value> {
    let (mut given, field) = (Presentation::read(args)?, args.prime_field(3)?);
    let items = args.items(0)?;
    if given.has_parameters() {
        return Err(args.expected(0, "a list of polynomials in the listed variables only"));
    }
    let image = |item: &Value| {
        let poly = to_qmpoly(item, &given.vars).filter(|poly| field.int(poly.den()) != 0)?;
        Some(poly.num().clone())
    };
    let polys = items.iter().map(image).collect::<Option<_>>();
    given.polys = polys.ok_or_else(|| args.expected(0, "a list of polynomials that exist modulo the prime"))?;
    let primes = if items.is_empty() { Vec::new() } else { Ideal::modulo(field, given.nmain, &given.polys).primes() };
    Ok(Value::list(primes.iter().map(|prime| given.listed(prime.basis()))))
}

fn primaries(_: &mut Interp, args: &Args) -> Result<Value> {
    let given = Presentation::read(args)?;
    let bases =
        |part: Component| [part.primary.basis_for(&TermOrder::default()), part.prime.basis_for(&TermOrder::lex())];
    let extended = |(primary, prime): &(Ideal, Ideal)| [given.extended(primary), given.extended(prime)];
    let mut pairs = match given.points() {
        Some(points) => control::par_map(points, bases),
        None => given.ideal().primary_decomposition().iter().map(extended).filter(|pair| is_proper(&pair[1])).collect(),
    };
    if pairs.is_empty() {
        pairs.push([(); 2].map(|()| vec![ZMPoly::one(given.vars.len())]));
    }
    Ok(Value::list(pairs.iter().map(|pair| Value::list(pair.iter().map(|basis| given.listed(basis))))))
}
