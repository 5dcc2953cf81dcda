//! Two servers on one PostgreSQL.

use crate::admin_client::{Admin, PASSWORD};
use crate::app::{App, Setup, day, eventually, get, query, text};
use crate::mock::{Latch, Mock, Reply, hotel, numbered};
use crate::postgres::Postgres;
use crate::top_site::{CAP, Habits, TopSite, city};
use futures_util::future::join_all;
use parking_lot::Mutex;
use serde_json::json;
use sqlx::{Connection, PgConnection};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::time::{Duration, Instant};

fn server(database: &Postgres, sites: &[(&str, &str)]) -> App {
    let setup = Setup::new().set("DATABASE_URL", &database.url).set("ADMIN_PASSWORD", PASSWORD);
    sites.iter().fold(setup, |setup, (id, wrapper)| setup.site(id, wrapper)).serve()
}

fn two_servers(database: &Postgres, wrapper: &str) -> [App; 2] {
    [(); 2].map(|()| server(database, &[("s", wrapper)]))
}

async fn count(database: &Postgres, sql: &'static str) -> i64 {
    sqlx::query_scalar(sql).fetch_one(&mut PgConnection::connect(&database.url).await.unwrap()).await.unwrap()
}

async fn wait_for_leases(database: &Postgres, leases: i64) {
    eventually("the leases were as expected", async || {
        count(database, "SELECT COUNT(*) FROM fetch_leases").await == leases
    })
    .await;
}

/// Its first reply waits for the latch.
fn latched_site(latch: &Latch) -> Mock {
    let latch = latch.clone();
    let calls = AtomicUsize::new(0);
    Mock::new(move |_| {
        if calls.fetch_add(1, Ordering::Relaxed) == 0 {
            latch.wait();
        }
        Reply::hotels(numbered(0..3))
    })
}

#[tokio::test]
#[ignore = "needs PostgreSQL"]
async fn two_servers_fetch_a_region_once_between_them() {
    let database = Postgres::start();
    let latch = Latch::default();
    let site = latched_site(&latch);
    let [a, b] = two_servers(&database, &site.wrapper(""));
    let open_when_both_wait = async {
        wait_for_leases(&database, 2).await;
        // Longer than a lease lasts unless it is renewed.
        tokio::time::sleep(Duration::from_secs(3)).await;
        latch.open();
    };
    let (wide, narrow, ()) = tokio::join!(a.search(""), b.search("max_price=100.5"), open_when_both_wait);
    assert_eq!((wide.outcome("s"), narrow.outcome("s"), site.requests().len()), (("ok", 3), ("ok", 2), 1));
    assert_eq!(wide.hotels()[0]["id"], narrow.hotels()[0]["id"]);

    a.search("city=Bern").await;
    assert_eq!(
        (&b.search("city=Bern&max_price=200").await.site("s")["cache"], site.requests().len()),
        (&json!("hit"), 2)
    );
    wait_for_leases(&database, 0).await;
}

#[tokio::test]
#[ignore = "needs PostgreSQL"]
async fn two_servers_share_a_proof_a_budget_and_what_they_learn_of_a_capped_site() {
    let database = Postgres::start();
    let site = TopSite::new(city(400), Habits::default());
    let [a, b] = two_servers(&database, &TopSite::wrapper_for(&site.mock, ""));
    let cheapest = &site.totals(|_| true)[..CAP];
    assert_eq!(a.search("").await.cheapest(), cheapest);
    a.search("limit=300").await;
    wait_for_leases(&database, 0).await;
    let requests = site.mock.requests().len();
    assert_eq!(b.search("").await.cheapest(), cheapest);
    b.search("limit=300").await;
    assert_eq!(site.mock.requests().len(), requests);

    let (answer, requests) = site.search(&b, &format!("check_in={}&check_out={}", day(7), day(10))).await;
    assert_eq!((&answer.cheapest()[..], requests), (cheapest, 2));
}

#[tokio::test]
#[ignore = "needs PostgreSQL"]
async fn a_server_that_dies_or_freezes_in_mid_fetch_does_not_block_the_other() {
    for signal in ["KILL", "STOP"] {
        let database = Postgres::start();
        let latch = Latch::default();
        let site = latched_site(&latch);
        let [a, b] = two_servers(&database, &site.wrapper(""));
        let search_url = format!("{}/api/v1/search?{}", a.url, query(""));
        tokio::spawn(reqwest::Client::builder().no_proxy().build().unwrap().get(search_url).send());
        eventually("the first server asked", async || site.requests().len() == 1).await;
        let send_signal = async {
            wait_for_leases(&database, 2).await;
            a.signal(signal);
        };
        assert_eq!(tokio::join!(b.search(""), send_signal).0.outcome("s"), ("ok", 3), "after {signal}");
        assert_eq!(site.requests().len(), 2);
    }
}

