//! Our own ids for listings and hotels.

use super::text;
use serde::{Deserialize, Serialize};
use std::fmt;
use std::str::FromStr;

/// Our id for one site's listing, written as sixteen hexadecimal digits. It stays when the site's own id changes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub struct ListingId(u64);

/// A hotel goes by the id of its longest-known listing, so the id of any of its listings leads to it.
pub type HotelId = ListingId;

/// The error for text that is not a [`ListingId`].
#[derive(Debug, thiserror::Error)]
#[error("an id is sixteen hexadecimal digits")]
pub struct NotAnId;

impl ListingId {
    /// The same for the same text, in every version and on every machine.
    pub fn of(text: &str) -> Self {
        Self(text::digest_number(text))
    }
}

impl FromStr for ListingId {
    type Err = NotAnId;

    fn from_str(text: &str) -> Result<Self, NotAnId> {
        if text.len() != 16 || !text.bytes().all(|byte| byte.is_ascii_hexdigit()) {
            return Err(NotAnId);
        }
        u64::from_str_radix(text, 16).map(Self).map_err(|_| NotAnId)
    }
}

impl fmt::Display for ListingId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:016x}", self.0)
    }
}

impl TryFrom<String> for ListingId {
    type Error = NotAnId;

    fn try_from(text: String) -> Result<Self, NotAnId> {
        text.parse()
    }
}

impl From<ListingId> for String {
    fn from(id: ListingId) -> Self {
        id.to_string()
    }
}
