//! When a region is fetched again: how many of its cached prices had changed, and how old they were.

use super::OfferCache;
use super::assemble::lies_in;
use super::coverage::CachedList;
use super::storage::newest_first;
use crate::db::PriceChecks;
use crate::model::{Listing, Money, Offer, Price};
use crate::sites::Site;
use chrono::Datelike;
use foldhash::{HashMap, HashSet};

/// The most earlier lists that a new one is compared with.
const MAX_COMPARED: usize = 4;

/// Each price of a list: its offer, its night if it is a calendar's, and its amount.
fn prices(cached_list: &CachedList) -> impl Iterator<Item = (&Listing, &Offer, i64, Money)> {
    let offers = cached_list
        .listings
        .rows
        .iter()
        .flat_map(|(listing, offers)| offers.iter().map(move |offer| (&**listing, &**offer)));
    offers.flat_map(|(listing, offer)| {
        let amounts: Vec<_> = match &offer.price {
            Price::Stay(total) => vec![(0, *total)],
            Price::Nights(rates) => rates.iter().map(|(date, rate)| (date.num_days_from_ce().into(), *rate)).collect(),
        };
        amounts.into_iter().map(move |(night, amount)| (listing, offer, night, amount))
    })
}

/// For each of `older`, newest first. A price counts once, in the newest list that had it.
fn compare(new: &CachedList, older: &[CachedList]) -> Vec<PriceChecks> {
    let mut now: HashMap<_, Vec<Money>> = HashMap::default();
    prices(new).for_each(|(listing, offer, night, amount)| {
        now.entry((&listing.id, offer.kind(), night)).or_default().push(amount)
    });
    let (mut counted, mut all) = (HashSet::default(), Vec::new());
    for old in older {
        let (mut checks, mut own) = (PriceChecks::default(), Vec::new());
        for (listing, offer, night, amount) in prices(old) {
            let key = (&listing.id, offer.kind(), night);
            // A room that is not in the new list is gone only if that list would have had it.
            let would_be_listed = || lies_in(new.coverage.region(), listing, offer, Some(amount), night);
            let has_changed =
                now.get(&key).map(|amounts| !amounts.contains(&amount)).or_else(|| would_be_listed().then_some(true));
            if let Some(has_changed) = has_changed.filter(|_| !counted.contains(&key)) {
                (checks.compared, checks.changed) = (checks.compared + 1, checks.changed + i64::from(has_changed));
                own.push(key);
            }
        }
        counted.extend(own);
        checks.seconds = checks.compared * (new.coverage.fetched_at - old.coverage.fetched_at).num_seconds();
        all.extend(Some(checks).filter(|checks| checks.compared > 0));
    }
    all
}

impl OfferCache {
    /// Call it before the new list is kept, which removes those that it replaces.
    pub(super) async fn check_prices(&self, site: &Site, new: &CachedList) {
        let mut earlier = self.storage.coverage(&new.coverage.view).await;
        earlier.retain(|old| {
            let overlaps = old.asked == new.coverage.asked || !old.region().and(new.coverage.region()).is_empty();
            overlaps && old.fetched_at < new.coverage.fetched_at
        });
        earlier.sort_by_key(|coverage| newest_first(coverage));
        let mut older = Vec::new();
        for coverage in earlier.into_iter().take(MAX_COMPARED) {
            older.extend(self.storage.listings(&coverage).await.map(|listings| CachedList { coverage, listings }));
        }
        for checks in compare(new, &older) {
            // It is a sample, so one that the database misses is no loss.
            let _ = self.database.add_price_checks(&site.wrapper.id, checks, self.clock.now()).await;
        }
    }
}
