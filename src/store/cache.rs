//! A named set of tables, and the upkeep that spans them.

use super::commit::{CommitPlan, Committer};
use super::error::StoreError;
use super::loader::Backend;
use super::locks::TableSet;
use super::record::Record;
use super::shared::CacheContext;
use super::table::{MemoryUsage, Table, TableConfig};
use super::transaction::Transaction;
use crate::model::Clock;
use std::any::Any;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

const MAX_ATTEMPTS: u32 = 20;
/// How many rows of a table one transaction removes to get the database under its budget.
const TRIMMED_AT_ONCE: u32 = 16;

/// A named set of tables, any of which one transaction may span.
pub struct Cache {
    committer: Arc<Committer>,
    database_budget: AtomicU64,
}

impl Cache {
    pub(super) fn new(backend: Arc<dyn Backend>, clock: Clock) -> Self {
        Self {
            committer: Arc::new(Committer::new(CacheContext::new(backend, clock))),
            database_budget: AtomicU64::new(u64::MAX),
        }
    }

    /// The table of this name, made from `config` if it is new.
    pub fn table<R: Record>(&self, config: TableConfig<R>) -> Result<Arc<Table<R>>, StoreError> {
        let mut tables = self.committer.tables.write();
        if let Some(known) = tables.iter().find(|table| table.name() == config.name) {
            let known: Arc<dyn Any + Send + Sync> = known.clone();
            return known.downcast().map_err(|_| StoreError::Misuse("a table of this name holds other records"));
        }
        if tables.len() >= TableSet::BITS as usize {
            return Err(StoreError::Misuse("a cache has at most 64 tables"));
        }
        let table = Arc::new(Table::new(tables.len(), config, Arc::clone(&self.committer.shared)));
        tables.push(table.clone());
        Ok(table)
    }

    /// Past this many bytes of records in the database, [`Cache::sweep`] removes those that expire first.
    pub fn limit_database_to(&self, bytes: u64) {
        self.database_budget.store(bytes, Ordering::Relaxed);
    }

    pub fn begin<'a>(self: &'a Arc<Self>) -> Transaction<'a> {
        Transaction::new(&self.committer)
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

    pub(super) fn memory_usages(&self) -> Vec<MemoryUsage> {
        self.committer.tables.read().iter().map(|table| table.memory_usage()).collect()
    }

    /// Runs each table's evictor, in a transaction of its own.
    pub async fn evict(self: &Arc<Self>) {
        let tables = self.committer.tables.read().clone();
        for table in tables {
            let eviction = CommitPlan::without_reads(vec![table.eviction()]);
            // It reads and writes nothing, so it fails only if the runtime is shutting down.
            if let Err(error) = self.committer.commit(eviction).await {
                tracing::debug!("a table's evictor did not run: {error}");
            }
        }
    }

    /// Clears expired rows from the database, then the next to expire until it is within its budget.
    /// Records with the same expiry leave together, whichever tables they are in.
    pub async fn sweep(self: &Arc<Self>) -> Result<(), StoreError> {
        let tables: Vec<_> = self.committer.tables.read().iter().filter(|table| table.is_durable()).cloned().collect();
        let names: Vec<_> = tables.iter().map(|table| table.name()).collect();
        let CacheContext { backend, clock, .. } = &*self.committer.shared;
        while backend.clear_expired(names.clone(), clock.now()).await? > self.database_budget.load(Ordering::Relaxed) {
            let mut cutoffs = Vec::new();
            for name in &names {
                cutoffs.extend(backend.expiry_of_first(name, TRIMMED_AT_ONCE).await?);
            }
            let Some(cutoff) = cutoffs.into_iter().min() else { break };
            let mut removals = Vec::new();
            for table in &tables {
                removals.extend(Arc::clone(table).removal_of_expiring(cutoff).await?);
            }
            self.committer.commit(CommitPlan::without_reads(removals)).await?;
        }
        Ok(())
    }
}
