//! How the sites answered, in a traveller's words. An operator finds the exact causes in the API and at /admin.

use super::answer_view::AnswerView;
use crate::fetch::FetchError;
use crate::language::{Argument, Message, durations, message};
use crate::model::HotelId;
use crate::output::{place_text, reasons};
use crate::query::algebra::Attribute;
use crate::query::filters::Filter;
use crate::query::schema;
use crate::search::SiteReport;
use crate::sites::{IncompleteReason, Status};
use crate::wrapper::Fault;
use chrono::{DateTime, Utc};

/// What a page says of its search's sites.
#[derive(Clone, Copy)]
pub struct SiteStatus<'a>(AnswerView<'a>);

impl<'a> SiteStatus<'a> {
    pub fn of(prices: &AnswerView<'a>) -> Self {
        Self(*prices)
    }

    /// A site's state in the strip: a class, and a word for those who cannot see its sign.
    pub fn state(self, report: &SiteReport) -> (&'static str, Message) {
        match report.status {
            Status::Waiting => ("waiting", message("site-waiting")),
            _ if report.is_narrowing => ("waiting", message("site-looking")),
            Status::Skipped => ("skipped", message("site-skipped")),
            _ if report.has_answered_as_usual() => ("done", message("site-done")),
            Status::Partial | Status::Stale => ("failed", message("site-partial")),
            _ => ("failed", message("site-failed")),
        }
    }

    /// The class of the sign that stands for all sites.
    pub fn overall_state(self) -> &'static str {
        if self.0.is_waiting() {
            "waiting"
        } else if self.0.answer.sites.iter().all(SiteReport::has_answered_as_usual) {
            "done"
        } else {
            "failed"
        }
    }

    /// The line that stands for all of the [`Self::failures`].
    pub fn summary(self) -> Message {
        let sites = &self.0.answer.sites;
        if sites.len() == 1 {
            return message("sites-incomplete-only");
        }
        let answered = sites.iter().filter(|site| site.has_answered_as_usual()).count();
        message("sites-incomplete").with("answered", answered).with("count", sites.len())
    }

    /// What is said of each site that lacks something, other than by its nature.
    pub fn failures(self) -> Vec<Message> {
        let failure = |report: &SiteReport| {
            let cause = cause(report.reason.as_ref()?, &report.site.name, self.0.answer.at);
            Some(match report.status {
                Status::Stale => cause.then(message("reason-stale")),
                Status::Partial => cause.then(message("reason-partial")),
                _ => cause,
            })
        };
        self.0.answer.sites.iter().filter(|site| !site.has_answered_as_usual()).filter_map(failure).collect()
    }

    /// What is said of the sites that are limited by their nature, where that bears on this page.
    pub fn limitations(self) -> Vec<Message> {
        let mut all = self.caps_hiding_sought_hotels();
        for (reason, sites) in reasons::sites_asked_by_town(&self.0.answer.sites) {
            let IncompleteReason::SomeTowns(towns) = reason else { continue };
            let local = |town| place_text::local_name_of(town, &self.0.query.places[0], &self.0.visitor.locale);
            all.push(some_towns(
                Argument::all_of(sites),
                Argument::all_of(towns.iter().map(String::as_str).map(local)),
            ));
        }
        all
    }

    /// A sentence for each site that shows only its top, and has not shown one of the hotels that are sought.
    fn caps_hiding_sought_hotels(self) -> Vec<Message> {
        let AnswerView { query, answer, .. } = self.0;
        let lacks = |report: &SiteReport, id: &HotelId| {
            answer.hotel(*id).is_none_or(|hotel| !hotel.has_offer_of(&report.site.id))
        };
        let sentence = |report: &SiteReport| {
            Some(message("top-only-for-hotel").with("site", &report.site.name).with("count", report.top()?))
        };
        answer
            .sites
            .iter()
            .filter(|report| query.sought.iter().any(|id| lacks(report, id)))
            .filter_map(sentence)
            .collect()
    }
}

