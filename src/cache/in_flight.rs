//! Fetches in flight. Each serves every search that waits for it, and outlives the one that began it.

use super::cached_list::CachedList;
use super::view::{self, ViewKey, ViewName};
use crate::model::{ChangeCounters, ChangeMark};
use crate::query::algebra::Region;
use crate::sites::IncompleteReason;
use crate::wrapper::SiteRequest;
use chrono::{DateTime, Utc};
use foldhash::HashMap;
use parking_lot::Mutex;
use std::sync::Arc;
use std::time::Duration;
use tokio::sync::{Notify, watch};
use tokio::time::{Instant, timeout_at};

/// A fetch ends by itself at its own deadline. This allows for the moment that it takes to say so.
const GRACE: Duration = Duration::from_millis(500);

/// The fetches of every view. One is listed until its list is stored, so no list falls between here and the store.
pub struct InFlight {
    by_view: Mutex<HashMap<ViewKey, Vec<Arc<Flight>>>>,
    /// A view changes, by its name, whenever a fetch leaves or lands. Its trip changes when one lands.
    changes: ChangeCounters,
    ended: Notify,
}

/// One list that is being fetched.
pub struct Flight {
    pub request: SiteRequest,
    /// What it will cover if its list comes whole.
    pub region: Region,
    pub launched_at: DateTime<Utc>,
    progress: watch::Sender<Progress>,
}

/// How far a fetch has come.
#[derive(Clone)]
enum Progress {
    /// It waits for its lease, its turn or the site.
    Fetching,
    /// The site has answered, and the listings are getting their ids. No deadline cuts this short.
    Landing,
    Landed(Arc<FetchOutcome>),
}

/// How a fetch ended.
pub struct FetchOutcome {
    pub request: SiteRequest,
    /// `None` if the site was not asked.
    pub list: Option<CachedList>,
    pub reason: Option<IncompleteReason>,
    /// How many HTTP requests it took.
    pub requests: usize,
    /// Another server has fetched some of it, so it was not asked for.
    pub is_superseded: bool,
}

/// A flight's place in [`InFlight`]. Dropping it takes the flight off the list, however its task ends.
pub struct Registration {
    in_flight: Arc<InFlight>,
    key: ViewKey,
    name: ViewName,
    flight: Arc<Flight>,
}

impl InFlight {
    pub fn new(changes: ChangeCounters) -> Self {
        Self { by_view: Mutex::default(), changes, ended: Notify::new() }
    }

    /// The view's mark and its flights. Look here before the store.
    pub fn of(&self, key: &ViewKey, name: &ViewName) -> (ChangeMark, Vec<Arc<Flight>>) {
        let by_view = self.by_view.lock();
        (self.changes.mark(name), by_view.get(key).cloned().unwrap_or_default())
    }

    /// The mark of the view's whole trip, and the lists of all its views that have landed and may not be stored yet.
    pub fn landed_for_trip(&self, key: &ViewKey, name: &ViewName) -> (ChangeMark, Vec<CachedList>) {
        let by_view = self.by_view.lock();
        let flights = by_view.iter().filter(|(other, _)| other.is_of_same_trip(key)).flat_map(|(_, flights)| flights);
        let lists = flights.filter_map(|flight| flight.outcome()?.list_to_keep().cloned());
        (self.changes.mark(view::trip_of(name)), lists.collect())
    }

    /// Lists the flights, unless the view has changed since `mark`.
    pub fn register(
        self: &Arc<Self>,
        key: &ViewKey,
        name: &ViewName,
        flights: &[Arc<Flight>],
        mark: Option<ChangeMark>,
    ) -> Option<Vec<Registration>> {
        let mut by_view = self.by_view.lock();
        if mark.is_some_and(|mark| !self.changes.is_unchanged(mark)) {
            return None;
        }
        by_view.entry(key.clone()).or_default().extend_from_slice(flights);
        self.changes.note_change(name);
        let registration = |flight: &Arc<Flight>| Registration {
            in_flight: Arc::clone(self),
            key: key.clone(),
            name: Arc::clone(name),
            flight: Arc::clone(flight),
        };
        Some(flights.iter().map(registration).collect())
    }

    /// For a list that has landed here, or that another server has added.
    pub fn note_new_list(&self, name: &ViewName) {
        self.changes.note_change(name);
        self.changes.note_change(view::trip_of(name));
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
    pub fn new(request: SiteRequest, region: Region, launched_at: DateTime<Utc>) -> Self {
        Self { request, region, launched_at, progress: watch::Sender::new(Progress::Fetching) }
    }

    /// `None` until it has landed.
    pub fn outcome(&self) -> Option<Arc<FetchOutcome>> {
        match &*self.progress.borrow() {
            Progress::Landed(outcome) => Some(Arc::clone(outcome)),
            Progress::Fetching | Progress::Landing => None,
        }
    }

    /// `None` if the site has not answered by the deadline.
    pub async fn wait(&self, deadline: Instant) -> Option<Arc<FetchOutcome>> {
        let mut progress = self.progress.subscribe();
        let answered = progress.wait_for(|progress| !matches!(progress, Progress::Fetching));
        timeout_at(deadline + GRACE, answered).await.ok()?.ok()?;
        progress.wait_for(|progress| matches!(progress, Progress::Landed(_))).await.ok()?;
        self.outcome()
    }
}

impl FetchOutcome {
    pub fn not_asked(request: &SiteRequest, reason: IncompleteReason) -> Self {
        Self { request: request.clone(), list: None, reason: Some(reason), requests: 0, is_superseded: false }
    }

    pub fn superseded(request: &SiteRequest) -> Self {
        Self { request: request.clone(), list: None, reason: None, requests: 0, is_superseded: true }
    }

    /// Its list, unless a passing fault cut that short. Such a list is asked for again by those who come later.
    pub fn list_to_keep(&self) -> Option<&CachedList> {
        self.list.as_ref().filter(|list| !list.coverage.is_interrupted)
    }
}

impl Registration {
    pub fn note_answer(&self) {
        self.flight.progress.send_replace(Progress::Landing);
    }

    /// Whoever sees the view as changed sees the flight as landed.
    pub fn land(&self, outcome: Arc<FetchOutcome>) {
        let _by_view = self.in_flight.by_view.lock();
        self.in_flight.note_new_list(&self.name);
        self.flight.progress.send_replace(Progress::Landed(outcome));
    }
}

impl Drop for Registration {
    fn drop(&mut self) {
        if self.flight.outcome().is_none() {
            self.land(Arc::new(FetchOutcome::not_asked(&self.flight.request, IncompleteReason::InternalError)));
        }
        let mut by_view = self.in_flight.by_view.lock();
        if let Some(flights) = by_view.get_mut(&self.key) {
            flights.retain(|flight| !Arc::ptr_eq(flight, &self.flight));
            if flights.is_empty() {
                by_view.remove(&self.key);
            }
        }
        self.in_flight.ended.notify_waiters();
    }
}
