//! Values as LaTeX.

mod names;
mod quote;

use names::{escaped, symbol};

use crate::algebra::control;
use crate::runtime::arith::is_negative;
use crate::runtime::print::descend;
use crate::runtime::{Form, Poly, Value, Var, VarKind};

pub(super) fn typeset(value: &Value) -> String {
    descend(|| match value {
        Value::Rat(q) => {
            format!("{}\\frac{{{}}}{{{}}}", if q.is_negative() { "-" } else { "" }, q.num().abs(), q.den())
        }
        Value::Float(x) if x.is_infinite() => format!("{}\\infty", if *x < 0.0 { "-" } else { "" }),
        Value::Float(x) if x.is_nan() => "\\mathrm{NaN}".into(),
        Value::Float(_) | Value::BigFloat(_) => decimal(&value.to_string()),
        Value::Int(_) | Value::Mod(..) | Value::UInt(_) => value.to_string(),
        Value::Alg(expression) => typeset(expression),
        Value::Complex(z) => sum([(z.re.clone(), String::new()), (z.im.clone(), "i".into())]),
        Value::Poly(poly) => polynomial(poly),
        Value::Frac(frac) if frac.den.is_one() => typeset(&frac.num),
        Value::Frac(frac) => format!("\\frac{{{}}}{{{}}}", typeset(&frac.num), typeset(&frac.den)),
        Value::List(list) => format!("\\left[{}\\right]", joined(list.iter(), ", ")),
        Value::Vector(vector) => matrix(&[vector.to_vec()]),
        Value::Matrix(rows) => matrix(&rows.to_rows()),
        Value::Struct(instance) => format!("\\left\\{{{}\\right\\}}", joined(instance.fields.items().iter(), ", ")),
        Value::Dist(dist) => sum(dist.terms().map(|(exps, position, coeff)| (coeff.clone(), monomial(exps, position)))),
        Value::Quote(tree) => quote::typeset_quote(tree),
        Value::Str(_) | Value::TextBuffer(_) => format!("\\text{{{}}}", escaped(&value.to_string())),
        Value::Bytes(_) | Value::Object(_) | Value::Void => format!("\\texttt{{{}}}", escaped(&value.to_string())),
    })
}

fn joined<'a>(items: impl IntoIterator<Item = &'a Value>, separator: &str) -> String {
    let parts: Vec<String> = items.into_iter().map(typeset).collect();
    // The caller copies the joined text once more.
    control::make_room(2 * parts.iter().map(String::len).sum::<usize>());
    parts.join(separator)
}

fn parenthesised(text: &str) -> String {
    format!("\\left({text}\\right)")
}

fn matrix(rows: &[Vec<Value>]) -> String {
    let body = rows.iter().map(|row| joined(row, " & ")).collect::<Vec<_>>().join(" \\\\ ");
    match rows.first().map_or(0, Vec::len) {
        // The limit of amsmath's matrices.
        ..=10 => format!("\\begin{{pmatrix}} {body} \\end{{pmatrix}}"),
        width => parenthesised(&format!("\\begin{{array}}{{*{{{width}}}{{c}}}} {body} \\end{{array}}")),
    }
}

fn decimal(printed: &str) -> String {
    match printed.split_once('e').and_then(|(digits, exponent)| Some((digits, exponent.parse::<i64>().ok()?))) {
        Some((digits, exponent)) => format!("{digits} \\times 10^{{{exponent}}}"),
        None => printed.into(),
    }
}

/// Whether the value is typeset as a sum of several terms.
fn is_sum(value: &Value) -> bool {
    match value {
        Value::Alg(expression) => is_sum(expression),
        Value::Complex(z) => !z.re.is_zero(),
        Value::Poly(poly) => poly.len() > 1,
        Value::Frac(frac) => frac.den.is_one() && is_sum(&frac.num),
        Value::Dist(dist) => dist.coeffs().len() > 1,
        _ => false,
    }
}

/// A product. Its factors stand side by side, unless they would then read as one number or as one word.
fn times(mut left: String, right: &str) -> String {
    let start = right.trim_start_matches('{');
    let is_number = start.starts_with(|c: char| c.is_ascii_digit()) || start.starts_with("\\frac");
    let joins_words = names::ends_with_word(&left) && names::starts_with_word(start);
    if !left.is_empty() {
        left += if is_number || joins_words { " \\cdot " } else { " " };
    }
    left + right
}

