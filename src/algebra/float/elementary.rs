//! The elementary functions of a complex ball, on their principal branches.
//!
//! A point on a branch cut takes the limit from above or from the right, as with a positive zero in C.

use super::{Ball, Complex};

/// The modulus.
pub fn abs(z: &Complex) -> Complex {
    z.modulus().into()
}

/// The argument, in `(-pi, pi]`.
pub fn arg(z: &Complex) -> Complex {
    z.im.atan2(&z.re).into()
}

/// The square root.
pub fn sqrt(z: &Complex) -> Complex {
    if z.lower().is_infinite() {
        return z.constant(0).widened(z.upper() / 2.0, false);
    }
    let negative = z.re.leans_negative();
    if negative && !z.is_real() && z.im.may_be_zero() {
        return Complex::unknown();
    }
    let large = (z.modulus() + z.re.abs()).scaled(-1).sqrt();
    let small = (&z.im / &large).scaled(-1);
    match (negative, z.im.leans_negative()) {
        (false, _) => Complex::new(large, small),
        (true, false) => Complex::new(small, large),
        (true, true) => Complex::new(-small, -large),
    }
}

/// The exponential.
pub fn exp(z: &Complex) -> Complex {
    let modulus = z.re.exp();
    if z.is_real() {
        return modulus.into();
    }
    let (sin, cos) = z.im.sin_cos();
    Complex::new(cos * &modulus, sin * modulus)
}

/// The logarithm.
pub fn log(z: &Complex) -> Complex {
    let size = if z.is_real() { z.re.abs().ln() } else { z.norm().ln().scaled(-1) };
    Complex::new(size, z.im.atan2(&z.re))
}

/// `base^exponent`. Exponents such as 3 or -5/4 go through square roots, which find exact results.
pub fn pow(base: &Complex, exponent: &Complex) -> Complex {
    if base.is_zero() && exponent.re.lower().is_finite() && !exponent.re.leans_negative() {
        return base.clone();
    }
    let roots = (-exponent.re.mid().exponent()).clamp(0, 6);
    match exponent.scaled(roots).to_i64() {
        Some(power) if power.abs() < 1 << 24 || (roots == 0 && base.is_real()) => {
            (0..roots).fold(base.clone(), |root, _| sqrt(&root)).powi(power)
        }
        _ => exp(&(exponent * log(base))),
    }
}

/// `z` itself within `|z|^3`, if that is below the working precision. This serves each odd function with slope 1.
fn near_zero(z: &Complex) -> Option<Complex> {
    (2.0 * z.upper() < -(z.bits() as f64)).then(|| z.clone().widened(3.0 * z.upper(), z.is_real()))
}

fn sinh_cosh(x: &Ball) -> (Ball, Ball) {
    if x.is_zero() {
        return (x.clone(), x + 1);
    }
    let up = x.abs().exp();
    let down = Ball::from(1) / &up;
    let sinh = near_zero(&x.abs().into()).map_or_else(|| (&up - &down).scaled(-1), |small| small.re);
    (if x.leans_negative() { -sinh } else { sinh }, (up + down).scaled(-1))
}

/// The sine.
pub fn sin(z: &Complex) -> Complex {
    let ((sin, cos), (sinh, cosh)) = (z.re.sin_cos(), sinh_cosh(&z.im));
    Complex::new(sin * cosh, cos * sinh)
}

/// The cosine.
pub fn cos(z: &Complex) -> Complex {
    let ((sin, cos), (sinh, cosh)) = (z.re.sin_cos(), sinh_cosh(&z.im));
    Complex::new(cos * cosh, -(sin * sinh))
}

/// The tangent: `(sin x cos x + i sinh y cosh y) / (cos^2 x + sinh^2 y)`.
pub fn tan(z: &Complex) -> Complex {
    if z.im.lower() > 50.0 {
        let limit = z.constant(if z.im.leans_negative() { -1 } else { 1 }).times_i();
        return limit.widened(f64::MIN, false);
    }
    let ((sin, cos), (sinh, cosh)) = (z.re.sin_cos(), sinh_cosh(&z.im));
    let den = &cos * &cos + &sinh * &sinh;
    Complex::new(sin * cos / &den, sinh * cosh / den)
}

/// The hyperbolic sine.
pub fn sinh(z: &Complex) -> Complex {
    -sin(&z.times_i()).times_i()
}

/// The hyperbolic cosine.
pub fn cosh(z: &Complex) -> Complex {
    cos(&z.times_i())
}

/// The hyperbolic tangent.
pub fn tanh(z: &Complex) -> Complex {
    -tan(&z.times_i()).times_i()
}

/// Extends `f` from the first quadrant as an odd function with slope 1 that commutes with conjugation.
fn by_symmetry(z: &Complex, f: impl Fn(&Complex) -> Complex) -> Complex {
    near_zero(z).unwrap_or_else(|| {
        let value = f(&z.map(Ball::abs));
        let signed = |part: Ball, like: &Ball| if like.leans_negative() { -part } else { part };
        Complex::new(signed(value.re, &z.re), signed(value.im, &z.im))
    })
}

/// The mirror image in the diagonal, `i conj(z)`.
fn mirrored(z: &Complex) -> Complex {
    z.conj().times_i()
}

/// `sqrt(1 - z^2)` for a real `z` with `|z| <= 1`.
fn other_leg(z: &Complex) -> Option<Ball> {
    let square = (&z.re + 1) * (-&z.re + 1);
    (z.is_real() && !square.leans_negative()).then(|| square.sqrt())
}

/// The inverse sine.
pub fn asin(z: &Complex) -> Complex {
    other_leg(z).map_or_else(|| mirrored(&asinh(&mirrored(z))), |leg| z.re.atan2(&leg).into())
}

/// The inverse cosine.
pub fn acos(z: &Complex) -> Complex {
    other_leg(z).map_or_else(|| z.pi().scaled(-1) - asin(z), |leg| leg.atan2(&z.re).into())
}

/// The inverse tangent.
pub fn atan(z: &Complex) -> Complex {
    if z.is_real() { z.re.atan2(&Ball::from(1)).into() } else { mirrored(&atanh(&mirrored(z))) }
}

/// The inverse hyperbolic sine.
pub fn asinh(z: &Complex) -> Complex {
    by_symmetry(z, |z| log(&(z + sqrt(&(z * z + 1)))))
}

/// The inverse hyperbolic cosine.
pub fn acosh(z: &Complex) -> Complex {
    log(&(z + sqrt(&(z + 1)) * sqrt(&(z - 1))))
}

/// The inverse hyperbolic tangent.
pub fn atanh(z: &Complex) -> Complex {
    by_symmetry(z, |z| (log(&(z + 1)) - log(&(-z + 1).conj()).conj()).scaled(-1))
}
