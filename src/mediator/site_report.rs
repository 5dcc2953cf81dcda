//! How one site did in a search, as its answer tells it.

use super::context::SearchContext;
use super::site_result::SiteResult;
use crate::cache::{Explanation, Outcome};
use crate::db::Usage;
use crate::model::Money;
use crate::sites::{IncompleteReason, Site, Status};
use crate::wrapper::Wrapper;
use chrono::{DateTime, Utc};
use foldhash::HashSet;
use std::sync::Arc;

/// One site's status in a search, with what the cache did for it.
#[derive(Clone)]
pub struct SiteReport {
    pub site: Arc<Wrapper>,
    pub status: Status,
    /// Why the status is neither `ok` nor `waiting`.
    pub reason: Option<IncompleteReason>,
    /// For a `partial` site: every offer of its that passes the search with a lower total is in the answer.
    pub complete_below: Option<Money>,
    /// It has answered, and is being asked for what lies past its cap.
    pub is_narrowing: bool,
    /// Whether it is `partial`, and has given every hotel that by its own prices, classes and ratings belongs on the page.
    pub has_given_page: bool,
    /// Whether a search for `more` would ask it for anything.
    pub has_more: bool,
    /// What the cache did: one for each city, and each set of filters that only the site can apply.
    pub explanations: Vec<Explanation>,
    source: Arc<Site>,
    /// About how many requests this answer takes with no cache.
    requests_without_cache: usize,
}

fn requests_made(explanations: &[Explanation]) -> usize {
    explanations.iter().flat_map(|explanation| &explanation.fetches).map(|fetch| fetch.requests).sum()
}

impl SiteReport {
    /// Whether the site is still being asked.
    pub fn is_out(&self) -> bool {
        self.status == Status::Waiting || self.is_narrowing
    }

    /// `keeps_lists` is whether the cache is on.
    pub(super) fn new(result: &SiteResult, context: &SearchContext, keeps_lists: bool) -> Self {
        let passing = || result.offers().flat_map(|offers| offers.passing(&context.test));
        let is_waiting = result.is_waiting();
        // A cap or a lasting flaw is the site's nature. Anything else says more.
        let weight = |reason: &IncompleteReason| {
            (
                !reason.is_failure(),
                matches!(reason, IncompleteReason::Capped { .. }),
                matches!(reason, IncompleteReason::SomeTowns(_)),
            )
        };
        let reason = result.reasons().min_by_key(weight).filter(|_| !is_waiting);
        let has_stale = result.offers().any(|offers| offers.has_stale);
        let has_answered = result.parts.iter().any(|part| part.has_answered);
        let status = match &reason {
            None if is_waiting => Status::Waiting,
            None => Status::Ok,
            Some(_) if has_stale && passing().any(|quote| quote.is_stale) => Status::Stale,
            Some(reason) => reason.status(has_answered || passing().next().is_some()),
        };
        let explanations: Vec<_> = result.parts.iter().map(|part| part.explanation.clone()).collect();
        let requests_without_cache = if result.parts.is_empty() {
            0
        } else if !keeps_lists || reason.as_ref().is_some_and(IncompleteReason::is_failure) {
            // A failed request fails with or without a cache, and a suspended site is asked by neither.
            requests_made(&explanations)
        } else {
            let listings = || passing().map(|quote| quote.listing_id).collect::<HashSet<_>>().len();
            let pages = result.site.state.metrics.page_size().map_or(1, |size| listings().div_ceil(size));
            pages.max(result.parts.len()).max(result.lists_spent())
        };
        let is_partial = status == Status::Partial;
        Self {
            site: Arc::clone(&result.site.wrapper),
            status,
            reason,
            complete_below: if is_partial { result.complete_below(context) } else { None },
            is_narrowing: result.is_pending() && !is_waiting,
            has_given_page: is_partial && result.has_met_goal(),
            has_more: is_partial && !result.is_pending() && result.has_more(),
            explanations,
            source: Arc::clone(&result.site),
            requests_without_cache,
        }
    }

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

    /// Whether all that its answer is said to lack is the towns that it was not asked for.
    pub fn lacks_towns(&self) -> bool {
        matches!(self.reason, Some(IncompleteReason::SomeTowns(_)))
    }

    /// Whether it gave all that its nature lets it give.
    pub fn has_answered_as_usual(&self) -> bool {
        self.status == Status::Ok || self.top().is_some() || self.lacks_towns()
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
