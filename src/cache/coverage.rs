//! What one fetched list is known to hold all of, and for how long.

use crate::model::{Board, Currency, Facilities, Listing, Money, Offer, Place, Row, Stay};
use crate::query::algebra::Region;
use crate::query::filters::{BOARD, FILTERS, FREE_CANCELLATION, STARS};
use crate::query::schema::{self, HOTELS, NIGHT, PRICE};
use crate::sites::{PushedFilters, Site, Subquery};
use crate::store::Record;
use crate::wrapper::{List, ListEnd, SiteRequest, Wrapper};
use chrono::{DateTime, Datelike, Utc};
use serde::{Deserialize, Serialize};
use std::collections::HashSet;
use std::sync::{Arc, OnceLock};
use std::time::Duration;

/// How long past its `ttl` a list is kept, to stand in while its site fails.
const KEPT_STALE: Duration = Duration::from_secs(6 * 3600);

/// Names all that must be equal for two lists to be about the same offers: the atomic part of a search.
/// A calendar's nights can be split and joined, so its dates are not in the name.
pub fn view(site: &Site, subquery: &Subquery) -> Arc<str> {
    let (trip, PushedFilters { stars, facilities, price, terms }) = (&subquery.trip, subquery.pushed);
    let stay = match site.wrapper.is_calendar() {
        true => "nights".to_owned(),
        false => format!("{}+{}", trip.stay.check_in(), trip.stay.nights()),
    };
    let party = format!("{}/{:?}/{}", trip.party.adults(), trip.party.children(), trip.party.rooms());
    let board = terms.least(&FILTERS[BOARD.0]).and_then(Board::at);
    let free_cancellation = terms.least(&FILTERS[FREE_CANCELLATION.0]).is_some();
    let pushed = format!("{stars:?}/{}/{price:?}/{board:?}/{free_cancellation}", facilities.keys().join(","));
    format!("{}{} {stay} {party} {pushed}", views_of_city(site, &trip.place), trip.currency).into()
}

/// How the names of all a site's views begin, under any version of its wrapper.
pub fn views_of_site(id: &str) -> String {
    format!("{id}@")
}

pub fn views_of_city(site: &Site, place: &Place) -> String {
    format!("{}{} {} ", views_of_site(&site.wrapper.id), site.version, place.id)
}

pub fn currency_of(view: &str) -> Option<Currency> {
    view.split(' ').nth(2)?.parse().ok()
}

/// The points of its view that a need wants. For a calendar, those are each night at any price.
pub fn wanted(wrapper: &Wrapper, subquery: &Subquery) -> Region {
    if wrapper.is_calendar() {
        subquery.region.ignoring(PRICE).and(&nights(subquery.trip.stay))
    } else {
        subquery.region.clone()
    }
}

pub fn nights(stay: Stay) -> Region {
    let (first, after) = (stay.check_in().num_days_from_ce(), stay.check_out().num_days_from_ce());
    Region::within(&HOTELS, NIGHT, &(first.into()..=i64::from(after) - 1))
}

/// A list's prices may be used until then. Rooms sell fastest just before the stay.
pub fn fresh_until(wrapper: &Wrapper, stay: Stay, fetched_at: DateTime<Utc>) -> DateTime<Utc> {
    let share = match (stay.check_in() - fetched_at.date_naive()).num_days() {
        ..=1 => 4,
        2..=6 => 2,
        _ => 1,
    };
    fetched_at + wrapper.ttl / share
}

/// An [`SiteRequest`] as it is stored. The rest of it is in the view.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct StoredRequest {
    pub stay: Stay,
    pub stars: Vec<u8>,
    pub facilities: Facilities,
    pub min_price: Option<i64>,
    pub max_price: Option<i64>,
}

impl From<&SiteRequest> for StoredRequest {
    fn from(site_request: &SiteRequest) -> Self {
        let SiteRequest { trip, stars, facilities, min_price, max_price, .. } = site_request.clone();
        Self { stay: trip.stay, stars, facilities, min_price, max_price }
    }
}

