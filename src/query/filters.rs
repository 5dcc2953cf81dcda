//! The table of filters. Each row says how one attribute of an offer is asked for, shown, pushed down to a site and
//! tested. The form, the `where` language, wrappers' `[filters]`, the cache and the page's counts all read it.
//!
//! Prices and facilities are in [`super::schema`], since neither is one small number.

use super::algebra::{Attribute, Condition};
use crate::model::{Board, Listing, Lodging, MAX_BEDS, Offer, text};
use rust_decimal::Decimal;

/// The value of an attribute that a site does not give.
pub const UNKNOWN: i64 = 0;

/// Each attribute's number is its row in [`FILTERS`].
pub const STARS: Attribute = Attribute(0);
pub const RATING: Attribute = Attribute(1);
pub const FREE_CANCELLATION: Attribute = Attribute(2);
pub const BOARD: Attribute = Attribute(3);
pub const BEDS: Attribute = Attribute(4);
pub const LODGING: Attribute = Attribute(5);
pub const FILTER_COUNT: usize = 6;

/// One attribute that a search can filter by. Its values are whole numbers from [`UNKNOWN`] to `greatest`.
pub struct Filter {
    pub attribute: Attribute,
    /// Its word in `where` text, and in a wrapper's fields, `[filters]`, `[tables]` and templates.
    pub key: &'static str,
    /// Its parameter in a search's address.
    pub parameter: &'static str,
    pub subject: Subject,
    pub kind: FilterKind,
    pub greatest: i64,
    /// Its value for one offer, which is what a search tests.
    pub value: fn(&Listing, &Offer) -> Option<u16>,
    pub pushdown: Pushdown,
    /// The values that the results page offers. Its heading is the attribute `key` of the message `filter-heading`.
    pub choices: &'static [i64],
    /// It completes "This site does not show …".
    pub topic: &'static str,
}

/// What a filter is about.
#[derive(Clone, Copy, PartialEq)]
pub enum Subject {
    Hotel,
    Room,
}

/// How a filter's values are written, and which offers a chosen value lets through.
pub enum FilterKind {
    /// Any of some whole numbers. With a `sign`, a choice is written "4★", and else "2 beds".
    Count { noun: &'static str, sign: Option<char> },
    /// At least a decimal number, which is held in hundredths.
    Score,
    /// At least one of some named levels.
    Level(Levels),
    /// Any of some named kinds, which have no order.
    Category(Levels),
    /// Only offers that have it. Its value is 1 where the site says so.
    Flag { label: &'static str },
}

/// The names of a filter's levels or kinds. They are numbered from 1. Every offer has level 1.
pub struct Levels {
    /// The error is an English sentence, for a wrapper's author.
    pub parse: fn(&str) -> Result<i64, String>,
    pub key: fn(i64) -> &'static str,
    pub label: fn(i64) -> &'static str,
}

/// How a filter is sent to a site whose wrapper declares it.
pub enum Pushdown {
    /// It is only tested here.
    Never,
    /// As a set of hotel classes. That only leaves rows out, so an unfiltered list holds the answer too.
    Classes,
    /// As the greatest of the site's thresholds that every wanted offer reaches. That too only leaves rows out.
    Threshold,
    /// As one of a request's [`super::Terms`]. `assume` gives the value to an offer whose row does not show it.
    Term { assume: fn(&mut Offer, i64) },
}

pub static FILTERS: [Filter; FILTER_COUNT] = [
    Filter {
        attribute: STARS,
        key: "stars",
        parameter: "stars",
        subject: Subject::Hotel,
        kind: FilterKind::Count { noun: "star", sign: Some('★') },
        greatest: 5,
        value: |listing, _| listing.stars.map(u16::from),
        pushdown: Pushdown::Classes,
        choices: &[1, 2, 3, 4, 5],
        topic: "hotels’ stars",
    },
    Filter {
        attribute: RATING,
        key: "rating",
        parameter: "min_rating",
        subject: Subject::Hotel,
        kind: FilterKind::Score,
        greatest: 1000,
        value: |listing, _| listing.rating.map(|rating| rating.hundredths()),
        pushdown: Pushdown::Threshold,
        choices: &[700, 800, 850, 900],
        topic: "guest ratings",
    },
    Filter {
        attribute: FREE_CANCELLATION,
        key: "free_cancellation",
        parameter: "free_cancellation",
        subject: Subject::Room,
        kind: FilterKind::Flag { label: "Free cancellation" },
        greatest: 1,
        value: |_, offer| Some(offer.free_cancellation.into()),
        pushdown: Pushdown::Term { assume: |offer, _| offer.free_cancellation = true },
        choices: &[1],
        topic: "whether cancelling is free",
    },
    Filter {
        attribute: BOARD,
        key: "board",
        parameter: "board",
        subject: Subject::Room,
        kind: FilterKind::Level(Levels {
            parse: |name| Board::parse(name).map(|board| board as i64),
            key: |level| Board::at(level).map_or("", Board::key),
            label: |level| Board::at(level).map_or("", Board::label),
        }),
        greatest: Board::AllInclusive as i64,
        value: |_, offer| offer.board.map(|board| board as u16),
        pushdown: Pushdown::Term { assume: |offer, level| offer.board = offer.board.or(Board::at(level)) },
        choices: &[Board::Breakfast as i64, Board::Half as i64, Board::Full as i64, Board::AllInclusive as i64],
        topic: "which meals are included",
    },
    Filter {
        attribute: BEDS,
        key: "beds",
        parameter: "beds",
        subject: Subject::Room,
        kind: FilterKind::Count { noun: "bed", sign: None },
        greatest: MAX_BEDS as i64,
        value: |_, offer| offer.beds.map(u16::from),
        pushdown: Pushdown::Never,
        choices: &[1, 2, 3, 4],
        topic: "how many beds a room has",
    },
    Filter {
        attribute: LODGING,
        key: "lodging",
        parameter: "types",
        subject: Subject::Hotel,
        kind: FilterKind::Category(Levels {
            parse: |name| Lodging::parse(name).map(|kind| kind as i64),
            key: |number| Lodging::at(number).map_or("", Lodging::key),
            label: |number| Lodging::at(number).map_or("", Lodging::label),
        }),
        greatest: Lodging::ALL.len() as i64,
        value: |listing, _| listing.kind_of_lodging().map(|kind| kind as u16),
        pushdown: Pushdown::Never,
        choices: &[1, 2, 3, 4, 5, 6, 7, 8],
        topic: "what kind of lodging each one is",
    },
];

impl Filter {
    /// `None` for a facility, a night or the price.
    pub fn of(attribute: Attribute) -> Option<&'static Self> {
        FILTERS.get(attribute.0)
    }

    pub fn with_parameter(parameter: &str) -> Option<&'static Self> {
        FILTERS.iter().find(|filter| filter.parameter == parameter)
    }

