//! Poles and residues as complex numbers: the exact residues, evaluated at certified roots.

use crate::algebra::float::Target;
use crate::algebra::float::roots::{self, Roots};
use crate::algebra::{QPoly, Rat, ZPoly};
use crate::builtins::numeric::precision::{allowed, bits_of_digits, from_parts};
use crate::builtins::residue::fraction;
use crate::residue::fraction::Question;
use crate::runtime::poly::variables;
use crate::runtime::{Args, Error, Interp, Result, Value};

pub(super) fn numeric_residues(it: &mut Interp, args: &Args) -> Result<Value> {
    if let Some((key, _)) = args.options.iter().find(|(key, _)| &**key != "digits") {
        return Err(Error::new(format!("there is no option `{key}`, only digits")));
    }
    let digits = args.option("digits").map_or(Some(30), Value::small).filter(|&digits| digits > 0);
    let digits = digits.ok_or_else(|| Error::new("the option digits must be a positive integer"))?;
    // The most bits that still print as that many digits.
    let target = Target::nearest(allowed(bits_of_digits(digits.saturating_add(1)).saturating_sub(1))?);
    let vars = variables(args.iter());
    if let [first, second, ..] = &vars[..] {
        let message = format!(
            "Num and Den must have one variable, but they have {} and {}",
            Value::from(first),
            Value::from(second)
        );
        return Err(Error::new(message).hint("give the parameters values with subst(), or use residues()"));
    }
    let mut found = Vec::new();
    for (factor, values) in fraction::read(it, args, None)?.1.answer(Question::Residues)?.factors {
        let Some((num, den)) = values.first() else { continue };
        let (factor, residue) = (factor.to_dense(0), num.to_dense(0).scaled(&Rat::from(den.lead().clone()).recip()));
        let mut poles = Roots::new(factor.num(), &ZPoly::default());
        let height = |f: &QPoly| f.num().max_bits().max(f.den().bits());
        let values = target.values_to_digits(digits as usize, height(&factor) + height(&residue), |bits| {
            let coeffs = roots::coefficients(&residue, bits);
            poles.enclose(bits).into_iter().flat_map(|pole| [pole.clone(), pole.horner(&coeffs)]).collect()
        })?;
        found.extend(values.chunks(2).map(<[_]>::to_vec));
    }
    found.sort_by(|a, b| roots::order(&a[0], &b[0]));
    Ok(Value::list(found.into_iter().map(|pair| Value::list(pair.into_iter().map(|z| from_parts(it, z))))))
}
