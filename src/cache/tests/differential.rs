//! Over the demo's sites, with their HTML, XML, steps and currencies: whatever has happened before, an `ok` answer is
//! the one that no cache would give. `PROMISE_SEEDS=50 cargo test differential` tries more seeds.

use super::market::{Market, offers, prices, report};
use crate::cache::{Mode, Outcome};
use crate::sites::Status;
use fastrand::Rng;

const SITES: [&str; 5] = ["larkspur", "nightjar", "posada", "tsubame", "zugvogel"];
const STEPS: usize = 45;

fn pick<'a>(rng: &mut Rng, choices: &[&'a str]) -> &'a str {
    choices[rng.usize(..choices.len())]
}

fn condition(rng: &mut Rng, depth: u8) -> String {
    match rng.u8(if depth == 0 { 3..7 } else { 0..7 }) {
        0 => format!("({} and {})", condition(rng, depth - 1), condition(rng, depth - 1)),
        1 => format!("({} or {})", condition(rng, depth - 1), condition(rng, depth - 1)),
        2 => format!("not {}", condition(rng, depth - 1)),
        3 => format!("stars {} {}", pick(rng, &["=", "<=", "!="]), rng.u8(2..=5)),
        4 => format!("price {} {}.5", pick(rng, &["<", ">="]), rng.u32(60..200)),
        5 => format!("beds = {}", rng.u8(1..=3)),
        _ => pick(rng, &["pool", "parking", "breakfast"]).to_owned(),
    }
}

/// Few trips and many filters, so that searches overlap in every way.
fn search(rng: &mut Rng) -> String {
    let (check_in, nights) = [(7, 2), (7, 2), (7, 2), (8, 1), (6, 5), (11, 2)][rng.usize(..6)];
    let parameters = [
        ("city", pick(rng, &["Bern", "Bern", "Bern", "Zermatt"]).to_owned()),
        ("check_in", format!("2027-05-{check_in:02}")),
        ("check_out", format!("2027-05-{:02}", check_in + nights)),
        ("adults", pick(rng, &["2", "2", "2", "2", "2", "3"]).to_owned()),
        ("currency", pick(rng, &["EUR", "EUR", "EUR", "CHF"]).to_owned()),
        ("stars", pick(rng, &["", "", "3", "4", "4,5", "2,3"]).to_owned()),
        ("facilities", pick(rng, &["", "", "", "parking", "wifi,breakfast"]).to_owned()),
        ("min_price", pick(rng, &["", "", "70", "99.99"]).to_owned()),
        ("max_price", pick(rng, &["", "100", "130.5", "180"]).to_owned()),
        ("where", if rng.bool() { condition(rng, 2) } else { String::new() }),
    ];
    parameters.map(|(name, value)| format!("{name}={value}")).join("&")
}

async fn run(seed: u64) -> [usize; 3] {
    let market = Market::new();
    let rng = &mut Rng::with_seed(seed);
    // On odd seeds the sites have caps and small page budgets, which a wider request would run into.
    let edits: &[_] = match seed % 2 {
        0 => &[],
        _ => &[
            ("a.more\", attr = \"href\" }", "a.more\", attr = \"href\" }\nmax_pages = 2"),
            ("page_size = 40", "page_size = 40\nmax_pages = 1"),
        ],
    };
    let uncached = market.server(Mode::Off, &SITES, edits).await;
    let mut cached = market.server(Mode::Semantic, &SITES, edits).await;
    let mut outcomes = [0; 3];
    for step in 0..STEPS {
        match rng.u8(0..16) {
            0 => market.wait_minutes(rng.u64(1..25)),
            1 => cached.0.store.evict().await,
            2 => {
                // Now and then the database loses all that would expire first.
                cached.0.store.cache("prices").limit_database_to(rng.u64(0..1_500_000));
                cached.0.store.sweep().await;
            }
            3 => {
                cached.stop().await;
                cached = market
                    .server_with_memory(Mode::Semantic, &SITES, edits, [200_000, 100_000_000][rng.usize(..2)])
                    .await;
            }
            _ => {}
        }
        let search = search(rng);
        let right = uncached.search(&search).await;
        let failing = if rng.u8(0..8) == 0 { vec![pick(rng, &SITES)] } else { Vec::new() };
        market.fail(&failing);
        let answer = cached.search(&search).await;
        market.fail(&[]);
        for site in SITES {
            let own = report(&answer, site);
            let theirs = report(&right, site);
            let context = format!("{site} is {:?} at seed {seed}, step {step}: {search}", own.status);
            let describe = if own.status == Status::Ok { offers } else { prices };
            let got = describe(&answer, site);
            let right = describe(&right, site);
            if theirs.status == Status::Ok {
                assert!(got.iter().all(|offer| right.contains(offer)), "a wrong offer: {context}");
                assert!(own.status == Status::Ok || failing.contains(&site), "{context}");
            }
            if own.status == Status::Ok {
                assert!(right.iter().all(|offer| got.contains(offer)), "an offer is missing: {context}");
                assert!(got.len() == right.len() || theirs.status == Status::Partial, "{context}");
                let kinds = [Outcome::Hit, Outcome::Partial, Outcome::Miss];
                let kind = kinds.iter().position(|kind| *kind == own.outcome()).unwrap();
                outcomes[kind] += 1;
            }
        }
        // Long enough for a failing site's suspension to end.
        market.wait_minutes(failing.len() as u64);
    }
    outcomes
}

#[tokio::test(flavor = "multi_thread")]
async fn the_cache_never_changes_an_answer() {
    let seeds = std::env::var("PROMISE_SEEDS").map_or(4, |seeds| seeds.parse().unwrap());
    let mut totals = [0; 3];
    for seed in 0..seeds {
        for (total, count) in totals.iter_mut().zip(run(seed).await) {
            *total += count;
        }
    }
    assert!(
        totals.iter().all(|count| *count >= 20),
        "too few hits, partial hits or misses to show anything: {totals:?}"
    );
}
