//! The whole server's speed and size. Run with `cargo bench --bench serving`. It needs Linux, wrk and Varnish.
//! Beside four sites that list everything, there is always one that shows its top 25 and one that blocks us.
//! Words after `--` choose parts: `rates`, `mixed`, `stays`, `cold`, `growth`, `start`, `shared`.

mod load;
#[path = "../../tests/support/postgres.rs"]
mod postgres;
#[path = "../support/mod.rs"]
mod support;

use load::{Varnish, rate};
use std::time::{Duration, Instant};
use support::market::{Conduct, LARGE_CITY, Market, SITES, WHOLE_SITES, day};
use support::median;
use support::server::{Server, trip};

const ROUNDS: usize = 5;

fn prompt_market() -> Market {
    Market::start(|_| Conduct::After(Duration::ZERO))
}

fn verdict(holds: bool) -> &'static str {
    if holds { "met" } else { "NOT MET" }
}

async fn milliseconds<T>(work: impl Future<Output = T>) -> f64 {
    let began = Instant::now();
    work.await;
    began.elapsed().as_secs_f64() * 1000.0
}

/// Varnish and the server take turns, so that each ratio is of one moment.
async fn rates() {
    let (market, folder, search) = (prompt_market(), tempfile::tempdir().unwrap(), trip("Lisbon", 5, 2));
    let server = Server::start(&market, folder.path(), "", &[]);
    server.search_nearby_days("Lisbon", 5).await;
    let answer = server.search(&format!("{search}&limit=1000")).await;
    let offers: usize =
        answer["hotels"].as_array().unwrap().iter().map(|hotel| hotel["offers"].as_array().unwrap().len()).sum();
    assert_eq!((answer["total"].as_u64(), offers), (Some(300), 1025));
    let (varnish, requests) = (Varnish::in_front_of(&server.origin), market.requests());

    println!(
        "| Reply | kB | Varnish, a second | Repeated | Of Varnish | New filters | Of Varnish |\n| --- | ---: | ---: | ---: | ---: | ---: | ---: |"
    );
    for (label, path, is_gzipped) in [
        ("Page, gzip", "/search", true),
        ("Page", "/search", false),
        ("JSON, gzip", "/api/v1/search", true),
        ("JSON", "/api/v1/search", false),
    ] {
        let [theirs, ours] = [&varnish.origin, &server.origin].map(|origin| format!("{origin}{path}?{search}"));
        let client = reqwest::Client::builder().no_proxy().no_gzip().build().unwrap();
        let mut bytes = 0;
        for url in [&ours, &ours, &theirs] {
            let reply = client
                .get(url)
                .header("Accept-Encoding", if is_gzipped { "gzip" } else { "identity" })
                .send()
                .await
                .unwrap();
            bytes = reply.bytes().await.unwrap().len();
        }
        let rounds: Vec<_> = (0..ROUNDS)
            .map(|_| [rate(&theirs, is_gzipped, false), rate(&ours, is_gzipped, false), rate(&ours, is_gzipped, true)])
            .collect();
        let [theirs, repeated, new] = [0, 1, 2].map(|nth| median(rounds.iter().map(|round| round[nth]).collect()));
        let [of_repeated, of_new] =
            [1, 2].map(|nth| median(rounds.iter().map(|round| round[nth] / round[0]).collect()));
        println!(
            "| {label} | {:.1} | {theirs:.0} | {repeated:.0} | {of_repeated:.2} | {new:.0} | {of_new:.3} |",
            bytes as f64 / 1000.0
        );
        if label == "Page, gzip" {
            eprintln!(
                "At least 1.2 repeated: {}. At least 0.15 with new filters: {}.",
                verdict(of_repeated >= 1.2),
                verdict(of_new >= 0.15)
            );
        }
    }
    assert_eq!(market.requests(), requests, "every search was inside cached coverage");
}

/// The server's processor time for one gzipped page with new filters, in microseconds.
fn page_cost(server: &Server, city: &str) -> f64 {
    let began = support::cpu_seconds(server.process.id());
    let rate = rate(&format!("{}/search?{}", server.origin, trip(city, 5, 2)), true, true);
    (support::cpu_seconds(server.process.id()) - began) * 1e6 / (rate * f64::from(load::SECONDS))
}

/// Measures two servers in turn. Returns each one's median cost of a page, and the median of the second's over the first's.
fn compare_page_costs(servers: &[Server; 2], city: &str) -> [f64; 3] {
    let rounds: Vec<_> = (0..ROUNDS).map(|_| servers.each_ref().map(|server| page_cost(server, city))).collect();
    let [first, second] = [0, 1].map(|nth| median(rounds.iter().map(|round| round[nth]).collect()));
    [first, second, median(rounds.iter().map(|round| round[1] / round[0]).collect())]
}

