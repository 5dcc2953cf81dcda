//! What a search gives back.

use super::facets::Facets;
use super::ranking;
use crate::mediator::{Hotel, HotelSet, SiteReport};
use crate::model::{HotelId, Validity};
use crate::query::Sort;
use crate::sites::Status;
use chrono::{DateTime, NaiveDate, Utc};

/// One page of a search's hotels, and how each site did.
pub struct Answer {
    /// The page that the query's `offset` and `limit` ask for.
    pub hotels: Vec<Hotel>,
    /// Every page's hotels.
    pub(super) all: HotelSet,
    pub sites: Vec<SiteReport>,
    /// Whether an identical search had been answered from the same lists.
    pub is_repeat: bool,
    /// It needed the sites, and too many other searches were out at them.
    pub is_overloaded: bool,
    /// How long the cache would give the same again. `None` if a failing site would be asked again.
    pub validity: Option<Validity>,
    pub rates_date: Option<NaiveDate>,
    pub at: DateTime<Utc>,
}

impl Answer {
    pub fn total(&self) -> usize {
        self.all.len()
    }

    pub fn is_complete(&self) -> bool {
        self.sites.iter().all(|site| site.status == Status::Ok)
    }

    /// Every page's hotels in this order.
    pub fn all_hotels(&self, sort: Sort) -> Vec<Hotel> {
        ranking::page(&self.all, sort, 0, usize::MAX)
    }

    /// A hotel of any page.
    pub fn hotel(&self, id: HotelId) -> Option<Hotel> {
        Some(self.all.find(id)?.merge())
    }

    pub fn facets(&self) -> Facets {
        Facets::new(self.all.clone())
    }
}
