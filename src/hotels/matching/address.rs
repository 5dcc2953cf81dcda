//! A street address and postcode, as far as two of them can be compared.

use super::words::{self, Role, STREET_KINDS};
use crate::model::text;

/// A street address and postcode, split into the parts that are compared.
pub struct Address {
    /// Every word, for finding a name's words among them.
    pub all: Vec<String>,
    /// The words that name the street or district.
    pub street: Vec<String>,
    /// The numbers that come first. "10-12" gives both.
    pub numbers: Vec<u32>,
    postcode: String,
}

impl Address {
    pub fn new(address: &str, postcode: &str, city: &[String]) -> Self {
        // A spreadsheet turns "08001" into "8001" or "8001.0".
        let postcode =
            text::fold(postcode.trim().trim_end_matches(".0")).replace(' ', "").trim_start_matches('0').to_owned();
        let all = words::split(address);
        let number = |word: &String| word.trim_end_matches(|c: char| c.is_ascii_alphabetic()).parse::<u32>().ok();
        let first_two_parts = address.match_indices(',').nth(1).map(|(end, _)| words::split(&address[..end]));
        let numbers =
            first_two_parts.as_ref().unwrap_or(&all).iter().skip_while(|word| number(word).is_none()).map_while(number);
        let is_street = |word: &&String| {
            number(word).is_none()
                && !STREET_KINDS.contains(&word.as_str())
                && words::role(word) != Role::Filler
                && !city.contains(word)
        };
        Self {
            street: all.iter().filter(is_street).take(8).cloned().collect(),
            numbers: numbers.filter(|number| number.to_string() != postcode).take(3).collect(),
            all,
            postcode,
        }
    }

    /// The share of the shorter street's words that the other has.
    pub fn street_similarity(&self, other: &Self) -> Option<f64> {
        let share = |own: &Self, other: &Self| {
            let [own, other]: [Vec<&str>; 2] =
                [own, other].map(|address| address.street.iter().map(String::as_str).collect());
            words::found_in(&own, &other).iter().filter(|found| **found).count() as f64 / own.len() as f64
        };
        (!self.street.is_empty() && !other.street.is_empty()).then(|| share(self, other).max(share(other, self)))
    }

    pub fn has_same_number(&self, other: &Self) -> Option<bool> {
        let spans = |own: &Self, other: &Self| match own.numbers[..] {
            [low, high] if low < high && high - low <= 30 => (low..=high).contains(&other.numbers[0]),
            _ => own.numbers[0] == other.numbers[0],
        };
        (!self.numbers.is_empty() && !other.numbers.is_empty()).then(|| spans(self, other) || spans(other, self))
    }

    /// One town's postcodes are numbers of much the same size.
    pub fn has_distant_postcode(&self, other: &Self) -> bool {
        let number =
            |address: &Self| address.postcode.parse::<u32>().ok().filter(|number| (1000..100_000).contains(number));
        number(self).zip(number(other)).is_some_and(|(a, b)| a.max(b) > 3 * a.min(b))
    }

    /// "36460" is the same as "36460-5639".
    pub fn has_same_postcode(&self, other: &Self) -> Option<bool> {
        let a = &self.postcode;
        let b = &other.postcode;
        (a.len() >= 3 && b.len() >= 3).then(|| a.starts_with(b) || b.starts_with(a))
    }
}