#[tokio::test]
#[ignore = "needs PostgreSQL"]
async fn sign_ins_edits_purges_and_overrides_hold_on_both_even_if_the_invalidation_is_lost() {
    let database = Postgres::start();
    let site = Mock::always(Reply::hotels(
        ["Aurora", "Farol"].map(|name| json!({"id": name, "name": name, "price": 100, "net": 80})),
    ));
    let other = Mock::always(Reply::hotels([hotel("Old Mill", 70)]));
    let [a, b] = [(); 2].map(|()| server(&database, &[("s", &site.wrapper("")), ("t", &other.wrapper(""))]));
    let admin = Admin::signed_in(&a, PASSWORD).await;
    assert_eq!(admin.moved_to(&b).get("").await.text("h1"), "Dashboard");
    let ids = Vec::from_iter(b.search("").await.hotels().iter().map(|hotel| text(&hotel["id"]).to_owned()));

    for (is_lost, field, total, action, hotels) in
        [(false, "net", "80.00", "join", 2), (true, "price", "100.00", "split", 3)]
    {
        let cut_listeners = async || {
            let cut = "SELECT COUNT(pg_terminate_backend(pid)) FROM pg_stat_activity WHERE application_name = 'hyperhotel news'";
            if is_lost {
                eventually("a listener was cut off", async || count(&database, cut).await > 0).await;
            }
        };
        cut_listeners().await;
        admin.save("s", &site.wrapper(&format!("offer.price = '$.{field}'"))).await;
        eventually("the edit held", async || b.search("name=farol").await.totals() == [format!("s {total} EUR")]).await;
        cut_listeners().await;
        admin.post("/hotels", &[("do", action), ("listing", &ids[0]), ("other", &ids[1])]).await;
        eventually("the override held", async || b.search("").await.hotels().len() == hotels).await;
        cut_listeners().await;
        admin.post("/cache", &[("site", "t")]).await;
        eventually("the purge held", async || b.search("").await.site("t")["cache"] == "miss").await;
    }
    admin.moved_to(&b).post("/sign-out", &[]).await;
    assert_eq!(admin.get("").await.text("h1"), "Sign in");
}

#[tokio::test]
#[ignore = "needs PostgreSQL"]
async fn listings_that_two_servers_meet_at_once_are_still_matched() {
    const CITIES: [&str; 6] = ["Porto", "Bern", "Oslo", "Rome", "Prague", "Vienna"];
    let database = Postgres::start();
    let site = Mock::always(Reply::hotels([hotel("Casa Aurora Dourada", 90)]));
    let [a, b] = ["one", "two"].map(|id| server(&database, &[(id, &site.wrapper(""))]));
    for city in CITIES.map(|city| format!("city={city}")) {
        let (ours, theirs) = tokio::join!(a.search(&city), b.search(&city));
        for (app, answer) in [(&a, ours), (&b, theirs)] {
            let path = format!("/api/v1/hotels/{}", text(&answer.hotels()[0]["id"]));
            eventually("both listings were one hotel", async || {
                app.get(&path).await.text().await.unwrap().matches("\"site\"").count() == 2
            })
            .await;
        }
    }
}

#[tokio::test]
#[ignore = "needs PostgreSQL"]
async fn a_sites_rate_limit_quota_and_retry_after_hold_for_both_together() {
    let database = Postgres::start();
    let times = Arc::<Mutex<Vec<Instant>>>::default();
    let own = Arc::clone(&times);
    let site = Mock::new(move |_| {
        own.lock().push(Instant::now());
        Reply::hotels(numbered(0..1))
    });
    let servers = two_servers(&database, &site.wrapper("rate_limit = '4/s'\nquota = '9/day'"));
    let began = Instant::now();
    let searches: Vec<_> = (0..12).map(|nth| format!("check_in={}&check_out={}", day(nth), day(nth + 1))).collect();
    let answers =
        join_all(searches.iter().zip(servers.iter().cycle()).map(|(search, server)| server.search(search))).await;
    assert_eq!((answers.iter().filter(|answer| answer.status("s") == "ok").count(), site.requests().len()), (9, 9));
    // A slow machine can only make these later.
    assert!(times.lock().iter().zip(0..).all(|(time, nth)| *time >= began + Duration::from_millis(250) * nth));

    let rate_limited = Mock::always(Reply::ok("").status(429).header("Retry-After", "600"));
    let [a, b] = [(); 2].map(|()| server(&database, &[("cross", &rate_limited.wrapper(""))]));
    assert_eq!(
        (
            a.search("").await.status("cross"),
            b.search("city=Bern").await.status("cross"),
            rate_limited.requests().len()
        ),
        ("blocked", "timeout", 1)
    );
    Admin::signed_in(&a, PASSWORD).await.save("cross", &site.wrapper("")).await;
    eventually("the new host was asked", async || b.search("city=Oslo").await.status("cross") == "ok").await;
}

