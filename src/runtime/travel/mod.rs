//! Values, and the state of an interpreter, as bytes that another interpreter reads.
//!
//! Unlike a saved file, a message holds every kind of value, and keeps what is shared or contains itself so.
//! A number takes seven bits to the byte. Each variable and each shared thing is written once, and named by its
//! number from then on. The items of vectors follow at the end of the message, so no cycle is ever entered.
//!
//! No size is trusted: all the counts in a message together cannot exceed its length.
//!
//! Checkpoints hold such messages, so a change to what an existing value packs needs a new version of that format.

mod basics;
mod quotes;
mod snapshot;
mod values;

use std::any::Any;
use std::collections::VecDeque;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::vars::Novelty;
use super::{Error, Interp, Result, Value, Var, Vector};
use crate::algebra::control;

/// Something that a message can hold. It takes at least one byte.
pub trait Portable: Sized {
    fn pack(&self, packer: &mut Packer);
    fn unpack(unpacker: &mut Unpacker) -> Result<Self>;
}

/// Makes a structure [`Portable`] as its fields: `portable!(Point { x, y })`, or `portable!(Wrapper { 0 })`.
macro_rules! portable {
    ($type:ident { $($field:tt),+ }) => {
        impl $crate::runtime::travel::Portable for $type {
            fn pack(&self, packer: &mut $crate::runtime::travel::Packer) {
                $(packer.put(&self.$field);)+
            }

            #[allow(clippy::init_numbered_fields, reason = "one form serves both kinds of structure")]
            fn unpack(unpacker: &mut $crate::runtime::travel::Unpacker) -> $crate::runtime::Result<Self> {
                Ok($type { $($field: unpacker.get()?),+ })
            }
        }
    };
}
pub(crate) use portable;

/// A state of some built-ins that workers get a copy of.
pub struct Carried {
    pub pack: fn(&mut Packer),
    pub unpack: fn(&mut Unpacker) -> Result<()>,
    /// Whether it decides what arithmetic means, so that a checkpoint holds only under the same state.
    pub shapes_results: bool,
}

impl Carried {
    /// What [`Interp::state`] keeps under the type `T`.
    pub const fn state<T: Portable + Clone + Default + Any>() -> Carried {
        Carried {
            pack: |packer| packer.it.state::<T>().clone().pack(packer),
            unpack: |unpacker| unpacker.get::<T>().map(|state| *unpacker.it.state() = state),
            shapes_results: false,
        }
    }

    pub const fn shaping_results(self) -> Carried {
        Carried { shapes_results: true, ..self }
    }
}

/// The name that [`Object::pack`](super::Object::pack) writes first, and the function that reads the rest.
pub type ObjectReader = (&'static str, fn(&mut Unpacker) -> Result<Value>);

/// What messages need to know of the built-ins.
#[derive(Clone, Copy)]
pub struct Luggage {
    pub states: &'static [&'static [Carried]],
    pub objects: &'static [&'static [ObjectReader]],
    /// The polynomial that `newalg` was given for a root, by the number of the root.
    pub definition_of_root: fn(&mut Interp, usize) -> Option<Value>,
    /// The variable of the root of such a polynomial, which is adjoined if it is new.
    pub root_of: fn(&mut Interp, &Value) -> Result<Option<Var>>,
}

/// What a message is for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    /// Values for an interpreter that has a variable order of its own.
    Exchange,
    /// The state of an interpreter, whose order arrives only after the values.
    Snapshot,
    /// Only to be hashed: equal values give equal bytes, however they are stored.
    Digest,
}

/// Writes one message.
pub struct Packer<'a> {
    pub it: &'a mut Interp,
    pub(super) purpose: Purpose,
    pub(super) vars: FxHashMap<Var, usize>,
    pub(super) novelty: Option<Novelty>,
    out: Vec<u8>,
    /// The number of each shared thing, by its address.
    numbers: FxHashMap<usize, usize>,
    /// The shared things, kept so that no other thing gets the address of one.
    kept: Vec<Box<dyn Any>>,
    unfilled: VecDeque<Vector>,
}

impl<'a> Packer<'a> {
    pub fn new(it: &'a mut Interp, purpose: Purpose) -> Packer<'a> {
        let (vars, out, numbers, kept, unfilled) = Default::default();
        Packer { it, purpose, vars, novelty: None, out, numbers, kept, unfilled }
    }

    pub fn put(&mut self, item: &impl Portable) -> &mut Self {
        item.pack(self);
        self
    }

    #[inline]
    pub fn number(&mut self, mut number: u64) -> &mut Self {
        while number >= 0x80 {
            self.out.push(number as u8 | 0x80);
            number >>= 7;
        }
        self.out.push(number as u8);
        self
    }

    pub fn bytes(&mut self, bytes: &[u8]) -> &mut Self {
        control::make_room(bytes.len());
        self.put(&bytes.len()).out.extend_from_slice(bytes);
        self
    }

    /// As a `Vec` is written.
    pub fn all<T: Portable>(&mut self, items: &[T]) -> &mut Self {
        self.put(&items.len());
        items.iter().inspect(|_| control::checkpoint()).fold(self, |packer, item| packer.put(item))
    }

    /// Writes `thing` by `pack` the first time, and as a number from then on.
    pub fn shared<T: 'static>(&mut self, thing: &Rc<T>, pack: impl FnOnce(&mut Self)) -> &mut Self {
        let address = Rc::as_ptr(thing) as usize;
        let known = self.numbers.get(&address).copied();
        self.put(&known);
        if known.is_none() {
            pack(self);
            if self.purpose != Purpose::Digest {
                self.keep(address, thing.clone());
            }
        }
        self
    }

