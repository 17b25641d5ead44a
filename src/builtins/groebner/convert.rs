//! Between polynomials, distributed polynomials and the elements that the engine works on.

use std::collections::BTreeMap;

use smallvec::SmallVec;

use crate::algebra::groebner::{Element, Exponents, MAX_EXPONENT};
use crate::algebra::{MPoly, QMPoly, ZMPoly, control};
use crate::runtime::dist::{Dist, SharedOrder, TermRef, Terms};
use crate::runtime::poly::{self, Body};
use crate::runtime::{Args, Error, List, Poly, Result, Value, Var, arith};

pub(super) fn as_dist(value: &Value) -> Option<&Dist> {
    if let Value::Dist(dist) = value { Some(dist) } else { None }
}

/// A distributed polynomial or module element, or `None` for zero.
pub(super) fn as_dist_or_zero(value: &Value) -> Option<Option<&Dist>> {
    if value.is_zero() { Some(None) } else { as_dist(value).map(Some) }
}

/// A machine integer in the range of an exponent.
pub(super) fn as_exponent(value: &Value) -> Option<i32> {
    value.small()?.try_into().ok()
}

/// A list or vector of integers below 2^31 in size.
pub(super) fn as_integers(value: &Value) -> Option<Vec<i64>> {
    value.items()?.iter().map(|item| as_exponent(item).map(i64::from)).collect()
}

pub(super) fn integer_list<T: Copy + Into<Value>>(items: &[T]) -> Value {
    Value::list(items.iter().map(|&item| item.into()))
}

impl Args<'_> {
    pub(super) fn dist(&self, index: usize) -> Result<&Dist> {
        self.read(index, "a non-zero distributed polynomial", as_dist)
    }

    /// Applies `work` to a distributed polynomial; zero gives zero.
    pub(super) fn map_dist(&self, index: usize, work: impl FnOnce(&Dist) -> Result<Value>) -> Result<Value> {
        self.read(index, "a distributed polynomial", as_dist_or_zero)?.map_or(Ok(Value::ZERO), work)
    }

    /// Two non-zero distributed polynomials in the same number of variables.
    pub(super) fn dist_pair(&self, index: usize) -> Result<(&Dist, &Dist)> {
        let first = self.dist(index)?;
        let what = "a non-zero distributed polynomial in as many variables as the one before";
        Ok((
            first,
            self.read(index + 1, what, |value| as_dist(value).filter(|second| second.nvars() == first.nvars()))?,
        ))
    }

    /// A list or vector of non-zero distributed polynomials in one number of variables.
    pub(super) fn dists(&self, index: usize) -> Result<Vec<Dist>> {
        self.read(index, "a list of non-zero distributed polynomials in the same variables", |value| {
            let dists: Vec<Dist> = value.items()?.iter().map(|item| as_dist(item).cloned()).collect::<Option<_>>()?;
            dists.iter().all(|dist| dist.nvars() == dists[0].nvars()).then_some(dists)
        })
    }

    /// A list of variables, which may repeat.
    pub(super) fn any_vars(&self, index: usize) -> Result<Vec<Var>> {
        self.read(index, "a list of variables", |value| {
            value.items()?.iter().map(|item| item.as_var().cloned()).collect()
        })
    }
}

fn exponent_error() -> Error {
    Error::new("an exponent is not between 0 and 2^30-1")
}

/// Groups the terms by their exponents at the `main` places, which the coefficients then lack.
fn grouped<C: Clone>(poly: &MPoly<C>, main: &[Option<usize>]) -> BTreeMap<Vec<i32>, MPoly<C>> {
    let mut groups = BTreeMap::new();
    for (exps, coeff) in poly.terms() {
        let key = main.iter().map(|place| place.map_or(0, |place| exps[place] as i32)).collect();
        let mut rest: SmallVec<[u64; 16]> = exps.into();
        main.iter().flatten().for_each(|&place| rest[place] = 0);
        groups.entry(key).or_insert_with(|| MPoly::zero(rest.len())).push(&rest, coeff.clone());
    }
    groups
}

