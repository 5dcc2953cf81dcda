//! What has been seen of one site's lists, from which the cost of a request is estimated.

use crate::db::Document;
use crate::model::{Facilities, PlaceId, Row};
use crate::sites::PushedFilters;
use crate::wrapper::{List, ListEnd, SiteRequest, Wrapper};
use chrono::{DateTime, TimeDelta, Utc};
use quick_cache::unsync::Cache;
use serde::{Deserialize, Serialize};
use std::sync::Arc;
use std::time::Duration;

const MAX_CITIES: usize = 500;
/// How long the statistics of a site that is no longer asked are kept.
const KEPT: TimeDelta = TimeDelta::days(90);
const MAX_SAMPLE: usize = 200;
/// Guesses for a site that has not been asked yet.
const USUAL_ROWS: f64 = 150.0;
const USUAL_PAGE: usize = 25;
const USUAL_ROW_BYTES: f64 = 500.0;
/// Moving this many bytes costs as much as one more request.
const BYTES_A_REQUEST: f64 = 250_000.0;
/// A calendar's row is about as long as this many of its nights, before any night is added.
const NIGHTS_IN_A_ROW: f64 = 4.0;

/// What a site's filters see of a row.
#[derive(Clone, Serialize, Deserialize)]
struct SampleRow {
    stars: Option<u8>,
    /// In hundredths.
    rating: Option<i64>,
    facilities: Facilities,
    /// In the units of the site's price filter.
    price: f64,
}

/// What has been seen of the site's lists for one city.
#[derive(Clone, Default, Serialize, Deserialize)]
struct CityStats {
    /// The rows seen, and the shares of the whole list that they were thought to be.
    rows: f64,
    shares: f64,
    /// Taken evenly from an unfiltered list. It is too large to store for every city.
    #[serde(skip)]
    sample: Option<Arc<[SampleRow]>>,
    /// How many rows the last capped list had, unless the whole city has come since.
    cap: Option<usize>,
}

/// The sizes of one site's lists, and the time that they take.
pub struct SiteStats {
    cities: Cache<(PlaceId, PushedFilters), CityStats>,
    /// It stands in for cities that have none.
    last_sample: Option<Arc<[SampleRow]>>,
    page_size: Option<usize>,
    row_bytes: Option<f64>,
    time_a_page: Duration,
    /// The last list met a cap, so an unknown city's will too.
    last_was_capped: bool,
}

/// [`SiteStats`] as the database keeps them across restarts, under the site's id.
#[derive(Serialize, Deserialize)]
pub struct StoredStats {
    cities: Vec<(PlaceId, PushedFilters, CityStats)>,
    last_sample: Option<Vec<SampleRow>>,
    page_size: Option<usize>,
    row_bytes: Option<f64>,
    time_a_page: Duration,
    last_was_capped: bool,
    at: DateTime<Utc>,
}

impl Document for StoredStats {
    const KIND: &'static str = "site_stats";

    fn expires_at(&self) -> Option<DateTime<Utc>> {
        Some(self.at + KEPT)
    }
}

/// What one request is expected to take.
pub struct Estimate {
    pub rows: f64,
    pub pages: f64,
    pub bytes: f64,
}

impl Estimate {
    /// In requests.
    pub fn cost(&self) -> f64 {
        self.pages + self.bytes / BYTES_A_REQUEST
    }
}

impl Default for SiteStats {
    fn default() -> Self {
        Self {
            cities: Cache::new(MAX_CITIES),
            last_sample: None,
            page_size: None,
            row_bytes: None,
            time_a_page: Duration::ZERO,
            last_was_capped: false,
        }
    }
}

impl From<StoredStats> for SiteStats {
    fn from(stored: StoredStats) -> Self {
        let StoredStats { page_size, row_bytes, time_a_page, last_was_capped, .. } = stored;
        let mut cities = Cache::new(MAX_CITIES);
        for (place, pushed, city) in stored.cities {
            cities.insert((place, pushed), city);
        }
        Self {
            cities,
            last_sample: stored.last_sample.map(Arc::from),
            page_size,
            row_bytes,
            time_a_page,
            last_was_capped,
        }
    }
}

impl SiteStats {
    pub fn to_stored(&self, now: DateTime<Utc>) -> StoredStats {
        let Self { page_size, row_bytes, time_a_page, last_was_capped, .. } = *self;
        StoredStats {
            cities: self.cities.iter().map(|((place, pushed), city)| (*place, *pushed, city.clone())).collect(),
            last_sample: self.last_sample.as_deref().map(<[SampleRow]>::to_vec),
            page_size,
            row_bytes,
            time_a_page,
            last_was_capped,
            at: now,
        }
    }

