//! Structures and their declarations.

use std::cell::RefCell;
use std::rc::Rc;

use super::{Error, Function, Interp, Options, Result, Value, Vector};
use crate::syntax::ast::{Arith, Name};

/// What `struct name {...}` declares.
pub struct StructType {
    /// The number of declarations before this one.
    pub index: usize,
    pub name: Name,
    pub members: Vec<Name>,
    /// From `arfreg`: add, subtract, multiply, divide, power, negate, compare.
    pub operators: RefCell<[Option<Rc<Function>>; 7]>,
}

pub struct Struct {
    pub declared: Rc<StructType>,
    pub fields: Vector,
}

impl Struct {
    /// The place of a member among the fields.
    pub fn place(&self, member: &str) -> Result<usize> {
        let declared = &self.declared;
        declared.members.iter().position(|name| &**name == member).ok_or_else(|| {
            Error::new(format!("the structure {} has no member `{member}`", declared.name))
                .hint(format!("its members are {}", declared.members.join(", ")))
        })
    }
}

/// An operation that `arfreg` can give to a structure.
#[derive(Clone, Copy)]
pub(super) enum Overload {
    Arith(Arith),
    Negate,
    Compare,
}

impl Interp {
    pub fn declare_struct(&mut self, name: &Name, members: &[Name]) {
        let index = self.find_struct(name).map_or(self.structs.len(), |old| old.index);
        let declared =
            Rc::new(StructType { index, name: name.clone(), members: members.to_vec(), operators: RefCell::default() });
        match self.structs.get_mut(index) {
            Some(old) => *old = declared,
            None => self.structs.push(declared),
        }
    }

    pub fn find_struct(&self, name: &str) -> Result<Rc<StructType>> {
        let found = self.structs.iter().find(|declared| &*declared.name == name);
        found.cloned().ok_or_else(|| Error::new(format!("no structure `{name}` is declared")))
    }

    pub fn new_struct(&self, name: &str) -> Result<Value> {
        let declared = self.find_struct(name)?;
        Ok(Value::Struct(Rc::new(Struct { fields: Vector::zeros(declared.members.len()), declared })))
    }

    /// Calls the function registered for the first structure among `operands`, if there is one.
    pub(super) fn overloaded(&mut self, operation: Overload, operands: &[&Value]) -> Option<Result<Value>> {
        // An operator does not tell its place.
        self.calling = super::debug::NOWHERE;
        let slot = match operation {
            Overload::Arith(Arith::Add) => 0,
            Overload::Arith(Arith::Sub) => 1,
            Overload::Arith(Arith::Mul) => 2,
            Overload::Arith(Arith::Div) => 3,
            Overload::Arith(Arith::Pow) => 4,
            Overload::Arith(Arith::Rem) => return None,
            Overload::Negate => 5,
            Overload::Compare => 6,
        };
        let function = operands.iter().find_map(|operand| match operand {
            Value::Struct(instance) => instance.declared.operators.borrow()[slot].clone(),
            _ => None,
        })?;
        let operands: Vec<Value> = operands.iter().copied().cloned().collect();
        Some(self.call(&function, &operands, Options::NONE))
    }
}
