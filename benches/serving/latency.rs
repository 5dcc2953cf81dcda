//! How long a search takes that must ask the sites, and how that grows with a city's size.

use crate::support::market::{LARGE_CITY, Market, SiteBehaviour, day};
use crate::support::median;
use crate::support::server::{Server, trip};
use crate::{prompt_market, verdict};
use std::time::{Duration, Instant};

/// How long each site takes in the cold searches, in milliseconds. The last one blocks us.
const DELAYS: [u64; 6] = [100, 200, 300, 500, 150, 0];
const SLOWEST_SITE: usize = 3;
const CITIES: [&str; 7] = ["Lisbon", "Porto", "Bern", "Oslo", "Vienna", "Prague", "Rome"];

/// The figures that [`city_costs`] measures, in its order.
const COSTS: [&str; 4] =
    ["The city's first search, ms", "New dates, ms", "A page with new filters, ms", "Memory for 27 stays, MB"];

/// A page for a city that was never searched, and one for new dates, against the slowest site's own time.
pub async fn cold() {
    let market = Market::start(|site| SiteBehaviour::After(Duration::from_millis(DELAYS[site])));
    let folder = tempfile::tempdir().unwrap();
    let server = Server::start(&market, folder.path(), "", &[]);
    let client = reqwest::Client::builder().no_proxy().build().unwrap();
    let mut site_times = Vec::new();
    let mut new_city = Vec::new();
    let mut new_dates = Vec::new();
    for city in CITIES {
        let direct = format!("{}/{SLOWEST_SITE}?city={city}&lat=1&lon=1&from={}&nights=2", market.origin, day(0));
        let site_time = milliseconds(async { client.get(direct).send().await.unwrap().bytes().await }).await;
        site_times.push(site_time);
        new_city.push(page_milliseconds(&server, &trip(city, 0, 2)).await / site_time);
        new_dates.push(page_milliseconds(&server, &trip(city, 20, 2)).await / site_time);
    }
    // For each city, five sites are asked twice and one directly. The one that blocks us is asked once in all.
    assert_eq!(market.requests(), CITIES.len() * 11 + 1);
    let new_city = median(new_city);
    let new_dates = median(new_dates);
    println!("The slowest site takes {:.0} ms.", median(site_times));
    println!("A cold page takes {new_dates:.3} times that, and {new_city:.3} in a city that was never searched.");
    println!("At most 1.05: {}.", verdict(new_city.max(new_dates) <= 1.05));
}

pub async fn growth() {
    let market = prompt_market();
    let mut small_runs = Vec::new();
    let mut large_runs = Vec::new();
    for _ in 0..3 {
        small_runs.push(city_costs(&market, "Lisbon").await);
        large_runs.push(city_costs(&market, LARGE_CITY).await);
    }
    println!("| | 300 hotels | 3,000 | Times | At most 10 |\n| --- | ---: | ---: | ---: | --- |");
    for (nth, label) in COSTS.into_iter().enumerate() {
        let small = median(small_runs.iter().map(|run| run[nth]).collect());
        let large = median(large_runs.iter().map(|run| run[nth]).collect());
        println!("| {label} | {small:.1} | {large:.1} | {:.1} | {} |", large / small, verdict(large <= 10.0 * small));
    }
}

async fn city_costs(market: &Market, city: &str) -> [f64; COSTS.len()] {
    let folder = tempfile::tempdir().unwrap();
    let server = Server::start(market, folder.path(), "", &["--cache-memory", "4GB"]);
    let idle_megabytes = server.megabytes();
    let first_search = milliseconds(server.search(&trip(city, 0, 2))).await;
    let mut new_dates = Vec::new();
    for nth in 1..20 {
        tokio::time::sleep(Duration::from_millis(200)).await;
        new_dates.push(milliseconds(server.search(&trip(city, 10 * nth, 2))).await);
    }
    server.search_nearby_days(city, 5).await;
    let mut new_filters = Vec::new();
    for max_price in 150..350 {
        let search = format!("{}&stars=3,4&max_price={max_price}", trip(city, 5, 2));
        new_filters.push(page_milliseconds(&server, &search).await);
    }
    [first_search, median(new_dates), median(new_filters), server.megabytes() - idle_megabytes]
}

/// The time to the last byte of a results page.
async fn page_milliseconds(server: &Server, search: &str) -> f64 {
    milliseconds(async { server.get(&format!("/search?{search}")).await.bytes().await }).await
}

async fn milliseconds<T>(work: impl Future<Output = T>) -> f64 {
    let began = Instant::now();
    work.await;
    began.elapsed().as_secs_f64() * 1000.0
}
