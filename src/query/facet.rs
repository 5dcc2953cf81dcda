//! The choices that the results page counts hotels for, such as four stars or a pool.

use super::algebra::{Attribute, Condition};
use super::filters::FILTERS;
use super::schema::{self, Point};
use crate::model::Facility;
use std::sync::LazyLock;

/// Each choice of each filter, and then each facility.
static FACETS: LazyLock<Vec<Facet>> = LazyLock::new(|| {
    let of_filters = FILTERS.iter().flat_map(|filter| {
        filter.choices.iter().map(move |value| (filter.attribute, *value, filter.condition(*value)))
    });
    let of_facilities =
        Facility::all().map(schema::facility).map(|attribute| (attribute, 1, Condition::Within(attribute, 1..=1)));
    let facet = |(number, (attribute, value, condition))| Facet { number, attribute, value, condition };
    of_filters.chain(of_facilities).enumerate().map(facet).collect()
});

/// One choice of one filter.
pub struct Facet {
    /// Its bit in a [`FacetSet`].
    number: usize,
    pub attribute: Attribute,
    pub value: i64,
    condition: Condition,
}

impl Facet {
    /// `None` for a value that the page does not offer.
    pub fn find(attribute: Attribute, value: i64) -> Option<&'static Self> {
        FACETS.iter().find(|facet| facet.attribute == attribute && facet.value == value)
    }
}

/// Some facets, as a bit for each.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct FacetSet(u64);

impl FacetSet {
    pub const ALL: Self = Self(u64::MAX);

    pub fn matching(test: impl Fn(&Facet) -> bool) -> Self {
        Self(FACETS.iter().filter(|facet| test(facet)).fold(0, |bits, facet| bits | 1 << facet.number))
    }

    /// The facets that an offer passes.
    pub fn of(point: &Point) -> Self {
        Self::matching(|facet| facet.condition.holds(&|attribute| point.value(attribute)) == Some(true))
    }

    pub fn has(self, facet: &Facet) -> bool {
        self.0 >> facet.number & 1 == 1
    }

    pub fn union(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    pub fn intersection(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }

    pub fn without(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_facet_has_a_bit_of_its_own() {
        assert_eq!(FacetSet::matching(|_| true).0.count_ones() as usize, FACETS.len());
    }
}
