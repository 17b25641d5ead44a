//! Choosing a finite field, asking about it, and drawing its elements.

use super::convert::{binary_digits, binary_polynomial, binary_variable, extension_variable};
use super::{Names, current, first_variable};
use crate::algebra::galois::{Galois, SmallField, sparse_irreducible, word};
use crate::algebra::{Int, ZPoly, control};
use crate::builtins::Topic;
use crate::runtime::finite::{Field, Ground, Kind, Number};
use crate::runtime::poly::to_general;
use crate::runtime::{Args, Builtin, Interp, Poly, Result, Value, Var, arith};

pub const TOPIC: Topic = Topic {
    title: "Finite fields",
    entries: &[
        Builtin::extra(
            "setmod_ff([A,B,C])",
            "Sets the finite field and describes it: GF(P) for (P), GF(2^n) for a polynomial (F), GF(P^n) for (F,P), a small field GF(P^N) for (P,N), and its extension of degree M for (P,N,M).",
            "setmod_ff(3,5);",
            |it, args| choose(it, args).and_then(|()| description(it)),
        ),
        Builtin::extra(
            "field_type_ff()",
            "The kind of the finite field, from 1 to 5 in the order of the forms of setmod_ff; 0 if none is set.",
            "setmod_ff(x^2+x+1)$ field_type_ff();",
            |it, _| Ok(it.finite_field().map_or(0, |field| field.kind() as i64).into()),
        ),
        Builtin::extra(
            "field_order_ff()",
            "The number of elements of the finite field.",
            "setmod_ff(x^2+1,7)$ field_order_ff();",
            |it, _| Ok(current(it)?.galois().size().into()),
        ),
        Builtin::extra(
            "characteristic_ff()",
            "The characteristic of the finite field.",
            "setmod_ff(x^2+1,7)$ characteristic_ff();",
            |it, _| Ok(current(it)?.galois().prime().into()),
        ),
        Builtin::extra(
            "extdeg_ff()",
            "The degree of the finite field over its prime field, or over the small field that it extends.",
            "setmod_ff(x^2+1,7)$ extdeg_ff();",
            |it, _| Ok(current(it)?.galois().degree().into()),
        ),
        Builtin::extra(
            "defpoly_mod2(D)",
            "The least irreducible trinomial of degree D over GF(2), or else the least such pentanomial; 0 if there is none.",
            "defpoly_mod2(163);",
            |it, args| {
                let found = sparse_irreducible(args.natural(0)? as u64).unwrap_or_default();
                Ok(binary_polynomial(&found, &it.vars.named("x")))
            },
        ),
        Builtin::extra(
            "random_ff()",
            "A random element of the finite field.",
            "setmod_ff(2,8)$ random_ff();",
            |it, _| {
                let field = current(it)?;
                Ok(field.value(random_code(it, &field)?))
            },
        ),
        Builtin::extra(
            "randpoly_ff(D,V)",
            "A random polynomial in V over the finite field, of degree below D.",
            "setmod_ff(2,8)$ randpoly_ff(3,x);",
            |it, args| random_polynomial(it, args.natural(0)?, args.var(1)?),
        ),
        Builtin::extra(
            "monic_randpoly_ff(D,V)",
            "V^(D-1) plus a random polynomial of lower degree over the finite field.",
            "setmod_ff(2,8)$ monic_randpoly_ff(3,x);",
            |it, args| {
                let degree = args.natural(0)?.saturating_sub(1);
                let lower = random_polynomial(it, degree, args.var(1)?)?;
                arith::add(&arith::power(&args[1], &degree.into())?, &lower)
            },
        ),
    ],
};

fn choose(it: &mut Interp, args: &Args) -> Result<()> {
    let natural =
        |index| args.read(index, "a positive integer", |value| value.as_int().filter(|n| n.signum() > 0).cloned());
    match args.values {
        [] => Ok(()),
        [only] if only.is_zero() => Ok(()),
        [Value::Poly(_)] => {
            let var = args.sole_variable(0)?;
            it.choose_field(Kind::Binary, vec![binary_digits(args, &var)?])?;
            it.state::<Names>().binary = Some(var);
            Ok(())
        }
        [_] => it.choose_field(Kind::Prime, vec![natural(0)?]),
        [Value::Poly(_), _] => {
            let (var, prime) = (args.sole_variable(0)?, natural(1)?);
            let coeffs = residues(args, &var, &prime)?;
            it.choose_field(Kind::Extension, [prime].into_iter().chain(coeffs).collect())?;
            it.state::<Names>().extension = Some(var);
            Ok(())
        }
        _ => {
            let kind = if args.len() == 2 { Kind::Small } else { Kind::Tower };
            it.choose_field(kind, (0..args.len()).map(natural).collect::<Result<_>>()?)
        }
    }
}

