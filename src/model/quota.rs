//! The most requests that a site's key allows in a period.

use std::fmt;
use std::str::FromStr;
use std::time::Duration;

const DAY: (&str, u64) = ("day", 86_400);
/// A month is the longest that one can be, so a quota that is kept here is kept whenever the site's month begins.
const PERIODS: [(&str, u64); 3] = [("hour", 3600), DAY, ("month", 31 * 86_400)];

/// The most requests that a site's key allows in an hour, a day or a month.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Quota {
    pub requests: u32,
    pub period_name: &'static str,
    pub period: Duration,
}

impl Quota {
    /// This percentage of it, rounded down. A month's share is also spread over its days, so that it lasts.
    pub fn share(self, percent: u8) -> Vec<Self> {
        let requests = (u64::from(self.requests) * u64::from(percent.min(100)) / 100) as u32;
        let mut quotas = vec![Self { requests, ..self }];
        let (period_name, seconds) = DAY;
        let days = (self.period.as_secs() / seconds) as u32;
        if days > 1 {
            quotas.push(Self { requests: requests.div_ceil(days), period_name, period: Duration::from_secs(seconds) });
        }
        quotas
    }
}

impl FromStr for Quota {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let read = || {
            let (requests, period) = text.split_once('/')?;
            let (period_name, seconds) = PERIODS.into_iter().find(|(name, _)| *name == period.trim())?;
            let requests = requests.trim().parse().ok().filter(|requests| *requests > 0)?;
            Some(Self { requests, period_name, period: Duration::from_secs(seconds) })
        };
        read().ok_or("write a quota as 250/month, 50/day or 50/hour")
    }
}

/// "250 requests a month".
impl fmt::Display for Quota {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let article = if self.period_name == "hour" { "an" } else { "a" };
        write!(f, "{} {article} {}", super::text::count(self.requests, "request"), self.period_name)
    }
}
