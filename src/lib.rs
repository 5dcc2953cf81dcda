//! HyperHotel, a hotel comparison engine. `docs/architecture.md` maps the modules.
//!
//! The product's interface is its commands, routes and wrapper files. [`run`] is the only Rust item
//! that later releases keep.

mod admin;
mod cache;
mod cli;
mod db;
mod demo;
mod engine;
mod exchange;
mod fetch;
#[cfg(any(test, feature = "internals"))]
mod fuzzing;
mod geocoder;
mod hotels;
mod jobs;
mod language;
mod learn;
mod mcp;
mod mediator;
mod memory_cache;
mod model;
mod output;
mod query;
mod search;
mod sites;
mod store;
mod watches;
mod web;
mod wrapper;

pub use cli::run;

/// What the benchmarks and examples reach into. It is in no ordinary build, and may change in any release.
#[cfg(feature = "internals")]
#[doc(hidden)]
pub mod internals {
    pub use crate::cache::{MaxAge, Mode};
    pub use crate::db::{Database, Location};
    pub use crate::demo::{Behaviour, Demo};
    pub use crate::engine::{Engine, Settings};
    pub use crate::fuzzing::{TARGETS, Target};
    pub use crate::hotels::list_file::read as read_hotel_list;
    pub use crate::hotels::matching::*;
    pub use crate::jobs::start as start_jobs;
    pub use crate::mediator::subqueries;
    pub use crate::model::gazetteer::suggest;
    pub use crate::model::{Clock, Position};
    pub use crate::query::Form;
    pub use crate::sites::catalog::BaseDefinitions;
    pub use crate::store::*;
}
