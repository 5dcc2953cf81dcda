//! Why a site's answer is not whole, in English, for the API, the terminal and admins. The pages say less, in
//! `web::pages::site_status`.

use crate::fetch::FetchError;
use crate::language::durations::wait;
use crate::model::text;
use crate::query::algebra::Attribute;
use crate::query::filters::Filter;
use crate::query::schema;
use crate::search::SiteReport;
use crate::sites::{Flaw, IncompleteReason, Status, Suspension};
use crate::wrapper::Fault;
use chrono::{DateTime, TimeDelta, Utc};

/// What to say of one site's part in a search. `None` if it lacks nothing.
pub fn of_report(report: &SiteReport, now: DateTime<Utc>) -> Option<String> {
    let reason = report.reason.as_ref()?;
    let cause = sentence(reason, &report.site.name, now);
    let consequence = match (report.status, reason) {
        (Status::Stale, _) => " Its older prices are shown, and may have changed.",
        (_, IncompleteReason::Capped { .. } | IncompleteReason::SomeTowns(_)) => "",
        (Status::Partial, _) => " Some of its offers may be missing.",
        _ => "",
    };
    Some(cause + consequence)
}

/// One sentence for all the sites that were asked for the same few towns of a place.
pub fn of_sites_asked_by_town(reports: &[SiteReport], now: DateTime<Utc>) -> Vec<String> {
    let groups = sites_asked_by_town(reports).into_iter();
    groups.map(|(reason, sites)| sentence(reason, &text::listed(&sites), now)).collect()
}

/// The names of the sites that lack some towns, grouped by their reason, which has the towns that they were asked for.
pub fn sites_asked_by_town(reports: &[SiteReport]) -> Vec<(&IncompleteReason, Vec<&str>)> {
    let mut groups: Vec<(&IncompleteReason, Vec<&str>)> = Vec::new();
    for report in reports.iter().filter(|report| report.lacks_towns()) {
        let Some(reason) = &report.reason else { continue };
        match groups.iter_mut().find(|(own, _)| *own == reason) {
            Some((_, sites)) => sites.push(&report.site.name),
            None => groups.push((reason, vec![&report.site.name])),
        }
    }
    groups
}

/// The warning for prices that were converted by exchange rates of this date.
pub fn of_old_rates(date: impl std::fmt::Display) -> String {
    format!("Some exchange rates are from {date}, so converted prices may be off.")
}

/// The reason alone, for the site of this name.
pub fn sentence(reason: &IncompleteReason, site: &str, now: DateTime<Utc>) -> String {
    const SKIPPED: &str = "so it was left out of this search";
    match reason {
        IncompleteReason::CannotTell(attribute) => format!("{site} does not show {}, {SKIPPED}.", topic(*attribute)),
        IncompleteReason::ShowsSome(attribute) => format!("{site} does not always say {}.", topic(*attribute)),
        IncompleteReason::ShowsOneDeal => {
            format!("{site} shows one deal for each hotel, and some are under your lowest price.")
        }
        IncompleteReason::SomeTowns(towns) => {
            format!(
                "{site} can be asked only town by town. We asked for {}, so other towns may be missing.",
                text::listed(towns)
            )
        }
        IncompleteReason::ShowsNoPositions => {
            format!(
                "{site} does not say where its hotels are, so it appears only for those that another site places here."
            )
        }
        IncompleteReason::NoChildren => format!("{site} cannot be asked about children, {SKIPPED}."),
        IncompleteReason::OneRoomOnly => format!("{site} cannot be asked for several rooms, {SKIPPED}."),
        IncompleteReason::OverLimit(limit) => format!("{site} takes at most {}, {SKIPPED}.", limit.message()),
        IncompleteReason::ShortNotice(days) => {
            format!("{site} must be asked {} ahead, {SKIPPED}.", text::count(days, "day"))
        }
        IncompleteReason::Overloaded => format!("This server was too busy to ask {site}. Try again in a moment."),
        IncompleteReason::Capped { shown } => format!("{site} shows its top {shown}."),
        IncompleteReason::InternalError => format!("{site} could not be asked, through a fault on our side."),
        IncompleteReason::Flawed(flaw) => format!("{site} {}.", flaw_phrase(*flaw)),
        IncompleteReason::Suspended(Suspension { cause, until }) => {
            let wait = wait((*until - now).num_seconds() + 1);
            format!("{site} {} earlier. We will ask it again in {wait}.", fault_phrase(cause))
        }
        IncompleteReason::Fault(Fault::Fetch(FetchError::OutOfQuota(quota, until))) => {
            let wait = wait((*until - now).num_seconds() + 1);
            format!("This server has used its {quota} to {site}, and can ask again in {wait}.")
        }
        IncompleteReason::Fault(fault) => format!("{site} {}.", fault_phrase(fault)),
    }
}

