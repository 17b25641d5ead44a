//! CMO, the format for values that all OpenXM systems share: a tag, and a body of big-endian words.

mod read;
mod write;

pub(super) use read::read;
pub(super) use write::{Rules, write};

use crate::builtins::Topic;
use crate::builtins::saved::{Reader, Writer, replace_file};
use crate::runtime::{Args, Builtin, Error, Interp, Result, Value};

pub(super) const TOPIC: Topic = Topic {
    title: "Files in OpenXM's format",
    entries: &[
        Builtin::extra(
            "bsave_cmo(X,File)",
            "Writes a value to a file in CMO, the format that OpenXM systems share.",
            "bsave_cmo([x^2/3,\"text\"],\"result.cmo\");",
            save,
        ),
        Builtin::extra(
            "bload_cmo(File)",
            "Reads a value in CMO from a file.",
            "bsave_cmo((x+y)^2,\"result.cmo\")$ bload_cmo(\"result.cmo\");",
            load,
        ),
    ],
};

fn save(_: &mut Interp, args: &Args) -> Result<Value> {
    let mut writer = Writer::default();
    write(&mut writer, &args[0], Rules::LENIENT)?;
    replace_file(&args.text(1)?, &writer.out).map(|()| Value::ONE)
}

fn load(it: &mut Interp, args: &Args) -> Result<Value> {
    let name = args.text(0)?;
    let failed = |cause: &dyn std::fmt::Display| Error::new(format!("cannot read {name}: {cause}"));
    let file = std::fs::File::open(&name).map_err(|cause| failed(&cause))?;
    let mut reader = Reader::new(it, std::io::BufReader::new(file), "it is damaged or was not written by bsave_cmo");
    read(&mut reader).and_then(|value| reader.end().map(|()| value)).map_err(|error| failed(&error.message()))
}
