//! Tests a site's declared filters: is a narrow search's list exactly that part of the broad one?

use crate::db::Document;
use crate::model::{Facility, Listing, Money, Offer, Trip, text};
use crate::query::Terms;
use crate::query::filters::{Filter, FilterKind, STARS};
use crate::sites::{IncompleteReason, Site};
use crate::wrapper::{List, ListEnd, SiteRequest, Wrapper};
use chrono::{DateTime, Utc};
use serde::{Deserialize, Serialize};
use std::collections::BTreeSet;

/// It is named by its site.
#[derive(Serialize, Deserialize)]
pub struct Probe {
    pub at: DateTime<Utc>,
    /// The [`Site::version`] that was probed.
    pub version: String,
    pub search: String,
    pub findings: Vec<Finding>,
}

#[derive(Serialize, Deserialize)]
pub struct Finding {
    pub filter: String,
    pub verdict: FilterVerdict,
    pub words: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum FilterVerdict {
    Exact,
    /// It lets more through than was asked for, which the search then tests again.
    Loose,
    /// The cache could give another answer than the site.
    Untrue,
    /// Nothing speaks against it, but not everything could be seen.
    Unproven,
}

impl Document for Probe {
    const KIND: &'static str = "probe";
}

/// An offer with its total for the stay.
type Sale<'a> = (&'a Listing, &'a Offer, Money);

type Test = Box<dyn Fn(Sale) -> bool + Send + Sync>;

/// One filter, set so that it should split the broad list.
struct Narrowing {
    label: String,
    site_request: SiteRequest,
    /// `None` if the site's rows do not show what it tests.
    passes: Option<Test>,
    /// Whether the cache expects the filter to show other rooms than the broad list does.
    changes_room: bool,
}

fn sales<'a>(list: &'a List, trip: &Trip) -> Vec<Sale<'a>> {
    let offers = list.rows.iter().flat_map(|row| row.offers.iter().map(move |offer| (&row.listing, offer)));
    offers.filter_map(|(listing, offer)| Some((listing, offer, offer.price.total(trip.stay)?))).collect()
}

