//! The modulus of `setmod`, and the residues that wait for it.
//!
//! A residue carries its modulus, but a saved file does not. One that is loaded before `setmod` can be printed, saved
//! and converted. The next `setmod` looks for such residues in all variables, and gives them its modulus.

use rustc_hash::FxHashSet;

use super::poly::Body;
use super::print::descend;
use super::{Error, Frac, Interp, Result, Value, Vector};
use crate::algebra::control;

/// The modulus of a residue that was loaded before `setmod`.
pub const UNKNOWN_MODULUS: u32 = 0;

pub(super) fn unknown_modulus() -> Error {
    Error::new("a residue from a saved file has no modulus yet").hint("call setmod with its modulus first")
}

#[derive(Default)]
struct Current {
    /// 0 for none.
    modulus: u32,
    is_awaited: bool,
}

impl Interp {
    /// What `setmod` chose; 0 for none.
    pub fn modulus(&mut self) -> u32 {
        self.state::<Current>().modulus
    }

    pub fn set_modulus(&mut self, modulus: u32) -> Result<()> {
        let current = self.state::<Current>();
        current.modulus = modulus;
        if modulus == 0 || !current.is_awaited {
            return Ok(());
        }
        let mut search = Search { modulus, seen: FxHashSet::default(), found: 0, is_complete: true };
        for value in self.globals.values.iter_mut().chain(&mut self.stack).chain(&mut self.history) {
            *value = search.value(value)?;
        }
        self.state::<Current>().is_awaited = !search.is_complete;
        Ok(())
    }

    /// A residue of the current modulus, or else one that waits for its own.
    pub fn loaded_residue(&mut self, residue: u32) -> Value {
        let current = self.state::<Current>();
        if residue < current.modulus {
            return Value::modular(residue, current.modulus);
        }
        current.is_awaited = true;
        Value::modular(residue, UNKNOWN_MODULUS)
    }
}

struct Search {
    modulus: u32,
    /// The vectors met so far, which may contain themselves.
    seen: FxHashSet<usize>,
    /// The number of residues that were given the modulus.
    found: usize,
    /// False once a residue was too large for the modulus.
    is_complete: bool,
}

impl Search {
    /// The value with the modulus filled in. Vectors, matrices and structures are changed in place.
    fn value(&mut self, value: &Value) -> Result<Value> {
        control::checkpoint();
        let found_before = self.found;
        let image = match value {
            &Value::Mod(residue, UNKNOWN_MODULUS) if residue < self.modulus => {
                self.found += 1;
                Value::modular(residue, self.modulus)
            }
            Value::Mod(_, UNKNOWN_MODULUS) => {
                self.is_complete = false;
                value.clone()
            }
            Value::Poly(poly) if matches!(poly.body(), Body::General(_)) => {
                poly.map_coeffs(|coeff| self.value(&coeff))?
            }
            Value::Frac(frac) => Frac::uncancelled(self.value(&frac.num)?, self.value(&frac.den)?),
            Value::Dist(dist) => dist.map_coeffs(|coeff| self.value(coeff))?,
            Value::List(list) => {
                Value::List(list.iter().map(|item| descend(|| self.value(item))).collect::<Result<_>>()?)
            }
            Value::Vector(vector) => self.in_place(value, std::slice::from_ref(vector))?,
            Value::Matrix(matrix) => self.in_place(value, matrix.rows())?,
            Value::Struct(instance) => self.in_place(value, std::slice::from_ref(&instance.fields))?,
            _ => value.clone(),
        };
        // What has not changed stays shared.
        Ok(if self.found > found_before { image } else { value.clone() })
    }

    fn in_place(&mut self, container: &Value, vectors: &[Vector]) -> Result<Value> {
        for vector in vectors {
            if self.seen.insert(vector.address()) {
                for index in 0..vector.len() {
                    let item = vector.get(index).unwrap_or_default();
                    vector.set(index, descend(|| self.value(&item))?);
                }
            }
        }
        Ok(container.clone())
    }
}
