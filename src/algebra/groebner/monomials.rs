//! A table that gives each monomial of one computation a number.

use std::cmp::Ordering;
use std::sync::Arc;

use smallvec::SmallVec;

use super::element::narrowed;
use super::{Element, Exponents, Space};

/// A monomial with its position, as numbered by [`Monomials`].
pub(super) type Mono = u32;

/// A list of monomials that needs no allocation for a binomial.
pub(super) type Monos = SmallVec<[Mono; 4]>;

/// Terms in the monomials of one table. The first term is the head.
#[derive(Clone, Debug)]
pub(super) struct Poly<C> {
    pub monos: Vec<Mono>,
    pub coeffs: Vec<C>,
}

impl<C> Default for Poly<C> {
    fn default() -> Self {
        Poly { monos: Vec::new(), coeffs: Vec::new() }
    }
}

const VACANT: Mono = Mono::MAX;

/// A new table has room for so many monomials, which spares a small computation most of the growing.
const FIRST_ROOM: usize = 64;
/// With fewer slots than this, the table of codes grows fourfold.
const FEW_SLOTS: usize = 1 << 12;

/// Monomials are found by a code that is linear in the exponents, so a product costs one addition and one probe.
#[derive(Clone)]
pub(super) struct Monomials {
    pub space: Arc<Space>,
    grading: Vec<i64>,
    /// For each monomial its exponents, then its position.
    entries: Vec<i32>,
    codes: Vec<u64>,
    keys: Vec<u128>,
    masks: Vec<u64>,
    /// The bits of a mask for each variable, of which as many are set as its exponent.
    share: usize,
    /// For each monomial, whether its mask holds its exponents in full.
    is_exact: Vec<bool>,
    degrees: Vec<i64>,
    /// What each entry adds to the code.
    strides: Vec<u64>,
    /// While all entries are below this bound, the code holds them side by side and needs no check.
    packed_below: Option<i32>,
    slots: Vec<(u64, Mono)>,
    scratch: Vec<i32>,
    /// Working space for numbering the terms of one product; zero between uses.
    pub marks: Vec<u32>,
}

impl Monomials {
    pub fn new(space: &Space) -> Self {
        let width = space.nvars + 1;
        let bits = (64 / width).min(30);
        let mut table = Monomials {
            space: Arc::new(space.clone()),
            grading: space.grading(),
            entries: Vec::with_capacity(FIRST_ROOM * width),
            codes: Vec::with_capacity(FIRST_ROOM),
            keys: Vec::with_capacity(FIRST_ROOM),
            masks: Vec::with_capacity(FIRST_ROOM),
            share: (64 / space.nvars.max(1)).clamp(1, 32),
            is_exact: Vec::with_capacity(FIRST_ROOM),
            degrees: Vec::with_capacity(FIRST_ROOM),
            strides: (0..width).map(|index| 1 << (bits * index)).collect(),
            packed_below: Some((1 << bits) / 2),
            slots: vec![(0, VACANT); 2 * FIRST_ROOM],
            scratch: Vec::new(),
            marks: Vec::new(),
        };
        if bits < 2 {
            table.stop_packing();
        }
        table
    }

    pub fn len(&self) -> usize {
        self.codes.len()
    }

    /// The exponents, then the position.
    #[inline]
    pub fn entries(&self, mono: Mono) -> &[i32] {
        let width = self.space.nvars + 1;
        &self.entries[mono as usize * width..][..width]
    }

    #[inline]
    pub fn exps(&self, mono: Mono) -> &[i32] {
        &self.entries(mono)[..self.space.nvars]
    }

    #[inline]
    pub fn position(&self, mono: Mono) -> u32 {
        self.entries(mono)[self.space.nvars] as u32
    }

    #[inline]
    pub fn is_tag(&self, mono: Mono) -> bool {
        self.keys[mono as usize] >> 127 == 0
    }

    /// Bits that a divisor has only if its multiple has them.
    #[inline]
    pub fn mask(&self, mono: Mono) -> u64 {
        self.masks[mono as usize]
    }

    #[inline]
    pub fn degree(&self, mono: Mono) -> i64 {
        self.degrees[mono as usize]
    }

    #[inline]
    pub fn degree_of(&self, exps: &[i32]) -> i64 {
        self.grading.iter().zip(exps).map(|(weight, &e)| weight * i64::from(e)).sum()
    }

