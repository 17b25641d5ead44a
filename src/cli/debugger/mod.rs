//! The `(debug)` prompt. Its commands and the form of its messages are Risa/Asir's, since editors read them.

mod aliases;
mod breakpoints;
mod source;

use std::cell::RefCell;
use std::rc::Rc;

use aliases::Aliases;
use source::View;

use super::repl::Console;
use crate::runtime::debug::{Call, Cause, Front, Pace};
use crate::runtime::{Error, ErrorKind, Interp, Result};

const PROMPT: &str = "(debug) ";

/// Of a longer chain of calls, `where` shows this many at each end.
const CALLS_AT_EACH_END: usize = 50;

const HELP: &str = "\
step, next            run one statement; step enters the functions that it calls
finish                run to the end of the function
cont, quit            go on
t                     give up the computation, and return to the top level
where                 list the calls
up [N], down [N]      choose the caller, or the call made
frame [N]             show the chosen call, or choose number N
print EXPR            show a value; an assignment changes the variable
list [LINE|FUNCTION]  show ten lines
func FUNCTION         choose the file that line numbers refer to
stop at LINE [if COND], stop in FUNCTION [if COND]
trace EXPR at LINE [if COND], trace EXPR in FUNCTION [if COND]
status, delete N      list the breakpoints, or remove one
alias NAME COMMAND    give a command another name
";

/// What lasts from one stop to the next.
pub(super) struct Debugger {
    console: Rc<Console>,
    /// Read when the debugger first opens.
    aliases: RefCell<Option<Aliases>>,
    view: RefCell<View>,
    /// Lines that were pasted together with the last command, last first.
    waiting: RefCell<Vec<String>>,
}

impl Debugger {
    pub fn new(console: Rc<Console>) -> Debugger {
        Debugger { console, aliases: RefCell::default(), view: RefCell::default(), waiting: RefCell::default() }
    }

    /// The next line. At the end of the input, nobody is left to ask, and the computation is given up.
    fn line(&self, it: &mut Interp, prompt: &str) -> Result<String> {
        let mut waiting = self.waiting.borrow_mut();
        if waiting.is_empty() {
            let input = self.console.command(it, prompt).ok_or_else(given_up)?;
            waiting.extend(input.lines().rev().map(String::from));
        }
        Ok(waiting.pop().unwrap_or_default())
    }
}

fn given_up() -> Error {
    Error::of_kind(ErrorKind::Interrupted, "interrupted")
}

impl Front for Debugger {
    fn converse(&self, it: &mut Interp, cause: Cause, calls: &[Call]) -> Result<Pace> {
        let (mut aliases, mut view) = (self.aliases.borrow_mut(), self.view.borrow_mut());
        let aliases = aliases.get_or_insert_with(Aliases::from_startup_file);
        view.refresh(it);
        if let Some(call) = calls.first() {
            view.move_to(call);
            it.write_error(&source::stopped(call));
        }
        let mut stop = Stop { it, cause, calls, chosen: 0, view: &mut view, aliases };
        loop {
            let line = stop.aliases.expand(self.line(stop.it, PROMPT)?.trim().trim_end_matches([';', '$']));
            if line == "t" {
                if self.line(stop.it, "Abort this computation? (y or n) ")?.trim() == "y" {
                    return Err(given_up());
                }
                continue;
            }
            match stop.obey(&line) {
                Ok(Some(Pace::Free)) => {
                    // The next stop may come much later, when these would be a surprise.
                    self.waiting.take();
                    return Ok(Pace::Free);
                }
                Ok(Some(pace)) => return Ok(pace),
                Ok(None) => {}
                Err(error) if matches!(error.kind(), ErrorKind::End | ErrorKind::ClosedPipe) => return Err(error),
                Err(error) => stop.it.report(&error.diagnostic()),
            }
        }
    }
}

/// The first word of `text`, and the rest.
fn first_word(text: &str) -> (&str, &str) {
    let text = text.trim();
    let (word, rest) = text.split_at(text.find(char::is_whitespace).unwrap_or(text.len()));
    (word, rest.trim_start())
}

