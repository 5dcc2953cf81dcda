//! The pages. Each is complete as the server sends it; `static/js` only makes it quicker.

mod answer_view;
mod card;
mod chart;
mod filter_counts;
mod form_view;
mod home;
mod hotel;
mod live;
mod proof;
mod refusal;
mod results;
mod visitor;

pub use home::home;
pub use hotel::{compare, hotel};
pub use results::{csv, search};
