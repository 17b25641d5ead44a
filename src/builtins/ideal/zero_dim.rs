//! The library `gr`: minimal polynomials and the change to a lexicographic order.

use super::Presentation;
use crate::algebra::groebner::{self, TermOrder};
use crate::algebra::ideal::{Algebra, Quotient};
use crate::algebra::modular::is_prime;
use crate::algebra::{Integral, QMPoly, QPoly, ZMPoly, ZPoly, Zp};
use crate::builtins::Topic;
use crate::runtime::poly::to_qmpoly;
use crate::runtime::{Args, Builtin, Error, Interp, Poly, Result, Value, Var};

pub const TOPIC: Topic = Topic {
    title: "Minimal polynomials and change of order",
    entries: &[
        Builtin::extra(
            "minipoly(G,Vars,Order,P,T)",
            "The minimal polynomial in T of P modulo a zero-dimensional Groebner basis.",
            "minipoly([x^2-3,y^2-7],[x,y],0,x+y,t);",
            minimal_polynomial,
        ),
        Builtin::extra(
            "gr_minipoly(B,Vars,Order,P,T,Homogenize)",
            "What minipoly gives, from any generators.",
            "gr_minipoly([x*y-3,x^2+y-1],[x,y],0,x+2*y,t,0);",
            minimal_polynomial,
        ),
        Builtin::extra(
            "minipolym(G,Vars,Order,P,T,Prime)",
            "The monic minimal polynomial in T of P modulo a basis and a prime.",
            "minipolym([x^2-3,y^2-7],[x,y],0,x+y,t,53);",
            minimal_polynomial_modular,
        ),
        Builtin::extra(
            "tolex(G,Vars,Order,NewVars)",
            "Converts a Groebner basis to the lexicographic order of NewVars.",
            "tolex([x^2-y,y^2-x-1],[x,y],0,[x,y]);",
            to_lex,
        ),
        Builtin::extra(
            "tolex_d(G,Vars,Order,NewVars,Servers)",
            "The same as tolex; threads take the place of the servers.",
            "tolex_d([x^2-y,y^2-x-1],[x,y],0,[x,y],[]);",
            to_lex,
        ),
        Builtin::extra(
            "lex_hensel(B,Vars,Order,NewVars,Homogenize)",
            "What tolex gives, from any generators.",
            "lex_hensel([x*y-3,x^2+y-1],[x,y],0,[x,y],0);",
            to_lex,
        ),
        Builtin::extra(
            "tolex_tl(G,Vars,Order,NewVars,Homogenize)",
            "What tolex gives, ascending in any dimension.",
            "tolex_tl([x^2-y,y^2-z],[x,y,z],0,[x,y,z],0);",
            to_lex_ascending,
        ),
        Builtin::extra(
            "lex_tl(B,Vars,Order,NewVars,Homogenize)",
            "What tolex_tl gives, from any generators.",
            "lex_tl([a*x*y-3,x^2+y-1],[x,y],0,[x,y],0);",
            to_lex_ascending,
        ),
        Builtin::extra(
            "tolexm(G,Vars,Order,NewVars,Prime)",
            "The monic, descending lexicographic basis modulo a prime.",
            "tolexm([x^2-y,y^2-x-1],[x,y],0,[x,y],7);",
            to_lex_modular,
        ),
        Builtin::extra(
            "tolex_gsl(G,Vars,Order,NewVars)",
            "The zeros as [[x,g,d],...,[z,f,f']], meaning f = 0 and x = g/(d*f'); without a shape basis, what tolex gives.",
            "tolex_gsl([x^2-y,y^2-x-1],[x,y],0,[x,y]);",
            shape_form,
        ),
        Builtin::extra(
            "tolex_gsl_d(G,Vars,Order,NewVars,Servers)",
            "The same as tolex_gsl; threads take the place of the servers.",
            "tolex_gsl_d([x^2-y,y^2-x-1],[x,y],0,[x,y],[]);",
            shape_form,
        ),
        Builtin::extra(
            "lex_hensel_gsl(B,Vars,Order,NewVars,Homogenize)",
            "What tolex_gsl gives, from any generators.",
            "lex_hensel_gsl([x*y-3,x^2+y-1],[x,y],0,[x,y],0);",
            shape_form,
        ),
    ],
};

fn not_zero_dimensional() -> Error {
    Error::new("the ideal is not zero-dimensional")
}

