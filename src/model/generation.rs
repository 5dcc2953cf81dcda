//! A count of the changes that can alter any answer: to the sites, and purges.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

/// A counter of the changes that can alter any answer. What was made in one generation is not used in the next. Clones
/// count together.
#[derive(Clone, Default)]
pub struct Generation(Arc<AtomicU64>);

impl Generation {
    /// Read it before what it guards.
    pub fn number(&self) -> u64 {
        self.0.load(Ordering::Acquire)
    }

    /// Call it after the change can be seen.
    pub fn advance(&self) {
        self.0.fetch_add(1, Ordering::AcqRel);
    }
}
