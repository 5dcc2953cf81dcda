//! The pages and the API. Handlers parse, call `search`, and render.

mod admin;
mod api;
mod assets;
mod client_limiter;
mod connections;
mod cookies;
mod error;
mod gzip;
mod html;
mod language;
mod layout;
pub mod map;
mod mcp;
mod metrics;
mod observe;
mod openapi;
mod pages;
mod request_metrics;
mod response_cache;
mod root;
mod routing;
mod search_fields;
mod server_url;
mod slow_body;
mod state;
mod watches;
mod xml;

pub use state::{McpOptions, Options, RequestLog};

use crate::engine::Engine;
use actix_web::dev::Server;
use actix_web::middleware::from_fn;
use actix_web::{App, HttpResponse, HttpServer, Route, web};
use connections::ConnectionLimit;
use root::ROOT;
use routing::{read, resource};
use state::State;
use std::net::TcpListener;
use std::sync::Arc;
use std::sync::atomic::Ordering;
use std::time::Duration;

/// How long requests that are under way may take to end, once the server has stopped accepting more.
const GRACE_SECONDS: u64 = 20;
/// Longer than proxies keep an idle connection, so that none sends a request on one just as we close it.
const KEEP_ALIVE: Duration = Duration::from_secs(75);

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
        ("/language", read().to(language::switch)),
        ("/suggestions.json", read().to(pages::suggestions)),
        ("/messages.json", read().to(pages::script_messages)),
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
    config.configure(probes).configure(watches::configure).configure(admin::configure);
    config.default_service(web::to(error::not_found));
}

fn asset(route: Route, content_type: &'static str, body: &'static str) -> Route {
    route.to(move || async move {
        HttpResponse::Ok().content_type(content_type).insert_header(("Cache-Control", "max-age=600")).body(body)
    })
}

/// The server runs until it is told to stop, and then lets the requests under way end.
pub fn serve(engine: Arc<Engine>, options: Options, listener: TcpListener) -> std::io::Result<Server> {
    let metrics = options.metrics.as_ref().map(TcpListener::try_clone).transpose()?;
    let drain_time = options.drain_time;
    let state = web::Data::new(State::new(engine, options));
    if let Some(listener) = metrics {
        tokio::spawn(metrics::serve(state.clone(), listener)?);
    }
    let own = state.clone();
    let signal = stop_signal()?;
    let stop = async move {
        signal.await;
        let again = stop_signal();
        own.is_stopping.store(true, Ordering::Relaxed);
        if let Ok(again) = again
            && !drain_time.is_zero()
        {
            tracing::info!("serving for {} more, or until a second signal", humantime::format_duration(drain_time));
            tokio::select! {
                () = again => {}
                () = tokio::time::sleep(drain_time) => {}
            }
        }
        tracing::info!("stopping, once the requests under way have ended");
    };
    let server = HttpServer::new(move || {
        let all_routes = |config: &mut web::ServiceConfig| {
            mcp::configure(config, &state);
            routes(config);
        };
        let app = match ROOT.as_str() {
            "" => App::new().configure(all_routes),
            root => App::new()
                .service(web::scope(root).configure(all_routes))
                .configure(probes)
                .default_service(web::to(error::not_found)),
        };
        app.app_data(state.clone()).wrap(from_fn(observe::observe))
    });
    let limit = ConnectionLimit::new();
    let server = server.workers(limit.workers).max_connections(limit.for_each_worker);
    let server = server.on_connect(move |_, connection| drop(connection.insert(limit.count_one())));
    Ok(server.keep_alive(KEEP_ALIVE).shutdown_signal(stop).shutdown_timeout(GRACE_SECONDS).listen(listener)?.run())
}

#[cfg(unix)]
pub fn stop_signal() -> std::io::Result<impl Future<Output = ()>> {
    use tokio::signal::unix::{SignalKind, signal};
    let mut interrupt = signal(SignalKind::interrupt())?;
    let mut terminate = signal(SignalKind::terminate())?;
    Ok(async move {
        tokio::select! {
            _ = interrupt.recv() => {}
            _ = terminate.recv() => {}
        }
    })
}

#[cfg(not(unix))]
pub fn stop_signal() -> std::io::Result<impl Future<Output = ()>> {
    Ok(async { tokio::signal::ctrl_c().await.unwrap_or_default() })
}

#[cfg(test)]
mod tests;
