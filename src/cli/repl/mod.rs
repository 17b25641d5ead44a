//! The prompt on a terminal.

mod command;
mod editor;
mod highlight;
mod scan;
mod tab;
mod vocabulary;

use std::io::{IsTerminal, stdout};
use std::path::PathBuf;

pub(super) use command::Command;
use editor::Assistant;
use rustyline::error::ReadlineError;
use rustyline::history::FileHistory;
use rustyline::{Behavior, Cmd, CompletionType, Config, Editor, Event, EventHandler, KeyCode, KeyEvent, Modifiers};
use vocabulary::Vocabulary;

use super::progress::{Progress, clock};
use super::session::{prompt, surviving};
use crate::algebra::control;
use crate::runtime::Interp;

const BANNER: &str = concat!(
    "asir ",
    env!("CARGO_PKG_VERSION"),
    ": computer algebra and exact residues, in the language of Risa/Asir\n",
    "End statements with ; or $. Type ? for help, and quit or Ctrl-D to leave.\n"
);

const HISTORY_ENTRIES: usize = 10_000;

fn history_file() -> Option<PathBuf> {
    match std::env::var_os("ASIR_HISTORY") {
        Some(path) => (!path.is_empty()).then(|| path.into()),
        None => Some(std::env::home_dir()?.join(".asir_history")),
    }
}

pub(super) fn run(it: &mut Interp, progress: &Progress, quiet: bool) {
    if !quiet {
        it.write_error(BANNER);
    }
    if let Err(cause) = converse(it, progress, quiet) {
        it.write_error(&format!("error: cannot read from the terminal: {cause}\n"));
    }
}

fn converse(it: &mut Interp, progress: &Progress, quiet: bool) -> rustyline::Result<()> {
    let config = Config::builder()
        .max_history_size(HISTORY_ENTRIES)?
        .completion_type(CompletionType::List)
        .completion_show_all_if_ambiguous(true)
        .behavior(if stdout().is_terminal() { Behavior::Stdio } else { Behavior::PreferTerm });
    let mut editor: Editor<Assistant, FileHistory> = Editor::with_config(config.build())?;
    editor.bind_sequence(KeyEvent(KeyCode::Enter, Modifiers::ALT), Cmd::Newline);
    let keys = tab::Keys::default();
    editor.bind_sequence(Event::Any, EventHandler::Conditional(Box::new(keys.clone())));
    let history = history_file();
    // A history that cannot be read or written must not keep anyone from working.
    let _ = history.as_ref().map(|path| editor.load_history(path));
    loop {
        editor.set_helper(Some(Assistant::new(Vocabulary::of(it), keys.clone())));
        progress.finish_line();
        let input = match editor.readline(&if quiet { String::new() } else { prompt(it) }) {
            Ok(input) => scan::without_transcript(&input),
            Err(ReadlineError::Interrupted) => continue,
            Err(ReadlineError::Io(cause)) if cause.kind() == std::io::ErrorKind::InvalidData => {
                it.write_error("error: the input is not UTF-8; set the terminal's encoding to UTF-8\n");
                continue;
            }
            Err(ReadlineError::Eof) => return Ok(()),
            Err(cause) => return Err(cause),
        };
        if editor.add_history_entry(input.trim_end())? {
            let _ = history.as_ref().map(|path| editor.append_history(path));
        }
        control::clear_interrupt();
        let name = format!("[{}]", it.history.len());
        let run = |it: &mut Interp| match Command::parse(&input) {
            Some(command) => command.run(it),
            None => {
                // After an error the prompt keeps its number, but this is a new entry.
                it.restart_lines();
                it.run_typed(&name, &input, |_| Ok(()))
            }
        };
        let (outcome, long) = progress.timed(|| surviving(it, run));
        if outcome.is_err() {
            return Ok(());
        }
        if let Some(elapsed) = long {
            progress.finish_line();
            it.write_error(&format!("({} elapsed)\n", clock(elapsed)));
        }
    }
}
