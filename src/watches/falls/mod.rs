//! Tells a real fall from everything else that moves the lowest total.
//!
//! Each source's last price is kept in its site's own currency. Only an offer below that can be a fall, so neither a
//! move in exchange rates nor a site's return from an outage is one.

use super::offer::{Observation, SeenOffer, Sighting};
use crate::model::{HotelId, Money, Rates};
use chrono::{DateTime, NaiveDate, Utc};
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;

/// A fall is real if it is this share of the price, and a whole unit of the currency. Sites that convert prices
/// themselves drift by less from day to day.
pub const LEAST_FALL_PERCENT: i64 = 3;

/// What a price must be for the traveller to want to hear of it. It is stored.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Target {
    /// Really lower than when the watch began.
    AnyFall,
    Below(Money),
    /// Really lower than a booking that can be cancelled until the end of that day.
    Booked {
        total: Money,
        cancel_by: NaiveDate,
    },
}

/// What a watch remembers of prices. All amounts are in their sites' own currencies. It is stored.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct FallDetector {
    /// The lowest price that any source had when it was first seen.
    start: Option<Money>,
    last_prices: BTreeMap<String, LastPrice>,
    /// The last price that was told of, until its hotel is seen to have gone back up.
    told: Option<SourcedPrice>,
    /// Whether dearer hotels have taken that one's place. It may only be sold out, so its return is no fall.
    is_told_hotel_gone: bool,
    /// A fall that only one fetch has shown.
    suspected: Option<SourcedPrice>,
}

/// The lowest price that a source had when it last had any.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
struct LastPrice {
    price: Option<Money>,
    /// Whether the source has ever given a whole answer.
    was_whole: bool,
}

/// One source's price in one fetch.
#[derive(Clone, Debug, Serialize, Deserialize)]
struct SourcedPrice {
    source: String,
    hotel: HotelId,
    price: Money,
    fetched_at: DateTime<Utc>,
}

/// What an observation comes to.
#[derive(Debug, PartialEq)]
pub enum Verdict<'a> {
    NoFall,
    /// It must be fetched again.
    Suspected(&'a SeenOffer),
    /// A second fetch has shown it. `previous` is the price last told of, or else the one that it had to beat.
    Fallen {
        offer: &'a SeenOffer,
        previous: Option<Money>,
    },
}

impl SourcedPrice {
    fn of(offer: &SeenOffer) -> Self {
        Self { source: offer.source(), hotel: offer.hotel, price: offer.original, fetched_at: offer.fetched_at }
    }
}

/// Whether the offer is really cheaper than the amount, at today's rates.
fn is_really_below(offer: &SeenOffer, amount: Money, rates: &Rates) -> bool {
    let currency = offer.total.currency();
    rates.convert(amount, currency).is_some_and(|amount| {
        let least = (amount.minor() * LEAST_FALL_PERCENT / 100).max(currency.unit());
        amount.minor() - offer.total.minor() >= least
    })
}

/// Whether the offer is at all cheaper than the amount. One in the same currency is compared with no conversion.
fn is_below(offer: &SeenOffer, amount: Money, rates: &Rates) -> bool {
    rates.convert(amount, offer.original.currency()).is_some_and(|amount| offer.original.minor() < amount.minor())
}

