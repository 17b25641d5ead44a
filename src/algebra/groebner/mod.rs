//! Term orders and Groebner bases, for ideals and submodules over polynomial rings and Weyl algebras.
//!
//! [`Engine`] and [`Divider`] work on [`Element`]s of a [`Space`] over any [`Domain`]; the functions of `polys`
//! wrap them for plain polynomials.

mod basis;
mod divider;
pub mod dmodule;
mod domain;
mod echelon;
mod element;
mod engine;
mod f4;
mod heads;
mod heap;
mod hilbert;
mod kernel;
mod lifted;
mod matrix;
mod module_order;
pub mod monomial_ideal;
mod monomials;
mod multimodular;
mod order;
mod pairs;
mod polys;
mod reduce;
mod row_by_row;
mod run;
mod shifts;
mod sort_key;
mod space;
mod strategy;
pub mod systems;
#[cfg(test)]
mod tests;
mod trace;
mod walk;
mod weyl;

pub use divider::Divider;
pub use domain::{Domain, GaloisField, Integers, Parameters, SmallPrime, WordPrime};
pub use echelon::Source;
pub use element::{Element, MAX_EXPONENT};
pub use engine::{Elements, Engine};
pub use hilbert::HilbertFunction;
pub use module_order::{Exponents, ModuleOrder};
pub use order::{OrderKind, TermOrder};
pub use polys::*;
pub use reduce::Depth;
pub use run::Round;
pub use space::Space;
pub use strategy::Shortcut;
pub use walk::Walk;
