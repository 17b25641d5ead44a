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
pub use weyl::weyl_terms;

/// The domains over which bases can be computed.
pub trait Engine: Domain {
    /// The reduced basis of the left ideal or module, by ascending heads.
    fn basis(&self, space: &Space, generators: &[Element<Self::Coeff>]) -> Vec<Element<Self::Coeff>>;
}

impl<D: domain::Linear> Engine for D {
    fn basis(&self, space: &Space, generators: &[Element<D::Coeff>]) -> Vec<Element<D::Coeff>> {
        let mut basis = strategy::complete(self, space, generators);
        let mut polys = basis.split_off(0);
        polys.sort_by(|a, b| basis.table.compare(a.monos[0], b.monos[0]));
        polys.into_iter().map(|poly| basis.table.export(&poly)).collect()
    }
}