/// The coefficients of the first argument modulo a prime, from the lowest. They may be elements of a prime field.
pub(super) fn residues(args: &Args, var: &Var, prime: &Int) -> Result<Vec<Int>> {
    let residue = |coeff: &Value| {
        let q = coeff.to_rat().or_else(|| Some(coeff.as_object::<Number>()?.residue()?.clone().into()))?;
        Some((q.num() * if q.is_integer() { Int::ONE } else { q.den().inverse_mod(prime)? }).modulo(prime))
    };
    args.read(0, "a polynomial in one variable with coefficients in the prime field", |value| {
        let poly = to_general(value, std::slice::from_ref(var))?;
        control::reserve(64.0 * poly.degree(0) as f64);
        let mut dense = vec![Int::ZERO; poly.degree(0) as usize + 1];
        for (exps, coeff) in poly.terms() {
            dense[exps[0] as usize] = residue(coeff)?;
        }
        Some(dense)
    })
}

/// The characteristic, the defining polynomial and the generator.
fn small_description(it: &mut Interp, small: &SmallField) -> Vec<Value> {
    let var = first_variable(it);
    let polynomial = |f: &[u64]| Poly::dense(&var, &ZPoly::new(f.iter().map(|&c| c.into()).collect()).into());
    [small.prime().into()].into_iter().chain(small.description().map(polynomial)).collect()
}

fn description(it: &mut Interp) -> Result<Value> {
    let Some(field) = it.finite_field() else { return Ok(Value::ZERO) };
    let definition = it.field_definition();
    Ok(match field.ground() {
        Ground::Prime(prime) => prime.prime().into(),
        Ground::Binary(_) => binary_polynomial(&definition[0], &binary_variable(it)),
        Ground::Extension(..) => {
            let (base, var) = (it.finite_field_of(Kind::Prime)?, extension_variable(it));
            Value::list([base.polynomial(&var, &definition[1..]), definition[0].clone().into()])
        }
        Ground::Small(small) => Value::list(small_description(it, small)),
        Ground::Tower(tower, small) => {
            let modulus = it.finite_field_of(Kind::Small)?.polynomial(&it.vars.named("y"), tower.modulus());
            Value::list(small_description(it, small).into_iter().chain([modulus]))
        }
    })
}

/// Prime fields and their extensions draw from `lrandom`, and the others from `random`, word for word as Risa/Asir does.
fn random_code(it: &mut Interp, field: &Field) -> Result<Int> {
    let mut draw = |name, args: &[Value]| {
        control::checkpoint();
        it.call_named(name, args).map(|value| value.as_int().cloned().unwrap_or_default())
    };
    let (degree, prime) = (field.galois().degree(), field.galois().prime());
    // With 64 spare bits, no bias can be seen.
    let bits = [(prime.bits() + 64).into()];
    Ok(match field.ground() {
        Ground::Prime(_) => draw("lrandom", &bits)?.modulo(&prime),
        Ground::Extension(extension, _) => {
            let coeffs = (0..degree).map(|_| Ok(draw("lrandom", &bits)?.modulo(&prime)));
            extension.element(&coeffs.collect::<Result<Vec<_>>>()?)
        }
        Ground::Binary(binary) => {
            let mut words = (0..=degree as u64 / 32).map(|place| Result::Ok(&draw("random", &[])? << (32 * place)));
            words.try_fold(Int::ZERO, |sum, word| Result::Ok(sum + word?))?.modulo(&binary.size())
        }
        Ground::Small(small) => small.numbered(word(&draw("random", &[])?.modulo(&small.size()))).into(),
        Ground::Tower(tower, small) => {
            let number = |drawn: Int| word(&(drawn + Int::ONE).modulo(&small.size()));
            let coeffs = (0..degree).map(|_| Ok(small.numbered(number(draw("random", &[])?)).into()));
            tower.element(&coeffs.collect::<Result<Vec<_>>>()?)
        }
    })
}

fn random_polynomial(it: &mut Interp, len: usize, var: &Var) -> Result<Value> {
    let field = current(it)?;
    control::reserve(128.0 * len as f64);
    Ok(field.polynomial(var, &(0..len).map(|_| random_code(it, &field)).collect::<Result<Vec<_>>>()?))
}
