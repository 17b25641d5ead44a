//! Irreducibility from the Newton polygon (Ostrowski; Gao, "Absolute irreducibility of polynomials via Newton polytopes").
//!
//! The polygon of a product is the Minkowski sum of those of the factors. So each factor takes some of the primitive
//! steps along each edge, and these steps close up. If only none and all of the steps do, there is no proper factor.

use num_integer::Integer;

use crate::algebra::{MPoly, control};

/// The most choices of steps that are tried.
const MAX_CHOICES: f64 = 1e6;
/// Cross products of sums of edges fit 128 bits below this degree.
const MAX_DEGREE: u64 = 1 << 60;

type Point = (i128, i128);

/// `count` times a primitive `step`.
#[derive(Clone, Copy)]
struct Edge {
    step: Point,
    count: i128,
}

fn cross(a: Point, b: Point) -> i128 {
    a.0 * b.1 - a.1 * b.0
}

fn difference(a: Point, b: Point) -> Point {
    (a.0 - b.0, a.1 - b.1)
}

/// The edges of the half of the convex hull that leads from the first of the sorted points to the last.
fn half_hull(points: impl Iterator<Item = Point>) -> Vec<Edge> {
    let mut corners: Vec<Point> = Vec::new();
    for point in points {
        while matches!(corners[..], [.., a, b] if cross(difference(b, a), difference(point, b)) <= 0) {
            corners.pop();
        }
        corners.push(point);
    }
    let edge = |ends: &[Point]| {
        let (x, y) = difference(ends[1], ends[0]);
        let count = x.gcd(&y);
        Edge { step: (x / count, y / count), count }
    };
    corners.windows(2).map(edge).collect()
}

/// In how many ways steps along the edges lead from `place` to the origin. Those along the `last` two are solved for.
fn closings(place: Point, edges: &[Edge], last: [Edge; 2]) -> usize {
    control::checkpoint();
    let Some((edge, rest)) = edges.split_first() else {
        let [a, b] = last;
        let det = cross(a.step, b.step);
        let fits = |num: i128, edge: Edge| num % det == 0 && (0..=edge.count).contains(&(num / det));
        return usize::from(fits(cross(b.step, place), a) && fits(cross(place, a.step), b));
    };
    (0..=edge.count).map(|k| closings((place.0 + k * edge.step.0, place.1 + k * edge.step.1), rest, last)).sum()
}

/// Whether a polygon shows that `f` is irreducible. It is primitive in `main`, and no variable divides it.
pub fn proves_irreducible<C: Clone>(f: &MPoly<C>, main: usize) -> bool {
    (0..f.nvars()).any(|var| var != main && f.has_variable(var) && is_indecomposable(f, main, var))
}

/// True only if, in any factorization, one factor is a monomial in `x` and `y` times a polynomial in other variables.
fn is_indecomposable<C>(f: &MPoly<C>, x: usize, y: usize) -> bool {
    if f.degree(x).max(f.degree(y)) > MAX_DEGREE {
        return false;
    }
    let mut points: Vec<Point> = f.terms().map(|(exps, _)| (exps[x].into(), exps[y].into())).collect();
    points.sort_unstable();
    points.dedup();
    let mut edges = [half_hull(points.iter().copied()), half_hull(points.iter().rev().copied())].concat();
    edges.sort_by_key(|edge| edge.count);
    let Some(longest) = edges.pop() else { return true };
    let Some(across) = edges.iter().rposition(|edge| cross(edge.step, longest.step) != 0) else {
        return longest.count == 1;
    };
    let across = edges.remove(across);
    let choices: f64 = edges.iter().map(|edge| edge.count as f64 + 1.0).product();
    choices <= MAX_CHOICES && closings((0, 0), &edges, [longest, across]) == 2
}

#[test]
fn no_product_is_indecomposable_but_many_polynomials_are() {
    use crate::algebra::ZMPoly;
    let (rng, mut proved) = (&mut fastrand::Rng::with_seed(1), 0);
    for _ in 0..500 {
        let [a, b] = [2, 4].map(|terms| ZMPoly::random(rng, 2, terms, 6, 9));
        assert!(a.len() == 1 || b.len() == 1 || !is_indecomposable(&(&a * &b), 0, 1));
        proved += usize::from(is_indecomposable(&b, 0, 1));
    }
    assert!(proved > 200);
}
