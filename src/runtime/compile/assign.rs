//! Elements and members, and assignment to them and to variables.

use std::cell::RefCell;
use std::rc::Rc;

use super::expression::failing;
use super::operators::{arithmetic, on_words, specialise};
use super::statement::discard;
use super::{Compiler, Operand, as_word, computed, in_place, put_word, with_operands};
use crate::runtime::scope::Slot;
use crate::runtime::structs::StructType;
use crate::runtime::{Error, Interp, Result, Value, Vector};
use crate::syntax::ast::{Arith, BinaryOp, Expr, ExprKind, Link, Name, Pos};
use crate::syntax::{Cursor, Node, Packed, with_stack};

const NOT_ASSIGNABLE: &str = "only a variable, an element or a member can be assigned to";

/// `container[index]`.
#[inline]
pub(in crate::runtime) fn element(container: &Value, index: &Value) -> Result<Value> {
    let place = index.small().and_then(|index| usize::try_from(index).ok());
    let found = place.and_then(|place| match container {
        Value::Vector(vector) => vector.get(place),
        Value::List(list) => list.iter().nth(place).cloned(),
        Value::Matrix(matrix) => matrix.rows().get(place).cloned().map(Value::Vector),
        Value::Bytes(bytes) => bytes.borrow().get(place).map(|&byte| u32::from(byte).into()),
        _ => None,
    });
    found.ok_or_else(|| bad_index(container, index))
}

#[cold]
fn bad_index(container: &Value, index: &Value) -> Error {
    let (len, unit) = match container {
        Value::Vector(vector) => (vector.len(), "item"),
        Value::List(list) => (list.len(), "item"),
        Value::Matrix(matrix) => (matrix.height(), "row"),
        Value::Bytes(bytes) => (bytes.borrow().len(), "byte"),
        _ => {
            let error = Error::new(format!("{} cannot be indexed: {}", container.kind(), container.brief()));
            return match container {
                Value::Str(_) => error.hint("sub_str(S,I,I) gives one character"),
                _ if container.is_zero() => {
                    error.hint("a variable is 0 until it is assigned; newvect(N) makes a vector")
                }
                _ => error,
            };
        }
    };
    if index.as_int().is_none() {
        return Error::new(format!("an index must be an integer, but it is {}: {}", index.kind(), index.brief()));
    }
    let plural = if len == 1 { "" } else { "s" };
    let error = Error::new(format!(
        "the index {} is out of range for {} with {len} {unit}{plural}",
        index.brief(),
        container.kind()
    ));
    if len == 0 { error } else { error.hint(format!("indices run from 0 to {}", len - 1)) }
}

/// `container[index] = value`.
#[inline]
fn store(container: &Value, index: &Value, value: Value) -> Result<()> {
    let place = index.small().and_then(|index| usize::try_from(index).ok()).unwrap_or(usize::MAX);
    let stored = match container {
        Value::Vector(vector) => vector.set(place, value).map(discard),
        Value::Bytes(bytes) => {
            let byte = value
                .small()
                .and_then(|byte| u8::try_from(byte).ok())
                .ok_or_else(|| Error::new("a byte must be in 0..255"))?;
            bytes.borrow_mut().get_mut(place).map(|old| *old = byte)
        }
        Value::List(_) => return Err(Error::new("a list cannot be changed").hint("ltov(L) makes a vector, which can")),
        Value::Matrix(_) => {
            return Err(Error::new("a row of a matrix cannot be replaced").hint("assign to its entries: M[I][J] = X"));
        }
        _ => None,
    };
    stored.ok_or_else(|| bad_index(container, index))
}

/// `->name`, which remembers where it last found its member.
pub(super) struct Member {
    name: Name,
    found: RefCell<Option<(Rc<StructType>, usize)>>,
}

impl Member {
    pub fn new(name: &Name) -> Member {
        Member { name: name.clone(), found: RefCell::default() }
    }

    /// The fields of a structure, and the place of the member among them.
    #[inline]
    pub fn of<'a>(&self, instance: &'a Value) -> Result<(&'a Vector, usize)> {
        let Value::Struct(instance) = instance else {
            return Err(Error::new(format!("`->{}` needs a structure, not {}", self.name, instance.kind())));
        };
        let place = match &mut *self.found.borrow_mut() {
            Some((declared, place)) if Rc::ptr_eq(declared, &instance.declared) => *place,
            found => found.insert((instance.declared.clone(), instance.place(&self.name)?)).1,
        };
        Ok((&instance.fields, place))
    }
}

/// The left side of an assignment.
enum Target {
    Variable(Slot),
    Element(Operand, Operand),
    Member(Operand, Member),
    /// `[A,B] = ...`
    Items(Vec<Target>),
    /// Nothing can be assigned to it; the code raises the error.
    Invalid(Operand),
}

