//! Gets each site's result for a query, from the cache or by asking, and integrates the results into hotels.

use super::context::{SearchContext, SiteQuery};
use super::fan_out::FanOut;
use super::hotel_set::{Groups, HotelSet};
use super::out_of_line::OutOfLine;
use super::site_reader::SiteReader;
use super::site_report::SiteReport;
use super::site_result::SiteResult;
use super::slice::fingerprint;
use super::slice_cache::{SliceCache, SliceRequest};
use crate::cache::{Mode, OfferCache, QueryCache};
use crate::exchange::Exchange;
use crate::fetch::{AdmissionPermit, FetchContext};
use crate::hotels::{HotelResolver, KnownListing, SharedHotels};
use crate::model::{ChangeCounters, Clock, Generation, HotelId, Stay};
use crate::query::Query;
use crate::sites::{ActiveSites, Site, Subquery};
use crate::store::MemoryUsage;
use futures_util::future::join_all;
use quick_cache::sync::Cache;
use std::sync::Arc;

/// For how many sets of lists it is remembered which offers are out of line.
const JUDGED_SETS: usize = 2000;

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
    /// By the fingerprint of the offers that were compared.
    out_of_line: Cache<u64, Arc<OutOfLine>>,
}

/// The hotels that a search's results make.
pub struct Integrated {
    pub hotels: HotelSet,
    /// Whether an identical search had been answered from the same lists.
    pub is_repeat: bool,
    /// Their key in the cache of identical queries.
    key: String,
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
            out_of_line: Cache::new(JUDGED_SETS),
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
        let rates = self.exchange.rates();
        let rewrite = |site: Arc<Site>| {
            let withheld = self.cache.withheld_filters(&site);
            SiteQuery::new(site, &query, &rates, withheld)
        };
        let sites = self.sites.serving(&query.places).into_iter().map(rewrite).collect();
        SearchContext::new(query, sites, rates, generation, self.clock.now())
    }

    /// What the cache has of each site. No site is asked, and one that would have to be is waiting.
    pub async fn cached_results(&self, context: &SearchContext) -> Vec<SiteResult> {
        let mut results = Vec::with_capacity(context.sites.len());
        for site in &context.sites {
            results.push(self.reader(context).cached(site).await);
        }
        results
    }

    /// A site that is unavailable is not waited for: it says why, and its expired prices stand in. Returns whether it is.
    pub async fn refuse_if_unavailable(&self, context: &SearchContext, result: &mut SiteResult) -> bool {
        let refusal = if result.is_pending() { result.site.unavailability() } else { None };
        let Some(refusal) = refusal else { return false };
        self.reader(context).refuse(result, refusal).await;
        true
    }

    /// Tells each site's planner of the search.
    pub fn note_demand(&self, context: &SearchContext) {
        for SiteQuery { site, subqueries, .. } in &context.sites {
            for subquery in subqueries {
                self.cache.note_demand(site, subquery);
            }
        }
    }

    /// Begins one site's next round, on a task of its own. `position` is the result's place among the search's.
    pub fn ask(
        self: &Arc<Self>,
        fan_out: &mut FanOut<SiteResult>,
        context: &Arc<SearchContext>,
        position: usize,
        result: SiteResult,
        permit: &Arc<AdmissionPermit>,
    ) {
        let mediator = Arc::clone(self);
        let context = Arc::clone(context);
        let permit = Arc::clone(permit);
        fan_out.spawn(position, async move { mediator.reader(&context).run_round(result, permit).await });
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
            self.cache.look_up(site, &subquery, context.max_age(site), &fetch_context, &[]).await;
        };
        join_all(subqueries.map(prefetch)).await;
    }

    pub fn report(&self, context: &SearchContext, result: &SiteResult) -> SiteReport {
        SiteReport::new(result, context, self.cache.mode() != Mode::Off)
    }

    /// The lowest ranked total that passes the query, in minor units.
    pub async fn lowest_total(&self, context: &SearchContext, results: &mut [SiteResult]) -> Option<i64> {
        if context.query.judges_hotels() || !context.asks_for_searched_towns() {
            return self.hotels(context, results).await.iter().filter_map(|hotel| hotel.lowest_total()).min();
        }
        let shared = self.settle_hotel_ids(context, results).await;
        let out_of_line = self.out_of_line(results, shared.as_deref());
        results
            .iter()
            .flat_map(SiteResult::offers)
            .filter_map(|offers| offers.lowest_total(&context.test, &out_of_line))
            .min()
    }

    /// The hotels that these results make.
    pub async fn hotels(&self, context: &SearchContext, results: &mut [SiteResult]) -> HotelSet {
        let shared = self.settle_hotel_ids(context, results).await;
        let out_of_line = self.out_of_line(results, shared.as_deref());
        HotelSet::new(context, results, shared, None, &out_of_line)
    }

    /// The same, from the cache of identical queries if it has them.
    pub async fn integrate(&self, context: &SearchContext, results: &mut [SiteResult]) -> Integrated {
        let shared = self.settle_hotel_ids(context, results).await;
        let key = format!("{} {}", context.query.canonical_text(), sources(results, shared.as_deref()));
        let out_of_line = self.out_of_line(results, shared.as_deref());
        let known = self.queries.get(&key);
        let is_repeat = known.is_some();
        Integrated { hotels: HotelSet::new(context, results, shared, known, &out_of_line), is_repeat, key }
    }

    /// Keeps the hotels of a search's last results for identical queries.
    pub fn remember(&self, integrated: &Integrated) {
        if !integrated.is_repeat && self.cache.mode() != Mode::Off {
            let groups = integrated.hotels.groups();
            self.queries.insert(integrated.key.clone(), Arc::clone(groups), groups.heap_bytes());
        }
    }

    /// A hotel's listings on all sites. There are none if they cannot be read.
    pub async fn listings_of(&self, hotel: HotelId) -> Vec<Arc<KnownListing>> {
        self.resolver.resolve(&hotel.to_string()).await.unwrap_or_default()
    }

    pub async fn upkeep(&self) {
        self.slices.upkeep();
        self.queries.upkeep(self.clock.now()).await;
    }

    pub fn memory_usages(&self) -> [MemoryUsage; 2] {
        [self.slices.memory_usage(), self.queries.memory_usage()]
    }

    fn out_of_line(&self, results: &[SiteResult], shared: Option<&SharedHotels>) -> Arc<OutOfLine> {
        let key = sources(results, shared);
        self.out_of_line.get(&key).unwrap_or_else(|| {
            let found = Arc::new(OutOfLine::find(results, shared, self.clock.now()));
            self.out_of_line.insert(key, Arc::clone(&found));
            found
        })
    }

    fn reader<'a>(&'a self, context: &'a SearchContext) -> SiteReader<'a> {
        SiteReader { cache: &self.cache, slices: &self.slices, context }
    }

    /// A later site's list may have regrouped an earlier site's hotels, so this brings every slice's hotels up to date.
    /// Returns the hotels that the asked places share, if they may share any.
    async fn settle_hotel_ids(&self, context: &SearchContext, results: &mut [SiteResult]) -> Option<Arc<SharedHotels>> {
        for SiteResult { site, parts, .. } in results.iter_mut() {
            for part in parts.iter_mut().filter(|part| !self.slices.is_grouped_right(&part.shown, context)) {
                let snapshot = Arc::clone(&part.shown.snapshot);
                let request = SliceRequest { context, site, subquery: part.subquery(), max_age: snapshot.max_age };
                part.shown = Box::pin(self.slices.build(request, snapshot)).await;
            }
        }
        let asked = || results.iter().flat_map(SiteResult::offers).map(|offers| &offers.trip.place);
        let first_area = asked().next()?.area;
        if asked().all(|place| place.area == first_area) {
            return None;
        }
        let mut places: Vec<_> = asked().cloned().collect();
        places.sort_by_key(|place| place.id);
        places.dedup();
        let radius_km = context.sites.iter().map(|own| own.site.wrapper.response.radius_km).max()?;
        Box::pin(self.resolver.shared_hotels(&places, radius_km as f64)).await
    }
}

/// A fingerprint of the results' offers, and of how they are grouped into hotels.
fn sources(results: &[SiteResult], shared: Option<&SharedHotels>) -> u64 {
    let offers = results.iter().flat_map(SiteResult::offers);
    offers.fold(shared.map_or(0, |shared| shared.serial), |so_far, offers| fingerprint((so_far, offers.fingerprint)))
}
