//! From values to constants and functions of the variable.

use super::{Exact, Outcome, Part};
use crate::algebra::constant::{Constant, Function, Polynomial};
use crate::algebra::float::BigFloat;
use crate::algebra::series::{Elementary, Node, NodeId};
use crate::algebra::{Int, QMPoly, Rat, ZMPoly};
use crate::builtins::algebraic::NumberField;
use crate::runtime::poly::Body;
use crate::runtime::print::descend;
use crate::runtime::{Error, Poly, Value, Var, VarKind};

/// The significant digits to which a decimal is rounded: all that a double is sure to keep.
const DECIMAL_DIGITS: usize = 15;

/// The fraction that a floating-point number stands for.
fn rounded_decimal(x: &BigFloat) -> Option<Rat> {
    let text = x.format_e(DECIMAL_DIGITS - 1);
    let (mantissa, exponent) = text.split_once('e')?;
    let digits = Rat::from(mantissa.replace('.', "").parse::<i64>().ok()?);
    let exponent = exponent.parse::<i64>().ok()? - (DECIMAL_DIGITS as i64 - 1);
    let scale = Rat::from(Int::new(10).pow(exponent.unsigned_abs()));
    Some(if exponent < 0 { digits / scale } else { digits * scale })
}

impl Exact<'_> {
    /// A value that does not depend on the variable.
    pub fn constant(&mut self, value: &Value) -> Outcome<Constant> {
        match self.part(value)? {
            Part::Constant(constant) => Ok(constant),
            Part::Function(_) => {
                Err(Error::new(format!("{} must not depend on {}", value.brief(), self.name())).into())
            }
        }
    }

    /// Any number, polynomial or fraction, with any forms.
    pub fn function(&mut self, value: &Value) -> Outcome<NodeId> {
        let part = self.part(value)?;
        Ok(self.node_of(part, value))
    }

    /// A node that must be a polynomial in the variable.
    pub fn polynomial(&mut self, id: NodeId) -> Outcome<Polynomial> {
        self.expression.polynomial(id).ok_or_else(|| self.not_rational(id).into())
    }

    fn push(&mut self, node: Node, source: &Value) -> NodeId {
        let id = self.expression.push(node);
        self.sources.resize(id + 1, source.clone());
        id
    }

    fn node_of(&mut self, part: Part, source: &Value) -> NodeId {
        match part {
            Part::Function(id) => id,
            Part::Constant(value) => {
                self.push(Node::Polynomial(Vec::from_iter((!value.is_zero()).then_some((0, value)))), source)
            }
        }
    }

    /// A function times a constant, which stays a polynomial if it is one.
    fn scaled(&mut self, id: NodeId, factor: Constant, source: &Value) -> NodeId {
        let node = match &self.expression[id] {
            Node::Polynomial(terms) => {
                let terms = terms.iter().map(|(exponent, coeff)| (*exponent, coeff * &factor));
                Node::Polynomial(terms.filter(|(_, coeff)| !coeff.is_zero()).collect())
            }
            _ => Node::Product(vec![(id, 1), (self.node_of(Part::Constant(factor), source), 1)]),
        };
        self.push(node, source)
    }

    fn part(&mut self, value: &Value) -> Outcome<Part> {
        descend(|| match value {
            Value::Poly(poly) => self.sum_of_terms(poly, value),
            Value::Frac(frac) => Ok(match (self.part(&frac.num)?, self.part(&frac.den)?) {
                (Part::Constant(num), Part::Constant(den)) => Part::Constant(num * den.recip()?),
                (Part::Function(num), Part::Constant(den)) => Part::Function(self.scaled(num, den.recip()?, value)),
                (num, Part::Function(den)) => {
                    let num = self.node_of(num, &frac.num);
                    Part::Function(self.push(Node::Quotient(num, den), value))
                }
            }),
            _ => self.number(value).map(Part::Constant),
        })
    }

    fn number(&mut self, value: &Value) -> Outcome<Constant> {
        let decimal = match value {
            Value::Complex(z) => return Ok(self.number(&z.re)? + self.number(&z.im)? * self.field.i()),
            Value::Alg(_) => return self.algebraic(value),
            Value::Float(x) if x.is_finite() => rounded_decimal(&BigFloat::from_f64(*x, 53)),
            Value::BigFloat(x) => rounded_decimal(&x.value),
            _ => None,
        };
        self.expression.has_decimals |= decimal.is_some();
        let fault = || Error::new(format!("{} is {}, which has no exact complex value", value.brief(), value.kind()));
        Ok(decimal.or_else(|| value.to_rat()).ok_or_else(fault)?.into())
    }

    /// A number in the roots of `newalg`.
    fn algebraic(&mut self, value: &Value) -> Outcome<Constant> {
        let numbers = NumberField::of(self.it, [value])?;
        let mut roots = vec![Constant::ZERO; numbers.vars.len()];
        for (place, (var, equation)) in numbers.vars.iter().zip(numbers.tower.equations()).enumerate().rev() {
            let VarKind::Root(label) = var.kind else { continue };
            let term = |(exponent, coeff): (u64, ZMPoly)| (exponent, Constant::evaluate(&coeff.into(), &roots));
            let terms: Vec<_> = equation.coefficients_in(place).into_iter().map(term).collect();
            roots[place] = self.field.any_root(label, &Polynomial::from_terms(&terms))?;
        }
        Ok(Constant::evaluate(&numbers.element(value)?, &roots))
    }

    /// A polynomial, as a sum of polynomials in the variable times products of the forms that depend on it.
    fn sum_of_terms(&mut self, poly: &Poly, source: &Value) -> Outcome<Part> {
        let parts = poly.vars().iter().map(|var| self.indeterminate(var)).collect::<Outcome<Vec<Part>>>()?;
        let own = self.variable.and_then(|var| poly.place(var));
        let functions: Vec<(usize, NodeId)> = (parts.iter().enumerate())
            .filter_map(|(place, part)| if let Part::Function(id) = part { Some((place, *id)) } else { None })
            .collect();
        let constant = |part: &Part| if let Part::Constant(value) = part { value.clone() } else { Constant::ONE };
        let point: Vec<Constant> = parts.iter().map(constant).collect();
        let value_of = |exact: &mut Self, coefficient: &Value| match coefficient {
            Value::Poly(part) => exact.evaluate(part, &poly.vars().iter().zip(&point).collect::<Vec<_>>()),
            number => exact.number(number),
        };
        if functions.is_empty() {
            return value_of(self, source).map(Part::Constant);
        }
        let coefficients = |value: &Value, place: usize| match value {
            Value::Poly(part) if let Some(place) = part.place(&poly.vars()[place]) => part.coefficients_in(place),
            _ => vec![(0, value.clone())],
        };
        let mut groups: Vec<(Vec<(NodeId, u64)>, Value)> = vec![(Vec::new(), source.clone())];
        for &(place, id) in functions.iter().filter(|&&(place, _)| Some(place) != own) {
            let split = |(factors, value): &(Vec<(NodeId, u64)>, Value)| {
                let with_power =
                    |(e, part)| (factors.iter().copied().chain((e > 0).then_some((id, e))).collect(), part);
                coefficients(value, place).into_iter().map(with_power).collect::<Vec<_>>()
            };
            groups = groups.iter().flat_map(split).collect();
        }
        let mut summands = Vec::new();
        for (mut factors, value) in groups {
            let mut terms = Vec::new();
            for (exponent, coefficient) in own.map_or_else(|| vec![(0, value.clone())], |own| coefficients(&value, own))
            {
                terms.extend(Some((exponent, value_of(self, &coefficient)?)).filter(|(_, coeff)| !coeff.is_zero()));
            }
            if !value.is_one() || factors.is_empty() {
                factors.push((self.push(Node::Polynomial(terms), &value), 1));
            }
            summands.push(if let [(only, 1)] = factors[..] { only } else { self.push(Node::Product(factors), source) });
        }
        Ok(Part::Function(if let [only] = summands[..] { only } else { self.push(Node::Sum(summands), source) }))
    }

    /// The value of a polynomial, given that of each of its variables.
    fn evaluate(&mut self, poly: &Poly, values: &[(&Var, &Constant)]) -> Outcome<Constant> {
        let value = |var: &Var| {
            values.iter().find(|(own, _)| *own == var).map_or(Constant::ZERO, |(_, value)| (*value).clone())
        };
        let point: Vec<Constant> = poly.vars().iter().map(value).collect();
        match poly.body() {
            Body::Rational(body) => Ok(Constant::evaluate(body, &point)),
            Body::General(body) => {
                let monomial = |exps| Constant::evaluate(&QMPoly::from(ZMPoly::monomial(exps, Int::ONE)), &point);
                let terms = body.terms().map(|(exps, coeff)| Ok(self.number(coeff)? * monomial(exps)));
                Ok(Constant::sum(&terms.collect::<Outcome<Vec<_>>>()?))
            }
        }
    }

    fn indeterminate(&mut self, var: &Var) -> Outcome<Part> {
        if let Some(known) = self.forms.get(var) {
            return Ok(known.clone());
        }
        let part = match var.form() {
            Some(form) => {
                let arguments = form.args.iter().map(|argument| self.part(argument)).collect::<Outcome<Vec<_>>>()?;
                let name = if form.orders.iter().all(|&order| order == 0) { &*var.name } else { "" };
                self.form(var, name, &arguments)?
            }
            None if Some(var) == self.variable => {
                Part::Function(self.push(Node::Polynomial(vec![(1, Constant::ONE)]), &var.into()))
            }
            None => Part::Constant(self.parameter(var)),
        };
        self.forms.insert(var.clone(), part.clone());
        Ok(part)
    }

    fn form(&mut self, var: &Var, name: &str, arguments: &[Part]) -> Outcome<Part> {
        use Part::{Constant as Fixed, Function as Varying};
        let source = &Value::from(var);
        let node = match (name, Elementary::named(name), arguments) {
            (_, Some(function), [Varying(x)]) => Node::Apply(function, *x),
            ("pow", _, [Varying(base), Fixed(exponent)]) => Node::Power(*base, exponent.clone()),
            ("pow", _, [Fixed(base), Varying(exponent)]) => {
                let logarithm = self.field.log(base)?;
                Node::Apply(Elementary::Exp, self.scaled(*exponent, logarithm, source))
            }
            ("pow", _, [Varying(base), Varying(exponent)]) => {
                let logarithm = self.push(Node::Apply(Elementary::Log, *base), source);
                Node::Apply(Elementary::Exp, self.push(Node::Product(vec![(logarithm, 1), (*exponent, 1)]), source))
            }
            _ if arguments.iter().any(|argument| matches!(argument, Varying(_))) => {
                let error = Error::new(format!("{} is not an elementary function of {}", source.brief(), self.name()));
                return Err(error
                    .hint("use exp, log, powers, and the circular and hyperbolic functions and their inverses")
                    .into());
            }
            (_, Some(function), [Fixed(x)]) => return Ok(Fixed(function.at(self.field, x)?)),
            ("pow", _, [Fixed(base), Fixed(exponent)]) => return Ok(Fixed(self.field.power(base, exponent)?)),
            ("abs", _, [Fixed(x)]) => return Ok(Fixed(self.field.abs(x)?)),
            ("factorial", _, [Fixed(x)]) => return Ok(Fixed(self.field.verbatim(Function::Factorial, x))),
            ("@pi", _, []) => return Ok(Fixed(self.field.pi())),
            ("@e", _, []) => return Ok(Fixed(self.field.exp(&Constant::ONE)?)),
            // Nothing is known of a declared function, so its value is generic.
            _ => return Ok(Fixed(self.parameter(var))),
        };
        Ok(Varying(self.push(node, source)))
    }
}
