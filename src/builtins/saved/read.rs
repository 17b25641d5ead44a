//! From the bytes of a saved file to a value. No size in the file is trusted: memory grows only as bytes arrive.

use std::cell::RefCell;
use std::io::{ErrorKind, Read};
use std::rc::Rc;

use smallvec::SmallVec;

use super::recursive::Collector;
use super::{LABELLED, Report, kind, tag};
use crate::algebra::float::{BigFloat, Rounding};
use crate::algebra::{Int, Rat, control};
use crate::builtins::numeric::precision::MAX_BITS;
use crate::runtime::dist;
use crate::runtime::finite::{Number, Written};
use crate::runtime::print::descend;
use crate::runtime::{Definition, Error, Form, Frac, Interp, Matrix, Result, Value, Var};

pub(super) fn decode(it: &mut Interp, source: impl Read) -> Result<Value> {
    decode_with(it, source, u32::BITS)
}

/// For a file whose integers have `digit_bits` bits in each word.
pub(super) fn decode_with(it: &mut Interp, source: impl Read, digit_bits: u32) -> Result<Value> {
    let mut reader = Reader { digit_bits, ..Reader::new(it, source, "it is damaged or was not written by bsave") };
    reader.variables()?;
    let value = reader.value()?;
    reader.end().map(|()| value)
}

/// Room is made for at most so many bytes before they have arrived.
const ADVANCE: usize = 1 << 16;

/// Reads big-endian words and values. OpenXM's messages are built from the same pieces as saved files.
pub struct Reader<'a, R> {
    pub it: &'a mut Interp,
    /// The variables that polynomials refer to by number.
    pub names: Vec<Var>,
    source: R,
    offset: usize,
    digit_bits: u32,
    /// What an error says of bad input, before the details.
    complaint: &'static str,
}

impl<'a, R: Read> Reader<'a, R> {
    pub fn new(it: &'a mut Interp, source: R, complaint: &'static str) -> Self {
        Reader { it, names: Vec::new(), source, offset: 0, digit_bits: u32::BITS, complaint }
    }

    /// The error for bad input.
    #[cold]
    pub fn damaged(&self, cause: &str) -> Error {
        Error::new(format!("{}: {cause} (near byte {})", self.complaint, self.offset))
    }

    /// Checks that nothing is left.
    pub fn end(&mut self) -> Result<()> {
        if self.source.read(&mut [0])? > 0 { Err(self.damaged("more data follows the value")) } else { Ok(()) }
    }

    #[inline]
    fn fill(&mut self, bytes: &mut [u8]) -> Result<()> {
        match self.source.read_exact(bytes) {
            Ok(()) => self.offset += bytes.len(),
            Err(cause) if cause.kind() == ErrorKind::UnexpectedEof => return Err(self.damaged("it ends too early")),
            Err(cause) => return Err(cause.into()),
        }
        Ok(())
    }

    #[inline]
    pub fn bytes<const N: usize>(&mut self) -> Result<[u8; N]> {
        let mut bytes = [0; N];
        self.fill(&mut bytes).map(|()| bytes)
    }

    fn tag(&mut self) -> Result<u16> {
        self.bytes().map(u16::from_be_bytes)
    }

    pub fn word(&mut self) -> Result<u32> {
        self.bytes().map(u32::from_be_bytes)
    }

    pub fn signed(&mut self) -> Result<i32> {
        self.bytes().map(i32::from_be_bytes)
    }

    pub fn count(&mut self) -> Result<usize> {
        self.signed()?.try_into().map_err(|_| self.damaged("a size is negative"))
    }

    pub fn repeated<T>(&mut self, count: usize, mut item: impl FnMut(&mut Self) -> Result<T>) -> Result<Vec<T>> {
        (0..count).inspect(|_| control::checkpoint()).map(|_| item(self)).collect()
    }

    pub fn counted<T>(&mut self, item: impl FnMut(&mut Self) -> Result<T>) -> Result<Vec<T>> {
        let count = self.count()?;
        self.repeated(count, item)
    }

    pub fn string(&mut self) -> Result<Vec<u8>> {
        let (length, mut bytes) = (self.count()?, Vec::new());
        while bytes.len() < length {
            control::checkpoint();
            let start = bytes.len();
            bytes.resize(length.min(start + ADVANCE), 0);
            self.fill(&mut bytes[start..])?;
        }
        Ok(bytes)
    }

    pub fn name(&mut self) -> Result<String> {
        let name = String::from_utf8_lossy(&self.string()?).into_owned();
        if name.is_empty() { Err(self.damaged("a name is empty")) } else { Ok(name) }
    }

    /// The list that gives the variables their numbers.
    pub fn variables(&mut self) -> Result<()> {
        self.names = self.counted(Self::named_variable)?;
        Ok(())
    }

    pub fn named_variable(&mut self) -> Result<Var> {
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

    pub fn value(&mut self) -> Result<Value> {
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
            tag::ERROR => Report::error(self.value()?),
            15 | 25 => return Err(Error::new(format!("values of type {tag} are not supported"))),
            _ => return Err(self.damaged(&format!("there is no type {tag}"))),
        })
    }

    /// An integer of `length` words, lowest first.
    #[inline]
    pub fn integer(&mut self, negative: bool, length: usize) -> Result<Int> {
        if length <= 1 {
            let magnitude = if length == 0 { 0 } else { i64::from(self.word()?) };
            return Ok(Int::new(if negative { -magnitude } else { magnitude }));
        }
        if self.digit_bits < u32::BITS {
            let digits = self.repeated(length, Self::word)?;
            let shifted = |sum: Int, &digit: &u32| (&sum << u64::from(self.digit_bits)) + Int::from(digit);
            let magnitude = digits.iter().rev().inspect(|_| control::checkpoint()).fold(Int::ZERO, shifted);
            return Ok(if negative { -magnitude } else { magnitude });
        }
        let mut limbs = SmallVec::<[u64; 8]>::with_capacity(length.div_ceil(2).min(ADVANCE / 8));
        for _ in 0..length / 2 {
            limbs.push(u64::from_be_bytes(self.bytes()?).rotate_left(32));
        }
        if length % 2 == 1 {
            limbs.push(self.word()?.into());
        }
        Ok(Int::from_limbs(negative, &limbs))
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
        let magnitude = i64::from_be_bytes(self.bytes()?);
        self.mantissa(sign, bits, magnitude)
    }

    /// The counted words that end a bigfloat, and its value.
    pub fn mantissa(&mut self, sign: i32, bits: u64, magnitude: i64) -> Result<Value> {
        let length = self.count()?;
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
        let mut terms = Collector::default();
        self.powers(&mut terms)?;
        Ok(terms.finish())
    }

    /// One level of the recursive form: a variable, and its exponents with their coefficients.
    fn powers(&mut self, terms: &mut Collector) -> Result<()> {
        let level = terms.enter(self.variable()?).map_err(|cause| self.damaged(cause))?;
        let mut above = i64::MAX;
        for _ in 0..self.count()? {
            let exponent = match self.tag()? {
                tag::NUMBER => self.number()?.small(),
                other => (other == tag::ZERO).then_some(0),
            };
            let exponent = exponent.filter(|exponent| (0..above).contains(exponent));
            above = exponent.ok_or_else(|| self.damaged("the exponents are not falling natural numbers"))?;
            terms.power(&level, above as u64);
            match self.tag()? {
                tag::POLYNOMIAL => descend(|| self.powers(terms))?,
                tag::NUMBER => terms.coefficient(self.number()?),
                tag::ZERO => {}
                _ => return Err(self.damaged("expected a coefficient")),
            }
        }
        terms.leave(level);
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
