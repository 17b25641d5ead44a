//! A Risa/Asir-compatible interpreter and exact residue calculator.
//!
//! [`Interpreter`] evaluates Asir source. [`residues`] and [`principal_parts`] compute directly,
//! without the language.
//!
//! Limits and interrupts are carried by unwinding, so do not build with `panic = "abort"`.

#![warn(missing_docs)]
#![allow(unexpected_cfgs, reason = "cargo fuzz sets `fuzzing`")]

mod algebra;
mod builtins;
mod cli;
#[cfg(fuzzing)]
pub mod fuzzing;
mod interpreter;
mod residue;
mod runtime;
mod syntax;

#[doc(hidden)]
pub use cli::main as run_command_line;
pub use interpreter::{EvalError, Interpreter};
pub use residue::api::{Poles, ResidueError, principal_parts, residues};
