//! Error objects and mathcaps: the two kinds of value in which an OpenXM server reports on itself.

use std::cmp::Ordering;

use crate::algebra::control;
use crate::runtime::print::{Printer, descend};
use crate::runtime::travel::{ObjectReader, Packer};
use crate::runtime::{Object, Value, arith};

/// A value, usually a list, that is marked as an error object or as a mathcap.
pub struct Report {
    pub is_error: bool,
    pub content: Value,
}

impl Report {
    pub const READER: ObjectReader =
        ("report", |unpacker| Ok(Value::object(Report { is_error: unpacker.get()?, content: unpacker.get()? })));

    pub fn error(content: Value) -> Value {
        Value::object(Report { is_error: true, content })
    }

    pub fn mathcap(content: Value) -> Value {
        Value::object(Report { is_error: false, content })
    }

    /// The content of an error object.
    pub fn error_in(value: &Value) -> Option<&Value> {
        value.as_object::<Report>().filter(|report| report.is_error).map(|report| &report.content)
    }
}

impl Object for Report {
    fn type_code(&self) -> i64 {
        if self.is_error { 11 } else { 13 }
    }

    fn kind(&self) -> &'static str {
        if self.is_error { "an error object" } else { "a mathcap" }
    }

    fn print(&self, printer: &mut Printer) {
        let (before, after) = if self.is_error { ("error(", ")") } else { ("", "") };
        descend(|| _ = printer.text(before).value(&self.content).text(after));
    }

    fn compare(&self, other: &Value) -> Ordering {
        let against = |other: &Report| descend(|| arith::compare(&self.content, &other.content));
        other.as_object().map_or(Ordering::Equal, against)
    }

    fn pack(&self, packer: &mut Packer) {
        packer.object(Report::READER.0).put(&self.is_error).put(&self.content);
    }
}

impl Drop for Report {
    fn drop(&mut self) {
        control::drop_nested(std::mem::take(&mut self.content));
    }
}
