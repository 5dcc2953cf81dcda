//! One segment of a cache: a table's configuration, its memory, and its way to the database.

use super::error::StoreError;
use super::evictor::Evictor;
use super::loader::{Loader, Selection};
use super::memory::{Attribute, Memory};
use super::record::{Index, IndexRange, Record, Value};
use super::shared::CacheContext;
use chrono::{DateTime, Utc};
use parking_lot::RwLock;
use std::hash::{BuildHasher, Hash};
use std::ops::RangeInclusive;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

/// Changes are tracked by stripes of keys and index values, so removed and evicted keys need no trace.
/// Two keys that share a stripe can cause a needless conflict, never a missed one.
const STRIPES: usize = 4096;
/// One more stripe, which every change touches. Reads of a range depend on it.
pub(super) const ANY_CHANGE: usize = STRIPES;
const LOAD_LOCKS: usize = 64;

/// A table's name, loader, evictor and indexes.
pub struct TableConfig<R> {
    pub(super) name: &'static str,
    pub(super) loader: Option<Loader<R>>,
    pub(super) evictor: Evictor,
    pub(super) indexes: Vec<(&'static str, Attribute<R>)>,
}

impl<R: Record> TableConfig<R> {
    /// Without a loader, the table lives in memory alone, and what is evicted is gone.
    pub fn new(name: &'static str, evictor: Evictor) -> Self {
        Self { name, loader: None, evictor, indexes: Vec::new() }
    }

    pub fn loader(self, loader: Loader<R>) -> Self {
        Self { loader: Some(loader), ..self }
    }

    pub fn index<V: Into<Value> + 'static>(mut self, index: &Index<R, V>) -> Self {
        let value = index.value;
        self.indexes.push((index.column, Arc::new(move |record| value(record).into())));
        self
    }
}

/// What one table holds in memory, by its own estimate.
pub struct MemoryUsage {
    pub table: &'static str,
    pub entries: usize,
    pub bytes: usize,
    pub budget: usize,
}

/// The records of one type, in memory and, with a loader, in the database.
pub struct Table<R: Record> {
    pub(super) number: usize,
    pub(super) config: TableConfig<R>,
    pub(super) shared: Arc<CacheContext>,
    pub(super) memory: RwLock<Memory<R>>,
    /// Readers who miss the same thing queue at one lock, and all but the first then find it in memory.
    load_locks: Vec<tokio::sync::Mutex<()>>,
    pub(super) eviction_requested: AtomicBool,
    hasher: foldhash::fast::RandomState,
}

impl<R: Record> Table<R> {
    pub(super) fn new(number: usize, config: TableConfig<R>, shared: Arc<CacheContext>) -> Self {
        let attributes = config.indexes.iter().map(|(_, attribute)| Arc::clone(attribute));
        Self {
            number,
            memory: RwLock::new(Memory::new(attributes, STRIPES + 1, config.evictor.bucket_size())),
            config,
            shared,
            load_locks: (0..LOAD_LOCKS).map(|_| tokio::sync::Mutex::default()).collect(),
            eviction_requested: AtomicBool::new(false),
            hasher: Default::default(),
        }
    }

    /// What the table takes in memory, by its own estimate.
    pub fn bytes(&self) -> usize {
        self.memory.read().bytes()
    }

    /// Every value of a text index, outside any transaction. It may hold some that are gone.
    pub async fn texts(&self, index: &Index<R, Arc<str>>) -> Result<Vec<String>, StoreError> {
        let position = self.position(index.column)?;
        if self.config.loader.is_some() {
            return self.shared.backend.texts(self.config.name, index.column).await;
        }
        let text = |value: &Value| if let Value::Text(text) = value { Some(text.to_string()) } else { None };
        Ok(self.memory.read().indexes[position].values().filter_map(text).collect())
    }

    /// What the database has in a range of an index, outside any transaction. Memory is not filled with it.
    pub async fn scan<V: Into<Value>>(
        &self,
        index: &Index<R, V>,
        values: RangeInclusive<V>,
    ) -> Result<Vec<R>, StoreError> {
        let IndexRange { low, high, .. } = self.span(index, values)?;
        Ok(self
            .load(Selection::Between(index.column, low, high))
            .await?
            .into_iter()
            .map(|(record, _)| record)
            .collect())
    }

