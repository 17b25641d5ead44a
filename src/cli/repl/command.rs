//! What the prompt understands besides statements.

use crate::builtins::help;
use crate::runtime::{Error, ErrorKind, Interp, Result};

pub enum Command<'a> {
    /// `?name`, or `?` or `help` alone.
    Describe(&'a str),
    /// `??words`.
    Search(&'a str),
    /// `quit` or `exit`, which need no terminator.
    Quit,
    /// An answer to Risa/Asir's question after Ctrl-C that asks for the prompt.
    Abort,
}

impl<'a> Command<'a> {
    /// After Ctrl-C, Risa/Asir asks what to do and whether that is meant, and editors send both answers without
    /// looking. Here the computation has stopped already. No statement starts with such lines, so they are known
    /// without the Ctrl-C, which they may overtake.
    pub fn answer(input: &str) -> Option<Command<'a>> {
        let mut lines = input.trim().lines().map(str::trim);
        match (lines.next(), lines.next(), lines.next()) {
            (Some("t" | "u"), Some("y"), None) => Some(Command::Abort),
            (Some("q"), Some("y"), None) => Some(Command::Quit),
            _ => None,
        }
    }

    pub fn parse(input: &'a str) -> Option<Command<'a>> {
        if let Some(answer) = Command::answer(input) {
            return Some(answer);
        }
        let input = input.trim().trim_end_matches([';', '$']).trim_end_matches("()");
        match (input.strip_prefix("??"), input.strip_prefix('?'), input) {
            (Some(words), ..) => Some(Command::Search(words.trim())),
            (_, Some(name), _) => Some(Command::Describe(name.trim())),
            (.., "help") => Some(Command::Describe("")),
            (.., "quit" | "exit") => Some(Command::Quit),
            _ => None,
        }
    }

    /// Fails only as `Interp::run_typed` does: at the end of the session.
    pub fn run(&self, it: &mut Interp) -> Result<()> {
        let text = match self {
            Command::Describe(name) => help::describe(it, name),
            Command::Search(words) => help::search(words),
            Command::Abort => return Ok(()),
            Command::Quit => return Err(Error::of_kind(ErrorKind::End, "quit")),
        };
        Ok(it.output.out.write_all(text.as_bytes())?)
    }
}
