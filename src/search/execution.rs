//! A search in progress, which can be read before every site has answered.
//!
//! A site is asked in rounds. Most need only one. For a capped site, the search looks at all its results after each
//! round, and asks again while some offer that it lacks could belong on the page.

use super::answer::Answer;
use super::fetched_trips::FetchedTrips;
use super::history::History;
use super::ranking;
use crate::fetch::{Admission, AdmissionPermit};
use crate::mediator::{
    self, FanOut, Integrated, Mediator, SearchContext, SearchGoal, SiteReport, SiteResult, SoughtHotel,
};
use crate::model::Clock;
use crate::query::Query;
use std::sync::Arc;
use tokio::sync::Semaphore;

/// How far a search has come.
enum Phase {
    /// It has only read the cache, and counts in no metric.
    Reading,
    /// The cache had all of it.
    Covered,
    /// Sites have been asked.
    Asking(Asking),
}

/// A search's dealings with the sites.
struct Asking {
    /// The sites that are still out.
    sites: FanOut<SiteResult>,
    /// The position of a site whose round has ended, until it is known whether another follows.
    returned: Option<usize>,
    /// It is given up when no site is out.
    permit: Option<Arc<AdmissionPermit>>,
    admission: Admission,
}

/// One search. If it is dropped, the cache's fetches go on and their lists are kept, but no further round begins.
pub struct SearchExecution<'a> {
    mediator: &'a Arc<Mediator>,
    history: &'a History,
    permits: &'a Arc<Semaphore>,
    fetched_trips: &'a FetchedTrips,
    clock: &'a Clock,
    context: Arc<SearchContext>,
    /// One of each for each site. For a site that is still out, they hold what was known before.
    results: Vec<SiteResult>,
    reports: Vec<SiteReport>,
    /// What the results make, once that is worked out and until they change.
    integrated: Option<Integrated>,
    phase: Phase,
}

impl<'a> SearchExecution<'a> {
    pub(super) async fn new(
        mediator: &'a Arc<Mediator>,
        history: &'a History,
        permits: &'a Arc<Semaphore>,
        fetched_trips: &'a FetchedTrips,
        clock: &'a Clock,
        query: &Query,
    ) -> Self {
        let context = Arc::new(mediator.rewrite(query.clone()));
        let results = mediator.cached_results(&context).await;
        let mut execution = Self {
            mediator,
            history,
            permits,
            fetched_trips,
            clock,
            context,
            reports: Vec::with_capacity(results.len()),
            results,
            integrated: None,
            phase: Phase::Reading,
        };
        for position in 0..execution.results.len() {
            let report = execution.plan_next_round(position).await;
            execution.reports.push(report);
        }
        execution
    }

    /// Whether no site is to be asked, so that asking would keep nobody waiting.
    pub fn is_covered(&self) -> bool {
        !self.results.iter().any(SiteResult::is_pending)
    }

    /// Asks the sites for what the cache lacks. From here on it counts as a search, in the sites' metrics, the
    /// planner's forecast and the price history.
    pub async fn ask_sites(&mut self) {
        if self.is_covered() {
            if !self.integrate().await.is_repeat {
                self.mediator.note_demand(&self.context);
            }
            self.phase = Phase::Covered;
        } else {
            self.mediator.note_demand(&self.context);
            let permit = match self.context.query.quota_share {
                Some(share) => AdmissionPermit::in_background(share),
                None => AdmissionPermit::for_one_of(self.permits),
            };
            let admission = permit.admission().clone();
            self.phase =
                Phase::Asking(Asking { sites: FanOut::default(), returned: None, permit: Some(permit), admission });
        }
        for position in 0..self.results.len() {
            self.ask_or_record(position);
        }
    }

    /// A search that was refused waits for nothing more.
    pub fn is_done(&self) -> bool {
        match &self.phase {
            Phase::Reading | Phase::Covered => true,
            Phase::Asking(asking) => asking.permit.is_none() || asking.admission.is_refusal(),
        }
    }

    /// How each site stands so far.
    pub fn reports(&self) -> &[SiteReport] {
        &self.reports
    }

