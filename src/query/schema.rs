//! The attributes of a hotel offer, declared for the algebra.

use super::algebra::{Attribute, Schema};
use crate::model::{Board, Facilities, Facility, Listing, MAX_BEDS, Money, Offer};
use std::sync::LazyLock;

/// The value of stars, beds or rating that a site does not give.
pub const UNKNOWN: i64 = 0;

pub const STARS: Attribute = Attribute(0);
pub const BEDS: Attribute = Attribute(1);
const FIRST_FACILITY: usize = 2;
/// In hundredths of a point out of 10.
pub const RATING: Attribute = Attribute(FIRST_FACILITY + Facility::COUNT);
/// [`Board`]s by their numbers.
pub const BOARD: Attribute = Attribute(RATING.0 + 1);
/// 1 where the site says so.
pub const FREE_CANCELLATION: Attribute = Attribute(BOARD.0 + 1);
/// A night of a calendar, in days of the common era. Only the cache's regions use it.
pub const NIGHT: Attribute = Attribute(FREE_CANCELLATION.0 + 1);
/// The stay's total in minor units. A bound on the nightly price is multiplied by the nights, so
/// nothing is ever rounded.
pub const PRICE: Attribute = Attribute(NIGHT.0 + 1);

pub static HOTELS: LazyLock<Schema> = LazyLock::new(|| {
    let mut domains = vec![UNKNOWN..=5, UNKNOWN..=MAX_BEDS.into()];
    domains.extend(Facility::all().map(|_| 0..=1));
    domains.extend([
        UNKNOWN..=1000,
        UNKNOWN..=Board::AllInclusive as i64,
        0..=1,
        0..=i32::MAX.into(),
        0..=Money::MAX_MINOR,
    ]);
    Schema(domains)
});

/// 1 where the hotel has it.
pub fn facility(facility: Facility) -> Attribute {
    Attribute(FIRST_FACILITY + facility.index())
}

#[inline]
pub fn as_facility(attribute: Attribute) -> Option<Facility> {
    Facility::at(attribute.0.checked_sub(FIRST_FACILITY)?)
}

/// The attribute's word in `where` text.
pub fn name(attribute: Attribute) -> &'static str {
    match attribute {
        STARS => "stars",
        BEDS => "beds",
        RATING => "rating",
        BOARD => "board",
        FREE_CANCELLATION => "free_cancellation",
        _ => as_facility(attribute).map_or("price", Facility::key),
    }
}

/// An offer's value of every attribute but the night.
#[derive(Clone, Copy)]
pub struct Point {
    /// Below 0 when it cannot be converted.
    price: i64,
    pub(super) facilities: Facilities,
    rating: u16,
    stars: u8,
    beds: u8,
    board: u8,
    free_cancellation: bool,
}

impl Point {
    pub fn new(listing: &Listing, offer: &Offer, total: Option<Money>) -> Self {
        Self {
            price: total.map_or(-1, Money::minor),
            facilities: listing.facilities,
            rating: listing.rating.map_or(UNKNOWN as u16, |rating| rating.hundredths()),
            stars: listing.stars.unwrap_or(UNKNOWN as u8),
            beds: offer.beds.unwrap_or(UNKNOWN as u8),
            board: offer.board.map_or(UNKNOWN as u8, |board| board as u8),
            free_cancellation: offer.free_cancellation,
        }
    }

    #[inline]
    pub fn price(&self) -> Option<i64> {
        Some(self.price).filter(|price| *price >= 0)
    }

    /// Only the price can be lacking.
    #[inline]
    pub fn value(&self, attribute: Attribute) -> Option<i64> {
        match attribute {
            STARS => Some(self.stars.into()),
            BEDS => Some(self.beds.into()),
            RATING => Some(self.rating.into()),
            BOARD => Some(self.board.into()),
            FREE_CANCELLATION => Some(self.free_cancellation.into()),
            PRICE => self.price(),
            _ => as_facility(attribute).map(|facility| self.facilities.has(facility).into()),
        }
    }
}

/// The values that some offers have among them, but for their prices.
#[derive(Default)]
pub struct Spread {
    /// A bit for each value.
    stars: u32,
    beds: u32,
    facilities: Facilities,
    /// The highest of each.
    rating: u16,
    board: u8,
    free_cancellation: bool,
}

impl Spread {
    pub fn of<'a>(points: impl Iterator<Item = &'a Point>) -> Self {
        points.fold(Self::default(), |all, point| Self {
            stars: all.stars | 1 << point.stars,
            beds: all.beds | 1 << point.beds,
            facilities: all.facilities.union(point.facilities),
            rating: all.rating.max(point.rating),
            board: all.board.max(point.board),
            free_cancellation: all.free_cancellation || point.free_cancellation,
        })
    }

    /// Whether some offer has just this class or number of beds, or at least this value of another attribute.
    #[inline]
    pub fn has(&self, attribute: Attribute, value: i64) -> bool {
        match attribute {
            STARS => self.stars >> value & 1 == 1,
            BEDS => self.beds >> value & 1 == 1,
            RATING => i64::from(self.rating) >= value,
            BOARD => i64::from(self.board) >= value,
            FREE_CANCELLATION => self.free_cancellation,
            _ => as_facility(attribute).is_some_and(|facility| self.facilities.has(facility)),
        }
    }
}
