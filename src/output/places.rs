//! The destinations and hotels that a typed text may mean, as JSON.

use super::json::{self, CityReply};
use crate::hotels::NamedHotel;
use crate::model::gazetteer;
use crate::search::Searcher;
use serde::Serialize;
use std::sync::Arc;
use utoipa::ToSchema;

/// What the typed text may mean, the likeliest first.
#[derive(Serialize, ToSchema)]
pub struct PlacesReply {
    /// Up to six. The first is the one that a search for the text is of, if there is one.
    places: Vec<CityReply>,
    /// Up to three of the hotels that this installation has seen.
    hotels: Vec<NamedHotelReply>,
}

/// A hotel that is suggested by its name. Its page is `/hotels/{id}`.
#[derive(Serialize, ToSchema)]
struct NamedHotelReply {
    id: String,
    name: String,
    city: String,
}

impl PlacesReply {
    /// It compares the text with many names, on a blocking thread.
    pub async fn find(searcher: &Searcher, typed: String) -> Self {
        let resolver = Arc::clone(&searcher.resolver);
        let suggest = move || (gazetteer::suggest(&typed), resolver.names.find(&typed));
        let (places, hotels) = tokio::task::spawn_blocking(suggest).await.unwrap_or_default();
        let named = |hotel: NamedHotel| NamedHotelReply {
            id: hotel.id.to_string(),
            name: hotel.name.into(),
            city: hotel.city.to_string(),
        };
        Self { places: places.iter().map(json::city).collect(), hotels: hotels.into_iter().map(named).collect() }
    }
}