    /// Waits for one more site's round, and begins its next. It may be cancelled, as may [`Self::finish`].
    pub async fn advance(&mut self) {
        if let Phase::Asking(asking) = &mut self.phase
            && asking.returned.is_none()
        {
            asking.returned = Mediator::next_result(&mut asking.sites, &mut self.results).await;
            self.integrated = None;
        }
        self.follow_up().await;
    }

    pub async fn finish(&mut self) {
        while !self.is_done() {
            self.advance().await;
        }
    }

    /// The answer so far.
    pub async fn answer(&mut self) -> Answer {
        self.follow_up().await;
        let is_final = !matches!(self.phase, Phase::Reading) && self.is_covered();
        let is_from_cache = matches!(self.phase, Phase::Covered);
        let mediator = self.mediator;
        let integrated = self.integrate().await;
        if is_final {
            mediator.remember(integrated);
        }
        let is_repeat = is_from_cache && integrated.is_repeat;
        let all = integrated.hotels.clone();
        let query = &self.context.query;
        Answer {
            hotels: ranking::page(&all, query.sort, query.offset, query.limit),
            all,
            sites: self.reports.clone(),
            is_repeat,
            is_overloaded: matches!(&self.phase, Phase::Asking(asking) if asking.admission.is_refusal()),
            validity: SiteResult::validity(&self.results),
            rates_date: self.context.rates.date(),
            old_rates_date: SiteResult::old_rates_date(&self.results, self.clock.now()),
            at: self.clock.now(),
        }
    }

    /// Deals with the site whose round has just ended, if there is one.
    async fn follow_up(&mut self) {
        let Phase::Asking(Asking { returned: Some(position), .. }) = self.phase else { return };
        self.reports[position] = self.plan_next_round(position).await;
        self.ask_or_record(position);
        if let Phase::Asking(asking) = &mut self.phase {
            asking.returned = None;
            if asking.sites.is_empty() {
                asking.permit = None;
                if self.context.query.quota_share.is_none() {
                    self.fetched_trips.note(&self.context.query);
                }
            }
        }
    }

    /// Decides what the site is asked next, and gives its report as it then stands.
    async fn plan_next_round(&mut self, position: usize) -> SiteReport {
        if mediator::needs_goal(&self.results[position], &self.context.query) {
            let goal = self.goal().await;
            mediator::plan_next_round(&mut self.results[position], &goal, &self.context);
        }
        let result = &mut self.results[position];
        if self.mediator.refuse_if_unavailable(&self.context, result).await {
            self.integrated = None;
        }
        self.mediator.report(&self.context, result)
    }

    async fn goal(&mut self) -> SearchGoal {
        let hotels = self.integrate().await.hotels.clone();
        let query = &self.context.query;
        if query.sought.is_empty() {
            return SearchGoal::Page(ranking::leaders(&hotels, query.sort, query.page_end()));
        }
        let mut sought = Vec::new();
        for id in query.sought.iter().copied() {
            let lowest_total = hotels.find(id).and_then(|hotel| hotel.lowest_total());
            sought.push(SoughtHotel { id, listings: self.mediator.listings_of(id).await, lowest_total });
        }
        SearchGoal::Hotels(sought)
    }

    async fn integrate(&mut self) -> &Integrated {
        let integrated = match self.integrated.take() {
            Some(integrated) => integrated,
            None => self.mediator.integrate(&self.context, &mut self.results).await,
        };
        self.integrated.insert(integrated)
    }

    /// Begins the site's next round. If it has none, this counts its part in its metrics, and notes its prices.
    fn ask_or_record(&mut self, position: usize) {
        let result = &self.results[position];
        if let Phase::Asking(Asking { sites, permit: Some(permit), .. }) = &mut self.phase
            && result.is_pending()
        {
            self.mediator.ask(sites, &self.context, position, result.clone(), permit);
            return;
        }
        self.reports[position].count(self.clock.now());
        for offers in result.offers() {
            self.history.note(offers);
        }
    }
}
