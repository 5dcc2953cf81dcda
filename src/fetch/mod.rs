//! A polite, bounded, guarded HTTP client. It knows nothing of hotels.

mod admission;
mod client;
mod context;
mod cookies;
mod event_stream;
mod guard;
mod json;
mod json_rpc;
mod mcp;
mod rate_limiter;
mod request_id;
mod robots;
mod robots_txt;
mod secrets;
mod site_client;

pub use admission::{Admission, AdmissionPermit};
pub use client::{Client, MAX_BODY};
pub use context::FetchContext;
pub use cookies::{CookieJar, looks_like_token};
pub use event_stream::EventStream;
pub use json::{MAX_NODES, count_json_values, parse_json};
pub use mcp::{McpFailure, tool_call_body};
pub use rate_limiter::{RateLimiter, SharedRateLimit};
pub use request_id::REQUEST_ID;
pub use reqwest::Method;
pub use secrets::{REDACTED, Secrets, spellings};
pub use site_client::SiteClient;

use futures_util::future::BoxFuture;
use std::time::Duration;
use url::Url;

/// Where replies come from: a live site, or a recording of one.
pub trait Transport: Send + Sync {
    fn send<'a>(&'a self, request: &'a Request, context: &'a FetchContext) -> BoxFuture<'a, Result<Reply, FetchError>>;
}

/// A site's quota of requests. It is asked before each one.
pub trait RequestQuota: Send + Sync {
    /// `share` is the request's [`AdmissionPermit::quota_share`].
    fn spend(&self, share: Option<u8>) -> BoxFuture<'_, Result<(), FetchError>>;
}

/// An HTTP request to a site. It has no `Debug`, since any part of it may hold a secret.
#[derive(Clone)]
pub struct Request {
    pub method: Method,
    pub url: Url,
    pub headers: Vec<(String, String)>,
    pub body: Option<String>,
    /// A page meant for people, to which robots.txt applies. An API is not one.
    pub is_page: bool,
    /// Whether sending it twice does no harm.
    pub repeatable: bool,
    /// Whether the body is a call of an MCP server's tool. The client adds all else that the protocol needs.
    pub is_tool_call: bool,
}

impl Request {
    pub fn get(url: Url) -> Self {
        Self {
            method: Method::GET,
            url,
            headers: Vec::new(),
            body: None,
            is_page: false,
            repeatable: true,
            is_tool_call: false,
        }
    }

    pub fn post_json(url: Url, body: String) -> Self {
        Self { method: Method::POST, body: Some(body), repeatable: false, ..Self::get(url) }
            .with_header("Content-Type", "application/json")
    }

    /// The same, with this header in place of any of its name.
    pub fn with_header(mut self, name: &str, value: impl Into<String>) -> Self {
        self.headers.retain(|(own, _)| !own.eq_ignore_ascii_case(name));
        self.headers.push((name.to_owned(), value.into()));
        self
    }
}

/// An HTTP response, with its whole body.
#[derive(Clone)]
pub struct Reply {
    /// Where the reply came from, after redirects.
    pub url: Url,
    pub status: u16,
    /// Names are in lower case.
    pub headers: Vec<(String, String)>,
    pub body: Vec<u8>,
}

impl Reply {
    pub fn header(&self, name: &str) -> Option<&str> {
        self.headers.iter().find(|(own, _)| own.eq_ignore_ascii_case(name)).map(|(_, value)| value.as_str())
    }

    fn is_success(&self) -> bool {
        (200..300).contains(&self.status)
    }

    /// Whether it is a server's error that the same request may well not meet again.
    fn is_passing_error(&self) -> bool {
        matches!(self.status, 500 | 502..=504) && self.retry_after().is_none()
    }

    fn is_event_stream(&self) -> bool {
        self.header("content-type").is_some_and(|kind| kind.to_ascii_lowercase().starts_with("text/event-stream"))
    }

    /// How long the site asks to be left alone, up to a day.
    pub fn retry_after(&self) -> Option<Duration> {
        let value = self.header("retry-after")?.trim();
        let until_date = || httpdate::parse_http_date(value).ok()?.duration_since(std::time::SystemTime::now()).ok();
        let wait = value.parse().ok().map(Duration::from_secs).or_else(until_date)?;
        Some(wait.min(Duration::from_secs(86_400)))
    }
}

/// Why a request got no reply. No variant holds a URL, so that none can carry a key into a log.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum FetchError {
    #[error("no answer in time")]
    Timeout,
    #[error("our own rate limit for the site left no time for the request")]
    Busy,
    #[error("its quota of {0} is used up")]
    OutOfQuota(crate::model::Quota, chrono::DateTime<chrono::Utc>),
    #[error("the watches' share of its quota is used up")]
    OutOfShare,
    #[error("the request could not be counted against the quota, so it was not sent")]
    QuotaUnknown,
    #[error("no connection: {0}")]
    Unreachable(String),
    #[error("the reply broke off: {0}")]
    BrokenOff(String),
    #[error("the reply is larger than {} MB", MAX_BODY / 1_000_000)]
    TooLarge,
    #[error("the address is private or loopback; --allow-private-sites permits that")]
    PrivateAddress,
    #[error("robots.txt forbids the page")]
    ForbiddenByRobots,
    #[error("robots.txt gave HTTP {0}, so it is not known which pages may be read")]
    RobotsUnavailable(u16),
    #[error("a redirect was not followed: {0}")]
    BadRedirect(&'static str),
    #[error("the MCP server {0}")]
    Mcp(String),
    #[error("the request cannot be sent: {0}")]
    Unsendable(String),
}

/// Everything but the characters that are plain anywhere in a URL.
pub const URL_ESCAPED: &percent_encoding::AsciiSet =
    &percent_encoding::NON_ALPHANUMERIC.remove(b'-').remove(b'.').remove(b'_').remove(b'~');
