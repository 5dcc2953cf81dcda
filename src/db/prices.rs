//! The history of prices: a row for what one of a site's lists said of one trip.

use super::{Access, Database};
use crate::model::Currency;
use crate::store::StoreError;
use chrono::{DateTime, Utc};
use std::collections::BTreeMap;

/// The most lists that a chart is drawn from.
const MAX_LISTS: i64 = 400;

/// Totals in minor units, by the digest of their offer.
pub type Prices = BTreeMap<String, (i64, Currency)>;

/// The prices in one site's list for one trip, at one time.
pub struct PricesSeen {
    pub trip: String,
    pub site: String,
    pub seen_at: DateTime<Utc>,
    /// After this the stay cannot be searched for.
    pub useful_until: DateTime<Utc>,
    pub prices: Prices,
}

impl Database {
    /// Searches with other filters see other parts of one list, so the parts are joined.
    pub async fn keep_prices(&self, all: &[PricesSeen]) -> Result<(), StoreError> {
        let select = "SELECT prices FROM price_history WHERE trip = $1 AND site = $2 AND seen_at = $3";
        let upsert = "INSERT INTO price_history VALUES ($1, $2, $3, $4, $5) \
                      ON CONFLICT (trip, site, seen_at) DO UPDATE SET prices = excluded.prices";
        for seen in all {
            let seen_at = seen.seen_at.timestamp_millis();
            self.run(Access::Upkeep, async |pool| {
                on_pool!(pool, |pool| {
                    let known = sqlx::query_scalar(select).bind(&seen.trip).bind(&seen.site).bind(seen_at);
                    let known: Option<String> = known.fetch_optional(&pool).await?;
                    let mut prices: Prices =
                        known.and_then(|text| serde_json::from_str(&text).ok()).unwrap_or_default();
                    for (offer, price) in &seen.prices {
                        let kept = prices.entry(offer.clone()).or_insert(*price);
                        *kept = std::cmp::min_by_key(*kept, *price, |(minor, _)| *minor);
                    }
                    let row = sqlx::query(upsert).bind(&seen.trip).bind(&seen.site).bind(seen_at);
                    let row =
                        row.bind(seen.useful_until.timestamp_millis()).bind(serde_json::json!(prices).to_string());
                    row.execute(&pool).await.map(drop)
                })
            })
            .await?;
        }
        Ok(())
    }

    pub async fn prices_seen(
        &self,
        trip: &str,
        site: &str,
        since: DateTime<Utc>,
    ) -> Result<Vec<(DateTime<Utc>, Prices)>, StoreError> {
        let select = "SELECT seen_at, prices FROM price_history WHERE trip = $1 AND site = $2 AND seen_at > $3 \
                      ORDER BY seen_at DESC LIMIT $4";
        let read = async |pool| {
            on_pool!(pool, |pool| {
                sqlx::query_as(select)
                    .bind(trip)
                    .bind(site)
                    .bind(since.timestamp_millis())
                    .bind(MAX_LISTS)
                    .fetch_all(&pool)
                    .await
            })
        };
        let rows: Vec<(i64, String)> = self.run(Access::Read, read).await?;
        let parse = |(at, prices): (i64, String)| {
            Some((DateTime::from_timestamp_millis(at)?, serde_json::from_str(&prices).ok()?))
        };
        Ok(rows.into_iter().filter_map(parse).collect())
    }

    pub async fn prune_prices(&self, kept_since: DateTime<Utc>, now: DateTime<Utc>) -> Result<(), StoreError> {
        let delete = "DELETE FROM price_history WHERE seen_at <= $1 OR useful_until < $2";
        self.run(Access::Upkeep, async |pool| {
            on_pool!(pool, |pool| {
                let delete = sqlx::query(delete).bind(kept_since.timestamp_millis()).bind(now.timestamp_millis());
                delete.execute(&pool).await.map(drop)
            })
        })
        .await
    }
}
