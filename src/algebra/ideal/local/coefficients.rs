//! The fields that a local algebra may be over, and sparse vectors over them.

use crate::algebra::ideal::Ratio;
use crate::algebra::modular::Field;
use crate::algebra::{ZMPoly, Zp, control};

/// A field.
pub trait Coefficients: Copy {
    type Element: Clone;

    fn zero(self) -> Self::Element;
    fn one(self) -> Self::Element;
    fn is_zero(self, a: &Self::Element) -> bool;
    fn negated(self, a: &Self::Element) -> Self::Element;
    /// The inverse of a non-zero element.
    fn inverse(self, a: &Self::Element) -> Self::Element;
    fn times(self, a: &Self::Element, b: &Self::Element) -> Self::Element;
    /// `sum += a b`.
    fn add_product(self, sum: &mut Self::Element, a: &Self::Element, b: &Self::Element);
}

impl Coefficients for Zp {
    type Element = u64;

    fn zero(self) -> u64 {
        0
    }

    fn one(self) -> u64 {
        1
    }

    fn is_zero(self, a: &u64) -> bool {
        *a == 0
    }

    fn negated(self, a: &u64) -> u64 {
        self.neg(*a)
    }

    fn inverse(self, a: &u64) -> u64 {
        self.recip(*a)
    }

    fn times(self, a: &u64, b: &u64) -> u64 {
        self.mul(*a, *b)
    }

    #[inline]
    fn add_product(self, sum: &mut u64, a: &u64, b: &u64) {
        *sum = self.reduce(u128::from(*sum) + u128::from(*a) * u128::from(*b));
    }
}

/// The rational functions over Q in this many variables.
#[derive(Clone, Copy, Debug)]
pub struct Ratios(pub usize);

impl Coefficients for Ratios {
    type Element = Ratio;

    fn zero(self) -> Ratio {
        ZMPoly::zero(self.0).into()
    }

    fn one(self) -> Ratio {
        ZMPoly::one(self.0).into()
    }

    fn is_zero(self, a: &Ratio) -> bool {
        a.is_zero()
    }

    fn negated(self, a: &Ratio) -> Ratio {
        a.negated()
    }

    fn inverse(self, a: &Ratio) -> Ratio {
        a.recip()
    }

    fn times(self, a: &Ratio, b: &Ratio) -> Ratio {
        a.times(b)
    }

    fn add_product(self, sum: &mut Ratio, a: &Ratio, b: &Ratio) {
        control::checkpoint();
        if !a.is_zero() && !b.is_zero() {
            *sum = sum.plus(&a.times(b));
        }
    }
}

/// The non-zero entries of a vector, with their places.
pub type Sparse<K> = Vec<(usize, <K as Coefficients>::Element)>;

/// A sum of sparse vectors, which costs only the places that it touches.
pub struct Accumulator<K: Coefficients> {
    field: K,
    values: Vec<Option<K::Element>>,
    touched: Vec<usize>,
}

impl<K: Coefficients> Accumulator<K> {
    pub fn new(field: K) -> Self {
        Accumulator { field, values: Vec::new(), touched: Vec::new() }
    }

    /// Adds `a b` at a place, and tells whether that was empty.
    #[inline]
    pub fn add(&mut self, place: usize, a: &K::Element, b: &K::Element) -> bool {
        if place >= self.values.len() {
            self.values.resize(place + 1, None);
        }
        match &mut self.values[place] {
            Some(sum) => {
                self.field.add_product(sum, a, b);
                false
            }
            empty => {
                *empty = Some(self.field.times(a, b));
                self.touched.push(place);
                true
            }
        }
    }

    pub fn add_multiple(&mut self, factor: &K::Element, vector: &[(usize, K::Element)]) {
        control::checkpoint();
        vector.iter().for_each(|(place, entry)| _ = self.add(*place, factor, entry));
    }

    /// Takes out one entry, unless it is zero.
    pub fn remove(&mut self, place: usize) -> Option<K::Element> {
        self.values.get_mut(place)?.take().filter(|value| !self.field.is_zero(value))
    }

    /// Takes out the whole sum.
    pub fn drain(&mut self) -> Sparse<K> {
        std::mem::take(&mut self.touched).into_iter().filter_map(|place| Some((place, self.remove(place)?))).collect()
    }
}
