//! How many pages the server gives from its cache, and what each costs.

use crate::load::{self, Load, Varnish};
use crate::support::market::{LARGE_CITY, SITES, WHOLE_SITES};
use crate::support::server::{Server, trip};
use crate::support::{cpu_seconds, median};
use crate::{prompt_market, verdict};

const ROUNDS: usize = 5;

/// One round's requests a second.
struct Rates {
    varnish: f64,
    repeated: f64,
    new_filters: f64,
}

/// Two servers' median costs of a page in microseconds, and the median of the second's over the first's.
struct PageCosts {
    first: f64,
    second: f64,
    ratio: f64,
}

/// Varnish and the server take turns, so that each ratio is of one moment.
pub async fn rates() {
    let market = prompt_market();
    let folder = tempfile::tempdir().unwrap();
    let search = trip("Lisbon", 5, 2);
    let server = Server::start(&market, folder.path(), "", &[]);
    server.search_nearby_days("Lisbon", 5).await;
    let answer = server.search(&format!("{search}&limit=1000")).await;
    let hotels = answer["hotels"].as_array().unwrap();
    assert_eq!(hotels.len(), 300);
    assert_eq!(hotels.iter().map(|hotel| hotel["offers"].as_array().unwrap().len()).sum::<usize>(), 1025);
    let varnish = Varnish::in_front_of(&server.origin);
    let requests_before = market.requests();

    println!("| Reply | kB | Varnish, a second | Repeated | Of Varnish | New filters | Of Varnish |");
    println!("| --- | ---: | ---: | ---: | ---: | ---: | ---: |");
    for (label, path, is_gzipped) in [
        ("Page, gzip", "/search", true),
        ("Page", "/search", false),
        ("JSON, gzip", "/api/v1/search", true),
        ("JSON", "/api/v1/search", false),
    ] {
        let theirs = format!("{}{path}?{search}", varnish.origin);
        let ours = format!("{}{path}?{search}", server.origin);
        // The server keeps a reply once it is a repeat, and Varnish at once.
        reply_bytes(&ours, is_gzipped).await;
        reply_bytes(&ours, is_gzipped).await;
        let kilobytes = reply_bytes(&theirs, is_gzipped).await as f64 / 1000.0;

        let round = |_| Rates {
            varnish: Load { url: &theirs, is_gzipped, has_new_filters: false }.rate(),
            repeated: Load { url: &ours, is_gzipped, has_new_filters: false }.rate(),
            new_filters: Load { url: &ours, is_gzipped, has_new_filters: true }.rate(),
        };
        let rounds: Vec<_> = (0..ROUNDS).map(round).collect();
        let median_of = |figure: fn(&Rates) -> f64| median(rounds.iter().map(figure).collect());
        let repeated_ratio = median_of(|rates| rates.repeated / rates.varnish);
        let new_filters_ratio = median_of(|rates| rates.new_filters / rates.varnish);
        println!(
            "| {label} | {kilobytes:.1} | {:.0} | {:.0} | {repeated_ratio:.2} | {:.0} | {new_filters_ratio:.3} |",
            median_of(|rates| rates.varnish),
            median_of(|rates| rates.repeated),
            median_of(|rates| rates.new_filters),
        );
        if label == "Page, gzip" {
            eprintln!("At least 1.2 repeated: {}.", verdict(repeated_ratio >= 1.2));
            eprintln!("At least 0.15 with new filters: {}.", verdict(new_filters_ratio >= 0.15));
        }
    }
    assert_eq!(market.requests(), requests_before, "every search was inside cached coverage");
}

/// What a capped site and a blocked one add to the cost of a page.
pub async fn mixed() {
    let market = prompt_market();
    let folders = [(); 2].map(|()| tempfile::tempdir().unwrap());
    let servers = [
        Server::start_over(WHOLE_SITES, &market, folders[0].path(), "", &[]),
        Server::start_over(SITES.len(), &market, folders[1].path(), "", &[]),
    ];
    for server in &servers {
        server.search_nearby_days("Lisbon", 5).await;
    }
    let PageCosts { first, second, ratio } = compare_page_costs(&servers, "Lisbon");
    println!("A page costs {first:.0} µs with whole lists alone, and {second:.0} µs with a top 25 and a blocked site.");
    println!("That is {ratio:.2} times. At most 1.5: {}.", verdict(ratio <= 1.5));
}

/// What six more cached stays add to the cost of a large city's page, at the default memory.
pub async fn stays() {
    let market = prompt_market();
    let folders = [(); 2].map(|()| tempfile::tempdir().unwrap());
    let servers = folders.each_ref().map(|folder| Server::start(&market, folder.path(), "", &[]));
    servers[0].search(&trip(LARGE_CITY, 5, 2)).await;
    servers[1].search_nearby_days(LARGE_CITY, 5).await;
    let PageCosts { first, second, ratio } = compare_page_costs(&servers, LARGE_CITY);
    println!("A page of 3,000 hotels costs {first:.0} µs with one stay cached, and {second:.0} µs with seven.");
    println!("That is {ratio:.2} times. At most 3: {}.", verdict(ratio <= 3.0));
}

/// The size of one reply as it is sent.
async fn reply_bytes(url: &str, is_gzipped: bool) -> usize {
    let client = reqwest::Client::builder().no_proxy().no_gzip().build().unwrap();
    let encoding = if is_gzipped { "gzip" } else { "identity" };
    let reply = client.get(url).header("Accept-Encoding", encoding).send().await.unwrap();
    reply.bytes().await.unwrap().len()
}

/// Measures the two servers in turn.
fn compare_page_costs(servers: &[Server; 2], city: &str) -> PageCosts {
    let rounds: Vec<_> = (0..ROUNDS).map(|_| servers.each_ref().map(|server| page_cost(server, city))).collect();
    PageCosts {
        first: median(rounds.iter().map(|[first, _]| *first).collect()),
        second: median(rounds.iter().map(|[_, second]| *second).collect()),
        ratio: median(rounds.iter().map(|[first, second]| second / first).collect()),
    }
}

/// The server's processor time for one gzipped page with new filters, in microseconds.
fn page_cost(server: &Server, city: &str) -> f64 {
    let url = format!("{}/search?{}", server.origin, trip(city, 5, 2));
    let seconds_before = cpu_seconds(server.process.id());
    let pages = Load { url: &url, is_gzipped: true, has_new_filters: true }.rate() * f64::from(load::SECONDS);
    (cpu_seconds(server.process.id()) - seconds_before) * 1e6 / pages
}
