//! Indeterminates and their order.
//!
//! A form or a variable of `uc()` joins the order when it is first made, and a script can see that place for as long
//! as it runs. But a numerical loop makes millions of forms that it never meets again. So the first ones of each sort
//! stay for ever, and a later one is forgotten when no value holds it and it has not been asked for lately.

mod travel;

use std::cell::Cell;
use std::cmp::Ordering;
use std::collections::hash_map::Entry;
use std::ops::Deref;
use std::rc::Rc;

use rustc_hash::FxHashMap;

pub use travel::Novelty;

use super::Value;
use super::arith::digest;
use crate::syntax::ast::Name;

/// An indeterminate of one interpreter. It carries its own rank, so arithmetic needs no table.
#[derive(Clone)]
pub struct Var(Rc<VarInfo>);

pub struct VarInfo {
    /// For a form, the name of its function.
    pub name: Name,
    pub kind: VarKind,
    /// The place in the order; 0 is the main variable.
    rank: Cell<usize>,
    names_function: Cell<bool>,
    /// A retired variable keeps its rank, but `ord` no longer lists it.
    retired: Cell<bool>,
    tenure: Cell<Tenure>,
}

/// What the next sweep does with a variable that no value holds.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Tenure {
    Permanent,
    /// It was asked for since the last sweep, and stays until the one after.
    Recent,
    Expiring,
}

/// So many forms of numbers stay for ever, and as many other forms and variables of `uc()`. Risa/Asir searches its
/// list of variables for each new one and takes over ten seconds for so many, so its scripts seldom make more.
const PERMANENT: usize = 1 << 14;

/// The least number of new variables between two sweeps.
const SWEEP_INTERVAL: usize = 1 << 13;

/// The references that [`Vars`] holds to a form or a variable of `uc()`: in the order, and in one table.
const OWN_REFERENCES: usize = 2;

pub enum VarKind {
    Plain,
    /// Made by `uc()`.
    Undetermined,
    /// `sin(x)`, `@pi`, `x^(1/2)` (named `pow`) or a declared function.
    Form(Form),
    /// `t#n`, which stands for root number n of `newalg`.
    Root(usize),
}

/// The arguments of a function form, and how often it is differentiated in each.
pub struct Form {
    pub args: Vec<Value>,
    pub orders: Vec<u32>,
}

impl Drop for Form {
    fn drop(&mut self) {
        crate::algebra::control::drop_nested(std::mem::take(&mut self.args));
    }
}

impl Var {
    fn new(name: &str, kind: VarKind, rank: usize) -> Var {
        Var(Rc::new(VarInfo {
            name: name.into(),
            kind,
            rank: Cell::new(rank),
            names_function: Cell::new(false),
            retired: Cell::new(false),
            tenure: Cell::new(Tenure::Permanent),
        }))
    }

    /// A form that is only made to be evaluated, and does not join the order.
    pub(super) fn unlisted_form(name: &str, form: Form) -> Var {
        Var::new(name, VarKind::Form(form), usize::MAX)
    }
}

impl Deref for Var {
    type Target = VarInfo;
    fn deref(&self) -> &VarInfo {
        &self.0
    }
}

impl PartialEq for Var {
    #[inline]
    fn eq(&self, other: &Var) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
    }
}

impl Eq for Var {}

impl std::hash::Hash for Var {
    fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
        Rc::as_ptr(&self.0).hash(state);
    }
}

/// Ascending order lists the main variable first.
impl Ord for Var {
    #[inline]
    fn cmp(&self, other: &Var) -> Ordering {
        self.rank.get().cmp(&other.rank.get())
    }
}

