//! Division and the extended Euclidean algorithm in one variable, without fractions in the others.

use crate::algebra::{Integral, ZMPoly, control};

/// The product with `var^k`.
pub fn shifted(poly: &ZMPoly, var: usize, k: u64) -> ZMPoly {
    let mut exps = vec![0; poly.nvars()];
    exps[var] = k;
    poly.shifted(&exps)
}

/// `(q, r, k)` with `lead(b)^k a = q b + r` and `deg r < deg b`. A step that divides exactly does not raise `k`.
pub fn pseudo_div_rem(a: &ZMPoly, b: &ZMPoly, var: usize) -> (ZMPoly, ZMPoly, u64) {
    let (lead, degree) = (b.lead_in(var), b.degree(var));
    let (mut quotient, mut rest, mut steps) = (a.zero_like(), a.clone(), 0);
    while !rest.is_zero() && rest.degree(var) >= degree {
        control::checkpoint();
        let (top, gap) = (rest.lead_in(var), rest.degree(var) - degree);
        let digit = top.exact_div(&lead).unwrap_or_else(|| {
            (quotient, rest, steps) = (&quotient * &lead, &rest * &lead, steps + 1);
            top
        });
        let term = shifted(&digit, var, gap);
        rest -= &(&term * b);
        quotient += &term;
    }
    (quotient, rest, steps)
}

/// `(s, r)` with `s a = r` modulo `f` and `r` free of `var`, for `deg a < deg f`; `None` if they share a root.
/// The remainders are the subresultants, so `r` divides the resultant.
pub fn cofactor(a: &ZMPoly, f: &ZMPoly, var: usize) -> Option<(ZMPoly, ZMPoly)> {
    let one = ZMPoly::one(a.nvars());
    let (mut high, mut low) = ([f.clone(), a.zero_like()], [a.clone(), one.clone()]);
    let (mut g, mut h) = (one.clone(), one);
    while low[0].degree(var) > 0 {
        let (gap, lead) = (high[0].degree(var) - low[0].degree(var), low[0].lead_in(var));
        let scale = lead.pow(gap + 1);
        let (quotient, remainder, _) = pseudo_div_rem(&(&high[0] * &scale), &low[0], var);
        let common = &g * h.pow(gap);
        let next = [&remainder / &common, &(&high[1] * &scale - quotient * &low[1]) / &common];
        (high, low) = (low, next);
        h = &lead.pow(gap) / &h.pow(gap - 1);
        g = lead;
    }
    let [remainder, cofactor] = low;
    (!remainder.is_zero()).then_some((cofactor, remainder))
}