    pub fn learn(
        &mut self,
        wrapper: &Wrapper,
        pushed: PushedFilters,
        request: &SiteRequest,
        list: &List,
        took: Duration,
    ) {
        if matches!(list.end, ListEnd::CutShort(_)) {
            return;
        }
        let is_whole = request.stars.len() == usize::from(pushed.stars.is_some())
            && request.min_rating.is_none()
            && request.facilities == pushed.facilities
            && (request.min_price, request.max_price) == pushed.price.unwrap_or_default();
        let share = if is_whole { 1.0 } else { self.share(pushed, request) };
        let rows = list.rows.len();
        let key = (request.trip.place.id, pushed);
        let mut city = self.cities.get(&key).cloned().unwrap_or_default();
        // Old lists fade, as a city fills up or empties.
        city.rows = city.rows * 0.9 + rows as f64;
        city.shares = city.shares * 0.9 + share;
        if list.end != ListEnd::Proven {
            city.cap = Some(rows);
        } else if is_whole {
            city.cap = None;
        }
        self.last_was_capped = city.cap.is_some();
        if is_whole && list.end == ListEnd::Proven && rows > 0 {
            let sampled = |row: &Row| {
                let total = row.offers.first().and_then(|offer| offer.price.total(request.trip.stay));
                let unit = wrapper.total_per_listed_unit(&request.trip);
                let price = total.map_or(0, |total| total.minor()) as f64 / unit as f64;
                let rating = row.listing.rating.map(|rating| rating.hundredths().into());
                SampleRow { stars: row.listing.stars, rating, facilities: row.listing.facilities, price }
            };
            city.sample = Some(list.rows.iter().step_by(rows.div_ceil(MAX_SAMPLE)).map(sampled).collect());
            self.last_sample = city.sample.clone();
        }
        self.cities.insert(key, city);
        if list.stats.pages > 1 {
            self.page_size = Some(list.stats.fullest_page);
        }
        if rows >= 10 {
            self.row_bytes = Some(list.stats.bytes as f64 / rows as f64 / row_length(wrapper, request));
        }
        self.time_a_page = (self.time_a_page * 3 + took / list.stats.pages.max(1) as u32) / 4;
    }

    /// The share of the view's rows that pass the request's filters.
    fn share(&self, pushed: PushedFilters, request: &SiteRequest) -> f64 {
        let facilities = request.facilities.without(pushed.facilities);
        let classes = if pushed.stars.is_some() { &[] } else { &request.stars[..] };
        let own = self.cities.get(&(request.trip.place.id, pushed)).and_then(|city| city.sample.as_ref());
        let Some(sample) = own.or(self.last_sample.as_ref()) else {
            let bounds = [request.min_price, request.max_price, request.min_rating];
            let narrowings = facilities.iter().count() + bounds.iter().flatten().count();
            return if classes.is_empty() { 1.0 } else { classes.len() as f64 / 5.0 } * 0.6_f64.powi(narrowings as i32);
        };
        let passes = |row: &&SampleRow| {
            (classes.is_empty() || row.stars.is_some_and(|stars| classes.contains(&stars)))
                && row.rating >= request.min_rating
                && row.facilities.includes(facilities)
                && request.min_price.is_none_or(|min| row.price >= min as f64)
                && request.max_price.is_none_or(|max| row.price <= max as f64)
        };
        (sample.iter().filter(passes).count() as f64 + 0.5) / (sample.len() as f64 + 0.5)
    }

    pub fn estimate(&self, wrapper: &Wrapper, pushed: PushedFilters, request: &SiteRequest) -> Estimate {
        let city = self.cities.get(&(request.trip.place.id, pushed));
        let rows = self.share(pushed, request) * city.map_or(USUAL_ROWS, |city| city.rows / city.shares);
        let page_size =
            wrapper.has_pages().then(|| self.page_size.or(wrapper.stated_page_size()).unwrap_or(USUAL_PAGE));
        // The count is uncertain, so a list that nearly fills its last page may well need another.
        let pages_for = |rows: f64| page_size.map_or(1.0, |size| (rows / size as f64).ceil().max(1.0));
        let pages = [0.85, 0.95, 1.05, 1.15].map(|error| pages_for(rows * error)).iter().sum::<f64>() / 4.0;
        Estimate { rows, pages, bytes: rows * self.row_bytes.unwrap_or(USUAL_ROW_BYTES) * row_length(wrapper, request) }
    }

    /// Whether the site shows only the top of this city's lists.
    pub fn is_capped(&self, pushed: PushedFilters, place: PlaceId) -> bool {
        self.cities.get(&(place, pushed)).map_or(self.last_was_capped, |city| city.cap.is_some())
    }

    pub fn cap(&self, pushed: PushedFilters, place: PlaceId) -> Option<usize> {
        self.cities.get(&(place, pushed))?.cap
    }

    /// Whether lists of this size should come whole, with a good margin to the site's cap, budget and deadline.
    pub fn is_safe(&self, wrapper: &Wrapper, lists: &[Estimate]) -> bool {
        let fits = |list: &Estimate| {
            list.pages <= (0.7 * wrapper.max_pages as f64).max(1.0)
                && list.bytes / list.pages <= 0.25 * crate::fetch::MAX_BODY as f64
                && wrapper.final_cap().is_none_or(|cap| list.rows <= 0.7 * cap as f64)
        };
        let pages: f64 = lists.iter().map(|list| list.pages).sum();
        let time = pages * self.time_a_page.max(wrapper.rate_limit.interval()).as_secs_f64();
        lists.iter().all(fits) && time <= wrapper.timeout.as_secs_f64() / 2.0
    }
}

/// A row's length, as a multiple of what is the same for every stay.
fn row_length(wrapper: &Wrapper, request: &SiteRequest) -> f64 {
    if wrapper.is_calendar() { 1.0 + f64::from(request.trip.stay.nights()) / NIGHTS_IN_A_ROW } else { 1.0 }
}
