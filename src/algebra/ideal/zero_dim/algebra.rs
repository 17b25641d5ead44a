//! The quotient by a zero-dimensional ideal, as a vector space with multiplications.

use std::sync::{Arc, OnceLock};

use super::scalars::{Column, Rationals, Scalars};
use super::staircase::{Place, Rule, Staircase};
use crate::algebra::groebner::TermOrder;
use crate::algebra::linalg::{Matrix, QVector};
use crate::algebra::{Int, MathError, QMPoly, ZMPoly, Zp, control};

/// `F[x] / I`. An element is the vector of its normal form's coefficients at the standard monomials.
#[derive(Clone, Debug)]
pub struct Algebra<F: Scalars> {
    field: F,
    pub(super) stairs: Arc<Staircase>,
    /// The normal forms of the border monomials, each found when it is first needed.
    border: Vec<OnceLock<F::Sparse>>,
}

/// `Q[x] / I`.
pub type Quotient = Algebra<Rationals>;

/// The multiplication by one element.
pub enum Multiplier<F: Scalars = Rationals> {
    Variable(usize),
    /// A polynomial so short that Horner's rule beats its matrix.
    Short(QMPoly),
    /// Its products with the standard monomials.
    Columns(Vec<F::Sparse>),
}

type Term<'a> = (&'a [u64], &'a Int);

/// Runs a step of a recursion whose depth the input decides.
pub(super) fn with_room<R>(step: impl FnOnce() -> R) -> R {
    stacker::maybe_grow(128 << 10, 4 << 20, step)
}

impl<F: Scalars> Algebra<F> {
    fn over(field: F, stairs: Arc<Staircase>) -> Self {
        Algebra { field, border: stairs.rules.iter().map(|_| OnceLock::new()).collect(), stairs }
    }

    pub fn field(&self) -> F {
        self.field
    }

    pub fn nvars(&self) -> usize {
        self.stairs.nvars
    }

    /// The dimension as a vector space; 0 for the unit ideal.
    pub fn dimension(&self) -> usize {
        self.stairs.monomials.len()
    }

    /// The standard monomials by total degree, from 1 on.
    pub fn monomials(&self) -> &[Vec<u64>] {
        &self.stairs.monomials
    }

    /// The Groebner basis that defines the algebra. It need not be reduced.
    pub fn basis(&self) -> &[ZMPoly] {
        &self.stairs.basis
    }

    /// The order of [`Algebra::basis`].
    pub fn order(&self) -> &TermOrder {
        &self.stairs.order
    }

    pub fn one(&self) -> F::Vector {
        self.field.vector((0..self.dimension()).map(|k| Int::new(i64::from(k == 0))).collect(), &Int::ONE)
    }

    pub(super) fn border_form(&self, index: usize) -> &F::Sparse {
        let compute = || match self.stairs.rules[index] {
            Rule::Step { var, from } => {
                let lower = self.field.apply(|_| Column::Stored(self.border_form(from)), &self.one());
                self.times_variable(var, &lower)
            }
            Rule::Leads(element) => {
                let terms = self.stairs.basis[element].terms().enumerate();
                let tail = terms.filter(|(k, _)| *k != self.stairs.leads[element]).map(|(_, term)| term);
                self.reduce_terms(tail, &-self.stairs.lead_coefficient(element))
            }
        };
        self.border[index].get_or_init(|| self.field.sparse(with_room(compute)))
    }

    pub fn times_variable(&self, var: usize, vector: &F::Vector) -> F::Vector {
        let column = |index| match self.stairs.products[index * self.nvars() + var] {
            Place::Standard(place) => Column::Unit(place),
            Place::Border(place) => Column::Stored(self.border_form(place)),
        };
        self.field.apply(column, vector)
    }

    /// The normal form of a polynomial.
    pub fn vector(&self, poly: &QMPoly) -> F::Vector {
        self.reduce_terms(poly.num().terms(), poly.den())
    }

