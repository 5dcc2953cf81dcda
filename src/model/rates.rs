//! One day's exchange rates, and conversion by them.

use super::{Currency, Money};
use chrono::NaiveDate;
use rust_decimal::Decimal;
use std::collections::HashMap;
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};

/// One day's exchange rates, as what one euro buys. The default has no rates, and converts a currency only to itself.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Rates {
    date: Option<NaiveDate>,
    per_euro: HashMap<Currency, Decimal>,
    fingerprint: u64,
}

impl Rates {
    /// Rates that are not above zero are left out.
    pub fn new(date: NaiveDate, per_euro: impl IntoIterator<Item = (Currency, Decimal)>) -> Self {
        let mut per_euro: HashMap<_, _> = per_euro.into_iter().filter(|(_, rate)| *rate > Decimal::ZERO).collect();
        per_euro.insert(Currency::EUR, Decimal::ONE);
        let hash = |rate| BuildHasherDefault::<DefaultHasher>::new().hash_one(rate);
        Self { date: Some(date), fingerprint: per_euro.iter().map(hash).fold(0, u64::wrapping_add), per_euro }
    }

    pub fn date(&self) -> Option<NaiveDate> {
        self.date
    }

    /// Differs when any rate does.
    pub fn fingerprint(&self) -> u64 {
        self.fingerprint
    }

    pub fn iter(&self) -> impl Iterator<Item = (Currency, Decimal)> {
        self.per_euro.iter().map(|(currency, rate)| (*currency, *rate))
    }

    pub fn can_convert(&self, from: Currency, to: Currency) -> bool {
        from == to || (self.per_euro.contains_key(&from) && self.per_euro.contains_key(&to))
    }

    /// Goes through the euro and rounds once, at the end.
    pub fn convert(&self, money: Money, to: Currency) -> Option<Money> {
        if money.currency() == to {
            return Some(money);
        }
        let from_rate = self.per_euro.get(&money.currency())?;
        let to_rate = self.per_euro.get(&to)?;
        Money::new(money.amount().checked_mul(*to_rate)?.checked_div(*from_rate)?, to)
    }

    /// The fewest minor units of `from` that convert to at least `minor` units of `to`. It carries
    /// a price bound into a site's currency with no offer lost to rounding.
    pub fn least_worth(&self, minor: i64, to: Currency, from: Currency) -> i64 {
        if from == to {
            return minor;
        }
        let mut low = 0;
        let mut high = Money::MAX_MINOR;
        while low < high {
            let middle = low + (high - low) / 2;
            let worth = Money::from_minor(middle, from).and_then(|money| self.convert(money, to));
            if worth.is_none_or(|worth| worth.minor() >= minor) {
                high = middle;
            } else {
                low = middle + 1;
            }
        }
        low
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn currency(code: &str) -> Currency {
        code.parse().unwrap()
    }

    fn rates() -> Rates {
        let rates = [("USD", "1.25"), ("JPY", "160"), ("GBP", "0")];
        Rates::new(NaiveDate::MIN, rates.map(|(code, rate)| (currency(code), rate.parse().unwrap())))
    }

    #[test]
    fn a_cross_rate_is_rounded_once() {
        let dollars = Money::from_minor(1, currency("USD")).unwrap();
        assert_eq!(rates().convert(dollars, currency("JPY")).unwrap().minor(), 1);
        let dollars = Money::from_minor(10_001, currency("USD")).unwrap();
        assert_eq!(rates().convert(dollars, currency("JPY")).unwrap().minor(), 12_801);
    }

    #[test]
    fn a_currency_without_a_usable_rate_is_not_converted() {
        let pounds = Money::from_minor(100, currency("GBP")).unwrap();
        assert_eq!(rates().convert(pounds, Currency::EUR), None);
        assert_eq!(Rates::default().convert(pounds, currency("GBP")), Some(pounds));
    }

    #[test]
    fn a_bound_in_another_currency_allows_for_rounding() {
        // 159 yen is 99.4 cents and 160 yen is 100; 124 US cents is 99.2 and 125 is 100.
        assert_eq!(rates().least_worth(100, Currency::EUR, currency("JPY")), 160);
        assert_eq!(rates().least_worth(99, Currency::EUR, currency("JPY")), 158);
        assert_eq!(rates().least_worth(100, Currency::EUR, currency("USD")), 125);
    }
}
