//! A JSON API that compares sellers, as most real sources do. It shows only its 25 most reviewed matches, each with
//! the cheapest deal that passes the filters, and names only a few of a hotel's facilities.

use super::{AvailableHotel, DemoRequest, Site, costs_between};
use crate::demo::market::{SplitMix64, room_name};
use crate::model::{Currency, Money, Place, Position, gazetteer};
use actix_web::HttpResponse;
use serde_json::{Value, json};
use std::cmp::Reverse;
use std::time::Duration;

const CAP: usize = 25;
/// The most towns whose hotels it looks through for a circle.
const MAX_TOWNS: usize = 12;
const FACILITIES_NAMED: usize = 4;

pub static SITE: Site = Site {
    id: "kestrel",
    name: "Kestrel Compare",
    wrapper: include_str!("../../../wrappers/demo/kestrel.toml"),
    delay: Duration::from_millis(700),
    is_unreliable: false,
    seed: 7,
    answer,
};

/// One seller's price for a hotel.
struct Deal {
    seller: &'static str,
    total: Money,
    is_flexible: bool,
}

/// The cheapest first. The other can be cancelled.
fn deals(AvailableHotel { hotel, total }: &AvailableHotel) -> Option<[Deal; 2]> {
    let markup = 106 + SplitMix64::new(&[SITE.seed, hotel.number]).below(12) as i64;
    let dearer = Money::from_minor(total.minor() * markup / 100, total.currency())?;
    Some([
        Deal { seller: "Bargain Burrow", total: *total, is_flexible: false },
        Deal { seller: "Easy Eyrie", total: dearer, is_flexible: true },
    ])
}

fn answer(demo_request: &DemoRequest) -> Option<HttpResponse> {
    let stay = demo_request.stay(["in", "out"], "%F")?;
    let party = demo_request.party(["adults", "ages", "rooms"])?;
    let classes = demo_request.numbers("class");
    let facilities = demo_request.facilities("with");
    let least_rating = demo_request.get("score").unwrap_or(0.0);
    let is_wanted = |AvailableHotel { hotel, .. }: &AvailableHotel| {
        (classes.is_empty() || hotel.stars.is_some_and(|stars| classes.contains(&stars)))
            && hotel.facilities.includes(facilities)
            && hotel.rating as f64 / 10.0 >= least_rating
    };
    let currency = demo_request.get("currency").unwrap_or(Currency::EUR);
    let in_town = |town: &Place| SITE.available_hotels(demo_request, town, stay, &party, currency);
    let mut hotels = match demo_request.place("place") {
        Some(town) => in_town(&town),
        None => {
            let centre = Position::new(demo_request.get("lat")?, demo_request.get("lon")?)?;
            let circle = gazetteer::around_position(centre, demo_request.get("km")?);
            let towns = gazetteer::towns_of(&circle, MAX_TOWNS, |town| town.id.geonames_id().is_some()).chosen;
            towns.iter().flat_map(in_town).filter(|available| circle.contains(available.hotel.position)).collect()
        }
    };
    hotels.retain(is_wanted);
    hotels.sort_by_key(|available| Reverse(available.hotel.reviews));

    let passes = |deal: &Deal| {
        (deal.is_flexible || !demo_request.form.has("flexible"))
            && costs_between(deal.total, stay, demo_request.get("from"), demo_request.get("to"))
    };
    let with_best_deal = |available: AvailableHotel| {
        let available = available.for_rooms(party.rooms())?;
        Some(row(&available, &deals(&available)?.into_iter().find(passes)?))
    };
    let results: Value = hotels.into_iter().filter_map(with_best_deal).take(CAP).collect();
    Some(HttpResponse::Ok().json(json!({"invented": true, "results": results})))
}

fn row(AvailableHotel { hotel, .. }: &AvailableHotel, deal: &Deal) -> Value {
    json!({
        "key": format!("k{}-{}", hotel.place.id, hotel.number),
        "title": hotel.name(),
        "link": format!("/hotel/{}", hotel.path()),
        "picture": format!("/picture/{}", hotel.path()),
        "lat": hotel.position.latitude,
        "lon": hotel.position.longitude,
        "class": hotel.stars,
        "score": hotel.rating as f64 / 10.0,
        "reviews": hotel.reviews,
        "highlights": hotel.facilities.keys().into_iter().take(FACILITIES_NAMED).collect::<Value>(),
        "deal": {
            "seller": deal.seller,
            "room": room_name(hotel.beds),
            "beds": hotel.beds,
            "total": deal.total.amount(),
            "flexible": deal.is_flexible,
        },
    })
}
