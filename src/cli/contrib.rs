//! asir-contrib: `--install-contrib`, and the libraries of `--contrib`.
//!
//! The new copy is made in a scratch folder beside the old one, and takes its place by renaming once it is whole.

use std::ffi::{OsStr, OsString};
use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode, Stdio};

use crate::algebra::control;
use crate::runtime::Settings;

/// What OpenXM's start-up file imports, in its order.
pub(super) const USUAL_LIBRARIES: [&str; 7] =
    ["contrib-setord.rr", "gr", "primdec", "katsura", "bfct", "names.rr", "oxrfc103.rr"];

const OPENXM: &str = "https://github.com/openxm-org/OpenXM";
/// The commit of OpenXM that the conformance cases are run with.
const TESTED_COMMIT: &str = "c6e32933a3169a20ec558955b73a115a7183df59";
/// The folder of the libraries in OpenXM.
const LIBRARIES: &str = "src/asir-contrib/packages/src";
/// The library by which that folder is known.
const LANDMARK: &str = "names.rr";

/// Lets a repository on this machine send one commit without the other folders' files, as a server does.
const LOCAL_SENDER: &str = "git -c uploadpack.allowFilter=true -c uploadpack.allowAnySHA1InWant=true upload-pack";

type Outcome<T> = Result<T, String>;

enum Source {
    Repository {
        address: OsString,
        is_local: bool,
        revision: String,
    },
    /// Libraries without a repository around them.
    Folder(PathBuf),
}

impl Source {
    /// From a URL or a folder, perhaps followed by `#REVISION`.
    fn parse(word: &OsStr) -> Outcome<Source> {
        let split = word.to_str().filter(|_| !Path::new(word).exists()).and_then(|text| text.rsplit_once('#'));
        let (address, revision) =
            split.map_or((word, TESTED_COMMIT), |(address, revision)| (address.as_ref(), revision));
        if revision.is_empty() || revision.starts_with('-') {
            return Err(format!("`{revision}` is not a revision"));
        }
        let repository = |address, is_local| Ok(Source::Repository { address, is_local, revision: revision.into() });
        let text = address.to_string_lossy();
        match Path::new(address).canonicalize() {
            Ok(path) if path.is_file() || path.join(".git").exists() || path.join("objects").is_dir() => {
                repository(path.into(), true)
            }
            Ok(_) if split.is_some() => Err(format!("{text} is not a git repository, so it has no revisions")),
            Ok(path) => Ok(Source::Folder(if path.join(LIBRARIES).is_dir() { path.join(LIBRARIES) } else { path })),
            Err(_) if text.contains(':') => repository(address.into(), text.starts_with("file:")),
            Err(cause) => Err(format!("cannot read {text}: {cause}")),
        }
    }
}

/// `asir --install-contrib [URL or folder]`.
pub(super) fn install(source: Option<&OsStr>) -> ExitCode {
    // Ctrl-C ends git, and leaves this program to remove the scratch folder.
    let _ = ctrlc::try_set_handler(control::interrupt);
    match try_to_install(source.unwrap_or(OPENXM.as_ref())) {
        Ok(report) => super::print(&report),
        Err(_) if control::is_interrupted() => {
            let _ = writeln!(io::stderr(), "error: interrupted; nothing has changed");
            ExitCode::from(super::session::INTERRUPTED)
        }
        Err(cause) => {
            let _ = writeln!(io::stderr(), "error: cannot install asir-contrib: {cause}");
            ExitCode::FAILURE
        }
    }
}

fn try_to_install(word: &OsStr) -> Outcome<String> {
    let source = Source::parse(word)?;
    let target = Settings::installed_contrib().ok_or("there is no data folder; set HOME or XDG_DATA_HOME")?;
    let home = target.parent().unwrap_or(&target);
    let unwritable = |cause: io::Error| format!("cannot write in {}: {cause}", home.display());
    fs::create_dir_all(home).map_err(unwritable)?;
    let scratch = tempfile::Builder::new().prefix(".installing-").tempdir_in(home).map_err(unwritable)?;
    let fresh = scratch.path().join(LIBRARIES);
    let lacks_libraries = || format!("{} does not hold OpenXM's {LIBRARIES}, with its {LANDMARK}", word.display());
    let version = match &source {
        Source::Repository { address, is_local, revision } => {
            let _ = writeln!(io::stderr(), "Fetching {LIBRARIES} from {} ...", address.display());
            format!("at commit {}", check_out(scratch.path(), address, *is_local, revision)?)
        }
        Source::Folder(folder) if !folder.join(LANDMARK).is_file() => return Err(lacks_libraries()),
        Source::Folder(folder) => {
            copy(folder, &fresh, scratch.path())
                .map_err(|cause| format!("cannot copy {}: {cause}", folder.display()))?;
            "as it is in that folder, whose commit is not known".into()
        }
    };
    if !fresh.join(LANDMARK).is_file() || control::is_interrupted() {
        return Err(lacks_libraries());
    }
    replace(&target, &fresh, scratch).map_err(unwritable)?;
    let mut report = format!("Installed asir-contrib in {}, {version}.\n", target.display());
    if std::env::var_os("ASIR_CONTRIB_DIR").is_some_and(|folder| !folder.is_empty()) {
        report += "ASIR_CONTRIB_DIR is set, and its folder is searched first.\n";
    }
    Ok(report)
}

