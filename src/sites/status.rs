//! How a site did in one search, as a word for programs and a sentence for travellers.

use super::circuit_breaker::Suspension;
use crate::fetch::FetchError;
use crate::model::text;
use crate::query::algebra::Attribute;
use crate::query::filters::Filter;
use crate::query::schema;
use crate::wrapper::{Fault, ListEnd};
use chrono::{DateTime, Utc};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Status {
    Ok,
    Partial,
    Stale,
    Skipped,
    Timeout,
    Blocked,
    Unreadable,
    Failed,
    Suspended,
    /// Only in an answer that is read before its search has ended.
    Waiting,
}

impl Status {
    /// Whether the site's offers are in the answer, at least in part.
    pub fn has_answered(self) -> bool {
        matches!(self, Self::Ok | Self::Partial | Self::Stale)
    }

    pub fn key(self) -> &'static str {
        match self {
            Self::Ok => "ok",
            Self::Partial => "partial",
            Self::Stale => "stale",
            Self::Skipped => "skipped",
            Self::Timeout => "timeout",
            Self::Blocked => "blocked",
            Self::Unreadable => "unreadable",
            Self::Failed => "failed",
            Self::Suspended => "suspended",
            Self::Waiting => "waiting",
        }
    }
}

/// Why a site's answer is not whole.
#[derive(Clone, Debug, PartialEq)]
pub enum IncompleteReason {
    /// The search tests something that the site neither shows nor filters by.
    CannotTell(Attribute),
    NoChildren,
    OneRoomOnly,
    Capped {
        shown: usize,
    },
    Suspended(Suspension),
    /// This server has as many searches out at the sites as it may.
    Overloaded,
    Fault(Fault),
}

impl IncompleteReason {
    pub fn of(end: &ListEnd) -> Option<Self> {
        match end {
            ListEnd::Proven => None,
            ListEnd::Capped { shown, .. } => Some(Self::Capped { shown: *shown }),
            ListEnd::CutShort(fault) => Some(Self::Fault(fault.clone())),
        }
    }

    /// Whether the site is in trouble, as against limited by its nature.
    pub fn is_failure(&self) -> bool {
        matches!(self, Self::Suspended(_) | Self::Overloaded | Self::Fault(_))
    }

    /// `answered` is whether the site gave some of its answer all the same.
    pub fn status(&self, answered: bool) -> Status {
        match self {
            Self::CannotTell(_) | Self::NoChildren | Self::OneRoomOnly => Status::Skipped,
            Self::Capped { .. } => Status::Partial,
            _ if answered => Status::Partial,
            Self::Suspended(_) | Self::Fault(Fault::OutOfQuota | Fault::Fetch(FetchError::OutOfQuota(..))) => {
                Status::Suspended
            }
            Self::Fault(Fault::Fetch(FetchError::Timeout | FetchError::Busy)) => Status::Timeout,
            Self::Fault(Fault::Blocked | Fault::RateLimited(_) | Fault::Fetch(FetchError::ForbiddenByRobots)) => {
                Status::Blocked
            }
            Self::Fault(Fault::Unreadable(_) | Fault::RowsUnread(_) | Fault::Fetch(FetchError::TooLarge)) => {
                Status::Unreadable
            }
            Self::Fault(_) | Self::Overloaded => Status::Failed,
        }
    }

    pub fn sentence(&self, site: &str, answered: bool, now: DateTime<Utc>) -> String {
        let skipped = "so it was left out of this search";
        let sentence = match self {
            Self::CannotTell(attribute) => format!("{site} does not show {}, {skipped}.", topic(*attribute)),
            Self::NoChildren => format!("{site} cannot be asked about children, {skipped}."),
            Self::OneRoomOnly => format!("{site} cannot be asked for several rooms, {skipped}."),
            Self::Overloaded => format!("This server was too busy to ask {site}. Try again in a moment."),
            Self::Capped { shown } => return format!("{site} shows its top {shown}."),
            Self::Suspended(Suspension { cause, until }) => {
                format!(
                    "{site} {} earlier. We will ask it again in {}.",
                    deed(cause),
                    wait((*until - now).num_seconds() + 1)
                )
            }
            Self::Fault(Fault::Fetch(FetchError::OutOfQuota(quota, until))) => {
                format!(
                    "This server has used its {quota} to {site}, and can ask again in {}.",
                    wait((*until - now).num_seconds())
                )
            }
            Self::Fault(fault) => format!("{site} {}.", deed(fault)),
        };
        if answered { format!("{sentence} Some of its offers may be missing.") } else { sentence }
    }
}

fn topic(attribute: Attribute) -> String {
    match schema::as_facility(attribute) {
        Some(facility) => format!("which hotels have “{}”", facility.label()),
        None => Filter::of(attribute).map_or("prices", |filter| filter.topic).to_owned(),
    }
}

/// What the site did, to follow its name.
fn deed(fault: &Fault) -> String {
    let words = match fault {
        Fault::Fetch(FetchError::Timeout) => "did not answer in time",
        Fault::Fetch(FetchError::Busy) => "takes only so many requests, and our turn did not come in time",
        Fault::Fetch(FetchError::Unreachable(_) | FetchError::RobotsUnavailable(_)) => "could not be reached",
        Fault::Fetch(FetchError::BrokenOff(_)) => "broke off its answer",
        Fault::Fetch(FetchError::TooLarge) => "sent more than we can read",
        Fault::Fetch(FetchError::PrivateAddress) => "is at a private address, which this server may not contact",
        Fault::Fetch(FetchError::ForbiddenByRobots) => "asks robots not to read its results",
        Fault::Fetch(FetchError::BadRedirect(_)) => "sent us somewhere that we could not follow",
        Fault::Fetch(FetchError::Unsendable(_)) | Fault::Template(_) => {
            "could not be asked, through a fault on our side"
        }
        Fault::OutOfQuota | Fault::Fetch(FetchError::OutOfQuota(..)) => "said that this server is out of quota",
        Fault::Fetch(FetchError::QuotaUnknown) => "was not asked, since this server cannot count its quota just now",
        Fault::RateLimited(_) => "asked us to slow down",
        Fault::Blocked => "turned our request away",
        Fault::KeyRefused => "did not accept this server’s key",
        Fault::ServerError(..) | Fault::Reported(_) | Fault::Expired => "had an error of its own",
        Fault::Rejected(_) | Fault::BadSearch(_) => "did not accept this search",
        Fault::Unreadable(_) => "sent a page that we could not read",
        Fault::WrongPlace => "answered about somewhere else",
        Fault::StepFoundNothing(_) => "could not look up this destination",
        Fault::RepeatedPage => "sent the same page twice",
        Fault::EmptyPage => "left a page of its results empty",
        Fault::RowsMissing { claimed, got } => return format!("says it has {claimed} results but gave us {got}"),
        Fault::RowsUnread(rows) => return format!("listed {} that we could not read", text::count(rows, "hotel")),
        Fault::OtherCurrency => "answered in another currency than we asked for",
    };
    words.to_owned()
}

fn wait(seconds: i64) -> String {
    match seconds {
        ..90 => text::count(seconds, "second"),
        90..5400 => text::count((seconds + 30) / 60, "minute"),
        5400..172_800 => text::count((seconds + 1800) / 3600, "hour"),
        _ => text::count((seconds + 43_200) / 86_400, "day"),
    }
}
