//! One set of offers out of several lists, in which the newer list always has the last word.

use super::coverage::CachedList;
use crate::model::{Listing, Money, Offer, Price, Taxes, Trip};
use crate::query::algebra::Region;
use crate::query::schema::{NIGHT, Point};
use crate::sites::Found;
use crate::wrapper::Wrapper;
use chrono::Datelike;
use foldhash::{HashMap, HashSet};
use std::collections::BTreeMap;
use std::sync::Arc;

pub struct Source<'a> {
    pub cached_list: &'a CachedList,
    pub is_stale: bool,
}

impl Source<'_> {
    fn offers(&self) -> impl Iterator<Item = (&Arc<Listing>, &Arc<Offer>)> {
        self.cached_list
            .listings
            .rows
            .iter()
            .flat_map(|(listing, offers)| offers.iter().map(move |offer| (listing, offer)))
    }

    fn found(&self, listing: &Arc<Listing>, offer: &Arc<Offer>) -> Found {
        let (listing, offer) = (Arc::clone(listing), Arc::clone(offer));
        Found { listing, offer, fetched_at: self.cached_list.coverage.fetched_at, is_stale: self.is_stale }
    }
}

/// `sources` come newest first. The result may hold offers beyond the search, which tests each one.
pub fn assemble(wrapper: &Wrapper, trip: &Trip, sources: &[Source]) -> Vec<Found> {
    match sources {
        [only] => only.offers().map(|(listing, offer)| only.found(listing, offer)).collect(),
        _ if wrapper.is_calendar() => join_nights(trip, sources),
        _ => join_stays(wrapper, trip, sources),
    }
}

/// Whether a list that covers `region` would have had this offer, were it still on sale.
pub fn lies_in(region: &Region, listing: &Listing, offer: &Offer, total: Option<Money>, night: i64) -> bool {
    let point = Point::new(listing, offer, total);
    *region.at(&|attribute| match attribute {
        NIGHT => night,
        _ => point.value(attribute).unwrap_or(Money::MAX_MINOR),
    })
}

fn join_stays(wrapper: &Wrapper, trip: &Trip, sources: &[Source]) -> Vec<Found> {
    let (mut found, mut seen, mut settled) = (Vec::new(), HashSet::default(), Region::EMPTY);
    for source in sources {
        for (listing, offer) in source.offers() {
            let total = offer.price.total(trip.stay);
            // A room whose price has moved from one list's range into another's is still one room. Only
            // where a hotel has several offers can two of them differ by price alone.
            let identity = (&listing.id, offer.kind(), total.filter(|_| wrapper.has_several_offers()));
            let comparable = total.filter(|total| total.currency() == trip.currency);
            if !lies_in(&settled, listing, offer, comparable, 0) && seen.insert(identity) {
                found.push(source.found(listing, offer));
            }
        }
        settled = settled.or(source.cached_list.coverage.region());
    }
    found
}

/// Takes each night of each room from the newest list that has it or covers it.
fn join_nights(trip: &Trip, sources: &[Source]) -> Vec<Found> {
    let (mut rooms, mut positions, mut settled) = (Vec::new(), HashMap::default(), Region::EMPTY);
    for source in sources {
        let mut met = HashMap::default();
        for (listing, offer) in source.offers() {
            let Price::Nights(rates) = &offer.price else { continue };
            let kind = (&listing.id, offer.kind());
            let nth = *met.entry(kind).and_modify(|nth| *nth += 1).or_insert(0);
            for (date, rate) in rates.range(trip.stay.check_in()..trip.stay.check_out()) {
                if lies_in(&settled, listing, offer, None, date.num_days_from_ce().into()) {
                    continue;
                }
                let at = *positions.entry((kind, nth)).or_insert_with(|| {
                    rooms.push((source.found(listing, offer), BTreeMap::new()));
                    rooms.len() - 1
                });
                let (room, nights) = &mut rooms[at];
                if nights.contains_key(date) {
                    continue;
                }
                nights.insert(*date, *rate);
                // A stay is as old, and as uncertain, as its worst night.
                room.fetched_at = room.fetched_at.min(source.cached_list.coverage.fetched_at);
                room.is_stale |= source.is_stale;
                if offer.taxes == Taxes::Unknown {
                    room.offer = Arc::clone(offer);
                }
            }
        }
        settled = settled.or(source.cached_list.coverage.region());
    }
    let joined =
        |(room, nights): (Found, _)| Found { offer: Arc::new(room.offer.with_price(Price::Nights(nights))), ..room };
    rooms.into_iter().map(joined).collect()
}