/// The ideal, its order, the element and the name for it.
fn with_element(it: &mut Interp, args: &Args) -> Result<(Presentation, TermOrder, QMPoly, Var)> {
    let ideal = Presentation::new(args, 1, &[args[0].clone(), args[3].clone()])?;
    let element = args.read(3, "a polynomial with rational coefficients", |value| to_qmpoly(value, &ideal.vars))?;
    let is_free = |var: &&Var| !ideal.vars[ideal.nmain..].contains(var);
    let name = args.read(4, "a variable that is not a parameter", |value| value.as_var().filter(is_free))?;
    let order = ideal.order(it, args)?;
    Ok((ideal, order, element.into_owned(), name.clone()))
}

/// The relation of an element that `basis` finds by eliminating the listed variables.
fn eliminant(
    ideal: &Presentation,
    element: &QMPoly,
    name: &Var,
    basis: impl Fn(&[ZMPoly]) -> Vec<ZMPoly>,
) -> Result<Value> {
    let (nvars, t) = (ideal.vars.len() + 1, ideal.nmain);
    let places: Vec<_> = (0..nvars - 1).map(|var| Some(var + usize::from(var >= t))).collect();
    let mut generators: Vec<_> = ideal.polys.iter().map(|poly| poly.renumbered(nvars, &places)).collect();
    generators.push(element.num().renumbered(nvars, &places) - ZMPoly::variable(nvars, t).scaled(element.den()));
    let least = basis(&generators).into_iter().next().filter(|poly| (0..t).all(|var| poly.degree(var) == 0));
    let places: Vec<_> = (0..nvars).map(|var| var.checked_sub(t)).collect();
    let vars = [std::slice::from_ref(name), &ideal.vars[t..]].concat();
    Ok(Poly::integral(&vars, least.ok_or_else(not_zero_dimensional)?.renumbered(nvars - t, &places)))
}

fn minimal_polynomial(it: &mut Interp, args: &Args) -> Result<Value> {
    let (ideal, order, element, name) = with_element(it, args)?;
    if ideal.has_parameters() {
        let order = TermOrder::eliminating(ideal.nmain);
        return eliminant(&ideal, &element, &name, |polys| {
            groebner::basis_with_parameters(polys, ideal.nmain + 1, &order)
        });
    }
    Ok(Poly::dense(&name, &ideal.algebra(args, &order)?.minimal_polynomial(&element).into()))
}

/// The prime of an argument, for an ideal that must have no parameters.
pub fn prime_field(args: &Args, index: usize, ideal: &Presentation) -> Result<Zp> {
    if ideal.has_parameters() {
        return Err(Error::new(format!(
            "{} is not among the variables",
            Value::from(&ideal.vars[ideal.nmain]).brief()
        )));
    }
    Ok(Zp::new(
        args.read(index, "a prime below 2^63", |value| u64::try_from(value.small()?).ok().filter(|&p| is_prime(p)))?,
    ))
}

fn modular_algebra(ideal: &Presentation, order: &TermOrder, field: Zp) -> Option<Algebra<Zp>> {
    Quotient::new(ideal.nmain, groebner::basis_mod(&ideal.polys, order, field), order.clone()).ok()?.modulo(field)
}

fn minimal_polynomial_modular(it: &mut Interp, args: &Args) -> Result<Value> {
    let (ideal, order, element, name) = with_element(it, args)?;
    let field = prime_field(args, 5, &ideal)?;
    if field.int(element.den()) == 0 {
        return Err(args.expected(3, "a polynomial whose denominator the prime does not divide"));
    }
    match modular_algebra(&ideal, &order, field) {
        Some(algebra) => Ok(Poly::integral(&[name], algebra.relations(&[element], &TermOrder::lex()).swap_remove(0))),
        None => eliminant(&ideal, &element, &name, |polys| {
            groebner::basis_mod(polys, &TermOrder::eliminating(ideal.nmain), field)
        }),
    }
}

/// An ideal in its listed variables and in the new ones.
struct Conversion {
    from: Presentation,
    order: TermOrder,
    to: Presentation,
    /// The new variables as polynomials in the old ones.
    elements: Vec<QMPoly>,
}

impl Conversion {
    fn read(it: &mut Interp, args: &Args) -> Result<Conversion> {
        let (from, to) = (Presentation::read(args)?, Presentation::new(args, 3, &args[..1])?);
        let element =
            |var| Some(ZMPoly::variable(from.nmain, from.vars[..from.nmain].iter().position(|old| old == var)?).into());
        let elements =
            to.vars[..to.nmain].iter().map(element).collect::<Option<Vec<_>>>().filter(|all| all.len() == from.nmain);
        let elements = elements.ok_or_else(|| args.expected(3, "the variables of argument 2 in some order"))?;
        Ok(Conversion { order: from.order(it, args)?, from, to, elements })
    }