/// Calls `emit` with the exponents and coefficient of each term of a polynomial in `vars`, in no particular order.
/// A denominator must be free of `vars`.
pub(super) fn each_term(value: &Value, vars: &[Var], emit: &mut dyn FnMut(&[i32], Value)) -> Result<()> {
    let poly = match value {
        Value::Poly(poly) => poly,
        Value::Frac(frac) if !poly::variables([&frac.den]).iter().any(|var| vars.contains(var)) => {
            let mut terms = Vec::new();
            each_term(&frac.num, vars, &mut |exps, coeff| terms.push((exps.to_vec(), coeff)))?;
            return terms
                .into_iter()
                .try_for_each(|(exps, coeff)| arith::div(&coeff, &frac.den).map(|coeff| emit(&exps, coeff)));
        }
        _ if value.is_zero() => return Ok(()),
        _ if value.is_number() => {
            emit(&vec![0; vars.len()], value.clone());
            return Ok(());
        }
        _ => {
            return Err(Error::new(format!(
                "{} is not a polynomial in the variables, but {}",
                value.brief(),
                value.kind()
            )));
        }
    };
    let mut main: SmallVec<[Option<usize>; 32]> = SmallVec::from_elem(None, vars.len());
    for (place, var) in poly.vars().iter().enumerate() {
        if let Some(index) = vars.iter().position(|other| other == var) {
            main[index] = Some(place);
        }
    }
    let is_too_large = |exps: &[u64]| {
        exps.iter().fold(0, |bits, e| bits | e) > MAX_EXPONENT as u64
            && main.iter().flatten().any(|&place| exps[place] > MAX_EXPONENT as u64)
    };
    if (0..poly.len()).any(|term| is_too_large(poly.exps(term))) {
        return Err(exponent_error());
    }
    if main.iter().flatten().count() == poly.vars().len() {
        let mut exps = Exponents::from_elem(0, vars.len());
        for term in 0..poly.len() {
            let own = poly.exps(term);
            exps.iter_mut().zip(&main).for_each(|(e, place)| *e = place.map_or(0, |place| own[place] as i32));
            emit(&exps, poly.coeff(term));
        }
        return Ok(());
    }
    match poly.body() {
        Body::Rational(body) => grouped(body.num(), &main).into_iter().for_each(|(exps, part)| {
            emit(&exps, poly.with_rational(QMPoly::new(part, body.den().clone())));
        }),
        Body::General(body) => {
            grouped(body, &main).into_iter().for_each(|(exps, part)| emit(&exps, Poly::general(poly.vars(), part)))
        }
    }
    Ok(())
}

/// The non-zero components of a list count from position 1; anything else is at position 0.
fn components(value: &Value) -> impl Iterator<Item = (u32, &Value)> {
    let listed = (1..).zip(value.as_list().into_iter().flat_map(List::iter)).filter(|(_, item)| !item.is_zero());
    listed.chain(value.as_list().is_none().then_some((0, value)))
}

/// About how many terms a value has.
fn length(value: &Value) -> usize {
    match value {
        Value::Dist(dist) => dist.coeffs().len(),
        // With parameters, many of these terms are in one coefficient.
        Value::Poly(poly) => poly.len().min(64),
        _ => 1,
    }
}

/// A polynomial, or a list of them, under the current order.
pub(super) fn distributed(order: &SharedOrder, value: &Value, vars: &[Var]) -> Result<Value> {
    let mut terms = Terms::with_capacity(vars.len(), length(value));
    for (position, component) in components(value) {
        each_term(component, vars, &mut |exps, coeff| terms.push(exps, position, coeff))?;
    }
    terms.sum(order, None)
}

/// A polynomial, a list of them or a distributed one, in `nvars` variables. `vars` is empty if they have no names.
pub(super) fn element(value: &Value, vars: &[Var], nvars: usize) -> Result<Element<Value>> {
    let mut element = Element::with_capacity(nvars, length(value));
    match value {
        Value::Dist(dist) if dist.nvars() != nvars => {
            return Err(Error::new(format!(
                "a distributed polynomial has {} variables instead of {nvars}",
                dist.nvars()
            )));
        }
        Value::Dist(dist) => {
            if !dist.terms().all(|term| term.0.iter().all(|e| (0..=MAX_EXPONENT).contains(e))) {
                return Err(exponent_error());
            }
            dist.terms().for_each(|(exps, position, coeff)| element.push(exps, position, coeff.clone()));
        }
        _ if value.is_zero() => {}
        _ if vars.len() != nvars => {
            return Err(Error::new(format!("{} is not a distributed polynomial", value.brief())));
        }
        _ => {
            for (position, component) in components(value) {
                each_term(component, vars, &mut |exps, coeff| element.push(exps, position, coeff))?;
            }
        }
    }
    Ok(element)
}

/// The terms of an element, to be finished as they stand or summed.
pub(super) fn terms_of(element: &Element<Value>) -> Terms {
    let mut terms = Terms::with_capacity(element.nvars(), element.coeffs().len());
    element.terms().for_each(|(exps, position, coeff)| terms.push(exps, position, coeff.clone()));
    terms
}

