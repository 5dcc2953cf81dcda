//! An answer as JSON, for the API and the command line. Released fields never change their meaning.

use super::{explanation, reasons};
use crate::cache::Explanation;
use crate::model::{Board, Currency, Doubt, HotelId, Lodging, Place};
use crate::query::Query;
use crate::search::nearby_days::Day;
use crate::search::{Answer, Hotel, Quote};
use crate::wrapper::Wrapper;
use chrono::{DateTime, NaiveDate, SubsecRound, Utc};
use rust_decimal::Decimal;
use serde::Serialize;
use std::sync::Arc;
use utoipa::ToSchema;

/// The result of a search: one page of hotels, and how each site did.
#[derive(Serialize, ToSchema)]
pub struct SearchReply<'a> {
    /// Whether every listed site is `ok`.
    complete: bool,
    /// If it is not complete: no site has an offer that passes the search with a lower total, and is not in the answer.
    /// Null if nothing is proven.
    complete_below: Option<Decimal>,
    /// The number of hotels, before `limit` and `offset`.
    total: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    identical_hit: Option<bool>,
    query: QueryReply<'a>,
    exchange_rates_date: Option<NaiveDate>,
    /// Whether some price was converted by a rate that is more than five days old.
    exchange_rates_old: bool,
    hotels: Vec<HotelReply<'a>>,
    sites: Vec<SiteReply<'a>>,
}

/// The search as it was understood, with its defaults filled in.
#[derive(Serialize, ToSchema)]
struct QueryReply<'a> {
    cities: Vec<CityReply>,
    check_in: NaiveDate,
    check_out: NaiveDate,
    nights: u32,
    adults: u8,
    /// Their ages.
    #[schema(value_type = Vec<u32>)]
    children: &'a [u8],
    rooms: u8,
    #[schema(value_type = String)]
    currency: Currency,
    sort: &'static str,
    limit: usize,
    offset: usize,
}

/// A destination that can be searched.
#[derive(Serialize, ToSchema)]
pub struct CityReply {
    name: String,
    country: &'static str,
    /// Text that finds this place again.
    label: String,
    geonames_id: Option<u32>,
    latitude: f64,
    longitude: f64,
    /// `city`, `town`, `resort`, `island`, `region`, `country`, `park`, `neighbourhood`, `landmark`, `airport`,
    /// `station`, `address` or `point`.
    kind: &'static str,
    /// Where it is, such as `Bali, Indonesia`. It is empty for a country.
    region: String,
    /// How far it reaches from its centre.
    radius_km: f64,
    /// In a search: the labels of other places that may have been meant.
    #[serde(skip_serializing_if = "Option::is_none")]
    alternatives: Option<Vec<String>>,
}

/// One hotel, with the offers of all sites that list it.
#[derive(Serialize, ToSchema)]
struct HotelReply<'a> {
    #[schema(value_type = String)]
    id: HotelId,
    name: &'a str,
    city: String,
    address: Option<&'a str>,
    latitude: Option<f64>,
    longitude: Option<f64>,
    distance_km: Option<f64>,
    stars: Option<u8>,
    /// The kind of lodging, in the words of the `types` parameter.
    #[serde(rename = "type")]
    lodging: Option<&'static str>,
    /// Out of 10.
    rating: Option<f64>,
    reviews: Option<u32>,
    image: Option<&'a str>,
    facilities: Vec<&'static str>,
    /// The lowest ranked total.
    cheapest: Option<Decimal>,
    /// Whether taxes that this total may lack could make another offer the cheapest.
    taxes_could_reverse: bool,
    offers: Vec<OfferReply<'a>>,
}

/// One room on one site, with its total for the whole stay.
#[derive(Serialize, ToSchema)]
struct OfferReply<'a> {
    site: &'a str,
    /// The site's own id.
    listing: &'a str,
    room: Option<&'a str>,
    beds: Option<u8>,
    seller: Option<&'a str>,
    board: Option<&'static str>,
    /// False where the site does not say.
    free_cancellation: bool,
    total: Decimal,
    #[schema(value_type = String)]
    currency: Currency,
    /// The site's own total, if it was converted.
    original: Option<AmountReply>,
    /// Only ranked offers can be compared.
    ranked: bool,
    /// False for a "from" price, and for one that is in doubt.
    firm: bool,
    /// Why it is in doubt: `unconfirmed`, `nightly`, `total`, `other_nights`, `party`, `children`, `charges`, `range`,
    /// `several` or `out_of_line`. More reasons may be added.
    #[schema(value_type = Option<String>)]
    doubt: Option<Doubt>,
    /// An expired price, shown because its site is failing.
    stale: bool,
    /// False where the site does not say.
    taxes_included: bool,
    /// `included`, `excluded` or `unknown`.
    taxes: &'static str,
    note: Option<&'a str>,
    url: Option<&'a str>,
    fetched_at: DateTime<Utc>,
    /// The same seller's offers through other sites. They are no better, and so are not listed themselves.
    #[schema(no_recursion)]
    repeats: Vec<OfferReply<'a>>,
}

