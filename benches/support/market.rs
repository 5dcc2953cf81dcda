//! Invented JSON sites. Four list five sixths of a city's hotels each, so 300 hotels make 1,000 offers. A fifth shows
//! only its top 25, and a sixth blocks us.

use actix_web::{App, HttpRequest, HttpResponse, HttpServer, web};
use chrono::{Datelike, Days, NaiveDate, Utc};
use serde_json::{Value, json};
use std::collections::HashMap;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Duration;

pub const SITES: [&str; 6] = ["north", "east", "south", "west", "top", "shut"];
/// How many of the sites, from the first on, list everything.
pub const WHOLE_SITES: usize = 4;
const CAPPED_SITE: usize = 4;
const BLOCKING_SITE: usize = 5;
const CAP: usize = 25;
pub const FACILITIES: [&str; 6] = ["wifi", "parking", "pool", "gym", "spa", "pets"];
/// It has ten times the hotels of any other.
pub const LARGE_CITY: &str = "Madrid";

pub enum SiteBehaviour {
    After(Duration),
    Error,
    Oversized,
}

pub struct Market {
    pub origin: String,
    requests: Arc<AtomicUsize>,
}

pub struct Offer {
    pub hotel: u64,
    pub stars: u64,
    pub facilities: Vec<&'static str>,
    pub cents: u64,
}

pub fn day(ahead: u64) -> NaiveDate {
    static TODAY: std::sync::LazyLock<NaiveDate> = std::sync::LazyLock::new(|| Utc::now().date_naive());
    *TODAY + Days::new(10 + ahead)
}

fn seeded_rng(seeds: [u64; 3]) -> fastrand::Rng {
    let mut rng = fastrand::Rng::with_seed(seeds[0] << 40 ^ seeds[1] << 20 ^ seeds[2]);
    rng.fork()
}

pub fn offers(site: usize, city: &str, check_in: NaiveDate, nights: u64) -> impl Iterator<Item = Offer> {
    let hotels = (0..if city == LARGE_CITY { 3000 } else { 300 }).filter(move |hotel| hotel % 6 != site as u64);
    hotels.map(move |hotel| {
        let mut own = seeded_rng([1, 0, hotel]);
        let stars = own.u64(1..=5);
        let nightly = 3000
            + 2500 * stars
            + own.u64(..9000)
            + seeded_rng([2 + site as u64, check_in.num_days_from_ce() as u64, hotel]).u64(..1500);
        Offer {
            hotel,
            stars,
            facilities: FACILITIES.into_iter().filter(|_| own.bool()).collect(),
            cents: nightly * nights,
        }
    })
}

fn word(rng: &mut fastrand::Rng) -> String {
    let syllable = |rng: &mut fastrand::Rng| {
        [rng.choice(b"bcdfglmnprstv"), rng.choice(b"aeiou")].map(|letter| char::from(*letter.unwrap()))
    };
    let word: String = (0..4).flat_map(|_| syllable(rng)).collect();
    word[..1].to_uppercase() + &word[1..]
}

fn row(site: usize, centre: (f64, f64), offer: Offer) -> Value {
    let mut own = seeded_rng([9, 0, offer.hotel]);
    let hotel = offer.hotel;
    let name = SITES[site];
    json!({
        "id": hotel,
        "name": format!("Hotel {} {}", word(&mut own), word(&mut own)),
        "address": format!("{} {} Street", own.u8(1..), word(&mut own)),
        "lat": centre.0 + own.f64() * 0.1 - 0.05,
        "lon": centre.1 + own.f64() * 0.1 - 0.05,
        "rating": f64::from(own.u8(60..=95) + site as u8) / 10.0,
        "reviews": own.u16(10..3000),
        "beds": own.u8(1..=3),
        "room": own.choice(["Standard room", "Double room", "Superior room"]),
        "board": own.choice(["room only", "breakfast"]),
        "flexible": own.bool(),
        "url": format!("https://{name}.invalid/hotel/{hotel}"),
        "image": format!("https://{name}.invalid/picture/{hotel}.jpg"),
        "stars": offer.stars,
        "facilities": offer.facilities,
        "price": format!("{}.{:02}", offer.cents / 100, offer.cents % 100),
    })
}

async fn answer(request: HttpRequest, site: usize, behaviour: SiteBehaviour) -> HttpResponse {
    if site == BLOCKING_SITE {
        return HttpResponse::Forbidden().finish();
    }
    match behaviour {
        SiteBehaviour::After(delay) => tokio::time::sleep(delay).await,
        SiteBehaviour::Error => return HttpResponse::InternalServerError().finish(),
        SiteBehaviour::Oversized => return HttpResponse::Ok().body(vec![b' '; 25_000_000]),
    }
    let asked: HashMap<_, _> = url::form_urlencoded::parse(request.query_string().as_bytes()).collect();
    let centre = (asked["lat"].parse().unwrap(), asked["lon"].parse().unwrap());
    let offers = offers(site, &asked["city"], asked["from"].parse().unwrap(), asked["nights"].parse().unwrap());
    let offers: Vec<_> = offers.collect();
    let total = offers.len();
    let shown = if site == CAPPED_SITE { CAP } else { total };
    let hotels: Vec<_> = offers.into_iter().take(shown).map(|offer| row(site, centre, offer)).collect();
    HttpResponse::Ok().json(json!({"total": total, "hotels": hotels}))
}

impl Market {
    /// `behaviour` is asked at each request, with the site's number.
    pub fn start(behaviour: impl Fn(usize) -> SiteBehaviour + Send + Sync + 'static) -> Self {
        let listener = std::net::TcpListener::bind("127.0.0.1:0").unwrap();
        let market = Self { origin: format!("http://{}", listener.local_addr().unwrap()), requests: Arc::default() };
        let requests = Arc::clone(&market.requests);
        let behaviour = Arc::new(behaviour);
        let handler = move |request, site: web::Path<usize>| {
            requests.fetch_add(1, Ordering::Relaxed);
            answer(request, *site, behaviour(*site))
        };
        let server = HttpServer::new(move || App::new().route("/{site}", web::get().to(handler.clone())));
        tokio::spawn(server.workers(1).disable_signals().listen(listener).unwrap().run());
        market
    }

    pub fn requests(&self) -> usize {
        self.requests.load(Ordering::Relaxed)
    }

    /// `settings` are further top-level keys.
    pub fn wrapper(&self, site: usize, settings: &str) -> String {
        let cap = if site == CAPPED_SITE { format!("max_results = {CAP}") } else { String::new() };
        include_str!("site.toml")
            .replace("# CAP", &cap)
            .replace("NAME", SITES[site])
            .replace("URL", &format!("{}/{site}", self.origin))
            .replace("# SETTINGS", settings)
    }
}
