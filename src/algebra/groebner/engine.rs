//! What can be computed over each domain.

use super::basis::Basis;
use super::domain::Linear;
use super::run::{Round, Run, Selection, is_plain_ideal};
use super::{Domain, Element, Shortcut, Space, strategy, trace};

/// Elements with the coefficients of the domain `D`.
pub type Elements<D> = Vec<Element<<D as Domain>::Coeff>>;

/// The domains over which bases can be computed. Bases are reduced and normalized, and ascend by their heads.
pub trait Engine: Domain {
    /// The basis of the left ideal or module.
    fn basis(&self, space: &Space, generators: &[Element<Self::Coeff>]) -> Elements<Self> {
        self.basis_with(space, generators, &|_, _| None)
    }

    /// [`Engine::basis`], with a change of order to try if a graded basis is found first.
    fn basis_with(
        &self,
        space: &Space,
        generators: &[Element<Self::Coeff>],
        shortcut: Shortcut<Self::Coeff>,
    ) -> Elements<Self>;

    /// What Buchberger's algorithm finds from the pairs of sugar up to `limit`. For homogeneous generators, that
    /// holds all elements of the basis up to this degree.
    fn truncated_basis(&self, space: &Space, generators: &[Element<Self::Coeff>], limit: i64) -> Elements<Self>;

    /// The basis, and the useful reductions of a homogenized run that finds it.
    fn traced_basis(&self, space: &Space, generators: &[Element<Self::Coeff>]) -> (Elements<Self>, Vec<Round>);

    /// What the reductions of another run give here, unchecked; `None` unless they give the same heads.
    fn replayed(&self, space: &Space, generators: &[Element<Self::Coeff>], rounds: &[Round]) -> Option<Elements<Self>>;

    /// The elements with minimal heads, reduced by one another: the basis, if they were a Groebner basis.
    fn interreduced(&self, space: &Space, elements: &[Element<Self::Coeff>]) -> Elements<Self> {
        let mut basis = Basis::with_elements(self, space, elements);
        basis.interreduce();
        basis.into_elements()
    }

    /// Buchberger's criterion.
    fn is_basis(&self, space: &Space, elements: &[Element<Self::Coeff>]) -> bool {
        trace::is_complete(&mut Basis::with_elements(self, space, elements), is_plain_ideal(space, elements))
    }
}

impl<D: Linear> Engine for D {
    fn basis_with(&self, space: &Space, generators: &[Element<D::Coeff>], shortcut: Shortcut<D::Coeff>) -> Elements<D> {
        strategy::complete(self, space, generators, shortcut)
    }

    fn truncated_basis(&self, space: &Space, generators: &[Element<D::Coeff>], limit: i64) -> Elements<D> {
        let mut run = Run::new(self, space, generators, Selection::Sugar);
        run.advance_to_sugar(limit);
        strategy::finished(run)
    }

    fn traced_basis(&self, space: &Space, generators: &[Element<D::Coeff>]) -> (Elements<D>, Vec<Round>) {
        let mut run = Run::new(self, space, generators, Selection::Homogenized);
        run.advance(u64::MAX);
        let rounds = std::mem::take(&mut run.rounds);
        (strategy::finished(run), rounds)
    }

    fn replayed(&self, space: &Space, generators: &[Element<D::Coeff>], rounds: &[Round]) -> Option<Elements<D>> {
        trace::replay(Basis::with_inputs(self, space, generators), rounds).map(Basis::into_elements)
    }
}
