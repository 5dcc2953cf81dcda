//! The bucketed LRU evictor. It frees memory, and deletes nothing from the database.

use super::record::{Record, is_live};
use super::table::Table;
use std::collections::BTreeMap;
use std::sync::atomic::Ordering;

const BUCKETS: usize = 32;

/// A read or write puts a record in the open bucket, which costs no lock and no list. A new bucket opens
/// at each interval, and whenever the open one is full. Over budget, the oldest buckets go.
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
}

impl<R: Record> Table<R> {
    pub(super) fn is_over_budget(&self) -> bool {
        self.bytes() > self.config.evictor.budget
    }

    /// Runs in a commit, which holds the table's lock, so it cannot take a record that another commit needs.
    pub(super) fn run_evictor(&self, at_interval: bool) {
        self.eviction_asked.store(false, Ordering::Relaxed);
        let (budget, now) = (self.config.evictor.budget, self.shared.clock.now());
        let has_expired = at_interval && self.memory.read().first_expiry.is_some_and(|first| first <= now);
        if at_interval {
            self.memory.write().open_bucket();
        }
        if !has_expired && !self.is_over_budget() {
            return;
        }

        // Victims are chosen under the shared lock, so readers go on meanwhile.
        let memory = self.memory.read();
        let (mut expired, mut by_age) = (Vec::new(), BTreeMap::<u32, Vec<R::Key>>::new());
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

        let mut memory = self.memory.write();
        memory.first_expiry = first_expiry;
        expired.iter().for_each(|key| drop(memory.take(key)));
        if memory.bytes() <= budget {
            return;
        }
        if memory.mark_bytes > budget / 4 {
            memory.doubt_all_ranges();
        }
        // Going a little under the budget spreads the cost of the scan over many writes.
        for key in by_age.values().rev().flatten() {
            if memory.bytes() <= budget - budget / 8 {
                break;
            }
            if self.config.loader.is_some() {
                memory.forget(key);
            } else {
                self.discard(&mut memory, key);
            }
        }
    }
}
