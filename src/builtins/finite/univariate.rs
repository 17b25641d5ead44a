//! Products, remainders and powers of dense polynomials over a finite field, and the null space of a matrix.

use super::current;
use crate::algebra::galois::Galois;
use crate::algebra::linalg;
use crate::algebra::modular::Polys;
use crate::algebra::modular::poly::Residues;
use crate::algebra::{Int, control};
use crate::builtins::Topic;
use crate::runtime::finite::{Field, field_of};
use crate::runtime::poly::variables;
use crate::runtime::{Args, Builtin, Error, Interp, Matrix, Result, Value, Var, arith};

pub const TOPIC: Topic = Topic {
    title: "Polynomials and matrices over finite fields",
    entries: &[
        Builtin::extra(
            "umul_ff(F,G)",
            "The product over the finite field.",
            "setmod_ff(7)$ umul_ff(x+4,x+5);",
            |it, args| product(it, args.poly(0)?, args.poly(1)?),
        ),
        Builtin::extra(
            "usquare_ff(F)",
            "The square over the finite field.",
            "setmod_ff(7)$ usquare_ff(x+4);",
            |it, args| product(it, args.poly(0)?, &args[0]),
        ),
        Builtin::extra(
            "utmul_ff(F,G,D)",
            "The terms of the product over the finite field up to degree D.",
            "setmod_ff(7)$ utmul_ff(x+4,x+5,1);",
            |it, args| {
                let (degree, whole) = (args.small(2)?, product(it, args.poly(0)?, args.poly(1)?)?);
                it.call_named("utrunc", &[whole, degree.into()])
            },
        ),
        Builtin::extra(
            "pwrmod_ff(F)",
            "The variable of F to the power of the order of the finite field, modulo F.",
            "setmod_ff(19)$ pwrmod_ff(x^4+x+7);",
            |it, args| {
                let field = current(it)?;
                let (var, residues) = modulo(&field, args, 0)?;
                Ok(field.polynomial(&var, &residues.long_pow(&[Int::ZERO, Int::ONE], &field.galois().size())))
            },
        ),
        Builtin::extra(
            "generic_pwrmod_ff(G,F,N)",
            "G^N modulo F over the finite field.",
            "setmod_ff(19)$ generic_pwrmod_ff(x+1,x^4+x+7,1000);",
            |it, args| {
                let field = current(it)?;
                let (var, residues) = modulo(&field, args, 1)?;
                let exponent = args.read(2, "a natural number", |value| value.as_int().filter(|n| !n.is_negative()))?;
                Ok(field.polynomial(&var, &residues.long_pow(&field.dense(args.poly(0)?, &var)?, exponent)))
            },
        ),
        Builtin::extra(
            "pwrtab_ff(F,G)",
            "The vector of the powers of G modulo F over the finite field, from 1 up to below the degree of F.",
            "setmod_ff(19)$ F=x^3+x+7$ pwrtab_ff(F,pwrmod_ff(F));",
            |it, args| {
                let field = current(it)?;
                let (var, residues) = modulo(&field, args, 0)?;
                let (base, degree) = (field.dense(args.poly(1)?, &var)?, field.dense(&args[0], &var)?.len() - 1);
                control::reserve(64.0 * (degree as f64).powi(2));
                let powers = std::iter::successors(Some(vec![Int::ONE]), |power| Some(residues.mul(power, &base)));
                Ok(Value::vector(powers.take(degree).map(|power| field.polynomial(&var, &power))))
            },
        ),
        Builtin::extra(
            "nullspace_ff(M)",
            "The reduced echelon form of M over the finite field, and the vector with 1 for each column without a pivot.",
            "setmod_ff(11)$ nullspace_ff(mat([1,2],[3,6]));",
            echelon_form,
        ),
    ],
};

