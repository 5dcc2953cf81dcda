//! The mediator, after Coins. It rewrites a query for each site, fans out to the sites through the cache, and merges
//! their results into hotels.

mod capabilities;
mod context;
mod fan_out;
mod hotel;
mod hotel_set;
mod identifier;
mod integration;
mod quote;
mod rewrite;
mod site_result;
mod slice;
mod slice_cache;

pub use context::SearchContext;
pub use fan_out::FanOut;
pub use hotel::Hotel;
pub use hotel_set::{HotelRef, HotelSet};
pub use identifier::ResolvingIdentifier;
pub use integration::{Mediator, MediatorSettings};
pub use quote::Quote;
pub use rewrite::subqueries;
pub use site_result::{SiteReport, SiteResult};
pub use slice::PricedOffers;