/// From so many terms on, they are sorted by packed exponents.
const MANY_TERMS: usize = 24;

/// [`ordinary`] for integer coefficients, non-negative exponents and distinct variables; otherwise `None`.
/// It writes only the variables that occur, and in the sequence in which a polynomial keeps them.
fn integral(terms: &[TermRef], vars: &[Var]) -> Option<Value> {
    let mut bits = Exponents::from_elem(0, vars.len());
    for (exps, _, coeff) in terms {
        coeff.as_int()?;
        bits.iter_mut().zip(*exps).for_each(|(bits, e)| *bits |= e);
    }
    let mut used: SmallVec<[usize; 32]> = (0..vars.len()).filter(|&var| bits[var] != 0).collect();
    used.sort_unstable_by_key(|&var| &vars[var]);
    if bits.iter().any(|&bits| bits < 0) || used.windows(2).any(|pair| vars[pair[0]] == vars[pair[1]]) {
        return None;
    }
    let mut sequence: SmallVec<[&TermRef; 8]> = terms.iter().collect();
    let width = |var: usize| bits[var].ilog2() + 1;
    if terms.len() >= MANY_TERMS && used.iter().map(|&var| width(var)).sum::<u32>() <= u128::BITS {
        sequence.sort_by_cached_key(|term| !used.iter().fold(0, |key, &var| key << width(var) | term.0[var] as u128));
    }
    let mut rows: SmallVec<[u64; 64]> = SmallVec::with_capacity(terms.len() * used.len());
    sequence.iter().for_each(|term| rows.extend(used.iter().map(|&var| term.0[var] as u64)));
    let row = |(index, term): (usize, &&TermRef)| {
        (&rows[index * used.len()..][..used.len()], term.2.as_int().cloned().unwrap_or_default())
    };
    let kept: SmallVec<[Var; 16]> = used.iter().map(|&var| vars[var].clone()).collect();
    Some(Poly::integral(&kept, ZMPoly::from_terms(kept.len(), sequence.iter().enumerate().map(row))))
}

/// The ordinary polynomial with these terms, whose exponents are as many as `vars`.
pub(super) fn ordinary<'a>(terms: impl Iterator<Item = TermRef<'a>>, vars: &[Var]) -> Result<Value> {
    let terms: SmallVec<[TermRef; 4]> = terms.collect();
    if let Some(poly) = integral(&terms, vars) {
        return Ok(poly);
    }
    let distinct = (1..vars.len()).all(|index| !vars[..index].contains(&vars[index]));
    let plain = distinct && terms.iter().all(|term| term.0.iter().all(|&e| e >= 0));
    let wide = |exps: &[i32]| exps.iter().map(|&e| e as u64).collect::<SmallVec<[u64; 8]>>();
    if plain && terms.iter().all(|term| term.2.is_number()) {
        let terms = terms.iter().map(|term| (wide(term.0), term.2.clone()));
        return Ok(Poly::general(vars, MPoly::from_terms(vars.len(), terms)));
    }
    let product = |&(exps, _, coeff): &TermRef| {
        if plain {
            return arith::mul(coeff, &Poly::integral(vars, ZMPoly::monomial(&wide(exps), 1.into())));
        }
        let mut powers = vars.iter().zip(exps).map(|(var, &e)| arith::power(&var.into(), &e.into()));
        powers.try_fold(coeff.clone(), |product, power| arith::mul(&product, &power?))
    };
    arith::sum(terms.iter().map(product).collect::<Result<_>>()?)
}

/// The list of the polynomials at the positions `1..=rank`.
pub(super) fn ordinary_list<'a>(terms: impl Iterator<Item = TermRef<'a>>, rank: u32, vars: &[Var]) -> Result<Value> {
    control::reserve(64.0 * f64::from(rank));
    let mut terms: Vec<TermRef> = terms.filter(|term| (1..=rank).contains(&term.1)).collect();
    terms.sort_by_key(|term| term.1);
    // The list grows from its end, and most of its items are 0.
    let (mut list, mut end) = (List::EMPTY, rank);
    let zeros = |count: u32, list| List::prepend((0..count).map(|_| Value::ZERO), list);
    for part in terms.chunk_by(|a, b| a.1 == b.1).rev() {
        list = List::cons(ordinary(part.iter().copied(), vars)?, zeros(end - part[0].1, list));
        end = part[0].1 - 1;
    }
    Ok(Value::List(zeros(end, list)))
}
