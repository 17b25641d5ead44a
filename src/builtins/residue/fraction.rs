//! Residues, principal parts and partial fractions in lowest terms.

use super::exact::{Exact, Outcome};
use super::input::{self, Variables};
use super::quotient::Quotient;
use crate::builtins::Topic;
use crate::residue::fraction::{self, Answer, Fraction, Question};
use crate::residue::function::Meromorphic;
use crate::residue::pfd::Method;
use crate::runtime::poly::{fraction_parts, reduced, variables};
use crate::runtime::{Args, Builtin, Frac, Interp, Poly, Result, Value, Var};

pub const TOPIC: Topic = Topic {
    title: "Residues and partial fractions",
    entries: &[
        Builtin::extra(
            "residues(Num[,Den]|var=x)",
            "The residues of a function, or of Num/Den, as [[f,r],...]: at a root of f the residue is the value of r. Den \
             may be a list [[f,l],...], and with var it may hold parameters.",
            "residues(1/((x^2+1)^2*(x-1)));",
            |it, args| answer(it, args, Question::Residues),
        ),
        Builtin::extra(
            "principal_parts(Num[,Den]|var=x)",
            "The principal parts of Num/Den as [[f,[c_l,...,c_1]],...], where c_k multiplies 1/(x-root)^k at a root of f.",
            "principal_parts(1,(x^2+1)^2);",
            |it, args| answer(it, args, Question::PrincipalParts),
        ),
        Builtin::extra(
            "pfd1(Num[,Den]|var=x)",
            "Partial fractions [P,[[f,[a_l,...,a_1]],...]] with Num/Den = P + sum of a_k/f^k, by undetermined \
             coefficients.",
            "pfd1(x^5,(x^2+1)^2*(x-1));",
            |it, args| answer(it, args, Question::PartialFractions(Method::Undetermined)),
        ),
        Builtin::extra(
            "pfd2(Num[,Den]|var=x)",
            "The partial fractions of pfd1, by the extended Euclidean algorithm.",
            "pfd2(1,[[x^2+1,2],[x-1,1]]);",
            |it, args| answer(it, args, Question::PartialFractions(Method::Euclid)),
        ),
        Builtin::extra(
            "pfd3(Num[,Den]|var=x)",
            "The partial fractions of pfd1, by the differential equation of 1/Den, which is the fastest way.",
            "pfd3(1,x^2*(x-a)|var=x);",
            |it, args| answer(it, args, Question::PartialFractions(Method::Differential)),
        ),
        Builtin::extra(
            "pfd3_res(Num[,Den]|var=x)",
            "The result of residues, as the sum of the residues of the partial fractions from pfd3.",
            "pfd3_res(1,(x^2+1)^2*(x-1));",
            |it, args| answer(it, args, Question::ResiduesByPartialFractions),
        ),
        Builtin::extra(
            "numeric_residues(Num[,Den]|digits=30)",
            "Each pole with its residue, as [[pole,residue],...] in complex numbers correct to the digits shown.",
            "numeric_residues(x/((x^2+2)^2*(x-1))|digits=12);",
            super::numeric::numeric_residues,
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

/// The arguments `(Num,Den)` as polynomials over Q.
pub fn read(it: &mut Interp, args: &Args, chosen: Option<Var>) -> Result<(Variables, Fraction)> {
    let vars = Variables::new(it, args, 1, chosen)?;
    let ((num, below_num), (den, below_den)) = (parts(args, 0, &vars)?, parts(args, 1, &vars)?);
    let num = input::exact(&num, &vars.all, "argument 1")? * input::exact(&below_den, &vars.all, "argument 2")?;
    let mut fraction = Fraction::new(num, vars.denominator(&den)?, vars.main)?;
    fraction.divide(&input::exact(&below_num, &vars.all, "argument 1")?);
    Ok((vars, fraction))
}

fn answer(it: &mut Interp, args: &Args, question: Question) -> Result<Value> {
    input::only_options(args, &["var"])?;
    let quotient = Quotient::read(it, args)?;
    if let Some((vars, fraction)) = quotient.over_free_parameters(it, args)
        && let Ok(answer) = fraction.answer(question)
    {
        return Ok(over_q(&vars.all, answer, question));
    }
    let may_be_entire = matches!(question, Question::Residues | Question::PrincipalParts);
    quotient.exactly(it, may_be_entire, |exact, function| over_constants(exact, &function, question))
}

/// `[[f,values],...]`, after the polynomial part if there is one.
fn arranged(whole: Option<Value>, rows: Vec<(Value, Vec<Value>)>, question: Question) -> Value {
    let single = matches!(question, Question::Residues | Question::ResiduesByPartialFractions);
    let row = |(f, mut values): (Value, Vec<Value>)| {
        Value::list([f, if single { values.pop().unwrap_or_default() } else { Value::list(values) }])
    };
    let factors = Value::list(rows.into_iter().map(row));
    match whole {
        Some(whole) => Value::list([whole, factors]),
        None => factors,
    }
}

fn over_q(vars: &[Var], answer: Answer, question: Question) -> Value {
    let value = |(num, den): fraction::Quotient| match den.is_constant() {
        true => Poly::rational(vars, num),
        false => Frac::uncancelled(Poly::rational(vars, num), Poly::integral(vars, den)),
    };
    let rows =
        answer.factors.into_iter().map(|(f, row)| (Poly::rational(vars, f), row.into_iter().map(value).collect()));
    arranged(answer.whole.map(value), rows.collect(), question)
}

fn over_constants(exact: &mut Exact, function: &Meromorphic, question: Question) -> Outcome<Value> {
    let rows = match function.entire {
        Some(_) => {
            let variable = exact.variable();
            function.grouped(exact.field, &variable, matches!(question, Question::Residues))?
        }
        None => function.rational.rows(question)?,
    };
    let factors = function.rational.den.factors();
    let whole = rows.get(factors.len()).map(|row| exact.polynomial_value(&row[0])).transpose()?;
    let mut written = Vec::new();
    for (factor, row) in factors.iter().zip(&rows) {
        let values = row.iter().map(|value| exact.polynomial_value(value)).collect::<Outcome<_>>()?;
        written.push((exact.polynomial_value(&factor.poly)?, values));
    }
    Ok(arranged(whole, written, question))
}
