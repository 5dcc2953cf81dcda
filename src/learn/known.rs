//! Hotels that are known from before, and the finding of today's price among the amounts beside one's name.

use super::Example;
use crate::model::{Listing, Offer, Row, Trip};
use rust_decimal::Decimal;
use serde::{Deserialize, Serialize};

/// A hotel as the site showed it when all was well.
#[derive(Clone, Serialize, Deserialize)]
pub struct KnownHotel {
    pub listing: Listing,
    /// Its first.
    pub offer: Offer,
    /// That offer's total for one room and night.
    pub nightly: Decimal,
}

impl KnownHotel {
    pub fn of(row: &Row, trip: &Trip) -> Option<Self> {
        Some(Self {
            nightly: Self::nightly(row, trip)?,
            listing: row.listing.clone(),
            offer: row.offers.first()?.clone(),
        })
    }

    pub fn nightly(row: &Row, trip: &Trip) -> Option<Decimal> {
        let total = row.offers.first()?.price.total(trip.stay)?.amount();
        Some(total / Decimal::from(trip.stay.nights() * u32::from(trip.party.rooms())))
    }
}

/// A number in a hotel's row.
pub struct Amount {
    pub amount: Decimal,
    /// Its key or class says that it is from before a discount.
    pub is_old: bool,
    /// Nothing says that it is a price.
    pub is_bare: bool,
}

/// A known hotel that was found on a new page, with the price shown there.
pub struct RelocatedExample {
    pub example: Example,
    /// A somewhat lower price in the same row, which may be the one that counts.
    pub rival: Option<Decimal>,
}

/// How far `amount` is from a price that was known, if it is near enough to be today's. 0 is the same.
pub fn drift(amount: Decimal, known: Decimal) -> Option<Decimal> {
    let ratio = amount.max(known).checked_div(amount.min(known))?;
    (ratio <= Decimal::new(15, 1)).then(|| ratio - Decimal::ONE)
}

impl RelocatedExample {
    pub fn among(rough: &Example, amounts: Vec<Amount>) -> Option<Self> {
        let near = amounts
            .iter()
            .filter_map(|own| Some((own.is_old, own.is_bare, drift(own.amount, rough.price)?, own.amount)));
        let (.., price) = near.min()?;
        let lower = amounts.iter().filter(|own| !own.is_bare).map(|own| own.amount);
        let rival = lower.filter(|amount| *amount < price && drift(*amount, price).is_some()).max();
        Some(Self { example: Example { name: rough.name.clone(), price }, rival })
    }
}
