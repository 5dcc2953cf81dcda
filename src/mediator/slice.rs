//! Slices: all that one site is known to have for one trip, made ready for pages to filter.

use super::capabilities::{Handling, handling};
use super::out_of_line::OutOfLine;
use super::quote::Quote;
use crate::cache::ViewSnapshot;
use crate::hotels::Area;
use crate::model::{Currency, HotelId, ListingId, Money, Rates, SellerKey, Trip, Validity, text};
use crate::query::schema::Point;
use crate::query::{Facet, FacetSet, OfferTest};
use crate::wrapper::Wrapper;
use chrono::NaiveDate;
use std::hash::{BuildHasher, Hash};
use std::sync::{Arc, LazyLock};

/// One view's lists for one stay, with their offers priced in one currency and given to their hotels. It never
/// changes, and it depends on no other site's lists.
pub struct Slice {
    pub(super) snapshot: Arc<ViewSnapshot>,
    pub offers: Arc<PricedOffers>,
    /// How long its offers' hotels are sure to stay as they are.
    pub(super) grouping: Validity,
}

/// A slice's offers. Those that can be ranked come first, the cheapest at their head.
pub struct PricedOffers {
    pub trip: Trip,
    pub quotes: Vec<Arc<Quote>>,
    /// One for each quote.
    pub(super) rows: Vec<SliceRow>,
    /// The same for two sets of offers only if their quotes and hotels are the same.
    pub fingerprint: u64,
    /// The [`Area::serial`] that the hotels are from.
    pub(super) area_serial: u64,
    pub(super) has_stale: bool,
    /// The date of the oldest exchange rate that any of them was converted by.
    pub(super) oldest_rate_date: Option<NaiveDate>,
    /// The facets that the site neither shows nor filters by, and those that these offers show all matches of.
    pub(super) unanswerable_facets: FacetSet,
    pub(super) tested_facets: FacetSet,
    pub(super) heap_bytes: usize,
}

/// All that filtering, counting and grouping need of one quote. Rows lie side by side, so a page reads them quickly.
pub struct SliceRow {
    pub point: Point,
    pub hotel: HotelId,
    pub facets: FacetSet,
    /// From the centre of the trip's place.
    pub km: Option<f64>,
    /// In minor units, or `i64::MAX` if it cannot be ranked.
    pub ranked_total: i64,
}

/// What turns a snapshot's offers into quotes.
pub struct Pricing<'a> {
    pub wrapper: &'a Arc<Wrapper>,
    pub trip: &'a Trip,
    pub rates: &'a Rates,
    /// The visitor's, which need not be the trip's.
    pub currency: Currency,
}

/// A hash that is the same throughout this process.
pub fn fingerprint(of: impl Hash) -> u64 {
    static HASHER: LazyLock<foldhash::quality::RandomState> = LazyLock::new(Default::default);
    HASHER.hash_one(of)
}

impl Slice {
    /// Makes `validity` end no later than this slice does.
    pub(super) fn limit(&self, validity: &mut Validity) {
        validity.end_with(&self.snapshot.validity);
        validity.end_with(&self.grouping);
    }

    /// Whether the other snapshot has the very same lists.
    pub(super) fn is_of(&self, other: &ViewSnapshot) -> bool {
        list_ids(&self.snapshot).eq(list_ids(other)) && self.snapshot.are_stale == other.are_stale
    }
}

fn list_ids(snapshot: &ViewSnapshot) -> impl Iterator<Item = i64> {
    snapshot.lists.iter().map(|list| list.coverage.id)
}

