//! The way between values and exact [constants](crate::algebra::constant) and [expressions](crate::algebra::series).

mod explain;
mod read;
mod write;

use rustc_hash::{FxHashMap, FxHashSet};

pub use explain::Fault;

use crate::algebra::constant::{Constant, Field};
use crate::algebra::series::{Expression, NodeId};
use crate::runtime::poly::variables;
use crate::runtime::{Interp, Result, Value, Var};

/// The outcome of a step that may still need [`Exact`] to explain its fault.
pub type Outcome<T> = std::result::Result<T, Fault>;

/// One exact computation.
pub struct Exact<'a> {
    pub it: &'a mut Interp,
    pub field: &'a mut Field,
    /// All functions of the variable that have been read.
    pub expression: Expression,
    variable: Option<&'a Var>,
    /// The parameters, by their numbers in the field.
    parameters: &'a mut Vec<Var>,
    /// What each node was read from, for messages.
    sources: Vec<Value>,
    /// The forms that have been read: as constants, or as functions if they depend on the variable.
    forms: FxHashMap<Var, Part>,
    /// Where the function is being expanded, in words, for messages.
    pub place: String,
}

#[derive(Clone)]
enum Part {
    Constant(Constant),
    Function(NodeId),
}

/// The indeterminates in some values, also within forms, main variable first.
pub fn indeterminates<'a>(values: impl IntoIterator<Item = &'a Value>) -> Vec<Var> {
    let (mut pending, mut seen) = (variables(values), FxHashSet::default());
    while let Some(var) = pending.pop() {
        if seen.insert(var.clone()) {
            pending.extend(var.form().map(|form| variables(&form.args)).unwrap_or_default());
        }
    }
    let mut plain: Vec<Var> = seen.into_iter().filter(|var| var.form().is_none()).collect();
    plain.sort();
    plain
}

/// Runs `work`, which reads `inputs` as functions of `variable`, and turns its faults into errors.
pub fn exactly<T>(
    it: &mut Interp,
    variable: Option<&Var>,
    inputs: &[Value],
    work: impl Fn(&mut Exact) -> Outcome<T>,
) -> Result<T> {
    // In the interpreter's order, so that leading terms, and with them signs, are those that it prints first.
    let (mut parameters, mut field) = (indeterminates(inputs), Field::default());
    for label in (0..parameters.len()).filter(|&label| Some(&parameters[label]) != variable) {
        field.parameter(label);
    }
    field.settle(|field| {
        let (expression, sources, forms, place) = Default::default();
        let mut exact = Exact { it, field, expression, variable, parameters: &mut parameters, sources, forms, place };
        work(&mut exact).map_err(|fault| exact.explain(fault))
    })
}

/// A constant expression as a mathematician would write it, with no `exp(0)` or `sin(@pi)` left in it.
pub fn tidy(it: &mut Interp, value: &Value) -> Result<Value> {
    exactly(it, None, std::slice::from_ref(value), |exact| {
        let constant = exact.constant(value)?;
        exact.value(&constant)
    })
}

impl Exact<'_> {
    /// An indeterminate as a generic parameter.
    pub fn parameter(&mut self, var: &Var) -> Constant {
        let label = self.parameters.iter().position(|own| own == var).unwrap_or_else(|| {
            self.parameters.push(var.clone());
            self.parameters.len() - 1
        });
        self.field.parameter(label)
    }

    /// The variable as a parameter, for results that contain it.
    pub fn variable(&mut self) -> Constant {
        self.variable.map_or(Constant::ZERO, |var| self.parameter(var))
    }
}
