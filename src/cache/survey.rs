//! What the cache holds of one site and city, for the admin's chart of dates by price.

use super::coverage::Coverage;
use super::view;
use crate::model::{Currency, Stay};
use crate::wrapper::Wrapper;
use chrono::{DateTime, Utc};

/// The dates and prices that one list was asked for.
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

impl CoveredRange {
    pub(super) fn of(list: &Coverage, wrapper: &Wrapper, now: DateTime<Utc>) -> Self {
        let request = &list.request;
        Self {
            stay: request.stay,
            low: request.min_price.unwrap_or(0),
            high: request.max_price,
            currency: view::currency_in(&list.view),
            is_narrow: list.shown_of_more.is_some()
                || !request.stars.is_empty()
                || request.min_rating.is_some()
                || request.facilities.iter().next().is_some(),
            fetched_at: list.fetched_at,
            is_fresh: now < list.fresh_until(wrapper, request.stay),
        }
    }
}
