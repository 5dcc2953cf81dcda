//! The places that can be searched.

use super::outline::Outline;
use super::{PlaceKind, Position, gazetteer, text};
use chrono::{DateTime, NaiveDate, Utc};
use chrono_tz::Tz;
use serde::{Deserialize, Serialize};
use std::borrow::Cow;
use std::fmt;
use std::sync::Arc;

/// A larger country has too many destinations of its own for one list of hotels to be of use.
const LARGEST_COUNTRY_KM: f64 = 135.0;

/// A place's identifier: its GeoNames id, or else a number above all of those. It is stored.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct PlaceId(pub(super) i64);

impl PlaceId {
    /// The same for circles of one kind that agree to about ten metres, and above every id of the gazetteer.
    fn of_circle(kind: PlaceKind, centre: Position, radius_km: f64) -> Self {
        let steps = |degrees: f64| (degrees * 1e4).round() as i64;
        let row = steps(centre.latitude + 90.0);
        let column = steps(centre.longitude + 180.0);
        let radius = (radius_km * 10.0).round() as i64;
        Self(1 << 60 | i64::from(kind == PlaceKind::Address) << 59 | row << 36 | column << 14 | radius)
    }

    /// `None` for a place that is not in GeoNames.
    pub fn geonames_id(self) -> Option<u32> {
        self.0.try_into().ok()
    }

    pub fn number(self) -> i64 {
        self.0
    }
}

impl fmt::Display for PlaceId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

/// A destination: a place of the gazetteer, or a circle that is made at run time. Cloning the first allocates nothing.
#[derive(Clone, Debug)]
pub struct Place {
    pub id: PlaceId,
    pub kind: PlaceKind,
    pub name: Cow<'static, str>,
    /// ISO 3166 code.
    pub country: &'static str,
    /// The state's code in the United States, else empty.
    pub state: &'static str,
    /// The city or province that it lies in, or nothing. For some very large areas, their destinations, between `|`s.
    pub region: &'static str,
    /// Its centre.
    pub position: Position,
    /// How far it reaches. For a landmark or the like, how far away a hotel still counts as near.
    pub radius_km: f64,
    pub population: u32,
    /// A logarithm: one more means about ten times as many travellers. A village has 3, and Paris 8.
    pub importance: f64,
    /// The id under which the hotels of its lists are stored.
    pub area: PlaceId,
    /// Whether it is in [`gazetteer::city_list`].
    pub is_in_city_list: bool,
    pub(super) label: Label,
    pub(super) outline: Option<Outline>,
    pub(super) time_zone: Tz,
    /// Its other names, in UTF-8 and separated by `|`. Slicing them as text would read them from disk.
    pub(super) other_names: &'static [u8],
}

/// What a place's label has, to tell it from its namesakes.
#[derive(Clone, Debug)]
pub(super) enum Label {
    Parts(LabelParts),
    Text(Arc<str>),
}

/// What a label has besides the place's name, state and country.
#[derive(Clone, Copy, Debug, Default)]
pub struct LabelParts {
    pub has_kind: bool,
    pub has_region: bool,
}

impl Place {
    /// The widest that a searched place may be.
    pub const LARGEST_RADIUS_KM: f64 = 200.0;

    /// A circle that is not in the gazetteer. It takes its country and its time zone from the nearest town.
    pub fn circle(kind: PlaceKind, name: String, label: &str, centre: Position, radius_km: f64) -> Self {
        let position = centre.rounded();
        let radius_km = Self::usable_radius(radius_km);
        let town = gazetteer::nearest_town(position).unwrap_or_else(Self::sample);
        Self {
            id: PlaceId::of_circle(kind, position, radius_km),
            kind,
            name: name.into(),
            position,
            radius_km,
            population: 0,
            importance: 0.0,
            is_in_city_list: false,
            label: Label::Text(label.into()),
            outline: None,
            other_names: b"",
            ..town
        }
    }

    /// The nearest radius that a circle can have.
    pub fn usable_radius(km: f64) -> f64 {
        (km.clamp(0.1, Self::LARGEST_RADIUS_KM) * 10.0).round() / 10.0
    }

    /// A city to try templates on.
    pub fn sample() -> Self {
        Self {
            id: PlaceId(1),
            kind: PlaceKind::City,
            name: "Sample".into(),
            country: "PT",
            state: "",
            region: "",
            position: Position { latitude: 40.0, longitude: -8.0 },
            radius_km: 5.0,
            population: 0,
            importance: 0.0,
            area: PlaceId(1),
            is_in_city_list: false,
            label: Label::Parts(LabelParts::default()),
            outline: None,
            time_zone: Tz::UTC,
            other_names: b"",
        }
    }

