//! Following a recipe modulo eight primes below 2^31 at once, one in each lane of a vector.
//!
//! Coefficients are in Montgomery's form `a 2^32 mod p`, so that a sum of their products is reduced without division.

use std::array::from_fn;

use super::recipe::{Fate, Recipe, Step};
use crate::algebra::groebner::monomials::{Mono, Poly};
use crate::algebra::instructions::Instructions;
use crate::algebra::{Int, Zp, control};

pub(super) const LANES: usize = 8;

/// One coefficient modulo each prime.
type Residues = [u32; LANES];

/// A sum of products for each prime, below `p 2^32`.
#[derive(Clone, Copy, Default)]
#[repr(align(64))]
struct Sums([u64; LANES]);

#[inline(always)]
fn widening(a: u32, b: u32) -> u64 {
    u64::from(a) * u64::from(b)
}

#[derive(Clone, Copy)]
struct Moduli {
    primes: Residues,
    /// `-1/p mod 2^32`.
    negated_inverses: Residues,
}

impl Moduli {
    fn new(fields: &[Zp; LANES]) -> Moduli {
        let primes = fields.map(|field| field.modulus() as u32);
        // An odd number is its own inverse modulo 8, and each of Newton's steps doubles the bits.
        let inverse = |p: u32| (0..4).fold(p, |x, _| x.wrapping_mul(2u32.wrapping_sub(p.wrapping_mul(x))));
        Moduli { primes, negated_inverses: primes.map(|p| inverse(p).wrapping_neg()) }
    }

    /// The sums divided by `2^32`.
    #[inline(always)]
    fn reduced(&self, sums: Sums) -> Residues {
        let mut residues = [0; LANES];
        for (lane, residue) in residues.iter_mut().enumerate() {
            let (sum, p) = (sums.0[lane], self.primes[lane]);
            let high = ((sum + widening((sum as u32).wrapping_mul(self.negated_inverses[lane]), p)) >> 32) as u32;
            *residue = high.min(high.wrapping_sub(p));
        }
        residues
    }

    #[inline(always)]
    fn times(&self, a: &Residues, b: &Residues) -> Residues {
        self.reduced(Sums(from_fn(|lane| widening(a[lane], b[lane]))))
    }

    #[inline(always)]
    fn negated(&self, a: Residues) -> Residues {
        from_fn(|lane| self.primes[lane] - a[lane])
    }

    #[inline(always)]
    fn add_row(self, all: &mut [Sums], factors: Residues, monos: &[Mono], coeffs: &[Residues]) {
        let bounds = self.primes.map(|p| u64::from(p) << 32);
        for (&mono, coeff) in monos.iter().zip(coeffs) {
            let (coeff, sums) = (*coeff, &mut all[mono as usize].0);
            for lane in 0..LANES {
                let total = sums[lane] + widening(factors[lane], coeff[lane]);
                let less = total.wrapping_sub(bounds[lane]);
                sums[lane] = if (less as i64) < 0 { total } else { less };
            }
        }
    }
}

struct Machine<'a> {
    recipe: &'a Recipe,
    fields: [Zp; LANES],
    moduli: Moduli,
    one: Residues,
    slots: Vec<Vec<Residues>>,
    /// The polynomial under reduction; zero between steps.
    sums: Vec<Sums>,
    /// For each prime, whether a head has vanished.
    is_unlucky: [bool; LANES],
    /// For each prime, not zero if a term has appeared that the recipe lacks.
    strays: Residues,
}

impl Machine<'_> {
    #[inline(always)]
    fn add(&mut self, row: u32, factors: Residues, skipped: usize) {
        let row = &self.recipe.rows[row as usize];
        self.moduli.add_row(&mut self.sums, factors, &row.monos[skipped..], &self.slots[row.slot][skipped..]);
    }

    /// The monic result of a step.
    #[inline(always)]
    fn reduce(&mut self, step: &Step) -> Vec<Residues> {
        let (moduli, mut kept) = (self.moduli, Vec::new());
        self.add(step.start.0, self.one, 0);
        if let Some(row) = step.start.1 {
            self.add(row, moduli.negated(self.one), 0);
        }
        for &(mono, fate) in &step.terms {
            control::checkpoint();
            let value = moduli.reduced(std::mem::take(&mut self.sums[mono as usize]));
            match fate {
                Fate::Cancelled(row) => self.add(row, moduli.negated(value), 1),
                Fate::Kept => kept.push(value),
                Fate::Zero => self.strays = from_fn(|lane| self.strays[lane] | value[lane]),
            }
        }
        let head = moduli.times(&kept[0], &[1; LANES]);
        let inverse = from_fn(|lane| {
            let inverse = self.fields[lane].inv(head[lane].into());
            self.is_unlucky[lane] |= inverse.is_none();
            self.fields[lane].mul(inverse.unwrap_or(0), self.one[lane].into()) as u32
        });
        for coeff in &mut kept {
            *coeff = moduli.times(coeff, &inverse);
        }
        kept
    }
}

/// A prime, and the coefficients of some polynomials modulo it.
pub(super) type Image = (Zp, Vec<Vec<u32>>);

/// The `wanted` slots modulo each prime that divides no head coefficient; `None` if the recipe does not hold over Q.
pub(super) fn follow(
    recipe: &Recipe,
    inputs: &[Poly<Int>],
    wanted: &[usize],
    fields: [Zp; LANES],
) -> Option<Vec<Image>> {
    let form = |n: &Int| fields.map(|field| field.reduce(u128::from(field.int(n)) << 32) as u32);
    let mut machine = Machine {
        recipe,
        fields,
        moduli: Moduli::new(&fields),
        one: form(&Int::ONE),
        slots: inputs.iter().map(|input| input.coeffs.iter().map(form).collect()).collect(),
        sums: vec![Sums::default(); recipe.width],
        is_unlucky: [false; LANES],
        strays: [0; LANES],
    };
    for (step, &is_needed) in recipe.steps.iter().zip(&recipe.needed_for(wanted)[recipe.inputs..]) {
        let coeffs = Instructions::best().run(
            #[inline(always)]
            || if is_needed { machine.reduce(step) } else { Vec::new() },
        );
        machine.slots.push(coeffs);
    }
    let Machine { moduli, mut slots, is_unlucky, strays, .. } = machine;
    for &slot in wanted {
        slots[slot].iter_mut().for_each(|coeff| *coeff = moduli.times(coeff, &[1; LANES]));
    }
    let image = |lane: usize| {
        let coeffs = wanted.iter().map(|&slot| slots[slot].iter().map(|coeff| coeff[lane]).collect());
        (strays[lane] == 0).then(|| (fields[lane], coeffs.collect()))
    };
    (0..LANES).filter(|&lane| !is_unlucky[lane]).map(image).collect()
}
