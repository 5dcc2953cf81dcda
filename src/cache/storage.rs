//! Lists in the store. A list's coverage and listings commit together, and leave together.

use super::bloom_filter::BloomFilter;
use super::cached_list::{CachedList, Listings};
use super::coverage::Coverage;
use super::mode::Mode;
use super::view::{self, ViewName};
use crate::query::algebra::Region;
use crate::store::{Cache, Evictor, Index, Loader, StoreError, Table, TableConfig};
use chrono::{DateTime, Utc};
use std::sync::Arc;
use std::time::Duration;

const BY_VIEW: Index<Coverage, ViewName> = Index { column: "view", value: |coverage| Arc::clone(&coverage.view) };
/// It bounds the work of a look-up. The oldest lists go first.
const MAX_LISTS_A_VIEW: usize = 200;
/// A commit reads what it removes, so this bounds the memory that a purge takes.
const REMOVED_AT_ONCE: usize = 32;
/// How soon lists that another process fetched are noticed, if no invalidation tells of them.
pub const RECHECK: Duration = Duration::from_secs(60);

/// The store's tables of coverage and rows.
pub struct ListStorage {
    store: Arc<Cache>,
    coverage: Arc<Table<Coverage>>,
    listings: Arc<Table<Listings>>,
    /// The paper's atomic Bloom filter: the views, and the trips, that have any list.
    views: BloomFilter,
}

impl ListStorage {
    pub fn new(store: &Arc<Cache>, memory: usize) -> Result<Self, StoreError> {
        let coverage = TableConfig::new("coverage", Evictor::with_budget(memory / 8)).index(&BY_VIEW);
        let listings = TableConfig::new("listings", Evictor::with_budget(memory - memory / 8));
        Ok(Self {
            coverage: store.table(coverage.loader(Loader::json().recheck_after(RECHECK)))?,
            listings: store.table(listings.loader(Loader::json()))?,
            store: Arc::clone(store),
            views: BloomFilter::default(),
        })
    }

    /// What the view's lists cover. Without the database, only what memory holds.
    pub async fn coverage(&self, view: &ViewName) -> Vec<Arc<Coverage>> {
        if !self.views.may_hold(view) {
            return Vec::new();
        }
        let read = || async {
            self.store.begin().get_all(&self.coverage, &BY_VIEW, Arc::clone(view)..=Arc::clone(view)).await
        };
        Cache::retry(read).await.unwrap_or_default()
    }

    /// What the lists of the trip's other views cover. Without the database, there are none.
    pub async fn coverage_of_other_views(&self, view: &ViewName) -> Vec<Arc<Coverage>> {
        let trip = view::trip_of(view);
        if !self.views.may_hold(trip) {
            return Vec::new();
        }
        let lists = self.scan(trip).await.unwrap_or_default();
        lists.into_iter().filter(|list| list.view != *view).map(Arc::new).collect()
    }

    /// `None` if the list has just been replaced, or only the lost database has it. It then covers nothing.
    pub async fn listings(&self, coverage: &Coverage) -> Option<Arc<Listings>> {
        Cache::retry(|| async { self.store.begin().get(&self.listings, &coverage.id).await }).await.ok()?
    }

    /// Adds a list, and removes those of its view that newer ones have wholly replaced.
    pub async fn keep(&self, list: &CachedList, mode: Mode) -> Result<(), StoreError> {
        let view = &list.coverage.view;
        Cache::retry(|| async {
            let mut transaction = self.store.begin();
            transaction.put(&self.coverage, Arc::clone(&list.coverage));
            transaction.put(&self.listings, Arc::clone(&list.listings));
            let all = transaction.get_all(&self.coverage, &BY_VIEW, Arc::clone(view)..=Arc::clone(view)).await?;
            for id in replaced(all, mode) {
                transaction.remove(&self.coverage, id);
                transaction.remove(&self.listings, id);
            }
            transaction.commit().await
        })
        .await?;
        self.note_view(view);
        Ok(())
    }

    /// Another server may have changed the view.
    pub fn recheck(&self, view: &ViewName) {
        self.note_view(view);
        self.coverage.recheck_soon(&BY_VIEW, Arc::clone(view)..=Arc::clone(view));
    }

    pub fn recheck_all(&self) {
        self.views.distrust();
        self.coverage.recheck_all_soon();
    }

    /// The coverage of every view whose name begins so, as the database has it.
    pub async fn scan(&self, prefix: &str) -> Result<Vec<Coverage>, StoreError> {
        self.coverage.scan(&BY_VIEW, prefix.into()..=format!("{prefix}~").into()).await
    }

    /// Removes those views' lists that were fetched by `until`, and returns how many.
    pub async fn remove_views(&self, prefix: &str, until: DateTime<Utc>) -> Result<usize, StoreError> {
        let ids: Vec<_> =
            self.scan(prefix).await?.iter().filter(|list| list.fetched_at <= until).map(|list| list.id).collect();
        for batch in ids.chunks(REMOVED_AT_ONCE) {
            Cache::retry(|| async {
                let mut transaction = self.store.begin();
                for id in batch {
                    transaction.remove(&self.coverage, *id);
                    transaction.remove(&self.listings, *id);
                }
                transaction.commit().await
            })
            .await?;
        }
        Ok(ids.len())
    }

    /// Adds many lists of different views in one commit.
    #[cfg(feature = "internals")]
    pub async fn stock(&self, lists: impl Iterator<Item = CachedList>) -> Result<(), StoreError> {
        let mut transaction = self.store.begin();
        for list in lists {
            transaction.put(&self.coverage, list.coverage);
            transaction.put(&self.listings, list.listings);
        }
        transaction.commit().await
    }

    pub async fn upkeep(&self, now: DateTime<Utc>) {
        let views_and_trips = async {
            let mut names = self.coverage.texts(&BY_VIEW).await?;
            let trips: Vec<_> = names.iter().map(|name| view::trip_of(name).to_owned()).collect();
            names.extend(trips);
            Ok(names)
        };
        self.views.upkeep(now, views_and_trips).await;
    }

    fn note_view(&self, view: &ViewName) {
        self.views.insert(view);
        self.views.insert(view::trip_of(view));
    }
}

/// The ids of those lists of a view that have nothing to add to newer ones.
fn replaced(mut lists: Vec<Arc<Coverage>>, mode: Mode) -> Vec<i64> {
    lists.sort_by_key(|list| list.newest_first());
    let mut covered_by_newer = Region::EMPTY;
    let mut kept: Vec<&Coverage> = Vec::new();
    let mut replaced = Vec::new();
    for list in &lists {
        let is_repeated = kept.iter().any(|newer| newer.repeats(list));
        // A capped list serves its own request, whatever covers its region.
        let is_covered =
            list.shown_of_more.is_none() && !list.region().is_empty() && covered_by_newer.includes(list.region());
        if is_repeated || is_covered || kept.len() >= MAX_LISTS_A_VIEW {
            replaced.push(list.id);
            continue;
        }
        if mode == Mode::Semantic && !list.is_bound_to_stay {
            covered_by_newer = covered_by_newer.or(list.region());
        }
        kept.push(list);
    }
    replaced
}