/// What a capped site and a blocked one add to the cost of a page.
async fn mixed() {
    let market = prompt_market();
    let folders = [(); 2].map(|()| tempfile::tempdir().unwrap());
    let servers = [
        Server::start_over(WHOLE_SITES, &market, folders[0].path(), "", &[]),
        Server::start_over(SITES.len(), &market, folders[1].path(), "", &[]),
    ];
    for server in &servers {
        server.search_nearby_days("Lisbon", 5).await;
    }
    let [whole, mixed, ratio] = compare_page_costs(&servers, "Lisbon");
    println!("A page costs {whole:.0} µs with whole lists alone, and {mixed:.0} µs with a top 25 and a blocked site.");
    println!("That is {ratio:.2} times. At most 1.5: {}.", verdict(ratio <= 1.5));
}

/// What six more cached stays add to the cost of a large city's page, at the default memory.
async fn stays() {
    let market = prompt_market();
    let folders = [(); 2].map(|()| tempfile::tempdir().unwrap());
    let servers = folders.each_ref().map(|folder| Server::start(&market, folder.path(), "", &[]));
    servers[0].search(&trip(LARGE_CITY, 5, 2)).await;
    servers[1].search_nearby_days(LARGE_CITY, 5).await;
    let [one, seven, ratio] = compare_page_costs(&servers, LARGE_CITY);
    println!("A page of 3,000 hotels costs {one:.0} µs with one stay cached, and {seven:.0} µs with seven.");
    println!("That is {ratio:.2} times. At most 3: {}.", verdict(ratio <= 3.0));
}

async fn cold() {
    const CITIES: [&str; 7] = ["Lisbon", "Porto", "Bern", "Oslo", "Vienna", "Prague", "Rome"];
    let (market, folder) = (
        Market::start(|site| Conduct::After(Duration::from_millis([100, 200, 300, 500, 150, 0][site]))),
        tempfile::tempdir().unwrap(),
    );
    let (server, client) =
        (Server::start(&market, folder.path(), "", &[]), reqwest::Client::builder().no_proxy().build().unwrap());
    let (mut own, mut ratios) = (Vec::new(), [Vec::new(), Vec::new()]);
    for city in CITIES {
        let direct = format!("{}/3?city={city}&lat=1&lon=1&from={}&nights=2", market.origin, day(0));
        let slowest = milliseconds(async { client.get(direct).send().await.unwrap().bytes().await }).await;
        own.push(slowest);
        for (ahead, ratios) in ratios.iter_mut().enumerate() {
            ratios.push(
                milliseconds(async {
                    server.get(&format!("/search?{}", trip(city, 20 * ahead as u64, 2))).await.bytes().await
                })
                .await
                    / slowest,
            );
        }
    }
    assert_eq!(market.requests(), CITIES.len() * 11 + 1);
    let [new_city, new_dates] = ratios.map(median);
    println!(
        "The slowest site takes {:.0} ms. A cold page takes {new_dates:.3} times that, and {new_city:.3} in a city whose hotels were never matched.",
        median(own)
    );
    println!("At most 1.05: {}.", verdict(new_city.max(new_dates) <= 1.05));
}

/// A first search, one for new dates, and a page with new filters, in ms. Then the MB that 27 stays add.
async fn costs(market: &Market, city: &str) -> [f64; 4] {
    let folder = tempfile::tempdir().unwrap();
    let server = Server::start(market, folder.path(), "", &["--cache-memory", "4GB"]);
    let (idle, first) = (server.megabytes(), milliseconds(server.search(&trip(city, 0, 2))).await);
    let (mut dates, mut filters) = (Vec::new(), Vec::new());
    for nth in 1..20 {
        tokio::time::sleep(Duration::from_millis(200)).await;
        dates.push(milliseconds(server.search(&trip(city, 10 * nth, 2))).await);
    }
    server.search_nearby_days(city, 5).await;
    for nth in 0..200 {
        filters.push(
            milliseconds(async {
                server
                    .get(&format!("/search?{}&stars=3,4&max_price={}", trip(city, 5, 2), 150 + nth))
                    .await
                    .bytes()
                    .await
            })
            .await,
        );
    }
    [first, median(dates), median(filters), server.megabytes() - idle]
}

