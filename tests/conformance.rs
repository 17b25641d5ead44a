//! Runs every case under `tests/cases` through the `asir` program. `tests/cases/README.md` gives the format.

use std::fs;
use std::path::{Path, PathBuf};
use std::time::Duration;

use libtest_mimic::{Arguments, Completion, Failed, Trial};

/// Only there to end a hang; the slowest case takes a few seconds in an unoptimised build.
const TIME_LIMIT: Duration = Duration::from_secs(300);

/// The cases of this file run a second time, under so many kilobytes of address space.
const UNDER_ULIMIT: (&str, u64) = ("faults/size", 6_000_000);

#[derive(Clone, Default)]
struct Case {
    name: String,
    /// The script, and then the further files, each with its name.
    files: Vec<(String, String)>,
    /// `None` where any output will do.
    stdout: Option<String>,
    fails: bool,
    /// The argument of `ulimit -v`.
    address_space: Option<u64>,
}

impl Case {
    fn new(name: &str, script: String) -> Case {
        Case { name: name.trim().into(), files: vec![("case.rr".into(), script)], ..Case::default() }
    }

    fn under_ulimit(self, kilobytes: u64) -> Case {
        Case { name: format!("{}, under ulimit -v", self.name), address_space: Some(kilobytes), ..self }
    }

    /// Scripts that use asir-contrib begin by importing its `names.rr`.
    fn imports_contrib(&self) -> bool {
        !self.fails && self.files[0].1.contains("import(\"names.rr\")")
    }

    fn run(&self) -> Result<(), Failed> {
        let folder = tempfile::tempdir()?;
        for (name, text) in &self.files {
            let path = folder.path().join(name);
            fs::create_dir_all(path.parent().ok_or("a file needs a name")?)?;
            fs::write(path, if name == "case.rr" { format!("{text}end$\n") } else { text.clone() })?;
        }
        let program = env!("CARGO_BIN_EXE_asir");
        let mut command = assert_cmd::Command::new(if self.address_space.is_some() { "sh" } else { program });
        if let Some(kilobytes) = self.address_space {
            command.args(["-c", &format!("ulimit -v {kilobytes} && exec \"$0\" \"$@\""), program]);
            command.env("ASIR_THREADS", "16");
        }
        let output = command
            .args(["-norc", "-f", "case.rr"])
            .current_dir(&folder)
            .write_stdin("")
            .timeout(TIME_LIMIT)
            .output()?;
        let (stdout, stderr) = (String::from_utf8_lossy(&output.stdout), String::from_utf8_lossy(&output.stderr));
        if output.status.code() != Some(self.fails.into())
            || self.fails && stderr.trim().is_empty()
            || stderr.contains("internal error")
        {
            return Err(format!("{}\n{stderr}", output.status).into());
        }
        match &self.stdout {
            Some(expected) if expected.trim_end_matches('\n') != stdout.trim_end_matches('\n') => {
                Err(format!("expected:\n{expected}\ngot:\n{stdout}").into())
            }
            _ => Ok(()),
        }
    }
}

fn parse_cases(text: &str) -> Vec<Case> {
    let mut cases: Vec<Case> = Vec::new();
    for line in text.lines() {
        if let Some(name) = line.strip_prefix("=== ") {
            cases.push(Case::new(name, String::new()));
        } else if let Some(case) = cases.last_mut() {
            if let Some(name) = line.strip_prefix("+++ ") {
                case.files.push((name.into(), String::new()));
            } else if line == "--- out" || line == "--- error" {
                (case.stdout, case.fails) = (Some(String::new()), line == "--- error");
            } else if let Some(section) = case.stdout.as_mut().or(case.files.last_mut().map(|(_, text)| text)) {
                *section += &format!("{line}\n");
            }
        }
    }
    cases
}

/// `loads.txt`: each line names a file that must load cleanly, and perhaps one to import before it.
fn parse_loads(text: &str) -> Vec<Case> {
    let case = |line: &str| {
        Case::new(line, line.split_whitespace().rev().map(|file| format!("import(\"{file}\")$\n")).collect())
    };
    text.lines().filter(|line| !line.is_empty() && !line.starts_with('#')).map(case).collect()
}

fn entries(folder: &Path) -> Vec<PathBuf> {
    let mut paths: Vec<PathBuf> =
        fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| entry.path()).collect();
    paths.sort();
    paths
}

fn main() -> std::io::Result<()> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/cases");
    let differences = fs::read_to_string(root.join("known-differences.txt"))?;
    let has_contrib = std::env::var_os("ASIR_CONTRIB_DIR").is_some();
    let mut trials = Vec::new();
    for path in entries(&root).iter().flat_map(|folder| entries(folder)) {
        let text = fs::read_to_string(&path)?;
        let group = path.strip_prefix(&root).unwrap_or(&path).with_extension("").to_string_lossy().replace('\\', "/");
        let mut cases = if path.ends_with("loads.txt") { parse_loads(&text) } else { parse_cases(&text) };
        if group == UNDER_ULIMIT.0 && cfg!(target_os = "linux") {
            cases.extend(cases.clone().into_iter().map(|case| case.under_ulimit(UNDER_ULIMIT.1)));
        }
        for case in cases {
            let name = format!("{group}: {}", case.name);
            let needs_contrib = !has_contrib && (group.starts_with("legacy/") || case.imports_contrib());
            let known =
                differences.lines().find_map(|line| line.strip_prefix(&name)?.strip_prefix(" -- ")).map(String::from);
            trials.push(Trial::ignorable_test(name, move || match known {
                _ if needs_contrib => Ok(Completion::ignored_with("ASIR_CONTRIB_DIR is not set")),
                Some(_) if case.run().is_ok() => Err("this case passes, so it is no longer a known difference".into()),
                Some(reason) => Ok(Completion::ignored_with(format!("known difference: {reason}"))),
                None => case.run().map(|()| Completion::Completed),
            }));
        }
    }
    libtest_mimic::run(&Arguments::from_args(), trials).exit()
}
