//! What one fetched list is known to hold all of, and for how long. These records are a stored format.

use super::view::ViewName;
use crate::model::{Facilities, Money, Stay};
use crate::query::algebra::Region;
use crate::query::filters::{RATING, STARS};
use crate::query::schema::{self, HOTELS, NIGHT, PRICE};
use crate::sites::{Flaw, IncompleteReason, PushedFilters, RequestFilter, Subquery};
use crate::store::Record;
use crate::wrapper::{SiteRequest, Wrapper};
use chrono::{DateTime, Datelike, Utc};
use serde::{Deserialize, Serialize};
use std::cmp::Reverse;
use std::sync::OnceLock;

/// One cached list's request, its age, and the region that it is complete for. It never changes: a newer list takes
/// over the points that they share.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Coverage {
    pub id: i64,
    pub view: ViewName,
    #[serde(rename = "asked")]
    pub request: StoredRequest,
    /// When the first request left, so no price is older.
    pub fetched_at: DateTime<Utc>,
    pub(super) kept_until: DateTime<Utc>,
    /// What is provably whole, if anything is.
    pub(super) extent: Option<CoveredBox>,
    /// What is whole if all that is cheaper is whole too. It is for a list that begins at a price before tax, since the
    /// tax lifts cheaper offers into its range.
    #[serde(default)]
    pub(super) extent_given_cheaper: Option<CoveredBox>,
    /// How many listings the site showed, if it may have more.
    #[serde(rename = "capped_at")]
    pub shown_of_more: Option<usize>,
    /// What was wrong with the list, if anything was.
    #[serde(default)]
    pub flaw: Option<Flaw>,
    /// Whether the same request had the same kind of flaw the time before, so that asking again is no use.
    #[serde(default)]
    pub is_flaw_lasting: bool,
    /// A list that an outage or a deadline cut short. It is shown to those who waited for it, and never stored.
    #[serde(skip)]
    pub is_interrupted: bool,
    /// The site has been found not to obey one of the request's filters. The rows are true offers, and prove nothing.
    #[serde(default)]
    pub is_discredited: bool,
    #[serde(default)]
    pub charges: ChargesPercent,
    /// Why the list was asked for, if that was to see past a cap.
    #[serde(default)]
    pub narrowing: Option<NarrowingMark>,
    /// A calendar whose nights cannot serve another stay.
    pub is_bound_to_stay: bool,
    #[serde(skip)]
    pub(super) region: OnceLock<Region>,
}

/// What extra charges add to the listed prices of a list's rows, in percent.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub struct ChargesPercent {
    pub mean: i64,
    pub highest: i64,
}

/// What a list records of the search that narrowed a request to get it. The same search, repeated on any server, thus
/// goes on with what is left of its budget.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct NarrowingMark {
    /// The id of the search's goal.
    pub goal: u64,
    /// How many lists of this view the search had asked for by the end of that round.
    pub spent: usize,
    /// How many hotels the site was known to show at most.
    pub cap: usize,
}

/// A [`SiteRequest`] as it is stored. The rest of it is in the view's key.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct StoredRequest {
    pub stay: Stay,
    pub stars: Vec<u8>,
    #[serde(default)]
    pub min_rating: Option<i64>,
    pub facilities: Facilities,
    pub min_price: Option<i64>,
    pub max_price: Option<i64>,
}

/// The box of a view's points that a request's list holds all of, if it is whole.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct CoveredBox {
    stars: Vec<u8>,
    #[serde(default)]
    min_rating: Option<i64>,
    facilities: Facilities,
    totals: (i64, i64),
    nights: Option<Stay>,
}

/// The points of its view that a subquery wants. For a calendar, those are each night at any price.
pub fn wanted(wrapper: &Wrapper, subquery: &Subquery) -> Region {
    if wrapper.is_calendar() {
        subquery.region.ignoring(PRICE).and(&nights(subquery.trip.stay))
    } else {
        subquery.region.clone()
    }
}

