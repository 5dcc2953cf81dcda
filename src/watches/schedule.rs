//! When a trip's watches are checked. Each trip has its own moment in the interval, so the watches of one trip share a
//! fetch, and different trips are spread evenly.

use crate::model::text;
use chrono::{DateTime, TimeDelta, Utc};

/// The trip's first moment that is more than half an interval away.
pub fn next_check(trip: &str, interval: TimeDelta, now: DateTime<Utc>) -> DateTime<Utc> {
    let length = interval.num_milliseconds().max(1);
    let moment = (text::digest_number(trip) % length as u64) as i64;
    let earliest = now.timestamp_millis() + length / 2 + 1;
    DateTime::from_timestamp_millis(earliest + (moment - earliest).rem_euclid(length)).unwrap_or(now)
}

#[cfg(test)]
mod tests {
    use super::*;
    use chrono::Timelike;

    const HOUR: TimeDelta = TimeDelta::hours(1);

    #[test]
    fn a_trip_keeps_its_moment_and_a_check_just_before_it_skips_one() {
        let first = next_check("a trip", HOUR, "2027-01-01T00:00:00Z".parse().unwrap());
        assert_eq!(next_check("a trip", HOUR, first + TimeDelta::minutes(5)), first + HOUR);
        assert_eq!(next_check("a trip", HOUR, first - TimeDelta::minutes(40)), first);
        assert_eq!(next_check("a trip", HOUR, first - TimeDelta::minutes(10)), first + HOUR);
    }

    #[test]
    fn trips_that_are_watched_at_one_moment_are_spread_over_the_interval() {
        let mut in_each_tenth = [0; 10];
        for trip in 0..1000 {
            let check = next_check(&trip.to_string(), HOUR, "2027-01-01T00:00:00Z".parse().unwrap());
            in_each_tenth[check.minute() as usize / 6] += 1;
        }
        assert!(in_each_tenth.iter().all(|count| (70..130).contains(count)), "{in_each_tenth:?}");
    }
}
