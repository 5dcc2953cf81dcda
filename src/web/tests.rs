//! Cached responses, against a clock that the test moves.

use super::*;
use crate::cache::Mode;
use crate::cache::tests::market::Market;
use actix_web::test;

#[tokio::test]
async fn a_cached_response_follows_ages_expiry_language_other_days_and_purges() {
    let market = Market::new();
    let engine = market.server(Mode::Semantic, &["larkspur"], &[]).await.0;
    let state = web::Data::new(State::new(engine.clone(), Default::default()));
    let app = test::init_service(App::new().app_data(state.clone()).configure(routes)).await;
    let get = async |search: &str, language: &str| {
        let address = format!("/search?city=Bern&{search}");
        let request = test::TestRequest::get().uri(&address).insert_header(("Accept-Language", language));
        String::from_utf8(test::call_and_read_body(&app, request.to_request()).await.into()).unwrap()
    };
    let stay = "check_in=2027-05-07&check_out=2027-05-09";
    let kept = || state.response_cache.memory_usage().entries;
    // The second is a repeat, so the third is sent as it was kept.
    let page = async || [get(stay, "en").await, get(stay, "en").await, get(stay, "en").await];
    let wait = |seconds| market.clock.advance(Duration::from_secs(seconds));

    wait(20);
    assert!(page().await[2].contains("Prices checked just now") && kept() > 0);
    let requests = market.requests();
    let hits = || engine.searcher.sites.all()[0].state.metrics.since_start().hits;
    let before = hits();
    assert!(get(stay, "de").await.contains("\u{a0}€") && !get(stay, "en").await.contains("\u{a0}€"));
    assert_eq!(hits(), before + 2);
    for _ in 0..3 {
        get(stay, "de, é").await;
    }
    assert!(!get(stay, "").await.contains("\u{a0}€"));

    wait(59);
    assert!(page().await.iter().all(|page| page.contains("Prices checked just now")));
    wait(1);
    assert!(page().await.iter().all(|page| page.contains("Prices checked 1 min ago") && !page.contains("just now")));
    assert_eq!(market.requests(), requests);

    let unpriced_days = |page: &String| page.matches("·&nbsp;·&nbsp;·").count();
    assert_eq!(unpriced_days(&page().await[2]), 6);
    get("check_in=2027-05-08&check_out=2027-05-10", "en").await;
    assert_eq!(page().await.each_ref().map(unpriced_days), [5; 3]);

    wait(29 * 60 - 1);
    assert!(page().await.iter().all(|page| page.contains("Prices checked 29 min ago")));
    wait(1);
    assert!(
        page().await.iter().all(|page| page.contains("Prices checked just now")),
        "the prices expired, and were fetched again"
    );

    wait(1);
    let requests = market.requests();
    engine.searcher.cache.purge(&[], None, None).await.unwrap();
    wait(1);
    get(stay, "en").await;
    assert!(market.requests() > requests);
}
