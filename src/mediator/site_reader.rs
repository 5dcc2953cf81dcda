//! Gets one site's result for a query: from the cache alone, or by a round of requests.

use super::context::{SearchContext, SiteQuery};
use super::site_result::{RoundsSoFar, SiteResult};
use super::slice::Slice;
use super::slice_cache::{SliceCache, SliceRequest};
use super::subquery_result::{Progress, Step, SubqueryResult};
use crate::cache::{self, Explanation, Fetch, Goal, LookupResult, MaxAge, Mode, OfferCache, RoundTerms};
use crate::fetch::{AdmissionPermit, FetchContext};
use crate::sites::{IncompleteReason, RequestFilter, RequestFilters, Site, Subquery};
use futures_util::future::join_all;
use std::sync::Arc;
use std::time::Duration;
use tokio::time::Instant;

/// What one search reads its sites through.
#[derive(Clone, Copy)]
pub struct SiteReader<'a> {
    pub cache: &'a OfferCache,
    pub slices: &'a SliceCache,
    pub context: &'a SearchContext,
}

impl SiteReader<'_> {
    /// What the cache has. Where it lacks a plain list, the next step is to look that up.
    pub async fn cached(self, query: &SiteQuery) -> SiteResult {
        let mut parts = Vec::with_capacity(query.subqueries.len());
        for subquery in &query.subqueries {
            let own = self.cached_part(&query.site, subquery, self.context.max_age(&query.site)).await;
            let can_reuse =
                !subquery.trip.place.kind.is_town() && !own.is_whole() && self.cache.mode() == Mode::Semantic;
            let of_town = if can_reuse { Box::pin(self.whole_part_of_town(&query.site, subquery)).await } else { None };
            parts.push(of_town.unwrap_or(own));
        }
        SiteResult::new(query, parts)
    }

    /// For a place inside a town: the town's cached lists, if they are whole and say where each hotel is.
    async fn whole_part_of_town(self, site: &Arc<Site>, subquery: &Subquery) -> Option<SubqueryResult> {
        let mut wider = subquery.clone();
        wider.trip.place = site.wrapper.town_holding(&subquery.trip.place)?;
        let part = self.cached_part(site, &wider, self.context.max_age(site)).await;
        (part.is_whole() && part.shown.offers.rows.iter().all(|row| row.km.is_some())).then_some(part)
    }

    /// For a site that cannot be asked: each part that it was to be asked for says why, and expired prices stand in.
    pub async fn refuse(self, result: &mut SiteResult, refusal: IncompleteReason) {
        for part in result.parts.iter_mut().filter(|part| part.next_step.is_some()) {
            part.next_step = None;
            part.reasons.push(refusal.clone());
            let refused = |request| Fetch::refused(request, refusal.clone());
            part.explanation.fetches.extend(part.cover.missing.iter().cloned().map(refused));
            if part.lacks_plain_list() {
                part.shown = self.cached_part(&result.site, part.subquery(), MaxAge::StaleIfError).await.shown;
            }
        }
    }

    /// Takes each part's next step, all at once.
    pub async fn run_round(self, mut result: SiteResult, permit: Arc<AdmissionPermit>) -> SiteResult {
        let site = Arc::clone(&result.site);
        let began = Instant::now();
        let mut rounds = result.rounds.unwrap_or(RoundsSoFar {
            count: 0,
            deadline: began + site.wrapper.timeout,
            last_took: Duration::ZERO,
            have_ended: false,
            refused: RequestFilters::default(),
        });
        let fetch_context = FetchContext::until(rounds.deadline, permit);
        let is_first = rounds.count == 0;
        let step = |part| self.take_step(&site, part, result.goal.as_deref(), &fetch_context, is_first);
        let have_asked = join_all(result.parts.iter_mut().map(step)).await;
        rounds.count += 1;
        rounds.last_took = began.elapsed();

        if result.parts.iter().any(had_its_prices_refused) {
            rounds.refused = [RequestFilter::MinPrice, RequestFilter::MaxPrice].into_iter().collect();
        }
        result.withheld = self.cache.withheld_filters(&site);
        self.withhold(&mut result, rounds.refused).await;
        let has_failed = result.parts.iter().flat_map(|part| &part.reasons).any(IncompleteReason::is_failure);
        rounds.have_ended = has_failed || !have_asked.contains(&true) || Instant::now() >= rounds.deadline;
        result.rounds = Some(rounds);
        result
    }

    /// Returns whether there was anything to ask for.
    async fn take_step(
        self,
        site: &Arc<Site>,
        part: &mut SubqueryResult,
        goal: Option<&Goal>,
        fetch_context: &FetchContext,
        is_first_round: bool,
    ) -> bool {
        let Some(step) = part.next_step.take() else { return false };
        let subquery = &part.subquery().clone();
        let max_age = self.context.max_age(site);
        let earlier: Vec<_> = part.view.snapshot.unexpired_lists().filter(|_| !is_first_round).cloned().collect();
        let mut progress = part.progress;
        let mut narrowed = None;
        if let (Step::Narrow { allowance, .. }, Some(goal)) = (step, goal)
            // On a busy server, a site that has answered is not worth refusing the search for.
            && (part.cap.is_none() || fetch_context.permit.try_to_admit())
        {
            let terms = RoundTerms { goal, allowance, spent: progress.spent };
            narrowed = self.cache.narrow(site, subquery, max_age, fetch_context, &earlier, terms).await;
        }
        let lookup = match (narrowed, step) {
            (Some(mut lookup), _) => {
                // The filter is at fault, and is now withheld, or else the plain request will be refused too.
                progress.needs_look_up =
                    lookup.reasons.iter().any(IncompleteReason::is_refusal) && part.lacks_plain_list();
                lookup.reasons.retain(|reason| !reason.is_refusal());
                lookup
            }
            (None, Step::LookUp | Step::Narrow { may_look_up: true, .. }) => {
                progress.has_looked_up = true;
                progress.needs_look_up = false;
                self.cache.look_up(site, subquery, max_age, fetch_context, &earlier).await
            }
            (None, Step::Narrow { may_look_up: false, .. }) => return false,
        };
        progress.spent += lookup.lists_asked_for;
        let mut next = self.fetched_part(site, subquery, lookup, progress).await;
        if !is_first_round {
            next.explanation = part.explanation.followed_by(next.explanation);
        }
        *part = next;
        true
    }

    /// Rewrites the query again if the round has shown that some filter must not be sent.
    async fn withhold(self, result: &mut SiteResult, refused: RequestFilters) {
        let withheld = result.withheld.union(refused);
        if result.parts.iter().all(|part| part.subquery().withheld == withheld) {
            return;
        }
        let can_ask_again = result.lists_spent() < result.site.wrapper.search_budget;
        let site = &result.site;
        let query = SiteQuery::new(Arc::clone(site), &self.context.query, &self.context.rates, withheld);
        for (part, mut subquery) in result.parts.iter_mut().zip(query.subqueries) {
            // The part may be of the town that holds the place.
            subquery.trip.place = part.subquery().trip.place.clone();
            if subquery.single_request(&site.wrapper) == part.subquery().single_request(&site.wrapper) {
                part.explanation.subquery = subquery;
            } else if can_ask_again {
                let mut next = self.cached_part(site, &subquery, self.context.max_age(site)).await;
                next.explanation = part.explanation.followed_by(next.explanation);
                next.explanation.subquery = subquery;
                next.next_step = None;
                next.progress.spent = part.progress.spent;
                *part = next;
            }
        }
    }

    async fn cached_part(self, site: &Arc<Site>, subquery: &Subquery, max_age: MaxAge) -> SubqueryResult {
        let request = SliceRequest { context: self.context, site, subquery, max_age };
        let view = self.slices.get(request).await;
        let cover = view.snapshot.cover(&site.wrapper, subquery);
        let is_whole = cover.missing.is_empty() && cover.reasons.is_empty();
        let deals_hidden_from = self.deals_hidden_from(site, &view);
        SubqueryResult {
            shown: self.shown(request, &view, is_whole && deals_hidden_from.is_none()).await,
            deals_hidden_from,
            cap: if is_whole { None } else { cache::cap_of(&site.wrapper, &view.snapshot) },
            explanation: Explanation::new(subquery, &cover),
            reasons: cover.reasons.clone(),
            has_answered: cover.lists > 0,
            next_step: (!cover.missing.is_empty()).then_some(Step::LookUp),
            progress: Progress::default(),
            view,
            cover,
        }
    }

    async fn fetched_part(
        self,
        site: &Arc<Site>,
        subquery: &Subquery,
        lookup: LookupResult,
        progress: Progress,
    ) -> SubqueryResult {
        let LookupResult { snapshot, explanation, reasons, has_answered, .. } = lookup;
        let request = SliceRequest { context: self.context, site, subquery, max_age: snapshot.max_age };
        let cover = snapshot.cover(&site.wrapper, subquery);
        let is_whole = cover.missing.is_empty() && reasons.is_empty();
        let cap = if is_whole { None } else { cache::cap_of(&site.wrapper, &snapshot) };
        let view = self.slices.build(request, Arc::new(snapshot)).await;
        let deals_hidden_from = self.deals_hidden_from(site, &view);
        let shown = self.shown(request, &view, is_whole && deals_hidden_from.is_none()).await;
        SubqueryResult {
            view,
            cover,
            shown,
            cap,
            deals_hidden_from,
            explanation,
            reasons,
            has_answered,
            next_step: None,
            progress,
        }
    }

    /// A site that shows each hotel's cheapest deal above a bound cannot be told a bound in cents, or several bounds.
    /// A deal that is too cheap for the search may then stand in the place of one that passes.
    fn deals_hidden_from(self, site: &Site, view: &Slice) -> Option<i64> {
        if !site.wrapper.filters.min_price_changes_room {
            return None;
        }
        let SearchContext { query, test, .. } = self.context;
        query.lower_price_bounds().into_iter().find(|total| view.offers.has_too_cheap_for(test, *total))
    }

    /// A whole view is shown as the site gave it. A hotel's own page has every deal that is known, all the same.
    async fn shown(self, request: SliceRequest<'_>, view: &Arc<Slice>, is_whole: bool) -> Arc<Slice> {
        if is_whole && self.context.query.sought.is_empty() {
            return Arc::clone(view);
        }
        self.slices.widen_to_trip(request, view).await
    }
}

/// Whether the site refused the plain request, and that had price bounds which may be why.
fn had_its_prices_refused(part: &SubqueryResult) -> bool {
    let has_bounds = part.cover.missing.iter().any(|request| request.min_price.or(request.max_price).is_some());
    has_bounds && part.reasons.iter().any(IncompleteReason::is_refusal)
}
