//! The algorithm of Faugere, Gianni, Lazard and Mora: relations among elements, and change of order.

use super::algebra::{Algebra, Multiplier, Quotient};
use super::staircase::{divides, narrowed};
use crate::algebra::groebner::TermOrder;
use crate::algebra::linalg::{QVector, Span, lift_images};
use crate::algebra::{Int, Integral, QMPoly, ZMPoly, Zp, control};

/// A monomial that the algorithm looked at. A walk that meets a dependency too early compares as greater.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Visit {
    dependent: bool,
    exps: Vec<u64>,
    /// It is this variable times the independent monomial of this number; none for 1.
    parent: Option<(usize, usize)>,
}

/// The polynomials `den m - sum of num_k b_k` for the dependent monomials `m`.
fn assemble(walk: &[Visit], coordinates: &[QVector]) -> Vec<ZMPoly> {
    let relation = |(lead, weights): (&Visit, &QVector)| {
        let independent = walk.iter().filter(|visit| !visit.dependent);
        let tail = independent.zip(&weights.nums).map(|(visit, num)| (&visit.exps, -num));
        ZMPoly::from_terms(lead.exps.len(), tail.chain([(&lead.exps, weights.den.clone())]))
    };
    walk.iter().filter(|visit| visit.dependent).zip(coordinates).map(relation).collect()
}

impl Algebra<Zp> {
    /// Goes up through the monomials in `elements`, times `start`, and expresses the dependent ones by the others.
    fn walk(&self, start: Vec<u64>, elements: &[QMPoly], order: &TermOrder) -> (Vec<Visit>, Vec<Vec<u64>>) {
        let multipliers: Vec<_> = elements.iter().map(|element| self.multiplier(element)).collect();
        let mut pending = vec![Visit { dependent: false, exps: vec![0; elements.len()], parent: None }];
        let (mut walk, mut coordinates, mut leads) = (Vec::new(), Vec::new(), Vec::<Vec<u64>>::new());
        let (mut span, mut vectors) = (Span::new(self.field()), Vec::new());
        while let Some(mut visit) = pending.pop() {
            if leads.iter().any(|lead| divides(lead, &visit.exps)) {
                continue;
            }
            let product = |(var, parent): (usize, usize)| self.times(&multipliers[var], &vectors[parent]);
            let vector = visit.parent.map_or_else(|| start.clone(), product);
            if let Some(weights) = span.insert(vector.clone()) {
                visit.dependent = true;
                leads.push(visit.exps.clone());
                coordinates.push(weights);
            } else {
                for var in 0..elements.len() {
                    let mut next =
                        Visit { dependent: false, exps: visit.exps.clone(), parent: Some((var, vectors.len())) };
                    next.exps[var] += 1;
                    let key = narrowed(&next.exps);
                    match pending.binary_search_by(|other| order.compare(&key, &narrowed(&other.exps))) {
                        // The later way to a monomial is by a smaller variable, whose matrix is sparser.
                        Ok(place) => pending[place] = next,
                        Err(place) => pending.insert(place, next),
                    }
                }
                vectors.push(vector);
            }
            walk.push(visit);
        }
        (walk, coordinates)
    }

    /// The reduced, ascending basis of the relations among `elements`: monic, with coefficients in `0..p`.
    pub fn relations(&self, elements: &[QMPoly], order: &TermOrder) -> Vec<ZMPoly> {
        let (walk, coordinates) = self.walk(self.one(), elements, order);
        let lift = |weights: Vec<u64>| QVector {
            nums: weights.into_iter().map(|weight| -Int::from(self.field().neg(weight))).collect(),
            den: Int::ONE,
        };
        assemble(&walk, &coordinates.into_iter().map(lift).collect::<Vec<_>>())
    }
}

impl Quotient {
    /// The reduced Groebner basis of the `g` with `g(elements) start = 0`, in one variable for each element.
    /// It ascends, and its members are primitive with positive leading coefficients.
    ///
    /// Independence modulo a prime proves independence over Q, and the relations are checked exactly.
    pub fn annihilator(&self, start: &QVector, elements: &[QMPoly], order: &TermOrder) -> Vec<ZMPoly> {
        let image = |field: Zp| {
            let usable = elements.iter().all(|element| field.int(element.den()) != 0);
            Some(self.modulo(field).filter(|_| usable)?.walk(start.image(field)?, elements, order))
        };
        let multipliers: Vec<_> = elements.iter().map(|element| self.multiplier(element)).collect();
        lift_images(image, |walk, coordinates| {
            let basis = assemble(walk, &coordinates);
            let holds = match &multipliers[..] {
                [only] => self.evaluate(basis[0].to_dense(0).coeffs(), only, start).is_zero(),
                _ => self.relations_hold(start, &multipliers, walk, &coordinates),
            };
            holds.then_some(basis)
        })
    }

    fn relations_hold(&self, start: &QVector, by: &[Multiplier], walk: &[Visit], all: &[QVector]) -> bool {
        let (mut independent, mut dependent) = (Vec::new(), Vec::new());
        for visit in walk {
            let vector = visit.parent.map_or_else(|| start.clone(), |(var, k)| self.times(&by[var], &independent[k]));
            if visit.dependent { &mut dependent } else { &mut independent }.push(vector);
        }
        let holds = |(vector, weights): (QVector, &QVector)| {
            let minus_den = -&weights.den;
            let parts = weights.nums.iter().zip(&independent).chain([(&minus_den, &vector)]);
            QVector::combination(self.dimension(), parts, &Int::ONE).is_zero()
        };
        control::par_map(dependent.into_iter().zip(all).collect(), holds).into_iter().all(|ok| ok)
    }

    /// The [`Quotient::annihilator`] of 1: the ideal of all relations among `elements`.
    pub fn relations(&self, elements: &[QMPoly], order: &TermOrder) -> Vec<ZMPoly> {
        let shape = (*order == TermOrder::lex() && self.dimension() > 12).then(|| self.shape_basis(elements));
        shape.flatten().unwrap_or_else(|| self.annihilator(&self.one(), elements, order))
    }

    /// The lexicographic basis by way of the far smaller univariate representation, if the last element has one.
    fn shape_basis(&self, elements: &[QMPoly]) -> Option<Vec<ZMPoly>> {
        let (last, others) = elements.split_last().filter(|(_, others)| !others.is_empty())?;
        let (nvars, points) = (elements.len(), self.parametrization(last, others)?);
        let mut basis = vec![ZMPoly::from_dense(nvars, nvars - 1, &points.modulus)];
        for (var, value) in points.coordinates().iter().enumerate().rev() {
            let tail = ZMPoly::from_dense(nvars, nvars - 1, value.num());
            basis.push(ZMPoly::variable(nvars, var).scaled(value.den()) - tail);
        }
        Some(basis)
    }

    /// The reduced basis of the ideal for another order.
    pub fn basis_for(&self, order: &TermOrder) -> Vec<ZMPoly> {
        self.relations(&self.variables(), order)
    }

    /// The quotient by the ideal `I : element`, for the same order.
    pub fn colon(&self, element: &QVector) -> Quotient {
        let basis = self.annihilator(element, &self.variables(), self.order());
        let fault = || control::stop(control::Stop::Fault("a colon ideal has too many zeros".into()));
        Quotient::new(self.nvars(), basis, self.order().clone()).unwrap_or_else(|_| fault())
    }
}