fn number(text: &str) -> Result<usize> {
    text.parse().map_err(|_| Error::new(format!("expected a natural number, got `{text}`")))
}

/// The program while it stands still.
struct Stop<'a> {
    it: &'a mut Interp,
    cause: Cause,
    /// Innermost first.
    calls: &'a [Call],
    /// The number of the call whose variables `print` sees.
    chosen: usize,
    view: &'a mut View,
    aliases: &'a mut Aliases,
}

impl Stop<'_> {
    /// Carries out a command, and gives a pace if it lets the program go on.
    fn obey(&mut self, line: &str) -> Result<Option<Pace>> {
        let (command, rest) = first_word(line);
        let count = || if rest.is_empty() { Ok(1) } else { number(rest) };
        let answer = match command {
            "cont" | "quit" | "step" | "next" | "finish" if !rest.is_empty() => {
                return Err(Error::new(format!("{command} takes no argument")));
            }
            "cont" | "quit" => return Ok(Some(Pace::Free)),
            "step" | "next" | "finish" => return Ok(Some(self.pace(command))),
            "where" => self.chain(),
            "up" => self.choose(self.chosen.saturating_add(count()?).min(self.calls.len().saturating_sub(1)))?,
            "down" => self.choose(self.chosen.saturating_sub(count()?))?,
            "frame" => self.choose(if rest.is_empty() { self.chosen } else { number(rest)? })?,
            "print" if rest.is_empty() => return Err(Error::new("print needs an expression")),
            "print" => {
                let call = self.calls.get(self.chosen);
                let probe = self.it.probe(rest, call.map(|call| &*call.function))?;
                return self.it.display(&probe, call).map(|()| None);
            }
            "list" => self.view.list(self.it, rest)?,
            "func" => self.view.choose_function(self.it, rest)?,
            "stop" | "trace" => breakpoints::set(self.it, self.view, command == "trace", rest)?,
            "delete" => breakpoints::delete(self.it, rest)?,
            "status" => breakpoints::status(self.it),
            "alias" => self.aliases.command(rest)?,
            "help" | "?" => HELP.into(),
            "" => String::new(),
            _ => {
                return Err(Error::new(format!("the debugger has no command `{command}`"))
                    .hint("print shows a value, cont leaves, and help lists the commands"));
            }
        };
        self.it.write_error(&answer);
        Ok(None)
    }

    fn pace(&mut self, command: &str) -> Pace {
        match (command, self.calls.first(), self.calls.get(self.chosen)) {
            _ if self.cause == Cause::Failure => {
                self.it.write_error("these calls have failed, and cannot go on\n");
                Pace::Free
            }
            ("step", ..) => Pace::Within(usize::MAX),
            ("next", Some(innermost), _) => Pace::Within(innermost.depth),
            ("finish", _, Some(chosen)) if self.chosen + 1 < self.calls.len() => Pace::Within(chosen.depth - 1),
            _ => Pace::Free,
        }
    }

    /// The answer to `where`.
    fn chain(&self) -> String {
        let is_request = self.cause == Cause::Request && !self.calls.is_empty();
        let mut chain = String::from(if is_request { "debug() (builtin)\n" } else { "" });
        let omitted = CALLS_AT_EACH_END..self.calls.len().saturating_sub(CALLS_AT_EACH_END);
        for (index, call) in self.calls.iter().enumerate() {
            if !omitted.contains(&index) {
                chain += &source::frame(index, call);
            } else if index == omitted.start {
                chain += &format!("... {} more calls ...\n", omitted.len());
            }
        }
        chain
    }

    fn choose(&mut self, index: usize) -> Result<String> {
        let call = self.calls.get(index).ok_or_else(|| match self.calls.len() {
            0 => Error::new("no function is running"),
            count => Error::new(format!("there is no call #{index}: the outermost is #{}", count - 1)),
        })?;
        self.chosen = index;
        self.view.move_to(call);
        Ok(source::frame(index, call))
    }
}
