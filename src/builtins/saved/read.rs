//! From the bytes of a saved file to a value. No size in the file is trusted: memory grows only as bytes arrive.

use std::cell::RefCell;
use std::io::{ErrorKind, Read};
use std::rc::Rc;

use super::{LABELLED, kind, tag};
use crate::algebra::float::{BigFloat, Rounding};
use crate::algebra::{Int, MPoly, Rat, control};
use crate::builtins::numeric::precision::MAX_BITS;
use crate::runtime::dist;
use crate::runtime::finite::{Number, Written};
use crate::runtime::print::descend;
use crate::runtime::{Definition, Error, Form, Frac, Interp, Matrix, Poly, Result, Value, Var};

pub(super) fn decode(it: &mut Interp, source: impl Read) -> Result<Value> {
    let mut reader = Reader { it, source, offset: 0, names: Vec::new() };
    reader.names = reader.counted(Reader::named_variable)?;
    let value = reader.value()?;
    if reader.source.read(&mut [0])? > 0 {
        return Err(reader.damaged("more data follows the value"));
    }
    Ok(value)
}

/// The terms of a polynomial that is being read, each as the powers on the way down to its coefficient.
#[derive(Default)]
struct Terms {
    vars: Vec<Var>,
    path: Vec<(usize, u64)>,
    found: Vec<(Vec<(usize, u64)>, Value)>,
}

struct Reader<'a, R> {
    it: &'a mut Interp,
    source: R,
    offset: usize,
    names: Vec<Var>,
}

