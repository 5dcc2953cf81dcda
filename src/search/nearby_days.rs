//! The cheapest total for the same stay on nearby days: of all hotels, or of the one that a query seeks.

use super::answer::Answer;
use super::searcher::Searcher;
use crate::fetch::AdmissionPermit;
use crate::mediator::{Hotel, SiteReport, SiteResult};
use crate::model::{HotelId, Money, Stay, Validity};
use crate::query::{MAX_DAYS_AHEAD, Query, Sort};
use crate::sites::Status;
use chrono::TimeDelta;
use futures_util::stream::{self, BoxStream, StreamExt};

pub const USUAL_DAYS: u8 = 3;
pub const MAX_DAYS: u8 = 7;
/// More at once would queue at a site's rate limit until their time ran out.
const STAYS_AT_ONCE: usize = 3;

/// What is known of the search with one other check-in day.
#[derive(Clone)]
pub struct Day {
    pub stay: Stay,
    pub cheapest: Option<Money>,
    /// Every site gave its whole list.
    pub is_complete: bool,
    /// No site has a lower total, though some may have given only their cheapest hotels.
    pub is_proven: bool,
    /// Some site has not been asked.
    pub is_open: bool,
    pub is_overloaded: bool,
    /// Some of its prices were converted by old exchange rates.
    pub has_old_rates: bool,
    pub validity: Option<Validity>,
    /// How each site did. It is empty if only the cache was read.
    pub sites: Vec<SiteReport>,
}

/// The query's stay moved by up to `days` each way, as far as it can be booked.
pub fn stays(searcher: &Searcher, query: &Query, days: u8) -> Vec<Stay> {
    let now = searcher.clock.now();
    let todays: Vec<_> = query.places.iter().map(|place| place.today(now)).collect();
    let can_be_booked =
        |stay: &Stay| todays.iter().all(|today| (0..=MAX_DAYS_AHEAD).contains(&(stay.check_in() - *today).num_days()));
    let moved = |by: TimeDelta| Stay::new(query.stay.check_in() + by, query.stay.check_out() + by).ok();
    (-i64::from(days)..=days.into()).map(TimeDelta::days).filter_map(moved).filter(can_be_booked).collect()
}

/// What the cache knows of the stays, which have as many nights as the query's. No site is asked.
pub async fn cached(searcher: &Searcher, query: Query, stays: &[Stay]) -> Vec<Day> {
    let mediator = &searcher.mediator;
    let mut context = mediator.rewrite(query);
    let mut days = Vec::with_capacity(stays.len());
    for stay in stays {
        context.move_to(*stay);
        let mut results = mediator.cached_results(&context).await;
        let mut hotel = None;
        let lowest_total = match context.query.sought[..] {
            [id] => {
                hotel = mediator.hotels(&context, &mut results).await.find(id).map(|found| found.merge());
                hotel.as_ref().and_then(Hotel::cheapest).map(Money::minor)
            }
            _ => mediator.lowest_total(&context, &mut results).await,
        };
        let proves_it = |result: &SiteResult| {
            result.has_all_below(lowest_total.unwrap_or(i64::MAX), &context)
                || (!result.is_waiting() && hotel.as_ref().is_some_and(|hotel| hotel.has_offer_of(result.site_id())))
        };
        let unproven: Vec<_> = results.iter().filter(|result| !proves_it(result)).collect();
        days.push(Day {
            stay: *stay,
            cheapest: lowest_total.and_then(|minor| Money::from_minor(minor, context.query.currency)),
            is_complete: results.iter().all(SiteResult::is_whole),
            is_proven: unproven.is_empty(),
            is_open: unproven.iter().any(|result| result.is_waiting()),
            is_overloaded: false,
            has_old_rates: SiteResult::old_rates_date(&results, searcher.clock.now()).is_some(),
            validity: SiteResult::validity(&results),
            sites: Vec::new(),
        });
    }
    days
}

/// Searches each of the stays.
pub async fn fetch(searcher: &Searcher, query: &Query, stays: &[Stay]) -> Vec<Day> {
    fetch_each(searcher, query, stays).await.collect().await
}

/// The same, with each day given as soon as it and the earlier ones are known.
pub async fn fetch_each<'a>(searcher: &'a Searcher, query: &'a Query, stays: &[Stay]) -> BoxStream<'a, Day> {
    let ends = stays.first().zip(stays.last());
    if let Some(all_nights) = ends.and_then(|(first, last)| Stay::new(first.check_in(), last.check_out()).ok()) {
        let context = searcher.mediator.rewrite(query.clone());
        let permit = AdmissionPermit::for_one_of(&searcher.search_permits);
        searcher.mediator.prefetch_calendars(&context, all_nights, &permit).await;
    }
    stream::iter(stays.to_vec()).map(move |stay| fetch_one(searcher, query, stay)).buffered(STAYS_AT_ONCE).boxed()
}

async fn fetch_one(searcher: &Searcher, query: &Query, stay: Stay) -> Day {
    let query = Query { stay, sort: Sort::Price, offset: 0, limit: 1, more: false, ..query.clone() };
    let answer = Box::pin(searcher.search(&query)).await;
    let (cheapest, is_proven) = match query.sought[..] {
        [id] => lowest_of_hotel(&answer, id),
        _ => lowest_of_all(&answer),
    };
    Day {
        stay,
        cheapest,
        is_complete: answer.is_complete(),
        is_proven,
        is_open: false,
        is_overloaded: answer.is_overloaded,
        has_old_rates: answer.old_rates_date.is_some(),
        validity: answer.validity,
        sites: answer.sites,
    }
}

/// The lowest total, and whether it is proven.
fn lowest_of_all(answer: &Answer) -> (Option<Money>, bool) {
    let cheapest = answer.hotels.first().and_then(Hotel::cheapest);
    (cheapest, cheapest.map_or(answer.is_complete(), |total| answer.has_all_below(total)))
}

/// The same for one hotel. A capped site that has shown it has given its lowest total.
pub fn lowest_of_hotel(answer: &Answer, id: HotelId) -> (Option<Money>, bool) {
    let Some(hotel) = answer.hotel(id) else { return (None, answer.is_complete()) };
    let cheapest = hotel.cheapest();
    let proves_it = |report: &SiteReport| {
        let is_below_the_proof =
            cheapest.zip(report.complete_below).is_some_and(|(own, end)| own.minor() <= end.minor());
        report.status == Status::Ok || is_below_the_proof || hotel.has_offer_of(&report.site.id)
    };
    (cheapest, answer.sites.iter().all(proves_it))
}
