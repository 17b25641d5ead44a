//! Numbers of the field that `set_field` fixes, which reduce themselves in every operation.

use std::cmp::Ordering;
use std::rc::Rc;

use super::convert::map_numbers;
use super::field::Field;
use crate::algebra::groebner::{Element, TermOrder};
use crate::algebra::ideal::Quotient;
use crate::algebra::number_field::Tower;
use crate::algebra::{MPoly, QMPoly, ZMPoly};
use crate::builtins::Topic;
use crate::builtins::ideal::Presentation;
use crate::runtime::dist::{SharedOrder, Terms};
use crate::runtime::print::Printer;
use crate::runtime::travel::{Carried, ObjectReader, Packer, Portable, Unpacker, portable, require};
use crate::runtime::{Args, Builtin, Error, Interp, Object, Result, Value, Var, arith};
use crate::syntax::ast::Arith;

pub const TOPIC: Topic = Topic {
    title: "Numbers of a fixed field",
    entries: &[
        Builtin::core(
            "set_field(Roots[,Vars,Order])",
            "Fixes the field of some roots, or the quotient by a zero-dimensional Groebner basis.",
            "set_field([newalg(x^3-5)]);",
            set_field,
        ),
        Builtin::core(
            "algtodalg(A)",
            "An algebraic number as one of the fixed field, which reduces itself.",
            "A = newalg(x^3-5)$ set_field([A])$ 1/algtodalg(A+2);",
            |it, args| {
                let ring = current(it)?;
                map_numbers(&args[0], &|number| ring.adopt(number).map(|element| ring.number(element)))
            },
        ),
        Builtin::core(
            "dalgtoalg(D)",
            "A number of the fixed field as an algebraic number.",
            "A = newalg(x^3-5)$ set_field([A])$ dalgtoalg(1/algtodalg(A+2));",
            |_, args| {
                map_numbers(&args[0], &|number| match number.as_object::<Number>() {
                    Some(number) => Ok(number.ring.roots()?.number(&number.element)),
                    None => Ok(number.clone()),
                })
            },
        ),
        Builtin::core(
            "dptodalg(D)",
            "A distributed polynomial as a number of the fixed field.",
            "set_field([x^2-2],[x],0)$ dptodalg(<<3>>);",
            from_distributed,
        ),
        Builtin::core(
            "dalgtodp(D)",
            "A number of the fixed field as [distributed polynomial,denominator].",
            "set_field([x^2-2],[x],0)$ dalgtodp(1/dptodalg(<<1>>));",
            |it, args| {
                let (ring, element) = argument(it, args)?;
                Ok(Value::list([ring.distributed(element.num())?, element.den().clone().into()]))
            },
        ),
        Builtin::core(
            "inv_or_split_dalg(D)",
            "The inverse of D, or for a zero divisor the Groebner basis of the ideal quotient by D.",
            "set_field([x^2-1],[x],0)$ inv_or_split_dalg(dptodalg(<<1>>+<<0>>));",
            invert_or_split,
        ),
        Builtin::core(
            "get_field_generator(I)",
            "Generator number I of the fixed field.",
            "set_field([x^2-2],[x],0)$ get_field_generator(0);",
            |it, args| {
                let ring = current(it)?;
                let var = args.read(0, "the number of a generator", |value| {
                    ring.algebra.variables().into_iter().nth(value.small()?.try_into().ok()?)
                })?;
                Ok(ring.number(ring.reduce(&var)))
            },
        ),
        Builtin::core(
            "get_field_defpoly(I)",
            "Defining polynomial number I of the fixed field, not reduced.",
            "set_field([x^2-2],[x],0)$ get_field_defpoly(0);",
            |it, args| {
                let ring = current(it)?;
                let poly = args.read(0, "the number of a polynomial", |value| {
                    ring.algebra.basis().get(usize::try_from(value.small()?).ok()?)
                })?;
                Ok(ring.number(poly.clone().into()))
            },
        ),
    ],
};

/// What one call of `set_field` fixed.
struct Ring {
    algebra: Quotient,
    /// The roots, if it was given by roots; their tower then does the arithmetic.
    roots: Option<Field>,
    /// The interpreter's term order.
    shared: SharedOrder,
    /// Numbers of two rings meet in the later one.
    serial: u64,
}

#[derive(Clone, Default)]
struct Current(Option<Rc<Ring>>);

portable!(Current { 0 });

pub(super) const CARRIED: Carried = Carried::state::<Current>().shaping_results();

pub(super) const READER: ObjectReader = ("field number", |unpacker| {
    let ring: Rc<Ring> = unpacker.get()?;
    let element = unpacker.checked("a number", |element: &QMPoly| element.num().nvars() == ring.algebra.nvars())?;
    Ok(ring.number(element))
});

