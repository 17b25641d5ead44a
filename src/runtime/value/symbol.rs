//! The names `@grlex`, `@glex` and `@lex` of term orders.

use std::cmp::Ordering;

use super::{Object, Value};
use crate::runtime::print::Printer;
use crate::runtime::travel::{ObjectReader, Packer};

pub struct Symbol {
    pub name: String,
}

impl Symbol {
    pub const READER: ObjectReader = ("symbol", |unpacker| Ok(Value::object(Symbol { name: unpacker.get()? })));

    pub fn order(name: &str) -> Value {
        Value::object(Symbol { name: name.into() })
    }
}

impl Object for Symbol {
    fn type_code(&self) -> i64 {
        19
    }

    fn kind(&self) -> &'static str {
        "the name of a term order"
    }

    fn print(&self, printer: &mut Printer) {
        printer.text(&self.name);
    }

    fn pack(&self, packer: &mut Packer) {
        packer.object(Symbol::READER.0).put(&self.name);
    }

    fn compare(&self, other: &Value) -> Ordering {
        Some(&self.name).cmp(&other.as_object::<Symbol>().map(|other| &other.name))
    }
}
