//! Divisors that are kept ready from one division to the next.
//!
//! Scripts divide many times by one list, by a list that grows, by one that leaves out each item in turn, or by a few
//! lists in turn. So each divisor is read once into a pool, where it is found again by its address. The pool holds the
//! value, so the address cannot come to mean another one.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::convert::{as_dist, element};
use super::field::{Division, Vector, field, parameters};
use crate::algebra::Int;
use crate::algebra::groebner::{Depth, Space};
use crate::runtime::{Error, Interp, Result, Value, Var};

/// So many pools are kept.
const POOLS: usize = 3;
/// A pool is given up when it holds this many divisors more than twice those that are asked for.
const SPARE_DIVISORS: usize = 64;

/// The ring in which a division takes place.
#[derive(Clone, PartialEq)]
pub(super) struct Setting {
    /// The names of the variables, unless the values are distributed.
    pub vars: Vec<Var>,
    /// If it has tags, divisor `k` records its quotient at tag `k`.
    pub space: Space,
    pub prime: Option<Int>,
}

impl Setting {
    /// For distributed polynomials in characteristic 0.
    pub fn distributed(space: Space) -> Setting {
        Setting { vars: Vec::new(), space, prime: None }
    }
}

/// What a division depends on besides its dividend.
pub(super) struct Divisors<'a> {
    pub values: Vec<&'a Value>,
    /// A term of each divisor that counts as its head; empty if the order decides.
    pub heads: &'a [Value],
    pub setting: &'a Setting,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Identity {
    Address(usize),
    Integer(i64),
}

/// What tells a value from others without looking into it, if anything does.
#[inline]
fn identity(value: &Value) -> Option<Identity> {
    Some(Identity::Address(match value {
        Value::Dist(dist) => Rc::as_ptr(dist).addr(),
        Value::Poly(poly) => Rc::as_ptr(poly).addr(),
        Value::List(list) => list.split().map_or(0, |(first, _)| std::ptr::from_ref(first).addr()),
        _ => return value.small().map(Identity::Integer),
    }))
}

/// A divisor, its marked head and its tag.
type Key = (Identity, Option<Identity>, usize);

/// A divisor in a pool.
struct Member {
    /// The value, and its marked head.
    held: (Value, Option<Value>),
    parameters: Vec<Var>,
}

struct Pool {
    setting: Setting,
    is_marked: bool,
    /// The divisors of the last division, and then their marked heads.
    last: Vec<Option<Identity>>,
    /// The variables of the field of coefficients.
    parameters: Vec<Var>,
    division: Box<dyn Division>,
    /// By their numbers in `division`.
    members: Vec<Member>,
    numbers: FxHashMap<Key, usize>,
}

/// The one that was used last is at the end.
#[derive(Default)]
struct Pools(Vec<Pool>);

impl<'a> Divisors<'a> {
    /// All of `values`, with the heads that the order gives.
    pub fn new(values: &'a [Value], setting: &'a Setting) -> Self {
        Divisors { values: values.iter().collect(), heads: &[], setting }
    }

    fn suits(&self, pool: &Pool) -> bool {
        *self.setting == pool.setting && self.heads.is_empty() != pool.is_marked
    }

    fn identities(&self) -> impl Iterator<Item = Option<Identity>> {
        self.values.iter().copied().chain(self.heads).map(identity)
    }

    fn were_last_in(&self, pool: &Pool) -> bool {
        self.values.len() + self.heads.len() == pool.last.len()
            && self.identities().zip(&pool.last).all(|(own, last)| own.is_some() && own == *last)
            && self.suits(pool)
    }

    fn key(&self, index: usize) -> Option<Key> {
        let head = self.heads.get(index).map_or(Some(None), |head| identity(head).map(Some))?;
        Some((identity(self.values[index])?, head, if self.setting.space.has_tags() { index } else { 0 }))
    }

    /// A divisor with its marked head first, and its tag.
    fn element(&self, index: usize) -> Result<Vector> {
        let mut element = element(self.values[index], &self.setting.vars, self.setting.space.nvars())?;
        if let Some(head) = self.heads.get(index).filter(|_| !element.is_zero()) {
            let is_head = |exps: &[i32]| as_dist(head).is_some_and(|head| head.head().0 == exps);
            let (first, rest): (Vec<_>, Vec<_>) = element.terms().partition(|term| is_head(term.0));
            if first.is_empty() {
                return Err(Error::new(format!("the marked head {} is not a term of its polynomial", head.brief())));
            }
            let mut marked = Vector::zero(element.nvars());
            first.into_iter().chain(rest).for_each(|(exps, at, coeff)| marked.push(exps, at, coeff.clone()));
            element = marked;
        }
        if self.setting.space.has_tags() {
            element.push(&vec![0; element.nvars()], self.setting.space.first_tag() + index as u32, Value::from(-1));
        }
        Ok(element)
    }

