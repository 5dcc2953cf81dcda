//! The server's options, and the state that all requests share.

use super::client_limiter::ClientLimiter;
use super::map::Map;
use super::request_metrics::RequestMetrics;
use super::response_cache::ResponseCache;
use super::root::ROOT;
use crate::demo::PriceLevel;
use crate::engine::Engine;
use crate::model::RateLimit;
use crate::search::Searcher;
use crate::store::MemoryUsage;
use actix_web::http::header::HeaderValue;
use ipnet::IpNet;
use std::net::TcpListener;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

/// The setting for which requests are logged, and with what. One that fails on our side always is.
#[derive(Clone, Copy, Default, PartialEq, clap::ValueEnum)]
pub enum RequestLog {
    #[default]
    Off,
    /// Method, route, status and time
    Anonymous,
    /// Also the visitor's address, and the search
    Full,
}

/// The settings of the web server that an operator chooses.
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
    /// `None` if there is no `/mcp`.
    pub mcp: Option<McpOptions>,
    /// In the demo: the address of the site that has no wrapper yet.
    pub practice_site: Option<String>,
    /// In the demo: the invented sites' prices, which a watch's page can lower.
    pub price_level: Option<Arc<PriceLevel>>,
}

/// The settings of `/mcp`.
pub struct McpOptions {
    /// Each request must bear it, if there is one.
    pub token: Option<String>,
}

/// The state that all requests share. Every handler is given it.
pub struct State {
    pub engine: Arc<Engine>,
    pub client_limiter: ClientLimiter,
    pub response_cache: ResponseCache,
    pub metrics: RequestMetrics,
    pub request_log: RequestLog,
    pub content_policy: HeaderValue,
    pub map: Option<Map>,
    pub mcp: Option<McpOptions>,
    /// Whether the hotels are invented, which every page then says.
    pub is_demo: bool,
    pub practice_site: Option<String>,
    pub price_level: Option<Arc<PriceLevel>>,
    pub is_stopping: AtomicBool,
}

impl State {
    pub fn new(engine: Arc<Engine>, options: Options) -> Self {
        ROOT.set(options.path_prefix);
        Self {
            response_cache: ResponseCache::new(engine.response_cache_memory),
            engine,
            client_limiter: ClientLimiter::new(options.visitor_limit, options.trusted_proxies),
            metrics: RequestMetrics::new(options.metrics.is_some()),
            request_log: options.request_log,
            content_policy: content_policy(options.map.as_ref()),
            map: options.map,
            mcp: options.mcp,
            is_demo: options.practice_site.is_some(),
            practice_site: options.practice_site,
            price_level: options.price_level,
            is_stopping: AtomicBool::new(false),
        }
    }

    /// What each table and cache holds in memory, by name.
    pub fn memory_usages(&self) -> Vec<MemoryUsage> {
        let mut all = self.engine.memory_usages();
        all.push(self.response_cache.memory_usage());
        all.sort_by_key(|memory_usage| memory_usage.table);
        all
    }

    pub fn searcher(&self) -> &Searcher {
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
