//! One finite field, and the way between values and the codes of its elements in `algebra::galois`.

use std::rc::Rc;
use std::sync::Arc;

use super::{Kind, Number, Setting, Written};
use crate::algebra::galois::{BinaryField, ExtensionField, Galois, PrimeField, SmallField, word};
use crate::algebra::modular::poly::trimmed;
use crate::algebra::{Int, MPoly, control};
use crate::runtime::poly::to_general;
use crate::runtime::{Error, Poly, Result, Value, Var};

/// The arithmetic of a field of each kind, with the base of an extension.
pub enum Ground {
    Prime(Arc<PrimeField>),
    Binary(Arc<BinaryField>),
    Extension(Arc<ExtensionField>, Arc<PrimeField>),
    Small(Arc<SmallField>),
    Tower(Arc<ExtensionField>, Arc<SmallField>),
}

impl Ground {
    /// The tables of the `known` small field are used again if it is the one that is needed.
    pub(super) fn new(kind: Kind, definition: &[Int], known: Option<&Arc<SmallField>>) -> Result<Ground> {
        let constant = || Error::new("the defining polynomial is constant modulo the prime");
        let prime = |p: &Int| match *p > Int::ONE {
            true => Ok(Arc::new(PrimeField::new(p.clone()))),
            false => Err(Error::new("the characteristic must be a prime")),
        };
        let small =
            |p: &Int, n: &Int| match known.filter(|known| known.prime() == *p && Int::from(known.degree()) == *n) {
                Some(known) => Result::Ok(known.clone()),
                None => Ok(Arc::new(SmallField::new(word(p), word(n).try_into().unwrap_or(u32::MAX))?)),
            };
        Ok(match (kind, definition) {
            (Kind::Prime, [p]) => Ground::Prime(prime(p)?),
            (Kind::Binary, [f]) if f.bits() > 1 => Ground::Binary(Arc::new(BinaryField::new(f))),
            (Kind::Binary, _) => return Err(constant()),
            (Kind::Extension, [p, f @ ..]) => {
                let base = prime(p)?;
                let f = Some(trimmed(f.iter().map(|c| base.integer(c)).collect())).filter(|f| f.len() > 1);
                Ground::Extension(Arc::new(ExtensionField::new(base.clone(), &f.ok_or_else(constant)?)), base)
            }
            (Kind::Small, [p, n]) => Ground::Small(small(p, n)?),
            (Kind::Tower, [p, n, m]) if word(m) > 0 => {
                let base = small(p, n)?;
                let modulus = base.first_irreducible(word(m) as usize);
                Ground::Tower(Arc::new(ExtensionField::new(base.clone(), &modulus)), base)
            }
            _ => return Err(Error::new("the degree of an extension must be positive")),
        })
    }

    pub(super) fn kind(&self) -> Kind {
        match self {
            Ground::Prime(_) => Kind::Prime,
            Ground::Binary(_) => Kind::Binary,
            Ground::Extension(..) => Kind::Extension,
            Ground::Small(_) => Kind::Small,
            Ground::Tower(..) => Kind::Tower,
        }
    }

    pub(super) fn base(&self) -> Option<Ground> {
        match self {
            Ground::Extension(_, base) => Some(Ground::Prime(base.clone())),
            Ground::Tower(_, base) => Some(Ground::Small(base.clone())),
            _ => None,
        }
    }
}

/// A field that can read and make values.
#[derive(Clone)]
pub struct Field {
    ground: Rc<Ground>,
    setting: Setting,
}

impl Field {
    pub(super) fn new(ground: Rc<Ground>, setting: Setting) -> Field {
        Field { ground, setting }
    }

    pub fn ground(&self) -> &Ground {
        &self.ground
    }

    pub fn kind(&self) -> Kind {
        self.ground.kind()
    }

    pub fn galois(&self) -> &dyn Galois {
        match self.ground() {
            Ground::Prime(field) => &**field,
            Ground::Binary(field) => &**field,
            Ground::Small(field) => &**field,
            Ground::Extension(field, _) | Ground::Tower(field, _) => &**field,
        }
    }

    /// [`Field::galois`] for other threads.
    pub fn shared(&self) -> Arc<dyn Galois> {
        match self.ground() {
            Ground::Prime(field) => field.clone(),
            Ground::Binary(field) => field.clone(),
            Ground::Small(field) => field.clone(),
            Ground::Extension(field, _) | Ground::Tower(field, _) => field.clone(),
        }
    }

