//! From CMO to a value. No size is trusted: memory grows only as bytes arrive.

use std::cell::RefCell;
use std::io::Read;
use std::rc::Rc;

use crate::algebra::{Int, Rat};
use crate::builtins::openxm::codes::tag;
use crate::builtins::saved::recursive::Collector;
use crate::builtins::saved::{Reader, Report};
use crate::runtime::print::descend;
use crate::runtime::{Form, Frac, Result, Value, Var, arith, dist};

pub fn read(reader: &mut Reader<impl Read>) -> Result<Value> {
    let tag = reader.word()?;
    tagged(reader, tag)
}

fn tagged(reader: &mut Reader<impl Read>, tag: u32) -> Result<Value> {
    descend(|| {
        Ok(match tag {
            tag::NULL | tag::ZERO => Value::ZERO,
            tag::INT32 => Value::UInt(reader.word()?),
            tag::BYTES => Value::Bytes(Rc::new(RefCell::new(reader.string()?))),
            tag::STRING => Value::string(reader.string()?),
            tag::MATHCAP => Report::mathcap(read(reader)?),
            tag::ERROR | tag::OLD_ERROR => Report::error(read(reader)?),
            tag::LIST => Value::list(reader.counted(read)?),
            tag::INTEGER => integer(reader)?.into(),
            tag::RATIONAL_NUMBER => match (integer(reader)?, integer(reader)?) {
                (_, den) if den.is_zero() => return Err(reader.damaged("a denominator is zero")),
                (num, den) => Rat::new(num, den).into(),
            },
            tag::DOUBLE | tag::MACHINE_DOUBLE => f64::from_be_bytes(reader.bytes()?).into(),
            tag::BIGFLOAT => {
                let (bits, sign, magnitude) = (reader.word()?, reader.signed()?, reader.signed()?);
                reader.mantissa(sign, bits.into(), magnitude.into())?
            }
            tag::COMPLEX => {
                let mut part = || operand(reader, "a real number", |part| part.to_f64().is_some());
                Value::complex(part()?, part()?)
            }
            tag::QUOTIENT => quotient(reader)?,
            tag::INDETERMINATE => (&indeterminate(reader)?).into(),
            tag::RECURSIVE => polynomial(reader)?,
            tag::DISTRIBUTED => distributed(reader)?,
            tag::MONOMIAL => monomials(reader, 1, Some(tag))?,
            tag::TREE => {
                let (name, attributes) = (read(reader)?, read(reader)?);
                Value::list([attributes, name].into_iter().chain(list(reader, read)?))
            }
            _ => return Err(reader.damaged(&format!("there is no CMO tag {tag}"))),
        })
    })
}

fn expect(reader: &mut Reader<impl Read>, tag: u32, what: &str) -> Result<()> {
    if reader.word()? == tag { Ok(()) } else { Err(reader.damaged(&format!("expected {what}"))) }
}

fn list<'a, R: Read, T>(reader: &mut Reader<'a, R>, item: fn(&mut Reader<'a, R>) -> Result<T>) -> Result<Vec<T>> {
    expect(reader, tag::LIST, "a list")?;
    reader.counted(item)
}

/// The sign of the length is that of the number.
#[inline]
fn integer(reader: &mut Reader<impl Read>) -> Result<Int> {
    let length = reader.signed()?;
    reader.integer(length < 0, length.unsigned_abs() as usize)
}

/// A part of an expression that must be `what`, as `fits` tells.
fn operand(reader: &mut Reader<impl Read>, what: &str, fits: fn(&Value) -> bool) -> Result<Value> {
    let tag = reader.word()?;
    tagged_operand(reader, tag, what, fits)
}

#[inline]
fn tagged_operand(reader: &mut Reader<impl Read>, tag: u32, what: &str, fits: fn(&Value) -> bool) -> Result<Value> {
    match tag {
        tag::INTEGER => Ok(integer(reader)?.into()),
        tag::INT32 => Ok(reader.signed()?.into()),
        _ => Some(tagged(reader, tag)?).filter(fits).ok_or_else(|| reader.damaged(&format!("expected {what}"))),
    }
}

