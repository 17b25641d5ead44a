//! Lattice reduction in integers only: de Weger's form of the LLL algorithm, with `delta = 99/100`.

use crate::algebra::{Int, MathError, control};

/// The Gram-Schmidt data of the first vectors, with all denominators cleared.
struct Reduction {
    /// Each vector's coordinates in the given basis.
    vectors: Vec<Vec<Int>>,
    /// `minors[k]` is the Gram determinant of the first `k` vectors.
    minors: Vec<Int>,
    /// `lambda[k][j] = minors[j + 1] mu[k][j]` for `j < k`.
    lambda: Vec<Vec<Int>>,
}

impl Reduction {
    /// Takes in the next vector, which is still the given one, with its row of the Gram matrix.
    fn extend(&mut self, gram_row: &[Int]) -> Result<(), MathError> {
        let k = self.lambda.len();
        self.lambda.push(Vec::new());
        for j in 0..=k {
            control::checkpoint();
            let mut value = self.vectors[j].iter().zip(gram_row).fold(Int::ZERO, |sum, (a, b)| sum + a * b);
            for i in 0..j {
                value = (&self.minors[i + 1] * value - &self.lambda[k][i] * &self.lambda[j][i]) / &self.minors[i];
            }
            match j < k {
                true => self.lambda[k].push(value),
                false if value.signum() > 0 => self.minors.push(value),
                false => return Err(MathError::new("the vectors are dependent, or the form is not positive definite")),
            }
        }
        Ok(())
    }

    /// Subtracts from vector `k` the multiple of vector `j` that makes `|mu[k][j]| <= 1/2`.
    fn size_reduce(&mut self, k: usize, j: usize) {
        let (twice, minor) = (&self.lambda[k][j] << 1, &self.minors[j + 1]);
        if &twice.abs() <= minor {
            return;
        }
        let multiple = (twice + minor).div_mod_floor(&(minor << 1)).0;
        self.lambda[k][j].sub_mul(&multiple, minor);
        for rows in [&mut self.vectors, &mut self.lambda] {
            let (before, after) = rows.split_at_mut(k);
            after[0].iter_mut().zip(&before[j]).for_each(|(entry, other)| entry.sub_mul(&multiple, other));
        }
    }

    /// Exchanges the vectors `k - 1` and `k` if Lovász's condition fails for them.
    fn exchange(&mut self, k: usize) -> bool {
        let (d, coupling) = (&self.minors, self.lambda[k][k - 1].clone());
        let minor = (&d[k - 1] * &d[k + 1] + &coupling * &coupling) / &d[k];
        if &minor * Int::new(100) >= &d[k] * Int::new(99) {
            return false;
        }
        self.vectors.swap(k - 1, k);
        self.lambda.swap(k - 1, k);
        self.lambda[k - 1].pop();
        self.lambda[k].push(coupling.clone());
        for row in &mut self.lambda[k + 1..] {
            let old = row[k].clone();
            row[k] = (&d[k + 1] * &row[k - 1] - &coupling * &old) / &d[k];
            row[k - 1] = (&minor * old + &coupling * &row[k]) / &d[k + 1];
        }
        self.minors[k] = minor;
        true
    }
}

/// An LLL-reduced basis of the lattice with a symmetric Gram matrix, each vector as coordinates in the given basis.
pub fn reduce_gram(gram: &[Vec<Int>]) -> Result<Vec<Vec<Int>>, MathError> {
    let unit = |i| (0..gram.len()).map(|j| Int::new(i64::from(i == j))).collect();
    let vectors = (0..gram.len()).map(unit).collect();
    let mut state = Reduction { vectors, minors: vec![Int::ONE], lambda: Vec::new() };
    let mut k = 0;
    while k < gram.len() {
        control::checkpoint();
        if k == state.lambda.len() {
            state.extend(&gram[k])?;
        }
        (0..k).rev().for_each(|j| state.size_reduce(k, j));
        k = if k > 0 && state.exchange(k) { k - 1 } else { k + 1 };
    }
    Ok(state.vectors)
}
