//! Rational functions over Q, always in lowest terms.

use crate::algebra::{Int, Integral, QMPoly, Rat, ZMPoly, gcd};

/// `num / den`, where `den` is primitive, has a positive leading coefficient and shares no factor with `num`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Ratio {
    num: QMPoly,
    den: ZMPoly,
}

/// Both over their gcd.
fn cancelled(num: &QMPoly, den: &ZMPoly) -> (QMPoly, ZMPoly) {
    if num.is_zero() {
        return (num.clone(), ZMPoly::one(den.nvars()));
    } else if den.is_constant() || num.num().is_constant() {
        return (num.clone(), den.clone());
    }
    let (_, top, bottom) = gcd::with_cofactors(num.num(), den);
    (QMPoly::reduced(top, num.den().clone()), bottom)
}

impl From<QMPoly> for Ratio {
    fn from(num: QMPoly) -> Ratio {
        Ratio { den: ZMPoly::one(num.num().nvars()), num }
    }
}

impl From<ZMPoly> for Ratio {
    fn from(num: ZMPoly) -> Ratio {
        QMPoly::from(num).into()
    }
}

impl Ratio {
    /// For any non-zero `den`.
    pub fn new(num: &ZMPoly, den: &ZMPoly) -> Ratio {
        Ratio::from(num.clone()).over(&den.clone().into())
    }

    pub fn num(&self) -> &QMPoly {
        &self.num
    }

    pub fn den(&self) -> &ZMPoly {
        &self.den
    }

    /// The numerator and the denominator over Z.
    pub fn integral_parts(&self) -> [ZMPoly; 2] {
        [self.num.num().clone(), self.den.scaled(self.num.den())]
    }

    pub fn is_zero(&self) -> bool {
        self.num.is_zero()
    }

    pub fn negated(&self) -> Ratio {
        Ratio { num: -&self.num, den: self.den.clone() }
    }

    /// The reciprocal of a non-zero function.
    pub fn recip(&self) -> Ratio {
        let (content, primitive) = self.num.split_content();
        let sign = Rat::from(Int::new(primitive.lead().signum()));
        Ratio { num: QMPoly::from(self.den.clone()).scaled(&(sign / content)), den: primitive.normalized() }
    }

    /// Henrici's sum, in which only the gcd of the denominators can cancel.
    pub fn plus(&self, other: &Ratio) -> Ratio {
        if self.is_zero() {
            return other.clone();
        } else if self.den == other.den {
            let (num, den) = cancelled(&(&self.num + &other.num), &self.den);
            return Ratio { num, den };
        }
        let (common, ours, theirs) = gcd::with_cofactors(&self.den, &other.den);
        let sum = self.num.map(|num| num * &theirs) + other.num.map(|num| num * &ours);
        let (num, common) = cancelled(&sum, &common);
        Ratio { num, den: common * ours * theirs }
    }

    pub fn times(&self, other: &Ratio) -> Ratio {
        let ((left, below_right), (right, below_left)) =
            (cancelled(&self.num, &other.den), cancelled(&other.num, &self.den));
        let num = left * right;
        if num.is_zero() { num.into() } else { Ratio { num, den: below_left * below_right } }
    }

    /// The quotient by a non-zero function.
    pub fn over(&self, other: &Ratio) -> Ratio {
        self.times(&other.recip())
    }
}
