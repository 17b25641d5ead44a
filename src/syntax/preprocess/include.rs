//! Finding and reading the file of an `#include`.

use std::path::{Path, PathBuf};
use std::rc::Rc;

use super::Pass;
use super::expand::Failure;
use crate::syntax::source::{Location, SourceFile};
use crate::syntax::{Diagnostic, decode, with_stack};

const MAX_INCLUDE_DEPTH: usize = 200;
const MAX_INCLUDES: usize = 100_000;
const DEFS_H: &str = include_str!("../../../scripts/lib/defs.h");

/// How the three directives differ.
#[derive(Clone, Copy, Default)]
pub(super) struct Search {
    /// `#include_next`.
    pub skips_own_file: bool,
    /// `#import`.
    pub once: bool,
}

enum Header {
    File(PathBuf),
    BuiltIn,
}

/// The name in `"name"` or `<name>`.
fn header_name(written: &str) -> Option<&str> {
    let close = if written.starts_with('<') { '>' } else { '"' };
    written.strip_prefix(['"', '<'])?.split(close).next()
}

/// One name for a file, however it is reached.
fn identity(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or(path.into())
}

impl Pass<'_> {
    /// `#pragma once`.
    pub fn seal(&mut self, file: &SourceFile) {
        self.state.included.insert(identity(Path::new(&file.name)), true);
    }

    pub fn has_header(&self, written: &str, from: &SourceFile) -> bool {
        self.find(written, from, Search::default()).is_some()
    }

    /// `"name"` is sought beside the file `from` first, and `<name>` among the built-in headers first.
    fn find(&self, written: &str, from: &SourceFile, search: Search) -> Option<Header> {
        let (name, from) = (header_name(written)?, Path::new(&from.name));
        let in_folder = |folder: &Path| {
            let path = folder.join(name);
            let is_skipped = search.skips_own_file && identity(&path) == identity(from);
            (path.is_file() && !is_skipped && !self.state.is_sealed).then_some(Header::File(path))
        };
        let beside = || in_folder(from.parent().unwrap_or(Path::new("")));
        let built_in = (name == "defs.h").then_some(Header::BuiltIn);
        let near = if written.starts_with('<') { built_in.or_else(beside) } else { beside().or(built_in) };
        near.or_else(|| self.folders.iter().find_map(|folder| in_folder(folder)))
    }

    pub fn include(&mut self, written: &str, search: Search, at: Location, depth: usize) -> Result<(), Failure> {
        let fatal = |message: String| Failure::Fatal(Diagnostic::error(message, Some(at.clone())));
        let Some(name) = header_name(written) else {
            return Err(Failure::Misuse("#include needs a file name in \"...\" or <...>".into()));
        };
        if self.in_arguments {
            return Err(Failure::Misuse("this #include is skipped: it stands in the arguments of a macro".into()));
        }
        self.checkpoint();
        self.includes += 1;
        if depth >= MAX_INCLUDE_DEPTH || self.includes > MAX_INCLUDES {
            return Err(fatal(format!(
                "too many #includes: the limit is {MAX_INCLUDE_DEPTH} levels, {MAX_INCLUDES} in all"
            )));
        }
        let file = match self.find(written, &at.file, search) {
            None => return Err(fatal(format!("cannot find `{name}` to include; the rest of the file is skipped"))),
            Some(Header::BuiltIn) => SourceFile::new(name, DEFS_H.into(), 0),
            Some(Header::File(path)) => {
                let key = identity(&path);
                if self.state.included.get(&key).is_some_and(|&sealed| sealed || search.once) {
                    return Ok(());
                }
                self.state.included.insert(key, search.once);
                let bytes = std::fs::read(&path).map_err(|cause| fatal(format!("cannot read `{name}`: {cause}")))?;
                SourceFile::new(&path.to_string_lossy(), decode(&bytes), 0)
            }
        };
        with_stack(|| self.file(&Rc::new(file), depth + 1)).map_err(Failure::Fatal)
    }
}
