//! Who may make a watch, the limits, and the form.

use crate::admin_client::{Admin, PASSWORD};
use crate::app::{App, Page, Setup, day, query, text};
use crate::mock::{Mock, Reply};
use crate::watch_scene::{MovingSite, Receiver, json_of};
use reqwest::{Method, RequestBuilder};
use serde_json::json;

/// The status, and the problem's field and detail.
async fn outcome(request: RequestBuilder) -> String {
    let reply = request.send().await.unwrap();
    let status = reply.status().as_u16();
    let problem = json_of(reply).await;
    let parts = ["field", "detail"].map(|key| problem[key].as_str().unwrap_or("-"));
    format!("{status} {}", parts.join(" "))
}

async fn has_link(app: &App, cookie: &str) -> bool {
    let page = Page::of(app.get_with(&format!("/search?{}", query("")), ("Cookie", cookie)).await).await;
    !page.texts("#watch-link").is_empty()
}

#[tokio::test]
async fn only_the_admin_makes_watches_unless_they_are_public() {
    let site = MovingSite::new();
    let (app, admin) = Setup::new().site("s", site.wrapper("")).with_admin().await;
    let request = || app.watch_request(json!({}));
    assert!(outcome(request()).await.starts_with("401 - Only the admin"));
    assert!(outcome(request().basic_auth("", Some("a wrong one"))).await.starts_with("401"));
    assert!(outcome(request().header("Cookie", "admin_watches=made-up")).await.starts_with("401"));
    assert!(outcome(request().basic_auth("any", Some(PASSWORD))).await.starts_with("201"));
    let session = admin.cookie_line();
    assert!(
        outcome(request().header("Cookie", &session).header("Sec-Fetch-Site", "cross-site")).await.starts_with("403")
    );

    for _ in 0..3 {
        assert!(has_link(&app, &session).await && !has_link(&app, "").await);
    }
    let form = format!("/watches/new?{}", query(""));
    assert_eq!(app.post_form(&form, &[]).await.status(), 403);
    let submit = async || app.request(Method::POST, &form).header("Cookie", &session).send().await.unwrap().status();
    assert_eq!(submit().await, 200);
    assert_eq!(admin.get("/watches").await.texts("#watches tbody a").len(), 2);
    admin.post("/sign-out", &[]).await;
    assert_eq!(submit().await, 403);

    let app = app.stop().set("WATCHES", "off").serve();
    assert_eq!(outcome(app.watch_request(json!({}))).await, "403 - Watches are switched off here.");
    let admin = Admin::signed_in(&app, PASSWORD).await;
    assert!(!has_link(&app, &admin.cookie_line()).await);
    let id = admin.get("/watches").await.value("id");
    assert!(text(&app.watch(&id).await["trouble"]).starts_with("Watches are switched off"));
    assert_eq!(admin.post("/watches", &[("id", &id)]).await.texts("#watches tbody tr").len(), 1);
}

#[tokio::test]
async fn each_visitor_and_the_server_have_a_limit() {
    let site = MovingSite::new();
    let limits = Setup::watching(&site, "").set("MAX_WATCHES", "3").set("MAX_WATCHES_PER_VISITOR", "2");
    let app = limits.set("TRUSTED_PROXIES", "127.0.0.1").serve();
    let from = async |visitor| outcome(app.watch_request(json!({})).header("X-Forwarded-For", visitor)).await;
    let outcomes = futures_util::future::join_all([(); 5].map(|()| from("192.0.2.1"))).await;
    let refusal = "429 - You have as many watches as one visitor may have (2). Delete one, and try again.";
    assert_eq!(outcomes.iter().filter(|outcome| *outcome == refusal).count(), 3, "{outcomes:?}");
    let id = app.add_watch(json!({})).await;
    assert!(from("192.0.2.2").await.starts_with("429 - We have as many watches as we can check."));
    app.post_form(&format!("/watches/{id}"), &[("do", "delete")]).await;
    assert!(from("192.0.2.2").await.starts_with("201"));
}

