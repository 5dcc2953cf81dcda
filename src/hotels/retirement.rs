//! Retires the listings that a site no longer shows, and prunes those that are long gone.
//!
//! Both happen when a list lands, so a city that nobody searches is left as it is.

use super::known_listing::{KnownListing, MatchOverride};
use crate::model::{HotelId, ListingId};
use chrono::{DateTime, TimeDelta, Utc};
use foldhash::{HashMap, HashSet};
use std::sync::Arc;

/// A hotel that is sold out on some dates shows on others well within this time.
pub const RETIRE_AFTER: TimeDelta = TimeDelta::days(30);
/// Over a year, so that a hotel which closes for the winter, or is searched for each summer, keeps its id.
pub const PRUNE_AFTER: TimeDelta = TimeDelta::days(400);
/// It bounds an area's size under a site whose listings cannot be told again by id, name or address.
pub const MAX_LISTINGS_A_SITE: usize = 20_000;

/// Applies all three rules after `site` has been seen at `now`. Returns whether any listing changed or went.
pub fn apply(
    listings: &mut Vec<Arc<KnownListing>>,
    overrides: &[Arc<MatchOverride>],
    site: &str,
    now: DateTime<Utc>,
) -> bool {
    let count = listings.len();
    let overridden: HashSet<ListingId> = overrides.iter().flat_map(|own| own.pair).collect();
    prune_gone_hotels(listings, &overridden, now);
    prune_excess(listings, &overridden, site, now);
    let mut has_retired = false;
    for listing in listings.iter_mut().filter(|listing| listing.site == site && !listing.is_retired) {
        if is_unseen_for(listing, RETIRE_AFTER, now) {
            Arc::make_mut(listing).is_retired = true;
            has_retired = true;
        }
    }
    has_retired || listings.len() < count
}

fn is_unseen_for(listing: &KnownListing, time: TimeDelta, now: DateTime<Utc>) -> bool {
    listing.last_seen.is_some_and(|last_seen| now - last_seen > time)
}

/// A hotel goes whole or not at all, so every id that a living hotel has had still leads to it. One that an operator
/// has ruled on stays.
fn prune_gone_hotels(listings: &mut Vec<Arc<KnownListing>>, overridden: &HashSet<ListingId>, now: DateTime<Utc>) {
    let is_kept =
        |listing: &&Arc<KnownListing>| !is_unseen_for(listing, PRUNE_AFTER, now) || overridden.contains(&listing.id);
    let kept_hotels: HashSet<HotelId> = listings.iter().filter(is_kept).map(|listing| listing.hotel).collect();
    listings.retain(|listing| kept_hotels.contains(&listing.hotel));
}

/// Drops the site's longest-unseen listings, but none that is overridden or gives others their hotel's id.
fn prune_excess(
    listings: &mut Vec<Arc<KnownListing>>,
    overridden: &HashSet<ListingId>,
    site: &str,
    now: DateTime<Utc>,
) {
    let own = listings.iter().filter(|listing| listing.site == site);
    let excess = own.clone().count().saturating_sub(MAX_LISTINGS_A_SITE);
    if excess == 0 {
        return;
    }
    let mut hotel_sizes: HashMap<HotelId, usize> = HashMap::default();
    for listing in listings.iter() {
        *hotel_sizes.entry(listing.hotel).or_default() += 1;
    }
    let may_go = |listing: &&Arc<KnownListing>| {
        let names_others = hotel_sizes.get(&listing.id).is_some_and(|size| *size > 1);
        listing.last_seen < Some(now) && !names_others && !overridden.contains(&listing.id)
    };
    let mut oldest_first: Vec<_> = own.filter(may_go).map(|listing| (listing.last_seen, listing.id)).collect();
    oldest_first.sort_unstable();
    let pruned: HashSet<ListingId> = oldest_first.into_iter().take(excess).map(|(_, id)| id).collect();
    listings.retain(|listing| !pruned.contains(&listing.id));
}
