//! The prompt on a terminal.

mod command;
mod editor;
mod highlight;
mod keyboard;
mod scan;
mod tab;
mod vocabulary;

use std::cell::RefCell;

pub(super) use command::Command;
use keyboard::Keyboard;
use rustyline::error::ReadlineError;

use super::progress::{Progress, clock};
use super::session::{prompt, surviving};
use crate::algebra::control;
use crate::builtins::show_changed_pictures;
use crate::runtime::Interp;

const BANNER: &str = concat!(
    "asir ",
    env!("CARGO_PKG_VERSION"),
    ": computer algebra and exact residues, in the language of Risa/Asir\n",
    "End statements with ; or $. Type ? for help, and quit or Ctrl-D to leave.\n"
);

const NOT_UTF8: &str = "error: the input is not UTF-8; set the terminal's encoding to UTF-8\n";

/// The terminal, which the prompt and the debugger share.
pub(super) struct Console {
    keyboard: RefCell<Keyboard>,
    progress: Progress,
}

impl Console {
    /// It has a line editor unless it is to be `plain`, or none can be had.
    pub fn open(progress: &Progress, plain: bool) -> Console {
        let keyboard = if plain { Keyboard::Plain } else { Keyboard::editing().unwrap_or(Keyboard::Plain) };
        Console { keyboard: RefCell::new(keyboard), progress: progress.clone() }
    }

    /// A command of the debugger, or `None` at the end of the input.
    pub fn command(&self, it: &mut Interp, prompt: &str) -> Option<String> {
        self.progress.paused(|| self.read(it, |keyboard, _| keyboard.command(prompt)))
    }

    /// Asks until something has been entered, or the input ends.
    fn read(
        &self,
        it: &mut Interp,
        ask: impl Fn(&mut Keyboard, &Interp) -> rustyline::Result<String>,
    ) -> Option<String> {
        loop {
            self.progress.finish_line();
            control::clear_interrupt();
            let answer = ask(&mut self.keyboard.borrow_mut(), it);
            control::clear_interrupt();
            match answer {
                Ok(input) => return Some(input),
                Err(ReadlineError::Interrupted) => {}
                Err(ReadlineError::Io(cause)) if cause.kind() == std::io::ErrorKind::InvalidData => {
                    it.write_error(NOT_UTF8);
                }
                Err(ReadlineError::Eof) => return None,
                Err(cause) => {
                    it.write_error(&format!("error: cannot read from the terminal: {cause}\n"));
                    return None;
                }
            }
        }
    }

    /// Runs what is typed, until the session ends.
    pub fn converse(&self, it: &mut Interp, quiet: bool) {
        if !quiet {
            it.write_error(BANNER);
        }
        let ask = |keyboard: &mut Keyboard, it: &Interp| {
            keyboard.statements(it, &if quiet { String::new() } else { prompt(it) })
        };
        show_changed_pictures(it);
        while let Some(input) = self.read(it, ask) {
            it.run_freely();
            let name = format!("[{}]", it.history.len());
            let run = |it: &mut Interp| match Command::parse(&input) {
                Some(command) => command.run(it),
                None => {
                    // After an error the prompt keeps its number, but this is a new entry.
                    it.restart_lines();
                    it.run_typed(&name, &input, |_| Ok(()))
                }
            };
            let (outcome, long) = self.progress.timed(|| surviving(it, run));
            if outcome.is_err() {
                break;
            }
            show_changed_pictures(it);
            if let Some(elapsed) = long {
                self.progress.finish_line();
                it.write_error(&format!("({} elapsed)\n", clock(elapsed)));
            }
        }
        it.run_freely();
    }
}
