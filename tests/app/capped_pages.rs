//! What the pages show of a site that gives only its top: the proof, what was found under filters, and its hotels.

use crate::app::{App, Page, Setup, day, query, text};
use crate::mock::{Latch, Mock};
use crate::top_site::{CAP, Habits, TopSite, city};
use serde_json::Value;

const POOLS: &str = "filters.facilities = 'all_of'\ntables.facilities.pool = 'pool'";

fn site() -> TopSite {
    TopSite::new(city(400), Habits::default())
}

async fn page(app: &App, parameters: &str) -> Page {
    app.page(&format!("{parameters}&wait=true")).await
}

#[tokio::test]
async fn a_page_says_how_far_it_is_proven_and_marks_where_the_proof_ends() {
    let site = site();
    let app = site.setup("").serve();
    let first = page(&app, "").await;
    assert_eq!(first.text(".selection"), "These are the 25 cheapest on Top Travel. Taxes may change the order.");
    assert!(first.texts(".proof-end, #find-more").is_empty());
    assert!(!first.text("#days [aria-current]").contains('*'));
    assert_eq!(
        page(&app, "offset=25").await.text(".selection"),
        "These are the next 25 cheapest on Top Travel. Taxes may change the order."
    );

    let by_stars = page(&app, "sort=stars").await;
    assert_eq!(by_stars.text(".selection"), "The hotels with the most stars on Top Travel are included.");
    assert!(by_stars.texts("#find-more").is_empty());

    let long = page(&app, "limit=400").await;
    assert!(long.text(".selection").starts_with("The list has every hotel on Top Travel that costs up to €"));
    let after_the_mark = long.texts(".proof-end ~ .hotel").len();
    assert_eq!(long.texts(".hotel").len() - after_the_mark, site.assert_honest(&app).await);
    assert!(after_the_mark > 0 && long.attributes("#find-more", "href")[0].ends_with("limit=400&more=true"));

    let unproven = page(&site.setup("search_budget = false").serve(), "").await;
    assert_eq!(unproven.text(".selection"), "Top Travel shows only 25 hotels at a time, so it may have cheaper ones.");
    assert_eq!(unproven.text("#find-more"), "Find more hotels");
    let unfiltered = page(&site.setup("search_budget = false\nfilters = false").serve(), "").await;
    assert!(unfiltered.texts("#find-more").is_empty());
}

#[tokio::test]
async fn without_a_script_finding_more_ends_at_an_address_that_can_be_reloaded() {
    let site = site();
    let app = site.setup("quota = '100/day'").serve();
    assert_eq!(page(&app, "limit=200").await.texts(".hotel").len(), CAP);
    let reply = app.get(&format!("/search?{}", query("limit=200&more=true"))).await;
    assert_eq!(reply.url().query(), Some(query("limit=200").as_str()));
    assert!(Page::of(reply).await.texts(".hotel").len() > 2 * CAP);
    assert_eq!(site.mock.requests().len(), 1 + 8);
}

#[tokio::test]
async fn a_hotel_that_a_filter_brought_up_shows_everywhere_without_it() {
    let site = site();
    let app = site.setup(&format!("search_budget = false\n{POOLS}\nfilters.changes_room = ['price']")).serve();
    let popular = app.search("").await;
    let found = app.search("facilities=pool&max_price=60").await;
    let hotel = &found.hotels()[0];
    assert!(!popular.names().contains(&text(&hotel["name"])));

    let requests = site.mock.requests().len();
    assert_eq!(app.search("").await.hotels()[0]["id"], hotel["id"]);
    assert_eq!(app.search(&format!("name={}", text(&hotel["name"]))).await.hotels()[0]["id"], hotel["id"]);
    let days = app.get(&format!("/api/v1/flexible?{}", query("days=0&cached=true"))).await.text().await.unwrap();
    assert_eq!(days.parse::<Value>().unwrap()["stays"][0]["cheapest"], hotel["cheapest"]);
    let results = page(&app, "").await;
    assert_eq!(results.text("label:has([value=pool]) small"), format!("{}+", found.hotels().len()));
    assert_eq!(site.mock.requests().len(), requests);
    for path in [format!("/hotels/{}?", text(&hotel["id"])), format!("/compare?hotel={}&", text(&hotel["id"]))] {
        let page = Page::of(app.get(&format!("{path}{}", query("wait=true"))).await).await;
        assert!(page.text("main").contains(text(&hotel["cheapest"])), "{path}");
    }

    let three = app.search("stars=3").await.cheapest()[0];
    assert!(app.search("stars=3,4").await.cheapest()[0] <= three);
}

