//! What the cache did for one subquery. `output::explanation` puts it into words.

use super::in_flight::FetchOutcome;
use super::snapshot::Cover;
use crate::query::algebra::Region;
use crate::sites::{IncompleteReason, Subquery};
use crate::wrapper::SiteRequest;

/// How much of one site's answer came from the cache.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Outcome {
    /// This search asked the site nothing.
    Hit,
    Partial,
    Miss,
}

/// What the cache had of one subquery when its search began, and what was then fetched.
#[derive(Clone)]
pub struct Explanation {
    pub subquery: Subquery,
    wanted: Region,
    uncovered: Region,
    /// What the site had to be asked for. It is empty if lists of the very same requests answered for it.
    pub remainder: Region,
    /// How many earlier lists the cached part came from.
    pub lists: usize,
    pub fetches: Vec<Fetch>,
}

/// One list that a search waited for.
#[derive(Clone)]
pub struct Fetch {
    pub request: SiteRequest,
    pub reason: Option<IncompleteReason>,
    /// Another search had asked for it already.
    pub is_shared: bool,
    /// The HTTP requests that were made for this search.
    pub requests: usize,
}

impl Outcome {
    pub fn key(self) -> &'static str {
        match self {
            Self::Hit => "hit",
            Self::Partial => "partial",
            Self::Miss => "miss",
        }
    }

    pub fn of(explanations: &[Explanation]) -> Self {
        let fetches = || explanations.iter().flat_map(|explanation| &explanation.fetches);
        let was_spared =
            |fetch: &Fetch| fetch.is_shared && !fetch.reason.as_ref().is_some_and(IncompleteReason::is_failure);
        let used_lists = explanations.iter().any(|explanation| explanation.lists > 0);
        if !used_lists && !fetches().any(was_spared) {
            Self::Miss
        } else if fetches().all(was_spared) {
            Self::Hit
        } else {
            Self::Partial
        }
    }
}

impl Fetch {
    pub(super) fn new(outcome: &FetchOutcome, is_shared: bool) -> Self {
        let requests = if is_shared { 0 } else { outcome.requests };
        Self { request: outcome.request.clone(), reason: outcome.reason.clone(), is_shared, requests }
    }

    /// For a request that the site was not asked.
    pub fn refused(request: SiteRequest, reason: IncompleteReason) -> Self {
        Self { request, reason: Some(reason), is_shared: false, requests: 0 }
    }
}

impl Explanation {
    pub fn new(subquery: &Subquery, cover: &Cover) -> Self {
        Self {
            subquery: subquery.clone(),
            wanted: cover.wanted.clone(),
            uncovered: cover.remainder.clone(),
            remainder: if cover.missing.is_empty() { Region::EMPTY } else { cover.remainder.clone() },
            lists: cover.lists,
            fetches: Vec::new(),
        }
    }

    /// This one, with a later round's fetches added.
    pub fn followed_by(&self, later: Self) -> Self {
        let remainder = if self.fetches.is_empty() { later.remainder } else { self.remainder.clone() };
        Self { remainder, fetches: [self.fetches.clone(), later.fetches].concat(), ..self.clone() }
    }

    /// What the cache had all of.
    pub fn cached(&self) -> Region {
        self.wanted.minus(&self.uncovered)
    }

    /// Whether the cache answered for the rest too, with lists that are not whole.
    pub fn is_rest_answered(&self) -> bool {
        self.remainder.is_empty() && !self.uncovered.is_empty()
    }
}
