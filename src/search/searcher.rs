//! What the front ends call.

use super::answer::Answer;
use super::execution::SearchExecution;
use super::facets::Facets;
use super::fetched_trips::FetchedTrips;
use super::history::History;
use super::place_finder::PlaceFinder;
use crate::cache::OfferCache;
use crate::exchange::Exchange;
use crate::geocoder::Geocoder;
use crate::hotels::HotelResolver;
use crate::mediator::{Capabilities, Mediator, SiteResult};
use crate::model::{ChangeCounters, Clock, Currency, Generation, Place, Validity};
use crate::query::destinations::Destinations;
use crate::query::{Form, Query, QueryError};
use crate::sites::ActiveSites;
use std::sync::Arc;
use tokio::sync::Semaphore;

/// All that searches share.
pub struct Searcher {
    pub mediator: Arc<Mediator>,
    pub sites: Arc<ActiveSites>,
    pub cache: Arc<OfferCache>,
    pub resolver: Arc<HotelResolver>,
    pub exchange: Arc<Exchange>,
    pub geocoder: Option<Geocoder>,
    pub history: History,
    /// One for each search that may be out at the sites.
    pub search_permits: Arc<Semaphore>,
    pub max_searches: usize,
    pub fetched_trips: FetchedTrips,
    pub generation: Generation,
    pub changes: ChangeCounters,
    pub clock: Clock,
    /// For searches that name none.
    pub currency: Currency,
}

impl Searcher {
    /// It knows an address only if the geocoder has been asked for it lately.
    pub fn parse(&self, form: &Form) -> Result<Query, QueryError> {
        form.parse_for(self.destinations(form)?, self.clock.now(), self.currency)
    }

    /// As [`Self::parse`], but the geocoder is asked for what is unknown, and the error for that has suggestions.
    pub async fn parse_or_suggest(&self, form: &Form) -> Result<Query, QueryError> {
        match self.parse(form) {
            Err(error) if error.unknown_city.is_some() => Box::pin(self.place_finder().look_further(form)).await?,
            parsed => return parsed,
        }
        self.parse(form)
    }

    pub fn destinations(&self, form: &Form) -> Result<Destinations, QueryError> {
        Destinations::new(form, |text| self.place_finder().read(text))
    }

    pub fn place_finder(&self) -> PlaceFinder<'_> {
        PlaceFinder(self.geocoder.as_ref())
    }

    /// Reads the cache, and asks no site until the search is told to.
    pub async fn begin(&self, query: &Query) -> SearchExecution<'_> {
        let Self { mediator, history, search_permits, fetched_trips, clock, .. } = self;
        SearchExecution::new(mediator, history, search_permits, fetched_trips, clock, query).await
    }

    /// How many visitors' searches are out at the sites.
    pub fn searches_out(&self) -> usize {
        self.max_searches.saturating_sub(self.search_permits.available_permits())
    }

    /// Asks all sites at once. A site that fails is reported in the answer, and never fails the search.
    pub async fn search(&self, query: &Query) -> Answer {
        let mut execution = self.begin(query).await;
        execution.ask_sites().await;
        execution.finish().await;
        execution.answer().await
    }

    /// What the cache knows of the answer. No site is asked.
    pub async fn get_cached(&self, query: &Query) -> Answer {
        self.begin(query).await.answer().await
    }

    /// The counts of what the cache has for a query, and how long they hold. No site is asked.
    pub async fn cached_facets(&self, query: Query) -> (Facets, Option<Validity>) {
        let context = self.mediator.rewrite(query);
        let mut results = self.mediator.cached_results(&context).await;
        let hotels = self.mediator.hotels(&context, &mut results).await;
        (Facets::new(hotels), SiteResult::validity(&results))
    }

    /// What the sites that serve these places can tell. With no place, it is of all sites.
    pub fn capabilities(&self, places: &[Place]) -> Capabilities {
        Capabilities(if places.is_empty() { self.sites.all().to_vec() } else { self.sites.serving(places) })
    }

    /// Whether nothing has changed that an answer with this validity was made from.
    pub fn still_holds(&self, validity: &Validity) -> bool {
        validity.holds(&self.changes, self.clock.now())
    }

    /// Keeps the Bloom filters, the quotas' use as it is shown, hotels' matches and the price history up to date.
    pub async fn upkeep(&self) {
        self.sites.refresh_quotas().await;
        self.cache.upkeep().await;
        self.mediator.upkeep().await;
        self.resolver.save_pending().await;
        self.history.upkeep(self.clock.now()).await;
    }
}
