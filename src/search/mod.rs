//! One search, from query to ranked page of hotels. `web` and `cli` search through this alone.

mod answer;
mod execution;
mod facets;
pub mod flexible;
mod history;
mod hotels;
mod part;
mod whole;

pub use answer::{Answer, Hotel, Quote, SiteReport};
pub use execution::SearchExecution;
pub use facets::{FacetCount, Facets};
pub use history::{History, Series};

use crate::cache::{OfferCache, QueryCache};
use crate::exchange::Exchange;
use crate::hotels::HotelResolver;
use crate::model::{Clock, Currency, Generation};
use crate::query::{Form, Query, QueryError};
use crate::sites::ActiveSites;
use std::sync::Arc;

pub struct Searcher {
    pub sites: Arc<ActiveSites>,
    pub generation: Generation,
    /// One for each search that may be out at the sites.
    pub search_permits: Arc<tokio::sync::Semaphore>,
    pub cache: Arc<OfferCache>,
    pub answers: QueryCache<execution::Merged>,
    pub wholes: QueryCache<whole::Whole>,
    pub resolver: HotelResolver,
    pub history: History,
    pub exchange: Arc<Exchange>,
    pub clock: Clock,
    /// For searches that name none.
    pub currency: Currency,
}

/// Adds an unknown city's suggestions, which are found on a blocking thread.
pub async fn with_suggestions(error: QueryError) -> QueryError {
    if error.unknown_city.is_none() {
        return error;
    }
    let copy = error.clone();
    tokio::task::spawn_blocking(|| copy.with_suggestions()).await.unwrap_or(error)
}

impl Searcher {
    pub fn parse(&self, form: &Form) -> Result<Query, QueryError> {
        form.parse(self.clock.now(), self.currency)
    }

    /// As [`Self::parse`], and the error for an unknown city has suggestions.
    pub async fn parse_or_suggest(&self, form: &Form) -> Result<Query, QueryError> {
        match self.parse(form) {
            Ok(query) => Ok(query),
            Err(error) => Err(with_suggestions(error).await),
        }
    }

    /// Asks all sites at once. A site that fails is reported in the answer, and never fails the search.
    pub async fn search(&self, query: &Query) -> Answer {
        let mut running = SearchExecution::new(self, query).await.ask_sites();
        running.finish().await;
        running.answer().await
    }

    /// What the cache knows of the answer. No site is asked.
    pub async fn get_cached(&self, query: &Query) -> Answer {
        SearchExecution::new(self, query).await.answer().await
    }

    /// Keeps the cache's Bloom filters, the quotas' use as it is shown, and the price history up to date.
    pub async fn upkeep(&self) {
        self.sites.refresh_quotas().await;
        self.cache.upkeep().await;
        self.resolver.save_pending().await;
        self.answers.upkeep(self.clock.now()).await;
        self.wholes.upkeep(self.clock.now()).await;
        self.history.upkeep(self.clock.now()).await;
    }
}
