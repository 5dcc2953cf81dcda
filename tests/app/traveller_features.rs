//! Refining, flexible dates, a hotel's page and the comparison, as the server sends them.

use crate::app::{App, Page, Setup, day, query, text};
use crate::mock::{Latch, Mock, Reply, hotel, numbered};
use crate::postgres::Postgres;
use serde_json::{Value, json};
use std::sync::Arc;
use std::sync::atomic::{AtomicU32, Ordering};
use std::time::Duration;

impl App {
    async fn json(&self, path: &str) -> Value {
        self.get(path).await.text().await.unwrap().parse().unwrap()
    }
}

#[tokio::test]
async fn a_count_beside_a_choice_is_what_choosing_it_finds_or_a_lower_bound() {
    let app = Setup::new().start(&["demo", "--steady"]);
    // A count is exact only once the site that shows its top 25 has been read to its end.
    while app.search("facilities=wifi&more=true").await.site("kestrel")["has_more"] == true {}
    app.search("").await;
    let filters = "stars=3&max_price=150&facilities=wifi";
    let mut exact = 0;
    let page = app.page(&format!("{filters}&wait=true")).await;
    for field in ["stars", "beds", "min_rating", "max_distance", "board", "free_cancellation", "facilities", "types"] {
        let values = page.attributes(&format!("input[name={field}]"), "value");
        for (value, count) in values.into_iter().zip(page.texts(&format!("input[name={field}] ~ small"))) {
            let others = if field == "stars" { filters.replace("stars=3", "") } else { filters.to_owned() };
            let found = app.search(&format!("{others}&{field}={value}")).await.0["total"].as_u64().unwrap();
            match count.parse::<u64>() {
                Ok(count) => {
                    assert_eq!(count, found, "{field}={value}");
                    exact += 1;
                }
                Err(_) => assert!(count.trim_end_matches('+').parse().unwrap_or(0) <= found, "{field}={value}"),
            }
        }
    }
    assert!(exact >= 15, "only {exact} counts were known");
}

#[tokio::test]
async fn rating_distance_and_value_and_an_empty_result_that_names_the_filter_to_drop() {
    let row = |name, price, rating, north: f64| json!({"id": name, "name": name, "price": price, "rating": rating, "lat": 41.1485 + north / 111.2, "lon": -8.611});
    let site = Mock::always(Reply::hotels([
        row("Cheap", 90, 6.5, 0.5),
        row("Good", 150, 9.0, 3.0),
        row("Dear", 600, 9.5, 1.5),
        hotel("Unknown", 60),
    ]));
    let fields = "hotel = { rating = '$.rating', rating_scale = 10, latitude = '$.lat', longitude = '$.lon' }";
    let app = Setup::new().site("s", site.wrapper(fields)).serve();
    assert_eq!(app.search("sort=value").await.names(), ["Good", "Dear", "Cheap", "Unknown"]);
    assert_eq!(app.search("min_rating=9").await.names(), ["Good", "Dear"]);
    assert_eq!(app.search("max_distance=2").await.names(), ["Cheap", "Dear"]);

    let page = app.page("min_rating=9&max_distance=1&max_price=500").await;
    assert_eq!(page.texts(".empty li"), ["Within 1 km 2 hotels without it", "Rated 9+ 1 hotel without it"]);
    assert_eq!(app.page_at(page.attributes(".empty li a", "href")[0]).await.texts(".hotel h2"), ["Good", "Dear"]);
    assert_eq!(site.requests().len(), 1);
}