pub fn nights(stay: Stay) -> Region {
    let first = i64::from(stay.check_in().num_days_from_ce());
    let last = first + i64::from(stay.nights()) - 1;
    Region::within(&HOTELS, NIGHT, &(first..=last))
}

/// What a request would cover if its list came whole.
pub fn region_of(wrapper: &Wrapper, pushed: PushedFilters, request: &SiteRequest) -> Region {
    CoveredBox::of(wrapper, pushed, request).map_or(Region::EMPTY, |extent| extent.region())
}

impl Coverage {
    /// The points that the list is complete for.
    pub fn region(&self) -> &Region {
        self.region.get_or_init(|| self.extent.as_ref().map_or(Region::EMPTY, CoveredBox::region))
    }

    /// The points that the list adds to what other lists cover, if it needs the cheaper ones covered.
    pub fn region_given(&self, covered: &Region) -> Region {
        let Some(extent) = &self.extent_given_cheaper else { return Region::EMPTY };
        let cheaper = CoveredBox { totals: (0, extent.totals.0), ..extent.clone() };
        extent.region().minus(&cheaper.region().minus(covered).ignoring(PRICE))
    }

    /// The same list, as one that proves nothing.
    pub fn discredited(&self) -> Self {
        Self { extent: None, extent_given_cheaper: None, is_discredited: true, region: OnceLock::new(), ..self.clone() }
    }

    /// The points that it is complete for among those of the whole trip, where the pushed class and facilities leave
    /// some out.
    pub fn region_in_trip(&self) -> Region {
        let StoredRequest { stars, facilities, .. } = &self.request;
        match &self.extent {
            Some(extent) if extent.stars != *stars || extent.facilities != *facilities => {
                CoveredBox { stars: stars.clone(), facilities: *facilities, ..extent.clone() }.region()
            }
            _ => self.region().clone(),
        }
    }

    /// Whether its rows can be priced for this stay.
    pub fn serves(&self, stay: Stay) -> bool {
        !self.is_bound_to_stay || self.request.stay == stay
    }

    /// Whether the site gave all that it will for the request, with no fault.
    pub fn is_sound(&self) -> bool {
        self.flaw.is_none() && !self.is_interrupted && !self.is_discredited
    }

    /// Whether asking again would bring the same list. A flaw may pass until it has been seen twice.
    pub fn answers_its_request(&self) -> bool {
        self.is_sound() || self.is_flaw_lasting
    }

    /// Why the list is not all that its request matches, if it is not.
    pub fn incomplete_reason(&self) -> Option<IncompleteReason> {
        match self.flaw {
            Some(flaw) => Some(IncompleteReason::Flawed(flaw)),
            None => self.shown_of_more.map(|shown| IncompleteReason::Capped { shown }),
        }
    }

    /// Whether an older list has nothing to add to this one, because it is of the same request. A flawed list leaves
    /// a sound one, which is the better answer while it is fresh and the stand-in for a failing site after that.
    pub fn repeats(&self, older: &Self) -> bool {
        let is_same_request = self.request == older.request && self.view == older.view;
        is_same_request && !self.is_interrupted && (self.is_sound() || !older.is_sound())
    }

    /// Its prices may be used for this stay until then. Rooms sell fastest just before the stay.
    pub fn fresh_until(&self, wrapper: &Wrapper, stay: Stay) -> DateTime<Utc> {
        let share = match (stay.check_in() - self.fetched_at.date_naive()).num_days() {
            ..=1 => 4,
            2..=6 => 2,
            _ => 1,
        };
        self.fetched_at + wrapper.ttl / share
    }

    /// The order in which lists take their points. The id settles ties, so every search sees the same order.
    pub fn newest_first(&self) -> Reverse<(DateTime<Utc>, i64)> {
        Reverse((self.fetched_at, self.id))
    }
}

impl Record for Coverage {
    type Key = i64;

