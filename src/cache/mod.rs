//! The semantic cache, after DICE. It answers what it can of a subquery from earlier lists, and asks the site for the
//! rest. It never makes an answer worse: `docs/cache.md` has the rules that keep it so.

mod accuracy;
mod across_views;
mod assemble;
mod bloom_filter;
mod cached_list;
mod coverage;
mod demand;
mod explanation;
mod fetcher;
mod filter_suspensions;
mod in_flight;
mod lease;
mod lookup;
mod mode;
mod narrowing;
mod offer_cache;
mod planner;
mod planners;
mod purges;
mod query_cache;
mod reader;
mod rounds;
mod snapshot;
mod stats;
mod storage;
mod survey;
mod view;

pub use cached_list::{CachedList, Landing, ListingIdentifier};
pub use explanation::{Explanation, Fetch, Outcome};
pub use filter_suspensions::{FilterFault, FilterSuspension};
pub use lookup::LookupResult;
pub use mode::Mode;
pub use narrowing::{Goal, Rank, RoundTerms, Tier, can_narrow, cap_of};
pub use offer_cache::{CacheSettings, OfferCache};
pub use query_cache::QueryCache;
pub use snapshot::{Cover, MaxAge, Scope, ViewSnapshot};
pub use survey::CoveredRange;
pub use view::ViewKey;

#[cfg(test)]
pub mod tests;
