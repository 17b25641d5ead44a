use num_complex::Complex64;
use proptest::prelude::*;

use super::interval::{Domain, Interval};
use super::*;
use crate::algebra::{Int, Integral, ZMPoly};

const FRAME: [Span; 2] = [Span { low: -2.0, high: 2.0 }; 2];
const LEVEL: u32 = 6;
const CELL: f64 = 4.0 / (1 << LEVEL) as f64;

fn number(n: i64) -> ZMPoly {
    ZMPoly::constant(2, Int::new(n))
}

/// The square of the distance from `(a,b) / 997`, times `997^2`.
fn distance(a: i64, b: i64) -> ZMPoly {
    let side = |axis, centre| (number(997) * ZMPoly::variable(2, axis) - number(centre)).power(2);
    side(0, a) + side(1, b)
}

fn exactly(poly: &ZMPoly) -> ZeroSet {
    zero_set(Bernstein::new(poly, FRAME).unwrap(), LEVEL)
}

fn marks(zeros: &ZeroSet) -> Vec<Complex64> {
    let all = zeros.lines.iter().flatten().chain(&zeros.dots).chain(&zeros.points);
    all.map(|&(x, y)| Complex64::new(FRAME[0].at(x), FRAME[1].at(y))).collect()
}

fn call(name: &str, x: Jet) -> Jet {
    (elementary::named(name).unwrap().on_box)(&[x])
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(12))]

    #[test]
    fn an_isolated_point_is_found_and_a_near_miss_is_not(a in -1900..1900i64, b in -1900..1900i64, power in 1..4u64) {
        let poly = distance(a, b).power(power);
        let zeros = exactly(&poly);
        let centre = Complex64::new(a as f64, b as f64) / 997.0;
        prop_assert!(zeros.points.len() == 1 && marks(&zeros).iter().all(|mark| (mark - centre).norm() < 2.0 * CELL));
        prop_assert!(marks(&exactly(&(distance(a, b) * number(1 << 40) + number(1)))).is_empty());
    }

    #[test]
    fn a_ring_far_thinner_than_a_cell_is_whole(a in -500..500i64, b in -500..500i64) {
        let circle = distance(a, b) - number(997 * 997);
        let marks = marks(&exactly(&(circle.power(2) - number(1))));
        let centre = Complex64::new(a as f64, b as f64) / 997.0;
        prop_assert!(marks.iter().all(|mark| ((mark - centre).norm() - 1.0).abs() < CELL));
        for point in (0..100).map(|k| centre + Complex64::cis(f64::from(k))) {
            prop_assert!(marks.iter().any(|mark| (mark - point).norm() < 2.0 * CELL));
        }
    }

    #[test]
    fn intervals_hold_the_values_and_the_slopes(low in -4.0..4.0f64, width in 0.0..3.0f64, t in 0.0..1.0f64) {
        let names = "exp log sin cos tan asin acos atan sinh cosh tanh asinh acosh atanh abs factorial";
        for name in names.split(' ') {
            let jet = call(name, Jet::variable(0, Interval { low, high: low + width }));
            let f = |x: f64| (elementary::named(name).unwrap().complex)(&[x.into()]);
            let (x, roughly) = (low + t * width, Interval { low: -1e-9, high: 1e-9 });
            if f(x).im.abs() < 1e-12 {
                prop_assert!(jet.domain != Domain::Empty && (jet.value + roughly).contains(f(x).re), "{name}");
            }
            if jet.domain == Domain::Whole && t * width > 1e-3 {
                prop_assert!((jet.slopes[0] + roughly).contains((f(x) - f(low)).re / (x - low)), "{name}");
            }
        }
    }
}

#[test]
fn intervals_find_isolated_points_and_draw_no_line_at_a_pole() {
    let lattice = |[x, y]: [Jet; 2]| call("sin", Jet::constant(2.0) * x).pow(2) + call("cos", y).pow(2);
    let zeros = zero_set(Enclosed::new(&lattice, FRAME), LEVEL);
    assert_eq!((zeros.points.len(), marks(&zeros).len(), zeros.has_doubts), (6, 6, false));

    let tangent = |[x, y]: [Jet; 2]| call("tan", x) + Jet::constant(-1.0) * y;
    let marks = marks(&zero_set(Enclosed::new(&tangent, FRAME), LEVEL));
    assert!(marks.len() > 50 && marks.iter().all(|mark| (mark.im.atan() - mark.re).abs() < CELL));
}

#[test]
fn poles_are_told_from_other_singularities() {
    let found = |f: &dyn Fn(Complex64) -> Complex64| {
        let at = |k: usize| {
            Complex64::new(FRAME[0].at((k % 99) as f64 / 99.0 + 0.005), FRAME[1].at(0.995 - (k / 99) as f64 / 99.0))
        };
        poles(f, FRAME, &(0..99 * 99).map(|k| f(at(k))).collect::<Vec<_>>(), 99)
    };
    let pole = Complex64::new(0.3, -0.7);
    let triple = found(&|z| z.exp() / (z - pole).powi(3));
    assert!(triple.len() == 1 && (triple[0].place - pole).norm() < 1e-9);
    assert!((triple[0].residue - pole.exp() / 2.0).norm() < 1e-8);
    assert!(found(&|z| z.inv().exp()).is_empty() && found(&|z| z.ln()).is_empty());
    assert!(found(&|z| z.powf(-1.5)).is_empty() && found(&|z| z.ln() / z).is_empty());
}
