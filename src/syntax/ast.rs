//! The syntax tree. Names are not resolved here.

use std::rc::Rc;

use super::Packed;
use crate::algebra::Int;

/// A byte offset into the text of a [`Unit`](super::Unit).
pub type Pos = u32;

pub type Name = Rc<str>;

/// The calls that the compiler treats itself, mostly because their arguments are not simply evaluated.
pub const KEYWORD_CALLS: [&str; 9] = ["car", "cdr", "getopt", "newstruct", "quote", "timer", "map", "recmap", "pari"];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Arith {
    Add,
    Sub,
    Mul,
    Div,
    Rem,
    Pow,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Relation {
    Eq,
    Ne,
    Lt,
    Le,
    Gt,
    Ge,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BinaryOp {
    Arith(Arith),
    Compare(Relation),
    And,
    Or,
}

impl BinaryOp {
    const SYMBOLS: [(&str, BinaryOp); 14] = [
        ("+", Self::Arith(Arith::Add)),
        ("-", Self::Arith(Arith::Sub)),
        ("*", Self::Arith(Arith::Mul)),
        ("/", Self::Arith(Arith::Div)),
        ("%", Self::Arith(Arith::Rem)),
        ("^", Self::Arith(Arith::Pow)),
        ("==", Self::Compare(Relation::Eq)),
        ("!=", Self::Compare(Relation::Ne)),
        ("<", Self::Compare(Relation::Lt)),
        ("<=", Self::Compare(Relation::Le)),
        (">", Self::Compare(Relation::Gt)),
        (">=", Self::Compare(Relation::Ge)),
        ("&&", Self::And),
        ("||", Self::Or),
    ];

    pub fn from_symbol(text: &str) -> Option<BinaryOp> {
        Self::SYMBOLS.iter().find(|(symbol, _)| symbol.bytes().eq(text.bytes())).map(|&(_, op)| op)
    }

    pub fn is_additive(self) -> bool {
        matches!(self, Self::Arith(Arith::Add | Arith::Sub))
    }

    pub fn symbol(self) -> &'static str {
        Self::SYMBOLS.iter().find(|(_, op)| *op == self).map_or("", |(symbol, _)| symbol)
    }
}

#[derive(Debug)]
pub struct Expr {
    pub pos: Pos,
    pub kind: ExprKind,
}

impl Expr {
    pub fn is_packed(&self) -> bool {
        matches!(self.kind, ExprKind::Packed(_))
    }
}

/// One step of an [`ExprKind::Chain`].
#[derive(Debug)]
pub struct Link {
    pub pos: Pos,
    pub op: BinaryOp,
    pub operand: Expr,
}

/// What stands between the parentheses of a call.
#[derive(Debug, Default)]
pub struct Arguments {
    pub values: Vec<Expr>,
    pub options: Vec<(Name, Expr)>,
}

#[derive(Debug)]
pub enum ExprKind {
    Integer(Int),
    /// A floating-point literal as written; its precision is chosen when it is compiled.
    Float(Name),
    String(Vec<u8>),
    /// A program variable: a name that starts with a capital.
    Variable(Name),
    /// An indeterminate, a function's name, or a constant such as `@pi`. `'text'` makes one of any text.
    Word(Name),
    /// `@n`, or `@@`.
    History(Option<usize>),
    Group(Box<Expr>),
    /// `[a,b]`, or `[a,b|rest]`.
    List(Vec<Expr>, Option<Box<Expr>>),
    /// `<<a,b>>`, or `<<a,b:position>>`.
    Monomial(Vec<Expr>, Option<Box<Expr>>),
    Negate(Box<Expr>),
    Not(Box<Expr>),
    Factorial(Box<Expr>),
    Quote(Box<Expr>),
    /// Binary operators applied from the left. A sum of any length is one node.
    Chain(Box<Expr>, Vec<Link>),
    Choice(Box<[Expr; 3]>),
    Assign(Box<Expr>, Option<Arith>, Box<Expr>),
    /// `++` (`by` is 1) or `--`.
    Step {
        target: Box<Expr>,
        by: i64,
        prefix: bool,
    },
    Index(Box<Expr>, Box<Expr>),
    Member(Box<Expr>, Name),
    Call(Name, Box<Arguments>),
    /// `(*F)(...)` or `F(...)`.
    Indirect(Box<Expr>, Box<Arguments>),
    /// `f{1,0}(x,y)`.
    Derivative(Name, Vec<Expr>, Box<Arguments>),
    /// A first-order formula such as `x @> 0`.
    Formula,
    /// Many items of a list or a call, or after the `+` of a chain, many terms with their own signs.
    Packed(Box<Packed>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Declared {
    Extern,
    Static,
    Local,
    LocalFunction,
}

/// How a name is used.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Use {
    /// After `local`.
    Local,
    Variable,
    /// An indeterminate, or a function as a value.
    Word,
    Call,
}

/// A name in a function that is not parsed yet, with the position of its statement.
#[derive(Debug)]
pub struct Mention {
    pub usage: Use,
    pub name: Name,
    pub pos: Pos,
}

#[derive(Debug)]
pub struct Stmt {
    pub pos: Pos,
    pub kind: StmtKind,
}

#[derive(Debug)]
pub enum StmtKind {
    Empty,
    Expr(Expr),
    Block(Vec<Stmt>),
    If(Vec<Expr>, Box<Stmt>, Option<Box<Stmt>>),
    /// `for`, and `while` with no start and no step.
    For {
        start: Vec<Expr>,
        test: Vec<Expr>,
        step: Vec<Expr>,
        body: Box<Stmt>,
    },
    DoWhile(Box<Stmt>, Vec<Expr>),
    Return(Option<Expr>),
    Break,
    Continue,
    Def {
        name: Name,
        params: Vec<Name>,
        body: Box<Stmt>,
        /// The position just after the definition.
        end: Pos,
    },
    Declare(Declared, Vec<Name>),
    Struct(Name, Vec<Name>),
    /// `function f(x)`, or `f(x) := body`.
    Form {
        name: Name,
        params: Vec<Expr>,
        body: Option<Expr>,
    },
    /// `module m`, or `endmodule`.
    Module(Option<Name>),
    /// The body of a function that is not parsed yet, as the names that the compiler will look up, in its order.
    Skimmed(Vec<Mention>),
    /// A statement that did not parse.
    Broken,
}
