//! The prompt, driven through a pseudo-terminal.

#![cfg(unix)]

#[path = "terminal/debugger.rs"]
mod debugger;
#[path = "terminal/plain.rs"]
mod plain;

use std::path::Path;
use std::process::Command;

use rexpect::session::PtySession;

/// Only there to end a hang.
const PATIENCE_MS: u64 = 60_000;

struct Terminal(PtySession);

impl Terminal {
    /// A session that works and keeps its history in `home`.
    fn open(home: &Path, colour: bool) -> Terminal {
        let mut terminal = Terminal::start(home, colour, &[]);
        terminal.sees("[0] ");
        terminal
    }

    fn start(home: &Path, colour: bool, args: &[&str]) -> Terminal {
        // Tests that run as a background job inherit an ignored SIGINT, and the program would keep that.
        let mut command = Command::new("/usr/bin/env");
        command.args(["--default-signal=INT", env!("CARGO_BIN_EXE_asir")]).args(args);
        command.current_dir(home).env_clear().env("HOME", home).env("TERM", "xterm");
        command.env("NO_COLOR", if colour { "" } else { "1" });
        Terminal(rexpect::session::spawn_command(command, Some(PATIENCE_MS)).unwrap())
    }

    fn types(&mut self, keys: &str) -> &mut Self {
        self.0.send(keys).unwrap();
        self.0.flush().unwrap();
        self
    }

    fn sees(&mut self, text: &str) -> &mut Self {
        self.0.exp_string(text).unwrap();
        self
    }

    /// Types a line, and waits for its result and the prompt numbered `next`.
    fn asks(&mut self, keys: &str, result: &str, next: usize) -> &mut Self {
        self.types(keys).types("\r").sees(&format!("{result}\r\n")).sees(&format!("[{next}] "))
    }
}

fn session(test: impl FnOnce(&mut Terminal, &Path)) {
    let home = tempfile::tempdir().unwrap();
    test(&mut Terminal::open(home.path(), false), home.path());
}

#[test]
fn statements_span_lines_and_errors_lose_nothing() {
    session(|terminal, _| {
        terminal.types("def twice(X) {\rreturn 2*X;\r}\r").sees("[1] ");
        terminal.asks("A=twice(\r617);", "1234", 2).asks("1/0;", "division by zero", 2);
        terminal.asks("A+@@+@1;", "3702", 3).types("quit\r").0.exp_eof().unwrap();
    });
}

#[test]
fn lines_typed_ahead_are_all_run() {
    session(|terminal, _| _ = terminal.asks("A=600$\rB=34$\r2*A+B;", "1234", 3));
}

#[test]
fn long_work_shows_its_time_and_stops_at_ctrl_c() {
    session(|terminal, _| {
        terminal.types("A=617$ factor(nextprime(10^60)*nextprime(10^70));\r").sees("s elapsed; Ctrl-C stops");
        terminal.types("\x03").sees("interrupted").sees("[1] ").asks("2*A;", "1234", 2);
    });
}

#[test]
fn tab_completes_built_ins_own_names_and_files() {
    session(|terminal, home| {
        std::fs::write(home.join("library.rr"), "def my_function(First) { return First+1; }").unwrap();
        terminal.types("load(\"libr\t\")$ Variable=1233$\r").sees("[3] ");
        terminal.types("my_f\t(").sees("// my_function(First)").asks("Var\t);", "1234", 4);
        terminal.asks("nextpri\t(1230);", "1231", 5);
    });
}

#[test]
fn a_typed_tab_with_nothing_to_complete_is_white_space() {
    session(|terminal, _| {
        for key in "def\tf(X)\t{ return\t1233\t+X; }\r".chars() {
            std::thread::sleep(std::time::Duration::from_millis(40));
            terminal.types(&key.to_string());
        }
        terminal.sees("[1] ").asks("f(1);", "1234", 2);
    });
}

#[test]
fn tabs_pasted_as_keys_leave_the_program_as_it_is() {
    session(|terminal, _| {
        terminal.types("Length=1000$\rLen\t= 200$\r").sees("[2] ");
        terminal
            .types("def\tf(Leng\t) {\r\tif (Leng)\treturn\t30;\t/* nextpri\t*/\r\telse\treturn\t0;\r}\r")
            .sees("[3] ");
        terminal.types("#define\tFOUR\t4\r").asks("Length+Len\t+f(1)+FOUR;", "1234", 4);
        terminal.asks("strtoascii(\"\ta\t\");", "[9,97,9]", 5);
    });
}

#[test]
fn ctrl_c_ends_the_wait_for_a_line() {
    session(|terminal, _| {
        terminal.types("A=617$ print(6*7)$ get_line();\r").sees("42\r\n");
        terminal.types("\x03").sees("interrupted").sees("[2] ").asks("2*A;", "1234", 3);
    });
}

#[test]
fn history_lasts_and_is_searchable_with_whole_definitions() {
    session(|terminal, home| {
        terminal.types("def f() {\rreturn 2*617;\r}\r").sees("[1] ").asks("6*7;", "42", 2);
        terminal.types("\x04").0.exp_eof().unwrap();
        Terminal::open(home, false).types("\x12return\r").sees("[1] ").asks("f();", "1234", 2);
    });
}

#[test]
fn a_pasted_transcript_runs_without_its_prompts_and_results() {
    session(|terminal, _| {
        terminal.asks("\x1b[200~[156] A=617;\n617\n[157] 2*A;\nnot this\x1b[201~", "617\r\n1234", 2);
        terminal.asks("[3] 3*A;", "1851", 3);
    });
}

#[test]
fn question_marks_ask_for_help() {
    session(|terminal, _| {
        terminal.types("?setprec\r").sees("Example: setprec").sees("[0] ");
        terminal.types("??airy\r").sees("mpfr_ai(");
    });
}

#[test]
fn colour_marks_brackets_unless_no_color_is_set() {
    session(|terminal, home| {
        let screen = terminal.types("floor(\"a\");\rquit\r").0.exp_eof().unwrap();
        let is_colour = |code: &str| code.trim_start_matches(|c: char| c.is_ascii_digit() || c == ';').starts_with('m');
        assert!(!screen.split("\x1b[").any(is_colour), "{screen:?}");
        Terminal::open(home, true).types("(x)").sees("\x1b[1;4m(\x1b[0mx\x1b[1;4m)");
    });
}
