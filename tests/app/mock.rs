//! A scripted site on loopback. It speaks HTTP itself, so that it can also speak it badly.

use parking_lot::Mutex;
use serde_json::{Value, json};
use std::collections::BTreeMap;
use std::io::{BufRead, BufReader, Read, Write};
use std::net::{TcpListener, TcpStream};
use std::sync::Arc;

/// An HTTP request that a mock site received.
#[derive(Clone, Debug)]
pub struct Request {
    pub method: String,
    /// The path and the query.
    pub target: String,
    /// The header lines, in lower case.
    pub headers: String,
    /// The headers with their values as they were sent.
    pub exact_headers: BTreeMap<String, String>,
    pub body: String,
}

impl Request {
    pub fn parameter(&self, name: &str) -> Option<String> {
        let query = self.target.split_once('?')?.1;
        url::form_urlencoded::parse(query.as_bytes()).find(|(own, _)| own == name).map(|(_, value)| value.into())
    }

    pub fn json(&self) -> Value {
        self.body.parse().unwrap()
    }

    /// Its value, in lower case.
    pub fn header(&self, name: &str) -> Option<&str> {
        self.headers.lines().find_map(|line| line.strip_prefix(name)?.strip_prefix(": "))
    }

    pub fn number(&self, name: &str) -> Option<usize> {
        self.parameter(name)?.parse().ok()
    }
}

/// An HTTP reply for a mock site to send.
#[derive(Clone)]
pub struct Reply {
    status: u16,
    headers: String,
    body: Vec<u8>,
    cut_short: bool,
    stays_open: bool,
}

impl Reply {
    pub fn ok(body: impl Into<Vec<u8>>) -> Self {
        Self { status: 200, headers: String::new(), body: body.into(), cut_short: false, stays_open: false }
    }

    pub fn json(value: Value) -> Self {
        Self::ok(value.to_string())
    }

    /// The reply that [`Mock::wrapper`] reads.
    pub fn hotels(hotels: impl IntoIterator<Item = Value>) -> Self {
        let hotels: Vec<_> = hotels.into_iter().collect();
        Self::json(json!({"total": hotels.len(), "hotels": hotels}))
    }

    /// A stream with an event for each message, which the site never ends.
    pub fn open_stream(messages: &[Value]) -> Self {
        let events: String =
            messages.iter().map(|message| format!("event: message\r\ndata: {message}\r\n\r\n")).collect();
        Self { stays_open: true, ..Self::ok(events).header("Content-Type", "text/event-stream") }
    }

    pub fn redirect(status: u16, location: &str) -> Self {
        Self::ok("").status(status).header("Location", location)
    }

    pub fn status(self, status: u16) -> Self {
        Self { status, ..self }
    }

    pub fn header(self, name: &str, value: &str) -> Self {
        Self { headers: format!("{}{name}: {value}\r\n", self.headers), ..self }
    }

    pub fn cut_short(self) -> Self {
        Self { cut_short: true, ..self }
    }
}

pub fn hotel(name: &str, price: impl Into<Value>) -> Value {
    json!({"id": name, "name": name, "price": price.into()})
}

/// Hotels whose prices rise with their numbers.
pub fn numbered(numbers: impl IntoIterator<Item = usize>) -> Vec<Value> {
    numbers.into_iter().map(|number| hotel(&format!("House {number}"), 300 + number)).collect()
}

/// A scripted site on loopback, which records the requests that it gets. It goes on serving after it is dropped.
pub struct Mock {
    pub url: String,
    seen: Arc<Mutex<Vec<Request>>>,
}

impl Mock {
    pub fn always(reply: Reply) -> Self {
        Self::new(move |_| reply.clone())
    }

    /// A site that has no robots.txt.
    pub fn new(answer: impl Fn(&Request) -> Reply + Send + Sync + 'static) -> Self {
        Self::with_robots(Reply::ok("").status(404), answer)
    }

    pub fn with_robots(robots: Reply, answer: impl Fn(&Request) -> Reply + Send + Sync + 'static) -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let mock = Self { url: format!("http://{}", listener.local_addr().unwrap()), seen: Arc::default() };
        let seen = Arc::clone(&mock.seen);
        let answer = Arc::new(move |request: &Request| {
            if request.target == "/robots.txt" {
                return robots.clone();
            }
            seen.lock().push(request.clone());
            answer(request)
        });
        std::thread::spawn(move || {
            for stream in listener.incoming().flatten() {
                let answer = Arc::clone(&answer);
                std::thread::spawn(move || serve_connection(stream, &*answer));
            }
        });
        mock
    }

