//! Arithmetic where an operand or the result is beyond a word.

use super::Int;
use super::limbs;

/// `a + b` for these signs and digits.
pub(super) fn sum((a_negative, a): (bool, &[u64]), (b_negative, b): (bool, &[u64])) -> Int {
    if a_negative == b_negative {
        let (long, short) = if a.len() >= b.len() { (a, b) } else { (b, a) };
        return Int::build(long.len() + 1, |out| {
            out[long.len()] = limbs::add_into(out, long, short).into();
            a_negative
        });
    }
    let (negative, large, small) = if limbs::compare(a, b).is_ge() { (a_negative, a, b) } else { (b_negative, b, a) };
    Int::build(large.len(), |out| {
        limbs::sub_into(out, large, small);
        negative
    })
}

/// `target += a b`, or with `subtract` `target -= a b`, in place if that is possible.
pub(super) fn add_product(target: &mut Int, subtract: bool, a: &Int, b: &Int) {
    if a.is_zero() || b.is_zero() {
        return;
    }
    let (negative, was_negative) = (subtract ^ a.is_negative() ^ b.is_negative(), target.is_negative());
    let len = (target.bits().max(a.bits() + b.bits()) + 1).div_ceil(64) as usize;
    let (a, b) = (a.limbs(), b.limbs());
    let ((&[word], long) | (long, &[word])) = (&*a, &*b) else {
        return add(target, (negative, limbs::trimmed(&limbs::product(&a, &b))));
    };
    let change = |digits: &mut [u64]| {
        let crossed = limbs::add_multiple(digits, negative != was_negative, long, word);
        if crossed {
            limbs::negate(digits);
        }
        was_negative != crossed
    };
    if !target.rewrite(len, change) {
        *target = Int::build(len, |out| {
            out[..target.limb_count()].copy_from_slice(&target.limbs());
            change(out)
        });
    }
}

/// Adds the number with this sign and these digits, in place if that is possible.
pub(super) fn add(target: &mut Int, (negative, digits): (bool, &[u64])) {
    let was_negative = target.is_negative();
    let done = if negative == was_negative {
        target.rewrite((target.bits().max(limbs::bits(digits)) + 1).div_ceil(64) as usize, |own| {
            limbs::add(own, digits);
            negative
        })
    } else {
        target.rewrite(target.limb_count().max(digits.len()), |own| {
            let crossed = limbs::sub(own, digits);
            if crossed {
                limbs::negate(own);
            }
            was_negative != crossed
        })
    };
    if !done {
        *target = sum((was_negative, &target.limbs()), (negative, digits));
    }
}

pub(super) fn mul(a: &Int, b: &Int) -> Int {
    let negative = a.is_negative() != b.is_negative();
    let (a, b) = (a.limbs(), b.limbs());
    limbs::reserve_product(&a, &b);
    Int::build(a.len() + b.len(), |out| {
        limbs::mul_into(out, &a, &b);
        negative
    })
}

/// `target *= word`, in place if that is possible.
pub(super) fn scale(target: &mut Int, word: i64) {
    let (factor, negative) = (Int::new(word), target.is_negative() != (word < 0));
    let done = target.rewrite((target.bits() + factor.bits()).div_ceil(64) as usize, |digits| {
        limbs::mul_word(digits, word.unsigned_abs());
        negative
    });
    if !done {
        *target = &*target * &factor;
    }
}

pub(super) fn shift_up(n: &Int, count: u64) -> Int {
    Int::build(n.limb_count() + (count / 64) as usize + 1, |out| {
        limbs::deposit(out, count, n.limbs().iter().copied());
        n.is_negative()
    })
}

/// Rounds down.
pub(super) fn shift_down(n: &Int, count: u64) -> Int {
    let digits = n.limbs();
    let kept = &digits[(count / 64).min(digits.len() as u64) as usize..];
    let rounds_away = n.is_negative() && n.trailing_zeros() < count;
    Int::build(kept.len() + usize::from(rounds_away), |out| {
        out[..kept.len()].copy_from_slice(kept);
        limbs::shifted_down(out, count % 64);
        limbs::add_word(out, rounds_away.into());
        n.is_negative()
    })
}

/// The quotient of non-zero integers, if it is exact. If that is `known`, the low digits alone determine it.
pub(super) fn exact_div(a: &Int, b: &Int, known: bool) -> Option<Int> {
    let (negative, twos) = (a.is_negative() != b.is_negative(), b.trailing_zeros());
    let count = (a.bits().checked_sub(b.bits())? + 1).div_ceil(64) as usize;
    if count.min((b.bits() - twos).div_ceil(64) as usize) >= limbs::LOW_END_LIMBS {
        // Leading digits alone give a known quotient too, once it is rounded.
        let dropped = if known { b.bits().saturating_sub(64 * count as u64 + 64) } else { 0 };
        if dropped > 0 {
            let (a, b) = (&a.abs() >> dropped, &b.abs() >> dropped);
            return Some((a + (&b >> 1)) / if negative { -b } else { b });
        }
        let (quotient, remainder) = div_rem(a, b);
        return remainder.is_zero().then_some(quotient);
    }
    if a.trailing_zeros() < twos {
        return None;
    }
    let (a, b) = (a.limbs(), b.limbs());
    if known {
        // No more digits of either matter than the quotient has.
        let mut divisor = limbs::zeros(count.min(b.len()));
        limbs::extract(&mut divisor, &b, twos);
        let quotient = |out: &mut [u64]| {
            limbs::extract(out, &a, twos);
            let divisor = limbs::trimmed(&divisor);
            _ = divisor != [1] && limbs::cancel_low_digits(out, divisor, count);
            negative
        };
        return Some(if count == 1 {
            let mut word = [0];
            Int::from_limbs(quotient(&mut word), &word)
        } else {
            Int::build(count, quotient)
        });
    }
    let (mut digits, mut divisor) = (limbs::Limbs::from_slice(&a), limbs::Limbs::from_slice(&b));
    let (digits, divisor) =
        (limbs::shifted_down(&mut digits, twos), limbs::trimmed(limbs::shifted_down(&mut divisor, twos)));
    let borrowed = divisor != [1] && limbs::cancel_low_digits(digits, divisor, count);
    (!borrowed && limbs::trimmed(digits).len() <= count).then(|| Int::from_limbs(negative, &digits[..count]))
}

pub(super) fn div_rem(a: &Int, b: &Int) -> (Int, Int) {
    if a.limb_count() < b.limb_count() {
        return (Int::ZERO, a.clone());
    }
    if a == b {
        return (Int::ONE, Int::ZERO);
    }
    let (quotient, remainder) = limbs::div_rem(&a.limbs(), &b.limbs());
    (Int::from_limbs(a.is_negative() != b.is_negative(), &quotient), Int::from_limbs(a.is_negative(), &remainder))
}
