//! One need's way through the cache: what is covered, what is on its way, and what must be asked for.

use super::assemble::{Source, assemble};
use super::coverage::{self, CachedList, Coverage, StoredRequest};
use super::explain::{Explanation, Fetch};
use super::in_flight::{FetchOutcome, Flight};
use super::storage::newest_first;
use super::{Mode, OfferCache, Served};
use crate::fetch::{FetchContext, FetchError};
use crate::model::Validity;
use crate::query::algebra::Region;
use crate::sites::{Gathered, IncompleteReason, Site, Subquery};
use crate::wrapper::SiteRequest;
use chrono::{DateTime, Utc};
use futures_util::future::join_all;
use std::sync::Arc;
use std::time::Duration;
use tokio::time::Instant;

/// Asking for fresh prices reuses those this young, so that a button cannot be made to hammer a site.
const FRESH_ENOUGH: Duration = Duration::from_secs(30);
const MAX_REPLANS: usize = 8;

pub struct Lookup<'a> {
    cache: &'a Arc<OfferCache>,
    site: &'a Arc<Site>,
    subquery: &'a Subquery,
    fresh: bool,
    context: &'a FetchContext,
    view: Arc<str>,
    wanted: Region,
    /// The fetches that this search has waited for.
    landed: Vec<Arc<FetchOutcome>>,
    /// Lists that it planned on. They stay in use though they expire or are replaced while it waits.
    relied_on: Vec<CachedList>,
}

/// A view at one moment, as far as it concerns the need.
struct ViewSnapshot {
    seen: crate::model::ChangeMark,
    /// The ids of all its lists.
    known: Arc<[i64]>,
    /// Whether it has no list that may be used, for this need or any other.
    is_blank: bool,
    in_flight: Vec<Arc<Flight>>,
    /// Lists that are too old to use while the site answers.
    old: Vec<Arc<Coverage>>,
    /// Lists that need no look in the store, and may not be there yet.
    at_hand: Vec<CachedList>,
    sources: Vec<CachedList>,
    /// Everything in the view that is covered and fresh.
    covered: Region,
    remainder: Region,
    /// The requests that a search with no cache would make for the remainder, and has no list for.
    unasked: Vec<SiteRequest>,
    reasons: Vec<IncompleteReason>,
}

impl<'a> Lookup<'a> {
    pub fn new(
        cache: &'a Arc<OfferCache>,
        site: &'a Arc<Site>,
        subquery: &'a Subquery,
        fresh: bool,
        context: &'a FetchContext,
    ) -> Self {
        let (view, wanted) = (coverage::view(site, subquery), coverage::wanted(&site.wrapper, subquery));
        Self { cache, site, subquery, fresh, context, view, wanted, landed: Vec::new(), relied_on: Vec::new() }
    }

    /// First the planner's requests. If they leave a gap, as when a wider list meets a cap, then the very
    /// requests that would be made with no cache: so the cache is never worse than none.
    pub async fn run(mut self) -> Served {
        let (cache, site, subquery) = (self.cache, self.site, self.subquery);
        let planner = cache.planner(&site.wrapper);
        planner.lock().note(&site.wrapper, subquery, cache.clock.now());
        let mut snapshot = self.snapshot().await;
        let mut explanation = Explanation::new(
            subquery,
            &self.wanted,
            &snapshot.remainder,
            snapshot.sources.len(),
            snapshot.unasked.is_empty(),
        );
        let (mut may_plan, mut replans) = (cache.mode == Mode::Semantic, 0);
        while !snapshot.unasked.is_empty() && Instant::now() < self.context.deadline {
            let (shared, site_requests) = if may_plan { self.plan(&snapshot) } else { self.plain(&snapshot) };
            let basis = (replans < MAX_REPLANS).then(|| (snapshot.seen, Arc::clone(&snapshot.known)));
            let Some(own) = cache.launch(site, subquery, site_requests, basis, self.context) else {
                replans += 1;
                snapshot = self.snapshot().await;
                continue;
            };
            self.relied_on = std::mem::take(&mut snapshot.sources);
            let landings = join_all(own.iter().chain(&shared).map(|flight| flight.wait(self.context.deadline))).await;
            let mut is_superseded = false;
            for (nth, landed) in landings.into_iter().enumerate().filter_map(|(nth, landed)| Some((nth, landed?))) {
                explanation.fetches.push(Fetch::new(&landed, nth >= own.len() || landed.is_superseded));
                is_superseded |= landed.is_superseded;
                self.landed.extend(Some(landed).filter(|landed| !landed.is_superseded));
            }
            snapshot = self.snapshot().await;
            if is_superseded {
                replans += 1;
                continue;
            }
            if self.context.permit.admission().is_refusal() {
                break;
            }
            if !std::mem::take(&mut may_plan) {
                break;
            }
            if !snapshot.unasked.is_empty() && !own.is_empty() {
                planner.lock().pause(cache.clock.now());
            }
        }
        self.finish(snapshot, explanation).await
    }

