//! One more invented site, which has no wrapper. An admin can add it by example, and then break it with a button.

use super::sites::{AvailableHotel, DemoRequest, Site, respond};
use crate::model::{Currency, Money, gazetteer};
use actix_web::{HttpRequest, HttpResponse, web};
use askama::Template;
use chrono::{Days, Utc};
use std::sync::atomic::{AtomicBool, Ordering};

const PAGE_SIZE: usize = 20;

pub static SITE: Site = Site {
    id: "wayside",
    name: "Wayside Inns",
    wrapper: "",
    delay: std::time::Duration::ZERO,
    is_unreliable: false,
    seed: 6,
    answer: |_| None,
};

/// The practice site's state: which of its two designs it serves.
#[derive(Default)]
pub struct PracticeState {
    is_redesigned: AtomicBool,
}

/// One page of the practice site's results.
#[derive(Template)]
#[template(path = "demo/wayside.html")]
struct Page<'a> {
    is_redesigned: bool,
    query: &'a str,
    available_hotels: &'a [AvailableHotel],
    next: Option<String>,
}

fn old_price(available: &AvailableHotel) -> Option<Money> {
    Money::from_minor(available.total.minor() * 9 / 8, available.total.currency())
        .filter(|_| available.hotel.number.is_multiple_of(3))
}

pub fn routes(config: &mut web::ServiceConfig) {
    config.route("/", web::get().to(home)).route("/inns", web::get().to(inns)).route("/inns", web::post().to(redesign));
}

async fn home() -> HttpResponse {
    let day = |ahead| (Utc::now().date_naive() + Days::new(ahead)).format("%d.%m.%Y");
    HttpResponse::Found()
        .insert_header(("Location", format!("/inns?town=Lisbon&from={}&until={}&guests=2", day(30), day(32))))
        .finish()
}

async fn inns(request: HttpRequest, state: web::Data<PracticeState>) -> Option<HttpResponse> {
    let demo_request = DemoRequest::new(&request, request.query_string());
    let place = &gazetteer::find(&demo_request.get::<String>("town")?)?;
    let stay = demo_request.stay(["from", "until"], "%d.%m.%Y")?;
    let all = SITE.available_hotels(
        &demo_request,
        place,
        stay,
        &demo_request.party(["guests", "kids", "rooms"])?,
        Currency::EUR,
    );
    let page = demo_request.get::<usize>("page").unwrap_or(1).max(1);
    let next = (page < all.len().div_ceil(PAGE_SIZE))
        .then(|| demo_request.form.with("page", [(page + 1).to_string()]).to_query_string());
    let available_hotels = all.chunks(PAGE_SIZE).nth(page - 1).unwrap_or_default();
    let is_redesigned = state.is_redesigned.load(Ordering::Relaxed);
    respond("text/html; charset=utf-8", &Page { is_redesigned, query: request.query_string(), available_hotels, next })
}

async fn redesign(request: HttpRequest, state: web::Data<PracticeState>) -> HttpResponse {
    state.is_redesigned.fetch_not(Ordering::Relaxed);
    HttpResponse::SeeOther().insert_header(("Location", format!("/inns?{}", request.query_string()))).finish()
}
