//! OpenXM, as client and as server, after OX-RFC-100 and OX-RFC-102. `docs/openxm.md` is the user's view.
//!
//! From the bottom: a [`Stream`] carries bytes and a [`Control`] carries signals (`transport`). A `Wire` buffers
//! them, so that Ctrl-C tears no message, and a `Connection` exchanges messages, whose values are in the common
//! format (`cmo`) or in that of saved files. On top are the client's built-ins (`calls`) and the server's stack
//! machine (`engine`). `start` makes the streams: to child processes, through ssh, or from a script's sockets.

mod calls;
mod cmo;
mod codes;
mod connection;
mod engine;
mod group;
mod mathcap;
mod message;
mod os;
mod plotter;
mod servers;
mod start;
#[cfg(test)]
mod tests;
mod transport;
mod wire;

pub use engine::{inherited_stream, serve};
#[cfg(any(test, fuzzing))]
pub use message::decode_all;
pub use plotter::announce_window;
pub use servers::shut_down;
pub use start::{SERVER_FLAG, run_launcher, use_this_program, without_launching};

#[cfg(feature = "mpi")]
pub(super) use {
    os::kill, start::server_command, transport::Control, transport::Signal, transport::Stream, wire::Wire,
};

use super::Topic;

pub(super) const TOPICS: &[Topic] = &[start::TOPIC, calls::TOPIC, group::TOPIC, cmo::TOPIC];
