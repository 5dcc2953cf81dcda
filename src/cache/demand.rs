//! Recent searches of one site, as a forecast of those to come before today's prices expire.

use crate::model::Trip;
use crate::sites::{PushedFilters, Subquery};
use crate::wrapper::SiteRequest;
use chrono::{DateTime, NaiveDate, Utc};
use foldhash::HashMap;
use std::collections::VecDeque;
use std::time::Duration;

const MAX_KEPT: usize = 1000;

struct Search {
    at: DateTime<Utc>,
    pushed: PushedFilters,
    /// The one request that holds the search.
    site_request: SiteRequest,
}

/// The searches of the last `ttl`. As many again, and like them, are expected in the next.
#[derive(Default)]
pub struct DemandForecast(VecDeque<Search>);

impl DemandForecast {
    pub fn note(&mut self, pushed: PushedFilters, site_request: SiteRequest, now: DateTime<Utc>, ttl: Duration) {
        while self.0.len() >= MAX_KEPT || self.0.front().is_some_and(|oldest| oldest.at + ttl <= now) {
            self.0.pop_front();
        }
        self.0.push_back(Search { at: now, pushed, site_request });
    }

    /// The filters that people have used lately, the latest first. Those for `trip` itself are left out:
    /// they are covered by now, and would make it seem that all filters to come will be.
    pub fn filters(&self, trip: &Trip) -> impl Iterator<Item = &SiteRequest> {
        self.0.iter().rev().map(|search| &search.site_request).filter(move |site_request| site_request.trip != *trip)
    }

    fn share(&self, is_like: impl Fn(&Search) -> bool) -> f64 {
        self.0.iter().filter(|search| is_like(search)).count() as f64 / self.0.len().max(1) as f64
    }

    /// The share of searches that are for this city, party and currency, as if each were chosen on its own.
    fn share_of_audience(&self, subquery: &Subquery) -> f64 {
        self.share(|search| search.site_request.trip.place == subquery.trip.place)
            * self.share(|search| search.site_request.trip.party == subquery.trip.party)
            * self.share(|search| {
                (search.site_request.trip.currency, search.pushed) == (subquery.trip.currency, subquery.pushed)
            })
    }

    /// How many more searches to expect for this very trip: from strangers, by how popular each part of it is,
    /// and from its own searcher, by how often a trip has been searched again at once.
    pub fn repeats(&self, subquery: &Subquery) -> f64 {
        let stay = subquery.trip.stay;
        let dates = self.share(|search| search.site_request.trip.stay.check_in() == stay.check_in())
            * self.share(|search| search.site_request.trip.stay.nights() == stay.nights());
        let strangers = self.0.len().saturating_sub(1) as f64 * self.share_of_audience(subquery) * dates;

        // A visit is a run of searches for one trip with few others between them.
        const APART: usize = 4;
        let key = |trip: &'_ Trip| (trip.place.id, trip.stay, trip.party.clone());
        let (mut last_seen, mut again) = (HashMap::default(), 0.0);
        for (nth, search) in self.0.iter().enumerate() {
            let earlier = last_seen.insert(key(&search.site_request.trip), nth);
            again += f64::from(earlier.is_some_and(|earlier| nth - earlier <= APART));
        }
        strangers + again / (self.0.len() as f64 - again + 1.0)
    }

    /// For a calendar: how many more searches to expect from this audience that begin on a given day.
    pub fn arrivals(&self, subquery: &Subquery) -> impl Fn(NaiveDate) -> f64 {
        let audience = self.share_of_audience(subquery);
        let mut check_ins: Vec<_> = self.0.iter().map(|search| search.site_request.trip.stay.check_in()).collect();
        check_ins.sort_unstable();
        move |day| {
            let density = |days: i64| {
                let until = |offset: i64| check_ins.partition_point(|check_in| (*check_in - day).num_days() <= offset);
                (until(days) - until(-days - 1)) as f64 / (2 * days + 1) as f64
            };
            audience * (density(3) + density(21)) / 2.0
        }
    }
}