    /// A new basis with Risa/Asir's signs: positive in the lexicographic order of the old variables.
    fn signed(&self, basis: &[ZMPoly]) -> Value {
        let places: Vec<_> = self.to.vars.iter().map(|var| self.from.vars.iter().position(|old| old == var)).collect();
        self.from
            .listed(&basis.iter().map(|poly| poly.renumbered(places.len(), &places).normalized()).collect::<Vec<_>>())
    }

    /// The ascending lexicographic basis, and whether FGLM found it.
    fn basis(&self, args: &Args) -> (Vec<ZMPoly>, bool) {
        match self.from.algebra(args, &self.order) {
            Ok(algebra) => (algebra.relations(&self.elements, &TermOrder::lex()), true),
            Err(_) => (groebner::basis_with_parameters(&self.to.polys, self.to.nmain, &TermOrder::lex()), false),
        }
    }
}

/// As in Risa/Asir, the result descends unless the ideal is zero-dimensional.
fn to_lex(it: &mut Interp, args: &Args) -> Result<Value> {
    let conversion = Conversion::read(it, args)?;
    let (mut basis, is_finite) = conversion.basis(args);
    if !is_finite && !conversion.from.has_parameters() {
        basis.reverse();
    }
    Ok(conversion.signed(&basis))
}

fn to_lex_ascending(it: &mut Interp, args: &Args) -> Result<Value> {
    let conversion = Conversion::read(it, args)?;
    it.call_named("dp_ord", &[2.into()])?;
    let Conversion { to, .. } = &conversion;
    let order = it.term_order.get(to.nmain);
    let has_top_weight = !order.rows().is_empty();
    if has_top_weight {
        return Ok(to.listed(&groebner::basis_with_parameters(&to.polys, to.nmain, &order)));
    }
    Ok(to.listed(&conversion.basis(args).0))
}

fn to_lex_modular(it: &mut Interp, args: &Args) -> Result<Value> {
    let Conversion { from, order, to, elements } = Conversion::read(it, args)?;
    let algebra = modular_algebra(&from, &order, prime_field(args, 4, &from)?).ok_or_else(not_zero_dimensional)?;
    Ok(to.listed(algebra.relations(&elements, &TermOrder::lex()).iter().rev()))
}

fn shape_form(it: &mut Interp, args: &Args) -> Result<Value> {
    let conversion = Conversion::read(it, args)?;
    let Conversion { from, order, to, elements } = &conversion;
    let algebra = from.algebra(args, order)?;
    let written = |main: usize, modulus: &ZPoly, numerators: Vec<QPoly>| {
        let poly = |poly: &ZPoly| Poly::dense(&to.vars[main], &poly.clone().into());
        let others = to.vars.iter().filter(|var| **var != to.vars[main]).zip(numerators);
        let rows = others.map(|(var, g)| Value::list([var.into(), poly(g.num()), g.den().clone().into()]));
        Value::list(rows.chain([Value::list([(&to.vars[main]).into(), poly(modulus), poly(&modulus.derivative())])]))
    };
    let last = elements.split_last().filter(|_| algebra.dimension() > 1);
    if let Some(points) = last.and_then(|(last, others)| algebra.parametrization(last, others)) {
        return Ok(written(to.nmain - 1, &points.modulus, points.numerators));
    }
    // The zeros are multiple, or told apart by another variable, or there is no shape basis.
    let basis = algebra.relations(elements, &TermOrder::lex());
    let descending: Vec<&ZMPoly> = basis.iter().rev().collect();
    let curved: Vec<usize> =
        (0..descending.len()).filter(|&var| descending[var].exps(0).iter().sum::<u64>() > 1).collect();
    let (&[main], true) = (&curved[..], basis.len() == to.nmain) else { return Ok(conversion.signed(&basis)) };
    let modulus = descending[main].to_dense(main);
    let numerator = |var: usize| {
        let value = QPoly::new(descending[var].coefficient(var, 0).to_dense(main), -descending[var].lead());
        (value * QPoly::from(modulus.derivative())).rem(&modulus)
    };
    Ok(written(main, &modulus, (0..to.nmain).filter(|&var| var != main).map(numerator).collect()))
}
