//! Fetches in flight. Each serves every search that waits for it, and outlives the one that began it.

use super::OfferCache;
use super::coverage::{self, CachedList, Extent};
use super::lease::{LeaseClaim, LeaseOutcome};
use crate::db::Invalidation;
use crate::fetch::{FetchContext, FetchError};
use crate::model::{ChangeCounters, ChangeMark};
use crate::query::algebra::Region;
use crate::sites::{IncompleteReason, Site, Subquery};
use crate::wrapper::{ListEnd, SiteRequest};
use chrono::{DateTime, Utc};
use parking_lot::Mutex;
use std::collections::HashMap;
use std::sync::Arc;
use tokio::sync::{Notify, watch};
use tokio::time::Instant;
use tracing::Instrument;

pub struct InFlight {
    by_view: Mutex<HashMap<Arc<str>, Vec<Arc<Flight>>>>,
    pub changes: ChangeCounters,
    ended: Notify,
}

pub struct Flight {
    pub site_request: SiteRequest,
    /// What it will cover if its list comes whole.
    pub region: Region,
    pub launched_at: DateTime<Utc>,
    landing: watch::Sender<Option<Arc<FetchOutcome>>>,
}

pub struct FetchOutcome {
    pub site_request: SiteRequest,
    /// `None` if the site was resting.
    pub cached_list: Option<CachedList>,
    pub reason: Option<IncompleteReason>,
    pub requests: usize,
    /// Another server has fetched some of it, so it was not asked for.
    pub is_superseded: bool,
}

impl InFlight {
    pub fn new(changes: ChangeCounters) -> Self {
        Self { by_view: Mutex::default(), changes, ended: Notify::new() }
    }

    /// Look here before the store. A flight is listed until its list is stored, so none falls between the two.
    pub fn of(&self, view: &str) -> (ChangeMark, Vec<Arc<Flight>>) {
        let by_view = self.by_view.lock();
        (self.changes.mark(view), by_view.get(view).cloned().unwrap_or_default())
    }

    pub(super) fn note_change(&self, view: &str) {
        self.changes.note_change(view);
    }

    pub async fn all_done(&self) {
        loop {
            let ended = self.ended.notified();
            if self.by_view.lock().is_empty() {
                return;
            }
            ended.await;
        }
    }
}

impl Flight {
    fn land(
        &self,
        cached_list: Option<CachedList>,
        reason: Option<IncompleteReason>,
        requests: usize,
        is_superseded: bool,
    ) {
        self.landing.send_replace(Some(Arc::new(FetchOutcome {
            site_request: self.site_request.clone(),
            cached_list,
            reason,
            requests,
            is_superseded,
        })));
    }

    pub fn landed(&self) -> Option<Arc<FetchOutcome>> {
        self.landing.borrow().clone()
    }

    /// `None` if it has not landed by the deadline.
    pub async fn wait(&self, deadline: Instant) -> Option<Arc<FetchOutcome>> {
        // A fetch ends by itself at its own deadline. This allows for the moment that it takes to say so.
        let limit = deadline + std::time::Duration::from_millis(500);
        let mut landing = self.landing.subscribe();
        tokio::time::timeout_at(limit, landing.wait_for(Option::is_some)).await.ok()?.ok()?.clone()
    }
}

/// Takes a flight off the list when its task ends, however it ends.
struct Listed {
    cache: Arc<OfferCache>,
    view: Arc<str>,
    flight: Arc<Flight>,
}

impl Listed {
    /// Whoever sees the view as changed sees the flight as landed.
    fn land(
        &self,
        cached_list: Option<CachedList>,
        reason: Option<IncompleteReason>,
        requests: usize,
        is_superseded: bool,
    ) {
        let _by_view = self.cache.flights.by_view.lock();
        self.cache.flights.note_change(&self.view);
        self.flight.land(cached_list, reason, requests, is_superseded);
    }
}

impl Drop for Listed {
    fn drop(&mut self) {
        if self.flight.landed().is_none() {
            self.land(
                None,
                Some(IncompleteReason::Fault(FetchError::BrokenOff("the fetch was cancelled".to_owned()).into())),
                0,
                false,
            );
        }
        let mut by_view = self.cache.flights.by_view.lock();
        if let Some(flights) = by_view.get_mut(&self.view) {
            flights.retain(|flight| !Arc::ptr_eq(flight, &self.flight));
            if flights.is_empty() {
                by_view.remove(&self.view);
            }
        }
        self.cache.flights.ended.notify_waiters();
    }
}

