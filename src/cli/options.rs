//! The flags. Risa/Asir's are words with one dash, which argument parsers read as bundles of letters.

use std::ffi::OsString;
use std::path::PathBuf;
use std::str::FromStr;

pub(super) const HELP: &str = "\
A Risa/Asir-compatible interpreter and exact residue calculator.

Usage:
  asir                       the prompt, or the statements piped in
  asir FILE...               run scripts
  asir -e 'STATEMENTS'       run statements
  asir --check FILE...       list syntax errors and undefined calls, without running
  asir --compare [FILE...]   test the residue programs in FILE against the built-ins
  asir --profile FILE...     run scripts, and list the calls and the time of each function
  asir --install-contrib [URL or folder]
                             fetch the libraries of asir-contrib, with git
  asir --server [WORD...]    be an OpenXM server, as under the name ox_asir or ox_launch

Options:
  -f FILE          the same as FILE
  -i               go on at the prompt after the scripts and statements
  -quiet           no banner and no prompt
  -norc            do not load $ASIR_CONFIG or ~/.asirrc
  --contrib        first load the libraries that OpenXM's usual asirrc loads
  -nofep           no line editing and no escape codes, for editors; -fep undoes it
  --mpi            under mpirun or srun: run on rank 0, with the other ranks as workers
  --trials N       for --compare: the number of random inputs
  --seed N         for --compare: their seed
  --functions      print the function reference, in Markdown
  -h, --help       print this text
  -V, --version    print the version
Risa/Asir's -cpp, -heap, -maxheap, -adj, -rootdir, -display, -d, -E and -nomessage
are accepted and ignored.

Environment:
  ASIRLOADPATH       folders that load() searches, separated by colons
  ASIR_CONTRIB_DIR   asir-contrib's folder, searched before the installed one
  ASIR_THREADS       the number of threads; by default one for each core
  ASIR_MEMORY_MB     the memory limit; by default a share of what the system allows
  ASIR_INSTRUCTIONS  portable or avx2, to do without the wider vector instructions
  ASIR_HISTORY       the history file, by default ~/.asir_history; empty for none
  NO_COLOR           switches colour off

The exit status is 1 after an error, 2 for a wrong option and 130 after Ctrl-C.
At the prompt, ? shows the first steps.
";

pub(super) enum Action {
    Run(Plan),
    Check { files: Vec<PathBuf>, contrib: bool },
    InstallContrib(Option<OsString>),
    Compare { files: Vec<PathBuf>, trials: Option<usize>, seed: Option<u64> },
    Worker,
    Help,
    Version,
    Reference,
}

pub(super) enum Script {
    File(PathBuf),
    Statements(String),
}

/// What to run, in order.
#[derive(Default)]
pub(super) struct Plan {
    pub scripts: Vec<Script>,
    pub then_prompt: bool,
    pub quiet: bool,
    pub skip_startup_file: bool,
    pub contrib: bool,
    pub profile: bool,
    /// No line editing and no escape codes.
    pub plain: bool,
    pub joins_mpi_job: bool,
}

fn number<T: FromStr>(flag: &str, word: OsString) -> Result<Option<T>, String> {
    let word = word.to_string_lossy();
    word.parse().map(Some).map_err(|_| format!("{flag} needs a natural number, not `{word}`"))
}

fn install_contrib(mut rest: impl Iterator<Item = OsString>, plan: &Plan) -> Result<Action, String> {
    let source = rest.next();
    let is_flag = source.as_ref().is_some_and(|word| word.to_string_lossy().starts_with('-'));
    if is_flag || rest.next().is_some() || !plan.scripts.is_empty() {
        return Err("--install-contrib takes only a URL or a folder".into());
    }
    Ok(Action::InstallContrib(source))
}

pub(super) fn parse(mut words: impl Iterator<Item = OsString>) -> Result<Action, String> {
    let (mut plan, mut command, mut trials, mut seed) = (Plan::default(), None, None, None);
    while let Some(word) = words.next() {
        let flag = word.to_string_lossy().into_owned();
        let mut value = || words.next().ok_or_else(|| format!("{flag} needs a value"));
        match flag.as_str() {
            "-h" | "-help" | "--help" => return Ok(Action::Help),
            "-V" | "-version" | "--version" => return Ok(Action::Version),
            "--functions" => return Ok(Action::Reference),
            "--install-contrib" => return install_contrib(words, &plan),
            "--check" | "--compare" if command.is_some() => return Err("give one of --check and --compare".into()),
            "--check" | "--compare" => command = Some(flag),
            "--worker" => return Ok(Action::Worker),
            "--mpi" if cfg!(feature = "mpi") => plan.joins_mpi_job = true,
            "--mpi" => return Err("this build has no MPI; `cargo install --path . --features mpi` makes one".into()),
            "--trials" => trials = number(&flag, value()?)?,
            "--seed" => seed = number(&flag, value()?)?,
            "-f" => plan.scripts.push(Script::File(value()?.into())),
            "-e" => plan.scripts.push(Script::Statements(value()?.to_string_lossy().into())),
            "-i" | "-" => plan.then_prompt = true,
            "-quiet" | "--quiet" => plan.quiet = true,
            "-norc" | "--norc" => plan.skip_startup_file = true,
            "--contrib" => plan.contrib = true,
            "--profile" => plan.profile = true,
            "-nofep" | "-fep" => plan.plain = flag == "-nofep",
            "-cpp" | "-heap" | "-maxheap" | "-adj" | "-rootdir" | "-display" | "-d" => drop(value()?),
            "-E" | "-nomessage" => {}
            "--" => plan.scripts.extend(words.by_ref().map(|file| Script::File(file.into()))),
            _ if flag.starts_with('-') => return Err(format!("there is no option `{flag}`")),
            _ => plan.scripts.push(Script::File(word.into())),
        }
    }
    let file = |script| match script {
        Script::File(path) => Ok(path),
        Script::Statements(_) => Err("--check and --compare take files, not -e"),
    };
    let files = |plan: Plan| plan.scripts.into_iter().map(file).collect::<Result<_, _>>();
    match command.as_deref() {
        Some(other) if plan.profile => Err(format!("give one of --profile and {other}")),
        None if plan.profile && plan.scripts.is_empty() => Err("--profile needs a file".into()),
        Some(_) if plan.joins_mpi_job => Err("--mpi is for running scripts".into()),
        Some("--compare") => Ok(Action::Compare { files: files(plan)?, trials, seed }),
        _ if trials.is_some() || seed.is_some() => Err("--trials and --seed belong to --compare".into()),
        Some(_) if plan.scripts.is_empty() => Err("--check needs a file".into()),
        Some(_) => Ok(Action::Check { contrib: plan.contrib, files: files(plan)? }),
        None => Ok(Action::Run(plan)),
    }
}
