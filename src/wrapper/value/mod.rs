//! Numbers, prices and dates, read as the world writes them.

mod basis;
pub mod charges;
mod clauses;
mod date;
pub mod json;
pub mod number;
mod price;
mod scale;
mod sign;
mod stated_price;
pub mod words;

pub use basis::{Basis, Span, Unit};
pub use date::read_date;
pub use number::DecimalMark;
pub use stated_price::{Expectation, StatedPrice};

use crate::model::{Currency, text};
use regex::Regex;
use rust_decimal::Decimal;
use rust_decimal::prelude::ToPrimitive;
use std::sync::LazyLock;

/// What a field found.
#[derive(Clone, Debug, PartialEq)]
pub enum Value {
    /// A line break stands where the markup began or ended a block.
    Text(String),
    /// A JSON number, which no locale can make ambiguous.
    Number(Decimal),
    /// A JSON object with `amount` and `currency`.
    Money(Decimal, Currency),
}

/// Why a text gives no price. Its message follows the quoted text in a sentence.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum PriceError {
    #[error("holds no amount")]
    NoAmount,
    #[error("is in points or miles")]
    InPoints,
    #[error("cannot be read as an amount")]
    Unreadable,
    #[error("is in a currency that its sign does not settle; set `currency` to it")]
    UnsettledSign,
}

fn pattern(source: &str) -> Regex {
    Regex::new(source).expect("the patterns of values are valid")
}

impl Value {
    pub fn text(&self) -> String {
        match self {
            Self::Text(text) => text::tidy(text),
            Self::Number(number) => number.to_string(),
            Self::Money(amount, currency) => format!("{amount} {currency}"),
        }
    }

    /// The first number in it: 2 in "Room with 2 beds".
    pub fn number(&self, mark: Option<DecimalMark>) -> Option<Decimal> {
        match self {
            Self::Text(text) => {
                number::find_all(&number::normalize(text)).iter().find_map(|found| found.value(mark, 2))
            }
            Self::Number(number) | Self::Money(number, _) => Some(*number),
        }
    }

    /// A count of results or reviews: 1571 in "1–25 of 1,571", 1203 in "8.7 (1,203)", 1200 in "1.2k".
    pub fn count(&self) -> Option<u32> {
        static OF: LazyLock<Regex> =
            LazyLock::new(|| pattern(r"(?i)\d\s*(?:-|–|to|bis|à|a)\s*[\d,.]+\s+(?:of|von|sur|de|di|van)\b(.*)"));
        let text = number::normalize(&self.text());
        let text = OF.captures(&text).and_then(|found| found.get(1)).map_or(text.as_str(), |rest| rest.as_str());
        number::find_all(text).iter().find_map(|found| {
            let rest = text[found.at.end..].strip_prefix(['k', 'K']);
            let times = if rest.is_some_and(|rest| !rest.starts_with(char::is_alphabetic)) { 1000 } else { 1 };
            found.value(None, 2)?.checked_mul(times.into()).filter(Decimal::is_integer)?.to_u32()
        })
    }

    /// 3 in "1 double bed and 2 single beds", 2 in "Room for 3, 2 beds", else the first number.
    pub fn beds(&self) -> Option<u32> {
        static BEDS: LazyLock<Regex> =
            LazyLock::new(|| pattern(r"(?i)\b([0-9]{1,2}) (?:[\pL-]+ ){0,3}?(?:beds?|bett(?:en)?|lits?|camas?)\b"));
        let text = number::normalize(&self.text());
        // In "1 double bed or 2 single beds", the first choice counts.
        let first_choice = text.split(" or ").next()?;
        let counts = BEDS.captures_iter(first_choice).filter_map(|found| found[1].parse::<u32>().ok());
        counts.reduce(|sum, count| sum + count).or_else(|| self.count())
    }

    /// A score, and its scale if the text gives one, as "4.5/5" does.
    pub fn score(&self) -> Option<(Decimal, Option<Decimal>)> {
        static SCALE: LazyLock<Regex> = LazyLock::new(|| pattern(r"(?i)\d\s*(?:/|out of|von|sur|de)\s*(5|10|100)\b"));
        let scale = SCALE.captures(&self.text()).and_then(|found| found[1].parse().ok());
        // No score is in the thousands, so "4.125" has decimals.
        Some((self.number(Some(DecimalMark::Point))?, scale))
    }

    /// Degrees, in which a separator can only be the decimal one.
    pub fn degrees(&self) -> Option<f64> {
        let text = number::normalize(&self.text()).replace(',', ".").replace('−', "-");
        let degrees: f64 = text.trim_end_matches(|c: char| !c.is_ascii_digit()).parse().ok()?;
        Some(if text.ends_with(['S', 'W']) { -degrees } else { degrees })
    }

    /// For an amount in minor units. In a text, its first number is divided.
    pub fn divided_by(&self, divisor: Decimal) -> Option<Self> {
        let divide = |amount: Decimal| Some(amount.checked_div(divisor)?.normalize());
        Some(match self {
            Self::Number(number) => Self::Number(divide(*number)?),
            Self::Money(amount, currency) => Self::Money(divide(*amount)?, *currency),
            Self::Text(text) => {
                let text = number::normalize(text);
                let Some(first) = number::find_all(&text).into_iter().next() else { return Some(self.clone()) };
                // Four decimals cannot be taken for a group of thousands.
                let amount = divide(first.value(None, 2)?)?;
                Self::Text(format!("{}{amount:.4}{}", &text[..first.at.start], &text[first.at.end..]))
            }
        })
    }

    /// Whether some amount in it has a currency beside it.
    pub fn has_currency(&self, default_currency: Currency) -> bool {
        price::signed(&price::prepare(&self.text()), None, default_currency).iter().any(|amount| !amount.is_passed_over)
    }

    /// The amount, and the currency that the text names or else `default_currency`.
    pub fn price(
        &self,
        mark: Option<DecimalMark>,
        default_currency: Currency,
    ) -> Result<(Decimal, Currency), PriceError> {
        match self {
            Self::Text(text) => price::first(&price::prepare(text), mark, default_currency)?.value,
            Self::Number(number) | Self::Money(number, _) if number.is_sign_negative() => Err(PriceError::NoAmount),
            Self::Number(number) => Ok((*number, default_currency)),
            Self::Money(amount, currency) => Ok((*amount, *currency)),
        }
    }
}

#[cfg(test)]
mod tests;
