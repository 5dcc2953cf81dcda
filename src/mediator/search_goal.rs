//! What a search wants from the sites that show only their top, and the same in each site's terms.

use super::context::SearchContext;
use super::site_result::SiteResult;
use crate::cache::{Goal, Rank, Tier};
use crate::hotels::KnownListing;
use crate::model::{Currency, HotelId, Money, text};
use crate::query::algebra::{Attribute, Region};
use crate::query::filters::{RATING, STARS};
use crate::query::schema::{self, HOTELS, PRICE};
use crate::query::{Query, Sort};
use crate::wrapper::Wrapper;
use std::sync::Arc;

/// A hotel's prices on different sites seldom lie further apart than this many percent.
const PRICE_SPREAD: i64 = 40;
/// A rating seldom falls by more than this many hundredths between two visits.
const RATING_DRIFT: i64 = 10;

/// What a search is after. It is made anew whenever the search has more results.
pub enum SearchGoal {
    /// The page that the query asks for. These are the ranks of the hotels up to its end, as far as they are known.
    Page(Vec<Rank>),
    /// The hotels that the query seeks.
    Hotels(Vec<SoughtHotel>),
}

/// A hotel that a search seeks, and all that could help to ask a site for it.
pub struct SoughtHotel {
    pub id: HotelId,
    pub listings: Vec<Arc<KnownListing>>,
    /// Its lowest total on any site so far, in minor units of the search's currency.
    pub lowest_total: Option<i64>,
}

impl SearchGoal {
    /// `None` if no narrowing could tell which of the site's hotels belong on the page.
    pub(super) fn for_site(&self, result: &SiteResult, context: &SearchContext) -> Option<Goal> {
        let query = &context.query;
        let currency = result.parts.first()?.subquery().trip.currency;
        let id = goal_id(query);
        match self {
            Self::Hotels(hotels) => hotels_goal(id, hotels, result, context, currency),
            Self::Page(_) if query.more => {
                let tiers = tiers(&result.site.wrapper, query.sort).unwrap_or_else(|| vec![Tier::ALL]);
                Some(Goal { tiers, ..Goal::everything(id) })
            }
            // Each letter that is typed would spend a budget, on a page that never fills.
            Self::Page(_) if query.name.is_some() || !context.rates.can_convert(currency, query.currency) => None,
            Self::Page(ranks) => page_goal(id, ranks, &result.site.wrapper, context, currency),
        }
    }
}

/// The same for searches that want the same, however they are spelt.
fn goal_id(query: &Query) -> u64 {
    let Query { sort, sought, .. } = query;
    text::digest_number(&format!("{} {} {} {sought:?}", query.canonical_text(), sort.key(), query.page_end()))
}

fn page_goal(id: u64, ranks: &[Rank], wrapper: &Wrapper, context: &SearchContext, currency: Currency) -> Option<Goal> {
    let SearchContext { query, rates, .. } = context;
    let tiers = tiers(wrapper, query.sort)?;
    let size = query.page_end();
    let region = match ranks.get(size - 1) {
        None => Region::ALL,
        Some(last) => {
            let ceiling = rates.least_worth(last.total, query.currency, currency);
            let cheaper = Region::within(&HOTELS, PRICE, &(0..=ceiling - 1));
            match ordering_attribute(query.sort) {
                None => cheaper,
                Some(attribute) => {
                    let level = Region::within(&HOTELS, attribute, &(-last.level..=-last.level));
                    Region::within(&HOTELS, attribute, &(1 - last.level..=i64::MAX)).or(&level.and(&cheaper))
                }
            }
        }
    };
    let in_sites_currency = |rank: &Rank| {
        let total = rates.convert(Money::from_minor(rank.total, query.currency)?, currency)?;
        Some(Rank { total: total.minor(), ..*rank })
    };
    let leaders = ranks.iter().filter_map(in_sites_currency).collect();
    Some(Goal { id, region, tiers, size, leaders, seeks_hotels: false })
}

/// The attribute that an order goes by before the price.
fn ordering_attribute(sort: Sort) -> Option<Attribute> {
    match sort {
        Sort::Stars => Some(STARS),
        Sort::Rating => Some(RATING),
        Sort::Price | Sort::Value | Sort::Distance | Sort::Name => None,
    }
}

