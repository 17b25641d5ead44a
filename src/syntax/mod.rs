//! From bytes to syntax trees: [`decode`], the [`Preprocessor`], then the [`Reader`].

pub mod ast;
mod bulk;
mod diagnostic;
mod encoding;
mod explain;
mod expression;
mod nesting;
mod parts;
mod plausibility;
mod preprocess;
mod reader;
mod skim;
mod source;
mod statement;
mod walk;

pub use bulk::{Cursor, Node, Packed};
pub use diagnostic::{Diagnostic, Severity};
pub use encoding::decode;
pub use parts::{FileParts, UnitParts};
pub use preprocess::Preprocessor;
pub use reader::{Completeness, Read, Reader, completeness};
pub use source::{Location, Unit};

/// Runs `work` with enough stack for one more level of a recursion over user data.
#[inline]
pub fn with_stack<T>(work: impl FnOnce() -> T) -> T {
    crate::algebra::control::grow_stack(512 << 10, 16 << 20, work)
}
