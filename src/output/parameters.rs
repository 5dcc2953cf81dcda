//! The parameters of a search and of a watch, as the OpenAPI document and the tools for assistants describe them.

use crate::model::{Board, Facility, Lodging};
use crate::query::Sort;
use chrono::NaiveDate;
use utoipa::openapi::{Array, Object, ObjectBuilder, Type};
use utoipa::{IntoParams, ToSchema};

/// The query parameters of a search.
#[derive(IntoParams)]
#[into_params(parameter_in = Query)]
#[expect(dead_code, reason = "`Form` reads the parameters, so that a page can show them again as they were typed")]
pub struct SearchParameters {
    /// Any destination, in any language, and perhaps its region after a comma. Repeat it for "or".
    city: Option<Vec<String>>,
    /// A latitude and a longitude in place of `city`, such as `48.8584,2.2945`.
    near: Option<String>,
    /// Kilometres around `near`, where the default is 3, or around the centre of `city`.
    radius: Option<f64>,
    /// As YYYY-MM-DD.
    check_in: NaiveDate,
    check_out: NaiveDate,
    /// The default is 2.
    adults: Option<u8>,
    /// Their ages, from 0 to 17.
    children: Option<Vec<u32>>,
    /// The default is 1.
    rooms: Option<u8>,
    /// Any of these classes, from 1 to 5.
    stars: Option<Vec<u32>>,
    #[param(schema_with = kinds_of_lodging)]
    types: Option<Vec<String>>,
    /// Any of these numbers of beds.
    beds: Option<Vec<u32>>,
    #[param(schema_with = facilities)]
    facilities: Option<Vec<String>>,
    #[param(schema_with = boards)]
    board: Option<String>,
    /// Only offers that say so.
    free_cancellation: Option<bool>,
    /// The lowest price a night, for all rooms together.
    min_price: Option<f64>,
    /// The highest price a night, for all rooms together. Divide a stay's budget by its nights.
    max_price: Option<f64>,
    /// Out of 10, on the offer's own site.
    min_rating: Option<f64>,
    /// Kilometres from the centre.
    max_distance: Option<f64>,
    /// An ISO 4217 code, for prices and price bounds.
    currency: Option<String>,
    /// Part of a hotel's name.
    name: Option<String>,
    /// A condition, such as `stars = 5 or (pool and price < 120)`. Its price is for a night.
    #[param(rename = "where")]
    condition: Option<String>,
    #[param(schema_with = orders)]
    sort: Option<String>,
    /// From 1 to 1000. The default is 25.
    limit: Option<u32>,
    offset: Option<u32>,
    /// Ask the sites again, though the cache has their prices.
    fresh: Option<bool>,
    /// Go on from what is cached, and spend each capped site's budget once more.
    more: Option<bool>,
    /// Add what the cache did.
    explain: Option<bool>,
}

fn one_of(keys: impl IntoIterator<Item = &'static str>) -> ObjectBuilder {
    Object::builder().schema_type(Type::String).enum_values(Some(keys))
}

fn kinds_of_lodging() -> Array {
    Array::builder()
        .items(one_of(Lodging::ALL.map(Lodging::key)))
        .description(Some("Any of these kinds of lodging."))
        .build()
}

fn facilities() -> Array {
    Array::builder().items(one_of(Facility::all().map(Facility::key))).description(Some("All of these.")).build()
}

fn boards() -> Object {
    let with_meals = Board::ALL.into_iter().filter(|board| *board != Board::RoomOnly);
    one_of(with_meals.map(Board::key)).description(Some("At least these meals.")).build()
}

fn orders() -> Object {
    let description = "The default is `price`. `value` is the price of each point of rating above 6.";
    one_of(Sort::ALL.map(Sort::key)).description(Some(description)).build()
}

/// A watch to make. It takes all other parameters of a search too, such as `adults`, `stars` and `currency`.
#[derive(ToSchema)]
#[expect(dead_code, reason = "`WatchRequest` reads the fields, as it does for the pages and the command")]
pub struct NewWatch {
    /// It may be left out if `hotel` is given.
    city: Option<String>,
    check_in: NaiveDate,
    check_out: NaiveDate,
    /// A hotel's id, present or past. Without it, the search's lowest total is watched.
    hotel: Option<String>,
    /// Tell of a total for the stay below this. Without it or `booked`, any real fall is told of.
    below: Option<f64>,
    /// The total of a booking at `hotel`, with taxes. Give its meals as `board`.
    booked: Option<f64>,
    /// The booking's last day of free cancellation.
    cancel_by: Option<NaiveDate>,
    /// Also watch the stay moved by up to this many days each way.
    #[schema(maximum = 3)]
    days: Option<u8>,
    email: Option<String>,
    /// A topic's address, such as `https://ntfy.sh/my-topic`.
    ntfy: Option<String>,
    /// An address that notices are posted to.
    webhook: Option<String>,
    /// The notices' language, such as `de`. The default is from `Accept-Language`.
    language: Option<String>,
}
