//! Amounts, numbers and dates as the visitor's language writes them, from Unicode's CLDR.

use crate::model::{Currency, Money};
use actix_web::HttpRequest;
use actix_web::http::header::{AcceptLanguage, Header};
use chrono::{Datelike, NaiveDate};
use fixed_decimal::Decimal;
use foldhash::HashMap;
use icu_calendar::Gregorian;
use icu_datetime::FixedCalendarDateTimeFormatter as DateFormatter;
use icu_datetime::fieldsets::enums::DateFieldSet;
use icu_datetime::fieldsets::{MDE, YMDE};
use icu_datetime::input::Date;
use icu_decimal::DecimalFormatter;
use icu_experimental::dimension::currency::CurrencyType;
use icu_experimental::dimension::currency::formatter::CurrencyFormatter;
use quick_cache::unsync::Cache;
use std::cell::RefCell;
use std::fmt::Display;
use std::rc::Rc;

/// A thread keeps this many, by the header that asked for them, since making one takes longer than using it.
const MAX_CACHED: usize = 64;

/// One language's way of writing amounts, numbers and dates.
pub struct Locale {
    /// Tells it from every other locale that has been made.
    pub serial: u64,
    tag: icu_locale_core::Locale,
    numbers: Option<DecimalFormatter>,
    days: Option<DateFormatter<Gregorian, DateFieldSet>>,
    dates: Option<DateFormatter<Gregorian, DateFieldSet>>,
    currencies: RefCell<HashMap<Currency, Option<CurrencyFormatter<DecimalFormatter>>>>,
}

/// All of a request that its locale depends on.
pub fn languages_header(request: &HttpRequest) -> Vec<u8> {
    request.headers().get_all(AcceptLanguage::name()).map(|line| line.as_bytes()).collect::<Vec<_>>().join(&b'\n')
}

impl Locale {
    /// The first of the visitor's languages that CLDR knows, or else British English.
    pub fn of(request: &HttpRequest) -> Rc<Self> {
        thread_local!(static CACHE: RefCell<Cache<Vec<u8>, Rc<Locale>>> = RefCell::new(Cache::new(MAX_CACHED)));
        let header = languages_header(request);
        if let Some(locale) = CACHE.with_borrow(|cache| cache.get(&header).cloned()) {
            return locale;
        }
        let wanted = AcceptLanguage::parse(request).map(|header| header.ranked()).unwrap_or_default();
        let known = wanted.iter().take(8).find_map(|language| Self::named(&language.to_string()));
        let locale = Rc::new(known.unwrap_or_else(|| Self::new(icu_locale_core::locale!("en-GB"))));
        CACHE.with_borrow_mut(|cache| cache.insert(header, Rc::clone(&locale)));
        locale
    }

    fn named(tag: &str) -> Option<Self> {
        let locale = Self::new(tag.parse().ok()?);
        // For a language that it lacks, CLDR numbers the months.
        let is_unknown = locale.day(NaiveDate::default()).contains("M01");
        if is_unknown { None } else { Some(locale) }
    }

    fn new(tag: icu_locale_core::Locale) -> Self {
        let numbers = DecimalFormatter::try_new((&tag).into(), Default::default()).ok();
        let days = DateFormatter::try_new((&tag).into(), DateFieldSet::MDE(MDE::medium())).ok();
        let dates = DateFormatter::try_new((&tag).into(), DateFieldSet::YMDE(YMDE::medium())).ok();
        Self { serial: fastrand::u64(..), tag, numbers, days, dates, currencies: RefCell::default() }
    }

    pub fn money(&self, money: Money) -> String {
        let mut formatters = self.currencies.borrow_mut();
        let formatter = formatters.entry(money.currency()).or_insert_with(|| {
            let code = CurrencyType::try_from_str(money.currency().code()).ok()?;
            CurrencyFormatter::try_new_symbol((&self.tag).into(), code, Default::default()).ok()
        });
        let mut amount = Decimal::from(money.minor());
        amount.multiply_pow10(-(money.currency().decimals() as i16));
        formatter
            .as_ref()
            .map_or_else(|| money.to_string(), |formatter| formatter.format_fixed_decimal(&amount).to_string())
    }

    pub fn number(&self, number: impl Display) -> String {
        let plain = number.to_string();
        match (&self.numbers, plain.parse::<Decimal>()) {
            (Some(formatter), Ok(number)) => formatter.format(&number).to_string(),
            _ => plain,
        }
    }

    pub fn whole(&self, number: usize) -> String {
        self.numbers
            .as_ref()
            .map_or_else(|| number.to_string(), |formatter| formatter.format(&number.into()).to_string())
    }

    pub fn tenths(&self, number: f64) -> String {
        self.number(format_args!("{number:.1}"))
    }

    /// "Fri 7 May".
    pub fn day(&self, date: NaiveDate) -> String {
        written(self.days.as_ref(), date)
    }

    /// "Fri, 7 May 2027".
    pub fn date(&self, date: NaiveDate) -> String {
        written(self.dates.as_ref(), date)
    }
}

fn written(formatter: Option<&DateFormatter<Gregorian, DateFieldSet>>, date: NaiveDate) -> String {
    let gregorian = Date::try_new_gregorian(date.year(), date.month() as u8, date.day() as u8).ok();
    formatter.zip(gregorian).map_or_else(|| date.to_string(), |(formatter, date)| formatter.format(&date).to_string())
}

#[cfg(test)]
mod tests {
    use super::*;
    use actix_web::test::TestRequest;

    fn written(languages: &str, amount: &str, currency: &str) -> String {
        let locale = Locale::of(&TestRequest::get().insert_header(("Accept-Language", languages)).to_http_request());
        let money = Money::new(amount.parse().unwrap(), currency.parse().unwrap()).unwrap();
        format!("{} | {}", locale.money(money), locale.day("2027-05-07".parse().unwrap()))
            .replace(['\u{a0}', '\u{202f}'], " ")
    }

    #[test]
    fn each_language_has_its_own_way() {
        assert_eq!(written("en-US,en;q=0.9", "1234.5", "USD"), "$1,234.50 | Fri, May 7");
        assert_eq!(written("en;q=0.5, de-DE", "1234.5", "EUR"), "1.234,50 € | Fr., 7. Mai");
        assert_eq!(written("ja", "12345", "JPY"), "￥12,345 | 5月7日(金)");
        assert_eq!(written("en-IN", "1234567", "INR").split(" |").next(), Some("₹12,34,567.00"));
        assert_eq!(written("qq, fr;q=0.8", "1234.5", "EUR"), "1 234,50 € | ven. 7 mai");
        for unusable in ["", "*", "<b>", "qq"] {
            assert_eq!(written(unusable, "9", "USD"), "US$9.00 | Fri 7 May");
        }
    }
}
