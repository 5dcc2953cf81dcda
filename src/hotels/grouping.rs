//! Groups an area's listings into hotels, and gives each hotel its id.

use super::known_listing::{KnownListing, MatchOverride, PossibleMatch};
use super::matching::{ForcedPair, Matcher};
use crate::model::{HotelId, ListingId};
use foldhash::{HashMap, HashSet};
use std::cmp::Reverse;
use std::sync::Arc;

/// Groups all the listings afresh, so that the result depends on what is known and not on when it came.
pub fn regroup(listings: &mut [Arc<KnownListing>], overrides: &[Arc<MatchOverride>]) {
    listings.sort_by(|a, b| (source(a), &a.listing, a.id).cmp(&(source(b), &b.listing, b.id)));
    let sources = listings.chunk_by(|a, b| source(a) == source(b)).enumerate();
    let matcher = Matcher::new(sources.flat_map(|(nth, own)| own.iter().map(move |listing| (nth, &listing.facts))));
    let mut grouping = matcher.group(&forced_pairs(listings, overrides));
    keep_retired_with_their_hotels(&mut grouping.hotels, listings, overrides);

    let mut possible_matches = vec![Vec::new(); listings.len()];
    for pair in grouping.possible_matches {
        if !listings[pair.a].is_retired && !listings[pair.b].is_retired {
            possible_matches[pair.a].push(PossibleMatch {
                other: listings[pair.b].id,
                percent: (pair.probability() * 100.0) as u8,
                reasons: matcher.reasons(pair.a, pair.b),
            });
        }
    }
    for members in grouping.hotels {
        let Some(eldest) = members.iter().min_by_key(|at| (listings[**at].known_since, **at)) else { continue };
        let hotel = listings[*eldest].id;
        for at in members {
            let own_matches = std::mem::take(&mut possible_matches[at]);
            if listings[at].hotel != hotel || listings[at].possible_matches != own_matches {
                let listing = Arc::make_mut(&mut listings[at]);
                listing.hotel = hotel;
                listing.possible_matches = own_matches;
            }
        }
    }
}

/// The list that the matcher takes a listing to be from. No hotel gets two listings of one list, so a site's retired
/// listings are a list apart: one of them then keeps no live listing out of its hotel.
fn source(listing: &KnownListing) -> (&str, bool) {
    (&listing.site, listing.is_retired)
}

/// The overrides by their listings' positions, the newest first.
fn forced_pairs(listings: &[Arc<KnownListing>], overrides: &[Arc<MatchOverride>]) -> Vec<ForcedPair> {
    let positions: HashMap<_, _> = listings.iter().enumerate().map(|(at, listing)| (listing.id, at)).collect();
    let mut overrides: Vec<_> = overrides.iter().collect();
    overrides.sort_by_key(|own| Reverse(own.at));
    let forced_pair = |own: &Arc<MatchOverride>| {
        Some(ForcedPair { a: *positions.get(&own.pair[0])?, b: *positions.get(&own.pair[1])?, same: own.same })
    };
    overrides.into_iter().filter_map(forced_pair).collect()
}

/// A retired listing's facts no longer change, so after a renaming it may match nothing. It then stays with the live
/// listings that it was with, since its id may be their hotel's.
fn keep_retired_with_their_hotels(
    hotels: &mut [Vec<usize>],
    listings: &[Arc<KnownListing>],
    overrides: &[Arc<MatchOverride>],
) {
    let kept_apart: HashSet<ListingId> = overrides.iter().filter(|own| !own.same).flat_map(|own| own.pair).collect();
    let mut continued_by: HashMap<HotelId, usize> = HashMap::default();
    for (nth, members) in hotels.iter().enumerate() {
        for listing in members.iter().map(|at| &listings[*at]).filter(|listing| !listing.is_retired) {
            continued_by.entry(listing.hotel).or_insert(nth);
        }
    }
    for nth in 0..hotels.len() {
        let may_follow = |at: &usize| listings[*at].is_retired && !kept_apart.contains(&listings[*at].id);
        if hotels[nth].iter().all(may_follow)
            && let Some(target) = hotels[nth].iter().find_map(|at| continued_by.get(&listings[*at].hotel))
        {
            let members = std::mem::take(&mut hotels[nth]);
            hotels[*target].extend(members);
        }
    }
}
