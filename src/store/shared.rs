//! The database, clock and commit counter of one cache.

use super::loader::Backend;
use crate::model::Clock;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

/// What a cache and its tables have in common.
pub(super) struct CacheContext {
    pub backend: Arc<dyn Backend>,
    pub clock: Clock,
    last_stamp: AtomicU64,
}

impl CacheContext {
    pub fn new(backend: Arc<dyn Backend>, clock: Clock) -> Self {
        Self { backend, clock, last_stamp: AtomicU64::new(0) }
    }

    pub fn last_stamp(&self) -> u64 {
        self.last_stamp.load(Ordering::Acquire)
    }

    pub fn next_stamp(&self) -> u64 {
        self.last_stamp.fetch_add(1, Ordering::AcqRel) + 1
    }
}
