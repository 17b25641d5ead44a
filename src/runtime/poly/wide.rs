//! Polynomials over Q in very many variables. The common operations run on a [`WidePoly`]; any other gets full
//! exponent rows, made when they are first asked for.

use std::borrow::Cow;
use std::cell::OnceCell;
use std::cmp::Ordering;
use std::rc::Rc;

use super::{Body, Poly, Store, common_vars, places};
use crate::algebra::mpoly::{QWidePoly, WidePoly};
use crate::algebra::{Integral, QMPoly, Rat};
use crate::runtime::{Value, Var};
use crate::syntax::ast::Arith;

/// Up to this many variables, a term keeps an exponent for each.
pub(super) const NARROW: usize = 32;

pub(super) struct Wide {
    pub terms: QWidePoly,
    rows: OnceCell<Body>,
}

impl Wide {
    /// `None` if an exponent is too large.
    pub fn new(poly: &QMPoly) -> Option<Wide> {
        Some(Wide { terms: QWidePoly::reduced(WidePoly::new(poly.num())?, poly.den().clone()), rows: OnceCell::new() })
    }

    pub fn body(&self, nvars: usize) -> &Body {
        self.rows.get_or_init(|| Body::Rational(self.terms.rearranged(|num| num.to_mpoly(nvars))))
    }
}

impl Poly {
    /// The terms, if they are kept in the wide form and the variables are still in order.
    pub(super) fn wide(&self) -> Option<&QWidePoly> {
        match &self.store {
            Store::Wide(wide) if self.vars.is_sorted() => Some(&wide.terms),
            _ => None,
        }
    }
}

/// The value of `poly`, whose variable `i` is `vars[i]`. They are in order.
pub(super) fn value(vars: &Rc<[Var]>, poly: QWidePoly) -> Value {
    let (mut num, den) = poly.into_parts();
    let (occurs, mut vars) = (num.occurring(vars.len()), vars.clone());
    if occurs.contains(&false) {
        let (mut kept, mut places) = (Vec::new(), vec![0; vars.len()]);
        for var in (0..vars.len()).filter(|&var| occurs[var]) {
            places[var] = kept.len();
            kept.push(vars[var].clone());
        }
        (num, vars) = (num.renumbered(|var| places[var]), kept.into());
    }
    if vars.len() <= NARROW {
        return Poly::shared_rational(&vars, || vars.clone(), QMPoly::reduced(num.to_mpoly(vars.len()), den));
    }
    let wide = Wide { terms: QWidePoly::reduced(num, den), rows: OnceCell::new() };
    Poly::stored(vars, Store::Wide(Box::new(wide)))
}

/// A polynomial or number over Q in `vars`, which include its own in the same order.
fn terms<'a>(value: &'a Value, vars: &[Var]) -> Option<Cow<'a, QWidePoly>> {
    let Value::Poly(poly) = value else {
        return Some(Cow::Owned(Wide::new(&QMPoly::constant(0, &value.to_rat()?))?.terms));
    };
    let own = match &poly.store {
        Store::Wide(wide) => Cow::Borrowed(&wide.terms),
        _ if let Body::Rational(body) = poly.body() => Cow::Owned(Wide::new(body)?.terms),
        _ => return None,
    };
    if vars.starts_with(&poly.vars) {
        return Some(own);
    }
    let places: Vec<usize> = places(&poly.vars, vars).into_iter().collect::<Option<_>>()?;
    let (num, den) = places.is_sorted().then(|| own.into_owned().into_parts())?;
    Some(Cow::Owned(QWidePoly::reduced(num.renumbered(|var| places[var]), den)))
}

/// `a + b`, `a - b` or else `a * b`, in their common variables, if the wide form serves.
pub(super) fn combine(op: Arith, a: &Value, b: &Value, vars: &Rc<[Var]>) -> Option<Value> {
    let (a, b) = (terms(a, vars)?, terms(b, vars)?);
    let result = match op {
        Arith::Add => &*a + &*b,
        Arith::Sub => &*a - &*b,
        _ if a.num().height() + b.num().height() > WidePoly::MAX_EXPONENT => return None,
        // The packed kernels repay their rows when many products meet in each term.
        _ if a.num().len().min(b.num().len()) > 8 * vars.len() => return None,
        _ => &*a * &*b,
    };
    Some(value(vars, result))
}

/// A power that is sure to be small. The general method knows better when to refuse one.
pub(super) fn power(poly: &Poly, exponent: u64) -> Option<Value> {
    let terms = poly.wide()?;
    let is_small = exponent < 64
        && (terms.num().len() as f64).powi(exponent as i32) < 1e7
        && terms.num().height() * exponent <= WidePoly::MAX_EXPONENT;
    is_small.then(|| value(&poly.vars, terms.pow(exponent)))
}

/// The order of two polynomials, term by term from the top, if one is wide and both are over Q.
pub fn compare_wide(a: &Value, b: &Value) -> Option<Ordering> {
    let is_wide = |value: &Value| matches!(value, Value::Poly(poly) if matches!(poly.store, Store::Wide(_)));
    let vars = (is_wide(a) || is_wide(b)).then(|| common_vars(a, b))?;
    let (a, b) = (terms(a, &vars)?, terms(b, &vars)?);
    let coeff = |poly: &QWidePoly, term: usize| Rat::new(poly.num().integers()[term].clone(), poly.den().clone());
    let order =
        |term| a.num().monomial(term).cmp(b.num().monomial(term)).then_with(|| coeff(&a, term).cmp(&coeff(&b, term)));
    let (left, right) = (a.num().len(), b.num().len());
    Some((0..left.min(right)).map(order).find(|order| order.is_ne()).unwrap_or(left.cmp(&right)))
}