impl PartialOrd for Var {
    #[inline]
    fn partial_cmp(&self, other: &Var) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl VarInfo {
    pub fn form(&self) -> Option<&Form> {
        if let VarKind::Form(form) = &self.kind { Some(form) } else { None }
    }

    /// What `vtype` returns.
    pub fn type_code(&self) -> i64 {
        match self.kind {
            VarKind::Form(_) => 2,
            _ if self.names_function.get() => 3,
            VarKind::Undetermined => 1,
            VarKind::Plain | VarKind::Root(_) => 0,
        }
    }

    pub fn mark_as_function(&self) {
        self.names_function.set(true);
    }
}

const LETTERS: &str = "xyzuvwpqrstabcdefghijklmno";

/// All indeterminates of an interpreter, in order.
pub struct Vars {
    order: Vec<Var>,
    named: FxHashMap<Name, Var>,
    /// The variables that code names, as polynomials.
    values: FxHashMap<Var, Value>,
    /// Forms by a digest of their arguments.
    forms: FxHashMap<u64, Vec<Var>>,
    roots: Vec<Var>,
    undetermined: usize,
    /// The number of variables that every interpreter starts with.
    predefined: usize,
    /// How many forms of numbers, and how many other forms and variables of `uc()`, have been made.
    made: [usize; 2],
    /// The length of the order at which the next sweep is due.
    next_sweep: usize,
    /// In a worker, the permanent variables that the present item has added.
    added: Option<Vec<Var>>,
}

impl Default for Vars {
    fn default() -> Vars {
        let (named, values, forms) = Default::default();
        let mut vars = Vars {
            order: Vec::new(),
            named,
            values,
            forms,
            roots: Vec::new(),
            undetermined: 0,
            predefined: 0,
            made: [0; 2],
            next_sweep: 0,
            added: None,
        };
        for prefix in ["", "_"] {
            LETTERS.chars().for_each(|letter| drop(vars.named(&format!("{prefix}{letter}"))));
        }
        vars
    }
}

impl Vars {
    fn append(&mut self, name: &str, kind: VarKind) -> Var {
        let var = Var::new(name, kind, self.order.len());
        if var.form().is_none() {
            self.named.insert(var.name.clone(), var.clone());
        }
        self.order.push(var.clone());
        self.added.iter_mut().for_each(|added| added.push(var.clone()));
        var
    }

    /// Appends a variable that may be forgotten, unless it is among the first of its sort.
    fn append_passing(&mut self, name: &str, kind: VarKind) -> Var {
        let is_numerical = matches!(&kind, VarKind::Form(form) if form.args.iter().all(Value::is_number));
        let made = &mut self.made[usize::from(!is_numerical)];
        *made += 1;
        if *made <= PERMANENT {
            return self.append(name, kind);
        }
        if self.order.len() >= self.next_sweep {
            self.sweep();
        }
        let var = self.append(name, kind);
        var.tenure.set(Tenure::Recent);
        self.added.as_mut().and_then(Vec::pop);
        var
    }

    fn sweep(&mut self) {
        self.forget_unused(|var| var.tenure.get() == Tenure::Expiring);
        for var in self.order.iter().filter(|var| var.tenure.get() == Tenure::Recent) {
            var.tenure.set(Tenure::Expiring);
        }
        // A sweep visits every variable, so the interval grows with their number. A small share lets it shrink again.
        self.next_sweep = self.order.len() + SWEEP_INTERVAL.max(self.order.len() / 4);
    }

    /// Drops the chosen variables that no value holds. The last go first, as a form holds those in its arguments.
    fn forget_unused(&mut self, chosen: impl Fn(&Var) -> bool) {
        let mut kept = Vec::with_capacity(self.order.len());
        while let Some(var) = self.order.pop() {
            if !chosen(&var) || Rc::strong_count(&var.0) > OWN_REFERENCES {
                kept.push(var);
            } else if let Some(form) = var.form() {
                if let Entry::Occupied(mut bucket) = self.forms.entry(digest(&form.args)) {
                    bucket.get_mut().retain(|other| *other != var);
                    if bucket.get().is_empty() {
                        bucket.remove();
                    }
                }
            } else {
                self.named.remove(&var.name);
            }
        }
        kept.reverse();
        self.order = kept;
        self.renumber(0);
    }

    fn renumber(&self, from: usize) {
        self.order.iter().enumerate().skip(from).for_each(|(rank, var)| var.rank.set(rank));
    }

    /// The indeterminate of that name, which is appended to the order if it is new.
    pub fn named(&mut self, name: &str) -> Var {
        self.find(name).unwrap_or_else(|| {
            let is_forgotten = |number: usize| number < self.undetermined && name == format!("_{number}");
            let number = name.strip_prefix('_').and_then(|digits| digits.parse().ok());
            let kind = if number.is_some_and(is_forgotten) { VarKind::Undetermined } else { VarKind::Plain };
            self.append(name, kind)
        })
    }

    /// The variable as a polynomial, which all mentions of it share.
    pub fn value(&mut self, var: &Var) -> Value {
        self.values.entry(var.clone()).or_insert_with(|| var.into()).clone()
    }

