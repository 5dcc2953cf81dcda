//! One site's part in a search: its offers that pass, and how it did.

use super::{Quote, Searcher, SiteReport};
use crate::cache::{OfferCache, Served};
use crate::fetch::{AdmissionPermit, FetchContext};
use crate::mediator;
use crate::model::{Clock, Rates, Validity};
use crate::query::Query;
use crate::query::algebra::Region;
use crate::query::schema::Point;
use crate::sites::{IncompleteReason, Site, Status, Subquery};
use futures_util::future::join_all;
use std::sync::Arc;

#[derive(Clone)]
pub struct SiteResult {
    pub report: SiteReport,
    pub quotes: Vec<Quote>,
    pub validity: Option<Validity>,
    pub is_blank: bool,
}

/// What every site's task needs of one search.
pub struct SearchContext {
    pub query: Query,
    pub rates: Arc<Rates>,
    pub cache: Arc<OfferCache>,
    pub clock: Clock,
}

impl SearchContext {
    pub fn new(searcher: &Searcher, query: Query, rates: Arc<Rates>) -> Self {
        let (cache, clock) = (Arc::clone(&searcher.cache), searcher.clock.clone());
        Self { query, rates, cache, clock }
    }

    /// The report of this search, from that of its trip with no filters.
    pub fn narrowed(&self, wide: &SiteReport) -> SiteReport {
        let subqueries = mediator::subqueries(&wide.site, &self.query, &self.rates).unwrap_or_default();
        let explanations: Vec<_> = wide
            .explanations
            .iter()
            .zip(subqueries)
            .map(|(own, subquery)| own.narrowed(&wide.site, subquery))
            .collect();
        // How many rows will pass is not known yet, so a filtered search is reckoned at the least.
        let worth = if self.query.extent.region() == &Region::ALL { wide.worth } else { explanations.len() };
        SiteReport { explanations: explanations.into(), worth, ..wide.clone() }
    }

    pub async fn ask(&self, site: &Arc<Site>, permit: Arc<AdmissionPermit>) -> SiteResult {
        let (context, (subqueries, skipped)) =
            (FetchContext::with_permit(site.wrapper.timeout, permit), self.subqueries(site));
        let served =
            join_all(subqueries.iter().map(|subquery| self.cache.serve(site, subquery, self.query.fresh, &context)))
                .await;
        self.part(site, &subqueries, served, skipped)
    }

    /// What the cache holds of the site's part. The site is not asked, and is `Waiting` if it would have to be.
    pub async fn get_cached(&self, site: &Arc<Site>) -> SiteResult {
        let (subqueries, skipped) = self.subqueries(site);
        let known =
            join_all(subqueries.iter().map(|subquery| self.cache.get_cached(site, subquery, self.query.fresh))).await;
        let is_whole = known.iter().all(|(_, is_whole)| *is_whole);
        let mut part = self.part(site, &subqueries, known.into_iter().map(|(served, _)| served).collect(), skipped);
        if !is_whole {
            part.report = SiteReport { status: Status::Waiting, reason: None, top: None, ..part.report };
        }
        part
    }

    fn subqueries(&self, site: &Site) -> (Vec<Subquery>, Option<IncompleteReason>) {
        match mediator::subqueries(&site.wrapper, &self.query, &self.rates) {
            Ok(subqueries) => (subqueries, None),
            Err(skipped) => (Vec::new(), Some(skipped)),
        }
    }

    fn part(
        &self,
        site: &Site,
        subqueries: &[Subquery],
        served: Vec<Served>,
        skipped: Option<IncompleteReason>,
    ) -> SiteResult {
        let (wrapper, query, mut shortfalls) = (&site.wrapper, &self.query, Vec::from_iter(skipped));
        let is_blank = served.iter().all(|served| served.is_blank);
        let answered = served.iter().any(|served| served.gathered.answered);
        let (mut quotes, mut explanations, mut validity) = (Vec::new(), Vec::new(), Some(Validity::default()));
        let test = query.offer_test();
        for (subquery, served) in subqueries.iter().zip(served) {
            shortfalls.extend(served.gathered.reasons);
            explanations.push(served.explanation);
            validity = validity.zip(served.validity).map(|(all, own)| all.and(own));
            let place = Arc::new(subquery.trip.place.clone());
            for found in served.gathered.found {
                let Some(original) = found.offer.price.total(query.stay) else { continue };
                let total = self.rates.convert(original, query.currency);
                if test.passes(&Point::new(&found.listing, &found.offer, total)) {
                    quotes.push(Quote { site: Arc::clone(wrapper), place: Arc::clone(&place), found, original, total });
                }
            }
        }
        // A cap is the site's nature. Anything else says more.
        let shortfall = shortfalls.iter().min_by_key(|shortfall| matches!(shortfall, IncompleteReason::Capped { .. }));
        let top = if let Some(IncompleteReason::Capped { shown }) = shortfall { Some(*shown) } else { None };
        let status = match shortfall {
            None => Status::Ok,
            Some(_) if quotes.iter().any(|quote| quote.found.is_stale) => Status::Stale,
            Some(shortfall) => shortfall.status(answered),
        };
        let reason = shortfall.cloned();
        let listings = quotes.chunk_by(|a, b| Arc::ptr_eq(&a.found.listing, &b.found.listing)).count();
        let (quota_tracker, state) = (site.quota_tracker.clone(), Arc::clone(&site.state));
        // A failed request fails with or without a cache, and a resting site is asked by neither.
        let made = explanations.iter().flat_map(|explanation| &explanation.fetches).map(|fetch| fetch.requests).sum();
        let worth = if shortfalls.iter().any(IncompleteReason::is_failure) || !self.cache.keeps_lists() {
            made
        } else {
            state.metrics.requests_for(listings).max(subqueries.len()) * subqueries.len().min(1)
        };
        SiteResult {
            report: SiteReport {
                site: Arc::clone(wrapper),
                status,
                reason,
                top,
                explanations: explanations.into(),
                quota_tracker,
                state,
                worth,
            },
            quotes,
            validity,
            is_blank,
        }
    }
}
