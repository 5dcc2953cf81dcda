//! English HTML with stay totals in three currencies, every filter, a next link, an advert and old prices.

use super::{AvailableHotel, DemoRequest, Site, costs_between, respond};
use crate::demo::market::room_name;
use crate::model::Money;
use actix_web::HttpResponse;
use askama::Template;
use std::time::Duration;

const PAGE_SIZE: usize = 30;

pub static SITE: Site = Site {
    id: "larkspur",
    name: "Larkspur Stays",
    wrapper: include_str!("../../../wrappers/demo/larkspur.toml"),
    delay: Duration::from_millis(90),
    is_unreliable: false,
    seed: 1,
    answer,
};

/// One page of Larkspur's results.
#[derive(Template)]
#[template(path = "demo/larkspur.html")]
struct Page<'a> {
    city: &'a str,
    count: usize,
    advert: Option<&'a AvailableHotel>,
    available_hotels: &'a [AvailableHotel],
    next: Option<String>,
}

fn old_price(available: &AvailableHotel) -> Option<Money> {
    let total = available.total;
    Money::from_minor(total.minor() * 6 / 5, total.currency()).filter(|_| available.hotel.number.is_multiple_of(4))
}

fn answer(demo_request: &DemoRequest) -> Option<HttpResponse> {
    let place = &demo_request.place("city")?;
    let stay = demo_request.stay(["arrive", "leave"], "%F")?;
    let party = demo_request.party(["adults", "kids", "rooms"])?;
    let all = || {
        SITE.available_hotels(
            demo_request,
            place,
            stay,
            &party,
            demo_request.get("currency").unwrap_or(crate::model::Currency::EUR),
        )
    };
    let all = || all().into_iter().filter_map(|available| available.for_rooms(party.rooms()));
    let classes = demo_request.numbers("stars");
    let facilities = demo_request.facilities("has");
    let found: Vec<_> = all()
        .filter(|available| classes.is_empty() || available.hotel.stars.is_some_and(|stars| classes.contains(&stars)))
        .filter(|available| available.hotel.facilities.includes(facilities))
        .filter(|available| costs_between(available.total, stay, demo_request.get("min"), demo_request.get("max")))
        .collect();
    let start = demo_request.get("start").unwrap_or(0).min(found.len());
    let end = (start + PAGE_SIZE).min(found.len());
    let next = (end < found.len()).then(|| demo_request.form.with("start", [end.to_string()]).to_query_string());
    let advert = all().next();
    let page = Page {
        city: &place.name,
        count: found.len(),
        advert: advert.as_ref(),
        available_hotels: &found[start..end],
        next,
    };
    respond("text/html; charset=utf-8", &page)
}
