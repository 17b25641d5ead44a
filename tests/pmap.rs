//! The processes of `pmap`: workers that die, a parent that dies, Ctrl-C, limits and checkpoints.

#![cfg(target_os = "linux")]

use std::fs;
use std::io::{Read, Write};
use std::os::fd::OwnedFd;
use std::os::unix::net::UnixStream;
use std::os::unix::process::CommandExt;
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

/// Only there to end a hang.
const PATIENCE: Duration = Duration::from_secs(60);

/// Functions for the scripts. `note` appends a line to a file.
const HELPERS: &str = r#"
def note(File,X) { F=open_file(File,"a"); put_byte(F,rtostr(X)+"\n"); close_file(F); }
def die() { shell("kill -KILL "+rtostr(getpid())); }
def spin(N) { note("pids",getpid()); while (1); }
def wait_for(File) { while (!access(File)) sleep(5); }
"#;

struct Folder(tempfile::TempDir);

impl Folder {
    fn new() -> Folder {
        Folder(tempfile::tempdir().unwrap())
    }

    fn command(&self, script: &str) -> Command {
        fs::write(self.0.path().join("job.rr"), script).unwrap();
        // Tests that run as a background job inherit an ignored SIGINT, and the program would keep that.
        let mut command = Command::new("/usr/bin/env");
        command.args(["--default-signal=INT", env!("CARGO_BIN_EXE_asir"), "-norc", "-quiet", "-e", HELPERS, "job.rr"]);
        command.current_dir(&self.0).env("ASIR_THREADS", "2");
        command
    }

