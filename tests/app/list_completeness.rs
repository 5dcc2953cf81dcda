//! A list is called whole only when it provably is.

use crate::app::{Answer, Setup};
use crate::mock::{Mock, Reply, hotel, numbered};
use serde_json::{Value, json};
use std::sync::{Arc, Barrier};

const NUMBERED: &str = "request.query.page = '{{ page }}'\npaging.page_size = 20";
const LINKED: &str = "paging.next_url = '$.next'";
const CURSOR: &str = "request.query.page = '{{ cursor }}'\npaging.cursor = '$.cursor'";

/// A site with these pages, which claims `total` and offers all three kinds of paging.
fn paged(total: Option<usize>, pages: Vec<Vec<Value>>) -> Mock {
    Mock::new(move |request| {
        let page = request.number("page").unwrap_or(1);
        let next = (page < pages.len()).then_some(page + 1);
        let hotels = pages.get(page - 1);
        let link = next.map(|next| format!("?page={next}"));
        Reply::json(
            json!({"total": total, "hotels": hotels, "none": hotels.is_none_or(Vec::is_empty), "next": link, "cursor": next}),
        )
    })
}

/// Searches the site with each kind of paging.
async fn search_each_way(site: &Mock, changes: &str) -> Answer {
    let wrapper = |paging| site.wrapper(&format!("response.empty = '$.none'\n{changes}\n{paging}"));
    let setup = Setup::new().site("numbered", wrapper(NUMBERED)).site("linked", wrapper(LINKED));
    setup.site("cursor", wrapper(CURSOR)).serve().search("limit=1000").await
}

fn assert_each_way(answer: &Answer, status: &str, offers: usize) {
    for site in ["numbered", "linked", "cursor"] {
        assert_eq!(answer.outcome(site), (status, offers), "{}", answer.site(site));
    }
    assert_eq!(answer.0["complete"], status == "ok");
}

#[tokio::test]
async fn every_page_is_read_with_or_without_a_total() {
    let pages = vec![numbered(0..20), numbered(20..40), numbered(40..45)];
    let answer = search_each_way(&paged(Some(45), pages), "").await;
    assert_each_way(&answer, "ok", 45);
    assert_eq!(answer.site("numbered")["requests"], 3);
    assert_each_way(&search_each_way(&paged(None, vec![numbered(0..20), numbered(20..40)]), "").await, "ok", 40);
}

#[tokio::test]
async fn a_total_that_is_too_low_does_not_end_the_list() {
    assert_each_way(&search_each_way(&paged(Some(7), vec![numbered(0..20), numbered(20..25)]), "").await, "ok", 25);
}

#[tokio::test]
async fn a_site_that_serves_fewer_than_it_claims_is_partial() {
    let site = paged(Some(1571), vec![numbered(0..20), numbered(20..40)]);
    assert_each_way(&search_each_way(&site, "").await, "partial", 40);
    let answer = search_each_way(&site, "response.max_results = 40").await;
    assert_each_way(&answer, "partial", 40);
    assert_eq!(answer.reason("numbered"), "Mock Travel shows its top 40.");
}

#[tokio::test]
async fn a_list_whose_order_shifts_between_pages_is_partial() {
    let answer = search_each_way(&paged(Some(40), vec![numbered(0..20), numbered(19..39)]), "").await;
    assert_each_way(&answer, "partial", 39);
    assert!(answer.reason("linked").contains("says it has 40 results but gave us 39"));
}

#[tokio::test]
async fn a_list_with_a_hole_is_partial_and_the_pages_after_it_are_kept() {
    let site = paged(Some(60), vec![numbered(0..20), vec![], numbered(40..60)]);
    assert_each_way(&search_each_way(&site, "").await, "partial", 40);
}

const SKIPS_ADVERTS: &str = "response.skip_if = '$.advert'";

/// These hotels after one advert.
fn after_an_advert(numbers: std::ops::Range<usize>) -> Vec<Value> {
    [vec![json!({"advert": true, "name": "Sponsored", "price": 1})], numbered(numbers)].concat()
}

#[tokio::test]
async fn a_page_that_an_advert_fills_is_not_the_last() {
    let pages = || vec![after_an_advert(0..19), after_an_advert(19..38), after_an_advert(38..40)];
    assert_each_way(&search_each_way(&paged(None, pages()), SKIPS_ADVERTS).await, "ok", 40);
    assert_each_way(&search_each_way(&paged(Some(40), pages()), SKIPS_ADVERTS).await, "ok", 40);
}

#[tokio::test]
async fn an_advert_or_a_banner_takes_a_place_under_a_cap() {
    let changes = format!("{SKIPS_ADVERTS}\nresponse.max_results = 20");
    let after_a_banner = [vec![json!({"banner": "Sign in and save"})], numbered(0..19)].concat();
    for page in [after_an_advert(0..19), after_a_banner] {
        assert_each_way(&search_each_way(&paged(None, vec![page]), &changes).await, "partial", 19);
    }
    assert_each_way(&search_each_way(&paged(None, vec![after_an_advert(0..18)]), &changes).await, "ok", 18);
    assert_each_way(&search_each_way(&paged(Some(19), vec![after_an_advert(0..19)]), &changes).await, "ok", 19);
}

#[tokio::test]
async fn adverts_that_take_no_place_do_not_end_a_capped_list_early() {
    let with_ten_adverts = |numbers| [vec![json!({"advert": true}); 10], numbered(numbers)].concat();
    let site = paged(None, vec![with_ten_adverts(0..20), with_ten_adverts(20..40), with_ten_adverts(40..60)]);
    let changes = format!("{SKIPS_ADVERTS}\nresponse.max_results = 60");
    assert_each_way(&search_each_way(&site, &changes).await, "partial", 60);
}

