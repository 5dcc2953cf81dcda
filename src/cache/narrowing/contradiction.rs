//! Checks short lists against each other. A site that misreads a filter, or gives only some of what matches, can send
//! a short list with no stray row in it. That shows only when another list has hotels that it should have had.

use crate::cache::assemble::lies_in;
use crate::cache::cached_list::CachedList;
use crate::cache::coverage::StoredRequest;
use crate::cache::snapshot::ViewSnapshot;
use crate::model::{Money, Trip};
use crate::sites::RequestFilter;
use crate::wrapper::Wrapper;
use foldhash::HashSet;

/// The filter of a narrowed list that lacks most of the hotels which another list of the same moment puts in it.
pub fn contradicted_filter(wrapper: &Wrapper, trip: &Trip, snapshot: &ViewSnapshot) -> Option<RequestFilter> {
    if wrapper.is_calendar() {
        return None;
    }
    let lists: Vec<_> = snapshot.unexpired_lists().collect();
    let mut proofs =
        lists.iter().filter(|list| list.coverage.narrowing.is_some() && !list.coverage.region().is_empty());
    proofs.find_map(|proof| {
        // Over a longer time, rooms sell out and prices move.
        let is_of_the_moment = |other: &&&CachedList| {
            (other.coverage.fetched_at - proof.coverage.fetched_at)
                .abs()
                .to_std()
                .is_ok_and(|apart| apart < wrapper.timeout)
        };
        let mut witnesses =
            lists.iter().filter(is_of_the_moment).filter(|other| contradicts(wrapper, trip, other, proof));
        witnesses.find_map(|witness| filter_between(&proof.coverage.request, &witness.coverage.request))
    })
}

fn contradicts(wrapper: &Wrapper, trip: &Trip, witness: &CachedList, proof: &CachedList) -> bool {
    let region = proof.coverage.region();
    // A site may round a night's price to a whole unit, so rows near a bound tell nothing.
    let margin = wrapper.total_per_listed_unit(trip);
    let listed: HashSet<_> = proof.listings.rows.iter().map(|(listing, _)| &listing.name).collect();
    let mut due = 0;
    let mut missing = 0;
    for (listing, offers) in &witness.listings.rows {
        let is_due = offers.iter().any(|offer| {
            let Some(total) = offer.price.total(trip.stay).filter(|total| total.currency() == trip.currency) else {
                return false;
            };
            let nearby = [(total.minor() - margin).max(0), total.minor() + margin];
            nearby.iter().all(|minor| lies_in(region, listing, offer, Money::from_minor(*minor, trip.currency), 0))
        });
        due += usize::from(is_due);
        missing += usize::from(is_due && !listed.contains(&listing.name));
    }
    missing >= 2 && 2 * missing >= due
}

/// The filter that most likely kept the witness's hotels out of the proof. Prices are misread most often.
fn filter_between(proof: &StoredRequest, witness: &StoredRequest) -> Option<RequestFilter> {
    let differences = [
        (RequestFilter::MinPrice, proof.min_price > witness.min_price),
        (RequestFilter::MaxPrice, proof.max_price != witness.max_price),
        (RequestFilter::Stars, proof.stars != witness.stars),
        (RequestFilter::Rating, proof.min_rating > witness.min_rating),
        (RequestFilter::Facilities, proof.facilities != witness.facilities),
    ];
    differences.into_iter().find(|(filter, differs)| *differs && proof.uses(*filter)).map(|(filter, _)| filter)
}
