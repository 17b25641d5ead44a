//! Term orders and Groebner bases.

mod order;

pub use order::{ModuleOrder, OrderKind, TermOrder};
