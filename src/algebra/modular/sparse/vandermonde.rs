//! Transposed Vandermonde systems, in quadratic time.

use crate::algebra::control;
use crate::algebra::modular::{Field, Polys};

/// The vectors `c_i` with `sum_i c_i nodes[i]^(j+1) = values[j]`, for distinct non-zero nodes. If there
/// are more values than nodes, the next one must fit as well. Short vectors end in zeros.
pub fn solve<F: Field>(field: F, nodes: &[u64], values: &[&[u64]]) -> Option<Vec<Vec<u64>>> {
    let values = &values[..values.len().min(nodes.len() + 1)];
    let width = values.iter().map(|value| value.len()).max().unwrap_or(0);
    let columns: Vec<Vec<u64>> =
        (0..width).map(|k| values.iter().map(|value| value.get(k).copied().unwrap_or(0)).collect()).collect();
    let (ring, master) = (Polys(field), Polys(field).with_roots(nodes));
    if values.len() > nodes.len() && columns.iter().any(|column| field.dot(column, &master) != 0) {
        return None;
    }
    // With `N = master * sum_j values[j] / z^(j+1)`, a polynomial, `c_i nodes[i]` is the residue of `N / master`.
    let numerator = |mut column: Vec<u64>| {
        column.truncate(nodes.len());
        column.reverse();
        if column.iter().all(|&c| c == 0) { Vec::new() } else { ring.mul(&column, &master).split_off(nodes.len()) }
    };
    let (numerators, slope): (Vec<_>, _) = (columns.into_iter().map(numerator).collect(), ring.derivative(&master));
    let (mut solutions, mut scales) = (Vec::<Vec<u64>>::new(), Vec::new());
    for &node in nodes {
        control::checkpoint();
        let powers = field.powers(node, nodes.len());
        solutions.push(numerators.iter().map(|numerator| field.dot(numerator, &powers)).collect());
        scales.push(field.mul(field.dot(&slope, &powers), node));
    }
    Some(solutions.iter().zip(field.recips(&scales)?).map(|(solution, scale)| ring.scaled(solution, scale)).collect())
}
