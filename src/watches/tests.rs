//! A watch's life, against a clock that the test moves.

use super::*;
use crate::cache::Mode;
use crate::cache::tests::market::Market;
use crate::engine::Engine;
use crate::query::Form;

const MINUTES_A_DAY: u64 = 24 * 60;

/// The clock starts at 08:00 UTC on 1 March, and check-in in Bern is at 14:00 UTC on 5 March.
async fn add(engine: &Engine) -> String {
    let form = Form::from_query_string("city=Bern&check_in=2027-03-05&check_out=2027-03-07");
    let maker = Maker { visitor: None, locale: "en".to_owned(), server_url: None };
    engine.watches.create(&engine.searcher, &form, maker).await.unwrap().id
}

/// Checks what is due. Gives the watch's state, and the types of its notices.
async fn check(engine: &Engine, id: &str) -> String {
    let checker = engine.watches.checker(&engine.searcher);
    checker.check_all(checker.claim(engine.searcher.clock.now()).await.unwrap()).await.unwrap();
    let watch = engine.watches.find(id).await.unwrap().unwrap();
    watch.notices.iter().fold(watch.state_key().to_owned(), |all, notice| all + " " + notice.event.key())
}

#[tokio::test]
async fn a_watch_ends_at_check_in_and_is_deleted_a_week_later() {
    let market = Market::new();
    let engine = market.server(Mode::Semantic, &["larkspur"], &[]).await.0;
    let (id, paused) = (add(&engine).await, add(&engine).await);
    engine.watches.set_paused(&paused, true).await.unwrap();
    market.wait_minutes(4 * MINUTES_A_DAY + 6 * 60 - 1);
    assert_eq!(check(&engine, &id).await, "active");
    let requests = market.requests();
    market.wait_minutes(1);
    assert_eq!([check(&engine, &id).await, check(&engine, &paused).await], ["ended watch.ended", "ended"]);
    assert_eq!(engine.watches.set_paused(&id, false).await.unwrap().unwrap().state, State::Ended);

    for (minutes, is_kept) in [(7 * MINUTES_A_DAY - 1, true), (1, false)] {
        market.wait_minutes(minutes);
        engine.watches.prune().await.unwrap();
        assert_eq!(engine.watches.find(&id).await.unwrap().is_some(), is_kept);
    }
    assert_eq!(market.requests(), requests);
}

#[tokio::test]
async fn a_watch_that_is_late_says_so_and_one_that_fails_for_a_day_tells_of_it_once() {
    let market = Market::new();
    let engine = market.server(Mode::Off, &["larkspur"], &[]).await.0;
    let id = add(&engine).await;
    market.fail(&["larkspur"]);
    market.wait_minutes(MINUTES_A_DAY / 2);
    let watch = engine.watches.find(&id).await.unwrap().unwrap();
    assert_eq!(
        (engine.watches.trouble_of(&watch), engine.watches.count().await.unwrap().late),
        (Some(Trouble::Late), 1)
    );

    for expected in ["failing", "failing watch.failing", "failing watch.failing"] {
        assert_eq!(check(&engine, &id).await, expected);
        market.wait_minutes(MINUTES_A_DAY / 2);
    }
    market.fail(&[]);
    assert_eq!(check(&engine, &id).await, "active watch.failing");
}
