//! One more invented site, which has no wrapper. An admin can add it by example, and then break it with a button.

use super::sites::{Enquiry, Site, Vacancy, respond};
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

#[derive(Default)]
pub struct Look {
    is_redesigned: AtomicBool,
}

#[derive(Template)]
#[template(path = "demo/wayside.html")]
struct Page<'a> {
    is_redesigned: bool,
    query: &'a str,
    vacancies: &'a [Vacancy],
    next: Option<String>,
}

fn old_price(vacancy: &Vacancy) -> Option<Money> {
    Money::from_minor(vacancy.total.minor() * 9 / 8, vacancy.total.currency())
        .filter(|_| vacancy.hotel.number.is_multiple_of(3))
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

async fn inns(request: HttpRequest, look: web::Data<Look>) -> Option<HttpResponse> {
    let enquiry = Enquiry::new(request.path(), request.query_string());
    let (place, stay) =
        (gazetteer::find(&enquiry.get::<String>("town")?)?, enquiry.stay(["from", "until"], "%d.%m.%Y")?);
    let all = SITE.vacancies(place, stay, &enquiry.party(["guests", "kids", "rooms"])?, Currency::EUR);
    let page = enquiry.get::<usize>("page").unwrap_or(1).max(1);
    let next = (page < all.len().div_ceil(PAGE_SIZE))
        .then(|| enquiry.form.with("page", [(page + 1).to_string()]).to_query_string());
    let (vacancies, is_redesigned) =
        (all.chunks(PAGE_SIZE).nth(page - 1).unwrap_or_default(), look.is_redesigned.load(Ordering::Relaxed));
    respond("text/html; charset=utf-8", &Page { is_redesigned, query: request.query_string(), vacancies, next })
}

async fn redesign(request: HttpRequest, look: web::Data<Look>) -> HttpResponse {
    look.is_redesigned.fetch_not(Ordering::Relaxed);
    HttpResponse::SeeOther().insert_header(("Location", format!("/inns?{}", request.query_string()))).finish()
}