#[tokio::test]
async fn nearby_days_are_fetched_only_when_asked_for_and_a_calendar_once() {
    let calendar = Mock::new(|request| {
        let date = |name| request.parameter(name).unwrap().parse::<chrono::NaiveDate>().unwrap();
        let dates = date("from").iter_days().take_while(|day| *day < date("to"));
        let nights: Vec<_> =
            dates.map(|date| json!({"date": date, "price": 30 + (date - day(0)).num_days()})).collect();
        Reply::hotels([json!({"id": 1, "name": "Aurora", "nights": nights})])
    });
    let priced = Mock::always(Reply::hotels([hotel("Old Mill", 97)]));
    let nights = "offer = { priced = 'calendar', price = false, nights = { items = '$.nights[*]', date = '$.date', price = '$.price' } }";
    let app = Setup::new().site("c", calendar.wrapper(nights)).site("p", priced.wrapper("")).serve();
    let days = async |more: &str| -> Vec<String> {
        let reply = app.json(&format!("/api/v1/flexible?{}", query(more))).await;
        reply["stays"]
            .as_array()
            .unwrap()
            .iter()
            .map(|stay| format!("{} {}", stay["cheapest"], stay["complete"]).replace('"', ""))
            .collect()
    };
    assert_eq!(days("days=1&cached=true").await, ["null false"; 3]);
    assert_eq!(days("days=2").await, ["87.00 true", "90.00 true", "93.00 true", "96.00 true", "97.00 true"]);
    let page = app.page("").await;
    assert_eq!(page.texts("#days b")[..2], ["€84.00*", "€87.00"]);
    assert_eq!((calendar.requests().len(), priced.requests().len()), (1, 5));

    let page = app.page_at(&format!("/search{}", page.attributes("#all-days", "href")[0])).await;
    assert_eq!((page.text("#days .lowest b"), page.texts("#all-days").len()), ("€84.00".to_owned(), 0));
    assert_eq!(app.json(&format!("/api/v1/flexible?{}", query("days=8"))).await["field"], "days");
    let today = chrono::Utc::now().with_timezone(&chrono_tz::Europe::Lisbon).date_naive();
    assert_eq!(days(&format!("cached=1&check_in={today}")).await.len(), 4);
}

#[tokio::test]
async fn a_slow_site_holds_no_page_and_its_fetch_is_not_lost() {
    let latch = Latch::default();
    let own = latch.clone();
    let slow = Mock::new(move |_| {
        own.wait();
        Reply::hotels([hotel("Late", 60)])
    });
    let fast = Mock::always(Reply::hotels([hotel("Early", 90)]));
    let app = Setup::new().site("a", fast.wrapper("")).site("b", slow.wrapper("timeout = '50s'")).serve();
    let page = Page::of(app.get_with(&format!("/search?{}", query("")), ("Cookie", "script=1")).await).await;
    assert_eq!((page.texts(".site-waiting").len(), fast.requests().len()), (2, 0));

    let page = app.page("").await;
    assert_eq!((page.text(".hotel h2"), page.text("#total")), ("Early".to_owned(), "1 hotel so far".to_owned()));
    latch.open();
    let page = app.page_at(&format!("/search{}", page.attributes(".waiting a", "href")[0])).await;
    assert_eq!((page.texts(".hotel h2"), slow.requests().len()), (vec!["Late".to_owned(), "Early".to_owned()], 1));
}

async fn prices_are_charted_across_restarts_until_their_retention_ends(setup: Setup) {
    let price = Arc::new(AtomicU32::new(90));
    let known = Arc::clone(&price);
    let site = Mock::new(move |_| {
        let room = |room, price| json!({"id": 1, "name": "Aurora", "room": room, "price": price});
        Reply::hotels([room("Double", known.load(Ordering::Relaxed)), room("Suite", 400)])
    });
    let mut app = setup.site("s", site.wrapper("ttl = '1s'\noffer.room = '$.room'")).serve();
    let link = app.page("max_price=50").await.attributes(".hotel h2 a", "href")[0].to_owned();
    let page = app.page_at(&link).await;
    assert_eq!(page.texts(".total"), ["€90.00", "€400.00"]);
    for next in [120, 75] {
        price.store(next, Ordering::Relaxed);
        tokio::time::sleep(Duration::from_millis(1100)).await;
        app.page_at(&link).await;
        app = app.stop().serve();
    }
    assert_eq!(app.page_at(&link).await.texts(".figures td"), ["€75.00", "€120.00", "€75.00"]);
    assert!(app.page_at(&link.replace("max_price=50", "adults=1")).await.texts(".history").is_empty());

    let app = app.stop().set("HISTORY_DAYS", "0").serve();
    assert!(app.page_at(&link).await.texts(".history").is_empty());
    tokio::time::sleep(Duration::from_millis(1100)).await;
    assert!(!app.stop().set("HISTORY_DAYS", "30").serve().page_at(&link).await.text(".history").contains("€120.00"));
}

#[tokio::test]
async fn price_history_in_sqlite() {
    prices_are_charted_across_restarts_until_their_retention_ends(Setup::new()).await;
}

#[tokio::test]
#[ignore = "needs PostgreSQL's programs"]
async fn price_history_in_postgresql() {
    let server = Postgres::start();
    prices_are_charted_across_restarts_until_their_retention_ends(Setup::new().set("DATABASE_URL", &server.url)).await;
}

