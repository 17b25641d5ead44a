//! The values of the language.

mod containers;
mod list;
mod symbol;

use std::any::Any;
use std::cell::RefCell;
use std::cmp::Ordering;
use std::rc::Rc;

pub use containers::{Matrix, Vector};
pub use list::List;
pub use symbol::Symbol;

use super::bigfloat::Real;
use super::dist::Dist;
use super::print::Printer;
use super::quote::Quote;
use super::travel::Packer;
use super::{Frac, Poly, Result, Struct, Var};
use crate::algebra::float::truncated_quotient;
use crate::algebra::{Int, Rat};
use crate::syntax::ast::Arith;

/// A value, two words wide. Every value has one form: a zero of any kind is `Int(0)`, a whole
/// fraction is an `Int` and a constant polynomial is a number. The `From` conversions see to that.
#[derive(Clone)]
pub enum Value {
    Int(Int),
    Rat(Rc<Rat>),
    Float(f64),
    BigFloat(Rc<Real>),
    /// An algebraic number: a polynomial or an uncancelled fraction in the variables `t#n` of roots.
    Alg(Rc<Value>),
    Complex(Rc<Complex>),
    /// A non-zero residue and its modulus, which is [`super::UNKNOWN_MODULUS`] until `setmod` supplies it.
    Mod(u32, u32),
    Poly(Rc<Poly>),
    Frac(Rc<Frac>),
    List(List),
    Vector(Vector),
    Matrix(Matrix),
    /// A string, which is any bytes.
    Str(Rc<Vec<u8>>),
    Struct(Rc<Struct>),
    /// A distributed polynomial, or an element of a free module.
    Dist(Rc<Dist>),
    /// What `ntoint32` makes.
    UInt(u32),
    Bytes(Rc<RefCell<Vec<u8>>>),
    Quote(Rc<Quote>),
    TextBuffer(Rc<RefCell<Vec<u8>>>),
    /// A rare kind of value that one group of built-ins defines.
    Object(Rc<Box<dyn Object>>),
    /// What `getopt` gives for an absent option.
    Void,
}

/// A complex number whose imaginary part is not zero.
pub struct Complex {
    pub re: Value,
    pub im: Value,
}

/// The behaviour of a [`Value::Object`].
pub trait Object: Any {
    /// What `type` returns; 1 makes it a number, which may be a coefficient.
    fn type_code(&self) -> i64;
    /// What `ntype` returns for a number.
    fn number_code(&self) -> i64 {
        0
    }
    /// The kind in words, with its article.
    fn kind(&self) -> &'static str;
    fn print(&self, printer: &mut Printer);
    /// `left op right` where one of them is `self`; `None` if that has no meaning.
    fn arith(&self, _op: Arith, _left: &Value, _right: &Value) -> Option<Result<Value>> {
        None
    }
    /// The order against a value with the same codes.
    fn compare(&self, other: &Value) -> Ordering;
    /// Writes it for another process, starting with [`Packer::object`].
    fn pack(&self, _packer: &mut Packer) {
        crate::algebra::control::refuse(format!("{} cannot be sent to another process", self.kind()))
    }
}

impl Value {
    pub const ZERO: Value = Value::Int(Int::ZERO);
    pub const ONE: Value = Value::Int(Int::ONE);

    pub fn list(items: impl IntoIterator<Item = Value>) -> Value {
        Value::List(items.into_iter().collect())
    }

    pub fn vector(items: impl IntoIterator<Item = Value>) -> Value {
        Value::Vector(Vector::new(items.into_iter().collect()))
    }

    pub fn string(bytes: impl Into<Vec<u8>>) -> Value {
        Value::Str(Rc::new(bytes.into()))
    }

    pub fn object(object: impl Object) -> Value {
        Value::Object(Rc::new(Box::new(object)))
    }

    /// `re + im i` for real `re` and `im`.
    pub fn complex(re: Value, im: Value) -> Value {
        if im.is_zero() { re } else { Value::Complex(Rc::new(Complex { re, im })) }
    }

