//! The parts of the wrapper format that no single source is needed for: settings, polling, filters and kinds of lodging.

use crate::app::{Setup, day, eventually, text};
use crate::mock::{Mock, Reply, hotel, numbered};
use crate::top_site::{Habits, TopSite, city};
use serde_json::json;
use std::sync::atomic::{AtomicUsize, Ordering};

const SETTINGS: &str = r#"
    settings.market = { about = "Where.", default = "GB" }
    settings.plan = { about = "What is paid.", default = "free", choices = ["free", "paid"] }
    quota = { by_setting = "plan", free = "50/day" }
    request.query.market = "{{ settings.market }}""#;

#[tokio::test]
async fn a_setting_comes_from_its_default_a_variable_the_admin_or_a_command_and_changes_what_is_cached() {
    let site = Mock::always(Reply::hotels([hotel("A", 90)]));
    let setup = Setup::new().site("s", site.wrapper(SETTINGS)).set("SETTING_S__MARKTE", "FR");
    let app = setup.serve();
    assert_eq!(app.search("").await.site("s")["quotas"][0]["limit"], 50);
    assert!(app.log().contains("HYPERHOTEL_SETTING_S__MARKTE has no effect"));

    let (app, admin) = app.stop().set("SETTING_S__MARKET", "DE").with_admin().await;
    app.search("").await;
    admin.post("/sites/s/setting", &[("name", "market"), ("value", " A&B ")]).await;
    app.search("").await;
    let markets: Vec<_> = site.requests().iter().map(|request| request.parameter("market").unwrap()).collect();
    assert_eq!(markets, ["GB", "DE", "A&B"]);
    let page = admin.post("/sites/s/setting", &[("name", "market"), ("do", "reset")]).await;
    assert_eq!(page.attributes("#setting-market", "value"), ["DE"]);

    let refused = app.setup.run(&["sources", "set", "s", "plan", "gold"]);
    assert!(
        !refused.succeeded && refused.stderr.contains("“gold” is not among its choices: free, paid."),
        "{}",
        refused.stderr
    );
    assert!(app.setup.run(&["sources", "set", "s", "plan", "PAID"]).stdout.contains("plan = paid"));
    eventually("the server took it in", async || app.search("").await.site("s")["quotas"].is_null()).await;
    assert_eq!(admin.source("s").await, site.wrapper(SETTINGS));
}

#[test]
fn a_mistake_in_the_newer_keys_is_named() {
    let site = Mock::always(Reply::ok(""));
    for (changes, words) in [
        ("quota.paid = '5/dya'", "quota:"),
        ("quota.gold = '5/day'", "“gold” is not among its choices"),
        ("quota.by_setting = 'plna'", "there is no setting `plna`. Did you mean `plan`?"),
        ("request.query.market = '{{ settings.markte }}'", "there is no setting `markte`. Did you mean `market`?"),
        ("settings.market = { kind = 'country', default = 'Germany' }", "two-letter country code"),
        ("request.headers.Id = '{{ request_id | upper }}'", "with no filter"),
        ("mcp = { url = 'ORIGIN', tool = 't' }", "give either `request` or `mcp`"),
        ("filters.stars = 'at_least'", "no request uses {{ min_stars }}"),
        ("offer.seller_taxes.A = 'included'", "this needs `seller` too"),
        ("limits.guest = 6", "Did you mean `guests`?"),
    ] {
        let usual =
            "response = { type = 'json', items = '$' }\nhotel.name = '$.n'\noffer = { priced = 'stay', price = '$.p' }";
        let output = Setup::new().site("s", site.wrapper_from(&[usual, SETTINGS, changes])).run(&[
            "wrapper",
            "check",
            "wrappers/s.toml",
        ]);
        assert!(!output.succeeded && output.stderr.contains(words), "{changes}: {}", output.stderr);
    }
}

#[tokio::test]
async fn a_setting_cannot_send_the_operators_secret_to_a_host_that_the_file_does_not_name() {
    let own = Mock::always(Reply::hotels([hotel("A", 90)]));
    let other = Mock::always(Reply::hotels([hotel("A", 90)]));
    let changes = "settings.url = { about = 'Where.', default = 'ORIGIN/search' }\nrequest.url = { by_setting = 'url' }\n\
                   request.headers.X-Key = '{{ secret(\"key\") }}'";
    let (app, admin) = Setup::new().site("s", own.wrapper(changes)).set("SECRET_S__KEY", "my-key").with_admin().await;
    assert_eq!(app.search("").await.status("s"), "ok");
    admin.post("/sites/s/setting", &[("name", "url"), ("value", &other.url)]).await;
    assert_eq!((&app.search("").await.0["sites"], other.requests().len()), (&json!([]), 0));
}

