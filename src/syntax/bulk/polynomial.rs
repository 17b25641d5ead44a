//! Reads the commonest run, terms such as `3/2*x1^4*y`, without the grammar, which is several times slower.
//!
//! The tree is the one that the grammar gives. Any other text is left to the grammar.

use crate::algebra::Int;
use crate::syntax::ast::{BinaryOp, Expr, ExprKind, Link, Pos};

/// No tree of a polynomial is higher: a sum of products of powers of atoms.
pub(super) const HEIGHT: usize = 4;

/// The tree of `text`, which starts at `start`; `None` unless it is a sum of products of integers and short names.
pub(super) fn parse(text: &str, start: Pos) -> Option<Expr> {
    let mut reader = Reader { text, at: 0, start };
    let sum = reader.chain(b"+-", |reader| reader.chain(b"*/", Reader::power))?;
    reader.peek().is_none().then_some(sum)
}

struct Reader<'a> {
    text: &'a str,
    at: usize,
    start: Pos,
}

impl Reader<'_> {
    fn skip(&mut self, wanted: impl Fn(&u8) -> bool) {
        self.at += self.text.as_bytes()[self.at..].iter().take_while(|byte| wanted(byte)).count();
    }

    /// The next byte that is not a blank.
    fn peek(&mut self) -> Option<u8> {
        self.skip(u8::is_ascii_whitespace);
        self.text.as_bytes().get(self.at).copied()
    }

    fn pos(&self) -> Pos {
        self.start + self.at as Pos
    }

    fn chain(&mut self, operators: &[u8], operand: impl Fn(&mut Self) -> Option<Expr>) -> Option<Expr> {
        let mut left = operand(self)?;
        while self.peek().is_some_and(|byte| operators.contains(&byte)) {
            left = self.link(left, &operand)?;
        }
        Some(left)
    }

    /// Continues `left` with the operator that comes next and its operand.
    fn link(&mut self, mut left: Expr, operand: impl Fn(&mut Self) -> Option<Expr>) -> Option<Expr> {
        let (pos, op) = (self.pos(), BinaryOp::from_symbol(&self.text[self.at..=self.at])?);
        self.at += 1;
        let link = Link { pos, op, operand: operand(self)? };
        if let ExprKind::Chain(_, links) = &mut left.kind {
            links.push(link);
            return Some(left);
        }
        Some(Expr { pos, kind: ExprKind::Chain(Box::new(left), vec![link]) })
    }

    fn power(&mut self) -> Option<Expr> {
        let base = self.atom()?;
        if self.peek() == Some(b'^') { self.link(base, Self::atom) } else { Some(base) }
    }

    /// A decimal integer, or a small letter with a subscript, which cannot be a keyword.
    fn atom(&mut self) -> Option<Expr> {
        let first = self.peek()?;
        let (from, pos) = (self.at, self.pos());
        let kind = if first.is_ascii_digit() {
            self.skip(u8::is_ascii_digit);
            ExprKind::Integer(Int::parse(&self.text[from..self.at], 10)?)
        } else if first.is_ascii_lowercase() {
            self.at += 1;
            self.skip(|&byte| byte.is_ascii_digit() || byte == b'_');
            ExprKind::Word(self.text[from..self.at].into())
        } else {
            return None;
        };
        Some(Expr { pos, kind })
    }
}

#[cfg(test)]
mod tests {
    use std::rc::Rc;

    use pest::Parser;
    use proptest::prelude::*;

    use super::super::{Condensed, Runs};
    use super::{HEIGHT, parse};
    use crate::syntax::reader::{Grammar, Rule};
    use crate::syntax::source::{SourceFile, UnitBuilder};
    use crate::syntax::statement::Builder;

    /// The tree and its height by the grammar.
    fn by_grammar(text: &str) -> Option<(String, usize)> {
        let unit = UnitBuilder::new(&Rc::new(SourceFile::new("", String::new(), 0))).finish();
        let source = Condensed::new(Rc::new(unit), &[], Runs::Packed);
        let (pair, mut height) = (Grammar::parse(Rule::run, text).ok()?.next()?, 0);
        let tree = Builder::new(&source, 0).child(pair, &mut height);
        Some((format!("{tree:?}"), height))
    }

    proptest! {
        #[test]
        fn a_polynomial_has_the_tree_of_the_grammar(
            text in r"([0-9]{1,25}|[a-z][0-9_]{0,2})(\^[0-9n])?( ?[-+*/]\n?([0-9]{1,25}|[a-z][0-9_]{0,2})(\^[0-9n])?){0,9}"
        ) {
            let (tree, height) = by_grammar(&text).unwrap();
            prop_assert_eq!(parse(&text, 0).map(|tree| format!("{tree:?}")), Some(tree));
            prop_assert!(height <= HEIGHT);
        }
    }

    #[test]
    fn other_text_is_left_to_the_grammar() {
        for text in
            ["x^2^3", "0x1F", "1e5", "1.5", "x.y", "if", "f(x)", "x++", "x*-y", "x+=1", "x->y", "2 3", "x+", "X", "x+é"]
        {
            assert!(parse(text, 0).is_none(), "{text}");
        }
    }
}
