//! Every way in which a site's list can fail to arrive whole.

use crate::fetch::{FetchError, Reply};

/// The reason why a site's list did not arrive whole. Its text is for the wrapper's admin. The pages word it for
/// travellers.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum Fault {
    #[error(transparent)]
    Fetch(#[from] FetchError),
    #[error("the site asks us to slow down")]
    RateLimited,
    #[error("the site refuses robots, or sent a challenge in place of its results")]
    Blocked,
    #[error("the site did not accept our key")]
    KeyRefused,
    #[error("the site gave us no key: {0}")]
    NoKey(String),
    #[error("HTTP {0}: the site has an error")]
    ServerError(u16),
    #[error("HTTP {0}: the site did not accept the request")]
    Rejected(u16),
    #[error("the site did not accept the search: {0}")]
    BadSearch(String),
    #[error("the site reports an error: {0}")]
    Reported(String),
    #[error("the site says that our key's quota is used up")]
    OutOfQuota,
    #[error("the site refuses what a step gave, even when it is new")]
    Expired,
    #[error("the database, which has a step's lasting values, cannot be read")]
    StoredValuesUnknown,
    #[error("{0}")]
    Unreadable(String),
    #[error("the site answered with its home page or about another place")]
    WrongPlace,
    #[error("a step found no `{0}` for this search")]
    StepFoundNothing(String),
    #[error("a template failed: {0}")]
    Template(String),
    #[error("a page held only rows of earlier pages")]
    RepeatedPage,
    #[error("a page in the middle of the list was empty")]
    EmptyPage,
    #[error("the site claims {claimed} results, but its pages held {got}")]
    RowsMissing { claimed: usize, got: usize },
    #[error("{0} of the rows could not be read")]
    RowsUnread(usize),
    #[error("the site filtered by price in a currency that was not asked for")]
    OtherCurrency,
}

impl Fault {
    /// Its kind, by which faults are counted.
    pub fn cause(&self) -> &'static str {
        match self {
            Self::Fetch(FetchError::Timeout) => "timeout",
            Self::Fetch(FetchError::Busy) => "our_rate_limit",
            Self::Fetch(FetchError::OutOfQuota(..) | FetchError::OutOfShare | FetchError::QuotaUnknown)
            | Self::OutOfQuota => "quota",
            Self::Fetch(FetchError::ForbiddenByRobots) | Self::Blocked => "blocked",
            Self::Fetch(FetchError::TooLarge | FetchError::Mcp(_)) | Self::Unreadable(_) | Self::RowsUnread(_) => {
                "unreadable"
            }
            Self::Fetch(FetchError::Unsendable(_) | FetchError::PrivateAddress)
            | Self::Template(_)
            | Self::StoredValuesUnknown => "unsendable",
            Self::Fetch(_) => "unreachable",
            Self::RateLimited => "told_to_slow_down",
            Self::KeyRefused | Self::NoKey(_) | Self::Expired => "key_refused",
            Self::ServerError(..) | Self::Reported(_) => "site_error",
            Self::Rejected(_) | Self::BadSearch(_) | Self::OtherCurrency => "search_refused",
            Self::WrongPlace | Self::StepFoundNothing(_) => "wrong_place",
            Self::RepeatedPage | Self::EmptyPage | Self::RowsMissing { .. } => "rows_missing",
        }
    }

    /// Whether the site may have objected to something in the request, and is otherwise well.
    pub fn is_refusal(&self) -> bool {
        matches!(self, Self::Rejected(400 | 422) | Self::BadSearch(_) | Self::Reported(_))
    }

    /// What a reply's status alone says is wrong.
    pub fn of_status(reply: &Reply) -> Option<Self> {
        Some(match reply.status {
            200..=299 => return None,
            401 => Self::KeyRefused,
            403 | 451 => Self::Blocked,
            429 => Self::RateLimited,
            408 | 500.. => Self::ServerError(reply.status),
            status => Self::Rejected(status),
        })
    }
}
