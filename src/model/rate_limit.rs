//! "So many in so long", as sites and visitors are limited.

use std::num::NonZeroU32;
use std::str::FromStr;
use std::time::Duration;

/// A limit of so many requests in a period, such as `30/min`. The period is at most a day.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct RateLimit {
    pub count: NonZeroU32,
    period: Duration,
}

impl RateLimit {
    pub const fn per_second(count: NonZeroU32) -> Self {
        Self { count, period: Duration::from_secs(1) }
    }

    /// The time between two requests at an even pace.
    pub fn interval(self) -> Duration {
        (self.period / self.count.get()).max(Duration::from_nanos(1))
    }
}

impl FromStr for RateLimit {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        const FORM: &str = "write a rate as 2/s, 30/min, 50/h or 1/10s, over at most a day";
        let (count, period) = text.split_once('/').ok_or(FORM)?;
        let period = period.trim();
        let period = humantime::parse_duration(period).or_else(|_| humantime::parse_duration(&format!("1{period}")));
        let period = period.ok().filter(|period| !period.is_zero() && period.as_secs() <= 86_400);
        Ok(Self { count: count.trim().parse().map_err(|_| FORM)?, period: period.ok_or(FORM)? })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rates_are_read_in_any_unit() {
        let interval = |text: &str| text.parse::<RateLimit>().map(|rate| rate.interval().as_millis()).ok();
        assert_eq!(interval("2/s"), Some(500));
        assert_eq!(interval("30 / min"), Some(2000));
        assert_eq!(interval("1/10s"), Some(10_000));
        for bad in ["0/s", "2", "2/", "2/0s", "1/100years"] {
            assert_eq!(interval(bad), None, "{bad}");
        }
    }
}
