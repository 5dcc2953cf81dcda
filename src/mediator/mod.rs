//! Chooses sites, asks them, and judges their health. It keeps no offers.

mod handling;
mod health;
mod lookout;
mod need;
mod quota;
mod site;
mod status;
mod traffic;
mod turns;
mod usual;

pub use handling::{Handling, handling, is_tested_here};
pub use lookout::{Breakage, Evidence};
pub use need::{Given, Need, needs};
pub use quota::Meter;
pub use site::{Found, Gathered, Site, Standing, Surroundings};
pub use status::{Shortfall, Status};
pub use traffic::Counts;

use crate::model::Place;
use parking_lot::RwLock;
use std::sync::Arc;

/// The sites that are switched on, by id. A search keeps those that it began with.
#[derive(Default)]
pub struct Mediator {
    sites: RwLock<Arc<[Arc<Site>]>>,
}

impl Mediator {
    pub fn sites(&self) -> Arc<[Arc<Site>]> {
        Arc::clone(&self.sites.read())
    }

    pub fn replace_sites(&self, sites: Arc<[Arc<Site>]>) {
        *self.sites.write() = sites;
    }

    pub async fn refresh_quotas(&self) {
        for meter in self.sites().iter().filter_map(|site| site.meter.as_ref()) {
            meter.refresh().await;
        }
    }

    pub fn serving(&self, places: &[&Place]) -> Vec<Arc<Site>> {
        self.sites.read().iter().filter(|site| places.iter().any(|place| site.wrapper.serves(place))).cloned().collect()
    }
}
