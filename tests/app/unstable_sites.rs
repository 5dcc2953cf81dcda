//! Sites that change, send flawed lists, hang and block us.

use crate::app::{Answer, App, Setup, day, eventually, query, text};
use crate::mock::{Latch, Mock, Reply, hotel, numbered};
use serde_json::{Value, json};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::time::Duration;

const WITH_POSITIONS: &str = "hotel = { latitude = '$.lat', longitude = '$.lon' }";

fn hotel_at(id: &str, name: &str, latitude: f64, longitude: f64) -> Value {
    json!({"id": id, "name": name, "price": 90, "lat": latitude, "lon": longitude})
}

fn ids(answer: &Answer) -> Vec<&str> {
    answer.hotels().iter().map(|hotel| text(&hotel["id"])).collect()
}

async fn search_later(app: &App, days: u64) -> Answer {
    app.search(&format!("check_in={}&check_out={}", day(days), day(days + 3))).await
}

#[tokio::test]
async fn hotels_keep_their_ids_though_a_sites_ids_change_in_every_reply_and_its_old_lists_still_serve() {
    let replies = AtomicUsize::new(0);
    let rows = |prefix: usize| {
        [("Aurora", 41.15), ("Old Mill", 41.16)]
            .map(|(name, at)| hotel_at(&format!("{prefix} {name}"), name, at, -8.61))
    };
    let steady = Mock::always(Reply::hotels(rows(0)));
    let churning = Mock::new(move |_| Reply::hotels(rows(replies.fetch_add(1, Ordering::Relaxed))));
    let setup = Setup::new().site("steady", steady.wrapper(WITH_POSITIONS));
    let app = setup.site("churning", churning.wrapper(WITH_POSITIONS)).serve();
    let first = search_later(&app, 0).await;
    for days in 1..4 {
        assert_eq!(ids(&search_later(&app, days).await), ids(&first));
    }
    let again = search_later(&app.stop().serve(), 0).await;
    assert_eq!((ids(&again), again.offers().len()), (ids(&first), 4));
    assert_eq!(again.site("churning")["cache"], "hit");
}

#[tokio::test]
async fn a_wrapper_that_gains_an_id_shows_no_hotel_twice() {
    let row = |id: u32, name: &str| json!({"id": id, "name": name, "price": 90});
    let site = Mock::always(Reply::hotels([row(1, "Aurora"), row(2, "Old Mill")]));
    let app = Setup::new().site("a", site.wrapper("")).site("b", site.wrapper("hotel.id = false")).serve();
    let before = app.search("").await;
    let after = app.stop().site("b", site.wrapper("")).serve().search("").await;
    assert_eq!((ids(&after), after.offers().len()), (ids(&before), 4));
}

#[tokio::test]
async fn a_hotel_that_two_searched_cities_share_comes_once_and_is_measured_from_the_nearer() {
    let rows = [hotel_at("1", "Aurora", 41.1821, -8.6891), hotel_at("2", "Old Mill", 41.1485, -8.611)];
    let site = Mock::always(Reply::hotels(rows));
    let app = Setup::new().site("a", site.wrapper(WITH_POSITIONS)).serve();
    let near = app.search("city=Matosinhos&city=Porto&max_distance=2").await;
    assert_eq!(Vec::from_iter(near.hotels().iter().map(|hotel| text(&hotel["city"]))), ["Matosinhos", "Porto"]);

    let both = app.search("city=Porto&city=Braga").await;
    assert_eq!((both.names(), both.offers().len()), (vec!["Aurora", "Old Mill"], 2));
    for city in ["Porto", "Braga"] {
        let id = ids(&app.search(&format!("city={city}")).await)[0].to_owned();
        let page = app.get(&format!("/hotels/{id}?{}", query("city=Porto&city=Braga"))).await;
        assert_eq!(crate::app::Page::of(page).await.texts(".offers li").len(), 1, "by its id in {city}");
    }
}

#[tokio::test]
async fn a_list_with_a_persistent_flaw_is_cached_once_it_has_come_twice_even_across_restarts() {
    let nameless = json!({"id": 9, "price": 50});
    let site = Mock::always(Reply::hotels([numbered(0..3), vec![nameless]].concat()));
    let setup = Setup::new().site("a", site.wrapper(""));
    assert!(setup.run(&["search", "Porto", &day(0).to_string(), &day(3).to_string()]).succeeded);
    let app = setup.serve();
    for _ in 0..5 {
        let answer = app.search("").await;
        assert_eq!(answer.outcome("a"), ("partial", 3));
        assert_eq!(
            answer.reason("a"),
            "Mock Travel listed 1 hotel that we could not read. Some of its offers may be missing."
        );
    }
    assert_eq!(site.requests().len(), 2);
}

