//! Gets each site's result for a query, from the cache or by asking, and integrates the results into hotels.

use super::context::{SearchContext, SiteQuery};
use super::fan_out::FanOut;
use super::hotel_set::{Groups, HotelSet};
use super::site_result::{SiteReport, SiteResult};
use super::slice::fingerprint;
use super::slice_cache::{SliceCache, SliceRequest};
use crate::cache::{Explanation, Fetch, MaxAge, Mode, OfferCache, QueryCache};
use crate::exchange::Exchange;
use crate::fetch::{AdmissionPermit, FetchContext};
use crate::hotels::{HotelResolver, SharedHotels};
use crate::model::{ChangeCounters, Clock, Generation, Stay};
use crate::query::Query;
use crate::sites::{ActiveSites, IncompleteReason, Site, Subquery};
use crate::store::MemoryUsage;
use futures_util::future::join_all;
use std::sync::Arc;

/// What a mediator is made of.
pub struct MediatorSettings {
    pub sites: Arc<ActiveSites>,
    pub cache: Arc<OfferCache>,
    pub resolver: Arc<HotelResolver>,
    pub exchange: Arc<Exchange>,
    pub generation: Generation,
    pub changes: ChangeCounters,
    pub clock: Clock,
    /// Budgets in bytes.
    pub slices_memory: usize,
    pub queries_memory: usize,
}

/// What stands between a search and the sites.
pub struct Mediator {
    sites: Arc<ActiveSites>,
    cache: Arc<OfferCache>,
    resolver: Arc<HotelResolver>,
    exchange: Arc<Exchange>,
    generation: Generation,
    clock: Clock,
    slices: SliceCache,
    queries: QueryCache<Groups>,
}

/// The hotels of a search that every site has answered.
pub struct Integrated {
    pub hotels: HotelSet,
    /// Whether an identical search had been answered from the same lists.
    pub is_repeat: bool,
}

impl Mediator {
    pub fn new(settings: MediatorSettings) -> Self {
        let MediatorSettings { sites, cache, resolver, exchange, generation, changes, clock, .. } = settings;
        Self {
            slices: SliceCache::new(
                settings.slices_memory,
                Arc::clone(&cache),
                Arc::clone(&resolver),
                changes,
                clock.clone(),
            ),
            queries: QueryCache::new(settings.queries_memory),
            sites,
            cache,
            resolver,
            exchange,
            generation,
            clock,
        }
    }

    /// Rewrites the query for each site that serves one of its places.
    pub fn rewrite(&self, query: Query) -> SearchContext {
        let generation = self.generation.number();
        let sites = self.sites.serving(&query.places);
        SearchContext::new(query, sites, self.exchange.rates(), generation, self.clock.now())
    }

    /// What the cache has of each site. No site is asked, and one that would have to be is waiting.
    pub async fn cached_results(&self, context: &SearchContext) -> Vec<SiteResult> {
        let mut results = Vec::with_capacity(context.sites.len());
        for site in &context.sites {
            results.push(self.cached_result(context, site, None).await);
        }
        results
    }

    /// The same, but an unavailable site is not waited for: it says why, and its expired prices stand in.
    pub async fn results_at_once(&self, context: &SearchContext) -> Vec<SiteResult> {
        let mut results = self.cached_results(context).await;
        for (result, site) in results.iter_mut().zip(&context.sites).filter(|(result, _)| result.is_waiting) {
            if let Some(reason) = site.site.unavailability() {
                *result = self.cached_result(context, site, Some(reason)).await;
            }
        }
        results
    }

    /// Tells each site's planner of the search.
    pub fn note_demand(&self, context: &SearchContext) {
        for SiteQuery { site, subqueries, .. } in &context.sites {
            for subquery in subqueries {
                self.cache.note_demand(site, subquery);
            }
        }
    }

    /// Asks all the sites that are waited for at once, each with its own deadline.
    pub fn fan_out(
        self: &Arc<Self>,
        context: &Arc<SearchContext>,
        results: &[SiteResult],
        permit: &Arc<AdmissionPermit>,
    ) -> FanOut<SiteResult> {
        let mut fan_out = FanOut::default();
        for (position, _) in results.iter().enumerate().filter(|(_, result)| result.is_waiting) {
            let mediator = Arc::clone(self);
            let context = Arc::clone(context);
            let permit = Arc::clone(permit);
            fan_out.spawn(position, async move { mediator.ask(&context, &context.sites[position], permit).await });
        }
        fan_out
    }

    /// Waits for one more site, puts its result in its place, and returns that place. It may be cancelled.
    pub async fn next_result(fan_out: &mut FanOut<SiteResult>, results: &mut [SiteResult]) -> Option<usize> {
        let (position, result) = fan_out.next().await?;
        match result {
            Some(result) => results[position] = result,
            None => results[position].fail_internally(),
        }
        Some(position)
    }

    /// Asks each calendar once for all the nights of `stay`, so that shorter stays then find them in the cache.
    pub async fn prefetch_calendars(&self, context: &SearchContext, stay: Stay, permit: &Arc<AdmissionPermit>) {
        if self.cache.mode() != Mode::Semantic {
            return;
        }
        let calendars = context.sites.iter().filter(|own| own.site.wrapper.max_calendar_nights() >= stay.nights());
        let subqueries = calendars.flat_map(|own| own.subqueries.iter().map(|subquery| (&own.site, subquery.clone())));
        let prefetch = async |(site, mut subquery): (&Arc<Site>, Subquery)| {
            subquery.trip.stay = stay;
            let fetch_context = FetchContext::with_permit(site.wrapper.timeout, Arc::clone(permit));
            self.cache.note_demand(site, &subquery);
            self.cache.look_up(site, &subquery, context.max_age(), &fetch_context).await;
        };
        join_all(subqueries.map(prefetch)).await;
    }

