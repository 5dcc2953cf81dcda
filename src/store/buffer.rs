//! One transaction's changes to one table, and that table's part in the commit.

use super::error::StoreError;
use super::loader::{NewRow, Pending, Selection, StoredRow, Writes};
use super::memory::{KeysByValue, NO_ROW};
use super::record::{IndexRange, Record};
use super::table::Table;
use foldhash::HashMap;
use std::any::Any;
use std::sync::Arc;

/// What a key is to hold. `None` removes it.
type Change<R> = Option<Arc<R>>;

/// One transaction's uncommitted changes to one table, with their undo log.
pub(super) struct Buffer<R: Record> {
    table: Arc<Table<R>>,
    changes: HashMap<R::Key, Change<R>>,
    indexes: Vec<KeysByValue<R>>,
    /// For each operation, the key and what the buffer held for it before.
    inverses: Vec<(R::Key, Option<Change<R>>)>,
    /// Set by the evictor's own transactions.
    at_interval: bool,
    version: i64,
}

impl<R: Record> Buffer<R> {
    pub fn new(table: &Arc<Table<R>>) -> Self {
        Self {
            table: Arc::clone(table),
            changes: HashMap::default(),
            indexes: table.config.indexes.iter().map(|(_, attribute)| KeysByValue::new(attribute)).collect(),
            inverses: Vec::new(),
            at_interval: false,
            // Random, so that no two processes give a row the same version.
            version: fastrand::i64(1..),
        }
    }

    /// One with no changes, whose commit runs the table's evictor as at an interval.
    pub fn for_eviction(table: &Arc<Table<R>>) -> Self {
        Self { at_interval: true, ..Self::new(table) }
    }

    pub fn get(&self, key: &R::Key) -> Option<&Change<R>> {
        self.changes.get(key)
    }

    pub fn change(&mut self, key: R::Key, change: Change<R>) {
        let before = self.replace(&key, Some(change));
        self.inverses.push((key, before));
    }

    fn replace(&mut self, key: &R::Key, change: Option<Change<R>>) -> Option<Change<R>> {
        let before = self.changes.remove(key);
        for index in &mut self.indexes {
            if let Some(Some(record)) = &before {
                index.remove(record);
            }
            if let Some(Some(record)) = &change {
                index.add(record);
            }
        }
        if let Some(change) = change {
            self.changes.insert(key.clone(), change);
        }
        before
    }

    /// Lays the buffer's changes over the span's committed records.
    pub fn overlay(&self, span: &IndexRange, records: &mut Vec<Arc<R>>) {
        let index = &self.indexes[span.index];
        records.retain(|record| !self.changes.contains_key(&record.key()));
        records.extend(index.within(span).filter_map(|key| self.changes[key].clone()));
        records.sort_by_cached_key(|record| ((index.attribute)(record), record.key()));
    }

    /// Brings the old state of every changed key into memory, where readers find it until the commit is published.
    async fn pin_old_states(&self) -> Result<(), StoreError> {
        let table = &self.table;
        let missing: Vec<_> = {
            let mut memory = table.memory.write();
            memory.committing = self.changes.keys().cloned().collect();
            self.changes.keys().filter(|key| !memory.entries.contains_key(key)).collect()
        };
        if missing.is_empty() {
            return Ok(());
        }
        let loaded = table.load(Selection::Keys(missing.iter().map(|key| (*key).clone().into()).collect())).await?;
        let found = loaded.into_iter().map(|(record, version)| (record.key(), Some(Arc::new(record)), version));
        let mut memory = table.memory.write();
        let now = table.shared.clock.now();
        for (key, record, version) in found.chain(missing.into_iter().map(|key| (key.clone(), None, NO_ROW))) {
            if !memory.entries.contains_key(&key) {
                memory.set(key, record, version, now);
            }
        }
        Ok(())
    }

    async fn writes(&self) -> Result<Option<Writes>, StoreError> {
        let config = &self.table.config;
        let Some(loader) = &config.loader else { return Ok(None) };
        if self.changes.is_empty() {
            return Ok(None);
        }
        self.pin_old_states().await?;
        let new_row = |record: &Arc<R>| {
            let body = (loader.encode)(record).map_err(|error| StoreError::Encoding(config.name, error.to_string()))?;
            Ok(NewRow {
                key: record.key().into(),
                expires_at: record.expires_at().map(|expiry| expiry.timestamp_millis()),
                indexed: config.indexes.iter().map(|(_, attribute)| attribute(record)).collect(),
                row: StoredRow { version: self.version, body },
            })
        };
        let add = self.changes.values().flatten().map(new_row).collect::<Result<_, _>>()?;
        let memory = self.table.memory.read();
        let old = self.changes.keys().map(|key| (key.clone().into(), memory.entries[key].version));
        let remove = old.filter(|(_, version)| *version != NO_ROW).collect();
        let index_columns = config.indexes.iter().map(|(column, _)| *column).collect();
        Ok(Some(Writes { table: config.name, index_columns, remove, add }))
    }
}

/// A buffer, whatever its records. A commit calls `prepare`, then `publish` or else perhaps `invalidate`, then `finish`.
pub(super) trait AnyBuffer: Any + Send + Sync {
    fn table_number(&self) -> usize;
    fn operations(&self) -> usize;
    /// Undoes operations, the latest first, until this many are left.
    fn unwind_to(&mut self, operations: usize);
    fn prepare(&self) -> Pending<'_, Option<Writes>>;
    /// Shows the changes of this buffer and of `others` to readers at one instant, and returns its stamp.
    fn publish(&self, others: &[Box<dyn AnyBuffer>]) -> u64;
    /// Forgets the changed keys, since it is not known what the database now holds for them.
    fn invalidate(&self);
    fn finish(&self);
}

impl<R: Record> AnyBuffer for Buffer<R> {
    fn table_number(&self) -> usize {
        self.table.number
    }

    fn operations(&self) -> usize {
        self.inverses.len()
    }

    fn unwind_to(&mut self, operations: usize) {
        for (key, before) in self.inverses.split_off(operations.min(self.inverses.len())).into_iter().rev() {
            self.replace(&key, before);
        }
    }

    fn prepare(&self) -> Pending<'_, Option<Writes>> {
        Box::pin(self.writes())
    }

    fn publish(&self, others: &[Box<dyn AnyBuffer>]) -> u64 {
        let table = &self.table;
        let mut memory = table.memory.write();
        // The stamp is drawn when every table is locked. A reader who starts after it waits for its table.
        let stamp = others.split_first().map_or_else(|| table.shared.next_stamp(), |(next, rest)| next.publish(rest));
        let now = table.shared.clock.now();
        for (key, change) in &self.changes {
            let old = memory.take(key);
            table.stamp(&mut memory, key, [old.as_deref(), change.as_deref()], stamp);
            if change.is_some() {
                memory.set(key.clone(), change.clone(), self.version, now);
            }
        }
        stamp
    }

    fn invalidate(&self) {
        if self.table.config.loader.is_none() {
            return;
        }
        let mut memory = self.table.memory.write();
        for (key, change) in &self.changes {
            self.table.discard(&mut memory, key);
            if let Some(record) = change {
                memory.unmark_ranges_of(record);
                self.table.stamp(&mut memory, key, [Some(record), None], self.table.shared.next_stamp());
            }
        }
    }

    fn finish(&self) {
        self.table.memory.write().committing = Default::default();
        self.table.run_evictor(self.at_interval);
    }
}
