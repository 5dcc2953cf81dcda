//! Joins the cache to the hotels: each list that lands is a sighting of its listings.

use crate::cache::{Landing, ListingIdentifier};
use crate::hotels::{HotelResolver, Sighting};
use crate::model::{Listing, ListingId};
use futures_util::future::BoxFuture;
use std::sync::Arc;

/// Gives a landing list's listings the ids that the resolver has for them.
pub struct ResolvingIdentifier(pub Arc<HotelResolver>);

impl ListingIdentifier for ResolvingIdentifier {
    fn identify<'a>(
        &'a self,
        landing: &'a Landing,
        listings: Vec<Arc<Listing>>,
        is_whole: bool,
    ) -> BoxFuture<'a, Vec<ListingId>> {
        Box::pin(self.0.observe(Sighting {
            site: landing.wrapper.id.clone(),
            place: landing.request.trip.place.clone(),
            at: landing.fetched_at,
            is_whole,
            listings,
        }))
    }
}