/// For each declared filter, a setting that about half of the broad list passes.
fn narrowings(wrapper: &Wrapper, broad: &SiteRequest, all: &[Sale]) -> Vec<Narrowing> {
    fn narrowing(
        label: String,
        site_request: SiteRequest,
        is_shown: bool,
        changes_room: bool,
        passes: impl Fn(Sale) -> bool + Send + Sync + 'static,
    ) -> Narrowing {
        Narrowing { label, site_request, changes_room, passes: is_shown.then(|| Box::new(passes) as _) }
    }
    let (filters, site_request) = (&wrapper.filters, || broad.clone());
    let most_even = |choices: &mut dyn Iterator<Item = Narrowing>| {
        let passing = |passes: &dyn Fn(Sale) -> bool| all.iter().filter(|sale| passes(**sale)).count();
        choices.min_by_key(|choice| {
            choice.passes.as_ref().map_or(usize::MAX, |passes| (2 * passing(passes)).abs_diff(all.len()))
        })
    };
    let mut classes = [4, 3, 5, 2, 1].into_iter().filter(|class| wrapper.filters_by_class(*class)).map(|class| {
        let site_request = SiteRequest { stars: vec![class], ..site_request() };
        narrowing(format!("stars = {class}"), site_request, wrapper.shows(STARS), false, move |(hotel, ..)| {
            hotel.stars == Some(class)
        })
    });
    let mut facilities = Facility::all().filter(|facility| wrapper.filters_by_facility(*facility)).map(|facility| {
        let (site_request, is_shown) = (
            SiteRequest { facilities: [facility].into_iter().collect(), ..site_request() },
            wrapper.shown_facilities().has(facility),
        );
        let has = move |(hotel, ..): Sale| hotel.facilities.has(facility);
        narrowing(
            format!("facilities = {}", facility.key()),
            site_request,
            is_shown,
            filters.facilities_change_room,
            has,
        )
    });
    let mut found = Vec::new();
    found.extend(most_even(&mut classes));
    found.extend(most_even(&mut facilities));
    for filter in Filter::terms() {
        let levels = filter.choices.iter().copied().filter(|least| wrapper.filters_by_term(filter, *least));
        let mut levels = levels.map(|least| {
            let label = match filter.kind {
                FilterKind::Flag { .. } => filter.key.to_owned(),
                _ => format!("{} = {}", filter.key, filter.spell(least)),
            };
            let narrow = SiteRequest { terms: Terms::default().with(filter, least), ..site_request() };
            let has = move |(hotel, offer, _): Sale| (filter.value)(hotel, offer).map(i64::from) >= Some(least);
            narrowing(label, narrow, wrapper.shows(filter.attribute), true, has)
        });
        found.extend(most_even(&mut levels));
    }
    let (unit, mut totals) =
        (wrapper.total_per_listed_unit(&broad.trip), Vec::from_iter(all.iter().map(|sale| sale.2.minor())));
    totals.sort_unstable();
    if let Some(bound) = totals.get(totals.len() / 2).map(|middle| (middle / unit).max(1)).filter(|_| filters.price) {
        let (changes_room, below) =
            (filters.price_changes_room, SiteRequest { max_price: Some(bound), ..site_request() });
        found.push(narrowing(format!("max_price = {bound}"), below, true, changes_room, move |sale| {
            sale.2.minor() <= bound * unit
        }));
        // Searches send no lowest price to a site that lists its prices before charges.
        if wrapper.can_start_at_a_price() && !wrapper.adds_charges() {
            let above = SiteRequest { min_price: Some(bound), ..site_request() };
            found.push(narrowing(format!("min_price = {bound}"), above, true, changes_room, move |sale| {
                sale.2.minor() >= bound * unit
            }));
        }
    }
    found
}

async fn list(site: &Site, site_request: &SiteRequest, now: DateTime<Utc>) -> Result<List, String> {
    let sentence = |reason: IncompleteReason| crate::output::reasons::sentence(&reason, &site.wrapper.name, now);
    if let Some(rest) = site.state.suspension(now) {
        return Err(sentence(IncompleteReason::Suspended(rest)));
    }
    match site.list_for_an_admin(site_request).await {
        List { end: ListEnd::CutShort(fault), .. } => Err(sentence(IncompleteReason::Fault(fault))),
        list => Ok(list),
    }
}

/// It takes a list for each filter, and the broad one before and after, so that a price that moves meanwhile is no fault.
pub async fn probe(site: &Site, trip: &Trip, now: DateTime<Utc>) -> Result<Probe, String> {
    let broad = SiteRequest::unfiltered(trip.clone());
    let before = list(site, &broad, now).await?;
    let first = sales(&before, trip);
    if first.is_empty() {
        return Err("The site has no offers for this search. Choose another city, or other dates.".to_owned());
    }
    let mut narrow = Vec::new();
    for narrowing in narrowings(&site.wrapper, &broad, &first) {
        narrow.push((list(site, &narrowing.site_request, now).await, narrowing));
    }
    let after = list(site, &broad, now).await?;
    let second = sales(&after, trip);
    let moved = |ours: &[Sale<'_>], theirs| {
        Vec::from_iter(ours.iter().filter(|sale| !has(theirs, sale)).map(|sale| sale.0.id.clone()))
    };
    let unsteady: BTreeSet<_> = [moved(&first, &second), moved(&second, &first)].concat().into_iter().collect();
    let steady = |list| Vec::from_iter(sales(list, trip).into_iter().filter(|sale| !unsteady.contains(&sale.0.id)));
    let finding = |(list, narrowing): &'_ (Result<List, String>, Narrowing)| {
        let (verdict, words) = match list {
            Ok(list) => {
                let own: Vec<_> = sales(list, trip).into_iter().filter(|sale| !unsteady.contains(&sale.0.id)).collect();
                judge(narrowing, (&steady(&before), before.end == ListEnd::Proven), (&own, list.end == ListEnd::Proven))
            }
            Err(cause) => (FilterVerdict::Unproven, cause.clone()),
        };
        Finding { filter: narrowing.label.clone(), verdict, words }
    };
    let search = crate::wrapper::SavedSiteRequest::from(&broad).to_string();
    Ok(Probe { at: now, version: site.version.clone(), search, findings: narrow.iter().map(finding).collect() })
}