async fn growth() {
    let (market, mut runs) = (prompt_market(), Vec::new());
    for _ in 0..3 {
        runs.push([costs(&market, "Lisbon").await, costs(&market, LARGE_CITY).await]);
    }
    println!("| | 300 hotels | 3,000 | Times | At most 10 |\n| --- | ---: | ---: | ---: | --- |");
    for (nth, label) in
        ["The city's first search, ms", "New dates, ms", "A page with new filters, ms", "Memory for 27 stays, MB"]
            .into_iter()
            .enumerate()
    {
        let [small, large] = [0, 1].map(|size| median(runs.iter().map(|run| run[size][nth]).collect()));
        println!("| {label} | {small:.1} | {large:.1} | {:.1} | {} |", large / small, verdict(large <= 10.0 * small));
    }
}

async fn start() {
    let (market, folder) = (prompt_market(), tempfile::tempdir().unwrap());
    for stays in [1, 2000] {
        let server = Server::start(&market, folder.path(), "ttl = '1d'", &[]);
        for nth in 0..stays {
            server.search(&trip("Lisbon", nth % 600, 1 + nth / 600)).await;
        }
        tokio::time::sleep(Duration::from_secs(2)).await;
        drop(server);
        let server = Server::start(&market, folder.path(), "ttl = '1d'", &[]);
        tokio::time::sleep(Duration::from_secs(7)).await;
        let idle = server.megabytes();
        drop(server);
        let (requests, began) = (market.requests(), Instant::now());
        let server = Server::start(&market, folder.path(), "ttl = '1d'", &[]);
        server.search(&trip("Lisbon", 0, 1)).await;
        let ready = began.elapsed().as_secs_f64();
        assert_eq!(market.requests(), requests);
        tokio::time::sleep(Duration::from_secs(7)).await;
        let (stored, used) = (
            std::fs::metadata(folder.path().join("hyperhotel-data/hyperhotel.db")).unwrap().len() as f64 / 1e6,
            server.megabytes(),
        );
        println!(
            "With {} lists in {stored:.0} MB: a cached search is answered {ready:.2} s after the start ({}), and it idles at {idle:.0} MB ({}), or {used:.0} after that search.",
            5 * stays,
            verdict(ready <= 1.0),
            verdict(idle < 60.0)
        );
    }
}

/// What one cold search, and its first use on another server, cost the servers and PostgreSQL.
async fn shared() {
    const SEARCHES: u64 = 300;
    let (market, database, folders) =
        (prompt_market(), postgres::Postgres::start(), [(); 2].map(|()| tempfile::tempdir().unwrap()));
    let servers =
        folders.each_ref().map(|folder| Server::start(&market, folder.path(), "", &["--database-url", &database.url]));
    servers[0].search(&trip("Lisbon", 700, 2)).await;
    for (server, label) in servers.iter().zip(["A cold search", "Its first use on the other server"]) {
        let (cpu, requests, bytes) = (
            [support::cpu_seconds(server.process.id()), support::cpu_seconds(database.pid())],
            market.requests(),
            database.bytes(),
        );
        for nth in 0..SEARCHES {
            server.search(&trip("Lisbon", nth, 2)).await;
        }
        tokio::time::sleep(Duration::from_secs(6)).await;
        let each = |total: f64| total * 1000.0 / SEARCHES as f64;
        let (ours, theirs) = (
            each(support::cpu_seconds(server.process.id()) - cpu[0]),
            each(support::cpu_seconds(database.pid()) - cpu[1]),
        );
        let (requests, stored) =
            ((market.requests() - requests) as u64 / SEARCHES, (database.bytes() - bytes) / 1000 / SEARCHES);
        println!(
            "{label}: {requests} requests, {ours:.1} ms of the server's CPU, {theirs:.1} ms of PostgreSQL's, and {stored} kB stored."
        );
    }
}

#[tokio::main]
async fn main() {
    let chosen: Vec<_> = std::env::args().skip(1).filter(|word| !word.starts_with('-')).collect();
    let is_chosen = |part: &str| {
        (chosen.is_empty() || chosen.iter().any(|word| word == part)).then(|| println!("\n## {part}\n")).is_some()
    };
    if is_chosen("rates") {
        rates().await;
    }
    if is_chosen("mixed") {
        mixed().await;
    }
    if is_chosen("stays") {
        stays().await;
    }
    if is_chosen("cold") {
        cold().await;
    }
    if is_chosen("growth") {
        growth().await;
    }
    if is_chosen("start") {
        start().await;
    }
    if is_chosen("shared") {
        shared().await;
    }
}
