//! Amounts, numbers, dates and lists as one locale writes them, from Unicode's CLDR.

use crate::model::{Currency, Money};
use chrono::{Datelike, NaiveDate};
use fixed_decimal::Decimal;
use foldhash::HashMap;
use icu_calendar::Gregorian;
use icu_calendar::week::WeekInformation;
use icu_datetime::FixedCalendarDateTimeFormatter as DateFormatter;
use icu_datetime::fieldsets::enums::DateFieldSet;
use icu_datetime::fieldsets::{M, MDE, YMD};
use icu_datetime::input::Date;
use icu_decimal::DecimalFormatter;
use icu_experimental::dimension::currency::CurrencyType;
use icu_experimental::dimension::currency::formatter::CurrencyFormatter;
use icu_list::ListFormatter;
use icu_locale::LanguageIdentifier;
use std::cell::RefCell;
use std::fmt::Display;

/// Each counts as a letter of its direction, and is not seen.
pub(super) const RIGHT_TO_LEFT_MARK: char = '\u{200f}';
const LEFT_TO_RIGHT_MARK: char = '\u{200e}';

/// One locale's formatters. Where CLDR lacks one, the plain form is written.
pub struct Formats {
    pub tag: LanguageIdentifier,
    numbers: Option<DecimalFormatter>,
    days: Option<DateFormatter<Gregorian, DateFieldSet>>,
    dates: Option<DateFormatter<Gregorian, DateFieldSet>>,
    currencies: RefCell<HashMap<Currency, Option<CurrencyFormatter<DecimalFormatter>>>>,
}

impl Formats {
    pub fn new(tag: LanguageIdentifier) -> Self {
        let numbers = DecimalFormatter::try_new((&tag).into(), Default::default()).ok();
        let days = DateFormatter::try_new((&tag).into(), DateFieldSet::MDE(MDE::medium())).ok();
        let dates = DateFormatter::try_new((&tag).into(), DateFieldSet::YMD(YMD::long())).ok();
        Self { tag, numbers, days, dates, currencies: RefCell::default() }
    }

    pub fn money(&self, money: Money) -> String {
        let mut formatters = self.currencies.borrow_mut();
        let formatter = formatters.entry(money.currency()).or_insert_with(|| {
            let code = CurrencyType::try_from_str(money.currency().code()).ok()?;
            CurrencyFormatter::try_new_symbol((&self.tag).into(), code, Default::default()).ok()
        });
        let mut amount = Decimal::from(money.minor());
        amount.multiply_pow10(-(money.currency().decimals() as i16));
        let Some(formatter) = formatter else { return money.to_string() };
        let mut text = formatter.format_fixed_decimal(&amount).to_string();
        // From right to left, a closing "MX$" would show as "$MX".
        if text.starts_with(RIGHT_TO_LEFT_MARK) && text.chars().nth_back(1).is_some_and(|c| c.is_ascii_alphabetic()) {
            text.push(LEFT_TO_RIGHT_MARK);
        }
        text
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

    /// "7 May 2027". The month is a word, so that it cannot be taken for the day.
    pub fn date(&self, date: NaiveDate) -> String {
        written(self.dates.as_ref(), date)
    }

    /// "A, B and C".
    pub fn all_of(&self, items: &[String]) -> String {
        listed(ListFormatter::try_new_and((&self.tag).into(), Default::default()).ok(), items)
    }

    /// "A, B or C".
    pub fn any_of(&self, items: &[String]) -> String {
        listed(ListFormatter::try_new_or((&self.tag).into(), Default::default()).ok(), items)
    }

    /// From January to December.
    pub fn month_names(&self) -> Vec<String> {
        let Ok(formatter) = DateFormatter::<Gregorian, M>::try_new((&self.tag).into(), M::long()) else {
            return Vec::new();
        };
        let firsts = (1..=12).filter_map(|month| Date::try_new_gregorian(2000, month, 1).ok());
        firsts.map(|first| formatter.format(&first).to_string()).collect()
    }

    /// The day that a calendar's weeks begin with: 1 for Monday, and 7 for Sunday.
    pub fn first_weekday(&self) -> u8 {
        WeekInformation::try_new((&self.tag).into()).map_or(1, |week| week.first_weekday as u8)
    }
}

fn written(formatter: Option<&DateFormatter<Gregorian, DateFieldSet>>, date: NaiveDate) -> String {
    let gregorian = Date::try_new_gregorian(date.year(), date.month() as u8, date.day() as u8).ok();
    formatter.zip(gregorian).map_or_else(|| date.to_string(), |(formatter, date)| formatter.format(&date).to_string())
}

fn listed(formatter: Option<ListFormatter>, items: &[String]) -> String {
    formatter
        .map_or_else(|| items.join(", "), |formatter| formatter.format(items.iter().map(String::as_str)).to_string())
}
