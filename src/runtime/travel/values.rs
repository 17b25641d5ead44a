//! Each kind of value in a message: a tag, and then its parts.

use std::cell::RefCell;
use std::rc::Rc;

use super::{Packer, Portable, Purpose, Unpacker, damaged, require};
use crate::algebra::{Rat, control};
use crate::runtime::dist::{Dist, Terms};
use crate::runtime::poly::variables;
use crate::runtime::print::descend;
use crate::runtime::structs::StructType;
use crate::runtime::{Frac, Function, List, Matrix, Result, Struct, UNKNOWN_MODULUS, Value, VarKind, Vector};
use crate::syntax::ast::Name;

mod tag {
    pub const INTEGER: u64 = 0;
    pub const FRACTION: u64 = 1;
    pub const DOUBLE: u64 = 2;
    pub const BIGFLOAT: u64 = 3;
    pub const ALGEBRAIC: u64 = 4;
    pub const COMPLEX: u64 = 5;
    pub const RESIDUE: u64 = 6;
    pub const POLYNOMIAL: u64 = 7;
    pub const QUOTIENT: u64 = 8;
    pub const LIST: u64 = 9;
    pub const VECTOR: u64 = 10;
    pub const MATRIX: u64 = 11;
    pub const STRING: u64 = 12;
    pub const STRUCTURE: u64 = 13;
    pub const DISTRIBUTED: u64 = 14;
    pub const WORD: u64 = 15;
    pub const BYTES: u64 = 16;
    pub const QUOTE: u64 = 17;
    pub const TEXT_BUFFER: u64 = 18;
    pub const OBJECT: u64 = 19;
    pub const VOID: u64 = 20;
    /// The value that follows gets the next number.
    pub const KEEP: u64 = 21;
    /// The value with the number that follows.
    pub const AGAIN: u64 = 22;
}

/// The address of a value that may be met again, and is then worth naming by a number.
fn shared_address(value: &Value) -> Option<usize> {
    fn of<T>(thing: &Rc<T>) -> Option<usize> {
        (Rc::strong_count(thing) > 1).then_some(Rc::as_ptr(thing) as usize)
    }
    match value {
        Value::Poly(poly) => of(poly),
        Value::Frac(frac) => of(frac),
        Value::Str(bytes) => of(bytes),
        Value::Dist(dist) => of(dist),
        Value::Quote(quote) => of(quote),
        Value::Object(object) => of(object),
        Value::Matrix(matrix) => Some(matrix.address()),
        _ => None,
    }
}

impl Portable for Value {
    fn pack(&self, packer: &mut Packer) {
        descend(|| match shared_address(self).filter(|_| packer.purpose != Purpose::Digest) {
            None => packer.tagged(self),
            Some(address) if let Some(&number) = packer.numbers.get(&address) => {
                packer.number(tag::AGAIN).put(&number);
            }
            Some(address) => {
                packer.number(tag::KEEP).tagged(self);
                packer.keep(address, self.clone());
            }
        });
    }

    fn unpack(unpacker: &mut Unpacker) -> Result<Value> {
        descend(|| unpacker.tagged())
    }
}

impl Packer<'_> {
    fn tagged(&mut self, value: &Value) {
        match value {
            Value::Int(n) => self.number(tag::INTEGER).put(n),
            Value::Rat(q) => self.number(tag::FRACTION).put(q.num()).put(q.den()),
            Value::Float(x) => self.number(tag::DOUBLE).put(x),
            Value::BigFloat(x) => self.number(tag::BIGFLOAT).put(&x.value),
            Value::Alg(expression) => self.number(tag::ALGEBRAIC).put(&**expression),
            Value::Complex(z) => self.number(tag::COMPLEX).put(&z.re).put(&z.im),
            Value::Mod(residue, modulus) => self.number(tag::RESIDUE).put(residue).put(modulus),
            Value::Poly(poly) => self.number(tag::POLYNOMIAL).polynomial(poly),
            Value::Frac(frac) => self.number(tag::QUOTIENT).put(&frac.num).put(&frac.den),
            Value::List(list) => self.number(tag::LIST).put(list),
            Value::Vector(vector) => self.number(tag::VECTOR).put(vector),
            Value::Matrix(matrix) => self.number(tag::MATRIX).put(&matrix.width()).all(matrix.rows()),
            Value::Str(bytes) => self.number(tag::STRING).bytes(bytes),
            Value::Struct(instance) => self.number(tag::STRUCTURE).put(&instance.declared).put(&instance.fields),
            Value::Dist(dist) => self.number(tag::DISTRIBUTED).distributed(dist),
            Value::UInt(word) => self.number(tag::WORD).put(word),
            Value::Bytes(buffer) => self.number(tag::BYTES).put(buffer),
            Value::Quote(quote) => self.number(tag::QUOTE).put(&**quote),
            Value::TextBuffer(buffer) => self.number(tag::TEXT_BUFFER).put(buffer),
            Value::Object(object) => {
                object.pack(self.number(tag::OBJECT));
                self
            }
            Value::Void => self.number(tag::VOID),
        };
    }

    /// Starts an object, by the name that its [`ObjectReader`](super::ObjectReader) has.
    pub fn object(&mut self, name: &str) -> &mut Self {
        self.bytes(name.as_bytes())
    }

    fn distributed(&mut self, dist: &Dist) -> &mut Self {
        self.put(&dist.nvars()).put(&dist.sugar()).put(&dist.coeffs().len());
        for (exps, position, coeff) in dist.terms() {
            exps.iter().fold(&mut *self, |packer, exponent| packer.put(exponent)).put(&position).put(coeff);
        }
        self
    }
}

