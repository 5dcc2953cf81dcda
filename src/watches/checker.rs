//! Checks watches. It searches as a visitor would, so whatever the cache has costs no request.

use super::counters::Counters;
use super::falls::Verdict;
use super::offer::{Observation, SeenOffer};
use super::outbox::Outbox;
use super::settings::WatchSettings;
use super::subject::Subject;
use super::watch::{State, Trouble, Watch, WatchedHotel};
use super::{schedule, storage};
use crate::db::Database;
use crate::model::Stay;
use crate::query::{Query, Refetch, Sort};
use crate::search::{Searcher, nearby_days};
use crate::store::StoreError;
use chrono::{DateTime, TimeDelta, Utc};
use foldhash::HashMap;

/// The longest that a server which died in a check keeps others from making it.
const LONGEST_CLAIM: TimeDelta = TimeDelta::minutes(10);
/// How many suspected falls one check fetches again. A further one waits for the next check.
const MAX_REFETCHES: usize = 2;

/// What checks watches.
#[derive(Clone, Copy)]
pub struct Checker<'a> {
    pub(super) searcher: &'a Searcher,
    pub(super) database: &'a Database,
    pub(super) settings: &'a WatchSettings,
    pub(super) counters: &'a Counters,
    pub(super) outbox: &'a Outbox,
}

/// What the searches for one trip's watches have shown, by [`key_of`]. Watches that differ only in their targets share
/// a search, even with the cache off.
type Observations = HashMap<String, Observation>;

fn key_of(query: &Query, watch: &Watch) -> String {
    format!("{} {:?} {:?} {}", query.canonical_text(), query.sought, query.refetch, watch.needs_taxes())
}

