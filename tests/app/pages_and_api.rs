//! The pages and the API.

use crate::app::{Page, Setup, query, text};
use crate::mock::{Mock, Reply, numbered};
use serde_json::{Value, json};

#[tokio::test]
async fn a_bad_search_comes_back_as_typed_with_the_cause_beside_its_field() {
    let app = Setup::new().serve();
    let page = app.page("city=wien&stars=4&name=\"><b>&where=pool and (").await;
    assert_eq!(page.status, 400);
    assert_eq!(page.attributes("#city, #name, #where", "value"), ["wien", "\"><b>", "pool and ("]);
    assert_eq!(page.attributes("[type=checkbox][checked]", "value"), ["4"]);
    assert!(page.text("details[open] #where[aria-invalid] + .cause").contains("the rule ends there"));
    assert_eq!(app.page("check_in=next friday").await.attributes("#check_in[type=text]", "value"), ["next friday"]);

    let reply = app.get(&format!("/api/v1/search?{}", query("adults=-1"))).await;
    assert_eq!(reply.headers()["content-type"], "application/problem+json");
    let problem: Value = reply.text().await.unwrap().parse().unwrap();
    assert_eq!((&problem["status"], &problem["field"]), (&json!(400), &json!("adults")));
}

#[tokio::test]
async fn an_unknown_city_gets_suggestions_that_keep_the_search() {
    let app = Setup::new().serve();
    let page = app.page("city=Lisbn&adults=3").await;
    assert_eq!(page.texts(".suggestions a")[0], "Lisbon, Portugal City");
    let corrected = Page::of(app.get(page.attributes(".suggestions a", "href")[0]).await).await;
    assert!(corrected.text(".trip").contains("3 adults"));
    assert!(corrected.text(".empty").starts_with("No site covers this place"));
    assert_eq!(app.search("city=dublin").await.0["query"]["cities"][0]["label"], "Dublin, Ireland");
}

#[tokio::test]
async fn a_sites_text_stays_text_and_only_web_links_are_followed() {
    let row = |name, link| json!({"id": name, "name": name, "price": 90, "link": link});
    let site = Mock::always(Reply::hotels([
        row("<script>a()</script>", " JavaScript:a()"),
        row("B & \"B\"", "/b?x=\"y\""),
        row("C", "data:text/html,c"),
    ]));
    let page =
        Setup::new().site("s", site.wrapper("hotel = { url = '$.link', image = '$.link' }")).serve().page("").await;
    assert_eq!(page.texts(".hotel h2"), ["B & \"B\"", "C", "<script>a()</script>"]);
    assert_eq!(page.attributes(".book", "href"), [format!("{}/b?x=%22y%22", site.url)]);
    assert_eq!((page.texts("body script").len(), page.texts(".hotel img").len()), (0, 1));
}

#[tokio::test]
async fn nothing_found_is_said_plainly_only_when_every_site_answered() {
    let site = Mock::new(|request| match request.parameter("city").unwrap().as_str() {
        "Porto" => Reply::hotels([]),
        _ => Reply::ok("").status(404),
    });
    let empty = Mock::always(Reply::hotels([]));
    let app = Setup::new().site("a", site.wrapper("")).site("b", empty.wrapper("serves.countries = ['PT']")).serve();
    assert_eq!(app.page("").await.text(".empty h2"), "Nothing found");
    assert_eq!(app.page("city=Lisbon").await.text(".empty h2"), "Nothing found, but some results are missing");
    let page = app.page("city=Paris").await;
    assert_eq!(page.text(".empty h2"), "No site could answer");
    assert_eq!(page.text(".notice li"), "Mock Travel did not accept this search.");
}

#[tokio::test]
async fn results_are_sorted_and_paged() {
    let mut hotels = numbered(0..30);
    hotels[7]["rating"] = json!(4.5);
    let site = Mock::always(Reply::hotels(hotels));
    let app = Setup::new().site("s", site.wrapper("hotel = { rating = '$.rating', rating_scale = 5 }")).serve();
    let answer = app.search("sort=rating&limit=2").await;
    assert_eq!((answer.names(), &answer.0["total"]), (vec!["House 7", "House 0"], &json!(30)));
    assert_eq!(app.search("where=rating >= 9").await.names(), ["House 7"]);

    let first = app.page("").await;
    let second = Page::of(app.get(first.attributes("[rel=next]", "href")[0]).await).await;
    assert_eq!(
        (second.texts(".hotel h2")[0].as_str(), second.text(".pages").as_str()),
        ("House 25", "Previous 26 to 30 of 30")
    );
    assert!(app.page(&format!("offset={}", usize::MAX)).await.text(".pages").contains("ends before this page"));
}

#[tokio::test]
async fn a_visitor_who_searches_too_often_is_told_when_to_come_back() {
    let app = Setup::new().set("VISITOR_RATE_LIMIT", "2/h").serve();
    app.search("").await;
    assert_eq!(app.page("").await.status, 200);
    let refused = app.get(&format!("/api/v1/search?{}", query(""))).await;
    assert_eq!(refused.status(), 429);
    assert!((1700..=1800).contains(&refused.headers()["retry-after"].to_str().unwrap().parse::<u32>().unwrap()));
    assert_eq!(app.page("").await.text("h1"), "Too many searches");
    assert_eq!(app.get("/healthz").await.status(), 200);
}

#[tokio::test]
async fn an_unknown_address_gets_a_page_or_a_problem() {
    let app = Setup::new().serve();
    assert_eq!(Page::of(app.get("/nowhere").await).await.text("h1"), "Page not found");
    let problem: Value = app.get("/api/v2/search").await.text().await.unwrap().parse().unwrap();
    assert_eq!(text(&problem["title"]), "Not Found");
}
