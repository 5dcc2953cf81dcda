//! A JSON API in dollars with a rate for each night, several rooms a hotel, page numbers, and one class a request.

use super::{DemoRequest, Site};
use crate::demo::market::{Hotel, RateTerms, room_name};
use actix_web::HttpResponse;
use serde_json::{Value, json};
use std::time::Duration;

const PAGE_SIZE: usize = 40;

pub static SITE: Site = Site {
    id: "nightjar",
    name: "Nightjar Rooms",
    wrapper: include_str!("../../../wrappers/demo/nightjar.toml"),
    delay: Duration::from_millis(220),
    is_unreliable: false,
    seed: 2,
    answer,
};

fn answer(demo_request: &DemoRequest) -> Option<HttpResponse> {
    let place = &demo_request.place("geoname")?;
    let stay = demo_request.stay(["from", "until"], "%F")?;
    let party = demo_request.party(["adults", "child_ages", ""])?;
    let dollars = "USD".parse().ok()?;
    let class: Option<u8> = demo_request.get("class");
    let found: Vec<_> =
        SITE.hotels(demo_request, place).filter(|hotel| class.is_none() || hotel.stars == class).collect();
    let room = |hotel: &Hotel, beds: u8| {
        let night = |date| {
            let rate = hotel.night(SITE.seed, beds, date, &party, dollars);
            json!({"date": date, "usd": rate.map(|rate| rate.minor() as f64 / 100.0)})
        };
        let RateTerms { board: meals, free_cancellation: refundable } = hotel.terms(SITE.seed);
        let calendar = stay.dates().map(night).collect::<Value>();
        json!({"type": room_name(beds), "beds": beds, "meals": meals, "refundable": refundable, "calendar": calendar})
    };
    let property = |hotel: &Hotel| {
        let most_beds = hotel.beds + u8::from(hotel.stars >= Some(4));
        json!({
            "id": format!("NJ{}-{}", place.id, hotel.number),
            "name": format!("The {} {}", hotel.title, hotel.kind),
            "page": format!("/hotel/{}", hotel.path()),
            "photo": format!("/picture/{}", hotel.path()),
            "point": [hotel.position.longitude, hotel.position.latitude],
            "class": hotel.stars,
            "score": {"average": hotel.rating as f64 / 20.0, "votes": hotel.reviews / 3},
            "amenities": hotel.facilities.keys(),
            "rooms": (hotel.beds..=most_beds).map(|beds| room(hotel, beds)).collect::<Value>(),
        })
    };
    let start = demo_request.get::<usize>("page")?.checked_sub(1)?.checked_mul(PAGE_SIZE)?;
    let properties: Value = found.iter().skip(start).take(PAGE_SIZE).map(property).collect();
    Some(HttpResponse::Ok().json(json!({"invented": true, "matches": found.len(), "properties": properties})))
}
