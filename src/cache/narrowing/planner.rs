//! Chooses the next round of narrow requests.
//!
//! It cuts the unexplored prices into bands, from the cheap end. Where one price holds more hotels than the cap, or the
//! site takes no price bounds, it asks for each class. What is still full after that is asked for by rating and by
//! facility. Those two never prove a price, and may bring more hotels.

use super::estimate::{Observations, PriceEstimate};
use super::evidence::Evidence;
use super::goal::{Goal, Rank};
use super::guide::PriceGuide;
use crate::model::{Facility, Money};
use crate::query::algebra::Region;
use crate::query::schema::{HOTELS, PRICE};
use crate::sites::{RequestFilter, RequestFilters, Subquery};
use crate::wrapper::SiteRequest;

/// Further bands would rest on too wild a guess.
const MAX_BANDS_A_ROUND: usize = 3;
/// Of the requests by rating and by facility, which seldom bring much.
const MAX_OTHER_FILTERS_A_ROUND: usize = 3;

/// The making of one round's plan.
pub struct NarrowingPlanner<'a> {
    evidence: &'a Evidence<'a>,
    goal: &'a Goal,
    guide: &'a PriceGuide,
    withheld: RequestFilters,
    /// The most requests that the round may have.
    allowance: usize,
    requests: Vec<SiteRequest>,
    /// Full lists that neither a price nor a class can narrow.
    unsplittable: Vec<SiteRequest>,
}

/// A stretch of unexplored prices, in the site's units. Both ends are included, and shared with its neighbours.
#[derive(Clone, Copy)]
struct Gap {
    from: i64,
    to: Option<i64>,
}

impl<'a> NarrowingPlanner<'a> {
    pub fn new(
        evidence: &'a Evidence<'a>,
        goal: &'a Goal,
        guide: &'a PriceGuide,
        withheld: RequestFilters,
        allowance: usize,
    ) -> Self {
        Self { evidence, goal, guide, withheld, allowance, requests: Vec::new(), unsplittable: Vec::new() }
    }

    /// The requests for the first tier that any would help with. None of them has been answered before.
    pub fn plan(mut self) -> Vec<SiteRequest> {
        let Evidence { wrapper, subquery, .. } = *self.evidence;
        let open = self.evidence.unexplored.and(&self.goal.region);
        for tier in &self.goal.tiers {
            let open = open.and(&tier.region);
            if open.is_empty() {
                continue;
            }
            let part = Subquery { region: subquery.region.and(&tier.region), ..subquery.clone() };
            for scope in part.site_requests(wrapper) {
                self.narrow(&scope, &open, tier.level);
            }
            if !self.requests.is_empty() {
                return self.requests;
            }
        }
        self.by_rating_and_facility(&open)
    }

    /// Plans for the cheapest of what is `open` within one request.
    fn narrow(&mut self, scope: &SiteRequest, open: &Region, level: i64) {
        let unit = self.evidence.unit;
        let planned = self.requests.len();
        let mut open = open.and(&self.evidence.region_of(scope));
        while self.requests.len() == planned
            && planned < self.allowance
            && let Some(totals) = open.values(&HOTELS, PRICE).first()
        {
            let from = totals.start() / unit;
            let to = (*totals.end() < Money::MAX_MINOR).then(|| ((totals.end() + unit - 1) / unit).max(from + 1));
            let gap = Gap { from, to };
            let lacking = self.goal.lacking_from(Rank { level, total: *totals.start() });
            let bands = self.bands(scope, gap, lacking);
            if !bands.is_empty() {
                self.requests.extend(bands);
                return;
            }
            let crowded = self.crowded_part(scope, gap);
            self.split_by_class(self.band(scope, crowded), &open, level);
            let Some(passed) = crowded.to else { return };
            open = open.and(&Region::within(&HOTELS, PRICE, &(passed.saturating_mul(unit) + 1..=i64::MAX)));
        }
    }

