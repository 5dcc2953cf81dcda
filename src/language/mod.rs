//! The traveller's language.

pub mod locale;
