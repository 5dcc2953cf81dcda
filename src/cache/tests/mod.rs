//! The whole cache against the demo's sites, over HTTP, on a clock that the tests move.

pub mod market;
mod promise;
mod rules;
