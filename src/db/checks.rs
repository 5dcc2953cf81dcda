//! How many cached prices turned out to have changed when they were fetched again.

use super::Database;
use crate::store::StoreError;
use chrono::{DateTime, Datelike, Utc};

/// Checks are summed by the first of these ages, in minutes, that they do not pass.
const AGES: [i64; 12] = [1, 5, 15, 30, 60, 120, 240, 480, 1440, 4320, 10_080, 46_080];
pub const CHECKS_KEPT_DAYS: i32 = 7;

/// Counts of cached prices that were compared with fresh ones.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct PriceChecks {
    pub compared: i64,
    /// A room that is gone has changed too.
    pub changed: i64,
    /// The sum of the compared prices' ages.
    pub seconds: i64,
}

impl std::iter::Sum for PriceChecks {
    fn sum<I: Iterator<Item = Self>>(all: I) -> Self {
        all.fold(Self::default(), |sum, own| Self {
            compared: sum.compared + own.compared,
            changed: sum.changed + own.changed,
            seconds: sum.seconds + own.seconds,
        })
    }
}

fn day(now: DateTime<Utc>, days_ago: i32) -> i64 {
    (now.num_days_from_ce() - days_ago).into()
}

impl Database {
    /// `checks` are of one list, and so of one age.
    pub async fn add_price_checks(
        &self,
        site: &str,
        checks: PriceChecks,
        now: DateTime<Utc>,
    ) -> Result<(), StoreError> {
        let upsert = "INSERT INTO price_checks VALUES ($1, $2, $3, $4, $5, $6) ON CONFLICT (site, day, minutes) DO UPDATE \
                      SET compared = price_checks.compared + $4, changed = price_checks.changed + $5, \
                      seconds = price_checks.seconds + $6";
        let age = checks.seconds / checks.compared.max(1);
        let minutes = AGES.into_iter().find(|minutes| age <= minutes * 60).unwrap_or(AGES[AGES.len() - 1]);
        let numbers = [day(now, 0), minutes, checks.compared, checks.changed, checks.seconds];
        let values: Vec<_> = [site.into()].into_iter().chain(numbers.map(Into::into)).collect();
        self.change(upsert, &values).await.map(drop)
    }

    /// By the age in minutes that they were under, the youngest first.
    pub async fn price_checks(&self, site: &str) -> Result<Vec<(i64, PriceChecks)>, StoreError> {
        let select = "SELECT minutes, CAST(SUM(compared) AS BIGINT), CAST(SUM(changed) AS BIGINT), \
                      CAST(SUM(seconds) AS BIGINT) FROM price_checks WHERE site = $1 GROUP BY minutes ORDER BY minutes";
        let checks = |(minutes, compared, changed, seconds)| (minutes, PriceChecks { compared, changed, seconds });
        Ok(self.select(select, &[site.into()]).await?.into_iter().map(checks).collect())
    }

    pub async fn prune_price_checks(&self, now: DateTime<Utc>) -> Result<(), StoreError> {
        self.change("DELETE FROM price_checks WHERE day <= $1", &[day(now, CHECKS_KEPT_DAYS).into()]).await.map(drop)
    }
}
