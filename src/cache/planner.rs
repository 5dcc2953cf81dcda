//! Turns a remainder into the cheapest requests that a site can take.
//!
//! Each candidate is priced in requests: what it takes now, plus what the searches expected next would
//! still take after it. So slivers win where searches are rare, and the whole city where they are not.

use super::coverage::{self, nights};
use super::demand::DemandForecast;
use super::stats::{SiteStats, StoredStats};
use crate::model::{Facilities, Stay, Trip};
use crate::query::algebra::Region;
use crate::query::filters::STARS;
use crate::query::schema::{HOTELS, NIGHT, PRICE};
use crate::sites::{PushedFilters, RequestFilters, Subquery};
use crate::wrapper::{List, SiteRequest, Wrapper};
use chrono::{DateTime, Days, NaiveDate, Utc};
use std::time::Duration;

/// How many recent searches stand for those to come.
const FORECAST_SAMPLE: usize = 16;
const MAX_SLIVERS: usize = 6;
/// A calendar this much wider at each end takes no more requests, and few more bytes.
const SPARE_NIGHTS: u32 = 2;
/// After a plan has failed, the site gets only plain requests for this long.
const PAUSE: Duration = Duration::from_secs(600);

/// What has been learned of one site's lists and searches, and the plans that are made from it.
#[derive(Default)]
pub struct Planner {
    stats: SiteStats,
    demand: DemandForecast,
    paused_until: DateTime<Utc>,
    has_unsaved_stats: bool,
}

/// What requests are expected to cost, for one view and one stay.
struct CostModel<'a> {
    wrapper: &'a Wrapper,
    stats: &'a SiteStats,
    trip: Trip,
    pushed: PushedFilters,
    withheld: RequestFilters,
}

impl Planner {
    pub fn new(stats: SiteStats) -> Self {
        Self { stats, ..Self::default() }
    }

    /// The statistics, if they have changed since they were last taken.
    pub fn take_unsaved(&mut self, now: DateTime<Utc>) -> Option<StoredStats> {
        std::mem::take(&mut self.has_unsaved_stats).then(|| self.stats.to_stored(now))
    }

    pub fn note(&mut self, wrapper: &Wrapper, subquery: &Subquery, now: DateTime<Utc>) {
        self.demand.note(subquery, now, wrapper.ttl);
    }

    pub fn learn(
        &mut self,
        wrapper: &Wrapper,
        pushed: PushedFilters,
        request: &SiteRequest,
        list: &List,
        took: Duration,
    ) {
        self.stats.learn(wrapper, pushed, request, list, took);
        self.has_unsaved_stats = true;
    }

    /// How many hotels the site showed when it last met its cap in this city.
    pub fn cap(&self, subquery: &Subquery) -> Option<usize> {
        self.stats.cap(subquery.pushed, subquery.trip.place.id)
    }

    pub fn pause(&mut self, now: DateTime<Utc>) {
        self.paused_until = now + PAUSE;
    }