fn quotient(reader: &mut Reader<impl Read>) -> Result<Value> {
    let mut part = || operand(reader, "a polynomial", |part| (0..=2).contains(&part.type_code()));
    match (part()?, part()?) {
        (_, den) if den.is_zero() => Err(reader.damaged("a denominator is zero")),
        (num, den) if num.is_number() && den.is_number() => arith::div(&num, &den),
        (num, den) => Ok(Frac::uncancelled(num, den)),
    }
}

fn indeterminate(reader: &mut Reader<impl Read>) -> Result<Var> {
    expect(reader, tag::STRING, "a name")?;
    reader.named_variable()
}

/// A variable of a polynomial: a name, or a form such as `sin(x)`, which is a tree.
fn variable(reader: &mut Reader<impl Read>) -> Result<Var> {
    match reader.word()? {
        tag::INDETERMINATE => indeterminate(reader),
        tag::STRING => reader.named_variable(),
        tag::TREE => {
            expect(reader, tag::STRING, "a name")?;
            let (name, attributes) = (reader.name()?, read(reader)?);
            let args = list(reader, |reader| operand(reader, "an expression", Value::is_scalar))?;
            let order = |item: &Value| if let Value::UInt(order) = item { Some(*order) } else { None };
            let mut orders: Vec<u32> = attributes.items().iter().flatten().filter_map(order).collect();
            orders.resize(args.len(), 0);
            Ok(reader.it.vars.form(&name, Form { args, orders }))
        }
        _ => Err(reader.damaged("expected a variable")),
    }
}

fn polynomial(reader: &mut Reader<impl Read>) -> Result<Value> {
    let (vars, mut terms) = (list(reader, variable)?, Collector::default());
    match reader.word()? {
        tag::POWERS => powers(reader, &vars, &mut terms).map(|()| terms.finish()),
        tag => tagged_operand(reader, tag, "a coefficient", Value::is_number),
    }
}

/// One level of the recursive form: a variable, and its exponents with their coefficients.
fn powers(reader: &mut Reader<impl Read>, vars: &[Var], terms: &mut Collector) -> Result<()> {
    let count = reader.count()?;
    let var = vars.get(reader.count()?).ok_or_else(|| reader.damaged("a variable has no name"))?;
    let level = terms.enter(var.clone()).map_err(|cause| reader.damaged(cause))?;
    for _ in 0..count {
        terms.power(&level, reader.count()? as u64);
        match reader.word()? {
            tag::POWERS => descend(|| powers(reader, vars, terms))?,
            tag => terms.coefficient(tagged_operand(reader, tag, "a coefficient", Value::is_number)?),
        }
    }
    terms.leave(level);
    Ok(())
}

/// The ring is skipped: Asir's distributed polynomials have none.
fn distributed(reader: &mut Reader<impl Read>) -> Result<Value> {
    let count = reader.count()?;
    match reader.word()? {
        tag::GENERIC_RING => {}
        tag::RING_OF_N_VARIABLES | tag::NAMED_RING => drop(read(reader)?),
        _ => return Err(reader.damaged("expected a ring")),
    }
    monomials(reader, count, None)
}

/// The terms stay as they were arranged. `first_tag` is that of the first, if it has been read.
fn monomials(reader: &mut Reader<impl Read>, count: usize, mut first_tag: Option<u32>) -> Result<Value> {
    let mut found: Option<(usize, dist::Terms)> = None;
    for _ in 0..count {
        match first_tag.take().map_or_else(|| reader.word(), Ok)? {
            tag::MONOMIAL => {}
            tag::ZERO | tag::NULL => continue,
            _ => return Err(reader.damaged("expected a monomial")),
        }
        let exps = reader.counted(Reader::signed)?;
        let (width, terms) = found.get_or_insert_with(|| (exps.len(), dist::Terms::with_capacity(exps.len(), 0)));
        if exps.len() != *width {
            return Err(reader.damaged("two monomials differ in their number of variables"));
        }
        terms.push(&exps, 0, operand(reader, "a coefficient", Value::is_scalar)?);
    }
    Ok(found.map_or(Value::ZERO, |(_, terms)| terms.finish(&reader.it.term_order, None)))
}
