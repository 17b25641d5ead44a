//! Reduction by linear algebra, as scripts spell it out: the multiples of divisors that a reduction needs (the symbolic
//! preprocessing of F4), reduction by those multiples, and the relations among tabulated normal forms.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use super::coefficients::{common_factor, modulo, quotient};
use super::convert::{as_dist, as_dist_or_zero, distributed, ordinary};
use super::orders::Order;
use crate::algebra::linalg::Matrix;
use crate::algebra::{Int, Rat, control};
use crate::builtins::Topic;
use crate::runtime::dist::Dist;
use crate::runtime::poly::{to_qmpoly, variables};
use crate::runtime::{Args, Builtin, Error, Interp, Result, Value, arith};

pub(super) const TOPIC: Topic = Topic {
    title: "Reduction by linear algebra",
    entries: &[
        Builtin::extra(
            "dp_symb_preproc(Ds,G[,Heads])",
            "[Reducers,Terms]: the multiples of G that reduce the list Ds, and all terms that occur. With marked heads, \
             [Reducers,Heads,ReducedTerms,Times], or 0 if the reduction goes in a circle.",
            "dp_symb_preproc([<<3>>],[<<2>>-3*<<0>>]);",
            preprocess,
        ),
        Builtin::extra(
            "dp_true_lnf(D,Reducers[,Heads])",
            "[numerator,denominator] of D after constant multiples of the reducers have cancelled their heads in it.",
            "dp_true_lnf(<<2>>+<<0>>,[2*<<2>>-<<1>>]);",
            |_, args| reduce(args, args.len() == 3, None),
        ),
        Builtin::extra(
            "dp_true_lnf_mod(D,Reducers,HeadsOrP[,P])",
            "`dp_true_lnf` modulo the prime P, which comes last.",
            "dp_true_lnf_mod(<<2>>+<<0>>,[2*<<2>>-<<1>>],7);",
            |_, args| reduce(args, args.len() == 4, Some(args.small_prime(args.len() - 1)?)),
        ),
        Builtin::extra(
            "tolex_main(V,Order,Table,Shapes,P,Basis)",
            "For each of the polynomials Shapes, in reverse, the member of the ideal that has its terms; 0 if one has \
             none. Table holds their normal forms, from `gennf`.",
            "tolex_main([x],0,gennf([2*x^2-1],[x^2,x,1],[x],0,x,1)[0],[x^2+3],7,[<<1>>,<<0>>]);",
            members_with_terms,
        ),
    ],
};

/// A polynomial, and the term of it that counts as its head.
struct Marked {
    poly: Value,
    head: Vec<i32>,
    lead: Value,
}

fn coefficient(poly: &Value, exps: &[i32]) -> Option<Value> {
    as_dist(poly)?.terms().find(|term| term.0 == exps).map(|term| term.2.clone())
}

/// A list of distributed polynomials or zeros that is argument `index`.
fn polynomials(args: &Args, index: usize) -> Result<Vec<Value>> {
    let is_polynomial = |item: &Value| item.is_zero() || item.type_code() == 9;
    args.read(index, "a list of distributed polynomials", |list| {
        list.items().filter(|all| all.iter().all(is_polynomial))
    })
}

/// The non-zero polynomials of argument 2, with the heads of argument 3 if they are marked.
fn divisors(args: &Args, is_marked: bool, prime: Option<u32>) -> Result<Vec<Marked>> {
    let (polys, heads) = (polynomials(args, 1)?, polynomials(args, 1 + usize::from(is_marked))?);
    let unfit = || args.expected(2, "a list with one term of each polynomial");
    if polys.len() != heads.len() {
        return Err(unfit());
    }
    let mut marked = Vec::new();
    for (poly, head) in polys.into_iter().zip(heads) {
        let poly = prime.map_or(Ok(poly.clone()), |prime| modulo(&poly, prime))?;
        if !poly.is_zero() {
            let head = as_dist(if is_marked { &head } else { &poly }).ok_or_else(unfit)?.head().0.to_vec();
            marked.push(Marked { lead: coefficient(&poly, &head).ok_or_else(unfit)?, poly, head });
        }
    }
    Ok(marked)
}

fn monomials(poly: &Value) -> impl Iterator<Item = &[i32]> {
    as_dist(poly).into_iter().flat_map(Dist::terms).map(|term| term.0)
}

