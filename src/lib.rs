//! A Risa/Asir-compatible interpreter and exact residue calculator.

mod algebra;
mod residue;
