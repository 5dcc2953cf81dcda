//! Keeps visitors' connections within the files that the process may open, and says when they reach that.

use parking_lot::Mutex;
use std::sync::Arc;
use std::time::{Duration, Instant};

const MAX_CONNECTIONS: u64 = 50_000;
const WARN_EVERY: Duration = Duration::from_secs(60);

/// The limit on open connections. Each holds a clone of the `Arc`, which is how they are counted.
pub struct ConnectionLimit {
    /// Each worker takes so many, and further ones wait to be accepted.
    pub for_each_worker: usize,
    pub workers: usize,
    open: Arc<()>,
    warned_at: Mutex<Option<Instant>>,
}

impl ConnectionLimit {
    /// Raises the process's limit on open files as far as it may. A quarter of them are left for sites and the database.
    pub fn new() -> Self {
        let files = rlimit::increase_nofile_limit(MAX_CONNECTIONS * 4 / 3).unwrap_or(1024);
        let workers = std::thread::available_parallelism().map_or(2, usize::from);
        let for_each_worker = ((files / 4 * 3).min(MAX_CONNECTIONS) as usize / workers).max(1);
        Self { for_each_worker, workers, open: Arc::new(()), warned_at: Mutex::new(None) }
    }

    /// Counts a connection for as long as the result is kept.
    pub fn count_one(&self) -> Arc<()> {
        let most = self.for_each_worker * self.workers;
        let mut warned_at = self.warned_at.lock();
        if Arc::strong_count(&self.open) >= most && warned_at.is_none_or(|at| at.elapsed() >= WARN_EVERY) {
            tracing::warn!(
                "{most} connections are open, so further ones must wait. Raise the limit on open files, or limit them in a proxy"
            );
            *warned_at = Some(Instant::now());
        }
        Arc::clone(&self.open)
    }
}
