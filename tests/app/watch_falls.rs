//! What gives a notice, and what gives none. `watch run` makes each check, so no test waits for one.

use crate::app::{Setup, day, text};
use crate::mock::{Mock, Reply, hotel};
use crate::top_site::{Habits, TopSite, city};
use crate::watch_scene::{MovingSite, Receiver};
use parking_lot::Mutex;
use serde_json::json;
use std::sync::Arc;

#[test]
fn one_fall_gives_one_notice_that_says_the_totals_the_seller_the_terms_and_the_link() {
    let (site, hook) = (MovingSite::new(), Receiver::new());
    let setup = Setup::watching(&site, "");
    let hotel = setup.hotel_id(1);
    setup.add_watch(&["--hotel", &hotel, "--webhook", &hook.url()]);
    site.set_price(0, 50);
    site.set_price(1, 196);
    let quiet = setup.check_watches();
    assert!(quiet.succeeded && quiet.stdout.is_empty() && quiet.stderr.is_empty(), "{}", quiet.stderr);

    site.change(1, json!({"price": 160, "seller": "Agent", "room": "Double", "board": "breakfast", "flexible": true}));
    let before = site.requests();
    assert!(setup.check_watches().stdout.starts_with("Birch Lodge: now €160.00, down from €200.00\n"));
    assert_eq!(site.requests() - before, 2, "the price is fetched again before it is told of");
    setup.check_watches();
    assert_eq!(hook.falls(), ["200.00 to 160.00"]);
    let notice = hook.mock.requests()[0].json();
    assert_eq!(
        ["type", "hotel", "currency", "seller", "board", "url"].map(|key| text(&notice[key])),
        ["price.dropped", &hotel, "EUR", "Agent", "breakfast", &format!("{}/book/1", site.mock.url)]
    );
    let terms = "Agent via Mock Travel · Double · Breakfast included · Free cancellation · Taxes included";
    assert!(text(&notice["text"]).ends_with(terms), "{notice}");

    site.set_price(1, 140);
    setup.check_watches();
    assert_eq!(hook.falls(), ["200.00 to 160.00", "160.00 to 140.00"]);
}

#[test]
fn a_target_that_is_met_already_is_told_at_once_with_a_link_to_where_the_watch_was_made() {
    let (site, hook) = (MovingSite::new(), Receiver::new());
    site.change(0, json!({"url": null}));
    let setup = Setup::watching(&site, "");
    setup.add_watch(&["--below", "150", "--webhook", &hook.url(), "--public-url", "http://127.0.0.1:1"]);
    let notice = hook.mock.requests()[0].json();
    assert_eq!(notice["title"], "Hotels in Porto, Portugal: now €100.00, below your €150.00");
    assert!(text(&notice["text"]).starts_with("Amber Court\n"));
    site.set_price(0, 80);
    assert!(setup.check_watches().stdout.contains("  http://127.0.0.1:1/hotels/"));
    assert_eq!(hook.falls(), ["none to 100.00", "100.00 to 80.00"]);
}

#[test]
fn a_teaser_a_from_price_and_a_doubtful_price_give_no_notice() {
    let (site, hook) = (MovingSite::new(), Receiver::new());
    let setup = Setup::watching(&site, "");
    setup.add_watch(&["--below", "90", "--webhook", &hook.url()]);
    site.tease(0, 70);
    setup.check_watches();
    for row in [json!({"price": 70, "teaser": true}), json!({"price": "€60 - €80", "teaser": false})] {
        site.change(0, row);
        setup.check_watches();
    }
    assert_eq!(hook.falls(), [""; 0]);
    site.set_price(0, 70);
    setup.check_watches();
    assert_eq!(hook.falls().len(), 1);
}

