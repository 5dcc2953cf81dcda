//! The trips for which visitors have had the sites asked, so that their watches can be checked at no cost.

use crate::query::Query;
use parking_lot::Mutex;
use std::collections::BTreeSet;

/// Past this many, a trip is not noted, and its watches wait for their own turn.
const MAX_TRIPS: usize = 1000;

/// The keys of the trips that have been fetched and not yet taken.
#[derive(Default)]
pub struct FetchedTrips(Mutex<BTreeSet<String>>);

impl FetchedTrips {
    pub(super) fn note(&self, query: &Query) {
        let mut trips = self.0.lock();
        if trips.len() < MAX_TRIPS {
            trips.insert(query.trip_key());
        }
    }

    pub fn take_one(&self) -> Option<String> {
        self.0.lock().pop_first()
    }
}
