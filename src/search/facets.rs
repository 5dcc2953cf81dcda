//! How many hotels a narrower search would find, counted among a wider one's offers.

use super::whole::{Entry, entries};
use super::{Answer, Searcher, SiteReport};
use crate::mediator::{self, Handling};
use crate::model::Validity;
use crate::query::{Facet, FacetSet, Query};
use crate::sites::Status;
use crate::wrapper::Wrapper;
use std::sync::Arc;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct FacetCount {
    pub hotels: usize,
    /// Otherwise the sites may have more.
    pub is_exact: bool,
}

/// The offers of one search, as far as the cache knows them. Those of a hotel stand together.
pub struct Facets {
    entries: Vec<Entry>,
    sites: Vec<(Arc<Wrapper>, Status)>,
    pub validity: Option<Validity>,
}

fn statuses(sites: &[SiteReport]) -> Vec<(Arc<Wrapper>, Status)> {
    sites.iter().map(|report| (Arc::clone(&report.site), report.status)).collect()
}

impl Searcher {
    /// No site is asked. `answer` is the query's, if it is at hand.
    pub async fn offers(&self, query: &Query, answer: Option<&Answer>) -> Facets {
        let may_cut = !query.judges_hotels() && answer.is_none_or(|answer| answer.validity.is_some());
        match (if may_cut { self.whole(query).await } else { None }, answer) {
            (Some(whole), _) => {
                let (test, mut entries) = (query.offer_test(), Vec::with_capacity(whole.offers.len()));
                entries.extend(whole.offers.iter().filter(|entry| test.passes(&entry.point)));
                Facets { entries, sites: statuses(&whole.sites), validity: Some(whole.validity.clone()) }
            }
            (None, Some(answer)) => Facets::of(answer),
            (None, None) => Facets::of(&Box::pin(self.get_cached(query)).await),
        }
    }
}

impl Facets {
    fn of(answer: &Answer) -> Self {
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
    pub fn total(&self) -> FacetCount {
        FacetCount {
            hotels: self.hotels().count(),
            is_exact: self.sites.iter().all(|(_, status)| matches!(status, Status::Ok | Status::Skipped)),
        }
    }

    /// Of the search with one more filter.
    pub fn count(&self, facet: &Facet) -> FacetCount {
        let (mut is_exact, mut skipped) = (true, Vec::new());
        for ((wrapper, status), nth) in self.sites.iter().zip(0..).filter(|((_, status), _)| *status != Status::Skipped)
        {
            match mediator::handling(wrapper, facet.attribute, facet.value) {
                Handling::Unanswerable => skipped.push(nth),
                Handling::OwnList => is_exact = false,
                Handling::TestedHere => is_exact &= *status == Status::Ok,
            }
        }
        let passes = |offer: &Entry| !skipped.contains(&offer.site) && FacetSet::of(&offer.point).has(facet);
        let hotels = self.hotels().filter(|offers| offers.iter().any(passes)).count();
        FacetCount { hotels, is_exact }
    }

    /// Each hotel's lowest ranked total, in minor units.
    pub fn lowest_totals(&self) -> impl Iterator<Item = i64> {
        self.hotels().filter(|offers| offers[0].is_ranked).filter_map(|offers| offers[0].point.price())
    }
}
