//! Cooperative stopping: long loops poll a [`Budget`], and unwind with a [`Stop`] once it is spent.

use std::sync::{Arc, OnceLock};

/// Why work ended without an answer.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Stop {
    /// The time limit passed.
    #[error("the time limit was reached")]
    Timeout,
    /// The memory limit was passed.
    #[error("the memory limit was reached")]
    Memory,
    /// Another thread, or Ctrl-C, asked for the work to end.
    #[error("cancelled")]
    Cancelled,
    /// A fixed limit was passed. The text names it.
    #[error("{0}")]
    Limit(String),
}

/// A flag that any thread may raise. Clones share it, and polling it costs one load.
#[derive(Clone, Debug, Default)]
pub struct Budget(Arc<OnceLock<Stop>>);

impl Budget {
    /// Ends the work that polls this budget. The first reason stands.
    pub fn stop(&self, reason: Stop) {
        self.0.get_or_init(|| reason);
    }

    #[inline]
    pub fn check(&self) -> Result<(), Stop> {
        self.0.get().map_or(Ok(()), |reason| Err(reason.clone()))
    }
}
