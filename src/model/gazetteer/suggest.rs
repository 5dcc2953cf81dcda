//! The places that a typo, or the first letters of a name, may have meant.

use super::{PLACES, Place, country_named, find, fold, lies_in, region_name};
use std::sync::LazyLock;

/// Names in other languages are tried for the largest cities only, which keeps this quick.
const CITIES_WITH_OTHER_NAMES: usize = 1500;
const MAX_SUGGESTIONS: usize = 6;

/// One name of a place, folded for comparison: its own, or one in another language.
struct Spelling {
    folded: Box<str>,
    place: &'static Place,
    is_own: bool,
}

static SPELLINGS: LazyLock<Vec<Spelling>> = LazyLock::new(|| {
    let of_place = |(rank, place): (usize, &'static Place)| {
        let names = place.names().take(if rank < CITIES_WITH_OTHER_NAMES { usize::MAX } else { 1 });
        names.enumerate().map(move |(nth, name)| Spelling { folded: fold(name).into(), place, is_own: nth == 0 })
    };
    PLACES.iter().enumerate().flat_map(of_place).collect()
});

/// The likeliest first: namesakes, names that begin with `text`, and near spellings of either.
pub fn suggest(text: &str) -> Vec<&'static Place> {
    if let Some(country) = country_named(text) {
        return PLACES.iter().filter(|place| place.country == country).take(MAX_SUGGESTIONS).collect();
    }
    let (name, region) = text.split_once(',').unwrap_or((text, ""));
    let typed = fold(name);
    let region = fold(region);
    if typed.chars().count() < 2 || typed.len() > 100 {
        return Vec::new();
    }
    // One point of penalty counts as much as being ten times smaller.
    let rank = |Spelling { folded, place, is_own }: &Spelling| {
        let is_elsewhere = || {
            let state = region_name(&format!("US-{}", place.state));
            !lies_in(place, &region)
                && !state.into_iter().chain([place.country_name()]).any(|name| fold(name).starts_with(&region))
        };
        let mut penalty = spelling_penalty(&typed, folded, *is_own)?;
        if !is_own {
            penalty += 1.5;
        }
        if is_elsewhere() {
            penalty += 5.0;
        }
        Some((penalty - f64::from(place.population.max(1)).log10(), *place))
    };
    let mut found: Vec<_> = SPELLINGS.iter().filter_map(rank).collect();
    found.sort_by(|a, b| a.0.total_cmp(&b.0));
    let mut seen = foldhash::HashSet::default();
    // "paris france" is no name, and yet finds its city.
    let whole = if found.is_empty() { find(text) } else { None };
    found
        .into_iter()
        .map(|(_, place)| place)
        .chain(whole)
        .filter(|place| seen.insert(place.id))
        .take(MAX_SUGGESTIONS)
        .collect()
}

/// A large city has so many foreign names that it takes more letters to mean one of them.
fn spelling_penalty(typed: &str, name: &str, is_own: bool) -> Option<f64> {
    if name == typed || (name.starts_with(typed) && (is_own || (typed.len() > 3 && !typed.contains(' ')))) {
        return Some(if name == typed { 0.0 } else { 1.0 });
    }
    let allowed = usize::from(typed.len() > 3) + usize::from(typed.len() > 6);
    // Few people get both of the first two letters wrong.
    if allowed == 0 || !name.bytes().take(2).any(|letter| typed.as_bytes()[..2].contains(&letter)) {
        return None;
    }
    if name.len().abs_diff(typed.len()) <= allowed {
        let typos = strsim::osa_distance(name, typed);
        if typos <= allowed {
            return Some(2.2 * typos as f64);
        }
    }
    // The first letters of its own name, with one typo.
    let start = name.get(..typed.len())?;
    if is_own && strsim::osa_distance(start, typed) == 1 { Some(3.5) } else { None }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn first_letters_and_typos_find_the_city() {
        for (typed, meant) in [
            ("lisb", "Lisbon, Portugal"),
            ("Lisbn", "Lisbon, Portugal"),
            ("Barcleona", "Barcelona, Spain"),
            ("Amstred", "Amsterdam, Netherlands"),
            ("münch", "Munich, Germany"),
            ("london, can", "London, Canada"),
            ("Porto, JP", "Porto, Portugal"),
            ("paris france", "Paris, France"),
            ("portland, m", "Portland, ME, United States"),
            ("Italy", "Rome, Italy"),
        ] {
            assert_eq!(suggest(typed)[0].to_string().replace("The ", ""), meant, "{typed}");
        }
        assert!(suggest("san").iter().all(|place| place.name.starts_with("San")));
        assert!(suggest("qqqqzzzz").is_empty() && suggest("l").is_empty());
    }
}
