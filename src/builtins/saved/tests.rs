//! The fixtures are in `tests/saved`: `NAME.sav`, with what it prints in `NAME.txt`.

use std::path::PathBuf;

use super::{read::decode, write::encode};
use crate::algebra::control::{self, Stop};
use crate::runtime::{Interp, Result, Value};

fn interpreter() -> Interp {
    let mut it = Interp::new(crate::builtins::catalogue(), Box::new(std::io::sink()), Box::new(std::io::sink()));
    it.eval_text("setmod(101)").unwrap();
    it
}

fn load(bytes: &[u8]) -> Result<Value> {
    decode(&mut interpreter(), bytes)
}

/// The files that `writer` saved, with their contents.
fn fixtures(writer: &str) -> Vec<(PathBuf, Vec<u8>)> {
    let folder = PathBuf::from(env!("CARGO_MANIFEST_DIR")).join("tests/saved").join(writer);
    let mut paths: Vec<_> = folder.read_dir().unwrap().map(|entry| entry.unwrap().path()).collect();
    paths.retain(|path| path.extension().is_some_and(|extension| extension == "sav"));
    paths.sort();
    assert!(!paths.is_empty());
    paths.into_iter().map(|path| (path.clone(), std::fs::read(path).unwrap())).collect()
}

fn all_fixtures() -> Vec<(PathBuf, Vec<u8>)> {
    [fixtures("risa-asir"), fixtures("0.1")].concat()
}

#[test]
fn files_of_risa_asir_and_of_earlier_releases_load_and_round_trip() {
    for (path, bytes) in all_fixtures() {
        let expected = std::fs::read_to_string(path.with_extension("txt")).unwrap();
        let value = load(&bytes).unwrap();
        assert_eq!(format!("{value}\n"), expected, "{path:?}");
        assert_eq!(format!("{}\n", load(&encode(&value).unwrap()).unwrap()), expected, "{path:?}");
    }
}

#[test]
fn what_is_written_stays_what_risa_asir_was_seen_to_read() {
    for (path, bytes) in fixtures("0.1") {
        assert_eq!(encode(&load(&bytes).unwrap()).unwrap(), bytes, "{path:?}");
    }
}

#[test]
fn every_truncated_file_is_refused() {
    let mut it = interpreter();
    for (path, bytes) in all_fixtures() {
        for length in 0..bytes.len() {
            assert!(decode(&mut it, &bytes[..length]).is_err(), "{path:?} cut to {length}");
        }
    }
}

#[test]
fn mutated_files_give_a_usable_value_or_an_error() {
    let (files, mut rng) = (all_fixtures(), fastrand::Rng::with_seed(1));
    let rounds = std::env::var("ASIR_FUZZ_ROUNDS").map_or(5000, |rounds| rounds.parse().unwrap());
    let mut it = interpreter();
    for _ in 0..rounds {
        let mut bytes = files[rng.usize(..files.len())].1.clone();
        for _ in 0..rng.usize(1..4) {
            let (at, from) = (rng.usize(..bytes.len()), rng.usize(..bytes.len()));
            match rng.u8(..8) {
                0 => drop(bytes.remove(at)),
                1 => {
                    drop(bytes.splice(at..at, bytes[from..].iter().take(rng.usize(..40)).copied().collect::<Vec<_>>()))
                }
                2 | 3 => bytes[at] = [0, 1, 0x7f, 0x80, 0xff][rng.usize(..5)],
                4 | 5 => bytes[at] = rng.u8(..27),
                _ => bytes[at] ^= 1 << rng.u8(..8),
            }
        }
        let outcome = control::catch(|| {
            let Ok(value) = decode(&mut it, &bytes[..]) else { return };
            assert_eq!(decode(&mut it, &encode(&value).unwrap()[..]).unwrap().to_string(), value.to_string());
        });
        assert!(!matches!(outcome, Err(Stop::Fault(_))), "{bytes:?}");
    }
}

#[test]
fn nesting_beyond_the_limit_is_refused() {
    let bytes = [vec![0; 4], [0, 4, 0, 0, 0, 1].repeat(300_000)].concat();
    assert!(matches!(control::catch(|| load(&bytes).is_ok()), Err(Stop::Limit(_))));
}

#[cfg(unix)]
#[test]
fn saving_keeps_links_and_permissions_and_leaves_nothing_behind() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let folder = tempfile::tempdir().unwrap();
    let (file, link) = (folder.path().join("file"), folder.path().join("link"));
    std::fs::write(&file, "old").unwrap();
    std::fs::set_permissions(&file, std::fs::Permissions::from_mode(0o640)).unwrap();
    symlink(&file, &link).unwrap();
    super::replace_file(link.to_str().unwrap(), b"new").unwrap();
    assert_eq!(std::fs::read(&file).unwrap(), b"new");
    assert_eq!(file.metadata().unwrap().permissions().mode() & 0o777, 0o640);
    assert_eq!(folder.path().read_dir().unwrap().count(), 2);
}
