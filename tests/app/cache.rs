//! The cache and its database, from outside, with sites whose prices and links are scripted.

use crate::app::{App, Setup, day, eventually};
use crate::mock::{Mock, Reply, hotel};
use crate::postgres::Postgres;
use parking_lot::Mutex;
use serde_json::{Value, json};
use std::sync::Arc;

const BY_PRICE: &str =
    "filters.price = 'per_night'\nrequest.query = { min = '{{ min_price }}', max = '{{ max_price }}' }";
const CALENDAR: &str = "hotel.url = '$.link'\noffer = { priced = 'calendar', price = false, \
                        nights = { items = '$.nights[*]', date = '$.date', price = '$.price' } }";

impl App {
    async fn health(&self) -> Value {
        self.get("/healthz").await.text().await.unwrap().parse().unwrap()
    }

    pub async fn wait_for_database(&self, state: &str) {
        eventually(&format!("the database was {state}"), async || self.health().await["database"] == state).await;
    }
}

#[tokio::test]
async fn a_refetch_replaces_its_region_so_a_sold_room_goes_and_a_repriced_one_comes_once() {
    let totals = Arc::new(Mutex::new(vec![("Sold", 330), ("Repriced", 90), ("Steady", 60)]));
    let now = Arc::clone(&totals);
    let site = Mock::new(move |request| {
        let range = request.number("min").unwrap_or(0) * 3..=request.number("max").unwrap_or(9999) * 3;
        Reply::hotels(
            now.lock().iter().filter(|(_, total)| range.contains(total)).map(|(name, total)| hotel(name, *total)),
        )
    });
    // With a cap this near, the planner asks for no more than each search needs.
    let app = Setup::new().site("s", site.wrapper(&format!("{BY_PRICE}\nresponse.max_results = 4"))).serve();
    assert_eq!(app.search("max_price=120").await.names(), ["Steady", "Repriced", "Sold"]);
    *totals.lock() = vec![("Repriced", 600), ("Steady", 60)];
    app.search("min_price=100").await;
    let answer = app.search("").await;
    assert_eq!(
        (answer.totals().join(", ").as_str(), &answer.site("s")["cache"]),
        ("s 60.00 EUR, s 600.00 EUR", &json!("hit"))
    );
}

#[tokio::test]
async fn two_rates_for_one_room_both_stay_though_they_came_in_different_lists() {
    let site = Mock::new(|request| {
        let range = request.number("min").unwrap_or(0) * 3..=request.number("max").unwrap_or(9999) * 3;
        let rates = [180, 450].into_iter().filter(|total| range.contains(total));
        Reply::hotels(rates.map(|total| json!({"id": 1, "name": "A", "room": "Double", "price": total})))
    });
    let wrapper = site.wrapper(&format!("{BY_PRICE}\nresponse.max_results = 4\noffer.room = '$.room'"));
    let cached = Setup::new().site("s", &wrapper).serve();
    let uncached = Setup::new().site("s", &wrapper).set("CACHE", "off").serve();
    cached.search("max_price=90").await;
    cached.search("min_price=90").await;
    for answer in [cached.search("").await, uncached.search("").await] {
        assert_eq!((answer.totals().join(", ").as_str(), answer.status("s")), ("s 180.00 EUR, s 450.00 EUR", "ok"));
    }
}

/// A calendar at 10 a night that takes at most `most` nights, with `link` for its hotel.
fn calendar(most: usize, link: fn(&str) -> String) -> Mock {
    Mock::new(move |request| {
        let date = |name| request.parameter(name).unwrap().parse::<chrono::NaiveDate>().unwrap();
        let dates = date("from").iter_days().take_while(|day| *day < date("to"));
        let nights: Vec<_> = dates.map(|date| json!({"date": date, "price": 10})).collect();
        let status = if nights.len() > most { 400 } else { 200 };
        Reply::hotels([
            json!({"id": 1, "name": "Aurora", "nights": nights, "link": link(&date("from").format("%d-%b-%Y").to_string())}),
        ])
        .status(status)
    })
}

#[tokio::test]
async fn a_wider_calendar_that_is_refused_or_links_to_its_own_dates_changes_no_answer() {
    let strict = calendar(3, |_| "/a".to_owned());
    let dated = calendar(90, |date| format!("/a?from={date}"));
    let app = Setup::new().site("strict", strict.wrapper(CALENDAR)).site("dated", dated.wrapper(CALENDAR)).serve();
    for (first, totals) in [(0, ["dated 30.00 EUR", "strict 30.00 EUR"]), (1, ["dated 20.00 EUR", "strict 20.00 EUR"])]
    {
        let answer = app.search(&format!("check_in={}", day(first))).await;
        assert_eq!((answer.totals(), &answer.0["complete"]), (totals.map(str::to_owned).into(), &json!(true)));
        assert_eq!(answer.offers()[0]["url"], format!("{}/a?from={}", dated.url, day(first).format("%d-%b-%Y")));
    }
    // One wide request each taught the planner not to try again.
    assert_eq!((strict.requests().len(), dated.requests().len()), (2, 3));
}

