//! Reads a date as a traveller types it, in any of the pages' languages.

use crate::language::{Language, Locale};
use crate::model::text;
use crate::wrapper::value::number;
use chrono::{Datelike, NaiveDate};
use std::sync::LazyLock;

/// A month's name may be cut short to this many letters.
const SHORTEST_MONTH: usize = 3;

/// Each month's folded name in each language, with its number.
static MONTHS: LazyLock<Vec<(String, u32)>> = LazyLock::new(|| {
    Language::all().iter().flat_map(|language| months_of(&Locale::negotiate(&[], Some(language)))).collect()
});

/// A date's numbers, which may make no date. Without a year, it is the next day of that month and number.
#[derive(Clone, Copy)]
struct Reading {
    year: Option<u32>,
    month: u32,
    day: u32,
}

/// Every date that the text may mean, in order: one for "7 May 2027" and "31/05/2027", and two for "07/05/2027".
/// A date without a year is the first from `earliest` on.
pub fn read(text: &str, earliest: NaiveDate, locale: &Locale) -> Vec<NaiveDate> {
    let text = number::normalize(text);
    let mut dates: Vec<_> = readings(&text, locale).into_iter().filter_map(|own| own.date(earliest)).collect();
    // Wherever dates are usually written with full stops, the day comes first. An American may mean either.
    if text.contains('.') && !text.contains(['/', '-']) && locale.formats.tag.to_string() != "en-US" {
        dates.truncate(1);
    }
    dates.sort_unstable();
    dates.dedup();
    dates
}

/// Those with the day before the month come first.
fn readings(text: &str, locale: &Locale) -> Vec<Reading> {
    let digits = text.split(|letter: char| !letter.is_ascii_digit()).filter(|digits| !digits.is_empty());
    let Ok(numbers) = digits.map(str::parse).collect::<Result<Vec<u32>, _>>() else { return Vec::new() };
    let dated = |year, month, day| Reading { year: Some(year), month, day };
    let undated = |month, day| Reading { year: None, month, day };
    let is_month_first = text.contains('日');
    match (&numbers[..], month_named_in(text, locale)) {
        (&[year, month, day], _) if year > 999 || is_month_first => vec![dated(year, month, day)],
        (&[first, second, third], _) => {
            vec![dated(third, second, first), dated(third, first, second), dated(first, second, third)]
        }
        (&[month, day], None) if is_month_first || locale.language.tag == "ja" => vec![undated(month, day)],
        (&[first, second], None) => vec![undated(second, first), undated(first, second)],
        (&[year, day], Some(month)) if year > 999 => vec![dated(year, month, day)],
        (&[day, year], Some(month)) => vec![dated(year, month, day)],
        (&[day], Some(month)) => vec![undated(month, day)],
        (&[all], None) if all > 9_999_999 => vec![dated(all / 10_000, all / 100 % 100, all % 100)],
        _ => Vec::new(),
    }
}

/// The last word that names a month. An earlier one may be a weekday, as in "mar. 11 mai".
fn month_named_in(text: &str, locale: &Locale) -> Option<u32> {
    let own_months = months_of(locale);
    let month_of = |word: &str| {
        let mut fitting = own_months.iter().chain(MONTHS.iter()).filter(|(name, _)| name.starts_with(word));
        let (_, first) = fitting.next()?;
        fitting.all(|(_, month)| month == first).then_some(*first)
    };
    let folded = text::fold(text);
    // In the Levant, some months have names of two words.
    let in_full = own_months.iter().find(|(name, _)| name.contains(' ') && folded.contains(name));
    let words = folded.rsplit(|letter: char| !letter.is_alphabetic());
    let is_long_enough =
        |word: &&str| word.chars().count() >= SHORTEST_MONTH || own_months.iter().any(|(name, _)| name == word);
    in_full.map(|(_, month)| *month).or_else(|| words.filter(is_long_enough).find_map(month_of))
}

fn months_of(locale: &Locale) -> Vec<(String, u32)> {
    locale.formats.month_names().iter().map(|name| text::fold(name)).zip(1..).collect()
}

impl Reading {
    fn date(self, earliest: NaiveDate) -> Option<NaiveDate> {
        let in_year = |year| NaiveDate::from_ymd_opt(year, self.month, self.day);
        let mut near_years = earliest.year()..=earliest.year() + 2;
        match self.year.map(i32::try_from).transpose().ok()? {
            None => near_years.filter_map(in_year).find(|date| *date >= earliest),
            Some(year @ 1000..=9999) => in_year(year),
            Some(short) => in_year(near_years.find(|year| year % 100 == short)?),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn dates(language: &str, text: &str) -> String {
        let locale = Locale::negotiate(&[language.parse().unwrap()], None);
        let dates = read(text, "2026-12-20".parse().unwrap(), &locale);
        dates.iter().map(NaiveDate::to_string).collect::<Vec<_>>().join(" ")
    }

    #[test]
    fn whatever_a_page_writes_can_be_typed() {
        for language in ["en-GB", "en-US", "de", "de-AT", "fr", "es", "it", "pt", "pt-PT", "ja", "ar", "ar-EG", "ar-LB"]
        {
            let formats = Locale::negotiate(&[language.parse().unwrap()], None).formats;
            for date in NaiveDate::from_ymd_opt(2026, 12, 20).unwrap().iter_days().step_by(5).take(72) {
                assert_eq!(dates(language, &formats.date(date)), date.to_string(), "{}", formats.date(date));
                // Portugal writes a day without its year in numbers alone.
                if language != "pt-PT" {
                    assert_eq!(dates(language, &formats.day(date)), date.to_string(), "{}", formats.day(date));
                }
            }
        }
    }

    #[test]
    fn a_spelling_that_reads_one_way_is_read_in_any_language() {
        let spellings = "2027/5/7|2027.05.07|20270507|7.5.2027|07.05.27|7.5.|7 May 2027|May 7th, 2027|7-MAY-27|7. Mai|\
                         7 de mayo de 2027|2027年5月7日|２０２７／５／７|٧ مايو ٢٠٢٧|2027 May 7";
        for text in spellings.split('|') {
            assert_eq!(dates("en", text), "2027-05-07", "{text}");
        }
        for text in ["31/05/2027", "5/31/2027", "31-05-27", "31/5", "5.31.2027"] {
            assert_eq!(dates("en", text), "2027-05-31", "{text}");
        }
        assert_eq!(dates("en", "05/05/2027"), "2027-05-05");
        assert_eq!(dates("ja", "5/7"), "2027-05-07");
    }

    #[test]
    fn one_that_reads_two_ways_gives_both_and_nonsense_gives_none() {
        assert_eq!(dates("de", "07/05/2027"), "2027-05-07 2027-07-05");
        assert_eq!(dates("en-US", "5/7"), "2027-05-07 2027-07-05");
        assert_eq!(dates("en-US", "5.7.2027"), "2027-05-07 2027-07-05");
        for text in ["30 Feb 2027", "next friday", "7 jui 2027", "May 2027", "13/13/2027", "99999999999", "7", ""] {
            assert_eq!(dates("en", text), "", "{text}");
        }
    }
}
