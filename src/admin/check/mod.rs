//! Finds out, with a few requests, whether each source does what its definition says. `docs/checking.md` has the method.

mod arguments;
mod basis;
mod cap;
mod edit;
mod filters;
mod hotels;
mod json_schema;
mod report;
mod short_lists;
mod subject;
mod taxes;
mod two_values;

pub use report::{SourceReport, Verdict, markdown};

use crate::language::Message;
use crate::model::{Currency, Party, Place, Rates, Stay, Trip, text};
use crate::query::{Form, MAX_DAYS_AHEAD, QueryError};
use crate::sites::catalog::{CatalogEntry, EditError, SiteCatalog};
use crate::store::StoreError;
use crate::wrapper::{Fault, List, ListEnd, SiteRequest};
use basis::TripList;
use chrono::{DateTime, Datelike, Days, NaiveDate, Utc, Weekday};
use filters::Lists;
use futures_util::future::join_all;
use report::Finding;
use std::sync::Arc;
use subject::Subject;
use taxes::NightList;

const ANSWERS: &str = "Answers";
/// Enough to tell a night's price from the stay's, though some nights cost more than others.
const NIGHTS: u64 = 3;
const DAYS_AHEAD: u64 = 30;

/// The search that the sources are tried on.
pub struct CheckTerms {
    /// `None` for a large city that each source serves.
    place: Option<Place>,
    check_in: NaiveDate,
    currency: Currency,
}

impl CheckTerms {
    /// Reads `city` and `check_in`, either of which may be left out.
    pub fn new(form: &Form, now: DateTime<Utc>, currency: Currency) -> Result<Self, QueryError> {
        let place = if form.has("city") { form.places()?.pop() } else { None };
        let today = now.date_naive();
        let Some(typed) = form.values("check_in").next() else {
            // Little is sold out by then, and the last of the nights is a Saturday's, which has another price.
            let earliest = today + Days::new(DAYS_AHEAD);
            let thursday = earliest.iter_days().find(|day| day.weekday() == Weekday::Thu).unwrap_or(earliest);
            return Ok(Self { place, check_in: thursday, currency });
        };
        let is_ahead = |day: &NaiveDate| (1..=MAX_DAYS_AHEAD).contains(&(*day - today).num_days());
        let rule = "Give a day from tomorrow to two years ahead, written as 2027-05-31.";
        let check_in = typed
            .parse()
            .ok()
            .filter(is_ahead)
            .ok_or_else(|| QueryError::new("check_in", Message::untranslated(rule)))?;
        Ok(Self { place, check_in, currency })
    }
}

/// Checks those of the sources that are on, all at once. Nothing is changed or stored.
pub async fn run(
    catalog: &SiteCatalog,
    entries: &[Arc<CatalogEntry>],
    terms: &CheckTerms,
    rates: &Rates,
) -> Vec<SourceReport> {
    let examine = async |entry| {
        let mut subject = Subject::new(catalog, entry).await?;
        let trip = one_night(&subject, terms);
        let night = match &trip {
            Ok(trip) => examine(&mut subject, trip).await,
            Err(words) => {
                subject.report(Finding::unknown(ANSWERS, words));
                None
            }
        };
        Some((entry, subject, trip.ok(), night))
    };
    let mut examined: Vec<_> =
        join_all(entries.iter().map(|entry| examine(&**entry))).await.into_iter().flatten().collect();

    let nights = examined.iter().filter_map(|(_, subject, trip, night)| {
        Some(NightList {
            wrapper: &subject.site.wrapper,
            night: TripList { trip: trip.as_ref()?, list: night.as_ref()? },
        })
    });
    let findings = taxes::check(&Vec::from_iter(nights), rates);
    for ((_, subject, ..), finding) in examined.iter_mut().filter(|(.., night)| night.is_some()).zip(findings) {
        subject.report(finding);
    }

    let report = |(entry, subject, trip, _): (&CatalogEntry, Subject, Option<Trip>, _)| SourceReport {
        id: entry.id.clone(),
        name: entry.name().to_owned(),
        at: catalog.environment.clock.now(),
        version: entry.site.as_ref().map(|site| site.version.clone()).unwrap_or_default(),
        search: trip.map_or("no place".to_owned(), |trip| format!("{}, from {}", trip.place, trip.stay.check_in())),
        requests: subject.requests,
        findings: subject.findings,
    };
    examined.into_iter().map(report).collect()
}

/// The trip that the source is first asked for. The error is a sentence for the operator.
fn one_night(subject: &Subject, terms: &CheckTerms) -> Result<Trip, String> {
    let wrapper = subject.wrapper();
    let place = match &terms.place {
        Some(place) => {
            wrapper.places_to_ask(place, 1).chosen.pop().ok_or_else(|| format!("It does not serve {place}."))?
        }
        None => wrapper.example_towns().next().ok_or("Name a city that it serves.")?,
    };
    let stay = Stay::new(terms.check_in, terms.check_in + Days::new(1)).map_err(|error| error.to_string())?;
    Ok(Trip { place, stay, party: Party::default(), currency: wrapper.currency_for(terms.currency) })
}

