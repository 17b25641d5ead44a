//! The file of `pmap(...|checkpoint=File)`. `docs/parallel.md` describes the format.
//!
//! It is a line with the version, and then records that are only ever appended: first the fingerprints of the job,
//! then one for each finished item. A job that is killed can leave a torn record, but only as the last.

use std::collections::BTreeMap;
use std::fs::{File, TryLockError};
use std::io::{self, Read, Write};
use std::time::{Duration, Instant};

use xxhash_rust::xxh3::xxh3_64;

use super::frames::{Assembler, Frame, Kind, framed};
use super::job::Job;
use crate::algebra::control;
use crate::builtins::saved::sync;
use crate::runtime::travel::{Packer, Purpose};
use crate::runtime::{Error, Interp, Result};

const MARK: &[u8] = b"asir checkpoint ";
const VERSION_LINE: &[u8] = b"asir checkpoint 1\n";

/// A record is safe from the end of the job once it is written, and from a crash of the machine this much later.
const SYNC_INTERVAL: Duration = Duration::from_secs(1);

/// What each fingerprint is of, in the words of a refusal. Only the first must agree even under `force`.
const PARTS: [&str; 3] =
    ["another list or other arguments", "another function", "other values of global variables or other settings"];

pub struct Checkpoint {
    name: String,
    file: File,
    recorded: BTreeMap<usize, Vec<Frame>>,
    /// When the oldest record was written that may not be on the disk.
    unsynced: Option<Instant>,
}

/// The hashes of [`PARTS`].
fn fingerprints(it: &mut Interp, job: &Job) -> [[u8; 8]; 3] {
    let mut packer = Packer::new(it, Purpose::Digest);
    job.pack_arguments(packer.put(&job.items));
    let arguments = xxh3_64(&packer.finish());
    let code = xxh3_64(packer.reach_of(&job.function).as_bytes());
    [arguments, code, xxh3_64(&packer.meaning_of_arithmetic().finish())].map(u64::to_le_bytes)
}

/// The length of the contents, the hash of that, the contents, and their hash.
fn sealed(contents: &[u8]) -> Vec<u8> {
    let length = (contents.len() as u64).to_le_bytes();
    [&length, &xxh3_64(&length).to_le_bytes(), contents, &xxh3_64(contents).to_le_bytes()].concat()
}

/// The contents of the record that `bytes` start with, and what follows it; `None` unless it is intact.
fn unsealed(bytes: &[u8]) -> Option<(&[u8], &[u8])> {
    fn hashed(bytes: &[u8], length: usize) -> Option<(&[u8], &[u8])> {
        let (part, rest) = bytes.split_at_checked(length)?;
        Some((part, rest.strip_prefix(&xxh3_64(part).to_le_bytes())?))
    }
    let (length, rest) = hashed(bytes, size_of::<u64>())?;
    hashed(rest, u64::from_le_bytes(length.try_into().ok()?).try_into().ok()?)
}

/// The index and the frames in the record of an item.
fn item_in(contents: &[u8]) -> Option<(usize, Vec<Frame>)> {
    let (index, frames) = contents.split_first_chunk()?;
    let frames = Assembler::default().feed(frames).ok()?;
    let ((last, _), text) = frames.split_last()?;
    let is_finished = *last == Kind::Done && text.iter().all(|(kind, _)| matches!(kind, Kind::Output | Kind::Report));
    is_finished.then_some((u64::from_le_bytes(*index).try_into().ok()?, frames))
}

impl Checkpoint {
    /// Reads the file, or starts it if it is missing or empty. A file that is refused stays as it is.
    pub fn open(it: &mut Interp, name: &str, job: &Job, force: bool) -> Result<Checkpoint> {
        let prints = fingerprints(it, job);
        let failed = |cause: io::Error| Error::new(format!("cannot use the checkpoint {name}: {cause}"));
        let (file, bytes) = locked_and_read(name).map_err(failed)?;
        let mut checkpoint = Checkpoint { name: name.into(), file, recorded: BTreeMap::new(), unsynced: None };
        let start = [VERSION_LINE, &sealed(prints.as_flattened())].concat();
        if let Some(missing) = start.strip_prefix(&bytes[..]) {
            checkpoint.append(missing)?;
            return Ok(checkpoint);
        }
        let records = checkpoint.after_start(&bytes, &prints[..if force { 1 } else { PARTS.len() }])?;
        let torn = checkpoint.read_items(records, job.items.len()).ok_or_else(|| checkpoint.damaged())?;
        checkpoint.file.set_len((bytes.len() - torn) as u64).map_err(failed)?;
        Ok(checkpoint)
    }

