//! The DICE paper's study, repeated on the demo's sites. Run with `cargo bench --bench paper`.
//! It needs `squid`, prints the tables of `docs/performance.md`, and draws `docs/paper-study.svg`.

mod chart;
mod squid;
mod workload;

use futures_util::future::join_all;
use hyperhotel::internals::{BaseDefinitions, Behaviour, Demo, Engine, Form, Mode, Settings};
use squid::Squid;
use std::time::{Duration, Instant};

const ROUND_TRIP: Duration = Duration::from_millis(25);
const CHECKPOINTS: [usize; 4] = [100, 500, 1000, 1500];
const GROUPS: [(&str, &[&str]); 2] =
    [("Calendar site", &["nightjar"]), ("Stay-priced sites", &["larkspur", "tsubame", "zugvogel"])];
const CACHES: [(&str, Mode); 4] =
    [("No cache", Mode::Off), ("Squid", Mode::Off), ("exact", Mode::Exact), ("semantic", Mode::Semantic)];

/// The total cost of a run's queries up to a checkpoint.
#[derive(Clone, Copy)]
struct Cost {
    requests: f64,
    bytes: f64,
    seconds: f64,
    network_seconds: f64,
    /// How many offers were found. It must be the same under every cache.
    offers: usize,
}

/// Each run has sites of its own, so that runs can share the time that they spend waiting.
async fn run(sites: &[&str], (name, cache): (&str, Mode)) -> Vec<Cost> {
    let demo = Demo::start(Behaviour::Distant(ROUND_TRIP)).unwrap();
    let folder = tempfile::tempdir().unwrap();
    let mut texts: Vec<_> = demo.wrappers.iter().filter(|(id, _)| sites.contains(id)).cloned().collect();
    let _squid = (name == "Squid").then(|| Squid::in_front_of(&mut texts));
    let wrappers = BaseDefinitions::of(&texts);
    let engine = Engine::start(Settings { wrappers, cache, ..demo.settings(folder.path()) }).await.unwrap();
    engine.searcher.exchange.refresh_if_old().await;
    hyperhotel::internals::start_jobs(&engine);

    let mut cost = Vec::new();
    let mut offers = 0;
    let began = Instant::now();
    for (nth, search) in workload::searches().take(CHECKPOINTS[3]).enumerate() {
        let answer = engine.searcher.search(&engine.searcher.parse(&Form::from_query_string(&search)).unwrap()).await;
        assert!(answer.is_complete(), "{name} did not answer {search} in full");
        offers += answer.hotels.iter().map(|hotel| hotel.offers.len()).sum::<usize>();
        if CHECKPOINTS.contains(&(nth + 1)) {
            let request_stats = demo.request_stats.lock();
            let seconds = began.elapsed().as_secs_f64();
            let network_seconds = request_stats.busy.as_secs_f64();
            cost.push(Cost {
                requests: request_stats.requests as f64,
                bytes: request_stats.bytes as f64,
                seconds,
                network_seconds,
                offers,
            });
        }
    }
    cost
}

fn print_table(group: &str, runs: &[Vec<Cost>]) {
    println!(
        "\n{group}:\n\n| Queries | Cache | Requests | MB | ms a query | Network's share |\n| ---: | --- | ---: | ---: | ---: | ---: |"
    );
    for (at, queries) in CHECKPOINTS.into_iter().enumerate() {
        for ((name, _), run) in CACHES.iter().zip(runs) {
            let own = run[at];
            let none = runs[0][at];
            assert_eq!(own.offers, none.offers, "{name} changed an answer");
            let share = |part: f64, whole: f64| format!("{:.0}%", 100.0 * part / whole);
            let requests = format!("{} ({})", own.requests, share(own.requests, none.requests));
            let bytes = format!("{:.1} ({})", own.bytes / 1e6, share(own.bytes, none.bytes));
            let time = format!("{:.1} ({})", own.seconds * 1000.0 / queries as f64, share(own.seconds, none.seconds));
            println!(
                "| {queries} | {name} | {requests} | {bytes} | {time} | {} |",
                share(own.network_seconds, own.seconds)
            );
        }
    }
}

#[tokio::main]
async fn main() {
    let mut groups = Vec::new();
    for (group, sites) in GROUPS {
        let runs = join_all(CACHES.map(|cache| tokio::spawn(run(sites, cache)))).await;
        let runs: Vec<_> = runs.into_iter().map(Result::unwrap).collect();
        print_table(group, &runs);
        groups.push(runs);
    }
    let semantic = groups[0][3][1];
    let none = groups[0][0][1];
    let met = semantic.requests < 0.5 * none.requests
        && semantic.seconds < 0.613 * none.seconds
        && semantic.bytes < 0.85 * none.bytes;
    println!(
        "\nThe paper's three figures, at its 500 queries on the calendar site: {}",
        if met { "beaten" } else { "MISSED" }
    );
    std::fs::write(concat!(env!("CARGO_MANIFEST_DIR"), "/docs/paper-study.svg"), chart::draw(&groups)).unwrap();
}
