//! The facilities that a search can ask for.

use super::text;
use serde::{Deserialize, Serialize};
use std::sync::LazyLock;

/// Key, label, and other English wordings. A facility's position is stored, so add only at the end.
const KNOWN: [(&str, &str, &[&str]); 14] = [
    ("wifi", "Wi-Fi", &["wireless internet", "wlan"]),
    ("parking", "Parking", &["car park"]),
    ("pool", "Pool", &["swimming pool", "pools"]),
    ("gym", "Gym", &["fitness"]),
    ("spa", "Spa", &["wellness"]),
    ("pets", "Pets allowed", &["pet friendly"]),
    ("breakfast", "Breakfast", &[]),
    ("restaurant", "Restaurant", &[]),
    ("bar", "Bar", &[]),
    ("air_conditioning", "Air conditioning", &["air conditioned", "aircon", "a c"]),
    ("kitchen", "Kitchen", &["kitchenette"]),
    ("accessible", "Wheelchair access", &["wheelchair accessible"]),
    ("airport_shuttle", "Airport shuttle", &[]),
    ("ev_charging", "Car charging", &["ev charger"]),
];

static WORDINGS: LazyLock<Vec<(String, Facility)>> = LazyLock::new(|| {
    let wordings = |facility: Facility| {
        let (key, label, others) = KNOWN[facility.index()];
        [key, label].into_iter().chain(others.iter().copied()).map(move |name| (text::fold(name), facility))
    };
    Facility::all().flat_map(wordings).collect()
});

/// One facility that a hotel can have, such as a pool. It is held as its position in the table of known ones.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Facility(u8);

impl Facility {
    pub const COUNT: usize = KNOWN.len();

    pub fn all() -> impl Iterator<Item = Self> {
        (0..Self::COUNT as u8).map(Self)
    }

    #[inline]
    pub fn at(index: usize) -> Option<Self> {
        (index < Self::COUNT).then_some(Self(index as u8))
    }

    /// Reads a key, a label or a usual wording: "wifi", "Wi-Fi", "Swimming pool".
    pub fn named(name: &str) -> Option<Self> {
        if let Some(index) = KNOWN.iter().position(|(key, ..)| *key == name) {
            return Self::at(index);
        }
        let name = text::fold(name);
        WORDINGS.iter().find(|(wording, _)| *wording == name).map(|(_, facility)| *facility)
    }

    /// Those that a site's English words say a hotel has: two in "Free WiFi, heated pool, no parking".
    pub fn mentioned_in(words: &str) -> Vec<Self> {
        if let Some(index) = KNOWN.iter().position(|(key, ..)| *key == words) {
            return Vec::from_iter(Self::at(index));
        }
        const EXCLUDING_WORDS: [&str; 12] =
            ["no", "not", "without", "nearby", "table", "view", "mini", "snack", "bath", "tub", "grab", "shared"];
        let phrases = words.split([',', ';', '|', '·', '•']).map(|phrase| format!(" {} ", text::fold(phrase)));
        let affirmed = phrases.filter(|phrase| !phrase.split(' ').any(|word| EXCLUDING_WORDS.contains(&word)));
        let is_in = |wording: &str, phrase: &str| {
            phrase
                .match_indices(wording)
                .any(|(at, _)| phrase[..at].ends_with(' ') && phrase[at + wording.len()..].starts_with(' '))
        };
        let found = |phrase: String| WORDINGS.iter().filter(move |(wording, _)| is_in(wording, &phrase));
        affirmed.flat_map(found).map(|(_, facility)| *facility).collect()
    }

    /// As [`Facility::named`], with a sentence for whoever typed an unknown name.
    pub fn parse(name: &str) -> Result<Self, String> {
        Self::named(name).ok_or_else(|| {
            let keys: Vec<_> = Self::all().map(Self::key).collect();
            let hint = text::did_you_mean(name, keys.iter().copied());
            let hint = if hint.is_empty() { format!(" Choose from {}.", keys.join(", ")) } else { hint };
            format!("“{}” is not a facility.{hint}", text::shorten(name, 40))
        })
    }

    pub fn index(self) -> usize {
        self.0.into()
    }

    pub fn key(self) -> &'static str {
        KNOWN[self.index()].0
    }

    pub fn label(self) -> &'static str {
        KNOWN[self.index()].1
    }
}

/// A set of facilities.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Facilities(u32);

impl Facilities {
    pub fn has(self, facility: Facility) -> bool {
        self.0 & (1 << facility.0) != 0
    }

    pub fn union(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    pub fn with(self, facility: Facility) -> Self {
        Self(self.0 | 1 << facility.0)
    }

    pub fn without(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }

    pub fn among(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }

    pub fn includes(self, other: Self) -> bool {
        self.union(other) == self
    }

    pub fn iter(self) -> impl Iterator<Item = Facility> {
        Facility::all().filter(move |facility| self.has(*facility))
    }

    pub fn keys(self) -> Vec<&'static str> {
        self.iter().map(Facility::key).collect()
    }
}

impl FromIterator<Facility> for Facilities {
    fn from_iter<I: IntoIterator<Item = Facility>>(facilities: I) -> Self {
        Self(facilities.into_iter().fold(0, |bits, facility| bits | 1 << facility.0))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn usual_wordings_are_known_and_denials_are_not() {
        let keys = |words| Facility::mentioned_in(words).into_iter().collect::<Facilities>().keys();
        assert_eq!(keys("Free Wi-Fi in all rooms, heated pool; Spa and wellness centre"), ["wifi", "pool", "spa"]);
        assert_eq!(keys("AIR_CONDITIONING"), ["air_conditioning"]);
        assert_eq!(keys("No parking, pets not allowed, pool table, spacious, mini bar"), [""; 0]);
    }
}
