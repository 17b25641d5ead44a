//! The exact answers in one variable, against numerical integration around circles, on random functions.

use std::f64::consts::{LN_2, PI, SQRT_2, TAU};
use std::rc::Rc;

use asir::Interpreter;
use fastrand::Rng;
use num_complex::Complex64;
use proptest::prelude::*;

/// A function of `z`, as source text and as a numerical function.
#[derive(Clone)]
struct Function {
    text: String,
    at: Rc<dyn Fn(Complex64) -> Complex64>,
}

fn function(text: String, at: impl Fn(Complex64) -> Complex64 + 'static) -> Function {
    Function { text: format!("({text})"), at: Rc::new(at) }
}

fn combine(a: &Function, operator: char, b: &Function) -> Function {
    let (f, g) = (a.at.clone(), b.at.clone());
    function(format!("{}{operator}{}", a.text, b.text), move |z| match operator {
        '+' => f(z) + g(z),
        '-' => f(z) - g(z),
        '*' => f(z) * g(z),
        _ => f(z) / g(z),
    })
}

fn raised(f: &Function, exponent: i32) -> Function {
    let at = f.at.clone();
    function(format!("{}^{exponent}", f.text), move |z| at(z).powi(exponent))
}

fn pick<T: Clone>(rng: &mut Rng, items: &[T]) -> T {
    items[rng.usize(..items.len())].clone()
}

fn variable() -> Function {
    function("z".into(), |z| z)
}

fn integer(n: i32) -> Function {
    function(n.to_string(), move |_| f64::from(n).into())
}

fn constant(rng: &mut Rng) -> Function {
    let special = [
        ("@i", 0.0, 1.0),
        ("1+@i", 1.0, 1.0),
        ("-1/2", -0.5, 0.0),
        ("@pi/6", PI / 6.0, 0.0),
        ("@pi/4", PI / 4.0, 0.0),
        ("@pi*@i/3", 0.0, PI / 3.0),
        ("2^(1/2)", SQRT_2, 0.0),
        ("(1-3^(1/2)*@i)/2", 0.5, -3f64.sqrt() / 2.0),
        ("log(2)", LN_2, 0.0),
    ];
    let (text, re, im) = pick(rng, &special);
    if rng.bool() { integer(rng.i32(0..3)) } else { function(text.into(), move |_| Complex64::new(re, im)) }
}

fn elementary(rng: &mut Rng, depth: u32) -> Function {
    if depth == 0 {
        return if rng.u8(..3) > 0 { variable() } else { combine(&variable(), pick(rng, &['+', '*']), &constant(rng)) };
    }
    let inner = elementary(rng, depth - 1);
    if rng.u8(..3) == 0 {
        return combine(&inner, pick(rng, &['+', '-', '*']), &elementary(rng, depth - 1));
    }
    type Numerical = fn(Complex64) -> Complex64;
    let outer: [(&str, Numerical); 15] = [
        ("exp(#)", Complex64::exp),
        ("sin(#)", Complex64::sin),
        ("cos(#)", Complex64::cos),
        ("tan(#)", Complex64::tan),
        ("sinh(#)", Complex64::sinh),
        ("cosh(#)", Complex64::cosh),
        ("tanh(#)", Complex64::tanh),
        ("log(#+1)", |w| (w + 1.0).ln()),
        ("asin(#/2)", |w| (w / 2.0).asin()),
        ("acos(#/2)", |w| (w / 2.0).acos()),
        ("atan(#)", Complex64::atan),
        ("asinh(#)", Complex64::asinh),
        ("(#+1)^(1/2)", |w| (w + 1.0).sqrt()),
        ("(#+2)^(-2/3)", |w| (w + 2.0).powf(-2.0 / 3.0)),
        ("2^#", |w| (w * LN_2).exp()),
    ];
    let (pattern, apply) = pick(rng, &outer);
    function(pattern.replace('#', &inner.text), move |z| apply((inner.at)(z)))
}

/// A monic polynomial with small integer coefficients, or with one special constant among them.
fn polynomial(rng: &mut Rng, degree: usize, is_real: bool) -> Function {
    (0..degree).fold(integer(1), |high, k| {
        let coeff = if k + 1 == degree && !is_real && rng.bool() { constant(rng) } else { integer(rng.i32(-3..4)) };
        combine(&combine(&high, '*', &variable()), '+', &coeff)
    })
}

/// A rational function that vanishes to second order at infinity, with poles of several orders.
fn rational(rng: &mut Rng, is_real: bool) -> Function {
    let (first, second) = (rng.usize(1..4), rng.usize(1..3));
    let repeated = raised(&polynomial(rng, second, is_real), rng.i32(2..4));
    combine(&polynomial(rng, first, is_real), '/', &combine(&polynomial(rng, first, is_real), '*', &repeated))
}

/// `1/(2 pi i)` times the integral around a circle by the trapezoid rule, with the size of its error.
fn around(f: impl Fn(Complex64) -> Complex64, centre: Complex64, radius: f64) -> (Complex64, f64) {
    let mean = |count: u32| {
        let steps = (0..count).map(|k| Complex64::from_polar(radius, TAU * (f64::from(k) + 0.3) / f64::from(count)));
        let terms: Vec<Complex64> = steps.map(|step| f(centre + step) * step / f64::from(count)).collect();
        (terms.iter().sum::<Complex64>(), terms.iter().map(|term| term.norm()).sum::<f64>())
    };
    let ((coarse, _), (fine, size)) = (mean(509), mean(1024));
    (fine, (coarse - fine).norm() + 1e-12 * size + 1e-12)
}

