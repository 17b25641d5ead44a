//! The lines that start with `#`.

use super::expand::{Expander, Failure};
use super::include::Search;
use super::input::{Branch, Input};
use super::lexer::{Kind, Lexer};
use super::macros::Meaning;
use super::token::{Item, Token, items, rest_of_line, spelling};
use super::{Pass, condition};
use crate::syntax::Diagnostic;
use crate::syntax::source::SourceFile;

fn misuse<T>(message: impl Into<String>) -> Result<T, Failure> {
    Err(Failure::Misuse(message.into()))
}

fn name_after<'a>(word: &str, rest: &'a [Token]) -> Result<&'a str, Failure> {
    match rest.first() {
        Some(name) if name.kind == Kind::Name => Ok(&name.text),
        _ => misuse(format!("#{word} needs a name")),
    }
}

impl Pass<'_> {
    /// Reads and carries out the directive whose `#` is at `offset`. One that is wrong is reported and left out.
    pub fn directive(&mut self, input: &mut Input, offset: usize) -> Result<(), Diagnostic> {
        input.lexer.in_program = false;
        let line = rest_of_line(&mut input.lexer);
        match self.obey(&line, input, offset) {
            Err(Failure::Fatal(error)) => return Err(error),
            Err(Failure::Misuse(cause)) => self.warn(cause, input.at(offset)),
            Ok(()) => {}
        }
        (input.line_start, input.lexer.in_program) = (true, input.is_live());
        Ok(())
    }

    fn obey(&mut self, line: &[Token], input: &mut Input, offset: usize) -> Result<(), Failure> {
        let Some((first, rest)) = line.split_first() else { return Ok(()) };
        match &*first.text {
            word @ ("if" | "ifdef" | "ifndef") => {
                input.branches.push(Branch { start: input.at(offset), live: false, settled: !input.is_live() });
                self.choose(word, rest, input, offset)?;
            }
            word @ ("elif" | "elifdef" | "elifndef" | "else") => self.choose(word, rest, input, offset)?,
            "endif" if input.branches.pop().is_none() => misuse("this #endif has no #if")?,
            "endif" | "ident" | "sccs" | "assert" | "unassert" => {}
            _ if !input.is_live() => {}
            "define" => self.state.macros.define(rest).map_err(Failure::Misuse)?,
            "undef" => self.state.macros.remove(name_after("undef", rest)?),
            word @ ("include" | "include_next" | "import") => {
                let is_computed = rest.first().is_some_and(|token| token.kind == Kind::Name);
                let mut header = items(rest);
                if is_computed {
                    header = Expander::new(self, input, offset).expand_all(header)?;
                }
                let search = Search { skips_own_file: word == "include_next", once: word == "import" };
                self.include(&spelling(&header), search, input.at(offset), input.depth)?;
            }
            "error" | "warning" => misuse(spelling(&items(line)))?,
            "pragma" => self.pragma(rest, input),
            "line" => self.renumber(rest, input, offset)?,
            _ if first.kind == Kind::Number => self.renumber(line, input, offset)?,
            "!" if offset == 0 => {}
            _ => misuse("this line is skipped: it is not a preprocessor directive")?,
        }
        Ok(())
    }

    /// Starts the next part of the innermost `#if`.
    fn choose(&mut self, word: &str, rest: &[Token], input: &mut Input, offset: usize) -> Result<(), Failure> {
        let Some(branch) = input.branches.last_mut() else { return misuse(format!("this #{word} has no #if")) };
        branch.live = false;
        if branch.settled {
            return Ok(());
        }
        let holds = match word {
            "else" => true,
            "if" | "elif" => self.test(rest, input, offset)?,
            _ => self.is_defined(name_after(word, rest)?, input.file) != word.ends_with("ndef"),
        };
        if let Some(branch) = input.branches.last_mut() {
            (branch.live, branch.settled) = (holds, holds);
        }
        Ok(())
    }

    fn test(&mut self, written: &[Token], input: &mut Input, offset: usize) -> Result<bool, Failure> {
        let mut expander = Expander::new(self, input, offset);
        expander.in_condition = true;
        let verdict = condition::evaluate(&tokens(expander.expand_all(items(written))?));
        if let Some(fault) = verdict.fault {
            self.warn(fault, input.at(offset));
        }
        Ok(verdict.holds)
    }

    /// What `#ifdef name` finds in `file`. A fallback does not count in a file that has its own `#define` of the name,
    /// so that `#ifndef NUM` lets that through.
    pub fn is_defined(&self, name: &str, file: &SourceFile) -> bool {
        let defines = |line: &str| {
            let words = Lexer::new(line).filter(|lexeme| !lexeme.is_blank()).map(|lexeme| lexeme.text);
            words.take(3).eq(["#", "define", name])
        };
        self.state.macros.get(name).is_some_and(|found| match found.meaning {
            Meaning::Fallback(_) => !file.text.lines().any(defines),
            _ => true,
        }) || name == "__has_include"
    }

    /// `#line 12 "name"`, which `__LINE__` and `__FILE__` follow. Reports keep the true place.
    fn renumber(&mut self, written: &[Token], input: &mut Input, offset: usize) -> Result<(), Failure> {
        let operands = tokens(Expander::new(self, input, offset).expand_all(items(written))?);
        let Some(Ok(line)) = operands.first().map(|number| number.text.parse()) else {
            return misuse("this line is skipped: a line number must be a natural number");
        };
        input.renumber(line);
        if let Some(name) = operands.get(1).and_then(Token::content) {
            input.name = name.replace("\\\\", "\\");
        }
        Ok(())
    }

    /// A pragma that is not known is ignored, as in C.
    pub fn pragma(&mut self, words: &[Token], input: &Input) {
        let macros = &mut self.state.macros;
        match (words.first().map(|word| &*word.text), words.get(2).and_then(Token::content)) {
            (Some("once"), _) => self.seal(input.file),
            (Some("push_macro"), Some(name)) => macros.save(name),
            (Some("pop_macro"), Some(name)) => macros.restore(name),
            (Some("fallback"), _) => {
                if let [_, name, value @ ..] = words
                    && let Ok(value) = spelling(&items(value)).parse()
                    && macros.get(&name.text).is_none()
                {
                    macros.insert(&name.text, Meaning::Fallback(value));
                }
            }
            _ => {}
        }
    }
}

fn tokens(items: Vec<Item>) -> Vec<Token> {
    items.iter().filter_map(Item::token).cloned().collect()
}
