//! Pseudo-remainders, and the resultant by the subresultant sequence of Collins and Brown.

use crate::algebra::{ZMPoly, control};

impl ZMPoly {
    /// The remainder of `lead(divisor)^(deg self - deg divisor + 1) self` by a non-zero divisor, in `var`.
    pub fn pseudo_rem(&self, divisor: &ZMPoly, var: usize) -> ZMPoly {
        let (degree, lead) = (divisor.degree(var), divisor.lead_in(var));
        let mut owed = (self.degree(var) + 1).saturating_sub(degree);
        let (mut rest, mut shift) = (self.clone(), vec![0; self.nvars()]);
        while !rest.is_zero() && rest.degree(var) >= degree {
            control::checkpoint();
            shift[var] = rest.degree(var) - degree;
            rest = &rest * &lead - rest.lead_in(var).shifted(&shift) * divisor;
            owed -= 1;
        }
        if rest.is_zero() { rest } else { rest * lead.pow(owed) }
    }
}

/// The resultant in `var`, with the rows of `a` first.
pub(super) fn resultant(a: &ZMPoly, b: &ZMPoly, var: usize) -> ZMPoly {
    let (mut a, mut b, mut negate) = (a.clone(), b.clone(), false);
    if a.degree(var) < b.degree(var) {
        negate = a.degree(var) & b.degree(var) & 1 == 1;
        (a, b) = (b, a);
    }
    if a.is_zero() {
        return a;
    }
    let (mut g, mut h) = (ZMPoly::one(a.nvars()), ZMPoly::one(a.nvars()));
    // `lead^gap / h^(gap - 1)`
    let advance = |h: ZMPoly, lead: &ZMPoly, gap: u64| if gap == 0 { h } else { &lead.pow(gap) / &h.pow(gap - 1) };
    while b.degree(var) > 0 {
        let gap = a.degree(var) - b.degree(var);
        negate ^= a.degree(var) & b.degree(var) & 1 == 1;
        let rest = &a.pseudo_rem(&b, var) / &(g * h.pow(gap));
        (a, b) = (b, rest);
        g = a.lead_in(var);
        h = advance(h, &g, gap);
    }
    let value = if b.is_zero() { b } else { advance(h, &b, a.degree(var)) };
    if negate { -value } else { value }
}
