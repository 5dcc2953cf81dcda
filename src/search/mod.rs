//! One search, from query to ranked page of hotels. The front ends search through this alone.

mod answer;
mod execution;
mod facets;
mod fetched_trips;
mod history;
pub mod nearby_days;
mod place_finder;
mod ranking;
mod searcher;

pub use crate::mediator::{Capabilities, Hotel, Quote, SiteReport};
pub use answer::Answer;
pub use facets::{FacetCount, Facets};
pub use fetched_trips::FetchedTrips;
pub use history::{History, Series};
pub use place_finder::with_suggestions;
pub use searcher::Searcher;
