//! The language's own functions: lists, vectors, strings, files and the system.

use super::Topic;
use crate::runtime::{Builtin, Error, ErrorKind, Value};

pub(super) const TOPICS: &[Topic] = &[Topic {
    title: "Reading",
    entries: &[
        Builtin::core("end()", "Ends the file.", "1;", |_, _| Err(Error::of_kind(ErrorKind::End, "end"))),
        Builtin::core("load(Name)", "Runs a file.", "1;", |it, args| {
            it.load(&args.text(0)?, false).map(|()| Value::ZERO)
        }),
    ],
}];
