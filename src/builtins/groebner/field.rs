//! The engine over each field of coefficients, behind one interface on values.

use super::coefficients::cleared;
use crate::algebra::groebner::{
    Depth, Divider, Domain, Element, Elements, Engine, Integers, Parameters, Round, SmallPrime, Space, WordPrime,
    monomial_ideal,
};
use crate::algebra::ideal::Quotient;
use crate::algebra::{Int, ZMPoly, Zp, number_theory};
use crate::runtime::{Args, Error, Poly, Result, Value, Var, arith, finite, poly};

/// A polynomial or module element with values as its coefficients.
pub(super) type Vector = Element<Value>;

/// Linear algebra changes the order of a zero-dimensional ideal up to this bound on its dimension.
const LARGEST_QUOTIENT: usize = 4000;

/// How values become the coefficients of a domain, and come back.
pub(super) trait Coding: Clone + 'static {
    type Domain: Engine;

    fn domain(&self) -> Self::Domain;
    /// A multiple of an element without fractions, and the factor that it took.
    fn read(&self, element: &Vector) -> Result<(Element<<Self::Domain as Domain>::Coeff>, Value)>;
    fn value(&self, coeff: &<Self::Domain as Domain>::Coeff) -> Value;

    /// The basis for the order of `to`, from that for the order of `from`.
    fn changed_order(
        &self,
        _from: &Space,
        _basis: &[Element<<Self::Domain as Domain>::Coeff>],
        _to: &Space,
    ) -> Option<Elements<Self::Domain>> {
        None
    }

    fn read_all(&self, elements: &[Vector]) -> Result<Elements<Self::Domain>> {
        elements.iter().map(|element| Ok(self.read(element)?.0)).collect()
    }

    fn values(&self, elements: Elements<Self::Domain>) -> Vec<Vector> {
        elements.into_iter().map(|element| element.into_map(|coeff| self.value(coeff))).collect()
    }
}

/// Maps the coefficients; `Some(None)` drops a term, and `None` refuses it as not being `what`.
fn read_terms<C>(element: &Vector, what: &str, read: impl Fn(&Value) -> Option<Option<C>>) -> Result<Element<C>> {
    let mut image = Element::with_capacity(element.nvars(), element.coeffs().len());
    for (exps, position, coeff) in element.terms() {
        let refusal = || Error::new(format!("the coefficient {} is not {what}", coeff.brief()));
        if let Some(coeff) = read(coeff).ok_or_else(refusal)? {
            image.push(exps, position, coeff);
        }
    }
    Ok(image)
}

/// The quotient algebra of a commutative, zero-dimensional ideal of moderate degree.
fn quotient(space: &Space, basis: &[Element<Int>]) -> Option<Quotient> {
    let heads: Vec<Vec<i32>> = basis.iter().filter_map(|element| Some(element.terms().next()?.0.to_vec())).collect();
    let suits = !space.is_weyl() && basis.iter().all(|element| element.rank() == 0);
    if !suits || !monomial_ideal::has_at_most(space.nvars(), &heads, LARGEST_QUOTIENT) {
        return None;
    }
    Quotient::new(space.nvars(), basis.iter().map(|element| element.component(0)).collect(), space.order().clone()).ok()
}

#[derive(Clone)]
struct Rationals;

impl Coding for Rationals {
    type Domain = Integers;

    fn domain(&self) -> Integers {
        Integers::Q
    }

    fn read(&self, element: &Vector) -> Result<(Element<Int>, Value)> {
        if element.coeffs().iter().all(|coeff| coeff.as_int().is_some()) {
            return Ok((element.map(|coeff| coeff.as_int().cloned().unwrap_or_default()), Value::ONE));
        }
        let (element, factor) = cleared(element)?;
        Ok((read_terms(&element, "a rational number or function", |coeff| coeff.as_int().cloned().map(Some))?, factor))
    }

    fn value(&self, coeff: &Int) -> Value {
        coeff.clone().into()
    }

    fn changed_order(&self, from: &Space, basis: &[Element<Int>], to: &Space) -> Option<Vec<Element<Int>>> {
        let polys = quotient(from, basis)?.basis_for(to.order());
        Some(Integers::Q.interreduced(to, &polys.iter().map(Element::from_poly).collect::<Vec<_>>()))
    }
}

/// The rational functions in some variables, over Q or modulo a prime.
#[derive(Clone)]
struct Functions(Vec<Var>, Option<Zp>);

impl Coding for Functions {
    type Domain = Parameters;

    fn domain(&self) -> Parameters {
        Parameters { count: self.0.len(), field: self.1 }
    }

