//! Faults that lie in what a site's list holds, and so may come back at every asking.

use crate::fetch::FetchError;
use crate::wrapper::{Fault, List, ListEnd};
use serde::{Deserialize, Serialize};
use std::mem::discriminant;

/// What was wrong with a list whose site answered and gave rows. It is stored with the list.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Flaw {
    RowsUnread(usize),
    RowsMissing {
        claimed: usize,
        got: usize,
    },
    RepeatedPage,
    EmptyPage,
    OtherCurrency,
    /// A later page, or one hotel's own, could not be read.
    PageUnreadable,
    /// The site refused the request for such a page.
    PageRefused,
}

impl Flaw {
    /// `None` if the list is sound, or was cut short by an outage, a limit or a deadline, which pass.
    pub fn of(list: &List) -> Option<Self> {
        let ListEnd::CutShort(fault) = &list.end else { return None };
        if list.rows.is_empty() {
            return None;
        }
        match fault {
            Fault::RowsUnread(rows) => Some(Self::RowsUnread(*rows)),
            Fault::RowsMissing { claimed, got } => Some(Self::RowsMissing { claimed: *claimed, got: *got }),
            Fault::RepeatedPage => Some(Self::RepeatedPage),
            Fault::EmptyPage => Some(Self::EmptyPage),
            Fault::OtherCurrency => Some(Self::OtherCurrency),
            Fault::Unreadable(_) | Fault::WrongPlace | Fault::Fetch(FetchError::TooLarge) => Some(Self::PageUnreadable),
            Fault::Rejected(400 | 404 | 410 | 422)
            | Fault::BadSearch(_)
            | Fault::Fetch(FetchError::ForbiddenByRobots) => Some(Self::PageRefused),
            _ => None,
        }
    }

    /// Whether the two are of one kind, whatever their counts.
    pub fn is_like(self, other: Self) -> bool {
        discriminant(&self) == discriminant(&other)
    }
}
