//! The filters that sites have been found to ignore or refuse. Such a filter is not sent for a while, by any server.

use super::coverage::Coverage;
use crate::db::{Database, Document, Invalidation};
use crate::model::{Clock, Generation};
use crate::query::filters::STARS;
use crate::sites::{RequestFilter, RequestFilters, Site};
use crate::store::StoreError;
use chrono::{DateTime, TimeDelta, Utc};
use parking_lot::RwLock;
use serde::{Deserialize, Serialize};
use std::sync::Arc;

/// How long a filter is not sent. Trying it again costs a round of requests.
const LENGTH: TimeDelta = TimeDelta::minutes(30);
/// No list is kept for longer.
const KEPT: TimeDelta = TimeDelta::days(32);

/// What a site did with a filter.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum FilterFault {
    /// It gave rows that the filter should have left out, or left out rows that pass it.
    Ignored,
    /// It did not accept the request.
    Refused,
}

/// One filter's latest suspension at one site.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct FilterSuspension {
    /// The [`Site::version`], since an edit may have mended the wrapper.
    version: String,
    pub filter: RequestFilter,
    pub fault: FilterFault,
    pub until: DateTime<Utc>,
}

impl Document for FilterSuspension {
    const KIND: &'static str = "filter_suspension";

    fn expires_at(&self) -> Option<DateTime<Utc>> {
        Some(self.until + KEPT)
    }
}

/// The suspensions that any server has made.
pub struct FilterSuspensions {
    all: RwLock<Vec<FilterSuspension>>,
    changing: tokio::sync::Mutex<()>,
    database: Arc<Database>,
    generation: Generation,
    clock: Clock,
}

impl FilterSuspensions {
    /// It has none until it is reloaded.
    pub fn new(database: Arc<Database>, generation: Generation, clock: Clock) -> Self {
        Self { all: RwLock::default(), changing: Default::default(), database, generation, clock }
    }

    /// It holds on this server even if the database cannot keep it.
    pub async fn add(&self, site: &Site, filter: RequestFilter, fault: FilterFault) {
        let _one_at_a_time = self.changing.lock().await;
        if self.of(site).iter().any(|known| known.filter == filter && known.fault == fault) {
            return;
        }
        let id = &site.wrapper.id;
        let variable = filter.variable();
        let what_it_did = if fault == FilterFault::Ignored { "does not obey" } else { "refuses" };
        tracing::warn!(site = id, "the site {what_it_did} `{variable}`, so that is not sent for a while");
        let suspension =
            FilterSuspension { version: site.version.clone(), filter, fault, until: self.clock.now() + LENGTH };
        self.all.write().push(suspension.clone());
        self.generation.advance();
        match self.database.put_document(&format!("{id} {variable} {fault:?}"), &suspension).await {
            Ok(()) => self.database.announce(Invalidation::Settings).await,
            Err(error) => tracing::debug!(site = id, "a filter's suspension was not kept: {error}"),
        }
    }

    pub async fn reload(&self) -> Result<(), StoreError> {
        let _one_at_a_time = self.changing.lock().await;
        let stored = self.database.documents("").await?;
        let all: Vec<FilterSuspension> = stored.into_iter().map(|(_, suspension)| suspension).collect();
        let known = std::mem::replace(&mut *self.all.write(), all.clone());
        if all.iter().any(|suspension| !known.contains(suspension)) {
            self.generation.advance();
        }
        Ok(())
    }

    /// The site's suspensions that have not ended.
    pub fn of(&self, site: &Site) -> Vec<FilterSuspension> {
        let holds =
            |suspension: &&FilterSuspension| suspension.version == site.version && self.clock.now() < suspension.until;
        self.all.read().iter().filter(holds).cloned().collect()
    }

    /// The filters that the site is not to be sent now.
    pub fn withheld(&self, site: &Site) -> RequestFilters {
        self.of(site).into_iter().map(|suspension| suspension.filter).collect()
    }

    /// Whether the list was asked for with a filter that the site has since been found to ignore. It may misread the
    /// filter, and then even a short list with no stray row in it proves nothing.
    pub fn discredit(&self, site: &Site, list: &Coverage) -> bool {
        self.all.read().iter().any(|FilterSuspension { version, filter, fault, until }| {
            // A search's own facilities, and classes that the rows do not show, are still sent, since nothing else can
            // answer for them.
            let is_indispensable =
                *filter == RequestFilter::Facilities || (*filter == RequestFilter::Stars && !site.wrapper.shows(STARS));
            *fault == FilterFault::Ignored
                && (list.narrowing.is_some() || !is_indispensable)
                && *version == site.version
                && list.fetched_at < *until
                && list.request.uses(*filter)
        })
    }
}
