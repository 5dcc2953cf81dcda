//! Points on the map, and the cities that can be searched.

use super::{gazetteer, text};
use chrono::{DateTime, NaiveDate, Utc};
use chrono_tz::Tz;
use serde::{Deserialize, Serialize};
use std::fmt;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Position {
    pub latitude: f64,
    pub longitude: f64,
}

impl Position {
    /// Refuses 0, 0 too: that is how sites write "unknown".
    pub fn new(latitude: f64, longitude: f64) -> Option<Self> {
        let on_earth = latitude.abs() <= 90.0 && longitude.abs() <= 180.0;
        (on_earth && (latitude, longitude) != (0.0, 0.0)).then_some(Self { latitude, longitude })
    }

    /// The great-circle distance.
    pub fn km_to(self, other: Self) -> f64 {
        const EARTH_DIAMETER_KM: f64 = 12_742.0;
        let haversine = |degrees: f64| (degrees.to_radians() / 2.0).sin().powi(2);
        let narrowing = self.latitude.to_radians().cos() * other.latitude.to_radians().cos();
        let chord = haversine(self.latitude - other.latitude) + narrowing * haversine(self.longitude - other.longitude);
        EARTH_DIAMETER_KM * chord.sqrt().min(1.0).asin()
    }
}

/// A city of the gazetteer.
#[derive(Debug)]
pub struct Place {
    /// Its GeoNames id.
    pub id: u32,
    pub name: &'static str,
    /// ISO 3166 code.
    pub country: &'static str,
    /// The state's code in the United States, else empty.
    pub state: &'static str,
    pub position: Position,
    pub population: u32,
    pub(super) time_zone: Tz,
    /// UTF-8, separated by tabs. Slicing it as text would read it.
    pub(super) other_names: &'static [u8],
}

impl Place {
    /// A stand-in for trying templates on, which spares reading the gazetteer.
    pub const SAMPLE: Self = Self {
        id: 1,
        name: "Sample",
        country: "PT",
        state: "",
        position: Position { latitude: 40.0, longitude: -8.0 },
        population: 1,
        time_zone: Tz::UTC,
        other_names: b"",
    };

    /// The date on the destination's own calendar.
    pub fn today(&self, now: DateTime<Utc>) -> NaiveDate {
        now.with_timezone(&self.time_zone).date_naive()
    }

    pub fn country_name(&self) -> &'static str {
        gazetteer::region_name(self.country).unwrap_or(self.country)
    }

    /// Its own name first, then those in other languages.
    pub fn names(&self) -> impl Iterator<Item = &'static str> + use<> {
        let others = self.other_names.split(|byte| *byte == b'\t').filter_map(|name| str::from_utf8(name).ok());
        std::iter::once(self.name).chain(others.filter(|name| !name.is_empty()))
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

/// "Porto, Portugal" or "Portland, ME, United States": text that finds the place again.
impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.state {
            "" => write!(f, "{}, {}", self.name, self.country_name()),
            state => write!(f, "{}, {state}, {}", self.name, self.country_name()),
        }
    }
}
