//! 10,000 watches over 500 trips: what a round of checks asks of the sites, and how visitors fare meanwhile.
//! Run with `cargo bench --bench watches`. It needs Linux, and takes about eight minutes.

mod support;

use futures_util::{StreamExt, stream};
use serde_json::{Value, json};
use std::path::Path;
use std::time::{Duration, Instant};
use support::cpu_seconds;
use support::market::{Market, SiteBehaviour, WHOLE_SITES, day};
use support::server::{Server, trip};

const CITIES: [&str; 10] = ["Lisbon", "Porto", "Bern", "Oslo", "Vienna", "Prague", "Rome", "Graz", "Lyon", "Ghent"];
const TRIPS: usize = 500;
const WATCHES: usize = 10_000;
const SITE_DELAY: Duration = Duration::from_millis(100);
/// It is short, so that each round finds the last one's lists expired.
const TTL: Duration = Duration::from_secs(20);
const QUIET_TIME: Duration = Duration::from_secs(30);
/// One visitor's search in so many is for new dates.
const COLD_EVERY: usize = 20;

/// A server, and where its metrics are.
struct WatchingServer {
    server: Server,
    metrics_url: String,
}

/// What one stretch of visits saw. Times are in milliseconds.
#[derive(Default)]
struct Visits {
    cached: Vec<f64>,
    cold: Vec<f64>,
    requests: usize,
}

impl WatchingServer {
    fn start(market: &Market, folder: &Path, interval: &str) -> Self {
        let address = std::net::TcpListener::bind("127.0.0.1:0").unwrap().local_addr().unwrap();
        let options = format!(
            "--watches public --max-watches-per-visitor {WATCHES} --watch-interval {interval} --metrics-listen {address}"
        );
        let settings = format!("ttl = '{}s'", TTL.as_secs());
        let server = Server::start_over(WHOLE_SITES, market, folder, &settings, &Vec::from_iter(options.split(' ')));
        Self { server, metrics_url: format!("http://{address}/metrics") }
    }

    async fn checks(&self) -> usize {
        let client = reqwest::Client::builder().no_proxy().build().unwrap();
        let text = client.get(&self.metrics_url).send().await.unwrap().text().await.unwrap();
        assert!(text.contains("hyperhotel_watch_checks_total{outcome=\"failed\"} 0.0"), "some checks failed");
        let count = text.lines().find_map(|line| line.strip_prefix("hyperhotel_watch_checks_total{outcome=\"ok\"} "));
        count.unwrap().parse::<f64>().unwrap() as usize
    }
}

/// Of each trip's twenty watches, ten are of one hotel each, and ten are of searches with filters of their own.
async fn add_watches(server: &Server) {
    let add_for_trip = async |nth: usize| {
        let (city, ahead) = (CITIES[nth % CITIES.len()], (nth / CITIES.len()) as u64);
        let answer = server.search(&trip(city, ahead, 2)).await;
        for own in 0..WATCHES / TRIPS {
            let mut body = json!({"city": city, "check_in": day(ahead), "check_out": day(ahead + 2)});
            if own % 2 == 0 {
                body["hotel"] = answer["hotels"][own]["id"].clone();
            } else {
                body["stars"] = (1 + own % 5).into();
                body["min_rating"] = (6 + own / 10).into();
                body["below"] = (40 + own).into();
            }
            assert_eq!(server.post("/api/v1/watches", &body).await.status(), 201);
        }
    };
    stream::iter(0..TRIPS).for_each_concurrent(4, add_for_trip).await;
}

/// One visitor searches ten times a second, each time with new filters, until `is_over`.
async fn visit(server: &Server, city: &str, mut is_over: impl AsyncFnMut() -> bool) -> Visits {
    let mut visits = Visits::default();
    for nth in 0.. {
        let is_cold = nth % COLD_EVERY == 0;
        if is_cold && is_over().await {
            break;
        }
        let search =
            format!("/api/v1/search?{}&min_price={}", trip(city, (nth / COLD_EVERY) as u64, 2), nth % COLD_EVERY);
        let began = Instant::now();
        let body = server.get(&search).await.bytes().await.unwrap();
        let time = began.elapsed().as_secs_f64() * 1000.0;
        let answer: Value = serde_json::from_slice(&body).unwrap();
        let sites = answer["sites"].as_array().unwrap();
        let requests: u64 = sites.iter().map(|site| site["requests"].as_u64().unwrap()).sum();
        assert!(answer["complete"] == true && (requests > 0) == is_cold);
        visits.requests += requests as usize;
        if is_cold { &mut visits.cold } else { &mut visits.cached }.push(time);
        tokio::time::sleep(Duration::from_millis(100)).await;
    }
    visits
}

fn percentile(times: &[f64], percent: usize) -> f64 {
    let mut sorted = times.to_vec();
    sorted.sort_by(f64::total_cmp);
    sorted[sorted.len() * percent / 100]
}

impl Visits {
    fn figures(&self) -> [f64; 3] {
        [percentile(&self.cached, 50), percentile(&self.cached, 99), percentile(&self.cold, 50)]
    }
}

#[tokio::main]
async fn main() {
    let market = Market::start(|_| SiteBehaviour::After(SITE_DELAY));
    let folder = tempfile::tempdir().unwrap();
    let idle = WatchingServer::start(&market, folder.path(), "3h");
    add_watches(&idle.server).await;
    tokio::time::sleep(TTL).await;
    let began = Instant::now();
    let quiet = visit(&idle.server, "Bremen", async || began.elapsed() > QUIET_TIME).await.figures();
    drop(idle);

    println!("| Checks | Seconds | CPU, s | Requests | Cached search, ms | Its 99th percentile | Cold search, ms |");
    println!("| None | | | | {:.1} | {:.1} | {:.0} |", quiet[0], quiet[1], quiet[2]);
    // A start with a shorter interval brings every check into it.
    for (name, interval, city) in [("Spread over 3 minutes", "3m", "Turin"), ("All due at once", "1s", "Malmo")] {
        let before = market.requests();
        let busy = WatchingServer::start(&market, folder.path(), interval);
        let began = Instant::now();
        let mut checks = 0;
        let is_over = async || {
            checks = busy.checks().await;
            checks >= WATCHES
        };
        let visits = visit(&busy.server, city, is_over).await;
        let requests = market.requests() - before - visits.requests;
        let cpu = cpu_seconds(busy.server.process.id());
        let cell = |(own, usual): (f64, f64)| format!("{own:.1} ({:.2}×)", own / usual);
        let cells = Vec::from_iter(visits.figures().into_iter().zip(quiet).map(cell)).join(" | ");
        println!("| {name}: {checks} | {:.0} | {cpu:.0} | {requests} | {cells} |", began.elapsed().as_secs_f64());
        drop(busy);
        tokio::time::sleep(TTL).await;
    }
    println!(
        "One request for each trip and site makes {}, and one for each watch {}.",
        TRIPS * WHOLE_SITES,
        WATCHES * WHOLE_SITES
    );
}
