//! The prices that searches have seen, kept so that a hotel's page can chart them.

use super::{Hotel, Quote};
use crate::db::{Database, PricesSeen};
use crate::model::{Money, Rates, text};
use crate::query::Query;
use chrono::{DateTime, Days, NaiveTime, TimeDelta, Utc};
use foldhash::{HashMap, HashSet};
use parking_lot::Mutex;
use std::collections::BTreeMap;
use std::sync::Arc;

/// While the database is away, no more than this waits for it.
const MAX_UNSAVED: usize = 1000;
const MAX_REMEMBERED: usize = 20_000;
const PRUNE_EVERY: TimeDelta = TimeDelta::minutes(10);

pub struct History {
    database: Arc<Database>,
    days: u16,
    notes: Mutex<Notes>,
    /// Whoever reads waits for the notes that are being saved.
    saving: tokio::sync::Mutex<()>,
}

#[derive(Default)]
struct Notes {
    unsaved: Vec<PricesSeen>,
    /// The trip, site, time and size of each that was taken, so that a cache hit writes nothing.
    taken: HashSet<(String, String, DateTime<Utc>, usize)>,
    pruned_at: DateTime<Utc>,
}

/// One site's price for one room and its terms, oldest first.
pub struct Series<'a> {
    pub quote: &'a Quote,
    pub points: Vec<(DateTime<Utc>, Money)>,
}

/// What must be equal for two prices to be of the same thing, less the offer.
fn trip(query: &Query, quote: &Quote) -> String {
    let (stay, party) = (query.stay, &query.party);
    let guests = format!("{} {:?} {}", party.adults(), party.children(), party.rooms());
    format!("{} {} {} {guests}", quote.place.id, stay.check_in(), stay.check_out())
}

/// It is stored, so it must never change.
fn offer(quote: &Quote) -> String {
    let (listing, offer) = (&quote.found.listing.id, &quote.found.offer);
    let terms =
        serde_json::json!([listing, offer.seller, offer.room, offer.beds, offer.board, offer.free_cancellation]);
    text::digest(&terms.to_string())
}

impl History {
    /// With no days, nothing is kept.
    pub fn new(database: Arc<Database>, days: u16) -> Self {
        Self { database, days, notes: Mutex::default(), saving: Default::default() }
    }

    pub fn is_on(&self) -> bool {
        self.days > 0
    }

    /// Notes offers, for the next upkeep to save.
    pub(super) fn note<'a>(&self, query: &Query, quotes: impl IntoIterator<Item = &'a Quote>) {
        let mut lists: HashMap<_, Vec<&Quote>> = HashMap::default();
        for quote in quotes.into_iter().filter(|quote| self.is_on() && quote.found.offer.firm) {
            lists.entry((&quote.site.id, quote.place.id, quote.found.fetched_at)).or_default().push(quote);
        }
        for ((.., seen_at), mut quotes) in lists {
            let (trip, site) = (trip(query, quotes[0]), quotes[0].site.id.clone());
            if !self.notes.lock().take((trip.clone(), site.clone(), seen_at, quotes.len())) {
                continue;
            }
            // Of offers that differ in price alone, the cheapest is written last.
            quotes.sort_by_key(|quote| std::cmp::Reverse(quote.original.minor()));
            let price = |quote: &&Quote| (offer(quote), (quote.original.minor(), quote.original.currency()));
            let useful_until = (query.stay.check_in() + Days::new(2)).and_time(NaiveTime::MIN).and_utc();
            let seen = PricesSeen { trip, site, seen_at, useful_until, prices: quotes.iter().map(price).collect() };
            self.notes.lock().unsaved.push(seen);
        }
    }

    pub(super) async fn upkeep(&self, now: DateTime<Utc>) {
        self.save().await;
        let is_due = now - self.notes.lock().pruned_at >= PRUNE_EVERY;
        if is_due && self.database.prune_prices(self.kept_since(now), now).await.is_ok() {
            self.notes.lock().pruned_at = now;
        }
    }

    pub async fn save(&self) {
        let _saving = self.saving.lock().await;
        let unsaved = std::mem::take(&mut self.notes.lock().unsaved);
        if !unsaved.is_empty() && self.database.keep_prices(&unsaved).await.is_err() {
            self.notes.lock().unsaved.extend(unsaved);
        }
    }

    fn kept_since(&self, now: DateTime<Utc>) -> DateTime<Utc> {
        now - TimeDelta::days(self.days.into())
    }

    /// The past prices of each site's cheapest offer, at today's rates. Like is compared with like: another
    /// room, or other terms, would be another series. While the database is away, there are none.
    pub async fn of<'a>(&self, hotel: &'a Hotel, query: &Query, rates: &Rates, now: DateTime<Utc>) -> Vec<Series<'a>> {
        self.save().await;
        let mut all = Vec::new();
        for quote in hotel.cheapest_of_each_site() {
            let (trip, offer) = (trip(query, quote), offer(quote));
            let Ok(seen) = self.database.prices_seen(&trip, &quote.site.id, self.kept_since(now)).await else {
                return Vec::new();
            };
            let price = |(at, prices): (_, crate::db::Prices)| {
                let (minor, currency) = prices.get(&offer)?;
                Some((at, rates.convert(Money::from_minor(*minor, *currency)?, query.currency)?))
            };
            let today = (quote.found.fetched_at, quote.shown_total());
            let points: BTreeMap<_, _> = seen
                .into_iter()
                .filter_map(price)
                .chain([today])
                .map(|point| (point.0.timestamp_millis(), point))
                .collect();
            all.push(Series { quote, points: points.into_values().collect() });
        }
        all
    }
}

impl Notes {
    fn take(&mut self, key: (String, String, DateTime<Utc>, usize)) -> bool {
        if self.taken.len() >= MAX_REMEMBERED {
            self.taken.clear();
        }
        self.unsaved.len() < MAX_UNSAVED && self.taken.insert(key)
    }
}
