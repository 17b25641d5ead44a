//! A C preprocessor that gives what GNU cpp gives, and remembers where each byte of its output came from.

mod condition;
mod directive;
mod expand;
mod include;
mod input;
mod lexer;
mod macros;
mod predefined;
mod substitute;
#[cfg(test)]
mod tests;
mod token;

use std::path::PathBuf;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use self::expand::{Expander, Failure};
use self::input::Input;
use self::lexer::{Kind, Lexeme};
use self::macros::{Macros, Meaning};
use self::token::{Gap, Item, Token};
use super::ast::Pos;
use super::source::{Location, SourceFile, UnitBuilder};
use super::{Diagnostic, Unit};
use crate::algebra::control;

/// The most text that macros and includes may bring one file to.
const MAX_TEXT: usize = 1 << 30;

/// The bytes of plain text between two looks at Ctrl-C.
const CHECKED_EVERY: usize = 1 << 16;

/// The macros in force. A file gets a new one; the prompt keeps its own from line to line.
#[derive(Clone, Debug)]
pub struct Preprocessor {
    macros: Macros,
    /// The name of the last text, and the number of lines read under it.
    read: (String, usize),
    /// The files included so far, and for each whether it is to be read only once.
    included: FxHashMap<PathBuf, bool>,
    /// The next `__COUNTER__`.
    counter: usize,
    /// Whether Ctrl-C and the other stops end a run.
    stoppable: bool,
    /// Whether `#include` finds only the built-in headers.
    is_sealed: bool,
}

/// The result of preprocessing.
pub struct Preprocessed {
    pub unit: Rc<Unit>,
    pub diagnostics: Vec<Diagnostic>,
    /// Whether the text ended inside a comment or an `#if`.
    pub unfinished: bool,
}

impl Default for Preprocessor {
    fn default() -> Preprocessor {
        Preprocessor { macros: Macros::predefined(), ..Preprocessor::bare() }
    }
}

impl Preprocessor {
    /// One without predefined macros.
    pub fn bare() -> Preprocessor {
        let (macros, read, included) = Default::default();
        Preprocessor { macros, read, included, counter: 0, stoppable: true, is_sealed: false }
    }

    /// Keeps the text from reading files, or lets it again.
    pub fn set_sealed(&mut self, is_sealed: bool) {
        self.is_sealed = is_sealed;
    }

    /// Makes the next text start at line 1, whatever its name.
    pub fn restart_lines(&mut self) {
        self.read.1 = 0;
    }

    /// What [`Preprocessor::run`] would give. This changes nothing, and is never stopped.
    pub fn preview(&self, text: String, folders: &[PathBuf]) -> Preprocessed {
        Preprocessor { stoppable: false, ..self.clone() }.run("", text, folders)
    }

    /// Processes `text`, which continues the last one if it has the same name.
    /// Includes are sought beside the file `name`, in `folders`, and among the built-in headers.
    pub fn run(&mut self, name: &str, text: String, folders: &[PathBuf]) -> Preprocessed {
        let lines_before = if self.read.0 == name { self.read.1 } else { 0 };
        self.read = (name.into(), lines_before + text.lines().count());
        let file = Rc::new(SourceFile::new(name, text, lines_before));
        let mut pass = Pass {
            state: self,
            folders,
            output: UnitBuilder::new(&file),
            diagnostics: Vec::new(),
            unfinished: false,
            includes: 0,
            in_arguments: false,
        };
        if let Err(fatal) = pass.file(&file, 0) {
            pass.diagnostics.push(fatal);
        }
        Preprocessed { unit: Rc::new(pass.output.finish()), diagnostics: pass.diagnostics, unfinished: pass.unfinished }
    }
}

/// One run over a text and all it includes.
struct Pass<'a> {
    state: &'a mut Preprocessor,
    folders: &'a [PathBuf],
    output: UnitBuilder,
    diagnostics: Vec<Diagnostic>,
    unfinished: bool,
    includes: usize,
    /// Whether the present directive stands among the arguments of a macro.
    in_arguments: bool,
}

