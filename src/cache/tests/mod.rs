//! The whole cache against invented sites, over HTTP, on a clock that the tests move.

mod differential;
pub mod market;
mod promise;
mod rules;
