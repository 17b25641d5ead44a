//! Term orders and Groebner bases, for ideals and submodules over polynomial rings and Weyl algebras.
//!
//! [`Engine`] and [`Divider`] work on [`Element`]s of a [`Space`] over any [`Domain`]; the functions of `polys`
//! wrap them for plain polynomials.

mod basis;
mod divider;
mod domain;
mod echelon;
mod element;
mod f4;
mod kernel;
mod lifted;
mod matrix;
mod monomials;
mod order;
mod pairs;
mod polys;
mod reduce;
mod run;
mod space;
mod strategy;
#[cfg(test)]
mod tests;
mod trace;
mod weyl;

pub use divider::Divider;
pub use domain::{Domain, Integers, Parameters, SmallPrime};
pub use element::Element;
pub use order::{ModuleOrder, OrderKind, TermOrder};
pub use polys::*;
pub use reduce::Depth;
pub use space::Space;
pub use strategy::Shortcut;
pub use weyl::weyl_terms;

/// The domains over which bases can be computed.
pub trait Engine: Domain {
    /// The reduced basis of the left ideal or module, by ascending heads.
    fn basis(&self, space: &Space, generators: &[Element<Self::Coeff>]) -> Vec<Element<Self::Coeff>> {
        self.basis_with(space, generators, &|_, _| None)
    }

    /// [`Engine::basis`], with a change of order to try if a graded basis is found first.
    fn basis_with(
        &self,
        space: &Space,
        generators: &[Element<Self::Coeff>],
        shortcut: Shortcut<Self::Coeff>,
    ) -> Vec<Element<Self::Coeff>>;
}

impl<D: domain::Linear> Engine for D {
    fn basis_with(
        &self,
        space: &Space,
        generators: &[Element<D::Coeff>],
        shortcut: Shortcut<D::Coeff>,
    ) -> Vec<Element<D::Coeff>> {
        strategy::complete(self, space, generators, shortcut)
    }
}
