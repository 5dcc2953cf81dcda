//! A cache in memory alone, with a budget in bytes. It holds what can be made again from the store.

use crate::store::MemoryUsage;
use quick_cache::sync::{Cache, DefaultLifecycle};
use quick_cache::{OptionsBuilder, Weighter};
use std::hash::Hash;

/// A map that evicts its least used entries to stay within its budget. One entry may take nearly all of it.
pub struct MemoryCache<K, V> {
    name: &'static str,
    entries: Cache<K, (V, usize), ByBytes, foldhash::fast::RandomState>,
}

/// Weighs an entry by the bytes that it was inserted with.
#[derive(Clone)]
struct ByBytes;

impl<K, V> Weighter<K, (V, usize)> for ByBytes {
    fn weight(&self, _: &K, (_, bytes): &(V, usize)) -> u64 {
        (size_of::<(K, V)>() + bytes) as u64
    }
}

impl<K: Eq + Hash + Clone, V: Clone> MemoryCache<K, V> {
    /// `name` is what the admin's pages and the metrics call it.
    pub fn new(name: &'static str, budget: usize) -> Self {
        // The budget is divided among the shards, so with several a large entry would fit none.
        let options =
            OptionsBuilder::new().shards(1).weight_capacity(budget as u64).estimated_items_capacity(1000).build();
        let options = options.expect("the options are complete");
        Self { name, entries: Cache::with_options(options, ByBytes, Default::default(), DefaultLifecycle::default()) }
    }

    pub fn get(&self, key: &K) -> Option<V> {
        self.entries.get(key).map(|(value, _)| value)
    }

    /// `bytes` is what the entry holds beyond its own size.
    pub fn insert(&self, key: K, value: V, bytes: usize) {
        self.entries.insert(key, (value, bytes));
    }

    pub fn retain(&self, is_kept: impl Fn(&V) -> bool) {
        self.entries.retain(|_, (value, _)| is_kept(value));
    }

    pub fn keys_where(&self, is_wanted: impl Fn(&V) -> bool) -> Vec<K> {
        self.entries.iter().filter(|(_, (value, _))| is_wanted(value)).map(|(key, _)| key).collect()
    }

    pub fn memory_usage(&self) -> MemoryUsage {
        MemoryUsage {
            table: self.name,
            entries: self.entries.len(),
            bytes: self.entries.weight() as usize,
            budget: self.entries.capacity() as usize,
        }
    }
}
