//! Prometheus metrics. They have a listener of their own, so they are public only if the operator makes them so.

use super::state::State;
use crate::sites::SiteCounts;
use crate::watches::{Channel, Watch, Watches};
use actix_web::dev::Server;
use actix_web::{App, HttpResponse, HttpServer, web};
use prometheus_client::encoding::text::encode;
use prometheus_client::metrics::counter::{ConstCounter, Counter};
use prometheus_client::metrics::family::Family;
use prometheus_client::metrics::gauge::{ConstGauge, Gauge};
use prometheus_client::registry::Registry;
use std::net::TcpListener;
use std::sync::atomic::AtomicU64;

/// One series: its labels, and its value.
type Sample = (Vec<(&'static str, String)>, f64);

pub fn serve(state: web::Data<State>, listener: TcpListener) -> std::io::Result<Server> {
    let app = move || App::new().app_data(state.clone()).route("/metrics", web::get().to(scrape));
    Ok(HttpServer::new(app).workers(1).disable_signals().listen(listener)?.run())
}

fn counters(registry: &mut Registry, name: &str, help: &str, samples: impl IntoIterator<Item = Sample>) {
    let family = Family::<_, Counter<f64, AtomicU64>>::default();
    for (labels, value) in samples {
        family.get_or_create(&labels).inc_by(value);
    }
    registry.register(name, help, family);
}

fn gauges(registry: &mut Registry, name: &str, help: &str, samples: impl IntoIterator<Item = Sample>) {
    let family = Family::<_, Gauge<f64, AtomicU64>>::default();
    for (labels, value) in samples {
        family.get_or_create(&labels).set(value);
    }
    registry.register(name, help, family);
}

async fn scrape(state: web::Data<State>) -> HttpResponse {
    let mut registry = Registry::with_prefix("hyperhotel");
    registry.register("http_requests", "Replies, by route and status", state.metrics.replies.clone());
    registry.register("http_request_duration_seconds", "Time until a reply begins", state.metrics.times.clone());
    sites(&mut registry, &state).await;
    watches(&mut registry, &state.engine.watches).await;

    let engine = &state.engine;
    let tables = state.memory_usages();
    let table = |name: &str, bytes: usize| (vec![("table", name.to_owned())], bytes as f64);
    gauges(
        &mut registry,
        "memory_bytes",
        "The store's estimate of each table",
        tables.iter().map(|own| table(own.table, own.bytes)),
    );
    gauges(
        &mut registry,
        "memory_budget_bytes",
        "Each table's budget",
        tables.iter().map(|own| table(own.table, own.budget)),
    );
    let plain = |value: i64| ConstGauge::new(value);
    registry.register(
        "database_up",
        "1 unless it is unreachable or refuses writes",
        plain(engine.database.outage().is_none().into()),
    );
    registry.register(
        "exchange_rates_old",
        "1 if even the newest are more than five days old",
        plain(engine.searcher.exchange.old_date().is_some().into()),
    );
    registry.register(
        "free_search_places",
        "How many more searches may go to the sites now",
        plain(engine.searcher.search_permits.available_permits() as i64),
    );

    let mut text = String::new();
    match encode(&mut text, &registry) {
        Ok(()) => {
            HttpResponse::Ok().content_type("application/openmetrics-text; version=1.0.0; charset=utf-8").body(text)
        }
        Err(_) => HttpResponse::InternalServerError().finish(),
    }
}

async fn sites(registry: &mut Registry, state: &State) {
    let engine = &state.engine;
    let sites = state.engine.searcher.sites.all();
    let all: Vec<_> = sites.iter().map(|site| (site.wrapper.id.clone(), site.state.metrics.since_start())).collect();
    let each =
        |value: fn(&SiteCounts) -> f64| all.iter().map(move |(id, counts)| (vec![("site", id.clone())], value(counts)));
    let by = |id: &String, label, word: &str, value: u64| {
        (vec![("site", id.clone()), (label, word.to_owned())], value as f64)
    };
    let outcomes = all.iter().flat_map(|(id, own)| {
        [("hit", own.hits), ("partial", own.partials), ("miss", own.misses)]
            .map(|(word, count)| by(id, "cache", word, count))
    });
    counters(registry, "site_searches", "Searches, by what the cache did", outcomes);
    counters(registry, "site_requests", "Requests that searches made", each(|counts| counts.requests as f64));
    counters(
        registry,
        "site_requests_without_cache",
        "A low estimate of what they would have made",
        each(|counts| counts.requests_without_cache as f64),
    );
    counters(registry, "site_lists", "Lists fetched", each(|counts| counts.lists() as f64));
    counters(registry, "site_list_seconds", "Time spent fetching lists", each(|counts| counts.time.as_secs_f64()));
    let faults =
        all.iter().flat_map(|(id, own)| own.faults.iter().map(|(cause, count)| by(id, "cause", cause, *count)));
    counters(registry, "site_faults", "Lists that were cut short", faults);

    let mut quotas = Vec::new();
    let mut suspended = Vec::new();
    let mut broken = Vec::new();
    let breakages = engine.database.documents::<crate::learn::Breakage>("").await.unwrap_or_default();
    for site in sites.iter() {
        let id = &site.wrapper.id;
        let flag = |is: bool| (vec![("site", site.wrapper.id.clone())], f64::from(is));
        let usage = site.quota_tracker.iter().flat_map(|quota_tracker| quota_tracker.usage());
        for own in usage {
            let left = own.quota.requests.saturating_sub(own.used);
            quotas.push(by(id, "period", own.quota.period_name, left.into()));
        }
        suspended.push(flag(site.state.suspension(engine.searcher.clock.now()).is_some()));
        broken.push(flag(breakages.iter().any(|(own, breakage)| own == id && breakage.is_met_by(&site.version))));
    }
    gauges(registry, "site_quota_left", "Requests left in each quota", quotas);
    gauges(registry, "site_resting", "1 while a failing site is left alone", suspended);
    gauges(registry, "site_broken", "1 while its markup seems to have changed", broken);
}

/// The gauges are of all servers together, and are left out while the database is away.
async fn watches(registry: &mut Registry, watches: &Watches) {
    let work = watches.counters.get();
    let outcome = |word: &str, count: u64| (vec![("outcome", word.to_owned())], count as f64);
    let checks = [outcome("ok", work.checks), outcome("failed", work.failed_checks)];
    counters(registry, "watch_checks", "Checks of watches, by whether any site answered", checks);
    registry.register("watch_site_requests", "Requests that checks made", ConstCounter::new(work.site_requests));
    let deliveries = Channel::ALL.into_iter().flat_map(|channel| {
        let attempts = work.attempts(channel);
        [("ok", attempts.delivered), ("failed", attempts.failed)].map(|(word, count)| {
            (vec![("channel", channel.key().to_owned()), ("outcome", word.to_owned())], count as f64)
        })
    });
    counters(registry, "watch_deliveries", "Attempts to deliver a message", deliveries);

    let Ok(counts) = watches.count().await else { return };
    let in_state = |state: &str| (vec![("state", state.to_owned())], counts.in_state(state) as f64);
    gauges(registry, "watches", "Watches, by state", Watch::STATE_KEYS.map(in_state));
    registry.register("watches_late", "Watches whose check is an interval overdue", ConstGauge::new(counts.late));
    registry.register(
        "watches_undelivered",
        "Watches with a channel whose last attempt failed",
        ConstGauge::new(counts.undelivered),
    );
}
