//! Reads of one snapshot, and changes that happen all together or not at all.

use super::buffer::Buffer;
use super::commit::{CommitPlan, Committer};
use super::error::StoreError;
use super::reading::Snapshot;
use super::record::{Index, Record, Value, is_live};
use super::table::Table;
use chrono::{DateTime, Utc};
use std::any::Any;
use std::ops::RangeInclusive;
use std::sync::Arc;
use std::sync::atomic::Ordering;

/// Reads of one snapshot of a cache, and buffered changes to it. Dropping it without a commit changes nothing.
pub struct Transaction<'a> {
    committer: &'a Arc<Committer>,
    work: CommitPlan,
    /// Read once, so that no record expires in the middle.
    now: Option<DateTime<Utc>>,
}

/// A point in a transaction to roll back to. How many operations each buffer had.
#[derive(Default)]
pub struct Savepoint(Vec<usize>);

impl<'a> Transaction<'a> {
    pub(super) fn new(committer: &'a Arc<Committer>) -> Self {
        let start = committer.shared.last_stamp();
        Self { committer, work: CommitPlan { start, reads: Vec::new(), buffers: Vec::new() }, now: None }
    }

    pub async fn get<R: Record>(&mut self, table: &Arc<Table<R>>, key: &R::Key) -> Result<Option<Arc<R>>, StoreError> {
        let record = match self.buffer(table).and_then(|buffer| buffer.get(key)) {
            Some(own) => own.clone(),
            None => {
                let snapshot = self.depend_on(table, table.stripe(key))?;
                match snapshot.resident(key)? {
                    Some(record) => record,
                    None => {
                        let loaded = Box::pin(snapshot.read_through(key)).await;
                        self.evict_soon_if_full(table);
                        loaded?
                    }
                }
            }
        };
        Ok(record.filter(|record| self.is_live(&**record)))
    }

    /// All records with an indexed value in the range, in the index's order. For one value, give it as both ends.
    pub async fn get_all<R: Record, V: Into<Value>>(
        &mut self,
        table: &Arc<Table<R>>,
        index: &Index<R, V>,
        values: RangeInclusive<V>,
    ) -> Result<Vec<Arc<R>>, StoreError> {
        let span = table.span(index, values)?;
        if span.low > span.high {
            return Ok(Vec::new());
        }
        let snapshot = self.depend_on(table, table.stripe_of_span(&span))?;
        let mut records = snapshot.read_span(&span).await?;
        self.evict_soon_if_full(table);
        if let Some(buffer) = self.buffer(table) {
            buffer.overlay(&span, &mut records);
        }
        records.retain(|record| self.is_live(&**record));
        Ok(records)
    }

    /// Adds the record, or replaces the one with its key.
    pub fn put<R: Record>(&mut self, table: &Arc<Table<R>>, record: impl Into<Arc<R>>) {
        let record: Arc<R> = record.into();
        self.buffer_mut(table).change(record.key(), Some(record));
    }

    /// Changes a record, and returns whether there was one. If its key changes, it moves.
    #[allow(dead_code, reason = "an operation of Sandmann's design that the product does not call")]
    pub async fn update<R: Record + Clone>(
        &mut self,
        table: &Arc<Table<R>>,
        key: &R::Key,
        change: impl FnOnce(&mut R),
    ) -> Result<bool, StoreError> {
        let Some(mut record) = self.get(table, key).await? else { return Ok(false) };
        change(Arc::make_mut(&mut record));
        self.remove(table, key.clone());
        self.put(table, record);
        Ok(true)
    }

    pub fn remove<R: Record>(&mut self, table: &Arc<Table<R>>, key: R::Key) {
        self.buffer_mut(table).change(key, None);
    }

    /// Removes what [`Transaction::get_all`] gives, and returns it.
    #[allow(dead_code, reason = "an operation of Sandmann's design that the product does not call")]
    pub async fn remove_all<R: Record, V: Into<Value>>(
        &mut self,
        table: &Arc<Table<R>>,
        index: &Index<R, V>,
        values: RangeInclusive<V>,
    ) -> Result<Vec<Arc<R>>, StoreError> {
        let records = self.get_all(table, index, values).await?;
        for record in &records {
            self.remove(table, record.key());
        }
        Ok(records)
    }

    #[allow(dead_code, reason = "an operation of Sandmann's design that the product does not call")]
    pub fn savepoint(&self) -> Savepoint {
        Savepoint(self.work.buffers.iter().map(|buffer| buffer.operations()).collect())
    }

    /// Undoes the changes since the savepoint. The transaction goes on.
    pub fn rollback_to(&mut self, savepoint: &Savepoint) {
        for (nth, buffer) in self.work.buffers.iter_mut().enumerate() {
            buffer.unwind_to(savepoint.0.get(nth).copied().unwrap_or(0));
        }
    }

    #[allow(dead_code, reason = "an operation of Sandmann's design that the product does not call")]
    pub fn rollback(&mut self) {
        self.rollback_to(&Savepoint::default());
    }

    pub async fn commit(self) -> Result<(), StoreError> {
        self.committer.commit(self.work).await
    }

    /// The reader does not wait for this, since the table's lock may be held through a write to disk.
    fn evict_soon_if_full<R: Record>(&self, table: &Arc<Table<R>>) {
        if table.is_over_budget() && !table.eviction_requested.swap(true, Ordering::Relaxed) {
            // It reads and writes nothing, so it has no failure to report.
            self.committer.spawn_commit(CommitPlan::without_reads(vec![Box::new(Buffer::for_eviction(table))]));
        }
    }

    fn depend_on<'t, R: Record>(&mut self, table: &'t Table<R>, stripe: usize) -> Result<Snapshot<'t, R>, StoreError> {
        if !self.committer.owns(table) {
            return Err(StoreError::Misuse("the table belongs to another cache"));
        }
        self.work.reads.push((table.number, stripe));
        Ok(Snapshot { table, stripe, start: self.work.start })
    }

    fn is_live(&mut self, record: &impl Record) -> bool {
        is_live(record, || *self.now.get_or_insert_with(|| self.committer.shared.clock.now()))
    }

    fn buffer<R: Record>(&self, table: &Table<R>) -> Option<&Buffer<R>> {
        let buffer = self.work.buffers.iter().find(|buffer| buffer.table_number() == table.number)?;
        (&**buffer as &dyn Any).downcast_ref()
    }

    fn buffer_mut<R: Record>(&mut self, table: &Arc<Table<R>>) -> &mut Buffer<R> {
        assert!(self.committer.owns(table), "the table `{}` belongs to another cache", table.config.name);
        let buffers = &mut self.work.buffers;
        let at = buffers.iter().position(|buffer| buffer.table_number() == table.number).unwrap_or_else(|| {
            buffers.push(Box::new(Buffer::new(table)));
            buffers.len() - 1
        });
        (&mut *buffers[at] as &mut dyn Any).downcast_mut().expect("a table's number has one type of record")
    }
}
