//! Our manners towards one site: its rate limit and robots.txt, careful redirects, safe retries.

use super::pace::Pace;
use super::robots::Robots;
use super::{Allowance, Client, FetchError, Method, Reply, Request, Secrets, Transport, Visit};
use futures_util::future::BoxFuture;
use std::sync::Arc;
use std::time::Duration;
use tokio::time::{Instant, sleep, sleep_until, timeout_at};

const MAX_REDIRECTS: usize = 5;
const PAUSES_BEFORE_RETRY: [Duration; 2] = [Duration::from_millis(100), Duration::from_millis(400)];

pub struct Guest {
    client: Client,
    pace: Arc<Pace>,
    interval: Duration,
    robots: Robots,
    secrets: Arc<Secrets>,
    allowance: Option<Arc<dyn Allowance>>,
}

impl Transport for Guest {
    fn send<'a>(&'a self, request: &'a Request, visit: &'a Visit) -> BoxFuture<'a, Result<Reply, FetchError>> {
        Box::pin(self.follow_redirects(request.clone(), visit))
    }
}

impl Guest {
    pub fn new(client: Client, interval: Duration, secrets: Arc<Secrets>) -> Self {
        Self { client, pace: Arc::default(), interval, robots: Robots::default(), secrets, allowance: None }
    }

    /// Takes turns with the other guests of the same site.
    pub fn paced_by(self, pace: Arc<Pace>) -> Self {
        Self { pace, ..self }
    }

    pub fn within(self, allowance: Option<Arc<impl Allowance + 'static>>) -> Self {
        Self { allowance: allowance.map(|allowance| allowance as _), ..self }
    }

    async fn follow_redirects(&self, mut request: Request, visit: &Visit) -> Result<Reply, FetchError> {
        for _ in 0..=MAX_REDIRECTS {
            if request.is_page {
                let uncounted = &visit.part();
                let fetch = |file| async move { self.send(&Request::get(file), uncounted).await };
                let check = timeout_at(visit.deadline, self.robots.check(&request.url, fetch));
                check.await.unwrap_or(Err(FetchError::Timeout))?;
            }
            let reply = self.with_retries(&request, visit).await?;
            match (reply.status, reply.header("location")) {
                (301..=303 | 307 | 308, Some(location)) => {
                    request = self.redirected(request, reply.status, location)?
                }
                _ => return Ok(reply),
            }
        }
        Err(FetchError::BadRedirect("there were too many"))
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

    async fn with_retries(&self, request: &Request, visit: &Visit) -> Result<Reply, FetchError> {
        let mut outcome = self.in_turn(request, visit).await;
        for pause in PAUSES_BEFORE_RETRY {
            let worth_retrying = match &outcome {
                // The site never saw it, whatever its method.
                Err(FetchError::Unreachable(_)) => true,
                Err(FetchError::BrokenOff(_)) => request.repeatable,
                Err(_) => false,
                Ok(reply) => {
                    request.repeatable && matches!(reply.status, 500 | 502..=504) && reply.retry_after().is_none()
                }
            };
            if !worth_retrying || Instant::now() + pause >= visit.deadline {
                break;
            }
            sleep(pause).await;
            match self.in_turn(request, visit).await {
                // The first failure says more than our running out of time to try again.
                Err(FetchError::Busy | FetchError::OutOfQuota(..)) => break,
                next => outcome = next,
            }
        }
        outcome
    }

    async fn in_turn(&self, request: &Request, visit: &Visit) -> Result<Reply, FetchError> {
        let now = Instant::now();
        // The line comes first: requests that waited for one after their turns could leave all together.
        let _line = timeout_at(visit.deadline, self.pace.lines.acquire()).await.map_err(|_| FetchError::Busy)?;
        let turn = self.pace.next_turn(self.interval, visit.deadline).await?;
        if turn > Instant::now() {
            sleep_until(turn).await;
        }
        if let Some(allowance) = self.allowance.as_ref().filter(|_| request.url.path() != "/robots.txt") {
            timeout_at(visit.deadline, allowance.spend()).await.unwrap_or(Err(FetchError::QuotaUnknown))?;
        }
        visit.count_request();
        // A site that we kept waiting for longer than we gave it is not to blame.
        let late = if turn - now > visit.deadline - turn { FetchError::Busy } else { FetchError::Timeout };
        timeout_at(visit.deadline, self.client.exchange(request)).await.unwrap_or(Err(late))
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
        let guest = Guest::new(Client::new(false).unwrap(), Duration::ZERO, Arc::default());
        for host in ["127.0.0.1", "localhost", "2130706433"] {
            let first = Request::get("https://site.example/".parse().unwrap());
            let next = guest.redirected(first, 302, &format!("http://{host}:{port}/")).ok().unwrap();
            let outcome = guest.send(&next, &Visit::lasting(Duration::from_secs(30))).await;
            assert_eq!(outcome.err(), Some(FetchError::PrivateAddress), "{host}");
        }
    }
}
