//! `--install-contrib` from repositories made here, `--contrib`, `--profile` and secure mode.

use std::fs;
use std::path::{Path, PathBuf};

use tempfile::TempDir;

const LIBRARIES: &str = "src/asir-contrib/packages/src";

/// A user with an empty home folder.
struct User(TempDir);

struct Run {
    out: String,
    err: String,
    status: i32,
}

impl User {
    fn new() -> User {
        User(tempfile::tempdir().unwrap())
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, name: &str, text: &str) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), text).unwrap();
    }

    fn run(&self, program: &str, args: &[&str], input: &str) -> Run {
        let mut command = assert_cmd::Command::new(program);
        command.args(args).current_dir(self.0.path()).env_clear().env("HOME", self.0.path());
        command.env("PATH", std::env::var_os("PATH").unwrap()).env("GIT_ALLOW_PROTOCOL", "file");
        let output = command.write_stdin(input).output().unwrap();
        let [out, err] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        Run { out, err, status: output.status.code().unwrap() }
    }

    fn asir(&self, args: &[&str]) -> Run {
        self.run(env!("CARGO_BIN_EXE_asir"), args, "")
    }

    fn git(&self, args: &[&str]) -> String {
        let fixed = ["-C", "ox", "-c", "user.name=Test", "-c", "user.email=test@example.invalid"];
        let run = self.run("git", &[&fixed, args].concat(), "");
        assert_eq!(run.status, 0, "{}", run.err);
        run.out.trim().into()
    }

    /// Commits a `names.rr` that prints `edition` to the repository `ox`, and gives the commit.
    fn publish(&self, edition: &str) -> String {
        self.write(&format!("ox/{LIBRARIES}/names.rr"), "import(\"inner/edition.rr\")$");
        self.write(&format!("ox/{LIBRARIES}/inner/edition.rr"), &format!("print(\"{edition}\")$"));
        self.write("ox/src/other/file", edition);
        [&["init"][..], &["add", "."], &["commit", "-m", edition]].iter().for_each(|args| drop(self.git(args)));
        self.git(&["rev-parse", "HEAD"])
    }

    fn url(&self, revision: &str) -> String {
        format!("file://{}{revision}", self.path("ox").display())
    }

    fn installed_edition(&self) -> String {
        self.asir(&["-e", "import(\"names.rr\")$"]).out
    }
}

fn names_in(folder: &Path) -> Vec<String> {
    let mut names: Vec<_> =
        folder.read_dir().unwrap().map(|entry| entry.unwrap().file_name().display().to_string()).collect();
    names.sort();
    names
}

#[test]
fn the_commit_asked_for_is_installed_where_import_finds_it() {
    let user = User::new();
    let (first, second) = (user.publish("first"), user.publish("second"));
    for (source, commit, edition) in [
        (user.url(&format!("#{first}")), &first, "first\n"),
        ("ox#HEAD".into(), &second, "second\n"),
        (user.url(&format!("#{}", &first[..10])), &first, "first\n"),
    ] {
        let run = user.asir(&["--install-contrib", &source]);
        assert!(run.status == 0 && run.out.contains(commit), "{}{}", run.out, run.err);
        assert_eq!(user.installed_edition(), edition);
    }
    assert_eq!(names_in(&user.path(".local/share/asir")), ["contrib"]);
    assert_eq!(names_in(&user.path(".local/share/asir/contrib")), ["inner", "names.rr"]);
}

#[test]
fn a_failed_run_leaves_the_old_copy_whole() {
    let user = User::new();
    user.publish("old");
    assert_eq!(user.asir(&["--install-contrib", &format!("ox/{LIBRARIES}")]).status, 0);
    user.git(&["rm", "-r", LIBRARIES]);
    user.git(&["commit", "-m", "none"]);
    for (source, complaint) in [
        (user.url(""), "has no commit c6e32933"),
        (user.url("#HEAD"), "does not hold"),
        (user.url("/absent"), "git failed"),
        ("ox/src".into(), "does not hold"),
        ("ox/src#HEAD".into(), "not a git repository"),
        ("ox#--help".into(), "not a revision"),
        ("absent".into(), "cannot read"),
    ] {
        let run = user.asir(&["--install-contrib", &source]);
        assert!(run.status == 1 && run.err.contains(complaint), "{source}: {}", run.err);
        assert_eq!(user.installed_edition(), "old\n");
        assert_eq!(names_in(&user.path(".local/share/asir")), ["contrib"]);
    }
}

#[test]
fn the_error_for_a_missing_library_names_the_command() {
    for args in [&["-e", "import(\"names.rr\")"][..], &["-e", "load(\"sm1.rr\")"], &["--contrib", "-e", "1"]] {
        let run = User::new().asir(args);
        assert!(run.status == 1 && run.err.contains("asir --install-contrib"), "{}", run.err);
    }
}

