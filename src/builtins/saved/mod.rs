//! Values in Risa/Asir's binary files. `docs/saved-files.md` describes the format.

mod read;
pub(super) mod recursive;
mod replace;
mod report;
#[cfg(test)]
mod tests;
mod write;

use std::fs::File;
use std::io::BufReader;

pub(super) use read::Reader;
pub(super) use replace::{replace_file, sync};
pub(super) use report::Report;
pub(super) use write::{Writer, length, plain_variables};

use super::Topic;
use crate::runtime::{Args, Builtin, Error, Result, Value};

pub(super) const TOPICS: &[Topic] = &[Topic {
    title: "Saved files",
    entries: &[
        Builtin::core(
            "bsave(X,File)",
            "Writes a value to a binary file that Risa/Asir can also read; a failure leaves the old file as it was.",
            "bsave([x^2/3,\"text\"],\"result.sav\");",
            |_, args| replace_file(&args.text(1)?, &write::encode(&args[0])?).map(|()| Value::ONE),
        ),
        Builtin::core(
            "bload(File)",
            "Reads the value that bsave wrote, here or in Risa/Asir.",
            "bsave((x+y)^2,\"result.sav\")$ bload(\"result.sav\");",
            |it, args| load(args, |file| read::decode(it, file)),
        ),
        Builtin::extra(
            "bload27(File)",
            "Reads a file from the oldest releases of Risa/Asir, whose integers have 27 bits to a word.",
            "bsave((x+y)^2,\"result.sav\")$ bload27(\"result.sav\");",
            |it, args| load(args, |file| read::decode_with(it, file, 27)),
        ),
    ],
}];

fn load(args: &Args, decode: impl FnOnce(BufReader<File>) -> Result<Value>) -> Result<Value> {
    let name = args.text(0)?;
    let failed = |cause: &dyn std::fmt::Display| Error::new(format!("cannot read {name}: {cause}"));
    let file = File::open(&name).map_err(|cause| failed(&cause))?;
    decode(BufReader::new(file)).map_err(|error| failed(&error.message()))
}

/// The first two bytes of a value: its `type`.
mod tag {
    pub const ZERO: u16 = 0;
    pub const NUMBER: u16 = 1;
    pub const POLYNOMIAL: u16 = 2;
    pub const FRACTION: u16 = 3;
    pub const LIST: u16 = 4;
    pub const VECTOR: u16 = 5;
    pub const MATRIX: u16 = 6;
    pub const STRING: u16 = 7;
    pub const DISTRIBUTED: u16 = 9;
    pub const WORD: u16 = 10;
    pub const ERROR: u16 = 11;
    pub const BYTES: u16 = 16;
    pub const MODULE_ELEMENT: u16 = 26;
}

/// Marks a coefficient over a small field that is not zero; the other bits are its label.
const LABELLED: u32 = 1 << 31;

/// The third byte of a number: its `ntype`.
mod kind {
    pub const RATIONAL: u8 = 0;
    pub const DOUBLE: u8 = 1;
    pub const BIGFLOAT: u8 = 3;
    pub const COMPLEX: u8 = 4;
    pub const RESIDUE: u8 = 5;
    pub const PRIME_FIELD: u8 = 6;
    pub const BINARY_FIELD: u8 = 7;
    pub const EXTENSION_FIELD: u8 = 8;
    pub const SMALL_FIELD: u8 = 9;
    pub const TOWER_FIELD: u8 = 10;
}
