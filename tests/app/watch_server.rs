//! A server's own checks and deliveries: their thrift, their retries, and what outlives a kill.

use crate::app::{Setup, eventually, get, read, text};
use crate::mock::Request;
use crate::postgres::Postgres;
use crate::watch_scene::{MovingSite, Receiver, fall};
use serde_json::json;
use std::io::BufRead;

#[tokio::test]
async fn watches_of_one_trip_share_each_fetch_and_a_stale_price_gives_no_notice() {
    let (site, hook) = (MovingSite::new(), Receiver::new());
    let app = Setup::watching_closely(&site).serve();
    let mut ids = Vec::new();
    for below in 81..=90 {
        ids.push(app.add_watch(json!({"below": below, "min_price": below - 80, "webhook": hook.url()})).await);
    }
    app.wait_for_checks(&ids[0]).await;
    let (before, began) = (site.requests(), std::time::Instant::now());
    app.wait_for_checks(&ids[0]).await;
    // The site's lists last a second.
    assert!(site.requests() - before <= began.elapsed().as_secs() as usize + 2);

    site.tease(0, 70);
    let before = site.requests();
    eventually("the teaser was fetched again", async || site.requests() > before + 1).await;
    site.set_down(true);
    eventually("the watch said so", async || app.watch(&ids[0]).await["state"] == "failing").await;
    assert_eq!(hook.falls(), [""; 0]);
    site.set_price(0, 80);
    site.set_down(false);
    hook.wait_for(10).await;
    app.wait_for_checks(&ids[0]).await;
    assert_eq!(hook.falls(), ["100.00 to 80.00"; 10]);
}

#[tokio::test]
async fn a_visitors_search_counts_as_a_check() {
    let (site, hook) = (MovingSite::new(), Receiver::new());
    let (app, admin) = Setup::watching(&site, "ttl = '3s'").with_admin().await;
    let id = app.add_watch(json!({"webhook": hook.url()})).await;
    let first_check = app.watch(&id).await["checked_at"].clone();
    eventually("a search checked it", async || {
        app.search("").await;
        app.watch(&id).await["checked_at"] != first_check
    })
    .await;
    assert_eq!(admin.get("/watches").await.text("#watch-work p"), "Checks have made 1 request to sites.");

    site.set_price(0, 80);
    eventually("a search showed the fall", async || {
        app.search("max_price=50").await;
        !hook.falls().is_empty()
    })
    .await;
    assert_eq!(hook.falls(), ["100.00 to 80.00"]);
}