/// Runs git in `folder`, and gives what it prints.
fn git(folder: &Path, words: &[&dyn AsRef<OsStr>]) -> Outcome<String> {
    if control::is_interrupted() {
        return Err("interrupted".into());
    }
    let mut command = Command::new("git");
    command.current_dir(folder).args(words).stdin(Stdio::null()).env("GIT_TERMINAL_PROMPT", "0");
    // Inside a git hook, these would lead to the user's own repository.
    for name in ["GIT_DIR", "GIT_COMMON_DIR", "GIT_WORK_TREE", "GIT_INDEX_FILE", "GIT_OBJECT_DIRECTORY"] {
        command.env_remove(name);
    }
    let output = command.output().map_err(|cause| format!("cannot run git: {cause}"))?;
    let [out, err] = [&output.stdout, &output.stderr].map(|bytes| String::from_utf8_lossy(bytes).trim().to_string());
    if output.status.success() { Ok(out) } else { Err(format!("git failed:\n{err}")) }
}

/// Checks out only the libraries in `folder`, and gives the commit.
fn check_out(folder: &Path, address: &OsStr, is_local: bool, revision: &str) -> Outcome<String> {
    git(folder, &[&"init", &"--quiet", &"--template="])?;
    git(folder, &[&"config", &"core.autocrlf", &"false"])?;
    git(folder, &[&"config", &"remote.origin.url", &address])?;
    if is_local {
        git(folder, &[&"config", &"remote.origin.uploadpack", &LOCAL_SENDER])?;
    }
    let fetched =
        match git(folder, &[&"fetch", &"--quiet", &"--depth=1", &"--filter=blob:none", &"origin", &revision]) {
            Ok(_) => "FETCH_HEAD",
            // Not every server gives out a single commit.
            Err(_) => git(folder, &[&"fetch", &"--quiet", &"origin", &"+refs/heads/*:refs/remotes/origin/*"])
                .map(|_| revision)?,
        };
    let commit = git(folder, &[&"rev-parse", &"--verify", &format!("{fetched}^{{commit}}")]).map_err(|_| {
        format!("the repository has no commit {revision}\n  hint: URL#REVISION names another commit, a branch or a tag")
    })?;
    git(folder, &[&"sparse-checkout", &"set", &LIBRARIES])?;
    git(folder, &[&"checkout", &"--quiet", &"--detach", &commit])?;
    Ok(commit)
}

/// Copies a folder, without `scratch`, which may lie inside it.
fn copy(from: &Path, to: &Path, scratch: &Path) -> io::Result<()> {
    fs::create_dir_all(to)?;
    for entry in fs::read_dir(from)? {
        let entry = entry?;
        let (from, to) = (entry.path(), to.join(entry.file_name()));
        if !from.is_dir() {
            fs::copy(from, to)?;
        } else if from.file_name() != scratch.file_name() {
            copy(&from, &to, scratch)?;
        }
    }
    Ok(())
}

/// Puts `fresh` in the place of `target`. The old copy is removed with `scratch` only once the new one is there.
fn replace(target: &Path, fresh: &Path, scratch: tempfile::TempDir) -> io::Result<()> {
    let old = scratch.path().join("old");
    let had_copy = target.symlink_metadata().is_ok();
    if had_copy {
        fs::rename(target, &old)?;
    }
    fs::rename(fresh, target).map_err(|cause| {
        if !had_copy || fs::rename(&old, target).is_ok() {
            return cause;
        }
        let _ = scratch.keep();
        io::Error::other(format!("{cause}; the old copy is in {}", old.display()))
    })
}