/// The box of a view's points that a request's list holds all of, if it is whole.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Extent {
    stars: Vec<u8>,
    facilities: Facilities,
    totals: (i64, i64),
    nights: Option<Stay>,
}

impl Extent {
    /// `None` for a calendar that is filtered by price: which hotels pass then depends on the stay.
    pub fn of(wrapper: &Wrapper, pushed: PushedFilters, site_request: &SiteRequest) -> Option<Self> {
        let (min, max) =
            if pushed.price.is_some() { (None, None) } else { (site_request.min_price, site_request.max_price) };
        if wrapper.is_calendar() && (site_request.min_price.is_some() || site_request.max_price.is_some()) {
            return None;
        }
        let total = |bound: i64| bound.saturating_mul(wrapper.total_per_listed_unit(&site_request.trip));
        Some(Self {
            stars: if pushed.stars.is_some() { Vec::new() } else { site_request.stars.clone() },
            facilities: site_request.facilities.iter().filter(|facility| !pushed.facilities.has(*facility)).collect(),
            totals: (min.map_or(0, total), max.map_or(Money::MAX_MINOR, total)),
            nights: wrapper.is_calendar().then_some(site_request.trip.stay),
        })
    }

    pub fn region(&self) -> Region {
        let exactly = |attribute, value: i64| Region::within(&HOTELS, attribute, &(value..=value));
        let classes = self.stars.iter().map(|class| exactly(STARS, (*class).into())).reduce(|a, b| a.or(&b));
        let parts = self.facilities.iter().map(|facility| exactly(schema::facility(facility), 1));
        let totals = Region::within(&HOTELS, PRICE, &(self.totals.0..=self.totals.1));
        parts.chain(classes).chain(self.nights.map(nights)).fold(totals, |region, part| region.and(&part))
    }
}

/// What a request would cover if its list came whole.
pub fn region_of(wrapper: &Wrapper, pushed: PushedFilters, site_request: &SiteRequest) -> Region {
    Extent::of(wrapper, pushed, site_request).map_or(Region::EMPTY, |extent| extent.region())
}

/// It never changes. A newer list takes over the points that they share.
#[derive(Debug, Serialize, Deserialize)]
pub struct Coverage {
    pub id: i64,
    pub view: Arc<str>,
    pub asked: StoredRequest,
    /// When the first request left, so no price is older.
    pub fetched_at: DateTime<Utc>,
    kept_until: DateTime<Utc>,
    /// What is provably whole, if anything is. The list serves the very same request in any case.
    extent: Option<Extent>,
    /// How many listings the site showed, if it has more than it shows.
    pub capped_at: Option<usize>,
    /// A calendar whose nights cannot serve another stay.
    pub is_bound_to_stay: bool,
    #[serde(skip)]
    region: OnceLock<Region>,
}

/// A list's listings with their offers. It has its coverage's id.
#[derive(Debug, Serialize, Deserialize)]
pub struct Listings {
    id: i64,
    kept_until: DateTime<Utc>,
    pub rows: Vec<(Arc<Listing>, Vec<Arc<Offer>>)>,
    heap_bytes: usize,
}

/// A list at hand, from the store or from a fetch.
#[derive(Clone, Debug)]
pub struct CachedList {
    pub coverage: Arc<Coverage>,
    pub listings: Arc<Listings>,
}