impl Portable for Rc<Ring> {
    fn pack(&self, packer: &mut Packer) {
        packer.shared(self, |packer| {
            let roots = self.roots.as_ref().map(|field| (field.vars.clone(), field.tower.equations().to_vec()));
            packer.put(&self.algebra.nvars()).all(self.algebra.basis()).put(self.algebra.order());
            packer.put(&roots).put(&self.serial);
        });
    }

    fn unpack(unpacker: &mut Unpacker) -> Result<Self> {
        unpacker.shared(|unpacker| {
            let (nvars, basis, order): (usize, Vec<ZMPoly>, _) = unpacker.get()?;
            let (roots, serial) = (unpacker.get::<Option<(Vec<Var>, Vec<ZMPoly>)>>()?, unpacker.get::<u32>()?);
            let fit = |polys: &[ZMPoly]| polys.iter().all(|poly| poly.nvars() == nvars && !poly.is_zero());
            let roots_fit = roots.iter().all(|(vars, polys)| [vars.len(), polys.len()] == [nvars; 2] && fit(polys));
            require(fit(&basis) && roots_fit && (nvars == 0 || !basis.is_empty()), "a field")?;
            let (serial, root_vars) = (serial.into(), roots.as_ref().map(|(vars, _)| &vars[..]));
            let is_same = |own: &Rc<Ring>| own.identity() == (serial, &basis[..], &order, root_vars);
            if let Some(own) = current(unpacker.it).ok().filter(is_same) {
                return Ok(own);
            }
            let roots = roots.map(|(vars, polys)| Tower::new(polys).map(|tower| Field { vars, tower })).transpose()?;
            let algebra = Quotient::new(nvars, basis, order)?;
            Ok(Rc::new(Ring { algebra, roots, shared: unpacker.it.term_order.clone(), serial }))
        })
    }
}

/// A non-zero element in normal form.
struct Number {
    ring: Rc<Ring>,
    element: QMPoly,
}

fn current(it: &mut Interp) -> Result<Rc<Ring>> {
    it.state::<Current>().0.clone().ok_or_else(|| Error::new("no field is fixed").hint("call set_field first"))
}

fn set_field(it: &mut Interp, args: &Args) -> Result<Value> {
    let (algebra, roots) = if args.len() == 1 {
        args.read(0, "a list of roots", |list| {
            list.items()?.iter().all(|item| matches!(item, Value::Alg(_))).then_some(())
        })?;
        let field = Field::of(it, args.iter())?;
        (field.tower.algebra()?, Some(field))
    } else {
        let ideal = Presentation::read(args)?;
        let (outer, order) = (it.call_named("dp_ord", &[])?, ideal.order(it, args));
        it.call_named("dp_ord", &[outer])?;
        (ideal.algebra(args, &order?)?, None)
    };
    let serial = current(it).map_or(0, |ring| ring.serial + 1);
    it.state::<Current>().0 = Some(Rc::new(Ring { algebra, roots, shared: it.term_order.clone(), serial }));
    Ok(Value::ZERO)
}

fn argument(it: &mut Interp, args: &Args) -> Result<(Rc<Ring>, QMPoly)> {
    let ring = current(it)?;
    let element = ring.adopt(args.number(0)?)?;
    Ok((ring, element))
}

fn from_distributed(it: &mut Interp, args: &Args) -> Result<Value> {
    let ring = current(it)?;
    let nvars = ring.algebra.nvars();
    let term = |(exps, position, coeff): (&[i32], u32, &Value)| {
        let exps = exps.iter().map(|&e| u64::try_from(e).ok()).collect::<Option<Vec<_>>>()?;
        (exps.len() == nvars && position == 0).then_some((exps, coeff.to_rat()?))
    };
    let poly = args.read(0, "a distributed polynomial over Q in the variables of the field", |value| match value {
        Value::Dist(dist) => {
            let terms = dist.terms().map(term).collect::<Option<Vec<_>>>()?;
            Some(QMPoly::from_fractions(&MPoly::from_terms(nvars, terms)))
        }
        _ => Some(QMPoly::constant(nvars, &value.to_rat()?)),
    })?;
    Ok(ring.number(ring.reduce(&poly)))
}

fn invert_or_split(it: &mut Interp, args: &Args) -> Result<Value> {
    let (ring, element) = argument(it, args)?;
    if args[0].to_rat().is_some() {
        return arith::div(&Value::ONE, &args[0]);
    }
    let vector = ring.algebra.vector(&element);
    if let Some(inverse) = ring.algebra.inverse(vector.clone()) {
        return Ok(ring.number(ring.algebra.poly(&inverse)));
    }
    let basis =
        ring.algebra.colon(&vector).basis().iter().map(|poly| ring.distributed(poly)).collect::<Result<Vec<_>>>()?;
    Ok(Value::list(basis))
}