    fn keep(&mut self, address: usize, thing: impl Any) {
        self.numbers.insert(address, self.kept.len());
        self.kept.push(Box::new(thing));
    }

    /// Writes the items of the vectors met so far.
    pub fn flush(&mut self) -> &mut Self {
        while let Some(vector) = self.unfilled.pop_front() {
            for index in 0..vector.len() {
                self.put(&vector.get(index).unwrap_or_default());
            }
        }
        self
    }

    /// The variables written so far, in no order.
    pub fn variables(&self) -> impl Iterator<Item = &Var> {
        self.vars.keys()
    }

    pub fn finish(&mut self) -> Vec<u8> {
        std::mem::take(&mut self.flush().out)
    }
}

/// Reads one message.
pub struct Unpacker<'a> {
    pub it: &'a mut Interp,
    pub(super) purpose: Purpose,
    pub(super) vars: Vec<Var>,
    /// The numbers here of the variables that `uc()` made for this message.
    pub(super) undetermined: std::ops::Range<usize>,
    rest: &'a [u8],
    /// How many more items the counts may promise.
    credit: usize,
    kept: Vec<Box<dyn Any>>,
    unfilled: VecDeque<Vector>,
}

/// The error for a message that no [`Packer`] wrote.
#[cold]
pub fn damaged(cause: &str) -> Error {
    Error::new(format!("the data are damaged: {cause}"))
}

/// An error unless `holds`.
pub fn require(holds: bool, what: &str) -> Result<()> {
    if holds { Ok(()) } else { Err(damaged(&format!("expected {what}"))) }
}

impl<'a> Unpacker<'a> {
    /// Reads all of `message` by `read`. The vectors that it meets are filled only after it returns.
    pub fn read<T>(
        it: &'a mut Interp,
        purpose: Purpose,
        message: &'a [u8],
        read: impl FnOnce(&mut Unpacker<'a>) -> Result<T>,
    ) -> Result<T> {
        let (vars, kept, unfilled) = Default::default();
        let mut unpacker =
            Unpacker { it, purpose, vars, undetermined: 0..0, rest: message, credit: message.len(), kept, unfilled };
        let whole = read(&mut unpacker)?;
        while let Some(vector) = unpacker.unfilled.pop_front() {
            for index in 0..vector.len() {
                vector.set(index, unpacker.get()?);
            }
        }
        require(unpacker.rest.is_empty(), "the end").map(|()| whole)
    }

    pub fn get<T: Portable>(&mut self) -> Result<T> {
        T::unpack(self)
    }

    /// Something that must be `what`, as `fits` tells.
    pub fn checked<T: Portable>(&mut self, what: &str, fits: impl FnOnce(&T) -> bool) -> Result<T> {
        let item = self.get()?;
        require(fits(&item), what).map(|()| item)
    }

    fn take(&mut self, length: usize) -> Result<&'a [u8]> {
        self.rest.split_off(..length).ok_or_else(|| damaged("they end too early"))
    }

    #[inline]
    pub fn number(&mut self) -> Result<u64> {
        let mut number = 0;
        for shift in (0..u64::BITS).step_by(7) {
            let byte = self.take(1)?[0];
            number |= u64::from(byte & 0x7F) << shift;
            if byte < 0x80 {
                return Ok(number);
            }
        }
        Err(damaged("a number is too long"))
    }

    pub fn bytes(&mut self) -> Result<&'a [u8]> {
        let length = self.get()?;
        self.take(length)
    }

    /// The number of items that follow, each in a byte or more.
    pub fn count(&mut self) -> Result<usize> {
        let count = self.get()?;
        self.credit = self.credit.checked_sub(count).ok_or_else(|| damaged("a size exceeds the data"))?;
        Ok(count)
    }

    /// A count, and so many items.
    pub fn all<T>(&mut self, mut item: impl FnMut(&mut Self) -> Result<T>) -> Result<Vec<T>> {
        (0..self.count()?).inspect(|_| control::checkpoint()).map(|_| item(self)).collect()
    }

    /// What [`Packer::shared`] wrote.
    pub fn shared<T: 'static>(&mut self, unpack: impl FnOnce(&mut Self) -> Result<Rc<T>>) -> Result<Rc<T>> {
        match self.get()? {
            Some(number) => self.known(number),
            None => unpack(self).inspect(|thing| self.kept.push(Box::new(thing.clone()))),
        }
    }

    fn known<T: Any + Clone>(&self, number: usize) -> Result<T> {
        let thing = self.kept.get(number).and_then(|thing| thing.downcast_ref());
        thing.cloned().ok_or_else(|| damaged("a reference leads nowhere"))
    }
}
