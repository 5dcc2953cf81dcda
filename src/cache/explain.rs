//! What the cache did for one need, in words.

use super::in_flight::FetchOutcome;
use crate::model::{Board, Money, Trip, text};
use crate::query::algebra::{Attribute, Region, Values};
use crate::query::filters::{BOARD, FREE_CANCELLATION, RATING, UNKNOWN};
use crate::query::schema::{self, HOTELS, NIGHT, PRICE};
use crate::sites::{IncompleteReason, Subquery};
use crate::wrapper::{SiteRequest, Wrapper};
use chrono::NaiveDate;

const MAX_ALTERNATIVES: usize = 6;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Outcome {
    /// This search asked the site nothing.
    Hit,
    Partial,
    Miss,
}

#[derive(Clone)]
pub struct Explanation {
    pub(super) subquery: Subquery,
    cached: Region,
    remainder: Region,
    /// How many earlier lists the cached part came from.
    pub lists: usize,
    pub fetches: Vec<Fetch>,
}

/// One list that a search waited for.
#[derive(Clone)]
pub struct Fetch {
    site_request: SiteRequest,
    reason: Option<IncompleteReason>,
    /// Another search had asked for it already.
    pub is_shared: bool,
    /// Those made for this search.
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
        match explanations.iter().any(|explanation| explanation.lists > 0) || fetches().any(was_spared) {
            false => Self::Miss,
            true if fetches().all(was_spared) => Self::Hit,
            true => Self::Partial,
        }
    }
}

impl Fetch {
    pub(super) fn new(landed: &FetchOutcome, is_shared: bool) -> Self {
        let requests = if is_shared { 0 } else { landed.requests };
        Self { site_request: landed.site_request.clone(), reason: landed.reason.clone(), is_shared, requests }
    }

    pub fn result(&self) -> &'static str {
        match self.reason {
            None => "whole",
            Some(IncompleteReason::Capped { .. }) => "capped",
            Some(IncompleteReason::Suspended(_) | IncompleteReason::Overloaded) => "not asked",
            Some(_) => "cut short",
        }
    }

    /// The request, without the site's address, which may hold a key.
    pub fn asked(&self) -> String {
        let SiteRequest { trip, stars, facilities, min_price, max_price, terms } = &self.site_request;
        let mut parts = vec![format!("{} to {}", trip.stay.check_in(), trip.stay.check_out())];
        let classes: Vec<_> = stars.iter().map(u8::to_string).collect();
        parts.extend((!stars.is_empty()).then(|| format!("stars {}", classes.join(" or "))));
        parts.extend(facilities.keys().into_iter().map(str::to_owned));
        parts.extend(min_price.map(|min| format!("from {min} {} a night", trip.currency)));
        parts.extend(max_price.map(|max| format!("up to {max} {} a night", trip.currency)));
        parts.extend(terms.iter().map(|(filter, least)| filter.label(least).to_lowercase()));
        if parts.len() == 1 {
            parts.push("every hotel".to_owned());
        }
        parts.join(", ")
    }
}

impl Explanation {
    /// `is_answered` is whether lists of the very same requests stand in for the remainder.
    pub(super) fn new(
        subquery: &Subquery,
        wanted: &Region,
        remainder: &Region,
        lists: usize,
        is_answered: bool,
    ) -> Self {
        let remainder = if is_answered { Region::EMPTY } else { remainder.clone() };
        Self { subquery: subquery.clone(), cached: wanted.minus(&remainder), remainder, lists, fetches: Vec::new() }
    }

    pub(super) fn uncached(subquery: &Subquery, lists: Vec<(SiteRequest, Option<IncompleteReason>, usize)>) -> Self {
        let fetch = |(site_request, reason, requests)| Fetch { site_request, reason, is_shared: false, requests };
        Self {
            fetches: lists.into_iter().map(fetch).collect(),
            ..Self::new(subquery, &subquery.region, &subquery.region, 0, false)
        }
    }