    fn refused(&self, why: &str) -> Error {
        Error::new(format!("the checkpoint {} is refused: {why}", self.name))
            .hint("name another file, or remove this one to start again")
    }

    fn damaged(&self) -> Error {
        self.refused("it is damaged")
    }

    /// What follows the version and the fingerprints, which must start with `wanted`.
    fn after_start<'a>(&self, bytes: &'a [u8], wanted: &[[u8; 8]]) -> Result<&'a [u8]> {
        let rest = match bytes.strip_prefix(VERSION_LINE) {
            Some(rest) => rest,
            None if bytes.starts_with(MARK) => return Err(self.refused("its format is that of a later release")),
            None => return Err(self.refused("pmap did not write it").hint("name another file")),
        };
        let start = unsealed(rest).filter(|(prints, _)| prints.len() == PARTS.len() * size_of::<u64>());
        let (prints, rest) = start.ok_or_else(|| self.damaged())?;
        let Some(part) = wanted.iter().zip(prints.as_chunks().0).position(|(own, old)| own != old) else {
            return Ok(rest);
        };
        let refusal = self.refused(&format!("it is for {}", PARTS[part]));
        Err(if part == 0 {
            refusal
        } else {
            refusal.hint("remove it to start again, or add force=1 if its results still hold")
        })
    }

    /// Reads the records of items, and returns the length of a torn one at the end. `None` for other damage.
    fn read_items(&mut self, mut rest: &[u8], items: usize) -> Option<usize> {
        while let Some((contents, after)) = unsealed(rest) {
            control::checkpoint();
            let (index, frames) = item_in(contents).filter(|(index, _)| *index < items)?;
            self.recorded.insert(index, frames);
            rest = after;
        }
        let mut later_starts = (1..rest.len()).inspect(|_| control::checkpoint());
        later_starts.all(|start| unsealed(&rest[start..]).is_none()).then_some(rest.len())
    }

    /// The frames of the items that were finished before.
    pub fn take_recorded(&mut self) -> BTreeMap<usize, Vec<Frame>> {
        std::mem::take(&mut self.recorded)
    }

    pub fn record(&mut self, index: usize, frames: &[Frame]) -> Result<()> {
        let mut contents = (index as u64).to_le_bytes().to_vec();
        frames.iter().for_each(|(kind, bytes)| contents.extend(framed(*kind, bytes)));
        self.append(&sealed(&contents))
    }

    fn append(&mut self, bytes: &[u8]) -> Result<()> {
        self.unsynced.get_or_insert_with(Instant::now);
        self.file.write_all(bytes).map_err(|cause| self.unwritable(&cause))
    }

    fn unwritable(&self, cause: &io::Error) -> Error {
        Error::new(format!("cannot write the checkpoint {}: {cause}", self.name))
    }

    pub fn sync_if_due(&mut self) -> Result<()> {
        let due = self.unsynced.take_if(|written| written.elapsed() >= SYNC_INTERVAL);
        due.map_or(Ok(()), |_| sync(&self.file)).map_err(|cause| self.unwritable(&cause))
    }
}

impl Drop for Checkpoint {
    fn drop(&mut self) {
        let _ = self.unsynced.map(|_| sync(&self.file));
    }
}

/// The file, which is made if it is missing, and its contents.
fn locked_and_read(name: &str) -> io::Result<(File, Vec<u8>)> {
    if std::fs::metadata(name).is_ok_and(|metadata| !metadata.is_file()) {
        return Err(io::Error::other("it is not a regular file"));
    }
    let mut file = File::options().read(true).append(true).create(true).open(name)?;
    // Some network file systems have no locks, and are used all the same.
    if let Err(TryLockError::WouldBlock) = file.try_lock() {
        return Err(io::Error::other("another job is using it"));
    }
    control::make_room((file.metadata()?.len() as usize).saturating_mul(2));
    let mut bytes = Vec::new();
    file.read_to_end(&mut bytes)?;
    Ok((file, bytes))
}
