//! Blue Pillow's wrapper against a loopback server in its shape, alone and beside trivago's.

use crate::app::{Setup, day, read, text};
use crate::mcp_mock::structured;
use crate::mcp_sources::TRIVAGO;
use crate::mock::{Mock, Reply};
use crate::postgres::Postgres;
use crate::sources::{BAD_KEY, BAD_SEARCH, NO_HOTELS, RATE_LIMITED, assert_replies, offers, setup, shipped};
use serde_json::{Value, json};
use std::collections::BTreeSet;

const ORIGIN: &str = "https://api.b2a.bluepillow.com";
const KEY: &str = "key-that-was-handed-out";

fn stay(name: &str, latitude: f64, offers: &[(&str, u32)]) -> Value {
    let offer = |(ota, amount): &(&str, u32)| json!({"ota": ota, "amount": amount, "currency": "EUR", "refundable": *ota == "Agoda", "breakfast_included": false, "deeplink_url": format!("https://go.example/{ota}")});
    json!({"id": name, "name": name, "property_type": "hotel", "stars": 4, "rating": 4.4,
           "location": {"lat": latitude, "lon": -8.61, "address": "unknown"}, "offers": offers.iter().map(offer).collect::<Value>()})
}

/// It has two pages for up to two adults in some rooms, and refuses a larger party in one way for each size.
fn blue_pillow(first_adults: u64) -> Mock {
    Mock::new(move |request| {
        let error = |status, code| Reply::json(json!({"error": {"code": code, "message": "no"}})).status(status);
        if request.target == "/v1/keys" {
            return Reply::json(json!({"key": KEY})).status(201);
        }
        let body = request.json();
        let is_known = [format!("bearer {KEY}"), "bearer my-api_key".to_owned()]
            .iter()
            .any(|own| request.header("authorization") == Some(own));
        match (body["guests"]["adults"].as_u64().unwrap() - first_adults, body["page"]["cursor"].as_str()) {
            _ if !is_known => error(401, "authentication_failed"),
            (0, None) => {
                let aurora = stay("Aurora Palace", 41.15, &[("Booking", 300), ("Agoda", 320), ("TripCom", 340)]);
                Reply::json(json!({"results": [aurora, stay("Full House", 41.16, &[])], "page": {"next_cursor": "c2"}}))
            }
            (0, _) => Reply::json(
                json!({"results": [stay("Old Mill Lodge", 41.14, &[("Expedia", 450), ("Booking", 480)])], "page": {"next_cursor": null}}),
            ),
            (1, _) => error(404, "no_offers_found"),
            (2, _) => error(400, "invalid_request"),
            (3, _) => error(429, "rate_limited"),
            _ => error(401, "authentication_failed"),
        }
    })
}

fn keys_asked_for(site: &Mock) -> usize {
    site.requests().iter().filter(|request| request.target == "/v1/keys").count()
}

#[tokio::test]
async fn it_fetches_one_key_for_good_and_gives_each_sellers_total() {
    let site = blue_pillow(1);
    let app = setup("bluepillow", ORIGIN, &site, &[]).set("LOG", "debug").serve();
    let answer = app.search("adults=1&children=4").await;
    assert_eq!(
        offers(&answer, &["seller", "total", "taxes", "free_cancellation"]),
        [
            "Booking.com|300.00|unknown|false",
            "Agoda|320.00|included|true",
            "Trip.com|340.00|included|false",
            "Expedia|450.00|included|false",
            "Booking.com|480.00|unknown|false"
        ]
    );
    let hotel = &answer.hotels()[0];
    assert_eq!(
        (answer.status("bluepillow"), &hotel["rating"], &hotel["type"], &hotel["address"]),
        ("partial", &json!(8.8), &json!("hotel"), &Value::Null)
    );
    let radius = answer.0["query"]["cities"][0]["radius_km"].as_f64().unwrap().ceil() as u32;
    let right = json!({
        "location": {"type": "coordinates", "value": {"lat": 41.148, "lon": -8.611, "radius_km": radius}},
        "dates": {"check_in": day(0), "check_out": day(3)}, "guests": {"adults": 1, "children_ages": [4], "rooms": 1},
        "currency": "EUR", "sort": "price_asc", "page": {"limit": 100},
    });
    assert_eq!((site.requests()[1].target.as_str(), site.requests()[1].json()), ("/v1/search/stays", right));

    let app = app.stop().serve();
    assert_replies(&app, "", &[NO_HOTELS, BAD_SEARCH, RATE_LIMITED, BAD_KEY]).await;
    let dates = [day(0).to_string(), day(1).to_string()];
    let record = [
        "wrapper",
        "record",
        "wrappers/bluepillow.toml",
        "Porto",
        &dates[0],
        &dates[1],
        "--adults",
        "1",
        "--name",
        "f",
    ];
    assert!(app.setup.run(&record).stdout.contains("5 offers"));
    assert!(app.setup.run(&["wrapper", "test", "wrappers/bluepillow.toml"]).succeeded);
    assert_eq!(keys_asked_for(&site), 1);
    for output in [app.log(), read(&app.setup.path("wrappers/fixtures/bluepillow/f.json"))] {
        assert!(!output.contains(KEY));
    }
    let searches: Vec<_> = site.requests().into_iter().filter(|request| request.target != "/v1/keys").collect();
    let ids = BTreeSet::from_iter(searches.iter().map(|request| request.header("idempotency-key").unwrap()));
    assert!(ids.len() == searches.len() && ids.iter().all(|id| id.len() == 36), "{ids:?}");
}

