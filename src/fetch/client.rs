//! One request and its reply: guarded, bounded in size, and with no redirect followed.

use super::event_stream::EventStream;
use super::json_rpc::Message;
use super::{FetchError, Reply, Request, guard};
use std::error::Error;
use url::Url;

/// The most that a body may be once it is decompressed.
pub const MAX_BODY: usize = 20_000_000;
/// How many requests of a server's own are answered on one stream.
const MAX_ANSWERS: usize = 20;
pub(super) const ROBOT_NAME: &str = "HyperHotel";

/// An HTTP client behind the address guard. Clones share their connections.
#[derive(Clone)]
pub struct Client {
    http: reqwest::Client,
    allow_private: bool,
}

impl Client {
    pub fn new(allow_private: bool) -> Result<Self, FetchError> {
        let mut builder = reqwest::Client::builder()
            .user_agent(format!("{ROBOT_NAME}/{} (hotel price comparison robot)", env!("CARGO_PKG_VERSION")))
            .redirect(reqwest::redirect::Policy::none())
            // A proxy would resolve names itself, out of the guard's sight.
            .no_proxy();
        if !allow_private {
            builder = builder.dns_resolver(guard::PublicResolver);
        }
        Ok(Self { http: builder.build().map_err(classify)?, allow_private })
    }

    /// Sends the request, and gives its reply's status. The reply's body is not read.
    pub async fn status_of(&self, request: &Request) -> Result<u16, FetchError> {
        Ok(self.open(request).await?.status().as_u16())
    }

    /// Whether the guard would refuse the address now. A name that does not resolve is not refused.
    pub async fn refuses(&self, url: &Url) -> bool {
        !self.allow_private && guard::is_private(url).await
    }

    /// An event stream is read only as far as a JSON-RPC response, which is then the reply's body.
    pub(super) async fn exchange(&self, request: &Request) -> Result<Reply, FetchError> {
        let mut response = self.open(request).await?;
        let headers = response.headers().iter();
        let headers = headers.map(|(name, value)| (name.to_string(), String::from_utf8_lossy(value.as_bytes()).into()));
        let mut reply = Reply {
            url: request.url.clone(),
            status: response.status().as_u16(),
            headers: headers.collect(),
            body: Vec::new(),
        };
        let mut stream = reply.is_event_stream().then(EventStream::default);
        let mut answers_left = MAX_ANSWERS;
        while let Some(chunk) = response.chunk().await.map_err(classify)? {
            if reply.body.len() + chunk.len() > MAX_BODY {
                return Err(FetchError::TooLarge);
            }
            reply.body.extend_from_slice(&chunk);
            for event in stream.as_mut().map(|stream| stream.read(&chunk)).unwrap_or_default() {
                match Message::of(&event, request) {
                    Message::Response => return Ok(Reply { body: event.into_bytes(), ..reply }),
                    Message::Request(answer) if answers_left > 0 => {
                        answers_left -= 1;
                        self.open(&answer).await?;
                    }
                    Message::Request(_) | Message::Other => {}
                }
            }
        }
        Ok(reply)
    }

    /// Sends the request, and waits for its reply's headers.
    async fn open(&self, request: &Request) -> Result<reqwest::Response, FetchError> {
        if !self.allow_private {
            guard::check_literal(&request.url)?;
        }
        let mut outgoing = self.http.request(request.method.clone(), request.url.clone());
        for (name, value) in &request.headers {
            outgoing = outgoing.header(name, value);
        }
        if let Some(body) = &request.body {
            outgoing = outgoing.body(body.clone());
        }
        outgoing.send().await.map_err(classify)
    }
}

fn classify(error: reqwest::Error) -> FetchError {
    let error = error.without_url();
    let mut cause: &dyn Error = &error;
    while let Some(source) = cause.source() {
        cause = source;
    }
    match cause.downcast_ref::<FetchError>() {
        Some(refusal) => refusal.clone(),
        None if error.is_builder() => FetchError::Unsendable(cause.to_string()),
        None if error.is_connect() => FetchError::Unreachable(cause.to_string()),
        None => FetchError::BrokenOff(cause.to_string()),
    }
}