    /// Another process may have changed these records, so the next read of them asks the database.
    /// The table's loader must have a `recheck_after`.
    pub fn recheck_soon<V: Into<Value>>(&self, index: &Index<R, V>, values: RangeInclusive<V>) {
        let span = match self.span(index, values) {
            Ok(span) => span,
            Err(error) => {
                tracing::error!("records of `{}` will not be rechecked: {error}", self.config.name);
                return;
            }
        };
        let mut memory = self.memory.write();
        memory.age_ranges(Some(&span));
        // A read that is under way may have come too early.
        memory.stamps[self.stripe_of_span(&span)] = self.shared.next_stamp();
    }

    pub fn recheck_all_soon(&self) {
        let mut memory = self.memory.write();
        memory.age_ranges(None);
        memory.stamps.fill(self.shared.next_stamp());
    }

    /// Drops an entry that the database no longer agrees with. Whoever read it must start again.
    pub(super) fn discard(&self, memory: &mut Memory<R>, key: &R::Key) {
        let old = memory.forget(key);
        self.stamp(memory, key, [old.as_deref(), None], self.shared.next_stamp());
    }

    pub(super) fn is_due(&self, checked_at: DateTime<Utc>) -> bool {
        self.recheck_after().is_some_and(|time| checked_at + time <= self.shared.clock.now())
    }

    pub(super) fn recheck_after(&self) -> Option<std::time::Duration> {
        self.config.loader.as_ref()?.recheck_after
    }

    pub(super) fn is_over_budget(&self) -> bool {
        self.bytes() > self.config.evictor.budget
    }

    /// Runs in a commit, which holds the table's lock, so it cannot take a record that another commit needs.
    pub(super) fn run_evictor(&self, at_interval: bool) {
        self.eviction_requested.store(false, Ordering::Relaxed);
        self.config.evictor.run(&self.memory, at_interval, self.shared.clock.now(), |memory, key| {
            if self.config.loader.is_some() {
                memory.forget(key);
            } else {
                self.discard(memory, key);
            }
        });
    }

    fn position(&self, column: &str) -> Result<usize, StoreError> {
        let position = self.config.indexes.iter().position(|(own, _)| *own == column);
        position.ok_or(StoreError::Misuse("the table was not given this index"))
    }

    pub(super) fn span<V: Into<Value>>(
        &self,
        index: &Index<R, V>,
        values: RangeInclusive<V>,
    ) -> Result<IndexRange, StoreError> {
        let (low, high) = values.into_inner();
        Ok(IndexRange { index: self.position(index.column)?, low: low.into(), high: high.into() })
    }

    pub(super) fn stripe(&self, of: &impl Hash) -> usize {
        self.hasher.hash_one(of) as usize % STRIPES
    }

    pub(super) fn stripe_of_span(&self, span: &IndexRange) -> usize {
        if span.low == span.high { self.stripe(&(span.index, &span.low)) } else { ANY_CHANGE }
    }

    pub(super) fn load_lock(&self, of: &impl Hash) -> &tokio::sync::Mutex<()> {
        &self.load_locks[self.stripe(of) % LOAD_LOCKS]
    }

    /// Notes that a key changed from or to these records, so that transactions which read it conflict.
    pub(super) fn stamp(&self, memory: &mut Memory<R>, key: &R::Key, records: [Option<&R>; 2], stamp: u64) {
        let values = records.into_iter().flatten().flat_map(|record| {
            self.config.indexes.iter().enumerate().map(move |(index, (_, attribute))| (index, attribute(record)))
        });
        for stripe in values.map(|(index, value)| self.stripe(&(index, &value))).chain([self.stripe(key), ANY_CHANGE]) {
            memory.stamps[stripe] = memory.stamps[stripe].max(stamp);
        }
    }

    /// Records from the database, with their versions. A table without a loader has none there.
    pub(super) async fn load(&self, selection: Selection) -> Result<Vec<(R, i64)>, StoreError> {
        let Some(loader) = &self.config.loader else { return Ok(Vec::new()) };
        let rows = self.shared.backend.load(self.config.name, selection).await?;
        let unreadable = |error: serde_json::Error| StoreError::Encoding(self.config.name, error.to_string());
        rows.into_iter().map(|row| Ok(((loader.decode)(&row.body).map_err(unreadable)?, row.version))).collect()
    }
}
