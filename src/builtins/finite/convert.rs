//! From integers and polynomials to elements of finite fields, and back.

use super::fields::residues;
use super::{Names, first_variable};
use crate::algebra::galois::word;
use crate::algebra::{Int, ZMPoly};
use crate::builtins::Topic;
use crate::runtime::finite::{Kind, Number, Written};
use crate::runtime::poly::variables;
use crate::runtime::{Args, Builtin, Error, Interp, Poly, Result, Value, Var, arith};

pub const TOPIC: Topic = Topic {
    title: "Elements of finite fields",
    entries: &[
        Builtin::extra(
            "simp_ff(X)",
            "X with its numbers as reduced elements of the finite field, or unchanged if none is set.",
            "setmod_ff(3)$ simp_ff((x+1)^10);",
            |it, args| match it.finite_field() {
                Some(field) => map_numbers(args, &|number| field.element(number)),
                None => Ok(args[0].clone()),
            },
        ),
        Builtin::extra(
            "ptolmp(X)",
            "X with its numbers as elements of the prime field that was set last.",
            "setmod_ff(7)$ ptolmp(x/2-1);",
            |it, args| {
                let field = it.finite_field_of(Kind::Prime)?;
                map_numbers(args, &|number| field.element(number))
            },
        ),
        Builtin::extra(
            "lmptop(X)",
            "X with its elements of a prime field as the least non-negative integers.",
            "setmod_ff(7)$ lmptop(simp_ff(x-1));",
            |_, args| {
                map_numbers(args, &|number| match written(number) {
                    Some(Written::Prime(residue)) => Ok(residue.clone().into()),
                    _ => Ok(number.clone()),
                })
            },
        ),
        Builtin::extra(
            "ntogf2n(N)",
            "The element of GF(2^n) whose coefficients are the binary digits of N, not reduced.",
            "ntogf2n(11);",
            |it, args| Ok(it.field_element(Written::Binary(args.int(0)?.abs()))),
        ),
        Builtin::extra("gf2nton(A)", "The inverse of ntogf2n.", "gf2nton(@^3+1);", |_, args| Ok(bits(args)?.into())),
        Builtin::extra(
            "ptogf2n(F)",
            "The element of GF(2^n) that the polynomial F has as its value at @, not reduced.",
            "ptogf2n(x^5+3*x+2);",
            |it, args| {
                if matches!(written(&args[0]), Some(Written::Binary(_))) {
                    return Ok(args[0].clone());
                }
                let var = variables([args.poly(0)?]).pop().unwrap_or_else(|| binary_variable(it));
                let digits = binary_digits(args, &var)?;
                it.state::<Names>().binary = Some(var);
                Ok(it.field_element(Written::Binary(digits)))
            },
        ),
        Builtin::extra(
            "gf2ntop(A[,V])",
            "An element of GF(2^n) as a polynomial in V, or in the variable of the latest conversion or setmod_ff.",
            "gf2ntop(@^3+1,t);",
            |it, args| {
                let var = if args.len() > 1 { args.var(1)?.clone() } else { binary_variable(it) };
                Ok(binary_polynomial(&bits(args)?, it.state::<Names>().binary.insert(var)))
            },
        ),
        Builtin::extra(
            "gf2ntovect(A)",
            "The vector of the coefficients of an element of GF(2^n), from the lowest.",
            "gf2ntovect(@^3+1);",
            |_, args| {
                let digits = bits(args)?;
                Ok(Value::vector((0..digits.bits()).map(|place| has_bit(&digits, place).into())))
            },
        ),
        Builtin::extra(
            "ptogfpn(F)",
            "The element of GF(p^n) that the polynomial F has as its value at @p, not reduced.",
            "setmod_ff(x^2+1,11)$ ptogfpn(3*x+15);",
            |it, args| {
                if matches!(written(&args[0]), Some(Written::Extension(_))) {
                    return Ok(args[0].clone());
                }
                let var = variables([args.poly(0)?]).pop().unwrap_or_else(|| extension_variable(it));
                let coeffs = residues(args, &var, &it.finite_field_of(Kind::Prime)?.galois().prime())?;
                it.state::<Names>().extension = Some(var);
                Ok(it.field_element(Written::Extension(coeffs)))
            },
        ),
        Builtin::extra(
            "gfpntop(A[,V])",
            "An element of GF(p^n) as a polynomial over GF(p) in V, or in the variable of the latest conversion or setmod_ff.",
            "setmod_ff(x^2+1,11)$ gfpntop(1/(@p+1),t);",
            |it, args| {
                let coeffs = args.read(0, "an element of GF(p^n)", |value| match written(value) {
                    Some(Written::Extension(coeffs)) => Some(&coeffs[..]),
                    _ => value.is_zero().then_some(&[][..]),
                })?;
                let var = if args.len() > 1 { args.var(1)?.clone() } else { extension_variable(it) };
                Ok(it.finite_field_of(Kind::Prime)?.polynomial(it.state::<Names>().extension.insert(var), coeffs))
            },
        ),
        Builtin::extra(
            "ptosfp(X)",
            "X with each integer as the element of the small field whose coefficients are its last digits in radix p.",
            "setmod_ff(3,5)$ ptosfp(23);",
            |it, args| {
                let field = it.finite_field_of(Kind::Small)?;
                let element = |n: &Int| field.value(n.abs().modulo(&field.galois().size()));
                map_numbers(args, &|number| match number {
                    Value::Int(n) if n.is_negative() => arith::neg(&element(n)),
                    Value::Int(n) => Ok(element(n)),
                    Value::Object(_) => Ok(number.clone()),
                    _ => Err(args.expected(0, "a polynomial with integer coefficients")),
                })
            },
        ),
        Builtin::extra("sfptop(X)", "The inverse of ptosfp.", "setmod_ff(3,5)$ sfptop(ptosfp(23)^2);", |it, args| {
            let field = it.finite_field_of(Kind::Small)?;
            map_numbers(args, &|number| match written(number) {
                Some(Written::Small(_)) => Ok(field.code(number)?.into()),
                _ => Ok(number.clone()),
            })
        }),
    ],
};

