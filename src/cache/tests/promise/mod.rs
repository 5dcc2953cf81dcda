//! The promise: the cache never makes an answer worse. Random searches meet changing sites, faults, evictions and
//! restarts, and each reply is judged by an oracle. `PROMISE_SEEDS=50 cargo test promise` tries more seeds.

mod judge;
mod oracle;
mod sites;
mod world;

use crate::cache::Mode;
use crate::db::Location;
use crate::engine::{Engine, Settings};
use crate::exchange::RatesSource;
use crate::model::{Clock, Currency};
use crate::output::json::SearchReply;
use crate::query::Form;
use crate::sites::catalog::BaseDefinitions;
use fastrand::Rng;
use judge::Judge;
use oracle::{DOLLARS_A_EURO, Search};
use serde_json::Value;
use sites::Sites;
use std::collections::BTreeMap;
use std::path::Path;
use std::sync::Arc;
use std::time::Duration;
use world::{SITES, World};

const STEPS: usize = 120;

async fn start(sites: &Sites, folder: &Path, clock: &Clock, cache_memory: u64) -> Arc<Engine> {
    let rates = folder.join("rates.xml");
    std::fs::write(&rates, format!("<Cube time='2027-03-01'><Cube currency='USD' rate='{DOLLARS_A_EURO}'/></Cube>"))
        .unwrap();
    let settings = Settings {
        wrappers: BaseDefinitions::BuiltIn(SITES.map(|site| (site.id(), sites.wrapper(site))).into()),
        database: Location::Sqlite(folder.into()),
        switches: Default::default(),
        allow_private_sites: true,
        exchange_rates: vec![RatesSource::File(rates)],
        geocoder: None,
        currency: Currency::EUR,
        cache: Mode::Semantic,
        cache_memory,
        cache_disk: 1_000_000_000,
        history_days: 0,
        max_searches: 10,
        watches: Default::default(),
        clock: clock.clone(),
    };
    let engine = Engine::start(settings).await.unwrap();
    for entry in engine.catalog.entries() {
        entry.wrapper.as_ref().unwrap();
    }
    engine.searcher.upkeep().await;
    engine
}

/// The search as the API gives it, but with the hotels of all its pages.
async fn reply(engine: &Engine, search: &Search, offset: usize) -> Value {
    let form = Form::from_iter(search.parameters()).with("offset", [offset.to_string()]);
    let query = engine.searcher.parse(&form).unwrap();
    let mut answer = engine.searcher.search(&query).await;
    let page = std::mem::take(&mut answer.hotels);
    answer.hotels = answer.all_hotels(query.sort);
    let part_of_all = answer.hotels.iter().skip(offset).take(search.limit);
    assert!(
        page.iter().map(|hotel| hotel.id).eq(part_of_all.map(|hotel| hotel.id)),
        "a page differs from its part of the list"
    );
    serde_json::to_value(SearchReply::new(&query, &answer)).unwrap()
}

/// Adds to `seen` how often each status and outcome came.
async fn run(seed: u64, seen: &mut BTreeMap<String, usize>) {
    let rng = &mut Rng::with_seed(seed);
    let clock = Clock::stopped("2027-03-01T08:00:00Z");
    let folder = tempfile::tempdir().unwrap();
    let sites = Sites::start(World::new(rng, clock.now()));
    let mut engine = start(&sites, folder.path(), &clock, 100_000_000).await;
    let mut judge = Judge::default();
    for step in 0..STEPS {
        clock.advance(Duration::from_secs(1));
        match rng.u8(0..24) {
            0 | 1 => clock.advance(Duration::from_secs(60 * rng.u64(1..35))),
            2..=6 => sites.state.lock().world.change(rng, clock.now()),
            7 => engine.store.evict().await,
            8 => {
                engine.searcher.cache.settle().await;
                // Now and then the database loses all that would expire first.
                engine.store.cache("prices").limit_database_to(rng.u64(0..300_000));
                engine.store.sweep().await;
                judge.forget_offers();
            }
            9 => {
                engine.searcher.cache.settle().await;
                engine = start(&sites, folder.path(), &clock, [100_000, 100_000_000][rng.usize(..2)]).await;
            }
            _ => {}
        }
        let search = Search::random(rng);
        let failing = (rng.u8(..8) == 0).then(|| SITES[rng.usize(..SITES.len())]);
        sites.state.lock().failing = failing;
        let whole = reply(&engine, &search, [0, 0, 3][rng.usize(..3)]).await;

        let context =
            format!("at seed {seed}, step {step}: {}", Form::from_iter(search.parameters()).to_query_string());
        let verdict = judge.check(&sites.state.lock().world, &search, &whole, failing, clock.now());
        verdict.unwrap_or_else(|fault| panic!("{fault}, {context}"));
        for site in whole["sites"].as_array().unwrap() {
            let status = if site["complete_below"].is_null() { site["status"].as_str().unwrap() } else { "proven" };
            *seen.entry(format!("{status} {}", site["cache"].as_str().unwrap())).or_default() += 1;
        }
        if failing.is_some() {
            // Long enough for the site's suspension to end.
            clock.advance(Duration::from_secs(330));
        }
    }
    for (first, last) in judge.first_and_latest_ids() {
        let today = async |id: &str| engine.searcher.resolver.resolve(id).await.unwrap()[0].hotel;
        assert_eq!(today(first).await, today(last).await, "an old id leads elsewhere, at seed {seed}");
    }
}

#[tokio::test(flavor = "multi_thread")]
async fn the_cache_never_makes_an_answer_worse() {
    let seeds = std::env::var("PROMISE_SEEDS").map_or(4, |seeds| seeds.parse().unwrap());
    let mut seen = BTreeMap::new();
    for seed in 0..seeds {
        run(seed, &mut seen).await;
    }
    let count =
        |kind: &str| seen.iter().filter(|(own, _)| own.starts_with(kind)).map(|(_, count)| count).sum::<usize>();
    let answered = ["ok hit", "ok partial", "ok miss", "partial hit", "partial miss", "proven hit", "proven miss"];
    for kind in answered.into_iter().chain(["stale", "failed", "skipped"]) {
        assert!(count(kind) >= 3, "too few answers were `{kind}` to show anything: {seen:?}");
    }
}
