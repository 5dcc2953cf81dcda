//! What one site says of one hotel, and what it asks for its rooms.

use super::{Board, Doubt, Facilities, Lodging, Money, Position, Stay};
use chrono::NaiveDate;
use rust_decimal::Decimal;
use rust_decimal::prelude::ToPrimitive;
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;

pub const MAX_BEDS: u8 = 20;

/// A hotel as one site lists it.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Listing {
    /// The site's own id.
    pub id: String,
    pub name: String,
    /// Always http or https, as are `image` and an offer's `url`.
    pub url: Option<String>,
    pub image: Option<String>,
    pub address: Option<String>,
    pub position: Option<Position>,
    /// From 1 to 5.
    pub stars: Option<u8>,
    /// The kind that the site gives.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub lodging: Option<Lodging>,
    pub facilities: Facilities,
    pub rating: Option<Rating>,
    pub reviews: Option<u32>,
}

impl Listing {
    /// The kind that the site gives, or else the one in its name.
    pub fn kind_of_lodging(&self) -> Option<Lodging> {
        self.lodging.or_else(|| Lodging::in_name(&self.name))
    }

    /// About what it takes in memory, behind a pointer.
    pub fn heap_bytes(&self) -> usize {
        size_of::<Self>()
            + text_bytes([
                Some(&self.id),
                Some(&self.name),
                self.url.as_ref(),
                self.image.as_ref(),
                self.address.as_ref(),
            ])
    }
}

/// With the allocator's overhead for each, and for the value that holds them.
fn text_bytes<const N: usize>(texts: [Option<&String>; N]) -> usize {
    40 + texts.into_iter().flatten().map(|text| text.capacity() + 24).sum::<usize>()
}

/// Guests' rating out of 10, held in hundredths.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Rating(u16);

impl Rating {
    /// A score of 0 is how sites write "no reviews yet".
    pub fn new(score: Decimal, out_of: Decimal) -> Option<Self> {
        let hundredths = score.checked_mul(Decimal::ONE_THOUSAND)?.checked_div(out_of)?.round().to_u16()?;
        (1..=1000).contains(&hundredths).then_some(Self(hundredths))
    }

    /// Each rating comes with its weight.
    pub fn mean(ratings: impl Iterator<Item = (Self, u32)>) -> Option<Self> {
        let mut sum = 0;
        let mut weights = 0;
        for (rating, weight) in ratings {
            sum += u64::from(rating.0) * u64::from(weight);
            weights += u64::from(weight);
        }
        Some(Self((sum + weights / 2).checked_div(weights)? as u16))
    }

    pub fn hundredths(self) -> u16 {
        self.0
    }

    pub fn out_of_ten(self) -> f64 {
        f64::from(self.0) / 100.0
    }
}

/// One room on sale.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Offer {
    pub room: Option<String>,
    pub beds: Option<u8>,
    /// Who sells it, where the site compares other sellers.
    pub seller: Option<String>,
    pub board: Option<Board>,
    /// False also when the site does not say.
    pub free_cancellation: bool,
    pub price: Price,
    /// False for a "from" price that does not depend on the dates or the party, and for one that is in doubt.
    pub firm: bool,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub doubt: Option<Doubt>,
    pub taxes: Taxes,
    /// The site's words on charges that have no amount.
    pub note: Option<String>,
    pub url: Option<String>,
}

impl Offer {
    /// About what it takes in memory, behind a pointer.
    pub fn heap_bytes(&self) -> usize {
        let nights = if let Price::Nights(nights) = &self.price { 250 + 48 * nights.len() } else { 0 };
        size_of::<Self>()
            + nights
            + text_bytes([self.room.as_ref(), self.seller.as_ref(), self.note.as_ref(), self.url.as_ref()])
    }

    /// Whether it is not firm because the site may ask more.
    pub fn is_from_price(&self) -> bool {
        !self.firm && self.doubt.is_none_or(|doubt| doubt == Doubt::Range)
    }

    /// All but the price that tells one of a hotel's offers from another.
    pub fn kind(&self) -> impl Ord + std::hash::Hash + Copy {
        (&self.room, self.beds, &self.seller, self.board, self.free_cancellation, self.firm)
    }

    /// The same, marked as out of line.
    pub fn set_apart(&self) -> Self {
        Self { firm: false, doubt: Some(Doubt::OutOfLine), ..self.clone() }
    }

    /// The same room at another price.
    pub fn with_price(&self, price: Price) -> Self {
        Self {
            price,
            room: self.room.clone(),
            seller: self.seller.clone(),
            note: self.note.clone(),
            url: self.url.clone(),
            ..*self
        }
    }
}

/// An offer's price, for a whole stay or night by night. It is for all the party's rooms, with every charge that the
/// site states.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Price {
    /// The total for the stay that was asked for. It says nothing about any other stay.
    Stay(Money),
    /// The rate of each night on sale. A stay costs the sum of its nights.
    Nights(BTreeMap<NaiveDate, NightRate>),
}

/// One night of a calendar.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct NightRate {
    #[serde(flatten)]
    pub amount: Money,
    /// The fewest nights of a stay that begins on this day. It is [`Self::NO_ARRIVAL`] if none may.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub min_stay: Option<u8>,
}

impl NightRate {
    /// More nights than any stay has.
    pub const NO_ARRIVAL: u8 = u8::MAX;
}

impl Price {
    /// `None` when a night of the stay is not on sale, or no stay so short may begin on its first day.
    pub fn total(&self, stay: Stay) -> Option<Money> {
        match self {
            Self::Stay(total) => Some(*total),
            Self::Nights(nights) => {
                let is_allowed = |first: &&NightRate| first.min_stay.is_none_or(|least| stay.nights() >= least.into());
                let currency = nights.get(&stay.check_in()).filter(is_allowed)?.amount.currency();
                let rate = |date| {
                    nights
                        .get(&date)
                        .map(|rate| rate.amount)
                        .filter(|rate| rate.currency() == currency)
                        .map(Money::minor)
                };
                Money::from_minor(stay.dates().map(rate).sum::<Option<i64>>()?, currency)
            }
        }
    }
}

/// Whether an offer's price is known to include all taxes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Taxes {
    Included,
    /// Taxes come on top, and the site does not say how much.
    Excluded,
    /// The site does not say, or names a charge without its amount.
    Unknown,
}

impl Taxes {
    pub const ALL: [Self; 3] = [Self::Included, Self::Excluded, Self::Unknown];

    pub fn key(self) -> &'static str {
        match self {
            Self::Included => "included",
            Self::Excluded => "excluded",
            Self::Unknown => "unknown",
        }
    }
}

/// One entry of a site's list. It has no offers when the hotel is sold out.
#[derive(Clone, Debug, PartialEq)]
pub struct Row {
    pub listing: Listing,
    pub offers: Vec<Offer>,
}
