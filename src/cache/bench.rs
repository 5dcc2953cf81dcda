//! What the benchmark of look-ups needs from inside the cache.

use super::OfferCache;
use super::coverage::CachedList;
use crate::sites::{Site, Subquery};
use crate::store::StoreError;
use crate::wrapper::{List, ListEnd};

impl OfferCache {
    /// Stores an empty, whole list for each need, as if the site had given it.
    pub async fn stock(&self, site: &Site, subqueries: &[Subquery]) -> Result<(), StoreError> {
        let cached_list = |subquery: &Subquery| {
            let list = List { rows: Vec::new(), end: ListEnd::Proven, stats: Default::default() };
            CachedList::new(site, subquery, &subquery.single_request(&site.wrapper), list, self.clock.now())
        };
        self.storage.stock(subqueries.iter().map(cached_list)).await
    }

    /// Whether the need is a hit, decided as a search would, but with no request made for a remainder.
    pub async fn decide(self: &std::sync::Arc<Self>, site: &std::sync::Arc<Site>, subquery: &Subquery) -> bool {
        let served =
            self.serve(site, subquery, false, &crate::fetch::FetchContext::lasting(std::time::Duration::ZERO)).await;
        served.validity.is_some()
    }
}
