//! The form that a notice takes in each channel.

mod mail;
pub mod ntfy;
pub mod webhook;

pub use mail::{Letter, MailServer, read_email};