    fn key(&self) -> i64 {
        self.id
    }

    fn heap_bytes(&self) -> usize {
        self.view.len() + 800
    }

    fn expires_at(&self) -> Option<DateTime<Utc>> {
        Some(self.kept_until)
    }
}

impl From<&SiteRequest> for StoredRequest {
    fn from(request: &SiteRequest) -> Self {
        Self {
            stay: request.trip.stay,
            stars: request.stars.clone(),
            min_rating: request.min_rating,
            facilities: request.facilities,
            min_price: request.min_price,
            max_price: request.max_price,
        }
    }
}

impl ChargesPercent {
    pub fn of(rows: &[i64]) -> Self {
        let mean = rows.iter().sum::<i64>() / rows.len().max(1) as i64;
        Self { mean, highest: rows.iter().copied().max().unwrap_or(0) }
    }
}

impl StoredRequest {
    pub fn uses(&self, filter: RequestFilter) -> bool {
        match filter {
            RequestFilter::MinPrice => self.min_price.is_some(),
            RequestFilter::MaxPrice => self.max_price.is_some(),
            RequestFilter::Stars => !self.stars.is_empty(),
            RequestFilter::Rating => self.min_rating.is_some(),
            RequestFilter::Facilities => self.facilities != Facilities::default(),
        }
    }
}

impl CoveredBox {
    /// `None` for a calendar that is filtered by price: which hotels pass then depends on the stay.
    pub fn of(wrapper: &Wrapper, pushed: PushedFilters, request: &SiteRequest) -> Option<Self> {
        if wrapper.is_calendar() && (request.min_price.is_some() || request.max_price.is_some()) {
            return None;
        }
        let unit = wrapper.total_per_listed_unit(&request.trip);
        let nights = wrapper.is_calendar().then_some(request.trip.stay);
        Some(Self { nights, ..Self::asked_for(&request.into(), pushed, unit) })
    }

    /// The offers that a request asks for, on any night. `unit` is the total for each unit of a price bound.
    pub fn asked_for(request: &StoredRequest, pushed: PushedFilters, unit: i64) -> Self {
        // The pushed filters are in the view's key, so within the view they leave nothing out.
        let (pushed_min, pushed_max) = pushed.price.unwrap_or_default();
        let min_price = request.min_price.filter(|_| request.min_price != pushed_min);
        let max_price = request.max_price.filter(|_| request.max_price != pushed_max);
        let total = |bound: i64| bound.saturating_mul(unit);
        let totals = (min_price.map_or(0, total), max_price.map_or(Money::MAX_MINOR, total));
        Self {
            stars: if pushed.stars.is_some() { Vec::new() } else { request.stars.clone() },
            min_rating: request.min_rating,
            facilities: request.facilities.without(pushed.facilities),
            totals,
            nights: None,
        }
    }

    /// Whether it leaves out the cheapest offers of its view.
    pub fn has_lower_bound(&self) -> bool {
        self.totals.0 > 0
    }

    /// The part of it whose totals are under this many minor units.
    pub fn below(self, total: i64) -> Self {
        Self { totals: (self.totals.0, self.totals.1.min(total - 1)), ..self }
    }

    pub fn region(&self) -> Region {
        let exactly = |attribute, value: i64| Region::within(&HOTELS, attribute, &(value..=value));
        let mut region = Region::within(&HOTELS, PRICE, &(self.totals.0..=self.totals.1));
        for facility in self.facilities.iter() {
            region = region.and(&exactly(schema::facility(facility), 1));
        }
        if let Some(classes) = self.stars.iter().map(|class| exactly(STARS, (*class).into())).reduce(|a, b| a.or(&b)) {
            region = region.and(&classes);
        }
        if let Some(least) = self.min_rating {
            region = region.and(&Region::within(&HOTELS, RATING, &(least..=i64::MAX)));
        }
        if let Some(stay) = self.nights {
            region = region.and(&nights(stay));
        }
        region
    }
}