/// The one number of variables that all these polynomials have.
fn common_width<'a>(polys: impl Iterator<Item = &'a Value>) -> Result<usize> {
    let mut widths: BTreeSet<usize> = polys.filter_map(as_dist).map(Dist::nvars).collect();
    let width = widths.pop_first().unwrap_or(0);
    let mismatch = || Error::new("the distributed polynomials have different numbers of variables");
    widths.is_empty().then_some(width).ok_or_else(mismatch)
}

fn preprocess(it: &mut Interp, args: &Args) -> Result<Value> {
    let is_marked = args.len() == 3;
    let (dividends, divisors) = (polynomials(args, 0)?, divisors(args, is_marked, None)?);
    let order = it.term_order.get(common_width(dividends.iter().chain(divisors.iter().map(|by| &by.poly)))?);
    let term = |exps: &[i32], coeff: Value| Dist::term(&it.term_order, exps, 0, coeff);

    // Every term that can occur, with the multiple of the first divisor whose head divides it.
    let mut reducers: FxHashMap<Vec<i32>, Option<Marked>> = FxHashMap::default();
    let mut waiting: Vec<Vec<i32>> = dividends.iter().flat_map(monomials).map(<[_]>::to_vec).collect();
    while let Some(exps) = waiting.pop() {
        control::checkpoint();
        if reducers.contains_key(&exps) {
            continue;
        }
        let cofactor = |by: &Marked| -> Option<Vec<i32>> {
            exps.iter().zip(&by.head).map(|(a, b)| a.checked_sub(*b).filter(|gap| *gap >= 0)).collect()
        };
        let mut reducer = None;
        if let Some((by, cofactor)) = divisors.iter().find_map(|by| Some((by, cofactor(by)?))) {
            let poly = arith::mul(&term(&cofactor, Value::ONE), &by.poly)?;
            waiting.extend(monomials(&poly).map(<[_]>::to_vec));
            reducer = Some(Marked { poly, head: exps.clone(), lead: by.lead.clone() });
        }
        reducers.insert(exps, reducer);
    }
    let mut sorted: Vec<_> = reducers.into_iter().collect();
    sorted.sort_by(|a, b| order.compare(&b.0, &a.0));
    let rows: Vec<&Marked> = sorted.iter().filter_map(|(_, reducer)| reducer.as_ref()).collect();
    if !is_marked {
        let terms = Value::list(sorted.iter().map(|(exps, _)| term(exps, Value::ONE)));
        return Ok(Value::list([Value::list(rows.iter().map(|row| row.poly.clone())), terms]));
    }
    let Some(sequence) = one_pass_sequence(&rows) else { return Ok(Value::ZERO) };
    Ok(Value::list([
        Value::list(sequence.iter().map(|row| row.poly.clone())),
        Value::list(sequence.iter().map(|row| term(&row.head, row.lead.clone()))),
        Value::list(rows.iter().map(|row| term(&row.head, Value::ONE))),
        // Risa/Asir has the times of its three steps here.
        Value::list([Value::ZERO; 3]),
    ]))
}

/// Kahn's topological sort, which takes the earliest row whose head is in no remaining row. `None` for a cycle.
fn one_pass_sequence<'a>(rows: &[&'a Marked]) -> Option<Vec<&'a Marked>> {
    let places: FxHashMap<&[i32], usize> = rows.iter().enumerate().map(|(k, row)| (&row.head[..], k)).collect();
    let places = &places;
    let feeds =
        |k: usize| monomials(&rows[k].poly).filter_map(|exps| places.get(exps).copied()).filter(move |&j| j != k);
    let mut sources = vec![0usize; rows.len()];
    (0..rows.len()).flat_map(feeds).for_each(|j| sources[j] += 1);
    let mut ready: BTreeSet<usize> = (0..rows.len()).filter(|&k| sources[k] == 0).collect();
    let mut sequence = Vec::new();
    while let Some(k) = ready.pop_first() {
        sequence.push(rows[k]);
        for j in feeds(k) {
            sources[j] -= 1;
            ready.extend((sources[j] == 0).then_some(j));
        }
    }
    (sequence.len() == rows.len()).then_some(sequence)
}

