//! Grothendieck point residues and the operators that annihilate their classes.

mod global;
mod local;
mod setting;
mod taylor;

use super::input::{self, Variables};
use crate::algebra::{QMPoly, QPoly, ZMPoly};
use crate::builtins::Topic;
use crate::residue::point::a1::SimplePoles;
use crate::residue::point::shape::Shape;
use crate::residue::point::{Residues, System, a2, algorithm_a, annihilators};
use crate::runtime::{Args, Builtin, Error, Interp, Poly, Result, Value, Var};

pub const TOPIC: Topic = Topic {
    title: "Point residues",
    entries: &[
        Builtin::extra(
            "point_residue(Phi,Fs,Vars,Point)",
            "The residue of Phi/(f1...fn) at one isolated zero, and 0 elsewhere. Phi is rational or analytic there, and \
             other variables are generic parameters.",
            "point_residue(y^3/(1-x),[3*x^2+a*y^5,5*a*x*y^4+7*y^6],[x,y],[0,0]);",
            local::point_residue,
        ),
        Builtin::extra(
            "global_residue(Phi,Fs,Vars)",
            "The sum of the residues of Phi/(f1...fn) at all common zeros, found without solving the equations.",
            "global_residue(x^3/(y-a),[x^2+y^2-3,x*y+x-2],[x,y]);",
            global::global_residue,
        ),
        Builtin::extra(
            "multiplicity(Fs,Vars,Point)",
            "The length of the local algebra at an isolated zero: for a gradient, the Milnor number.",
            "multiplicity([3*x^2+y^5,5*x*y^4+7*y^6],[x,y],[0,0]);",
            local::multiplicity,
        ),
        Builtin::extra(
            "point_residues(Phi,Fs,Vars|form=\"univariate\",method=\"shape\",var=s)",
            "The residues of Phi/(f1...fn) as [[mu,G],...]: the multiplicity of a set of conjugate zeros, and equations \
             for them and their residue t. The univariate form is [[mu,M,[X1,...,Xn],R],...], with the point Xi/M' and \
             the residue R/M' at each root of M. The methods are \"shape\", \"shape_local\" and \"R\"; var renames t.",
            "point_residues(x*y+1,[x^2-y,(y-2)^2],[x,y]);",
            global::point_residues,
        ),
        Builtin::extra(
            "numeric_point_residues(Phi,Fs,Vars|digits=30)",
            "[[[z1,...,zn],mu,r],...]: each common zero with its multiplicity and its residue, right to the digits asked.",
            "numeric_point_residues(x,[x^2+y^2-3,x*y-1],[x,y]|digits=10);",
            global::numeric_point_residues,
        ),
        Builtin::extra(
            "residue_a1(H,Q|factor=F,var=s)",
            "[b,qs,G], where b/qs has simple poles and the residues of H/Q, and G relates each pole to its residue t; \
             factor keeps only the roots of F.",
            "residue_a1((z^3+z+1)^3,z^4*(z^2+1)^3);",
            simple_poles,
        ),
        Builtin::extra(
            "residue_a2(H,Q|var=s)",
            "The residues of H/Q as [[mu,G],...] for the irreducible factors of Q, by way of its logarithmic derivative.",
            "residue_a2((z^3+z+1)^3,z^4*(z^2+1)^3);",
            |it, args| {
                input::only_options(args, &["var"])?;
                let (vars, h, q) = one_variable(it, args)?;
                Ok(residues_value(&vars, a2::residues(&h, &q)?))
            },
        ),
        Builtin::extra(
            "shape_annihilator(Fs,Vars|num=H,adjoint=1)",
            "[p1,...,pn,q] for the operator p1*d1+...+pn*dn+q that annihilates the class of H/(f1...fn) for a shape \
             basis, or for its adjoint.",
            "shape_annihilator([x^4*(2*x^2-1)^3,y-(x^3+1)],[x,y]);",
            shape_annihilator,
        ),
        Builtin::extra(
            "first_order_annihilators(Fs,Vars,Prime)",
            "A basis [[p1,...,pn,q],...] of the operators of order one whose images have no residue at the zeros of a \
             prime component.",
            "first_order_annihilators([x^2,y^2+x],[x,y],[x,y]);",
            |_, args| {
                let (vars, system) = system(args, 0)?;
                let operators = algorithm_a::annihilators(&system, &prime(args, &vars)?)?;
                Ok(Value::list(operators.into_iter().map(|operator| polys_value(&vars, operator))))
            },
        ),
        Builtin::extra(
            "annihilators(Fs,Vars,Prime)",
            "Generators of the right ideal of all operators whose images have no residue at the zeros of a prime \
             component, with the derivations dx, ... on the right.",
            "annihilators([x^3,y^2+2*x^2+3*x],[x,y],[x,y]);",
            whole_annihilator,
        ),
        Builtin::extra(
            "local_cohomology(Fs,Vars,Point)",
            "The class of 1/(f1...fn) at an isolated zero, as [[c,[k1,...,kn]],...] for the sum of c over the products \
             of (zi-ai)^ki.",
            "local_cohomology([x^3,y^2+2*x^2+3*x],[x,y],[0,0]);",
            local::cohomology,
        ),
    ],
};

