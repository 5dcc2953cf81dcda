//! What the front ends share: a search's results in words, JSON and CSV.

pub mod csv;
pub mod explanation;
pub mod json;
pub mod place_text;
pub mod reasons;
pub mod trip_text;