fn has(sales: &[Sale], (listing, offer, total): &Sale) -> bool {
    sales.iter().any(|other| other.0.id == listing.id && other.2 == *total && other.1.kind() == offer.kind())
}

/// Each list comes with whether it is whole.
fn judge(
    narrowing: &Narrowing,
    (broad, is_broad_whole): (&[Sale], bool),
    (narrow, is_narrow_whole): (&[Sale], bool),
) -> (FilterVerdict, String) {
    let passes = |sale: &Sale| narrowing.passes.as_ref().map(|passes| passes(*sale));
    let lists_hotel = |sales: &[Sale], sale: &Sale| sales.iter().any(|other| other.0.id == sale.0.id);
    let is_in = |sales, sale: &Sale| if narrowing.changes_room { lists_hotel(sales, sale) } else { has(sales, sale) };
    let some = |sales: &[Sale], test: &dyn Fn(&Sale) -> bool| {
        let found: Vec<_> = sales.iter().filter(|sale| test(sale)).collect();
        let (hotel, _, total) = found.first()?;
        Some(format!("{}, such as {} at {total}", text::count(found.len(), "offer"), hotel.name))
    };
    let other_rooms = some(narrow, &|sale| lists_hotel(broad, sale) && !is_in(broad, sale));
    let dropped = some(broad, &|sale| is_narrow_whole && passes(sale) == Some(true) && !is_in(narrow, sale));
    let new = some(narrow, &|sale| is_broad_whole && !lists_hotel(broad, sale));
    let loose = some(narrow, &|sale| passes(sale) == Some(false));
    let counts =
        format!("The narrow list has {} of the broad one's {}.", narrow.len(), text::count(broad.len(), "offer"));
    let unproven =
        |why: &str| (FilterVerdict::Unproven, format!("{counts} Nothing speaks against the filter, but {why}."));
    match (other_rooms, dropped, new, loose) {
        (Some(some), ..) if narrowing.passes.is_some() => (
            FilterVerdict::Untrue,
            format!(
                "It shows other rooms or prices than the broad list: {some}. Name it in `changes_room`, or remove it."
            ),
        ),
        (_, Some(some), ..) => {
            (FilterVerdict::Untrue, format!("It drops what passes it: {some}. Check its parameter, or remove it."))
        }
        (.., Some(some), _) => (
            FilterVerdict::Untrue,
            format!("The broad list lacks {some}, so it is not whole. Set `max_results` or `never_whole`."),
        ),
        (.., Some(some)) => (
            FilterVerdict::Loose,
            format!("It lets through what fails it: {some}. Answers stay right, but cost more than they need."),
        ),
        _ if narrowing.passes.is_none() && narrow.len() == broad.len() => (
            FilterVerdict::Unproven,
            format!("{counts} The site may be ignoring the filter, and its rows do not show what it tests."),
        ),
        _ if narrowing.passes.is_none() => unproven("the site's rows do not show what it tests"),
        _ if !is_broad_whole || !is_narrow_whole => unproven("the site shows only the top of its list"),
        _ if narrow.is_empty() || narrow.len() == broad.len() => {
            unproven("it does not split this list. Try a larger city")
        }
        _ => (FilterVerdict::Exact, format!("{counts} They are exactly those that pass.")),
    }
}
