//! From what a visitor typed to one canonical query, and the algebra that reasons about it.

pub mod algebra;
mod facet;
pub mod filters;
mod form;
mod offer_test;
pub mod schema;
mod terms;
mod where_text;
mod xml;

pub use facet::{Facet, FacetSet};
pub use form::{Form, MAX_DAYS_AHEAD, QueryError};
pub use offer_test::OfferTest;
pub use terms::Terms;

use crate::model::{Currency, Party, Place, Stay};
use algebra::{Condition, Extent, Region};
use std::fmt::Write;

/// A search that makes sense.
#[derive(Clone, Debug)]
pub struct Query {
    /// Any of these, each once, in the order of their ids.
    pub places: Vec<Place>,
    pub stay: Stay,
    pub party: Party,
    pub currency: Currency,
    /// What an offer must satisfy, over the attributes of [`schema`].
    pub condition: Condition,
    /// The condition in canonical form: the same however it was ordered or spelt.
    pub extent: Extent,
    /// Part of a hotel's name, folded.
    pub name: Option<String>,
    /// The farthest that a hotel may be from the centre.
    pub max_km: Option<f64>,
    pub sort: Sort,
    pub limit: usize,
    pub offset: usize,
    /// Ask the sites again, though the cache has prices that are not yet too old.
    pub fresh: bool,
    /// Say what the cache did.
    pub explain: bool,
}

impl Query {
    /// The same for all searches that differ in their filters alone.
    pub fn trip_text(&self) -> String {
        let (stay, party, mut text) = (self.stay, &self.party, String::with_capacity(200));
        let _ = self.places.iter().try_for_each(|place| write!(text, "{} ", place.id));
        let _ = write!(
            text,
            "{}+{} {} {:?} {} {}",
            stay.check_in(),
            stay.nights(),
            party.adults(),
            party.children(),
            party.rooms(),
            self.currency
        );
        text
    }

    pub fn unfiltered(&self) -> Self {
        Self {
            condition: Condition::All(Vec::new()),
            extent: Extent::Exactly(Region::ALL),
            name: None,
            max_km: None,
            ..self.clone()
        }
    }

    /// Whether it has filters that test a merged hotel, and not each offer.
    pub fn judges_hotels(&self) -> bool {
        self.name.is_some() || self.max_km.is_some()
    }

    /// The same for all searches that have the same hotels and offers, whatever their order, page or spelling.
    pub fn canonical_text(&self) -> String {
        let mut text = format!("{} {:?} {:?}", self.trip_text(), self.name, self.max_km);
        match &self.extent {
            Extent::Exactly(region) => region.each_path(&mut |path, inside| {
                for (attribute, values) in path.iter().filter(|_| *inside) {
                    let _ = write!(text, " {}:{values:?}", attribute.0);
                }
                text.push(if *inside { '+' } else { '-' });
            }),
            Extent::Inside(_) => text += &format!(" {:?}", self.condition),
        }
        text
    }

    pub fn offer_test(&self) -> OfferTest {
        OfferTest::new(&self.condition, &self.extent)
    }
}

/// The order of a page of results.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Sort {
    #[default]
    Price,
    Rating,
    Value,
    Stars,
    Distance,
    Name,
}

impl Sort {
    pub const ALL: [Self; 6] = [Self::Price, Self::Rating, Self::Value, Self::Stars, Self::Distance, Self::Name];

    pub fn key(self) -> &'static str {
        match self {
            Self::Price => "price",
            Self::Rating => "rating",
            Self::Value => "value",
            Self::Stars => "stars",
            Self::Distance => "distance",
            Self::Name => "name",
        }
    }

    pub fn label(self) -> &'static str {
        match self {
            Self::Price => "Cheapest first",
            Self::Rating => "Best rated first",
            Self::Value => "Best value first",
            Self::Stars => "Most stars first",
            Self::Distance => "Nearest the centre first",
            Self::Name => "By name",
        }
    }
}