#[tokio::test]
async fn a_repeated_page_is_partial() {
    assert_each_way(&search_each_way(&paged(None, vec![numbered(0..20); 3]), "").await, "partial", 20);
}

#[tokio::test]
async fn an_endless_list_stops_at_the_page_budget() {
    let site = paged(None, (0..200).map(|page| numbered(page * 20..page * 20 + 20)).collect());
    assert_each_way(&search_each_way(&site, "paging.max_pages = 4").await, "partial", 80);
    assert_eq!(site.requests().len(), 3 * 4);
}

#[tokio::test]
async fn sites_and_numbered_pages_are_asked_at_once() {
    // No reply is sent until another site and both later pages have been asked for.
    let all_waiting = Arc::new(Barrier::new(3));
    let barrier = Arc::clone(&all_waiting);
    let pages = Mock::new(move |request| {
        let page = request.number("page").unwrap();
        if page > 1 {
            barrier.wait();
        }
        Reply::json(json!({"total": 60, "hotels": numbered(page * 20..page * 20 + 20)}))
    });
    let other = Mock::new(move |_| {
        all_waiting.wait();
        Reply::hotels(numbered(0..1))
    });
    let answer =
        Setup::new().site("a", other.wrapper("")).site("b", pages.wrapper(NUMBERED)).serve().search("limit=99").await;
    assert_eq!((answer.outcome("a"), answer.outcome("b")), (("ok", 1), ("ok", 60)));
}

/// A site that shows its ten cheapest from `min` a night, for three nights.
fn capped(totals: Vec<usize>) -> (Mock, String) {
    let site = Mock::new(move |request| {
        let least = request.number("min").unwrap_or(0) * 3;
        let rows = totals.iter().enumerate().filter(|(_, total)| **total >= least).take(10);
        let hotels: Vec<_> = rows.map(|(nth, total)| hotel(&format!("House {nth}"), *total)).collect();
        Reply::json(json!({"none": hotels.is_empty(), "hotels": hotels}))
    });
    let wrapper = site.wrapper(
        "filters.price = 'per_night'\nrequest.query.min = '{{ min_price }}'\n\
         response = { order = 'price', max_results = 10, empty = '$.none' }",
    );
    (site, wrapper)
}

#[tokio::test]
async fn a_capped_list_in_price_order_goes_on_from_its_last_price() {
    let (_site, plain) = capped((100..135).collect());
    let (_site, crowded) = capped([vec![150; 12], vec![200; 3]].concat());
    let (_site, unordered) = capped((100..135).rev().collect());
    let setup = Setup::new().site("plain", plain).site("crowded", crowded).site("unordered", unordered);
    let answer = setup.serve().search("limit=99").await;
    assert_eq!(answer.outcome("plain"), ("ok", 35));
    assert_eq!(answer.outcome("crowded"), ("partial", 13));
    assert_eq!(answer.outcome("unordered"), ("partial", 10));
}

#[tokio::test]
async fn only_the_sites_own_word_makes_an_empty_page_an_answer() {
    let page = |body: &'static str, status| Mock::always(Reply::ok(body).status(status));
    let sites = [
        ("none", page("<p class=none>No hotels</p>", 200), "ok"),
        ("full", page("<li><b>A</b><u>Sold out</u></li>", 200), "ok"),
        ("shell", page("<div id=app></div>", 200), "unreadable"),
        ("restyled", page("<li><b>A</b><em>€90</em></li>", 200), "unreadable"),
        ("challenge", page("<h1>Verify you are human</h1>", 200), "blocked"),
        ("accepted", page("<script>challenge()</script>", 202), "blocked"),
        ("nameless", page("<li><b>A</b><i>90</i></li><li><i>80</i></li>", 200), "partial"),
    ];
    let setup = sites
        .iter()
        .fold(Setup::new(), |setup, (id, site, _)| setup.site(id, site.html_wrapper("offer.sold_out = 'u'")));
    let error_body = Mock::always(Reply::json(json!({"error": "try later"})));
    let answer = setup.site("error", error_body.wrapper("")).serve().search("").await;
    for (id, _, status) in &sites {
        assert_eq!(answer.status(id), *status, "{id}");
    }
    assert_eq!(answer.status("error"), "unreadable");
}

#[tokio::test]
async fn a_step_is_run_once_and_its_value_reaches_a_json_body() {
    let site = Mock::new(|request| match request.method.as_str() {
        "GET" if request.target.ends_with("Porto") => Reply::ok("<places><place id='77'/></places>"),
        "GET" => Reply::ok("<places/>"),
        _ => Reply::hotels([hotel("A", 90)]),
    });
    let wrapper = site.wrapper(
        r#"steps = [{ request.url = "ORIGIN/places/{{ city }}", response.type = "xml", values.place = { select = "place", attr = "id" } }]
           request.json = { place = "{{ place | int }}", rooms = [{ adults = "{{ adults }}", ages = "{{ children }}" }], v = 2 }"#,
    );
    let app = Setup::new().site("s", wrapper).serve();
    assert_eq!(app.search("children=7").await.site("s")["requests"], 2);
    assert_eq!(app.search("adults=1").await.site("s")["requests"], 1);
    let bodies: Vec<Value> = site.requests()[1..].iter().map(|request| request.body.parse().unwrap()).collect();
    assert_eq!(bodies[0], json!({"place": 77, "rooms": [{"adults": 2, "ages": [7]}], "v": 2}));
    assert_eq!(bodies[1], json!({"place": 77, "rooms": [{"adults": 1}], "v": 2}));

    let elsewhere = app.search("city=São Paulo").await;
    assert_eq!(elsewhere.reason("s"), "Mock Travel could not look up this destination.");
    assert_eq!(site.requests()[3].target, "/places/S%C3%A3o%20Paulo");
}
