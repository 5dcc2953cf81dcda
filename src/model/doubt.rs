//! Why an offer's total cannot be vouched for.

use serde::{Deserialize, Serialize};

/// The reason why an offer is not firm, where it is no plain "from" price.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Doubt {
    /// The nights or rooms that a price is for are only a guess.
    Unconfirmed,
    /// The price's words say that it is for a night, and the wrapper that it is for the stay.
    Nightly,
    /// The other way round.
    Total,
    /// Its words name another number of nights than the stay has.
    OtherNights,
    /// Its words and the wrapper differ on whether it is for a guest, a room or all.
    Party,
    /// It is for each guest, and some are children.
    Children,
    /// A charge's words and the wrapper differ on what it is for.
    Charges,
    /// It is the lower end of a range.
    Range,
    /// Its text has several amounts, and does not say which is the price.
    Several,
    /// It is far from the hotel's other offers, or from the rest of its list.
    OutOfLine,
}

impl Doubt {
    /// For the author of a wrapper. The pages have their own words.
    pub fn sentence(self) -> &'static str {
        match self {
            Self::Unconfirmed => "Not firm: check that it covers all your nights and rooms",
            Self::Nightly => "Not firm: the site gives a price for a night, where we expected a total",
            Self::Total => "Not firm: the site gives a total, where we expected a price for a night",
            Self::OtherNights => "Not firm: the site’s price is for another number of nights",
            Self::Party => "Not firm: check that it covers all your guests and rooms",
            Self::Children => "Not firm: the price is for each person, and children may pay differently",
            Self::Charges => "Not firm: check how its taxes and fees are counted",
            Self::Range => "Not firm: the lowest of a range of prices",
            Self::Several => "Not firm: the site shows more than one amount for it",
            Self::OutOfLine => "Check this price: it is far out of line with the others",
        }
    }
}
