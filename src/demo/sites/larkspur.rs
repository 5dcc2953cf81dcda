//! English HTML with stay totals in three currencies, every filter, a next link, an advert and old prices.

use super::{Enquiry, Site, Vacancy, respond};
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

#[derive(Template)]
#[template(path = "demo/larkspur.html")]
struct Page<'a> {
    city: &'a str,
    count: usize,
    advert: Option<&'a Vacancy>,
    vacancies: &'a [Vacancy],
    next: Option<String>,
}

fn old_price(vacancy: &Vacancy) -> Option<Money> {
    let total = vacancy.total;
    Money::from_minor(total.minor() * 6 / 5, total.currency()).filter(|_| vacancy.hotel.number.is_multiple_of(4))
}

fn answer(enquiry: &Enquiry) -> Option<HttpResponse> {
    let (place, stay) = (enquiry.place("city")?, enquiry.stay(["arrive", "leave"], "%F")?);
    let party = enquiry.party(["adults", "kids", "rooms"])?;
    let all = || SITE.vacancies(place, stay, &party, enquiry.get("currency").unwrap_or(crate::model::Currency::EUR));
    let all = || all().into_iter().filter_map(|vacancy| vacancy.for_rooms(party.rooms()));
    let (classes, facilities) = (enquiry.numbers("stars"), enquiry.facilities("has"));
    let found: Vec<_> = all()
        .filter(|vacancy| classes.is_empty() || vacancy.hotel.stars.is_some_and(|stars| classes.contains(&stars)))
        .filter(|vacancy| vacancy.hotel.facilities.includes(facilities))
        .filter(|vacancy| vacancy.costs_between(stay, enquiry.get("min"), enquiry.get("max")))
        .collect();
    let start = enquiry.get("start").unwrap_or(0).min(found.len());
    let end = (start + PAGE_SIZE).min(found.len());
    let next = (end < found.len()).then(|| enquiry.form.with("start", [end.to_string()]).to_query_string());
    let advert = all().next();
    let page =
        Page { city: &place.name, count: found.len(), advert: advert.as_ref(), vacancies: &found[start..end], next };
    respond("text/html; charset=utf-8", &page)
}
