//! Errors that say what was found, and which call would work.

use super::Exact;
use crate::algebra::MathError;
use crate::algebra::constant::{Constant, Polynomial, Trouble};
use crate::algebra::float::format_g;
use crate::algebra::series::{Node, NodeId, Obstacle};
use crate::residue::function::Refusal;
use crate::runtime::{Error, Value};

/// An error, or a refusal that has yet to be put into words.
pub enum Fault {
    Error(Error),
    Refusal(Refusal),
}

impl From<Error> for Fault {
    fn from(error: Error) -> Fault {
        Fault::Error(error)
    }
}

macro_rules! refusals {
    ($($cause:ty),*) => {$(
        impl From<$cause> for Fault {
            fn from(cause: $cause) -> Fault {
                Fault::Refusal(cause.into())
            }
        }
    )*};
}

refusals!(Refusal, Obstacle, Trouble, MathError);

const WRITE_FRACTIONS: &str =
    "write the decimals as fractions before they are multiplied out, such as (z-9/10)^2 for (z-0.9)^2";

impl Exact<'_> {
    /// The name of the variable.
    pub(super) fn name(&self) -> String {
        self.variable.map_or_else(|| "z".into(), |var| Value::from(var).to_string())
    }

    fn source(&self, id: NodeId) -> String {
        self.sources.get(id).map_or_else(|| "the function".into(), Value::brief)
    }

    fn show(&mut self, constant: &Constant) -> String {
        self.value(constant).map_or_else(|_| "a constant".into(), |value| value.brief())
    }

    fn show_polynomial(&mut self, poly: &Polynomial) -> String {
        let constant = self.flattened(poly);
        self.show(&constant)
    }

    /// The error for a node that had to be a polynomial.
    pub fn not_rational(&self, id: NodeId) -> Error {
        let is_form = |&id: &NodeId| matches!(self.expression[id], Node::Apply(..) | Node::Power(..));
        let (form, z) = (self.source(self.expression.parts(id).into_iter().rfind(is_form).unwrap_or(id)), self.name());
        Error::new(format!("{form} is not a rational function of {z}")).hint(format!(
            "residue(F,{z},A) gives the residue of any elementary function at a point A, and series(F,{z},A,N) its series"
        ))
    }

    pub(super) fn explain(&mut self, fault: Fault) -> Error {
        let refusal = match fault {
            Fault::Error(error) => return error,
            Fault::Refusal(refusal) => refusal,
        };
        let z = self.name();
        match refusal {
            Refusal::Series(obstacle) => self.explain_obstacle(obstacle),
            Refusal::OnContour(f) => {
                Error::new(format!("a pole lies on the contour, at a root of {}", self.show_polynomial(&f)))
                    .hint(format!("residues(F|var={z}) lists the poles, and residue_sum(F,{z}|factor=G) adds those at the roots of G"))
            }
            Refusal::RootsUnknown(f) => {
                let f = self.show_polynomial(&f);
                Error::new(format!("the roots of {f} must be told apart, but its degree is above 2 and its coefficients have no numerical values"))
                    .hint(format!("give the parameters values with subst(), or use residues(F|var={z})"))
            }
            Refusal::SplitPole(re, im) => {
                let imaginary = if im.abs() > re.abs() / 1e3 { format!("{}{}*@i", if im < 0.0 { "" } else { "+" }, format_g(im, 4)) } else { String::new() };
                let near = format!("{}{imaginary}", format_g(re, 4));
                Error::new(format!("the poles near {near} are so close that rounding the decimals to 15 digits may have split a multiple pole"))
                    .hint(WRITE_FRACTIONS)
            }
            Refusal::Divergent => Error::new("the integral diverges at infinity")
                .hint("the degree of the denominator must exceed that of the numerator by 2, or by 1 beside a sine or cosine"),
            Refusal::NotHarmonic(id) => {
                Error::new(format!("{} is not a rational function, nor cos(a*{z}), sin(a*{z}) or exp(@i*a*{z}) with a real a above the line", self.source(id)))
                    .hint(format!("for another integrand, choose a contour and add up residue(F,{z},A) over the poles inside it"))
            }
            Refusal::Improper(whole) => {
                let whole = self.show_polynomial(&whole);
                Error::new(format!("the function has the polynomial part {whole}, which belongs to an impulse and to no function"))
                    .hint(format!("transform the rest, F-({whole})"))
            }
        }
    }

    fn explain_obstacle(&mut self, obstacle: Obstacle) -> Error {
        let (z, place) = (self.name(), self.place.clone());
        match obstacle {
            Obstacle::BranchPoint(id) => Error::new(format!("{} has a branch point{place}", self.source(id)))
                .hint(format!("there is no Laurent series there; for a root, first put {z}=A+w^n with subst()")),
            Obstacle::BranchCut(id) => Error::new(format!("{} has a branch cut{place}", self.source(id)))
                .hint("write it with log or a power, which go on from their principal value"),
            Obstacle::EssentialSingularity(id) => {
                Error::new(format!("{} has an essential singularity{place}", self.source(id))).hint(format!(
                    "all residues add up to 0, so take residue(F,{z},A) at each other singularity, \"infinity\" among them"
                ))
            }
            Obstacle::Zero(id) => Error::new(format!("{} is identically zero, so the function is not defined", self.source(id))),
            Obstacle::Vanishes(id, order) => Error::new(format!(
                "{} can be shown neither zero nor non-zero: its first {order} terms vanish{place}", self.source(id)
            )),
            Obstacle::Rounding(id) => {
                Error::new(format!("{} is so small{place} that rounding the decimals to 15 digits may have split or moved a pole", self.source(id)))
                    .hint(WRITE_FRACTIONS)
            }
            Obstacle::Constant(Trouble::Undecided(constant)) => {
                Error::new(format!("the constant {} can be shown neither zero nor non-zero", self.show(&constant)))
                    .hint("write its parts in the same functions, or give the parameters values with subst()")
            }
            Obstacle::Constant(Trouble::UnknownSign(constant)) => {
                Error::new(format!("the answer depends on the sign or the place of {}", self.show(&constant)))
                    .hint("give the parameters values with subst(), or write a^2 for a positive one; write a root of newalg in radicals")
            }
            Obstacle::Constant(Trouble::Undefined(error)) => error.into(),
        }
    }
}
