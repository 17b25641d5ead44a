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
mod hilbert;
mod kernel;
mod lifted;
mod matrix;
pub mod monomial_ideal;
mod monomials;
mod order;
mod pairs;
mod polys;
mod reduce;
mod run;
mod space;
mod strategy;
pub mod systems;
#[cfg(test)]
mod tests;
mod trace;
mod walk;
mod weyl;

pub use divider::Divider;
pub use domain::{Domain, GaloisField, Integers, Parameters, SmallPrime};
pub use echelon::Source;
pub use element::{Element, MAX_EXPONENT};
pub use engine::{Elements, Engine};
pub use hilbert::HilbertFunction;
pub use order::{ModuleOrder, OrderKind, TermOrder};
pub use polys::*;
pub use reduce::Depth;
pub use run::Round;
pub use space::Space;
pub use strategy::Shortcut;
pub use walk::Walk;
