//! The number field that some values live in, and the way between them and `algebra`.

use super::roots;
use crate::algebra::number_field::{KPoly, Tower};
use crate::algebra::{MPoly, QMPoly, ZMPoly};
use crate::runtime::poly::{fraction_parts, to_qmpoly};
use crate::runtime::{Error, Interp, Poly, Result, Value, Var};

pub struct Field {
    /// The variable `t#n` of each root of the tower.
    pub vars: Vec<Var>,
    pub tower: Tower,
}

fn inexact(value: &Value) -> Error {
    Error::new(format!("{} is not a rational or algebraic number", value.brief()))
}

impl Field {
    /// The field of all roots in `values`.
    pub fn of<'a>(it: &mut Interp, values: impl IntoIterator<Item = &'a Value>) -> Result<Field> {
        let indices = roots::with_ancestors(it, roots::occurring(values));
        let vars: Vec<Var> = indices.iter().rev().map(|&index| it.vars.root(index)).collect();
        let equation = |&index: &usize| {
            let equation = roots::equation(it, index)?;
            Ok(to_qmpoly(&equation, &vars).ok_or_else(|| inexact(&equation))?.num().clone())
        };
        let equations = indices.iter().rev().map(equation).collect::<Result<_>>()?;
        Ok(Field { vars, tower: Tower::new(equations)? })
    }

    /// A rational or algebraic number in normal form.
    pub fn element(&self, number: &Value) -> Result<QMPoly> {
        let (num, den) = fraction_parts(if let Value::Alg(expression) = number { expression } else { number });
        let part = |part| to_qmpoly(part, &self.vars).ok_or_else(|| inexact(number));
        let num = part(num)?;
        Ok(if den.is_one() { self.tower.reduce(&num) } else { self.tower.divide(&num, &*part(&den)?)? })
    }

    pub fn number(&self, element: &QMPoly) -> Value {
        Value::algebraic(Poly::rational(&self.vars, element.clone()))
    }

    /// A number, or a polynomial in one variable.
    pub fn poly(&self, value: &Value) -> Result<KPoly> {
        let terms = if let Value::Poly(poly) = value { poly.coefficients_in(0) } else { vec![(0, value.clone())] };
        let terms = terms.iter().map(|(exponent, coeff)| Ok((*exponent, self.element(coeff)?)));
        Ok(self.tower.poly_from_terms(terms.collect::<Result<_>>()?))
    }

    /// The multiple of a monic polynomial that is primitive over the integers.
    pub fn primitive(&self, var: &Var, poly: &KPoly) -> Value {
        self.unflattened(var, self.tower.flat(poly).num())
    }

    /// The value of a polynomial in `var` and then the roots.
    pub fn unflattened(&self, var: &Var, flat: &ZMPoly) -> Value {
        let term = |(exponent, coeff): (u64, ZMPoly)| ([exponent], self.number(&coeff.without_first_variable().into()));
        Poly::general(std::slice::from_ref(var), MPoly::from_terms(1, flat.coefficients_in(0).into_iter().map(term)))
    }
}