    /// Requests that cover what `covered` lacks of the subquery. `None` if only plain requests should be made.
    pub fn plan(
        &self,
        wrapper: &Wrapper,
        subquery: &Subquery,
        covered: &Region,
        now: DateTime<Utc>,
    ) -> Option<Vec<SiteRequest>> {
        let remainder = coverage::wanted(wrapper, subquery).minus(covered);
        if now < self.paused_until
            || wrapper.forbids_widening()
            || self.stats.is_capped(subquery.pushed, subquery.trip.place.id)
        {
            return None;
        }
        if remainder.is_empty() {
            return Some(Vec::new());
        }
        let mut cost_model = CostModel {
            wrapper,
            stats: &self.stats,
            trip: subquery.trip.clone(),
            pushed: subquery.pushed,
            withheld: subquery.withheld,
        };
        let mut covered = covered.clone();
        let mut repeats = self.demand.repeats(subquery);
        if wrapper.is_calendar() {
            (cost_model.trip.stay, repeats) = self.window(&cost_model, subquery, &remainder, &covered, now)?;
            // From here on a hotel counts as covered only if all of the window's nights are.
            covered = Region::ALL.minus(&nights(cost_model.trip.stay).minus(&covered).ignoring(NIGHT));
        }
        let remainder = remainder.ignoring(NIGHT);
        let recent =
            self.demand.of_other_trips(&subquery.trip).take(FORECAST_SAMPLE).map(|other| cost_model.region_like(other));
        let forecast: Vec<Region> = recent.chain([Region::ALL]).collect();
        let worth = |requests: &Vec<SiteRequest>| {
            let after = requests.iter().fold(covered.clone(), |after, request| after.or(&cost_model.region(request)));
            cost_model.cost(requests) + cost_model.future_cost(&after, &forecast, repeats)
        };
        let is_safe = |requests: &Vec<SiteRequest>| {
            let estimates: Vec<_> =
                requests.iter().map(|request| self.stats.estimate(wrapper, subquery.pushed, request)).collect();
            requests.len() <= MAX_SLIVERS && self.stats.is_safe(wrapper, &estimates)
        };
        let priced = cost_model
            .candidates(&remainder, &covered)
            .into_iter()
            .filter(is_safe)
            .map(|requests| (worth(&requests), requests));
        priced.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, requests)| requests)
    }

    /// The nights to ask a calendar for, and how many searches are expected to begin in them. It grows from
    /// the missing nights for as long as one more is likelier to save a fetch than to waste its bytes.
    fn window(
        &self,
        cost_model: &CostModel,
        subquery: &Subquery,
        remainder: &Region,
        covered: &Region,
        now: DateTime<Utc>,
    ) -> Option<(Stay, f64)> {
        let missing = remainder.span(&HOTELS, NIGHT)?;
        let day = |number: i64| NaiveDate::from_num_days_from_ce_opt(number.try_into().ok()?);
        let mut stay = Stay::new(day(*missing.start())?, day(missing.end() + 1)?).ok()?;
        let hotels = remainder.ignoring(NIGHT);
        let arrivals = self.demand.arrivals(subquery);
        let cost = |stay| cost_model.cost(&[SiteRequest::unfiltered(Trip { stay, ..subquery.trip.clone() })]);
        let own_searches = self.demand.repeats(subquery);
        let least = stay;
        let today = subquery.trip.place.today(now);
        while stay.nights() < cost_model.wrapper.max_calendar_nights() {
            let earlier =
                Stay::new(stay.check_in() - Days::new(1), stay.check_out()).ok().map(|wider| (wider, wider.check_in()));
            let later =
                Stay::new(stay.check_in(), stay.check_out() + Days::new(1)).ok().map(|wider| (wider, stay.check_out()));
            let gain = |(wider, night): (Stay, NaiveDate)| {
                let is_open = !nights(Stay::new(night, night.succ_opt()?).ok()?).and(&hotels).minus(covered).is_empty();
                let beyond = (least.check_in() - night).num_days().max((night - least.check_out()).num_days() + 1);
                let gain = arrivals(night) * cost(subquery.trip.stay) - (cost(wider) - cost(stay));
                let gain = if beyond <= SPARE_NIGHTS.into() { f64::MAX / beyond as f64 } else { gain };
                (night >= today && is_open && gain > 0.0).then_some((gain, wider))
            };
            match earlier.into_iter().chain(later).filter_map(gain).max_by(|a, b| a.0.total_cmp(&b.0)) {
                Some((_, wider)) => stay = wider,
                None => break,
            }
        }
        Some((stay, own_searches + stay.dates().map(arrivals).sum::<f64>()))
    }
}