impl CachedList {
    pub fn new(
        site: &Site,
        subquery: &Subquery,
        site_request: &SiteRequest,
        list: List,
        fetched_at: DateTime<Utc>,
    ) -> Self {
        let (wrapper, id) = (&site.wrapper, fastrand::i64(1..));
        let kept_until = fetched_at + wrapper.ttl + KEPT_STALE;
        let whole = Extent::of(wrapper, subquery.pushed, site_request);
        let (extent, capped_at) = match list.end {
            ListEnd::Proven => (whole, None),
            ListEnd::Capped { shown, whole_below } => {
                let below = whole.zip(whole_below).filter(|_| !wrapper.is_calendar());
                let cheaper = |(whole, price): (Extent, i64)| Extent {
                    totals: (whole.totals.0, whole.totals.1.min(price - 1)),
                    ..whole
                };
                (below.map(cheaper), Some(shown))
            }
            ListEnd::CutShort(_) => (None, None),
        };
        let coverage = Coverage {
            id,
            view: view(site, subquery),
            asked: site_request.into(),
            fetched_at,
            kept_until,
            extent,
            capped_at,
            is_bound_to_stay: wrapper.is_calendar() && is_bound_to_stay(&list.rows, site_request.trip.stay),
            region: OnceLock::new(),
        };
        let mut rows = list.rows;
        rows.retain(|row| !row.offers.is_empty());
        let row_bytes =
            |row: &Row| 64 + row.listing.heap_bytes() + row.offers.iter().map(Offer::heap_bytes).sum::<usize>();
        let heap_bytes = rows.iter().map(row_bytes).sum();
        let shared = |mut row: Row| {
            subquery.pushed.apply_to(&mut row);
            (Arc::new(row.listing), row.offers.into_iter().map(Arc::new).collect())
        };
        let listings = Listings { id, kept_until, heap_bytes, rows: rows.into_iter().map(shared).collect() };
        Self { coverage: Arc::new(coverage), listings: Arc::new(listings) }
    }
}

/// Links that hold the dates would lead to the wrong stay, and rooms that look alike cannot be followed
/// from one list to the next.
fn is_bound_to_stay(rows: &[Row], stay: Stay) -> bool {
    let check_in = stay.check_in();
    let compact = ["%Y%m%d", "%y%m%d", "%d%m%Y", "%m%d%Y"].map(|form| check_in.format(form).to_string());
    let midnight = check_in.and_time(Default::default()).and_utc().timestamp();
    let is_dated = |url: &String| {
        let url = percent_encoding::percent_decode_str(url).decode_utf8_lossy();
        let numbers: Vec<i64> =
            url.split(|c: char| !c.is_ascii_digit()).filter_map(|digits| digits.parse().ok()).collect();
        let [day, month, year]: [i64; 3] = [check_in.day().into(), check_in.month().into(), check_in.year().into()];
        // The day beside its year or month, in any order and with anything between them.
        let is_date = |pair: &[i64]| {
            pair.contains(&day)
                && [year, year % 100, month].iter().any(|part| pair[0].saturating_add(pair[1]) == day + part)
        };
        let is_timestamp =
            |number: &i64| [*number, number / 1000].iter().any(|seconds| seconds.abs_diff(midnight) <= 86_400);
        numbers.windows(2).any(is_date)
            || numbers.iter().any(is_timestamp)
            || compact.iter().any(|date| url.contains(date))
    };
    rows.iter().any(|row| {
        let kinds: HashSet<_> = row.offers.iter().map(Offer::kind).collect();
        let mut links = row.offers.iter().filter_map(|offer| offer.url.as_ref()).chain(&row.listing.url);
        kinds.len() < row.offers.len() || links.any(is_dated)
    })
}

impl Coverage {
    pub fn region(&self) -> &Region {
        self.region.get_or_init(|| self.extent.as_ref().map_or(Region::EMPTY, Extent::region))
    }

    pub fn serves(&self, stay: Stay) -> bool {
        !self.is_bound_to_stay || self.asked.stay == stay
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

impl Record for Listings {
    type Key = i64;

    fn key(&self) -> i64 {
        self.id
    }

    fn heap_bytes(&self) -> usize {
        self.heap_bytes
    }

    fn expires_at(&self) -> Option<DateTime<Utc>> {
        Some(self.kept_until)
    }
}
