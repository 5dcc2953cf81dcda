//! What a watch is of: a search, or one hotel in it.

use super::watch::WatchedHotel;
use crate::hotels::KnownListing;
use crate::language::message;
use crate::model::{Place, PlaceKind, gazetteer};
use crate::query::filters::FILTERS;
use crate::query::{Form, Query, QueryError};
use crate::search::Searcher;
use std::sync::Arc;

const MAX_SEARCH: usize = 4000;
/// The circle that is searched for a hotel which its town's search may miss.
const AROUND_HOTEL_KM: f64 = 1.0;
/// A search's parameters, but for the table of filters.
const SEARCH_FIELDS: &str = "city near radius check_in check_out adults children rooms currency facilities min_price \
                             max_price max_distance name where";

/// The search that a request for a watch is about, with its hotel.
pub struct Subject {
    /// In a form that means the same later: with its places' labels and its currency.
    pub search: Form,
    pub query: Query,
    pub hotel: Option<WatchedHotel>,
}

pub(super) fn search_fields() -> impl Iterator<Item = &'static str> + Clone {
    SEARCH_FIELDS.split(' ').chain(FILTERS.iter().map(|filter| filter.parameter))
}

impl Subject {
    /// Nothing else of the request is read.
    pub async fn read(form: &Form, searcher: &Searcher) -> Result<Self, QueryError> {
        let is_of_search = |(name, _): &&(String, String)| search_fields().any(|field| field == name);
        let mut search: Form = form.pairs().iter().filter(is_of_search).cloned().collect();
        let mut hotel = None;
        if let Some(id) = form.one("hotel")? {
            let listings = searcher.resolver.resolve(id).await.unwrap_or_default();
            let listing = listings.first().ok_or_else(|| QueryError::new("hotel", message("error-watch-hotel")))?;
            if !searcher.destinations(&search).is_ok_and(|own| own.places.iter().any(|place| listing.is_in(place))) {
                search = search
                    .without(&["near", "radius"])
                    .with("city", place_to_search(&listings, searcher).map(|place| place.to_string()));
            }
            hotel = Some(WatchedHotel { id: listing.hotel, name: listing.facts.name.clone() });
        }
        let query = searcher.parse_or_suggest(&search).await?;
        let labels = query.places.iter().map(lasting_label);
        let search = search.without(&["near", "radius"]).with("city", labels).with("currency", [query.currency.code()]);
        if search.to_query_string().len() > MAX_SEARCH {
            return Err(QueryError::new("where", message("error-long-text").with("most", MAX_SEARCH)));
        }
        let query = Query { alternatives: query.alternatives, ..searcher.parse(&search)? };
        Ok(Self { search, query, hotel })
    }
}

/// Where a hotel is looked for if no destination is given. That is its town, unless one of its sites may not reach it
/// from the town's centre.
fn place_to_search(listings: &[Arc<KnownListing>], searcher: &Searcher) -> Option<Place> {
    let town = listings.iter().find_map(|listing| listing.city());
    let sites = searcher.sites.all();
    let may_be_missed = |listing: &KnownListing| {
        sites.iter().any(|site| site.wrapper.id == listing.site && site.wrapper.has_unknown_reach())
    };
    let around = |listing: &Arc<KnownListing>| {
        let circle = gazetteer::around_position(listing.facts.position?, AROUND_HOTEL_KM);
        town.as_ref().is_none_or(|town| may_be_missed(listing) && !circle.contains(town.position)).then_some(circle)
    };
    listings.iter().find_map(around).or(town)
}

/// An address becomes its circle, so that no check needs the geocoder.
fn lasting_label(place: &Place) -> String {
    match place.kind {
        PlaceKind::Address => gazetteer::around_position(place.position, place.radius_km).to_string(),
        _ => place.to_string(),
    }
}