impl PricedOffers {
    /// `ids` has, for each of the snapshot's lists, the id of each row's listing.
    pub(super) fn new(pricing: &Pricing, snapshot: &ViewSnapshot, ids: &[Vec<ListingId>], area: &Area) -> Self {
        let Pricing { wrapper, trip, rates, currency } = *pricing;
        let lists: Vec<_> = list_ids(snapshot).collect();
        let source = fingerprint((lists, &snapshot.are_stale, ids, trip.stay, currency, rates.fingerprint()));
        let place = Arc::new(trip.place.clone());
        let own_key = SellerKey::new(&wrapper.name);
        let mut quotes = Vec::new();
        for found in snapshot.offers(wrapper, trip) {
            let Some(original) = found.offer.price.total(trip.stay) else { continue };
            quotes.push(Arc::new(Quote {
                site: Arc::clone(wrapper),
                place: Arc::clone(&place),
                folded_name: text::fold(&found.listing.name).into(),
                lodging: found.listing.kind_of_lodging(),
                seller_key: found.offer.seller.as_deref().map_or_else(|| own_key.clone(), SellerKey::new),
                listing: found.listing,
                listing_id: ids[found.list][found.row],
                offer: found.offer,
                fetched_at: snapshot.lists[found.oldest_list].coverage.fetched_at,
                is_stale: snapshot.are_stale[found.oldest_list],
                original,
                total: rates.convert(original, currency),
                rate_date: rates.date_for(original.currency(), currency),
                serial: source.wrapping_add(quotes.len() as u64),
            }));
        }
        quotes.sort_by_key(|quote| quote.ranked_total().map_or(i64::MAX, Money::minor));

        let handled = |how| FacetSet::matching(|facet: &Facet| handling(wrapper, facet.attribute, facet.value) == how);
        let unanswerable_facets = handled(Handling::Unanswerable);
        let row = |quote: &Arc<Quote>| {
            let point = Point::new(&quote.listing, &quote.offer, quote.total);
            SliceRow {
                hotel: area.hotel_of(quote.listing_id).unwrap_or(quote.listing_id),
                facets: FacetSet::of(&point).without(unanswerable_facets),
                km: quote.listing.position.map(|position| position.km_to(place.position)),
                ranked_total: quote.ranked_total().map_or(i64::MAX, Money::minor),
                point,
            }
        };
        let rows: Vec<_> = quotes.iter().map(row).collect();

        // The lists count too, since the slice keeps them in memory after the store has evicted them.
        let lists_bytes: usize = snapshot.lists.iter().map(|list| list.heap_bytes()).sum();
        let joined_bytes =
            if wrapper.is_calendar() { quotes.iter().map(|own| own.offer.heap_bytes()).sum() } else { 0 };
        Self {
            trip: trip.clone(),
            fingerprint: fingerprint((source, rows.iter().map(|row| row.hotel).collect::<Vec<_>>())),
            area_serial: area.serial,
            has_stale: quotes.iter().any(|quote| quote.is_stale),
            oldest_rate_date: quotes.iter().filter_map(|quote| quote.rate_date).min(),
            unanswerable_facets,
            tested_facets: handled(Handling::TestedHere),
            heap_bytes: 1000
                + lists_bytes
                + joined_bytes
                + quotes.len() * (size_of::<Quote>() + size_of::<SliceRow>() + 80),
            quotes,
            rows,
        }
    }

    pub(super) fn passing<'a>(&'a self, test: &'a OfferTest) -> impl Iterator<Item = &'a Quote> {
        self.rows.iter().zip(&self.quotes).filter(|(row, _)| test.passes(&row.point)).map(|(_, quote)| &**quote)
    }

    /// Whether some offer fails the test only because it costs less than this total.
    pub(super) fn has_too_cheap_for(&self, test: &OfferTest, total: i64) -> bool {
        let mut cheaper = self.rows.iter().filter(|row| row.point.price().is_some_and(|price| price < total));
        cheaper.any(|row| !test.passes(&row.point) && test.passes(&row.point.at_price(total)))
    }

    pub(super) fn has_hotel(&self, id: HotelId) -> bool {
        self.rows.iter().any(|row| row.hotel == id)
    }

    /// The lowest ranked total that passes, in minor units.
    pub(super) fn lowest_total(&self, test: &OfferTest, out_of_line: &OutOfLine) -> Option<i64> {
        let mut ranked = self.rows.iter().zip(&self.quotes).take_while(|(row, _)| row.ranked_total < i64::MAX);
        ranked.find(|(row, quote)| test.passes(&row.point) && !out_of_line.has(quote))?.0.point.price()
    }
}