    pub fn report(&self, context: &SearchContext, result: &SiteResult) -> SiteReport {
        result.report(context, self.cache.mode() != Mode::Off)
    }

    /// The lowest ranked total that passes the query, in minor units.
    pub async fn lowest_total(&self, context: &SearchContext, results: &mut [SiteResult]) -> Option<i64> {
        if context.query.judges_hotels() {
            return self.hotels(context, results).await.iter().filter_map(|hotel| hotel.lowest_total()).min();
        }
        results.iter().flat_map(SiteResult::offers).filter_map(|offers| offers.lowest_total(&context.test)).min()
    }

    /// The hotels that these results make.
    pub async fn hotels(&self, context: &SearchContext, results: &mut [SiteResult]) -> HotelSet {
        let shared = self.settle_hotel_ids(context, results).await;
        HotelSet::new(context, results, shared, None)
    }

    /// The same for a search's last results, through the cache of identical queries.
    pub async fn integrate(&self, context: &SearchContext, results: &mut [SiteResult]) -> Integrated {
        let shared = self.settle_hotel_ids(context, results).await;
        let offers = results.iter().flat_map(SiteResult::offers);
        let start = shared.as_ref().map_or(0, |shared| shared.serial);
        let sources = offers.fold(start, |so_far, offers| fingerprint((so_far, offers.fingerprint)));
        let key = format!("{} {sources}", context.query.canonical_text());
        let known = self.queries.get(&key);
        let is_repeat = known.is_some();
        let hotels = HotelSet::new(context, results, shared, known);
        if !is_repeat && self.cache.mode() != Mode::Off {
            self.queries.insert(key, Arc::clone(hotels.groups()), hotels.groups().heap_bytes());
        }
        Integrated { hotels, is_repeat }
    }

    pub async fn upkeep(&self) {
        self.slices.upkeep();
        self.queries.upkeep(self.clock.now()).await;
    }

    pub fn memory_usages(&self) -> [MemoryUsage; 2] {
        [self.slices.memory_usage(), self.queries.memory_usage()]
    }

    /// `refusal` is why the site cannot be asked for what the cache lacks. Without one, it is waited for.
    async fn cached_result(
        &self,
        context: &SearchContext,
        query: &SiteQuery,
        refusal: Option<IncompleteReason>,
    ) -> SiteResult {
        let site = &query.site;
        let mut result = SiteResult::new(query);
        for subquery in &query.subqueries {
            let mut request = SliceRequest { context, site, subquery, max_age: context.max_age() };
            let mut slice = self.slices.get(request).await;
            let cover = slice.snapshot.cover(&site.wrapper, subquery);
            let mut explanation = Explanation::new(subquery, &cover);
            result.has_answered |= cover.lists > 0;
            result.reasons.extend(cover.reasons);
            match &refusal {
                _ if cover.missing.is_empty() => {}
                None => result.is_waiting = true,
                Some(refusal) => {
                    request.max_age = MaxAge::StaleIfError;
                    slice = self.slices.get(request).await;
                    let refused = |request| Fetch::refused(request, refusal.clone());
                    explanation.fetches = cover.missing.into_iter().map(refused).collect();
                    result.reasons.push(refusal.clone());
                }
            }
            if !cover.remainder.is_empty() {
                slice = self.slices.widen_to_trip(request, &slice).await;
            }
            result.slices.push(slice);
            result.explanations.push(explanation);
        }
        result
    }

    /// Looks each of the site's subqueries up, so that the site is asked for what the cache lacks.
    async fn ask(&self, context: &SearchContext, query: &SiteQuery, permit: Arc<AdmissionPermit>) -> SiteResult {
        let site = &query.site;
        let fetch_context = FetchContext::with_permit(site.wrapper.timeout, permit);
        let look_up = |subquery| self.cache.look_up(site, subquery, context.max_age(), &fetch_context);
        let lookups = join_all(query.subqueries.iter().map(look_up)).await;
        let mut result = SiteResult::new(query);
        for (subquery, lookup) in query.subqueries.iter().zip(lookups) {
            let request = SliceRequest { context, site, subquery, max_age: lookup.snapshot.max_age };
            let mut slice = self.slices.build(request, Arc::new(lookup.snapshot)).await;
            if !lookup.reasons.is_empty() {
                slice = self.slices.widen_to_trip(request, &slice).await;
            }
            result.slices.push(slice);
            result.explanations.push(lookup.explanation);
            result.reasons.extend(lookup.reasons);
            result.has_answered |= lookup.has_answered;
        }
        result
    }

    /// A later site's list may have regrouped an earlier site's hotels, so this brings every slice's hotels up to date.
    /// Returns the hotels that the searched cities share, if they may share any.
    async fn settle_hotel_ids(&self, context: &SearchContext, results: &mut [SiteResult]) -> Option<Arc<SharedHotels>> {
        for (result, query) in results.iter_mut().zip(&context.sites) {
            for (slice, subquery) in result.slices.iter_mut().zip(&query.subqueries) {
                if !self.slices.is_grouped_right(slice, context) {
                    let request =
                        SliceRequest { context, site: &query.site, subquery, max_age: slice.snapshot.max_age };
                    *slice = Box::pin(self.slices.build(request, Arc::clone(&slice.snapshot))).await;
                }
            }
        }
        if context.query.places.len() == 1 {
            return None;
        }
        let radius_km = context.sites.iter().map(|own| own.site.wrapper.response.radius_km).max()?;
        Box::pin(self.resolver.shared_hotels(&context.query.places, radius_km as f64)).await
    }
}