impl Target {
    #[inline]
    fn assign(&self, it: &mut Interp, value: Value) -> Result<()> {
        match self {
            Target::Variable(slot) => discard(std::mem::replace(it.variable_mut(*slot), value)),
            Target::Element(container, index) => match (container.peek(it), index.peek(it)) {
                (Some(container), Some(index)) => store(container, index, value)?,
                _ => store(&container.eval(it)?, &index.eval(it)?, value)?,
            },
            Target::Member(instance, member) => {
                member.of(&instance.eval(it)?).map(|(fields, place)| fields.set(place, value))?;
            }
            Target::Items(targets) => {
                let Some(items) = value.as_list().filter(|items| items.len() == targets.len()) else {
                    return Err(Error::new(format!(
                        "expected a list of {} items to assign, got {}",
                        targets.len(),
                        value.brief()
                    )));
                };
                targets
                    .iter()
                    .zip(items.iter())
                    .try_for_each(|(target, item)| with_stack(|| target.assign(it, item.clone())))?;
            }
            Target::Invalid(failure) => drop(failure.eval(it)?),
        }
        Ok(())
    }
}

impl Compiler<'_> {
    fn target(&mut self, expr: &Expr) -> Result<Target> {
        Ok(match &expr.kind {
            ExprKind::Variable(name) => Target::Variable(self.slot(name)),
            ExprKind::Group(inner) => with_stack(|| self.target(inner))?,
            ExprKind::Index(container, index) => Target::Element(self.expression(container)?, self.expression(index)?),
            ExprKind::Member(instance, member) => Target::Member(self.expression(instance)?, Member::new(member)),
            ExprKind::List(items, None) => {
                let mut targets = Vec::new();
                for item in items {
                    match &item.kind {
                        ExprKind::Packed(run) => targets.extend(self.packed_targets(
                            run,
                            &mut Cursor::new(&run.code),
                            run.count,
                            item.pos,
                        )?),
                        _ => targets.push(with_stack(|| self.target(item))?),
                    }
                }
                Target::Items(targets)
            }
            other => {
                self.expression(expr)?;
                let (message, hint) = match other {
                    ExprKind::Word(name) => (
                        format!("`{name}` is an indeterminate, and cannot be assigned to"),
                        format!(
                            "the name of a variable starts with a capital: {}{}",
                            name[..name.ceil_char_boundary(1)].to_uppercase(),
                            &name[name.ceil_char_boundary(1)..]
                        ),
                    ),
                    _ => (NOT_ASSIGNABLE.into(), "`==` compares".into()),
                };
                Target::Invalid(failing(message, Some(hint), expr.pos))
            }
        })
    }

    /// The next `count` nodes of a run as targets.
    fn packed_targets(&mut self, run: &Packed, cursor: &mut Cursor, count: usize, pos: Pos) -> Result<Vec<Target>> {
        let target = |_| match cursor.node() {
            Node::Leaf(index) => self.target(&run.leaves[index]),
            Node::List(count) => with_stack(|| self.packed_targets(run, cursor, count, pos)).map(Target::Items),
            _ => Err(Error::new(NOT_ASSIGNABLE).at(pos)),
        };
        (0..count).map(target).collect()
    }

    pub(super) fn assignment(&mut self, left: &Expr, op: Option<Arith>, right: &Expr, mut pos: Pos) -> Result<Operand> {
        let target = self.target(left)?;
        // `A = A + B` is `A += B`.
        let (op, right) = match (op, &left.kind, &right.kind) {
            (None, ExprKind::Variable(name), ExprKind::Chain(first, links))
                if let (ExprKind::Variable(same), [Link { op: BinaryOp::Arith(op), operand, pos: own }]) =
                    (&first.kind, &links[..])
                    && same == name
                    && !operand.is_packed() =>
            {
                pos = *own;
                (Some(*op), operand)
            }
            (None, ExprKind::Variable(name), ExprKind::Chain(first, links))
                if matches!(&first.kind, ExprKind::Variable(same) if same == name) && adds_text(links) =>
            {
                let slot = self.slot(name);
                return self.appending(slot, links, pos);
            }
            _ => (op, right),
        };
        let Some(op) = op else {
            let value = self.expression(right)?;
            return Ok(assigning(
                target,
                move |it| value.word(it).map_or_else(|other| other, |word| Ok(word.into())),
                pos,
            ));
        };
        // `A op= B` is `A = A op B`: the indices in A are evaluated twice.
        let (old, right) = (self.quietly(left)?, self.expression(right)?);
        let slot = if let Target::Variable(slot) = target { Some(slot) } else { None };
        Ok(specialise!(op: Arith = Add | Sub | Mul | Div | Rem | Pow => assigning(target, move |it| {
            with_operands(it, (&old, &right), |a, b| on_words(OP, a, b).map(Value::from), |it, mut old, right| {
                if let (Arith::Add | Arith::Sub, Value::Poly(_) | Value::Str(_) | Value::Dist(_), Some(slot)) = (OP, &old, slot)
                    && in_place::add(it.variable_mut(slot), &mut old, &right, OP == Arith::Sub)
                {
                    return Ok(old);
                }
                arithmetic(it, OP, old, right, pos)
            })
        }, pos)))
    }

    /// `S = S + A + B + ...`, which joins the pieces first if they are strings, so that `S` is not copied.
    fn appending(&mut self, slot: Slot, links: &[Link], pos: Pos) -> Result<Operand> {
        let pieces =
            links.iter().map(|link| Ok((self.expression(&link.operand)?, link.pos))).collect::<Result<Vec<_>>>()?;
        let sum = move |it: &mut Interp| {
            let (mut sum, mut tail) = (it.variable_mut(slot).clone(), Vec::new());
            for (piece, pos) in &pieces {
                match (&sum, piece.eval(it)?) {
                    (Value::Str(_), Value::Str(text)) => tail.extend_from_slice(&text),
                    (_, piece) => {
                        if !tail.is_empty() {
                            sum = arithmetic(it, Arith::Add, sum, Value::string(std::mem::take(&mut tail)), *pos)?;
                        }
                        sum = arithmetic(it, Arith::Add, sum, piece, *pos)?;
                    }
                }
            }
            let (is_done, tail) = (tail.is_empty(), Value::string(tail));
            if is_done || in_place::add(it.variable_mut(slot), &mut sum, &tail, false) {
                return Ok(sum);
            }
            arithmetic(it, Arith::Add, sum, tail, pos)
        };
        Ok(assigning(Target::Variable(slot), sum, pos))
    }

    /// Compiles a target a second time, to read it, without recording its calls again.
    fn quietly(&mut self, expr: &Expr) -> Result<Operand> {
        let calls = self.calls.take();
        let operand = self.expression(expr);
        self.calls = calls;
        operand
    }

    /// `++` and `--`.
    pub(super) fn step(&mut self, target: &Expr, by: i64, prefix: bool, pos: Pos) -> Result<Operand> {
        let stepped = move |it: &mut Interp, old: Value| -> Result<(Value, Value)> {
            let new = arithmetic(it, Arith::Add, old.clone(), by.into(), pos)?;
            Ok((new.clone(), if prefix { new } else { old }))
        };
        Ok(match self.target(target)? {
            Target::Variable(slot) => computed(move |it| {
                let variable = it.variable_mut(slot);
                if let Some((old, new)) = variable.small().and_then(|old| Some((old, on_words(Arith::Add, old, by)?))) {
                    put_word(variable, new);
                    return Ok(if prefix { new } else { old }.into());
                }
                let old = variable.clone();
                let (new, result) = stepped(it, old)?;
                *it.variable_mut(slot) = new;
                Ok(result)
            }),
            Target::Element(container, index) => computed(move |it| {
                let (container, index) = (container.eval(it)?, index.eval(it)?);
                let (new, result) = stepped(it, element(&container, &index).map_err(|error| error.at(pos))?)?;
                store(&container, &index, new).map(|()| result).map_err(|error| error.at(pos))
            }),
            other => {
                let old = self.quietly(target)?;
                computed(move |it| {
                    let (new, result) = old.eval(it).and_then(|old| stepped(it, old))?;
                    other.assign(it, new).map(|()| result).map_err(|error| error.at(pos))
                })
            }
        })
    }
}

/// Whether the links only add, and one of them is plainly a string.
fn adds_text(links: &[Link]) -> bool {
    let is_text = |link: &Link| matches!(link.operand.kind, ExprKind::String(_));
    links.iter().all(|link| link.op == BinaryOp::Arith(Arith::Add)) && links.iter().any(is_text)
}

/// Code that computes a value, assigns it and returns it.
fn assigning(target: Target, value: impl Fn(&mut Interp) -> Result<Value> + 'static, pos: Pos) -> Operand {
    if let Target::Variable(slot) = target {
        return computed(move |it| match as_word(value(it)) {
            Ok(word) => {
                put_word(it.variable_mut(slot), word);
                Ok(word.into())
            }
            Err(other) => other.inspect(|value| discard(std::mem::replace(it.variable_mut(slot), value.clone()))),
        });
    }
    computed(move |it| match as_word(value(it)) {
        Ok(word) => target.assign(it, word.into()).map(|()| word.into()).map_err(|error| error.at(pos)),
        Err(other) => {
            let value = other?;
            target.assign(it, value.clone()).map_err(|error| error.at(pos))?;
            Ok(value)
        }
    })
}
