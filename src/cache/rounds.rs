//! One search's rounds of fetches from one view: what it has asked for, and what came of that.

use super::cached_list::CachedList;
use super::coverage;
use super::explanation::Fetch;
use super::fetcher::{FetchOrder, Fetcher, NarrowingOrder};
use super::in_flight::{FetchOutcome, Flight, InFlight};
use super::mode::Mode;
use super::reader::{ViewReader, ViewState};
use super::snapshot::MaxAge;
use crate::fetch::FetchContext;
use crate::sites::IncompleteReason;
use crate::wrapper::SiteRequest;
use futures_util::future::join_all;
use std::sync::Arc;
use tokio::time::Instant;

/// After this many plans that the view's changes have made void, the next one stands whatever changes.
const MAX_VOID_PLANS: usize = 8;
/// When a shared fetch runs out of its own time, a search asks again if this share of the site's `timeout` is left.
/// With less, the request would most likely be wasted, and its time-out would count against the site.
const WORTH_ASKING_AGAIN: f64 = 0.1;

/// The next round of fetches.
#[derive(Default)]
pub struct Plan {
    /// Other searches' fetches to wait for.
    pub shared: Vec<Arc<Flight>>,
    pub requests: Vec<SiteRequest>,
    /// What goes with the requests, if they are narrowed to see past a cap.
    pub narrowing: Option<NarrowingOrder>,
}

/// How a round of fetches ended.
pub enum Round {
    /// Each fetch has landed, or this search's time has run out.
    Done,
    /// The plan no longer fits: the view changed before it was launched, another server fetched some of it, or a
    /// shared fetch had less time or quota than this search has.
    Void,
}

/// What carries out one search's plans for one view, and keeps their outcomes.
pub struct Rounds<'a> {
    pub reader: ViewReader<'a>,
    pub fetcher: &'a Arc<Fetcher>,
    in_flight: &'a Arc<InFlight>,
    max_age: MaxAge,
    context: &'a FetchContext,
    /// How the fetches that it has waited for ended. None of their requests is made again.
    pub outcomes: Vec<Arc<FetchOutcome>>,
    /// The lists that it has fetched or planned on.
    pub own_lists: Vec<CachedList>,
    pub fetches: Vec<Fetch>,
    void_plans: usize,
}

impl<'a> Rounds<'a> {
    pub fn new(
        reader: ViewReader<'a>,
        fetcher: &'a Arc<Fetcher>,
        in_flight: &'a Arc<InFlight>,
        max_age: MaxAge,
        context: &'a FetchContext,
    ) -> Self {
        Self {
            reader,
            fetcher,
            in_flight,
            max_age,
            context,
            outcomes: Vec::new(),
            own_lists: Vec::new(),
            fetches: Vec::new(),
            void_plans: 0,
        }
    }

    /// The view as it is now, with this search's own lists.
    pub async fn read(&self) -> ViewState {
        self.reader.read(self.max_age, &self.own_lists).await
    }

    /// How many lists count against the search's budget. Those of other searches do not.
    pub fn lists_asked_for(&self) -> usize {
        self.fetches.iter().filter(|fetch| !fetch.is_shared).count()
    }

    pub fn is_refused(&self) -> bool {
        self.context.permit.admission().is_refusal()
    }

    pub fn may_ask(&self) -> bool {
        Instant::now() < self.context.deadline && (self.outcomes.is_empty() || !self.is_refused())
    }

    /// Makes the plan's requests, and waits for them and for its shared fetches.
    pub async fn fetch(&mut self, plan: Plan, view: &ViewState) -> Round {
        let round = self.try_to_fetch(plan, view).await;
        if let Round::Void = round {
            self.void_plans += 1;
        }
        round
    }

    async fn try_to_fetch(&mut self, plan: Plan, view: &ViewState) -> Round {
        let deadline = self.context.deadline;
        let refusal = if plan.requests.is_empty() { None } else { self.reader.site.refusal(self.context) };
        let own = if let Some(refusal) = refusal {
            // These are never in flight, so no other search comes to share the refusal.
            plan.requests.iter().map(|request| Arc::new(FetchOutcome::not_asked(request, refusal.clone()))).collect()
        } else if self.reader.mode == Mode::Off {
            let fetch = async |request| {
                Arc::new(self.fetcher.fetch(&self.order(request, plan.narrowing.as_ref(), view), || ()).await)
            };
            join_all(plan.requests.into_iter().map(fetch)).await
        } else {
            let Some(flights) = self.launch(plan.requests, plan.narrowing.as_ref(), view) else { return Round::Void };
            wait_for(&flights, deadline).await
        };
        let shared = wait_for(&plan.shared, deadline).await;

        self.own_lists.extend_from_slice(&view.snapshot.lists);
        let time_left = deadline.saturating_duration_since(Instant::now());
        let may_ask_again = time_left >= self.reader.site.wrapper.timeout.mul_f64(WORTH_ASKING_AGAIN);
        let mut round = Round::Done;
        let own = own.into_iter().map(|outcome| (outcome, false));
        for (outcome, is_shared) in own.chain(shared.into_iter().map(|outcome| (outcome, true))) {
            self.fetches.push(Fetch::new(&outcome, is_shared || outcome.is_superseded));
            self.own_lists.extend(outcome.list.clone());
            let had_less = is_shared && outcome.reason.as_ref().is_some_and(IncompleteReason::is_of_one_search);
            if outcome.is_superseded || (had_less && may_ask_again) {
                round = Round::Void;
            } else {
                self.outcomes.push(outcome);
            }
        }
        round
    }

    /// Starts a fetch for each request. It starts none if the view has changed since the plan was made.
    fn launch(
        &self,
        requests: Vec<SiteRequest>,
        narrowing: Option<&NarrowingOrder>,
        view: &ViewState,
    ) -> Option<Vec<Arc<Flight>>> {
        if requests.is_empty() {
            return Some(Vec::new());
        }
        let ViewReader { site, subquery, key, name, clock, .. } = &self.reader;
        let flight = |request: &SiteRequest| {
            let region = coverage::region_of(&site.wrapper, subquery.pushed, request);
            Arc::new(Flight::new(request.clone(), region, clock.now()))
        };
        let flights: Vec<_> = requests.iter().map(flight).collect();
        let mark = (self.void_plans < MAX_VOID_PLANS).then_some(view.mark);
        for (registration, request) in self.in_flight.register(key, name, &flights, mark)?.into_iter().zip(requests) {
            self.fetcher.spawn(registration, self.order(request, narrowing, view));
        }
        Some(flights)
    }

    fn order(&self, request: SiteRequest, narrowing: Option<&NarrowingOrder>, view: &ViewState) -> FetchOrder {
        FetchOrder {
            site: Arc::clone(self.reader.site),
            view: Arc::clone(&self.reader.name),
            pushed: self.reader.subquery.pushed,
            request,
            known: Arc::clone(&view.known),
            may_be_superseded: self.void_plans < MAX_VOID_PLANS,
            narrowing: narrowing.cloned(),
            context: self.context.part(),
        }
    }
}

/// The outcomes of those flights whose sites answer by the deadline.
async fn wait_for(flights: &[Arc<Flight>], deadline: Instant) -> Vec<Arc<FetchOutcome>> {
    join_all(flights.iter().map(|flight| flight.wait(deadline))).await.into_iter().flatten().collect()
}
