//! Which listings are which hotel, remembered. A listing is matched when it is first seen or changes, and
//! never by a search that has met it before.
//!
//! Every listing has an id for good, and a hotel goes by the id of its longest-known listing. So a hotel
//! keeps its id as sites come and go, and an id that was merged away still leads to it.

mod known_listing;
pub mod list_file;
pub mod matching;

pub use known_listing::{KnownListing, PossibleMatch, Sighting};

use crate::db::{Database, Invalidation};
use crate::model::{Clock, Generation, Place, gazetteer, text};
use crate::store::{Cache, Evictor, Index, Loader, Store, StoreError, Table, TableConfig, Transaction};
use foldhash::HashMap;
use known_listing::{Area, MatchOverride, group, look_up, with_sightings};
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Duration;

/// How soon another process's matches and rulings are noticed, if there is no news of them.
pub const RECHECK: Duration = Duration::from_secs(30);
const MEMORY: usize = 48_000_000;
/// The longest that a search waits for its matches to be stored.
const COMMIT_WAIT: Duration = Duration::from_secs(3);
const GATES: usize = 32;

const BY_AREA: Index<KnownListing, i64> = Index { column: "area", value: |member| member.area };
const BY_DOUBTS: Index<KnownListing, i64> = Index { column: "doubts", value: |member| member.doubts.len() as i64 };
const OVERRIDES_BY_AREA: Index<MatchOverride, i64> =
    Index { column: "area", value: |match_override| match_override.area };

#[derive(Debug, thiserror::Error)]
pub enum OverrideError {
    #[error("no hotel or listing has the id “{0}”")]
    Unknown(String),
    #[error("give two different listings of one city")]
    NoPair,
    #[error(transparent)]
    Store(#[from] StoreError),
}

pub struct HotelResolver {
    store: Arc<Cache>,
    members: Arc<Table<KnownListing>>,
    overrides: Arc<Table<MatchOverride>>,
    areas: Arc<Table<Area>>,
    database: Arc<Database>,
    /// One search at a time matches an area, and the others then find its work.
    gates: Vec<tokio::sync::Mutex<()>>,
    matchings: AtomicUsize,
    generation: Generation,
    clock: Clock,
}

impl HotelResolver {
    pub fn new(
        store: &Store,
        database: Arc<Database>,
        generation: Generation,
        clock: Clock,
    ) -> Result<Self, StoreError> {
        let store = store.cache("hotels");
        let members =
            TableConfig::new("hotel_listings", Evictor::with_budget(MEMORY)).index(&BY_AREA).index(&BY_DOUBTS);
        let overrides = TableConfig::new("match_rulings", Evictor::with_budget(MEMORY / 16)).index(&OVERRIDES_BY_AREA);
        let areas = TableConfig::new("hotel_areas", Evictor::with_budget(MEMORY / 48));
        Ok(Self {
            members: store.table(members.loader(Loader::json().recheck_after(RECHECK)))?,
            overrides: store.table(overrides.loader(Loader::json().recheck_after(RECHECK)))?,
            areas: store.table(areas.loader(Loader::json().recheck_after(Duration::ZERO)))?,
            store,
            database,
            gates: (0..GATES).map(|_| Default::default()).collect(),
            matchings: AtomicUsize::new(0),
            generation,
            clock,
        })
    }

    /// How often an area has been matched since the start.
    #[cfg(test)]
    pub fn matchings(&self) -> usize {
        self.matchings.load(Ordering::Relaxed)
    }

