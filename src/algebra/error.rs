//! Input that an algorithm cannot accept.

/// Why an algorithm refused its input. The text names the cause in a mathematician's words.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct MathError(String);

impl MathError {
    pub(crate) fn new(cause: impl Into<String>) -> Self {
        MathError(cause.into())
    }
}