#[tokio::test]
async fn the_operators_own_key_takes_the_place_of_fetching_one() {
    let site = blue_pillow(2);
    let app = setup("bluepillow", ORIGIN, &site, &["api_key"]).serve();
    assert_eq!(app.search("").await.outcome("bluepillow"), ("partial", 5));
    let app = app.stop().set("SECRET_BLUEPILLOW__API_KEY", "a-wrong-key").serve();
    assert!(app.search("").await.reason("bluepillow").contains(BAD_KEY.1));
    assert_eq!(keys_asked_for(&site), 0);
}

#[tokio::test]
async fn a_refusal_to_give_a_key_is_not_met_with_another_request_for_one() {
    let site = Mock::always(Reply::json(json!({"error": {"code": "conflict"}})).status(409));
    let app = Setup::new()
        .site("bluepillow", shipped("bluepillow", ORIGIN, &site).replace("max_suspension = '0s'", ""))
        .serve();
    assert_eq!(app.search("").await.reason("bluepillow"), "Blue Pillow gave this server no key.");
    assert_eq!((app.search("city=Braga").await.status("bluepillow"), keys_asked_for(&site)), ("suspended", 1));
}

#[tokio::test]
#[ignore = "needs PostgreSQL"]
async fn two_servers_fetch_one_key_between_them() {
    let database = Postgres::start();
    let site = blue_pillow(2);
    let [a, b] = [(); 2].map(|()| setup("bluepillow", ORIGIN, &site, &[]).set("DATABASE_URL", &database.url).serve());
    let answers = tokio::join!(a.search(""), b.search("city=Vila Nova de Gaia"));
    assert_eq!(
        ([answers.0.status("bluepillow"), answers.1.status("bluepillow")], keys_asked_for(&site)),
        (["partial"; 2], 1)
    );
}

#[tokio::test]
async fn with_trivago_each_hotel_and_each_of_its_sellers_is_shown_once() {
    let trivago = Mock::mcp(json!([]), |_| {
        let row = |name: &str, latitude: f64, seller: &str, price: &str| {
            json!({"accommodation_id": name, "accommodation_name": name, "hotel_rating": 4, "latitude": latitude, "longitude": -8.61,
                   "advertisers": seller, "price_per_stay": price, "currency": "EUR"})
        };
        let rows = [
            row("Hotel Aurora Palace", 41.1501, "Booking.com", "330€"),
            row("The Old Mill Lodge", 41.14, "Expedia.co.uk", "440€"),
            row("Quayside Rooms", 41.17, "Agoda", "500€"),
        ];
        structured(json!({"accommodations": rows}))
    });
    let site = blue_pillow(2);
    let app = Setup::new()
        .site("trivago", shipped("trivago", TRIVAGO, &trivago))
        .site("bluepillow", shipped("bluepillow", ORIGIN, &site))
        .serve();
    let answer = app.search("").await;
    assert_eq!(answer.names(), ["Aurora Palace", "Old Mill Lodge", "Quayside Rooms"]);
    assert_eq!(
        offers(&answer, &["seller", "site", "total"]),
        [
            "Booking.com|bluepillow|300.00",
            "Agoda|bluepillow|320.00",
            "Trip.com|bluepillow|340.00",
            "Expedia.co.uk|trivago|440.00",
            "Booking.com|bluepillow|480.00",
            "Agoda|trivago|500.00",
        ]
    );
    let repeat = &answer.offers()[0]["repeats"][0];
    assert_eq!([text(&repeat["site"]), text(&repeat["total"])], ["trivago", "330.00"]);
    assert_eq!(
        Vec::from_iter(answer.hotels().iter().map(|hotel| hotel["taxes_could_reverse"] == true)),
        [true, false, false]
    );

    let page = app.page("").await;
    assert_eq!(
        page.texts(".offer .site")[..4],
        [
            "Booking.com via Blue Pillow",
            "Agoda via Blue Pillow",
            "Trip.com via Blue Pillow",
            "Expedia.co.uk via trivago"
        ]
    );
    assert_eq!(page.texts(".rank"), ["Lowest before taxes", "Lowest found"]);
    assert_eq!(page.texts(".elsewhere"), ["€330.00 with taxes via trivago"]);
    assert_eq!(page.texts(".saving"), ["€40.00 less than Booking.com"]);
}
