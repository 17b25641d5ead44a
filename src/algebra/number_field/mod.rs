//! Towers of number fields, and polynomials in one variable over them.

mod degrees;
mod eigen;
mod factor;
mod gcd;
mod multivariate;
mod poly;
mod splitting;
#[cfg(test)]
mod tests;
mod tower;

pub use eigen::eigenvectors;
pub use poly::KPoly;
pub use tower::Tower;
