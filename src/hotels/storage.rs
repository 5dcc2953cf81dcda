//! Areas in the store.
//!
//! Each area has a revision, which every change replaces. So two processes that change one area conflict, even if they
//! write different rows. Otherwise each could add a listing, and the two would never be matched.

use super::area::{Area, AreaId};
use super::known_listing::{KnownListing, MatchOverride};
use crate::model::ListingId;
use crate::store::{Cache, Evictor, Index, Loader, Record, Store, StoreError, Table, TableConfig};
use serde::{Deserialize, Serialize};
use std::sync::Arc;
use std::time::Duration;

/// How soon another process's matches and overrides are noticed, if no invalidation tells of them.
pub const RECHECK: Duration = Duration::from_secs(30);
const LISTINGS_MEMORY: usize = 16_000_000;
const OTHER_MEMORY: usize = 1_000_000;

const BY_AREA: Index<KnownListing, i64> = Index { column: "area", value: |listing| listing.area };
const BY_POSSIBLE_MATCHES: Index<KnownListing, i64> =
    Index { column: "doubts", value: |listing| listing.possible_matches.len() as i64 };
const OVERRIDES_BY_AREA: Index<MatchOverride, i64> = Index { column: "area", value: |own| own.area };

/// The row that holds an area's revision.
#[derive(Serialize, Deserialize)]
struct AreaRow {
    id: i64,
    #[serde(rename = "regroupings")]
    revision: i64,
}

impl Record for AreaRow {
    type Key = i64;

    fn key(&self) -> i64 {
        self.id
    }

    fn heap_bytes(&self) -> usize {
        0
    }
}

/// An area as the database has it.
#[derive(Clone)]
pub struct SavedArea {
    pub area: Arc<Area>,
    /// `None` until its first change, and after a backup is restored.
    revision: Option<i64>,
}

/// The store's tables of listings, overrides and revisions.
pub struct AreaStorage {
    store: Arc<Cache>,
    listings: Arc<Table<KnownListing>>,
    overrides: Arc<Table<MatchOverride>>,
    revisions: Arc<Table<AreaRow>>,
}

impl AreaStorage {
    pub fn new(store: &Store) -> Result<Self, StoreError> {
        let store = store.cache("hotels");
        let listings = TableConfig::new("hotel_listings", Evictor::with_budget(LISTINGS_MEMORY));
        let listings = listings.index(&BY_AREA).index(&BY_POSSIBLE_MATCHES);
        let overrides = TableConfig::new("match_rulings", Evictor::with_budget(OTHER_MEMORY)).index(&OVERRIDES_BY_AREA);
        let revisions = TableConfig::new("hotel_areas", Evictor::with_budget(OTHER_MEMORY));
        Ok(Self {
            listings: store.table(listings.loader(Loader::json().recheck_after(RECHECK)))?,
            overrides: store.table(overrides.loader(Loader::json().recheck_after(RECHECK)))?,
            revisions: store.table(revisions.loader(Loader::json().recheck_after(Duration::ZERO)))?,
            store,
        })
    }

    /// The area as the database has it now. `None` if that is still `known`.
    pub async fn load_if_changed(
        &self,
        id: AreaId,
        known: Option<&SavedArea>,
    ) -> Result<Option<SavedArea>, StoreError> {
        Cache::retry(|| async {
            // The revision is read first and last, so that a change between the two cannot go unnoticed.
            let revision = self.store.begin().get(&self.revisions, &id.0).await?.map(|row| row.revision);
            if known.is_some_and(|known| known.revision == revision) {
                return Ok(None);
            }
            self.listings.recheck_soon(&BY_AREA, id.0..=id.0);
            self.overrides.recheck_soon(&OVERRIDES_BY_AREA, id.0..=id.0);
            let mut transaction = self.store.begin();
            let listings = transaction.get_all(&self.listings, &BY_AREA, id.0..=id.0).await?;
            let overrides = transaction.get_all(&self.overrides, &OVERRIDES_BY_AREA, id.0..=id.0).await?;
            if transaction.get(&self.revisions, &id.0).await?.map(|row| row.revision) != revision {
                return Err(StoreError::Conflict);
            }
            Ok(Some(SavedArea { area: Arc::new(Area::new(id, listings, overrides)), revision }))
        })
        .await
    }

    /// Writes what differs from `before`. It is a conflict if the database no longer has that.
    pub async fn save(&self, before: &SavedArea, area: &Arc<Area>) -> Result<SavedArea, StoreError> {
        let mut transaction = self.store.begin();
        if transaction.get(&self.revisions, &area.id.0).await?.map(|row| row.revision) != before.revision {
            return Err(StoreError::Conflict);
        }
        let revision = fastrand::i64(0..i64::MAX / 2);
        transaction.put(&self.revisions, AreaRow { id: area.id.0, revision });
        for listing in &area.listings {
            if !before.area.listing(listing.id).is_some_and(|old| Arc::ptr_eq(old, listing)) {
                transaction.put(&self.listings, Arc::clone(listing));
            }
        }
        for pruned in before.area.listings.iter().filter(|old| area.listing(old.id).is_none()) {
            transaction.remove(&self.listings, pruned.id);
        }
        for added in area.overrides.iter().filter(|own| !before.area.overrides.contains(own)) {
            transaction.put(&self.overrides, Arc::clone(added));
        }
        transaction.commit().await?;
        Ok(SavedArea { area: Arc::clone(area), revision: Some(revision) })
    }

    pub async fn listing(&self, id: ListingId) -> Result<Option<Arc<KnownListing>>, StoreError> {
        Cache::retry(|| async { self.store.begin().get(&self.listings, &id).await }).await
    }

    /// Those of every area, as the database has them now.
    pub async fn listings_with_possible_matches(&self) -> Result<Vec<Arc<KnownListing>>, StoreError> {
        self.listings.recheck_soon(&BY_POSSIBLE_MATCHES, 1..=i64::MAX);
        Cache::retry(|| async { self.store.begin().get_all(&self.listings, &BY_POSSIBLE_MATCHES, 1..=i64::MAX).await })
            .await
    }
}
