//! From pest's pairs to statements.

use pest::Parser;

use super::ast::{Declared, Expr, ExprKind, Name, Pos, Stmt, StmtKind};
use super::bulk::{Condensed, Piece};
use super::explain::explain;
use super::reader::{Grammar, Rule};
use super::{Diagnostic, Severity};

pub(super) type Pair<'a> = pest::iterators::Pair<'a, Rule>;

/// The most warnings for one statement: a file of data may make the same slip a million times.
const MAX_WARNINGS: usize = 10;

/// Builds the tree of one top-level statement.
pub(super) struct Builder<'a> {
    source: &'a Condensed,
    /// The offset of the parsed text in the source.
    start: usize,
    echo: Option<bool>,
    inside_def: bool,
    runnable: bool,
    diagnostics: Vec<Diagnostic>,
}

/// The children of a pair that carry meaning, without keywords and closing brackets.
pub(super) fn parts(pair: Pair<'_>) -> impl Iterator<Item = Pair<'_>> {
    use Rule::*;
    pair.into_inner().filter(|part| {
        let bracket =
            matches!(part.as_rule(), close | close_bracket | close_brace | close_monomial | semicolon | colon);
        let control = matches!(part.as_rule(), kw_if | kw_else | kw_for | kw_while | kw_do | kw_return);
        !(bracket || control || matches!(part.as_rule(), kw_def | kw_struct | kw_function | kw_module))
    })
}

/// A name without the quotation marks that it may have.
pub(super) fn unquoted(name: &str) -> Name {
    name.trim_matches('\'').into()
}

fn name_of(pair: Option<Pair>) -> Name {
    unquoted(pair.map_or("", |pair| pair.as_str()))
}

fn names_of(pair: Option<Pair>) -> Vec<Name> {
    pair.into_iter().flat_map(Pair::into_inner).map(|name| unquoted(name.as_str())).collect()
}

impl<'a> Builder<'a> {
    pub fn new(source: &'a Condensed, start: usize) -> Self {
        Builder { source, start, echo: None, inside_def: false, runnable: true, diagnostics: Vec::new() }
    }

    /// Whether the statement may run, whether it echoes, and what was wrong with it.
    pub fn finish(self) -> (bool, Option<bool>, Vec<Diagnostic>) {
        (self.runnable, self.echo, self.diagnostics)
    }

    fn offset(&self, pair: &Pair) -> usize {
        self.start + pair.as_span().start()
    }

    pub fn pos(&self, pair: &Pair) -> Pos {
        self.source.pos(self.offset(pair))
    }

    /// The run that a number stands for, if any. What was wrong with it is now wrong with this statement.
    pub fn run_at(&mut self, number: &Pair) -> Option<Piece> {
        let mut piece = self.source.take(self.offset(number))?;
        for diagnostic in piece.diagnostics.drain(..) {
            self.runnable &= diagnostic.severity == Severity::Warning;
            self.note(diagnostic);
        }
        Some(piece)
    }

    pub fn warn(&mut self, pos: Pos, message: String) {
        self.note(Diagnostic::warning(message, Some(self.source.unit().locate(pos))));
    }

    fn note(&mut self, diagnostic: Diagnostic) {
        if diagnostic.severity == Severity::Error || self.diagnostics.len() < MAX_WARNINGS {
            self.diagnostics.push(diagnostic);
        }
    }

    /// Records an error that stops the whole top-level statement from running.
    pub fn reject(&mut self, pos: Pos, message: impl Into<String>) {
        if std::mem::replace(&mut self.runnable, false) {
            self.diagnostics.push(Diagnostic::error(message, Some(self.source.unit().locate(pos))));
        }
    }

    fn body(&mut self, pair: Option<Pair>) -> Box<Stmt> {
        Box::new(pair.map_or(Stmt { pos: 0, kind: StmtKind::Empty }, |pair| self.statement(pair)))
    }

    pub fn statement(&mut self, pair: Pair) -> Stmt {
        let (offset, pos, rule, text) = (self.offset(&pair), self.pos(&pair), pair.as_rule(), pair.as_str());
        let mut parts = parts(pair);
        let kind = match rule {
            Rule::evaluation => self.evaluation(pos, parts),
            Rule::block => StmtKind::Block(parts.map(|part| self.statement(part)).collect()),
            Rule::if_else => StmtKind::If(
                self.list(parts.next()),
                self.body(parts.next()),
                parts.next().map(|last| self.body(Some(last))),
            ),
            Rule::for_loop => {
                let [start, test, step] = [(); 3].map(|()| self.list(parts.next()));
                StmtKind::For { start, test, step, body: self.body(parts.next()) }
            }
            Rule::while_loop => StmtKind::For {
                start: vec![],
                test: self.list(parts.next()),
                step: vec![],
                body: self.body(parts.next()),
            },
            Rule::do_loop => StmtKind::DoWhile(self.body(parts.next()), self.list(parts.next())),
            Rule::return_value => StmtKind::Return(
                parts.find(|part| part.as_rule() == Rule::expression).map(|value| self.expression(value)),
            ),
            Rule::break_loop => StmtKind::Break,
            Rule::continue_loop => StmtKind::Continue,
            Rule::definition => {
                let (name, params) = (name_of(parts.next()), names_of(parts.next()));
                let outer = std::mem::replace(&mut self.inside_def, true);
                let block = parts.last();
                let end = self.source.pos(self.start + block.as_ref().map_or(0, |block| block.as_span().end()));
                let body = self.body(block);
                self.inside_def = outer;
                StmtKind::Def { name, params, body, end }
            }
            Rule::declaration => {
                let declared = match &*name_of(parts.next()) {
                    "static" => Declared::Static,
                    "local" => Declared::Local,
                    "localf" => Declared::LocalFunction,
                    _ => Declared::Extern,
                };
                StmtKind::Declare(declared, names_of(parts.next()))
            }
            Rule::structure => StmtKind::Struct(name_of(parts.next()), names_of(parts.next())),
            Rule::form => StmtKind::Form { name: name_of(parts.next()), params: self.list(parts.next()), body: None },
            Rule::module_start => StmtKind::Module(Some(name_of(parts.next()))),
            Rule::module_end => StmtKind::Module(None),
            Rule::broken => self.broken(offset, text.len()),
            _ => StmtKind::Empty,
        };
        match kind {
            StmtKind::Block(_) => {}
            StmtKind::Empty | StmtKind::Expr(_) | StmtKind::Return(_) | StmtKind::Break | StmtKind::Continue => {
                self.echo = Some(text.ends_with(';') && !text.ends_with(";;"));
            }
            _ => self.echo = Some(false),
        }
        Stmt { pos, kind }
    }

    /// An expression statement, or `f(x) := body`.
    fn evaluation<'p>(&mut self, pos: Pos, parts: impl Iterator<Item = Pair<'p>>) -> StmtKind {
        let mut sides = parts.filter(|part| part.as_rule() == Rule::expression).map(|side| self.expression(side));
        match (sides.next(), sides.next()) {
            (Some(value), None) => StmtKind::Expr(value),
            (Some(Expr { kind: ExprKind::Call(name, arguments), .. }), body) => {
                StmtKind::Form { name, params: arguments.values, body }
            }
            _ => {
                self.reject(pos, "syntax error: `:=` defines a function, as in `f(x) := x^2`; to assign, write `=`");
                StmtKind::Broken
            }
        }
    }

    /// Parses a skipped statement again on its own, to learn what is wrong with it.
    fn broken(&mut self, start: usize, length: usize) -> StmtKind {
        let text = self.source.text();
        if let Err(error) = Grammar::parse(Rule::unit, &text[start..text.ceil_char_boundary(start + length + 1)]) {
            self.diagnostics.push(explain(self.source, start, &error));
        }
        self.runnable &= self.inside_def;
        StmtKind::Broken
    }
}