/// The parts of an order that the site's filters can pick out, the best first. `None` if they cannot follow it.
fn tiers(wrapper: &Wrapper, sort: Sort) -> Option<Vec<Tier>> {
    let tier = |attribute, least: i64, greatest: i64| Tier {
        region: Region::within(&HOTELS, attribute, &(least..=greatest)),
        level: -least,
    };
    let mut tiers: Vec<_> = match sort {
        Sort::Price => return Some(vec![Tier::ALL]),
        Sort::Stars => {
            let classes = (1..=5).rev().filter(|class| wrapper.filters_by_class(*class) && wrapper.shows(STARS));
            classes.map(|class| tier(STARS, class.into(), class.into())).collect()
        }
        Sort::Rating => wrapper.filters.rating_thresholds.iter().map(|least| tier(RATING, *least, i64::MAX)).collect(),
        Sort::Value | Sort::Distance | Sort::Name => return None,
    };
    if tiers.is_empty() {
        return None;
    }
    tiers.push(Tier::ALL);
    Some(tiers)
}

/// `None` if a hotel is lacking of which nothing is known that the site filters by.
fn hotels_goal(
    id: u64,
    hotels: &[SoughtHotel],
    result: &SiteResult,
    context: &SearchContext,
    currency: Currency,
) -> Option<Goal> {
    let mut tiers = Vec::new();
    for hotel in hotels {
        if result.parts.iter().any(|part| part.view.offers.has_hotel(hotel.id)) {
            continue;
        }
        let total = hotel.lowest_total.and_then(|minor| Money::from_minor(minor, context.query.currency));
        let total = total.and_then(|total| context.rates.convert(total, currency));
        let regions = regions_around(hotel, total, &result.site.wrapper);
        if regions.is_empty() {
            return None;
        }
        tiers.extend(regions.into_iter().map(|region| Tier { region, level: 0 }));
    }
    let region = tiers.iter().fold(Region::EMPTY, |all, tier| all.or(&tier.region));
    Some(Goal { id, region, tiers, size: 1, leaders: Vec::new(), seeks_hotels: true })
}

/// Where in the site's offers a hotel should be: first by all that is known of it, then by what is sure.
fn regions_around(hotel: &SoughtHotel, total: Option<Money>, wrapper: &Wrapper) -> Vec<Region> {
    let own = hotel.listings.iter().find(|listing| listing.site == wrapper.id);
    let class = own.or(hotel.listings.first()).and_then(|listing| listing.facts.stars).map(|stars| stars as u8);
    let mut sure = Region::ALL;
    if let Some(class) = class.filter(|class| wrapper.filters_by_class(*class) && wrapper.shows(STARS)) {
        sure = Region::within(&HOTELS, STARS, &(class.into()..=class.into()));
    }
    let rating = own.and_then(|listing| listing.rating).map(|rating| i64::from(rating.hundredths()) - RATING_DRIFT);
    if let Some(least) = wrapper.filters.rating_thresholds.iter().find(|least| Some(**least) <= rating) {
        sure = sure.and(&Region::within(&HOTELS, RATING, &(*least..=i64::MAX)));
    }

    let mut likely = sure.clone();
    let facilities = own.iter().flat_map(|listing| listing.facilities.iter());
    for facility in
        facilities.filter(|own| wrapper.filters_by_facility(*own) && !wrapper.filters.facilities_change_room)
    {
        likely = likely.and(&Region::within(&HOTELS, schema::facility(facility), &(1..=1)));
    }
    if let Some(total) = total.filter(|_| wrapper.can_end_at_a_price()) {
        let spread = total.minor() * PRICE_SPREAD / 100;
        // A lower bound could make a dearer deal pass for the hotel's cheapest.
        let has_one_deal = !wrapper.filters.min_price_changes_room && !wrapper.has_several_offers();
        let lowest = if has_one_deal { total.minor() - spread } else { 0 };
        likely = likely.and(&Region::within(&HOTELS, PRICE, &(lowest..=total.minor() + spread)));
    }

    // A site that has never listed the hotel may well not have it, so it gets the one try.
    let mut regions = if own.is_some() && sure != likely { vec![likely, sure] } else { vec![likely] };
    regions.retain(|region| *region != Region::ALL);
    regions
}
