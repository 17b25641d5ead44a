//! A Risa/Asir-compatible interpreter and exact residue calculator.

mod algebra;
mod builtins;
mod cli;
mod residue;
mod runtime;
mod syntax;

#[doc(hidden)]
pub use cli::main as run_command_line;
pub use residue::api::{Poles, ResidueError, principal_parts, residues};
