//! The traveller's language: the messages in `locales/`, and how each locale writes amounts, numbers and dates.

mod catalog;
pub mod durations;
mod formats;
mod locale;
mod message;
mod negotiation;
#[cfg(test)]
mod tests;

pub use catalog::Language;
pub use locale::Locale;
pub use message::{Argument, Message, message};
