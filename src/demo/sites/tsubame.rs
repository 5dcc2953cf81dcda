//! Japanese JSON inside a page: a look-up first, a cursor, yen with tax apart, and facilities that it
//! filters by but never shows.

use super::{AvailableHotel, DemoRequest, Site, respond};
use crate::model::{Position, gazetteer};
use actix_web::HttpResponse;
use askama::Template;
use serde_json::{Value, json};
use std::time::Duration;

const PAGE_SIZE: usize = 40;

pub static SITE: Site = Site {
    id: "tsubame",
    name: "Tsubame Yado",
    wrapper: include_str!("../../../wrappers/demo/tsubame.toml"),
    delay: Duration::from_millis(150),
    is_unreliable: false,
    seed: 4,
    answer,
};

/// One page of Tsubame's results, which are JSON in a script.
#[derive(Template)]
#[template(path = "demo/tsubame.html")]
struct Page {
    state: String,
}

fn answer(demo_request: &DemoRequest) -> Option<HttpResponse> {
    if demo_request.path == "/areas" {
        let near = Position { latitude: demo_request.get("lat")?, longitude: demo_request.get("lng")? };
        let known = gazetteer::within(near, 30.0, |_| true).filter(|place| place.id.geonames_id().is_some());
        // For a name that it does not know, it takes the nearest that it does.
        let name = demo_request.get::<String>("name")?;
        let nearest = known.min_by_key(|place| (place.name != name, (place.position.km_to(near) * 1000.0) as u32));
        return Some(
            HttpResponse::Ok().json(json!({"areas": Vec::from_iter(nearest.map(|place| json!({"code": place.id})))})),
        );
    }
    let place = &demo_request.place("area")?;
    let stay = demo_request.stay(["in", "out"], "%Y%m%d")?;
    let party = demo_request.party(["otona", "kodomo", "heya"])?;
    let facilities = demo_request.facilities("setsubi");
    let found: Vec<_> = (SITE.available_hotels(demo_request, place, stay, &party, "JPY".parse().ok()?).into_iter())
        .filter(|available| available.hotel.facilities.includes(facilities))
        .filter_map(|available| available.for_rooms(party.rooms()))
        .collect();
    let start =
        demo_request.get::<String>("after").map_or(Some(0), |cursor| usize::from_str_radix(&cursor, 16).ok())?;
    let end = start.checked_add(PAGE_SIZE)?;
    let state = json!({
        "hits": found.len(),
        "after": (end < found.len()).then(|| format!("{end:x}")),
        "yado": found.iter().skip(start).take(PAGE_SIZE).map(row).collect::<Value>(),
    });
    respond("text/html; charset=utf-8", &Page { state: state.to_string().replace('<', "\\u003c") })
}

fn row(AvailableHotel { hotel, total }: &AvailableHotel) -> Value {
    let tax = total.minor() / 11;
    let full_width = |digit: char| char::from_u32(u32::from(digit) + 0xfee0);
    json!({
        "no": hotel.place.id.number() as u64 * 1000 + hotel.number,
        "name": deunicode::deunicode(&hotel.name()).to_uppercase(),
        "link": format!("/hotel/{}", hotel.path()),
        "lat": hotel.position.latitude.to_string(),
        "lng": hotel.position.longitude.to_string(),
        "hoshi": "★".repeat(hotel.stars.unwrap_or(0).into()),
        "beds": format!("ベッド{}台", hotel.beds),
        "ryokin": format!("{}円", (total.minor() - tax).to_string().chars().filter_map(full_width).collect::<String>()),
        "zei": format!("税・サービス料 {tax}円"),
    })
}
