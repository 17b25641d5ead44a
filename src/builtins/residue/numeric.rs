//! Poles and residues as complex numbers: the exact residues, evaluated at certified roots.

use super::exact::{Outcome, indeterminates};
use super::quotient::Quotient;
use crate::algebra::float::roots::{self, Roots};
use crate::algebra::float::{Parts, Target};
use crate::algebra::{QPoly, Rat, ZPoly};
use crate::builtins::numeric::precision::{allowed, bits_of_digits, from_parts};
use crate::residue::fraction::{Answer, Question};
use crate::runtime::{Args, Error, Interp, Result, Value};

const DEFAULT_DIGITS: i64 = 30;

/// The option `digits`, which must be the only one, and the precision for it.
pub(super) fn digits_option(args: &Args) -> Result<(usize, Target)> {
    super::input::only_options(args, &["digits"])?;
    let digits = args.option("digits").map_or(Some(DEFAULT_DIGITS), Value::small).filter(|&digits| digits > 0);
    let digits = digits.ok_or_else(|| Error::new("the option digits must be a positive integer"))?;
    // The most bits that still print as that many digits.
    let target = Target::nearest(allowed(bits_of_digits(digits.saturating_add(1)).saturating_sub(1))?);
    Ok((digits as usize, target))
}

pub(super) fn numeric_residues(it: &mut Interp, args: &Args) -> Result<Value> {
    let (digits, target) = digits_option(args)?;
    let vars = indeterminates(args.iter());
    if let [first, second, ..] = &vars[..] {
        let message = format!(
            "the function must have one variable, but it has {} and {}",
            Value::from(first),
            Value::from(second)
        );
        return Err(Error::new(message).hint("give the parameters values with subst(), or use residues()"));
    }
    let quotient = Quotient::read(it, args)?;
    if let Some((vars, fraction)) = quotient.over_free_parameters(it, args)
        && vars.all.len() == 1
        && let Ok(answer) = fraction.answer(Question::Residues)
    {
        return Ok(sorted(it, over_q(answer, target, digits)?));
    }
    quotient.exactly(it, true, |exact, function| {
        let mut found = Vec::new();
        for (pole, residue) in function.poles_and_residues(exact.field)? {
            if !pole.is_numeric() || !residue.is_numeric() {
                let error = Error::new("a root of newalg, or a declared function, has no numerical value");
                return Err(error.hint("write it in radicals, or use residues()").into());
            }
            let rounded = [pole, residue].into_iter().map(|value| Ok(value.rounded(target, Some(digits))?));
            found.push(rounded.collect::<Outcome<_>>()?);
        }
        Ok(sorted(exact.it, found))
    })
}

/// Each pole and its residue, for a function over Q. All roots of a factor are refined together.
fn over_q(answer: Answer, target: Target, digits: usize) -> Result<Vec<Vec<Parts>>> {
    let mut found = Vec::new();
    for (factor, values) in answer.factors {
        let Some((num, den)) = values.first() else { continue };
        let (factor, residue) = (factor.to_dense(0), num.to_dense(0).scaled(&Rat::from(den.lead().clone()).recip()));
        let mut poles = Roots::new(factor.num(), &ZPoly::default());
        let height = |f: &QPoly| f.num().max_bits().max(f.den().bits());
        let values = target.values_to_digits(digits, height(&factor) + height(&residue), |bits| {
            let coeffs = roots::coefficients(&residue, bits);
            poles.enclose(bits).into_iter().flat_map(|pole| [pole.clone(), pole.horner(&coeffs)]).collect()
        })?;
        found.extend(values.chunks(2).map(<[_]>::to_vec));
    }
    Ok(found)
}

fn sorted(it: &Interp, mut found: Vec<Vec<Parts>>) -> Value {
    found.sort_by(|a, b| roots::order(&a[0], &b[0]));
    Value::list(found.into_iter().map(|pair| Value::list(pair.into_iter().map(|z| from_parts(it, z)))))
}
