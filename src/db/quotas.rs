//! The count of requests to sites that have quotas. It is exact across processes.

use super::{Access, Database, Pool};
use crate::model::Quota;
use crate::store::StoreError;
use chrono::{DateTime, Utc};

const USE: &str = "SELECT COUNT(*), MIN(made_at) FROM requests_made WHERE site = $1 AND made_at > $2";

/// How much of one quota is used.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Usage {
    pub quota: Quota,
    pub used: u32,
    /// When the oldest request that counts stops counting.
    pub eases_at: DateTime<Utc>,
}

impl Usage {
    fn new(quota: Quota, (used, oldest): (i64, Option<i64>), now: DateTime<Utc>) -> Self {
        let oldest = oldest.and_then(DateTime::from_timestamp_millis).unwrap_or(now);
        Self { quota, used: used.try_into().unwrap_or(u32::MAX), eases_at: oldest + quota.period }
    }
}

impl Database {
    pub async fn usage(&self, site: &str, quota: Quota, now: DateTime<Utc>) -> Result<Usage, StoreError> {
        let since = (now - quota.period).timestamp_millis();
        let read =
            async |pool| on_pool!(pool, |pool| sqlx::query_as(USE).bind(site).bind(since).fetch_one(&pool).await);
        Ok(Usage::new(quota, self.run(Access::Read, read).await?, now))
    }

    /// Forgets what was counted up to `until`, for every name that begins with `prefix`.
    pub async fn forget_requests(&self, prefix: &str, until: DateTime<Utc>) -> Result<(), StoreError> {
        let delete = "DELETE FROM requests_made WHERE substr(site, 1, length($1)) = $1 AND made_at <= $2";
        self.change(delete, &[prefix.into(), until.timestamp_millis().into()]).await.map(drop)
    }

    /// Counts one more request, unless that would pass a quota. Returns each quota's use with it counted.
    pub async fn spend(&self, site: &str, quotas: &[Quota], now: DateTime<Utc>) -> Result<Vec<Usage>, StoreError> {
        let longest = quotas.iter().map(|quota| quota.period).max().unwrap_or_default();
        self.run(Access::Upkeep, async |pool| {
            // In SQLite the first write keeps other writers out. PostgreSQL must be told to.
            let lock = matches!(pool, Pool::Postgres(_)).then_some("SELECT pg_advisory_xact_lock(hashtext($1))");
            on_pool!(pool, |pool| {
                let mut transaction = pool.begin().await?;
                if let Some(lock) = lock {
                    sqlx::query(lock).bind(site).execute(&mut *transaction).await?;
                }
                for (statement, time) in [
                    ("INSERT INTO requests_made VALUES ($1, $2)", now),
                    ("DELETE FROM requests_made WHERE site = $1 AND made_at <= $2", now - longest),
                ] {
                    sqlx::query(statement).bind(site).bind(time.timestamp_millis()).execute(&mut *transaction).await?;
                }
                let mut usages = Vec::new();
                for quota in quotas {
                    let count = sqlx::query_as(USE).bind(site).bind((now - quota.period).timestamp_millis());
                    usages.push(Usage::new(*quota, count.fetch_one(&mut *transaction).await?, now));
                }
                if usages.iter().all(|usage| usage.used <= usage.quota.requests) {
                    transaction.commit().await?;
                }
                Ok(usages)
            })
        })
        .await
    }
}