impl<R: Read> Reader<'_, R> {
    fn damaged(&self, cause: &str) -> Error {
        Error::new(format!("it is damaged or was not written by bsave: {cause} (near byte {})", self.offset))
    }

    fn bytes<const N: usize>(&mut self) -> Result<[u8; N]> {
        let mut bytes = [0; N];
        match self.source.read_exact(&mut bytes) {
            Err(cause) if cause.kind() == ErrorKind::UnexpectedEof => return Err(self.damaged("it ends too early")),
            result => result?,
        }
        self.offset += N;
        Ok(bytes)
    }

    fn tag(&mut self) -> Result<u16> {
        self.bytes().map(u16::from_be_bytes)
    }

    fn word(&mut self) -> Result<u32> {
        self.bytes().map(u32::from_be_bytes)
    }

    fn signed(&mut self) -> Result<i32> {
        self.bytes().map(i32::from_be_bytes)
    }

    fn count(&mut self) -> Result<usize> {
        self.signed()?.try_into().map_err(|_| self.damaged("a size is negative"))
    }

    fn repeated<T>(&mut self, count: usize, mut item: impl FnMut(&mut Self) -> Result<T>) -> Result<Vec<T>> {
        (0..count).inspect(|_| control::checkpoint()).map(|_| item(self)).collect()
    }

    fn counted<T>(&mut self, item: impl FnMut(&mut Self) -> Result<T>) -> Result<Vec<T>> {
        let count = self.count()?;
        self.repeated(count, item)
    }

    fn string(&mut self) -> Result<Vec<u8>> {
        self.counted(|reader| reader.bytes().map(|[byte]| byte))
    }

    fn name(&mut self) -> Result<String> {
        let name = String::from_utf8_lossy(&self.string()?).into_owned();
        if name.is_empty() { Err(self.damaged("a name is empty")) } else { Ok(name) }
    }

    fn named_variable(&mut self) -> Result<Var> {
        let name = self.name()?;
        if let Some(index) = name.strip_prefix("t#").and_then(|digits| digits.parse::<u16>().ok()) {
            return Ok(self.it.vars.root(index.into()));
        }
        let (var, function) = (self.it.vars.named(&name), self.it.functions.entry(&name));
        if function.is_reserved() || matches!(function.definition(), Definition::User(_)) {
            var.mark_as_function();
        }
        Ok(var)
    }

    fn value(&mut self) -> Result<Value> {
        let tag = self.tag()?;
        descend(|| self.tagged(tag))
    }

    /// A value that must be `what`, as `fits` tells.
    fn restricted(&mut self, what: &str, fits: impl Fn(&Value) -> bool) -> Result<Value> {
        Some(self.value()?).filter(fits).ok_or_else(|| self.damaged(&format!("expected {what}")))
    }

    fn scalar(&mut self) -> Result<Value> {
        self.restricted("an expression", Value::is_scalar)
    }

    fn tagged(&mut self, tag: u16) -> Result<Value> {
        Ok(match tag {
            tag::ZERO => Value::ZERO,
            tag::NUMBER => self.number()?,
            tag::POLYNOMIAL => self.polynomial()?,
            tag::FRACTION => {
                self.tag()?;
                let mut part = || self.restricted("a polynomial", |part| (1..=2).contains(&part.type_code()));
                Frac::uncancelled(part()?, part()?)
            }
            tag::LIST => Value::list(self.counted(Self::value)?),
            tag::VECTOR => Value::vector(self.counted(Self::value)?),
            tag::MATRIX => {
                let (height, width) = (self.count()?, self.count()?);
                control::reserve(if width == 0 { height as f64 * 1024.0 } else { 0.0 });
                Matrix::new(width, self.repeated(height, |reader| reader.repeated(width, Self::value))?).into()
            }
            tag::STRING => Value::string(self.string()?),
            tag::DISTRIBUTED | tag::MODULE_ELEMENT => self.distributed(tag == tag::MODULE_ELEMENT)?,
            tag::WORD => Value::UInt(self.word()?),
            tag::BYTES => Value::Bytes(Rc::new(RefCell::new(self.string()?))),
            11 | 15 | 25 => return Err(Error::new(format!("values of type {tag} are not supported"))),
            _ => return Err(self.damaged(&format!("there is no type {tag}"))),
        })
    }

    fn integer(&mut self, negative: bool, length: usize) -> Result<Int> {
        let words = self.repeated(length, Self::word)?;
        let limb = |pair: &[u32]| pair.iter().rev().fold(0, |limb, &word| limb << 32 | u64::from(word));
        Ok(Int::from_limbs(negative, &words.chunks(2).map(limb).collect::<Vec<_>>()))
    }

    fn number(&mut self) -> Result<Value> {
        let [kind, sign] = self.bytes()?;
        Ok(match kind {
            kind::RATIONAL => {
                let (above, below) = (self.count()?, self.count()?);
                match (self.integer(sign >= 0x80, above)?, self.integer(false, below)?) {
                    (num, _) if below == 0 => num.into(),
                    (_, den) if den.is_zero() => return Err(self.damaged("a denominator is zero")),
                    (num, den) => Rat::new(num, den).into(),
                }
            }
            kind::DOUBLE => f64::from_be_bytes(self.bytes()?).into(),
            kind::BIGFLOAT => self.bigfloat()?,
            kind::COMPLEX => {
                let mut part = || self.restricted("a real number", |part| part.to_f64().is_some());
                Value::complex(part()?, part()?)
            }
            kind::RESIDUE => {
                let residue = self.word()?;
                self.it.loaded_residue(residue)
            }
            kind::PRIME_FIELD..=kind::TOWER_FIELD => {
                let written = self.element(kind)?;
                self.it.field_element(written)
            }
            11 => return Err(Error::new(format!("numbers of ntype {kind} are not supported"))),
            _ => return Err(self.damaged(&format!("there is no kind of number {kind}"))),
        })
    }

    /// An element of a finite field. Its first word is a length, a degree or a label.
    fn element(&mut self, kind: u8) -> Result<Written> {
        let first = self.count()?;
        let residue = |reader: &mut Self| match reader.value()? {
            ref value if let Some(Written::Prime(n)) = value.as_object().map(Number::written) => Ok(n.clone()),
            Value::Int(n) if !n.is_negative() => Ok(n),
            _ => Err(reader.damaged("expected an element of a prime field")),
        };
        let label = |reader: &mut Self| reader.word().map(|word| (word != 0).then_some(word & !LABELLED));
        Ok(match kind {
            kind::PRIME_FIELD => Written::Prime(self.integer(false, first)?),
            kind::BINARY_FIELD => Written::Binary(self.integer(false, first)?),
            kind::EXTENSION_FIELD => Written::Extension(self.repeated(first + 1, residue)?),
            kind::SMALL_FIELD => Written::Small(first as u32),
            _ => Written::Tower(self.repeated(first + 1, label)?),
        })
    }

    fn bigfloat(&mut self) -> Result<Value> {
        let (sign, bits) = (self.signed()?, u64::from(self.word()?));
        let (magnitude, length) = (i64::from_be_bytes(self.bytes()?), self.count()?);
        if !(1..=MAX_BITS).contains(&bits) || length as u64 != bits.div_ceil(32) {
            return Err(self.damaged("a bigfloat's precision does not match its length"));
        }
        let mantissa = self.integer(sign < 0, length)?;
        // MPFR marks its three special values by the lowest exponents.
        Ok(match magnitude.wrapping_sub(i64::MIN) {
            1 => Value::ZERO,
            2 => f64::NAN.into(),
            3 => f64::INFINITY.copysign(sign.into()).into(),
            _ if magnitude.unsigned_abs() >> 59 != 0 => return Err(self.damaged("an exponent is out of range")),
            _ => self.it.bigfloat(BigFloat::from_parts(
                &mantissa,
                magnitude - 32 * length as i64,
                bits,
                Rounding::Nearest,
            )),
        })
    }

    fn variable(&mut self) -> Result<Var> {
        if let Ok(index) = usize::try_from(self.signed()?) {
            return self.names.get(index).cloned().ok_or_else(|| self.damaged("a variable has no name"));
        }
        let (name, orders) = (self.name()?, self.counted(Self::word)?);
        let args = self.repeated(orders.len(), Self::scalar)?;
        Ok(self.it.vars.form(&name, Form { args, orders }))
    }

    fn polynomial(&mut self) -> Result<Value> {
        let mut terms = Terms::default();
        self.powers(&mut terms)?;
        let width = terms.vars.len();
        control::reserve(8.0 * width as f64 * terms.found.len() as f64);
        let flat = |(path, coeff): (Vec<(usize, u64)>, Value)| {
            let mut exps = vec![0; width];
            path.into_iter().for_each(|(place, exponent)| exps[place] = exponent);
            (exps, coeff)
        };
        Ok(Poly::general(&terms.vars, MPoly::from_terms(width, terms.found.into_iter().map(flat))))
    }

    /// One level of the recursive form: a variable, and its exponents with their coefficients.
    fn powers(&mut self, terms: &mut Terms) -> Result<()> {
        let var = self.variable()?;
        let place = terms.vars.iter().position(|known| *known == var).unwrap_or(terms.vars.len());
        if place == terms.vars.len() {
            terms.vars.push(var);
        } else if terms.path.iter().any(|&(above, _)| above == place) {
            return Err(self.damaged("a variable occurs in its own coefficient"));
        }
        let mut above = i64::MAX;
        for _ in 0..self.count()? {
            let exponent = self.value()?.small().filter(|exponent| (0..above).contains(exponent));
            above = exponent.ok_or_else(|| self.damaged("the exponents are not falling natural numbers"))?;
            terms.path.push((place, above as u64));
            match self.tag()? {
                tag::POLYNOMIAL => descend(|| self.powers(terms))?,
                tag::NUMBER => terms.found.push((terms.path.clone(), self.number()?)),
                tag::ZERO => {}
                _ => return Err(self.damaged("expected a coefficient")),
            }
            terms.path.pop();
        }
        Ok(())
    }

    /// The terms stay as they were arranged, under whatever order that was.
    fn distributed(&mut self, in_module: bool) -> Result<Value> {
        let (width, sugar) = (self.count()?, self.signed()?);
        let mut terms = dist::Terms::with_capacity(width, 0);
        for _ in 0..self.count()? {
            let coeff = self.scalar()?;
            let position = if in_module { self.count()? as u32 } else { 0 };
            if in_module && position == 0 {
                return Err(self.damaged("a position in a module is 0"));
            }
            let _degree = self.signed()?;
            terms.push(&self.repeated(width, Self::signed)?, position, coeff);
        }
        Ok(terms.finish(&self.it.term_order, Some(sugar.into())))
    }
}
