//! What a search wants to see of one site's offers, beyond its cap.

use crate::query::algebra::Region;

/// The offers that are worth narrowing a site's requests for. Its totals are in the currency that the site is asked for.
pub struct Goal {
    /// The same for all searches that share one budget, on every server.
    pub id: u64,
    /// The offers that would belong on the page.
    pub region: Region,
    /// The parts that it is looked for in, one after another.
    pub tiers: Vec<Tier>,
    /// How many hotels are wanted.
    pub size: usize,
    /// The ranks of the best hotels that are known from any site, in order.
    pub leaders: Vec<Rank>,
    /// Whether it is after particular hotels. Any list that has them will do then, and need prove nothing.
    pub seeks_hotels: bool,
}

/// One part of a goal that a site's filters can pick out, such as the five-star hotels.
pub struct Tier {
    pub region: Region,
    /// The [`Rank::level`] of its last hotels.
    pub level: i64,
}

/// A hotel's place in a search's order. Lower comes first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Rank {
    /// Its class or rating, negated, or 0 in the order of prices.
    pub level: i64,
    /// In minor units.
    pub total: i64,
}

impl Tier {
    pub const ALL: Self = Self { region: Region::ALL, level: 0 };
}

impl Goal {
    /// Every offer, the cheapest first.
    pub fn everything(id: u64) -> Self {
        let tiers = vec![Tier::ALL];
        Self { id, region: Region::ALL, tiers, size: usize::MAX, leaders: Vec::new(), seeks_hotels: false }
    }

    /// How many of the wanted hotels must come from this rank on.
    pub(super) fn lacking_from(&self, rank: Rank) -> usize {
        self.size.saturating_sub(self.leaders.partition_point(|leader| *leader < rank)).max(1)
    }
}
