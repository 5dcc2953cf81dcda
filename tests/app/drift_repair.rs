//! Sites whose markup changes under a running server.

use crate::admin_client::Admin;
use crate::app::{Answer, App, Page, Setup, day, read};
use crate::mock::{Mock, Reply};
use parking_lot::Mutex;
use serde_json::{Value, json};
use std::io::{Read, Write};
use std::sync::Arc;

type Edits = &'static [(&'static str, &'static str)];

/// A proxy that can rewrite the replies of one of the demo's sites, with a server that searches through it.
struct RewritingProxy {
    _demo: App,
    app: App,
    admin: Admin,
    id: &'static str,
    edits: Arc<Mutex<Edits>>,
}

impl RewritingProxy {
    async fn new(id: &'static str) -> Self {
        let demo = Setup::new().start(&["demo", "--steady", "--save-wrappers", "saved"]);
        let wrapper = read(&demo.setup.path(&format!("saved/{id}.toml")));
        let host = wrapper.split("\"http://").nth(1).unwrap().split('/').next().unwrap().to_owned();
        let edits = Arc::<Mutex<Edits>>::default();
        let own = Arc::clone(&edits);
        let upstream = host.clone();
        let site = Mock::new(move |request| {
            let mut stream = std::net::TcpStream::connect(&upstream).unwrap();
            let mut reply = Vec::new();
            let length = request.body.len();
            write!(
                stream,
                "{} {} HTTP/1.1\r\nHost: site\r\nConnection: close\r\nContent-Length: {length}\r\n\r\n{}",
                request.method, request.target, request.body
            )
            .unwrap();
            stream.read_to_end(&mut reply).unwrap();
            // One character for each byte, so that any encoding passes through.
            let reply: String = reply.into_iter().map(char::from).collect();
            let body = own
                .lock()
                .iter()
                .fold(reply.split_once("\r\n\r\n").unwrap().1.to_owned(), |body, (old, new)| body.replace(old, new));
            Reply::ok(body.chars().map(|byte| byte as u8).collect::<Vec<_>>())
        });
        let wrapper =
            wrapper.replace(&format!("http://{host}"), &site.url).replace("timeout = \"3s\"", "timeout = \"60s\"");
        let (app, admin) = Setup::new().site(id, wrapper).with_admin().await;
        Self { _demo: demo, app, admin, id, edits }
    }

    async fn search(&self, days_later: u64) -> Answer {
        self.app
            .search(&format!("city=Bern&limit=1000&check_in={}&check_out={}", day(days_later), day(days_later + 2)))
            .await
    }

    /// Breaks the site, and accepts the repair. Then it must be read just as before. Returns the proposal.
    async fn break_and_repair(&self, edits: Edits) -> Page {
        let before = hotels_without_fetch_times(self.search(0).await);
        let source = self.admin.source(self.id).await;
        assert_eq!(self.admin.status(self.id).await, "Working");
        *self.edits.lock() = edits;
        self.search(40).await;
        assert_eq!(self.admin.status(self.id).await, "Broken");
        let proposal = self.admin.get(&format!("/sites/{}/repair", self.id)).await;
        assert_eq!(self.admin.source(self.id).await, source, "nothing changes by itself");
        assert_eq!(proposal.text("#proposal h2"), "A proposed repair", "{}", proposal.text("#proposal"));
        self.admin.save(self.id, &proposal.value("source")).await;
        assert_eq!(self.admin.status(self.id).await, "Changed");
        let after = hotels_without_fetch_times(self.search(0).await);
        assert!(
            before.len() >= 8 && before.len() == after.len(),
            "{} then {}\n{}",
            before.len(),
            after.len(),
            proposal.value("source")
        );
        for (before, after) in before.iter().zip(&after) {
            assert_eq!(before, after, "{}", proposal.value("source"));
        }
        assert_eq!(self.admin.status(self.id).await, "Working");
        proposal
    }
}

fn hotels_without_fetch_times(answer: Answer) -> Vec<Value> {
    let mut hotels = answer.hotels().to_vec();
    for offer in hotels.iter_mut().flat_map(|hotel| hotel["offers"].as_array_mut().unwrap()) {
        offer["fetched_at"] = Value::Null;
    }
    hotels
}

