//! Squarefree decomposition and factoring.
