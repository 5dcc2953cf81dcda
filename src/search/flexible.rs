//! The cheapest total for the same stay on nearby days.

use super::{Searcher, SiteReport};
use crate::fetch::{AdmissionPermit, FetchContext};
use crate::mediator;
use crate::model::{Money, Stay, Validity};
use crate::query::{MAX_DAYS_AHEAD, Query, Sort};
use crate::sites::Status;
use chrono::TimeDelta;
use futures_util::future::join_all;
use futures_util::{StreamExt, stream};
use std::sync::Arc;

pub const USUAL_DAYS: u8 = 3;
pub const MAX_DAYS: u8 = 7;
/// More at once would queue at a site's rate limit until their time ran out.
const STAYS_AT_ONCE: usize = 3;

pub struct Day {
    pub stay: Stay,
    pub cheapest: Option<Money>,
    /// Every site gave its whole list.
    pub is_complete: bool,
    /// Some site has not been asked.
    pub is_open: bool,
    pub is_overloaded: bool,
    pub validity: Option<Validity>,
}

impl Searcher {
    /// The query's stay moved by up to `days` each way, as far as it can be booked.
    pub fn nearby_stays(&self, query: &Query, days: u8) -> Vec<Stay> {
        let (now, stay) = (self.clock.now(), query.stay);
        let moved = (-i64::from(days)..=days.into()).map(TimeDelta::days);
        let can_be_booked = |stay: &Stay| {
            query
                .places
                .iter()
                .all(|place| (0..=MAX_DAYS_AHEAD).contains(&(stay.check_in() - place.today(now)).num_days()))
        };
        moved
            .filter_map(|by| Stay::new(stay.check_in() + by, stay.check_out() + by).ok())
            .filter(can_be_booked)
            .collect()
    }

    /// Without `may_ask`, it gives what the cache knows.
    pub async fn flexible(&self, query: &Query, stays: &[Stay], may_ask: bool) -> Vec<Day> {
        if may_ask {
            self.fetch_calendars(query, stays).await;
        }
        let day = async |stay: Stay| {
            let query = Query { stay, sort: Sort::Price, ..query.clone() };
            let day = |cheapest, sites: &[SiteReport], validity, is_overloaded| Day {
                stay,
                cheapest,
                is_complete: sites.iter().all(|site| site.status == Status::Ok),
                is_open: sites.iter().any(|site| site.status == Status::Waiting),
                is_overloaded,
                validity,
            };
            if !may_ask && let Some(whole) = self.whole(&query).await {
                return day(whole.cheapest(&query), &whole.sites, Some(whole.validity.clone()), false);
            }
            let answer =
                Box::pin(async { if may_ask { self.search(&query).await } else { self.get_cached(&query).await } })
                    .await;
            day(
                answer.all.first().and_then(|hotel| hotel.cheapest()),
                &answer.sites,
                answer.validity,
                answer.is_overloaded,
            )
        };
        stream::iter(stays.iter().copied().map(day)).buffered(STAYS_AT_ONCE).collect().await
    }

    /// Asks each calendar once for all the nights, so that the stays then find them in the cache.
    async fn fetch_calendars(&self, query: &Query, stays: &[Stay]) {
        let ends = stays.first().zip(stays.last()).filter(|_| self.cache.reuses_parts());
        let Some(stay) = ends.and_then(|(first, last)| Stay::new(first.check_in(), last.check_out()).ok()) else {
            return;
        };
        let (rates, permit) = (self.exchange.rates(), AdmissionPermit::for_one_of(&self.search_permits));
        let sites = self.sites.serving(&query.places);
        let calendars = sites.iter().filter(|site| site.wrapper.max_calendar_nights() >= stay.nights());
        let subqueries = calendars.flat_map(|site| {
            mediator::subqueries(&site.wrapper, query, &rates)
                .into_iter()
                .flatten()
                .map(move |subquery| (site, subquery))
        });
        join_all(subqueries.map(async |(site, mut subquery)| {
            subquery.trip.stay = stay;
            self.cache
                .serve(
                    site,
                    &subquery,
                    query.fresh,
                    &FetchContext::with_permit(site.wrapper.timeout, Arc::clone(&permit)),
                )
                .await
        }))
        .await;
    }
}
