//! Generators with their variables, order and field, and the shape in which results go back.

use super::convert::{element, ordinary, ordinary_list, terms_of};
use super::extension::Extension;
use super::field::{Field, Vector, field, parameters};
use crate::algebra::Int;
use crate::algebra::groebner::{Space, TermOrder};
use crate::runtime::{Error, Interp, Result, Value, Var};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Algebra {
    Commutative,
    Weyl,
}

impl Algebra {
    pub fn space(self, nvars: usize, order: TermOrder) -> Result<Space> {
        Ok(if self == Algebra::Weyl { Space::weyl(nvars, order)? } else { Space::commutative(nvars, order) })
    }
}

/// The number of components of a list or of a module element; 0 for a polynomial.
#[inline]
pub(super) fn rank_of(value: &Value) -> u32 {
    match value {
        Value::List(list) => list.len() as u32,
        Value::Dist(dist) => dist.rank(),
        _ => 0,
    }
}

/// A polynomial, or for a positive `rank` the list of the components.
pub(super) fn written(element: &Vector, rank: u32, vars: &[Var]) -> Result<Value> {
    if rank == 0 { ordinary(element.terms(), vars) } else { ordinary_list(element.terms(), rank, vars) }
}

pub(super) struct Problem {
    pub vars: Vec<Var>,
    pub space: Space,
    pub generators: Vec<Vector>,
    pub field: Box<dyn Field>,
    extension: Option<Extension>,
    pub is_modular: bool,
    /// See [`rank_of`].
    pub rank: u32,
    /// Whether results are distributed polynomials.
    pub distributed: bool,
    /// Whether a basis is listed from its largest head down.
    pub descending: bool,
    /// The sugar above which no pair is reduced.
    pub degree_limit: Option<i64>,
}

impl Problem {
    pub fn new(
        it: &mut Interp,
        algebra: Algebra,
        values: &[Value],
        vars: Vec<Var>,
        order: TermOrder,
        prime: Option<&Int>,
    ) -> Result<Problem> {
        let space = algebra.space(vars.len(), order)?;
        let read = |(index, value): (usize, &Value)| {
            element(value, &vars, vars.len())
                .map_err(|error| Error::new(format!("generator {}: {}", index + 1, error.message())))
        };
        let generators = values.iter().enumerate().map(read).collect::<Result<Vec<_>>>()?;
        let rank = values.iter().map(rank_of).max().unwrap_or(0);
        if rank > 0 && generators.iter().any(|generator| !generator.is_zero() && generator.rank() == 0) {
            return Err(Error::new("the generators mix polynomials and elements of a module"));
        }
        let extension = if prime.is_none() { Extension::of(it, &generators)? } else { None };
        let field = field(prime, &parameters(&generators));
        Ok(Problem {
            vars,
            space,
            generators,
            field,
            extension,
            is_modular: prime.is_some(),
            rank,
            distributed: false,
            descending: false,
            degree_limit: None,
        })
    }

    pub fn basis(&self) -> Result<Vec<Vector>> {
        match (&self.extension, self.degree_limit) {
            (Some(extension), _) => extension.basis(&*self.field, &self.space, &self.generators, self.rank),
            (None, Some(limit)) => self.field.truncated_basis(&self.space, &self.generators, limit),
            (None, None) => self.field.basis(&self.space, &self.generators),
        }
    }

    pub fn has_algebraic_numbers(&self) -> bool {
        self.extension.is_some()
    }

    /// An ascending basis in the sequence in which it is listed.
    pub fn arranged<T>(&self, mut basis: Vec<T>) -> Vec<T> {
        if self.descending {
            basis.reverse();
        }
        basis
    }

    pub fn value(&self, it: &Interp, element: &Vector) -> Result<Value> {
        if self.distributed {
            Ok(terms_of(element).finish(&it.term_order, None))
        } else {
            written(element, self.rank, &self.vars)
        }
    }

    /// The list for an ascending basis.
    pub fn list(&self, it: &Interp, basis: Vec<Vector>) -> Result<Value> {
        Ok(Value::List(self.arranged(basis).iter().map(|element| self.value(it, element)).collect::<Result<_>>()?))
    }
}
