//! A view at one moment, and what it covers of a subquery.

use super::across_views::across_views;
use super::assemble::AssembledOffer;
use super::cached_list::CachedList;
use super::coverage::{self, Coverage, StoredRequest};
use crate::model::{Money, Trip, Validity};
use crate::query::algebra::Region;
use crate::query::schema::{HOTELS, NIGHT, PRICE};
use crate::sites::{IncompleteReason, Subquery};
use crate::wrapper::{SiteRequest, Wrapper};
use chrono::{DateTime, Utc};
use std::time::Duration;

/// Asking for fresh prices reuses those this young, so that a button cannot be made to hammer a site.
const RECENT: Duration = Duration::from_secs(30);

/// How old a list may be for a search to use it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum MaxAge {
    /// Only the last moments: the visitor has asked for fresh prices.
    Recent,
    /// The same, and none from this moment or before: a price is to be seen a second time.
    After(DateTime<Utc>),
    /// Its wrapper's `ttl`.
    Ttl,
    /// Any that is still kept, since the site is failing.
    StaleIfError,
}

/// Whose lists a snapshot has.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Scope {
    /// One view's.
    View,
    /// Also those of the trip's other views. Such a snapshot gives offers, and is never asked what it covers.
    Trip,
}

/// The lists of one view that can price one stay, at one moment. It never changes.
#[derive(Clone)]
pub struct ViewSnapshot {
    pub max_age: MaxAge,
    pub scope: Scope,
    /// The newest first.
    pub lists: Vec<CachedList>,
    /// For each list, whether it is past its `ttl`.
    pub are_stale: Vec<bool>,
    /// All that the view's unexpired lists are complete for. For a calendar, that takes in other stays' nights.
    pub(super) covered: Region,
    /// How long the view would give the same snapshot.
    pub validity: Validity,
    /// Whether any search would get it. If not, it has lists that only the search that made it may use.
    pub is_shareable: bool,
}

/// What a snapshot has of one subquery, and what it lacks.
#[derive(Clone)]
pub struct Cover {
    pub wanted: Region,
    /// The points of `wanted` that no list is complete for.
    pub remainder: Region,
    /// How many lists cover some of `wanted`, or are of a request for the remainder.
    pub lists: usize,
    /// The requests that a search with no cache would make for the remainder, and that no list answers.
    pub missing: Vec<SiteRequest>,
    /// Why the lists that answer the other such requests are not whole.
    pub reasons: Vec<IncompleteReason>,
}

impl Cover {
    /// The offers that the subquery wants and no list is complete for, whatever their nights.
    pub fn unproven(&self, subquery: &Subquery) -> Region {
        if self.wanted == subquery.region {
            return self.remainder.clone();
        }
        self.remainder.ignoring(NIGHT).and(&subquery.region)
    }

    /// The total, in minor units of the trip's currency, under which every wanted offer is known. `None` if the very
    /// cheapest may be missing.
    pub fn complete_below(&self, subquery: &Subquery) -> Option<i64> {
        if self.missing.is_empty() && self.reasons.is_empty() {
            return Some(Money::MAX_MINOR);
        }
        let Some(unproven) = self.unproven(subquery).span(&HOTELS, PRICE) else { return Some(Money::MAX_MINOR) };
        let wanted = subquery.region.span(&HOTELS, PRICE)?;
        (unproven.start() > wanted.start()).then_some(*unproven.start())
    }
}

impl MaxAge {
    /// When the list becomes too old.
    pub(super) fn limit(self, list: &Coverage, wrapper: &Wrapper, trip: &Trip) -> DateTime<Utc> {
        match self {
            Self::After(moment) if list.fetched_at <= moment => list.fetched_at,
            Self::Recent | Self::After(_) => list.fresh_until(wrapper, trip.stay).min(list.fetched_at + RECENT),
            Self::Ttl => list.fresh_until(wrapper, trip.stay),
            Self::StaleIfError => list.kept_until,
        }
    }
}

impl ViewSnapshot {
    /// Every offer that the lists have for the trip, whichever search brought it.
    pub fn offers(&self, wrapper: &Wrapper, trip: &Trip) -> Vec<AssembledOffer> {
        across_views(wrapper, trip, &self.lists)
    }

    /// Gives each wanted point to the newest list that covers it. For the rest, it looks for lists of the very
    /// requests that a search with no cache would make: a capped list covers nothing, but asking again brings no more.
    pub fn cover(&self, wrapper: &Wrapper, subquery: &Subquery) -> Cover {
        let wanted = coverage::wanted(wrapper, subquery);
        let mut cover = Cover { remainder: wanted.clone(), wanted, lists: 0, missing: Vec::new(), reasons: Vec::new() };
        let mut used = Vec::new();
        for list in self.unexpired().filter(|list| !list.region().is_empty()) {
            let rest = cover.remainder.minus(list.region());
            if rest == cover.remainder {
                continue;
            }
            cover.remainder = rest;
            cover.lists += 1;
            if cover.remainder.is_empty() {
                return cover;
            }
            used.push(list.id);
        }
        if self.unexpired().any(|list| list.extent_given_cheaper.is_some()) {
            cover.remainder = cover.remainder.minus(&self.covered);
            if cover.remainder.is_empty() {
                cover.lists += 1;
                return cover;
            }
        }
        for request in subquery.site_requests(wrapper) {
            if cover.lists > 0 {
                let region = coverage::region_of(wrapper, subquery.pushed, &request);
                if !region.is_empty() && region.and(&cover.remainder).is_empty() {
                    continue;
                }
            }
            let stored = StoredRequest::from(&request);
            match self.unexpired().find(|list| list.request == stored && list.answers_its_request()) {
                Some(list) => {
                    cover.reasons.extend(list.incomplete_reason());
                    cover.lists += usize::from(!used.contains(&list.id));
                }
                None => cover.missing.push(request),
            }
        }
        cover
    }

    /// How many of the view's lists the search with this goal has asked for, as far as they tell.
    pub fn spent_on(&self, goal: u64) -> usize {
        let marked = self.unexpired().filter_map(|list| Some((list.narrowing?, list.fetched_at)));
        let last = marked.filter(|(mark, _)| mark.goal == goal).max_by_key(|(mark, _)| mark.spent);
        let Some((mark, at)) = last else { return 0 };
        // A search that ends without its proof asks last for the plain list, which has no mark.
        mark.spent + usize::from(self.unexpired().any(|list| list.narrowing.is_none() && list.fetched_at > at))
    }

    pub fn unexpired_lists(&self) -> impl Iterator<Item = &CachedList> {
        self.lists.iter().zip(&self.are_stale).filter(|(_, is_stale)| !**is_stale).map(|(list, _)| list)
    }

    /// Adds to `covered` the lists that need the cheaper offers covered, from the cheap end up.
    pub(super) fn cover_chained_lists(&mut self) {
        let mut chained: Vec<_> = self.unexpired().filter(|list| list.extent_given_cheaper.is_some()).collect();
        chained.sort_by_key(|list| list.request.min_price);
        self.covered =
            chained.iter().fold(self.covered.clone(), |covered, list| covered.or(&list.region_given(&covered)));
    }

    fn unexpired(&self) -> impl Iterator<Item = &Coverage> {
        self.unexpired_lists().map(|list| &*list.coverage)
    }
}