    /// The algebraic number written as `expression` in the variables of roots.
    pub fn algebraic(expression: Value) -> Value {
        if expression.is_number() { expression } else { Value::Alg(Rc::new(expression)) }
    }

    /// `residue` in `0..modulus`.
    pub fn modular(residue: u32, modulus: u32) -> Value {
        if residue == 0 { Value::ZERO } else { Value::Mod(residue, modulus) }
    }

    /// Only zero is false.
    #[inline]
    pub fn is_zero(&self) -> bool {
        self.small() == Some(0)
    }

    pub fn is_one(&self) -> bool {
        self.small() == Some(1)
    }

    /// The value as a machine integer.
    #[inline]
    pub fn small(&self) -> Option<i64> {
        match self {
            Value::Int(n) => n.to_i64(),
            _ => None,
        }
    }

    pub fn as_int(&self) -> Option<&Int> {
        if let Value::Int(n) = self { Some(n) } else { None }
    }

    /// An integer or a fraction.
    pub fn to_rat(&self) -> Option<Rat> {
        match self {
            Value::Int(n) => Some(n.clone().into()),
            Value::Rat(q) => Some((**q).clone()),
            _ => None,
        }
    }

    /// A real number as a double. Exact numbers are truncated, as in Risa/Asir.
    pub fn to_f64(&self) -> Option<f64> {
        match self {
            Value::Int(n) => Some(truncated_quotient(n, &Int::ONE)),
            Value::Rat(q) => Some(truncated_quotient(q.num(), q.den())),
            Value::Float(x) => Some(*x),
            Value::BigFloat(x) => Some(x.value.to_f64()),
            _ => None,
        }
    }

    /// The variable, if the value is exactly one.
    pub fn as_var(&self) -> Option<&Var> {
        if let Value::Poly(poly) = self { poly.as_var() } else { None }
    }

    pub fn as_list(&self) -> Option<&List> {
        if let Value::List(list) = self { Some(list) } else { None }
    }

    /// The first item of a list; `[]` for `[]`, and 0 for what is not a list.
    #[inline]
    pub fn car(&self) -> Value {
        self.as_list().map_or(Value::ZERO, |list| list.split().map_or(List::EMPTY.into(), |(head, _)| head.clone()))
    }

    /// A list without its first item; `[]` for `[]`, and 0 for what is not a list.
    #[inline]
    pub fn cdr(&self) -> Value {
        self.as_list().map_or(Value::ZERO, |list| list.split().map_or(List::EMPTY, |(_, tail)| tail.clone()).into())
    }

    pub fn as_bytes(&self) -> Option<&[u8]> {
        if let Value::Str(bytes) = self { Some(bytes) } else { None }
    }

    pub fn as_object<T: Object>(&self) -> Option<&T> {
        if let Value::Object(object) = self { (&***object as &dyn Any).downcast_ref() } else { None }
    }

    /// The items of a list or a vector.
    pub fn items(&self) -> Option<Vec<Value>> {
        match self {
            Value::List(list) => Some(list.to_vec()),
            Value::Vector(vector) => Some(vector.to_vec()),
            _ => None,
        }
    }

    /// Zero or any number.
    #[inline]
    pub fn is_number(&self) -> bool {
        (0..=1).contains(&self.type_code())
    }

    /// A number, polynomial or rational function.
    #[inline]
    pub fn is_scalar(&self) -> bool {
        (0..=3).contains(&self.type_code())
    }

    /// What `type` returns.
    #[inline]
    pub fn type_code(&self) -> i64 {
        match self {
            Value::Int(n) => i64::from(!n.is_zero()),
            Value::Rat(_)
            | Value::Float(_)
            | Value::BigFloat(_)
            | Value::Alg(_)
            | Value::Complex(_)
            | Value::Mod(..) => 1,
            Value::Poly(_) => 2,
            Value::Frac(_) => 3,
            Value::List(_) => 4,
            Value::Vector(_) => 5,
            Value::Matrix(_) => 6,
            Value::Str(_) => 7,
            Value::Struct(_) => 8,
            Value::Dist(dist) => dist.type_code(),
            Value::UInt(_) => 10,
            Value::Bytes(_) => 16,
            Value::Quote(_) => 17,
            Value::TextBuffer(_) => 21,
            Value::Object(object) => object.type_code(),
            Value::Void => -1,
        }
    }

