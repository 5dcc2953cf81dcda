//! Invented hotel sites on loopback. The app reads them over HTTP through the files in
//! `wrappers/demo`, as it would read real ones, and knows nothing else of them.

mod market;
mod pages;
mod practice;
mod price_level;
mod sites;

pub use price_level::PriceLevel;

use crate::cache::Mode;
use crate::db::Location;
use crate::engine::Settings;
use crate::exchange::RatesSource;
use crate::model::{Clock, Currency};
use crate::sites::catalog::BaseDefinitions;
use crate::watches::{Audience, WatchSettings};
use actix_web::body::{BodySize, MessageBody};
use actix_web::dev::ServerHandle;
use actix_web::{App, HttpRequest, HttpResponse, HttpServer, web};
use parking_lot::Mutex;
use sites::{DemoRequest, SITES, Site};
use std::net::{Ipv4Addr, TcpListener};
use std::path::Path;
use std::sync::Arc;
use std::time::{Duration, Instant, SystemTime, UNIX_EPOCH};
use url::Url;

/// How quickly and how reliably the invented sites answer.
#[derive(Clone, Copy, PartialEq)]
pub enum Behaviour {
    /// Each site takes its time, and one of them fails now and then.
    Lifelike,
    Steady,
    /// Every site is as far away as this round trip, on a line of 50 Mbit/s.
    #[cfg(feature = "internals")]
    Distant(Duration),
}

/// What the sites have been asked, and which of them are told to fail.
#[derive(Default)]
pub struct RequestStats {
    pub requests: usize,
    pub bytes: usize,
    /// The time during which any request was at a site.
    pub busy: Duration,
    pub failing: Vec<&'static str>,
    open: usize,
    busy_since: Option<Instant>,
}

/// The running sites. They stop when it is dropped.
pub struct Demo {
    /// Each site's id, and its wrapper with the site's present address filled in.
    pub wrappers: Vec<(&'static str, String)>,
    #[cfg_attr(not(feature = "internals"), expect(dead_code, reason = "tests and benchmarks read it"))]
    pub request_stats: Arc<Mutex<RequestStats>>,
    /// The address of a site that has no wrapper.
    pub practice_site: String,
    pub price_level: Arc<PriceLevel>,
    rates_url: Url,
    servers: Vec<ServerHandle>,
}

impl Demo {
    pub fn start(behaviour: Behaviour) -> std::io::Result<Self> {
        let mut wrappers = Vec::new();
        let mut servers = Vec::new();
        let mut origin = String::new();
        let request_stats = Arc::<Mutex<RequestStats>>::default();
        let price_level = Arc::<PriceLevel>::default();
        for site in SITES.into_iter().chain([&practice::SITE]) {
            let request_stats = web::Data::from(Arc::clone(&request_stats));
            let price_level = web::Data::from(Arc::clone(&price_level));
            let state = web::Data::new(practice::PracticeState::default());
            let is_for_practice = site.id == practice::SITE.id;
            let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, 0))?;
            origin = format!("http://{}", listener.local_addr()?);
            if !is_for_practice {
                wrappers.push((site.id, site.wrapper.replace(&format!("http://{}.invalid", site.id), &origin)));
            }
            let server = HttpServer::new(move || {
                let app =
                    App::new().app_data(request_stats.clone()).app_data(price_level.clone()).app_data(state.clone());
                let app = if is_for_practice { app.configure(practice::routes) } else { app };
                app.route("/robots.txt", web::get().to(async || "User-agent: *\nDisallow: /account\n"))
                    .route("/rates.xml", web::get().to(pages::rates))
                    .route("/picture/{city}/{number}", web::get().to(pages::picture))
                    .route("/hotel/{city}/{number}", web::get().to(move |path| pages::hotel(site, path)))
                    .default_service(web::to(move |request, body, request_stats| {
                        answer_and_count(site, behaviour, request, body, request_stats)
                    }))
            });
            let server = server.workers(1).disable_signals().listen(listener)?.run();
            servers.push(server.handle());
            tokio::spawn(server);
        }
        let rates_url = format!("{origin}/rates.xml").parse().map_err(std::io::Error::other)?;
        Ok(Self { wrappers, request_stats, practice_site: origin, price_level, rates_url, servers })
    }

    /// For an engine that searches these sites, and keeps its data in `folder`.
    pub fn settings(&self, folder: &Path) -> Settings {
        Settings {
            wrappers: BaseDefinitions::of(&self.wrappers),
            database: Location::Sqlite(folder.into()),
            switches: Default::default(),
            allow_private_sites: true,
            exchange_rates: vec![RatesSource::Url(self.rates_url.clone())],
            geocoder: None,
            currency: Currency::EUR,
            cache: Mode::Semantic,
            cache_memory: 256_000_000,
            cache_disk: 1_000_000_000,
            history_days: 30,
            max_searches: 200,
            watches: WatchSettings {
                audience: Audience::Public,
                interval: Duration::from_secs(60),
                ..Default::default()
            },
            clock: Clock::default(),
        }
    }
}

impl Drop for Demo {
    fn drop(&mut self) {
        // The order to stop is sent at once. Only the waiting for it is dropped.
        for server in &self.servers {
            drop(server.stop(false));
        }
    }
}

async fn answer_and_count(
    site: &'static Site,
    behaviour: Behaviour,
    request: HttpRequest,
    body: String,
    request_stats: web::Data<Mutex<RequestStats>>,
) -> HttpResponse {
    let is_failing = {
        let mut request_stats = request_stats.lock();
        request_stats.open += 1;
        request_stats.busy_since.get_or_insert_with(Instant::now);
        request_stats.failing.contains(&site.id)
    };
    let response =
        if is_failing { HttpResponse::NotImplemented().finish() } else { answer(site, behaviour, request, body).await };
    let bytes = if let BodySize::Sized(bytes) = response.body().size() { bytes } else { 0 };
    #[cfg(feature = "internals")]
    if let Behaviour::Distant(round_trip) = behaviour {
        tokio::time::sleep(round_trip + Duration::from_nanos(bytes * 160)).await;
    }
    let mut request_stats = request_stats.lock();
    request_stats.requests += 1;
    request_stats.bytes += bytes as usize;
    request_stats.open -= 1;
    if request_stats.open == 0 {
        let time = request_stats.busy_since.take().map(|since| since.elapsed());
        request_stats.busy += time.unwrap_or_default();
    }
    response
}

async fn answer(site: &'static Site, behaviour: Behaviour, request: HttpRequest, body: String) -> HttpResponse {
    let demo_request = DemoRequest::new(&request, if body.is_empty() { request.query_string() } else { &body });
    if behaviour == Behaviour::Lifelike {
        tokio::time::sleep(site.delay).await;
        // Trouble lasts a quarter of a minute, so that a retry does not always hide it.
        let period = SystemTime::now().duration_since(UNIX_EPOCH).unwrap_or_default().as_secs() / 15;
        match (site.is_unreliable, market::SplitMix64::new(&[period]).below(9)) {
            (true, 0) => return HttpResponse::ServiceUnavailable().body("Volvemos enseguida"),
            (true, 1) => return HttpResponse::TooManyRequests().insert_header(("Retry-After", 10)).finish(),
            (true, 2) => tokio::time::sleep(Duration::from_secs(20)).await,
            _ => {}
        }
    }
    (site.answer)(&demo_request)
        .unwrap_or_else(|| HttpResponse::BadRequest().body("This invented site cannot read that request."))
}