impl Checker<'_> {
    fn now(self) -> DateTime<Utc> {
        self.searcher.clock.now()
    }

    fn interval(self) -> TimeDelta {
        TimeDelta::from_std(self.settings.interval).unwrap_or(TimeDelta::days(1))
    }

    /// Takes one trip's watches that are due by then, so that no other server checks them. Empty if none is due.
    pub async fn claim(self, due_by: DateTime<Utc>) -> Result<Vec<Watch>, StoreError> {
        let until = self.now() + LONGEST_CLAIM.min(self.interval() * 3);
        self.database.claim_watches(due_by, until).await.map(storage::decode_all)
    }

    /// Brings the checks that were planned for a longer interval into the present one.
    pub async fn adopt_interval(self) -> Result<(), StoreError> {
        self.database.hasten_watches(self.now(), self.interval()).await
    }

    pub async fn make_all_due(self) -> Result<(), StoreError> {
        self.database.hasten_watches(self.now(), TimeDelta::zero()).await
    }

    /// Checks watches of one trip. Gives them as they then are.
    pub async fn check_all(self, watches: Vec<Watch>) -> Result<Vec<Watch>, StoreError> {
        let mut observations = Observations::default();
        let mut checked = Vec::new();
        for watch in watches {
            checked.extend(Box::pin(self.check(watch, &mut observations)).await?);
        }
        Ok(checked)
    }

    /// After a visitor's search: checks those of the trip's watches that the cache can answer, or shows a fall for.
    pub async fn check_from_cache(self, trip: &str) -> Result<(), StoreError> {
        let mut worth_checking = Vec::new();
        for watch in storage::decode_all(self.database.watches_of_trip(trip).await?) {
            if watch.state == State::Active
                && let Some(query) = self.query_of(&watch).await
            {
                let (observation, is_covered) = self.observe_cached(&watch, &query).await;
                let mut detector = watch.prices.detector.clone();
                let verdict = detector.observe(watch.target, &observation, &self.searcher.exchange.rates());
                if is_covered || verdict != Verdict::NoFall {
                    worth_checking.push(watch);
                }
            }
            tokio::task::yield_now().await;
        }
        self.check_all(worth_checking).await.map(drop)
    }

    /// The lowest offer that a watch of this would start from, if the cache has any.
    pub async fn cached_lowest(self, subject: &Subject) -> Option<SeenOffer> {
        let query = self.for_lowest_total(subject.hotel.as_ref(), subject.query.clone());
        Observation::of(&query, &self.searcher.get_cached(&query).await, false).lowest().cloned()
    }

    /// Gives a new watch the prices that its maker has seen. The sites are asked only if the cache has none.
    pub(super) async fn look_first(self, watch: &mut Watch, query: &Query) {
        let query = self.for_lowest_total(watch.hotel.as_ref(), query.clone());
        let (mut observation, mut is_covered) = self.observe_cached(watch, &query).await;
        if observation.sightings.is_empty() && !is_covered {
            observation = self.search(watch, &query).await;
            is_covered = watch.nearby_days == 0;
        }
        let now = self.now();
        let is_suspected = watch.observe(&observation, &self.searcher.exchange.rates(), now).is_some();
        let is_checked = is_covered && !is_suspected;
        watch.schedule(if is_checked { schedule::next_check(&watch.trip, self.interval(), now) } else { now });
    }

    /// `None` if it has been deleted meanwhile.
    async fn check(self, mut watch: Watch, observations: &mut Observations) -> Result<Option<Watch>, StoreError> {
        let is_wanted = watch.state == State::Active && self.now() < watch.ends_at;
        let query = if is_wanted { self.query_of(&watch).await } else { None };
        let Some(query) = query else { return self.save_unchecked(watch, is_wanted).await };

        let mut suspected: Option<SeenOffer> = None;
        for _ in 0..=MAX_REFETCHES {
            let observation = self.observe(&watch, &query, suspected.as_ref(), observations).await;
            let rates = self.searcher.exchange.rates();
            let take_in = |watch: &mut Watch| {
                let now = self.now();
                watch.schedule(schedule::next_check(&watch.trip, self.interval(), now));
                if let Some((hotel, id)) = watch.hotel.as_mut().zip(query.sought.first()) {
                    hotel.id = *id;
                }
                if watch.state == State::Active { watch.observe(&observation, &rates, now) } else { None }
            };
            let Some((saved, suspicion)) = storage::update(self.database, watch, take_in).await? else {
                return Ok(None);
            };
            watch = saved;
            // The same offer again means that its site gave no new list.
            if suspicion.is_none() || suspicion == suspected {
                break;
            }
            suspected = suspicion;
        }
        self.count(&watch);
        Ok(Some(watch))
    }

    /// For a watch that is paused or at its end, or whose search is refused.
    async fn save_unchecked(self, watch: Watch, is_refused: bool) -> Result<Option<Watch>, StoreError> {
        let change = |watch: &mut Watch| {
            let now = self.now();
            if is_refused {
                watch.note_check(Some(Trouble::BadSearch), Default::default(), now);
            }
            watch.end_if_due(now);
            watch.schedule(schedule::next_check(&watch.trip, self.interval(), now));
        };
        let saved = storage::update(self.database, watch, change).await?.map(|(watch, ())| watch);
        if is_refused {
            self.counters.add(|counts| counts.failed_checks += 1);
        }
        self.outbox.has_work.notify_one();
        Ok(saved)
    }

    fn count(self, watch: &Watch) {
        let has_failed = watch.last_check.as_ref().is_some_and(|check| check.trouble.is_some());
        self.counters.add(|counts| if has_failed { counts.failed_checks += 1 } else { counts.checks += 1 });
        if !watch.deliveries.is_empty() {
            self.outbox.has_work.notify_one();
        }
    }

    /// The search for a watch's lowest total. Its hotel has the id of today, whatever it has been merged with.
    async fn query_of(self, watch: &Watch) -> Option<Query> {
        let mut query = self.for_lowest_total(watch.hotel.as_ref(), self.searcher.parse(&watch.form()).ok()?);
        for id in &mut query.sought {
            if let Some(listing) = self.searcher.mediator.listings_of(*id).await.first() {
                *id = listing.hotel;
            }
        }
        Some(query)
    }

    fn for_lowest_total(self, hotel: Option<&WatchedHotel>, query: Query) -> Query {
        let sought = hotel.iter().map(|hotel| hotel.id).collect();
        Query { sort: Sort::Price, limit: 1, sought, quota_share: Some(self.settings.quota_share), ..query }
    }

    /// The watch's own stay comes first, so that it has the first of a quota.
    fn stays(self, watch: &Watch, query: &Query) -> Vec<Stay> {
        let mut stays = nearby_days::stays(self.searcher, query, watch.nearby_days);
        stays.sort_by_key(|stay| (stay.check_in() - query.stay.check_in()).abs());
        stays
    }

    /// Searches each of the watch's stays. The site of a `suspected` offer is asked for it again.
    async fn observe(
        self,
        watch: &Watch,
        query: &Query,
        suspected: Option<&SeenOffer>,
        observations: &mut Observations,
    ) -> Observation {
        let mut all = Observation::default();
        for stay in self.stays(watch, query) {
            let refetch = suspected.filter(|offer| offer.stay == stay);
            let refetch = refetch.map(|offer| Refetch { site: offer.site.clone(), after: offer.fetched_at });
            let query = Query { stay, refetch, ..query.clone() };
            let key = key_of(&query, watch);
            if !observations.contains_key(&key) {
                observations.insert(key.clone(), self.search(watch, &query).await);
            }
            all.add(&observations[&key]);
        }
        all
    }

    async fn search(self, watch: &Watch, query: &Query) -> Observation {
        let answer = Box::pin(self.searcher.search(query)).await;
        let requests: usize = answer.sites.iter().map(|site| site.requests()).sum();
        self.counters.add(|counts| counts.site_requests += requests as u64);
        Observation::of(query, &answer, watch.needs_taxes())
    }

    /// What the cache has for the watch's stays, and whether that is all.
    async fn observe_cached(self, watch: &Watch, query: &Query) -> (Observation, bool) {
        let mut all = Observation::default();
        let mut is_covered = true;
        for stay in self.stays(watch, query) {
            let query = Query { stay, ..query.clone() };
            let mut execution = Box::pin(self.searcher.begin(&query)).await;
            is_covered &= execution.is_covered();
            all.add(&Observation::of(&query, &execution.answer().await, watch.needs_taxes()));
        }
        (all, is_covered)
    }
}
