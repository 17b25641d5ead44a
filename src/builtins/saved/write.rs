//! From a value to the bytes of a saved file.

use rustc_hash::FxHashSet;

use super::recursive::{self, Node, Part};
use super::{LABELLED, Report, kind, tag};
use crate::algebra::float::BigFloat;
use crate::algebra::{Int, control};
use crate::runtime::dist::Dist;
use crate::runtime::finite::{Number, Written};
use crate::runtime::poly::variables;
use crate::runtime::print::descend;
use crate::runtime::{Error, Result, Value, Var};

pub(super) fn encode(value: &Value) -> Result<Vec<u8>> {
    let mut writer = Writer::default();
    writer.variables(plain_variables([value])).value(value)?;
    Ok(writer.out)
}

/// The variables that are not forms, also those inside forms, in order.
pub fn plain_variables<'a>(values: impl IntoIterator<Item = &'a Value>) -> Vec<Var> {
    let (mut pending, mut seen, mut plain) = (variables(values), FxHashSet::default(), Vec::new());
    while let Some(var) = pending.pop() {
        match var.form() {
            _ if !seen.insert(var.clone()) => {}
            Some(form) => pending.extend(variables(&form.args)),
            None => plain.push(var),
        }
    }
    plain.sort();
    plain
}

/// The number of 32-bit digits of the magnitude.
pub fn length(n: &Int) -> usize {
    n.bits().div_ceil(32) as usize
}

/// Writes big-endian words and values. OpenXM's messages are built from the same pieces as saved files.
#[derive(Default)]
pub struct Writer {
    names: Vec<Var>,
    pub out: Vec<u8>,
}

impl Writer {
    #[inline]
    pub fn put(&mut self, bytes: &[u8]) -> &mut Self {
        self.out.extend_from_slice(bytes);
        self
    }

    /// The list that gives the variables, which are in order, their numbers in the values that follow.
    pub fn variables(&mut self, names: Vec<Var>) -> &mut Self {
        self.count(names.len());
        for var in &names {
            self.string(var.name.as_bytes());
        }
        self.names = names;
        self
    }

    /// The [`length`] digits of the magnitude, lowest first.
    #[inline]
    pub fn digits(&mut self, n: &Int) -> &mut Self {
        let end = self.out.len() + 4 * length(n);
        for limb in n.limbs().iter() {
            self.put(&limb.rotate_left(32).to_be_bytes());
        }
        self.out.truncate(end);
        self
    }

    fn tag(&mut self, tag: u16) -> &mut Self {
        self.put(&tag.to_be_bytes())
    }

    pub fn words(&mut self, words: &[u32]) -> &mut Self {
        words.iter().fold(self, |writer, word| writer.put(&word.to_be_bytes()))
    }

    pub fn count(&mut self, count: usize) -> &mut Self {
        let count = i32::try_from(count).unwrap_or_else(|_| control::refuse("a saved size must be below 2^31"));
        self.put(&count.to_be_bytes())
    }

    pub fn string(&mut self, bytes: &[u8]) -> &mut Self {
        self.count(bytes.len()).put(bytes)
    }

    fn number(&mut self, kind: u8, sign: i64) -> &mut Self {
        self.tag(tag::NUMBER).put(&[kind, sign as u8])
    }

