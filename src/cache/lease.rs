//! Sharing fetches with the other servers of one database. If it is away, each server fetches for itself.

use super::OfferCache;
use super::coverage::{Extent, StoredRequest};
use crate::db::Lease;
use crate::query::algebra::Region;
use serde::{Deserialize, Serialize};
use std::sync::Arc;
use std::time::Duration;
use tokio::time::Instant;

const LOOK_EVERY: Duration = Duration::from_millis(40);

/// What a fetch will cover.
#[derive(Serialize, Deserialize)]
pub struct LeaseClaim {
    pub asked: StoredRequest,
    pub extent: Option<Extent>,
}

pub enum LeaseOutcome {
    /// Keep the lease until the list is stored.
    Ours(#[expect(dead_code, reason = "it is held, and never read")] Option<Lease>),
    /// Another server has fetched some of it, so the search should plan again.
    Superseded,
    /// Another server was still at it when our time ran out.
    TooLate,
}

impl LeaseClaim {
    fn region(&self) -> Region {
        self.extent.as_ref().map_or(Region::EMPTY, Extent::region)
    }

    fn meets(&self, asked: &StoredRequest, region: &Region) -> bool {
        self.asked == *asked || !self.region().and(region).is_empty()
    }
}

impl OfferCache {
    /// Waits for other servers' overlapping fetches. `known` are the lists that the plan was made with.
    /// Without them, the turn is never moot.
    pub(super) async fn wait_for_lease(
        &self,
        view: &Arc<str>,
        claim: LeaseClaim,
        known: Option<&[i64]>,
        deadline: Instant,
    ) -> LeaseOutcome {
        let words = serde_json::to_string(&claim).ok().filter(|_| self.database.is_shared());
        let Some(words) = words else { return LeaseOutcome::Ours(None) };
        let Ok(lease) = self.database.lease(view, &words).await else { return LeaseOutcome::Ours(None) };
        let meets = |other: &String| {
            serde_json::from_str::<LeaseClaim>(other).is_ok_and(|other| claim.meets(&other.asked, &other.region()))
        };
        while lease.claims_ahead().await.unwrap_or_default().iter().any(meets) {
            if Instant::now() + 2 * LOOK_EVERY >= deadline {
                return LeaseOutcome::TooLate;
            }
            tokio::time::sleep(LOOK_EVERY).await;
        }
        // The news of a list may have been missed, or still be on its way.
        self.storage.recheck(view);
        let lists = self.storage.coverage(view).await;
        let is_new = |id: &i64| known.is_some_and(|known| !known.contains(id));
        if lists.iter().any(|list| is_new(&list.id) && claim.meets(&list.asked, list.region())) {
            LeaseOutcome::Superseded
        } else {
            LeaseOutcome::Ours(Some(lease))
        }
    }

    /// Another server has added a list to the view.
    pub fn hear_of(&self, view: &Arc<str>) {
        self.storage.recheck(view);
        self.flights.note_change(view);
    }

    /// Other servers may have added lists to any view.
    pub fn doubt_everything(&self) {
        self.storage.recheck_all();
    }
}