fn some_towns(sites: Argument, towns: Argument) -> Message {
    message("reason-some-towns").with("sites", sites).with("towns", towns)
}

fn cause(reason: &IncompleteReason, site: &str, now: DateTime<Utc>) -> Message {
    let sentence = match reason {
        IncompleteReason::CannotTell(attribute) => message("reason-cannot-filter").with("filter", name_of(*attribute)),
        IncompleteReason::ShowsSome(attribute) => message("reason-shows-some").with("filter", name_of(*attribute)),
        IncompleteReason::ShowsOneDeal => message("reason-one-deal"),
        IncompleteReason::SomeTowns(towns) => some_towns(Argument::all_of([site]), Argument::all_of(towns)),
        IncompleteReason::ShowsNoPositions => message("reason-no-positions"),
        IncompleteReason::NoChildren => message("reason-no-children"),
        IncompleteReason::OneRoomOnly => message("reason-one-room"),
        IncompleteReason::OverLimit(limit) => message("reason-over-limit").with("limit", limit.message()),
        IncompleteReason::ShortNotice(_) => message("reason-short-notice"),
        IncompleteReason::Capped { shown } => message("top-only").with("count", shown),
        IncompleteReason::Flawed(_) => message("reason-incomplete"),
        IncompleteReason::Overloaded | IncompleteReason::InternalError => message("reason-our-fault"),
        IncompleteReason::Suspended(suspension) => of_fault(&suspension.cause),
        IncompleteReason::Fault(fault) => of_fault(fault),
    };
    let sentence = sentence.with("site", site);
    match reason.lasts_until() {
        Some(until) => {
            sentence.then(message("reason-retry").with("wait", durations::wait((until - now).num_seconds() + 1)))
        }
        None => sentence,
    }
}

/// A filter as the page names it.
fn name_of(attribute: Attribute) -> Message {
    match (schema::as_facility(attribute), Filter::of(attribute)) {
        (Some(facility), _) => message("facility").attribute(facility.key()),
        (None, Some(filter)) => message("filter-heading").attribute(filter.key),
        (None, None) => message("filter-price"),
    }
}

fn of_fault(fault: &Fault) -> Message {
    match fault {
        Fault::Fetch(FetchError::Timeout) => message("reason-timeout"),
        Fault::Fetch(FetchError::Busy) | Fault::RateLimited => message("reason-busy"),
        Fault::Fetch(FetchError::OutOfQuota(..) | FetchError::OutOfShare) | Fault::OutOfQuota => {
            message("reason-quota")
        }
        Fault::Fetch(FetchError::Unreachable(_) | FetchError::RobotsUnavailable(_) | FetchError::BadRedirect(_)) => {
            message("reason-unreachable")
        }
        Fault::Fetch(FetchError::ForbiddenByRobots) | Fault::Blocked | Fault::NoKey(_) => message("reason-refused"),
        Fault::Fetch(FetchError::PrivateAddress | FetchError::Unsendable(_) | FetchError::QuotaUnknown)
        | Fault::KeyRefused
        | Fault::Template(_)
        | Fault::StoredValuesUnknown => message("reason-our-fault"),
        Fault::ServerError(..) | Fault::Reported(_) | Fault::Expired => message("reason-site-error"),
        Fault::Rejected(_) | Fault::BadSearch(_) => message("reason-rejected"),
        Fault::Fetch(FetchError::TooLarge | FetchError::Mcp(_)) | Fault::Unreadable(_) => message("reason-unreadable"),
        Fault::WrongPlace | Fault::StepFoundNothing(_) => message("reason-unknown-place"),
        Fault::Fetch(FetchError::BrokenOff(_))
        | Fault::RepeatedPage
        | Fault::EmptyPage
        | Fault::RowsMissing { .. }
        | Fault::RowsUnread(_)
        | Fault::OtherCurrency => message("reason-incomplete"),
    }
}
