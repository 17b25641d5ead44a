//! Polynomials to and from the recursive form, in which saved files and OpenXM's CMO hold them: a sum of powers of
//! the main variable, each with a number or a polynomial in the later variables as its coefficient.

use std::ops::Range;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::algebra::{MPoly, Ring, control};
use crate::runtime::poly::{to_general, variables};
use crate::runtime::{Poly, Value, Var};

/// The polynomial with its terms arranged for the present order of the variables.
pub fn in_order(poly: &Rc<Poly>) -> Rc<Poly> {
    if poly.vars().is_sorted() {
        return poly.clone();
    }
    let value = Value::Poly(poly.clone());
    let vars = variables([&value]);
    match to_general(&value, &vars).map(|terms| Poly::general(&vars, terms.into_owned())) {
        Some(Value::Poly(sorted)) => sorted,
        _ => poly.clone(),
    }
}

/// Some terms that agree in the variables before `place`, without those variables.
#[derive(Clone)]
pub struct Part<'a> {
    poly: &'a Poly,
    terms: Range<usize>,
    place: usize,
}

/// The top of a [`Part`].
pub enum Node<'a> {
    Number(Value),
    Powers(Powers<'a>),
}

/// The exponents of a part's main variable, falling, with their coefficients.
#[derive(Clone)]
pub struct Powers<'a>(Part<'a>);

impl<'a> Part<'a> {
    pub fn whole(poly: &'a Poly) -> Self {
        Part { poly, terms: 0..poly.len(), place: 0 }
    }

    #[inline]
    pub fn node(self) -> Node<'a> {
        control::checkpoint();
        match self.poly.next_place(self.terms.start, self.place) {
            Some(place) => Node::Powers(Powers(Part { place, ..self })),
            None => Node::Number(self.poly.coeff(self.terms.start)),
        }
    }
}

impl<'a> Powers<'a> {
    /// The number of the main variable among those of the whole polynomial.
    pub fn place(&self) -> usize {
        self.0.place
    }

    pub fn var(&self) -> &'a Var {
        &self.0.poly.vars()[self.0.place]
    }
}

impl<'a> Iterator for Powers<'a> {
    type Item = (u64, Part<'a>);

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let Part { poly, place, ref mut terms } = self.0;
        let start = terms.next()?;
        let exponent = poly.exponent(start, place);
        // The exponents fall, so steps that double and then halve find the end of a long run quickly.
        let mut step = 1;
        let belongs = |term: usize| term < terms.end && poly.exponent(term, place) == exponent;
        let mut last = start;
        while belongs(last + step) {
            (last, step) = (last + step, 2 * step);
        }
        while step > 1 {
            step /= 2;
            last += if belongs(last + step) { step } else { 0 };
        }
        terms.start = last + 1;
        Some((exponent, Part { poly, terms: start..last + 1, place: place + 1 }))
    }
}

/// Gathers a polynomial from a walk down its recursive form. Variables and exponents may come in any order.
#[derive(Default)]
pub struct Collector {
    vars: Vec<Var>,
    places: FxHashMap<Var, usize>,
    /// For each variable, whether the walk is inside one of its coefficients.
    is_open: Vec<bool>,
    depth: u32,
    steps: Vec<Step>,
    coeffs: Vec<Value>,
}

/// One variable's turn in the walk.
pub struct Level(u32);

/// A power that the walk has met below `depth` others.
struct Step {
    exponent: u64,
    place: u32,
    depth: u32,
    ends_term: bool,
}

impl Collector {
    /// Starts on the powers of `var`.
    pub fn enter(&mut self, var: Var) -> Result<Level, &'static str> {
        let place = *self.places.entry(var).or_insert_with_key(|var| {
            self.vars.push(var.clone());
            self.is_open.push(false);
            self.vars.len() - 1
        });
        if std::mem::replace(&mut self.is_open[place], true) {
            return Err("a variable occurs in its own coefficient");
        }
        self.depth += 1;
        Ok(Level(place as u32))
    }

    /// The next power, which [`Collector::coefficient`] or [`Collector::enter`] follows.
    #[inline]
    pub fn power(&mut self, level: &Level, exponent: u64) {
        control::checkpoint();
        self.steps.push(Step { exponent, place: level.0, depth: self.depth - 1, ends_term: false });
    }

    #[inline]
    pub fn coefficient(&mut self, number: Value) {
        if let Some(step) = self.steps.last_mut().filter(|_| !number.is_zero()) {
            step.ends_term = true;
            self.coeffs.push(number);
        }
    }

    pub fn leave(&mut self, level: Level) {
        self.is_open[level.0 as usize] = false;
        self.depth -= 1;
    }

    pub fn finish(mut self) -> Value {
        let coeffs = std::mem::take(&mut self.coeffs);
        control::reserve(8.0 * self.vars.len() as f64 * coeffs.len() as f64);
        let mut sorted = self.vars.clone();
        sorted.sort();
        let columns: Vec<usize> = self.vars.iter().map(|var| sorted.partition_point(|other| other < var)).collect();
        if coeffs.iter().all(|coeff| matches!(coeff, Value::Int(_))) {
            let integers = coeffs.into_iter().map(|coeff| if let Value::Int(n) = coeff { n } else { 0.into() });
            Poly::integral(&sorted, self.rows(&columns, integers))
        } else {
            Poly::general(&sorted, self.rows(&columns, coeffs.into_iter()))
        }
    }

    /// Replays the walk into rows of exponents. Only terms that come out of order are sorted.
    fn rows<C: Ring>(&self, columns: &[usize], mut coeffs: impl ExactSizeIterator<Item = C>) -> MPoly<C> {
        let width = columns.len();
        let (mut poly, mut strays) = (MPoly::with_capacity(width, coeffs.len()), Vec::new());
        let (mut row, mut path) = (vec![0; width], Vec::new());
        for step in &self.steps {
            for column in path.drain(step.depth as usize..) {
                row[column] = 0;
            }
            let column = columns[step.place as usize];
            row[column] = step.exponent;
            path.push(column);
            match step.ends_term.then(|| coeffs.next()).flatten() {
                Some(coeff) if poly.is_zero() || poly.exps(poly.len() - 1) > &row[..] => poly.push(&row, coeff),
                Some(coeff) => strays.push((row.clone(), coeff)),
                None => control::checkpoint(),
            }
        }
        if strays.is_empty() { poly } else { poly.plus(&MPoly::from_terms(width, strays)) }
    }
}