impl CostModel<'_> {
    fn subquery(&self, region: Region) -> Subquery {
        Subquery { trip: self.trip.clone(), pushed: self.pushed, region, withheld: self.withheld }
    }

    fn site_requests(&self, region: Region) -> Vec<SiteRequest> {
        if region.is_empty() { Vec::new() } else { self.subquery(region).site_requests(self.wrapper) }
    }

    fn region(&self, request: &SiteRequest) -> Region {
        coverage::region_of(self.wrapper, self.pushed, request).ignoring(NIGHT)
    }

    /// Where another search's filters would fall on this trip.
    fn region_like(&self, other: &Subquery) -> Region {
        let mut request = SiteRequest { trip: self.trip.clone(), ..other.single_request(self.wrapper) };
        request.facilities = request.facilities.among(self.wrapper.shown_facilities());
        if self.wrapper.is_calendar() || other.trip.currency != self.trip.currency {
            request.min_price = None;
            request.max_price = None;
        }
        self.region(&request)
    }

    fn cost(&self, requests: &[SiteRequest]) -> f64 {
        requests.iter().map(|request| self.stats.estimate(self.wrapper, self.pushed, request).cost()).sum()
    }

    /// What `repeats` more searches would take with this much covered. However many come, the rest of
    /// the city need be fetched only once.
    fn future_cost(&self, covered: &Region, forecast: &[Region], repeats: f64) -> f64 {
        let rest = self.cost(&self.site_requests(Region::ALL.minus(covered)));
        let each = forecast.iter().map(|search| self.cost(&self.site_requests(search.minus(covered))).min(rest));
        let expected = repeats * each.sum::<f64>() / forecast.len().max(1) as f64;
        if rest > 0.0 { rest * (1.0 - (-expected / rest).exp()) } else { 0.0 }
    }

    /// The remainder and each widening of it, up to the whole city, as one request or as slivers.
    fn candidates(&self, remainder: &Region, covered: &Region) -> Vec<Vec<SiteRequest>> {
        let mut wider = vec![self.subquery(remainder.clone()).single_request(self.wrapper)];
        let loosenings: [fn(&mut SiteRequest); 5] = [
            |request| request.stars.clear(),
            |request| request.min_rating = None,
            |request| request.facilities = Facilities::default(),
            |request| request.min_price = None,
            |request| request.max_price = None,
        ];
        for loosen in loosenings {
            for mut request in wider.clone() {
                loosen(&mut request);
                if !wider.contains(&request) {
                    wider.push(request);
                }
            }
        }
        let regions = wider.iter().map(|request| self.region(request).minus(covered).or(remainder));
        let mut candidates = Vec::new();
        for region in [remainder.clone()].into_iter().chain(regions) {
            let by_class = by_class(&region).iter().flat_map(by_price).collect();
            for parts in [vec![region.clone()], by_price(&region), by_class] {
                let mut requests: Vec<SiteRequest> =
                    parts.into_iter().flat_map(|part| self.site_requests(part)).collect();
                requests.dedup();
                if !candidates.contains(&requests) {
                    candidates.push(requests);
                }
            }
        }
        candidates
    }
}

/// One part for each unbroken range of prices.
fn by_price(region: &Region) -> Vec<Region> {
    region.values(&HOTELS, PRICE).iter().map(|prices| region.and(&Region::within(&HOTELS, PRICE, prices))).collect()
}

/// One part for each set of classes that lack the same things.
fn by_class(region: &Region) -> Vec<Region> {
    let mut parts: Vec<(Region, Region)> = Vec::new();
    for class in region.values(&HOTELS, STARS).into_iter().flatten() {
        let lacking = region.fix(STARS, class);
        let classes = Region::within(&HOTELS, STARS, &(class..=class));
        match parts.iter_mut().find(|(same, _)| *same == lacking) {
            Some((_, known)) => *known = known.or(&classes),
            None => parts.push((lacking, classes)),
        }
    }
    parts.iter().map(|(lacking, classes)| lacking.and(classes)).collect()
}
