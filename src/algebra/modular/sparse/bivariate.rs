//! Dense polynomials in two variables over a finite field.

use crate::algebra::control;
use crate::algebra::modular::poly::{Grid, Poly, lead, trimmed};
use crate::algebra::modular::{Field, Polys};

/// For each power of the main variable, a polynomial in the second.
pub type Bivariate = Vec<Poly>;

/// The degree in the second variable.
pub fn second_degree(f: &[Poly]) -> usize {
    f.iter().map(Vec::len).max().unwrap_or(0).saturating_sub(1)
}

/// The polynomial at 0 in the second variable, with a coefficient for each row.
pub(super) fn constant_terms(f: &[Poly]) -> Vec<u64> {
    f.iter().map(|row| row.first().copied().unwrap_or(0)).collect()
}

impl<F: Field> Polys<F> {
    /// Sets the second variable, unless that lowers the degree in the first.
    pub fn specialized(self, f: &[Poly], value: u64) -> Option<Poly> {
        control::checkpoint();
        let powers = self.0.powers(value, second_degree(f) + 1);
        Some(f.iter().map(|row| self.0.dot(row, &powers)).collect::<Poly>()).filter(|image| lead(image) != 0)
    }

    /// Exchanges the variables.
    pub fn transposed(self, f: &[Poly]) -> Bivariate {
        (0..=second_degree(f))
            .map(|k| trimmed(f.iter().map(|row| row.get(k).copied().unwrap_or(0)).collect()))
            .collect()
    }

    /// The polynomial with one image at each point of the grid.
    pub fn interpolated(self, grid: &Grid<F>, images: &[Poly]) -> Bivariate {
        let row = |k: usize| grid.interpolate(&images.iter().map(|image| image[k]).collect::<Vec<_>>());
        (0..images[0].len()).map(row).collect()
    }

    /// Without its factors in the second variable alone.
    pub fn primitive_part(self, f: Bivariate) -> Bivariate {
        let content = f
            .iter()
            .rev()
            .fold(Poly::new(), |content, row| if content.len() == 1 { content } else { self.gcd(row, &content) });
        if content.len() <= 1 { f } else { f.iter().map(|row| self.div(row, &content)).collect() }
    }

    /// The constant multiple of `f` that equals `target` where the second variable is `value`.
    ///
    /// This settles the leading coefficients: a primitive factor is unique up to a constant, and its
    /// image at the old value of the variable is known.
    pub fn matched(self, f: &[Poly], value: u64, target: &[u64]) -> Option<Bivariate> {
        let image = self.specialized(f, value)?;
        let scale = self.0.mul(lead(target), self.0.recip(lead(&image)));
        (self.scaled(&image, scale) == target).then(|| f.iter().map(|row| self.scaled(row, scale)).collect())
    }
}