    fn read(&self, element: &Vector) -> Result<(Element<ZMPoly>, Value)> {
        if let Some(field) = self.1 {
            let prime = field.modulus().into();
            let read = |coeff: &Value| {
                let general = poly::to_general(coeff, &self.0)?;
                let terms = general.terms().map(|(exps, number)| Some((exps, residue(number, &prime)?)));
                Some(
                    Some(ZMPoly::from_terms(self.0.len(), terms.collect::<Option<Vec<_>>>()?))
                        .filter(|poly| !poly.is_zero()),
                )
            };
            return Ok((read_terms(element, "a polynomial that exists modulo the prime", read)?, Value::ONE));
        }
        let (element, factor) = cleared(element)?;
        let read = |coeff: &Value| Some(Some(poly::to_qmpoly(coeff, &self.0)?.into_owned().into_parts().0));
        Ok((read_terms(&element, "a rational function over Q", read)?, factor))
    }

    fn value(&self, coeff: &ZMPoly) -> Value {
        Poly::integral(&self.0, coeff.clone())
    }
}

/// The image of a rational or modular number in `0..prime`.
pub(super) fn residue(value: &Value, prime: &Int) -> Option<Int> {
    match value {
        Value::Int(n) => Some(n.modulo(prime)),
        Value::Mod(residue, _) => Some(Int::from(*residue).modulo(prime)),
        Value::Object(_) => Some(value.as_object::<finite::Number>()?.residue()?.modulo(prime)),
        _ => value.to_rat().and_then(|q| Some((q.num() * q.den().inverse_mod(prime)?).modulo(prime))),
    }
}

fn read_residues(element: &Vector, prime: &Int) -> Result<Element<Int>> {
    read_terms(element, "a number that exists modulo the prime", |coeff| {
        Some(Some(residue(coeff, prime)?).filter(|n| !n.is_zero()))
    })
}

impl Coding for SmallPrime {
    type Domain = SmallPrime;

    fn domain(&self) -> SmallPrime {
        *self
    }

    fn read(&self, element: &Vector) -> Result<(Element<u32>, Value)> {
        Ok((read_residues(element, &self.field().modulus().into())?.into_map(|n| self.integer(n)), Value::ONE))
    }

    fn value(&self, coeff: &u32) -> Value {
        (*coeff).into()
    }

    fn changed_order(&self, from: &Space, basis: &[Element<u32>], to: &Space) -> Option<Vec<Element<u32>>> {
        changed_order_modulo(self, self.field(), from, basis, to)
    }
}

impl Coding for WordPrime {
    type Domain = WordPrime;

    fn domain(&self) -> WordPrime {
        *self
    }

    fn read(&self, element: &Vector) -> Result<(Element<u64>, Value)> {
        Ok((read_residues(element, &self.0.modulus().into())?.into_map(|n| self.integer(n)), Value::ONE))
    }

    fn value(&self, coeff: &u64) -> Value {
        (*coeff).into()
    }

    fn changed_order(&self, from: &Space, basis: &[Element<u64>], to: &Space) -> Option<Vec<Element<u64>>> {
        changed_order_modulo(self, self.0, from, basis, to)
    }
}

/// [`Coding::changed_order`] for a domain that stands for `field`.
fn changed_order_modulo<D: Engine<Coeff: Copy + Into<Int>>>(
    domain: &D,
    field: Zp,
    from: &Space,
    basis: &[Element<D::Coeff>],
    to: &Space,
) -> Option<Elements<D>> {
    let lifted: Vec<_> = basis.iter().map(|element| element.map(|&c| c.into())).collect();
    let algebra = quotient(from, &lifted)?.modulo(field)?;
    let polys = algebra.relations(&algebra.variables(), to.order());
    let elements: Vec<_> = polys.iter().map(|poly| Element::from_poly(poly).into_map(|c| domain.integer(c))).collect();
    Some(domain.interreduced(to, &elements))
}

#[derive(Clone)]
struct LargePrime(Int);

impl Coding for LargePrime {
    type Domain = Integers;

    fn domain(&self) -> Integers {
        Integers::modulo(self.0.clone())
    }

    fn read(&self, element: &Vector) -> Result<(Element<Int>, Value)> {
        Ok((read_residues(element, &self.0)?, Value::ONE))
    }

    fn value(&self, coeff: &Int) -> Value {
        coeff.clone().into()
    }
}

/// See [`Engine`]. Residues modulo a prime come back as plain integers.
pub(super) trait Field {
    fn basis(&self, space: &Space, generators: &[Vector]) -> Result<Vec<Vector>>;
    fn truncated_basis(&self, space: &Space, generators: &[Vector], limit: i64) -> Result<Vec<Vector>>;
    fn traced_basis(&self, space: &Space, generators: &[Vector]) -> Result<(Vec<Vector>, Vec<Round>)>;
    fn replayed(&self, space: &Space, generators: &[Vector], rounds: &[Round]) -> Result<Option<Vec<Vector>>>;
    fn interreduced(&self, space: &Space, elements: &[Vector]) -> Result<Vec<Vector>>;
    fn is_basis(&self, space: &Space, elements: &[Vector]) -> Result<bool>;
    fn divider(&self, space: &Space, divisors: &[Vector], marked: bool) -> Result<Box<dyn Division>>;
}