#[test]
fn a_move_in_exchange_rates_gives_no_notice() {
    let (site, hook) = (MovingSite::new(), Receiver::new());
    let rates = |rate| format!("<Cube><Cube time='{}'><Cube currency='USD' rate='{rate}'/></Cube></Cube>", day(0));
    let setup =
        Setup::watching(&site, "currency = 'USD'").file("rates.xml", rates(1)).set("EXCHANGE_RATES", "rates.xml");
    setup.add_watch(&["--below", "90", "--webhook", &hook.url()]);
    setup.add_watch(&["--webhook", &hook.url()]);
    let setup = setup.file("rates.xml", rates(2));
    setup.check_watches();
    assert_eq!((text(&setup.watches()[0]["lowest"]["total"]), hook.falls().len()), ("50.00", 0));
    site.set_price(0, 80);
    setup.check_watches();
    assert_eq!(hook.falls(), ["50.00 to 40.00"; 2]);
}

#[test]
fn an_outage_and_a_return_give_no_notice_and_the_watch_says_what_is_wrong() {
    let (cheap, dear, hook) = (MovingSite::new(), MovingSite::new(), Receiver::new());
    dear.set_price(0, 150);
    let setup = Setup::watching(&cheap, "name = 'Cheap'").site("dear", dear.wrapper(""));
    setup.add_watch(&["--webhook", &hook.url()]);
    cheap.set_down(true);
    assert!(setup.check_watches().succeeded);
    let watch = &setup.watches()[0];
    assert_eq!((&watch["state"], &watch["missing_sites"]), (&json!("active"), &json!(["Cheap"])));

    dear.set_down(true);
    let failed = setup.check_watches();
    assert!(!failed.succeeded && failed.stderr.contains("Porto, Portugal: No site answered"), "{}", failed.stderr);
    assert_eq!(setup.watches()[0]["state"], "failing");

    cheap.set_down(false);
    dear.set_down(false);
    assert!(setup.check_watches().succeeded);
    let watch = &setup.watches()[0];
    assert_eq!((&watch["state"], watch["history"].as_array().unwrap().len()), (&json!("active"), 1));
    assert_eq!(hook.falls(), [""; 0]);
}

#[test]
fn a_booking_is_compared_with_like_terms_only_and_ends_with_its_free_cancellation() {
    let (site, untaxed, hook) = (MovingSite::new(), MovingSite::new(), Receiver::new());
    untaxed.change(0, json!({"flexible": true, "board": "breakfast"}));
    let setup = Setup::watching(&site, "").site("untaxed", untaxed.wrapper("offer.taxes = 'excluded'"));
    let cancel_by = (day(0) - chrono::Days::new(5)).to_string();
    let booking = ["--booked", "150", "--cancel-by", &cancel_by, "--board", "breakfast"];
    setup.add_watch(&[&booking[..], &["--hotel", &setup.hotel_id(0), "--webhook", &hook.url()]].concat());
    for terms in [json!({"board": "breakfast"}), json!({"board": "room_only", "flexible": true})] {
        site.change(0, terms);
        setup.check_watches();
    }
    assert_eq!(hook.falls(), [""; 0]);
    site.change(0, json!({"board": "half_board", "price": 120}));
    setup.check_watches();
    assert_eq!(hook.falls(), ["150.00 to 120.00"]);
    let ends_at: chrono::DateTime<chrono::Utc> = text(&setup.watches()[0]["ends_at"]).parse().unwrap();
    assert_eq!((ends_at - chrono::TimeDelta::hours(1)).date_naive().to_string(), cancel_by);
}

#[test]
fn a_fall_on_a_nearby_day_is_told_with_its_dates() {
    let (price, hook) = (Arc::new(Mutex::new(100)), Receiver::new());
    let own = Arc::clone(&price);
    let site = Mock::new(move |request| {
        let is_day_after = request.parameter("from") == Some(day(1).to_string());
        Reply::hotels([hotel("Aurora", if is_day_after { *own.lock() } else { 100 })])
    });
    let setup = Setup::new().site("s", site.wrapper(""));
    setup.add_watch(&["--days", "1", "--webhook", &hook.url()]);
    setup.check_watches();
    *price.lock() = 80;
    setup.check_watches();
    assert_eq!(hook.falls(), ["100.00 to 80.00"]);
    let notice = hook.mock.requests()[0].json();
    assert_eq!((&notice["check_in"], &notice["check_out"]), (&json!(day(1)), &json!(day(4))));
}

