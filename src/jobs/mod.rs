//! The work that a server does in the background.

mod maintenance;

pub use maintenance::{start, wind_down};