    /// The filters that are sent to sites as terms.
    pub fn terms() -> impl Iterator<Item = &'static Self> {
        FILTERS.iter().filter(|filter| matches!(filter.pushdown, Pushdown::Term { .. }))
    }

    /// What an offer must satisfy when `value` is chosen.
    pub fn condition(&self, value: i64) -> Condition {
        let values = match self.kind {
            FilterKind::Count { .. } | FilterKind::Category(_) => value..=value,
            FilterKind::Level(_) if value <= 1 => UNKNOWN..=i64::MAX,
            FilterKind::Score | FilterKind::Level(_) | FilterKind::Flag { .. } => value..=i64::MAX,
        };
        Condition::Within(self.attribute, values)
    }

    /// The value as a search's parameter has it.
    pub fn spell(&self, value: i64) -> String {
        match &self.kind {
            FilterKind::Count { .. } => value.to_string(),
            FilterKind::Score => (value as f64 / 100.0).to_string(),
            FilterKind::Level(levels) | FilterKind::Category(levels) => (levels.key)(value).to_owned(),
            FilterKind::Flag { .. } => "true".to_owned(),
        }
    }

    /// A choice in English, for the API and admins.
    pub fn label(&self, value: i64) -> String {
        match &self.kind {
            FilterKind::Count { sign: Some(sign), .. } => format!("{value}{sign}"),
            FilterKind::Count { noun, .. } => text::count(value, noun),
            FilterKind::Score => self.spell(value),
            FilterKind::Level(levels) | FilterKind::Category(levels) => (levels.label)(value).to_owned(),
            FilterKind::Flag { label } => (*label).to_owned(),
        }
    }

    /// The value that [`Self::spell`], or a visitor, wrote so.
    pub fn read(&self, written: &str) -> Option<i64> {
        match &self.kind {
            FilterKind::Count { .. } => written.parse().ok(),
            FilterKind::Score => {
                let hundredths = written.parse::<Decimal>().ok()?.checked_mul(Decimal::ONE_HUNDRED)?;
                hundredths.ceil().try_into().ok()
            }
            FilterKind::Level(levels) | FilterKind::Category(levels) => (levels.parse)(written).ok(),
            FilterKind::Flag { .. } => (written == "1" || written.eq_ignore_ascii_case("true")).then_some(1),
        }
    }

    /// Whether several of its choices can be ticked. Otherwise each takes the place of the last.
    pub fn takes_several(&self) -> bool {
        self.is_any_of() || matches!(self.kind, FilterKind::Flag { .. })
    }

    /// Whether each further choice lets more offers through.
    pub fn is_any_of(&self) -> bool {
        matches!(self.kind, FilterKind::Count { .. } | FilterKind::Category(_))
    }

    /// Whether `where` text compares it with a number.
    pub fn is_number(&self) -> bool {
        matches!(self.kind, FilterKind::Count { .. } | FilterKind::Score)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_attribute_is_the_number_of_its_row_and_offers_only_its_own_values() {
        for (row, filter) in FILTERS.iter().enumerate() {
            assert_eq!(filter.attribute, Attribute(row));
            assert!(filter.choices.iter().all(|value| (1..=filter.greatest).contains(value)), "{}", filter.key);
        }
    }
}