    /// The hotel id of each sighting. Without the database, they are matched with what memory holds, and not kept.
    pub async fn identify(&self, near: &Place, sightings: &[Sighting<'_>]) -> Vec<Arc<str>> {
        let area = gazetteer::hub(near).id.number();
        if let Some(hotels) = look_up(&self.members_of(area).await, sightings) {
            return hotels;
        }
        let _gate = self.gates[area as usize % GATES].lock().await;
        let update = Cache::retry(|| async {
            let (mut transaction, known) = self.open_area(area).await?;
            if look_up(&known, sightings).is_some() {
                return Ok(known);
            }
            let members = self
                .rematch(&mut transaction, area, with_sightings(self.clock.now(), area, &known, sightings), &known)
                .await?;
            match tokio::time::timeout(COMMIT_WAIT, transaction.commit()).await {
                Ok(Err(StoreError::Conflict)) => return Err(StoreError::Conflict),
                Ok(Ok(())) => self.tell_of(area, &known, &members).await,
                _ => {}
            }
            Ok(members)
        });
        let members = match update.await {
            Ok(members) => members,
            Err(_) => self.guess(area, sightings).await,
        };
        let hotels: HashMap<_, _> =
            members.iter().map(|member| ((member.site.as_str(), member.listing.as_str()), &member.hotel)).collect();
        let hotel = |sighting: &Sighting| {
            hotels.get(&sighting.key()).map_or_else(|| sighting.id(area), |hotel| Arc::clone(hotel))
        };
        sightings.iter().map(hotel).collect()
    }

    /// Without the database, the rulings may not be known. So known listings stay as they are, and only new ones are placed.
    async fn guess(&self, area: i64, sightings: &[Sighting<'_>]) -> Vec<Arc<KnownListing>> {
        let known = self.members_of(area).await;
        let stored: HashMap<_, _> = known.iter().map(|member| (&member.id, &member.hotel)).collect();
        let mut members = self.grouped(with_sightings(self.clock.now(), area, &known, sightings), Vec::new()).await;
        for member in &mut members {
            if let Some(hotel) = stored.get(&member.id).or(stored.get(&member.hotel)) {
                Arc::make_mut(member).hotel = Arc::clone(hotel);
            }
        }
        members
    }

    /// The listings of the hotel that this id, of a hotel or any of its listings, leads to today.
    pub async fn resolve(&self, id: &str) -> Result<Vec<Arc<KnownListing>>, StoreError> {
        Cache::retry(|| async {
            let mut transaction = self.store.begin();
            let Some(member) = self.member(&mut transaction, id).await? else { return Ok(Vec::new()) };
            let mut members = transaction.get_all(&self.members, &BY_AREA, member.area..=member.area).await?;
            members.retain(|other| other.hotel == member.hotel);
            members.sort_by(|a, b| a.site.cmp(&b.site));
            Ok(members)
        })
        .await
    }

    /// The pairs that wait for an operator, the likeliest first.
    pub async fn doubts(&self) -> Result<Vec<(Arc<KnownListing>, Arc<KnownListing>, PossibleMatch)>, StoreError> {
        self.members.recheck_soon(&BY_DOUBTS, 1..=i64::MAX);
        Cache::retry(|| async {
            let (mut transaction, mut queue) = (self.store.begin(), Vec::new());
            for member in transaction.get_all(&self.members, &BY_DOUBTS, 1..=i64::MAX).await? {
                for doubt in &member.doubts {
                    queue.extend(
                        transaction
                            .get(&self.members, &doubt.other)
                            .await?
                            .map(|other| (Arc::clone(&member), other, doubt.clone())),
                    );
                }
            }
            queue.sort_by_key(|(_, _, doubt)| std::cmp::Reverse(doubt.percent));
            Ok(queue)
        })
        .await
    }

    /// Records that two listings are, or are not, one hotel, and regroups their area.
    pub async fn set_override(&self, ids: [&str; 2], same: bool) -> Result<(), OverrideError> {
        let mut pair = Vec::new();
        for id in ids {
            let member = Cache::retry(|| async { self.member(&mut self.store.begin(), id).await }).await?;
            pair.push(member.ok_or_else(|| OverrideError::Unknown(text::shorten(id, 40)))?);
        }
        let area = pair[0].area;
        if pair[1].area != area || pair[0].id == pair[1].id {
            return Err(OverrideError::NoPair);
        }
        pair.sort_by(|a, b| a.id.cmp(&b.id));
        let _gate = self.gates[area as usize % GATES].lock().await;
        let ruled = Cache::retry(|| async {
            let (mut transaction, known) = self.open_area(area).await?;
            transaction.put(
                &self.overrides,
                MatchOverride { pair: [0, 1].map(|nth| Arc::clone(&pair[nth].id)), area, same, at: self.clock.now() },
            );
            let members = self
                .rematch(&mut transaction, area, with_sightings(self.clock.now(), area, &known, &[]), &known)
                .await?;
            transaction.commit().await?;
            self.tell_of(area, &known, &members).await;
            Ok(())
        });
        Ok(ruled.await?)
    }

    /// Another process has changed the area. With `is_regrouped`, answers that were made before are out of date.
    pub fn hear_of(&self, area: i64, is_regrouped: bool) {
        self.members.recheck_soon(&BY_AREA, area..=area);
        self.overrides.recheck_soon(&OVERRIDES_BY_AREA, area..=area);
        if is_regrouped {
            self.generation.advance();
        }
    }

    pub fn doubt_everything(&self) {
        self.members.recheck_all_soon();
        self.overrides.recheck_all_soon();
    }

    /// A transaction to regroup the area in, with its members as the database has them now. It conflicts with any other
    /// that regroups the area, in any process. Otherwise two could each add a listing, and never match the two.
    async fn open_area(&self, area: i64) -> Result<(Transaction<'_>, Vec<Arc<KnownListing>>), StoreError> {
        // The area's row is read first, so that a change to its members after that cannot go unnoticed.
        let seen = self.store.begin().get(&self.areas, &area).await?.map(|own| own.regroupings);
        self.hear_of(area, false);
        let mut transaction = self.store.begin();
        let known = transaction.get_all(&self.members, &BY_AREA, area..=area).await?;
        if transaction.get(&self.areas, &area).await?.map(|own| own.regroupings) != seen {
            return Err(StoreError::Conflict);
        }
        transaction.put(&self.areas, Area { id: area, regroupings: seen.unwrap_or(0) + 1 });
        Ok((transaction, known))
    }

    async fn tell_of(&self, area: i64, before: &[Arc<KnownListing>], after: &[Arc<KnownListing>]) {
        let hotels: HashMap<_, _> = after.iter().map(|member| (&member.id, &member.hotel)).collect();
        let is_regrouped = before.iter().any(|member| hotels.get(&member.id) != Some(&&member.hotel));
        if is_regrouped {
            self.generation.advance();
        }
        self.database.announce(Invalidation::Area(area, is_regrouped)).await;
    }

    async fn member(
        &self,
        transaction: &mut Transaction<'_>,
        id: &str,
    ) -> Result<Option<Arc<KnownListing>>, StoreError> {
        if id.len() != 16 || !id.bytes().all(|byte| byte.is_ascii_hexdigit()) {
            return Ok(None);
        }
        transaction.get(&self.members, &id.to_ascii_lowercase().into()).await
    }

    async fn members_of(&self, area: i64) -> Vec<Arc<KnownListing>> {
        Cache::retry(|| async { self.store.begin().get_all(&self.members, &BY_AREA, area..=area).await })
            .await
            .unwrap_or_default()
    }

    /// Groups the whole area afresh, so that the result depends on what is known and not on when it came.
    async fn rematch(
        &self,
        transaction: &mut Transaction<'_>,
        area: i64,
        members: Vec<KnownListing>,
        before: &[Arc<KnownListing>],
    ) -> Result<Vec<Arc<KnownListing>>, StoreError> {
        let overrides = transaction.get_all(&self.overrides, &OVERRIDES_BY_AREA, area..=area).await?;
        let members = self.grouped(members, overrides).await;
        let before: HashMap<_, _> = before.iter().map(|member| (&member.id, member)).collect();
        for member in members.iter().filter(|member| before.get(&member.id) != Some(member)) {
            transaction.put(&self.members, Arc::clone(member));
        }
        Ok(members)
    }

    async fn grouped(&self, members: Vec<KnownListing>, overrides: Vec<Arc<MatchOverride>>) -> Vec<Arc<KnownListing>> {
        self.matchings.fetch_add(1, Ordering::Relaxed);
        tokio::task::spawn_blocking(|| group(members, overrides).into_iter().map(Arc::new).collect())
            .await
            .unwrap_or_default()
    }
}
