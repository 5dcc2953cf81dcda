//! Finds the hotels that two areas share, so that a search of both shows each once.

use super::area::Area;
use super::known_listing::KnownListing;
use super::matching::{Matcher, SURE};
use super::succession::{SAME_LISTING_KM, is_fallback_id};
use crate::model::{HotelId, ListingId};
use foldhash::{HashMap, HashSet};
use std::sync::Arc;

/// For a search of several areas: the hotel that a listing is shown under, where another area has that hotel too.
/// The earlier area's grouping stands, unless an operator has overridden only the later one's.
pub struct SharedHotels {
    /// Tells it from what was found at other moments.
    pub serial: u64,
    hotels: HashMap<ListingId, HotelId>,
}

impl SharedHotels {
    /// `pairs` are the positions of the areas that may overlap, the earlier first and in order.
    pub(super) fn find(areas: &[Arc<Area>], pairs: &[(usize, usize)]) -> Self {
        let mut shared = HashMap::default();
        for (earlier, later) in pairs {
            let earlier = &areas[*earlier];
            let later = &areas[*later];
            for (listing, twin) in overridden_twins(earlier, later).into_iter().chain(twins(earlier, later)) {
                let hotel = shared.get(&twin.id).copied().unwrap_or(twin.hotel);
                shared.entry(listing).or_insert(hotel);
            }
        }
        Self { serial: fastrand::u64(..), hotels: shared }
    }

    /// `None` if the listing is shown under its own area's hotel.
    pub fn hotel_of(&self, listing: ListingId) -> Option<HotelId> {
        self.hotels.get(&listing).copied()
    }

    pub(super) fn heap_bytes(&self) -> usize {
        100 + 20 * self.hotels.capacity()
    }
}

/// For each listing of `other` whose hotel `home` has too, one of that hotel's listings in `home`.
fn twins<'a>(home: &'a Area, other: &Area) -> Vec<(ListingId, &'a KnownListing)> {
    let at_home: HashMap<_, _> = home.listings.iter().map(|own| ((&own.site, &own.listing), &**own)).collect();
    let mut by_listing = HashMap::default();
    let mut by_hotel = HashMap::default();
    for listing in &other.listings {
        if let Some(twin) = at_home.get(&(&listing.site, &listing.listing)).filter(|twin| are_one(twin, listing)) {
            by_listing.insert(listing.id, *twin);
            by_hotel.entry(listing.hotel).or_insert(*twin);
        }
    }
    match_the_rest(home, other, &mut by_hotel);
    let twin_of = |listing: &Arc<KnownListing>| {
        let twin = by_listing.get(&listing.id).or_else(|| by_hotel.get(&listing.hotel))?;
        Some((listing.id, *twin))
    };
    other.listings.iter().filter_map(twin_of).collect()
}

/// The listings of `home` whose hotel has an override in `other` alone, each with its twin there.
fn overridden_twins<'a>(home: &Area, other: &'a Area) -> Vec<(ListingId, &'a KnownListing)> {
    if other.overrides.is_empty() {
        return Vec::new();
    }
    let at_home = overridden_hotels(home);
    let in_other = overridden_hotels(other);
    let mut found = twins(other, home);
    found.retain(|(listing, twin)| {
        in_other.contains(&twin.hotel) && home.hotel_of(*listing).is_some_and(|hotel| !at_home.contains(&hotel))
    });
    found
}

fn overridden_hotels(area: &Area) -> HashSet<HotelId> {
    area.overrides.iter().flat_map(|own| own.pair).filter_map(|listing| area.hotel_of(listing)).collect()
}

/// Whether two listings with one site's same id are one listing.
fn are_one(a: &KnownListing, b: &KnownListing) -> bool {
    match a.facts.position.zip(b.facts.position) {
        Some((ours, theirs)) => ours.km_to(theirs) <= SAME_LISTING_KM,
        None => {
            let is_only_a_name = is_fallback_id(&a.listing, &a.facts.name, None);
            a.facts.name == b.facts.name && a.facts.address == b.facts.address && !is_only_a_name
        }
    }
}

/// Adds the hotels that the two areas know from different sites, as the matcher finds them.
fn match_the_rest<'a>(home: &'a Area, other: &Area, by_hotel: &mut HashMap<HotelId, &'a KnownListing>) {
    let mut paired: HashSet<HotelId> = by_hotel.values().map(|twin| twin.hotel).collect();
    let ours = one_listing_a_hotel(home);
    let theirs = one_listing_a_hotel(other);
    let sides = [(0, &ours), (1, &theirs)];
    let matcher = Matcher::new(sides.iter().flat_map(|(side, all)| all.iter().map(|listing| (*side, &listing.facts))));
    let mut pairs = matcher.likely_pairs();
    pairs.sort_by(|x, y| y.score.total_cmp(&x.score));
    for pair in pairs.iter().filter(|pair| pair.score >= SURE) {
        let twin = ours[pair.a];
        let hotel = theirs[pair.b - ours.len()].hotel;
        if !by_hotel.contains_key(&hotel) && paired.insert(twin.hotel) {
            by_hotel.insert(hotel, twin);
        }
    }
}

/// Of each hotel, the live listing that says most about where it is.
fn one_listing_a_hotel(area: &Area) -> Vec<&KnownListing> {
    let mut listings: Vec<&KnownListing> = area.listings.iter().map(|listing| &**listing).collect();
    listings.sort_by_key(|own| {
        (own.hotel, own.is_retired, own.facts.position.is_none(), own.facts.address.is_empty(), own.id)
    });
    listings.dedup_by_key(|listing| listing.hotel);
    listings
}