    /// The same answer as it is given again.
    pub fn repeated(&self) -> Self {
        let (cached, lists) = (self.cached.or(&self.remainder), self.lists + self.fetches.len());
        Self { subquery: self.subquery.clone(), cached, remainder: Region::EMPTY, lists, fetches: Vec::new() }
    }

    /// For a narrower need of the same view, which is wholly cached if this one was.
    pub fn narrowed(&self, wrapper: &Wrapper, subquery: Subquery) -> Self {
        let wanted = super::coverage::wanted(wrapper, &subquery);
        let (cached, remainder) =
            if self.remainder.is_empty() { (wanted, Region::EMPTY) } else { (Region::EMPTY, wanted) };
        Self { subquery, cached, remainder, lists: self.lists, fetches: Vec::new() }
    }

    /// The city, and the filters that only the site can apply.
    pub fn view(&self) -> String {
        let (place, pushed) = (&*self.subquery.trip.place.name, self.subquery.pushed);
        let stars = pushed.stars.map(|stars| text::count(stars, "star"));
        let filters: Vec<_> =
            stars.into_iter().chain(pushed.facilities.keys().into_iter().map(str::to_owned)).collect();
        if filters.is_empty() { place.to_owned() } else { format!("{place}, with {}", filters.join(", ")) }
    }

    pub fn cached(&self) -> String {
        describe(&self.cached, &self.subquery.trip)
    }

    pub fn remainder(&self) -> String {
        describe(&self.remainder, &self.subquery.trip)
    }
}

fn describe(region: &Region, trip: &Trip) -> String {
    let mut alternatives = Vec::new();
    region.each_path(&mut |path, inside| {
        if *inside {
            let parts: Vec<_> = path.iter().map(|(attribute, values)| range(*attribute, values, trip)).collect();
            alternatives.push(if parts.is_empty() { "everything".to_owned() } else { parts.join(", ") });
        }
    });
    if let Some(more) = alternatives.len().checked_sub(MAX_ALTERNATIVES).filter(|more| *more > 1) {
        alternatives.truncate(MAX_ALTERNATIVES);
        alternatives.push(format!("{more} more"));
    }
    if alternatives.is_empty() { "nothing".to_owned() } else { alternatives.join("; or ") }
}

fn range(attribute: Attribute, values: &Values, trip: &Trip) -> String {
    let domain = HOTELS.domain(attribute);
    let (low, high) = (*values.start().max(domain.start()), *values.end().min(domain.end()));
    let (name, value): (_, &dyn Fn(i64) -> String) = match attribute {
        PRICE => ("total", &|minor| {
            Money::from_minor(minor, trip.currency).map(|money| money.to_string()).unwrap_or_default()
        }),
        NIGHT => (if low == high { "the night of" } else { "the nights of" }, &|day| {
            NaiveDate::from_num_days_from_ce_opt(day as i32).unwrap_or_default().to_string()
        }),
        _ if schema::as_facility(attribute).is_some() || attribute == FREE_CANCELLATION => {
            return format!("{}{}", if low == 0 { "no " } else { "" }, schema::name(attribute));
        }
        _ if high == UNKNOWN => return format!("{} unknown", schema::name(attribute)),
        BOARD => ("board", &|number| Board::ALL[number as usize - 1].label().to_lowercase()),
        RATING => ("rating", &|hundredths| (hundredths as f64 / 100.0).to_string()),
        _ => (schema::name(attribute), &|number| number.to_string()),
    };
    match (low == *domain.start(), high == *domain.end()) {
        _ if low == high => format!("{name} {}", value(low)),
        (true, _) if attribute == PRICE => format!("{name} up to {}", value(high)),
        (true, _) => format!("{name} up to {} or unknown", value(high)),
        (_, true) => format!("{name} from {}", value(low)),
        _ => format!("{name} {} to {}", value(low), value(high)),
    }
}
