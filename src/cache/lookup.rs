//! One subquery's way through the cache: cover, plan, fetch, and cover again.

use super::cached_list::CachedList;
use super::coverage;
use super::explanation::{Explanation, Fetch};
use super::fetcher::{FetchOrder, Fetcher};
use super::in_flight::{FetchOutcome, Flight, InFlight};
use super::mode::Mode;
use super::reader::{ViewReader, ViewState};
use super::snapshot::{Cover, MaxAge, ViewSnapshot};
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

/// Who chooses the next requests.
#[derive(Clone, Copy, PartialEq)]
enum Strategy {
    /// The planner, which may ask for slivers of the remainder or for more than it.
    Planned,
    /// Nobody: they are the very requests that a search with no cache makes. This follows a plan that left a gap, as
    /// when a wider list meets a cap, so the cache is never worse than none.
    Plain,
}

/// The next round of fetches.
struct Plan {
    /// Other searches' fetches to wait for.
    shared: Vec<Arc<Flight>>,
    requests: Vec<SiteRequest>,
}

/// How a round of fetches ended.
enum Round {
    /// Each fetch has landed, or this search's time has run out.
    Done,
    /// The plan no longer fits: the view changed before it was launched, another server fetched some of it, or a
    /// shared fetch had less time than this search has.
    Void,
}

/// What the cache gives for one subquery, after asking the site for what it lacked.
pub struct LookupResult {
    /// It has expired lists too if the site is failing.
    pub snapshot: ViewSnapshot,
    pub explanation: Explanation,
    /// Why it is not whole, the most telling first.
    pub reasons: Vec<IncompleteReason>,
    /// Whether any of the subquery was answered, even with "nothing".
    pub has_answered: bool,
}

/// The state of one look-up.
pub struct Lookup<'a> {
    reader: ViewReader<'a>,
    fetcher: &'a Arc<Fetcher>,
    in_flight: &'a Arc<InFlight>,
    max_age: MaxAge,
    context: &'a FetchContext,
    /// How the fetches that it has waited for ended. None of their requests is made again.
    outcomes: Vec<Arc<FetchOutcome>>,
    /// The lists that it has fetched or planned on.
    own_lists: Vec<CachedList>,
    fetches: Vec<Fetch>,
    void_plans: usize,
}

impl<'a> Lookup<'a> {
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

    pub async fn run(mut self) -> LookupResult {
        let mut strategy = if self.reader.mode == Mode::Semantic { Strategy::Planned } else { Strategy::Plain };
        let (mut view, mut cover) = self.cover().await;
        let explanation = Explanation::new(self.reader.subquery, &cover);
        while !cover.missing.is_empty() && self.may_ask() {
            let plan = self.plan(strategy, &view, &cover);
            let has_own_requests = !plan.requests.is_empty();
            let round = self.fetch(plan, &view).await;
            (view, cover) = self.cover().await;
            match (round, strategy) {
                (Round::Void, _) => self.void_plans += 1,
                (Round::Done, Strategy::Plain) => break,
                (Round::Done, Strategy::Planned) => {
                    if has_own_requests && !cover.missing.is_empty() && !self.is_refused() {
                        self.fetcher.planners.of(&self.reader.site.wrapper).lock().pause(self.reader.clock.now());
                    }
                    strategy = Strategy::Plain;
                }
            }
        }
        self.finish(view.snapshot, cover, explanation).await
    }

    fn is_refused(&self) -> bool {
        self.context.permit.admission().is_refusal()
    }

    fn may_ask(&self) -> bool {
        Instant::now() < self.context.deadline && (self.outcomes.is_empty() || !self.is_refused())
    }

    /// Reads the view, and works out what it lacks. A request that has failed is no longer missing, but a reason.
    async fn cover(&self) -> (ViewState, Cover) {
        let view = self.reader.read(self.max_age, &self.own_lists).await;
        let mut cover = view.snapshot.cover(&self.reader.site.wrapper, self.reader.subquery);
        cover.missing.retain(|request| {
            let Some(outcome) = self.outcomes.iter().rfind(|outcome| outcome.request == *request) else { return true };
            cover.reasons.extend(outcome.reason.clone());
            false
        });
        (view, cover)
    }