#[tokio::test]
async fn hotels_are_compared_up_to_four_and_a_saving_is_not_claimed_on_unknown_tax() {
    let a = Mock::always(Reply::hotels([hotel("Aurora", 90), hotel("Old Mill", 300)]));
    let b = Mock::always(Reply::hotels([hotel("Aurora", 120), hotel("Old Mill", 210)]));
    let app = Setup::new()
        .site("a", a.wrapper("name = 'A'\noffer.taxes = 'included'"))
        .site("b", b.wrapper("name = 'B'\noffer.taxes = 'unknown'"))
        .serve();
    let page = app.page("").await;
    assert_eq!(
        (page.texts(".saving"), page.texts(".rank")),
        (vec!["€30.00 less than B".to_owned()], vec!["Cheapest".to_owned(), "Lowest before taxes".to_owned()])
    );

    let ids = page.attributes("[form=compare]", "value");
    let compare =
        async |ids: &[&str]| app.page_at(&format!("/compare?{}", query(&format!("hotel={}", ids.join(","))))).await;
    assert_eq!(compare(&[ids[1], ids[0], ids[1]]).await.texts("thead a"), ["Old Mill", "Aurora"]);
    assert_eq!(compare(&ids).await.text(".best .headline b"), "€90.00");
    for (ids, status) in [(&[ids[0]; 5][..], 400), (&[], 400), (&["nothing"], 404)] {
        assert_eq!(compare(ids).await.status, status);
    }
    for search in ["", "?city=Paris"] {
        assert_eq!(
            app.page_at(&format!("/hotels/{}{search}", ids[0])).await.text(".back"),
            "Hotels in Porto, Portugal"
        );
    }
}

#[tokio::test]
async fn pages_remember_the_currency_and_write_in_the_visitors_language_and_the_api_does_neither() {
    let site = Mock::always(Reply::hotels([hotel("Aurora", 1234.5)]));
    let app = Setup::new().site("s", site.wrapper("")).serve();
    let chosen = app.get(&format!("/search?{}", query("currency=usd"))).await;
    let cookie = ("Cookie", chosen.headers()["set-cookie"].to_str().unwrap().split(';').next().unwrap());
    let page = Page::of(app.get_with(&format!("/search?{}", query("")), cookie).await).await;
    assert_eq!(page.text("#currency [selected]"), "USD");
    let reply = app.get_with(&format!("/api/v1/search?{}", query("")), cookie).await.text().await.unwrap();
    assert_eq!(reply.parse::<Value>().unwrap()["query"]["currency"], "EUR");
    let german = app.get_with(&format!("/search?{}", query("")), ("Accept-Language", "de-DE")).await;
    assert_eq!(Page::of(german).await.text(".headline b"), "1.234,50 €");
}

#[tokio::test]
async fn the_csv_has_every_page_and_no_formula() {
    let site = Mock::always(Reply::hotels(numbered(0..30).into_iter().chain([hotel("=Évora()", 50)])));
    let app = Setup::new().site("s", site.wrapper("")).serve();
    let file = app.get(app.page("").await.attributes("#csv", "href")[0]).await.bytes().await.unwrap();
    let rows: Vec<_> =
        csv::Reader::from_reader(file.strip_prefix("\u{feff}".as_bytes()).unwrap()).into_records().collect();
    assert_eq!((rows.len(), &rows[0].as_ref().unwrap()[1]), (31, "'=Évora()"));
}

#[tokio::test]
async fn the_openapi_document_has_the_parameters_that_are_read_and_the_fields_that_are_sent() {
    let app = Setup::new().site("s", Mock::always(Reply::hotels([hotel("Aurora", 90)])).wrapper("")).serve();
    let document = app.json("/api/v1/openapi.json").await;
    let parameters = document["paths"]["/api/v1/flexible"]["get"]["parameters"].as_array().unwrap();
    assert!(parameters.len() > 20);
    for name in parameters.iter().map(|parameter| text(&parameter["name"])) {
        assert_eq!(app.json(&format!("/api/v1/flexible?{}", query(&format!("{name}=%25")))).await["field"], name);
    }
    let answer = app.search("explain=true").await;
    let keys = |object: &Value| object.as_object().unwrap().keys().cloned().collect::<std::collections::BTreeSet<_>>();
    for (schema, sent) in
        [("SearchReply", &answer.0), ("HotelReply", &answer.hotels()[0]), ("OfferReply", answer.offers()[0])]
    {
        assert_eq!(keys(&document["components"]["schemas"][schema]["properties"]), keys(sent), "{schema}");
    }
}
