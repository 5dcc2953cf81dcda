//! The paper's first step: what was worked out for a query, by its canonical text, behind a Bloom filter.

use super::bloom_filter::BloomFilter;
use crate::memory_cache::MemoryCache;
use crate::store::MemoryUsage;
use chrono::{DateTime, Utc};
use std::sync::Arc;

/// Results by query. A key holds all that its result was made from, so no entry is ever out of date, only unused.
pub struct QueryCache<T> {
    results: MemoryCache<String, Arc<T>>,
    /// The paper's query Bloom filter.
    queries: BloomFilter,
}

impl<T> QueryCache<T> {
    pub fn new(memory: usize) -> Self {
        Self { results: MemoryCache::new("queries", memory), queries: BloomFilter::default() }
    }

    pub fn get(&self, key: &String) -> Option<Arc<T>> {
        if self.queries.may_hold(key) { self.results.get(key) } else { None }
    }

    /// `bytes` is what the result takes in memory.
    pub fn insert(&self, key: String, result: Arc<T>, bytes: usize) {
        self.queries.insert(&key);
        let key_bytes = key.capacity();
        self.results.insert(key, result, key_bytes + bytes);
    }

    /// Rebuilds the Bloom filter if it is due.
    pub async fn upkeep(&self, now: DateTime<Utc>) {
        self.queries.upkeep(now, async { Ok(self.results.keys_where(|_| true)) }).await;
    }

    pub fn memory_usage(&self) -> MemoryUsage {
        self.results.memory_usage()
    }
}