    fn plan(&self, strategy: Strategy, view: &ViewState, cover: &Cover) -> Plan {
        if strategy == Strategy::Planned {
            let wrapper = &self.reader.site.wrapper;
            let helps = |flight: &&Arc<Flight>| !flight.region.and(&cover.remainder).is_empty();
            let shared: Vec<_> = view.flights.iter().filter(helps).cloned().collect();
            let expected = shared.iter().fold(view.snapshot.covered.clone(), |all, flight| all.or(&flight.region));
            let planner = self.fetcher.planners.of(wrapper);
            let requests = planner.lock().plan(wrapper, self.reader.subquery, &expected, self.reader.clock.now());
            if let Some(requests) = requests {
                return Plan { shared, requests };
            }
        }
        let mut plan = Plan { shared: Vec::new(), requests: Vec::new() };
        for request in &cover.missing {
            match view.flights.iter().find(|flight| flight.request == *request) {
                Some(flight) => plan.shared.push(Arc::clone(flight)),
                None => plan.requests.push(request.clone()),
            }
        }
        plan
    }

    /// Makes the plan's requests, and waits for them and for its shared fetches.
    async fn fetch(&mut self, plan: Plan, view: &ViewState) -> Round {
        let deadline = self.context.deadline;
        let refusal = if plan.requests.is_empty() { None } else { self.reader.site.refusal(self.context) };
        let own = if let Some(refusal) = refusal {
            // These are never in flight, so no other search comes to share the refusal.
            plan.requests.iter().map(|request| Arc::new(FetchOutcome::not_asked(request, refusal.clone()))).collect()
        } else if self.reader.mode == Mode::Off {
            let fetch = async |request| Arc::new(self.fetcher.fetch(&self.order(request, view), || ()).await);
            join_all(plan.requests.into_iter().map(fetch)).await
        } else {
            let Some(flights) = self.launch(plan.requests, view) else { return Round::Void };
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
            let had_less_time = is_shared && outcome.reason.as_ref().is_some_and(IncompleteReason::is_timeout);
            if outcome.is_superseded || (had_less_time && may_ask_again) {
                round = Round::Void;
            } else {
                self.outcomes.push(outcome);
            }
        }
        round
    }

    /// Starts a fetch for each request. It starts none if the view has changed since the plan was made.
    fn launch(&self, requests: Vec<SiteRequest>, view: &ViewState) -> Option<Vec<Arc<Flight>>> {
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
            self.fetcher.spawn(registration, self.order(request, view));
        }
        Some(flights)
    }

    fn order(&self, request: SiteRequest, view: &ViewState) -> FetchOrder {
        FetchOrder {
            site: Arc::clone(self.reader.site),
            view: Arc::clone(&self.reader.name),
            pushed: self.reader.subquery.pushed,
            request,
            known: Arc::clone(&view.known),
            may_be_superseded: self.void_plans < MAX_VOID_PLANS,
            context: self.context.part(),
        }
    }

    async fn finish(self, snapshot: ViewSnapshot, cover: Cover, mut explanation: Explanation) -> LookupResult {
        explanation.fetches = self.fetches;
        if cover.missing.is_empty() && !cover.reasons.iter().any(IncompleteReason::is_failure) {
            return LookupResult { snapshot, explanation, reasons: cover.reasons, has_answered: true };
        }
        // What the planner's requests met comes first, since it may be why the site was then suspended.
        let met = self.outcomes.iter().filter_map(|outcome| outcome.reason.clone());
        let mut reasons: Vec<_> = met.filter(IncompleteReason::is_failure).chain(cover.reasons).collect();
        if !cover.missing.is_empty() {
            reasons.push(IncompleteReason::TIMEOUT);
        }
        let mut fetched = self.outcomes.iter().filter_map(|outcome| outcome.list.as_ref());
        let has_answered = cover.lists > 0 || fetched.any(|list| !list.listings.rows.is_empty());
        let mut own_lists = self.own_lists;
        own_lists.retain(|list| !list.listings.rows.is_empty() || !list.coverage.is_interrupted);
        let snapshot = self.reader.read(MaxAge::StaleIfError, &own_lists).await.snapshot;
        LookupResult { snapshot, explanation, reasons, has_answered }
    }
}

/// The outcomes of those flights whose sites answer by the deadline.
async fn wait_for(flights: &[Arc<Flight>], deadline: Instant) -> Vec<Arc<FetchOutcome>> {
    join_all(flights.iter().map(|flight| flight.wait(deadline))).await.into_iter().flatten().collect()
}
