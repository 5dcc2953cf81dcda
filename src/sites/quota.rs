//! Keeps a site's requests within its quotas.

use crate::db::{Database, Usage};
use crate::fetch::{FetchError, RequestQuota};
use crate::model::{Clock, Quota};
use crate::wrapper::Wrapper;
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

    /// Takes in what other processes have used, and what has stopped counting.
    pub async fn refresh(&self) {
        let reads = self.quotas.iter().map(|quota| self.database.usage(&self.site, *quota, self.clock.now()));
        if let Ok(usage) = futures_util::future::try_join_all(reads).await {
            *self.last_seen.lock() = usage;
        }
    }
}

impl RequestQuota for QuotaTracker {
    /// A request is counted before it is sent, and one that cannot be counted is not sent.
    fn spend(&self) -> BoxFuture<'_, Result<(), FetchError>> {
        Box::pin(async {
            let now = self.clock.now();
            let mut usage =
                self.database.spend(&self.site, &self.quotas, now).await.map_err(|_| FetchError::QuotaUnknown)?;
            let exceeded = usage
                .iter()
                .filter(|usage| usage.used > usage.quota.requests)
                .max_by_key(|usage| usage.eases_at)
                .copied();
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

    #[tokio::test]
    async fn a_refusal_is_known_until_its_quota_eases() {
        let folder = tempfile::tempdir().unwrap();
        let database = Arc::new(Database::open(Location::Sqlite(folder.path().into())).await.unwrap());
        let clock = Clock::stopped("2027-01-10T12:00:00Z");
        let tracker = QuotaTracker {
            site: "paid".to_owned(),
            quotas: vec!["1/day".parse().unwrap()],
            database,
            clock: clock.clone(),
            last_seen: Mutex::default(),
            exhausted: Mutex::default(),
        };
        tracker.spend().await.unwrap();
        let refusal = tracker.spend().await.unwrap_err();
        assert_eq!(tracker.known_refusal(), Some(refusal));

        clock.advance(Duration::from_secs(24 * 3600));
        assert_eq!(tracker.known_refusal(), None);
        assert_eq!(tracker.spend().await, Ok(()));
    }
}
