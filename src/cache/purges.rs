//! Purges. Each is kept as a time before which a site's or a city's lists do not count, so it also holds for lists
//! that are in flight, or in another server's memory.

use super::{OfferCache, coverage};
use crate::db::{Document, Invalidation};
use crate::model::{Place, PlaceId};
use crate::sites::Site;
use crate::store::StoreError;
use chrono::{DateTime, TimeDelta, Utc};
use serde::{Deserialize, Serialize};
use std::sync::Arc;

/// No list is kept for longer.
const KEPT: TimeDelta = TimeDelta::days(32);

/// `None` is every site, or every city.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Purge {
    site: Option<String>,
    place: Option<PlaceId>,
    at: DateTime<Utc>,
}

impl Document for Purge {
    const KIND: &'static str = "purge";

    fn expires_at(&self) -> Option<DateTime<Utc>> {
        Some(self.at + KEPT)
    }
}

impl OfferCache {
    /// Drops the lists of one site, of one city, or of both. Returns how many were deleted from the database.
    pub async fn purge(
        &self,
        sites: &[Arc<Site>],
        site: Option<&str>,
        place: Option<&Place>,
    ) -> Result<usize, StoreError> {
        let purge = Purge { site: site.map(str::to_owned), place: place.map(|place| place.id), at: self.clock.now() };
        self.database.keep(&format!("{:?} {:?}", purge.site, purge.place.map(PlaceId::number)), &purge).await?;
        self.reload_purges().await?;
        self.database.announce(Invalidation::Settings).await;
        let chosen = sites.iter().filter(|own| site.is_none_or(|id| own.wrapper.id == id));
        let prefixes: Vec<_> = match (site, place) {
            (_, Some(place)) => chosen.map(|site| coverage::views_of_city(site, place)).collect(),
            (Some(site), None) => vec![coverage::views_of_site(site)],
            (None, None) => vec![String::new()],
        };
        let mut deleted = 0;
        for prefix in prefixes {
            deleted += self.storage.remove_views(&prefix, purge.at).await?;
        }
        Ok(deleted)
    }

    /// Takes in the purges that any server has made.
    pub async fn reload_purges(&self) -> Result<(), StoreError> {
        let _one_at_a_time = self.reloading.lock().await;
        let all: Vec<Purge> = self.database.documents("").await?.into_iter().map(|(_, purge)| purge).collect();
        if *self.purges.read() != all {
            *self.purges.write() = all;
            self.generation.advance();
        }
        Ok(())
    }

    /// Lists of this site and city that were fetched by then do not count.
    pub(super) fn purged_at(&self, site: &Site, place: &Place) -> Option<DateTime<Utc>> {
        let applies = |purge: &&Purge| {
            purge.site.as_ref().is_none_or(|id| *id == site.wrapper.id) && purge.place.is_none_or(|id| id == place.id)
        };
        self.purges.read().iter().filter(applies).map(|purge| purge.at).max()
    }
}
