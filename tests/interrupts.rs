//! Ctrl-C, sent as a signal to a program that reads a file or a pipe.

#![cfg(target_os = "linux")]

use std::io::{BufRead, BufReader, Read, Seek, Write};
use std::process::{Child, ChildStdout, Command, Stdio};
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::time::Duration;

/// Only there to end a hang.
const PATIENCE: Duration = Duration::from_secs(60);

fn send_signal(name: &str, process: u32) {
    assert!(Command::new("sh").args(["-c", &format!("kill -{name} {process}")]).status().unwrap().success());
}

struct Program {
    child: Child,
    out: BufReader<ChildStdout>,
    /// Dropping this calls off the watchdog.
    _running: Sender<()>,
}

impl Program {
    /// Starts the program through `env`, whose option `signal` says what it inherits for SIGINT.
    fn start(signal: &str, args: &[&str], input: Stdio) -> Program {
        let mut command = Command::new("env");
        command.args([signal, env!("CARGO_BIN_EXE_asir"), "-norc", "-quiet"]).args(args);
        let mut child = command.stdin(input).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        let ((running, watchdog), process) = (mpsc::channel(), child.id());
        std::thread::spawn(move || {
            if watchdog.recv_timeout(PATIENCE) == Err(RecvTimeoutError::Timeout) {
                send_signal("KILL", process);
            }
        });
        Program { out: BufReader::new(child.stdout.take().unwrap()), child, _running: running }
    }

    fn new(args: &[&str], input: Stdio) -> Program {
        Program::start("--default-signal=INT", args, input)
    }

    fn send(&mut self, text: &str) {
        self.child.stdin.as_mut().unwrap().write_all(text.as_bytes()).unwrap();
    }

    /// Sends the signal once the program has printed something.
    fn interrupt(&mut self) {
        assert!(!self.out.fill_buf().unwrap().is_empty());
        send_signal("INT", self.child.id());
    }

    fn reports_interrupt(&mut self) {
        let mut line = String::new();
        BufReader::new(self.child.stderr.as_mut().unwrap()).read_line(&mut line).unwrap();
        assert_eq!(line, "error: interrupted\n");
    }

    /// Closes the input, and gives all that was printed with the status.
    fn finish(mut self) -> (String, Option<i32>) {
        drop(self.child.stdin.take());
        let mut out = String::new();
        self.out.read_to_string(&mut out).unwrap();
        (out, self.child.wait().unwrap().code())
    }
}

fn file_of(text: &str) -> Stdio {
    let mut file = tempfile::tempfile().unwrap();
    file.write_all(text.as_bytes()).unwrap();
    file.rewind().unwrap();
    file.into()
}

const ENDLESS: &str = "A=1$ def f() { print(0); while (1); }\nA=f()$\nA;\n";

#[test]
fn a_redirected_file_stops_instead_of_using_stale_values() {
    let after_a_script = (&["-e", "print(0)$ while (1);", "-i"][..], "1;\n");
    for (args, input) in [(&[][..], ENDLESS), after_a_script] {
        let mut program = Program::new(args, file_of(input));
        program.interrupt();
        program.reports_interrupt();
        assert_eq!(program.finish(), ("0\n".into(), Some(130)));
    }
}

#[test]
fn a_pipe_goes_on_with_its_variables() {
    let mut program = Program::new(&[], Stdio::piped());
    program.send(ENDLESS);
    program.interrupt();
    program.reports_interrupt();
    program.send("A+1;\n");
    assert_eq!(program.finish(), ("0\n1\n2\n".into(), Some(1)));
}

#[test]
fn printing_stops_even_while_nobody_reads() {
    for print in ["S;", "print(S)$", "printf(\"%a\",S)$", "put_byte(open_file(\"unix://stdout\"),S)$"] {
        let script = format!("for (S=\"a\",I=0;I<24;I++) S+=S$ {print}");
        let mut program = Program::new(&["-e", &script], Stdio::null());
        program.interrupt();
        program.reports_interrupt();
        let (out, status) = program.finish();
        assert!(out.len() < 1 << 22 && status == Some(130), "{print}: {} bytes, {status:?}", out.len());
    }
}

#[test]
fn reading_stops_while_nobody_writes() {
    for read in ["get_line()", "get_line(open_file(\"/dev/stdin\"))", "get_word(open_file(\"unix://stdin\"))"] {
        let mut program = Program::new(&["-e", &format!("print(0)$ {read};")], Stdio::piped());
        program.send("ab");
        program.interrupt();
        program.reports_interrupt();
        assert_eq!(program.finish(), ("0\n".into(), Some(130)));
    }
}

#[test]
fn a_timer_ends_the_wait_for_a_line() {
    let mut program = Program::new(&["-e", "timer(0.05,get_line(),7);"], Stdio::piped());
    assert!(program.out.fill_buf().unwrap().starts_with(b"7"));
    assert_eq!(program.finish(), ("7\n".into(), Some(0)));
}

#[test]
fn an_ignored_signal_stays_ignored() {
    let args = ["-e", "print(0)$ print(get_line(),0)$ sleep(100)$"];
    let mut program = Program::start("--ignore-signal=INT", &args, Stdio::piped());
    program.interrupt();
    program.send("line\n");
    assert_eq!(program.finish(), ("0\nline\n".into(), Some(0)));
}