    fn split_by_class(&mut self, scope: SiteRequest, open: &Region, level: i64) {
        if scope.stars.len() != 1 && !self.withheld.has(RequestFilter::Stars) {
            let is_asked_for = |class: &u8| scope.stars.is_empty() || scope.stars.contains(class);
            for class in (1..=5).filter(|class| is_asked_for(class) && self.evidence.wrapper.filters_by_class(*class)) {
                self.narrow(&SiteRequest { stars: vec![class], ..scope.clone() }, open, level);
            }
        }
        self.unsplittable.push(scope);
    }

    /// The next bands of a gap. There are none if even the narrowest would be full.
    fn bands(&self, scope: &SiteRequest, gap: Gap, lacking: usize) -> Vec<SiteRequest> {
        let evidence = self.evidence;
        if evidence.is_in_price_order() {
            let onward = self.band(scope, Gap { to: None, ..gap });
            return if evidence.has_answer_to(&onward) { Vec::new() } else { vec![onward] };
        }
        let prices = evidence.prices_like(scope);
        let rest = self.band(scope, gap);
        if !self.can_end() {
            return if self.is_worth_asking(&rest, &prices) { vec![rest] } else { Vec::new() };
        }
        let Some(estimate) = self.estimate(scope, gap, &prices) else {
            return Vec::from_iter(self.unanswered_band(scope, gap, &prices));
        };

        // With no lower bound, the hotels that are explored take places in every band.
        let repeated = if self.can_start() { 0 } else { prices.partition_point(|price| *price <= gap.from as f64) };
        let room = evidence.cap.saturating_sub(repeated);
        if 4 * room < evidence.cap {
            return if self.is_worth_asking(&rest, &prices) && gap.to.is_some() { vec![rest] } else { Vec::new() };
        }
        let rows = lacking as f64 * evidence.rows_for_each_wanted(scope);
        let most = if self.can_start() && !self.goal.seeks_hotels { MAX_BANDS_A_ROUND } else { 1 };
        let count = estimate.bands_for(rows, room).min(most).min(self.allowance - self.requests.len());
        let cuts = estimate.cuts(count, room, gap.to.map_or(f64::INFINITY, |to| to as f64));

        let mut bands = Vec::new();
        let mut from = gap.from;
        for cut in cuts {
            let ahead = &prices[prices.partition_point(|price| *price < from as f64)..];
            let highest = estimate.filling_price(ahead, room).map_or(cut, |filling| cut.min(filling.ceil() - 1.0));
            let to = highest.is_finite().then(|| (highest.round() as i64).max(from + 1));
            let Some(band) = self.unanswered_band(scope, Gap { from, to }, &prices) else { break };
            let next = band.max_price.filter(|next| gap.to.is_none_or(|end| *next < end));
            bands.push(band);
            let Some(next) = next else { break };
            from = next;
        }
        bands
    }

    fn estimate(&self, scope: &SiteRequest, gap: Gap, prices: &[f64]) -> Option<PriceEstimate> {
        let Evidence { wrapper, subquery, cap, lowest_total, unit, .. } = *self.evidence;
        let floor = (lowest_total / unit).max(scope.min_price.unwrap_or(0)) as f64;
        let prices = &prices[prices.partition_point(|price| *price < floor)..];
        let full_list = self.evidence.tightest_full_list(scope, gap.from);
        let has_guides_filters = *scope == subquery.single_request(wrapper) && !self.goal.seeks_hotels;
        let guide = if has_guides_filters { self.guide } else { &self.guide.of_site_alone() };
        Observations { cap, floor, from: gap.from as f64, prices, full_list: full_list.as_ref(), guide }.estimate()
    }

