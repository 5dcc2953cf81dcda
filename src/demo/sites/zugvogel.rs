//! A German table in windows-1252: average nightly prices, cheapest first, fifty rows at most and no paging.

use super::{AvailableHotel, DemoRequest, Site, costs_between, grouped};
use crate::model::{Currency, Facility, Money};
use actix_web::HttpResponse;
use askama::Template;
use std::time::Duration;

const CAP: usize = 50;
const GERMAN: [(&str, &str); 7] = [
    ("wifi", "WLAN"),
    ("parking", "Parkplatz"),
    ("pool", "Schwimmbad"),
    ("gym", "Fitnessraum"),
    ("spa", "Wellness"),
    ("pets", "Haustiere erlaubt"),
    ("breakfast", "Frühstück"),
];

pub static SITE: Site = Site {
    id: "zugvogel",
    name: "Zugvogel Reisen",
    wrapper: include_str!("../../../wrappers/demo/zugvogel.toml"),
    delay: Duration::from_millis(50),
    is_unreliable: false,
    seed: 5,
    answer,
};

/// Zugvogel's only page of results.
#[derive(Template)]
#[template(path = "demo/zugvogel.html")]
struct Page {
    nights: u32,
    available_hotels: Vec<AvailableHotel>,
}

impl Page {
    fn nightly(&self, available: &AvailableHotel) -> String {
        grouped(available.total.share(self.nights)).replace(',', "_").replace('.', ",").replace('_', ".")
    }

    fn extras(&self, available: &AvailableHotel) -> Vec<&'static str> {
        let has = |key| Facility::named(key).is_some_and(|facility| available.hotel.facilities.has(facility));
        GERMAN.into_iter().filter(|(key, _)| has(key)).map(|(_, word)| word).collect()
    }
}

fn answer(demo_request: &DemoRequest) -> Option<HttpResponse> {
    let place = &demo_request.place("ort")?;
    let stay = demo_request.stay(["anreise", "abreise"], "%d.%m.%Y")?;
    let party = demo_request.party(["erwachsene", "kinder", "zimmer"])?;
    let nights = stay.nights();
    let in_whole_cents_a_night = |available: AvailableHotel| {
        let total = Money::from_minor(available.total.share(nights).minor() * i64::from(nights), Currency::EUR)?;
        AvailableHotel { total, ..available }.for_rooms(party.rooms())
    };
    let mut available_hotels: Vec<_> =
        (SITE.available_hotels(demo_request, place, stay, &party, Currency::EUR).into_iter())
            .filter_map(in_whole_cents_a_night)
            .filter(|available| costs_between(available.total, stay, demo_request.get("ab"), demo_request.get("bis")))
            .collect();
    available_hotels.sort_by_key(|available| available.total.minor());
    available_hotels.truncate(CAP);
    let page = Page { nights, available_hotels }.render().ok()?;
    Some(HttpResponse::Ok().content_type("text/html").body(encoding_rs::WINDOWS_1252.encode(&page).0.into_owned()))
}
