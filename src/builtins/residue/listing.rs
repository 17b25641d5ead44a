//! The programs of the fast residue paper, with their calls and results.

use super::input::{self, Variables};
use crate::algebra::{QPoly, Rat};
use crate::builtins::Topic;
use crate::residue::denominator::Denominator;
use crate::residue::numerator::Numerator;
use crate::residue::univariate::Univariate;
use crate::residue::{laurent1, laurent2, power, residue_g, snoether};
use crate::runtime::{Args, Builtin, Error, Interp, Poly, Result, Value};

pub const TOPIC: Topic = Topic {
    title: "The programs of the fast residue paper",
    entries: &[
        Builtin::extra(
            "snoether(F,L,H)",
            "The Noether operator of H/F^L as [D,[a0,...]], by its differential equation: ai*(L-1-i)!/D multiplies \
             1/(x-root)^(L-i).",
            "snoether(x^3-x-1,3,1);",
            |it, args| {
                let power = Power::read(it, args)?;
                let (scale, operators) = snoether::operator(&power.den, &power.num.parts)?;
                Ok(Value::list([scale.into(), power.list(&operators)]))
            },
        ),
        Builtin::extra(
            "laurent1(F,L,H)",
            "The list [a0/D,...] of snoether, from a linear system; it checks the answer and prints \"kenzan : ok\".",
            "laurent1(x^2+1,2,1);",
            |it, args| {
                let power = Power::read(it, args)?;
                let operators = power.num.parts.iter().map(|h| Ok(laurent1::operator(&power.den.factors()[0], h)?));
                let list = power.list(&operators.collect::<Result<Vec<_>>>()?);
                it.write(b"kenzan : ok\n")?;
                Ok(list)
            },
        ),
        Builtin::extra(
            "laurent2(F,L,H)",
            "The result of snoether, by composing first-order operators from the extended Euclidean algorithm.",
            "laurent2(x^3-x-1,3,1);",
            |it, args| {
                let power = Power::read(it, args)?;
                let factor = &power.den.factors()[0];
                factor.reserve();
                let scale = snoether::unit(factor)?.0;
                let operators = power.num.parts.iter().map(|h| Ok(laurent2::operator(factor, &h.scaled(&scale))?));
                let list = power.list(&operators.collect::<Result<Vec<_>>>()?);
                Ok(Value::list([scale.into(), list]))
            },
        ),
        Builtin::extra(
            "residue(F,z,A)",
            "The residue of an elementary function at z = A or at \"infinity\". With a number in second place it is the \
             paper's residue(F,L,H): [D,N], where N/D is the residue of H/F^L at any root of the squarefree polynomial F.",
            "residue(exp(z)/sin(z)^2,z,@pi); residue(x^3-x-1,3,1);",
            |it, args| {
                if args[1].as_var().is_some() {
                    return super::function::residue(it, args);
                }
                let Power { vars, num, den } = Power::read(it, args)?;
                let (scale, residues) = residue_g::residue(&den, 0, &num.parts)?;
                Ok(Value::list([scale.into(), Poly::rational(&vars.all, num.join(&residues))]))
            },
        ),
        Builtin::extra(
            "residue_g(Num,Den)",
            "Prints \"f : [D,N]\" for each factor f of Den, where N/D is the residue of Num/Den at any root of f.",
            "residue_g(1,(x^2+1)^2*(x-1));",
            print_residues,
        ),
        Builtin::extra(
            "rs(A,N,F)",
            "[P,D], where P is primitive and P/D is A^N modulo F.",
            "rs(x/2+1,5,x^2+1);",
            |it, args| {
                let (vars, f) = modulus(it, args, 2)?;
                let (a, exponent) = (input::argument(args, 0, &vars.all)?, args.natural(1)?);
                let (content, primitive) = power::power(&a, vars.main, exponent, &f);
                let scale = if content.is_zero() { content } else { content.recip() };
                Ok(Value::list([Poly::integral(&vars.all, primitive), scale.into()]))
            },
        ),
        Builtin::extra("inversePolyn(P,F)", "The inverse of P modulo F.", "inversePolyn(x+1,x^2+1);", |it, args| {
            let (vars, f) = modulus(it, args, 1)?;
            let p = input::argument(args, 0, std::slice::from_ref(vars.var()))?.to_dense(0);
            let inverse = p.inverse_mod(&f).ok_or_else(|| Error::new("no inverse: P and F have a common root"))?;
            Ok(Poly::dense(vars.var(), &inverse))
        }),
    ],
};

/// Argument `index` as a non-constant polynomial in one variable.
fn modulus(it: &mut Interp, args: &Args, index: usize) -> Result<(Variables, QPoly)> {
    let vars = Variables::formal(it, args, index, None)?;
    let f = input::argument(args, index, &vars.all)?.to_dense(vars.main);
    if f.degree() == 0 { Err(args.expected(index, "a polynomial that is not constant")) } else { Ok((vars, f)) }
}

/// The arguments `(F,L,H)` for `H/F^L`.
struct Power {
    vars: Variables,
    num: Numerator,
    den: Denominator<QPoly>,
}

impl Power {
    fn read(it: &mut Interp, args: &Args) -> Result<Power> {
        let (vars, f) = modulus(it, args, 0)?;
        input::not_a_form(vars.var().clone())?;
        let positive = |value: &Value| value.as_int()?.to_u64().filter(|&order| order > 0);
        let den = Denominator::single(f, args.read(1, "a pole order: a positive integer below 2^64", positive)?)?;
        Ok(Power { num: Numerator::new(&input::argument(args, 2, &vars.all)?, vars.main), vars, den })
    }

    /// The list for the whole numerator, from those for its parts.
    fn list(&self, lists: &[Vec<QPoly>]) -> Value {
        let joined = self.num.join_lists(&lists.iter().map(Vec::as_slice).collect::<Vec<_>>());
        Value::list(joined.into_iter().map(|value| Poly::rational(&self.vars.all, value)))
    }
}

fn print_residues(it: &mut Interp, args: &Args) -> Result<Value> {
    let (vars, fraction) = super::fraction::read(it, args, None)?;
    let (num, constant, den) = fraction.over_q()?.ok_or_else(|| args.expected(0, "a polynomial"))?;
    // The constant factor, which the paper's program drops, is shared between D and N so that both stay integers.
    let below = Rat::from(constant.num().abs());
    let parts: Vec<QPoly> = num.parts.iter().map(|h| h.scaled(&(&below / &constant))).collect();
    let results = den.each(|index| residue_g::residue(&den, index, &parts))?;
    let mut text = Vec::new();
    for (factor, (scale, residues)) in den.factors().iter().zip(results) {
        let pair = Value::list([(scale * &below).into(), Poly::rational(&vars.all, num.join(&residues))]);
        let f = Poly::dense(vars.var(), &factor.poly);
        text.extend([&it.render(&f)[..], b" : ", &it.render(&pair), b"\n"].concat());
    }
    it.write(&text)?;
    Ok(Value::ZERO)
}
