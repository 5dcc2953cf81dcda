//! One segment of a cache: a table's configuration, its memory, and its way to the database.

use super::cache::Shared;
use super::evictor::Evictor;
use super::loader::{EXPIRY_COLUMN, Loader, Pending, Selection};
use super::memory::{Attribute, Memory};
use super::record::{Index, Record, Span, Value};
use super::{StoreError, Transaction};
use parking_lot::RwLock;
use std::any::Any;
use std::hash::{BuildHasher, Hash};
use std::ops::RangeInclusive;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

/// Changes are tracked by stripes of keys and index values, so removed and evicted keys need no trace.
/// Two keys that share a stripe can cause a needless conflict, never a missed one.
const STRIPES: usize = 4096;
/// One more stripe, which every change touches. Reads of a range depend on it.
pub(super) const ANY_CHANGE: usize = STRIPES;
const GATES: usize = 64;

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
pub struct Footprint {
    pub table: &'static str,
    pub entries: usize,
    pub bytes: usize,
    pub budget: usize,
}

pub struct Table<R: Record> {
    pub(super) number: usize,
    pub(super) config: TableConfig<R>,
    pub(super) shared: Arc<Shared>,
    pub(super) memory: RwLock<Memory<R>>,
    /// Readers who miss the same thing queue at one gate, and all but the first then find it in memory.
    gates: Vec<tokio::sync::Mutex<()>>,
    pub(super) eviction_asked: AtomicBool,
    hasher: foldhash::fast::RandomState,
}

impl<R: Record> Table<R> {
    pub(super) fn new(number: usize, config: TableConfig<R>, shared: Arc<Shared>) -> Self {
        let attributes = config.indexes.iter().map(|(_, attribute)| Arc::clone(attribute));
        Self {
            number,
            memory: RwLock::new(Memory::new(attributes, STRIPES + 1, config.evictor.bucket_size())),
            config,
            shared,
            gates: (0..GATES).map(|_| tokio::sync::Mutex::default()).collect(),
            eviction_asked: AtomicBool::new(false),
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
        let Span { low, high, .. } = self.span(index, values)?;
        Ok(self
            .load(Selection::Between(index.column, low, high))
            .await?
            .into_iter()
            .map(|(record, _)| record)
            .collect())
    }

    fn position(&self, column: &str) -> Result<usize, StoreError> {
        let position = self.config.indexes.iter().position(|(own, _)| *own == column);
        position.ok_or(StoreError::Misuse("the table was not given this index"))
    }

    pub(super) fn span<V: Into<Value>>(
        &self,
        index: &Index<R, V>,
        values: RangeInclusive<V>,
    ) -> Result<Span, StoreError> {
        let (low, high) = values.into_inner();
        Ok(Span { index: self.position(index.column)?, low: low.into(), high: high.into() })
    }

    pub(super) fn stripe(&self, of: &impl Hash) -> usize {
        self.hasher.hash_one(of) as usize % STRIPES
    }

    pub(super) fn stripe_of_span(&self, span: &Span) -> usize {
        if span.low == span.high { self.stripe(&(span.index, &span.low)) } else { ANY_CHANGE }
    }

    pub(super) fn gate(&self, of: &impl Hash) -> &tokio::sync::Mutex<()> {
        &self.gates[self.stripe(of) % GATES]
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

/// A table, whatever its records.
pub(super) trait AnyTable: Any + Send + Sync {
    fn name(&self) -> &'static str;
    fn is_durable(&self) -> bool;
    fn footprint(&self) -> Footprint;
    fn changed_since(&self, stripe: usize, start: u64) -> bool;
    fn evict_in(self: Arc<Self>, transaction: &mut Transaction);
    /// Removes the records that expire by `cutoff`.
    fn remove_expiring<'a>(self: Arc<Self>, transaction: &'a mut Transaction, cutoff: i64) -> Pending<'a, ()>;
}

impl<R: Record> AnyTable for Table<R> {
    fn name(&self) -> &'static str {
        self.config.name
    }

    fn is_durable(&self) -> bool {
        self.config.loader.is_some()
    }

    fn footprint(&self) -> Footprint {
        let memory = self.memory.read();
        Footprint {
            table: self.config.name,
            entries: memory.entries.len(),
            bytes: memory.bytes(),
            budget: self.config.evictor.budget,
        }
    }

    fn changed_since(&self, stripe: usize, start: u64) -> bool {
        self.memory.read().stamps[stripe] > start
    }

    fn evict_in(self: Arc<Self>, transaction: &mut Transaction) {
        transaction.evict(&self);
    }

    fn remove_expiring<'a>(self: Arc<Self>, transaction: &'a mut Transaction, cutoff: i64) -> Pending<'a, ()> {
        Box::pin(async move {
            let expiring = self.load(Selection::Between(EXPIRY_COLUMN, i64::MIN.into(), cutoff.into())).await?;
            expiring.iter().for_each(|(record, _)| transaction.remove(&self, record.key()));
            Ok(())
        })
    }
}
