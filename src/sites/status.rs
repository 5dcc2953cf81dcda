//! How a site did in one search. `output::reasons` puts it into words.

use super::circuit_breaker::Suspension;
use super::flaw::Flaw;
use crate::fetch::FetchError;
use crate::query::algebra::Attribute;
use crate::wrapper::{Fault, Limit, ListEnd};
use chrono::{DateTime, Utc};

/// One word for how a site did. The API gives its [`Status::key`].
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
    /// The search wants a facility that the site does not filter by, and that its rows name only at times.
    ShowsSome(Attribute),
    /// The site shows one deal of each hotel. Some of those are too cheap for the search, and may hide one that passes.
    ShowsOneDeal,
    /// The site knows only towns, and the searched place has more of them than these, which it was asked for.
    SomeTowns(Vec<String>),
    /// The site was asked for a town that reaches outside the searched place, and its rows have no positions.
    ShowsNoPositions,
    NoChildren,
    OneRoomOnly,
    /// The party or the stay is more than the site takes.
    OverLimit(Limit),
    /// Check-in is fewer than this many days away.
    ShortNotice(usize),
    /// The site shows only the top of its list.
    Capped {
        shown: usize,
    },
    /// The list has the same flaw every time that it is fetched.
    Flawed(Flaw),
    Suspended(Suspension),
    /// This server has as many searches out at the sites as it may.
    Overloaded,
    /// Our own code failed while it asked the site.
    InternalError,
    Fault(Fault),
}

impl IncompleteReason {
    pub const TIMEOUT: Self = Self::Fault(Fault::Fetch(FetchError::Timeout));

    pub fn of(end: &ListEnd) -> Option<Self> {
        match end {
            ListEnd::Proven => None,
            ListEnd::Capped { shown, .. } => Some(Self::Capped { shown: *shown }),
            ListEnd::CutShort(fault) => Some(Self::Fault(fault.clone())),
        }
    }

    /// Whether the site is in trouble, as against limited by its nature.
    pub fn is_failure(&self) -> bool {
        matches!(self, Self::Suspended(_) | Self::Overloaded | Self::InternalError | Self::Fault(_))
    }

    /// Whether the site may have objected to something in the request, and is otherwise well.
    pub fn is_refusal(&self) -> bool {
        matches!(self, Self::Fault(fault) if fault.is_refusal())
    }

    /// When the site may be asked again, if it is certain not to be asked before.
    pub fn lasts_until(&self) -> Option<DateTime<Utc>> {
        match self {
            Self::Suspended(suspension) => Some(suspension.until),
            Self::Fault(Fault::Fetch(FetchError::OutOfQuota(_, eases_at))) => Some(*eases_at),
            _ => None,
        }
    }

    /// Whether a fetch was ended by its own search's deadline or share of a quota, so that another search might do better.
    pub fn is_of_one_search(&self) -> bool {
        matches!(self, Self::Fault(Fault::Fetch(FetchError::Timeout | FetchError::Busy | FetchError::OutOfShare)))
    }

    pub fn is_out_of_quota(&self) -> bool {
        matches!(
            self,
            Self::Fault(Fault::OutOfQuota | Fault::Fetch(FetchError::OutOfQuota(..) | FetchError::OutOfShare))
        )
    }

    /// `answered` is whether the site gave some of its answer all the same.
    pub fn status(&self, answered: bool) -> Status {
        match self {
            Self::CannotTell(_) | Self::NoChildren | Self::OneRoomOnly | Self::OverLimit(_) | Self::ShortNotice(_) => {
                Status::Skipped
            }
            Self::ShowsSome(_) | Self::ShowsOneDeal | Self::Capped { .. } | Self::Flawed(_) => Status::Partial,
            Self::SomeTowns(_) | Self::ShowsNoPositions => Status::Partial,
            _ if answered => Status::Partial,
            Self::Suspended(_) => Status::Suspended,
            _ if self.is_out_of_quota() => Status::Suspended,
            Self::Fault(Fault::Fetch(FetchError::Timeout | FetchError::Busy)) => Status::Timeout,
            Self::Fault(Fault::Blocked | Fault::RateLimited | Fault::Fetch(FetchError::ForbiddenByRobots)) => {
                Status::Blocked
            }
            Self::Fault(
                Fault::Unreadable(_) | Fault::RowsUnread(_) | Fault::Fetch(FetchError::TooLarge | FetchError::Mcp(_)),
            ) => Status::Unreadable,
            Self::Fault(_) | Self::Overloaded | Self::InternalError => Status::Failed,
        }
    }
}
