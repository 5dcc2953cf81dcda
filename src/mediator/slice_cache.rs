//! Keeps each slice until its view gets a newer list, a price in it expires, or its city is regrouped.

use super::context::SearchContext;
use super::slice::{PricedOffers, Pricing, Slice};
use crate::cache::{CachedList, MaxAge, Mode, OfferCache, Scope, ViewKey, ViewSnapshot};
use crate::hotels::{Area, AreaId, HotelResolver, Sighting};
use crate::memory_cache::MemoryCache;
use crate::model::{ChangeCounters, Clock, Currency, ListingId, Stay};
use crate::sites::{Site, Subquery};
use crate::store::MemoryUsage;
use chrono::TimeDelta;
use std::sync::Arc;

/// A slice that has expired is kept for this long, since its offers can be used again if its lists are unchanged.
const KEPT_EXPIRED: TimeDelta = TimeDelta::minutes(10);

/// All that a slice depends on, apart from its view's lists and its city's hotels.
#[derive(Clone, PartialEq, Eq, Hash)]
struct SliceKey {
    view: ViewKey,
    scope: Scope,
    stay: Stay,
    max_age: MaxAge,
    currency: Currency,
    rates: u64,
    generation: u64,
}

/// Which slice is wanted.
#[derive(Clone, Copy)]
pub struct SliceRequest<'a> {
    pub context: &'a SearchContext,
    pub site: &'a Arc<Site>,
    pub subquery: &'a Subquery,
    pub max_age: MaxAge,
}

/// The slices in memory, and what makes new ones.
pub struct SliceCache {
    slices: MemoryCache<SliceKey, Arc<Slice>>,
    cache: Arc<OfferCache>,
    resolver: Arc<HotelResolver>,
    changes: ChangeCounters,
    clock: Clock,
}

impl SliceRequest<'_> {
    fn key(&self, scope: Scope) -> SliceKey {
        SliceKey {
            view: ViewKey::new(self.site, self.subquery),
            scope,
            stay: self.subquery.trip.stay,
            max_age: self.max_age,
            currency: self.context.query.currency,
            rates: self.context.rates.fingerprint(),
            generation: self.context.generation,
        }
    }
}

impl SliceCache {
    pub fn new(
        memory: usize,
        cache: Arc<OfferCache>,
        resolver: Arc<HotelResolver>,
        changes: ChangeCounters,
        clock: Clock,
    ) -> Self {
        Self { slices: MemoryCache::new("slices", memory), cache, resolver, changes, clock }
    }

    /// The view's slice as it is now. The site is not asked.
    pub async fn get(&self, request: SliceRequest<'_>) -> Arc<Slice> {
        if let Some(slice) = self.still_valid(request, Scope::View) {
            return slice;
        }
        // Boxed, so that the usual way through does not pay for the room that this one takes.
        Box::pin(async {
            let snapshot = self.cache.snapshot(request.site, request.subquery, request.max_age).await;
            self.build(request, Arc::new(snapshot)).await
        })
        .await
    }

    /// A view's slice with the offers that other pushed filters have brought for its trip.
    pub async fn widen_to_trip(&self, request: SliceRequest<'_>, view: &Arc<Slice>) -> Arc<Slice> {
        if self.cache.mode() != Mode::Semantic || !request.site.wrapper.has_pushed_filters() {
            return Arc::clone(view);
        }
        if view.snapshot.is_shareable
            && let Some(slice) = self.still_valid(request, Scope::Trip)
        {
            return slice;
        }
        Box::pin(async {
            let snapshot = self.cache.trip_snapshot(request.site, request.subquery, &view.snapshot).await;
            self.build(request, Arc::new(snapshot)).await
        })
        .await
    }

    fn still_valid(&self, request: SliceRequest<'_>, scope: Scope) -> Option<Arc<Slice>> {
        let now = request.context.began_at;
        let slice = self.slices.get(&request.key(scope))?;
        (slice.snapshot.validity.holds(&self.changes, now) && slice.grouping.holds(&self.changes, now)).then_some(slice)
    }

    /// The slice of this snapshot. It is kept for other searches if they would get the same snapshot.
    pub async fn build(&self, request: SliceRequest<'_>, snapshot: Arc<ViewSnapshot>) -> Arc<Slice> {
        let SliceRequest { context, site, subquery, .. } = request;
        let key = request.key(snapshot.scope);
        let area_id = AreaId::of(&subquery.trip.place);
        let (mut area, mut grouping) = self.resolver.area(area_id).await;
        // A trip with one view has that view's offers.
        let mut earlier = [&key, &request.key(Scope::View)].map(|key| self.slices.get(key)).into_iter().flatten();
        let offers = match earlier.find(|slice| slice.is_of(&snapshot) && slice.offers.area_serial == area.serial) {
            Some(earlier) => Arc::clone(&earlier.offers),
            None => {
                let mut ids = Vec::new();
                for list in &snapshot.lists {
                    if has_known_ids(list, &area) {
                        ids.push(list.listings.ids.clone());
                    } else {
                        ids.push(self.identify_again(site, subquery, list).await);
                        (area, grouping) = self.resolver.area(area_id).await;
                    }
                }
                let currency = context.query.currency;
                let pricing = Pricing { wrapper: &site.wrapper, trip: &subquery.trip, rates: &context.rates, currency };
                Arc::new(PricedOffers::new(&pricing, &snapshot, &ids, &area))
            }
        };
        let slice = Arc::new(Slice { snapshot, offers, grouping });
        if slice.snapshot.is_shareable && slice.snapshot.validity.holds(&self.changes, self.clock.now()) {
            self.slices.insert(key, Arc::clone(&slice), slice.offers.heap_bytes);
        }
        slice
    }

    /// Whether the slice's offers still belong to the hotels that it says.
    pub fn is_grouped_right(&self, slice: &Slice, context: &SearchContext) -> bool {
        slice.grouping.holds(&self.changes, context.began_at)
    }

    /// Frees the slices that nobody has used for a while.
    pub fn upkeep(&self) {
        let long_ago = self.clock.now() - KEPT_EXPIRED;
        self.slices.retain(|slice| slice.snapshot.validity.ends_at() > long_ago);
    }

    pub fn memory_usage(&self) -> MemoryUsage {
        self.slices.memory_usage()
    }

    /// For a list that the first release stored, or whose listings the database has lost. Only this makes a read write.
    async fn identify_again(&self, site: &Site, subquery: &Subquery, list: &CachedList) -> Vec<ListingId> {
        let sighting = Sighting {
            site: site.wrapper.id.clone(),
            place: subquery.trip.place.clone(),
            at: list.coverage.fetched_at,
            is_whole: false,
            listings: list.listings.rows.iter().map(|(listing, _)| Arc::clone(listing)).collect(),
        };
        self.resolver.observe(sighting).await
    }
}

fn has_known_ids(list: &CachedList, area: &Area) -> bool {
    let listings = &list.listings;
    listings.ids.len() == listings.rows.len() && listings.ids.iter().all(|id| area.hotel_of(*id).is_some())
}
