//! The attributes of a hotel offer, declared for the algebra: the table of filters, then the facilities, a
//! calendar's night and the price.

use super::algebra::{Attribute, Schema};
use super::filters::{FILTER_COUNT, FILTERS, Filter, UNKNOWN};
use crate::model::{Facilities, Facility, Listing, Money, Offer};
use std::sync::LazyLock;

const FIRST_FACILITY: usize = FILTER_COUNT;
/// A night of a calendar, in days of the common era. Only the cache's regions use it.
pub const NIGHT: Attribute = Attribute(FIRST_FACILITY + Facility::COUNT);
/// The stay's total in minor units. A bound on the nightly price is multiplied by the nights, so
/// nothing is ever rounded.
pub const PRICE: Attribute = Attribute(NIGHT.0 + 1);

pub static HOTELS: LazyLock<Schema> = LazyLock::new(|| {
    let mut domains: Vec<_> = FILTERS.iter().map(|filter| UNKNOWN..=filter.greatest).collect();
    domains.extend(Facility::all().map(|_| 0..=1));
    domains.push(0..=i32::MAX.into());
    domains.push(0..=Money::MAX_MINOR);
    Schema(domains)
});

/// The attribute that is 1 where the hotel has the facility.
pub fn facility(facility: Facility) -> Attribute {
    Attribute(FIRST_FACILITY + facility.index())
}

#[inline]
pub fn as_facility(attribute: Attribute) -> Option<Facility> {
    Facility::at(attribute.0.checked_sub(FIRST_FACILITY)?)
}

/// The attribute's word in `where` text.
pub fn name(attribute: Attribute) -> &'static str {
    match Filter::of(attribute) {
        Some(filter) => filter.key,
        None => as_facility(attribute).map_or("price", Facility::key),
    }
}

/// An offer's value of every attribute but the night.
#[derive(Clone, Copy)]
pub struct Point {
    /// Below 0 when it cannot be converted.
    price: i64,
    pub(super) facilities: Facilities,
    /// One for each row of the table of filters.
    pub(super) values: [u16; FILTER_COUNT],
}

impl Point {
    pub fn new(listing: &Listing, offer: &Offer, total: Option<Money>) -> Self {
        Self {
            price: total.map_or(-1, Money::minor),
            facilities: listing.facilities,
            values: FILTERS.each_ref().map(|filter| (filter.value)(listing, offer).unwrap_or(UNKNOWN as u16)),
        }
    }

    #[inline]
    pub fn price(&self) -> Option<i64> {
        (self.price >= 0).then_some(self.price)
    }

    /// The same offer at another total, in minor units.
    pub fn at_price(self, price: i64) -> Self {
        Self { price, ..self }
    }

    /// Only the price can be lacking.
    #[inline]
    pub fn value(&self, attribute: Attribute) -> Option<i64> {
        match self.values.get(attribute.0) {
            Some(value) => Some((*value).into()),
            None if attribute == PRICE => self.price(),
            None => as_facility(attribute).map(|facility| self.facilities.has(facility).into()),
        }
    }
}
