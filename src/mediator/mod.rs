//! Rewrites a query for each site.

mod capabilities;
mod rewrite;

pub use capabilities::{Handling, handling, is_tested_here};
pub use rewrite::subqueries;