    /// The band, or if it is known to be full, the widest lower part of it that is not.
    fn unanswered_band(&self, scope: &SiteRequest, mut gap: Gap, prices: &[f64]) -> Option<SiteRequest> {
        loop {
            let band = self.band(scope, gap);
            if self.is_worth_asking(&band, prices) {
                return Some(band);
            }
            let to = gap.to.or_else(|| Some(prices.last()?.ceil() as i64)).filter(|to| *to > gap.from + 1)?;
            gap.to = Some(gap.from.midpoint(to).max(gap.from + 1));
        }
    }

    /// The start of a gap in which no band can come under the cap.
    fn crowded_part(&self, scope: &SiteRequest, gap: Gap) -> Gap {
        if !self.can_start() || !self.can_end() {
            return gap;
        }
        let prices = self.evidence.prices_like(scope);
        let is_crowded = |from| !self.is_worth_asking(&self.band(scope, Gap { from, to: Some(from + 1) }), &prices);
        // Bands share their ends, so hotels that are tied at a whole price fill the band above it too.
        let is_tied_at =
            |end: i64| 2 * prices.iter().filter(|price| **price == end as f64).count() >= self.evidence.cap;
        let mut to = gap.from + 1;
        while gap.to.is_none_or(|end| to < end) && (is_crowded(to) || is_tied_at(to)) {
            to += 1;
        }
        Gap { from: gap.from, to: Some(to) }
    }

    /// Requests that add a least rating or a facility to a list that cannot be split.
    fn by_rating_and_facility(&self, open: &Region) -> Vec<SiteRequest> {
        let wrapper = self.evidence.wrapper;
        let takes_ratings = !self.withheld.has(RequestFilter::Rating);
        let takes_facilities = !self.withheld.has(RequestFilter::Facilities) && !wrapper.filters.facilities_change_room;
        let mut candidates = Vec::new();
        for scope in &self.unsplittable {
            for least in &wrapper.filters.rating_thresholds {
                if takes_ratings && Some(*least) > scope.min_rating {
                    candidates.push(SiteRequest { min_rating: Some(*least), ..scope.clone() });
                }
            }
            for facility in Facility::all().filter(|facility| wrapper.filters_by_facility(*facility)) {
                if takes_facilities && !scope.facilities.has(facility) {
                    candidates.push(SiteRequest { facilities: scope.facilities.with(facility), ..scope.clone() });
                }
            }
        }
        let may_help = |request: &SiteRequest| {
            !open.and(&self.evidence.region_of(request)).is_empty()
                && self.is_worth_asking(request, &self.evidence.prices_like(request))
        };
        candidates.into_iter().filter(may_help).take(self.allowance.min(MAX_OTHER_FILTERS_A_ROUND)).collect()
    }

    /// `scope` within a gap, as far as the site takes its ends.
    fn band(&self, scope: &SiteRequest, gap: Gap) -> SiteRequest {
        let mut band = scope.clone();
        if self.can_start() && gap.from > scope.min_price.unwrap_or(0) {
            band.min_price = Some(gap.from);
        }
        if self.can_end() && gap.to.is_some_and(|to| scope.max_price.is_none_or(|highest| to < highest)) {
            band.max_price = gap.to;
        }
        band
    }

    /// Whether the request is new, and not known to be full. `prices` are those known under its other filters.
    fn is_worth_asking(&self, request: &SiteRequest, prices: &[f64]) -> bool {
        let lowest = request.min_price.unwrap_or(0) as f64;
        let highest = request.max_price.map_or(f64::INFINITY, |price| price as f64);
        let known = prices.iter().filter(|price| (lowest..=highest).contains(price)).count();
        known < self.evidence.cap && !self.evidence.has_answer_to(request)
    }

    fn can_start(&self) -> bool {
        self.evidence.wrapper.can_start_at_a_price() && !self.withheld.has(RequestFilter::MinPrice)
    }

    fn can_end(&self) -> bool {
        self.evidence.wrapper.can_end_at_a_price() && !self.withheld.has(RequestFilter::MaxPrice)
    }
}