    fn start(&self, script: &str) -> Child {
        let mut command = self.command(script);
        command.process_group(0).stdin(Stdio::null()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap()
    }

    /// The output and the reports of a script.
    fn run(&self, script: &str) -> (String, String) {
        outcome(self.command(script))
    }

    fn lines(&self, file: &str) -> Vec<String> {
        fs::read_to_string(self.0.path().join(file)).unwrap_or_default().lines().map(String::from).collect()
    }

    fn write(&self, file: &str, bytes: &[u8]) {
        fs::write(self.0.path().join(file), bytes).unwrap();
    }

    fn read(&self, file: &str) -> Vec<u8> {
        fs::read(self.0.path().join(file)).unwrap()
    }

    /// The process numbers of two workers, once both spin.
    fn spinning(&self) -> Vec<String> {
        wait_until(|| self.lines("pids").len() == 2);
        self.lines("pids")
    }
}

fn outcome(command: Command) -> (String, String) {
    let output = assert_cmd::Command::from_std(command).timeout(PATIENCE).output().unwrap();
    let [out, err] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    assert_eq!(output.status.code(), Some(err.contains("error: ").into()), "{err}");
    (out, err)
}

fn wait_until(mut holds: impl FnMut() -> bool) {
    let started = Instant::now();
    while !holds() {
        assert!(started.elapsed() < PATIENCE);
        std::thread::sleep(Duration::from_millis(5));
    }
}

fn send_signal(name: &str, target: &str) {
    assert!(Command::new("sh").args(["-c", &format!("kill -{name} {target}")]).status().unwrap().success());
}

/// An orphan that has ended may stay a zombie, in a container.
fn has_ended(pid: &str) -> bool {
    fs::read_to_string(format!("/proc/{pid}/stat")).ok().is_none_or(|stat| stat.contains(") Z "))
}

#[test]
fn items_go_to_whichever_worker_is_free() {
    let script = r#"def f(N) { if (N==0) wait_for("last"); if (N==5) note("last",1); return getpid(); }
        P=pmap(f,[0,1,2,3,4,5])$ [P[0]!=P[1],P[1]==P[5],P[0]!=getpid()];"#;
    assert_eq!(Folder::new().run(script).0, "[1,1,1]\n");
}

#[test]
fn an_error_names_the_item_and_its_place() {
    let script = "def g(N) { return 1/(N-x); }\ndef f(N) { return g(N); }\npmap(f,mat([1,2],[x,3]));\n";
    insta::assert_snapshot!(Folder::new().run(script).1, @r"
    error: pmap: item [1][0] = x: division by zero
     --> job.rr:1:20
    1 | def g(N) { return 1/(N-x); }
      |                    ^
      in g(), reached from job.rr:2:19
      in f(), reached from job.rr:3:1
    ");
}

#[test]
fn the_item_of_a_killed_worker_is_tried_once_more() {
    let folder = Folder::new();
    let script = r#"def f(N) { print(N); if (N==0 && !access("died")) { note("died",1); die(); } return N^2; }
        pmap(f,[0,1,2,3]);"#;
    let (out, err) = folder.run(script);
    assert_eq!(out, "0\n1\n2\n3\n[0,1,4,9]\n");
    assert_eq!(err, "warning: pmap: item [0] = 0: its worker died (signal: 9 (SIGKILL)); trying once more\n");

    let (_, err) = folder.run(r#"def f(N) { if (N==7) { note("tries",getpid()); die(); } } pmap(f,[6,7,8]);"#);
    assert!(err.contains("error: pmap: item [1] = 7: its worker died twice"), "{err}");
    assert!(matches!(&folder.lines("tries")[..], [first, second] if first != second));
}

#[test]
fn ctrl_c_stops_all_workers() {
    // A terminal signals the whole group, and `kill` only the parent.
    for group in ["-", ""] {
        let folder = Folder::new();
        let child = folder.start("pmap(spin,[1,2,3]);");
        let workers = folder.spinning();
        send_signal("INT", &format!("{group}{}", child.id()));
        let output = child.wait_with_output().unwrap();
        assert_eq!(output.status.code(), Some(130));
        assert!(output.stderr.starts_with(b"error: interrupted\n"));
        assert!(workers.iter().all(|pid| has_ended(pid)) && folder.lines("pids") == workers);
    }
}

#[test]
fn a_terminal_shows_progress_and_goes_on_after_ctrl_c() {
    let folder = Folder::new();
    let mut command = folder.command("def f(N) { return N ? spin(N) : 0; }");
    command.arg("-i").env("TERM", "xterm").env("ASIR_HISTORY", "");
    let mut terminal = rexpect::session::spawn_command(command, Some(PATIENCE.as_millis() as u64)).unwrap();
    terminal.send_line("A=617$ pmap(f,[0,1,1]);").unwrap();
    terminal.exp_string("1 of 3 items; ").unwrap();
    let workers = folder.spinning();
    terminal.send_control('c').unwrap();
    terminal.exp_string("interrupted").unwrap();
    assert!(workers.iter().all(|pid| has_ended(pid)));
    terminal.send_line("pmap(ishift,[A],-1);").unwrap();
    terminal.exp_string("[1234]").unwrap();
}

#[test]
fn no_worker_outlives_a_killed_parent() {
    let folder = Folder::new();
    let mut child = folder.start("pmap(spin,[1,2]);");
    let workers = folder.spinning();
    child.kill().unwrap();
    child.wait().unwrap();
    wait_until(|| workers.iter().all(|pid| has_ended(pid)));
}

#[test]
fn workers_share_out_the_threads_and_the_memory() {
    let folder = Folder::new();
    let mut command = folder.command(
        r#"def threads(N) { return getenv("ASIR_THREADS"); }
        pmap(threads,[1]); pmap(threads,[1,2]);
        def big(N) { return length(newvect(5*10^6)); }
        pmap(big,[1]); pmap(big,[1,2]);"#,
    );
    command.env("ASIR_THREADS", "5").env("ASIR_MEMORY_MB", "500");
    let (out, err) = outcome(command);
    assert_eq!(out, "[5]\n[3,2]\n[5000000]\n");
    assert!(err.contains("item [0] = 1: newvect: the result is too large") && err.contains("workers=N"), "{err}");
}

#[test]
fn a_worker_answers_a_malformed_message_with_an_error() {
    for message in
        [&[9u8; 9][..], &[4, 0, 0, 0, 0, 0, 0, 0, 1], &[4, 1, 0, 0, 0, 0, 0, 0, 0, 200], &[5, 0, 0, 0, 0, 0, 0, 0, 0]]
    {
        let (mut ours, theirs) = UnixStream::pair().unwrap();
        let mut worker =
            Command::new(env!("CARGO_BIN_EXE_asir")).arg("--worker").stdin(OwnedFd::from(theirs)).spawn().unwrap();
        let mut answer = Vec::new();
        ours.write_all(message).unwrap();
        ours.read_to_end(&mut answer).unwrap();
        assert!(String::from_utf8_lossy(&answer).contains("the data are damaged"), "{message:?}");
        assert_eq!(worker.wait().unwrap().code(), Some(1));
    }
}

/// Its items from 3 on wait for a file.
const RESUMABLE: &str = r#"extern K$ K=2$
    def g(N) { return x^N*K; }
    def f(N) { note("started",N); if (N>=3) wait_for("go"); print(N); return g(N); }
    pmap(f,[0,1,2,3,4]|checkpoint="ckpt");"#;
const RESUMED: &str = "0\n1\n2\n3\n4\n[2,2*x,2*x^2,2*x^3,2*x^4]\n";

#[test]
fn a_killed_job_resumes_from_its_checkpoint() {
    let folder = Folder::new();
    let mut child = folder.start(RESUMABLE);
    wait_until(|| folder.lines("started").len() == 5);
    assert!(folder.run(RESUMABLE).1.contains("another job is using it"));
    child.kill().unwrap();
    child.wait_with_output().unwrap();
    folder.write("go", b"");
    for unfinished in [&["3", "4"][..], &[]] {
        folder.write("started", b"");
        assert_eq!(folder.run(RESUMABLE), (RESUMED.into(), String::new()));
        let mut started = folder.lines("started");
        started.sort();
        assert_eq!(started, unfinished);
    }
}

fn finished() -> (Folder, Vec<u8>) {
    let folder = Folder::new();
    folder.write("go", b"");
    assert_eq!(folder.run(RESUMABLE).0, RESUMED);
    let bytes = folder.read("ckpt");
    (folder, bytes)
}

#[test]
fn the_checkpoint_of_another_job_is_refused_and_kept() {
    let (folder, bytes) = finished();
    for (old, new, why) in [
        ("3,4]", "3,5]", "another list"),
        ("3,4]|", "3,5]|force=1,", "another list"),
        ("4]|", "4]|option=1,", "other arguments"),
        ("pmap(f", "pmap(g", "another function"),
        ("x^N", "y^N", "another function"),
        ("K=2", "K=3", "global variables"),
        ("K=2$", "K=2$ setprec(50)$", "other settings"),
    ] {
        let (out, err) = folder.run(&RESUMABLE.replace(old, new));
        assert!(out.is_empty() && err.contains("is refused") && err.contains(why), "{new}: {err}");
    }
    let unrelated = format!("Started=currenttime()$ def other() {{ return new_variable; }}\n{RESUMABLE}");
    assert_eq!(folder.run(&unrelated).0, RESUMED);
    assert_eq!(folder.run(&RESUMABLE.replace("x^N", "y^N").replace("4]|", "4]|force=1,")).0, RESUMED);
    assert_eq!(folder.read("ckpt"), bytes);
}

#[test]
fn a_torn_checkpoint_is_mended_and_a_damaged_one_is_refused() {
    let (folder, bytes) = finished();
    for length in (0..bytes.len()).step_by(37) {
        folder.write("ckpt", &bytes[..length]);
        assert_eq!(folder.run(RESUMABLE), (RESUMED.into(), String::new()), "cut at {length}");
        assert_eq!(folder.read("ckpt").len(), bytes.len());
    }
    // Damage to the last record looks like a tear, and costs only its item.
    for place in (0..bytes.len() * 3 / 4).step_by(16) {
        let mut damaged = bytes.clone();
        damaged[place] ^= 0x42;
        folder.write("ckpt", &damaged);
        let (out, err) = folder.run(RESUMABLE);
        assert!(out.is_empty() && err.contains("is refused"), "byte {place}: {err}");
        assert_eq!(folder.read("ckpt"), damaged);
    }
    assert!(folder.run(&RESUMABLE.replace("\"ckpt", "\"job.rr")).1.contains("pmap did not write it"));
    assert!(folder.run(&RESUMABLE.replace("\"ckpt", "\".")).1.contains("not a regular file"));
}

#[test]
fn a_checkpoint_of_version_1_resumes() {
    let (folder, saved) = (Folder::new(), Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/saved/checkpoint-1"));
    let script = fs::read_to_string(saved.join("job.rr")).unwrap();
    folder.write("job.ckpt", &fs::read(saved.join("job.ckpt")).unwrap());
    let mut command = folder.command(&script);
    command.env("ONLY", "3");
    assert_eq!(outcome(command), folder.run(&script.replace("pmap(", "map(")));
}
