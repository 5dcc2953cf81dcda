//! The pages. Each is complete as the server sends it; `static/js` only makes it quicker.

mod answer_view;
mod card;
mod chart;
mod comparison;
mod days;
mod filter_counts;
mod filter_labels;
mod form_view;
mod home;
mod hotel;
mod live;
mod location;
mod offer_groups;
mod proof;
mod refusal;
mod results;
mod script_messages;
mod site_status;
mod suggestions;
mod typed_amount;
mod visitor;

pub use chart::Axes;
pub use form_view::{FormView, link};
pub use home::home;
pub use hotel::{compare, hotel};
pub use refusal::refuse;
pub use results::{csv, search};
pub use script_messages::script_messages;
pub use suggestions::suggestions;
pub use visitor::Visitor;
