//! The terms of sale that a site is asked for, such as breakfast or free cancellation.

use super::filters::{FILTER_COUNT, Filter, FilterKind, Pushdown};
use crate::model::Offer;
use serde::de::Error;
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use serde_json::{Map, Value as Json};

/// The terms of sale that a site is asked for, as the least value of each filter in [`Filter::terms`]. A site shows
/// each hotel's cheapest room that has the terms, so they change which room a row shows, and not only which rows there
/// are.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Terms([u16; FILTER_COUNT]);

impl Terms {
    pub fn with(mut self, filter: &Filter, least: i64) -> Self {
        self.0[filter.attribute.0] = least as u16;
        self
    }

    /// `None` if the term is not asked for.
    pub fn least(self, filter: &Filter) -> Option<i64> {
        let least = i64::from(self.0[filter.attribute.0]);
        (least > 0).then_some(least)
    }

    /// The terms that are asked for.
    pub fn iter(self) -> impl Iterator<Item = (&'static Filter, i64)> {
        Filter::terms().filter_map(move |filter| Some((filter, self.least(filter)?)))
    }

    /// Notes on an offer that it has these terms, since the site gave it for them.
    pub fn apply_to(self, offer: &mut Offer) {
        for (filter, least) in self.iter() {
            if let Pushdown::Term { assume } = filter.pushdown {
                assume(offer, least);
            }
        }
    }
}

/// As fixtures and the database hold them: `{"board": "breakfast", "free_cancellation": false}`.
impl Serialize for Terms {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let value = |filter: &Filter| match filter.kind {
            FilterKind::Flag { .. } => Json::from(self.least(filter).is_some()),
            _ => Json::from(self.least(filter).map(|least| filter.spell(least))),
        };
        serializer.collect_map(Filter::terms().map(|filter| (filter.key, value(filter))))
    }
}

impl<'de> Deserialize<'de> for Terms {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let stored = Map::deserialize(deserializer)?;
        let mut terms = Self::default();
        for filter in Filter::terms() {
            let least = match (&filter.kind, stored.get(filter.key)) {
                (_, None | Some(Json::Null)) => 0,
                (FilterKind::Flag { .. }, Some(Json::Bool(is_asked))) => i64::from(*is_asked),
                (FilterKind::Level(levels), Some(Json::String(name))) => {
                    (levels.parse)(name).map_err(D::Error::custom)?
                }
                (_, Some(other)) => return Err(D::Error::custom(format!("`{}` cannot be {other}", filter.key))),
            };
            terms = terms.with(filter, least);
        }
        Ok(terms)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use serde_json::json;

    #[test]
    fn terms_are_stored_as_the_first_release_stored_them() {
        for stored in [
            json!({"board": "half_board", "free_cancellation": true}),
            json!({"board": null, "free_cancellation": false}),
        ] {
            let terms: Terms = serde_json::from_value(stored.clone()).unwrap();
            assert_eq!(json!(terms), stored);
        }
        assert!(serde_json::from_value::<Terms>(json!({"board": 3})).is_err());
    }
}
