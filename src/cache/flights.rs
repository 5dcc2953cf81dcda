//! Fetches in flight. Each serves every search that waits for it, and outlives the one that began it.

use super::OfferCache;
use super::coverage::{self, Held};
use crate::fetch::Visit;
use crate::mediator::{Need, Shortfall, Site};
use crate::query::algebra::Region;
use crate::wrapper::{Ask, ListEnd};
use parking_lot::Mutex;
use std::collections::HashMap;
use std::hash::BuildHasher;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};
use tokio::sync::{Notify, watch};
use tokio::time::Instant;

const STRIPES: usize = 4096;

pub struct Flights {
    by_view: Mutex<HashMap<Arc<str>, Vec<Arc<Flight>>>>,
    /// For each stripe of views, how often a flight has left or landed.
    changes: Vec<AtomicU64>,
    hasher: foldhash::fast::RandomState,
    ended: Notify,
}

/// The state of a view at one moment.
#[derive(Clone, Copy, Debug)]
pub struct Seen {
    stripe: usize,
    changes: u64,
}

pub struct Flight {
    pub ask: Ask,
    /// What it will cover if its list comes whole.
    pub region: Region,
    landing: watch::Sender<Option<Arc<Landed>>>,
}

pub struct Landed {
    pub ask: Ask,
    /// `None` if the site was resting.
    pub held: Option<Held>,
    pub shortfall: Option<Shortfall>,
    pub requests: usize,
}

impl Default for Flights {
    fn default() -> Self {
        let changes = (0..STRIPES).map(|_| AtomicU64::new(0)).collect();
        Self { by_view: Mutex::default(), changes, hasher: Default::default(), ended: Notify::new() }
    }
}

impl Flights {
    /// Look here before the store. A flight is listed until its list is stored, so none falls between the two.
    pub fn of(&self, view: &str) -> (Seen, Vec<Arc<Flight>>) {
        let (stripe, by_view) = (self.stripe(view), self.by_view.lock());
        let seen = Seen { stripe, changes: self.changes[stripe].load(Ordering::Acquire) };
        (seen, by_view.get(view).cloned().unwrap_or_default())
    }

    pub fn is_unchanged(&self, seen: Seen) -> bool {
        self.changes[seen.stripe].load(Ordering::Acquire) == seen.changes
    }

    fn stripe(&self, view: &str) -> usize {
        self.hasher.hash_one(view) as usize % STRIPES
    }

    fn note_change(&self, view: &str) {
        self.changes[self.stripe(view)].fetch_add(1, Ordering::AcqRel);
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
    pub fn landed(&self) -> Option<Arc<Landed>> {
        self.landing.borrow().clone()
    }

    /// `None` if its task was cancelled.
    pub async fn wait(&self, deadline: Instant) -> Option<Arc<Landed>> {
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

impl Drop for Listed {
    fn drop(&mut self) {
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
    /// Starts a fetch for each ask. If the view has changed since `seen`, it starts none: the plan is out of date.
    pub(super) fn launch(
        self: &Arc<Self>,
        site: &Arc<Site>,
        need: &Need,
        asks: Vec<Ask>,
        seen: Option<Seen>,
        deadline: Instant,
    ) -> Option<Vec<Arc<Flight>>> {
        let view = coverage::view(site, need);
        let flight = |ask: Ask| {
            let region = coverage::region_of(&site.wrapper, need.given, &ask);
            Arc::new(Flight { ask, region, landing: watch::Sender::new(None) })
        };
        let flights: Vec<_> = asks.into_iter().map(flight).collect();
        if !flights.is_empty() {
            let mut by_view = self.flights.by_view.lock();
            if seen.is_some_and(|seen| !self.flights.is_unchanged(seen)) {
                return None;
            }
            by_view.entry(Arc::clone(&view)).or_default().extend(flights.iter().cloned());
            self.flights.note_change(&view);
        }
        for flight in &flights {
            let listed = Listed { cache: Arc::clone(self), view: Arc::clone(&view), flight: Arc::clone(flight) };
            tokio::spawn(fly(listed, Arc::clone(site), need.clone(), Visit::until(deadline)));
        }
        Some(flights)
    }
}

async fn fly(listed: Listed, site: Arc<Site>, need: Need, visit: Visit) {
    let (cache, flight) = (Arc::clone(&listed.cache), Arc::clone(&listed.flight));
    let (ask, fetched_at, began) = (&flight.ask, cache.clock.now(), Instant::now());
    let (held, shortfall, is_worth_keeping) = match site.list(ask, &visit).await {
        Ok(list) => {
            cache.planner(&site).lock().learn(&site.wrapper, need.given, ask, &list, began.elapsed());
            let (shortfall, is_cut_short) = (Shortfall::of(&list.end), matches!(list.end, ListEnd::CutShort(_)));
            (Some(Held::new(&site, &need, ask, list, fetched_at)), shortfall, !is_cut_short)
        }
        Err(resting) => (None, Some(resting), false),
    };
    cache.flights.note_change(&listed.view);
    // A list that a fault cut short is shown to those who waited, and asked for again by those who come later.
    let to_keep = held.clone().filter(|_| is_worth_keeping).zip(Some(listed));
    flight.landing.send_replace(Some(Arc::new(Landed {
        ask: ask.clone(),
        held,
        shortfall,
        requests: visit.requests(),
    })));
    if let Some((held, listed)) = to_keep {
        cache.check_prices(&site, &held).await;
        if let Err(error) = cache.shelf.keep(&held, cache.mode).await {
            tracing::debug!(site = site.wrapper.id, "a list was not kept: {error}");
        }
        drop(listed);
    }
}
