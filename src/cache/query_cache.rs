//! What was made from the cache's lists, by the canonical text of its query, for as long as those lists stand.

use super::bloom_filter::BloomFilter;
use crate::model::Validity;
use crate::store::{Cache, Evictor, Index, Record, StoreError, Table, TableConfig};
use chrono::{DateTime, Utc};
use std::sync::Arc;

pub struct QueryCache<T: Send + Sync + 'static> {
    store: Arc<Cache>,
    table: Arc<Table<Kept<T>>>,
    /// The paper's query Bloom filter.
    queries: BloomFilter,
}

struct Kept<T> {
    query: Arc<str>,
    answer: Arc<T>,
    validity: Validity,
    bytes: usize,
}

impl<T: Send + Sync + 'static> Record for Kept<T> {
    type Key = Arc<str>;

    fn key(&self) -> Arc<str> {
        Arc::clone(&self.query)
    }

    fn heap_bytes(&self) -> usize {
        self.bytes
    }

    fn expires_at(&self) -> Option<DateTime<Utc>> {
        Some(self.validity.ends_at())
    }
}

impl<T: Send + Sync + 'static> QueryCache<T> {
    const BY_QUERY: Index<Kept<T>, Arc<str>> = Index { column: "query", value: Kept::key };

    /// Answers are cheap to make again from the lists, so they are kept in memory alone.
    pub fn new(store: &Arc<Cache>, name: &'static str, memory: usize) -> Result<Self, StoreError> {
        let table = store.table(TableConfig::new(name, Evictor::with_budget(memory)).index(&Self::BY_QUERY))?;
        Ok(Self { store: Arc::clone(store), table, queries: BloomFilter::default() })
    }

    pub async fn get(&self, query: &Arc<str>, still_holds: impl Fn(&Validity) -> bool) -> Option<(Arc<T>, Validity)> {
        if !self.queries.may_hold(query) {
            return None;
        }
        let kept = self.store.begin().get(&self.table, query).await.ok()??;
        still_holds(&kept.validity).then(|| (Arc::clone(&kept.answer), kept.validity.clone()))
    }

    pub async fn keep(&self, query: Arc<str>, answer: Arc<T>, validity: Validity, bytes: usize) {
        let mut transaction = self.store.begin();
        transaction.put(&self.table, Kept { query: Arc::clone(&query), answer, validity, bytes });
        if transaction.commit().await.is_ok() {
            self.queries.insert(&query);
        }
    }

    pub async fn upkeep(&self, now: DateTime<Utc>) {
        self.queries.upkeep(now, self.table.texts(&Self::BY_QUERY)).await;
    }
}
