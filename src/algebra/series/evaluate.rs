//! One pass over an expression, with a fixed number of terms in each series.
//!
//! A radical may branch at the point although the whole function does not, as in `cos(z^(1/2))`. The series are
//! then in a root of the local variable, and each carries its *turn*: the fraction `q` such that going once around the
//! point multiplies it by `exp(2 pi i q)`. A function whose turn is 0 is single-valued, to all orders.

use rustc_hash::FxHashMap;

use super::elementary::{Composition, cut_indicator, power_of};
use super::laurent::checked_order;
use super::{Elementary, Expression, Laurent, Node, NodeId, Obstacle, Point, taylor};
use crate::algebra::constant::{Constant, Field, Polynomial, Trouble};
use crate::algebra::{Int, Rat, control};

/// Why a pass ended without a series.
pub enum Halt {
    /// No term of this node is known yet, and its first one is needed.
    NeedsTerms(NodeId),
    /// The local variable needs a root whose index is this many times as high.
    NeedsSheets(NodeId, Int),
    Obstacle(Obstacle),
}

impl From<Obstacle> for Halt {
    fn from(obstacle: Obstacle) -> Halt {
        Halt::Obstacle(obstacle)
    }
}

impl From<Trouble> for Halt {
    fn from(trouble: Trouble) -> Halt {
        Halt::Obstacle(trouble.into())
    }
}

/// The value of a node.
#[derive(Clone)]
struct Local {
    series: Laurent,
    /// In `[0, 1)`; `None` if going around the point does more than multiply by a constant.
    turn: Option<Rat>,
    /// Whether the first term may be only the rounding of decimals.
    is_doubtful: bool,
}

fn fractional(q: Rat) -> Rat {
    Rat::new(q.num().modulo(q.den()), q.den().clone())
}

impl Local {
    fn is_single_valued(&self) -> bool {
        self.turn.as_ref().is_some_and(Rat::is_zero)
    }

    fn times(&self, other: &Local) -> Local {
        let turn = self.turn.as_ref().zip(other.turn.as_ref()).map(|(a, b)| fractional(a + b));
        Local { series: self.series.times(&other.series), turn, is_doubtful: self.is_doubtful || other.is_doubtful }
    }
}

pub struct Pass<'a> {
    field: &'a mut Field,
    expression: &'a Expression,
    point: &'a Point,
    /// The series are in the local variable to the power `1/sheets`.
    sheets: usize,
    /// The number of terms of each polynomial, from its first.
    len: usize,
    /// The powers of nodes so far; the first power is the node itself.
    powers: FxHashMap<(NodeId, u64), Local>,
    /// The radicals that branch here, and for each whether its base is a positive multiple of `z` or `1/z` at first.
    branching: Vec<(NodeId, bool)>,
}

impl<'a> Pass<'a> {
    pub fn new(field: &'a mut Field, expression: &'a Expression, point: &'a Point, sheets: usize, len: usize) -> Self {
        Pass { field, expression, point, sheets, len, powers: FxHashMap::default(), branching: Vec::new() }
    }

    /// The series of `root` in the local variable itself.
    pub fn run(mut self, root: NodeId) -> Result<Laurent, Halt> {
        for id in self.expression.parts(root) {
            control::checkpoint();
            let value = self.node(id)?;
            self.powers.insert((id, 1), value);
        }
        // Several radicals change sheets together only if they have the same cut.
        let share_cut = self.branching.len() <= 1 || self.branching.iter().all(|&(_, is_standard)| is_standard);
        match self.branching.first() {
            Some(&(id, _)) if !(share_cut && self.value(root).is_single_valued()) => {
                Err(Obstacle::BranchPoint(id).into())
            }
            _ => Ok(self.value(root).series.deflated(self.sheets as i64)),
        }
    }

    fn value(&self, id: NodeId) -> &Local {
        &self.powers[&(id, 1)]
    }

    fn node(&mut self, id: NodeId) -> Result<Local, Halt> {
        Ok(match &self.expression[id] {
            Node::Polynomial(terms) => {
                let (series, summands) = taylor::expand(terms, self.point, self.sheets, self.len);
                Local { is_doubtful: self.has_cancelled(&series, summands), series, turn: Some(Rat::ZERO) }
            }
            Node::Sum(terms) => self.sum(terms),
            Node::Product(factors) => {
                let powers: Vec<Local> = factors.iter().map(|&(base, exponent)| self.raised(base, exponent)).collect();
                powers[1..].iter().fold(powers[0].clone(), |product, factor| product.times(factor))
            }
            Node::Quotient(num, den) => {
                let (top, bottom) = (self.value(*num), self.with_first_term(*den)?);
                let turn = top.turn.as_ref().zip(bottom.turn.as_ref()).map(|(a, b)| fractional(a - b));
                Local { series: top.series.over(&bottom.series), turn, is_doubtful: top.is_doubtful }
            }
            Node::Apply(function, argument) => self.apply(id, *function, *argument)?,
            Node::Power(base, exponent) => self.power(id, *base, exponent)?,
        })
    }

    fn has_cancelled(&self, sum: &Laurent, summands: impl IntoIterator<Item = Constant>) -> bool {
        self.expression.has_decimals && sum.len() > 0 && taylor::is_lost(&sum.terms().coeff(0), summands)
    }

