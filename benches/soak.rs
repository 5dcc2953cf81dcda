//! Ten minutes of load over failing, slow and oversized sites, with every answer checked.
//! Run with `cargo bench --bench soak`. A number after `--` sets the seconds. It needs Linux.

mod support;

use futures_util::future::join_all;
use serde_json::Value;
use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet};
use std::time::{Duration, Instant};
use support::market::{self, FACILITIES, Market, SITES, SiteBehaviour, WHOLE_SITES, day};
use support::median;
use support::server::{Server, trip};

const VISITORS: u64 = 24;
const CITIES: [&str; 8] = ["Lisbon", "Porto", "Bern", "Oslo", "Vienna", "Prague", "Rome", "Dublin"];
const SETTINGS: &str = "timeout = '2s'\nttl = '2m'\nmax_suspension = '2s'";
const OPTIONS: [&str; 6] = ["--cache-memory", "32MB", "--cache-disk", "300MB", "--max-searches", "8"];

/// The first site is sound, the second fails, the third hangs, and the fourth sends too much.
fn site_behaviour(site: usize) -> SiteBehaviour {
    match (site, fastrand::u8(..100)) {
        (1, ..30) => SiteBehaviour::Error,
        (2, ..10) => SiteBehaviour::After(Duration::from_secs(4)),
        (3, ..4) => SiteBehaviour::Oversized,
        _ => SiteBehaviour::After(Duration::from_millis(fastrand::u64(10..150))),
    }
}

/// One random search of a simulated visitor.
struct Search {
    city: &'static str,
    ahead: u64,
    nights: u64,
    stars: Option<u64>,
    facility: Option<&'static str>,
    max_price: u64,
}

/// What all the visitors have seen so far, for the final report.
#[derive(Default)]
struct Observations {
    statuses: BTreeMap<u16, usize>,
    site_statuses: BTreeMap<String, usize>,
    trips: BTreeSet<String>,
    offers: usize,
    refusals: Vec<f64>,
}

impl Search {
    /// Half are for a few popular trips, and half for any of 33,600.
    fn random(rng: &mut fastrand::Rng) -> Self {
        let (days, nights) = if rng.bool() { (2, 1) } else { (600, 7) };
        Self {
            city: rng.choice(CITIES).unwrap(),
            ahead: rng.u64(..days),
            nights: rng.u64(1..=nights),
            stars: rng.bool().then(|| rng.u64(1..=5)),
            facility: rng.bool().then(|| rng.choice(FACILITIES).unwrap()),
            max_price: rng.u64(90..260),
        }
    }

    fn parameters(&self) -> String {
        let trip = trip(self.city, self.ahead, self.nights);
        let stars = self.stars.map(|stars| stars.to_string()).unwrap_or_default();
        format!("{trip}&stars={stars}&facilities={}&max_price={}", self.facility.unwrap_or_default(), self.max_price)
    }

    /// A site that is `ok` gave all of its offers that pass. Any other gave some of them, and nothing else.
    fn check(&self, answer: &Value, observations: &mut Observations) {
        let shown = answer["hotels"].as_array().unwrap().iter().flat_map(|hotel| hotel["offers"].as_array().unwrap());
        for (nth, site) in SITES.into_iter().enumerate().take(WHOLE_SITES) {
            let passes = |offer: &market::Offer| {
                self.stars.is_none_or(|stars| stars == offer.stars)
                    && self.facility.is_none_or(|facility| offer.facilities.contains(&facility))
                    && offer.cents <= self.max_price * 100 * self.nights
            };
            let line = |offer: market::Offer| {
                format!("\"{}\" \"{}.{:02}\"", offer.hotel, offer.cents / 100, offer.cents % 100)
            };
            let truth: BTreeSet<_> =
                market::offers(nth, self.city, day(self.ahead), self.nights).filter(passes).map(line).collect();
            let own: Vec<_> = shown
                .clone()
                .filter(|offer| offer["site"] == site)
                .map(|offer| format!("{} {}", offer["listing"], offer["total"]))
                .collect();
            let status = answer["sites"].as_array().unwrap().iter().find(|own| own["id"] == site).unwrap()["status"]
                .as_str()
                .unwrap();
            let distinct = BTreeSet::from_iter(own.iter().cloned());
            assert!(
                own.len() == distinct.len() && distinct.is_subset(&truth) && (status != "ok" || distinct == truth),
                "{site} is wrong in {}",
                self.parameters()
            );
            observations.offers += own.len();
            *observations.site_statuses.entry(status.to_owned()).or_default() += 1;
        }
    }
}

async fn visit(server: &Server, seed: u64, until: Instant, observations: &RefCell<Observations>) {
    let mut rng = fastrand::Rng::with_seed(seed);
    while Instant::now() < until {
        let search = Search::random(&mut rng);
        let is_page = rng.u8(..4) == 0;
        let began = Instant::now();
        let path = if is_page { "/search?" } else { "/api/v1/search?limit=1000&" };
        let reply = server.get(&format!("{path}{}", search.parameters())).await;
        let status = reply.status().as_u16();
        let says_when = reply.headers().contains_key("Retry-After");
        let body = reply.bytes().await.unwrap();
        {
            let observations = &mut *observations.borrow_mut();
            *observations.statuses.entry(status).or_default() += 1;
            match status {
                200 if is_page => {}
                200 => search.check(&serde_json::from_slice(&body).unwrap(), observations),
                503 if says_when => observations.refusals.push(began.elapsed().as_secs_f64() * 1000.0),
                _ => panic!("{status} for {}", search.parameters()),
            }
            if status == 200 {
                observations.trips.insert(trip(search.city, search.ahead, search.nights));
            }
        }
        tokio::time::sleep(Duration::from_millis(rng.u64(..400))).await;
    }
}

#[tokio::main]
async fn main() {
    let seconds = std::env::args().find_map(|word| word.parse().ok()).unwrap_or(600);
    let market = Market::start(site_behaviour);
    let folder = tempfile::tempdir().unwrap();
    let observations = RefCell::default();
    let server = Server::start_over(WHOLE_SITES, &market, folder.path(), SETTINGS, &OPTIONS);
    let until = Instant::now() + Duration::from_secs(seconds);
    let watch = async {
        let mut samples = Vec::new();
        while Instant::now() < until {
            tokio::time::sleep(Duration::from_secs(1)).await;
            samples.push(server.megabytes());
        }
        samples
    };
    let (_, memory) =
        tokio::join!(join_all((0..VISITORS).map(|seed| visit(&server, seed, until, &observations))), watch);

    let Observations { statuses, site_statuses, trips, offers, refusals } = observations.into_inner();
    let fifths: Vec<_> = memory.chunks_exact(memory.len() / 5).map(|samples| median(samples.to_vec())).collect();
    println!("Replies: {statuses:?}. Sites: {site_statuses:?}.");
    println!(
        "{} distinct trips, {} requests to the sites, and {offers} offers checked. None was wrong.",
        trips.len(),
        market.requests()
    );
    println!("A refusal took {:.1} ms, as the median.", median(refusals));
    println!(
        "Resident MB, the median of each fifth: {fifths:.0?}. The peak: {:.0}.",
        memory.iter().copied().fold(0.0, f64::max)
    );
    assert!(!std::fs::read_to_string(folder.path().join("log")).unwrap().contains("panicked"));
    assert!(fifths[4] <= 1.15 * fifths[1], "memory grew by more than 15% after the warming up");
}
