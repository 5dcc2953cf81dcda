//! The work that a server does in the background.

mod maintenance;
mod watches;

pub use maintenance::{start, wind_down};
pub use watches::{check_all_watches, deliver_all_notices};
