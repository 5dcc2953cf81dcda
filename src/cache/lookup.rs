//! One subquery's way through the cache: cover, plan, fetch, and cover again.

use super::explanation::Explanation;
use super::in_flight::Flight;
use super::mode::Mode;
use super::reader::ViewState;
use super::rounds::{Plan, Round, Rounds};
use super::snapshot::{Cover, MaxAge, ViewSnapshot};
use crate::sites::IncompleteReason;
use std::sync::Arc;

/// Who chooses the next requests.
#[derive(Clone, Copy, PartialEq)]
enum Strategy {
    /// The planner, which may ask for slivers of the remainder or for more than it.
    Planned,
    /// Nobody: they are the very requests that a search with no cache makes. This follows a plan that left a gap, as
    /// when a wider list meets a cap, so the cache is never worse than none.
    Plain,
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
    /// How many lists count against the search's budget.
    pub lists_asked_for: usize,
}

/// The state of one look-up.
pub struct Lookup<'a> {
    rounds: Rounds<'a>,
}

impl<'a> Lookup<'a> {
    pub fn new(rounds: Rounds<'a>) -> Self {
        Self { rounds }
    }

    pub async fn run(mut self) -> LookupResult {
        let mut strategy = if self.rounds.reader.mode == Mode::Semantic { Strategy::Planned } else { Strategy::Plain };
        let (mut view, mut cover) = self.cover().await;
        let explanation = Explanation::new(self.rounds.reader.subquery, &cover);
        while !cover.missing.is_empty() && self.rounds.may_ask() {
            let plan = self.plan(strategy, &view, &cover);
            let has_own_requests = !plan.requests.is_empty();
            let round = self.rounds.fetch(plan, &view).await;
            (view, cover) = self.cover().await;
            match (round, strategy) {
                (Round::Void, _) => {}
                (Round::Done, Strategy::Plain) => break,
                (Round::Done, Strategy::Planned) => {
                    if has_own_requests && !cover.missing.is_empty() && !self.rounds.is_refused() {
                        self.rounds
                            .fetcher
                            .planners
                            .of(&self.rounds.reader.site.wrapper)
                            .lock()
                            .pause(self.rounds.reader.clock.now());
                    }
                    strategy = Strategy::Plain;
                }
            }
        }
        self.finish(view.snapshot, cover, explanation).await
    }

    /// Reads the view, and works out what it lacks. A request that has failed is no longer missing, but a reason.
    async fn cover(&self) -> (ViewState, Cover) {
        let view = self.rounds.read().await;
        let mut cover = view.snapshot.cover(&self.rounds.reader.site.wrapper, self.rounds.reader.subquery);
        cover.missing.retain(|request| {
            let Some(outcome) = self.rounds.outcomes.iter().rfind(|outcome| outcome.request == *request) else {
                return true;
            };
            cover.reasons.extend(outcome.reason.clone());
            false
        });
        (view, cover)
    }

    fn plan(&self, strategy: Strategy, view: &ViewState, cover: &Cover) -> Plan {
        if strategy == Strategy::Planned {
            let wrapper = &self.rounds.reader.site.wrapper;
            let helps = |flight: &&Arc<Flight>| !flight.region.and(&cover.remainder).is_empty();
            let shared: Vec<_> = view.flights.iter().filter(helps).cloned().collect();
            let expected = shared.iter().fold(view.snapshot.covered.clone(), |all, flight| all.or(&flight.region));
            let planner = self.rounds.fetcher.planners.of(wrapper);
            let requests =
                planner.lock().plan(wrapper, self.rounds.reader.subquery, &expected, self.rounds.reader.clock.now());
            if let Some(requests) = requests {
                return Plan { shared, requests, narrowing: None };
            }
        }
        let mut plan = Plan::default();
        for request in &cover.missing {
            match view.flights.iter().find(|flight| flight.request == *request) {
                Some(flight) => plan.shared.push(Arc::clone(flight)),
                None => plan.requests.push(request.clone()),
            }
        }
        plan
    }

    async fn finish(self, snapshot: ViewSnapshot, cover: Cover, mut explanation: Explanation) -> LookupResult {
        let lists_asked_for = self.rounds.lists_asked_for();
        explanation.fetches = self.rounds.fetches;
        if cover.missing.is_empty() && !cover.reasons.iter().any(IncompleteReason::is_failure) {
            return LookupResult { snapshot, explanation, reasons: cover.reasons, has_answered: true, lists_asked_for };
        }
        // What the planner's requests met comes first, since it may be why the site was then suspended.
        let met = self.rounds.outcomes.iter().filter_map(|outcome| outcome.reason.clone());
        let mut reasons: Vec<_> = met.filter(IncompleteReason::is_failure).chain(cover.reasons).collect();
        if !cover.missing.is_empty() {
            reasons.push(IncompleteReason::TIMEOUT);
        }
        let mut fetched = self.rounds.outcomes.iter().filter_map(|outcome| outcome.list.as_ref());
        let has_answered = cover.lists > 0 || fetched.any(|list| !list.listings.rows.is_empty());
        let mut own_lists = self.rounds.own_lists;
        own_lists.retain(|list| !list.listings.rows.is_empty() || !list.coverage.is_interrupted);
        let snapshot = self.rounds.reader.read(MaxAge::StaleIfError, &own_lists).await.snapshot;
        LookupResult { snapshot, explanation, reasons, has_answered, lists_asked_for }
    }
}
