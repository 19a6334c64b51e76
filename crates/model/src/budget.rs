//! Cooperative stopping: long loops poll a [`Budget`], and unwind with a [`Stop`] once it is spent.

use std::sync::atomic::{AtomicI64, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, OnceLock};
use std::time::{Duration, Instant};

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
    /// A fault in metaowl itself, on its way to `Error::Internal`. No call returns it.
    #[doc(hidden)]
    #[error("{0}")]
    Internal(String),
}

impl Stop {
    /// The result of work that may be given up: `None` if it was stopped. A fault of our own is still an error.
    #[doc(hidden)]
    pub fn optional<T>(result: Result<T, Self>) -> Result<Option<T>, Self> {
        match result {
            Err(fault @ Self::Internal(_)) => Err(fault),
            result => Ok(result.ok()),
        }
    }
}

/// A flag that any thread may raise. Clones share it, and polling it costs one load.
#[derive(Clone, Debug, Default)]
pub struct Budget(Arc<State>);

#[derive(Debug, Default)]
struct State {
    reason: OnceLock<Stop>,
    /// The polls that are left, and the budget that they are taken from.
    quota: Option<(AtomicI64, Budget)>,
}

impl Budget {
    /// One that ends with this one, or times out after so many polls, which unlike seconds are the same on every machine.
    #[must_use]
    pub fn at_most(&self, polls: i64) -> Self {
        Self(Arc::new(State { reason: OnceLock::new(), quota: Some((polls.into(), self.clone())) }))
    }

    /// Ends the work that polls this budget. The first reason stands.
    pub fn stop(&self, reason: Stop) {
        self.0.reason.get_or_init(|| reason);
    }

    #[inline]
    pub fn check(&self) -> Result<(), Stop> {
        if self.0.quota.is_some() {
            self.spend();
        }
        self.0.reason.get().map_or(Ok(()), |reason| Err(reason.clone()))
    }

    #[inline(never)]
    fn spend(&self) {
        let Some((left, outer)) = &self.0.quota else { return };
        if let Err(reason) = outer.check() {
            self.stop(reason);
        } else if left.fetch_sub(1, Ordering::Relaxed) <= 0 {
            self.stop(Stop::Timeout);
        }
    }

    /// Runs optional `work` on a budget that ends after `allowance`, or with this one. See [`Stop::optional`].
    pub fn within<T>(&self, allowance: Duration, work: impl FnOnce(&Self) -> T) -> T {
        let (inner, start) = (&Self::default(), Instant::now());
        let (running, finished) = mpsc::channel::<()>();
        std::thread::scope(|scope| {
            scope.spawn(move || {
                while finished.recv_timeout(Duration::from_millis(10)) == Err(RecvTimeoutError::Timeout) {
                    if start.elapsed() > allowance || self.check().is_err() {
                        inner.stop(Stop::Timeout);
                    }
                }
            });
            let result = work(inner);
            drop(running);
            result
        })
    }
}
