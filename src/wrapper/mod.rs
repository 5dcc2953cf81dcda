//! Wrappers: a site described as data, and the reading of its lists. No site is named in Rust.

mod cases;
pub mod catalog;
mod definition;
pub mod diagnosis;
mod document;
mod exhibit;
mod fault;
mod field;
pub mod fixture;
mod follow_up;
pub mod inventory;
pub mod learn;
mod list;
mod offers;
mod page;
mod paging;
mod request;
mod row;
mod saved_ask;
mod session;
mod steps;
mod tables;
mod template;
mod value;

pub use definition::{DefinitionError, StarsFilter, Wrapper};
pub use document::{decode, is_mostly_utf_8, parse_xml, saved_page_type};
pub use exhibit::{Exhibit, SavedPage, Witness};
pub use fault::Fault;
pub use list::{Ask, List, ListEnd, Rows};
pub use page::{Reading, read_page};
pub use saved_ask::SavedAsk;
pub use session::Session;
pub use steps::StepCache;

#[cfg(test)]
mod tests;