fn polys(args: &Args, index: usize, vars: &[Var]) -> Result<Vec<QMPoly>> {
    let read =
        |(item, place): (&Value, usize)| input::exact(item, vars, &format!("entry {place} of argument {}", index + 1));
    args.items(index)?.iter().zip(1..).map(read).collect()
}

/// The arguments `Fs,Vars` from `index` on.
fn system(args: &Args, index: usize) -> Result<(Vec<Var>, System)> {
    let vars = setting::coordinates(args, index + 1)?;
    let system = System::new(polys(args, index, &vars)?, vars.len())?;
    Ok((vars, system))
}

fn prime(args: &Args, vars: &[Var]) -> Result<Vec<ZMPoly>> {
    Ok(polys(args, 2, vars)?.into_iter().map(|g| g.into_parts().0).collect())
}

/// `vars` followed by the variable for the residue.
fn with_residue(it: &mut Interp, args: &Args, mut vars: Vec<Var>) -> Result<Vec<Var>> {
    let t = input::var_option(args)?.unwrap_or_else(|| it.vars.named("t"));
    if vars.contains(&t) {
        let name = input::show(&t);
        let is_free = |other: &&str| vars.iter().all(|var| input::show(var) != *other);
        let other = ["s", "u", "r"].into_iter().find(is_free).unwrap_or("tt");
        return Err(Error::new(format!("{name} is a variable of the input, so it cannot also stand for the residue"))
            .hint(format!("name another one for the residue, as in |var={other}")));
    }
    vars.push(t);
    Ok(vars)
}

/// The arguments `H,Q`, with their variable and that of the residue.
fn one_variable(it: &mut Interp, args: &Args) -> Result<(Vec<Var>, QPoly, QPoly)> {
    let first = crate::runtime::poly::variables([&args[1]]).first().cloned();
    let vars = vec![Variables::new(it, args, 1, first)?.var().clone()];
    let (h, q) = (input::argument(args, 0, &vars)?.to_dense(0), input::argument(args, 1, &vars)?.to_dense(0));
    if q.is_zero() { Err(Error::new("the denominator is zero")) } else { Ok((with_residue(it, args, vars)?, h, q)) }
}

fn polys_value<P: Into<QMPoly>>(vars: &[Var], polys: Vec<P>) -> Value {
    Value::list(polys.into_iter().map(|poly| Poly::rational(vars, poly.into())))
}

fn residues_value(vars: &[Var], all: Vec<Residues>) -> Value {
    Value::list(all.into_iter().map(|part| Value::list([part.multiplicity.into(), polys_value(vars, part.basis)])))
}

fn simple_poles(it: &mut Interp, args: &Args) -> Result<Value> {
    input::only_options(args, &["factor", "var"])?;
    let (vars, h, q) = one_variable(it, args)?;
    let mut poles = SimplePoles::new(&h, &q)?;
    if let Some(f) = args.option("factor") {
        poles = poles.localized(&input::exact(f, &vars[..1], "the option factor")?.to_dense(0))?;
    }
    let [num, den] = [&poles.num, &poles.den].map(|poly| Poly::dense(&vars[0], poly));
    Ok(Value::list([num, den, polys_value(&vars, poles.basis()?)]))
}

fn shape_annihilator(_: &mut Interp, args: &Args) -> Result<Value> {
    input::only_options(args, &["num", "adjoint"])?;
    let (vars, system) = system(args, 0)?;
    let shape = Shape::recognize(system.equations());
    let shape = shape.ok_or_else(|| args.expected(0, "a shape basis [g1(x),y-g2(x),...]"))?;
    let h = input::exact(args.option("num").unwrap_or(&Value::ONE), &vars, "the option num")?;
    Ok(polys_value(&vars, shape.annihilator(&h, args.flag("adjoint"))))
}

fn whole_annihilator(it: &mut Interp, args: &Args) -> Result<Value> {
    let (vars, system) = system(args, 0)?;
    let derivations: Vec<Var> = vars.iter().map(|var| it.vars.named(&format!("d{}", input::show(var)))).collect();
    if let Some(clash) = derivations.iter().find(|derivation| vars.contains(derivation)) {
        return Err(Error::new(format!("{} is a variable, so it cannot also name a derivation", input::show(clash))));
    }
    let generators = annihilators::generators(&system, &prime(args, &vars)?)?;
    Ok(polys_value(&[vars, derivations].concat(), generators))
}