#[tokio::test]
async fn a_whole_redesign_is_repaired_field_by_field_and_the_files_comments_stay() {
    const EDITS: Edits = &[
        ("class=\"stay", "class=\"result"),
        ("h2>", "h3>"),
        ("\"cost\"", "\"amount\""),
        ("data-ref", "data-key"),
        ("data-geo", "data-pin"),
        ("\"class\" title", "\"grade\" aria-label"),
        ("\"score\"", "\"verdict\""),
        ("\"perks\"", "\"extras\""),
        ("\"room\"", "\"unit\""),
        ("\"meals\"", "\"food\""),
        ("address>", "cite>"),
        ("\"more\"", "\"forward\""),
    ];
    let proposal = RewritingProxy::new("larkspur").await.break_and_repair(EDITS).await;
    assert!(proposal.text("#evidence").contains("No hotel was found"));
    assert!(proposal.value("source").contains("# The advert ignores the filters"));
}

#[tokio::test]
async fn fields_that_fall_away_are_noticed_though_searches_still_succeed_and_only_they_are_changed() {
    let proxy = RewritingProxy::new("larkspur").await;
    let proposal = proxy.break_and_repair(&[("\"score\"", "\"verdict\"")]).await;
    assert!(proposal.text("#evidence").contains("Many rows have lost `hotel.rating`, `hotel.reviews`."));
    assert_eq!(proposal.texts(".diff del"), ["rating = \".score b\"", "reviews = \".score i\""]);
    assert!(proxy.admin.download("/sites/larkspur/reply").await.text().await.unwrap().contains("class=\"verdict\""));
}

#[tokio::test]
async fn a_table_of_nightly_prices_in_another_encoding_is_repaired_after_a_new_column() {
    RewritingProxy::new("zugvogel")
        .await
        .break_and_repair(&[("\"angebote\"", "\"liste\""), ("<td><a", "<td>Neu</td><td><a")])
        .await;
}

#[tokio::test]
async fn json_is_repaired_from_hotels_that_were_known_before_a_restart_or_that_the_admin_names() {
    let is_new = Arc::new(Mutex::new(false));
    let own = Arc::clone(&is_new);
    let site = Mock::new(move |_| {
        let old = |n: usize| json!({"id": n, "name": format!("House {n}"), "price": 100 + 7 * n});
        let new = |n: usize| json!({"ref": n, "title": format!("House {n}"), "cost": {"old": 125 + 7 * n, "amount": 103 + 7 * n}});
        if *own.lock() {
            Reply::json(json!({"data": Vec::from_iter((1..20).map(new))}))
        } else {
            Reply::hotels((1..20).map(old))
        }
    });
    let (app, admin) = Setup::new().site("known", site.wrapper("")).with_admin().await;
    app.search("").await;
    assert_eq!(admin.status("known").await, "Working");
    *is_new.lock() = true;
    let app = app.stop().site("unknown", site.wrapper("")).serve();
    let admin = admin.moved_to(&app);
    app.search("adults=1").await;

    let repaired = ["id = \"$.ref\"", "name = \"$.title\"", "price = \"$.cost.amount\"", "items = \"$.data[*]\""];
    let changes = |page: Page| std::collections::BTreeSet::from_iter(page.texts(".diff ins"));
    assert_eq!(changes(admin.get("/sites/known/repair").await), repaired.map(str::to_owned).into());
    assert!(admin.get("/sites/unknown/repair").await.text("#proposal").contains("There is no repair to propose"));
    let named = changes(admin.get("/sites/unknown/repair?hotel1=House+2&price1=117").await);
    assert!(repaired[1..].iter().all(|line| named.contains(*line)), "{named:?}");
}

#[tokio::test]
async fn a_nearly_sold_out_date_is_no_breakage_if_the_sites_own_total_agrees() {
    let site = Mock::new(|request| {
        let hotels = if request.parameter("from") == Some(day(0).to_string()) { 30 } else { 2 };
        Reply::hotels(crate::mock::numbered(0..hotels))
    });
    let (app, admin) = Setup::new().site("mock", site.wrapper("")).with_admin().await;
    app.search("").await;
    let answer = app.search(&format!("check_in={}&check_out={}", day(1), day(4))).await;
    assert_eq!(answer.outcome("mock"), ("ok", 2));
    assert_eq!(admin.status("mock").await, "Working");
    assert!(!app.log().contains("seems to have changed"), "{}", app.log());
}

