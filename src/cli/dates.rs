//! Reads a stay as it is typed in a terminal: `2027-05-07 2027-05-09`, `7 May 9 May`, or `next friday --nights 3`.

use crate::language::Locale;
use crate::model::{Stay, text};
use crate::output::typed_date;
use anyhow::bail;
use chrono::{Datelike, Days, Month, NaiveDate, Weekday};

const EXAMPLES: &str = "2027-05-07, \"7 May\", tomorrow, \"next friday\" or \"in 3 weeks\"";

/// The check-in and the check-out. `words` hold both, or with `nights` only the first. A date of several words needs no
/// quotes.
pub fn read(words: &[String], nights: Option<u16>, today: NaiveDate) -> anyhow::Result<[NaiveDate; 2]> {
    let check_in =
        |words: &[String]| date(&words.join(" "), today, today).map_err(|cause| format!("check-in: {cause}"));
    let split_at = |end: usize| {
        let first = check_in(&words[..end])?;
        let last = date(&words[end..].join(" "), today, first + Days::new(1));
        Ok::<_, String>([first, last.map_err(|cause| format!("check-out: {cause}"))?])
    };
    let splits = Vec::from_iter((1..words.len()).map(split_at));
    let stay = splits.iter().find_map(|split| split.as_ref().ok());
    match (nights, check_in(words), stay) {
        (None, _, Some([first, last])) if (*last - *first).num_days() > Stay::MAX_NIGHTS.into() => {
            bail!("check-out: from {first} to {last} is more than {} nights", Stay::MAX_NIGHTS)
        }
        (None, _, Some(stay)) => Ok(*stay),
        (Some(nights), Ok(first), _) => Ok([first, first + Days::new(nights.into())]),
        (Some(_), Err(_), Some(_)) => bail!("give either a check-out or --nights, and not both"),
        (None, Ok(_), None) => bail!("give a check-out too, or --nights"),
        (Some(_), Err(cause), None) => bail!(cause),
        // Two dates that are spelt alike part in the middle.
        (None, Err(cause), None) => {
            bail!(splits.into_iter().nth(words.len().saturating_sub(2) / 2).and_then(Result::err).unwrap_or(cause))
        }
    }
}

/// Whether the word has a digit, or is an English word for a day or a month.
pub fn is_part_of_a_date(word: &str) -> bool {
    word.contains(|letter: char| letter.is_ascii_digit())
        || ["today", "tonight", "tomorrow", "this", "next", "in"].contains(&word.to_lowercase().as_str())
        || word.parse::<Weekday>().is_ok()
        || word.parse::<Month>().is_ok()
}

/// A weekday, or a date without a year, is the first from `earliest` on.
fn date(typed: &str, today: NaiveDate, earliest: NaiveDate) -> Result<NaiveDate, String> {
    if let Some(date) = relative(&typed.to_lowercase(), today, earliest) {
        return Ok(date);
    }
    let shown = text::shorten(&text::tidy(typed), 30);
    let readings = |text: &str| typed_date::read(text, earliest, &Locale::negotiate(&[], None));
    // That reader passes over words that it does not know. Here they may be a check-out, or a part of the place's name.
    let has_word_too_many = |date| {
        let first = typed.split_once(' ').filter(|(word, _)| !is_part_of_a_date(word));
        let last = typed.rsplit_once(' ').map(|(rest, word)| (word, rest));
        first
            .into_iter()
            .chain(last)
            .any(|(word, rest)| word.chars().all(char::is_alphabetic) && readings(rest) == [date])
    };
    match &readings(typed)[..] {
        [date] if !has_word_too_many(*date) => Ok(*date),
        [] | [_] => Err(format!("“{shown}” is not a date. Write it as {EXAMPLES}")),
        dates => Err(format!(
            "“{shown}” may be {}. Write one of those",
            Vec::from_iter(dates.iter().map(ToString::to_string)).join(" or ")
        )),
    }
}

/// "Next Friday" is the first after today, and "Friday" may be today.
fn relative(text: &str, today: NaiveDate, earliest: NaiveDate) -> Option<NaiveDate> {
    let first_from = |day: NaiveDate, name: &str| {
        let weekday: Weekday = name.parse().ok()?;
        day.checked_add_days(Days::new(weekday.days_since(day.weekday()).into()))
    };
    let after = |count: &str, days_each: u64| {
        today.checked_add_days(Days::new(u64::from(count.parse::<u16>().ok()?) * days_each))
    };
    match Vec::from_iter(text.split_whitespace())[..] {
        ["today" | "tonight"] => Some(today),
        ["tomorrow"] => today.succ_opt(),
        ["next", name] => first_from(earliest.max(today.succ_opt()?), name),
        ["this", name] | [name] => first_from(earliest, name),
        ["in", count, "day" | "days"] => after(count, 1),
        ["in", count, "week" | "weeks"] => after(count, 7),
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Today is Friday, 7 May 2027.
    fn stay(typed: &str, nights: Option<u16>) -> String {
        let words = Vec::from_iter(typed.split(' ').map(str::to_owned));
        let dates = read(&words, nights, "2027-05-07".parse().unwrap());
        dates.map_or_else(|error| error.to_string(), |[first, last]| format!("{first} {last}"))
    }

    #[test]
    fn dates_are_read_in_words_and_with_nights() {
        for (typed, nights, expected) in [
            ("2027-06-01 2027-06-03", None, "2027-06-01 2027-06-03"),
            ("2020-06-01 2020-05-03", None, "2020-06-01 2020-05-03"),
            ("next friday", Some(3), "2027-05-14 2027-05-17"),
            ("Friday", Some(1), "2027-05-07 2027-05-08"),
            ("next friday sunday", None, "2027-05-14 2027-05-16"),
            ("this sat next sat", None, "2027-05-08 2027-05-15"),
            ("tonight tomorrow", None, "2027-05-07 2027-05-08"),
            ("in 2 weeks", Some(7), "2027-05-21 2027-05-28"),
            ("30 Dec 2 Jan", None, "2027-12-30 2028-01-02"),
            ("May 20 May 22", None, "2027-05-20 2027-05-22"),
            ("20 May 2027 22 May 2027", None, "2027-05-20 2027-05-22"),
            ("20 May sunday", None, "2027-05-20 2027-05-23"),
            ("20 May 2027", Some(2), "2027-05-20 2027-05-22"),
        ] {
            assert_eq!(stay(typed, nights), expected, "{typed}");
        }
    }

    #[test]
    fn what_is_unclear_is_not_guessed_at() {
        for (typed, nights, cause) in [
            ("next friday", None, "give a check-out too"),
            ("20 May 2027", None, "give a check-out too"),
            ("2027-06-01 2027-06-03", Some(2), "and not both"),
            ("20 May sunday", Some(2), "and not both"),
            ("2027-06-01 someday", None, "check-out: “someday” is not a date"),
            ("2027-02-30 2027-03-02", None, "check-in: “2027-02-30” is not a date"),
            ("May 9 May 7", None, "from 2027-05-09 to 2028-05-07 is more than 90 nights"),
            ("York 7 May", Some(2), "“York 7 May” is not a date"),
            ("06/07/2027", Some(2), "may be 2027-06-07 or 2027-07-06"),
            ("in 99999999999 days", Some(2), "is not a date"),
        ] {
            assert!(stay(typed, nights).contains(cause), "{typed}: {}", stay(typed, nights));
        }
    }
}