    pub fn find(&self, name: &str) -> Option<Var> {
        self.named.get(name).cloned()
    }

    /// A new indeterminate `_0`, `_1`, ...
    pub fn undetermined(&mut self) -> Var {
        let name = format!("_{}", self.undetermined);
        self.undetermined += 1;
        self.find(&name).unwrap_or_else(|| self.append_passing(&name, VarKind::Undetermined))
    }

    /// The variable `t#n` of root number `index`. Later roots rank above earlier ones.
    pub fn root(&mut self, index: usize) -> Var {
        while self.roots.len() <= index {
            crate::algebra::control::checkpoint();
            let place = self.roots.last().map_or(self.predefined, |last| last.rank.get());
            let var = self.append(&format!("t#{}", self.roots.len()), VarKind::Root(self.roots.len()));
            self.order[place..].rotate_right(1);
            self.renumber(place);
            self.roots.push(var);
        }
        self.roots[index].clone()
    }

    /// The variable for `name(args)`; equal arguments give the same one.
    pub fn form(&mut self, name: &str, form: Form) -> Var {
        let digest = digest(&form.args);
        let same = |var: &&Var| {
            &*var.name == name && var.form().is_some_and(|old| old.orders == form.orders && old.args == form.args)
        };
        if let Some(known) = self.forms.get(&digest).and_then(|bucket| bucket.iter().find(same)) {
            if known.tenure.get() == Tenure::Expiring {
                known.tenure.set(Tenure::Recent);
            }
            return known.clone();
        }
        let var = self.append_passing(name, VarKind::Form(form));
        self.forms.entry(digest).or_default().push(var.clone());
        var
    }

    /// All variables, main variable first.
    pub fn order(&self) -> Vec<Var> {
        self.order.iter().filter(|var| !var.retired.get()).cloned().collect()
    }

    /// Takes variables of `uc()` out of what [`Vars::order`] lists.
    pub fn retire(&mut self, chosen: impl Fn(&Var) -> bool) {
        self.order.iter().filter(|var| chosen(var)).for_each(|var| var.retired.set(true));
        self.forget_unused(|var| var.retired.get());
    }

    pub(super) fn end_predefined(&mut self) {
        self.predefined = self.order.len();
    }

    /// Moves `first` to the front, and keeps the order of the rest.
    pub fn put_first(&mut self, first: &[Var]) {
        first.iter().for_each(|var| var.tenure.set(Tenure::Permanent));
        let places: FxHashMap<usize, usize> =
            first.iter().enumerate().rev().map(|(place, var)| (var.rank.get(), place)).collect();
        self.order.sort_by_cached_key(|var| places.get(&var.rank.get()).copied().unwrap_or(usize::MAX));
        self.renumber(0);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn form(vars: &mut Vars, name: &str, argument: impl Into<Value>) -> Var {
        vars.form(name, Form { args: vec![argument.into()], orders: vec![0] })
    }

    #[test]
    fn loops_keep_a_bounded_number_of_variables() {
        let mut vars = Vars::default();
        for index in 0..4 * PERMANENT {
            let inner = form(&mut vars, "sin", index);
            form(&mut vars, "exp", &inner);
            vars.undetermined();
        }
        assert!(vars.order.len() < 5 * PERMANENT);
        assert_eq!(vars.order.len(), vars.named.len() + vars.forms.values().map(Vec::len).sum::<usize>());
        assert_eq!(vars.named(&format!("_{}", 2 * PERMANENT)).type_code(), 1);
    }

    #[test]
    fn early_held_and_recurring_forms_keep_their_order() {
        let mut vars = Vars::default();
        let run = |vars: &mut Vars, name: &str| {
            for index in 0..3 * PERMANENT {
                form(vars, name, index);
                if index % 1000 == 0 && name == "tan" {
                    form(vars, "recurring", 0);
                }
            }
        };
        form(&mut vars, "early", 0);
        run(&mut vars, "sin");
        form(&mut vars, "recurring", 0);
        let held = form(&mut vars, "held", 0);
        run(&mut vars, "tan");
        let late = form(&mut vars, "late", 0);
        assert!(form(&mut vars, "held", 0) == held);
        assert!([form(&mut vars, "early", 0), form(&mut vars, "recurring", 0), held, late].is_sorted());
    }
}
