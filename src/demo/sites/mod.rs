//! The six invented sites. Each has the habits of one kind of real site.

mod kestrel;
mod larkspur;
mod nightjar;
mod posada;
mod tsubame;
mod zugvogel;

use super::PriceLevel;
use super::market::{self, Hotel};
use crate::model::{Currency, Facilities, Facility, Money, Party, Place, Stay, gazetteer};
use crate::query::Form;
use actix_web::{HttpRequest, HttpResponse, web};
use askama::Template;
use chrono::NaiveDate;
use std::str::FromStr;
use std::time::Duration;

pub static SITES: [&Site; 6] =
    [&kestrel::SITE, &larkspur::SITE, &nightjar::SITE, &posada::SITE, &tsubame::SITE, &zugvogel::SITE];

/// An invented site: its wrapper, its delay and its request handler.
pub struct Site {
    pub id: &'static str,
    pub name: &'static str,
    pub wrapper: &'static str,
    pub delay: Duration,
    pub is_unreliable: bool,
    /// Sets its choice of hotels and its prices apart from the other sites'.
    pub seed: u64,
    /// `None` for a request that makes no sense.
    pub answer: fn(&DemoRequest) -> Option<HttpResponse>,
}

/// A request's path and parameters, and the level of prices when it came.
pub struct DemoRequest {
    path: String,
    pub form: Form,
    /// Of the usual prices.
    price_percent: u8,
}

/// A hotel that has a room for the whole stay, and that room's price.
pub struct AvailableHotel {
    pub hotel: Hotel,
    pub total: Money,
}

impl Site {
    fn hotels(&self, request: &DemoRequest, place: &Place) -> impl Iterator<Item = Hotel> {
        let listed = market::hotels(place).filter(|hotel| hotel.is_listed_by(self.seed));
        listed.map(|hotel| hotel.priced_at(request.price_percent))
    }

    pub fn available_hotels(
        &self,
        request: &DemoRequest,
        place: &Place,
        stay: Stay,
        party: &Party,
        currency: Currency,
    ) -> Vec<AvailableHotel> {
        let available =
            |hotel: Hotel| Some(AvailableHotel { total: hotel.stay(self.seed, stay, party, currency)?, hotel });
        self.hotels(request, place).filter_map(available).collect()
    }
}

impl AvailableHotel {
    fn for_rooms(self, rooms: u8) -> Option<Self> {
        Some(Self { total: Money::from_minor(self.total.minor() * i64::from(rooms), self.total.currency())?, ..self })
    }
}

/// Whether a stay's price a night is within bounds given in whole units.
fn costs_between(total: Money, stay: Stay, min: Option<u32>, max: Option<u32>) -> bool {
    let total_at = |bound: u32| i64::from(bound) * total.currency().unit() * i64::from(stay.nights());
    min.is_none_or(|min| total.minor() >= total_at(min)) && max.is_none_or(|max| total.minor() <= total_at(max))
}

impl DemoRequest {
    pub fn new(request: &HttpRequest, parameters: &str) -> Self {
        let price_percent = request.app_data::<web::Data<PriceLevel>>().map_or(100, |level| level.percent());
        Self { path: request.path().to_owned(), form: Form::from_query_string(parameters), price_percent }
    }

    pub fn get<T: FromStr>(&self, name: &str) -> Option<T> {
        self.form.values(name).next()?.parse().ok()
    }

    fn numbers(&self, name: &str) -> Vec<u8> {
        self.form.items(name).filter_map(|item| item.parse().ok()).collect()
    }

    fn place(&self, name: &str) -> Option<Place> {
        gazetteer::by_geonames_id(self.get(name)?)
    }

    pub fn stay(&self, [first, last]: [&str; 2], format: &str) -> Option<Stay> {
        let date = |name| NaiveDate::parse_from_str(&self.get::<String>(name)?, format).ok();
        Stay::new(date(first)?, date(last)?).ok()
    }

    pub fn party(&self, [adults, children, rooms]: [&str; 3]) -> Option<Party> {
        Party::new(self.get(adults)?, self.numbers(children), self.get(rooms).unwrap_or(1)).ok()
    }

    fn facilities(&self, name: &str) -> Facilities {
        self.form.items(name).filter_map(Facility::named).collect()
    }
}

pub fn respond(content_type: &str, page: &impl Template) -> Option<HttpResponse> {
    Some(HttpResponse::Ok().content_type(content_type).body(page.render().ok()?))
}

/// "1,299.00", without the currency.
fn grouped(money: Money) -> String {
    money.to_string().trim_start_matches(|c: char| !c.is_ascii_digit()).to_owned()
}