    /// The highest degree among some monomials.
    pub fn top_degree(&self, monos: &[Mono]) -> i64 {
        monos.iter().map(|&mono| self.degree(mono)).max().unwrap_or(0)
    }

    pub fn is_homogeneous(&self, monos: &[Mono]) -> bool {
        monos.iter().all(|&mono| self.is_tag(mono) || self.degree(mono) == self.degree(monos[0]))
    }

    #[inline]
    pub fn compare(&self, a: Mono, b: Mono) -> Ordering {
        self.keys[a as usize].cmp(&self.keys[b as usize]).then_with(|| self.compare_in_full(a, b))
    }

    #[inline(never)]
    fn compare_in_full(&self, a: Mono, b: Mono) -> Ordering {
        if a == b {
            return Ordering::Equal;
        }
        self.space.compare((self.exps(a), self.position(a)), (self.exps(b), self.position(b)))
    }

    #[inline]
    pub fn divides(&self, divisor: Mono, mono: Mono) -> bool {
        self.mask(divisor) & !self.mask(mono) == 0
            && self.position(divisor) == self.position(mono)
            && (self.is_exact[divisor as usize] || self.exps(divisor).iter().zip(self.exps(mono)).all(|(a, b)| a <= b))
    }

    /// Whether one of three monomials at one position divides the least common multiple of the others.
    #[inline]
    pub fn divides_lcm(&self, divisor: Mono, a: Mono, b: Mono) -> bool {
        let lcm = || self.exps(a).iter().zip(self.exps(b)).map(|(a, b)| a.max(b));
        self.mask(divisor) & !(self.mask(a) | self.mask(b)) == 0
            && (self.is_exact[divisor as usize] || self.exps(divisor).iter().zip(lcm()).all(|(a, b)| a <= b))
    }

    #[inline]
    pub fn are_coprime(&self, a: Mono, b: Mono) -> bool {
        // Beyond 64 variables, several share a bit.
        self.mask(a) & self.mask(b) == 0
            || self.space.nvars > 64 && self.exps(a).iter().zip(self.exps(b)).all(|(&a, &b)| a == 0 || b == 0)
    }

    /// The least common multiple of two monomials at one position.
    pub fn lcm(&mut self, a: Mono, b: Mono) -> Mono {
        let mut entries = std::mem::take(&mut self.scratch);
        entries.clear();
        entries.extend(self.entries(a).iter().zip(self.entries(b)).map(|(a, b)| *a.max(b)));
        let mono = self.intern(&entries);
        self.scratch = entries;
        mono
    }

    /// The entries of `mono / divisor`.
    pub fn quotient(&self, mono: Mono, divisor: Mono) -> Exponents {
        let mut quotient = Exponents::from_slice(self.entries(mono));
        quotient.iter_mut().zip(self.entries(divisor)).for_each(|(a, b)| *a -= b);
        quotient
    }

    fn code(&self, entries: &[i32]) -> u64 {
        self.strides.iter().zip(entries).fold(0, |sum, (stride, &e)| sum.wrapping_add(stride.wrapping_mul(e as u64)))
    }

    #[inline]
    fn home(&self, code: u64) -> usize {
        (code.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> (64 - self.slots.len().trailing_zeros())) as usize
    }

    #[inline]
    fn find(&self, code: u64, confirm: impl Fn(Mono) -> bool) -> Option<Mono> {
        let mut slot = self.home(code);
        loop {
            match self.slots[slot] {
                (_, VACANT) => return None,
                (found, mono) if found == code && confirm(mono) => return Some(mono),
                _ => slot = (slot + 1) & (self.slots.len() - 1),
            }
        }
    }

    /// The number of the monomial with these exponents and position.
    pub fn intern(&mut self, entries: &[i32]) -> Mono {
        let is_same = |mono| self.entries(mono).iter().zip(entries).fold(0, |bits, (a, b)| bits | a ^ b) == 0;
        let code = self.code(entries);
        self.find(code, is_same).unwrap_or_else(|| self.insert(entries, code))
    }

    /// Replaces monomials by their commutative products with the quotient of two.
    pub fn multiply(&mut self, factor: &[i32], monos: &mut [Mono]) {
        let mut shift = self.code(factor);
        for place in monos {
            let mono = *place;
            let code = self.codes[mono as usize].wrapping_add(shift);
            let is_product = |found| {
                let sums = || self.entries(mono).iter().zip(factor).map(|(a, b)| a + b);
                self.packed_below.is_some() || sums().zip(self.entries(found)).fold(0, |bits, (a, b)| bits | a ^ b) == 0
            };
            *place = self.find(code, is_product).unwrap_or_else(|| {
                let was_packed = self.packed_below.is_some();
                let product = self.insert_product(factor, mono, code);
                if was_packed && self.packed_below.is_none() {
                    shift = self.code(factor);
                }
                product
            });
        }
    }

