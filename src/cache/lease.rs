//! Sharing fetches with the other servers of one database. If it is away, each server fetches for itself.

use super::coverage::{Coverage, CoveredBox, StoredRequest};
use super::storage::ListStorage;
use super::view::ViewName;
use crate::db::{Database, Lease};
use crate::query::algebra::Region;
use serde::{Deserialize, Serialize};
use std::sync::Arc;
use std::time::Duration;
use tokio::time::Instant;

const LOOK_EVERY: Duration = Duration::from_millis(40);

/// What a fetch will cover, as other servers read it.
#[derive(Serialize, Deserialize)]
pub struct LeaseClaim {
    #[serde(rename = "asked")]
    pub request: StoredRequest,
    pub extent: Option<CoveredBox>,
}

/// How the wait for a lease ended.
pub enum LeaseOutcome {
    /// This server is to fetch. Keep the lease until the list is stored.
    Ours(#[expect(dead_code, reason = "it is held, and never read")] Option<Lease>),
    /// Another server has fetched some of it, so the search should plan again.
    Superseded,
    /// Another server was still at it when our time ran out.
    TooLate,
}

impl LeaseClaim {
    fn region(&self) -> Region {
        self.extent.as_ref().map_or(Region::EMPTY, CoveredBox::region)
    }

    fn overlaps(&self, request: &StoredRequest, region: &Region) -> bool {
        self.request == *request || !self.region().and(region).is_empty()
    }
}

/// Waits for other servers' overlapping fetches. `known` are the lists that the plan was made with.
/// Without them, the fetch is never superseded.
pub async fn wait_for_lease(
    database: &Arc<Database>,
    storage: &ListStorage,
    view: &ViewName,
    claim: LeaseClaim,
    known: Option<&[Arc<Coverage>]>,
    deadline: Instant,
) -> LeaseOutcome {
    if !database.is_shared() {
        return LeaseOutcome::Ours(None);
    }
    let Ok(claim_json) = serde_json::to_string(&claim) else { return LeaseOutcome::Ours(None) };
    let Ok(lease) = database.lease(view, &claim_json).await else { return LeaseOutcome::Ours(None) };
    let overlaps = |other: &String| {
        serde_json::from_str::<LeaseClaim>(other).is_ok_and(|other| claim.overlaps(&other.request, &other.region()))
    };
    while lease.claims_ahead().await.unwrap_or_default().iter().any(overlaps) {
        if Instant::now() + 2 * LOOK_EVERY >= deadline {
            return LeaseOutcome::TooLate;
        }
        tokio::time::sleep(LOOK_EVERY).await;
    }
    // The invalidation for a list may have been missed, or still be on its way.
    storage.recheck(view);
    let is_new = |list: &Coverage| known.is_some_and(|known| known.iter().all(|old| old.id != list.id));
    let lists = storage.coverage(view).await;
    if lists.iter().any(|list| is_new(list) && claim.overlaps(&list.request, list.region())) {
        LeaseOutcome::Superseded
    } else {
        LeaseOutcome::Ours(Some(lease))
    }
}
