//! A site's own words for our places, classes, ratings, facilities and boards.

use crate::model::{Facility, Place};
use crate::query::filters::{FILTER_COUNT, Filter};
use serde_json::Value as Json;

/// Without a table, the site takes our words.
pub type Table<K> = Option<Vec<(K, Json)>>;

/// The `[tables]` of a wrapper, which translate our places, classes, facilities and levels into the site's words.
#[derive(Debug, Default)]
pub struct Tables {
    pub places: Table<Place>,
    pub stars: Table<u8>,
    /// By the least rating, in hundredths.
    pub rating: Table<i64>,
    pub facilities: Table<Facility>,
    /// For each row of the table of filters. Only a term with named levels can have one.
    pub levels: [Table<i64>; FILTER_COUNT],
}

impl Tables {
    /// The least ratings that can be sent, the highest first. With no table, they are every half point from 9.5 to 5.
    pub fn rating_thresholds(&self) -> Vec<i64> {
        let mut thresholds: Vec<_> = match &self.rating {
            Some(entries) => entries.iter().map(|(least, _)| *least).collect(),
            None => (500..=950).step_by(50).collect(),
        };
        thresholds.sort_unstable_by(|a, b| b.cmp(a));
        thresholds
    }

    pub fn of_term(&self, filter: &Filter) -> &Table<i64> {
        &self.levels[filter.attribute.0]
    }
}

/// Whether the site can be told of `key`.
pub fn has<K: PartialEq>(table: &Table<K>, key: &K) -> bool {
    table.as_ref().is_none_or(|entries| entries.iter().any(|(own, _)| own == key))
}

/// The site's words for these keys. An entry that is a list gives all of its words.
pub fn translate<K: PartialEq>(
    table: &Table<K>,
    keys: impl IntoIterator<Item = K>,
    ours: impl Fn(&K) -> Json,
) -> Vec<Json> {
    let words = |key: K| match table.iter().flatten().find(|(own, _)| *own == key) {
        Some((_, Json::Array(words))) => words.clone(),
        Some((_, word)) => vec![word.clone()],
        None => vec![ours(&key)],
    };
    keys.into_iter().flat_map(words).collect()
}
