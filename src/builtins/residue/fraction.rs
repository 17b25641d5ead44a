//! Residues, principal parts and partial fractions in lowest terms.

use super::input::{self, Variables};
use crate::builtins::Topic;
use crate::residue::fraction::{Fraction, Question, Quotient};
use crate::residue::pfd::Method;
use crate::runtime::poly::{fraction_parts, reduced, variables};
use crate::runtime::{Args, Builtin, Frac, Interp, Poly, Result, Value};

pub const TOPIC: Topic = Topic {
    title: "Residues and partial fractions",
    entries: &[
        Builtin::extra(
            "residues(Num,Den|var=x)",
            "The residues of Num/Den as [[f,r],...]: at a root of f the residue is the value of r. Den is a polynomial \
             or a list [[f,l],...], and with var it may hold parameters.",
            "residues(1,(x^2+1)^2*(x-1));",
            |it, args| answer(it, args, Question::Residues),
        ),
        Builtin::extra(
            "principal_parts(Num,Den|var=x)",
            "The principal parts of Num/Den as [[f,[c_l,...,c_1]],...], where c_k multiplies 1/(x-root)^k at a root of f.",
            "principal_parts(1,(x^2+1)^2);",
            |it, args| answer(it, args, Question::PrincipalParts),
        ),
        Builtin::extra(
            "pfd1(Num,Den|var=x)",
            "Partial fractions [P,[[f,[a_l,...,a_1]],...]] with Num/Den = P + sum of a_k/f^k, by undetermined \
             coefficients.",
            "pfd1(x^5,(x^2+1)^2*(x-1));",
            |it, args| answer(it, args, Question::PartialFractions(Method::Undetermined)),
        ),
        Builtin::extra(
            "pfd2(Num,Den|var=x)",
            "The partial fractions of pfd1, by the extended Euclidean algorithm.",
            "pfd2(1,[[x^2+1,2],[x-1,1]]);",
            |it, args| answer(it, args, Question::PartialFractions(Method::Euclid)),
        ),
        Builtin::extra(
            "pfd3(Num,Den|var=x)",
            "The partial fractions of pfd1, by the differential equation of 1/Den, which is the fastest way.",
            "pfd3(1,x^2*(x-a)|var=x);",
            |it, args| answer(it, args, Question::PartialFractions(Method::Differential)),
        ),
        Builtin::extra(
            "pfd3_res(Num,Den|var=x)",
            "The result of residues, as the sum of the residues of the partial fractions from pfd3.",
            "pfd3_res(1,(x^2+1)^2*(x-1));",
            |it, args| answer(it, args, Question::ResiduesByPartialFractions),
        ),
    ],
};

/// The numerator and the denominator of a rational function that is a polynomial in the main variable.
fn parts(args: &Args, index: usize, vars: &Variables) -> Result<(Value, Value)> {
    let value = reduced(&args[index]);
    let (num, den) = fraction_parts(&value);
    if variables([&den]).contains(vars.var()) {
        let error = args.expected(index, &format!("a polynomial in {}", input::show(vars.var())));
        return Err(error.hint("give the numerator and the denominator apart, as nm(R) and dn(R)"));
    }
    Ok((num.clone(), den))
}

/// The arguments `(Num,Den|var=x)`.
pub fn read(it: &mut Interp, args: &Args, chosen: Option<crate::runtime::Var>) -> Result<(Variables, Fraction)> {
    let vars = Variables::new(it, args, 1, chosen)?;
    let ((num, below_num), (den, below_den)) = (parts(args, 0, &vars)?, parts(args, 1, &vars)?);
    let num = input::exact(&num, &vars.all, "argument 1")? * input::exact(&below_den, &vars.all, "argument 2")?;
    let mut fraction = Fraction::new(num, vars.denominator(&den)?, vars.main)?;
    fraction.divide(&input::exact(&below_num, &vars.all, "argument 1")?);
    Ok((vars, fraction))
}

fn answer(it: &mut Interp, args: &Args, question: Question) -> Result<Value> {
    input::only_options(args, &["var"])?;
    let (Variables { all, .. }, fraction) = read(it, args, input::var_option(args)?)?;
    let answer = fraction.answer(question)?;
    let value = |(num, den): Quotient| match den.is_constant() {
        true => Poly::rational(&all, num),
        false => Frac::uncancelled(Poly::rational(&all, num), Poly::integral(&all, den)),
    };
    let single = matches!(question, Question::Residues | Question::ResiduesByPartialFractions);
    let factors = Value::list(answer.factors.into_iter().map(|(f, values)| {
        let mut values = values.into_iter().map(value);
        Value::list([
            Poly::rational(&all, f),
            if single { values.next().unwrap_or_default() } else { Value::list(values) },
        ])
    }));
    Ok(match answer.whole {
        Some(whole) => Value::list([value(whole), factors]),
        None => factors,
    })
}
