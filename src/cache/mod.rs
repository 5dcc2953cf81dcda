//! The semantic cache, after DICE. It answers what it can of a site's part in a search from earlier
//! lists, and asks the site for the rest. While prices hold still, it never changes an answer.
//! `docs/cache.md` has the rules that keep it so.

mod accuracy;
mod assemble;
mod bloom_filter;
mod coverage;
mod demand;
mod explain;
mod in_flight;
mod lease;
mod lookup;
mod planner;
mod purges;
mod query_cache;
mod stats;
mod storage;
mod survey;

pub use explain::{Explanation, Outcome};
pub use query_cache::QueryCache;
pub use survey::CoveredRange;

use crate::db::Database;
use crate::fetch::FetchContext;
use crate::model::{ChangeCounters, Clock, Generation, Validity};
use crate::sites::{Gathered, Site, Subquery};
use crate::store::{Cache, StoreError};
use crate::wrapper::Wrapper;
use in_flight::InFlight;
use lookup::Lookup;
use parking_lot::{Mutex, RwLock};
use planner::Planner;
use std::collections::HashMap;
use std::sync::Arc;
use storage::ListStorage;

#[derive(Clone, Copy, Debug, PartialEq, clap::ValueEnum)]
pub enum Mode {
    /// Reuse any earlier list that holds part of the answer
    Semantic,
    /// Reuse only identical requests
    Exact,
    /// Pass each search's filters to the sites, and keep no offers
    Off,
}

pub struct OfferCache {
    mode: Mode,
    storage: ListStorage,
    flights: InFlight,
    /// By site id.
    planners: Mutex<HashMap<String, Arc<Mutex<Planner>>>>,
    purges: RwLock<Vec<purges::Purge>>,
    reloading: tokio::sync::Mutex<()>,
    database: Arc<Database>,
    generation: Generation,
    /// Fetches run here, and not on the thread of a request, which a stopping server ends as soon as it is idle.
    runtime: tokio::runtime::Handle,
    clock: Clock,
}

/// The cache's answer to one need.
pub struct Served {
    pub gathered: Gathered,
    pub explanation: Explanation,
    /// How long the same answer would be given again. `None` if the site must be asked next time.
    pub validity: Option<Validity>,
    /// Whether the cache has nothing of this trip from the site, under any filters that it could test.
    pub is_blank: bool,
}

impl OfferCache {
    /// Adds its tables to `store`, to take about `memory` bytes between them.
    pub fn new(
        mode: Mode,
        store: &Arc<Cache>,
        memory: usize,
        database: Arc<Database>,
        generation: Generation,
        changes: ChangeCounters,
        clock: Clock,
    ) -> Result<Self, StoreError> {
        Ok(Self {
            mode,
            storage: ListStorage::new(store, memory)?,
            flights: InFlight::new(changes),
            planners: Mutex::default(),
            runtime: tokio::runtime::Handle::current(),
            purges: RwLock::default(),
            reloading: Default::default(),
            database,
            generation,
            clock,
        })
    }

    /// With `fresh`, only prices of the last moments are reused, unless the site fails.
    pub async fn serve(
        self: &Arc<Self>,
        site: &Arc<Site>,
        subquery: &Subquery,
        fresh: bool,
        context: &FetchContext,
    ) -> Served {
        if self.mode != Mode::Off {
            return Lookup::new(self, site, subquery, fresh, context).run().await;
        }
        let (gathered, lists) = site.gather(subquery, context).await;
        Served { gathered, explanation: Explanation::uncached(subquery, lists), validity: None, is_blank: false }
    }

    /// What it holds of the need, and whether that is all of it. The site is not asked.
    pub async fn get_cached(self: &Arc<Self>, site: &Arc<Site>, subquery: &Subquery, fresh: bool) -> (Served, bool) {
        if self.mode != Mode::Off {
            return Lookup::new(self, site, subquery, fresh, &FetchContext::lasting(site.wrapper.timeout))
                .get_cached()
                .await;
        }
        (
            Served {
                gathered: Gathered::default(),
                explanation: Explanation::uncached(subquery, Vec::new()),
                validity: None,
                is_blank: false,
            },
            false,
        )
    }

    pub fn keeps_lists(&self) -> bool {
        self.mode != Mode::Off
    }

    /// Whether one list can answer other requests than its own.
    pub fn reuses_parts(&self) -> bool {
        self.mode == Mode::Semantic
    }

    pub fn still_holds(&self, validity: &Validity) -> bool {
        validity.holds(&self.flights.changes, self.clock.now())
    }

    /// Rebuilds the Bloom filter of views if it is due.
    pub async fn upkeep(&self) {
        self.storage.upkeep(self.clock.now()).await;
    }

    /// Waits until every list that has been asked for is stored.
    pub async fn settle(&self) {
        self.flights.all_done().await;
    }

    /// Tells the planner of a need that was answered with no look-up.
    pub fn note(&self, wrapper: &Wrapper, explanation: &Explanation) {
        self.planner(wrapper).lock().note(wrapper, &explanation.subquery, self.clock.now());
    }

    fn planner(&self, wrapper: &Wrapper) -> Arc<Mutex<Planner>> {
        Arc::clone(self.planners.lock().entry(wrapper.id.clone()).or_default())
    }
}

#[cfg(feature = "internals")]
pub mod bench;
#[cfg(test)]
pub mod tests;
