//! Writing a file all at once or not at all.

use std::io::{self, Write};
use std::path::Path;

use crate::runtime::{Error, Result};

/// Gives the file `name` these contents. They go to a new file beside it, which then takes its place.
pub fn replace_file(name: &str, contents: &[u8]) -> Result<()> {
    // The error's own text would name the new file, which the user never asked for.
    replace(Path::new(name), contents).map_err(|cause| match cause.kind() {
        io::ErrorKind::NotFound => Error::new(format!("cannot write {name}: there is no such folder")),
        kind => Error::new(format!("cannot write {name}: {kind}")),
    })
}

fn replace(path: &Path, contents: &[u8]) -> io::Result<()> {
    let old = std::fs::metadata(path).ok();
    if old.as_ref().is_some_and(|old| !old.is_file()) {
        return std::fs::write(path, contents);
    }
    // A link keeps pointing at the file, and a protected file stays protected.
    let path = if old.is_some() { path.canonicalize()? } else { std::path::absolute(path)? };
    if old.is_some() {
        std::fs::File::options().append(true).open(&path)?;
    }
    let folder = path.parent().ok_or(io::ErrorKind::InvalidInput)?;
    let mut file = tempfile::Builder::new().prefix(".asir-").make_in(folder, |name| std::fs::File::create_new(name))?;
    if let Some(old) = old {
        file.as_file().set_permissions(old.permissions())?;
    }
    file.write_all(contents)?;
    file.persist(path)?;
    Ok(())
}
