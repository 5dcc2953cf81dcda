//! What each released format stored opens whole. `tests/fixtures/make-database.sh` made these folders.

use super::*;
use crate::admin::probe::Probe;
use crate::admin::trial::replay_fixtures;
use crate::query::Form;
use serde_json::Value;
use std::path::Path;

const FORMATS: [&str; 1] = ["tests/fixtures/format-7"];

/// At the time of `answer`. The guard keeps it from asking any site, so all that it shows was stored.
async fn open(folder: &Path, answer: &Value) -> Arc<Engine> {
    let offers = answer["hotels"].as_array().unwrap().iter().flat_map(|hotel| hotel["offers"].as_array().unwrap());
    let link: url::Url =
        offers.clone().find(|offer| offer["site"] == "larkspur").unwrap()["url"].as_str().unwrap().parse().unwrap();
    let clock = Clock::stopped(offers.map(|offer| offer["fetched_at"].as_str().unwrap()).max().unwrap());
    let settings = Settings {
        wrappers: BaseDefinitions::BuiltIn(Vec::new()),
        database: Location::Sqlite(folder.into()),
        switches: Default::default(),
        allow_private_sites: false,
        exchange_rates: vec![RatesSource::Url(link.join("/rates.xml").unwrap())],
        geocoder: None,
        currency: Currency::EUR,
        cache: Mode::Semantic,
        cache_memory: 10_000_000,
        cache_disk: 10_000_000,
        history_days: 30,
        max_searches: 1,
        watches: Default::default(),
        clock,
    };
    Engine::start(settings).await.unwrap()
}

async fn assert_keeps_what_cannot_be_fetched(engine: &Engine, answer: &Value) {
    engine.access.sign_in("the fixture’s password", [127, 0, 0, 1].into()).await.unwrap();
    let sites = engine.searcher.sites.all();
    assert_eq!(Vec::from_iter(sites.iter().map(|site| site.wrapper.id.as_str())), ["larkspur", "nightjar"]);
    assert!(engine.catalog.entry("zugvogel").unwrap().is_switched_off());
    assert_eq!(
        (sites[0].secrets.get("key"), sites[0].quota_tracker.as_ref().unwrap().usage()[0].used),
        (Some("not-a-real-key"), 8)
    );
    assert_eq!(sites[0].state.drift_detector.last_good_search().unwrap().city, "Zermatt, Switzerland");
    assert!(matches!(&replay_fixtures(&engine.database, &sites[0].wrapper).await.unwrap()[..], [(_, Ok(_))]));
    assert_eq!(engine.database.document::<Probe>("larkspur").await.unwrap().unwrap().findings.len(), 4);
    let prices = engine
        .database
        .prices_seen("2657928 2027-05-07 2027-05-09 2 [] 1", "larkspur", Default::default())
        .await
        .unwrap();
    assert!(prices[0].1.len() > 20);
    // An admin joined two of one site's listings, which the matcher would never do.
    let listings = engine.searcher.resolver.resolve(answer["hotels"][0]["id"].as_str().unwrap()).await.unwrap();
    assert_eq!(listings.iter().filter(|listing| listing.site == "larkspur").count(), 2);
}

fn stored(format: &str, file: &str) -> Vec<u8> {
    std::fs::read(Path::new(format).join(file)).unwrap()
}

#[tokio::test]
async fn the_database_of_each_released_format_opens_whole() {
    for format in FORMATS {
        let folder = tempfile::tempdir().unwrap();
        let answer = serde_json::from_slice(&stored(format, "answer.json")).unwrap();
        std::fs::write(folder.path().join("hyperhotel.db"), stored(format, "hyperhotel.db")).unwrap();
        let engine = open(folder.path(), &answer).await;
        assert_keeps_what_cannot_be_fetched(&engine, &answer).await;

        let query = engine
            .searcher
            .parse(&Form::from_query_string("city=Zermatt&check_in=2027-05-07&check_out=2027-05-09"))
            .unwrap();
        let found = engine.searcher.search(&query).await;
        let found = found.all_hotels(query.sort);
        let now = found
            .iter()
            .map(|hotel| (hotel.id.to_string(), hotel.cheapest().unwrap().amount().to_string(), hotel.offers.len()));
        let text = |value: &Value| value.as_str().unwrap().to_owned();
        let then = answer["hotels"]
            .as_array()
            .unwrap()
            .iter()
            .map(|hotel| (text(&hotel["id"]), text(&hotel["cheapest"]), hotel["offers"].as_array().unwrap().len()));
        assert_eq!(Vec::from_iter(now), Vec::from_iter(then));
    }
}

#[tokio::test]
async fn the_backup_of_each_released_format_is_restored_whole() {
    for format in FORMATS {
        let folder = tempfile::tempdir().unwrap();
        let answer = serde_json::from_slice(&stored(format, "answer.json")).unwrap();
        let database = Database::open(Location::Sqlite(folder.path().into())).await.unwrap();
        database.restore(&stored(format, "backup.jsonl")[..], false).await.unwrap();
        assert_keeps_what_cannot_be_fetched(&*open(folder.path(), &answer).await, &answer).await;
    }
}

/// An edited migration would make every database that has it refuse to open. The fixture shows that for SQLite.
#[test]
fn no_released_postgresql_migration_has_been_edited() {
    let released = crate::wrapper::files::files_in("migrations/postgres".as_ref(), "sql").unwrap();
    let texts: String = released[..7].iter().map(|file| std::fs::read_to_string(file).unwrap()).collect();
    assert_eq!(crate::model::text::digest(&texts), "299de628d1213858");
}