#[tokio::test]
async fn one_option_or_command_turns_a_source_on_or_off() {
    let site = Mock::always(Reply::hotels([hotel("A", 90)]));
    let setup =
        Setup::new().site("shy", site.wrapper("disabled = 'Its terms are not known.'")).site("usual", site.wrapper(""));
    let states = |options: &[&str]| {
        let list = setup.run(&[&["sources"], options].concat()).stdout;
        Vec::from_iter(
            list.lines().filter_map(|line| line.strip_suffix(" (Mock Travel)")).map(|line| line.replace("  ", " ")),
        )
        .join(", ")
    };
    assert_eq!(states(&[]), "on  usual, off shy");
    assert!(setup.run(&["sources"]).stdout.contains("Its terms are not known."));
    assert_eq!(states(&["--enable", "shy", "--disable", "usual"]), "on  shy, off usual");
    assert!(setup.run(&["sources", "--enable", "shi"]).stderr.contains("--enable: there is no source “shi”."));
    assert!(setup.run(&["sources", "on", "shy"]).succeeded && setup.run(&["sources", "off", "usual"]).succeeded);
    assert!(site.requests().is_empty());
    assert_eq!(setup.serve().search("").await.totals(), ["shy 90.00 EUR"]);
}

const POLLED: &str = r#"
    request.headers.X-Id = "{{ request_id }}"
    response.poll_every = "10ms"
    response.cases = [{ status = 202, means = "pending" }, { when = "$.searching", means = "pending" }]"#;

#[tokio::test]
async fn a_search_is_polled_until_it_is_done_and_is_never_whole_before() {
    let polls = AtomicUsize::new(0);
    let unfinished = || Reply::json(json!({"searching": true, "total": 1, "hotels": numbered(0..1)}));
    let slow = Mock::new(move |_| match polls.fetch_add(1, Ordering::SeqCst) % 3 {
        0 => Reply::ok("").status(202),
        1 => unfinished(),
        _ => Reply::hotels(numbered(0..3)),
    });
    let endless = Mock::always(unfinished().header("Retry-After", "120"));
    let idle =
        Mock::always(Reply::json(json!({"searching": true, "total": 0})).status(202).header("Retry-After", "120"));
    let app = Setup::new()
        .site("slow", slow.wrapper(POLLED))
        .site("endless", endless.wrapper(POLLED))
        .site("idle", idle.wrapper(POLLED))
        .serve();
    let answer = app.search("").await;
    assert_eq!(["slow", "endless", "idle"].map(|id| answer.outcome(id)), [("ok", 3), ("partial", 1), ("timeout", 0)]);
    let requests = slow.requests();
    assert!(requests.len() == 3 && requests[0].header("x-id") != requests[1].header("x-id"));

    let dates = [day(0).to_string(), day(1).to_string()];
    assert!(app.setup.run(&["wrapper", "record", "wrappers/slow.toml", "Porto", &dates[0], &dates[1]]).succeeded);
    assert!(app.setup.run(&["wrapper", "test", "wrappers/slow.toml"]).stdout.contains("3 offers (whole)"));
}

#[tokio::test]
async fn a_least_class_serves_every_class_above_it_and_none_below() {
    let site =
        Mock::new(|request| {
            let least = request.number("least").unwrap_or(0);
            Reply::hotels((least..=5).map(
                |stars| json!({"id": stars, "name": format!("Class {stars}"), "stars": stars, "price": 100 + stars}),
            ))
        });
    let changes = "quota = '99/day'\nfilters.stars = 'at_least'\nrequest.query.least = '{{ min_stars }}'\nhotel.stars = '$.stars'";
    let app = Setup::new().site("s", site.wrapper(changes)).serve();
    assert_eq!(app.search("stars=4").await.names(), ["Class 4"]);
    assert_eq!(app.search("stars=5").await.names(), ["Class 5"]);
    assert_eq!(app.search("stars=2,5").await.names(), ["Class 2", "Class 5"]);
    assert_eq!(app.search("").await.names().len(), 6);
    assert_eq!(Vec::from_iter(site.requests().iter().map(|request| request.number("least"))), [Some(4), Some(2), None]);
}

#[tokio::test]
async fn a_top_list_is_seen_past_by_the_price_of_the_stay() {
    let site = TopSite::new(city(300), Habits { bounds_the_total: true, ..Habits::default() });
    let answer = site.setup("filters.price = 'per_stay'").serve().search("explain=true").await;
    assert_eq!(answer.cheapest(), site.totals(|_| true)[..25]);
    assert!(answer.0["complete_below"].is_string() && answer.0["sites"].to_string().contains("EUR for the stay"));
}