/// Asks all that one source can answer alone, the weightiest first. Returns its list for the one night, if it gave one.
async fn examine(subject: &mut Subject<'_>, trip: &Trip) -> Option<List> {
    arguments::check(subject, trip).await;
    let list = first_list(subject, trip).await?;
    let night = TripList { trip, list: &list };

    let stay = Stay::new(trip.stay.check_in(), trip.stay.check_in() + Days::new(NIGHTS)).ok()?;
    let broad_request = SiteRequest::unfiltered(Trip { stay, ..trip.clone() });
    let priced = subject.wrapper().offer.priced;
    let mut broad = subject.list(&broad_request).await;
    basis::check_nights(subject, night, broad.as_ref().map(|list| TripList { trip: &broad_request.trip, list })).await;
    basis::check_rooms(subject, night).await;
    if subject.wrapper().offer.priced != priced {
        // Its totals were worked out wrongly, and the filters are judged by them.
        broad = subject.list(&broad_request).await;
    }
    let lists = match broad {
        Ok(broad) if broad.rows.is_empty() => Err("It has no hotel for the longer stay.".to_owned()),
        Ok(broad) => filters::check(subject, Lists::new(broad_request, broad)).await.map_err(|no_list| no_list.words),
        Err(no_list) => Err(no_list.words),
    };
    match lists {
        Ok(lists) => {
            cap::check(subject, &lists).await;
            short_lists::check(subject, &lists).await;
        }
        Err(words) => subject.report(Finding::unknown("Filters and cap", words)),
    }
    Some(list)
}

/// Reports whether the source answers. `None` if it gave no offer.
async fn first_list(subject: &mut Subject<'_>, trip: &Trip) -> Option<List> {
    let began = std::time::Instant::now();
    let list = subject.list(&SiteRequest::unfiltered(trip.clone())).await;
    let priced = list.iter().flat_map(|list| &list.rows).filter(|row| !row.offers.is_empty()).count();
    let gave =
        format!("It gave prices for {} in {:.1} s.", text::count(priced, "hotel"), began.elapsed().as_secs_f64());
    let finding = match &list {
        Err(no_list) => Finding::wrong(ANSWERS, &no_list.words),
        // Hotels move between pages when their prices do, so a few may be on none.
        Ok(List { end: ListEnd::CutShort(Fault::RowsMissing { claimed, got }), stats, .. })
            if stats.pages > 1 && 10 * got >= 9 * claimed =>
        {
            Finding::unknown(ANSWERS, format!("{gave} It says that it has {claimed}, so its pages may have shifted."))
        }
        Ok(List { end: ListEnd::CutShort(fault), .. }) => {
            Finding::wrong(ANSWERS, format!("{gave} {}", subject.describe(fault)))
        }
        Ok(_) if priced == 0 => Finding::unknown(ANSWERS, "It says that it has no offer. Try another city or day."),
        Ok(_) => Finding::right(ANSWERS, gave),
    };
    subject.report(finding);
    list.ok().filter(|_| priced > 0)
}

/// Keeps each report as its source's latest.
pub async fn store(catalog: &SiteCatalog, reports: &[SourceReport]) -> Result<(), StoreError> {
    for report in reports {
        catalog.environment.database.put_document(&report.id, report).await?;
    }
    Ok(())
}

/// The latest report of each source that is on, by id.
pub async fn latest(catalog: &SiteCatalog) -> Result<Vec<SourceReport>, StoreError> {
    let stored = catalog.environment.database.documents::<SourceReport>("").await?;
    let is_on = |report: &SourceReport| catalog.entry(&report.id).is_some_and(|entry| entry.site.is_ok());
    Ok(stored.into_iter().map(|(_, report)| report).filter(is_on).collect())
}

/// Whether the report is of the source as it is now.
pub fn is_current(catalog: &SiteCatalog, report: &SourceReport) -> bool {
    catalog.entry(&report.id).is_some_and(|entry| entry.site.as_ref().is_ok_and(|site| site.version == report.version))
}

/// Saves a version of the source's definition that has the report's edits. It can be rolled back like any other.
pub async fn apply(catalog: &SiteCatalog, report: &SourceReport) -> Result<(), EditError> {
    let outdated =
        || EditError::Refused("Nothing was changed: the source has been changed since its check. Check it again.");
    let entry = catalog.entry(&report.id).filter(|_| is_current(catalog, report)).ok_or_else(outdated)?;
    let wrapper = entry.wrapper.as_ref().map_err(|_| outdated())?;
    catalog
        .save(&entry.id, &entry.stamp(), &edit::edited_source(wrapper, &report.edits()), "As its check proposed")
        .await
}
