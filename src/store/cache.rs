//! A named set of tables, and the commits and upkeep that span them.

use super::loader::Backend;
use super::locks::{Claim, Locks, TableSet};
use super::record::Record;
use super::table::{AnyTable, Footprint, TableConfig};
use super::transaction::Work;
use super::{StoreError, Table, Transaction};
use crate::model::Clock;
use chrono::{DateTime, Utc};
use parking_lot::RwLock;
use std::any::Any;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

const MAX_ATTEMPTS: u32 = 20;
/// How many rows of a table one transaction removes to get the database under its budget.
const TRIMMED_AT_ONCE: u32 = 16;

/// What a cache and its tables have in common.
pub(super) struct Shared {
    pub backend: Arc<dyn Backend>,
    pub clock: Clock,
    last_stamp: AtomicU64,
}

impl Shared {
    pub fn next_stamp(&self) -> u64 {
        self.last_stamp.fetch_add(1, Ordering::AcqRel) + 1
    }
}

pub struct Cache {
    shared: Arc<Shared>,
    tables: RwLock<Vec<Arc<dyn AnyTable>>>,
    locks: Locks,
    database_budget: AtomicU64,
}

impl Cache {
    pub(super) fn new(backend: Arc<dyn Backend>, clock: Clock) -> Self {
        Self {
            shared: Arc::new(Shared { backend, clock, last_stamp: AtomicU64::new(0) }),
            tables: RwLock::default(),
            locks: Locks::default(),
            database_budget: AtomicU64::new(u64::MAX),
        }
    }

    /// The table of this name, made from `config` if it is new.
    pub fn table<R: Record>(&self, config: TableConfig<R>) -> Result<Arc<Table<R>>, StoreError> {
        let mut tables = self.tables.write();
        if let Some(known) = tables.iter().find(|table| table.name() == config.name) {
            let known: Arc<dyn Any + Send + Sync> = known.clone();
            return known.downcast().map_err(|_| StoreError::Misuse("a table of this name holds other records"));
        }
        if tables.len() >= TableSet::BITS as usize {
            return Err(StoreError::Misuse("a cache has at most 64 tables"));
        }
        let table = Arc::new(Table::new(tables.len(), config, Arc::clone(&self.shared)));
        tables.push(table.clone());
        Ok(table)
    }

    /// Past this many bytes of records in the database, [`Cache::sweep`] removes those that expire first.
    pub fn limit_database_to(&self, bytes: u64) {
        self.database_budget.store(bytes, Ordering::Relaxed);
    }

    pub fn begin<'a>(self: &'a Arc<Self>) -> Transaction<'a> {
        Transaction::new(self, self.shared.last_stamp.load(Ordering::Acquire))
    }

    /// Runs `attempt`, which should begin a transaction, again for as long as it conflicts, within reason.
    pub async fn retry<T, F: Future<Output = Result<T, StoreError>>>(
        mut attempt: impl FnMut() -> F,
    ) -> Result<T, StoreError> {
        for _ in 1..MAX_ATTEMPTS {
            match attempt().await {
                Err(StoreError::Conflict) => tokio::task::yield_now().await,
                outcome => return outcome,
            }
        }
        attempt().await
    }

    pub(super) fn footprints(&self) -> Vec<Footprint> {
        self.tables.read().iter().map(|table| table.footprint()).collect()
    }

    pub(super) fn owns<R: Record>(&self, table: &Table<R>) -> bool {
        Arc::ptr_eq(&self.shared, &table.shared)
    }

    pub(super) fn now(&self) -> DateTime<Utc> {
        self.shared.clock.now()
    }

    /// The database goes first and memory last, so a refusal leaves nothing to undo for other readers.
    pub(super) async fn commit(self: Arc<Self>, work: Work) -> Result<(), StoreError> {
        let read = work.reads.iter().fold(0, |set, (table, _)| set | 1 << table);
        let written = work.buffers.iter().fold(0, |set, buffer| set | 1 << buffer.table_number());
        let _held = self.locks.acquire(Claim { read, written }).await;
        let outcome = self.apply(&work).await;
        work.buffers.iter().for_each(|buffer| buffer.finish());
        outcome
    }

    async fn apply(&self, Work { start, reads, buffers }: &Work) -> Result<(), StoreError> {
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
                    buffers.iter().for_each(|buffer| buffer.doubt());
                }
            })?;
        }
        if let Some((first, others)) = buffers.split_first() {
            first.publish(others);
        }
        Ok(())
    }

    /// Runs each table's evictor, in a transaction of its own.
    pub async fn evict(self: &Arc<Self>) {
        let tables = self.tables.read().clone();
        for table in tables {
            let mut transaction = self.begin();
            table.evict_in(&mut transaction);
            // It reads and writes nothing, so it fails only if the runtime is shutting down.
            let _ = transaction.commit().await;
        }
    }

    /// Clears expired rows from the database, then the next to expire until it is within its budget.
    /// Records with the same expiry leave together, whichever tables they are in.
    pub async fn sweep(self: &Arc<Self>) -> Result<(), StoreError> {
        let tables: Vec<_> = self.tables.read().iter().filter(|table| table.is_durable()).cloned().collect();
        let names: Vec<_> = tables.iter().map(|table| table.name()).collect();
        let backend = &self.shared.backend;
        while backend.clear_expired(names.clone(), self.now()).await? > self.database_budget.load(Ordering::Relaxed) {
            let mut cutoffs = Vec::new();
            for name in &names {
                cutoffs.extend(backend.expiry_of_first(name, TRIMMED_AT_ONCE).await?);
            }
            let Some(cutoff) = cutoffs.into_iter().min() else { break };
            let mut transaction = self.begin();
            for table in &tables {
                Arc::clone(table).remove_expiring(&mut transaction, cutoff).await?;
            }
            transaction.commit().await?;
        }
        Ok(())
    }
}
