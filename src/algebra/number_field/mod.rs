//! Algebraic number fields and towers of them.
