//! What an operator of a public server relies on: proxies, logs, metrics, overload and stopping.

use crate::admin_client::{Admin, PASSWORD};
use crate::app::{App, Page, Setup, binary, eventually, get, query, run};
use crate::mock::{Latch, Mock, Reply, numbered};
use serde_json::Value;
use std::io::BufRead;

async fn search_with(app: &App, headers: &[(&str, &str)]) -> reqwest::Response {
    let request =
        reqwest::Client::builder().no_proxy().build().unwrap().get(format!("{}/api/v1/search?{}", app.url, query("")));
    headers.iter().fold(request, |request, (name, value)| request.header(*name, *value)).send().await.unwrap()
}

/// Bern's reply waits for the latch.
fn latched_site(latch: &Latch) -> Mock {
    let latch = latch.clone();
    Mock::new(move |request| {
        if request.parameter("city").as_deref() == Some("Bern") {
            latch.wait();
        }
        Reply::hotels(numbered(0..3))
    })
}

#[tokio::test]
async fn a_forwarded_address_and_id_count_only_from_a_trusted_proxy() {
    for (proxies, statuses, keeps_id) in
        [("192.0.2.99", [200, 429, 429, 429], false), ("127.0.0.1, 10.0.0.0/8", [200, 200, 429, 429], true)]
    {
        let app = Setup::new().set("VISITOR_RATE_LIMIT", "1/h").set("TRUSTED_PROXIES", proxies).serve();
        for (chain, status) in
            ["192.0.2.1", "192.0.2.2:4000, 10.1.1.1", "made up, 198.51.100.7, 192.0.2.1", "192.0.2.2"]
                .into_iter()
                .zip(statuses)
        {
            let reply = search_with(&app, &[("X-Forwarded-For", chain), ("X-Request-Id", "from-the-proxy")]).await;
            assert_eq!(
                (reply.status().as_u16(), reply.headers()["X-Request-Id"] == "from-the-proxy"),
                (status, keeps_id),
                "{chain} through {proxies}"
            );
        }
    }
}

#[tokio::test]
async fn the_log_joins_a_fault_to_its_request_and_names_no_visitor_or_search_unless_told_to() {
    let site = Mock::always(Reply::json(serde_json::json!({"error": "Nothing in Porto"})));
    let wrapper = site.wrapper("response.cases = [{ when = '$.error', means = 'bad_search' }]");
    for (detail, lines, is_private) in [("off", 0, true), ("anonymous", 1, true), ("full", 1, false)] {
        let app = Setup::new()
            .site("s", &wrapper)
            .set("LOG_FORMAT", "json")
            .set("LOG_REQUESTS", detail)
            .set("TRUSTED_PROXIES", "127.0.0.1")
            .serve();
        let reply = search_with(&app, &[("X-Forwarded-For", "192.0.2.1")]).await;
        let log: Vec<Value> = app.log().lines().map(|line| line.parse().unwrap()).collect();
        let own: Vec<_> =
            log.iter().filter(|line| line["span"]["id"] == reply.headers()["X-Request-Id"].to_str().unwrap()).collect();
        assert!(own[0]["site"] == "s" && own[0]["cause"] == "search_refused" && own.len() == 1 + lines, "{log:?}");
        assert!(own[1..].iter().all(|line| line["route"] == "/api/v1/search" && line["status"] == 200));
        assert_eq!(["Porto", "192.0.2.1"].map(|private| !app.log().contains(private)), [is_private; 2], "{detail}");
    }
}

#[tokio::test]
async fn metrics_are_served_only_at_their_own_address() {
    let site = Mock::always(Reply::hotels(numbered(0..3)));
    let mut app = Setup::new().site("s", site.wrapper("quota = '10/day'")).set("METRICS_LISTEN", "127.0.0.1:0").serve();
    let mut line = String::new();
    app.output.read_line(&mut line).unwrap();
    for _ in 0..4 {
        app.search("").await;
    }
    assert_eq!(app.get("/metrics").await.status(), 404);
    let metrics = get(line.trim().rsplit(' ').next().unwrap()).await.text().await.unwrap();
    for sample in [
        r#"http_requests_total{route="/api/v1/search",status="200"} 4"#,
        r#"http_requests_total{route="other",status="404"} 1"#,
        r#"site_searches_total{site="s",cache="hit"} 3.0"#,
        r#"site_requests_total{site="s"} 1.0"#,
        r#"site_quota_left{site="s",period="day"} 9.0"#,
        "database_up 1",
    ] {
        assert!(metrics.contains(&format!("\nhyperhotel_{sample}\n")), "{sample} is not in {metrics}");
    }
}

#[tokio::test]
async fn overload_refuses_new_work_and_still_serves_the_cache_and_a_fetch_in_flight() {
    for cache in ["semantic", "off"] {
        let latch = Latch::default();
        let site = latched_site(&latch);
        let app = Setup::new().site("s", site.wrapper("")).set("MAX_SEARCHES", "1").set("CACHE", cache).serve();
        let is_served =
            async |search: &str| app.get(&format!("/api/v1/search?{}", query(search))).await.status() == 200;
        app.search("").await;
        let holder = eventually("Bern had its turn", async || is_served("city=Bern").await);
        let others = async {
            eventually("the site was asked", async || site.requests().len() == 2).await;
            for path in ["/api/v1/search", "/api/v1/flexible", "/search", "/search.csv"] {
                let refused = app.get(&format!("{path}?{}", query("city=Oslo"))).await;
                assert_eq!(
                    (refused.status().as_u16(), refused.headers()["Retry-After"].to_str().unwrap()),
                    (503, "5"),
                    "{path}"
                );
            }
            let stream = reqwest::Client::builder().no_proxy().build().unwrap().get(format!(
                "{}/search?{}",
                app.url,
                query("city=Oslo")
            ));
            assert_eq!(stream.header("Accept", "application/x-ndjson").send().await.unwrap().status(), 503);
            assert_eq!(is_served("max_price=200").await, cache == "semantic");
            let sharer = async { cache == "off" || is_served("city=Bern&max_price=200").await };
            let open_soon = async {
                tokio::time::sleep(std::time::Duration::from_millis(300)).await;
                latch.open();
            };
            let (was_shared, ()) = tokio::join!(sharer, open_soon);
            assert!(was_shared);
        };
        tokio::join!(holder, others);
        assert_eq!(site.requests().len(), 2);
        eventually("the permit was free again", async || is_served("city=Oslo").await).await;
    }
}

