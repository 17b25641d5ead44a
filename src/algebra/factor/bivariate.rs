//! Hensel lifting and recombination in two variables over a finite field.

use fastrand::Rng;

use crate::algebra::control;
use crate::algebra::modular::poly::{Poly, lead, trimmed};
use crate::algebra::modular::sparse::{Bivariate, second_degree};
use crate::algebra::modular::{Field, Polys};

/// A power series in `y - value` whose coefficients are polynomials in the main variable.
type Series = Vec<Poly>;

/// A factor, and which of the factors of the image it is the product of.
pub type Lifted = (Bivariate, Vec<usize>);

/// The factorization of `f` that is the finest to consist of products of `factors` where the second
/// variable is `value`. It fails if `factors` are not a coprime factorization there, or by bad luck.
pub fn lift<F: Field>(
    ring: Polys<F>,
    f: &Bivariate,
    value: u64,
    factors: &[Poly],
    rng: &mut Rng,
) -> Option<Vec<Lifted>> {
    let shifted: Bivariate = f.iter().map(|row| ring.shifted(row, value)).collect();
    let (top, degree) = (shifted.last().filter(|top| top.first().is_some_and(|&c| c != 0))?, second_degree(f));
    let inverse = ring.inverse_series(top, degree + 2);
    let mut monic =
        ring.transposed(&shifted.iter().map(|row| ring.mul_series(row, &inverse, degree + 2)).collect::<Vec<_>>());
    monic.resize(degree + 2, Poly::new());
    let series = lift_monic(ring, &monic, factors)?;

    let probe = ring.0.random(rng);
    let search = Recombination { ring, series, top, degree, probe, whole: ring.specialized(&shifted, probe)? };
    let found = search.all()?;
    if found.len() > 1 && found.iter().map(|(factor, _)| second_degree(factor)).sum::<usize>() != degree {
        return None;
    }
    let back = |factor: Bivariate| factor.iter().map(|row| ring.shifted(row, ring.0.neg(value))).collect();
    Some(found.into_iter().map(|(factor, members)| (back(factor), members)).collect())
}

/// The sum of `a[i] b[k - i]` for `i` in `range`.
fn convolution<F: Field>(ring: Polys<F>, a: &Series, b: &Series, k: usize, range: std::ops::Range<usize>) -> Poly {
    range.fold(Poly::new(), |sum, i| ring.add(&sum, &ring.mul(&a[i], &b[k - i])))
}

/// Linear lifting, which keeps the products of the first factors up to date.
fn lift_monic<F: Field>(ring: Polys<F>, f: &Series, factors: &[Poly]) -> Option<Vec<Series>> {
    let factors: Vec<Poly> = factors.iter().map(|g| (lead(g) != 0).then(|| ring.monic(g))).collect::<Option<_>>()?;
    let mut products: Vec<Series> = vec![vec![factors[0].clone()]];
    (1..factors.len()).for_each(|i| products.push(vec![ring.mul(&products[i - 1][0], &factors[i])]));
    if products[factors.len() - 1][0] != f[0] {
        return None;
    }
    let inverse = |g: &Poly| Some(ring.inverse(&ring.rem(&ring.div(&f[0], g), g), g)?.0);
    let inverses: Vec<Poly> = factors.iter().map(inverse).collect::<Option<_>>()?;
    let mut series: Vec<Series> = factors.iter().map(|g| vec![g.clone()]).collect();
    for (k, wanted) in f.iter().enumerate().skip(1) {
        control::checkpoint();
        // What the known coefficients contribute to each product, and through them to the last.
        let inner: Vec<Poly> =
            (1..factors.len()).map(|i| convolution(ring, &products[i - 1], &series[i], k, 1..k)).collect();
        let reached =
            inner.iter().zip(&factors[1..]).fold(Poly::new(), |sum, (part, g)| ring.add(&ring.mul(&sum, g), part));
        let error = ring.sub(wanted, &reached);
        for (i, g) in factors.iter().enumerate() {
            series[i].push(ring.rem(&ring.mul(&ring.rem(&error, g), &inverses[i]), g));
            let next = match i.checked_sub(1) {
                None => series[0][k].clone(),
                Some(_) if i + 1 == factors.len() => Poly::new(),
                Some(j) => ring.add(
                    &ring.add(&ring.mul(&products[j][k], g), &ring.mul(&products[j][0], &series[i][k])),
                    &inner[j],
                ),
            };
            products[i].push(next);
        }
    }
    Some(series)
}

/// Zassenhaus's search through subsets of the lifted factors.
struct Recombination<'a, F> {
    ring: Polys<F>,
    series: Vec<Series>,
    /// The leading coefficient, and the degree in the second variable.
    top: &'a Poly,
    degree: usize,
    /// A random element, and the polynomial with its second variable there.
    probe: u64,
    whole: Poly,
}

impl<F: Field> Recombination<'_, F> {
    fn all(&self) -> Option<Vec<Lifted>> {
        // At a random value of the main variable, a subset is tested by products of plain series.
        let at_probe = |series: &Series| series.iter().map(|c| self.ring.eval(c, self.probe)).collect();
        let samples: Vec<Vec<u64>> = self.series.iter().map(at_probe).collect();
        let (mut found, mut left, mut size) = (Vec::new(), (0..samples.len()).collect::<Vec<_>>(), 1);
        while 2 * size <= left.len() {
            match self.search(&samples, &left, &mut Vec::new(), self.top, size) {
                Some(lifted) => {
                    left.retain(|index| !lifted.1.contains(index));
                    found.push(lifted);
                }
                None => size += 1,
            }
        }
        found.push((self.factor(&left)?, left));
        Some(found)
    }

    /// Extends `chosen`, whose samples have the given product, by `more` of `left` to a true factor.
    fn search(
        &self,
        samples: &[Vec<u64>],
        left: &[usize],
        chosen: &mut Vec<usize>,
        product: &[u64],
        more: usize,
    ) -> Option<Lifted> {
        control::checkpoint();
        if more == 0 {
            return Some(((product[self.degree + 1] == 0).then(|| self.factor(chosen))??, chosen.clone()));
        }
        (0..=left.len() - more).find_map(|first| {
            chosen.push(left[first]);
            let product = self.ring.mul_series(product, &samples[left[first]], self.degree + 2);
            let found = self.search(samples, &left[first + 1..], chosen, &product, more - 1);
            chosen.pop();
            found
        })
    }

    /// The primitive factor that is the product of these series, if there seems to be one.
    fn factor(&self, members: &[usize]) -> Option<Bivariate> {
        let ring = self.ring;
        let times =
            |a: Series, &b: &usize| (0..a.len()).map(|k| convolution(ring, &a, &self.series[b], k, 0..k + 1)).collect();
        let monic = ring.transposed(&members[1..].iter().fold(self.series[members[0]].clone(), times));
        let factor = ring
            .primitive_part(monic.iter().map(|row| trimmed(ring.mul_series(row, self.top, self.degree + 1))).collect());
        ring.rem(&self.whole, &ring.specialized(&factor, self.probe)?).is_empty().then_some(factor)
    }
}
