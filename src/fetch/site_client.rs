//! Our manners towards one site: its rate limit, robots.txt and cookies, careful redirects, safe retries.

use super::mcp::{Connections, McpClient, McpFailure};
use super::rate_limiter::RateLimiter;
use super::request_id::with_new_id;
use super::robots::Robots;
use super::{Client, FetchContext, FetchError, Method, Reply, Request, RequestQuota, Secrets, Transport};
use futures_util::future::BoxFuture;
use serde_json::Value as Json;
use std::sync::Arc;
use std::time::Duration;
use tokio::time::{Instant, sleep, sleep_until, timeout_at};
use url::Url;

const MAX_REDIRECTS: usize = 5;
const PAUSES_BEFORE_RETRY: [Duration; 2] = [Duration::from_millis(100), Duration::from_millis(400)];

/// The HTTP client of one site, which keeps to its rate limit, quota and robots.txt.
pub struct SiteClient {
    client: Client,
    rate_limiter: Arc<RateLimiter>,
    interval: Duration,
    robots: Robots,
    pub(super) secrets: Arc<Secrets>,
    mcp_connections: Connections,
    quota: Option<Arc<dyn RequestQuota>>,
}

impl Transport for SiteClient {
    fn send<'a>(&'a self, request: &'a Request, context: &'a FetchContext) -> BoxFuture<'a, Result<Reply, FetchError>> {
        if request.is_tool_call {
            Box::pin(async move { self.mcp_client(&with_new_id(request), context).call_tool().await })
        } else {
            Box::pin(self.follow_redirects(request, context))
        }
    }
}

impl SiteClient {
    pub fn new(client: Client, interval: Duration, secrets: Arc<Secrets>) -> Self {
        Self {
            client,
            rate_limiter: Arc::default(),
            interval,
            robots: Robots::default(),
            secrets,
            mcp_connections: Connections::default(),
            quota: None,
        }
    }

    /// Takes turns with the other clients of the same site.
    pub fn limited_by(self, rate_limiter: Arc<RateLimiter>) -> Self {
        Self { rate_limiter, ..self }
    }

    pub fn within(self, quota: Option<Arc<impl RequestQuota + 'static>>) -> Self {
        Self { quota: quota.map(|quota| quota as _), ..self }
    }

    /// The tools of the MCP server that `call` goes to, as it describes them.
    pub async fn list_tools(&self, call: &Request, context: &FetchContext) -> Result<Vec<Json>, McpFailure> {
        self.mcp_client(call, context).list_tools().await
    }