/// The sum of coefficients times typeset monomials, which are empty for 1.
fn sum(terms: impl IntoIterator<Item = (Value, String)>) -> String {
    let mut text = String::new();
    for (coeff, monomial) in terms.into_iter().filter(|(coeff, _)| !coeff.is_zero()) {
        control::checkpoint();
        let term = match typeset(&coeff) {
            factor if monomial.is_empty() => factor,
            factor if factor == "1" || factor == "-1" => factor.replace('1', &monomial),
            factor if is_sum(&coeff) => times(parenthesised(&factor), &monomial),
            factor => times(factor, &monomial),
        };
        text += &match term.strip_prefix('-') {
            _ if text.is_empty() => term,
            Some(size) => format!(" - {size}"),
            None => format!(" + {term}"),
        };
    }
    text
}

/// The terms in their order. Within one, constants come first, then variables by name, then functions.
fn polynomial(poly: &Poly) -> String {
    let mut vars: Vec<_> = poly.vars().iter().enumerate().collect();
    vars.sort_by_key(|(_, var)| (var.form().is_some_and(|form| !form.args.is_empty()), var.name.clone()));
    sum((0..poly.len()).map(|term| {
        let powers = vars.iter().map(|&(place, var)| (var, poly.exps(term)[place])).filter(|power| power.1 > 0);
        (poly.coeff(term), powers.fold(String::new(), |text, (var, exponent)| times(text, &power(var, exponent))))
    }))
}

fn raised(base: &str, exponent: impl std::fmt::Display) -> String {
    match exponent.to_string() {
        one if one == "1" => base.into(),
        exponent => format!("{base}^{{{exponent}}}"),
    }
}

/// A distributed monomial, in the variables `x_0, x_1, ...` and the unit vectors `e_1, e_2, ...`.
fn monomial(exps: &[i32], position: u32) -> String {
    let powers = exps.iter().enumerate().filter(|(_, exponent)| **exponent != 0);
    let powers = powers.map(|(index, exponent)| raised(&format!("x_{{{index}}}"), exponent));
    powers.chain((position > 0).then(|| format!("e_{{{position}}}"))).collect::<Vec<_>>().join(" ")
}

fn power(var: &Var, exponent: u64) -> String {
    match &var.kind {
        VarKind::Root(index) => raised(&format!("\\alpha_{{{index}}}"), exponent),
        VarKind::Form(form) if !form.args.is_empty() => match function(&var.name, form) {
            text if exponent > 1 && matches!(&*var.name, "pow" | "exp") => raised(&parenthesised(&text), exponent),
            text => raised(&text, exponent),
        },
        _ => raised(&symbol(&var.name), exponent),
    }
}

/// Whether the value needs no parentheses before an exponent or a factorial sign.
fn is_atom(value: &Value) -> bool {
    let is_plain = |var: &Var| var.form().is_none_or(|form| form.args.is_empty());
    value.as_int().is_some() && !is_negative(value) || value.as_var().is_some_and(is_plain)
}

fn atom(value: &Value) -> String {
    if is_atom(value) { typeset(value) } else { parenthesised(&typeset(value)) }
}

fn function(name: &str, form: &Form) -> String {
    let root_degree = |exponent: &Value| exponent.to_rat().filter(|q| q.num().is_one()).map(|q| q.den().to_string());
    let args = || parenthesised(&joined(&form.args, ", "));
    match (name, &form.args[..]) {
        _ if form.orders.iter().any(|&order| order > 0) => {
            let orders: Vec<_> = form.orders.iter().map(u32::to_string).collect();
            format!("{}^{{({})}}{}", names::function(name), orders.join(","), args())
        }
        ("pow", [base, exponent]) => match root_degree(exponent).as_deref() {
            Some("2") => format!("\\sqrt{{{}}}", typeset(base)),
            Some(degree) => format!("\\sqrt[{degree}]{{{}}}", typeset(base)),
            None => {
                format!("{}^{{{}}}", atom(base), exponent.to_rat().map_or_else(|| typeset(exponent), |q| q.to_string()))
            }
        },
        ("exp", [exponent]) => format!("e^{{{}}}", typeset(exponent)),
        ("abs", [x]) => format!("\\left|{}\\right|", typeset(x)),
        ("factorial", [x]) => format!("{}!", atom(x)),
        _ => names::function(name) + &args(),
    }
}
