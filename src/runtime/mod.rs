//! Values, names, compiling, evaluating and printing.

mod args;
pub mod arith;
pub mod bigfloat;
mod builtin;
mod call;
mod compile;
pub mod dist;
mod error;
mod forms;
mod functions;
mod interp;
mod load;
mod output;
pub mod poly;
pub mod print;
pub mod quote;
mod scope;
mod settings;
mod structs;
mod value;
mod vars;

pub use args::Args;
pub use builtin::{Builtin, Catalogue, Library, Origin};
pub use call::Options;
pub use compile::{CallSite, Calls};
pub use error::{Error, ErrorKind, Result, guarded};
pub use functions::{Definition, Function};
pub use interp::Interp;
pub use load::Mode;
pub use output::Capture;
pub use poly::{Frac, Poly};
pub use settings::Settings;
pub use structs::Struct;
pub use value::{List, Matrix, Object, Symbol, Value, Vector};
pub use vars::{Form, Var, VarKind};