#[tokio::test]
async fn an_unsent_notice_is_retried_and_outlives_a_kill_and_a_backup_with_its_id() {
    let (site, hook) = (MovingSite::new(), Receiver::new());
    *hook.status.lock() = 503;
    let setup = Setup::watching_closely(&site).set("METRICS_LISTEN", "127.0.0.1:0").set("LOG_REQUESTS", "full");
    let (mut app, admin) = setup.with_admin().await;
    let id = app.add_watch(json!({"webhook": hook.url()})).await;
    site.set_price(0, 80);
    hook.wait_for(2).await;
    assert_eq!(app.watch(&id).await["channels"][0]["failure"], "HTTP 503");
    let page = app.page_at(&format!("/watches/{id}")).await;
    assert_eq!(page.text("#channels .notice"), "We could not deliver the last message. (HTTP 503) We will try again.");
    assert_eq!(admin.get("").await.text(".watch-trouble"), "1 watch could not deliver a message. See the watches");
    let listed = admin.get("/watches").await.text("#watches");
    assert!(listed.contains("webhook: HTTP 503") && !listed.contains("private-path"), "{listed}");

    let mut line = String::new();
    app.output.read_line(&mut line).unwrap();
    let metrics = get(line.trim().rsplit(' ').next().unwrap()).await.text().await.unwrap();
    let sample = |name: &str| -> f64 {
        metrics.lines().find_map(|line| line.strip_prefix(&format!("hyperhotel_{name} "))).unwrap().parse().unwrap()
    };
    assert_eq!([r#"watches{state="active"}"#, "watches_undelivered"].map(sample), [1.0; 2]);
    assert!(sample(r#"watch_deliveries_total{channel="webhook",outcome="failed"}"#) >= 1.0);
    assert!(sample(r#"watch_checks_total{outcome="ok"}"#) >= 1.0);

    app.get(&format!("/language?to=de&back=/watches/{id}")).await;
    let log = app.log();
    assert!(log.contains("was not delivered") && !log.contains("private-path") && !log.contains(&id), "{log}");
    let old = app.stop();
    assert!(old.run(&["backup", "backup.jsonl"]).stdout.contains("1  watches"));
    let new = Setup::watching_closely(&site).file("backup.jsonl", read(&old.path("backup.jsonl")));
    assert!(new.run(&["restore", "backup.jsonl"]).succeeded);
    *hook.status.lock() = 204;
    let failed = hook.mock.requests().len();
    let app = new.serve();
    hook.wait_for(failed + 1).await;
    app.wait_for_checks(&id).await;
    let requests = hook.mock.requests();
    let is_the_same = |request: &Request| request.header("webhook-id") == requests[0].json()["id"].as_str();
    assert!(requests.len() == failed + 1 && requests.iter().all(is_the_same));
    assert_eq!(
        app.watch(&id).await["channels"][0],
        json!({"type": "webhook", "confirmed": true, "unsent": 0, "failure": null})
    );

    assert_eq!(
        app.request(reqwest::Method::DELETE, &format!("/api/v1/watches/{id}")).send().await.unwrap().status(),
        204
    );
    assert_eq!(app.get(&format!("/watches/{id}")).await.status(), 404);
    app.setup.run(&["backup", "after.jsonl"]);
    assert!(!read(&app.setup.path("after.jsonl")).contains("private-path"));
}

#[tokio::test]
async fn ntfy_gets_json_in_the_watchs_language_and_never_the_watchs_address() {
    let (site, ntfy) = (MovingSite::new(), Receiver::new());
    let app = Setup::watching_closely(&site).serve();
    let topic = ntfy.url().replace("://", "://ann:hush@");
    let hotel = app.search("").await.hotels()[0]["id"].clone();
    let id = app.add_watch(json!({"hotel": hotel, "ntfy": topic, "language": "de"})).await;
    site.change(0, json!({"price": 80, "name": "Amber\r\nX-Email: Court", "url": null}));
    let request = ntfy.wait_for(1).await.remove(0);
    let body = request.json();
    assert_eq!((request.target.as_str(), text(&body["topic"])), ("/", "private-path"));
    assert_eq!((request.header("authorization"), request.header("x-email")), (Some("basic yw5uomh1c2g="), None));
    assert!(text(&body["title"]).starts_with("Amber X-Email: Court: jetzt 80,00\u{a0}€"), "{body}");
    assert!(text(&body["click"]).starts_with(&format!("{}/hotels/", app.url)) && !request.body.contains(&id));
    assert!(!app.page_at(&format!("/watches/{id}")).await.text("main").contains("hush"));
}

#[tokio::test]
#[ignore = "needs PostgreSQL"]
async fn of_two_servers_one_makes_each_check_and_each_delivery() {
    let database = Postgres::start();
    let (site, hook) = (MovingSite::new(), Receiver::new());
    // Without a cache, each check asks the site.
    let server = || Setup::watching_closely(&site).set("DATABASE_URL", &database.url).set("CACHE", "off").serve();
    let servers = [server(), server()];
    let mut ids = Vec::new();
    for (nth, below) in (81..=90).enumerate() {
        ids.push(servers[nth % 2].add_watch(json!({"below": below, "webhook": hook.url()})).await);
    }
    servers[1].wait_for_checks(&ids[0]).await;
    let (before, began) = (site.requests(), std::time::Instant::now());
    for _ in 0..3 {
        servers[1].wait_for_checks(&ids[0]).await;
    }
    assert!(site.requests() - before <= began.elapsed().as_secs() as usize + 2);
    site.set_price(0, 80);
    hook.wait_for(10).await;
    let [first, second] = servers;
    for id in &ids {
        eventually("the delivery was noted", async || second.watch(id).await["channels"][0]["unsent"] == 0).await;
    }
    drop(first);
    second.wait_for_checks(&ids[0]).await;
    assert_eq!(hook.falls(), ["100.00 to 80.00"; 10]);
    assert_eq!(fall(&second.watch(&ids[0]).await["notices"][0]), "100.00 to 80.00");
}