/// A total in one currency.
#[derive(Serialize, ToSchema)]
struct AmountReply {
    total: Decimal,
    #[schema(value_type = String)]
    currency: Currency,
}

/// One site's part in a search.
#[derive(Serialize, ToSchema)]
struct SiteReply<'a> {
    id: &'a str,
    name: &'a str,
    /// `ok`, `partial`, `stale`, `skipped`, `timeout`, `blocked`, `unreadable`, `failed` or `suspended`.
    status: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    reason: Option<String>,
    /// `hit`, `partial` or `miss`.
    cache: &'static str,
    requests: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    explain: Option<Vec<ExplainReply>>,
    /// How many hotels it shows, if it shows no more.
    #[serde(skip_serializing_if = "Option::is_none")]
    top: Option<usize>,
    /// For a `partial` site: every offer of its that passes the search with a lower total is in the answer. Null if
    /// nothing is proven.
    complete_below: Option<Decimal>,
    /// Whether `more=true` would ask it for further hotels.
    has_more: bool,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    quotas: Vec<QuotaReply>,
}

/// One of a site's request quotas, and how much of it is used.
#[derive(Serialize, ToSchema)]
struct QuotaReply {
    period: &'static str,
    limit: u32,
    used: u32,
}

/// What the cache had for one query to a site, and what had to be fetched.
#[derive(Serialize, ToSchema)]
struct ExplainReply {
    view: String,
    from_cache: String,
    cached_lists: usize,
    remainder: String,
    fetches: Vec<FetchReply>,
}

/// One list that was asked of a site, and how that ended.
#[derive(Serialize, ToSchema)]
struct FetchReply {
    asked: String,
    shared: bool,
    requests: usize,
    result: &'static str,
}

/// The cheapest totals for the same stay on nearby days.
#[derive(Serialize, ToSchema)]
pub struct FlexibleReply {
    #[schema(value_type = String)]
    currency: Currency,
    /// Whether some price was converted by a rate that is more than five days old.
    exchange_rates_old: bool,
    stays: Vec<StayReply>,
}

/// One stay, with the cheapest total that was found for it.
#[derive(Serialize, ToSchema)]
struct StayReply {
    check_in: NaiveDate,
    check_out: NaiveDate,
    /// The lowest ranked total that was found.
    cheapest: Option<Decimal>,
    /// Whether every site gave its whole list.
    complete: bool,
    /// Whether no site has a lower total.
    proven: bool,
}

impl FlexibleReply {
    pub fn new(currency: Currency, days: &[Day]) -> Self {
        let stay = |day: &Day| StayReply {
            check_in: day.stay.check_in(),
            check_out: day.stay.check_out(),
            cheapest: day.cheapest.map(|total| total.amount()),
            complete: day.is_complete,
            proven: day.is_proven,
        };
        Self {
            currency,
            exchange_rates_old: days.iter().any(|day| day.has_old_rates),
            stays: days.iter().map(stay).collect(),
        }
    }
}

