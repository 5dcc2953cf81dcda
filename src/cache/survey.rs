//! What the cache holds of one site and city, as patches of dates by price.

use super::{OfferCache, coverage};
use crate::model::{Currency, Place, Stay};
use crate::sites::Site;
use crate::store::StoreError;
use chrono::{DateTime, Utc};

/// One list.
pub struct CoveredRange {
    pub stay: Stay,
    /// The bounds of its price a night, in whole units of the currency that the site was asked for.
    pub low: i64,
    pub high: Option<i64>,
    pub currency: Option<Currency>,
    /// Whether it holds only some classes, facilities or top results.
    pub is_narrow: bool,
    pub fetched_at: DateTime<Utc>,
    pub is_fresh: bool,
}

impl OfferCache {
    /// The oldest first.
    pub async fn survey(&self, site: &Site, place: &Place) -> Result<Vec<CoveredRange>, StoreError> {
        let (now, purged_at) = (self.clock.now(), self.purged_at(site, place));
        let mut lists = self.storage.scan(&coverage::views_of_city(site, place)).await?;
        lists.retain(|list| purged_at < Some(list.fetched_at));
        lists.sort_by_key(|list| list.fetched_at);
        let patch = |list: coverage::Coverage| CoveredRange {
            stay: list.asked.stay,
            low: list.asked.min_price.unwrap_or(0),
            high: list.asked.max_price,
            currency: coverage::currency_of(&list.view),
            is_narrow: list.capped_at.is_some()
                || !list.asked.stars.is_empty()
                || list.asked.facilities.iter().next().is_some(),
            fetched_at: list.fetched_at,
            is_fresh: now < coverage::fresh_until(&site.wrapper, list.asked.stay, list.fetched_at),
        };
        Ok(lists.into_iter().map(patch).collect())
    }
}
