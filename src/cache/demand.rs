//! Recent searches of one site, as a forecast of those to come before today's prices expire.

use crate::model::Trip;
use crate::sites::Subquery;
use chrono::{DateTime, NaiveDate, Utc};
use foldhash::HashMap;
use std::collections::VecDeque;
use std::time::Duration;

const MAX_KEPT: usize = 1000;
/// Two searches for one trip are taken for one visitor's if no more than this many searches apart.
const SAME_VISIT: usize = 4;

/// One search of the site.
struct RecentSearch {
    at: DateTime<Utc>,
    subquery: Subquery,
}

/// The searches of the last `ttl`. As many again, and like them, are expected in the next.
#[derive(Default)]
pub struct DemandForecast(VecDeque<RecentSearch>);

impl DemandForecast {
    pub fn note(&mut self, subquery: &Subquery, now: DateTime<Utc>, ttl: Duration) {
        while self.0.len() >= MAX_KEPT || self.0.front().is_some_and(|oldest| oldest.at + ttl <= now) {
            self.0.pop_front();
        }
        self.0.push_back(RecentSearch { at: now, subquery: subquery.clone() });
    }

    /// The searches whose filters stand for those to come, the latest first. Those for `trip` itself are left out:
    /// they are covered by now, and would make it seem that all filters to come will be.
    pub fn of_other_trips(&self, trip: &Trip) -> impl Iterator<Item = &Subquery> {
        self.subqueries().rev().filter(move |other| other.trip != *trip)
    }

    /// How many more searches to expect for this very trip: from strangers, by how popular each part of it is,
    /// and from its own searcher, by how often a trip has been searched again at once.
    pub fn repeats(&self, subquery: &Subquery) -> f64 {
        let stay = subquery.trip.stay;
        let dates = self.share(|other| other.trip.stay.check_in() == stay.check_in())
            * self.share(|other| other.trip.stay.nights() == stay.nights());
        let strangers = self.0.len().saturating_sub(1) as f64 * self.share_of_audience(subquery) * dates;

        let mut last_seen = HashMap::default();
        let mut again = 0.0;
        for (nth, Subquery { trip, .. }) in self.subqueries().enumerate() {
            let earlier = last_seen.insert((trip.place.id, trip.stay, &trip.party), nth);
            if earlier.is_some_and(|earlier| nth - earlier <= SAME_VISIT) {
                again += 1.0;
            }
        }
        strangers + again / (self.0.len() as f64 - again + 1.0)
    }

    /// For a calendar: how many more searches to expect from this audience that begin on a given day.
    pub fn arrivals(&self, subquery: &Subquery) -> impl Fn(NaiveDate) -> f64 {
        let audience = self.share_of_audience(subquery);
        let mut check_ins: Vec<_> = self.subqueries().map(|other| other.trip.stay.check_in()).collect();
        check_ins.sort_unstable();
        move |day| {
            let density = |days: i64| {
                let until = |offset: i64| check_ins.partition_point(|check_in| (*check_in - day).num_days() <= offset);
                (until(days) - until(-days - 1)) as f64 / (2 * days + 1) as f64
            };
            audience * (density(3) + density(21)) / 2.0
        }
    }

    fn subqueries(&self) -> impl DoubleEndedIterator<Item = &Subquery> {
        self.0.iter().map(|search| &search.subquery)
    }

    fn share(&self, is_like: impl Fn(&Subquery) -> bool) -> f64 {
        self.subqueries().filter(|other| is_like(other)).count() as f64 / self.0.len().max(1) as f64
    }

    /// The share of searches that are for this city, party and currency, as if each were chosen on its own.
    fn share_of_audience(&self, subquery: &Subquery) -> f64 {
        let trip = &subquery.trip;
        self.share(|other| other.trip.place == trip.place)
            * self.share(|other| other.trip.party == trip.party)
            * self.share(|other| other.trip.currency == trip.currency && other.pushed == subquery.pushed)
    }
}