    fn reduce_terms<'a>(&self, terms: impl Iterator<Item = Term<'a>>, divisor: &Int) -> F::Vector {
        let (mut standard, mut others) = (vec![Int::ZERO; self.dimension()], Vec::new());
        for (exps, coeff) in terms {
            match self.stairs.places.get(exps) {
                Some(&Place::Standard(place)) => standard[place] = coeff.clone(),
                _ => others.push((exps, coeff)),
            }
        }
        if others.is_empty() || standard.is_empty() {
            return self.field.vector(standard, divisor);
        }
        let (low, high) = (self.field.vector(standard, &Int::ONE), self.horner(&others, 0, &self.one()));
        self.field.linear(self.dimension(), &[(&Int::ONE, &low), (&Int::ONE, &high)], divisor)
    }

    /// `vector` times the terms, which descend and agree in the variables before `var`; those are left out.
    fn horner(&self, terms: &[Term], var: usize, vector: &F::Vector) -> F::Vector {
        let len = self.dimension();
        let var = (var..self.nvars()).find(|&var| terms.first().is_some_and(|term| term.0[var] > 0));
        let Some(var) = var else {
            let parts: Vec<_> = terms.iter().map(|&(_, coeff)| (coeff, vector)).collect();
            return self.field.linear(len, &parts, &Int::ONE);
        };
        let mut groups = terms.chunk_by(|a, b| a.0[var] == b.0[var]).peekable();
        let mut sum = None;
        while let Some(group) = groups.next() {
            let mut value = with_room(|| self.horner(group, var + 1, vector));
            if let Some(sum) = &sum {
                value = self.field.linear(len, &[(&Int::ONE, sum), (&Int::ONE, &value)], &Int::ONE);
            }
            let gap = group[0].0[var] - groups.peek().map_or(0, |next| next[0].0[var]);
            control::reserve(16.0 * gap as f64);
            sum = Some((0..gap).fold(value, |value, _| self.times_variable(var, &value)));
        }
        sum.unwrap_or_else(|| vector.clone())
    }

    /// The product of a polynomial and an element.
    pub fn times_poly(&self, poly: &QMPoly, vector: &F::Vector) -> F::Vector {
        let product = self.horner(&poly.num().terms().collect::<Vec<_>>(), 0, vector);
        self.field.linear(self.dimension(), &[(&Int::ONE, &product)], poly.den())
    }

    /// The products of an element with the standard monomials: the columns of its multiplication matrix.
    pub fn multiples(&self, vector: F::Vector) -> Vec<F::Vector> {
        control::reserve(16.0 * (self.dimension() as f64).powi(2));
        let mut columns = vec![vector];
        for &(var, parent) in &self.stairs.parents {
            columns.push(self.times_variable(var, &columns[parent]));
        }
        columns.truncate(self.dimension());
        columns
    }

    /// Prepares for many multiplications by one polynomial.
    pub fn multiplier(&self, poly: &QMPoly) -> Multiplier<F> {
        let is_variable = |&var: &usize| poly.den().is_one() && *poly.num() == ZMPoly::variable(self.nvars(), var);
        match (0..self.nvars()).find(is_variable) {
            Some(var) => Multiplier::Variable(var),
            None if poly.num().len() <= 4 && poly.num().degrees().iter().all(|&e| e <= 1) => {
                Multiplier::Short(poly.clone())
            }
            None => self.matrix(self.vector(poly)),
        }
    }

    /// Prepares for many multiplications by one element.
    pub fn matrix(&self, vector: F::Vector) -> Multiplier<F> {
        Multiplier::Columns(self.multiples(vector).into_iter().map(|column| self.field.sparse(column)).collect())
    }

    pub fn times(&self, multiplier: &Multiplier<F>, vector: &F::Vector) -> F::Vector {
        match multiplier {
            Multiplier::Variable(var) => self.times_variable(*var, vector),
            Multiplier::Short(poly) => self.times_poly(poly, vector),
            Multiplier::Columns(columns) => self.field.apply(|index| Column::Stored(&columns[index]), vector),
        }
    }

    /// `f(u) vector`, where `f` has the given coefficients from the constant term up and `u` is the multiplier.
    pub fn evaluate(&self, f: &[Int], multiplier: &Multiplier<F>, vector: &F::Vector) -> F::Vector {
        let len = self.dimension();
        f.iter().rev().fold(self.field.linear(len, &[], &Int::ONE), |sum, coeff| {
            self.field.linear(len, &[(&Int::ONE, &self.times(multiplier, &sum)), (coeff, vector)], &Int::ONE)
        })
    }

    /// The variables as polynomials.
    pub fn variables(&self) -> Vec<QMPoly> {
        (0..self.nvars()).map(|var| ZMPoly::variable(self.nvars(), var).into()).collect()
    }
}

impl Quotient {
    /// From a Groebner basis for a well-order; an error unless it has finitely many zeros.
    pub fn new(nvars: usize, basis: Vec<ZMPoly>, order: TermOrder) -> Result<Quotient, MathError> {
        Ok(Algebra::over(Rationals, Arc::new(Staircase::new(nvars, basis, order)?)))
    }

    /// The algebra that the same basis defines modulo a prime that divides no leading coefficient.
    pub fn modulo(&self, field: Zp) -> Option<Algebra<Zp>> {
        let usable = (0..self.basis().len()).all(|element| field.int(self.stairs.lead_coefficient(element)) != 0);
        usable.then(|| Algebra::over(field, self.stairs.clone()))
    }

    /// The inverse of a unit, from a linear system.
    pub fn inverse(&self, element: QVector) -> Option<QVector> {
        let (size, columns) = (self.dimension(), self.multiples(element));
        let matrix = Matrix::from_fn(size, size, |i, j| columns[j].nums[i].clone());
        let solution = matrix.solve(&Matrix::from_fn(size, 1, |i, _| Int::new(i64::from(i == 0))))?.pop()?;
        let nums = solution.nums.iter().zip(&columns).map(|(num, column)| num * &column.den).collect();
        Some(QVector::new(nums, solution.den))
    }

    /// The normal form that a vector stands for.
    pub fn poly(&self, vector: &QVector) -> QMPoly {
        let terms = self.monomials().iter().zip(vector.nums.iter().cloned()).filter(|(_, coeff)| !coeff.is_zero());
        QMPoly::new(ZMPoly::from_terms(self.nvars(), terms), vector.den.clone())
    }
}