#[tokio::test]
async fn a_shrunken_list_is_noticed_until_the_admin_says_that_it_is_fine_and_a_site_that_is_down_is_not_broken() {
    let site = Mock::new(|request| match request.parameter("from") {
        from if from == Some(day(0).to_string()) => Reply::hotels(crate::mock::numbered(0..30)),
        from if from == Some(day(1).to_string()) => Reply::ok("").status(501),
        _ => Reply::json(json!({"hotels": crate::mock::numbered(0..5)})),
    });
    let (app, admin) = Setup::new().site("mock", site.wrapper("")).with_admin().await;
    let status_after = async |days: u64| {
        app.search(&format!("check_in={}&check_out={}", day(days), day(days + 1))).await;
        admin.status("mock").await
    };
    assert_eq!([status_after(0).await, status_after(1).await, status_after(2).await], ["Working", "Failing", "Broken"]);
    assert!(admin.get("").await.text(".note.bad").starts_with("Mock Travel seems to have changed"));
    assert!(
        admin
            .get("/sites/mock/repair")
            .await
            .text("#evidence")
            .contains("The whole list had 5 rows, and used to have 30.")
    );
    admin.post("/sites/mock/repair", &[("do", "accept")]).await;
    assert_eq!(status_after(3).await, "Working");
}

#[tokio::test]
async fn a_repair_finds_todays_price_and_its_basis_or_says_that_it_cannot() {
    type Cell = fn(usize) -> String;
    /// A new markup for the price, and what the proposed repair should make of it.
    struct Case {
        cell: Cell,
        /// The first hotel's total. `None` if no repair should be found.
        total: Option<&'static str>,
        is_in_doubt: bool,
    }
    // The nth hotel's three nights cost 300 + 12 n before the change.
    let cases = [
        Case {
            cell: |n| format!("<u class='price-before'>€{}</u> <em>€{}</em>", 300 + 12 * n, 270 + 12 * n),
            total: Some("270.00"),
            is_in_doubt: false,
        },
        Case {
            cell: |n| format!("<u>€{}</u> <em>€{}</em>", 300 + 12 * n, 270 + 12 * n),
            total: Some("300.00"),
            is_in_doubt: true,
        },
        Case {
            cell: |n| format!("<em>€{}</em> <small>+ €20 taxes and charges</small>", 280 + 12 * n),
            total: Some("300.00"),
            is_in_doubt: false,
        },
        Case {
            cell: |n| format!("<{0}>€{1}</{0}>", if n % 3 == 0 { "em" } else { "i" }, 300 + 12 * n),
            total: Some("300.00"),
            is_in_doubt: false,
        },
        Case { cell: |n| format!("<i>€{}</i> a night", 100 + 4 * n), total: Some("300.00"), is_in_doubt: false },
        Case { cell: |n| format!("<em>€{}</em> a night", 100 + 4 * n), total: Some("300.00"), is_in_doubt: false },
        Case {
            cell: |n| format!("<em>{}00</em> <small>{}</small>", 300 + 12 * n, 230 + n),
            total: None,
            is_in_doubt: false,
        },
    ];
    let (app, admin) = Setup::new().with_admin().await;
    let site = |cell: Cell| {
        Mock::new(move |request| {
            let price = |n| {
                if request.parameter("from") == Some(day(0).to_string()) {
                    format!("<i>€{}</i>", 300 + 12 * n)
                } else {
                    cell(n)
                }
            };
            Reply::ok(
                (0..24)
                    .map(|n| format!("<li><b>House {}</b> {}</li>", (b'A' + n as u8) as char, price(n)))
                    .collect::<String>(),
            )
        })
    };
    for (nth, Case { cell, .. }) in cases.iter().enumerate() {
        admin.save(&format!("site{nth}"), &site(*cell).html_wrapper("")).await;
    }
    app.search("").await;
    app.search(&format!("check_in={}&check_out={}", day(7), day(10))).await;
    for (nth, Case { total, is_in_doubt, .. }) in cases.into_iter().enumerate() {
        assert_eq!(admin.status(&format!("site{nth}")).await, "Broken", "case {nth}");
        let page = admin.get(&format!("/sites/site{nth}/repair")).await;
        let found = (
            page.texts("#known td").first().cloned(),
            page.texts("#known tbody tr").len(),
            !page.text(".doubt").is_empty(),
        );
        assert_eq!(
            found,
            (total.map(str::to_owned), total.map_or(0, |_| 24), is_in_doubt),
            "case {nth}: {}",
            page.text(".diff")
        );
    }
}
