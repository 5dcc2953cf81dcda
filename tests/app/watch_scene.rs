//! What the tests of watches share: a site whose prices move, a receiver of notices, and calls to the API.

use crate::app::{App, CommandOutput, Setup, day, eventually, text};
use crate::mock::{Mock, Reply, Request};
use parking_lot::Mutex;
use reqwest::{Method, RequestBuilder};
use serde_json::{Value, json};
use std::sync::Arc;

/// A site with three hotels at 100, 200 and 300, whose rows a test can change.
pub struct MovingSite {
    pub mock: Mock,
    state: Arc<Mutex<SiteState>>,
}

struct SiteState {
    rows: Vec<Value>,
    /// What the next reply has in place of the rows.
    once: Option<Vec<Value>>,
    is_down: bool,
}

impl MovingSite {
    pub fn new() -> Self {
        let row = |(nth, name): (usize, &str)| {
            let address = format!("{} Long Street", 10 * nth + 1);
            json!({"id": name, "name": name, "address": address, "price": 100 * (nth + 1), "url": format!("/book/{nth}")})
        };
        let rows = ["Amber Court", "Birch Lodge", "Copper Gate"].into_iter().enumerate().map(row).collect();
        let state = Arc::new(Mutex::new(SiteState { rows, once: None, is_down: false }));
        let own = Arc::clone(&state);
        let mock = Mock::new(move |_| {
            let mut state = own.lock();
            let rows = state.once.take().unwrap_or_else(|| state.rows.clone());
            if state.is_down { Reply::ok("").status(501) } else { Reply::hotels(rows) }
        });
        Self { mock, state }
    }

    pub fn wrapper(&self, changes: &str) -> String {
        let usual = r#"
            max_suspension = "1s"
            response = { type = "json", items = "$.hotels[*]", total = "$.total" }
            hotel = { id = "$.id", name = "$.name", address = "$.address", url = "$.url" }
            [offer]
            priced = "stay"
            price = "$.price"
            taxes = "included"
            teaser = "$.teaser"
            seller = "$.seller"
            room = "$.room"
            board = "$.board"
            free_cancellation = "$.flexible""#;
        self.mock.wrapper_from(&[usual, changes])
    }

    /// Lays these fields over one hotel's row.
    pub fn change(&self, nth: usize, fields: Value) {
        self.state.lock().rows[nth].as_object_mut().unwrap().extend(fields.as_object().unwrap().clone());
    }

    pub fn set_price(&self, nth: usize, price: impl Into<Value>) {
        self.change(nth, json!({"price": price.into()}));
    }

    /// Only the next reply has this price.
    pub fn tease(&self, nth: usize, price: u32) {
        let mut state = self.state.lock();
        let mut rows = state.rows.clone();
        rows[nth]["price"] = price.into();
        state.once = Some(rows);
    }

    pub fn set_down(&self, is_down: bool) {
        self.state.lock().is_down = is_down;
    }

    pub fn requests(&self) -> usize {
        self.mock.requests().len()
    }
}

/// A webhook or an ntfy server, which answers with the status that a test gives it.
pub struct Receiver {
    pub mock: Mock,
    pub status: Arc<Mutex<u16>>,
}

impl Receiver {
    pub fn new() -> Self {
        let status = Arc::new(Mutex::new(200));
        let own = Arc::clone(&status);
        Self { mock: Mock::new(move |_| Reply::ok("").status(*own.lock())), status }
    }

    pub fn url(&self) -> String {
        format!("{}/private-path", self.mock.url)
    }

    /// "old to new" for each request.
    pub fn falls(&self) -> Vec<String> {
        self.mock.requests().iter().map(|request| fall(&request.json())).collect()
    }

    pub async fn wait_for(&self, count: usize) -> Vec<Request> {
        eventually("the notices came", async || self.mock.requests().len() >= count).await;
        self.mock.requests()
    }
}

pub fn fall(notice: &Value) -> String {
    format!("{} to {}", notice["previous_total"].as_str().unwrap_or("none"), text(&notice["total"]))
}

/// A request's body: three nights in Porto, with these fields.
pub fn trip_with(fields: Value) -> Value {
    let mut body = json!({"city": "Porto", "check_in": day(0), "check_out": day(3)});
    body.as_object_mut().unwrap().extend(fields.as_object().unwrap().clone());
    body
}

pub async fn json_of(reply: reqwest::Response) -> Value {
    reply.text().await.unwrap().parse().unwrap()
}

impl Setup {
    /// Anyone may make a watch.
    pub fn watching(site: &MovingSite, changes: &str) -> Self {
        Self::new().site("s", site.wrapper(changes)).set("WATCHES", "public")
    }

    /// Checks every second.
    pub fn watching_closely(site: &MovingSite) -> Self {
        Self::watching(site, "ttl = '1s'").set("WATCH_INTERVAL", "1s")
    }

    /// `watch add` for three nights in Porto. Gives the watch's id.
    pub fn add_watch(&self, options: &[&str]) -> String {
        let dates = [day(0).to_string(), day(3).to_string()];
        let output = self.run(&[&["watch", "add", "Porto", &dates[0], &dates[1], "--json"], options].concat());
        assert!(output.succeeded, "{}", output.stderr);
        text(&output.stdout.parse::<Value>().unwrap()["id"]).to_owned()
    }

    /// One check of every watch, with nothing taken from the cache.
    pub fn check_watches(&self) -> CommandOutput {
        self.run(&["watch", "run", "--cache", "off"])
    }

    pub fn watches(&self) -> Vec<Value> {
        serde_json::from_str(&self.run(&["watch", "list", "--json"]).stdout).unwrap()
    }

    /// The id of the hotel that comes so far down the results.
    pub fn hotel_id(&self, nth: usize) -> String {
        let output = self.run(&["search", "Porto", &day(0).to_string(), &day(3).to_string(), "--json"]);
        text(&output.stdout.parse::<Value>().unwrap()["hotels"][nth]["id"]).to_owned()
    }
}

impl App {
    /// It follows redirects.
    pub fn request(&self, method: Method, path: &str) -> RequestBuilder {
        reqwest::Client::builder().no_proxy().build().unwrap().request(method, format!("{}{path}", self.url))
    }

    pub fn watch_request(&self, fields: Value) -> RequestBuilder {
        self.request(Method::POST, "/api/v1/watches").body(trip_with(fields).to_string())
    }

    /// Gives the new watch's id.
    pub async fn add_watch(&self, fields: Value) -> String {
        let reply = self.watch_request(fields).send().await.unwrap();
        let status = reply.status();
        let watch = json_of(reply).await;
        assert_eq!(status, 201, "{watch}");
        text(&watch["id"]).to_owned()
    }

    pub async fn watch(&self, id: &str) -> Value {
        json_of(self.get(&format!("/api/v1/watches/{id}")).await).await
    }

    /// Waits until the watch has been checked twice more, so that one whole check began after this call.
    pub async fn wait_for_checks(&self, id: &str) {
        for _ in 0..2 {
            let before = self.watch(id).await["checked_at"].clone();
            eventually("the watch was checked", async || self.watch(id).await["checked_at"] != before).await;
        }
    }

    pub async fn post_form(&self, path: &str, fields: &[(&str, &str)]) -> reqwest::Response {
        let body = url::form_urlencoded::Serializer::new(String::new()).extend_pairs(fields).finish();
        self.request(Method::POST, path).body(body).send().await.unwrap()
    }
}
