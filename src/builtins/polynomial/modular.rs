//! Numbers and polynomials modulo a small integer.

use super::coefficients::map_numbers;
use super::division::chosen;
use super::long_division::{Wanted, divide};
use super::{Topic, lifted};
use crate::algebra::modular::Polys;
use crate::algebra::modular::poly::lead;
use crate::algebra::{MPoly, Zp};
use crate::runtime::{Args, Builtin, Error, Interp, Poly, Result, Value, Var};

pub const TOPIC: Topic = Topic {
    title: "Arithmetic modulo a prime",
    entries: &[
        Builtin::core(
            "setmod([P])",
            "Sets the modulus for ptomp and the modular dp_ functions, if given, and returns it.",
            "setmod(13);",
            |it, args| {
                if !args.is_empty() {
                    it.set_modulus(if args[0].is_zero() { 0 } else { args.modulus(0)? })?;
                }
                Ok(it.modulus().into())
            },
        ),
        Builtin::core(
            "ptomp(F[,P])",
            "F with its coefficients as numbers modulo P, or modulo what setmod chose.",
            "setmod(13)$ 1/ptomp(9);",
            to_modular,
        ),
        Builtin::core(
            "mptop(F)",
            "F with its modular coefficients as the least non-negative integers.",
            "mptop(ptomp(20*x^2-x,13));",
            |_, args| to_integers(args.poly(0)?),
        ),
        Builtin::core(
            "sdivm(F,G,P[,V])",
            "The quotient of F by G modulo P, as in sdiv.",
            "sdivm(x^5+6,3*x^2+1,11);",
            |_, args| division(args, Wanted::Quotient),
        ),
        Builtin::core(
            "sremm(F,G,P[,V])",
            "The remainder of F by G modulo P, as in srem.",
            "sremm(x^200,x^3+x+1,2);",
            |_, args| division(args, Wanted::Remainder),
        ),
        Builtin::core(
            "sqrm(F,G,P[,V])",
            "The list of the quotient and the remainder of F by G modulo P.",
            "sqrm(x^5+6,3*x^2+1,11);",
            |_, args| division(args, Wanted::Both),
        ),
        Builtin::core("srem_mod(F,G,P)", "Another name for sremm.", "srem_mod(x^3-1,2*x+1,7);", |_, args| {
            division(args, Wanted::Remainder)
        }),
        Builtin::core(
            "inva_mod(G,P,F)",
            "The inverse of F modulo the prime P and the polynomial G in one variable, or 0 if there is none.",
            "inva_mod(x^2+1,7,x+2);",
            |_, args| inverse(args),
        ),
    ],
};

impl Args<'_> {
    fn modulus(&self, index: usize) -> Result<u32> {
        self.read(index, "a modulus from 2 to 2^32-1", |value| u32::try_from(value.small()?).ok().filter(|&m| m > 1))
    }
}

fn with_residues(vars: &[Var], image: &MPoly<u64>, modulus: u32) -> Value {
    Poly::general(vars, image.map_nonzero(|&c| Value::modular(c as u32, modulus)))
}

fn to_integers(value: &Value) -> Result<Value> {
    map_numbers(value, |c| Ok(if let Value::Mod(residue, _) = c { residue.into() } else { c }))
}

fn to_modular(it: &mut Interp, args: &Args) -> Result<Value> {
    let modulus = if args.len() > 1 { args.modulus(1)? } else { it.modulus() };
    if modulus == 0 {
        return Err(Error::new("no modulus is set").hint("call setmod(P) first, or write ptomp(F,P)"));
    }
    let ring = Zp::new(modulus.into());
    map_numbers(&to_integers(args.poly(0)?)?, |c| {
        let residue = c.to_rat().and_then(|c| ring.rat(&c));
        let residue = residue.ok_or_else(|| args.expected(0, "rational, with denominators prime to the modulus"))?;
        Ok(Value::modular(residue as u32, modulus))
    })
}

fn division(args: &Args, wanted: Wanted) -> Result<Value> {
    let (vars, modulus, var) = (args.variables_of(0..2)?, args.modulus(2)?, args.optional_var(3)?);
    let ring = Zp::new(modulus.into());
    let (a, b) = (args.image_in(0, &vars, ring)?, args.image_in(1, &vars, ring)?);
    if b.is_zero() {
        return Err(Error::division_by_zero());
    }
    if vars.len() == 1 && b.degree(0) < 64 * b.len() as u64 {
        let [a, b] = [&a, &b].map(|f| f.collect_in(0, f.coeffs(), ring));
        ring.inv(lead(&b)).ok_or_else(Error::division_by_zero)?;
        let results = <[_; 2]>::from(Polys(ring).div_rem(&a, &b));
        return Ok(chosen(results.map(|f| lifted(&vars, &MPoly::from_residues(1, 0, &f))), wanted));
    }
    let [quotient, remainder] =
        divide(&with_residues(&vars, &a, modulus), &with_residues(&vars, &b, modulus), var, wanted)?;
    Ok(chosen([to_integers(&quotient)?, to_integers(&remainder)?], wanted))
}

fn inverse(args: &Args) -> Result<Value> {
    let (vars, field) = (args.variables_of(0..1)?, args.prime_field(1)?);
    let modulus = Some(args.image_in(0, &vars, field)?).filter(|modulus| vars.len() == 1 && !modulus.is_constant());
    let modulus = modulus
        .ok_or_else(|| args.expected(0, "a polynomial in one variable that is not constant modulo the prime"))?;
    let [modulus, a] = [modulus, args.image_in(2, &vars, field)?].map(|f| f.collect_in(0, f.coeffs(), field));
    let inverse = Polys(field).inverse(&Polys(field).rem(&a, &modulus), &modulus).unwrap_or_default().0;
    Ok(lifted(&vars, &MPoly::from_residues(1, 0, &inverse)))
}
