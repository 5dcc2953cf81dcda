//! Purges. Each is kept as a time before which a site's or a city's lists do not count, so it also holds for lists
//! that are in flight, or in another server's memory.

use crate::db::{Database, Document, Invalidation};
use crate::model::{Generation, Place, PlaceId};
use crate::sites::Site;
use crate::store::StoreError;
use chrono::{DateTime, TimeDelta, Utc};
use parking_lot::RwLock;
use serde::{Deserialize, Serialize};
use std::sync::Arc;

/// No list is kept for longer.
const KEPT: TimeDelta = TimeDelta::days(32);

/// One purge, of a site in a city. `None` is every site, or every city.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Purge {
    pub site: Option<String>,
    pub place: Option<PlaceId>,
    pub at: DateTime<Utc>,
}

impl Document for Purge {
    const KIND: &'static str = "purge";

    fn expires_at(&self) -> Option<DateTime<Utc>> {
        Some(self.at + KEPT)
    }
}

/// The purges that any server has made.
pub struct Purges {
    all: RwLock<Vec<Purge>>,
    reloading: tokio::sync::Mutex<()>,
    database: Arc<Database>,
    generation: Generation,
}

impl Purges {
    /// It has none until it is reloaded.
    pub fn new(database: Arc<Database>, generation: Generation) -> Self {
        Self { all: RwLock::default(), reloading: Default::default(), database, generation }
    }

    pub async fn add(&self, purge: &Purge) -> Result<(), StoreError> {
        self.database.put_document(&format!("{:?} {:?}", purge.site, purge.place.map(PlaceId::number)), purge).await?;
        self.reload().await?;
        self.database.announce(Invalidation::Settings).await;
        Ok(())
    }

    pub async fn reload(&self) -> Result<(), StoreError> {
        let _one_at_a_time = self.reloading.lock().await;
        let all: Vec<Purge> = self.database.documents("").await?.into_iter().map(|(_, purge)| purge).collect();
        if *self.all.read() != all {
            *self.all.write() = all;
            self.generation.advance();
        }
        Ok(())
    }

    /// Lists of this site and city that were fetched by then do not count.
    pub fn purged_at(&self, site: &Site, place: &Place) -> Option<DateTime<Utc>> {
        let applies = |purge: &&Purge| {
            purge.site.as_ref().is_none_or(|id| *id == site.wrapper.id) && purge.place.is_none_or(|id| id == place.id)
        };
        self.all.read().iter().filter(applies).map(|purge| purge.at).max()
    }
}
