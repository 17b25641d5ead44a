//! Polynomials in a message. Each keeps the form that it is stored in, since another form may be far larger.
//!
//! A polynomial that was in the sender's variable order is put into the receiver's. One that was made before `ord`
//! changed the order still prints as it did, and so arrives as it is.

use rustc_hash::FxHashSet;

use super::{Body, Poly, Store, places, separate, wide};
use crate::algebra::mpoly::{QWidePoly, WidePoly};
use crate::algebra::{Int, Integral, MPoly, QMPoly};
use crate::runtime::travel::{Packer, Purpose, Unpacker, damaged, require};
use crate::runtime::{Result, Value, Var};

mod tag {
    /// Integer coefficients, and one denominator.
    pub const RATIONAL: u64 = 0;
    /// Any numbers as coefficients.
    pub const GENERAL: u64 = 1;
    /// As `RATIONAL`, but a term lists only the variables that occur in it.
    pub const WIDE: u64 = 2;
}

impl Packer<'_> {
    pub(in crate::runtime) fn polynomial(&mut self, poly: &Poly) -> &mut Self {
        poly.pack(self);
        self
    }
}

impl Unpacker<'_> {
    pub(in crate::runtime) fn polynomial(&mut self) -> Result<Value> {
        unpack(self)
    }
}

impl Poly {
    fn pack(&self, packer: &mut Packer) {
        packer.all(&self.vars);
        if packer.purpose == Purpose::Digest {
            packer.put(&self.len());
            return (0..self.len()).for_each(|term| _ = packer.put(&self.powers(term)).put(&self.coeff(term)));
        }
        packer.put(&self.vars.is_sorted());
        match &self.store {
            Store::Separate(own) => packer.number(tag::GENERAL).put(&own.terms),
            Store::Wide(wide) => {
                packer.number(tag::WIDE).put(&self.len());
                for (term, coeff) in wide.terms.num().integers().iter().enumerate() {
                    packer.put(&self.powers(term)).put(coeff);
                }
                packer.put(wide.terms.den())
            }
            Store::Rows(_) | Store::Sum(_) => match self.body() {
                Body::Rational(poly) => packer.number(tag::RATIONAL).put(poly),
                Body::General(poly) => packer.number(tag::GENERAL).put(poly),
            },
        };
    }

    /// The place and the exponent of each variable that occurs in a term.
    fn powers(&self, term: usize) -> Vec<(usize, u64)> {
        let places = std::iter::successors(self.next_place(term, 0), |&place| self.next_place(term, place + 1));
        places.map(|place| (place, self.exponent(term, place))).collect()
    }
}

/// What [`Poly::pack`] wrote.
fn unpack(unpacker: &mut Unpacker) -> Result<Value> {
    let are_distinct = |vars: &Vec<Var>| vars.iter().collect::<FxHashSet<_>>().len() == vars.len();
    let vars = unpacker.checked("distinct variables", |vars: &Vec<Var>| !vars.is_empty() && are_distinct(vars))?;
    let follows_order = unpacker.get::<bool>()? && unpacker.purpose == Purpose::Exchange;
    let stays_unsorted = !follows_order && !vars.is_sorted();
    match unpacker.number()? {
        tag::RATIONAL => {
            let poly = unpacker.checked("terms", |poly: &QMPoly| fits(poly.num(), &vars))?;
            let keep = |poly| Poly::stored(vars[..].into(), Store::Rows(Body::Rational(poly)));
            Ok(if stays_unsorted { keep(poly) } else { Poly::rational(&vars, poly) })
        }
        tag::GENERAL => {
            let has_numbers = |poly: &MPoly<Value>| poly.coeffs().iter().all(Value::is_number);
            let poly = unpacker.checked("terms", |poly| fits(poly, &vars) && has_numbers(poly))?;
            let is_rational = poly.coeffs().iter().all(|coeff| matches!(coeff, Value::Int(_) | Value::Rat(_)));
            Ok(match (stays_unsorted, is_rational) {
                (false, false) => Poly::general(&vars, poly),
                (false, true) => separate::value(&vars, poly),
                (true, false) => Poly::stored(vars.into(), Store::Rows(Body::General(poly))),
                (true, true) => {
                    let poly = QMPoly::from_fractions(&poly.filter_map(Value::to_rat));
                    Poly::stored(vars.into(), Store::Rows(Body::Rational(poly)))
                }
            })
        }
        tag::WIDE => {
            let mut target = vars.clone();
            if !stays_unsorted {
                target.sort();
            }
            let moved = if stays_unsorted { (0..vars.len()).map(Some).collect() } else { places(&vars, &target) };
            let mut terms: Vec<(Vec<(usize, u64)>, Int)> = unpacker.get()?;
            for (place, _) in terms.iter_mut().flat_map(|(powers, _)| powers) {
                *place = moved.get(*place).copied().flatten().ok_or_else(|| damaged("expected a variable"))?;
            }
            let poly = WidePoly::from_terms(terms).ok_or_else(|| damaged("expected distinct terms"))?;
            require(poly.occurring(vars.len()).iter().all(|&occurs| occurs), "terms")?;
            Ok(wide::value(&target.into(), QWidePoly::new(poly, unpacker.denominator()?)))
        }
        _ => Err(damaged("expected a polynomial")),
    }
}

/// Whether `poly` is in exactly these variables, each of which occurs.
fn fits<C: Clone>(poly: &MPoly<C>, vars: &[Var]) -> bool {
    poly.nvars() == vars.len() && (0..vars.len()).all(|var| poly.has_variable(var))
}