#[tokio::test]
async fn a_search_can_ask_for_kinds_of_lodging_that_a_site_states_or_a_name_shows() {
    let row = |name: &str, kind: &str, price: u32| json!({"id": name, "name": name, "kind": kind, "price": price});
    let site = Mock::always(Reply::hotels([
        row("Hotel Bunks", "Youth hostel", 30),
        row("Rose", "B&B", 60),
        row("Grand Hotel", "", 90),
        row("Ark", "Boat", 99),
    ]));
    let names_only = Mock::always(Reply::hotels([row("Pensão Flor", "", 70), row("Zenith", "", 80)]));
    let app =
        Setup::new().site("s", site.wrapper("hotel.lodging = '$.kind'")).site("names", names_only.wrapper("")).serve();
    let answer = app.search("types=hotel,guest_house").await;
    let kinds = Vec::from_iter(answer.hotels().iter().map(|hotel| text(&hotel["type"])));
    assert_eq!((kinds, answer.status("names")), (vec!["guest_house", "guest_house", "hotel"], "ok"));
    assert_eq!(app.search("where=not hostel").await.names(), ["Rose", "Pensão Flor", "Zenith", "Grand Hotel", "Ark"]);
    let page = app.page("types=hostel").await;
    assert_eq!(
        (page.texts(".lodging"), page.attributes("[name=types][checked]", "value")),
        (vec!["Hostel".to_owned()], vec!["hostel"])
    );
    assert_eq!(page.texts("[id^=types-][id$=-count]")[0], "1");
}

#[tokio::test]
async fn a_direct_sites_other_rooms_stay_when_a_comparer_has_its_best_deal_cheaper() {
    let room = |name: &str, price: u32| json!({"room": name, "price": price});
    let direct = Mock::always(Reply::hotels([
        json!({"id": 1, "name": "Aurora", "rooms": [room("Twin", 101), room("Suite", 300)]}),
    ]));
    let comparer =
        Mock::always(Reply::hotels([json!({"id": 1, "name": "Aurora", "price": 100, "seller": "stays.example.com"})]));
    let answer = (Setup::new()
        .site("comparer", comparer.wrapper("offer = { seller = '$.seller', taxes = 'excluded' }")))
    .site("direct", direct.wrapper("name = 'Stays Example'\noffer = { items = '$.rooms[*]', room = '$.room' }"))
    .serve()
    .search("")
    .await;
    assert_eq!(answer.totals(), ["comparer 100.00 EUR", "direct 300.00 EUR"]);
    assert_eq!(answer.offers()[0]["taxes"], "excluded");
}

#[tokio::test]
async fn a_stale_price_hides_no_current_one_of_its_seller() {
    let asked = AtomicUsize::new(0);
    let offer = |price| Reply::hotels([json!({"id": 1, "name": "Aurora", "price": price, "seller": "Stays"})]);
    let failing =
        Mock::new(
            move |_| if asked.fetch_add(1, Ordering::SeqCst) == 0 { offer(90) } else { Reply::ok("").status(501) },
        );
    let sound = Mock::always(offer(120));
    let app = Setup::new()
        .site("failing", failing.wrapper("ttl = '1s'\noffer.seller = '$.seller'"))
        .site("sound", sound.wrapper("offer.seller = '$.seller'"))
        .serve();
    assert_eq!(app.search("").await.totals(), ["failing 90.00 EUR"]);
    eventually("the price was stale", async || app.search("").await.status("failing") == "stale").await;
    assert_eq!(app.search("").await.totals(), ["failing 90.00 EUR", "sound 120.00 EUR"]);
    assert_eq!(app.page("").await.texts(".offer").len(), 2);
}

#[tokio::test]
async fn a_room_with_unknown_tax_is_not_the_cheapest_beside_one_that_holds_it() {
    let rooms = [json!({"room": "A", "price": 100, "tax": "Plus city tax"}), json!({"room": "B", "price": 105})];
    let site = Mock::always(Reply::hotels([json!({"id": 1, "name": "Aurora", "rooms": rooms})]));
    let changes = "offer = { items = '$.rooms[*]', room = '$.room', extra_charges = '$.tax', taxes = 'included' }";
    assert_eq!(
        Setup::new().site("s", site.wrapper(changes)).serve().search("").await.hotels()[0]["taxes_could_reverse"],
        true
    );
}
