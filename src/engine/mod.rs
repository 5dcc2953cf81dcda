//! Puts the parts of a searcher together, and keeps them in order while it serves.

use crate::admin::access::Access;
use crate::cache::{Mode, OfferCache, QueryCache};
use crate::db::{Database, Invalidation, Location, OpenError};
use crate::exchange::{Exchange, RatesSource};
use crate::fetch::{Client, FetchError};
use crate::hotels::HotelResolver;
use crate::model::{Clock, Currency, Generation, gazetteer};
use crate::search::{History, Searcher};
use crate::sites::catalog::{Base, CatalogError, SiteCatalog};
use crate::sites::{ActiveSites, SiteEnvironment};
use crate::store::{Store, StoreError};
use std::sync::Arc;
use std::time::Duration;
use tokio::sync::{Notify, Semaphore};

const UPKEEP_EVERY: Duration = Duration::from_secs(5);
const UPKEEPS_A_PRUNING: u64 = 12;
/// How long a server that is stopping waits for fetches that no visitor waits for.
const LAST_FETCHES: Duration = Duration::from_secs(3);

pub struct Settings {
    pub wrappers: Base,
    pub database: Location,
    pub allow_private_sites: bool,
    pub exchange_rates: RatesSource,
    /// For searches that name none.
    pub currency: Currency,
    pub cache: Mode,
    pub cache_memory: u64,
    pub cache_disk: u64,
    /// How long the prices that searches see are kept.
    pub history_days: u16,
    /// How many searches may be out at the sites at once.
    pub max_searches: u16,
    pub clock: Clock,
}

#[derive(Debug, thiserror::Error)]
pub enum StartError {
    #[error("cannot open {0}: {1}")]
    Database(String, OpenError),
    #[error("cannot read the exchange rates: {0}")]
    Rates(String),
    #[error(transparent)]
    Client(#[from] FetchError),
    #[error(transparent)]
    Store(#[from] StoreError),
    #[error(transparent)]
    SiteCatalog(#[from] CatalogError),
}

pub struct Engine {
    pub searcher: Searcher,
    pub catalog: SiteCatalog,
    pub access: Access,
    pub database: Arc<Database>,
    pub store: Arc<Store>,
    /// The share of the cache's memory that is left for a server's ready replies.
    pub response_cache_memory: usize,
    /// Brings the next catching up forward.
    nudge: Notify,
}

impl Engine {
    /// Makes no request, and starts no background work.
    pub async fn start(settings: Settings) -> Result<Arc<Self>, StartError> {
        let reading = tokio::task::spawn_blocking(gazetteer::load);
        let clock = settings.clock;
        let name = settings.database.to_string();
        let database =
            Arc::new(Database::open(settings.database).await.map_err(|error| StartError::Database(name, error))?);
        let exchange = Exchange::open(settings.exchange_rates, Arc::clone(&database), clock.clone());
        let exchange = Arc::new(exchange.await.map_err(StartError::Rates)?);

        let client = Client::new(settings.allow_private_sites)?;
        let (sites, generation) = (Arc::new(ActiveSites::default()), Generation::default());
        let environment = SiteEnvironment { client, database: Arc::clone(&database), clock: clock.clone() };
        let catalog = SiteCatalog::new(settings.wrappers, environment, Arc::clone(&sites), generation.clone());
        catalog.reload().await?;

        let store = Arc::new(Store::new(database.clone(), clock.clone()));
        let prices = store.cache("prices");
        prices.limit_database_to(settings.cache_disk);
        let memory = usize::try_from(settings.cache_memory).unwrap_or(usize::MAX);
        let cache = Arc::new(OfferCache::new(
            settings.cache,
            &prices,
            memory - memory / 4,
            Arc::clone(&database),
            generation.clone(),
            clock.clone(),
        )?);
        cache.reload_purges().await?;
        let (answers, wholes) =
            (QueryCache::new(&prices, "answers", memory / 16)?, QueryCache::new(&prices, "trips", memory / 8)?);
        let resolver = HotelResolver::new(&store, Arc::clone(&database), generation.clone(), clock.clone())?;
        // If it failed, the first search reads the gazetteer instead.
        let _ = reading.await;
        let history = History::new(Arc::clone(&database), settings.history_days);
        let access = Access::new(Arc::clone(&database), clock.clone());
        let searcher = Searcher {
            sites,
            generation,
            search_permits: Arc::new(Semaphore::new(settings.max_searches.into())),
            cache,
            answers,
            wholes,
            resolver,
            history,
            exchange,
            clock,
            currency: settings.currency,
        };
        Ok(Arc::new(Self {
            searcher,
            catalog,
            access,
            database,
            store,
            response_cache_memory: memory / 16,
            nudge: Notify::new(),
        }))
    }

    pub fn keep_in_order(self: &Arc<Self>) {
        tokio::spawn(Arc::clone(&self.searcher.exchange).keep_fresh());
        tokio::spawn(Arc::clone(&self.database).keep_mended());
        tokio::spawn(Arc::clone(&self.store).maintain());
        let [listener, follower, keeper] = [(); 3].map(|()| Arc::clone(self));
        tokio::spawn(async move { listener.database.listen(|news| listener.hear(news)).await });
        tokio::spawn(async move {
            loop {
                let _ = tokio::time::timeout(UPKEEP_EVERY, follower.nudge.notified()).await;
                follower.catch_up().await;
            }
        });
        tokio::spawn(async move {
            for round in 0_u64.. {
                keeper.searcher.upkeep().await;
                keeper.catalog.save_observations(false).await;
                if round.is_multiple_of(UPKEEPS_A_PRUNING) {
                    keeper.prune().await;
                }
                tokio::time::sleep(UPKEEP_EVERY).await;
            }
        });
    }

    fn hear(&self, news: Invalidation) {
        let Searcher { cache, resolver, generation, .. } = &self.searcher;
        match news {
            Invalidation::View(view) => cache.hear_of(&view),
            Invalidation::Area(area, is_regrouped) => resolver.hear_of(area, is_regrouped),
            Invalidation::Settings => self.nudge.notify_one(),
            Invalidation::Anything => {
                cache.doubt_everything();
                resolver.doubt_everything();
                generation.advance();
                self.nudge.notify_one();
            }
        }
    }

    /// Takes in what the folder, the commands and other servers have changed. What fails is tried again next time.
    pub async fn catch_up(&self) {
        if let Err(CatalogError::Folder(error)) = self.catalog.reload().await {
            tracing::debug!("the wrappers stay as they were: {error}");
        }
        let _ = self.searcher.cache.reload_purges().await;
    }

    async fn prune(&self) {
        let now = self.searcher.clock.now();
        let _ = self.database.prune_documents(now).await;
        let _ = self.access.forget_old_attempts().await;
        let _ = self.database.prune_leases().await;
        let _ = self.database.prune_price_checks(now).await;
    }

    /// Saves what only memory holds, before the process ends.
    pub async fn wind_down(&self) {
        // A connection to PostgreSQL dies with the thread of the request that opened it.
        if self.database.is_shared() {
            let _ = tokio::time::timeout(LAST_FETCHES, self.database.reopen()).await;
        }
        let _ = tokio::time::timeout(LAST_FETCHES, self.searcher.cache.settle()).await;
        self.searcher.history.save().await;
        self.catalog.save_observations(true).await;
    }
}

#[cfg(test)]
mod tests;
