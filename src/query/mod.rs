//! From what a visitor typed to one canonical query, and the algebra that reasons about it.

pub mod algebra;
pub mod destinations;
mod error;
mod facet;
pub mod filters;
mod form;
mod json;
mod offer_test;
pub mod schema;
mod terms;
mod where_text;
mod xml;

pub use error::QueryError;
pub use facet::{Facet, FacetSet};
pub use form::{Form, MAX_DAYS_AHEAD};
pub use offer_test::OfferTest;
pub use terms::Terms;
pub use where_text::{WHERE_EXAMPLE, where_words};

use crate::model::{Currency, HotelId, Party, Place, PlaceKind, Stay, gazetteer};
use algebra::{Condition, Extent};
use chrono::{DateTime, NaiveDate, Utc};
use std::fmt::Write;

/// A parsed and validated search.
#[derive(Clone, Debug)]
pub struct Query {
    /// Any of these, each once, in the order of their ids.
    pub places: Vec<Place>,
    /// For each place, the others that the visitor may have meant.
    pub alternatives: Vec<Vec<Place>>,
    pub stay: Stay,
    /// The date when the search was made, in whichever of its places is furthest ahead.
    pub today: NaiveDate,
    pub party: Party,
    pub currency: Currency,
    /// What an offer must satisfy, over the attributes of [`schema`].
    pub condition: Condition,
    /// The condition in canonical form: the same however it was ordered or spelt.
    pub extent: Extent,
    /// Part of a hotel's name, folded.
    pub name: Option<String>,
    /// The farthest that a hotel may be from the nearest place's centre.
    pub max_km: Option<f64>,
    pub sort: Sort,
    pub limit: usize,
    pub offset: usize,
    /// Ask the sites again, though the cache has prices that are not yet too old.
    pub fresh: bool,
    /// Go on past what is cached of each capped site, with its whole budget.
    pub more: bool,
    /// The hotels that a page is about, if it is not a list. Capped sites are asked for just these.
    pub sought: Vec<HotelId>,
    /// Say what the cache did.
    pub explain: bool,
    /// Set if no visitor waits for the search: the percentage of a site's quota that all such searches may take.
    pub quota_share: Option<u8>,
    pub refetch: Option<Refetch>,
}

/// An order to ask one site again, however new its cached lists are.
#[derive(Clone, Debug)]
pub struct Refetch {
    pub site: String,
    /// Only lists that were fetched later than this are used.
    pub after: DateTime<Utc>,
}

impl Query {
    /// Whether it has filters that test a merged hotel, and not each offer.
    pub fn judges_hotels(&self) -> bool {
        self.name.is_some() || self.max_km.is_some()
    }

    /// Its places in words, to follow "hotels": "in Porto, Portugal or near Eiffel Tower, Paris, France".
    pub fn whereabouts(&self) -> String {
        let phrase = |place: &Place| match place.kind {
            PlaceKind::Point => {
                let town = gazetteer::read_position(&place.name).and_then(gazetteer::town_at);
                let town = town.filter(|town| town.position.km_to(place.position) < 50.0);
                let hint = town.map(|town| format!(" ({})", town.name)).unwrap_or_default();
                place.to_string().replacen("Within", "within", 1) + &hint
            }
            kind if kind.is_spot() => format!("near {place}"),
            _ => format!("in {place}"),
        };
        let phrases = self.places.iter().map(phrase).collect::<Vec<_>>().join(" or ");
        if self.places.iter().any(|place| place.kind.is_spot()) { phrases } else { phrases.replace(" or in ", " or ") }
    }

    /// Whether the place is a town that is searched. A site says itself which hotels are in one, whereas any other
    /// list is tested by its hotels' positions.
    pub fn is_of_town(&self, asked: &Place) -> bool {
        asked.kind.is_town() && self.places.contains(asked)
    }

    /// Each total, in minor units, at which offers begin to pass that would not if they were cheaper, in order.
    pub fn lower_price_bounds(&self) -> Vec<i64> {
        let mut bounds = Vec::new();
        self.extent.region().each_path(&mut |path, is_inside| {
            let prices = path.iter().filter(|(attribute, values)| *attribute == schema::PRICE && *values.start() > 0);
            bounds.extend(prices.filter(|_| *is_inside).map(|(_, values)| *values.start()));
        });
        bounds.sort_unstable();
        bounds
    }

    /// How many hotels there are up to the end of its page.
    pub fn page_end(&self) -> usize {
        self.offset.saturating_add(self.limit)
    }

    /// The same for all searches that have the same hotels and offers, whatever their order, page or spelling.
    pub fn canonical_text(&self) -> String {
        let mut text = String::with_capacity(300);
        self.write_canonical_text(&mut text).expect("a string takes any text");
        text
    }

    /// The same for all searches of the same places, stay and party. Watches store it, so it must never change.
    pub fn trip_key(&self) -> String {
        let mut text = String::new();
        self.write_trip_key(&mut text).expect("a string takes any text");
        text
    }

    fn write_trip_key(&self, text: &mut String) -> std::fmt::Result {
        let Self { places, stay, party, .. } = self;
        for place in places {
            write!(text, "{} ", place.id)?;
        }
        write!(text, "{}+{} ", stay.check_in(), stay.nights())?;
        write!(text, "{} {:?} {}", party.adults(), party.children(), party.rooms())
    }

    fn write_canonical_text(&self, text: &mut String) -> std::fmt::Result {
        self.write_trip_key(text)?;
        let Self { currency, name, max_km, .. } = self;
        write!(text, " {currency} {name:?} {max_km:?}")?;
        let Extent::Exactly(region) = &self.extent else { return write!(text, " {:?}", self.condition) };
        let mut written = Ok(());
        region.each_path(&mut |path, is_inside| {
            if *is_inside {
                for (attribute, values) in path {
                    written = written.and(write!(text, " {}:{values:?}", attribute.0));
                }
            }
            text.push(if *is_inside { '+' } else { '-' });
        });
        written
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
}