    fn mcp_client<'a>(&'a self, call: &'a Request, context: &'a FetchContext) -> McpClient<'a> {
        McpClient { site: self, connections: &self.mcp_connections, call, context }
    }

    /// The request's redirects and retries all have the same id.
    pub(super) async fn follow_redirects(
        &self,
        request: &Request,
        context: &FetchContext,
    ) -> Result<Reply, FetchError> {
        let mut request = with_new_id(request);
        for _ in 0..=MAX_REDIRECTS {
            if request.is_page {
                self.check_robots(&request.url, context).await?;
            }
            let reply = self.with_retries(&request, context).await?;
            context.note_retry_after(&reply);
            match (reply.status, reply.header("location")) {
                (301..=303 | 307 | 308, Some(location)) => {
                    request = self.redirected(request, reply.status, location)?
                }
                _ => return Ok(reply),
            }
        }
        Err(FetchError::BadRedirect("there were too many"))
    }

    async fn check_robots(&self, page: &Url, context: &FetchContext) -> Result<(), FetchError> {
        let fetch = |file| async move {
            let reply = self.send(&Request::get(file), &context.part()).await?;
            context.note_retry_after(&reply);
            Ok(reply)
        };
        timeout_at(context.deadline, self.robots.check(page, fetch)).await.unwrap_or(Err(FetchError::Timeout))
    }

    /// The request to make next. Another origin gets no header, body or secret of this one's.
    fn redirected(&self, mut request: Request, status: u16, location: &str) -> Result<Request, FetchError> {
        let target = request.url.join(location).ok().filter(|url| matches!(url.scheme(), "http" | "https"));
        let target = target.ok_or(FetchError::BadRedirect("it leads to no web address"))?;
        if status <= 303 {
            request.method = Method::GET;
            request.body = None;
            request.headers.retain(|(name, _)| !name.eq_ignore_ascii_case("content-type"));
        }
        if target.origin() != request.url.origin() {
            request.headers.clear();
            if request.body.is_some() || self.secrets.appear_in(target.as_str()) {
                return Err(FetchError::BadRedirect("it would take a secret or a form to another origin"));
            }
        }
        Ok(Request { url: target, ..request })
    }

    async fn with_retries(&self, request: &Request, context: &FetchContext) -> Result<Reply, FetchError> {
        let mut outcome = self.in_turn(request, context).await;
        for pause in PAUSES_BEFORE_RETRY {
            let worth_retrying = match &outcome {
                // The site never saw it, whatever its method.
                Err(FetchError::Unreachable(_)) => true,
                Err(FetchError::BrokenOff(_)) => request.repeatable,
                Err(_) => false,
                // A server says so on a connection that stood idle, before it has read any request.
                Ok(reply) if reply.status == 408 => true,
                Ok(reply) => request.repeatable && reply.is_passing_error(),
            };
            if !worth_retrying || Instant::now() + pause >= context.deadline {
                break;
            }
            sleep(pause).await;
            match self.in_turn(request, context).await {
                // The first failure says more than our running out of time to try again.
                Err(FetchError::Busy | FetchError::OutOfQuota(..) | FetchError::OutOfShare) => break,
                next => outcome = next,
            }
        }
        outcome
    }

    async fn in_turn(&self, request: &Request, context: &FetchContext) -> Result<Reply, FetchError> {
        let now = Instant::now();
        // The connection comes first: requests that waited for one after their turns could leave all together.
        let _connection = timeout_at(context.deadline, self.rate_limiter.connections.acquire())
            .await
            .map_err(|_| FetchError::Busy)?;
        let turn = self.rate_limiter.next_turn(self.interval, context.deadline).await?;
        if turn > Instant::now() {
            sleep_until(turn).await;
        }
        if let Some(quota) = &self.quota
            && request.url.path() != "/robots.txt"
        {
            timeout_at(context.deadline, quota.spend(context.permit.quota_share))
                .await
                .unwrap_or(Err(FetchError::QuotaUnknown))?;
        }
        context.count_request();
        // A site that we kept waiting for longer than we gave it is not to blame.
        let late = if turn - now > context.deadline - turn { FetchError::Busy } else { FetchError::Timeout };
        let request = context.cookies.lock().add_to(request);
        let reply = timeout_at(context.deadline, self.client.exchange(&request)).await.unwrap_or(Err(late))?;
        context.cookies.lock().take_from(&reply);
        Ok(reply)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A guarded client cannot reach a listener of ours to be redirected by it, so the hop is made here.
    #[tokio::test]
    async fn the_target_of_a_redirect_is_guarded_too() {
        let listener = std::net::TcpListener::bind("127.0.0.1:0").unwrap();
        let port = listener.local_addr().unwrap().port();
        let client = SiteClient::new(Client::new(false).unwrap(), Duration::ZERO, Arc::default());
        for host in ["127.0.0.1", "localhost", "2130706433"] {
            let first = Request::get("https://site.example/".parse().unwrap());
            let next = client.redirected(first, 302, &format!("http://{host}:{port}/")).ok().unwrap();
            let outcome = client.send(&next, &FetchContext::lasting(Duration::from_secs(30))).await;
            assert_eq!(outcome.err(), Some(FetchError::PrivateAddress), "{host}");
        }
    }
}