    /// All but those for robots.txt.
    pub fn requests(&self) -> Vec<Request> {
        self.seen.lock().clone()
    }

    /// A wrapper for this site's JSON, with `changes`, which are TOML, laid over it.
    pub fn wrapper(&self, changes: &str) -> String {
        let defaults = r#"
            response = { type = "json", items = "$.hotels[*]", total = "$.total" }
            hotel = { id = "$.id", name = "$.name" }
            offer = { priced = "stay", price = "$.price" }"#;
        self.wrapper_from(&[defaults, changes])
    }

    /// A wrapper for `<li><b>name</b><i>price</i></li>`.
    pub fn html_wrapper(&self, changes: &str) -> String {
        let defaults = r#"
            response = { type = "html", items = "li", empty = ".none" }
            hotel = { name = "b" }
            offer = { priced = "stay", price = "i" }"#;
        self.wrapper_from(&[defaults, changes])
    }

    /// A wrapper that asks this site for a city and dates, with each of the layers of TOML laid over it in turn.
    pub fn wrapper_from(&self, layers: &[&str]) -> String {
        let start = r#"
            format = 1
            name = "Mock Travel"
            currency = "EUR"
            timeout = "60s"
            rate_limit = "1000/s"
            request.url = "ORIGIN/search"
            request.query = { city = "{{ city }}", from = "{{ check_in }}", to = "{{ check_out }}" }"#;
        let mut wrapper: toml::Table = start.parse().unwrap();
        for layer in layers {
            overlay(&mut wrapper, layer.parse().unwrap());
        }
        wrapper.to_string().replace("ORIGIN", &self.url)
    }
}

/// `false` removes a key.
fn overlay(table: &mut toml::Table, changes: toml::Table) {
    for (key, change) in changes {
        match (table.get_mut(&key), change) {
            (Some(toml::Value::Table(inner)), toml::Value::Table(change)) => overlay(inner, change),
            (Some(_), toml::Value::Boolean(false)) => {
                table.remove(&key);
            }
            (_, change) => {
                table.insert(key, change);
            }
        }
    }
}

fn serve_connection(mut stream: TcpStream, answer: &dyn Fn(&Request) -> Reply) -> Option<()> {
    let mut reader = BufReader::new(stream.try_clone().ok()?);
    let head: Vec<String> = reader.by_ref().lines().map_while(Result::ok).take_while(|line| !line.is_empty()).collect();
    let headers = head.get(1..)?.join("\n").to_lowercase();
    let length = headers.lines().find_map(|line| line.strip_prefix("content-length: ")?.parse().ok());
    let mut body = String::new();
    reader.take(length.unwrap_or(0)).read_to_string(&mut body).ok()?;
    let mut start = head[0].split(' ').map(str::to_owned);
    let pairs = head.iter().filter_map(|line| line.split_once(": "));
    let exact_headers = pairs.map(|(name, value)| (name.to_owned(), value.to_owned())).collect();
    let reply = answer(&Request { method: start.next()?, target: start.next()?, headers, exact_headers, body });
    let Reply { status, headers, body, cut_short, stays_open } = reply;
    if stays_open {
        write!(stream, "HTTP/1.1 {status} X\r\n{headers}\r\n").and_then(|()| stream.write_all(&body)).ok()?;
        // This returns when the client hangs up.
        return stream.read(&mut [0]).ok().map(drop);
    }
    write!(stream, "HTTP/1.1 {status} X\r\n{headers}Content-Length: {}\r\nConnection: close\r\n\r\n", body.len())
        .ok()?;
    stream.write_all(&body[..if cut_short { body.len() / 2 } else { body.len() }]).ok()
}

/// A one-time signal that holds a site's replies back until it is opened.
#[derive(Clone, Default)]
pub struct Latch(Arc<std::sync::OnceLock<()>>);

impl Latch {
    pub fn open(&self) {
        self.0.get_or_init(|| ());
    }

    pub fn wait(&self) {
        self.0.wait();
    }
}