fn written(value: &Value) -> Option<&Written> {
    value.as_object().map(Number::written)
}

/// Maps the numbers in the first argument, wherever they are.
fn map_numbers(args: &Args, map: &dyn Fn(&Value) -> Result<Value>) -> Result<Value> {
    fn image(value: &Value, map: &dyn Fn(&Value) -> Result<Value>) -> Result<Value> {
        match value {
            _ if value.is_number() => map(value),
            Value::Poly(poly) => poly.map_coeffs(|coeff| map(&coeff)),
            Value::Frac(frac) => arith::div(&image(&frac.num, map)?, &image(&frac.den, map)?),
            Value::Dist(dist) => dist.map_coeffs(|coeff| image(coeff, map)),
            _ => value.map_items(|item| image(item, map)).unwrap_or_else(|| {
                Err(Error::new(format!("argument 1 must consist of numbers and polynomials, but has {}", value.kind())))
            }),
        }
    }
    image(&args[0], map)
}

/// The coefficients of the first argument, an element of GF(2^n), as binary digits.
fn bits(args: &Args) -> Result<Int> {
    args.read(0, "an element of GF(2^n)", |value| match written(value) {
        Some(Written::Binary(bits)) => Some(bits.clone()),
        _ => (value.is_zero() || value.is_one()).then(|| value.as_int().cloned())?,
    })
}

fn has_bit(n: &Int, place: u64) -> bool {
    n.limbs()[place as usize / 64] >> (place % 64) & 1 == 1
}

/// The coefficients of the first argument modulo 2, as binary digits.
pub(super) fn binary_digits(args: &Args, var: &Var) -> Result<Int> {
    let limb = |chunk: &[Int]| chunk.iter().rev().fold(0, |limb, bit| limb << 1 | word(bit));
    Ok(Int::from_limbs(false, &residues(args, var, &Int::new(2))?.chunks(64).map(limb).collect::<Vec<_>>()))
}

/// The inverse of [`binary_digits`].
pub(super) fn binary_polynomial(digits: &Int, var: &Var) -> Value {
    let terms = (0..digits.bits()).filter(|&place| has_bit(digits, place)).map(|place| ([place], Int::ONE));
    Poly::integral(std::slice::from_ref(var), ZMPoly::from_terms(1, terms))
}

pub(super) fn binary_variable(it: &mut Interp) -> Var {
    it.state::<Names>().binary.clone().unwrap_or_else(|| first_variable(it))
}

pub(super) fn extension_variable(it: &mut Interp) -> Var {
    it.state::<Names>().extension.clone().unwrap_or_else(|| first_variable(it))
}