    fn sum(&self, terms: &[NodeId]) -> Local {
        let (first, terms) = (self.value(terms[0]), terms.iter().map(|&term| self.value(term)));
        let series = terms.clone().skip(1).fold(first.series.clone(), |sum, term| sum.plus(&term.series));
        let turn = first.turn.clone().filter(|_| terms.clone().all(|term| term.turn == first.turn));
        let mut leading = terms.clone().filter(|term| term.series.start() == series.start());
        let is_doubtful = self.has_cancelled(&series, terms.map(|term| term.series.coeff(series.start())))
            || leading.clone().next().is_some() && leading.all(|term| term.is_doubtful);
        Local { series, turn, is_doubtful }
    }

    fn raised(&mut self, base: NodeId, exponent: u64) -> Local {
        if let Some(known) = self.powers.get(&(base, exponent)) {
            return known.clone();
        }
        let lower = if exponent.is_multiple_of(2) { exponent / 2 } else { exponent - 1 };
        let power = self.raised(base, lower).times(&self.raised(base, exponent - lower));
        self.powers.insert((base, exponent), power.clone());
        power
    }

    /// The value of a node, once its first term is proved not to vanish.
    fn with_first_term(&self, id: NodeId) -> Result<&Local, Halt> {
        let value = self.value(id);
        check_first_term(&value.series, value.is_doubtful, id).map(|()| value)
    }

    fn apply(&mut self, id: NodeId, function: Elementary, operand: NodeId) -> Result<Local, Halt> {
        use Elementary::*;
        let argument = self.value(operand).clone();
        let may_be_singular = argument.series.start() < 0 || argument.series.end() <= 0 || function == Log;
        if may_be_singular && self.with_first_term(operand)?.series.start() != 0 {
            let is_essential = function.is_entire() || matches!(function, Tan | Tanh);
            return Err(
                if is_essential { Obstacle::EssentialSingularity(id) } else { Obstacle::BranchPoint(id) }.into()
            );
        }
        let len = self.len.min(argument.series.end() as usize);
        let c = argument.series.coeff(0);
        check_branches(function, &c, id)?;
        let g = argument.series.power_series(len) - Polynomial::from(c.clone());
        // A zero of the function may lie within the rounding of its argument.
        let has_decimals = self.expression.has_decimals;
        let is_tiny = |series: &Laurent| {
            has_decimals && series.start() == 0 && series.len() > 0 && taylor::is_lost(&series.coeff(0), [c.clone()])
        };
        let mut composition = Composition { field: self.field, c: c.clone(), g, len };
        let series = if matches!(function, Tan | Tanh) && !c.is_zero() {
            let [cos, sin] = composition.cos_sin(function)?;
            check_first_term(&cos, is_tiny(&cos), id)?;
            sin.over(&cos)
        } else {
            composition.apply(function)?
        };
        let is_half_turn = argument.turn.as_ref().is_some_and(|turn| *turn.den() == Int::new(2));
        let turn = match function {
            _ if argument.is_single_valued() => argument.turn,
            Sin | Tan | Sinh | Tanh | Asin | Atan | Asinh | Atanh if is_half_turn => argument.turn,
            Cos | Cosh if is_half_turn => Some(Rat::ZERO),
            _ => None,
        };
        let is_doubtful = function != Exp && is_tiny(&series)
            || argument.is_doubtful && function != Exp && !matches!(function, Cos | Cosh);
        Ok(Local { series, turn, is_doubtful })
    }

    fn power(&mut self, id: NodeId, operand: NodeId, exponent: &Constant) -> Result<Local, Halt> {
        let base = self.with_first_term(operand)?.clone();
        let (order, lead) = (base.series.start(), base.series.terms().coeff(0));
        let (start, turn) = match exponent.as_rat() {
            _ if order == 0 => (0, base.turn.clone().filter(Rat::is_zero)),
            Some(q) if base.is_single_valued() => {
                let start = q * Rat::from(order);
                if !start.is_integer() {
                    return Err(Halt::NeedsSheets(id, start.den().clone()));
                }
                if !q.is_integer() {
                    let is_positive = lead.is_numeric() && lead.is_real() && lead.sign()?.is_gt();
                    self.branching.push((id, is_positive && order.unsigned_abs() == self.sheets as u64));
                }
                let start = checked_order(start.num().to_i64().map_or(i128::MAX, i128::from));
                (start, Some(fractional(q * Rat::from(order.signum()))))
            }
            _ => return Err(Obstacle::BranchPoint(id).into()),
        };
        let terms = power_of(self.field, base.series.terms(), exponent, base.series.len())?;
        Ok(Local { series: Laurent::new(start, terms, start + base.series.len() as i64), turn, is_doubtful: false })
    }
}

fn check_first_term(series: &Laurent, is_doubtful: bool, id: NodeId) -> Result<(), Halt> {
    if series.terms().coeff(0).vanishes()? {
        return Err(Halt::NeedsTerms(id));
    }
    if is_doubtful { Err(Obstacle::Rounding(id).into()) } else { Ok(()) }
}

/// Refuses a branch point or a cut of an inverse function.
fn check_branches(function: Elementary, at: &Constant, id: NodeId) -> Result<(), Obstacle> {
    let Some(indicator) = cut_indicator(function, at) else { return Ok(()) };
    if indicator.vanishes()? {
        return Err(Obstacle::BranchPoint(id));
    }
    let is_off_cut = |bits| {
        let value = indicator.enclose(bits);
        !value.im.may_be_zero() || !value.re.may_be_zero() && !value.re.mid().is_negative()
    };
    if !indicator.is_numeric() || indicator.precisions().any(is_off_cut) {
        Ok(())
    } else {
        Err(Obstacle::BranchCut(id))
    }
}