    fn values<'a>(&mut self, values: impl IntoIterator<Item = &'a Value>) -> Result<&mut Self> {
        values.into_iter().try_for_each(|value| descend(|| self.value(value).map(drop)))?;
        Ok(self)
    }

    pub fn value(&mut self, value: &Value) -> Result<&mut Self> {
        Ok(match value {
            _ if value.is_zero() => self.tag(tag::ZERO),
            Value::Int(n) => self.rational(n, &Int::ZERO),
            Value::Rat(q) => self.rational(q.num(), q.den()),
            Value::Float(x) => self.number(kind::DOUBLE, 0).put(&x.to_be_bytes()),
            Value::BigFloat(x) => self.bigfloat(&x.value),
            Value::Complex(z) => self.number(kind::COMPLEX, 0).values([&z.re, &z.im])?,
            Value::Mod(residue, _) => self.number(kind::RESIDUE, 0).words(&[*residue]),
            Value::Object(_) if let Some(number) = value.as_object::<Number>() => self.element(number.written()),
            Value::Poly(poly) => self.terms(Part::whole(&recursive::in_order(poly)))?,
            Value::Frac(frac) => self.tag(tag::FRACTION).tag(0).values([&frac.num, &frac.den])?,
            Value::List(list) => self.tag(tag::LIST).count(list.len()).values(list.iter())?,
            Value::Vector(vector) => self.tag(tag::VECTOR).count(vector.len()).values(vector.items().iter())?,
            Value::Matrix(matrix) => {
                let rows = matrix.to_rows();
                self.tag(tag::MATRIX).count(matrix.height()).count(matrix.width()).values(rows.iter().flatten())?
            }
            Value::Str(bytes) => self.tag(tag::STRING).string(bytes),
            Value::Dist(dist) => self.distributed(dist)?,
            Value::UInt(word) => self.tag(tag::WORD).words(&[*word]),
            Value::Bytes(bytes) => self.tag(tag::BYTES).string(&bytes.borrow()),
            _ if let Some(content) = Report::error_in(value) => self.tag(tag::ERROR).values([content])?,
            _ => return Err(unsupported(value)),
        })
    }

    /// An integer has the denominator 0.
    fn rational(&mut self, num: &Int, den: &Int) -> &mut Self {
        self.number(kind::RATIONAL, num.signum()).count(length(num)).count(length(den)).digits(num).digits(den)
    }

    fn natural(&mut self, kind: u8, n: &Int) -> &mut Self {
        if n.is_zero() { self.tag(tag::ZERO) } else { self.number(kind, 0).count(length(n)).digits(n) }
    }

    /// An element of a finite field.
    fn element(&mut self, written: &Written) -> &mut Self {
        match written {
            Written::Prime(residue) => self.natural(kind::PRIME_FIELD, residue),
            Written::Binary(bits) => self.natural(kind::BINARY_FIELD, bits),
            Written::Extension(coeffs) => {
                self.number(kind::EXTENSION_FIELD, 0).count(coeffs.len() - 1);
                coeffs.iter().fold(self, |writer, coeff| writer.natural(kind::PRIME_FIELD, coeff))
            }
            Written::Small(label) => self.number(kind::SMALL_FIELD, 0).words(&[*label]),
            Written::Tower(coeffs) => {
                let marked: Vec<u32> = coeffs.iter().map(|label| label.map_or(0, |label| label | LABELLED)).collect();
                self.number(kind::TOWER_FIELD, 0).count(coeffs.len() - 1).words(&marked)
            }
        }
    }

    fn bigfloat(&mut self, x: &BigFloat) -> &mut Self {
        self.number(kind::BIGFLOAT, 0).words(&[x.mantissa().signum() as u32]).count(x.bits() as usize);
        self.put(&x.magnitude().to_be_bytes()).mantissa(x)
    }

    /// The counted words that end a bigfloat.
    pub fn mantissa(&mut self, x: &BigFloat) -> &mut Self {
        let mantissa = &x.mantissa() << (32 * x.bits().div_ceil(32) - x.width());
        self.count(length(&mantissa)).digits(&mantissa)
    }

    fn terms(&mut self, part: Part) -> Result<&mut Self> {
        match part.node() {
            Node::Number(coeff) => self.value(&coeff),
            Node::Powers(powers) => descend(|| {
                self.tag(tag::POLYNOMIAL).variable(powers.var())?.count(powers.clone().count());
                for (exponent, coeff) in powers {
                    self.value(&exponent.into())?.terms(coeff)?;
                }
                Ok(self)
            }),
        }
    }

    fn variable(&mut self, var: &Var) -> Result<&mut Self> {
        match var.form() {
            Some(form) => {
                self.words(&[u32::MAX]).string(var.name.as_bytes());
                self.count(form.args.len()).words(&form.orders).values(&form.args)
            }
            None if let Ok(number) = self.names.binary_search(var) => Ok(self.count(number)),
            None => Err(Error::new(format!("the variable {} cannot be saved where it stands", var.name))),
        }
    }

    fn distributed(&mut self, dist: &Dist) -> Result<&mut Self> {
        let (order, width, sugar) = (dist.order(), dist.nvars(), dist.sugar() as i32);
        self.tag(dist.type_code() as u16).count(width).put(&sugar.to_be_bytes()).count(dist.coeffs().len());
        for (exps, position, coeff) in dist.terms() {
            self.values([coeff])?;
            if position > 0 {
                self.words(&[position]);
            }
            // Risa/Asir compares terms by this degree, and does not compute it again when it loads them.
            self.put(&(order.term_degree(exps, position) as i32).to_be_bytes());
            for exponent in exps {
                self.put(&exponent.to_be_bytes());
            }
        }
        Ok(self)
    }
}

fn unsupported(value: &Value) -> Error {
    let error = Error::new(format!("{} cannot be saved", value.kind()));
    match value {
        Value::Alg(_) => error.hint("save algptorat(X) and the defining polynomials, from defpoly()"),
        Value::Struct(_) => error.hint("save a list of its members"),
        _ => error,
    }
}