    /// The date on the destination's own calendar.
    pub fn today(&self, now: DateTime<Utc>) -> NaiveDate {
        now.with_timezone(&self.time_zone).date_naive()
    }

    pub fn time_zone(&self) -> chrono_tz::Tz {
        self.time_zone
    }

    pub fn country_name(&self) -> &'static str {
        gazetteer::region_name(self.country).unwrap_or(self.country)
    }

    /// `None` for a place that is not in the gazetteer, whose label is one text.
    pub fn label_parts(&self) -> Option<LabelParts> {
        if let Label::Parts(parts) = self.label { Some(parts) } else { None }
    }

    /// Where it is, in words: "Bali, Indonesia" or "Texas, United States". It is empty for a country.
    pub fn whereabouts(&self) -> String {
        if self.kind == PlaceKind::Country {
            return String::new();
        }
        let region = if self.name == self.region { "" } else { self.region };
        let state = gazetteer::region_name(&format!("US-{}", self.state)).unwrap_or_default();
        [region, state, self.country_name()].into_iter().filter(|part| !part.is_empty()).collect::<Vec<_>>().join(", ")
    }

    pub fn is_too_large_to_search(&self) -> bool {
        self.radius_km > if self.kind == PlaceKind::Country { LARGEST_COUNTRY_KM } else { Self::LARGEST_RADIUS_KM }
    }

    /// How far from its centre a site's list for it may reach, if one for a town reaches `around_town_km`.
    pub fn reach_km(&self, around_town_km: f64) -> f64 {
        if self.kind.is_town() { around_town_km } else { around_town_km + self.radius_km }
    }

    /// Whether the position is inside its outline, or its circle if it has none.
    pub fn contains(&self, position: Position) -> bool {
        match self.outline {
            Some(outline) => outline.contains(position),
            None => self.position.km_to(position) <= self.radius_km,
        }
    }

    /// Whether all of the other place lies in it. An outline is taken to hold a town if it holds its centre.
    pub fn holds(&self, other: &Self) -> bool {
        match self.outline {
            _ if self == other => true,
            Some(outline) => other.kind.is_town() && outline.contains(other.position),
            None => self.position.km_to(other.position) + other.radius_km <= self.radius_km,
        }
    }

    /// Its own name first, then those in other languages.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        let others = self.other_names.split(|byte| *byte == b'|').filter_map(|name| str::from_utf8(name).ok());
        std::iter::once(&*self.name).chain(others.filter(|name| !name.is_empty()))
    }

    /// Whether any of its names stands in `text`.
    pub fn is_named_in(&self, text: &str) -> bool {
        let words = format!(" {} ", text::fold(text));
        self.names().map(text::fold).any(|name| {
            // Chinese, Japanese and Thai put no spaces around a name.
            if name.is_ascii() { words.contains(&format!(" {name} ")) } else { words.contains(&name) }
        })
    }
}

impl PartialEq for Place {
    fn eq(&self, other: &Self) -> bool {
        self.id == other.id
    }
}

/// Its label, which is text that finds the place again: "Portland, ME, United States" or "Ibiza (island), Spain".
impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let LabelParts { has_kind, has_region } = match &self.label {
            Label::Text(text) => return f.write_str(text),
            Label::Parts(parts) => *parts,
        };
        f.write_str(&self.name)?;
        if has_kind {
            write!(f, " ({})", self.kind.key())?;
        }
        if has_region {
            write!(f, ", {}", self.region)?;
        }
        if !self.state.is_empty() {
            write!(f, ", {}", self.state)?;
        }
        if self.kind != PlaceKind::Country {
            write!(f, ", {}", self.country_name())?;
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_circle_is_known_by_its_centre_and_radius_and_is_never_taken_for_a_city() {
        let at = |latitude, longitude, km| {
            Place::circle(PlaceKind::Point, "Here".to_owned(), "Here", Position { latitude, longitude }, km)
        };
        assert_eq!(at(41.15, -8.61, 2.0), at(41.150_001, -8.61, 2.0));
        assert_ne!(at(41.15, -8.61, 2.0), at(41.15, -8.62, 2.0));
        assert_ne!(at(41.15, -8.61, 2.0), at(41.15, -8.61, 2.1));
        for corner in [at(-90.0, -180.0, 0.0), at(90.0, 180.0, 1e9)] {
            assert_eq!(corner.id.geonames_id(), None);
        }
        let in_porto = at(41.15, -8.61, 2.0);
        assert_eq!((in_porto.country, in_porto.area), ("PT", gazetteer::find("Porto").unwrap().id));
    }
}
