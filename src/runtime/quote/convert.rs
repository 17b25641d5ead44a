//! Making quoted expressions from source and from values.

use std::rc::Rc;

use super::{Node, Quote};
use crate::runtime::arith::{is_negative, neg};
use crate::runtime::compile::{Compiler, Operand};
use crate::runtime::finite::Kind;
use crate::runtime::print::descend;
use crate::runtime::{Error, Poly, Result, Value, Var};
use crate::syntax::ast::{Arith, BinaryOp, Expr, ExprKind};

impl Compiler<'_> {
    /// `quote(expr)`.
    pub(in crate::runtime) fn quote(&mut self, expr: &Expr) -> Result<Node> {
        descend(|| self.quote_node(expr))
    }

    fn quotes(&mut self, exprs: &[Expr]) -> Result<Vec<Node>> {
        exprs.iter().map(|expr| self.quote(expr)).collect()
    }

    fn quote_node(&mut self, expr: &Expr) -> Result<Node> {
        Ok(Rc::new(match &expr.kind {
            ExprKind::Variable(name) => Quote::Variable(name.clone(), self.is_top_level(name)),
            ExprKind::Word(name) if matches!(&**name, "@pi" | "@e") => Quote::Call(name.clone(), Vec::new()),
            ExprKind::Word(name) if let Some(kind) = Kind::generated_by(name) => {
                Quote::Value(self.it.field_generator(kind))
            }
            ExprKind::Group(inner) => Quote::Group(self.quote(inner)?),
            ExprKind::Negate(inner) => Quote::Minus(self.quote(inner)?),
            ExprKind::Not(inner) => Quote::Not(self.quote(inner)?),
            ExprKind::Factorial(inner) => Quote::Call("factorial".into(), vec![self.quote(inner)?]),
            ExprKind::List(items, None) => Quote::List(self.quotes(items)?),
            ExprKind::Monomial(exps, None) => Quote::Monomial(self.quotes(exps)?),
            ExprKind::Index(container, index) => Quote::Index(self.quote(container)?, self.quote(index)?),
            ExprKind::Choice(parts) => {
                Quote::Choice([self.quote(&parts[0])?, self.quote(&parts[1])?, self.quote(&parts[2])?])
            }
            ExprKind::Assign(target, None, value) => Quote::Assign(self.quote(target)?, self.quote(value)?),
            ExprKind::Chain(first, links) => {
                let first = self.quote(first)?;
                return links.iter().try_fold(first, |left, link| {
                    Ok(Rc::new(Quote::Binary(link.op, left, self.quote(&link.operand)?)))
                });
            }
            ExprKind::Call(name, arguments) if &**name == "quote" && arguments.values.len() == 1 => {
                Quote::Value(Value::Quote(self.quote(&arguments.values[0])?))
            }
            ExprKind::Call(name, arguments) => {
                let call = Quote::Call(self.function(name).name.clone(), self.quotes(&arguments.values)?);
                let options = arguments
                    .options
                    .iter()
                    .map(|(key, value)| Ok((key.clone(), self.quote(value)?)))
                    .collect::<Result<Vec<_>>>()?;
                if options.is_empty() { call } else { Quote::WithOptions(Rc::new(call), options) }
            }
            ExprKind::Indirect(function, arguments) => Quote::Call(
                "call".into(),
                vec![self.quote(function)?, Rc::new(Quote::List(self.quotes(&arguments.values)?))],
            ),
            _ => match self.expression(expr)? {
                Operand::Constant(value) => Quote::Value(value),
                _ => return Err(Error::new("this kind of expression cannot be quoted").at(expr.pos)),
            },
        }))
    }
}

fn leaf(value: impl Into<Value>) -> Node {
    Rc::new(Quote::Value(value.into()))
}

fn binary(op: Arith, a: Node, b: Node) -> Node {
    Rc::new(Quote::Binary(BinaryOp::Arith(op), a, b))
}

fn call(name: &str, args: Vec<Node>) -> Node {
    Rc::new(Quote::Call(name.into(), args))
}

/// A term without its sign, and whether that sign is minus.
type Signed = (bool, Node);

