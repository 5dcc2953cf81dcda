//! How many hotels a narrower search would find, counted among a wider one's offers.

use super::whole::{Entry, entries};
use super::{Answer, Searcher, SiteReport};
use crate::cache::Validity;
use crate::mediator::{self, Handling, Status};
use crate::query::Query;
use crate::query::algebra::{Attribute, Values};
use crate::wrapper::Wrapper;
use std::sync::Arc;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Tally {
    pub hotels: usize,
    /// Otherwise the sites may have more.
    pub is_exact: bool,
}

/// The offers of one search, as far as the cache knows them. Those of a hotel stand together.
pub struct Offers {
    entries: Vec<Entry>,
    sites: Vec<(Arc<Wrapper>, Status)>,
    pub validity: Option<Validity>,
}

fn statuses(sites: &[SiteReport]) -> Vec<(Arc<Wrapper>, Status)> {
    sites.iter().map(|report| (Arc::clone(&report.site), report.status)).collect()
}

impl Searcher {
    /// No site is asked.
    pub async fn offers(&self, query: &Query) -> Offers {
        match if query.judges_hotels() { None } else { self.whole(query).await } {
            Some(whole) => {
                let test = query.test();
                let entries = whole.offers.iter().filter(|entry| test(&entry.point)).copied().collect();
                Offers { entries, sites: statuses(&whole.sites), validity: Some(whole.validity.clone()) }
            }
            None => Offers::of(&self.recall(query).await),
        }
    }
}

impl Offers {
    pub fn of(answer: &Answer) -> Self {
        Self {
            entries: entries(&answer.all, &answer.sites),
            sites: statuses(&answer.sites),
            validity: answer.validity.clone(),
        }
    }

    fn hotels(&self) -> impl Iterator<Item = &[Entry]> {
        self.entries.chunk_by(|a, b| a.hotel == b.hotel)
    }

    /// With no further filter.
    pub fn total(&self) -> Tally {
        Tally {
            hotels: self.hotels().count(),
            is_exact: self.sites.iter().all(|(_, status)| matches!(status, Status::Ok | Status::Skipped)),
        }
    }

    /// Of the search that also wants one of `values`, which this one does not ask for yet.
    pub fn tally(&self, attribute: Attribute, values: &Values) -> Tally {
        let (mut is_exact, mut skipped) = (true, Vec::new());
        for ((wrapper, status), nth) in self.sites.iter().zip(0..).filter(|((_, status), _)| *status != Status::Skipped)
        {
            match mediator::handling(wrapper, attribute, *values.start()) {
                Handling::Unanswerable => skipped.push(nth),
                Handling::OwnList => is_exact = false,
                Handling::TestedHere => is_exact &= *status == Status::Ok,
            }
        }
        let (mut hotels, mut last) = (0, u32::MAX);
        for entry in &self.entries {
            if entry.hotel != last
                && entry.point.value(attribute).is_some_and(|value| values.contains(&value))
                && !skipped.contains(&entry.site)
            {
                (hotels, last) = (hotels + 1, entry.hotel);
            }
        }
        Tally { hotels, is_exact }
    }

    /// Each hotel's lowest ranked total, in minor units.
    pub fn lowest_totals(&self) -> impl Iterator<Item = i64> {
        self.hotels().filter(|offers| offers[0].is_ranked).filter_map(|offers| offers[0].point.price())
    }
}
