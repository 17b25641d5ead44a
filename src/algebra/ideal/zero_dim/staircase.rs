//! The standard monomials of a Groebner basis and their border.

use rustc_hash::FxHashMap;

use crate::algebra::groebner::TermOrder;
use crate::algebra::{Int, MathError, ZMPoly, control};

/// Where a standard monomial times a variable lies.
#[derive(Clone, Copy, Debug)]
pub enum Place {
    Standard(usize),
    Border(usize),
}

/// How to find the normal form of a border monomial.
#[derive(Clone, Copy, Debug)]
pub enum Rule {
    /// It leads this element of the basis.
    Leads(usize),
    /// It is a variable times another border monomial.
    Step { var: usize, from: usize },
}

/// What the quotient algebras of one basis have in common over all fields.
#[derive(Debug)]
pub struct Staircase {
    pub nvars: usize,
    pub basis: Vec<ZMPoly>,
    pub order: TermOrder,
    /// The number of the leading term of each element.
    pub leads: Vec<usize>,
    /// The standard monomials by total degree, from 1 on.
    pub monomials: Vec<Vec<u64>>,
    /// For each standard monomial after 1, a variable and the earlier monomial of which it is the product.
    pub parents: Vec<(usize, usize)>,
    /// The product of monomial `i` and variable `v` is at `i * nvars + v`.
    pub products: Vec<Place>,
    pub rules: Vec<Rule>,
    pub places: FxHashMap<Vec<u64>, Place>,
}

pub fn divides(divisor: &[u64], monomial: &[u64]) -> bool {
    divisor.iter().zip(monomial).all(|(a, b)| a <= b)
}

/// Exponents as term orders take them.
pub fn narrowed(exps: &[u64]) -> Vec<i32> {
    let narrow = |&e| i32::try_from(e).unwrap_or_else(|_| control::refuse("the degree is too large for a term order"));
    exps.iter().map(narrow).collect()
}

/// The number of the leading term of a non-zero polynomial.
fn leading_index(poly: &ZMPoly, order: &TermOrder) -> usize {
    let terms = poly.terms().map(|(exps, _)| narrowed(exps)).enumerate();
    terms.max_by(|a, b| order.compare(&a.1, &b.1)).map_or(0, |(index, _)| index)
}

impl Staircase {
    /// From a Groebner basis for a well-order, which need not be reduced.
    pub fn new(nvars: usize, mut basis: Vec<ZMPoly>, order: TermOrder) -> Result<Staircase, MathError> {
        if !order.is_well_order(nvars) {
            return Err(MathError::new("the term order is not a well-order"));
        }
        basis.retain(|poly| !poly.is_zero());
        let leads: Vec<usize> = basis.iter().map(|poly| leading_index(poly, &order)).collect();
        let heads: Vec<Vec<u64>> = basis.iter().zip(&leads).map(|(poly, &lead)| poly.exps(lead).to_vec()).collect();
        let is_unit = basis.iter().any(ZMPoly::is_constant);
        let mut sides = Vec::new();
        for var in 0..nvars {
            let powers = heads.iter().filter(|head| head[var] == head.iter().sum::<u64>()).map(|head| head[var]);
            let least = powers.min().ok_or_else(|| MathError::new("the ideal is not zero-dimensional"))?;
            sides.push(least as f64);
        }
        // The monomials fill a box if only powers of variables lead, and they always include its edges.
        let at_least: f64 = if heads.len() == nvars { sides.iter().product() } else { sides.iter().sum() };
        control::reserve(200.0 * at_least);
        let (monomials, parents, products, rules, places) = Default::default();
        let mut stairs = Staircase { nvars, basis, order, leads, monomials, parents, products, rules, places };
        if !is_unit {
            stairs.climb(&heads);
        }
        Ok(stairs)
    }

    fn climb(&mut self, heads: &[Vec<u64>]) {
        self.monomials.push(vec![0; self.nvars]);
        self.places.insert(vec![0; self.nvars], Place::Standard(0));
        let (mut border, mut next) = (Vec::new(), 0);
        while next < self.monomials.len() {
            control::checkpoint();
            for var in 0..self.nvars {
                let mut product = self.monomials[next].clone();
                product[var] += 1;
                let place = *self.places.entry(product).or_insert_with_key(|product| {
                    if heads.iter().any(|head| divides(head, product)) {
                        border.push(product.clone());
                        return Place::Border(border.len() - 1);
                    }
                    self.monomials.push(product.clone());
                    self.parents.push((var, next));
                    Place::Standard(self.monomials.len() - 1)
                });
                self.products.push(place);
            }
            next += 1;
        }
        let variables = self.cheapest_variables();
        let rule = |monomial: &Vec<u64>| {
            let step = |&var: &usize| {
                let mut lower = monomial.clone();
                lower[var] = lower[var].checked_sub(1)?;
                let &Place::Border(from) = self.places.get(&lower)? else { return None };
                Some(Rule::Step { var, from })
            };
            let leads = || Rule::Leads(heads.iter().position(|head| head == monomial).unwrap_or(0));
            variables.iter().find_map(step).unwrap_or_else(leads)
        };
        self.rules = border.iter().map(rule).collect();
    }

    /// The variables, those whose multiplication needs the fewest normal forms first.
    pub fn cheapest_variables(&self) -> Vec<usize> {
        let on_border = |place: &&Place| matches!(place, Place::Border(_));
        let mut variables: Vec<usize> = (0..self.nvars).rev().collect();
        variables.sort_by_cached_key(|&v| self.products.iter().skip(v).step_by(self.nvars).filter(on_border).count());
        variables
    }

    pub fn lead_coefficient(&self, element: usize) -> &Int {
        &self.basis[element].coeffs()[self.leads[element]]
    }
}