impl Unpacker<'_> {
    fn tagged(&mut self) -> Result<Value> {
        Ok(match self.number()? {
            tag::INTEGER => Value::Int(self.get()?),
            tag::FRACTION => Rat::new(self.get()?, self.denominator()?).into(),
            tag::DOUBLE => self.get::<f64>()?.into(),
            tag::BIGFLOAT => self.get().map(|x| self.it.bigfloat(x))?,
            tag::ALGEBRAIC => Value::algebraic(self.checked("an expression in roots", |value: &Value| {
                value.is_scalar() && variables([value]).iter().all(|var| matches!(var.kind, VarKind::Root(_)))
            })?),
            tag::COMPLEX => {
                let is_real = |part: &Value| part.is_number() && !matches!(part, Value::Complex(_));
                Value::complex(self.checked("a real part", is_real)?, self.checked("an imaginary part", is_real)?)
            }
            tag::RESIDUE => match self.get()? {
                (residue, UNKNOWN_MODULUS) => self.it.loaded_residue(residue),
                (residue, modulus) if residue < modulus => Value::modular(residue, modulus),
                _ => return Err(damaged("a residue exceeds its modulus")),
            },
            tag::POLYNOMIAL => self.polynomial()?,
            tag::QUOTIENT => {
                let is_polynomial = |part: &Value| (1..=2).contains(&part.type_code());
                let num = self.checked("a numerator", is_polynomial)?;
                Frac::uncancelled(num, self.checked("a denominator", is_polynomial)?)
            }
            tag::LIST => Value::List(self.get()?),
            tag::VECTOR => Value::Vector(self.get()?),
            tag::MATRIX => {
                let width = self.get()?;
                let rows = self.all(|unpacker| unpacker.checked("a full row", |row: &Vector| row.len() == width))?;
                Matrix::from_vectors(width, rows).into()
            }
            tag::STRING => Value::string(self.bytes()?),
            tag::STRUCTURE => {
                let declared: Rc<StructType> = self.get()?;
                let fields = self.checked("all members", |fields: &Vector| fields.len() == declared.members.len())?;
                Value::Struct(Rc::new(Struct { declared, fields }))
            }
            tag::DISTRIBUTED => self.distributed()?,
            tag::WORD => Value::UInt(self.get()?),
            tag::BYTES => Value::Bytes(self.get()?),
            tag::QUOTE => Value::Quote(Rc::new(self.get()?)),
            tag::TEXT_BUFFER => Value::TextBuffer(self.get()?),
            tag::OBJECT => {
                let (name, readers) = (self.bytes()?, self.it.functions.catalogue.luggage.objects);
                let found = readers.iter().copied().flatten().find(|(own, _)| own.as_bytes() == name);
                found.ok_or_else(|| damaged("expected a kind of value"))?.1(self)?
            }
            tag::VOID => Value::Void,
            tag::KEEP => self.get::<Value>().inspect(|value| self.kept.push(Box::new(value.clone())))?,
            tag::AGAIN => self.get().and_then(|number| self.known(number))?,
            _ => return Err(damaged("expected a kind of value")),
        })
    }

    /// The terms stay as they were arranged, under whatever order that was.
    fn distributed(&mut self) -> Result<Value> {
        let (nvars, sugar): (usize, i64) = self.get()?;
        require(nvars <= self.rest.len(), "all the exponents of a term")?;
        let (mut terms, mut exps) = (Terms::with_capacity(nvars, 0), Vec::new());
        for _ in 0..self.count()? {
            exps.clear();
            for _ in 0..nvars {
                exps.push(self.get()?);
            }
            terms.push(&exps, self.get()?, self.get()?);
        }
        Ok(terms.finish(&self.it.term_order, Some(sugar)))
    }
}

