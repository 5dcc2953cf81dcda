//! Puts the parts of a searcher together.

use crate::admin::access::Access;
use crate::cache::{CacheSettings, Mode, OfferCache};
use crate::db::{Database, Location, OpenError};
use crate::exchange::{Exchange, RatesSource};
use crate::fetch::{Client, FetchError};
use crate::geocoder::Geocoder;
use crate::hotels::HotelResolver;
use crate::mediator::{Mediator, MediatorSettings, ResolvingIdentifier};
use crate::model::{ChangeCounters, Clock, Currency, Generation};
use crate::search::{FetchedTrips, History, Searcher};
use crate::sites::catalog::{BaseDefinitions, CatalogError, SiteCatalog, SwitchOptions};
use crate::sites::{ActiveSites, SiteEnvironment};
use crate::store::{MemoryUsage, Store, StoreError};
use crate::watches::{WatchSettings, Watches};
use std::sync::Arc;
use tokio::sync::Semaphore;
use url::Url;

/// What an operator chooses of an engine.
pub struct Settings {
    pub wrappers: BaseDefinitions,
    pub switches: SwitchOptions,
    pub database: Location,
    pub allow_private_sites: bool,
    /// The one that is preferred comes first.
    pub exchange_rates: Vec<RatesSource>,
    pub geocoder: Option<Url>,
    /// For searches that name none.
    pub currency: Currency,
    pub cache: Mode,
    pub cache_memory: u64,
    pub cache_disk: u64,
    /// How long the prices that searches see are kept.
    pub history_days: u16,
    /// How many searches may be out at the sites at once.
    pub max_searches: u16,
    pub watches: WatchSettings,
    pub clock: Clock,
}

/// Why an engine could not start.
#[derive(Debug, thiserror::Error)]
pub enum StartError {
    #[error("cannot open {0}: {1}")]
    Database(String, OpenError),
    #[error("cannot read the exchange rates: {0}")]
    Rates(String),
    #[error("{0}: {1}")]
    UnknownSource(&'static str, String),
    #[error(transparent)]
    Client(#[from] FetchError),
    #[error(transparent)]
    Store(#[from] StoreError),
    #[error(transparent)]
    SiteCatalog(#[from] CatalogError),
}

/// How `--cache-memory` is divided, in bytes.
struct MemoryShares {
    lists: usize,
    /// A slice counts its lists too, so what both hold is counted twice.
    slices: usize,
    queries: usize,
    responses: usize,
}

impl MemoryShares {
    fn of(budget: u64) -> Self {
        let part = usize::try_from(budget).unwrap_or(usize::MAX) / 64;
        Self { lists: 26 * part, slices: 33 * part, queries: part, responses: 4 * part }
    }
}

/// A searcher, with the site catalog, the watches, the admin's access and the storage that it runs on.
pub struct Engine {
    pub searcher: Searcher,
    pub catalog: SiteCatalog,
    pub watches: Watches,
    pub access: Access,
    pub database: Arc<Database>,
    pub store: Arc<Store>,
    /// The share of the cache's memory that is left for a server's cached responses.
    pub response_cache_memory: usize,
}

impl Engine {
    /// Makes no request, and starts no background work.
    pub async fn start(settings: Settings) -> Result<Arc<Self>, StartError> {
        let clock = settings.clock;
        let name = settings.database.to_string();
        let database =
            Arc::new(Database::open(settings.database).await.map_err(|error| StartError::Database(name, error))?);
        let exchange = Exchange::open(settings.exchange_rates, Arc::clone(&database), clock.clone());
        let exchange = Arc::new(exchange.await.map_err(StartError::Rates)?);

        let client = Client::new(settings.allow_private_sites)?;
        let allow_private = settings.watches.allow_private;
        let notice_client =
            if allow_private == settings.allow_private_sites { client.clone() } else { Client::new(allow_private)? };
        let watches = Watches::new(settings.watches, Arc::clone(&database), notice_client, clock.clone());
        let sites = Arc::new(ActiveSites::default());
        let generation = Generation::default();
        let environment = SiteEnvironment { client, database: Arc::clone(&database), clock: clock.clone() };
        let catalog = SiteCatalog::new(
            settings.wrappers,
            settings.switches.clone(),
            environment,
            Arc::clone(&sites),
            generation.clone(),
        );
        catalog.reload().await?;
        for (option, ids) in [("--enable", &settings.switches.enabled), ("--disable", &settings.switches.disabled)] {
            for id in ids {
                catalog.find(id).map_err(|cause| StartError::UnknownSource(option, cause))?;
            }
        }

        let store = Arc::new(Store::new(database.clone(), clock.clone()));
        let prices = store.cache("prices");
        prices.limit_database_to(settings.cache_disk);
        let memory = MemoryShares::of(settings.cache_memory);
        let changes = ChangeCounters::default();
        let resolver = Arc::new(HotelResolver::new(&store, Arc::clone(&database), changes.clone(), clock.clone())?);
        let cache = Arc::new(OfferCache::new(CacheSettings {
            mode: settings.cache,
            store: prices,
            memory: memory.lists,
            identifier: Arc::new(ResolvingIdentifier(Arc::clone(&resolver))),
            database: Arc::clone(&database),
            generation: generation.clone(),
            changes: changes.clone(),
            clock: clock.clone(),
        })?);
        cache.reload().await?;
        cache.load_stats().await;
        let mediator = Arc::new(Mediator::new(MediatorSettings {
            sites: Arc::clone(&sites),
            cache: Arc::clone(&cache),
            resolver: Arc::clone(&resolver),
            exchange: Arc::clone(&exchange),
            generation: generation.clone(),
            changes: changes.clone(),
            clock: clock.clone(),
            slices_memory: memory.slices,
            queries_memory: memory.queries,
        }));
        let access = Access::new(Arc::clone(&database), clock.clone());
        let searcher = Searcher {
            mediator,
            sites,
            cache,
            resolver,
            exchange,
            geocoder: settings.geocoder.map(|url| Geocoder::new(url, clock.clone())).transpose()?,
            history: History::new(Arc::clone(&database), settings.history_days),
            search_permits: Arc::new(Semaphore::new(settings.max_searches.into())),
            max_searches: settings.max_searches.into(),
            fetched_trips: FetchedTrips::default(),
            generation,
            changes,
            clock,
            currency: settings.currency,
        };
        Ok(Arc::new(Self {
            searcher,
            catalog,
            watches,
            access,
            database,
            store,
            response_cache_memory: memory.responses,
        }))
    }

    /// What each table and cache holds in memory.
    pub fn memory_usages(&self) -> Vec<MemoryUsage> {
        let mut all = self.store.memory_usages();
        all.extend(self.searcher.resolver.memory_usages());
        all.extend(self.searcher.mediator.memory_usages());
        all
    }

    /// Takes in what the folder, the commands and other servers have changed. What fails is tried again next time.
    pub async fn catch_up(&self) {
        if let Err(error) = self.catalog.reload().await {
            tracing::debug!("the wrappers stay as they were: {error}");
        }
        if let Err(error) = self.searcher.cache.reload().await {
            tracing::debug!("the purges and suspended filters stay as they were: {error}");
        }
    }
}

#[cfg(test)]
mod tests;