    #[inline(never)]
    fn insert_product(&mut self, factor: &[i32], mono: Mono, code: u64) -> Mono {
        let mut entries = std::mem::take(&mut self.scratch);
        entries.clear();
        entries.extend(self.entries(mono).iter().zip(factor).map(|(a, b)| a + b));
        let product = self.insert(&entries, code);
        self.scratch = entries;
        product
    }

    fn insert(&mut self, entries: &[i32], mut code: u64) -> Mono {
        let (mono, nvars, share) = (self.len() as Mono, self.space.nvars, self.share);
        let (exps, position) = (&entries[..nvars], entries[nvars] as u32);
        let largest = exps.iter().fold(0, |top, &e| top.max(e as u32));
        let largest_entry = narrowed(largest.max(position).into());
        if self.packed_below.is_some_and(|bound| largest_entry >= bound) {
            self.stop_packing();
            code = self.code(entries);
        }
        let with = |mask: u64, &e: &i32| mask.rotate_left(share as u32) | ((1 << share.min(e as usize)) - 1);
        self.masks.push(exps.iter().fold(0, with));
        self.is_exact.push(nvars <= 64 && largest as usize <= share);
        self.keys.push(self.space.sort_key(exps, position));
        let shift = self.space.shifts.get(&position).unwrap_or(&0);
        self.degrees.push(if position < self.space.first_tag { self.degree_of(exps) + shift } else { 0 });
        self.codes.push(code);
        self.entries.extend_from_slice(entries);
        match self.slots.len() {
            slots if 2 * self.len() <= slots => self.place(mono),
            slots => self.rebuild(if slots < FEW_SLOTS { 4 * slots } else { 2 * slots }),
        }
        mono
    }

    fn place(&mut self, mono: Mono) {
        let code = self.codes[mono as usize];
        let mut slot = self.home(code);
        while self.slots[slot].1 != VACANT {
            slot = (slot + 1) & (self.slots.len() - 1);
        }
        self.slots[slot] = (code, mono);
    }

    fn rebuild(&mut self, size: usize) {
        self.slots = vec![(0, VACANT); size];
        (0..self.len() as Mono).for_each(|mono| self.place(mono));
    }

    fn stop_packing(&mut self) {
        let mut random = fastrand::Rng::with_seed(1);
        self.packed_below = None;
        self.strides.fill_with(|| random.u64(..));
        self.codes = (0..self.len() as Mono).map(|mono| self.code(self.entries(mono))).collect();
        self.rebuild(self.slots.len());
    }

    /// An element with its terms in the given sequence.
    pub fn import_marked<C: Clone>(&mut self, element: &Element<C>) -> Poly<C> {
        let mut entries = std::mem::take(&mut self.scratch);
        let intern = |(exps, position, _)| {
            entries.clear();
            entries.extend_from_slice(exps);
            entries.push(position as i32);
            self.intern(&entries)
        };
        let monos = element.terms().map(intern).collect();
        self.scratch = entries;
        Poly { monos, coeffs: element.coeffs().to_vec() }
    }

    /// An element with its largest term first.
    pub fn import<C: Clone>(&mut self, element: &Element<C>) -> Poly<C> {
        let poly = self.import_marked(element);
        if poly.monos.is_sorted_by(|&a, &b| self.compare(a, b).is_gt()) {
            return poly;
        }
        let mut terms: Vec<(Mono, C)> = poly.monos.into_iter().zip(poly.coeffs).collect();
        terms.sort_unstable_by(|a, b| self.compare(b.0, a.0));
        let (monos, coeffs) = terms.into_iter().unzip();
        Poly { monos, coeffs }
    }

    pub fn export<C: Clone>(&self, poly: &Poly<C>) -> Element<C> {
        let mut element = Element::with_capacity(self.space.nvars, poly.monos.len());
        for (&mono, coeff) in poly.monos.iter().zip(&poly.coeffs) {
            element.push(self.exps(mono), self.position(mono), coeff.clone());
        }
        element
    }
}
