//! The stream of bytes between the dealer and a worker.
//!
//! A frame is a byte for its kind, eight for its length, and then its contents. The dealer sends a `Setup` and then
//! one `Item` at a time. The worker answers each item with any number of `Output` and `Report`, then `Done` or `Failed`.

use crate::algebra::{control, memory};
use crate::runtime::Result;
use crate::runtime::travel::{damaged, require};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// Text for the standard output.
    Output,
    /// Text for the standard error.
    Report,
    Done,
    Failed,
    Setup,
    Item,
}

const KINDS: [Kind; 6] = [Kind::Output, Kind::Report, Kind::Done, Kind::Failed, Kind::Setup, Kind::Item];
const HEAD: usize = 9;

/// A kind and its contents.
pub type Frame = (Kind, Vec<u8>);

/// The bytes of a frame.
pub fn framed(kind: Kind, contents: &[u8]) -> Vec<u8> {
    control::make_room(contents.len());
    [&[kind as u8][..], &(contents.len() as u64).to_le_bytes(), contents].concat()
}

/// Makes frames of bytes that arrive in any pieces. It grows only as they arrive.
#[derive(Default)]
pub struct Assembler {
    head: Vec<u8>,
    contents: Vec<u8>,
}

impl Assembler {
    /// The frames that `bytes` complete.
    pub fn feed(&mut self, mut bytes: &[u8]) -> Result<Vec<Frame>> {
        let mut frames = Vec::new();
        let mut fill = |part: &mut Vec<u8>, length: usize| {
            let (wanted, rest) = bytes.split_at(bytes.len().min(length - part.len()));
            part.extend_from_slice(wanted);
            bytes = rest;
            part.len() == length
        };
        while fill(&mut self.head, HEAD) {
            let kind = *KINDS.get(usize::from(self.head[0])).ok_or_else(|| damaged("expected a kind of message"))?;
            let length = self.head[1..].iter().rev().fold(0, |length, &byte| length << 8 | u64::from(byte));
            require(length <= memory::limit() as u64, "a message within the memory limit")?;
            if !fill(&mut self.contents, length as usize) {
                break;
            }
            self.head.clear();
            frames.push((kind, std::mem::take(&mut self.contents)));
        }
        Ok(frames)
    }

    pub fn is_between_frames(&self) -> bool {
        self.head.is_empty()
    }
}