impl OfferCache {
    /// Starts a fetch for each ask. `basis` is what the plan was made on: the view's state, and its lists' ids.
    /// If the view has changed since, it starts none. Without a basis, the plan stands whatever has changed.
    pub(super) fn launch(
        self: &Arc<Self>,
        site: &Arc<Site>,
        subquery: &Subquery,
        site_requests: Vec<SiteRequest>,
        basis: Option<(ChangeMark, Arc<[i64]>)>,
        context: &FetchContext,
    ) -> Option<Vec<Arc<Flight>>> {
        let view = coverage::view(site, subquery);
        let flight = |site_request: SiteRequest| {
            let region = coverage::region_of(&site.wrapper, subquery.pushed, &site_request);
            Arc::new(Flight { site_request, region, launched_at: self.clock.now(), landing: watch::Sender::new(None) })
        };
        let flights: Vec<_> = site_requests.into_iter().map(flight).collect();
        // These are never listed, so no other search comes to share the refusal.
        if let Some(refusal) = flights.first().and_then(|_| site.refusal(context)) {
            flights.iter().for_each(|flight| flight.land(None, Some(refusal.clone()), 0, false));
            return Some(flights);
        }
        if !flights.is_empty() {
            let mut by_view = self.flights.by_view.lock();
            if basis.as_ref().is_some_and(|(seen, _)| !self.flights.changes.is_unchanged(*seen)) {
                return None;
            }
            by_view.entry(Arc::clone(&view)).or_default().extend(flights.iter().cloned());
            self.flights.note_change(&view);
        }
        for flight in &flights {
            let listed = Listed { cache: Arc::clone(self), view: Arc::clone(&view), flight: Arc::clone(flight) };
            let known = basis.as_ref().map(|(_, known)| Arc::clone(known));
            self.runtime
                .spawn(fly(listed, Arc::clone(site), subquery.clone(), known, context.part()).in_current_span());
        }
        Some(flights)
    }
}

async fn fly(listed: Listed, site: Arc<Site>, subquery: Subquery, known: Option<Arc<[i64]>>, context: FetchContext) {
    let (cache, flight) = (Arc::clone(&listed.cache), Arc::clone(&listed.flight));
    let claim = LeaseClaim {
        asked: (&flight.site_request).into(),
        extent: Extent::of(&site.wrapper, subquery.pushed, &flight.site_request),
    };
    let turn = cache.wait_for_lease(&listed.view, claim, known.as_deref(), context.deadline).await;
    let (site_request, fetched_at, began) = (&flight.site_request, cache.clock.now(), Instant::now());
    let list = match turn {
        LeaseOutcome::Ours(_) => site.list(site_request, &context).await.map_err(Some),
        LeaseOutcome::Superseded => Err(None),
        LeaseOutcome::TooLate => Err(Some(IncompleteReason::Fault(FetchError::Timeout.into()))),
    };
    let (cached_list, reason, is_worth_keeping) = match list {
        Ok(list) => {
            cache.planner(&site.wrapper).lock().learn(
                &site.wrapper,
                subquery.pushed,
                site_request,
                &list,
                began.elapsed(),
            );
            let (reason, is_cut_short) = (IncompleteReason::of(&list.end), matches!(list.end, ListEnd::CutShort(_)));
            (Some(CachedList::new(&site, &subquery, site_request, list, fetched_at)), reason, !is_cut_short)
        }
        Err(reason) => (None, reason, false),
    };
    listed.land(cached_list.clone(), reason, context.requests(), matches!(turn, LeaseOutcome::Superseded));
    // A list that a fault cut short is shown to those who waited, and asked for again by those who come later.
    if let Some(cached_list) = cached_list.filter(|_| is_worth_keeping) {
        cache.check_prices(&site, &cached_list).await;
        match cache.storage.keep(&cached_list, cache.mode).await {
            Ok(()) => cache.database.announce(Invalidation::View(Arc::clone(&listed.view))).await,
            Err(error) => tracing::debug!(site = site.wrapper.id, "a list was not kept: {error}"),
        }
    }
    // Only now do the other servers stop waiting.
    drop(turn);
}