/// One pass through the reducers: as listed if their heads are marked, and else by falling heads.
fn reduce(args: &Args, is_marked: bool, prime: Option<u32>) -> Result<Value> {
    let dividend = args.read(0, "a distributed polynomial", as_dist_or_zero)?;
    let mut reducers = divisors(args, is_marked, prime)?;
    common_width(reducers.iter().map(|by| &by.poly).chain([&args[0]]))?;
    if let Some(order) = dividend.filter(|_| !is_marked).map(Dist::order) {
        reducers.sort_by(|a, b| order.compare(&b.head, &a.head));
    }
    let image = |value: &Value| prime.map_or(Ok(value.clone()), |prime| modulo(value, prime));
    let (mut numerator, mut denominator) = (image(&args[0])?, image(&Value::ONE)?);
    for by in &reducers {
        control::checkpoint();
        let Some(coeff) = coefficient(&numerator, &by.head) else { continue };
        let is_over_q = |value: &Value| to_qmpoly(value, &variables([value])).is_some();
        let common = if is_over_q(&coeff) && is_over_q(&by.lead) {
            common_factor(&[coeff.clone(), by.lead.clone()])?
        } else {
            by.lead.clone()
        };
        let (scale, multiple) = (quotient(&by.lead, &common)?, quotient(&coeff, &common)?);
        numerator = arith::sub(&arith::mul(&scale, &numerator)?, &arith::mul(&multiple, &by.poly)?)?;
        denominator = arith::mul(&denominator, &scale)?;
    }
    Ok(Value::list([numerator, denominator]))
}

/// The exponents and rational coefficients of a polynomial.
type Form = Vec<(Vec<i32>, Rat)>;

/// The normal form of each term of `[[[form,term],...],C]`, up to the common factor `C`.
fn normal_forms(table: &Value) -> Option<FxHashMap<Vec<i32>, Form>> {
    let entry = |pair: &Value| {
        let [form, term] = &pair.items()?[..] else { return None };
        let terms = as_dist_or_zero(form)?.into_iter().flat_map(Dist::terms);
        let form = terms.map(|(exps, _, coeff)| Some((exps.to_vec(), coeff.to_rat()?))).collect::<Option<_>>()?;
        Some((as_dist(term)?.head().0.to_vec(), form))
    };
    table.items()?.first()?.items()?.iter().map(entry).collect()
}

/// Solves over Q, so the prime and the basis of the quotient are not needed.
fn members_with_terms(it: &mut Interp, args: &Args) -> Result<Value> {
    let (vars, forms) = (args.vars(0)?, args.read(2, "a table of normal forms over Q, as gennf gives", normal_forms)?);
    Order::read(args, 1)?.make_current(it);
    let mut members = Vec::new();
    for shape in args.items(3)? {
        let shape = distributed(&it.term_order, &shape, &vars)?;
        // The lexicographic head comes last, so that it has no pivot if the other terms can cancel it.
        let terms: Vec<&[i32]> = monomials(&shape).collect::<BTreeSet<_>>().into_iter().collect();
        let columns = terms.iter().map(|exps| forms.get(*exps)).collect::<Option<Vec<_>>>();
        let columns = columns.ok_or_else(|| Error::new("the table lacks the normal form of a term"))?;
        let mut rows: FxHashMap<&[i32], Vec<Rat>> = FxHashMap::default();
        for (j, (exps, coeff)) in columns.iter().enumerate().flat_map(|(j, form)| form.iter().map(move |t| (j, t))) {
            rows.entry(exps).or_insert_with(|| vec![Rat::ZERO; terms.len()])[j] = coeff.clone();
        }
        let relations = Matrix::from_rows(terms.len(), rows.into_values().collect()).cleared().0.nullspace();
        let has_head = |relation: &Vec<_>| relation.last().is_some_and(|lead: &Int| !lead.is_zero());
        let Some(relation) = relations.into_iter().find(has_head) else { return Ok(Value::ZERO) };
        let coeffs: Vec<Value> = relation.into_iter().map(Value::from).collect();
        let nonzero = terms.iter().zip(&coeffs).filter(|term| !term.1.is_zero());
        members.push(ordinary(nonzero.map(|(exps, coeff)| (*exps, 0, coeff)), &vars)?);
    }
    Ok(Value::list(members.into_iter().rev()))
}
