//! The exchange rates that were fetched last.

use super::{Access, Database};
use crate::model::Rates;
use crate::store::StoreError;
use chrono::{DateTime, Utc};

impl Database {
    /// The rates from `source`, and when they were fetched.
    pub async fn rates(&self, source: &str) -> Result<Option<(Rates, DateTime<Utc>)>, StoreError> {
        let select = "SELECT currency, per_euro, day, fetched_at FROM exchange_rates WHERE source = $1";
        let read = async |pool| on_pool!(pool, |pool| sqlx::query_as(select).bind(source).fetch_all(&pool).await);
        let rows: Vec<(String, String, String, i64)> = self.run(Access::Read, read).await?;
        let per_euro =
            rows.iter().filter_map(|(currency, rate, ..)| Some((currency.parse().ok()?, rate.parse().ok()?)));
        Ok(rows.first().and_then(|(_, _, day, fetched_at)| {
            Some((Rates::new(day.parse().ok()?, per_euro), DateTime::from_timestamp_millis(*fetched_at)?))
        }))
    }

    pub async fn keep_rates(&self, source: &str, rates: &Rates, fetched_at: DateTime<Utc>) -> Result<(), StoreError> {
        let day = rates.date().unwrap_or_default().to_string();
        let rates: Vec<_> = rates.iter().collect();
        self.run(Access::Upkeep, async |pool| {
            on_pool!(pool, |pool| {
                let mut transaction = pool.begin().await?;
                sqlx::query("DELETE FROM exchange_rates WHERE source = $1")
                    .bind(source)
                    .execute(&mut *transaction)
                    .await?;
                for (currency, rate) in &rates {
                    sqlx::query("INSERT INTO exchange_rates VALUES ($1, $2, $3, $4, $5)")
                        .bind(source)
                        .bind(currency.code())
                        .bind(rate.to_string())
                        .bind(&day)
                        .bind(fetched_at.timestamp_millis())
                        .execute(&mut *transaction)
                        .await?;
                }
                transaction.commit().await
            })
        })
        .await
    }
}