/// Lists share their tails. So a list is the number of its longest tail that is known, and then runs of items, the
/// last run first. A run starts at a cell that has other owners, and then gets a number, or at the head.
impl Portable for List {
    fn pack(&self, packer: &mut Packer) {
        let (mut runs, mut rest, mut known) = (Vec::<(&List, Option<usize>, usize)>::new(), self, None);
        while let Some((_, tail)) = rest.split() {
            let address = rest.shared_address().filter(|_| packer.purpose != Purpose::Digest);
            known = address.and_then(|address| packer.numbers.get(&address).copied());
            match runs.last_mut() {
                _ if known.is_some() => break,
                Some((.., length)) if address.is_none() => *length += 1,
                _ => runs.push((rest, address, 1)),
            }
            rest = tail;
        }
        packer.put(&known).put(&runs.len());
        for (start, address, length) in runs.into_iter().rev() {
            packer.put(&length);
            start.iter().take(length).for_each(|item| item.pack(packer));
            packer.put(&address.is_some());
            address.into_iter().for_each(|address| packer.keep(address, start.clone()));
        }
    }

    fn unpack(unpacker: &mut Unpacker) -> Result<List> {
        let mut list = unpacker.get::<Option<usize>>()?.map_or(Ok(List::EMPTY), |number| unpacker.known(number))?;
        for _ in 0..unpacker.count()? {
            list = List::prepend(unpacker.get::<Vec<Value>>()?.into_iter(), list);
            if unpacker.get()? {
                unpacker.kept.push(Box::new(list.clone()));
            }
        }
        Ok(list)
    }
}

impl Portable for Vector {
    fn pack(&self, packer: &mut Packer) {
        let known = packer.numbers.get(&self.address()).copied();
        packer.put(&known);
        if known.is_none() {
            packer.put(&self.len()).keep(self.address(), self.clone());
            packer.unfilled.push_back(self.clone());
        }
    }

    fn unpack(unpacker: &mut Unpacker) -> Result<Vector> {
        if let Some(number) = unpacker.get()? {
            return unpacker.known(number);
        }
        let vector = Vector::zeros(unpacker.count()?);
        unpacker.kept.push(Box::new(vector.clone()));
        unpacker.unfilled.push_back(vector.clone());
        Ok(vector)
    }
}

/// A byte array or a text buffer.
impl Portable for Rc<RefCell<Vec<u8>>> {
    fn pack(&self, packer: &mut Packer) {
        packer.shared(self, |packer| _ = packer.bytes(&self.borrow()));
    }

    fn unpack(unpacker: &mut Unpacker) -> Result<Self> {
        unpacker.shared(|unpacker| Ok(Rc::new(RefCell::new(unpacker.bytes()?.to_vec()))))
    }
}

/// A function goes by its name.
impl Portable for Rc<Function> {
    fn pack(&self, packer: &mut Packer) {
        packer.put(&self.name);
    }

    fn unpack(unpacker: &mut Unpacker) -> Result<Self> {
        unpacker.get::<Name>().map(|name| unpacker.it.functions.entry(&name))
    }
}

/// A structure takes the receiver's declaration if that has the same members, and is declared there if it is new.
impl Portable for Rc<StructType> {
    fn pack(&self, packer: &mut Packer) {
        packer.shared(self, |packer| _ = packer.put(&self.name).put(&self.members).put(&*self.operators.borrow()));
    }

    fn unpack(unpacker: &mut Unpacker) -> Result<Self> {
        unpacker.shared(|unpacker| {
            control::checkpoint();
            let (name, members, operators): (Name, Vec<Name>, _) = unpacker.get()?;
            let own = unpacker.it.find_struct(&name).ok();
            let index = own.as_ref().map_or(unpacker.it.structs.len(), |own| own.index);
            let declared = Rc::new(StructType { index, name, members, operators: RefCell::new(operators) });
            if own.is_none() {
                unpacker.it.structs.push(declared.clone());
            }
            Ok(own.filter(|own| own.members == declared.members).unwrap_or(declared))
        })
    }
}
