//! All that the cache has for one trip, merged into hotels once. Searches with any filters are then cut from it,
//! with no list read and no listing matched.

use super::part::SearchContext;
use super::{Hotel, Searcher, SiteReport, hotels};
use crate::mediator;
use crate::model::Validity;
use crate::query::Query;
use crate::query::schema::Point;
use crate::sites::Status;
use foldhash::{HashMap, HashSet};
use parking_lot::{Mutex, RwLock};
use std::hash::BuildHasher;
use std::sync::Arc;

/// How many searches of it are remembered, to tell a repeat.
const MAX_SEEN: usize = 4096;
/// A part shares its listings and offers with the whole hotel, so this many take about as much again.
const PARTS_A_HOTEL: usize = 3;

#[derive(Default)]
pub struct Whole {
    /// Whether every site has all of its list in the cache, or none of it. If not, nothing else here is filled in.
    is_usable: bool,
    /// Cheapest first.
    pub(super) hotels: Arc<[Arc<Hotel>]>,
    /// Each hotel's offers in their order, side by side in memory so that testing them all is quick.
    pub(super) offers: Vec<Entry>,
    pub(super) sites: Vec<SiteReport>,
    pub(super) validity: Validity,
    seen: Mutex<HashSet<u64>>,
    /// Hotels that were merged from only some of their offers, by position and a bit for each offer.
    parts: RwLock<HashMap<(usize, u64), Arc<Hotel>>>,
}

#[derive(Clone, Copy)]
pub(super) struct Entry {
    pub point: Point,
    /// Positions among the hotels and the sites.
    pub hotel: u32,
    pub site: u16,
    pub is_ranked: bool,
}

pub(super) fn entries(hotels: &[Arc<Hotel>], sites: &[SiteReport]) -> Vec<Entry> {
    let quotes = hotels.iter().zip(0..).flat_map(|(hotel, nth)| hotel.offers.iter().map(move |quote| (quote, nth)));
    let entry = |(quote, hotel): (&super::Quote, u32)| Entry {
        point: quote.point(),
        hotel,
        site: sites.iter().position(|report| report.site.id == quote.site.id).unwrap_or_default() as u16,
        is_ranked: quote.ranked_total().is_some(),
    };
    quotes.map(entry).collect()
}

impl Searcher {
    /// `None` unless cutting from it gives just what the cache would give the query list by list.
    pub(super) async fn whole(&self, query: &Query) -> Option<Arc<Whole>> {
        let (generation, rates, sites) =
            (self.generation.number(), self.exchange.rates(), self.sites.serving(&query.places));
        if query.fresh
            || !self.cache.reuses_parts()
            || !sites.iter().all(|site| mediator::is_tested_here(&site.wrapper, query))
        {
            return None;
        }
        let key: Arc<str> = format!("{} {} {generation}", query.trip_text(), rates.fingerprint()).into();
        if let Some((whole, _)) = self.wholes.get(&key, |validity| self.cache.still_holds(validity)).await {
            return whole.is_usable.then_some(whole);
        }
        let (context, mut whole, mut quotes) =
            (SearchContext::new(self, query.unfiltered(), rates), Whole::default(), Vec::new());
        (whole.validity, whole.is_usable) = (Validity::default(), true);
        for site in &sites {
            let part = context.get_cached(site).await;
            whole.is_usable &= part.is_blank || matches!(part.report.status, Status::Ok | Status::Skipped);
            whole.validity = whole.validity.and(part.validity?);
            whole.sites.push(part.report);
            quotes.extend(part.quotes);
        }
        if whole.is_usable {
            let (hotels, grouping) = hotels::merge(quotes, &context.query, &self.resolver).await;
            whole.hotels = hotels;
            whole.validity.end_with(&grouping);
            whole.offers = entries(&whole.hotels, &whole.sites);
        }
        let bytes = 2 * hotels::heap_bytes(&whole.hotels, &whole.sites)
            + size_of_val(&whole.offers[..])
            + 16 * MAX_SEEN.min(whole.offers.len() * 4);
        let whole = Arc::new(whole);
        self.wholes.keep(key, Arc::clone(&whole), whole.validity.clone(), bytes).await;
        whole.is_usable.then_some(whole)
    }
}

impl Whole {
    /// Whether no site would have to be asked.
    pub(super) fn is_complete(&self) -> bool {
        self.sites.iter().all(|site| site.status != Status::Waiting)
    }

    /// Notes a search by its key. Returns whether it is the first of any, and whether it is a repeat.
    pub(super) fn see(&self, key: &str) -> (bool, bool) {
        let mut seen = self.seen.lock();
        let (is_first, hash) = (seen.is_empty(), seen.hasher().hash_one(key));
        if seen.len() >= MAX_SEEN {
            seen.clear();
        }
        (is_first, !seen.insert(hash))
    }

    /// The query's hotels, cheapest first. One that loses an offer is merged anew from the rest.
    pub(super) fn cut(&self, query: &Query) -> Arc<[Arc<Hotel>]> {
        let (test, mut found) = (query.offer_test(), Vec::with_capacity(self.hotels.len()));
        let mut passes = Vec::new();
        for (nth, entries) in self.offers.chunk_by(|a, b| a.hotel == b.hotel).enumerate() {
            passes.clear();
            passes.extend(entries.iter().map(|entry| test.passes(&entry.point)));
            if passes.contains(&true) {
                let hotel =
                    if passes.contains(&false) { self.part_of(nth, &passes) } else { Arc::clone(&self.hotels[nth]) };
                found.extend(Some(hotel).filter(|hotel| hotel.is_wanted(query)));
            }
        }
        hotels::rank(&mut found, crate::query::Sort::Price);
        found.into()
    }

    fn part_of(&self, nth: usize, passes: &[bool]) -> Arc<Hotel> {
        let key =
            (passes.len() <= 64).then(|| (nth, passes.iter().fold(0, |bits, passes| bits << 1 | u64::from(*passes))));
        if let Some(known) = key.and_then(|key| self.parts.read().get(&key).cloned()) {
            return known;
        }
        let offers =
            self.hotels[nth].offers.iter().zip(passes).filter(|(_, passes)| **passes).map(|(quote, _)| quote.clone());
        let (part, mut parts) =
            (Arc::new(hotels::hotel(Arc::clone(&self.hotels[nth].id), offers.collect())), self.parts.write());
        if parts.len() >= PARTS_A_HOTEL * self.hotels.len() {
            parts.clear();
        }
        parts.extend(key.map(|key| (key, Arc::clone(&part))));
        part
    }

    /// The lowest ranked total of [`Self::cut`].
    pub(super) fn cheapest(&self, query: &Query) -> Option<crate::model::Money> {
        if query.judges_hotels() {
            return self.cut(query).first()?.cheapest();
        }
        let (test, mut lowest) = (query.offer_test(), None);
        for entry in self.offers.iter().filter(|entry| entry.is_ranked) {
            let price = entry.point.price();
            if lowest.is_none_or(|lowest| price < Some(lowest)) && test.passes(&entry.point) {
                lowest = price;
            }
        }
        crate::model::Money::from_minor(lowest?, query.currency)
    }
}
