//! A search in progress, which can be read before every site has answered.

use super::answer::Answer;
use super::history::History;
use super::ranking;
use crate::fetch::{Admission, AdmissionPermit};
use crate::mediator::{FanOut, HotelSet, Mediator, SearchContext, SiteReport, SiteResult};
use crate::model::Clock;
use crate::query::Query;
use std::sync::Arc;
use tokio::sync::Semaphore;

/// How far a search has come.
enum Phase {
    /// It has only read the cache, and counts in no metric.
    Reading,
    /// The cache had all of it.
    Covered { hotels: HotelSet, is_repeat: bool },
    /// Sites have been asked. Those that are still out are in `sites`.
    Asking { sites: FanOut<SiteResult>, admission: Admission },
}

/// One search. If it is dropped, the cache's fetches go on, and their lists are kept.
pub struct SearchExecution<'a> {
    mediator: &'a Arc<Mediator>,
    history: &'a History,
    permits: &'a Arc<Semaphore>,
    clock: &'a Clock,
    context: Arc<SearchContext>,
    /// One of each for each site. For a site that is still out, they hold what the cache had.
    results: Vec<SiteResult>,
    reports: Vec<SiteReport>,
    phase: Phase,
}

impl<'a> SearchExecution<'a> {
    pub(super) async fn new(
        mediator: &'a Arc<Mediator>,
        history: &'a History,
        permits: &'a Arc<Semaphore>,
        clock: &'a Clock,
        query: &Query,
    ) -> Self {
        let context = Arc::new(mediator.rewrite(query.clone()));
        let results = mediator.results_at_once(&context).await;
        let reports = results.iter().map(|result| mediator.report(&context, result)).collect();
        Self { mediator, history, permits, clock, context, results, reports, phase: Phase::Reading }
    }

    /// Whether no site is waited for, so that asking would keep nobody waiting.
    pub fn is_covered(&self) -> bool {
        !self.results.iter().any(|result| result.is_waiting)
    }

    /// Asks the sites for what the cache lacks. From here on it counts as a search, in the sites' metrics, the
    /// planner's forecast and the price history.
    pub async fn ask_sites(&mut self) {
        if self.is_covered() {
            let integrated = self.mediator.integrate(&self.context, &mut self.results).await;
            if !integrated.is_repeat {
                self.mediator.note_demand(&self.context);
            }
            self.phase = Phase::Covered { hotels: integrated.hotels, is_repeat: integrated.is_repeat };
        } else {
            self.mediator.note_demand(&self.context);
            let permit = AdmissionPermit::for_one_of(self.permits);
            let sites = self.mediator.fan_out(&self.context, &self.results, &permit);
            self.phase = Phase::Asking { sites, admission: permit.admission().clone() };
        }
        for position in (0..self.results.len()).filter(|position| !self.results[*position].is_waiting) {
            self.record(position);
        }
    }

    /// A search that was refused waits for nothing more.
    pub fn is_done(&self) -> bool {
        match &self.phase {
            Phase::Reading | Phase::Covered { .. } => true,
            Phase::Asking { sites, admission } => sites.is_empty() || admission.is_refusal(),
        }
    }

    /// Waits for one more site. It may be cancelled, as may [`Self::finish`].
    pub async fn advance(&mut self) {
        if let Phase::Asking { sites, .. } = &mut self.phase
            && let Some(position) = Mediator::next_result(sites, &mut self.results).await
        {
            self.reports[position] = self.mediator.report(&self.context, &self.results[position]);
            self.record(position);
        }
    }

    pub async fn finish(&mut self) {
        while !self.is_done() {
            self.advance().await;
        }
    }

    /// The answer so far.
    pub async fn answer(&mut self) -> Answer {
        let all = match &self.phase {
            Phase::Covered { hotels, .. } => hotels.clone(),
            Phase::Asking { sites, .. } if sites.is_empty() => {
                self.mediator.integrate(&self.context, &mut self.results).await.hotels
            }
            Phase::Reading | Phase::Asking { .. } => self.mediator.hotels(&self.context, &mut self.results).await,
        };
        let query = &self.context.query;
        Answer {
            hotels: ranking::page(&all, query.sort, query.offset, query.limit),
            all,
            sites: self.reports.clone(),
            is_repeat: matches!(self.phase, Phase::Covered { is_repeat: true, .. }),
            is_overloaded: matches!(&self.phase, Phase::Asking { admission, .. } if admission.is_refusal()),
            validity: SiteResult::validity(&self.results),
            rates_date: self.context.rates.date(),
            at: self.clock.now(),
        }
    }

    /// Counts one site's part in its metrics, and notes its prices.
    fn record(&self, position: usize) {
        self.reports[position].count(self.clock.now());
        for offers in self.results[position].offers() {
            self.history.note(offers);
        }
    }
}