/// The numerical value of an expression of ours, or the message of its error.
fn value(source: &str) -> Result<Complex64, String> {
    let script = format!("setprec(60)$ X=eval(({source})*exp(0))$ real(X); imag(X);");
    let printed = Interpreter::new().eval(&script).map_err(|error| error.to_string())?;
    let parts: Vec<f64> = printed.lines().map(|line| line.parse().expect(&printed)).collect();
    Ok(Complex64::new(parts[0], parts[1]))
}

/// Compares, unless the integral is too rough to tell or the call gives one of the `excuses`.
fn compare(source: &str, (expected, error): (Complex64, f64), excuses: &[&str]) -> Result<(), TestCaseError> {
    prop_assume!(error < 1e-5 * (1.0 + expected.norm()));
    match value(source) {
        Ok(exact) => prop_assert!((exact - expected).norm() <= 100.0 * error, "{source}: {exact}, not {expected}"),
        Err(message) => {
            prop_assert!(excuses.iter().any(|excuse| message.contains(excuse)), "{source}: {message}");
            prop_assume!(false);
        }
    }
    Ok(())
}

fn config() -> ProptestConfig {
    let cases = std::env::var("PROPTEST_CASES").ok().and_then(|text| text.parse().ok()).unwrap_or(60);
    let rng_seed = proptest::test_runner::RngSeed::Fixed(13);
    // Rejections are bounded, so that a test cannot pass by comparing next to nothing.
    let limits = ProptestConfig { cases, max_global_rejects: 8 * cases, max_shrink_iters: 0, ..Default::default() };
    ProptestConfig { rng_seed, failure_persistence: None, ..limits }
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn laurent_coefficients_are_contour_integrals(seed: u64, order in 1..4, exponent in -2..2i32) {
        let rng = &mut Rng::with_seed(seed);
        let (point, top, inner) = (constant(rng), elementary(rng, 2), elementary(rng, 1));
        let (centre, at) = ((point.at)(0.0.into()), inner.at.clone());
        // The divisor vanishes at the point only by the cancellation of two constants.
        let height = function(inner.text.replace('z', &point.text), move |_| at(centre));
        let f = combine(&top, '/', &raised(&combine(&inner, '-', &height), order));
        let weighted = |z: Complex64| (f.at)(z) * (z - centre).powi(-exponent - 1);
        let ((near, error), (far, _)) = (around(weighted, centre, 0.02), around(weighted, centre, 0.1));
        let source = match exponent {
            -1 => format!("residue({},z,{})", f.text, point.text),
            _ => format!("car(reverse(cons(0,series({},z,{},{exponent})[1])))", f.text, point.text),
        };
        compare(&source, (near, error + (near - far).norm()), &["branch", "identically zero", "division by zero"])?;
    }

    #[test]
    fn the_sum_in_a_disc_is_the_integral_around_it(seed: u64, radius in 2..9, has_entire_factor: bool) {
        let rng = &mut Rng::with_seed(seed);
        let (f, centre) = (rational(rng, false), constant(rng));
        let f = if has_entire_factor { combine(&f, '*', &function("sin(z+1)".into(), |z| (z + 1.0).sin())) } else { f };
        let expected = around(|z| (f.at)(z), (centre.at)(0.0.into()), f64::from(radius) / 3.0);
        compare(&format!("residue_sum({},z|inside=[{},{radius}/3])", f.text, centre.text), expected, &[])?;
    }

    #[test]
    fn the_inverse_transform_is_the_integral_around_all_poles(seed: u64, is_real: bool) {
        let f = rational(&mut Rng::with_seed(seed), is_real);
        let expected = around(|s| (f.at)(s) * (s * 0.75).exp(), 0.0.into(), 6.0);
        let source = format!("subst(inverse_laplace({},z,t),t,3/4)", f.text);
        compare(&source, expected, &[])?;
        prop_assert!(!is_real || value(&source).unwrap().im == 0.0, "{source} is not real");
    }

    #[test]
    fn a_real_integral_is_the_sum_of_its_values(seed: u64, frequency in 0..3) {
        let rng = &mut Rng::with_seed(seed);
        let (first, second) = (polynomial(rng, 1, true), polynomial(rng, 2, true));
        let positive = |f: &Function, by: i32| combine(&raised(f, 2), '+', &integer(by));
        let den = combine(&raised(&positive(&first, rng.i32(1..4)), 2), '*', &positive(&second, rng.i32(2..5)));
        let wave = function(format!("cos({frequency}*z+1)"), move |z| (z * f64::from(frequency) + 1.0).cos());
        let f = combine(&combine(&polynomial(rng, 2, false), '*', &wave), '/', &den);
        // The integrand falls off like z^-6, so the tails beyond 200 are below 1e-11.
        let sum = |step: f64| (-20_000..20_000).map(|k| (f.at)((f64::from(k) * step).into()) * step).sum::<Complex64>();
        let (fine, coarse) = (sum(0.01), sum(0.013));
        compare(&format!("real_integral({},z)", f.text), (fine, (fine - coarse).norm() + 1e-11), &[])?;
    }

    #[test]
    fn partial_fractions_add_up_to_the_function(seed: u64) {
        let f = rational(&mut Rng::with_seed(seed), false);
        let expected = ((f.at)(Complex64::new(0.375, 0.25)), 1e-9);
        compare(&format!("subst(eval_str(apart({},z)),z,3/8+@i/4)", f.text), expected, &[])?;
    }
}