    /// What is covered already, and whether that is all.
    pub async fn get_cached(self) -> (Served, bool) {
        let mut snapshot = self.snapshot().await;
        let is_whole = std::mem::take(&mut snapshot.unasked).is_empty();
        let explanation =
            Explanation::new(self.subquery, &self.wanted, &snapshot.remainder, snapshot.sources.len(), is_whole);
        (self.finish(snapshot, explanation).await, is_whole)
    }

    /// The flights to wait for, and the requests to make for what they leave.
    fn plan(&self, snapshot: &ViewSnapshot) -> (Vec<Arc<Flight>>, Vec<SiteRequest>) {
        let (planner, now) = (self.cache.planner(&self.site.wrapper), self.cache.clock.now());
        let helps = |flight: &&Arc<Flight>| !flight.region.and(&snapshot.remainder).is_empty();
        let shared: Vec<_> = snapshot.in_flight.iter().filter(helps).cloned().collect();
        let expected = shared.iter().fold(snapshot.covered.clone(), |covered, flight| covered.or(&flight.region));
        let site_requests = planner.lock().plan(&self.site.wrapper, self.subquery, &expected, now);
        site_requests.map_or_else(|| self.plain(snapshot), |site_requests| (shared, site_requests))
    }

    fn plain(&self, snapshot: &ViewSnapshot) -> (Vec<Arc<Flight>>, Vec<SiteRequest>) {
        let flight_of = |site_request: &SiteRequest| {
            snapshot.in_flight.iter().find(|flight| flight.site_request == *site_request).cloned()
        };
        let shared = snapshot.unasked.iter().filter_map(flight_of).collect();
        (shared, snapshot.unasked.iter().filter(|site_request| flight_of(site_request).is_none()).cloned().collect())
    }

    fn is_fresh(&self, coverage: &Coverage) -> bool {
        self.cache.clock.now() < coverage::fresh_until(&self.site.wrapper, self.subquery.trip.stay, coverage.fetched_at)
    }

    async fn snapshot(&self) -> ViewSnapshot {
        let (seen, flights) = self.cache.flights.of(&self.view);
        let purged_at = self.cache.purged_at(self.site, &self.subquery.trip.place);
        let (mut in_flight, mut at_hand) = (Vec::new(), Vec::new());
        for flight in flights.into_iter().filter(|flight| purged_at < Some(flight.launched_at)) {
            match flight.landed() {
                None => in_flight.push(flight),
                Some(landed) if matches!(landed.reason, None | Some(IncompleteReason::Capped { .. })) => {
                    at_hand.extend(landed.cached_list.clone())
                }
                Some(_) => {}
            }
        }
        let own: Vec<_> = self
            .landed
            .iter()
            .filter_map(|landed| landed.cached_list.clone())
            .chain(self.relied_on.iter().cloned())
            .collect();
        at_hand.extend(own.iter().cloned());
        let mut all = self.cache.storage.coverage(&self.view).await;
        all.extend(at_hand.iter().map(|cached_list| Arc::clone(&cached_list.coverage)));
        let known = all.iter().map(|coverage| coverage.id).collect();
        all.retain(|coverage| coverage.serves(self.subquery.trip.stay));
        let is_own = |coverage: &Coverage| own.iter().any(|cached_list| cached_list.coverage.id == coverage.id);
        all.retain(|coverage| purged_at < Some(coverage.fetched_at) || is_own(coverage));
        all.sort_by_key(|coverage| newest_first(coverage));
        all.dedup_by_key(|coverage| coverage.id);
        let is_usable = |coverage: &Arc<Coverage>| {
            let is_recent = !self.fresh || self.cache.clock.now() < coverage.fetched_at + FRESH_ENOUGH;
            (is_recent && self.is_fresh(coverage)) || is_own(coverage)
        };
        let (usable, old): (Vec<_>, Vec<_>) = all.into_iter().partition(is_usable);

        let (sources, remainder) = match self.cache.mode {
            Mode::Semantic => self.cover(self.wanted.clone(), &usable, &at_hand).await,
            _ => (Vec::new(), self.wanted.clone()),
        };
        let mut snapshot = ViewSnapshot {
            seen,
            known,
            is_blank: usable.is_empty(),
            in_flight,
            old,
            at_hand,
            sources,
            covered: Region::EMPTY,
            remainder,
            unasked: Vec::new(),
            reasons: Vec::new(),
        };
        if !snapshot.remainder.is_empty() {
            let known = usable.iter().fold(Region::EMPTY, |covered, coverage| covered.or(coverage.region()));
            snapshot.covered = known.minus(&snapshot.remainder);
            self.match_requests(&mut snapshot, &usable).await;
        }
        snapshot
    }