impl<'a> SearchReply<'a> {
    pub fn new(query: &'a Query, answer: &'a Answer) -> Self {
        let sites = answer.sites.iter().map(|report| SiteReply {
            id: &report.site.id,
            name: &report.site.name,
            status: report.status.key(),
            reason: reasons::of_report(report, answer.at),
            cache: report.outcome().key(),
            requests: report.requests(),
            top: report.top(),
            complete_below: report.complete_below.map(|total| total.amount()),
            has_more: report.has_more,
            quotas: report
                .quotas()
                .iter()
                .map(|usage| QuotaReply {
                    period: usage.quota.period_name,
                    limit: usage.quota.requests,
                    used: usage.used,
                })
                .collect(),
            explain: query.explain.then(|| report.explanations.iter().map(|own| explain(own, &report.site)).collect()),
        });
        Self {
            complete: answer.is_complete(),
            complete_below: answer.complete_below().map(|total| total.amount()),
            total: answer.total(),
            identical_hit: query.explain.then_some(answer.is_repeat),
            query: QueryReply {
                cities: query.places.iter().zip(&query.alternatives).map(searched_city).collect(),
                check_in: query.stay.check_in(),
                check_out: query.stay.check_out(),
                nights: query.stay.nights(),
                adults: query.party.adults(),
                children: query.party.children(),
                rooms: query.party.rooms(),
                currency: query.currency,
                sort: query.sort.key(),
                limit: query.limit,
                offset: query.offset,
            },
            exchange_rates_date: answer.rates_date,
            exchange_rates_old: answer.old_rates_date.is_some(),
            hotels: answer.hotels.iter().map(hotel).collect(),
            sites: sites.collect(),
        }
    }
}

fn explain(explanation: &Explanation, wrapper: &Wrapper) -> ExplainReply {
    let fetches = explanation.fetches.iter().map(|fetch| FetchReply {
        asked: explanation::request(fetch, wrapper),
        shared: fetch.is_shared,
        requests: fetch.requests,
        result: explanation::result(fetch),
    });
    ExplainReply {
        view: explanation::view(explanation),
        from_cache: explanation::cached(explanation),
        cached_lists: explanation.lists,
        remainder: explanation::remainder(explanation),
        fetches: fetches.collect(),
    }
}

pub fn city(place: &Place) -> CityReply {
    CityReply {
        name: place.name.to_string(),
        country: place.country,
        label: place.to_string(),
        geonames_id: place.id.geonames_id(),
        latitude: place.position.latitude,
        longitude: place.position.longitude,
        kind: place.kind.key(),
        region: place.whereabouts(),
        radius_km: place.radius_km,
        alternatives: None,
    }
}

fn searched_city((place, alternatives): (&Place, &Vec<Place>)) -> CityReply {
    CityReply { alternatives: Some(alternatives.iter().map(Place::to_string).collect()), ..city(place) }
}

fn hotel<'a>(hotel: &'a Hotel) -> HotelReply<'a> {
    let with_repeats =
        |quote: &'a Arc<Quote>| OfferReply { repeats: hotel.repeats_of(quote).map(offer).collect(), ..offer(quote) };
    HotelReply {
        id: hotel.id,
        name: &hotel.name,
        city: hotel.town().name.into_owned(),
        address: hotel.address.as_deref(),
        latitude: hotel.position.map(|position| position.latitude),
        longitude: hotel.position.map(|position| position.longitude),
        distance_km: hotel.km_from_centre().map(|km| (km * 100.0).round() / 100.0),
        stars: hotel.stars,
        lodging: hotel.lodging.map(Lodging::key),
        rating: hotel.rating.map(|rating| rating.out_of_ten()),
        reviews: hotel.reviews,
        image: hotel.image.as_deref(),
        facilities: hotel.facilities.keys(),
        cheapest: hotel.cheapest().map(|total| total.amount()),
        taxes_could_reverse: hotel.could_taxes_reverse_order(),
        offers: hotel.offers.iter().map(with_repeats).collect(),
    }
}

fn offer(quote: &Quote) -> OfferReply<'_> {
    let offer = &quote.offer;
    let original = quote.original;
    OfferReply {
        site: &quote.site.id,
        listing: &quote.listing.id,
        room: offer.room.as_deref(),
        beds: offer.beds,
        seller: offer.seller.as_deref(),
        board: offer.board.map(Board::key),
        free_cancellation: offer.free_cancellation,
        total: quote.shown_total().amount(),
        currency: quote.shown_total().currency(),
        original: quote.is_converted().then(|| AmountReply { total: original.amount(), currency: original.currency() }),
        ranked: quote.ranked_total().is_some(),
        firm: offer.firm,
        doubt: offer.doubt,
        stale: quote.is_stale,
        taxes_included: quote.includes_taxes(),
        taxes: offer.taxes.key(),
        note: offer.note.as_deref(),
        url: quote.url(),
        fetched_at: quote.fetched_at.trunc_subsecs(3),
        repeats: Vec::new(),
    }
}
