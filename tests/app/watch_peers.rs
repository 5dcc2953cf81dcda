//! Notices against other people's software: an SMTP server, a feed parser and a webhook verifier.

use crate::app::{App, Page, Process, Setup, eventually, python, read, run, text};
use crate::watch_scene::{MovingSite, Receiver, fall};
use parking_lot::Mutex;
use serde_json::{Value, json};
use std::io::{BufRead, BufReader};
use std::process::Stdio;
use std::sync::Arc;

const HOSTILE_NAME: &str = "Café <b>&amp; =?utf-8?q?x?=\r\nBcc: eve@example.com \u{1}\u{ffff}]]>";
const PUBLIC_URL: &str = "http://127.0.0.1:1";

/// aiosmtpd, and the mails that it has taken.
struct MailServer {
    url: String,
    mails: Arc<Mutex<Vec<Value>>>,
    _process: Process,
}

impl MailServer {
    fn start() -> Self {
        let mut process = Process(
            python("tests/watches/mail_server.py").stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap(),
        );
        let mut lines = BufReader::new(process.0.stdout.take().unwrap()).lines().map_while(Result::ok);
        let url = format!("smtp://sender:p%40ss@127.0.0.1:{}", lines.next().unwrap());
        let mails = Arc::<Mutex<Vec<Value>>>::default();
        let own = Arc::clone(&mails);
        std::thread::spawn(move || lines.for_each(|line| own.lock().push(line.parse().unwrap())));
        Self { url, mails, _process: process }
    }

    fn setup(&self, site: &MovingSite) -> Setup {
        let setup = Setup::watching_closely(site).set("PUBLIC_URL", PUBLIC_URL).set("LOG_REQUESTS", "full");
        setup.set("SMTP_URL", &self.url).set("MAIL_FROM", "Hotels <alerts@example.com>")
    }

    async fn nth(&self, nth: usize) -> Value {
        eventually("the mail came", async || self.mails.lock().len() > nth).await;
        self.mails.lock()[nth].clone()
    }
}

/// The path of the mail's first link to the server.
fn first_link(mail: &Value) -> &str {
    text(&mail["text"]).lines().find_map(|line| line.strip_prefix(PUBLIC_URL)).unwrap()
}

async fn wait_for_notices(app: &App, id: &str, count: usize) {
    eventually("the fall was seen", async || app.watch(id).await["notices"].as_array().unwrap().len() == count).await;
    app.wait_for_checks(id).await;
}

#[tokio::test]
#[ignore = "needs Python with aiosmtpd, in TEST_PYTHON"]
async fn an_address_gets_one_confirmation_then_notices_in_its_language_until_one_click_stops_them() {
    let (site, server) = (MovingSite::new(), MailServer::start());
    let app = server.setup(&site).serve();
    let deleted = app.add_watch(json!({"email": "ann@example.com", "language": "ja"})).await;
    let confirmation = server.nth(0).await;
    assert!(confirmation["headers"]["content-language"] == "ja" && !text(&confirmation["text"]).contains(&deleted));
    app.post_form(&format!("/watches/{deleted}"), &[("do", "delete")]).await;
    let hotel = app.search("").await.hotels()[0]["id"].clone();
    let id = app.add_watch(json!({"hotel": hotel, "email": "Ann+trips@example.com", "language": "de"})).await;
    assert_eq!(app.page_at(first_link(&confirmation)).await.text("form[method=post] button"), "Confirm");
    site.set_price(0, 90);
    wait_for_notices(&app, &id, 1).await;
    assert_eq!(server.mails.lock().len(), 1, "nothing more is sent until the address is confirmed");

    assert_eq!(Page::of(app.post_form(first_link(&confirmation), &[]).await).await.text("h1"), "Address confirmed");
    assert!(text(&server.nth(1).await["headers"]["subject"]).starts_with("Amber Court: jetzt 90,00"));
    site.change(0, json!({"price": 80, "name": HOSTILE_NAME}));
    let mail = server.nth(2).await;
    let (headers, body) = (&mail["headers"], text(&mail["text"]));
    assert_eq!((&mail["recipients"], &headers["bcc"]), (&json!(["Ann+trips@example.com"]), &Value::Null));
    assert!(
        text(&headers["subject"]).starts_with("Café <b>") && text(&headers["subject"]).contains("?utf-8?q?x?= Bcc:")
    );
    assert!(body.contains("80,00\u{a0}€") && body.contains("90,00\u{a0}€") && body.contains("/book/0"), "{body}");
    assert_eq!(first_link(&mail), format!("/watches/{id}"));
    assert!(text(&headers["message-id"]).contains(text(&app.watch(&id).await["notices"][0]["id"])));

    assert_eq!(headers["list-unsubscribe"], confirmation["headers"]["list-unsubscribe"]);
    assert_eq!(headers["list-unsubscribe-post"], "List-Unsubscribe=One-Click");
    let unsubscribe = text(&headers["list-unsubscribe"]).trim_matches(['<', '>']).strip_prefix(PUBLIC_URL).unwrap();
    assert_eq!(app.post_form(unsubscribe, &[("List-Unsubscribe", "One-Click")]).await.status(), 200);
    site.set_price(0, 70);
    wait_for_notices(&app, &id, 3).await;
    assert_eq!(server.mails.lock().len(), 3);
    app.setup.run(&["backup", "backup.jsonl"]);
    let token = first_link(&confirmation).rsplit('/').next().unwrap();
    assert!(!app.log().contains(token));
    assert!(!(app.log() + &read(&app.setup.path("backup.jsonl"))).to_lowercase().contains("trips@example.com"));
}