#[tokio::test]
async fn ticking_a_filter_shows_what_is_known_until_the_site_answers() {
    let houses = city(400);
    let latch = Latch::default();
    let held = latch.clone();
    let mock = Mock::new(move |request| {
        if request.parameter("max").is_some() {
            held.wait();
        }
        Habits::default().reply(&houses, request)
    });
    let wrapper = TopSite::wrapper_for(&mock, "search_budget = false\nfilters.changes_room = ['price']");
    let app = Setup::new().site("top", wrapper).serve();
    let known = app.search("").await.cheapest();
    let client = reqwest::Client::builder().no_proxy().build().unwrap();
    let address = format!("{}/search?{}", app.url, query(&format!("max_price={}", known[10] / 300 + 1)));
    let page = Page::of(client.get(address).header("Cookie", "script=1").send().await.unwrap()).await;
    assert!(page.texts(".hotel").len() > 10 && page.texts(".site-waiting").len() == 1);
    latch.open();
}

#[tokio::test]
async fn a_hotels_page_for_new_dates_drops_the_filters_and_asks_for_that_hotel() {
    let site = site();
    let app = site.setup("filters.rating = 'at_least'\nsearch_budget = false").serve();
    app.search("").await;
    let found = app.search("stars=2&max_price=70&sort=rating").await;
    let hotel = &found.hotels()[0];
    let path = format!("/hotels/{}", text(&hotel["id"]));
    let page = Page::of(app.get(&format!("{path}?{}", query("stars=2&max_price=70&wait=true"))).await).await;
    assert_eq!(page.attributes(".bar-stay [type=hidden]", "name"), ["city"]);

    let before = site.mock.requests().len();
    let dates = format!("check_in={}&check_out={}&wait=true", day(7), day(10));
    let page = Page::of(app.get(&format!("{path}?{}", query(&dates))).await).await;
    assert!(page.text(".offers").contains(text(&hotel["cheapest"])));
    let [request] = &site.mock.requests()[before..] else { panic!("it took more than one request") };
    assert!(request.parameter("stars") == Some("2".to_owned()) && request.parameter("rated").is_some());
}

#[tokio::test]
async fn only_filters_that_some_site_can_answer_are_offered() {
    let site = site();
    let highlights = "hotel.some_facilities = { select = '$.highlights', map = { Bar = 'bar' } }";
    let app = site.setup(&format!("{POOLS}\n{highlights}")).serve();
    let results = page(&app, "").await;
    assert_eq!(
        results.texts(".filters legend"),
        ["Price per night", "Property type", "Stars", "Guest rating", "Facilities"]
    );
    assert_eq!(results.attributes("[name=facilities]", "value"), ["pool", "bar"]);
    assert_eq!(results.attributes("#sort option", "value"), ["price", "rating", "value", "stars", "name"]);
    // One that a link has set can still be taken off.
    assert_eq!(page(&app, "beds=2").await.attributes(".filters [name=beds]", "value"), ["2"]);

    let bars = app.search("facilities=bar").await;
    assert_eq!(bars.cheapest(), site.totals(|house| house.number.is_multiple_of(2))[..CAP]);
    assert_eq!((bars.status("top"), &bars.0["complete_below"]), ("partial", &Value::Null));
    assert!(bars.reason("top").starts_with("Top Travel does not always say which hotels have “Bar”."));
    assert_eq!(app.search("where=not bar").await.status("top"), "skipped");
}
