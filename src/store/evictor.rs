//! The bucketed LRU evictor. It frees memory, and deletes nothing from the database.

use super::memory::Memory;
use super::record::{Record, is_live};
use chrono::{DateTime, Utc};
use parking_lot::RwLock;
use std::collections::BTreeMap;
use std::sync::atomic::Ordering;

const BUCKETS: usize = 32;

/// A table's memory budget, and the bucketed LRU policy that keeps to it. A read or write puts a record in the open
/// bucket, which costs no lock and no list. A new bucket opens at each interval, and whenever the open one is full.
/// Over budget, the oldest buckets go.
#[derive(Clone, Copy)]
pub struct Evictor {
    pub(super) budget: usize,
}

impl Evictor {
    pub fn with_budget(bytes: usize) -> Self {
        Self { budget: bytes }
    }

    pub(super) fn bucket_size(self) -> usize {
        self.budget / BUCKETS
    }

    /// Drops what has expired, and hands the oldest keys to `evict` until memory is within the budget.
    pub(super) fn run<R: Record>(
        self,
        lock: &RwLock<Memory<R>>,
        at_interval: bool,
        now: DateTime<Utc>,
        evict: impl Fn(&mut Memory<R>, &R::Key),
    ) {
        let budget = self.budget;
        let has_expired = at_interval && lock.read().first_expiry.is_some_and(|first| first <= now);
        if at_interval {
            lock.write().open_bucket();
        }
        if !has_expired && lock.read().bytes() <= budget {
            return;
        }

        // Victims are chosen under the shared lock, so readers go on meanwhile.
        let memory = lock.read();
        let mut expired = Vec::new();
        let mut by_age = BTreeMap::<u32, Vec<R::Key>>::new();
        let mut first_expiry = None;
        for (key, entry) in &memory.entries {
            if entry.record.as_deref().is_some_and(|record| !is_live(record, || now)) {
                expired.push(key.clone());
                continue;
            }
            first_expiry =
                first_expiry.into_iter().chain(entry.record.as_ref().and_then(|record| record.expires_at())).min();
            let age = memory.bucket.wrapping_sub(entry.bucket.load(Ordering::Relaxed));
            by_age.entry(age).or_default().push(key.clone());
        }
        drop(memory);

        let mut memory = lock.write();
        memory.first_expiry = first_expiry;
        for key in &expired {
            memory.take(key);
        }
        if memory.bytes() <= budget {
            return;
        }
        if memory.mark_bytes > budget / 4 {
            memory.unmark_all_ranges();
        }
        // Going a little under the budget spreads the cost of the scan over many writes.
        for key in by_age.values().rev().flatten() {
            if memory.bytes() <= budget - budget / 8 {
                break;
            }
            evict(&mut memory, key);
        }
    }
}
