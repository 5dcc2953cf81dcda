//! The pages. Each is complete as the server sends it; `static/js` only makes it quicker.

mod card;
mod chart;
mod form_view;
mod home;
mod hotel;
mod live;
mod prices;
mod refining;
mod refusal;
mod results;
mod visitor;

pub use home::home;
pub use hotel::{compare, hotel};
pub use results::{csv, search};
