//! What the front ends share: a search's parameters, and its results in words, JSON and CSV.

pub mod csv;
pub mod explanation;
pub mod json;
pub mod parameters;
pub mod place_text;
pub mod places;
pub mod reasons;
pub mod trip_text;
pub mod typed_date;