#[tokio::test]
async fn a_transient_flaw_and_an_outage_in_mid_list_are_fetched_again() {
    let is_fixed = Arc::new(AtomicBool::new(false));
    let fixed = Arc::clone(&is_fixed);
    let flawed = Mock::new(move |_| {
        let last = if fixed.load(Ordering::Relaxed) { hotel("Aurora", 50) } else { json!({"id": 9, "price": 50}) };
        Reply::hotels([numbered(0..3), vec![last]].concat())
    });
    let halting = Mock::new(|request| match request.number("page") {
        Some(1) => Reply::json(json!({"total": 4, "hotels": numbered(0..2)})),
        _ => Reply::ok("").status(501),
    });
    let paged = "request.query.page = '{{ page }}'\npaging.page_size = 2";
    let app = Setup::new().site("flawed", flawed.wrapper("")).site("halting", halting.wrapper(paged)).serve();
    assert_eq!(app.search("").await.outcome("flawed"), ("partial", 3));
    is_fixed.store(true, Ordering::Relaxed);
    assert_eq!(app.search("").await.outcome("flawed"), ("ok", 4));
    let third = app.search("").await;
    assert_eq!((third.outcome("halting"), &third.site("halting")["requests"]), (("partial", 2), &json!(2)));
}

#[tokio::test]
async fn a_search_that_joins_a_hung_fetch_has_its_own_time() {
    let never = Latch::default();
    let requests = AtomicUsize::new(0);
    let site = Mock::new(move |_| {
        if requests.fetch_add(1, Ordering::Relaxed) == 0 {
            never.wait();
        }
        Reply::hotels(numbered(0..2))
    });
    let app = Setup::new().site("a", site.wrapper("timeout = '8s'")).serve();
    let latecomer = async {
        eventually("the site was asked", async || site.requests().len() == 1).await;
        tokio::time::sleep(Duration::from_secs(5)).await;
        app.search("").await
    };
    let (first, second) = tokio::join!(app.search(""), latecomer);
    assert_eq!((first.status("a"), second.outcome("a")), ("timeout", ("ok", 2)));
}

#[tokio::test]
async fn a_capped_site_shows_every_fresh_offer_that_any_search_of_the_trip_has_brought() {
    let site = Mock::new(|request| match request.number("max") {
        Some(_) => Reply::json(json!({"hotels": [hotel("Hidden Hostel", 30)]})),
        None => Reply::json(json!({"hotels": numbered(0..2)})),
    });
    let changes = "response.max_results = 2\nfilters.price = 'per_night'\nrequest.query.max = '{{ max_price }}'";
    let app = Setup::new().site("a", site.wrapper(changes)).serve();
    assert_eq!(app.search("").await.names(), ["House 0", "House 1"]);
    app.search("max_price=20").await;
    let answer = app.search("").await;
    assert_eq!((answer.names(), answer.status("a")), (vec!["Hidden Hostel", "House 0", "House 1"], "partial"));
}

#[tokio::test]
async fn a_search_is_a_repeat_though_one_site_is_capped_and_another_has_blocked_us() {
    let capped = Mock::always(Reply::json(json!({"hotels": numbered(0..2)})));
    let blocking = Mock::always(Reply::ok("").status(403));
    let setup = Setup::new().site("capped", capped.wrapper("response.max_results = 2"));
    let app = setup.site("shut", blocking.wrapper("")).serve();
    assert_eq!(app.search("explain=true").await.status("shut"), "blocked");
    let again = app.search("explain=true").await;
    assert_eq!((again.status("capped"), again.status("shut")), ("partial", "suspended"));
    assert_eq!(again.0["identical_hit"], true);
}

#[tokio::test]
async fn a_site_whose_quota_is_used_up_is_not_tried_again_at_every_search() {
    let site = Mock::always(Reply::hotels(numbered(0..2)));
    let app = Setup::new().site("paid", site.wrapper("quota = '1/day'")).serve();
    assert_eq!(app.search("").await.status("paid"), "ok");
    for days in 1..5 {
        let answer = search_later(&app, days).await;
        assert_eq!(answer.status("paid"), "suspended");
        assert!(answer.reason("paid").contains("can ask again in 24 hours"), "{}", answer.reason("paid"));
    }
    assert_eq!(app.log().matches("cause=\"quota\"").count(), 1, "{}", app.log());
    assert_eq!(app.search("").await.outcome("paid"), ("ok", 2));
}
