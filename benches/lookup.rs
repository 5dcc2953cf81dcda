//! How the time to decide between a hit and a remainder grows with the cache. Run with `cargo bench --bench lookup`.

use hyperhotel::internals::{Behaviour, Demo, Engine, Form, MaxAge, Settings, subqueries};
use std::time::Instant;

const REGIONS_PER_VIEW: usize = 4;
const DECISIONS: usize = 20_000;

/// A subquery to time, and whether the cache should cover it.
struct Lookup<S> {
    subquery: S,
    is_hit: bool,
}

/// The median of five runs, in microseconds, with `regions` cached. Half the searches are hits.
async fn time_a_decision(demo: &Demo, regions: usize) -> f64 {
    let folder = tempfile::tempdir().unwrap();
    let settings = Settings { cache_memory: 4_000_000_000, ..demo.settings(folder.path()) };
    let engine = Engine::start(settings).await.unwrap();
    let searcher = &engine.searcher;
    let sites = searcher.sites.all();
    let site = sites.iter().find(|site| site.wrapper.id == "larkspur").unwrap();
    let subquery = |view: usize, min: usize, max: usize| {
        let check_in = chrono::Utc::now().date_naive() + chrono::Days::new(10 + view as u64 % 500);
        let check_out = check_in + chrono::Days::new(1 + view as u64 / 500);
        let form =
            format!("city=Lisbon&check_in={check_in}&check_out={check_out}&stars=3,4&min_price={min}&max_price={max}");
        let query = searcher.parse(&Form::from_query_string(&form)).unwrap();
        subqueries(&site.wrapper, &query, &Default::default()).unwrap().remove(0)
    };
    let views = regions / REGIONS_PER_VIEW;
    let stock: Vec<_> = (0..regions)
        .map(|nth| subquery(nth / REGIONS_PER_VIEW, nth % REGIONS_PER_VIEW * 50, nth % REGIONS_PER_VIEW * 50 + 50))
        .collect();
    for batch in stock.chunks(5000) {
        searcher.cache.stock(site, batch).await.unwrap();
    }
    searcher.upkeep().await;
    let is_covered = async |subquery: &_| {
        let snapshot = searcher.cache.snapshot(site, subquery, MaxAge::Ttl).await;
        snapshot.cover(&site.wrapper, subquery).missing.is_empty()
    };
    for subquery in stock.iter().step_by(REGIONS_PER_VIEW) {
        assert!(is_covered(subquery).await);
    }

    let mut rng = fastrand::Rng::with_seed(1);
    let searches: Vec<_> = (0..DECISIONS)
        .map(|nth| {
            let is_hit = nth % 2 == 0;
            let max_price = if is_hit { 160 } else { 260 };
            Lookup { subquery: subquery(rng.usize(..views), 40, max_price), is_hit }
        })
        .collect();
    let mut times = Vec::new();
    for _ in 0..5 {
        let began = Instant::now();
        for Lookup { subquery, is_hit } in &searches {
            assert_eq!(is_covered(subquery).await, *is_hit);
        }
        times.push(began.elapsed().as_secs_f64() * 1e6 / DECISIONS as f64);
    }
    times.sort_by(f64::total_cmp);
    times[2]
}

#[tokio::main]
async fn main() {
    let demo = Demo::start(Behaviour::Steady).unwrap();
    let small = time_a_decision(&demo, 1000).await;
    let large = time_a_decision(&demo, 100_000).await;
    assert_eq!(demo.request_stats.lock().requests, 0);
    let verdict = if large <= 2.0 * small { "met" } else { "MISSED" };
    println!(
        "A decision: {small:.1} µs with 1,000 regions, {large:.1} µs with 100,000: {:.2} times (at most 2: {verdict})",
        large / small
    );
}
