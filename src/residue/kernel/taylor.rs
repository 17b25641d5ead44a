//! Taylor coefficients of an integer polynomial at a root of a monic one.

use std::collections::VecDeque;

use super::accumulator::Accumulator;
use super::table::Table;
use crate::algebra::{Int, Integral, ZPoly, control, ring};

/// Up to this degree, reducing each derivative is faster.
const SHORT: usize = 100;

/// The first `count` coefficients, less those beyond the degree: `h_j = sum of c_k C(k,j) root^(k-j)`.
pub fn coefficients(sum: &mut Accumulator, monic: &ZPoly, poly: &ZPoly, count: usize) -> Vec<Table> {
    let count = count.min(poly.len());
    if poly.degree() <= SHORT { by_derivatives(monic, poly, count) } else { by_powers(sum, poly, count) }
}

fn by_derivatives(monic: &ZPoly, poly: &ZPoly, count: usize) -> Vec<Table> {
    let (degree, mut derivative) = (monic.degree(), poly.clone());
    let tail: Vec<(usize, &Int)> = monic.coeffs()[..degree].iter().enumerate().filter(|(_, c)| !c.is_zero()).collect();
    let coefficient = |j: usize| {
        control::checkpoint();
        let next = derivative.derivative().divided(&Int::from(j + 1));
        let mut rest = std::mem::replace(&mut derivative, next).into_coeffs();
        while rest.len() > degree
            && let Some(top) = rest.pop()
        {
            let low = rest.len() - degree;
            tail.iter().for_each(|&(k, c)| rest[low + k].sub_mul(&top, c));
        }
        Table::of_integers(&rest)
    };
    (0..count).map(coefficient).collect()
}

/// Only the powers of the root that occur are formed, so a sparse polynomial costs little.
fn by_powers(sum: &mut Accumulator, poly: &ZPoly, count: usize) -> Vec<Table> {
    let (one, x) = (Table::constant(&Int::ONE), Table::of_integers(&[Int::ZERO, Int::ONE]));
    let mut taylor = vec![Table::default(); count];
    let terms: Vec<(usize, &Int)> = poly.coeffs().iter().enumerate().filter(|(_, c)| !c.is_zero()).collect();
    // `powers[i]` is `root^(lowest + i)`.
    let (mut powers, mut lowest) = (VecDeque::from([one.clone()]), 0);
    for batch in terms.chunk_by(|a, b| a.0 / BATCH == b.0 / BATCH) {
        let (needed, highest) = ((batch[0].0 + 1).saturating_sub(count), batch[batch.len() - 1].0);
        let spent = (needed - lowest).min(powers.len() - 1);
        powers.drain(..spent);
        if lowest + spent < needed {
            let root = sum.product(&one, &x);
            let leap = ring::power(&root, (needed - lowest - spent) as u64, one.clone(), |a, b| sum.product(a, b));
            powers[0] = sum.product(&leap, &powers[0]);
        }
        lowest = needed;
        while lowest + powers.len() <= highest {
            powers.push_back(sum.product(&x, &powers[powers.len() - 1]));
        }
        let mut weights: Vec<Int> = batch.iter().map(|&(_, c)| c.clone()).collect();
        for (j, total) in taylor.iter_mut().enumerate().take(highest + 1) {
            for (&(k, _), weight) in batch.iter().zip(&mut weights).filter(|((k, _), _)| *k >= j) {
                sum.add_multiple(weight, &powers[k - j - lowest]);
                *weight = (&*weight * Int::from(k - j)).divided(&Int::from(j + 1));
            }
            *total = sum.add_multiple(&Int::ONE, total).take();
        }
    }
    taylor
}

/// Terms are added in ranges of this many exponents, which bounds the powers held at one time.
const BATCH: usize = 64;
