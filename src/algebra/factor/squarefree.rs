//! Yun's square-free decomposition.

use crate::algebra::{Integral, ZMPoly, ZPoly, gcd};

pub(super) fn dense(f: &ZPoly) -> Vec<(ZPoly, u64)> {
    sparse(&ZMPoly::from_dense(1, 0, f)).into_iter().map(|(g, e)| (g.to_dense(0), e)).collect()
}

pub(super) fn sparse(f: &ZMPoly) -> Vec<(ZMPoly, u64)> {
    let Some(var) = (0..f.nvars()).find(|&v| f.degree(v) > 0) else { return Vec::new() };
    let parts = f.coefficients_in(var);
    let content = parts.iter().fold(f.zero_like(), |g, (_, c)| gcd::multivariate(&g, c));
    let (low, x) = (parts[parts.len() - 1].0, ZMPoly::variable(f.nvars(), var));
    let mut out = sparse(&content);
    let f = f / &(content * x.pow(low));
    out.extend((low > 0).then_some((x, low)));
    let (_, mut w, mut y) = gcd::with_cofactors(&f, &f.derivative(var));
    for e in 1.. {
        if w.is_constant() {
            break;
        }
        let g;
        (g, w, y) = gcd::with_cofactors(&w, &(&y - w.derivative(var)));
        out.extend((!g.is_constant()).then_some((g, e)));
    }
    out
}
