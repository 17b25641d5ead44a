//! Pseudo-remainders, and the subresultant sequence of Collins and Brown, over any integral domain.

use crate::algebra::{Int, MPoly, Ring, ZMPoly, control};

/// Coefficients whose polynomials can be divided by a known divisor.
pub trait Divisible: Ring {
    fn quotient(a: &MPoly<Self>, divisor: &MPoly<Self>) -> MPoly<Self>;

    fn product(a: &MPoly<Self>, b: &MPoly<Self>) -> MPoly<Self> {
        a.times(b)
    }

    fn power(a: &MPoly<Self>, exponent: u64) -> MPoly<Self> {
        a.raised(exponent)
    }
}

impl Divisible for Int {
    fn quotient(a: &ZMPoly, divisor: &ZMPoly) -> ZMPoly {
        a / divisor
    }

    fn product(a: &ZMPoly, b: &ZMPoly) -> ZMPoly {
        a * b
    }

    fn power(a: &ZMPoly, exponent: u64) -> ZMPoly {
        a.pow(exponent)
    }
}

impl<C: Divisible> MPoly<C> {
    /// The remainder of `lead(divisor)^(deg self - deg divisor + 1) self` by a non-zero divisor, in `var`.
    pub fn pseudo_rem(&self, divisor: &Self, var: usize) -> Self {
        let (degree, lead) = (divisor.degree(var), divisor.lead_in(var));
        let mut owed = (self.degree(var) + 1).saturating_sub(degree);
        let (mut rest, mut shift) = (self.clone(), vec![0; self.nvars()]);
        let tail = divisor.below(var, degree);
        while !rest.is_zero() && rest.degree(var) >= degree {
            control::checkpoint();
            shift[var] = rest.degree(var) - degree;
            let cancelling = C::product(&rest.lead_in(var).shifted(&shift), &tail);
            rest = C::product(&rest.below(var, shift[var] + degree), &lead).minus(&cancelling);
            owed -= 1;
        }
        if rest.is_zero() { rest } else { C::product(&rest, &C::power(&lead, owed)) }
    }
}

/// The resultant of non-zero polynomials in `var`, with the rows of `a` first, and the last non-zero
/// subresultant, which is a multiple of their gcd of the same degree.
pub fn subresultants<C: Divisible>(a: &MPoly<C>, b: &MPoly<C>, var: usize) -> (MPoly<C>, MPoly<C>) {
    let (mut a, mut b, mut negate) = (a.clone(), b.clone(), false);
    if a.degree(var) < b.degree(var) {
        negate = a.degree(var) & b.degree(var) & 1 == 1;
        (a, b) = (b, a);
    }
    let (mut g, mut h) = (MPoly::one(a.nvars()), MPoly::one(a.nvars()));
    // `lead^gap / h^(gap - 1)`
    let advance = |h: MPoly<C>, lead: &MPoly<C>, gap: u64| {
        if gap == 0 { h } else { C::quotient(&C::power(lead, gap), &C::power(&h, gap - 1)) }
    };
    while b.degree(var) > 0 {
        let gap = a.degree(var) - b.degree(var);
        negate ^= a.degree(var) & b.degree(var) & 1 == 1;
        let rest = C::quotient(&a.pseudo_rem(&b, var), &C::product(&g, &C::power(&h, gap)));
        if rest.is_zero() {
            return (rest, b);
        }
        (a, b) = (b, rest);
        g = a.lead_in(var);
        h = advance(h, &g, gap);
    }
    let value = advance(h, &b, a.degree(var));
    (if negate { value.negated() } else { value }, b)
}
