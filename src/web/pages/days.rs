//! The strip of nearby check-in days, on the results and on a hotel's page.

use super::visitor::Visitor;
use crate::model::{Money, Stay};
use crate::query::Query;
use crate::search::nearby_days::{self, Day, USUAL_DAYS};
use crate::web::error::WebError;

/// What a page keeps of the nearby days from one rendering to the next.
pub struct NearbyDays {
    stays: Vec<Stay>,
    /// Whether the visitor asked for their prices to be fetched.
    pub are_asked_for: bool,
    fetched: Option<Vec<Day>>,
}

/// The nearby days as `days.html` shows them.
pub struct DayStrip {
    pub days: Vec<Day>,
    pub own_stay: Stay,
    pub is_fetching: bool,
    /// A link to the page, less its dates.
    without_dates: String,
}

impl NearbyDays {
    /// Each day that the visitor asks for counts as a search against their limit.
    pub fn new(visitor: &Visitor, query: &Query) -> Result<Self, WebError> {
        let are_asked_for = visitor.raw_form.flag("flexible").unwrap_or(false);
        let stays = nearby_days::stays(visitor.searcher(), query, USUAL_DAYS);
        let further_searches = if are_asked_for { stays.len().saturating_sub(1) } else { 0 };
        visitor.state.client_limiter.admit_more(&visitor.request, further_searches)?;
        Ok(Self { stays, are_asked_for, fetched: None })
    }

    pub async fn fetch_if_asked_for(&mut self, visitor: &Visitor, query: &Query) {
        if self.are_asked_for {
            self.fetched = Some(nearby_days::fetch(visitor.searcher(), query, &self.stays).await);
        }
    }

    /// What has been fetched, or else what the cache knows.
    pub async fn strip(&self, visitor: &Visitor, query: &Query, without_dates: String, is_final: bool) -> DayStrip {
        let days = match &self.fetched {
            Some(days) => days.clone(),
            None => nearby_days::cached(visitor.searcher(), Query { fresh: false, ..query.clone() }, &self.stays).await,
        };
        for day in &days {
            visitor.relies_on(day.validity.as_ref());
        }
        DayStrip { days, own_stay: query.stay, is_fetching: self.are_asked_for && !is_final, without_dates }
    }
}

impl DayStrip {
    /// Makes the page's own day agree with the price that the page shows.
    pub fn set_own_total(&mut self, total: Option<Money>) {
        for day in self.days.iter_mut().filter(|day| day.stay == self.own_stay) {
            day.cheapest = total;
        }
    }

    pub fn link(&self, day: &Day) -> String {
        format!("{}&check_in={}&check_out={}", self.without_dates, day.stay.check_in(), day.stay.check_out())
    }

    /// Only once every day has been asked for can one be called the lowest.
    pub fn is_lowest(&self, day: &Day) -> bool {
        let totals = || self.days.iter().filter_map(|day| day.cheapest).map(|total| total.minor());
        let own = day.cheapest.map(|total| total.minor());
        self.days.iter().all(|day| !day.is_open) && own == totals().min() && own != totals().max()
    }

    pub fn has_unproven_days(&self) -> bool {
        self.days.iter().any(|day| day.cheapest.is_some() && !day.is_proven)
    }

    pub fn has_open_days(&self) -> bool {
        self.days.iter().any(|day| day.is_open && day.stay != self.own_stay)
    }
}
