//! The pages and the API. Handlers parse, call `search`, and render.

mod admin;
mod api;
mod assets;
mod cookies;
mod error;
mod locale;
pub mod map;
mod openapi;
mod pages;
mod root;
mod visitors;
mod xml;

use crate::engine::Engine;
use crate::model::RateLimit;
use crate::search::Searcher;
use actix_web::dev::Server;
use actix_web::middleware::{Compress, DefaultHeaders};
use actix_web::{App, HttpResponse, HttpServer, Resource, Route, guard, web};
use map::Map;
use root::ROOT;
use std::net::TcpListener;
use std::sync::Arc;
use visitors::Visitors;

#[derive(Default)]
pub struct Options {
    pub visitor_limit: Option<RateLimit>,
    pub map: Option<Map>,
    /// In the demo: the address of the site that has no wrapper yet.
    pub practice_site: Option<String>,
}

pub struct State {
    engine: Arc<Engine>,
    visitors: Visitors,
    map: Option<Map>,
    /// Whether the hotels are invented, which every page then says.
    is_demo: bool,
    practice_site: Option<String>,
}

impl State {
    pub fn new(engine: Arc<Engine>, Options { visitor_limit, map, practice_site }: Options) -> Self {
        Self { engine, visitors: Visitors::new(visitor_limit), map, is_demo: practice_site.is_some(), practice_site }
    }

    fn searcher(&self) -> &Searcher {
        &self.engine.searcher
    }

    /// Pictures come from the hotel sites and the tile server. Leaflet's two files are all else that is not ours.
    fn content_policy(&self) -> String {
        let leaflet = |name| self.map.as_ref().map(|map| format!(" {}", map.file(name))).unwrap_or_default();
        format!(
            "default-src 'none'; script-src 'self'{}; style-src 'self'{}; img-src 'self' data: https: http:; \
             connect-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'",
            leaflet("leaflet.js"),
            leaflet("leaflet.css")
        )
    }
}

fn routes(config: &mut web::ServiceConfig) {
    let read = || web::route().guard(guard::Any(guard::Get()).or(guard::Head()));
    let routes = [
        ("/", read().to(pages::home)),
        ("/search", read().to(pages::search)),
        ("/search.csv", read().to(pages::csv)),
        ("/hotels/{id}", read().to(pages::hotel)),
        ("/compare", read().to(pages::compare)),
        ("/api/v1/search", read().to(api::search)),
        ("/api/v1/flexible", read().to(api::flexible)),
        ("/api/v1/places", read().to(api::places)),
        ("/api/v1/hotels/{id}", read().to(api::hotel)),
        ("/api/v1/openapi.json", read().to(openapi::document)),
        ("/healthz", read().to(api::health)),
    ];
    let assets = assets::ASSETS.iter().map(|(path, content_type, body)| (*path, asset(read(), content_type, body)));
    for (path, route) in routes.into_iter().chain(assets) {
        config.service(resource(path, route, "GET, HEAD"));
    }
    config.service(resource("/api/v1/xml", web::post().to(xml::search), "POST"));
    config.configure(admin::configure);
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

pub fn serve(state: State, listener: TcpListener) -> std::io::Result<Server> {
    let state = web::Data::new(state);
    let server = HttpServer::new(move || {
        let headers = DefaultHeaders::new()
            .add(("Content-Security-Policy", state.content_policy()))
            .add(("Referrer-Policy", "no-referrer"))
            .add(("X-Content-Type-Options", "nosniff"));
        App::new().app_data(state.clone()).wrap(headers).wrap(Compress::default()).configure(routes)
    });
    Ok(server.shutdown_timeout(10).listen(listener)?.run())
}