#[tokio::test]
#[ignore = "needs PostgreSQL"]
async fn answers_stay_right_under_load_while_postgresql_restarts_and_sharing_resumes() {
    let database = Arc::new(Postgres::start());
    let price = |from: &str| from.bytes().map(usize::from).sum::<usize>();
    let site = Mock::new(move |request| {
        Reply::hotels([hotel("Aurora", price(&request.parameter("from").unwrap())), hotel("Farol", 9000)])
    });
    let servers = two_servers(&database, &site.wrapper(""));
    let is_over = AtomicBool::new(false);
    let answered = AtomicUsize::new(0);
    let visitor = async |seed: u64| {
        let mut rng = fastrand::Rng::with_seed(seed);
        while !is_over.load(Ordering::Relaxed) {
            let ahead = rng.u64(..300);
            let most = rng.u32(600..8000);
            let answer = servers[rng.usize(..2)]
                .search(&format!("check_in={}&check_out={}&max_price={most}", day(ahead), day(ahead + 1)))
                .await;
            assert_eq!(
                (answer.status("s"), answer.totals()),
                ("ok", vec![format!("s {}.00 EUR", price(&day(ahead).to_string()))])
            );
            answered.fetch_add(1, Ordering::Relaxed);
        }
    };
    let restarts = async {
        for (step, state) in [(Postgres::crash as fn(&Postgres), "unreachable"), (Postgres::resume, "ok")].repeat(2) {
            let before = answered.load(Ordering::Relaxed);
            let database = Arc::clone(&database);
            eventually("searches went on", async || answered.load(Ordering::Relaxed) > before + 30).await;
            tokio::task::spawn_blocking(move || step(&database)).await.unwrap();
            join_all(servers.iter().map(|server| server.wait_for_database(state))).await;
            assert_eq!(
                get(&format!("{}/readyz?database=true", servers[0].url)).await.status().is_success(),
                state == "ok"
            );
        }
        is_over.store(true, Ordering::Relaxed);
    };
    tokio::join!(join_all((0..4).map(visitor)), restarts);

    servers[0].search("city=Bern").await;
    assert_eq!(servers[1].search("city=Bern").await.site("s")["cache"], "hit");
}

#[tokio::test]
#[ignore = "needs PostgreSQL"]
async fn an_override_holds_when_a_new_listing_comes_while_postgresql_is_down() {
    let database = Postgres::start();
    let plain = Mock::always(Reply::hotels([hotel("Casa Aurora Dourada", 90)]));
    let growing = Mock::new(|request| {
        let mut hotels = vec![hotel("Casa Aurora Dourada", 80)];
        if request.parameter("from") != Some(day(0).to_string()) {
            hotels.push(hotel("Old Mill", 70));
        }
        Reply::hotels(hotels)
    });
    let sites = [("one", plain.wrapper("")), ("two", growing.wrapper(""))];
    let start = || server(&database, &sites.each_ref().map(|(id, wrapper)| (*id, wrapper.as_str())));
    let app = start();
    let id = text(&app.search("").await.hotels()[0]["id"]).to_owned();
    let admin = Admin::signed_in(&app, PASSWORD).await;
    let members = admin.get(&format!("/hotels?hotel={id}")).await;
    admin
        .post("/hotels", &[("do", "split"), ("listing", &members.value("listing")), ("other", &members.value("other"))])
        .await;

    let app = start();
    assert_eq!(app.search("").await.hotels().len(), 2);
    database.crash();
    app.wait_for_database("unreachable").await;
    assert_eq!(app.search(&format!("check_in={}", day(1))).await.hotels().len(), 3);
}

#[tokio::test]
#[ignore = "needs PostgreSQL"]
async fn a_stopping_server_stores_the_fetch_that_its_visitor_left() {
    let database = Postgres::start();
    let latch = Latch::default();
    let site = latched_site(&latch);
    let [mut a, b] = two_servers(&database, &site.wrapper(""));
    // Without the script, a page gives up waiting after three seconds.
    assert!(!a.page("").await.text(".waiting").is_empty());
    a.signal("TERM");
    eventually("it stopped listening", async || std::net::TcpStream::connect(&a.url["http://".len()..]).is_err()).await;
    tokio::time::sleep(Duration::from_millis(1200)).await;
    latch.open();
    assert!(a.exits_successfully());
    assert_eq!((&b.search("").await.site("s")["cache"], site.requests().len()), (&json!("hit"), 1));
}

#[tokio::test]
#[ignore = "needs PostgreSQL and PgBouncer"]
async fn two_servers_share_lists_and_listen_through_pgbouncer_in_session_mode() {
    let database = Postgres::start();
    let (bouncer, url) = database.start_pgbouncer();
    let _bouncer = crate::app::Process(bouncer);
    let address = url::Url::parse(&url).unwrap().socket_addrs(|| None).unwrap();
    eventually("PgBouncer listened", async || std::net::TcpStream::connect(&address[..]).is_ok()).await;
    let site = Mock::always(Reply::hotels(numbered(0..3)));
    let [a, b] = [(); 2].map(|()| Setup::new().site("s", site.wrapper("")).set("DATABASE_URL", &url).serve());
    a.search("").await;
    assert_eq!((b.search("").await.outcome("s"), site.requests().len()), (("ok", 3), 1));
    let listeners = "SELECT COUNT(*) FROM pg_stat_activity WHERE application_name = 'hyperhotel news'";
    eventually("both listened for news", async || count(&database, listeners).await == 2).await;
}
