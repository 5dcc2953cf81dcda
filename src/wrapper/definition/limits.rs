//! The `[limits]` table: the largest search that a site takes.

use super::source::{Parsed, TomlEntry};
use crate::language::{Message, message};
use crate::model::{Party, Stay};

/// What a limit counts.
struct Measure {
    key: &'static str,
    /// Says how many there are, given the variable `count`.
    counted: fn() -> Message,
    of: fn(&Party, Stay) -> usize,
}

static MEASURES: [Measure; 5] = [
    Measure {
        key: "guests",
        counted: || message("guest-count"),
        of: |party, _| usize::from(party.adults()) + party.children().len(),
    },
    Measure { key: "adults", counted: || message("adult-count"), of: |party, _| party.adults().into() },
    Measure { key: "children", counted: || message("child-count"), of: |party, _| party.children().len() },
    Measure { key: "rooms", counted: || message("room-count"), of: |party, _| party.rooms().into() },
    Measure { key: "nights", counted: || message("night-count"), of: |_, stay| stay.nights() as usize },
];

/// The most of something that a site can be asked for. It is written as in "6 guests".
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Limit {
    /// Its position in [`MEASURES`].
    measure: usize,
    most: usize,
}

/// All of a site's limits.
#[derive(Debug, Default)]
pub struct Limits {
    counts: Vec<Limit>,
    /// The fewest days from today to check-in.
    pub notice_days: usize,
    /// The widest circle. A wider place is asked for by its towns.
    pub radius_km: Option<usize>,
}

impl Limits {
    pub(super) fn read(table: &TomlEntry) -> Parsed<Self> {
        let keys = MEASURES.each_ref().map(|measure| measure.key).join(" ");
        let table = table.clone().with_keys(&format!("{keys} notice_days radius_km"))?;
        let mut counts = Vec::new();
        for (measure, Measure { key, .. }) in MEASURES.iter().enumerate() {
            counts.extend(table.optional(key, |most| most.number(1..=1000))?.map(|most| Limit { measure, most }));
        }
        let notice_days = table.optional("notice_days", |days| days.number(0..=365))?.unwrap_or(0);
        Ok(Self { counts, notice_days, radius_km: table.optional("radius_km", |km| km.number(1..=20_000))? })
    }

    /// The first limit that the search is over.
    pub fn exceeded_by(&self, party: &Party, stay: Stay) -> Option<Limit> {
        self.counts.iter().copied().find(|limit| (MEASURES[limit.measure].of)(party, stay) > limit.most)
    }

    pub fn nights(&self) -> Option<usize> {
        self.counts.iter().find(|limit| MEASURES[limit.measure].key == "nights").map(|limit| limit.most)
    }
}

impl Limit {
    pub fn message(self) -> Message {
        (MEASURES[self.measure].counted)().with("count", self.most)
    }
}
