//! One site's part in a search: its slices, and how far it has come.

use super::context::{SearchContext, SiteQuery};
use super::slice::PricedOffers;
use super::subquery_result::SubqueryResult;
use crate::cache::{self, Goal};
use crate::model::{Money, Rates, Validity};
use crate::query::FacetSet;
use crate::query::schema::{HOTELS, PRICE};
use crate::sites::{IncompleteReason, RequestFilters, Site, Status};
use chrono::{DateTime, NaiveDate, Utc};
use std::sync::Arc;
use std::time::Duration;
use tokio::time::Instant;

/// What one site has for a search, before its offers are filtered.
#[derive(Clone)]
pub struct SiteResult {
    pub(super) site: Arc<Site>,
    /// One for each subquery.
    pub(super) parts: Vec<SubqueryResult>,
    /// Why it is not whole, whatever its lists hold.
    shortcoming: Option<IncompleteReason>,
    /// The filters that no search sends the site for now.
    pub(super) withheld: RequestFilters,
    /// What its next round narrows for.
    pub(super) goal: Option<Arc<Goal>>,
    /// `None` until the site is first asked.
    pub(super) rounds: Option<RoundsSoFar>,
}

/// What a search's rounds at one site have come to.
#[derive(Clone, Copy)]
pub struct RoundsSoFar {
    pub count: usize,
    /// It holds for all of them together.
    pub deadline: Instant,
    pub last_took: Duration,
    /// The site has failed, or there was nothing left to ask it.
    pub have_ended: bool,
    /// The filters that the site refused in this search's own request.
    pub refused: RequestFilters,
}

impl SiteResult {
    pub(super) fn new(query: &SiteQuery, parts: Vec<SubqueryResult>) -> Self {
        let shortcoming = query.shortcoming.clone();
        Self { site: Arc::clone(&query.site), parts, shortcoming, withheld: query.withheld, goal: None, rounds: None }
    }

    /// For a site whose task has panicked. What the cache had of it stays.
    pub(super) fn fail_internally(&mut self) {
        self.shortcoming = Some(IncompleteReason::InternalError);
        for part in &mut self.parts {
            part.next_step = None;
        }
    }

    /// Whether no further round may follow.
    pub(super) fn has_ended(&self) -> bool {
        self.shortcoming == Some(IncompleteReason::InternalError) || self.rounds.is_some_and(|rounds| rounds.have_ended)
    }

    pub fn site_id(&self) -> &str {
        &self.site.wrapper.id
    }

    pub fn offers(&self) -> impl Iterator<Item = &Arc<PricedOffers>> {
        self.parts.iter().map(|part| &part.shown.offers)
    }

    /// Whether the site is to be asked for anything, or is being asked.
    pub fn is_pending(&self) -> bool {
        self.parts.iter().any(|part| part.next_step.is_some())
    }

    /// Whether it has yet to give its first answer.
    pub fn is_waiting(&self) -> bool {
        self.parts.iter().any(SubqueryResult::is_waiting)
    }

    /// Whether it holds just the offers that the site has.
    pub fn is_whole(&self) -> bool {
        !self.is_pending() && self.reasons().next().is_none()
    }

    /// Why it is not whole.
    pub(super) fn reasons(&self) -> impl Iterator<Item = IncompleteReason> {
        self.shortcoming.iter().cloned().chain(self.parts.iter().flat_map(SubqueryResult::all_reasons))
    }

    pub(super) fn is_skipped(&self) -> bool {
        self.shortcoming.as_ref().is_some_and(|reason| reason.status(false) == Status::Skipped)
    }

    /// The total under which it holds every offer that the site has. `None` if it is whole, or nothing is proven.
    pub fn complete_below(&self, context: &SearchContext) -> Option<Money> {
        if self.shortcoming.is_some() {
            return None;
        }
        let mut lowest = Money::MAX_MINOR;
        for part in &self.parts {
            lowest = lowest.min(part.cover.complete_below(part.subquery())?);
        }
        let currency = context.query.currency;
        let mut proven = None;
        if lowest < Money::MAX_MINOR {
            let total = Money::from_minor(lowest, self.parts.first()?.subquery().trip.currency)?;
            // Conversion keeps the order of totals, so whatever converts to less than this was less before.
            proven = Some(context.rates.convert(total, currency)?.minor());
        }
        let proven = self.parts.iter().filter_map(|part| part.deals_hidden_from).chain(proven).min()?;
        let wanted = context.query.extent.region().span(&HOTELS, PRICE)?;
        Money::from_minor(proven, currency).filter(|_| proven > *wanted.start())
    }

    /// Whether the site has no offer under this total, in minor units, that the result lacks.
    pub fn has_all_below(&self, total: i64, context: &SearchContext) -> bool {
        self.is_whole() || self.complete_below(context).is_some_and(|proven| total <= proven.minor())
    }

    pub(super) fn lists_spent(&self) -> usize {
        self.parts.iter().map(|part| part.progress.spent).sum()
    }

    /// Whether every offer of the site's that the search was last after is known.
    pub(super) fn has_met_goal(&self) -> bool {
        let is_met = |goal: &Arc<Goal>| self.parts.iter().all(|part| part.has_met(goal));
        self.shortcoming.is_none() && self.goal.as_ref().is_some_and(is_met)
    }

    /// Whether some narrower request could bring more.
    pub(super) fn has_more(&self) -> bool {
        let has_more = |part: &SubqueryResult| {
            let is_capped = part.cap.is_some() && !part.cover.remainder.is_empty();
            is_capped && (part.lacks_plain_list() || self.can_narrow(part, &Goal::everything(0)))
        };
        self.parts.iter().any(has_more)
    }

    pub(super) fn can_narrow(&self, part: &SubqueryResult, goal: &Goal) -> bool {
        let wrapper = &self.site.wrapper;
        wrapper.has_filters()
            && cache::can_narrow(wrapper, part.subquery(), &part.view.snapshot, &part.cover, goal, self.withheld)
    }

    /// The facets that this site could add no hotel to, were they chosen.
    pub(super) fn exact_facets(&self) -> FacetSet {
        match self.offers().next() {
            None => FacetSet::ALL,
            Some(offers) if self.is_whole() => offers.unanswerable_facets.union(offers.tested_facets),
            Some(offers) => offers.unanswerable_facets,
        }
    }

    /// The date of the oldest exchange rate that the results were converted by, if that is old.
    pub fn old_rates_date(results: &[Self], now: DateTime<Utc>) -> Option<NaiveDate> {
        let dates = results.iter().flat_map(Self::offers).filter_map(|offers| offers.oldest_rate_date);
        dates.min().filter(|date| Rates::is_old(*date, now))
    }

    /// How long the cache would give the same results again. `None` if a failing site would be asked again.
    pub fn validity(results: &[Self]) -> Option<Validity> {
        let mut validity = Validity::default();
        for result in results {
            for reason in result.reasons() {
                if reason.is_failure() {
                    validity.end_by(reason.lasts_until()?);
                }
            }
            for part in &result.parts {
                part.shown.limit(&mut validity);
            }
        }
        Some(validity)
    }
}