/// The sum of signed terms, which are at least one.
fn signed_sum(terms: impl IntoIterator<Item = Result<Signed>>) -> Result<Node> {
    let mut sum = None;
    for term in terms {
        sum = Some(match (sum, term?) {
            (None, (true, term)) => Rc::new(Quote::Minus(term)),
            (None, (false, term)) => term,
            (Some(sum), (minus, term)) => binary(if minus { Arith::Sub } else { Arith::Add }, sum, term),
        });
    }
    Ok(sum.unwrap_or_else(|| leaf(0)))
}

/// `coeff * factor`, where a coefficient of several terms gets parentheses.
fn scaled(coeff: &Value, factor: Node) -> Result<Signed> {
    let (minus, coeff) = match coeff {
        Value::Int(n) if n.abs().is_one() => return Ok((n.is_negative(), factor)),
        Value::Poly(poly) => match <[_; 1]>::try_from(summands(poly)?) {
            Ok([only]) => only,
            Err(terms) => (false, Rc::new(Quote::Group(signed_sum(terms.into_iter().map(Ok))?))),
        },
        Value::Frac(_) => (false, Quote::of_value(coeff)?),
        _ => number(coeff)?,
    };
    Ok((minus, binary(Arith::Mul, coeff, factor)))
}

fn number(value: &Value) -> Result<Signed> {
    Ok(if is_negative(value) { (true, leaf(neg(value)?)) } else { (false, leaf(value.clone())) })
}

/// The terms of a polynomial as it prints.
fn summands(poly: &Poly) -> Result<Vec<Signed>> {
    let (mut terms, var) = (Vec::new(), variable(poly.main_var())?);
    for (exponent, coeff) in poly.coefficients_in(0) {
        match (exponent, &coeff) {
            (0, Value::Poly(rest)) => terms.push(match <[_; 1]>::try_from(descend(|| summands(rest))?) {
                Ok([only]) => only,
                Err(several) => (false, signed_sum(several.into_iter().map(Ok))?),
            }),
            (0, _) => terms.push(number(&coeff)?),
            (1, _) => terms.push(descend(|| scaled(&coeff, var.clone()))?),
            _ => terms.push(descend(|| scaled(&coeff, binary(Arith::Pow, var.clone(), leaf(exponent))))?),
        }
    }
    Ok(terms)
}

fn variable(var: &Var) -> Result<Node> {
    let Some(form) = var.form().filter(|form| form.orders.iter().all(|&order| order == 0)) else {
        return Ok(leaf(var));
    };
    let args = all(form.args.iter())?;
    Ok(match &args[..] {
        [base, exponent] if &*var.name == "pow" => {
            let base = if form.args[0].as_var().is_some() { base.clone() } else { Rc::new(Quote::Group(base.clone())) };
            binary(Arith::Pow, base, exponent.clone())
        }
        _ => call(&var.name, args),
    })
}

fn all<'a>(values: impl Iterator<Item = &'a Value>) -> Result<Vec<Node>> {
    values.map(|value| descend(|| Quote::of_value(value))).collect()
}

impl Quote {
    /// What `objtoquote` gives: the expression that the value prints as.
    pub fn of_value(value: &Value) -> Result<Node> {
        let list = |items: &[Value]| Ok(Rc::new(Quote::List(all(items.iter())?)));
        match value {
            Value::Quote(quote) => Ok(quote.clone()),
            Value::Poly(poly) => signed_sum(summands(poly)?.into_iter().map(Ok)),
            Value::Frac(frac) => Ok(binary(Arith::Div, Quote::of_value(&frac.num)?, Quote::of_value(&frac.den)?)),
            Value::List(items) => Ok(Rc::new(Quote::List(all(items.iter())?))),
            Value::Vector(vector) => Ok(call("vector", vec![leaf(vector.len()), list(&vector.items())?])),
            Value::Matrix(matrix) => {
                let rows = matrix.rows().iter().map(|row| list(&row.items())).collect::<Result<_>>()?;
                Ok(call("matrix", vec![leaf(matrix.height()), leaf(matrix.width()), Rc::new(Quote::List(rows))]))
            }
            Value::Dist(dist) if value.type_code() == 9 => signed_sum(dist.terms().map(|(exps, _, coeff)| {
                scaled(coeff, call("exponent_vector", exps.iter().map(|&exponent| leaf(exponent)).collect()))
            })),
            _ => signed_sum([number(value)]),
        }
    }
}
