//! Keeps a site's requests within its quotas.

use crate::db::{Database, Usage};
use crate::fetch::{FetchError, RequestQuota};
use crate::model::{Clock, Quota};
use crate::wrapper::Wrapper;
use chrono::{DateTime, Utc};
use futures_util::future::BoxFuture;
use parking_lot::Mutex;
use std::sync::Arc;

/// The counter of one site's requests against its quotas. The counts are in the database, so all processes share them.
pub struct QuotaTracker {
    site: String,
    quotas: Vec<Quota>,
    database: Arc<Database>,
    clock: Clock,
    last_seen: Mutex<Vec<Usage>>,
    /// The quota that last refused a request. No process can make room in it before it eases.
    exhausted: Mutex<Option<Usage>>,
    /// When the share of searches in the background has room again, if it has refused a request.
    share_eases_at: Mutex<Option<DateTime<Utc>>>,
}

impl QuotaTracker {
    /// `None` for a site with no quota.
    pub fn of(wrapper: &Wrapper, database: &Arc<Database>, clock: &Clock) -> Option<Arc<Self>> {
        if wrapper.quotas.is_empty() {
            return None;
        }
        Some(Arc::new(Self {
            site: wrapper.id.clone(),
            quotas: wrapper.quotas.clone(),
            database: Arc::clone(database),
            clock: clock.clone(),
            last_seen: Mutex::default(),
            exhausted: Mutex::default(),
            share_eases_at: Mutex::default(),
        }))
    }

    /// The use of each quota, as of the last request or refresh.
    pub fn usage(&self) -> Vec<Usage> {
        self.last_seen.lock().clone()
    }

    /// The error that a request would get now, if an earlier refusal tells that without the database.
    pub fn known_refusal(&self) -> Option<FetchError> {
        let usage = (*self.exhausted.lock())?;
        (self.clock.now() < usage.eases_at).then_some(FetchError::OutOfQuota(usage.quota, usage.eases_at))
    }

    /// Whether an earlier refusal tells that a search in the background would be refused now.
    pub fn is_share_used_up(&self) -> bool {
        self.share_eases_at.lock().is_some_and(|eases_at| self.clock.now() < eases_at)
    }

    /// Counts a request against the share of searches in the background, under a name that no site can have.
    async fn spend_share(&self, percent: u8) -> Result<(), FetchError> {
        let shares: Vec<_> = self.quotas.iter().flat_map(|quota| quota.share(percent)).collect();
        let name = format!("watches {}", self.site);
        let usage =
            self.database.spend(&name, &shares, self.clock.now()).await.map_err(|_| FetchError::QuotaUnknown)?;
        let eases_at = exceeded(&usage).map(|usage| usage.eases_at);
        *self.share_eases_at.lock() = eases_at;
        if eases_at.is_some() { Err(FetchError::OutOfShare) } else { Ok(()) }
    }

    /// Takes in what other processes have used, and what has stopped counting.
    pub async fn refresh(&self) {
        let reads = self.quotas.iter().map(|quota| self.database.usage(&self.site, *quota, self.clock.now()));
        if let Ok(usage) = futures_util::future::try_join_all(reads).await {
            *self.last_seen.lock() = usage;
        }
    }
}

/// Of the quotas that are passed, the last to ease.
fn exceeded(usage: &[Usage]) -> Option<Usage> {
    usage.iter().filter(|usage| usage.used > usage.quota.requests).max_by_key(|usage| usage.eases_at).copied()
}

impl RequestQuota for QuotaTracker {
    /// A request is counted before it is sent, and one that cannot be counted is not sent.
    fn spend(&self, share: Option<u8>) -> BoxFuture<'_, Result<(), FetchError>> {
        Box::pin(async move {
            if let Some(percent) = share {
                self.spend_share(percent).await?;
            }
            let now = self.clock.now();
            let mut usage =
                self.database.spend(&self.site, &self.quotas, now).await.map_err(|_| FetchError::QuotaUnknown)?;
            let exceeded = exceeded(&usage);
            if exceeded.is_some() {
                for usage in &mut usage {
                    usage.used -= 1;
                }
            }
            *self.last_seen.lock() = usage;
            *self.exhausted.lock() = exceeded;
            match exceeded {
                Some(usage) => Err(FetchError::OutOfQuota(usage.quota, usage.eases_at)),
                None => Ok(()),
            }
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::db::Location;
    use std::time::Duration;

    async fn tracker(folder: &tempfile::TempDir, quota: &str) -> QuotaTracker {
        QuotaTracker {
            site: "paid".to_owned(),
            quotas: vec![quota.parse().unwrap()],
            database: Arc::new(Database::open(Location::Sqlite(folder.path().into())).await.unwrap()),
            clock: Clock::stopped("2027-01-10T12:00:00Z"),
            last_seen: Mutex::default(),
            exhausted: Mutex::default(),
            share_eases_at: Mutex::default(),
        }
    }

    #[tokio::test]
    async fn a_refusal_is_known_until_its_quota_eases() {
        let folder = tempfile::tempdir().unwrap();
        let tracker = tracker(&folder, "1/day").await;
        tracker.spend(None).await.unwrap();
        let refusal = tracker.spend(None).await.unwrap_err();
        assert_eq!(tracker.known_refusal(), Some(refusal));

        tracker.clock.advance(Duration::from_secs(24 * 3600));
        assert_eq!(tracker.known_refusal(), None);
        assert_eq!(tracker.spend(None).await, Ok(()));
    }

    #[tokio::test]
    async fn a_months_share_is_spread_over_its_days_and_leaves_the_rest_to_visitors() {
        let folder = tempfile::tempdir().unwrap();
        let tracker = tracker(&folder, "250/month").await;
        let mut each_day = Vec::new();
        for _ in 0..27 {
            let mut spent = 0;
            while tracker.spend(Some(20)).await.is_ok() {
                spent += 1;
            }
            each_day.push(spent);
            assert!(tracker.is_share_used_up() && tracker.spend(None).await.is_ok());
            tracker.clock.advance(Duration::from_secs(24 * 3600));
        }
        assert_eq!(each_day, [[2; 25].as_slice(), &[0; 2]].concat());
        assert_eq!(tracker.usage()[0].used, 50 + 27);
    }
}