fn product(it: &mut Interp, a: &Value, b: &Value) -> Result<Value> {
    let Some(field) = it.finite_field() else { return arith::mul(a, b) };
    let image =
        |f: &Value| if let Value::Poly(poly) = f { poly.map_coeffs(|c| field.element(&c)) } else { field.element(f) };
    arith::mul(&image(a)?, &image(b)?)
}

/// The variable of an argument, and the residues modulo it.
fn modulo<'a>(field: &'a Field, args: &Args, index: usize) -> Result<(Var, Residues<&'a dyn Galois>)> {
    let var = args.sole_variable(index)?;
    let modulus = Some(field.dense(&args[index], &var)?).filter(|modulus| modulus.len() > 1);
    let modulus = modulus.ok_or_else(|| args.expected(index, "a polynomial that is not constant over the field"))?;
    Ok((var, Residues::new(Polys(field.galois()), &modulus)))
}

fn echelon_form(it: &mut Interp, args: &Args) -> Result<Value> {
    let (field, given) = (current(it)?.proved()?, args.matrix(0)?);
    let codes = |row: &Vec<Value>| row.iter().map(|entry| field.code(entry)).collect();
    let mut matrix =
        linalg::Matrix::from_rows(given.width(), given.to_rows().iter().map(codes).collect::<Result<_>>()?);
    let pivots = field.galois().reduce_rows(&mut matrix);
    let entry = |i, j| field.value(matrix[(i, j)].clone());
    let free = (0..given.width()).map(|column| (!pivots.contains(&column)).into());
    Ok(Value::list([Matrix::from_fn(given.height(), given.width(), entry).into(), Value::vector(free)]))
}

/// A polynomial is written out if its degree is below this many times its number of terms.
const DENSE_RATIO: u64 = 64;

/// The variable and the codes of two numbers or dense polynomials in one variable, if they have values in the field.
fn dense_pair(field: &Field, a: &Value, b: &Value) -> Option<(Var, [Vec<Int>; 2])> {
    let [var] = <[Var; 1]>::try_from(variables([a, b])).ok()?;
    let dense = |f: &Value| match f {
        Value::Poly(poly) if poly.degree(&var) / DENSE_RATIO > poly.len() as u64 => None,
        _ => field.dense(f, &var).ok(),
    };
    let pair = [dense(a)?, dense(b)?];
    Some((var, pair))
}

/// The division of dense polynomials in one variable over one finite field; `None` for others.
pub fn quotient_and_remainder(a: &Value, b: &Value) -> Option<[Value; 2]> {
    let field = field_of(b).filter(|field| field_of(a).is_some_and(|other| other.kind() == field.kind()))?;
    let (var, [a, b]) = dense_pair(&field, a, b).filter(|(_, [_, b])| !b.is_empty())?;
    Some(<[_; 2]>::from(Polys(field.galois()).div_rem(&a, &b)).map(|f| field.polynomial(&var, &f)))
}

/// What `ugcd` gives if an argument is over a finite field: the last remainder of Euclid's algorithm, or 1.
pub fn euclid(a: &Value, b: &Value) -> Option<Value> {
    let field = field_of(a).or_else(|| field_of(b))?;
    let (var, [mut a, mut b]) = dense_pair(&field, a, b)?;
    while !b.is_empty() {
        a = Polys(field.galois()).rem(&a, &b);
        std::mem::swap(&mut a, &mut b);
    }
    Some(if a.len() == 1 { field.value(Int::ONE) } else { field.polynomial(&var, &a) })
}

/// The first `len` terms of the series of `1 / f`, if that is a dense polynomial over a finite field.
pub fn inverse_series(f: &Value, len: usize) -> Option<Result<Value>> {
    let field = field_of(f)?;
    let (var, [f, _]) = dense_pair(&field, f, &Value::ZERO)?;
    if f.first().is_none_or(Int::is_zero) {
        return Some(Err(Error::division_by_zero()));
    }
    control::reserve(256.0 * len as f64);
    Some(Ok(field.polynomial(&var, &Polys(field.galois()).inverse_series(&f, len))))
}
