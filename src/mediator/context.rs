//! One query, made ready for the sites.

use super::rewrite::{Rewritten, rewrite};
use crate::cache::MaxAge;
use crate::model::{Rates, Stay};
use crate::query::{OfferTest, Query};
use crate::sites::{IncompleteReason, RequestFilters, Site, Subquery};
use chrono::{DateTime, Utc};
use std::sync::Arc;

/// A query, with all that stays fixed while it is searched: the sites, the exchange rates and the generation.
pub struct SearchContext {
    pub query: Query,
    pub rates: Arc<Rates>,
    pub test: OfferTest,
    pub(super) generation: u64,
    pub(super) began_at: DateTime<Utc>,
    /// Those that serve any of the query's places, by id.
    pub(super) sites: Vec<SiteQuery>,
}

/// The query as it is rewritten for one site.
pub struct SiteQuery {
    pub site: Arc<Site>,
    pub subqueries: Vec<Subquery>,
    /// Why the site cannot answer the query in full, whatever it is asked. If it cannot at all, it has no subqueries.
    pub shortcoming: Option<IncompleteReason>,
    /// The filters that the site has lately ignored or refused.
    pub withheld: RequestFilters,
}

impl SiteQuery {
    pub(super) fn new(site: Arc<Site>, query: &Query, rates: &Rates, withheld: RequestFilters) -> Self {
        match rewrite(&site.wrapper, query, rates, withheld) {
            Ok(Rewritten { subqueries, shortcoming }) => Self { site, subqueries, shortcoming, withheld },
            Err(reason) => Self { site, subqueries: Vec::new(), shortcoming: Some(reason), withheld },
        }
    }
}

impl SearchContext {
    pub(super) fn new(
        query: Query,
        sites: Vec<SiteQuery>,
        rates: Arc<Rates>,
        generation: u64,
        began_at: DateTime<Utc>,
    ) -> Self {
        Self { test: query.offer_test(), query, rates, generation, began_at, sites }
    }

    /// Makes it the same search for another stay of as many nights, which needs no rewriting.
    pub fn move_to(&mut self, stay: Stay) {
        self.query.stay = stay;
        for subquery in self.sites.iter_mut().flat_map(|site| &mut site.subqueries) {
            subquery.trip.stay = stay;
        }
    }

    /// Whether every site is asked for just the searched towns, so that all that it lists is wanted.
    pub(super) fn asks_for_searched_towns(&self) -> bool {
        let mut subqueries = self.sites.iter().flat_map(|site| &site.subqueries);
        subqueries.all(|subquery| self.query.is_of_town(&subquery.trip.place))
    }

    pub(super) fn max_age(&self, site: &Site) -> MaxAge {
        match &self.query.refetch {
            Some(refetch) if refetch.site == site.wrapper.id => MaxAge::After(refetch.after),
            _ if self.query.fresh => MaxAge::Recent,
            _ => MaxAge::Ttl,
        }
    }
}