#[test]
fn contrib_loads_the_usual_libraries_once_before_the_startup_file() {
    let user = User::new();
    for name in ["contrib-setord", "names", "oxrfc103"] {
        user.write(
            &format!(".local/share/asir/contrib/{name}.rr"),
            &format!("print(\"{name}\")$ def one() {{ return 1; }}"),
        );
    }
    user.write(".asirrc", "print(\"own\")$");
    user.write("s.rr", "import(\"names.rr\")$ module_definedp(\"bfct\");");
    assert_eq!(user.asir(&["--contrib", "s.rr"]).out, "contrib-setord\nnames\noxrfc103\nown\n1\n");
    user.write("s.rr", "one();");
    assert_eq!(
        [&["--check", "s.rr"][..], &["--check", "--contrib", "s.rr"]].map(|args| user.asir(args).status),
        [1, 0]
    );
}

#[test]
fn a_profile_counts_every_call_and_shares_out_the_time() {
    let user = User::new();
    user.write(
        "s.rr",
        "def fib(N) { return N<2 ? igcd(N,0) : fib(N-1)+fib(N-2); }
         def spin() { while (1); } def unused() { } def fail(X) { return 1/X; }
         def main() { timer(0.05,spin(),0); return car(map(fib,[10,1])); }
         main(); fail(0);",
    );
    let run = user.asir(&["--profile", "s.rr"]);
    assert_eq!((&*run.out, run.status), ("55\n", 1));
    let table = run.err.lines().skip_while(|line| !line.ends_with("function")).skip(1);
    let rows: Vec<Vec<&str>> = table.map(|row| row.split_whitespace().collect()).collect();
    let mut counts: Vec<_> = rows.iter().map(|row| format!("{} {}", row[4..].join(" "), row[0])).collect();
    counts.sort();
    assert_eq!(
        counts.join(", "),
        "(top level) 1, car (built-in) 1, fail 1, fib 178, igcd (built-in) 90, main 1, map (built-in) 1, spin 1, timer (built-in) 1"
    );
    let seconds =
        |name: &str, column: usize| rows.iter().find(|row| row[4] == name).unwrap()[column].parse::<f64>().unwrap();
    let (whole, own) = (seconds("(top", 1), rows.iter().map(|row| seconds(row[4], 2)).sum::<f64>());
    assert!((whole - own).abs() < 1e-4, "{}", run.err);
    assert!(seconds("spin", 1) + seconds("fib", 1) <= seconds("main", 1) && seconds("main", 1) <= whole, "{}", run.err);
}

#[test]
fn secure_mode_permits_only_flagged_functions_however_they_are_reached() {
    let user = User::new();
    user.write("secret.h", "1234;");
    let setup = "def open(X) { return ilcm(X,4); } def shut(X) { return X; } def fail() { return 1/0; }
        map(set_secure_flag,[\"open\",\"fail\",\"call\",\"eval_str\",\"igcd\",\"ilcm\",\"inv\"])$
        set_secure_flag(ilcm,0)$ set_secure_mode(1)$\n";
    let piped = |text: &str| user.run(env!("CARGO_BIN_EXE_asir"), &["-quiet"], &format!("{setup}{text}\n"));
    assert_eq!(piped("open(6); map(open,[3]); call(igcd,[4,6]); car([x^2]);").out, "12\n[12]\n2\nx^2\n");
    let refused = [
        "shut(1);",
        "ilcm(1,2);",
        "native.ilcm(1,2);",
        "open(shut(1));",
        "(*shut)(1);",
        "map(shut,[1]);",
        "call(shut,[1]);",
        "eval_str(\"shut(1)\");",
        "fail(); shut(1);",
        "set_secure_mode(0);",
        "def open(X) { return X; }",
        "open(x):=x;",
        "debug;",
    ];
    for text in refused {
        let run = piped(text);
        assert!(
            run.out.is_empty() && run.err.contains("not permitted in secure mode"),
            "{text}: {}{}",
            run.out,
            run.err
        );
    }
    let run = piped("#include \"secret.h\"\n;");
    assert!(!run.out.contains("1234") && run.err.contains("cannot find `secret.h`"), "{}{}", run.out, run.err);
}

#[test]
fn a_pipe_takes_an_editors_flags_and_abort_keys() {
    let run = User::new().run(env!("CARGO_BIN_EXE_asir"), &["-fep", "-nofep", "-quiet"], "t\ny\nt+\ny\n;\nq\ny\n1;");
    assert_eq!((&*run.out, &*run.err, run.status), ("y+t\n", "", 0));
}
