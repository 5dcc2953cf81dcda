//! What a search gives back.

use crate::cache::{Explanation, Outcome};
use crate::model::text::fold;
use crate::model::{Facilities, Money, Place, Position, Rating, Taxes, Validity};
use crate::query::Query;
use crate::query::schema::Point;
use crate::sites::{Found, IncompleteReason, QuotaTracker, SiteState, Status};
use crate::wrapper::Wrapper;
use chrono::{DateTime, NaiveDate, TimeDelta, Utc};
use std::sync::Arc;

pub struct Answer {
    /// The page that the query's `offset` and `limit` ask for.
    pub hotels: Vec<Arc<Hotel>>,
    /// Every page's hotels.
    pub all: Arc<[Arc<Hotel>]>,
    pub sites: Vec<SiteReport>,
    /// Whether an identical search had been answered, so that nothing was looked up.
    pub is_repeat: bool,
    /// It needed the sites, and too many other searches were out at them.
    pub is_overloaded: bool,
    /// How long the cache would give the same again. `None` if a site is failing.
    pub validity: Option<Validity>,
    pub rates_date: Option<NaiveDate>,
    pub at: DateTime<Utc>,
}

#[derive(Clone)]
pub struct SiteReport {
    pub site: Arc<Wrapper>,
    pub status: Status,
    pub reason: Option<IncompleteReason>,
    /// How many hotels it shows, if all that it lacks is that it shows no more.
    pub top: Option<usize>,
    pub quota_tracker: Option<Arc<QuotaTracker>>,
    pub(super) state: Arc<SiteState>,
    /// About how many requests this answer takes with no cache.
    pub(super) worth: usize,
    /// What the cache did: one for each city, and each set of filters that only the site can apply.
    pub explanations: Arc<[Explanation]>,
}

/// One hotel, made of every site's listing of it.
#[derive(Clone)]
pub struct Hotel {
    pub id: Arc<str>,
    pub name: String,
    /// These two are what hotels are ordered by.
    pub(super) folded_name: String,
    pub(super) cheapest: Option<Money>,
    pub place: Arc<Place>,
    pub address: Option<String>,
    pub position: Option<Position>,
    pub(super) km_from_centre: Option<f64>,
    pub stars: Option<u8>,
    pub rating: Option<Rating>,
    pub reviews: Option<u32>,
    pub image: Option<String>,
    pub facilities: Facilities,
    /// Never empty. Those that can be ranked come first, the cheapest at their head.
    pub offers: Vec<Quote>,
}

/// An offer priced for the search's stay.
#[derive(Clone)]
pub struct Quote {
    pub site: Arc<Wrapper>,
    pub place: Arc<Place>,
    pub found: Found,
    /// The total in the site's own currency.
    pub original: Money,
    /// The total in the search's currency, if it can be converted.
    pub total: Option<Money>,
}

impl Answer {
    pub fn total(&self) -> usize {
        self.all.len()
    }

    /// Whether every site that could answer did so in full.
    pub fn lacks_no_site(&self) -> bool {
        self.sites.iter().all(|site| matches!(site.status, Status::Ok | Status::Skipped))
    }

    pub fn is_complete(&self) -> bool {
        self.sites.iter().all(|site| site.status == Status::Ok)
    }
}

impl SiteReport {
    pub fn outcome(&self) -> Outcome {
        Outcome::of(&self.explanations)
    }

    pub fn requests(&self) -> usize {
        self.explanations.iter().flat_map(|explanation| &explanation.fetches).map(|fetch| fetch.requests).sum()
    }

    /// Counts the search in its site's traffic.
    pub fn count(&self, now: DateTime<Utc>) {
        let outcome = Some(self.outcome()).filter(|_| !self.explanations.is_empty());
        self.state.metrics.count(now, |counts| {
            counts.worth += self.worth as u64;
            match outcome {
                Some(Outcome::Hit) => counts.hits += 1,
                Some(Outcome::Partial) => counts.partials += 1,
                Some(Outcome::Miss) => counts.misses += 1,
                None => {}
            }
        });
    }

    pub fn quotas(&self) -> Vec<crate::db::Usage> {
        self.quota_tracker.as_ref().map(|quota_tracker| quota_tracker.usage()).unwrap_or_default()
    }

    /// The report for the same search made again.
    pub(super) fn repeated(&self) -> Self {
        Self { explanations: self.explanations.iter().map(Explanation::repeated).collect(), ..self.clone() }
    }
}

impl Hotel {
    /// It counts the listings and offers too, since it keeps them in memory after their list is evicted.
    pub(super) fn heap_bytes(&self) -> usize {
        let quote =
            |quote: &Quote| size_of::<Quote>() + quote.found.listing.heap_bytes() + quote.found.offer.heap_bytes();
        2 * size_of::<Self>() + self.offers[0].found.listing.heap_bytes() + self.offers.iter().map(quote).sum::<usize>()
    }

    pub fn cheapest(&self) -> Option<Money> {
        self.cheapest
    }

    /// When one of its prices next becomes a whole minute older.
    pub fn ages_change_at(&self, now: DateTime<Utc>) -> DateTime<Utc> {
        let next = |quote: &Quote| {
            quote.found.fetched_at + TimeDelta::minutes((now - quote.found.fetched_at).num_minutes() + 1)
        };
        self.offers.iter().map(next).min().unwrap_or(now)
    }

    /// Each site's best offer that can be ranked, the cheapest first.
    pub fn cheapest_of_each_site(&self) -> Vec<&Quote> {
        let mut sites = foldhash::HashSet::default();
        self.offers.iter().filter(|quote| quote.ranked_total().is_some() && sites.insert(&quote.site.id)).collect()
    }

    /// Whether it passes the filters that test a whole hotel. Any site's name for it will do.
    pub(super) fn is_wanted(&self, query: &Query) -> bool {
        let is_named = |part: &str| self.offers.iter().any(|quote| fold(&quote.found.listing.name).contains(part));
        query.name.as_deref().is_none_or(is_named) && self.is_within(query.max_km)
    }

    /// A hotel with no known position is within no distance.
    pub fn is_within(&self, km: Option<f64>) -> bool {
        km.is_none_or(|most| self.km_from_centre().is_some_and(|own| own <= most))
    }

    pub fn km_from_centre(&self) -> Option<f64> {
        self.km_from_centre
    }
}

impl Quote {
    pub(super) fn point(&self) -> Point {
        Point::new(&self.found.listing, &self.found.offer, self.total)
    }

    /// Only a firm price in the search's currency is compared with others.
    pub fn ranked_total(&self) -> Option<Money> {
        self.total.filter(|_| self.found.offer.firm)
    }

    /// The converted total if there is one, else the site's own.
    pub fn shown_total(&self) -> Money {
        self.total.unwrap_or(self.original)
    }

    pub fn is_converted(&self) -> bool {
        self.shown_total().currency() != self.original.currency()
    }

    pub fn includes_taxes(&self) -> bool {
        self.found.offer.taxes == Taxes::Included
    }

    pub fn url(&self) -> Option<&str> {
        self.found.offer.url.as_deref().or(self.found.listing.url.as_deref())
    }
}