#[tokio::test]
async fn a_server_that_is_told_to_stop_turns_unready_ends_its_searches_and_keeps_their_lists() {
    let latch = Latch::default();
    let site = latched_site(&latch);
    let mut app = Setup::new().site("s", site.wrapper("")).set("DRAIN_TIME", "3s").serve();
    assert_eq!(app.get("/readyz").await.status(), 200);
    let stop = async {
        eventually("the site was asked", async || site.requests().len() == 1).await;
        app.signal("TERM");
        eventually("it was unready", async || app.get("/readyz").await.status() == 503).await;
        assert_eq!(app.get("/healthz").await.status(), 200);
        eventually("it stopped listening", async || std::net::TcpStream::connect(&app.url["http://".len()..]).is_err())
            .await;
        latch.open();
    };
    assert_eq!(tokio::join!(app.search("city=Bern"), stop).0.outcome("s"), ("ok", 3));
    assert!(app.exits_successfully());
    assert_eq!(app.stop().serve().search("city=Bern").await.site("s")["cache"], "hit");
}

#[tokio::test]
async fn a_second_signal_ends_the_drain() {
    let mut app = Setup::new().set("DRAIN_TIME", "1h").serve();
    assert_eq!(app.get("/readyz").await.status(), 200);
    app.signal("TERM");
    eventually("it was unready", async || app.get("/readyz").await.status() == 503).await;
    app.signal("INT");
    assert!(app.exits_successfully());
}

#[test]
fn mistakes_in_the_settings_are_reported_once_and_a_blank_list_is_empty() {
    let app = Setup::new().set("LOG", "warning").set("TRUSTED_PROXIES", "").serve();
    assert!(app.log().contains("HYPERHOTEL_LOG must be") && app.log().contains("no site is on"), "{}", app.log());
    let refused =
        app.stop().run(&["serve", "--listen", "127.0.0.1:0", "--wrappers", "nowhere", "--log-format", "json"]);
    let last: Value = serde_json::from_str(refused.stderr.lines().last().unwrap()).unwrap();
    assert_eq!(last["message"].as_str().unwrap().matches("nowhere").count(), 1, "{last}");
}

#[test]
fn only_its_owner_can_read_the_database() {
    use std::os::unix::fs::MetadataExt;
    let app = Setup::new().serve();
    for file in ["hyperhotel-data/hyperhotel.db", "hyperhotel-data/hyperhotel.db-wal"] {
        assert_eq!(app.setup.path(file).metadata().unwrap().mode() & 0o777, 0o600, "{file}");
    }
}

#[tokio::test]
async fn under_a_prefix_every_link_stays_under_it_and_every_reply_has_the_usual_headers() {
    let site = Mock::always(Reply::hotels(numbered(0..30)));
    let app =
        Setup::new().site("s", site.wrapper("")).set("PATH_PREFIX", "hotels/").set("ADMIN_PASSWORD", PASSWORD).serve();
    let origin = app.url.strip_suffix("/hotels").unwrap();
    let admin = Admin::signed_in(&app, PASSWORD).await;
    let results = app.page("stars=&max_price=500").await;
    let hotel = Page::of(get(&format!("{origin}{}", results.attributes(".hotel h2 a", "href")[0])).await).await;
    let mut pages =
        vec![results, hotel, app.page("city=Lisbn").await, admin.get("").await, admin.get("/sites/s").await];
    for path in ["", "/", "/nothing"] {
        pages.push(Page::of(app.get(path).await).await);
    }
    assert_eq!(Vec::from_iter(pages.iter().map(|page| page.status)), [200, 200, 400, 200, 200, 200, 200, 404]);
    for link in pages
        .iter()
        .flat_map(|page| ["href", "src", "action"].map(|name| page.attributes(&format!("[{name}]"), name)).concat())
    {
        assert!(!link.starts_with('/') || link.starts_with("/hotels/"), "{link}");
    }
    for (path, status) in [
        ("/hotels/static/js/dom.js", 200),
        ("/hotels/api/v1/nothing", 404),
        ("/healthz", 200),
        ("/hotels/readyz", 200),
        ("/search", 404),
    ] {
        let reply = get(&format!("{origin}{path}")).await;
        assert_eq!(reply.status(), status, "{path}");
        let policy = reply.headers()["Content-Security-Policy"].to_str().unwrap();
        assert!(policy.starts_with("default-src 'none'") && !policy.contains("unsafe"));
        for name in
            ["X-Content-Type-Options", "X-Frame-Options", "Referrer-Policy", "Permissions-Policy", "X-Request-Id"]
        {
            assert!(reply.headers().contains_key(name), "{path} lacks {name}");
        }
    }
}

#[test]
fn completions_know_the_commands_and_options() {
    for shell in ["bash", "zsh", "fish", "powershell"] {
        let script = run(binary().args(["completions", shell])).stdout;
        assert!(script.contains("restore") && script.contains("trusted-proxies"), "{shell}");
    }
}
