//! Commits: the check of what was read, the write to the database, and the change of memory.

use super::buffer::{AnyBuffer, Buffer};
use super::error::StoreError;
use super::loader::{EXPIRY_COLUMN, Pending, Selection};
use super::locks::{LockRequest, Locks};
use super::record::Record;
use super::shared::CacheContext;
use super::table::{MemoryUsage, Table};
use parking_lot::RwLock;
use std::any::Any;
use std::sync::Arc;
use tokio::task::JoinHandle;

/// What a commit must check and apply.
pub(super) struct CommitPlan {
    /// The stamp of the last commit that the snapshot holds.
    pub start: u64,
    /// Table numbers and stripes.
    pub reads: Vec<(usize, usize)>,
    pub buffers: Vec<Box<dyn AnyBuffer>>,
}

impl CommitPlan {
    /// Changes that depend on no read, and so on no snapshot.
    pub fn without_reads(buffers: Vec<Box<dyn AnyBuffer>>) -> Self {
        Self { start: 0, reads: Vec::new(), buffers }
    }
}

/// The part of a cache that runs its commits: its tables, and their locks.
pub(super) struct Committer {
    pub shared: Arc<CacheContext>,
    /// By their numbers.
    pub tables: RwLock<Vec<Arc<dyn AnyTable>>>,
    locks: Locks,
}

impl Committer {
    pub fn new(shared: CacheContext) -> Self {
        Self { shared: Arc::new(shared), tables: RwLock::default(), locks: Locks::default() }
    }

    pub fn owns<R: Record>(&self, table: &Table<R>) -> bool {
        Arc::ptr_eq(&self.shared, &table.shared)
    }

    pub async fn commit(self: &Arc<Self>, work: CommitPlan) -> Result<(), StoreError> {
        if work.buffers.is_empty() {
            return Ok(());
        }
        self.spawn_commit(work).await.unwrap_or_else(|error| Err(StoreError::InDoubt(error.to_string())))
    }

    /// On a task of its own, a commit cannot be dropped between the database and memory.
    pub fn spawn_commit(self: &Arc<Self>, work: CommitPlan) -> JoinHandle<Result<(), StoreError>> {
        tokio::spawn(Arc::clone(self).lock_and_apply(work))
    }

    /// The database goes first and memory last, so a refusal leaves nothing to undo for other readers.
    async fn lock_and_apply(self: Arc<Self>, work: CommitPlan) -> Result<(), StoreError> {
        let read = work.reads.iter().fold(0, |set, (table, _)| set | 1 << table);
        let written = work.buffers.iter().fold(0, |set, buffer| set | 1 << buffer.table_number());
        let _guard = self.locks.acquire(LockRequest { read, written }).await;
        let outcome = self.apply(&work).await;
        for buffer in &work.buffers {
            buffer.finish();
        }
        outcome
    }

    async fn apply(&self, CommitPlan { start, reads, buffers }: &CommitPlan) -> Result<(), StoreError> {
        if reads.iter().any(|(table, stripe)| self.tables.read()[*table].changed_since(*stripe, *start)) {
            return Err(StoreError::Conflict);
        }
        let mut writes = Vec::new();
        for buffer in buffers {
            writes.extend(buffer.prepare().await?);
        }
        if !writes.is_empty() {
            self.shared.backend.write(writes).await.inspect_err(|error| {
                if matches!(error, StoreError::Conflict | StoreError::InDoubt(_)) {
                    for buffer in buffers {
                        buffer.invalidate();
                    }
                }
            })?;
        }
        if let Some((first, others)) = buffers.split_first() {
            first.publish(others);
        }
        Ok(())
    }
}

/// A table, whatever its records.
pub(super) trait AnyTable: Any + Send + Sync {
    fn name(&self) -> &'static str;
    fn is_durable(&self) -> bool;
    fn memory_usage(&self) -> MemoryUsage;
    fn changed_since(&self, stripe: usize, start: u64) -> bool;
    /// A buffer whose commit runs the table's evictor.
    fn eviction(self: Arc<Self>) -> Box<dyn AnyBuffer>;
    /// A buffer that removes the records that expire by `cutoff`, if there are any.
    fn removal_of_expiring(self: Arc<Self>, cutoff: i64) -> Pending<'static, Option<Box<dyn AnyBuffer>>>;
}

impl<R: Record> AnyTable for Table<R> {
    fn name(&self) -> &'static str {
        self.config.name
    }

    fn is_durable(&self) -> bool {
        self.config.loader.is_some()
    }

    fn memory_usage(&self) -> MemoryUsage {
        let memory = self.memory.read();
        MemoryUsage {
            table: self.config.name,
            entries: memory.entries.len(),
            bytes: memory.bytes(),
            budget: self.config.evictor.budget,
        }
    }

    fn changed_since(&self, stripe: usize, start: u64) -> bool {
        self.memory.read().stamps[stripe] > start
    }

    fn eviction(self: Arc<Self>) -> Box<dyn AnyBuffer> {
        Box::new(Buffer::for_eviction(&self))
    }

    fn removal_of_expiring(self: Arc<Self>, cutoff: i64) -> Pending<'static, Option<Box<dyn AnyBuffer>>> {
        Box::pin(async move {
            let expiring = self.load(Selection::Between(EXPIRY_COLUMN, i64::MIN.into(), cutoff.into())).await?;
            if expiring.is_empty() {
                return Ok(None);
            }
            let mut buffer = Buffer::new(&self);
            for (record, _) in expiring {
                buffer.change(record.key(), None);
            }
            Ok(Some(Box::new(buffer) as Box<dyn AnyBuffer>))
        })
    }
}