    /// The tables of a small field.
    pub fn small(&self) -> Option<&Arc<SmallField>> {
        if let Ground::Small(small) = self.ground() { Some(small) } else { None }
    }

    /// The field itself, unless its modulus turns out not to be prime.
    pub fn proved(self) -> Result<Field> {
        if self.galois().is_field() {
            return Ok(self);
        }
        Err(Error::new("the modulus of setmod_ff is not prime, or its polynomial is reducible"))
    }

    /// The code of a rational number, of a residue, or of an element of this field or of its base.
    pub fn code(&self, value: &Value) -> Result<Int> {
        let galois = self.galois();
        let code = match (value, value.as_object::<Number>()) {
            (_, Some(number)) => self.read(number.written()),
            (Value::Int(n), _) => Some(galois.integer(n)),
            (Value::Rat(q), _) => Some(galois.fraction(q).ok_or_else(Error::division_by_zero)?),
            (&Value::Mod(residue, _), _) => Some(galois.integer(&residue.into())),
            _ => None,
        };
        code.ok_or_else(|| Error::new(format!("{} has no value in the field of {}", value.kind(), self.kind().usage())))
    }

    fn read(&self, written: &Written) -> Option<Int> {
        let labelled = |small: &SmallField, label: Option<u32>| label.map_or(0, |label| small.labelled(label)).into();
        Some(match (self.ground(), written) {
            (Ground::Prime(field) | Ground::Extension(_, field), Written::Prime(n)) => field.integer(n),
            (Ground::Binary(field), Written::Binary(bits)) => field.reduced(bits),
            (Ground::Extension(field, base), Written::Extension(f)) => {
                field.element(&f.iter().map(|c| base.integer(c)).collect::<Vec<_>>())
            }
            (Ground::Small(small) | Ground::Tower(_, small), Written::Small(label)) => labelled(small, Some(*label)),
            (Ground::Tower(field, small), Written::Tower(f)) => {
                field.element(&f.iter().map(|&label| labelled(small, label)).collect::<Vec<_>>())
            }
            _ => return None,
        })
    }

    /// The element with a code.
    pub fn value(&self, code: Int) -> Value {
        let written = match self.ground() {
            _ if code.is_zero() => return Value::ZERO,
            Ground::Prime(_) => Written::Prime(code),
            Ground::Binary(_) => Written::Binary(code),
            Ground::Extension(field, _) => Written::Extension(field.coefficients(&code)),
            Ground::Small(small) => Written::Small(small.label(word(&code))),
            Ground::Tower(field, small) => {
                let label = |c: &Int| (!c.is_zero()).then(|| small.label(word(c)));
                Written::Tower(field.coefficients(&code).iter().map(label).collect())
            }
        };
        Number::value(written, &self.setting)
    }

    /// A number as an element.
    pub fn element(&self, number: &Value) -> Result<Value> {
        Ok(self.value(self.code(number)?))
    }

    /// The codes of the coefficients.
    pub fn sparse(&self, poly: &MPoly<Value>) -> Result<MPoly<Int>> {
        let mut image = MPoly::with_capacity(poly.nvars(), poly.len());
        for (exps, coeff) in poly.terms() {
            image.push_nonzero(exps, self.code(coeff)?);
        }
        Ok(image)
    }

    /// The codes of the coefficients of a number or of a polynomial in `var` alone, from the lowest.
    pub fn dense(&self, value: &Value, var: &Var) -> Result<Vec<Int>> {
        let poly = to_general(value, std::slice::from_ref(var));
        let poly =
            poly.ok_or_else(|| Error::new(format!("{} is not a polynomial in {} alone", value.brief(), var.name)))?;
        control::reserve(64.0 * poly.degree(0) as f64);
        Ok(self.sparse(&poly)?.to_dense(0).into_coeffs())
    }

    /// The inverse of [`Field::dense`].
    pub fn polynomial(&self, var: &Var, codes: &[Int]) -> Value {
        let mut poly = MPoly::with_capacity(1, codes.len());
        for (exponent, code) in codes.iter().enumerate().rev() {
            poly.push_nonzero(&[exponent as u64], self.value(code.clone()));
        }
        Poly::general(std::slice::from_ref(var), poly)
    }
}