#[test]
fn a_watch_follows_its_hotel_into_a_merge() {
    let (site, hook) = (MovingSite::new(), Receiver::new());
    let price = Arc::new(Mutex::new(400));
    let own = Arc::clone(&price);
    let other = Mock::new(move |_| Reply::hotels([hotel("Quite Another Name", *own.lock())]));
    let setup = Setup::watching(&site, "").site("other", other.wrapper(""));
    let ids = [2, 3].map(|nth| setup.hotel_id(nth));
    for id in &ids {
        setup.add_watch(&["--hotel", id, "--below", "250", "--webhook", &hook.url()]);
    }
    assert!(setup.run(&["hotels", "same", &ids[0], &ids[1]]).succeeded);
    *price.lock() = 240;
    setup.check_watches();
    let watches = setup.watches();
    assert_eq!((hook.falls().len(), &watches[0]["hotel"]), (2, &watches[1]["hotel"]));
}

#[test]
fn a_fall_behind_a_sites_top_25_is_found() {
    let (houses, hook) = (Arc::new(Mutex::new(city(200))), Receiver::new());
    let own = Arc::clone(&houses);
    let site = Mock::new(move |request| Habits::default().reply(&own.lock(), request));
    let setup = Setup::new().site("top", TopSite::wrapper_for(&site, "ttl = '1s'"));
    let check = || {
        std::thread::sleep(std::time::Duration::from_millis(1100));
        assert!(setup.run(&["watch", "run"]).succeeded);
    };
    setup.add_watch(&["--webhook", &hook.url()]);
    check();
    let lowest = houses.lock().iter().map(|house| house.cents).min().unwrap();
    houses.lock()[150].cents = 7000;
    check();
    check();
    assert_eq!(hook.falls(), [format!("{}.{:02} to 70.00", lowest / 100, lowest % 100)]);
}

#[test]
fn checks_take_no_more_than_their_share_of_a_quota() {
    let site = MovingSite::new();
    let setup = Setup::watching(&site, "quota = '10/day'").set("WATCH_QUOTA_SHARE", "20");
    setup.add_watch(&[]);
    let outcomes = [(); 3].map(|()| setup.check_watches().succeeded);
    assert_eq!((outcomes, site.requests()), ([true, false, false], 2));
    assert!(text(&setup.watches()[0]["trouble"]).starts_with("We have used up our searches"));
    assert!(setup.run(&["search", "Bern", &day(0).to_string(), &day(1).to_string()]).succeeded);
}

#[test]
fn the_command_pauses_resumes_and_deletes_and_names_what_it_cannot_do() {
    let (site, hook) = (MovingSite::new(), Receiver::new());
    let setup = Setup::watching(&site, "").set("PUBLIC_URL", "http://127.0.0.1:1/hotels");
    let id = setup.add_watch(&["--webhook", &hook.url()]);
    let address = format!("http://127.0.0.1:1/hotels/watches/{id}");
    assert!(setup.run(&["watch", "list"]).stdout.ends_with(&format!("  {address}\n")));
    assert!(setup.run(&["watch", "pause", &address]).stdout.starts_with(&format!("{id}  paused")));
    site.set_price(0, 80);
    setup.check_watches();
    assert_eq!(site.requests(), 1);
    setup.run(&["watch", "resume", &id]);
    setup.check_watches();
    assert_eq!(hook.falls(), ["100.00 to 80.00"]);
    assert!(setup.run(&["watch", "delete", &id]).succeeded && setup.watches().is_empty());

    for (arguments, cause) in [
        (&["delete", &id][..], "no watch has this id"),
        (&["run", "--data-dir", "mistyped"], "there is no database"),
        (&["run", "--watches", "off"], "watches are off"),
        (&["list", "--smtp-url", "smtp://127.0.0.1:1"], "needs --mail-from"),
        (&["list", "--smtp-url", "http://me:hush@127.0.0.1:1", "--mail-from", "a@example.com"], "smtps://"),
        (&["list", "--watch-interval", "0s"], "from 1s to 30d"),
    ] {
        let refused = setup.run(&[&["watch"], arguments].concat());
        assert!(
            !refused.succeeded && refused.stderr.contains(cause) && !refused.stderr.contains("hush"),
            "{}",
            refused.stderr
        );
    }
}
