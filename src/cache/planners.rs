//! Every site's planner, and the keeping of what they learn across restarts.

use super::planner::Planner;
use super::stats::StoredStats;
use crate::db::Database;
use crate::store::StoreError;
use crate::wrapper::Wrapper;
use chrono::{DateTime, Utc};
use foldhash::HashMap;
use parking_lot::{Mutex, RwLock};
use std::sync::Arc;

/// Each site's planner, by the site's id. One outlasts the versions of its site's wrapper.
#[derive(Default)]
pub struct Planners(RwLock<HashMap<String, Arc<Mutex<Planner>>>>);

impl Planners {
    pub fn of(&self, wrapper: &Wrapper) -> Arc<Mutex<Planner>> {
        if let Some(planner) = self.0.read().get(&wrapper.id) {
            return Arc::clone(planner);
        }
        Arc::clone(self.0.write().entry(wrapper.id.clone()).or_default())
    }

    /// Begins each site's planner with what was last saved of the site.
    pub async fn load(&self, database: &Database) -> Result<(), StoreError> {
        for (site, stats) in database.documents::<StoredStats>("").await? {
            self.0.write().insert(site, Arc::new(Mutex::new(Planner::new(stats.into()))));
        }
        Ok(())
    }

    /// Saves the statistics that have changed. Of several servers', the last to be saved stand.
    pub async fn save(&self, database: &Database, now: DateTime<Utc>) -> Result<(), StoreError> {
        let unsaved =
            |(site, planner): (&String, &Arc<Mutex<Planner>>)| Some((site.clone(), planner.lock().take_unsaved(now)?));
        let all: Vec<_> = self.0.read().iter().filter_map(unsaved).collect();
        for (site, stats) in all {
            database.put_document(&site, &stats).await?;
        }
        Ok(())
    }
}
