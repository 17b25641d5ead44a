//! The switches of `ctrl`.

use std::path::PathBuf;

use super::print::Style;

/// The switches that have an effect.
#[derive(Clone, Debug, Default)]
pub struct Settings {
    pub style: Style,
    /// Whether floating-point literals are bigfloats.
    pub bigfloat: i64,
    /// Whether elementary functions are evaluated at once.
    pub evalef: i64,
    /// Whether the time of each top-level statement is reported.
    pub cputime: i64,
    /// The folders that `load` searches before the standard libraries and the working folder.
    pub load_path: Vec<PathBuf>,
    /// What `ctrl("prompt",S)` puts in place of `[n] `.
    pub prompt: Option<String>,
    /// Whether reports are coloured.
    pub colour: bool,
}

fn variable(name: &str) -> Option<std::ffi::OsString> {
    std::env::var_os(name).filter(|value| !value.is_empty())
}

impl Settings {
    /// Where `asir --install-contrib` puts the libraries, in the user's data folder.
    pub fn installed_contrib() -> Option<PathBuf> {
        let named = variable("XDG_DATA_HOME").or_else(|| variable("LOCALAPPDATA").filter(|_| cfg!(windows)));
        let data = named.map(PathBuf::from).filter(|folder| folder.is_absolute());
        Some(data.or_else(|| Some(std::env::home_dir()?.join(".local/share")))?.join("asir/contrib"))
    }

    /// The defaults, with the load path that the environment asks for.
    pub fn from_environment() -> Settings {
        let mut load_path: Vec<PathBuf> = variable("ASIRLOADPATH").iter().flat_map(std::env::split_paths).collect();
        let under_home = || variable("OpenXM_HOME").map(|home| PathBuf::from(home).join("lib/asir-contrib"));
        load_path.extend(variable("ASIR_CONTRIB_DIR").map(PathBuf::from).or_else(under_home));
        load_path.extend(Settings::installed_contrib().filter(|folder| folder.is_dir()));
        load_path.extend(variable("ASIR_LIBDIR").map(PathBuf::from));
        load_path.push(".".into());
        Settings { load_path, ..Settings::default() }
    }
}
