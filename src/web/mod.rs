//! The pages and the API. Handlers parse, call `search`, and render.

mod admin;
mod api;
mod assets;
mod client_limiter;
mod cookies;
mod error;
mod gzip;
mod locale;
pub mod map;
mod metrics;
mod observe;
mod openapi;
mod pages;
mod response_cache;
mod root;
mod xml;

pub use observe::RequestLog;

use crate::engine::Engine;
use crate::model::RateLimit;
use crate::search::Searcher;
use actix_web::dev::Server;
use actix_web::http::header::HeaderValue;
use actix_web::middleware::from_fn;
use actix_web::{App, HttpResponse, HttpServer, Resource, Route, guard, web};
use client_limiter::ClientLimiter;
use ipnet::IpNet;
use map::Map;
use metrics::Metrics;
use root::ROOT;
use std::net::TcpListener;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

/// How long requests that are under way may take to end, once the server has stopped accepting more.
const GRACE_SECONDS: u64 = 20;
/// Longer than proxies keep an idle connection, so that none sends a request on one just as we close it.
const KEEP_ALIVE: Duration = Duration::from_secs(75);

#[derive(Default)]
pub struct Options {
    pub visitor_limit: Option<RateLimit>,
    pub trusted_proxies: Vec<IpNet>,
    /// Empty, or like `/hotels`.
    pub path_prefix: String,
    pub metrics: Option<TcpListener>,
    pub drain_time: Duration,
    pub request_log: RequestLog,
    pub map: Option<Map>,
    /// In the demo: the address of the site that has no wrapper yet.
    pub practice_site: Option<String>,
}

pub struct State {
    engine: Arc<Engine>,
    client_limiter: ClientLimiter,
    response_cache: response_cache::ResponseCache,
    metrics: Metrics,
    request_log: RequestLog,
    content_policy: HeaderValue,
    map: Option<Map>,
    /// Whether the hotels are invented, which every page then says.
    is_demo: bool,
    practice_site: Option<String>,
    is_stopping: AtomicBool,
}

impl State {
    fn new(engine: Arc<Engine>, options: Options) -> std::io::Result<Self> {
        ROOT.set(options.path_prefix);
        Ok(Self {
            response_cache: response_cache::ResponseCache::new(&engine.store, engine.response_cache_memory)
                .map_err(std::io::Error::other)?,
            engine,
            client_limiter: ClientLimiter::new(options.visitor_limit, options.trusted_proxies),
            metrics: Metrics::new(options.metrics.is_some()),
            request_log: options.request_log,
            content_policy: content_policy(options.map.as_ref()),
            map: options.map,
            is_demo: options.practice_site.is_some(),
            practice_site: options.practice_site,
            is_stopping: AtomicBool::new(false),
        })
    }

    fn searcher(&self) -> &Searcher {
        &self.engine.searcher
    }
}

/// Pictures come from the hotel sites and the tile server. Leaflet's two files are all else that is not ours.
fn content_policy(map: Option<&Map>) -> HeaderValue {
    let leaflet = |name| map.map(|map| format!(" {}", map.file(name))).unwrap_or_default();
    let policy = format!(
        "default-src 'none'; script-src 'self'{}; style-src 'self'{}; img-src 'self' data: https: http:; \
         connect-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'",
        leaflet("leaflet.js"),
        leaflet("leaflet.css")
    );
    HeaderValue::try_from(policy).expect("a parsed address is a header's value")
}

fn read() -> Route {
    web::route().guard(guard::Any(guard::Get()).or(guard::Head()))
}

/// These answer with the path prefix, and without.
fn probes(config: &mut web::ServiceConfig) {
    config.service(resource("/healthz", read().to(api::health), "GET, HEAD"));
    config.service(resource("/readyz", read().to(api::readiness), "GET, HEAD"));
}

fn routes(config: &mut web::ServiceConfig) {
    let routes = [
        ("/", read().to(pages::home)),
        ("", read().to(pages::home)),
        ("/search", read().to(pages::search)),
        ("/search.csv", read().to(pages::csv)),
        ("/hotels/{id}", read().to(pages::hotel)),
        ("/compare", read().to(pages::compare)),
        ("/api/v1/search", read().to(api::search)),
        ("/api/v1/flexible", read().to(api::flexible)),
        ("/api/v1/places", read().to(api::places)),
        ("/api/v1/hotels/{id}", read().to(api::hotel)),
        ("/api/v1/openapi.json", read().to(openapi::document)),
        ("/robots.txt", read().to(assets::robots)),
    ];
    let assets = assets::ASSETS.iter().map(|(path, content_type, body)| (*path, asset(read(), content_type, body)));
    for (path, route) in routes.into_iter().chain(assets) {
        config.service(resource(path, route, "GET, HEAD"));
    }
    config.service(resource("/api/v1/xml", web::post().to(xml::search), "POST"));
    config.configure(probes).configure(admin::configure);
    config.default_service(web::to(error::not_found));
}

fn resource(path: &str, route: Route, allowed: &'static str) -> Resource {
    web::resource(path)
        .route(route)
        .default_service(web::to(move |request, state| error::wrong_method(request, state, allowed)))
}

fn asset(route: Route, content_type: &'static str, body: &'static str) -> Route {
    route.to(move || async move {
        HttpResponse::Ok().content_type(content_type).insert_header(("Cache-Control", "max-age=600")).body(body)
    })
}

/// The server runs until it is told to stop, and then lets the requests under way end.
pub fn serve(engine: Arc<Engine>, options: Options, listener: TcpListener) -> std::io::Result<Server> {
    let (metrics, drain_time) = (options.metrics.as_ref().map(TcpListener::try_clone).transpose()?, options.drain_time);
    let state = web::Data::new(State::new(engine, options)?);
    if let Some(listener) = metrics {
        tokio::spawn(metrics::serve(state.clone(), listener)?);
    }
    let (own, signal) = (state.clone(), stop_signal()?);
    let stop = async move {
        signal.await;
        let again = stop_signal();
        own.is_stopping.store(true, Ordering::Relaxed);
        if let Some(again) = again.ok().filter(|_| !drain_time.is_zero()) {
            tracing::info!("serving for {} more, or until a second signal", humantime::format_duration(drain_time));
            let _ = tokio::time::timeout(drain_time, again).await;
        }
        tracing::info!("stopping, once the requests under way have ended");
    };
    let server = HttpServer::new(move || {
        let app = match ROOT.as_str() {
            "" => App::new().configure(routes),
            root => App::new()
                .service(web::scope(root).configure(routes))
                .configure(probes)
                .default_service(web::to(error::not_found)),
        };
        app.app_data(state.clone()).wrap(from_fn(observe::observe))
    });
    Ok(server.keep_alive(KEEP_ALIVE).shutdown_signal(stop).shutdown_timeout(GRACE_SECONDS).listen(listener)?.run())
}

#[cfg(unix)]
fn stop_signal() -> std::io::Result<impl Future<Output = ()>> {
    use tokio::signal::unix::{SignalKind, signal};
    let (mut interrupt, mut terminate) = (signal(SignalKind::interrupt())?, signal(SignalKind::terminate())?);
    Ok(async move {
        tokio::select! {
            _ = interrupt.recv() => {}
            _ = terminate.recv() => {}
        }
    })
}

#[cfg(not(unix))]
fn stop_signal() -> std::io::Result<impl Future<Output = ()>> {
    Ok(async { tokio::signal::ctrl_c().await.unwrap_or_default() })
}

#[cfg(test)]
mod tests;