    /// Gives each point of `open` to the newest list that covers it. Returns those lists, and the points left.
    async fn cover(
        &self,
        mut open: Region,
        lists: &[Arc<Coverage>],
        at_hand: &[CachedList],
    ) -> (Vec<CachedList>, Region) {
        let mut sources = Vec::new();
        for coverage in lists {
            let rest = open.minus(coverage.region());
            if rest != open
                && let Some(cached_list) = self.hold(coverage, at_hand).await
            {
                sources.push(cached_list);
                open = rest;
            }
        }
        (sources, open)
    }

    /// For the remainder, looks for lists of the very requests that a search with no cache would make.
    async fn match_requests(&self, snapshot: &mut ViewSnapshot, lists: &[Arc<Coverage>]) {
        for site_request in self.subquery.site_requests(&self.site.wrapper) {
            let region = coverage::region_of(&self.site.wrapper, self.subquery.pushed, &site_request);
            if !region.is_empty() && region.and(&snapshot.remainder).is_empty() {
                continue;
            }
            if let Some(landed) = self.landed.iter().rfind(|landed| landed.site_request == site_request) {
                snapshot.sources.extend(landed.cached_list.clone());
                snapshot.reasons.extend(landed.reason.clone());
                continue;
            }
            let asked = StoredRequest::from(&site_request);
            let cached_list = match lists.iter().find(|coverage| coverage.asked == asked) {
                Some(coverage) => self.hold(coverage, &snapshot.at_hand).await,
                None => None,
            };
            match cached_list {
                Some(cached_list) => {
                    snapshot
                        .reasons
                        .extend(cached_list.coverage.capped_at.map(|shown| IncompleteReason::Capped { shown }));
                    snapshot.sources.push(cached_list);
                }
                None => snapshot.unasked.push(site_request),
            }
        }
    }

    async fn hold(&self, coverage: &Arc<Coverage>, at_hand: &[CachedList]) -> Option<CachedList> {
        if let Some(cached_list) = at_hand.iter().find(|cached_list| cached_list.coverage.id == coverage.id) {
            return Some(cached_list.clone());
        }
        Some(CachedList { listings: self.cache.storage.listings(coverage).await?, coverage: Arc::clone(coverage) })
    }

    async fn finish(self, snapshot: ViewSnapshot, explanation: Explanation) -> Served {
        let ViewSnapshot { seen, is_blank, mut sources, remainder, unasked, mut reasons, old, at_hand, .. } = snapshot;
        let is_failing = !unasked.is_empty() || reasons.iter().any(IncompleteReason::is_failure);
        if is_failing {
            // What the planner's requests met comes first, since it may be why the site then rested.
            let mut met: Vec<_> = self
                .landed
                .iter()
                .filter_map(|landed| landed.reason.clone())
                .filter(IncompleteReason::is_failure)
                .collect();
            met.append(&mut reasons);
            met.extend((!unasked.is_empty()).then_some(IncompleteReason::Fault(FetchError::Timeout.into())));
            reasons = met;
            let shown = self.landed.iter().filter_map(|landed| landed.cached_list.clone());
            sources.extend(shown.filter(|cached_list| cached_list.coverage.serves(self.subquery.trip.stay)));
            sources.extend(self.stale_if_error(remainder.clone(), &old, &at_hand).await);
        }
        sources.sort_by_key(|cached_list| newest_first(&cached_list.coverage));
        sources.dedup_by_key(|cached_list| cached_list.coverage.id);

        let (wrapper, trip) = (&self.site.wrapper, &self.subquery.trip);
        let is_stale = |cached_list: &CachedList| {
            old.iter().any(|old| old.id == cached_list.coverage.id) && !self.is_fresh(&cached_list.coverage)
        };
        let sources: Vec<_> =
            sources.iter().map(|cached_list| Source { cached_list, is_stale: is_stale(cached_list) }).collect();
        let answered = !is_failing
            || remainder != self.wanted
            || sources.iter().any(|source| !source.cached_list.listings.rows.is_empty());
        let expiry = sources
            .iter()
            .map(|source| coverage::fresh_until(wrapper, trip.stay, source.cached_list.coverage.fetched_at))
            .min();
        let validity =
            (!is_failing).then(|| Validity::until(expiry.unwrap_or(DateTime::<Utc>::MAX_UTC)).while_unchanged(seen));
        Served {
            gathered: Gathered { found: assemble(wrapper, trip, &sources), answered, reasons },
            explanation,
            validity,
            is_blank,
        }
    }

    /// Old lists for the part that a failing site left open.
    async fn stale_if_error(&self, open: Region, old: &[Arc<Coverage>], at_hand: &[CachedList]) -> Vec<CachedList> {
        let (mut sources, open) = match self.cache.mode {
            Mode::Semantic => self.cover(open, old, at_hand).await,
            _ => (Vec::new(), open),
        };
        let asked: Vec<StoredRequest> =
            self.subquery.site_requests(&self.site.wrapper).iter().map(StoredRequest::from).collect();
        for coverage in old.iter().filter(|coverage| !open.is_empty() && asked.contains(&coverage.asked)) {
            sources.extend(self.hold(coverage, at_hand).await);
        }
        sources
    }
}