    fn elements(&self) -> Result<Vec<Vector>> {
        (0..self.values.len()).map(|index| self.element(index)).collect()
    }

    fn division_over(&self, parameters: &[Var], elements: &[Vector]) -> Result<Box<dyn Division>> {
        field(self.setting.prime.as_ref(), parameters).divider(&self.setting.space, elements, !self.heads.is_empty())
    }

    /// A division that is not kept.
    pub fn division(&self) -> Result<Box<dyn Division>> {
        let elements = self.elements()?;
        self.division_over(&parameters(&elements), &elements)
    }

    fn member(&self, index: usize, element: &Vector) -> Member {
        Member { held: (self.values[index].clone(), self.heads.get(index).cloned()), parameters: parameters([element]) }
    }

    /// The remainder as a numerator and a denominator.
    pub fn remainder(&self, it: &mut Interp, dividend: &Value, depth: Depth) -> Result<(Vector, Value)> {
        let dividend = element(dividend, &self.setting.vars, self.setting.space.nvars())?;
        // A pool that meets an error or a stop does not come back.
        let mut pool = it.state::<Pools>().take(self, &dividend)?;
        let remainder = pool.division.remainder(&dividend, depth)?;
        it.state::<Pools>().0.push(pool);
        Ok(remainder)
    }
}

impl Pools {
    /// A pool that is set to divide by `divisors`, over a field that holds the coefficients of `dividend`.
    fn take(&mut self, divisors: &Divisors, dividend: &Vector) -> Result<Pool> {
        let needed = parameters([dividend]);
        let serves = |pool: &mut Pool| divisors.were_last_in(pool) && pool.covers(&needed);
        if let Some(pool) = self.0.pop_if(serves) {
            return Ok(pool);
        }
        if let Some(place) = self.0.iter().rposition(|pool| pool.knows_some(divisors)) {
            let mut pool = self.0.remove(place);
            if pool.choose(divisors, &needed)? {
                return Ok(Pool { last: divisors.identities().collect(), ..pool });
            }
        }
        self.0.retain(Pool::may_be_wanted);
        if self.0.len() >= POOLS {
            self.0.remove(0);
        }
        Pool::new(divisors, dividend)
    }
}

impl Pool {
    fn new(divisors: &Divisors, dividend: &Vector) -> Result<Pool> {
        let elements = divisors.elements()?;
        let parameters = parameters(elements.iter().chain([dividend]));
        Ok(Pool {
            division: divisors.division_over(&parameters, &elements)?,
            members: elements.iter().enumerate().map(|(index, element)| divisors.member(index, element)).collect(),
            numbers: (0..elements.len()).filter_map(|index| Some((divisors.key(index)?, index))).collect(),
            parameters,
            setting: divisors.setting.clone(),
            is_marked: !divisors.heads.is_empty(),
            last: divisors.identities().collect(),
        })
    }

    fn covers(&self, parameters: &[Var]) -> bool {
        parameters.iter().all(|var| self.parameters.contains(var))
    }

    fn knows_some(&self, divisors: &Divisors) -> bool {
        let is_known = |key: Key| matches!(key.0, Identity::Address(_)) && self.numbers.contains_key(&key);
        divisors.suits(self) && (0..divisors.values.len()).filter_map(|index| divisors.key(index)).any(is_known)
    }

    /// False if the script has let go of all the divisors.
    fn may_be_wanted(&self) -> bool {
        self.members.iter().any(|member| match &member.held.0 {
            Value::Dist(dist) => Rc::strong_count(dist) > 1,
            Value::Poly(poly) => Rc::strong_count(poly) > 1,
            other => other.as_list().is_some(),
        })
    }

    /// Reads the divisors that are new and goes over to all of them, unless they call for another field or the pool
    /// has become too large. `needed` are the parameters of the dividend.
    fn choose(&mut self, divisors: &Divisors, needed: &[Var]) -> Result<bool> {
        let mut chosen = Vec::with_capacity(divisors.values.len());
        for index in 0..divisors.values.len() {
            let key = divisors.key(index);
            if let Some(&number) = key.and_then(|key| self.numbers.get(&key)) {
                chosen.push(number);
                continue;
            }
            let element = divisors.element(index)?;
            let member = divisors.member(index, &element);
            if !self.covers(&member.parameters) || self.members.len() > 2 * divisors.values.len() + SPARE_DIVISORS {
                return Ok(false);
            }
            let number = self.division.store(&element)?;
            self.members.push(member);
            self.numbers.extend(key.map(|key| (key, number)));
            chosen.push(number);
        }
        self.division.choose(&chosen);
        let occurs = |var| needed.contains(var) || chosen.iter().any(|&at| self.members[at].parameters.contains(var));
        Ok(self.covers(needed) && self.parameters.is_sorted() && self.parameters.iter().all(occurs))
    }
}
