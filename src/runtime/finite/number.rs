//! An element of a finite field as a value: its arithmetic, its order and its printed form.

use std::cmp::Ordering;

use super::{Field, Kind, Setting};
use crate::algebra::Int;
use crate::algebra::galois::{from_bits, to_bits};
use crate::algebra::modular::poly::trimmed;
use crate::runtime::print::Printer;
use crate::runtime::travel::Packer;
use crate::runtime::{Error, Object, Result, Value};
use crate::syntax::ast::Arith;

/// An element as it is printed and saved. It need not be reduced. Coefficients go from the lowest up.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Written {
    /// A natural number.
    Prime(Int),
    /// The natural number whose binary digits are the coefficients.
    Binary(Int),
    /// Natural numbers as coefficients.
    Extension(Vec<Int>),
    /// The label, which is mostly the logarithm.
    Small(u32),
    /// Labels as coefficients, and `None` for zero.
    Tower(Vec<Option<u32>>),
}

impl Written {
    pub fn kind(&self) -> Kind {
        match self {
            Written::Prime(_) => Kind::Prime,
            Written::Binary(_) => Kind::Binary,
            Written::Extension(_) => Kind::Extension,
            Written::Small(_) => Kind::Small,
            Written::Tower(_) => Kind::Tower,
        }
    }

    fn compare(&self, other: &Written) -> Ordering {
        fn from_top<C: Ord>(a: &[C], b: &[C]) -> Ordering {
            a.len().cmp(&b.len()).then_with(|| a.iter().rev().cmp(b.iter().rev()))
        }
        match (self, other) {
            (Written::Prime(a), Written::Prime(b)) | (Written::Binary(a), Written::Binary(b)) => a.cmp(b),
            (Written::Extension(a), Written::Extension(b)) => from_top(a, b),
            (Written::Small(a), Written::Small(b)) => a.cmp(b),
            (Written::Tower(a), Written::Tower(b)) => from_top(a, b),
            _ => self.kind().cmp(&other.kind()),
        }
    }
}

/// An element that is not written as zero.
pub struct Number {
    written: Written,
    setting: Setting,
}

impl Number {
    pub(super) fn value(written: Written, setting: &Setting) -> Value {
        let written = match written {
            Written::Extension(f) => Written::Extension(trimmed(f)),
            Written::Tower(f) => Written::Tower(trimmed(f)),
            _ => written,
        };
        match &written {
            Written::Prime(n) | Written::Binary(n) if n.is_zero() => Value::ZERO,
            Written::Extension(f) if f.is_empty() => Value::ZERO,
            Written::Tower(f) if f.is_empty() => Value::ZERO,
            _ => Value::object(Number { written, setting: setting.clone() }),
        }
    }

    pub fn written(&self) -> &Written {
        &self.written
    }

    /// The residue, if it is written as an element of a prime field or as a constant of an extension of one.
    pub fn residue(&self) -> Option<&Int> {
        match &self.written {
            Written::Prime(residue) => Some(residue),
            Written::Binary(bits) => bits.is_one().then_some(bits),
            Written::Extension(coeffs) if let [constant] = &coeffs[..] => Some(constant),
            _ => None,
        }
    }

    /// The field in which it takes part in operations.
    pub fn field(&self) -> Result<Field> {
        self.setting.required(self.written.kind())
    }

    /// The power of `base`, which is this number, with a whole exponent.
    pub fn power(&self, base: &Value, exponent: &Int) -> Result<Value> {
        match (self.field(), exponent.to_u64()) {
            (_, Some(0)) => Ok(Value::ONE),
            (Ok(field), _) => {
                let power = field.galois().power(&field.code(base)?, exponent);
                Ok(field.value(power.ok_or_else(Error::division_by_zero)?))
            }
            (Err(_), Some(count)) if count < 1 << 20 => {
                crate::runtime::arith::repeated_product(base, count, Value::ONE)
            }
            (Err(error), _) => Err(error),
        }
    }

    /// Until a field of characteristic 2 is chosen, `@` is a variable over GF(2).
    fn unreduced(&self, op: Arith, left: &Value, right: &Value) -> Option<Value> {
        let bits = |value: &Value| match value.as_object::<Number>().map(Number::written) {
            Some(Written::Binary(bits)) => Some(to_bits(bits)),
            _ => Some(to_bits(&value.as_int()?.modulo(&Int::new(2)))),
        };
        let result = match op {
            Arith::Add | Arith::Sub => bits(left)?.plus(&bits(right)?),
            Arith::Mul => bits(left)?.times(&bits(right)?),
            _ => return None,
        };
        Some(Number::value(Written::Binary(from_bits(&result)), &self.setting))
    }

