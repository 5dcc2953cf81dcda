//! Slow, unreliable Mexican XML behind a posted form: pesos for each room, offsets, and a tax with no amount.

use super::{AvailableHotel, DemoRequest, Site, grouped, respond};
use actix_web::HttpResponse;
use askama::Template;
use std::time::Duration;

const PAGE_SIZE: usize = 60;

pub static SITE: Site = Site {
    id: "posada",
    name: "Posada Perezosa",
    wrapper: include_str!("../../../wrappers/demo/posada.toml"),
    delay: Duration::from_millis(600),
    is_unreliable: true,
    seed: 3,
    answer,
};

/// One page of Posada's results.
#[derive(Template)]
#[template(path = "demo/posada.xml")]
struct Page<'a> {
    count: usize,
    available_hotels: Vec<&'a AvailableHotel>,
}

fn answer(demo_request: &DemoRequest) -> Option<HttpResponse> {
    let place = &demo_request.place("destino")?;
    let stay = demo_request.stay(["llegada", "salida"], "%d/%m/%Y")?;
    let found = SITE.available_hotels(
        demo_request,
        place,
        stay,
        &demo_request.party(["adultos", "menores", "cuartos"])?,
        "MXN".parse().ok()?,
    );
    let available_hotels = found.iter().skip(demo_request.get("desde")?).take(PAGE_SIZE).collect();
    respond("application/xml", &Page { count: found.len(), available_hotels })
}
