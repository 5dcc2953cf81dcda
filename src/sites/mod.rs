//! The sites in force, each with its circuit breaker, rate limit, quota and metrics. It keeps no offers.

pub mod catalog;
mod circuit_breaker;
mod flaw;
mod metrics;
mod quota;
mod request_filter;
mod shared_rate_limit;
mod site;
mod status;
mod subquery;

pub use circuit_breaker::Suspension;
pub use flaw::Flaw;
pub use metrics::SiteCounts;
pub use quota::QuotaTracker;
pub use request_filter::{RequestFilter, RequestFilters};
pub use site::{Site, SiteEnvironment, SiteState};
pub use status::{IncompleteReason, Status};
pub use subquery::{PushedFilters, Subquery};

use crate::model::Place;
use parking_lot::RwLock;
use std::sync::Arc;

/// The sites that are switched on, by id. A search keeps those that it began with.
#[derive(Default)]
pub struct ActiveSites {
    sites: RwLock<Arc<[Arc<Site>]>>,
}

impl ActiveSites {
    pub fn all(&self) -> Arc<[Arc<Site>]> {
        Arc::clone(&self.sites.read())
    }

    pub fn replace_sites(&self, sites: Arc<[Arc<Site>]>) {
        *self.sites.write() = sites;
    }

    pub async fn refresh_quotas(&self) {
        for quota_tracker in self.all().iter().filter_map(|site| site.quota_tracker.as_ref()) {
            quota_tracker.refresh().await;
        }
    }

    pub fn serving(&self, places: &[Place]) -> Vec<Arc<Site>> {
        self.sites.read().iter().filter(|site| places.iter().any(|place| site.wrapper.serves(place))).cloned().collect()
    }
}