    fn apply(&self, op: Arith, left: &Value, right: &Value) -> Result<Value> {
        let field = match self.field() {
            Ok(field) => field,
            Err(error) => return self.unreduced(op, left, right).ok_or(error),
        };
        let (galois, a, b) = (field.galois(), field.code(left)?, field.code(right)?);
        Ok(field.value(match op {
            Arith::Add => galois.plus(&a, &b),
            Arith::Sub => galois.minus(&a, &b),
            Arith::Mul => galois.times(&a, &b),
            _ => galois.times(&a, &galois.reciprocal(&b).ok_or_else(Error::division_by_zero)?),
        }))
    }
}

/// Of two values, the element of the higher kind.
fn higher<'a>(a: &'a Value, b: &'a Value) -> Option<&'a Number> {
    [a, b].into_iter().filter_map(Value::as_object::<Number>).max_by_key(|number| number.written.kind())
}

/// The order of two numbers, if one is an element and the other has a value in its field. Zero is the least.
pub fn compare(a: &Value, b: &Value) -> Option<Ordering> {
    let host = higher(a, b)?;
    let written = |value: &Value| match value.as_object::<Number>() {
        Some(number) if number.written.kind() == host.written.kind() => Some(Some(number.written.clone())),
        _ if value.is_zero() => Some(None),
        _ => Some(host.field().ok()?.element(value).ok()?.as_object::<Number>().map(|number| number.written.clone())),
    };
    Some(match (written(a)?, written(b)?) {
        (Some(a), Some(b)) => a.compare(&b),
        (a, b) => a.is_some().cmp(&b.is_some()),
    })
}

fn print_power(printer: &mut Printer, name: &str, exponent: usize) {
    printer.text(name);
    if exponent > 1 {
        let caret = if printer.style.fortran_output != 0 { "**" } else { "^" };
        printer.text(caret).display(exponent);
    }
}

/// A constant is bare. Otherwise the whole is in parentheses, and so is each coefficient but the first.
fn print_polynomial<C: Default + PartialEq>(printer: &mut Printer, name: &str, f: &[C], print: fn(&mut Printer, &C)) {
    if let [constant] = f {
        return print(printer, constant);
    }
    for (exponent, coeff) in f.iter().enumerate().rev().filter(|(_, coeff)| **coeff != C::default()) {
        let is_first = exponent + 1 == f.len();
        print(printer.text(if is_first { "(" } else { "+(" }), coeff);
        printer.text(if is_first { "" } else { ")" });
        if exponent > 0 {
            print_power(printer.text("*"), name, exponent);
        }
    }
    printer.text(")");
}

fn print_residue(printer: &mut Printer, residue: &Int) {
    printer.value(&residue.clone().into());
}

fn print_label(printer: &mut Printer, label: &Option<u32>) {
    printer.text("@_").display(label.unwrap_or(0));
}

impl Object for Number {
    fn type_code(&self) -> i64 {
        1
    }

    fn number_code(&self) -> i64 {
        5 + self.written.kind() as i64
    }

    fn kind(&self) -> &'static str {
        match self.written {
            Written::Prime(_) => "an element of a prime field",
            Written::Binary(_) => "an element of GF(2^n)",
            Written::Extension(_) => "an element of GF(p^n)",
            Written::Small(_) => "an element of a small field",
            Written::Tower(_) => "an element of an extension of a small field",
        }
    }

    fn print(&self, printer: &mut Printer) {
        match &self.written {
            Written::Prime(residue) => print_residue(printer, residue),
            Written::Binary(bits) if printer.style.hex != 0 => print_residue(printer, bits),
            Written::Binary(bits) => {
                let digits = bits.limbs();
                let exponents = (0..bits.bits() as usize).rev().filter(|k| digits[k / 64] >> (k % 64) & 1 == 1);
                let term = |printer: &mut Printer, exponent| {
                    print_power(printer, if exponent > 0 { "@" } else { "1" }, exponent)
                };
                printer.text("(").separated(exponents, "+", term).text(")");
            }
            Written::Extension(f) => print_polynomial(printer, "@p", f, print_residue),
            Written::Small(label) => print_label(printer, &Some(*label)),
            Written::Tower(f) => print_polynomial(printer, "@s", f, print_label),
        }
    }

    fn arith(&self, op: Arith, left: &Value, right: &Value) -> Option<Result<Value>> {
        let is_field_operation = matches!(op, Arith::Add | Arith::Sub | Arith::Mul | Arith::Div);
        let host = higher(left, right).filter(|_| is_field_operation && left.is_number() && right.is_number())?;
        Some(host.apply(op, left, right))
    }

    fn pack(&self, packer: &mut Packer) {
        packer.object(super::travel::READER.0).put(&self.written);
    }

    fn compare(&self, other: &Value) -> Ordering {
        other.as_object::<Number>().map_or(Ordering::Greater, |other| self.written.compare(&other.written))
    }
}
