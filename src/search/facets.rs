//! How many hotels a narrower search would find, counted among a wider one's.

use crate::mediator::HotelSet;
use crate::query::Facet;

/// How many hotels one choice has.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct FacetCount {
    pub hotels: usize,
    /// Otherwise the sites may have more.
    pub is_exact: bool,
}

/// The counts of one search's hotels, as far as the cache knows them.
pub struct Facets(HotelSet);

impl Facets {
    pub(super) fn new(hotels: HotelSet) -> Self {
        Self(hotels)
    }

    /// With no further filter.
    pub fn total(&self) -> FacetCount {
        FacetCount { hotels: self.0.len(), is_exact: self.0.is_exact }
    }

    /// With one more filter.
    pub fn count(&self, facet: &Facet) -> FacetCount {
        let hotels = self.0.iter().filter(|hotel| hotel.facets().has(facet)).count();
        FacetCount { hotels, is_exact: self.0.exact_facets.has(facet) }
    }

    /// With a greatest distance from the centre, or with none.
    pub fn within(&self, km: Option<f64>) -> FacetCount {
        FacetCount { hotels: self.0.iter().filter(|hotel| hotel.is_within(km)).count(), is_exact: self.0.is_exact }
    }

    /// Each hotel's lowest ranked total, in minor units.
    pub fn lowest_totals(&self) -> impl Iterator<Item = i64> {
        self.0.iter().filter_map(|hotel| hotel.lowest_total())
    }
}
