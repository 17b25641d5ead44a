//! Indeterminates and their order.

use std::cell::Cell;
use std::cmp::Ordering;
use std::ops::Deref;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::Value;
use crate::syntax::ast::Name;
use crate::syntax::with_stack;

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
}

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
        with_stack(|| self.args.clear());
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
}

impl Default for Vars {
    fn default() -> Vars {
        let (named, values, forms) = Default::default();
        let mut vars =
            Vars { order: Vec::new(), named, values, forms, roots: Vec::new(), undetermined: 0, predefined: 0 };
        for prefix in ["", "_"] {
            LETTERS.chars().for_each(|letter| drop(vars.named(&format!("{prefix}{letter}"))));
        }
        vars
    }
}

impl Vars {
    fn append(&mut self, name: &str, kind: VarKind) -> Var {
        let rank = Cell::new(self.order.len());
        let var = Var(Rc::new(VarInfo {
            name: name.into(),
            kind,
            rank,
            names_function: Cell::new(false),
            retired: Cell::new(false),
        }));
        if var.form().is_none() {
            self.named.insert(var.name.clone(), var.clone());
        }
        self.order.push(var.clone());
        var
    }

    fn renumber(&self, from: usize) {
        self.order.iter().enumerate().skip(from).for_each(|(rank, var)| var.rank.set(rank));
    }

    /// The indeterminate of that name, which is appended to the order if it is new.
    pub fn named(&mut self, name: &str) -> Var {
        self.find(name).unwrap_or_else(|| self.append(name, VarKind::Plain))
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
        self.find(&name).unwrap_or_else(|| self.append(&name, VarKind::Undetermined))
    }

    /// The variable `t#n` of root number `index`. Later roots rank above earlier ones.
    pub fn root(&mut self, index: usize) -> Var {
        while self.roots.len() <= index {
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
        let digest = super::arith::digest(&form.args);
        let same = |var: &&Var| {
            &*var.name == name && var.form().is_some_and(|old| old.orders == form.orders && old.args == form.args)
        };
        if let Some(known) = self.forms.get(&digest).and_then(|bucket| bucket.iter().find(same)) {
            return known.clone();
        }
        let var = self.append(name, VarKind::Form(form));
        self.forms.entry(digest).or_default().push(var.clone());
        var
    }

    /// All variables, main variable first.
    pub fn order(&self) -> Vec<Var> {
        self.order.iter().filter(|var| !var.retired.get()).cloned().collect()
    }

    pub fn retire(&mut self, chosen: impl Fn(&Var) -> bool) {
        self.order.iter().filter(|var| chosen(var)).for_each(|var| var.retired.set(true));
    }

    pub(super) fn end_predefined(&mut self) {
        self.predefined = self.order.len();
    }

    /// Moves `first` to the front, and keeps the order of the rest.
    pub fn put_first(&mut self, first: &[Var]) {
        let places: FxHashMap<usize, usize> =
            first.iter().enumerate().rev().map(|(place, var)| (var.rank.get(), place)).collect();
        self.order.sort_by_cached_key(|var| places.get(&var.rank.get()).copied().unwrap_or(usize::MAX));
        self.renumber(0);
    }
}