impl Ring {
    /// What tells rings apart. The serial alone does not, since each worker counts on its own.
    fn identity(&self) -> (u64, &[ZMPoly], &TermOrder, Option<&[Var]>) {
        (self.serial, self.algebra.basis(), self.algebra.order(), self.roots.as_ref().map(|field| &field.vars[..]))
    }

    fn roots(&self) -> Result<&Field> {
        self.roots.as_ref().ok_or_else(|| Error::new("the field was fixed by a Groebner basis, not by roots"))
    }

    fn number(self: &Rc<Self>, element: QMPoly) -> Value {
        if element.is_zero() { Value::ZERO } else { Value::object(Number { ring: self.clone(), element }) }
    }

    fn reduce(&self, poly: &QMPoly) -> QMPoly {
        self.roots
            .as_ref()
            .map_or_else(|| self.algebra.poly(&self.algebra.vector(poly)), |field| field.tower.reduce(poly))
    }

    fn inverse(&self, element: &QMPoly) -> Result<QMPoly> {
        if let Some(field) = &self.roots {
            return Ok(field.tower.inverse(element)?);
        }
        let inverse = self.algebra.inverse(self.algebra.vector(element));
        Ok(self.algebra.poly(&inverse.ok_or_else(|| Error::new("division by a zero divisor"))?))
    }

    /// Any number that belongs to the ring, as an element.
    fn adopt(&self, number: &Value) -> Result<QMPoly> {
        let foreign = || Error::new(format!("{} is not in the field that set_field fixed", number.brief()));
        if let Some(value) = number.to_rat() {
            return Ok(QMPoly::constant(self.algebra.nvars(), &value));
        }
        let written = match number.as_object::<Number>() {
            Some(own) if std::ptr::eq(&*own.ring, self) || own.ring.identity() == self.identity() => {
                return Ok(own.element.clone());
            }
            Some(own) if own.ring.algebra.basis() == self.algebra.basis() && own.ring.roots.is_none() => {
                return Ok(self.reduce(&own.element));
            }
            Some(other) => other.ring.roots.as_ref().ok_or_else(foreign)?.number(&other.element),
            None => number.clone(),
        };
        let field = self.roots.as_ref().ok_or_else(foreign)?;
        let known = |index| field.vars.iter().any(|var| super::roots::index_of(var) == Some(index));
        if super::roots::occurring([&written]).into_iter().all(known) {
            field.element(&written)
        } else {
            Err(foreign())
        }
    }

    /// A distributed polynomial whose terms are arranged by the order of the ring.
    fn distributed(&self, poly: &ZMPoly) -> Result<Value> {
        let mut terms = Terms::with_capacity(poly.nvars(), poly.len());
        Element::from_poly(poly).terms().for_each(|(exps, _, coeff)| terms.push(exps, 0, coeff.clone().into()));
        Ok(terms.sorted(self.algebra.order())?.finish(&self.shared, None))
    }

    fn combine(self: &Rc<Self>, op: Arith, left: &Value, right: &Value) -> Result<Value> {
        let (a, b) = (self.adopt(left)?, self.adopt(right)?);
        Ok(self.number(match op {
            Arith::Add => a + b,
            Arith::Sub => a - b,
            Arith::Div => self.reduce(&(a * self.inverse(&b)?)),
            _ => self.reduce(&(a * b)),
        }))
    }
}

impl Object for Number {
    fn type_code(&self) -> i64 {
        1
    }

    fn number_code(&self) -> i64 {
        11
    }

    fn kind(&self) -> &'static str {
        "a number of a fixed field"
    }

    fn print(&self, printer: &mut Printer) {
        printer.text("(").value(&self.ring.distributed(self.element.num()).unwrap_or_default()).text(")");
        if !self.element.den().is_one() {
            printer.text("/").display(self.element.den());
        }
    }

    fn arith(&self, op: Arith, left: &Value, right: &Value) -> Option<Result<Value>> {
        let rings = [left, right].into_iter().filter_map(Value::as_object::<Number>).map(|number| &number.ring);
        let ring = rings.max_by_key(|ring| ring.serial)?;
        let is_field_operation = matches!(op, Arith::Add | Arith::Sub | Arith::Mul | Arith::Div);
        (is_field_operation && left.is_number() && right.is_number()).then(|| ring.combine(op, left, right))
    }

    fn pack(&self, packer: &mut Packer) {
        packer.object(READER.0).put(&self.ring).put(&self.element);
    }

    fn compare(&self, other: &Value) -> Ordering {
        let key = |number: &Number| {
            let terms = number.element.num().terms().map(|(exps, coeff)| (exps.to_vec(), coeff.clone()));
            (terms.collect::<Vec<_>>(), number.element.den().clone())
        };
        other.as_object().map_or(Ordering::Greater, |other| key(self).cmp(&key(other)))
    }
}