impl<C: Coding> Field for C {
    fn basis(&self, space: &Space, generators: &[Vector]) -> Result<Vec<Vector>> {
        let shortcut = |from: &Space, basis: &[Element<_>]| self.changed_order(from, basis, space);
        Ok(self.values(self.domain().basis_with(space, &self.read_all(generators)?, &shortcut)))
    }

    fn truncated_basis(&self, space: &Space, generators: &[Vector], limit: i64) -> Result<Vec<Vector>> {
        Ok(self.values(self.domain().truncated_basis(space, &self.read_all(generators)?, limit)))
    }

    fn traced_basis(&self, space: &Space, generators: &[Vector]) -> Result<(Vec<Vector>, Vec<Round>)> {
        let (basis, rounds) = self.domain().traced_basis(space, &self.read_all(generators)?);
        Ok((self.values(basis), rounds))
    }

    fn replayed(&self, space: &Space, generators: &[Vector], rounds: &[Round]) -> Result<Option<Vec<Vector>>> {
        Ok(self.domain().replayed(space, &self.read_all(generators)?, rounds).map(|basis| self.values(basis)))
    }

    fn interreduced(&self, space: &Space, elements: &[Vector]) -> Result<Vec<Vector>> {
        Ok(self.values(self.domain().interreduced(space, &self.read_all(elements)?)))
    }

    fn is_basis(&self, space: &Space, elements: &[Vector]) -> Result<bool> {
        Ok(self.domain().is_basis(space, &self.read_all(elements)?))
    }

    fn divider(&self, space: &Space, divisors: &[Vector], marked: bool) -> Result<Box<dyn Division>> {
        Ok(Box::new((self.clone(), Divider::with_heads(&self.domain(), space, &self.read_all(divisors)?, marked))))
    }
}

/// See [`Divider`].
pub(super) trait Division {
    /// The remainder as a numerator and a denominator.
    fn remainder(&mut self, dividend: &Vector, depth: Depth) -> Result<(Vector, Value)>;
    fn remainder_of_pair(&mut self, i: usize, j: usize, depth: Depth) -> Option<Vector>;
    fn pairs(&self, skip_coprime: bool) -> Vec<(usize, usize)>;
    fn store(&mut self, divisor: &Vector) -> Result<usize>;
    fn choose(&mut self, numbers: &[usize]);
}

impl<C: Coding> Division for (C, Divider<C::Domain>) {
    fn remainder(&mut self, dividend: &Vector, depth: Depth) -> Result<(Vector, Value)> {
        let (dividend, factor) = self.0.read(dividend)?;
        let (remainder, scale) = self.1.remainder(&dividend, depth);
        Ok((remainder.into_map(|coeff| self.0.value(coeff)), arith::mul(&self.0.value(&scale), &factor)?))
    }

    fn remainder_of_pair(&mut self, i: usize, j: usize, depth: Depth) -> Option<Vector> {
        Some(self.1.remainder_of_pair(i, j, depth)?.into_map(|coeff| self.0.value(coeff)))
    }

    fn pairs(&self, skip_coprime: bool) -> Vec<(usize, usize)> {
        self.1.pairs(skip_coprime)
    }

    fn store(&mut self, divisor: &Vector) -> Result<usize> {
        Ok(self.1.store(&self.0.read(divisor)?.0))
    }

    fn choose(&mut self, numbers: &[usize]) {
        self.1.choose(numbers);
    }
}

/// The variables in the coefficients.
pub(super) fn parameters<'a>(elements: impl IntoIterator<Item = &'a Vector>) -> Vec<Var> {
    poly::variables(elements.into_iter().flat_map(Element::coeffs).filter(|coeff| !coeff.is_number()))
}

/// The rational functions in `parameters`, if any, over Q or modulo a prime.
pub(super) fn field(prime: Option<&Int>, parameters: &[Var]) -> Box<dyn Field> {
    let word = prime.and_then(Int::to_i64).map(|prime| Zp::new(prime as u64));
    match (prime, word.and_then(SmallPrime::new)) {
        _ if !parameters.is_empty() && word.is_some() == prime.is_some() => {
            Box::new(Functions(parameters.to_vec(), word))
        }
        (None, _) => Box::new(Rationals),
        (_, Some(small)) => Box::new(small),
        _ if let Some(word) = word => Box::new(WordPrime(word)),
        (Some(prime), None) => Box::new(LargePrime(prime.clone())),
    }
}

impl Args<'_> {
    pub(super) fn prime(&self, index: usize) -> Result<&Int> {
        self.read(index, "a prime", |value| value.as_int().filter(|n| !n.is_negative() && number_theory::is_prime(n)))
    }

    /// A prime, or `None` for 0.
    pub(super) fn characteristic(&self, index: usize) -> Result<Option<&Int>> {
        if self[index].is_zero() {
            Ok(None)
        } else {
            self.prime(index).map(Some).map_err(|_| self.expected(index, "0 or a prime"))
        }
    }
}
