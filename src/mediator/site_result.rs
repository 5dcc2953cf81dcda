//! One site's part in a search: its slices, and how it did.

use super::context::{SearchContext, SiteQuery};
use super::slice::{PricedOffers, Slice};
use crate::cache::{Explanation, Outcome};
use crate::db::Usage;
use crate::model::Validity;
use crate::query::FacetSet;
use crate::sites::{IncompleteReason, Site, Status};
use crate::wrapper::Wrapper;
use chrono::{DateTime, Utc};
use foldhash::HashSet;
use std::sync::Arc;

/// What one site has for a search, before its offers are filtered.
pub struct SiteResult {
    pub(super) site: Arc<Site>,
    /// One of each for each subquery.
    pub(super) slices: Vec<Arc<Slice>>,
    pub(super) explanations: Vec<Explanation>,
    /// Why it is not whole.
    pub(super) reasons: Vec<IncompleteReason>,
    /// Whether any of the search was answered, even with "nothing".
    pub(super) has_answered: bool,
    /// The cache lacks some of it, and the site has not answered.
    pub is_waiting: bool,
}

/// How one site did in a search, as its answer tells it.
#[derive(Clone)]
pub struct SiteReport {
    pub site: Arc<Wrapper>,
    pub status: Status,
    /// Why the status is neither `ok` nor `waiting`.
    pub reason: Option<IncompleteReason>,
    /// What the cache did: one for each city, and each set of filters that only the site can apply.
    pub explanations: Vec<Explanation>,
    source: Arc<Site>,
    /// About how many requests this answer takes with no cache.
    requests_without_cache: usize,
}

impl SiteResult {
    /// It has no slice yet.
    pub(super) fn new(query: &SiteQuery) -> Self {
        Self {
            site: Arc::clone(&query.site),
            slices: Vec::with_capacity(query.subqueries.len()),
            explanations: Vec::with_capacity(query.subqueries.len()),
            reasons: Vec::from_iter(query.skipped.clone()),
            has_answered: false,
            is_waiting: false,
        }
    }

    /// For a site whose task has panicked. What the cache had of it stays.
    pub(super) fn fail_internally(&mut self) {
        self.is_waiting = false;
        self.reasons.insert(0, IncompleteReason::InternalError);
    }

    pub fn offers(&self) -> impl Iterator<Item = &Arc<PricedOffers>> {
        self.slices.iter().map(|slice| &slice.offers)
    }

    /// Whether it holds just the offers that the site has.
    pub fn is_whole(&self) -> bool {
        !self.is_waiting && self.reasons.is_empty()
    }

    pub(super) fn is_skipped(&self) -> bool {
        self.reasons.first().is_some_and(|reason| reason.status(false) == Status::Skipped)
    }

    /// The facets that this site could add no hotel to, were they chosen.
    pub(super) fn exact_facets(&self) -> FacetSet {
        match self.offers().next() {
            None => FacetSet::ALL,
            Some(offers) if self.is_whole() => offers.unanswerable_facets.union(offers.tested_facets),
            Some(offers) => offers.unanswerable_facets,
        }
    }

    /// How long the cache would give the same results again. `None` if a failing site would be asked again.
    pub fn validity(results: &[Self]) -> Option<Validity> {
        let mut validity = Validity::default();
        for result in results {
            for reason in &result.reasons {
                if reason.is_failure() {
                    validity.end_by(reason.lasts_until()?);
                }
            }
            for slice in &result.slices {
                slice.limit(&mut validity);
            }
        }
        Some(validity)
    }

    /// `keeps_lists` is whether the cache is on.
    pub(super) fn report(&self, context: &SearchContext, keeps_lists: bool) -> SiteReport {
        let passing = || self.offers().flat_map(|offers| offers.passing(&context.test));
        // A cap or a lasting flaw is the site's nature. Anything else says more.
        let weight =
            |reason: &&IncompleteReason| (!reason.is_failure(), matches!(reason, IncompleteReason::Capped { .. }));
        let reason = self.reasons.iter().min_by_key(weight).filter(|_| !self.is_waiting);
        let has_stale = self.offers().any(|offers| offers.has_stale);
        let status = match reason {
            None if self.is_waiting => Status::Waiting,
            None => Status::Ok,
            Some(_) if has_stale && passing().any(|quote| quote.is_stale) => Status::Stale,
            Some(reason) => reason.status(self.has_answered || passing().next().is_some()),
        };
        let requests_without_cache = if self.slices.is_empty() {
            0
        } else if !keeps_lists || reason.is_some_and(IncompleteReason::is_failure) {
            // A failed request fails with or without a cache, and a suspended site is asked by neither.
            requests_made(&self.explanations)
        } else {
            let listings = || passing().map(|quote| quote.listing_id).collect::<HashSet<_>>().len();
            let pages = self.site.state.metrics.page_size().map_or(1, |size| listings().div_ceil(size));
            pages.max(self.slices.len())
        };
        SiteReport {
            site: Arc::clone(&self.site.wrapper),
            status,
            reason: reason.cloned(),
            explanations: self.explanations.clone(),
            source: Arc::clone(&self.site),
            requests_without_cache,
        }
    }
}

fn requests_made(explanations: &[Explanation]) -> usize {
    explanations.iter().flat_map(|explanation| &explanation.fetches).map(|fetch| fetch.requests).sum()
}

impl SiteReport {
    pub fn outcome(&self) -> Outcome {
        Outcome::of(&self.explanations)
    }

    /// The HTTP requests that this search made.
    pub fn requests(&self) -> usize {
        requests_made(&self.explanations)
    }

    /// How many hotels the site shows, if all that its answer lacks is that it shows no more.
    pub fn top(&self) -> Option<usize> {
        match self.reason {
            Some(IncompleteReason::Capped { shown }) => Some(shown),
            _ => None,
        }
    }

    pub fn quotas(&self) -> Vec<Usage> {
        self.source.quota_tracker.as_ref().map(|tracker| tracker.usage()).unwrap_or_default()
    }

    /// Counts the search in its site's metrics.
    pub fn count(&self, now: DateTime<Utc>) {
        if self.explanations.is_empty() {
            return;
        }
        let outcome = self.outcome();
        self.source.state.metrics.count(now, |counts| {
            counts.requests_without_cache += self.requests_without_cache as u64;
            match outcome {
                Outcome::Hit => counts.hits += 1,
                Outcome::Partial => counts.partials += 1,
                Outcome::Miss => counts.misses += 1,
            }
        });
    }
}