#[tokio::test]
async fn a_bad_request_names_its_field() {
    let site = MovingSite::new();
    let app = Setup::watching(&site, "").serve();
    let hotel = app.search("").await.hotels()[0]["id"].clone();
    for (field, fields) in [
        ("below", json!({"below": 0})),
        ("below", json!({"below": "cheap"})),
        ("below", json!({"below": 1e300})),
        ("below", json!({"below": 90, "booked": 100})),
        ("body", json!({"bellow": 90})),
        ("body", json!({"below": {"EUR": 90}})),
        ("booked", json!({"booked": 100, "cancel_by": day(0)})),
        ("cancel_by", json!({"booked": 100, "hotel": hotel, "cancel_by": day(1)})),
        ("check_in", json!({"check_in": "2020-01-01", "check_out": "2020-01-02"})),
        ("city", json!({"city": null})),
        ("days", json!({"days": 4})),
        ("email", json!({"email": "ann@example.com"})),
        ("hotel", json!({"hotel": "none\0"})),
        ("language", json!({"language": "tlh"})),
        ("ntfy", json!({"ntfy": "http://127.0.0.1:1/"})),
        ("webhook", json!({"webhook": "file:///hook"})),
    ] {
        let outcome = outcome(app.watch_request(fields.clone())).await;
        assert!(outcome.starts_with(&format!("400 {field} ")), "{fields}: {outcome}");
    }
    let with_body = |body: String| outcome(app.request(Method::POST, "/api/v1/watches").body(body));
    assert!(with_body("[]".to_owned()).await.starts_with("400 body The body is no JSON object"));
    assert!(with_body(" ".repeat(20_000)).await.starts_with("413"));
    assert_eq!(app.get("/api/v1/watches/%00").await.status(), 404);

    let id = app
        .add_watch(json!({"city": null, "hotel": hotel, "below": 89.5, "children": [4, 9], "free_cancellation": true}))
        .await;
    let watch = app.watch(&id).await;
    assert!(watch["below"] == "89.50" && text(&watch["search"]).contains("children=4&children=9"), "{watch}");
}

#[tokio::test]
async fn a_webhook_passes_the_address_guard_when_it_is_made_and_when_it_is_sent_and_follows_no_redirect() {
    let (site, hook) = (MovingSite::new(), Receiver::new());
    let redirect = Mock::always(Reply::redirect(307, &hook.url()));
    let setup = Setup::watching(&site, "");
    setup.add_watch(&["--webhook", &redirect.url]);
    site.set_price(0, 80);
    assert!(!setup.check_watches().succeeded);
    assert_eq!(setup.watches()[0]["channels"][0]["failure"], "HTTP 307");

    let setup = setup.set("ALLOW_PRIVATE_SITES", "false");
    setup.check_watches();
    assert_eq!(setup.watches()[0]["channels"][0]["failure"], "the address is private");
    let app = setup.serve();
    for field in ["webhook", "ntfy"] {
        for address in [hook.url(), hook.url().replace("127.0.0.1", "localhost")] {
            let refusal = outcome(app.watch_request(json!({field: address}))).await;
            assert_eq!(refusal, format!("400 {field} We cannot send to an address in a private network."));
        }
    }
    assert_eq!((redirect.requests().len(), hook.mock.requests().len()), (1, 0));
}

#[tokio::test]
async fn the_form_keeps_what_was_typed_and_makes_a_watch_in_the_visitors_language() {
    let site = MovingSite::new();
    let app = Setup::watching(&site, "").set("PATH_PREFIX", "/travel").serve();
    let link_in = |page: Page| page.attributes("#watch-link", "href")[0].strip_prefix("/travel").unwrap().to_owned();
    let of_search = link_in(app.page("max_price=80&sort=name").await);
    let form = app.page_at(&of_search).await;
    assert_eq!((form.text(".watch-total b"), form.texts(".watch-filters li").len()), ("€100.00".to_owned(), 1));
    assert_eq!(form.attributes("[name=when]", "value"), ["fall", "below"]);
    assert!(form.texts("#email").is_empty());

    let refused =
        Page::of(app.post_form(&of_search, &[("when", "below"), ("below", "90"), ("ntfy", "<b>")]).await).await;
    assert_eq!((refused.status, refused.value("below"), refused.value("ntfy")), (400, "90".into(), "<b>".into()));
    assert_eq!(refused.attributes("[aria-invalid]", "id"), ["ntfy"]);
    assert_eq!(refused.attributes("[name=when][checked]", "value"), ["below"]);

    let hotel = text(&app.search("").await.hotels()[1]["id"]).to_owned();
    let of_hotel = link_in(app.page_at(&format!("/hotels/{hotel}?{}", query("max_price=80"))).await);
    let fields = format!("when=booked&booked=1.250,50&cancel_by={}&meals=breakfast&below=5&days=2", day(0));
    let made =
        app.request(Method::POST, &of_hotel).header("Accept-Language", "de-AT").body(fields).send().await.unwrap();
    assert_eq!(made.headers()["cache-control"], "no-store");
    let id = made.url().path().strip_prefix("/travel/watches/").unwrap().to_owned();
    assert_eq!(Page::of(made).await.text("h1"), "Birch Lodge");
    let watch = app.watch(&id).await;
    assert_eq!(
        ["booked", "language", "url"].map(|key| text(&watch[key])),
        ["1250.50", "de-AT", &format!("{}/watches/{id}", app.url)]
    );
    assert!(text(&watch["search"]).contains("board=breakfast") && !text(&watch["search"]).contains("max_price"));

    let press = async |action| Page::of(app.post_form(&format!("/watches/{id}"), &[("do", action)]).await).await;
    assert_eq!(press("pause").await.text("#state"), "This watch is paused.");
    assert!(press("resume").await.text("#target").contains("your booking of €1,250.50"));
    assert_eq!(press("lower").await.status, 404);
    assert_eq!(press("delete").await.text("h1"), "Watch deleted");
}
