//! From a value to the bytes of a saved file.

use std::ops::Range;

use rustc_hash::FxHashSet;

use super::{LABELLED, kind, tag};
use crate::algebra::float::BigFloat;
use crate::algebra::{Int, MPoly, control};
use crate::runtime::dist::Dist;
use crate::runtime::finite::{Number, Written};
use crate::runtime::poly::{to_general, variables};
use crate::runtime::print::descend;
use crate::runtime::{Error, Result, Value, Var};

pub(super) fn encode(value: &Value) -> Result<Vec<u8>> {
    let mut writer = Writer { names: plain_variables(value), out: Vec::new() };
    writer.count(writer.names.len());
    for var in writer.names.clone() {
        writer.string(var.name.as_bytes());
    }
    writer.value(value)?;
    Ok(writer.out)
}

/// The variables that are not forms, also those inside forms, in order.
fn plain_variables(value: &Value) -> Vec<Var> {
    let (mut pending, mut seen, mut plain) = (variables([value]), FxHashSet::default(), Vec::new());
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

/// The 32-bit digits of the magnitude, lowest first.
fn words(n: &Int) -> Vec<u32> {
    let halves = n.to_limbs().into_iter().flat_map(|limb| [limb as u32, (limb >> 32) as u32]);
    halves.take(n.bits().div_ceil(32) as usize).collect()
}

struct Writer {
    names: Vec<Var>,
    out: Vec<u8>,
}

impl Writer {
    fn put(&mut self, bytes: &[u8]) -> &mut Self {
        self.out.extend_from_slice(bytes);
        self
    }

    fn tag(&mut self, tag: u16) -> &mut Self {
        self.put(&tag.to_be_bytes())
    }

    fn words(&mut self, words: &[u32]) -> &mut Self {
        words.iter().fold(self, |writer, word| writer.put(&word.to_be_bytes()))
    }

    fn count(&mut self, count: usize) -> &mut Self {
        let count = i32::try_from(count).unwrap_or_else(|_| control::refuse("a saved size must be below 2^31"));
        self.put(&count.to_be_bytes())
    }

    fn string(&mut self, bytes: &[u8]) -> &mut Self {
        self.count(bytes.len()).put(bytes)
    }

    fn number(&mut self, kind: u8, sign: i64) -> &mut Self {
        self.tag(tag::NUMBER).put(&[kind, sign as u8])
    }

    fn values<'a>(&mut self, values: impl IntoIterator<Item = &'a Value>) -> Result<&mut Self> {
        values.into_iter().try_for_each(|value| descend(|| self.value(value).map(drop)))?;
        Ok(self)
    }

    fn value(&mut self, value: &Value) -> Result<&mut Self> {
        Ok(match value {
            _ if value.is_zero() => self.tag(tag::ZERO),
            Value::Int(n) => self.rational(n, &Int::ZERO),
            Value::Rat(q) => self.rational(q.num(), q.den()),
            Value::Float(x) => self.number(kind::DOUBLE, 0).put(&x.to_be_bytes()),
            Value::BigFloat(x) => self.bigfloat(&x.value),
            Value::Complex(z) => self.number(kind::COMPLEX, 0).values([&z.re, &z.im])?,
            Value::Mod(residue, _) => self.number(kind::RESIDUE, 0).words(&[*residue]),
            Value::Object(_) if let Some(number) = value.as_object::<Number>() => self.element(number.written()),
            Value::Poly(_) => {
                let vars = variables([value]);
                let poly = to_general(value, &vars).ok_or_else(|| unsupported(value))?;
                self.terms(&vars, &poly, 0..poly.len(), 0)?
            }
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
            _ => return Err(unsupported(value)),
        })
    }

    /// An integer has the denominator 0.
    fn rational(&mut self, num: &Int, den: &Int) -> &mut Self {
        let (above, below) = (words(num), words(den));
        self.number(kind::RATIONAL, num.signum()).count(above.len()).count(below.len()).words(&above).words(&below)
    }

    fn natural(&mut self, kind: u8, n: &Int) -> &mut Self {
        let digits = words(n);
        if digits.is_empty() { self.tag(tag::ZERO) } else { self.number(kind, 0).count(digits.len()).words(&digits) }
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
        let length = x.bits().div_ceil(32);
        let mantissa = words(&(&x.mantissa() << (32 * length - x.width())));
        self.number(kind::BIGFLOAT, 0).words(&[x.mantissa().signum() as u32]).count(x.bits() as usize);
        self.put(&x.magnitude().to_be_bytes()).count(mantissa.len()).words(&mantissa)
    }

    /// The recursive form of some terms that agree in the variables before `level`, without those variables.
    fn terms(&mut self, vars: &[Var], poly: &MPoly<Value>, terms: Range<usize>, level: usize) -> Result<&mut Self> {
        let Some(level) = (level..vars.len()).find(|&level| poly.exps(terms.start)[level] > 0) else {
            return self.value(&poly.coeffs()[terms.start]);
        };
        let terms: Vec<_> = terms.collect();
        let groups: Vec<_> = terms.chunk_by(|&a, &b| poly.exps(a)[level] == poly.exps(b)[level]).collect();
        self.tag(tag::POLYNOMIAL).variable(&vars[level])?.count(groups.len());
        for group in groups {
            self.value(&poly.exps(group[0])[level].into())?;
            descend(|| self.terms(vars, poly, group[0]..group[0] + group.len(), level + 1).map(drop))?;
        }
        Ok(self)
    }

    fn variable(&mut self, var: &Var) -> Result<&mut Self> {
        match var.form() {
            Some(form) => {
                self.words(&[u32::MAX]).string(var.name.as_bytes());
                self.count(form.args.len()).words(&form.orders).values(&form.args)
            }
            None => Ok(self.count(self.names.partition_point(|name| name < var))),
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
