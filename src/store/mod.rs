//! A segmented, transactional cache over SQLite or PostgreSQL, after Sandmann's design. It is generic
//! over its records, and reaches the database through a [`Backend`].
//!
//! A [`Store`] hands out named [`Cache`]s. A cache has [`Table`]s, each with its own loader, evictor and
//! indexes, and a [`Transaction`](transaction::Transaction) spans any of one cache's tables.
//!
//! Transactions are **serializable**. Each reads one snapshot, and gets [`StoreError::Conflict`] rather than
//! see or overwrite a later commit. Between processes that share a database, no update is lost, but a
//! reader may see another process's change late.

mod buffer;
mod cache;
mod commit;
mod error;
mod evictor;
mod loader;
mod locks;
mod memory;
mod reading;
mod record;
mod shared;
mod table;
mod transaction;

pub use cache::Cache;
pub use error::StoreError;
pub use evictor::Evictor;
pub use loader::{Backend, Loader, Pending, Selection, StoredRow, Writes};
pub use record::{Index, Record, Value};
pub use table::{MemoryUsage, Table, TableConfig};

use crate::model::Clock;
use parking_lot::Mutex;
use std::collections::HashMap;
use std::sync::Arc;
use std::time::Duration;

const EVICT_EVERY: Duration = Duration::from_secs(5);
const EVICTIONS_A_SWEEP: u32 = 12;

/// The manager of named caches over one database.
pub struct Store {
    backend: Arc<dyn Backend>,
    clock: Clock,
    caches: Mutex<HashMap<&'static str, Arc<Cache>>>,
}

impl Store {
    pub fn new(backend: Arc<dyn Backend>, clock: Clock) -> Self {
        Self { backend, clock, caches: Mutex::default() }
    }

    /// The cache of this name, made if it is new.
    pub fn cache(&self, name: &'static str) -> Arc<Cache> {
        let new = || Arc::new(Cache::new(Arc::clone(&self.backend), self.clock.clone()));
        Arc::clone(self.caches.lock().entry(name).or_insert_with(new))
    }

    /// Evicts and sweeps at intervals, for ever.
    pub async fn maintain(self: Arc<Self>) {
        loop {
            self.sweep().await;
            for _ in 0..EVICTIONS_A_SWEEP {
                tokio::time::sleep(EVICT_EVERY).await;
                self.evict().await;
            }
        }
    }

    pub async fn evict(&self) {
        for cache in self.caches() {
            cache.evict().await;
        }
    }

    /// Clears the database of what has expired or is over budget. If it is away, the next sweep does.
    pub async fn sweep(&self) {
        for cache in self.caches() {
            if let Err(error) = cache.sweep().await {
                tracing::debug!("the database was not swept: {error}");
            }
        }
    }

    /// Every table's, by name.
    pub fn memory_usages(&self) -> Vec<MemoryUsage> {
        let mut all: Vec<_> = self.caches().iter().flat_map(|cache| cache.memory_usages()).collect();
        all.sort_by_key(|memory_usage| memory_usage.table);
        all
    }

    fn caches(&self) -> Vec<Arc<Cache>> {
        self.caches.lock().values().cloned().collect()
    }
}

#[cfg(test)]
mod tests;
