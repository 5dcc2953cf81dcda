//! Exact amounts of money: a whole number of a currency's smallest units.

use rust_decimal::prelude::ToPrimitive;
use rust_decimal::{Decimal, RoundingStrategy};
use serde::{Deserialize, Serialize};
use std::fmt;
use std::str::FromStr;

/// An ISO 4217 currency that people pay with.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(try_from = "String", into = "&'static str")]
pub struct Currency(iso_currency::Currency);

/// The error for text that is not the code of a [`Currency`].
#[derive(Debug, thiserror::Error)]
#[error("“{0}” is not a currency code. Use three letters, such as EUR or USD.")]
pub struct UnknownCurrency(String);

impl Currency {
    pub const EUR: Self = Self(iso_currency::Currency::EUR);

    /// Those that people pay with in the country of this ISO 3166 code.
    pub fn of_country(code: &str) -> Vec<Self> {
        let all = code.parse().map(iso_currency::Currency::from_country).unwrap_or_default();
        all.into_iter().filter(|currency| currency.flags().is_empty()).map(Self).collect()
    }

    pub fn code(self) -> &'static str {
        self.0.code()
    }

    pub fn decimals(self) -> u32 {
        self.0.exponent().map_or(2, u32::from)
    }

    /// How many of the smallest units make a whole one.
    pub fn unit(self) -> i64 {
        10_i64.pow(self.decimals())
    }

    /// The sign used at home, which other currencies may share.
    pub fn local_sign(self) -> String {
        self.0.symbol().symbol
    }
}

impl FromStr for Currency {
    type Err = UnknownCurrency;

    fn from_str(code: &str) -> Result<Self, Self::Err> {
        iso_currency::Currency::from_code(&code.trim().to_ascii_uppercase())
            .filter(|currency| !currency.is_special() && !currency.is_fund())
            .map(Self)
            .ok_or_else(|| UnknownCurrency(super::text::shorten(code, 20)))
    }
}

impl TryFrom<String> for Currency {
    type Error = UnknownCurrency;

    fn try_from(code: String) -> Result<Self, Self::Error> {
        code.parse()
    }
}

impl From<Currency> for &'static str {
    fn from(currency: Currency) -> Self {
        currency.code()
    }
}

impl fmt::Display for Currency {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.code())
    }
}

/// An exact amount in one currency, never negative. It has no order, since two amounts may differ in currency.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Money {
    minor: i64,
    currency: Currency,
}

impl Money {
    /// Far above any hotel bill, and low enough that a sum over a stay cannot overflow.
    pub const MAX_MINOR: i64 = 1_000_000_000_000_000;

    pub fn from_minor(minor: i64, currency: Currency) -> Option<Self> {
        (0..=Self::MAX_MINOR).contains(&minor).then_some(Self { minor, currency })
    }

    /// Rounds half up to the currency's decimals.
    pub fn new(amount: Decimal, currency: Currency) -> Option<Self> {
        let minor = amount.checked_mul(currency.unit().into())?;
        let minor = minor.round_dp_with_strategy(0, RoundingStrategy::MidpointAwayFromZero);
        Self::from_minor(minor.to_i64()?, currency)
    }

    pub fn minor(self) -> i64 {
        self.minor
    }

    pub fn currency(self) -> Currency {
        self.currency
    }

    /// The amount with exactly the currency's decimals.
    pub fn amount(self) -> Decimal {
        Decimal::new(self.minor, self.currency.decimals())
    }

    /// One of `parts` equal shares, rounded. For showing only: comparisons use totals.
    pub fn share(self, parts: u32) -> Self {
        let parts = i64::from(parts.max(1));
        Self { minor: (self.minor + parts / 2) / parts, ..self }
    }
}

/// "€1,299.00", "CHF 80.50".
impl fmt::Display for Money {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut digits = self.amount().to_string();
        let mut at = digits.find('.').unwrap_or(digits.len());
        while at > 3 {
            at -= 3;
            digits.insert(at, ',');
        }
        match self.currency.code() {
            "EUR" => write!(f, "€{digits}"),
            "GBP" => write!(f, "£{digits}"),
            "USD" => write!(f, "US${digits}"),
            "JPY" => write!(f, "JP¥{digits}"),
            code => write!(f, "{code}\u{a0}{digits}"),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn money(amount: &str, code: &str) -> Option<Money> {
        Money::new(amount.parse().unwrap(), code.parse().unwrap())
    }

    #[test]
    fn each_currency_has_its_own_decimals() {
        assert_eq!(money("1299.005", "eur").unwrap().to_string(), "€1,299.01");
        assert_eq!(money("1234567.5", "JPY").unwrap().to_string(), "JP¥1,234,568");
        assert_eq!(money("12.5", "KWD").unwrap().amount().to_string(), "12.500");
    }

    #[test]
    fn negative_and_absurd_amounts_are_not_money() {
        assert_eq!(money("-1", "EUR"), None);
        assert_eq!(money("79228162514264337593543950335", "EUR"), None);
    }

    #[test]
    fn gold_is_not_a_currency() {
        assert!("XAU".parse::<Currency>().is_err());
    }
}
