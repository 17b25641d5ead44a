//! Partial fractions as text, with every denominator in factors.

use super::exact::{Exact, Outcome};
use super::function;
use crate::algebra::constant::Constant;
use crate::builtins::display::typeset;
use crate::residue::fraction::Question;
use crate::residue::pfd::Method;
use crate::runtime::{Args, Interp, Result, Value};

/// A product of powers.
type Product = Vec<(Value, u64)>;

/// One summand.
struct Term {
    is_negative: bool,
    above: Product,
    below: Product,
}

impl Term {
    /// `coefficient / pole`, for a coefficient that is not 0.
    fn new(exact: &mut Exact, coefficient: &Constant, pole: Option<(Value, u64)>) -> Outcome<Term> {
        let content = coefficient.content();
        let primitive = exact.value(&coefficient.numerator().scaled(&content.recip()))?;
        let mut above = vec![(content.num().abs().into(), 1), (primitive, 1)];
        let mut below = vec![(content.den().clone().into(), 1)];
        for (factor, exponent) in coefficient.denominator_factors() {
            below.push((exact.value(&factor)?, exponent));
        }
        below.extend(pole);
        above.retain(|(factor, _)| !factor.is_one());
        below.retain(|(factor, _)| !factor.is_one());
        Ok(Term { is_negative: content.is_negative(), above, below })
    }

    fn text(&self) -> String {
        let product = |factors: &Product| {
            let power = |(base, exponent): &(Value, u64)| {
                let base = if is_sum(base) { format!("({})", readable(base)) } else { readable(base) };
                if *exponent == 1 { base } else { format!("{base}^{exponent}") }
            };
            if factors.is_empty() { "1".into() } else { factors.iter().map(power).collect::<Vec<_>>().join("*") }
        };
        match &self.below[..] {
            [] => product(&self.above),
            [_] => format!("{}/{}", product(&self.above), product(&self.below)),
            _ => format!("{}/({})", product(&self.above), product(&self.below)),
        }
    }

    fn latex(&self) -> String {
        let product = |factors: &Product, stands_alone: bool| {
            let power = |(base, exponent): &(Value, u64)| {
                let is_bare = stands_alone && factors.len() == 1 && *exponent == 1;
                let is_symbol = base.as_var().is_some_and(|var| var.form().is_none_or(|form| form.args.is_empty()));
                let is_safe = is_bare
                    || is_symbol
                    || *exponent == 1 && !is_sum(base) && !matches!(base, Value::Complex(_) | Value::Alg(_));
                let base = if is_safe { typeset(base) } else { format!("\\left({}\\right)", typeset(base)) };
                if *exponent == 1 { base } else { format!("{base}^{{{exponent}}}") }
            };
            let join = |left: String, right: String| {
                let times = if right.starts_with(|first: char| first.is_ascii_digit()) { " \\cdot " } else { " " };
                left + times + &right
            };
            factors.iter().map(power).reduce(join).unwrap_or_else(|| "1".into())
        };
        match self.below.is_empty() {
            true => product(&self.above, false),
            false => format!("\\frac{{{}}}{{{}}}", product(&self.above, true), product(&self.below, true)),
        }
    }
}

/// Whether a factor needs brackets. Numbers that are sums print their own.
fn is_sum(value: &Value) -> bool {
    match value {
        Value::Poly(poly) => poly.len() > 1 || poly.over_q().is_none(),
        _ => !value.is_number(),
    }
}

/// The value as it can be read back: root `#n` is `alg(n)`.
fn readable(value: &Value) -> String {
    let text = value.to_string();
    let mut pieces = text.split('#');
    let first = pieces.next().unwrap_or_default().to_string();
    pieces.fold(first, |done, piece| {
        let (number, rest) = piece.split_at(piece.bytes().take_while(u8::is_ascii_digit).count());
        match done.strip_suffix('t') {
            Some(before) => format!("{before}algv({number}){rest}"),
            None => format!("{done}alg({number}){rest}"),
        }
    })
}

pub(super) fn apart(it: &mut Interp, args: &Args) -> Result<Value> {
    function::of_function(it, args, &["latex"], |exact| {
        let rational = function::rational(exact, &args[0])?;
        let mut rows = rational.rows(Question::PartialFractions(Method::Differential))?;
        let mut terms = Vec::new();
        for whole in rows.pop().unwrap_or_default() {
            for degree in whole.support().collect::<Vec<_>>().into_iter().rev() {
                let term = whole.coeff(degree) * exact.variable().pow(degree as u64);
                terms.push(Term::new(exact, &term, None)?);
            }
        }
        for (factor, numerators) in rational.den.factors().iter().zip(rows) {
            let base = exact.polynomial_value(&factor.poly)?;
            for (numerator, order) in numerators.iter().zip((1..=factor.order as u64).rev()) {
                if !numerator.is_zero() {
                    let coefficient = exact.flattened(numerator);
                    terms.push(Term::new(exact, &coefficient, Some((base.clone(), order)))?);
                }
            }
        }
        let mut text = String::new();
        for term in &terms {
            text += match (text.is_empty(), term.is_negative) {
                (true, false) => "",
                (true, true) => "-",
                (false, false) => " + ",
                (false, true) => " - ",
            };
            text += &if args.flag("latex") { term.latex() } else { term.text() };
        }
        Ok(if terms.is_empty() { "0".into() } else { text.into() })
    })
}