#[tokio::test]
#[ignore = "needs Python with aiosmtpd, in TEST_PYTHON"]
async fn a_mail_waits_for_the_right_password_and_a_visitor_can_name_few_addresses() {
    let (site, server) = (MovingSite::new(), MailServer::start());
    let app = server.setup(&site).set("SMTP_URL", server.url.replace("p%40ss", "wrong")).serve();
    let id = app.add_watch(json!({"email": "ann@example.com"})).await;
    eventually("the mail failed", async || app.watch(&id).await["channels"][0]["failure"] == "SMTP 535").await;
    assert!(!app.log().contains("ann@") && !app.log().contains("wrong"));
    let app = app.stop().set("SMTP_URL", &server.url).serve();
    assert_eq!(server.nth(0).await["headers"]["subject"], "Confirm your price watch");

    for nth in 2..=10 {
        app.add_watch(json!({"email": format!("reader{nth}@example.com")})).await;
    }
    assert_eq!(app.watch_request(json!({"email": "one-more@example.com"})).send().await.unwrap().status(), 429);
}

#[tokio::test]
#[ignore = "needs Python with feedparser and standardwebhooks, in TEST_PYTHON"]
async fn a_feed_parser_reads_the_feed_and_the_standard_library_verifies_the_webhook() {
    let (site, hook) = (MovingSite::new(), Receiver::new());
    let app = Setup::watching_closely(&site).serve();
    let id = app.add_watch(json!({"webhook": hook.url()})).await;
    let read_with = |arguments: &[&str]| run(python("tests/watches/read_notice.py").args(arguments));
    let feed = async || {
        let output = read_with(&["feed", &app.get(&format!("/watches/{id}/feed.atom")).await.text().await.unwrap()]);
        assert!(output.succeeded, "{}", output.stderr);
        output.stdout.parse::<Value>().unwrap()
    };
    let empty = feed().await;
    assert_eq!((&empty["version"], &empty["entries"]), (&json!("atom10"), &json!([])));
    assert_eq!(empty["feed"]["title"], "Price watch · Hotels in Porto, Portugal");

    site.change(0, json!({"price": 80, "name": HOSTILE_NAME, "room": "<script>alert(1)</script> & <i>more"}));
    let request = hook.wait_for(1).await.remove(0);
    let entry = feed().await["entries"][0].clone();
    assert_eq!((&entry["title"], &entry["title_detail"]["type"]), (&request.json()["title"], &json!("text/plain")));
    assert_eq!(text(&entry["link"]), format!("{}/book/0", site.mock.url));
    assert!(!text(&entry["content"][0]["value"]).contains("<i>") && text(&entry["id"]).starts_with("urn:uuid:"));

    let secret = app.watch(&id).await["webhook_secret"].clone();
    let headers = json!(request.exact_headers).to_string();
    let verified = read_with(&["webhook", text(&secret), &request.body, &headers]);
    assert!(verified.succeeded, "{}", verified.stderr);
    assert_eq!(fall(&verified.stdout.parse().unwrap()), "100.00 to 80.00");
    assert!(!read_with(&["webhook", text(&secret), &request.body.replace("80.00", "8.00"), &headers]).succeeded);
}
