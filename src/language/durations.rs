//! Lengths of time, rounded as people say them.

use super::{Message, message};
use chrono::TimeDelta;

/// "3 min ago".
pub fn age(age: TimeDelta) -> Message {
    match age.num_minutes() {
        ..1 => message("age-now"),
        minutes @ 1..120 => message("age-minutes").with("count", minutes),
        minutes @ 120..2880 => message("age-hours").with("count", minutes / 60),
        minutes => message("age-days").with("count", minutes / 1440),
    }
}

/// "3 minutes", to follow "in". A wait that has just ended is a second.
pub fn wait(seconds: i64) -> Message {
    match seconds {
        ..90 => message("wait-seconds").with("count", seconds.max(1)),
        90..5400 => message("wait-minutes").with("count", (seconds + 30) / 60),
        5400..172_800 => message("wait-hours").with("count", (seconds + 1800) / 3600),
        _ => message("wait-days").with("count", (seconds + 43_200) / 86_400),
    }
}