impl FallDetector {
    pub fn observe<'a>(&mut self, target: Target, observation: &'a Observation, rates: &Rates) -> Verdict<'a> {
        let has_seen_no_price = self.start.is_none();
        for sighting in &observation.sightings {
            if let Some(offer) = &sighting.lowest
                && (has_seen_no_price || self.is_first_sight(sighting))
                && self.start.is_none_or(|start| is_below(offer, start, rates))
            {
                self.start = Some(offer.original);
            }
        }
        let (falls, others): (Vec<_>, Vec<_>) =
            observation.sightings.iter().partition(|sighting| self.is_fall(target, sighting, rates));
        self.follow_told_price(target, observation, rates);
        for sighting in others {
            self.remember(sighting, rates);
        }

        let fallen_offers = falls.iter().filter_map(|sighting| sighting.lowest.as_ref());
        let Some(offer) = fallen_offers.min_by_key(|offer| offer.total.minor()) else { return Verdict::NoFall };
        if !self.confirms_suspicion(offer, rates) {
            self.suspected = Some(SourcedPrice::of(offer));
            return Verdict::Suspected(offer);
        }
        for sighting in falls {
            self.remember(sighting, rates);
        }
        let previous = match (self.told_before(offer), target) {
            (_, Target::Booked { total, .. }) => Some(total),
            (Some(told), _) => Some(told.price),
            (None, Target::AnyFall) => self.start,
            (None, Target::Below(_)) => None,
        };
        self.told = Some(SourcedPrice::of(offer));
        self.is_told_hotel_gone = false;
        Verdict::Fallen { offer, previous: previous.and_then(|amount| rates.convert(amount, offer.total.currency())) }
    }

    /// A source that had only given parts of its answer may have had this price all along.
    fn is_first_sight(&self, sighting: &Sighting) -> bool {
        self.last_prices.get(&sighting.source).is_none_or(|last| sighting.is_whole && !last.was_whole)
    }

    fn is_fall(&self, target: Target, sighting: &Sighting, rates: &Rates) -> bool {
        let Some(offer) = &sighting.lowest else { return false };
        let last_price = self.last_prices.get(&sighting.source).and_then(|last| last.price);
        self.meets(target, offer, rates)
            && last_price.is_none_or(|last| is_below(offer, last, rates))
            && self.told_before(offer).is_none_or(|told| is_really_below(offer, told.price, rates))
    }

    fn meets(&self, target: Target, offer: &SeenOffer, rates: &Rates) -> bool {
        match target {
            Target::AnyFall => self.start.is_some_and(|start| is_really_below(offer, start, rates)),
            Target::Below(total) => offer.total.minor() < total.minor(),
            Target::Booked { total, .. } => is_really_below(offer, total, rates),
        }
    }

    /// The price that was told of, if the offer must beat it.
    fn told_before(&self, offer: &SeenOffer) -> Option<&SourcedPrice> {
        self.told.as_ref().filter(|told| !self.is_told_hotel_gone || told.hotel == offer.hotel)
    }

    /// The fall is over once the very source that was told of is really dearer again, and no offer meets the target.
    fn follow_told_price(&mut self, target: Target, observation: &Observation, rates: &Rates) {
        let Some(told) = &self.told else { return };
        let own = observation.sightings.iter().find(|sighting| sighting.source == told.source && sighting.is_whole);
        let Some(lowest) = own.and_then(|sighting| sighting.lowest.as_ref()) else { return };
        let has_risen = rates
            .convert(told.price, lowest.original.currency())
            .is_some_and(|told| lowest.original.minor() * 100 >= told.minor() * (100 + LEAST_FALL_PERCENT));
        let is_over = has_risen && !observation.offers().any(|offer| self.meets(target, offer, rates));
        if lowest.hotel != told.hotel {
            self.is_told_hotel_gone |= is_over;
        } else if is_over {
            self.told = None;
        } else {
            self.is_told_hotel_gone = false;
        }
    }

    /// A price that is really lower again is a new suspicion.
    fn confirms_suspicion(&self, offer: &SeenOffer, rates: &Rates) -> bool {
        self.suspected.as_ref().is_some_and(|first| {
            first.source == offer.source()
                && first.fetched_at < offer.fetched_at
                && !is_really_below(offer, first.price, rates)
        })
    }

    /// A source keeps its last price while it has none, so its return at that price is no fall.
    fn remember(&mut self, sighting: &Sighting, rates: &Rates) {
        self.suspected.take_if(|suspected| suspected.source == sighting.source);
        let unknown = LastPrice { price: None, was_whole: false };
        let last = self.last_prices.entry(sighting.source.clone()).or_insert(unknown);
        last.was_whole |= sighting.is_whole;
        if let Some(offer) = &sighting.lowest
            && (sighting.is_whole || last.price.is_none_or(|last| is_below(offer, last, rates)))
        {
            last.price = Some(offer.original);
        }
    }
}

#[cfg(test)]
mod tests;
