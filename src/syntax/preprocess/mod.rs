//! A C preprocessor that remembers where each byte of its output came from.

mod condition;
mod lexer;
mod macros;

use std::path::{Path, PathBuf};
use std::rc::Rc;

use self::lexer::{Kind, Lexeme, Lexer};
use self::macros::{Expander, Macros, Token, spelling, trimmed};
use super::source::{Location, Origin, SourceFile};
use super::{Diagnostic, Unit, decode};

const MAX_INCLUDE_DEPTH: usize = 200;
/// The most text that one file may come to, with all it includes.
const MAX_TEXT: usize = 1 << 30;
const MAX_INCLUDES: usize = 100_000;
const DEFS_H: &str = include_str!("../../../scripts/lib/defs.h");

/// The macros in force. A file gets a new one; the prompt keeps its own from line to line.
#[derive(Clone, Debug, Default)]
pub struct Preprocessor {
    macros: Macros,
    /// The name of the last text, and the number of lines read under it.
    read: (String, usize),
}

/// The result of preprocessing.
pub struct Preprocessed {
    pub unit: Rc<Unit>,
    pub diagnostics: Vec<Diagnostic>,
    /// Whether the text ended inside a comment or an `#if`.
    pub unfinished: bool,
}

impl Preprocessor {
    /// Makes the next text start at line 1, whatever its name.
    pub fn restart_lines(&mut self) {
        self.read.1 = 0;
    }

    /// Processes `text`, which continues the last one if it has the same name.
    /// Includes are sought beside the file `name`, in `folders`, and among the built-in headers.
    pub fn run(&mut self, name: &str, text: String, folders: &[PathBuf]) -> Preprocessed {
        let lines_before = if self.read.0 == name { self.read.1 } else { 0 };
        self.read = (name.into(), lines_before + text.lines().count());
        let file = Rc::new(SourceFile { name: name.into(), text, lines_before });
        let origins = vec![Origin { start: 0, file: file.clone(), offset: 0, copied: true }];
        let unit = Unit { text: String::with_capacity(file.text.len()), origins };
        let macros = &mut self.macros;
        let mut pass = Pass { macros, folders, unit, diagnostics: Vec::new(), unfinished: false, includes: 0 };
        if let Err(fatal) = pass.file(&file, 0) {
            pass.diagnostics.push(fatal);
        }
        Preprocessed { unit: Rc::new(pass.unit), diagnostics: pass.diagnostics, unfinished: pass.unfinished }
    }
}

struct Pass<'a> {
    macros: &'a mut Macros,
    folders: &'a [PathBuf],
    unit: Unit,
    diagnostics: Vec<Diagnostic>,
    unfinished: bool,

    includes: usize,
}

/// One open `#if`.
struct Branch {
    start: Location,
    /// Whether the present part is read.
    live: bool,
    /// Whether no later part can be.
    settled: bool,
}

