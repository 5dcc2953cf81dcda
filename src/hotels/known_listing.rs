//! What is remembered of listings. These records are a stored format.

use super::area::AreaId;
use super::matching::Facts;
use crate::model::{Facilities, HotelId, ListingId, Place, Rating, gazetteer};
use crate::store::{Record, Value};
use chrono::{DateTime, Utc};
use serde::{Deserialize, Serialize};
use std::sync::Arc;

/// One site's listing, and the hotel that it belongs to.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct KnownListing {
    pub id: ListingId,
    pub hotel: HotelId,
    pub area: i64,
    pub site: String,
    /// The site's own id, as it last gave it.
    pub listing: String,
    pub facts: Facts,
    /// Its guests' rating and its facilities at about `last_seen`, by which a capped site can be asked for it.
    #[serde(default)]
    pub rating: Option<Rating>,
    #[serde(default)]
    pub facilities: Facilities,
    pub known_since: DateTime<Utc>,
    /// When a list last had it, to within a day. Database format 7 began without it.
    #[serde(default)]
    pub last_seen: Option<DateTime<Utc>>,
    /// Whether its site has long shown others and not this one. It then keeps no other listing out of its hotel.
    #[serde(default)]
    pub is_retired: bool,
    #[serde(rename = "doubts")]
    pub possible_matches: Vec<PossibleMatch>,
}

/// Another listing that may be the same hotel, and waits for an operator's word.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct PossibleMatch {
    pub other: ListingId,
    pub percent: u8,
    pub reasons: Vec<String>,
}

/// An operator's word on whether two listings are one hotel. It outranks the matcher.
#[derive(Debug, PartialEq, Serialize, Deserialize)]
pub struct MatchOverride {
    /// In order, so that a pair has one override.
    pub pair: [ListingId; 2],
    pub area: i64,
    pub same: bool,
    pub at: DateTime<Utc>,
}

impl KnownListing {
    /// Whether a search of the place would have it. An island's hotels are in the areas of the towns that its sites
    /// were asked for.
    pub fn is_in(&self, place: &Place) -> bool {
        AreaId::of(place) == AreaId(self.area)
            || (!place.kind.is_town() && self.facts.position.is_some_and(|at| place.contains(at)))
    }

    /// The city that it was listed in.
    pub fn city(&self) -> Option<Place> {
        gazetteer::called(&self.facts.city).find(|place| AreaId::of(place) == AreaId(self.area))
    }
}

impl From<ListingId> for Value {
    fn from(id: ListingId) -> Self {
        id.to_string().as_str().into()
    }
}

impl Record for KnownListing {
    type Key = ListingId;

    fn key(&self) -> ListingId {
        self.id
    }

    fn heap_bytes(&self) -> usize {
        let texts = self.listing.len() + self.facts.name.len() + self.facts.address.len();
        200 + texts + 700 * self.possible_matches.len()
    }
}

impl Record for MatchOverride {
    type Key = Arc<str>;

    fn key(&self) -> Arc<str> {
        format!("{} {}", self.pair[0], self.pair[1]).into()
    }

    fn heap_bytes(&self) -> usize {
        100
    }
}