    /// What `ntype` returns for a number.
    pub fn number_code(&self) -> i64 {
        match self {
            Value::Float(_) => 1,
            Value::Alg(_) => 2,
            Value::BigFloat(_) => 3,
            Value::Complex(_) => 4,
            Value::Mod(..) => 5,
            Value::Object(object) => object.number_code(),
            _ => 0,
        }
    }

    /// The kind in words, with its article.
    pub fn kind(&self) -> &'static str {
        match self {
            Value::Int(_) => "an integer",
            Value::Rat(_) => "a fraction",
            Value::Float(_) | Value::BigFloat(_) => "a floating-point number",
            Value::Alg(_) => "an algebraic number",
            Value::Complex(_) => "a complex number",
            Value::Mod(..) => "a number modulo a prime",
            Value::Poly(_) => "a polynomial",
            Value::Frac(_) => "a rational function",
            Value::List(_) => "a list",
            Value::Vector(_) => "a vector",
            Value::Matrix(_) => "a matrix",
            Value::Str(_) => "a string",
            Value::Struct(_) => "a structure",
            Value::Dist(_) => "a distributed polynomial",
            Value::UInt(_) => "a 32-bit word",
            Value::Bytes(_) => "a byte array",
            Value::Quote(_) => "a quoted expression",
            Value::TextBuffer(_) => "a text buffer",
            Value::Object(object) => object.kind(),
            Value::Void => "an absent option",
        }
    }

    /// Maps the items of a list, vector or matrix into a new one of the same shape; `None` for other values.
    pub fn map_items(&self, mut map: impl FnMut(&Value) -> Result<Value>) -> Option<Result<Value>> {
        let mut map = |item: &Value| super::print::descend(|| map(item));
        let mut row = |vector: &Vector| vector.to_vec().iter().map(&mut map).collect::<Result<Vec<_>>>();
        Some(match self {
            Value::Vector(vector) => row(vector).map(Value::vector),
            Value::Matrix(matrix) => matrix
                .rows()
                .iter()
                .map(row)
                .collect::<Result<_>>()
                .map(|rows| Matrix::new(matrix.width(), rows).into()),
            Value::List(list) => list.iter().map(map).collect::<Result<List>>().map(Value::List),
            _ => return None,
        })
    }

    /// Whether dropping the value may recurse to any depth.
    #[inline]
    pub(super) fn may_nest(&self) -> bool {
        matches!(self, Value::List(_) | Value::Vector(_) | Value::Matrix(_) | Value::Struct(_) | Value::Quote(_))
    }
}

impl Default for Value {
    #[inline]
    fn default() -> Value {
        Value::ZERO
    }
}

macro_rules! conversions {
    ($($type:ty => |$from:ident| $value:expr,)*) => {$(
        impl From<$type> for Value {
            #[inline]
            fn from($from: $type) -> Value { $value }
        }
    )*};
}

conversions! {
    Int => |n| Value::Int(n),
    i32 => |n| Value::Int(n.into()),
    u32 => |n| Value::Int(n.into()),
    i64 => |n| Value::Int(Int::new(n)),
    u64 => |n| Value::Int(n.into()),
    usize => |n| Value::Int(n.into()),
    bool => |truth| Value::Int(Int::new(truth.into())),
    Rat => |q| if q.is_integer() { Value::Int(q.into_parts().0) } else { Value::Rat(Rc::new(q)) },
    f64 => |x| if x == 0.0 { Value::ZERO } else { Value::Float(x) },
    &str => |text| Value::string(text),
    String => |text| Value::string(text),
    List => |list| Value::List(list),
    Vector => |vector| Value::Vector(vector),
    Matrix => |matrix| Value::Matrix(matrix),
    Quote => |quote| Value::Quote(Rc::new(quote)),
    &Var => |var| Poly::variable(var),
}
