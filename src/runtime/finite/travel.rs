//! The chosen fields, and their elements, in a message.

use super::Written;
use crate::algebra::Int;
use crate::runtime::Result;
use crate::runtime::travel::{Carried, ObjectReader, Packer, Portable, Unpacker, damaged};

pub const CARRIED: Carried = Carried {
    pack: |packer| packer.it.chosen_fields().pack(packer),
    unpack: |unpacker| unpacker.get().and_then(|chosen| unpacker.it.restore_fields(&chosen)),
    shapes_results: true,
};

pub const READER: ObjectReader =
    ("finite field", |unpacker| unpacker.get().map(|written| unpacker.it.field_element(written)));

impl Portable for Written {
    fn pack(&self, packer: &mut Packer) {
        match self {
            Written::Prime(residue) => packer.number(0).put(residue),
            Written::Binary(bits) => packer.number(1).put(bits),
            Written::Extension(coeffs) => packer.number(2).put(coeffs),
            Written::Small(label) => packer.number(3).put(label),
            Written::Tower(labels) => packer.number(4).put(labels),
        };
    }

    fn unpack(unpacker: &mut Unpacker) -> Result<Written> {
        let natural = |unpacker: &mut Unpacker| unpacker.checked("a natural number", |n: &Int| !n.is_negative());
        Ok(match unpacker.number()? {
            0 => Written::Prime(natural(unpacker)?),
            1 => Written::Binary(natural(unpacker)?),
            2 => Written::Extension(unpacker.all(natural)?),
            3 => Written::Small(unpacker.get()?),
            4 => Written::Tower(unpacker.get()?),
            _ => return Err(damaged("expected a kind of finite field")),
        })
    }
}
