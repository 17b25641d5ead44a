//! Reading from the terminal, for the prompt and the debugger: through the line editor, or in plain lines.

use std::io::{IsTerminal, Write, stderr, stdout};
use std::path::PathBuf;

use rustyline::error::ReadlineError;
use rustyline::history::FileHistory;
use rustyline::{
    Behavior, Cmd, CompletionType, Config, Editor, Event, EventHandler, KeyCode, KeyEvent, Modifiers, Result,
};

use super::editor::{Assistant, is_whole};
use super::tab::Keys;
use super::vocabulary::Vocabulary;
use crate::algebra::control;
use crate::runtime::Interp;
use crate::syntax::decode;

const HISTORY_ENTRIES: usize = 10_000;

pub enum Keyboard {
    Editing(Box<Editing>),
    /// For an editor or another program at the far end: the terminal stays as it is, and gets no escape codes.
    Plain,
}

/// One editor serves both prompts, since it holds the keys that were typed ahead.
pub struct Editing {
    editor: Editor<Assistant, FileHistory>,
    keys: Keys,
    history_file: Option<PathBuf>,
    /// The debugger's commands have a history of their own, which is not saved.
    commands: FileHistory,
}

fn history_file() -> Option<PathBuf> {
    match std::env::var_os("ASIR_HISTORY") {
        Some(path) => (!path.is_empty()).then(|| path.into()),
        None => Some(std::env::home_dir()?.join(".asir_history")),
    }
}

impl Keyboard {
    pub fn editing() -> Result<Keyboard> {
        let config = Config::builder()
            .max_history_size(HISTORY_ENTRIES)?
            .completion_type(CompletionType::List)
            .completion_show_all_if_ambiguous(true)
            .behavior(if stdout().is_terminal() { Behavior::Stdio } else { Behavior::PreferTerm });
        let mut editor = Editor::with_config(config.build())?;
        editor.bind_sequence(KeyEvent(KeyCode::Enter, Modifiers::ALT), Cmd::Newline);
        let keys = Keys::default();
        editor.bind_sequence(Event::Any, EventHandler::Conditional(Box::new(keys.clone())));
        let history_file = history_file();
        // A history that cannot be read or written must not keep anyone from working.
        let _ = history_file.as_ref().map(|path| editor.load_history(path));
        Ok(Keyboard::Editing(Box::new(Editing { editor, keys, history_file, commands: FileHistory::new() })))
    }

    /// Lines up to the end of a statement, without the prompts and results of a pasted transcript.
    pub fn statements(&mut self, it: &Interp, prompt: &str) -> Result<String> {
        let Keyboard::Editing(editing) = self else { return plain_statements(prompt) };
        let Editing { editor, keys, history_file, .. } = &mut **editing;
        editor.set_helper(Some(Assistant::new(Vocabulary::of(it), keys.clone())));
        let input = super::scan::without_transcript(&editor.readline(prompt)?);
        if editor.add_history_entry(input.trim_end())? {
            let _ = history_file.as_ref().map(|path| editor.append_history(path));
        }
        Ok(input)
    }

    /// A command of the debugger; several lines if they were pasted together.
    pub fn command(&mut self, prompt: &str) -> Result<String> {
        let Keyboard::Editing(editing) = self else { return show(prompt).and_then(|()| plain_line()) };
        let Editing { editor, commands, .. } = &mut **editing;
        editor.set_helper(None);
        std::mem::swap(editor.history_mut(), commands);
        let line = editor.readline(prompt).inspect(|line| _ = editor.add_history_entry(line));
        std::mem::swap(editor.history_mut(), commands);
        line
    }
}

fn show(text: &str) -> Result<()> {
    let screen: &mut dyn Write = if stdout().is_terminal() { &mut stdout() } else { &mut stderr() };
    screen.write_all(text.as_bytes())?;
    Ok(screen.flush()?)
}

fn plain_statements(prompt: &str) -> Result<String> {
    show(prompt)?;
    let mut lines = Vec::new();
    loop {
        match plain_line() {
            Ok(line) => lines.push(line),
            // An editor's abort keys can overtake the Ctrl-C that they follow.
            Err(ReadlineError::Interrupted) if lines.last().is_some_and(|last| last == "t") => lines = vec!["t".into()],
            Err(cause) => return Err(cause),
        }
        let input = lines.join("\n");
        if is_whole(&input) {
            return Ok(super::scan::without_transcript(&input));
        }
    }
}

/// A line without its end.
fn plain_line() -> Result<String> {
    let mut bytes = Vec::new();
    let read = control::with_standard_input(|input| {
        control::catch(|| input.wait()).map(|()| input.read_until(b'\n', &mut bytes))
    });
    match read {
        Ok(Ok(0)) => Err(ReadlineError::Eof),
        Ok(Ok(_)) => Ok(decode(&bytes).trim_end_matches(['\r', '\n']).into()),
        Ok(Err(cause)) => Err(cause.into()),
        Err(control::Stop::Interrupted) => {
            control::clear_interrupt();
            show("\n").and(Err(ReadlineError::Interrupted))
        }
        // A timer or the memory limit has no work to stop here. The read waits by itself, and the next work will notice.
        Err(_) => control::unstoppable(plain_line),
    }
}
