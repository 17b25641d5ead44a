//! Writing a file all at once or not at all.

use std::fs::{File, Metadata};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use crate::runtime::{Error, Result};

/// As many symbolic links as Linux follows.
const MAX_LINKS: usize = 40;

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
    // A protected file stays protected.
    let old_file = old.as_ref().map(|_| File::options().write(true).open(path)).transpose()?;
    let path = behind_links(path)?;
    let folder = path.parent().ok_or(io::ErrorKind::InvalidInput)?;
    let mut file = tempfile::Builder::new().prefix(".asir-").make_in(folder, |name| File::create_new(name))?;
    if let Some(old) = &old {
        file.as_file().set_permissions(old.permissions())?;
    }
    file.write_all(contents)?;
    // Otherwise a crash of the machine could leave the name on a file whose contents never reached the disk.
    sync(file.as_file())?;
    if let Some(old_file) = old_file.filter(|_| old.as_ref().is_some_and(has_other_names)) {
        // A rename would part the names. The new file has shown that there is room, and outlasts a crash.
        return overwrite(old_file, contents);
    }
    file.persist(&path)?;
    // The contents are safe by now, and not every system can open a folder.
    let _ = File::open(folder).and_then(|folder| folder.sync_all());
    Ok(())
}

/// Where a chain of symbolic links ends, whether or not a file is there yet.
fn behind_links(path: &Path) -> io::Result<PathBuf> {
    let mut path = std::path::absolute(path)?;
    for _ in 0..MAX_LINKS {
        let Ok(target) = path.read_link() else { return Ok(path) };
        path.pop();
        path.push(target);
    }
    // The system's own error names the loop.
    path.canonicalize()
}

#[cfg(unix)]
fn has_other_names(file: &Metadata) -> bool {
    std::os::unix::fs::MetadataExt::nlink(file) > 1
}

#[cfg(not(unix))]
fn has_other_names(_: &Metadata) -> bool {
    false
}

fn overwrite(mut file: File, contents: &[u8]) -> io::Result<()> {
    file.write_all(contents)?;
    file.set_len(contents.len() as u64)?;
    sync(&file)
}

/// Waits until the file is on the disk, if its file system can tell.
pub fn sync(file: &File) -> io::Result<()> {
    match file.sync_all() {
        Err(cause) if matches!(cause.kind(), io::ErrorKind::Unsupported | io::ErrorKind::InvalidInput) => Ok(()),
        outcome => outcome,
    }
}

#[cfg(all(test, unix))]
mod tests {
    use std::fs;
    use std::os::unix::fs::symlink;

    use super::*;

    #[test]
    fn symbolic_links_stay_and_their_target_is_written() {
        let folder = tempfile::tempdir().unwrap();
        let at = |name| folder.path().join(name);
        fs::create_dir(at("data")).unwrap();
        symlink("data/second", at("first")).unwrap();
        symlink("target", at("data/second")).unwrap();
        for contents in ["while the link dangles", "again"] {
            replace(&at("first"), contents.as_bytes()).unwrap();
            assert_eq!(fs::read_to_string(at("data/target")).unwrap(), contents);
            assert!(at("first").is_symlink() && at("data/second").is_symlink());
        }
        symlink("loop", at("loop")).unwrap();
        assert!(replace(&at("loop"), b"").is_err() && at("loop").is_symlink());
    }

    #[test]
    fn every_name_of_a_file_gets_the_new_contents() {
        let folder = tempfile::tempdir().unwrap();
        let at = |name| folder.path().join(name);
        fs::write(at("one"), "the old contents").unwrap();
        fs::hard_link(at("one"), at("two")).unwrap();
        replace(&at("one"), b"new").unwrap();
        assert_eq!(fs::read_to_string(at("two")).unwrap(), "new");
        assert_eq!(fs::read_dir(&folder).unwrap().count(), 2);
    }
}