impl Pass<'_> {
    fn emit(&mut self, text: &str, file: &Rc<SourceFile>, offset: usize, copied: bool) {
        if !text.is_empty() {
            self.unit.origins.push(Origin { start: self.unit.text.len(), file: file.clone(), offset, copied });
            self.unit.text += text;
        }
    }

    fn warn(&mut self, message: impl Into<String>, at: Location) {
        self.diagnostics.push(Diagnostic::warning(message, Some(at)));
    }

    /// Processes one file. An error cuts the whole unit off there.
    fn file(&mut self, file: &Rc<SourceFile>, depth: usize) -> Result<(), Diagnostic> {
        let at = |offset| Location { file: file.clone(), offset };
        let mut lexer = Lexer::new(&file.text);
        let mut branches: Vec<Branch> = Vec::new();
        // Unchanged text is copied in stretches; the present one starts at `copied`.
        let (mut copied, mut line_start, mut live) = (0, true, true);
        while let Some(lexeme) = lexer.next() {
            let Lexeme { kind, text, offset } = lexeme;
            let directive = line_start && text == "#";
            line_start = kind == Kind::Newline || line_start && kind == Kind::Space;
            let changes = match kind {
                Kind::Space => !text.starts_with([' ', '\t', '\x0C']),
                Kind::Name => self.macros.contains(text),
                Kind::String => text.contains("\\\n"),
                _ => directive,
            };
            if !(directive || live && changes) {
                continue;
            }
            if live {
                self.emit(&file.text[copied..offset], file, copied, true);
            }
            if directive {
                lexer.long_strings = false;
                let line: Vec<Token> =
                    lexer.by_ref().take_while(|lexeme| lexeme.kind != Kind::Newline).map(Token::from).collect();
                self.directive(trimmed(&line), &mut branches, at(offset), depth)?;
                (line_start, live) = (true, branches.last().is_none_or(|branch| branch.live));
                lexer.long_strings = live;
            } else if kind == Kind::Name {
                crate::algebra::control::checkpoint();
                let mut expander = Expander::new(self.macros);
                match expander.expand(&[lexeme.into()], &mut lexer) {
                    Ok(tokens) => self.emit(&spelling(&tokens), file, offset, false),
                    Err(cause) if expander.is_exhausted() => {
                        return Err(Diagnostic::error(cause, Some(at(offset))));
                    }
                    Err(cause) => {
                        self.diagnostics.push(Diagnostic::error(cause, Some(at(offset))));
                        self.emit(" # ", file, offset, false);
                    }
                }
            } else if !text.starts_with('\\') {
                self.emit(&Token::from(lexeme).text, file, offset, false);
            }
            copied = lexer.offset();
            if self.unit.text.len() > MAX_TEXT {
                return Err(Diagnostic::error("the text is too long: the limit is 1 GB", Some(at(offset))));
            }
        }
        if live {
            self.emit(&file.text[copied..], file, copied, true);
        }
        let comment = lexer.open_comment.map(|offset| ("this comment is never closed", at(offset)));
        for (message, start) in
            comment.into_iter().chain(branches.pop().map(|open| ("this #if has no #endif", open.start)))
        {
            self.unfinished |= depth == 0;
            self.warn(message, start);
        }
        Ok(())
    }

    fn directive(
        &mut self,
        line: &[Token],
        branches: &mut Vec<Branch>,
        at: Location,
        depth: usize,
    ) -> Result<(), Diagnostic> {
        let Some((word, rest)) = line.split_first() else { return Ok(()) };
        let (word, rest) = (&*word.text, trimmed(rest));
        let live = branches.last().is_none_or(|branch| branch.live);
        let first_name = rest.first().map_or("", |token| &token.text);
        match word {
            "if" | "ifdef" | "ifndef" => {
                let holds = live
                    && if word == "if" {
                        self.test(rest, &at)
                    } else {
                        self.macros.contains(first_name) == (word == "ifdef")
                    };
                branches.push(Branch { start: at, live: holds, settled: holds || !live });
            }
            "elif" | "else" | "endif" => match branches.pop() {
                None => self.warn(format!("this #{word} has no #if"), at),
                Some(_) if word == "endif" => {}
                Some(Branch { start, settled, .. }) => {
                    let holds = !settled && (word == "else" || self.test(rest, &at));
                    branches.push(Branch { start, live: holds, settled: settled || holds });
                }
            },
            _ if !live => {}
            "define" => self.macros.define(rest).unwrap_or_else(|cause| self.warn(cause, at)),
            "undef" => self.macros.remove(first_name),
            "include" => self.include(rest, at, depth)?,
            "error" | "warning" => self.warn(spelling(line), at),
            "pragma" | "line" | "ident" => {}
            "!" if at.offset == 0 => {}
            _ if word.starts_with(|c: char| c.is_ascii_digit()) => {}
            _ => self.warn("this line is skipped: it is not a preprocessor directive", at),
        }
        Ok(())
    }

    fn test(&mut self, condition: &[Token], at: &Location) -> bool {
        condition::holds(condition, self.macros).unwrap_or_else(|cause| {
            self.warn(cause, at.clone());
            false
        })
    }

    fn include(&mut self, operand: &[Token], at: Location, depth: usize) -> Result<(), Diagnostic> {
        let fatal = |message: String| Diagnostic::error(message, Some(at.clone()));
        let written = match operand.first() {
            Some(token) if token.kind == Kind::Name => {
                spelling(&Expander::new(self.macros).expand(operand, &mut Lexer::new("")).map_err(fatal)?)
            }
            _ => spelling(operand),
        };
        let Some(name) = written.trim().strip_prefix(['"', '<']).and_then(|rest| rest.split(['"', '>']).next()) else {
            self.warn("#include needs a file name in \"...\" or <...>", at);
            return Ok(());
        };
        self.includes += 1;
        if depth >= MAX_INCLUDE_DEPTH || self.includes > MAX_INCLUDES {
            return Err(fatal(format!(
                "too many #includes: the limit is {MAX_INCLUDE_DEPTH} levels, {MAX_INCLUDES} in all"
            )));
        }
        let beside = Path::new(at.file()).parent().unwrap_or(Path::new("")).join(name);
        let (written_as_system, further) =
            (written.trim().starts_with('<'), self.folders.iter().map(|folder| folder.join(name)));
        let built_in =
            (name == "defs.h").then(|| SourceFile { name: name.into(), text: DEFS_H.into(), lines_before: 0 });
        let read = |path: PathBuf| {
            let bytes = path.is_file().then(|| std::fs::read(&path).ok())??;
            Some(SourceFile { name: path.to_string_lossy().into(), text: decode(&bytes), lines_before: 0 })
        };
        let local = || read(beside);
        let found = if written_as_system { built_in.or_else(local) } else { local().or(built_in) };
        let found = found.or_else(|| further.into_iter().find_map(read));
        let file =
            found.ok_or_else(|| fatal(format!("cannot find `{name}` to include; the rest of the file is skipped")))?;
        super::with_stack(|| self.file(&Rc::new(file), depth + 1))
    }
}
