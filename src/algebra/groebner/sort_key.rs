//! Numbers that stand for terms in comparisons.
//!
//! A key holds what the order looks at, in turn, as fields packed from the top of a word. It never contradicts the
//! order on non-negative exponents, and mostly decides it.

use super::module_order::Positions;
use super::order::dot;
use super::{ModuleOrder, OrderKind, TermOrder};

/// The bits of a key. The top bit of the word is left to the caller.
const KEY_BITS: u32 = 127;
/// The bits that the exponents share.
const EXPONENT_BITS: u32 = 96;
const POSITION_BITS: u32 = 16;

/// A field that overflows is clamped and ends the key.
struct Key {
    bits: u128,
    room: u32,
    is_ended: bool,
    /// The width of an exponent, and that of a degree.
    narrow: u32,
    wide: u32,
}

impl Key {
    fn new(nvars: usize) -> Key {
        let narrow = (EXPONENT_BITS / nvars.max(1) as u32).clamp(3, 24);
        Key { bits: 0, room: KEY_BITS, is_ended: nvars == 0, narrow, wide: (narrow + 4).max(10) }
    }

    #[inline]
    fn push(&mut self, value: i64, width: u32) {
        self.is_ended |= self.room < width;
        if !self.is_ended {
            let top = (1 << width) - 1;
            self.bits = self.bits << (width % 64) | value.clamp(0, top) as u128;
            self.room -= width;
            self.is_ended = value <= 0 || value >= top;
        }
    }

    /// Appends a field for each of `values`, which with `are_small` are known not to overflow.
    #[inline]
    fn push_exponents(&mut self, values: impl ExactSizeIterator<Item = i64>, are_small: bool) {
        let (width, needed) = (self.narrow, values.len() as u64 * u64::from(self.narrow));
        if are_small && !self.is_ended && needed <= self.room.into() {
            self.bits = values.fold(self.bits, |bits, value| bits << (width % 64) | u128::from(value as u64));
            self.room -= needed as u32;
        } else {
            values.take((self.room / width) as usize + 1).for_each(|value| self.push(value, width));
        }
    }

    fn push_position(&mut self, position: i64, ascend: bool) {
        self.push(if ascend { position + 1 } else { (1 << POSITION_BITS) - 2 - position }, POSITION_BITS);
    }

    fn finish(self) -> u128 {
        self.bits << self.room
    }
}

impl TermOrder {
    /// The key for [`TermOrder::compare_in_module`].
    pub(super) fn sort_key(&self, exps: &[i32], position: u32) -> u128 {
        let mut key = Key::new(exps.len());
        self.push_term(&mut key, self.module(), Positions::default(), exps, position);
        key.finish()
    }

    /// The key for [`TermOrder::compare`].
    pub(super) fn monomial_key(&self, exps: &[i32]) -> u128 {
        let mut key = Key::new(exps.len());
        self.push_monomial(&mut key, exps, 0);
        key.finish()
    }

    /// `positions.lead` is the degree of the position.
    fn push_term(&self, key: &mut Key, module: &ModuleOrder, positions: Positions, exps: &[i32], position: u32) {
        let Positions { lead, ascend } = positions;
        // What is compared before the monomial, and whether the position is compared after it.
        let (before, after) = match module {
            ModuleOrder::TermFirst => (None, true),
            ModuleOrder::PositionFirst => (Some((position.into(), ascend)), false),
            ModuleOrder::DegreeFirst => {
                key.push(self.degree(exps).wrapping_add(lead).saturating_add(1), key.wide);
                (Some((position.into(), ascend)), false)
            }
            ModuleOrder::Ranked(ranking) => (Some((ranking.of(position) as i64, false)), false),
            ModuleOrder::Eliminating(count) => (Some((i64::from(position).min(i64::from(*count) + 1), ascend)), true),
            ModuleOrder::Shifted { base, .. } => {
                return self.push_term(key, base, Positions { lead: module.shift(position), ascend }, exps, position);
            }
            ModuleOrder::Reversed(base) => {
                return self.push_term(key, base, Positions { lead, ascend: true }, exps, position);
            }
            ModuleOrder::Schreyer(level) => {
                key.is_ended |= !module.fits(exps.len());
                let (image, place) = level.image((exps, position));
                self.push_term(key, &level.base, positions, &image, place);
                return key.push_position(position.into(), ascend);
            }
        };
        if let Some((rank, ascend)) = before {
            key.push_position(rank, ascend);
        }
        self.push_monomial(key, exps, if self.sees_shifts() { lead } else { 0 });
        if after {
            key.push_position(position.into(), ascend);
        }
    }

    #[inline]
    fn push_monomial(&self, key: &mut Key, exps: &[i32], lead: i64) {
        let (wide, top) = (key.wide, (1 << key.narrow) - 2);
        let are_small = i64::from(exps.iter().fold(0, |bits, &e| bits | e as u32)) < top;
        self.rows().iter().for_each(|row| key.push(dot(row, exps).saturating_add(1 << (wide - 1)), wide));
        for (kind, vars) in self.ranges(exps.len()) {
            if kind != OrderKind::Lex {
                key.push(self.degree_in(exps, vars.clone()).wrapping_add(lead).saturating_add(1), wide);
            }
            if kind == OrderKind::GradedReverseLex {
                key.push_exponents(exps[vars].iter().rev().map(|&e| top - i64::from(e)), are_small);
            } else {
                key.push_exponents(exps[vars].iter().map(|&e| i64::from(e) + 1), are_small);
            }
        }
    }
}