impl Pass<'_> {
    fn warn(&mut self, message: impl Into<String>, at: Location) {
        self.diagnostics.push(Diagnostic::warning(message, Some(at)));
    }

    fn checkpoint(&self) {
        if self.state.stoppable {
            control::checkpoint();
        }
    }

    /// Processes one file. An error cuts the whole unit off there.
    fn file(&mut self, file: &Rc<SourceFile>, depth: usize) -> Result<(), Diagnostic> {
        let mut input = Input::new(file, depth);
        // Unchanged text is copied in stretches; the present one starts at `copied`.
        let (mut copied, mut live) = (0, true);
        let mut previous = Lexeme { kind: Kind::Newline, text: "", offset: 0 };
        self.check_size(file.text.len(), &input, 0)?;
        while let Some((lexeme, directive)) = input.next() {
            let before = std::mem::replace(&mut previous, lexeme);
            if lexeme.offset / CHECKED_EVERY != before.offset / CHECKED_EVERY {
                self.checkpoint();
            }
            let changes = match lexeme.kind {
                Kind::Space => !lexeme.text.as_bytes()[0].is_ascii_whitespace(),
                Kind::Name => self.state.macros.get(lexeme.text).is_some() || lexeme.text == "_Pragma",
                _ => false,
            };
            if !(directive || live && changes) {
                continue;
            }
            if live {
                self.output.copy(file, copied..lexeme.offset);
            }
            if directive {
                self.directive(&mut input, lexeme.offset)?;
                previous.kind = Kind::Newline;
            } else if lexeme.kind == Kind::Name {
                self.replace(before, lexeme, &mut input)?;
            } else {
                self.output.write(" ", file, lexeme.offset);
            }
            (copied, live) = (input.lexer.offset(), input.is_live());
            self.check_size(file.text.len() - copied, &input, lexeme.offset)?;
        }
        if live {
            self.output.copy(file, copied..file.text.len());
        }
        let comment = input.lexer.open_comment.map(|offset| ("this comment is never closed", input.at(offset)));
        let branch = input.branches.pop().map(|open| ("this #if has no #endif", open.start));
        for (message, start) in comment.into_iter().chain(branch) {
            self.unfinished |= depth == 0;
            self.warn(message, start);
        }
        Ok(())
    }

    fn check_size(&self, unread: usize, input: &Input, offset: usize) -> Result<(), Diagnostic> {
        if self.output.len() > MAX_TEXT || Pos::try_from(self.output.len() + unread).is_err() {
            return Err(Diagnostic::error("the text is too long: the limit is 1 GB", Some(input.at(offset))));
        }
        Ok(())
    }

    /// Writes the expansion of the macro `name`, which follows `before`, and of any macros that touch its end.
    fn replace<'t>(&mut self, before: Lexeme, mut name: Lexeme<'t>, input: &mut Input<'t>) -> Result<(), Diagnostic> {
        let mut last = (!before.is_blank()).then(|| Token::read(before, false));
        let mut gap = Gap::default();
        loop {
            let mut expansion = self.expansion(name, input)?.into_iter();
            while let Some(item) = expansion.next() {
                match item {
                    Item::Token(token) if token.is("_Pragma") => {
                        self.pragma_operator(&mut expansion, input)?;
                        gap.cross(&Item::Start { spaced: true });
                    }
                    Item::Token(token) => {
                        self.separate(last.as_ref(), std::mem::take(&mut gap), &token, input, name.offset);
                        self.write(&token, input, name.offset);
                        last = Some(token);
                    }
                    seam => gap.cross(&seam),
                }
            }
            let Some(next) = input.lexer.clone().next().filter(|next| !next.is_blank()) else { return Ok(()) };
            if self.state.macros.get(next.text).is_none() {
                self.separate(last.as_ref(), gap, &Token::read(next, false), input, name.offset);
                return Ok(());
            }
            input.next();
            name = next;
        }
    }

    /// A use that is wrong is reported, and leaves a `#`, so that its statement does not run.
    fn expansion(&mut self, name: Lexeme, input: &mut Input) -> Result<Vec<Item>, Diagnostic> {
        self.checkpoint();
        let outcome = Expander::new(self, input, name.offset).expand_use(Token::read(name, false));
        outcome.or_else(|failure| match failure {
            Failure::Fatal(error) => Err(error),
            Failure::Misuse(cause) => {
                self.diagnostics.push(Diagnostic::error(cause, Some(input.at(name.offset))));
                Ok(vec![Item::Token(Token::new(Kind::Sign, " # "))])
            }
        })
    }

    /// Writes the blank between two tokens, if there is one. Without `last`, one has been written already.
    fn separate(&mut self, last: Option<&Token>, gap: Gap, next: &Token, input: &Input, offset: usize) {
        if last.is_some_and(|last| gap.has_blank_before(next) || gap.has_seam && last.would_fuse(next)) {
            self.output.write(" ", input.file, offset);
        }
    }

    fn write(&mut self, token: &Token, input: &Input, offset: usize) {
        if let Some(&Meaning::Fallback(value)) = self.state.macros.get(&token.text).map(|found| &found.meaning) {
            self.output.mark_fallback(value);
        }
        self.output.write(&token.text, input.file, offset);
    }

    /// Carries out `_Pragma("...")`, whose operand is in the rest of an expansion or in the file.
    fn pragma_operator(&mut self, rest: impl Iterator<Item = Item>, input: &mut Input) -> Result<(), Diagnostic> {
        let mut operand: Vec<Token> = rest.filter_map(|item| item.token().cloned()).take(3).collect();
        while operand.len() < 3
            && let Some(token) = self.argument_token(input)?
        {
            operand.push(token);
        }
        match operand.get(1).and_then(Token::content) {
            Some(text) => self.pragma(&token::rest_of_line(&mut lexer::Lexer::new(&text.replace("\\\"", "\""))), input),
            None => self.warn("_Pragma needs a string in parentheses", input.at(input.lexer.offset())),
        }
        Ok(())
    }

    /// The next token of the file, as part of the arguments of a macro. Directives on the way are carried out.
    fn argument_token(&mut self, input: &mut Input) -> Result<Option<Token>, Diagnostic> {
        let mut spaced = false;
        while let Some((lexeme, directive)) = input.next() {
            if directive {
                self.in_arguments = true;
                self.directive(input, lexeme.offset)?;
                self.in_arguments = false;
            } else if !lexeme.is_blank() && input.is_live() {
                return Ok(Some(Token::read(lexeme, spaced)));
            }
            spaced = true;
        }
        Ok(None)
    }
}