#[tokio::test]
async fn the_api_and_the_page_explain_what_the_cache_did() {
    let site = Mock::always(Reply::hotels([hotel("A", 90)]));
    let app = Setup::new().site("s", site.wrapper("")).serve();
    let first = app.search("explain=true&max_price=50").await;
    let asked = format!("{} to {}, every hotel", day(0), day(3));
    let fetch = json!({"asked": asked, "shared": false, "requests": 1, "result": "whole"});
    let explained = json!({"view": "Porto", "from_cache": "nothing", "cached_lists": 0, "remainder": "total up to €150.00", "fetches": [fetch]});
    assert_eq!(first.site("s")["explain"], json!([explained]));
    assert_eq!(app.search("explain=true&max_price=50.00&sort=name").await.0["identical_hit"], true);
    assert_eq!(app.search("").await.site("s").get("explain"), None);
    assert_eq!(
        app.page("min_price=10&explain=true").await.texts(".explanation dd"),
        ["total from €30.00 (1 earlier list)", "nothing"]
    );
}

#[tokio::test]
async fn searches_go_on_while_the_disk_is_full_and_are_kept_again_after() {
    use sqlx::Connection;
    let site = Mock::always(Reply::hotels([hotel("A", 90)]));
    let app = Setup::new().site("s", site.wrapper("")).serve();
    let mut database =
        sqlx::SqliteConnection::connect(app.setup.path("hyperhotel-data/hyperhotel.db").to_str().unwrap())
            .await
            .unwrap();
    // Triggers stand in for the disk. They refuse the second table of a list's commit, the trial write and the matches.
    let refuse = "CREATE TRIGGER full BEFORE INSERT ON listings BEGIN SELECT RAISE(ABORT, 'disk is full'); END;
                  CREATE TRIGGER trial BEFORE INSERT ON documents BEGIN SELECT RAISE(ABORT, 'disk is full'); END;
                  CREATE TRIGGER too BEFORE INSERT ON hotel_listings BEGIN SELECT RAISE(ABORT, 'disk is full'); END";
    sqlx::raw_sql(refuse).execute(&mut database).await.unwrap();
    assert_eq!(app.search("").await.outcome("s"), ("ok", 1));
    app.wait_for_database("refusing writes").await;
    assert_eq!(app.health().await["status"], "degraded");
    assert!(app.log().contains("disk is full"));
    assert_eq!(
        sqlx::query_scalar::<_, i64>("SELECT COUNT(*) FROM coverage").fetch_one(&mut database).await.unwrap(),
        0
    );

    sqlx::raw_sql("DROP TRIGGER full; DROP TRIGGER too; DROP TRIGGER trial").execute(&mut database).await.unwrap();
    app.search("city=Braga").await;
    app.wait_for_database("ok").await;

    // With only lists refused, nothing waits to be written later.
    let refuse = refuse.split("CREATE TRIGGER too").next().unwrap();
    sqlx::raw_sql(refuse).execute(&mut database).await.unwrap();
    let is_ready = async || app.get("/readyz?database=true").await.status() == 200;
    app.search("city=Braga&adults=1").await;
    crate::app::eventually("it was not ready", async || !is_ready().await).await;
    sqlx::raw_sql("DROP TRIGGER full; DROP TRIGGER trial").execute(&mut database).await.unwrap();
    crate::app::eventually("it was ready again with no search", is_ready).await;
}

#[tokio::test]
#[ignore = "needs PostgreSQL"]
async fn searches_go_on_while_postgresql_is_down() {
    let site = Mock::always(Reply::hotels([hotel("A", 90)]));
    let server = Postgres::start();
    let setup = Setup::new().site("s", site.wrapper("")).set("DATABASE_URL", &server.url);
    assert!(setup.run(&["search", "Porto", &day(0).to_string(), &day(3).to_string()]).succeeded);
    let app = setup.serve();
    assert_eq!(app.search("").await.site("s")["cache"], "hit");

    server.crash();
    app.wait_for_database("unreachable").await;
    let from_memory = app.search("max_price=99").await;
    let from_site = app.search("city=Braga").await;
    assert_eq!((from_memory.outcome("s"), &from_memory.site("s")["cache"]), (("ok", 1), &json!("hit")));
    assert_eq!(from_site.outcome("s"), ("ok", 1));
    server.resume();
    app.wait_for_database("ok").await;
    assert!(!app.setup.path("hyperhotel-data").exists());
}
