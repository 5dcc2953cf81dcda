//! The prices that searches have seen, kept so that a hotel's page can chart them.

use crate::db::{Database, Prices, PricesSeen};
use crate::mediator::{Hotel, PricedOffers, Quote};
use crate::model::{Money, Party, PlaceId, Rates, Stay, text};
use crate::query::Query;
use chrono::{DateTime, Days, NaiveTime, TimeDelta, Utc};
use parking_lot::Mutex;
use quick_cache::sync::Cache;
use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::sync::Arc;

/// Up to this many slices wait as they are, so that no search spends its time on their rows.
const MAX_WAITING_SLICES: usize = 64;
/// While the database is away, no more rows than this wait for it.
const MAX_UNSAVED_ROWS: usize = 1000;
const MAX_REMEMBERED: usize = 20_000;
const PRUNE_EVERY: TimeDelta = TimeDelta::minutes(10);

/// The price history, and what has yet to be saved to it.
pub struct History {
    database: Arc<Database>,
    days: u16,
    /// The fingerprints of the slices that have been noted, so that a cache hit writes nothing.
    noted: Cache<u64, ()>,
    unsaved: Mutex<Unsaved>,
    pruned_at: Mutex<DateTime<Utc>>,
    /// Whoever reads waits for the rows that are being saved.
    saving: tokio::sync::Mutex<()>,
}

/// What has been noted since the last save.
#[derive(Default)]
struct Unsaved {
    slices: Vec<Arc<PricedOffers>>,
    rows: Vec<PricesSeen>,
}

/// One site's price for one room and its terms, oldest first.
pub struct Series<'a> {
    pub quote: &'a Quote,
    pub points: Vec<(DateTime<Utc>, Money)>,
}

/// What must be equal for two prices to be of the same thing, less the offer. It is stored, so it must never change.
fn trip_key(place: PlaceId, stay: Stay, party: &Party) -> String {
    let guests = format!("{} {:?} {}", party.adults(), party.children(), party.rooms());
    format!("{place} {} {} {guests}", stay.check_in(), stay.check_out())
}

/// What tells an offer from its site's others. It is stored, so it must never change.
fn offer_key(Quote { listing, offer, .. }: &Quote) -> String {
    let terms =
        serde_json::json!([listing.id, offer.seller, offer.room, offer.beds, offer.board, offer.free_cancellation]);
    text::digest(&terms.to_string())
}

/// One row for each time at which some of the slice's firm prices were fetched.
fn rows_of(offers: &PricedOffers) -> Vec<PricesSeen> {
    let mut quotes: Vec<_> = offers.quotes.iter().filter(|quote| quote.offer.firm).collect();
    // Of offers that differ in price alone, the cheapest is written last.
    quotes.sort_by_key(|quote| (quote.fetched_at, Reverse(quote.original.minor())));
    let trip = &offers.trip;
    let price = |quote: &&Arc<Quote>| (offer_key(quote), (quote.original.minor(), quote.original.currency()));
    let row = |quotes: &[&Arc<Quote>]| PricesSeen {
        trip: trip_key(trip.place.id, trip.stay, &trip.party),
        site: quotes[0].site.id.clone(),
        seen_at: quotes[0].fetched_at,
        useful_until: (trip.stay.check_in() + Days::new(2)).and_time(NaiveTime::MIN).and_utc(),
        prices: quotes.iter().map(price).collect(),
    };
    quotes.chunk_by(|a, b| a.fetched_at == b.fetched_at).map(row).collect()
}

impl History {
    /// With no days, nothing is kept.
    pub fn new(database: Arc<Database>, days: u16) -> Self {
        Self {
            database,
            days,
            noted: Cache::new(MAX_REMEMBERED),
            unsaved: Mutex::default(),
            pruned_at: Mutex::default(),
            saving: Default::default(),
        }
    }

    pub fn is_on(&self) -> bool {
        self.days > 0
    }

    /// Notes a slice's prices, for the next upkeep to save.
    pub(super) fn note(&self, offers: &Arc<PricedOffers>) {
        if !self.is_on() || offers.quotes.is_empty() || self.noted.get(&offers.fingerprint).is_some() {
            return;
        }
        let mut unsaved = self.unsaved.lock();
        if unsaved.slices.len() < MAX_WAITING_SLICES {
            unsaved.slices.push(Arc::clone(offers));
        } else if unsaved.rows.len() < MAX_UNSAVED_ROWS {
            unsaved.rows.extend(rows_of(offers));
        } else {
            return;
        }
        self.noted.insert(offers.fingerprint, ());
    }

    pub(super) async fn upkeep(&self, now: DateTime<Utc>) {
        self.save().await;
        let is_due = now - *self.pruned_at.lock() >= PRUNE_EVERY;
        if is_due && self.database.prune_prices(self.kept_since(now), now).await.is_ok() {
            *self.pruned_at.lock() = now;
        }
    }

    pub async fn save(&self) {
        let _saving = self.saving.lock().await;
        let Unsaved { slices, mut rows } = std::mem::take(&mut *self.unsaved.lock());
        for offers in slices {
            rows.extend(rows_of(&offers));
            tokio::task::yield_now().await;
        }
        if rows.is_empty() {
            return;
        }
        if let Err(error) = self.database.keep_prices(&rows).await {
            tracing::debug!("the price history will be saved later: {error}");
            rows.truncate(MAX_UNSAVED_ROWS);
            self.unsaved.lock().rows.extend(rows);
        }
    }

    /// The past prices of each site's cheapest offer, at today's rates. Like is compared with like: another
    /// room, or other terms, would be another series. While the database is away, there are none.
    pub async fn of<'a>(&self, hotel: &'a Hotel, query: &Query, rates: &Rates, now: DateTime<Utc>) -> Vec<Series<'a>> {
        self.save().await;
        let mut all = Vec::new();
        for quote in hotel.cheapest_of_each_site() {
            let trip = trip_key(quote.place.id, query.stay, &query.party);
            let Ok(seen) = self.database.prices_seen(&trip, &quote.site.id, self.kept_since(now)).await else {
                return Vec::new();
            };
            let offer = offer_key(quote);
            let price = |(at, prices): (_, Prices)| {
                let (minor, currency) = prices.get(&offer)?;
                Some((at, rates.convert(Money::from_minor(*minor, *currency)?, query.currency)?))
            };
            let points = seen.into_iter().filter_map(price).chain([(quote.fetched_at, quote.shown_total())]);
            let by_time: BTreeMap<_, _> = points.map(|point| (point.0.timestamp_millis(), point)).collect();
            all.push(Series { quote, points: by_time.into_values().collect() });
        }
        all
    }

    fn kept_since(&self, now: DateTime<Utc>) -> DateTime<Utc> {
        now - TimeDelta::days(self.days.into())
    }
}