fn topic(attribute: Attribute) -> String {
    match schema::as_facility(attribute) {
        Some(facility) => format!("which hotels have “{}”", facility.label()),
        None => Filter::of(attribute).map_or("prices", |filter| filter.topic).to_owned(),
    }
}

/// What the site did, to follow its name.
fn fault_phrase(fault: &Fault) -> String {
    let words = match fault {
        Fault::Fetch(FetchError::Timeout) => "did not answer in time",
        Fault::Fetch(FetchError::Busy) => "takes only so many requests, and our turn did not come in time",
        Fault::Fetch(FetchError::Unreachable(_) | FetchError::RobotsUnavailable(_)) => "could not be reached",
        Fault::Fetch(FetchError::BrokenOff(_)) => "broke off its answer",
        Fault::Fetch(FetchError::TooLarge) => "sent more than we can read",
        Fault::Fetch(FetchError::PrivateAddress) => "is at a private address, which this server may not contact",
        Fault::Fetch(FetchError::ForbiddenByRobots) => "asks robots not to read its results",
        Fault::Fetch(FetchError::BadRedirect(_)) => "sent us somewhere that we could not follow",
        Fault::Fetch(FetchError::Unsendable(_)) | Fault::Template(_) | Fault::StoredValuesUnknown => {
            "could not be asked, through a fault on our side"
        }
        Fault::OutOfQuota | Fault::Fetch(FetchError::OutOfQuota(..)) => "said that this server is out of quota",
        Fault::Fetch(FetchError::QuotaUnknown) => "was not asked, since this server cannot count its quota just now",
        Fault::Fetch(FetchError::OutOfShare) => "was not asked, since watches have had their share of its quota",
        Fault::RateLimited => "asked us to slow down",
        Fault::Blocked => "turned our request away",
        Fault::KeyRefused => "did not accept this server’s key",
        Fault::NoKey(_) => "gave this server no key",
        Fault::ServerError(..) | Fault::Reported(_) | Fault::Expired => "had an error of its own",
        Fault::Rejected(_) | Fault::BadSearch(_) => "did not accept this search",
        Fault::Unreadable(_) | Fault::Fetch(FetchError::Mcp(_)) => "sent a page that we could not read",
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

fn flaw_phrase(flaw: Flaw) -> String {
    match flaw {
        Flaw::RowsUnread(rows) => fault_phrase(&Fault::RowsUnread(rows)),
        Flaw::RowsMissing { claimed, got } => fault_phrase(&Fault::RowsMissing { claimed, got }),
        Flaw::RepeatedPage => fault_phrase(&Fault::RepeatedPage),
        Flaw::EmptyPage => fault_phrase(&Fault::EmptyPage),
        Flaw::OtherCurrency => fault_phrase(&Fault::OtherCurrency),
        Flaw::PageUnreadable => fault_phrase(&Fault::Unreadable(String::new())),
        Flaw::PageRefused => "would not give us all of its pages".to_owned(),
    }
}

/// When the words for this reason next change. `None` if they do not tell of a wait.
pub fn changes_at(reason: &IncompleteReason, now: DateTime<Utc>) -> Option<DateTime<Utc>> {
    let until = reason.lasts_until()?;
    let seconds = (until - now).num_seconds() + 1;
    // Hours and days are rounded on whole minutes, and minutes on half minutes.
    let step = if seconds < 90 { 1 } else { 30 };
    Some(until - TimeDelta::seconds(seconds / step * step - 1))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_wait_is_worded_the_same_until_it_is_said_to_change() {
        let until: DateTime<Utc> = "2027-03-05T08:00:00Z".parse().unwrap();
        let reason = IncompleteReason::Suspended(Suspension { cause: Fault::Blocked, until });
        for milliseconds_left in (1..7_000_000).step_by(377).chain([172_800_500, 216_000_500]) {
            let now = until - TimeDelta::milliseconds(milliseconds_left);
            let change = changes_at(&reason, now).unwrap();
            let just_before = now.max(change - TimeDelta::milliseconds(1));
            assert!(change >= now);
            assert_eq!(sentence(&reason, "A", now), sentence(&reason, "A", just_before));
        }
    }
}
