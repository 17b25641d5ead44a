//! Elementary functions of one variable, as graphs whose parts may be shared.

use crate::algebra::constant::{Constant, Field, Polynomial, Trouble};

/// The functions that an expression may apply, each on its principal branch.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Elementary {
    Exp,
    Log,
    Sin,
    Cos,
    Tan,
    Sinh,
    Cosh,
    Tanh,
    Asin,
    Acos,
    Atan,
    Asinh,
    Acosh,
    Atanh,
}

impl Elementary {
    /// The function with its usual name in lower case.
    pub fn named(name: &str) -> Option<Elementary> {
        use Elementary::*;
        let all = [Exp, Log, Sin, Cos, Tan, Sinh, Cosh, Tanh, Asin, Acos, Atan, Asinh, Acosh, Atanh];
        all.into_iter().find(|function| format!("{function:?}").to_lowercase() == name)
    }

    /// Whether it is analytic in the whole plane.
    pub fn is_entire(self) -> bool {
        matches!(self, Elementary::Exp | Elementary::Sin | Elementary::Cos | Elementary::Sinh | Elementary::Cosh)
    }

    /// The exact value at a constant.
    pub fn at(self, field: &mut Field, x: &Constant) -> Result<Constant, Trouble> {
        let ratio = |(cos, sin): (Constant, Constant)| Ok(sin * cos.recip()?);
        match self {
            Elementary::Exp => field.exp(x),
            Elementary::Log => field.log(x),
            Elementary::Sin => Ok(field.cos_sin(x)?.1),
            Elementary::Cos => Ok(field.cos_sin(x)?.0),
            Elementary::Tan => ratio(field.cos_sin(x)?),
            Elementary::Sinh => Ok(field.cosh_sinh(x)?.1),
            Elementary::Cosh => Ok(field.cosh_sinh(x)?.0),
            Elementary::Tanh => ratio(field.cosh_sinh(x)?),
            Elementary::Asin => field.asin(x),
            Elementary::Acos => field.acos(x),
            Elementary::Atan => field.atan(x),
            Elementary::Asinh => field.asinh(x),
            Elementary::Acosh => field.acosh(x),
            Elementary::Atanh => field.atanh(x),
        }
    }
}

/// The place of a node in its [`Expression`].
pub type NodeId = usize;

/// One operation on earlier nodes.
#[derive(Clone, Debug)]
pub enum Node {
    /// Distinct exponents of the variable, with their coefficients.
    Polynomial(Vec<(u64, Constant)>),
    Sum(Vec<NodeId>),
    /// A product of positive powers.
    Product(Vec<(NodeId, u64)>),
    Quotient(NodeId, NodeId),
    Apply(Elementary, NodeId),
    Power(NodeId, Constant),
}

impl Node {
    /// The nodes that it is made of.
    pub fn operands(&self) -> Vec<NodeId> {
        match self {
            Node::Polynomial(_) => Vec::new(),
            Node::Sum(terms) => terms.clone(),
            Node::Product(factors) => factors.iter().map(|&(node, _)| node).collect(),
            Node::Quotient(num, den) => vec![*num, *den],
            Node::Apply(_, argument) | Node::Power(argument, _) => vec![*argument],
        }
    }
}

/// Nodes, each after its operands.
#[derive(Clone, Debug, Default)]
pub struct Expression {
    nodes: Vec<Node>,
    /// Whether some constant is a rounded decimal, so that a tiny value cannot be trusted.
    pub has_decimals: bool,
}

impl std::ops::Index<NodeId> for Expression {
    type Output = Node;
    fn index(&self, id: NodeId) -> &Node {
        &self.nodes[id]
    }
}

impl Expression {
    /// Adds a node whose operands are present.
    pub fn push(&mut self, node: Node) -> NodeId {
        self.nodes.push(node);
        self.nodes.len() - 1
    }

    /// `root` and all that it is made of, operands first.
    pub fn parts(&self, root: NodeId) -> Vec<NodeId> {
        let mut is_used = vec![false; root + 1];
        is_used[root] = true;
        for id in (0..=root).rev() {
            if is_used[id] {
                self[id].operands().into_iter().for_each(|operand| is_used[operand] = true);
            }
        }
        (0..=root).filter(|&id| is_used[id]).collect()
    }

    /// The node as a dense polynomial, if it is a polynomial.
    pub fn polynomial(&self, id: NodeId) -> Option<Polynomial> {
        if let Node::Polynomial(terms) = &self[id] { Some(Polynomial::from_terms(terms)) } else { None }
    }

    /// The first part of `root` that may have a singularity in the finite plane.
    pub fn singular_part(&self, root: NodeId) -> Option<NodeId> {
        let is_constant = |id| matches!(&self[id], Node::Polynomial(terms) if matches!(terms[..], [(0, _)]));
        self.parts(root).into_iter().find(|&id| match self[id] {
            Node::Apply(function, _) => !function.is_entire(),
            Node::Quotient(_, den) => !is_constant(den),
            Node::Power(..) => true,
            _ => false,
        })
    }

    /// The degrees of all polynomials and the exponents of all products in `root`, added up.
    pub fn total_degree(&self, root: NodeId) -> u64 {
        let degree = |id: NodeId| match &self[id] {
            Node::Polynomial(terms) => terms.iter().map(|(exponent, _)| *exponent).max(),
            Node::Product(factors) => factors.iter().map(|(_, exponent)| *exponent).max(),
            _ => None,
        };
        self.parts(root).into_iter().filter_map(degree).fold(0, u64::saturating_add)
    }
}
