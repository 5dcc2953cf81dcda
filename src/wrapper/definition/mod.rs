//! A wrapper file, checked and compiled. `docs/wrappers.md` describes each key.

mod abilities;
mod extraction;
mod fields;
mod parse;
mod requests;
mod source;

pub use source::DefinitionError;

use super::document::{Format, Path};
use super::field::{Field, Items};
use super::request::RequestTemplate;
use super::tables::Tables;
use super::template::TemplateUsage;
use super::value::DecimalMark;
use crate::model::{Currency, Place, Quota, RateLimit, Taxes};
use crate::query::algebra::Attribute;
use crate::query::filters::FILTER_COUNT;
use rust_decimal::Decimal;
use std::time::Duration;
use url::Url;

#[derive(Debug)]
pub struct Wrapper {
    /// The file's name without `.toml`.
    pub id: String,
    pub name: String,
    /// Words that the site asks to have shown with its results.
    pub credit: Option<String>,
    /// The file as it was written.
    pub source: String,
    /// Why the wrapper is switched off, if it is.
    pub disabled: Option<String>,
    pub currency: Currency,
    /// Further currencies that the site can be asked for.
    currencies: Vec<Currency>,
    pub decimal_mark: Option<DecimalMark>,
    pub ttl: Duration,
    pub timeout: Duration,
    pub rate_limit: RateLimit,
    pub max_suspension: Duration,
    pub quotas: Vec<Quota>,
    serves: Serves,
    pub tables: Tables,
    pub filters: Filters,
    pub steps: Vec<Step>,
    pub request: RequestTemplate,
    pub response: Response,
    pub paging: Paging,
    pub max_pages: usize,
    pub join: Option<Join>,
    pub follow_up: Option<FollowUp>,
    pub hotel: HotelFields,
    pub offer: OfferFields,
    uses: TemplateUsage,
    /// For each row of the table of filters, whether the site's rows have it.
    shown_filters: std::sync::OnceLock<[bool; FILTER_COUNT]>,
    shown_facilities: std::sync::OnceLock<crate::model::Facilities>,
    /// The request's address for a sample search.
    sample_url: Url,
}

/// Empty lists mean everywhere.
#[derive(Debug, Default)]
struct Serves {
    countries: Vec<String>,
    cities: Vec<Place>,
}

#[derive(Debug, Default)]
pub struct Filters {
    pub stars: Option<StarsFilter>,
    pub facilities: bool,
    pub price: bool,
    /// The attributes of the terms that the site can be asked for.
    pub terms: Vec<Attribute>,
    /// The filter changes which room a row shows, and not only which rows there are.
    pub facilities_change_room: bool,
    pub price_changes_room: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum StarsFilter {
    AnyOf,
    /// One class a request.
    One,
}

#[derive(Debug)]
pub struct Step {
    pub ttl: Duration,
    pub request: RequestTemplate,
    /// `None` if the reply's body is not read.
    pub format: Option<Format>,
    pub values: Vec<(String, Field)>,
    /// Its values are tokens, to be kept out of pages and fixtures.
    pub secret: bool,
}

#[derive(Debug)]
pub struct Response {
    pub format: Format,
    pub cases: Vec<Case>,
    pub items: Items,
    pub stop_at: Option<Path>,
    pub skip_if: Field,
    pub empty: Field,
    pub blocked: Field,
    pub total: Field,
    pub place: Field,
    pub in_price_order: bool,
    pub max_results: Option<usize>,
    /// The site shows a selection, however short its list is.
    pub never_whole: bool,
    pub radius_km: usize,
}

#[derive(Debug)]
pub struct Case {
    /// Empty means any that is a success.
    pub statuses: Vec<u16>,
    pub when: Field,
    pub means: Meaning,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Meaning {
    Empty,
    /// What a step gave is no longer accepted.
    Expired,
    BadKey,
    OutOfQuota,
    RateLimited,
    Blocked,
    BadSearch,
    Error,
}

/// A second list in the reply, whose entries belong to rows.
#[derive(Debug)]
pub struct Join {
    pub items: Items,
    pub id: Field,
    /// The same id in a row.
    pub on: Field,
}

#[derive(Debug)]
pub struct FollowUp {
    pub request: RequestTemplate,
    pub max_hotels: usize,
}

#[derive(Debug)]
pub enum Paging {
    None,
    NextUrl(Field),
    Cursor(Field),
    Numbered { page_size: usize },
}

#[derive(Debug)]
pub struct HotelFields {
    pub id: Field,
    pub name: Field,
    pub url: Field,
    pub image: Field,
    pub address: Field,
    pub city: Field,
    pub latitude: Field,
    pub longitude: Field,
    pub stars: Field,
    pub facilities: Field,
    /// Shown to travellers, but not known to be all that the hotel has.
    pub some_facilities: Field,
    pub rating: Field,
    pub rating_scale: Decimal,
    pub reviews: Field,
}

#[derive(Debug)]
pub struct OfferFields {
    pub groups: Option<Items>,
    pub items: Option<Items>,
    pub seller: Field,
    pub board: Field,
    pub free_cancellation: Field,
    pub nightly: Field,
    pub room: Field,
    pub beds: Field,
    pub url: Field,
    pub priced: Priced,
    /// For a calendar, these two are read inside each night.
    pub price: Field,
    pub extra_charges: Field,
    pub nights: Option<NightFields>,
    pub currency: Field,
    pub price_for: Option<PriceFor>,
    pub taxes: Taxes,
    pub note: Field,
    pub sold_out: Field,
    pub teaser: Field,
}

#[derive(Debug)]
pub struct NightFields {
    pub items: Items,
    pub date: Field,
    pub date_format: Option<String>,
    /// The most that the site lists for one request.
    pub most: u32,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Priced {
    Stay,
    AverageNight,
    FirstNight,
    Calendar,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum PriceFor {
    AllRooms,
    EachRoom,
}
