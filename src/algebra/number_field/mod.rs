//! Towers of number fields, and polynomials in one variable over them.

mod degrees;
mod factor;
mod gcd;
mod poly;
mod splitting;
#[cfg(test)]
mod tests;
mod tower;

pub use poly::KPoly;
pub use tower::Tower;
