//! Poles and residues as complex numbers: the exact residues, evaluated at certified roots.

use crate::algebra::float::Target;
use crate::algebra::float::roots::{self, Roots};
use crate::algebra::{QPoly, ZPoly};
use crate::builtins::numeric::precision::{allowed, bits_of_digits, from_parts};
use crate::runtime::poly::{to_qpoly, variables};
use crate::runtime::{Args, Error, Interp, Result, Value};

pub(super) fn numeric_residues(it: &mut Interp, args: &Args) -> Result<Value> {
    let digits = args.option("digits").map_or(Some(30), Value::small).filter(|&digits| digits > 0);
    let digits = digits.ok_or_else(|| Error::new("the option digits must be a positive integer"))?;
    // The most bits that still print as that many digits.
    let target = Target::nearest(allowed(bits_of_digits(digits.saturating_add(1)).saturating_sub(1))?);
    let vars = variables(args.iter());
    if let [first, second, ..] = &vars[..] {
        let message = format!("Num and Den must have one variable, but they have {} and {}", first.name, second.name);
        return Err(Error::new(message).hint("give the parameters values with subst(), or use residues()"));
    }
    let mut found = Vec::new();
    for pair in it.call_named("native.residues", args)?.items().unwrap_or_default() {
        let exact = |value: &Value| to_qpoly(value, vars.first()?);
        let Some([factor, residue]) = pair.items().and_then(|pair| <[_; 2]>::try_from(pair).ok()) else { continue };
        let (factor, residue) = exact(&factor).zip(exact(&residue)).ok_or_else(|| args.expected(0, "over Q"))?;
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
