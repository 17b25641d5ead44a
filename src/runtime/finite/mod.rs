//! The finite fields of `setmod_ff`, and their elements.
//!
//! As in Risa/Asir, an element knows its kind but not its modulus. An operation takes place in the field of that kind
//! that was chosen last. Each element shares this choice with the interpreter that made it, so arithmetic needs no
//! interpreter, and an element can be loaded or received before its field is chosen.

mod field;
mod number;
mod polynomial;
pub mod travel;

use std::cell::RefCell;
use std::rc::Rc;

pub use field::{Field, Ground};
pub use number::{Number, Written, compare};
pub use polynomial::{field_of, is_over_field, power, product};

use super::{Error, Interp, Result, Value};
use crate::algebra::Int;

/// The kinds of fields, numbered as by `field_type_ff`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Kind {
    Prime = 1,
    Binary,
    /// An extension of a prime field.
    Extension,
    Small,
    /// An extension of a small field.
    Tower,
}

impl Kind {
    const ALL: [Kind; 5] = [Kind::Prime, Kind::Binary, Kind::Extension, Kind::Small, Kind::Tower];

    fn slot(self) -> usize {
        self as usize - 1
    }

    /// The kind whose generator has this name.
    pub fn generated_by(name: &str) -> Option<Kind> {
        match name {
            "@" => Some(Kind::Binary),
            "@p" => Some(Kind::Extension),
            "@s" => Some(Kind::Tower),
            _ => None,
        }
    }

    /// The call that chooses such a field.
    pub fn usage(self) -> &'static str {
        ["setmod_ff(P)", "setmod_ff(F)", "setmod_ff(F,P)", "setmod_ff(P,N)", "setmod_ff(P,N,M)"][self.slot()]
    }
}

/// The latest field of each kind.
#[derive(Default)]
struct Choices {
    grounds: [Option<Rc<Ground>>; 5],
    /// The latest definition of each kind, in the order of their choice. See [`Interp::choose_field`].
    definitions: Vec<(Kind, Vec<Int>)>,
}

/// What an interpreter shares with its elements.
#[derive(Clone, Default)]
struct Setting(Rc<RefCell<Choices>>);

impl Setting {
    fn field(&self, kind: Kind) -> Option<Field> {
        Some(Field::new(self.0.borrow().grounds[kind.slot()].clone()?, self.clone()))
    }

    fn required(&self, kind: Kind) -> Result<Field> {
        self.field(kind).ok_or_else(|| {
            Error::new("no finite field of this kind is set").hint(format!("call {} first", kind.usage()))
        })
    }
}

impl Interp {
    /// The field that was chosen last.
    pub fn finite_field(&mut self) -> Option<Field> {
        let setting = self.state::<Setting>();
        let kind = setting.0.borrow().definitions.last()?.0;
        setting.field(kind)
    }

    /// The field of one kind that was chosen last, or the error that there is none.
    pub fn finite_field_of(&mut self, kind: Kind) -> Result<Field> {
        self.state::<Setting>().required(kind)
    }

    /// Makes a field the current one; the base of an extension becomes the field of its own kind.
    ///
    /// | Kind | Definition |
    /// | --- | --- |
    /// | Prime | p |
    /// | Binary | The number whose binary digits are the defining polynomial |
    /// | Extension | p, and the coefficients of the defining polynomial from the lowest |
    /// | Small | p and n |
    /// | Tower | p, n and the degree over GF(p^n) |
    pub fn choose_field(&mut self, kind: Kind, definition: Vec<Int>) -> Result<()> {
        let setting = self.state::<Setting>();
        let small = setting.field(Kind::Small);
        let ground = Ground::new(kind, &definition, small.as_ref().and_then(Field::small))?;
        let mut choices = setting.0.borrow_mut();
        for ground in ground.base().into_iter().chain([ground]) {
            let slot = ground.kind().slot();
            choices.grounds[slot] = Some(Rc::new(ground));
        }
        choices.definitions.retain(|(other, _)| *other != kind);
        choices.definitions.push((kind, definition));
        Ok(())
    }

    /// The definition of the current field.
    pub fn field_definition(&mut self) -> Vec<Int> {
        self.state::<Setting>().0.borrow().definitions.last().map(|last| last.1.clone()).unwrap_or_default()
    }

    /// The element that is written so, whether or not its field is chosen.
    pub fn field_element(&mut self, written: Written) -> Value {
        Number::value(written, self.state::<Setting>())
    }

    /// `@`, `@p` or `@s`: the root of the defining polynomial of a field of this kind.
    pub fn field_generator(&mut self, kind: Kind) -> Value {
        let small = self.state::<Setting>().field(Kind::Small);
        self.field_element(match kind {
            Kind::Binary => Written::Binary(Int::new(2)),
            Kind::Extension => Written::Extension(vec![Int::ZERO, Int::ONE]),
            _ => Written::Tower(vec![
                None,
                Some(small.as_ref().and_then(Field::small).map_or(1, |small| small.label(1))),
            ]),
        })
    }

    /// All choices of fields as lists of integers, for [`Interp::restore_fields`] in another interpreter.
    fn chosen_fields(&mut self) -> Value {
        let listed = |(kind, definition): &(Kind, Vec<Int>)| {
            Value::list([(*kind as i64).into()].into_iter().chain(definition.iter().cloned().map(Value::from)))
        };
        Value::list(self.state::<Setting>().0.borrow().definitions.iter().map(listed))
    }

    /// Repeats the choices that [`Interp::chosen_fields`] lists.
    fn restore_fields(&mut self, chosen: &Value) -> Result<()> {
        let choice = |listed: &Value| {
            let kind = Kind::ALL.into_iter().find(|&kind| listed.car().small() == Some(kind as i64))?;
            Some((kind, listed.cdr().as_list()?.iter().map(|n| n.as_int().cloned()).collect::<Option<_>>()?))
        };
        if *chosen == self.chosen_fields() {
            return Ok(());
        }
        let choices = chosen.as_list().and_then(|list| list.iter().map(choice).collect::<Option<Vec<_>>>());
        let choices = choices.ok_or_else(|| Error::new("the list of finite fields is malformed"))?;
        self.state::<Setting>().0.take();
        choices.into_iter().try_for_each(|(kind, definition)| self.choose_field(kind, definition))
    }
}
