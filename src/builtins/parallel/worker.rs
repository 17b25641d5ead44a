//! A worker, and both ends of each message that it gets or sends.

use std::io::{self, Write};
use std::path::PathBuf;
use std::rc::Rc;

use xxhash_rust::xxh3::xxh3_64_with_seed;

use super::frames::{Assembler, Kind, framed};
use super::job::Job;
use crate::algebra::control;
use crate::builtins::polynomial::random;
use crate::runtime::travel::{Packer, Purpose, Unpacker, damaged};
use crate::runtime::{Error, Function, Interp, Novelty, Options, Result, Value, guarded};

/// Where a worker's frames go.
pub type Outlet = Rc<dyn Fn(&[u8]) -> io::Result<()>>;

/// Ranks of an MPI job could have different releases installed.
const RELEASE: &str = env!("CARGO_PKG_VERSION");

/// The contents of a `Setup`.
pub fn pack_setup(it: &mut Interp, job: &Job) -> Vec<u8> {
    let (seed, folder) = (random::seed_of_state(it), std::env::current_dir().ok());
    let mut packer = Packer::new(it, Purpose::Snapshot);
    job.pack_arguments(packer.bytes(RELEASE.as_bytes()).snapshot().put(&folder).put(&seed).put(&job.function));
    packer.finish()
}

/// The contents of an `Item`.
pub fn pack_item(it: &mut Interp, index: usize, item: &Value) -> Vec<u8> {
    Packer::new(it, Purpose::Exchange).put(&index).put(item).finish()
}

/// The result in a `Done`, and whether its computation drew random numbers.
pub fn unpack_result(it: &mut Interp, contents: &[u8]) -> Result<(Value, bool)> {
    Unpacker::read(it, Purpose::Exchange, contents, |unpacker| {
        unpacker.new_variables()?;
        let (value, drew, errors) = unpacker.get()?;
        unpacker.it.add_errors(errors);
        Ok((value, drew))
    })
}

/// The error in a `Failed`, or else what is wrong with that.
pub fn unpack_error(it: &mut Interp, contents: &[u8]) -> Error {
    Unpacker::read(it, Purpose::Exchange, contents, Unpacker::get).unwrap_or_else(|damage| damage)
}

/// Sends what is written at once, so that a long item shows what it prints.
struct Printing(Kind, Outlet);

impl Write for Printing {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.1(&framed(self.0, bytes)).map(|()| bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// What a `Setup` gives besides the snapshot.
pub struct Task {
    folder: Option<PathBuf>,
    seed: u64,
    function: Rc<Function>,
    further: Vec<Value>,
    options: Options,
    novelty: Option<Novelty>,
}

impl Task {
    /// Reads a `Setup` into a new interpreter.
    pub fn unpack(it: &mut Interp, setup: &[u8]) -> Result<Task> {
        Unpacker::read(it, Purpose::Snapshot, setup, |unpacker| {
            if unpacker.bytes()? != RELEASE.as_bytes() {
                return Err(Error::new(format!("a worker runs another release of asir, {RELEASE}")));
            }
            unpacker.snapshot()?;
            let (folder, seed, function, further) = unpacker.get()?;
            Ok(Task { folder, seed, function, further, options: Options::new(unpacker.get()?), novelty: None })
        })
    }

    /// From the contents of an `Item` to those of its `Done`.
    fn run(&mut self, it: &mut Interp, contents: &[u8]) -> Result<Vec<u8>> {
        let (index, item): (u64, Value) = Unpacker::read(it, Purpose::Exchange, contents, Unpacker::get)?;
        let args: Vec<Value> = [item].into_iter().chain(self.further.iter().cloned()).collect();
        let (novelty, errors) = (*self.novelty.insert(it.watch_new_variables(self.novelty)), it.error_count());
        // Random numbers depend on the item, and not on which worker gets it.
        let seed = xxh3_64_with_seed(&index.to_le_bytes(), self.seed);
        let (result, drew) = random::with_own_streams(it, seed, |it| it.call(&self.function, &args, &self.options));
        let outcome = (result?, drew, it.error_count() - errors);
        Ok(Packer::new(it, Purpose::Exchange).new_variables(novelty).put(&outcome).finish())
    }
}

/// An interpreter that answers frames.
pub struct Worker {
    it: Interp,
    outlet: Outlet,
    assembler: Assembler,
    task: Option<Task>,
}

impl Worker {
    pub fn new(outlet: Outlet) -> Worker {
        let [out, err] = [Kind::Output, Kind::Report].map(|kind| Box::new(Printing(kind, outlet.clone())));
        let it = Interp::new(crate::builtins::catalogue(), out, err);
        Worker { it, outlet, assembler: Assembler::default(), task: None }
    }

    /// Acts on the next bytes from the dealer. An error means that the conversation cannot go on.
    pub fn feed(&mut self, bytes: &[u8]) -> Result<()> {
        for (kind, contents) in self.assembler.feed(bytes)? {
            match (kind, &mut self.task) {
                (Kind::Setup, None) => {
                    let task = self.task.insert(guarded(|| Task::unpack(&mut self.it, &contents))?);
                    // A rank on another machine may lack the folder. Then only the files in it are out of reach.
                    let is_elsewhere = |folder: &&PathBuf| std::env::current_dir().ok().as_ref() != Some(folder);
                    let _ = task.folder.as_ref().filter(is_elsewhere).map(std::env::set_current_dir);
                }
                (Kind::Item, Some(task)) => {
                    match guarded(|| Ok(framed(Kind::Done, &task.run(&mut self.it, &contents)?))) {
                        Ok(frame) => (self.outlet)(&frame)?,
                        Err(error) => self.fail(error)?,
                    }
                }
                _ => return Err(damaged("expected one setup and then items")),
            }
        }
        Ok(())
    }

    /// Whether the bytes so far are whole frames.
    pub fn is_between_frames(&self) -> bool {
        self.assembler.is_between_frames()
    }

    /// Answers the present item with an error.
    pub fn fail(&mut self, mut error: Error) -> io::Result<()> {
        if error.message().contains("ASIR_MEMORY_MB") && super::role() == super::Role::Worker {
            error =
                error.hint("this limit is one worker's share; with pmap(...|workers=N), fewer workers get more each");
        }
        let pack = || framed(Kind::Failed, &Packer::new(&mut self.it, Purpose::Exchange).put(&error).finish());
        (self.outlet)(&control::unstoppable(pack))
    }
}
