//! One need's way through the cache: what is covered, what is on its way, and what must be asked for.

use super::assemble::{Source, assemble};
use super::coverage::{self, Asked, Coverage, Held};
use super::explain::{Explanation, Fetch};
use super::flights::{Flight, Landed, Seen};
use super::shelf::newest_first;
use super::{Mode, OfferCache, Served, Validity};
use crate::fetch::{FetchContext, FetchError};
use crate::mediator::{Gathered, IncompleteReason, Site, Subquery};
use crate::query::algebra::Region;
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
    landed: Vec<Arc<Landed>>,
    /// Lists that it planned on. They stay in use though they expire or are replaced while it waits.
    relied_on: Vec<Held>,
}

/// A view at one moment, as far as it concerns the need.
struct Picture {
    seen: Seen,
    /// The ids of all its lists.
    known: Arc<[i64]>,
    /// Whether it has no list that may be used, for this need or any other.
    is_blank: bool,
    in_flight: Vec<Arc<Flight>>,
    /// Lists that are too old to use while the site answers.
    old: Vec<Arc<Coverage>>,
    /// Lists that need no look in the store, and may not be there yet.
    at_hand: Vec<Held>,
    sources: Vec<Held>,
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
        let mut picture = self.picture().await;
        let mut explanation = Explanation::new(
            subquery,
            &self.wanted,
            &picture.remainder,
            picture.sources.len(),
            picture.unasked.is_empty(),
        );
        let (mut may_plan, mut replans) = (cache.mode == Mode::Semantic, 0);
        while !picture.unasked.is_empty() && Instant::now() < self.context.deadline {
            let (shared, site_requests) = if may_plan { self.plan(&picture) } else { self.plain(&picture) };
            let basis = (replans < MAX_REPLANS).then(|| (picture.seen, Arc::clone(&picture.known)));
            let Some(own) = cache.launch(site, subquery, site_requests, basis, self.context) else {
                replans += 1;
                picture = self.picture().await;
                continue;
            };
            self.relied_on = std::mem::take(&mut picture.sources);
            let landings = join_all(own.iter().chain(&shared).map(|flight| flight.wait(self.context.deadline))).await;
            let mut is_moot = false;
            for (nth, landed) in landings.into_iter().enumerate().filter_map(|(nth, landed)| Some((nth, landed?))) {
                explanation.fetches.push(Fetch::new(&landed, nth >= own.len() || landed.is_moot));
                is_moot |= landed.is_moot;
                self.landed.extend(Some(landed).filter(|landed| !landed.is_moot));
            }
            picture = self.picture().await;
            if is_moot {
                replans += 1;
                continue;
            }
            if self.context.permit.admission().is_refusal() {
                break;
            }
            if !std::mem::take(&mut may_plan) {
                break;
            }
            if !picture.unasked.is_empty() && !own.is_empty() {
                planner.lock().be_wary(cache.clock.now());
            }
        }
        self.finish(picture, explanation).await
    }

    /// What is covered already, and whether that is all.
    pub async fn recall(self) -> (Served, bool) {
        let mut picture = self.picture().await;
        let is_whole = std::mem::take(&mut picture.unasked).is_empty();
        let explanation =
            Explanation::new(self.subquery, &self.wanted, &picture.remainder, picture.sources.len(), is_whole);
        (self.finish(picture, explanation).await, is_whole)
    }

    /// The flights to wait for, and the requests to make for what they leave.
    fn plan(&self, picture: &Picture) -> (Vec<Arc<Flight>>, Vec<SiteRequest>) {
        let (planner, now) = (self.cache.planner(&self.site.wrapper), self.cache.clock.now());
        let helps = |flight: &&Arc<Flight>| !flight.region.and(&picture.remainder).is_empty();
        let shared: Vec<_> = picture.in_flight.iter().filter(helps).cloned().collect();
        let expected = shared.iter().fold(picture.covered.clone(), |covered, flight| covered.or(&flight.region));
        let site_requests = planner.lock().plan(&self.site.wrapper, self.subquery, &expected, now);
        site_requests.map_or_else(|| self.plain(picture), |site_requests| (shared, site_requests))
    }

    fn plain(&self, picture: &Picture) -> (Vec<Arc<Flight>>, Vec<SiteRequest>) {
        let flight_of = |site_request: &SiteRequest| {
            picture.in_flight.iter().find(|flight| flight.site_request == *site_request).cloned()
        };
        let shared = picture.unasked.iter().filter_map(flight_of).collect();
        (shared, picture.unasked.iter().filter(|site_request| flight_of(site_request).is_none()).cloned().collect())
    }

    fn is_fresh(&self, coverage: &Coverage) -> bool {
        self.cache.clock.now() < coverage::fresh_until(&self.site.wrapper, self.subquery.trip.stay, coverage.fetched_at)
    }

    async fn picture(&self) -> Picture {
        let (seen, flights) = self.cache.flights.of(&self.view);
        let purged_at = self.cache.purged_at(self.site, self.subquery.trip.place);
        let (mut in_flight, mut at_hand) = (Vec::new(), Vec::new());
        for flight in flights.into_iter().filter(|flight| purged_at < Some(flight.launched_at)) {
            match flight.landed() {
                None => in_flight.push(flight),
                Some(landed) if matches!(landed.reason, None | Some(IncompleteReason::Capped { .. })) => {
                    at_hand.extend(landed.held.clone())
                }
                Some(_) => {}
            }
        }
        let own: Vec<_> =
            self.landed.iter().filter_map(|landed| landed.held.clone()).chain(self.relied_on.iter().cloned()).collect();
        at_hand.extend(own.iter().cloned());
        let mut all = self.cache.shelf.coverage(&self.view).await;
        all.extend(at_hand.iter().map(|held| Arc::clone(&held.coverage)));
        let known = all.iter().map(|coverage| coverage.id).collect();
        all.retain(|coverage| coverage.serves(self.subquery.trip.stay));
        let is_own = |coverage: &Coverage| own.iter().any(|held| held.coverage.id == coverage.id);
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
        let mut picture = Picture {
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
        if !picture.remainder.is_empty() {
            let known = usable.iter().fold(Region::EMPTY, |covered, coverage| covered.or(coverage.region()));
            picture.covered = known.minus(&picture.remainder);
            self.match_requests(&mut picture, &usable).await;
        }
        picture
    }

    /// Gives each point of `open` to the newest list that covers it. Returns those lists, and the points left.
    async fn cover(&self, mut open: Region, lists: &[Arc<Coverage>], at_hand: &[Held]) -> (Vec<Held>, Region) {
        let mut sources = Vec::new();
        for coverage in lists {
            let rest = open.minus(coverage.region());
            if rest != open
                && let Some(held) = self.hold(coverage, at_hand).await
            {
                sources.push(held);
                open = rest;
            }
        }
        (sources, open)
    }

    /// For the remainder, looks for lists of the very requests that a search with no cache would make.
    async fn match_requests(&self, picture: &mut Picture, lists: &[Arc<Coverage>]) {
        for site_request in self.subquery.site_requests(&self.site.wrapper) {
            let region = coverage::region_of(&self.site.wrapper, self.subquery.pushed, &site_request);
            if !region.is_empty() && region.and(&picture.remainder).is_empty() {
                continue;
            }
            if let Some(landed) = self.landed.iter().rfind(|landed| landed.site_request == site_request) {
                picture.sources.extend(landed.held.clone());
                picture.reasons.extend(landed.reason.clone());
                continue;
            }
            let asked = Asked::from(&site_request);
            let held = match lists.iter().find(|coverage| coverage.asked == asked) {
                Some(coverage) => self.hold(coverage, &picture.at_hand).await,
                None => None,
            };
            match held {
                Some(held) => {
                    picture.reasons.extend(held.coverage.capped_at.map(|shown| IncompleteReason::Capped { shown }));
                    picture.sources.push(held);
                }
                None => picture.unasked.push(site_request),
            }
        }
    }

    async fn hold(&self, coverage: &Arc<Coverage>, at_hand: &[Held]) -> Option<Held> {
        if let Some(held) = at_hand.iter().find(|held| held.coverage.id == coverage.id) {
            return Some(held.clone());
        }
        Some(Held { listings: self.cache.shelf.listings(coverage).await?, coverage: Arc::clone(coverage) })
    }

    async fn finish(self, picture: Picture, explanation: Explanation) -> Served {
        let Picture { seen, is_blank, mut sources, remainder, unasked, mut reasons, old, at_hand, .. } = picture;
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
            let shown = self.landed.iter().filter_map(|landed| landed.held.clone());
            sources.extend(shown.filter(|held| held.coverage.serves(self.subquery.trip.stay)));
            sources.extend(self.stand_ins(remainder.clone(), &old, &at_hand).await);
        }
        sources.sort_by_key(|held| newest_first(&held.coverage));
        sources.dedup_by_key(|held| held.coverage.id);

        let (wrapper, trip) = (&self.site.wrapper, &self.subquery.trip);
        let is_stale = |held: &Held| old.iter().any(|old| old.id == held.coverage.id) && !self.is_fresh(&held.coverage);
        let sources: Vec<_> = sources.iter().map(|held| Source { held, is_stale: is_stale(held) }).collect();
        let answered = !is_failing
            || remainder != self.wanted
            || sources.iter().any(|source| !source.held.listings.rows.is_empty());
        let expiry = sources
            .iter()
            .map(|source| coverage::fresh_until(wrapper, trip.stay, source.held.coverage.fetched_at))
            .min();
        let validity =
            (!is_failing).then(|| Validity { until: expiry.unwrap_or(DateTime::<Utc>::MAX_UTC), views: [seen].into() });
        Served {
            gathered: Gathered { found: assemble(wrapper, trip, &sources), answered, reasons },
            explanation,
            validity,
            is_blank,
        }
    }

    /// Old lists for the part that a failing site left open.
    async fn stand_ins(&self, open: Region, old: &[Arc<Coverage>], at_hand: &[Held]) -> Vec<Held> {
        let (mut sources, open) = match self.cache.mode {
            Mode::Semantic => self.cover(open, old, at_hand).await,
            _ => (Vec::new(), open),
        };
        let asked: Vec<Asked> = self.subquery.site_requests(&self.site.wrapper).iter().map(Asked::from).collect();
        for coverage in old.iter().filter(|coverage| !open.is_empty() && asked.contains(&coverage.asked)) {
            sources.extend(self.hold(coverage, at_hand).await);
        }
        sources
    }
}
