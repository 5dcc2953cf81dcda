//! One site at run time: its wrapper, its HTTP client, and its health.

use super::circuit_breaker::{CircuitBreaker, Suspension};
use super::metrics::SiteMetrics;
use super::shared_rate_limit::DatabaseRateLimit;
use super::{IncompleteReason, QuotaTracker};
use crate::db::Database;
use crate::fetch::{Client, FetchContext, FetchError, RateLimiter, Request, Secrets, SiteClient};
use crate::learn::{DriftDetector, ObservedSite};
use crate::model::{Clock, text};
use crate::wrapper::{Fault, List, ListEnd, ResponseCapture, Session, SiteRequest, StepCache, StepStore, Wrapper};
use chrono::{DateTime, Utc};
use std::sync::Arc;
use std::time::Duration;
use tokio::time::Instant;

/// One site under one version of its wrapper.
pub struct Site {
    pub wrapper: Arc<Wrapper>,
    /// Changes with the wrapper, its secrets or its settings, since each can change what the site answers.
    pub version: String,
    /// The same as a number, which is quicker in a key.
    pub version_number: u64,
    pub quota_tracker: Option<Arc<QuotaTracker>>,
    pub state: Arc<SiteState>,
    pub secrets: Arc<Secrets>,
    pub client: SiteClient,
    steps: StepCache,
    clock: Clock,
}

/// What outlasts the versions of a site's wrapper.
#[derive(Default)]
pub struct SiteState {
    pub metrics: SiteMetrics,
    pub drift_detector: DriftDetector,
    circuit_breaker: CircuitBreaker,
    rate_limiter: Arc<RateLimiter>,
}

/// What all sites share.
pub struct SiteEnvironment {
    pub client: Client,
    pub database: Arc<Database>,
    pub clock: Clock,
}

impl SiteState {
    pub async fn load(id: &str, environment: &SiteEnvironment) -> Self {
        let baseline = environment.database.document(id).await.ok().flatten().unwrap_or_default();
        let shared_rate_limit = DatabaseRateLimit { site: id.to_owned(), database: Arc::clone(&environment.database) };
        let rate_limiter = if environment.database.is_shared() {
            RateLimiter::shared(shared_rate_limit)
        } else {
            RateLimiter::default()
        };
        Self { drift_detector: DriftDetector::new(baseline), rate_limiter: Arc::new(rate_limiter), ..Self::default() }
    }

    /// Ends a suspension that an edit may have mended.
    pub fn reset(&self, is_same_account: bool) {
        self.circuit_breaker.reset(is_same_account);
    }

    pub fn suspension(&self, now: DateTime<Utc>) -> Option<Suspension> {
        self.circuit_breaker.suspension(now)
    }
}

impl Site {
    pub fn new(wrapper: Arc<Wrapper>, secrets: Secrets, state: Arc<SiteState>, environment: &SiteEnvironment) -> Self {
        let keys: Vec<_> = wrapper.secret_keys().filter_map(|key| secrets.get(key)).collect();
        let settings: String =
            wrapper.changed_settings().iter().map(|(name, value)| format!("\n{name}={value}")).collect();
        let definition = format!("{}\n{}\n{}{settings}", wrapper.id, wrapper.source, keys.join("\n"));
        let secrets = Arc::new(secrets);
        let quota_tracker = QuotaTracker::of(&wrapper, &environment.database, &environment.clock);
        let client = SiteClient::new(environment.client.clone(), wrapper.rate_limit.interval(), Arc::clone(&secrets));
        let client = client.limited_by(Arc::clone(&state.rate_limiter)).within(quota_tracker.clone());
        Self {
            version: text::digest(&definition),
            version_number: text::digest_number(&definition),
            client,
            quota_tracker,
            state,
            wrapper,
            secrets,
            steps: StepCache::new(StepStore::Shared(Arc::clone(&environment.database))),
            clock: environment.clock.clone(),
        }
    }

    /// Reads one list, unless the site cannot be asked now.
    pub async fn list(&self, site_request: &SiteRequest, context: &FetchContext) -> Result<List, IncompleteReason> {
        match self.refusal(context) {
            Some(refusal) => Err(refusal),
            None => Ok(self.list_even_if_suspended(site_request, context).await),
        }
    }

    /// Why no search may ask the site for now: it is suspended, or its quota is used up.
    pub fn unavailability(&self) -> Option<IncompleteReason> {
        if let Some(suspension) = self.state.suspension(self.clock.now()) {
            return Some(IncompleteReason::Suspended(suspension));
        }
        let refusal = self.quota_tracker.as_ref()?.known_refusal()?;
        Some(IncompleteReason::Fault(Fault::Fetch(refusal)))
    }

    /// Why this search cannot ask the site now. If it can, this takes the search's admission permit.
    pub fn refusal(&self, context: &FetchContext) -> Option<IncompleteReason> {
        let is_out_of_share = self.quota_tracker.as_ref().is_some_and(|tracker| tracker.is_share_used_up());
        if is_out_of_share && context.permit.quota_share.is_some() {
            return Some(IncompleteReason::Fault(Fault::Fetch(FetchError::OutOfShare)));
        }
        self.unavailability().or_else(|| (!context.permit.admit()).then_some(IncompleteReason::Overloaded))
    }

    /// A list that no search asked for. It is seen by the drift detector, and does not count against the cache's savings.
    pub async fn list_for_an_admin(&self, site_request: &SiteRequest) -> List {
        let context = FetchContext::lasting(self.wrapper.timeout);
        let list = self.list_even_if_suspended(site_request, &context).await;
        self.state.metrics.count(self.clock.now(), |counts| counts.requests_without_cache += context.requests() as u64);
        list
    }

    /// The request for a list's first page, which is not sent. The wrapper's steps are run if they must be.
    pub async fn first_request(&self, site_request: &SiteRequest, context: &FetchContext) -> Result<Request, Fault> {
        let Self { wrapper, secrets, client, steps, clock, .. } = self;
        let capture = &ResponseCapture::default();
        Session { wrapper, secrets, transport: client, steps, clock, context, capture }
            .first_request(site_request)
            .await
    }

    async fn list_even_if_suspended(&self, site_request: &SiteRequest, context: &FetchContext) -> List {
        let Self { wrapper, secrets, client, steps, clock, state, .. } = self;
        let capture = ResponseCapture::default();
        let began = Instant::now();
        let session = Session { wrapper, secrets, transport: client, steps, clock, context, capture: &capture };
        let mut list = session.list(site_request).await;
        list.stats.requests = context.requests();
        let words = match &list.end {
            ListEnd::CutShort(fault) => Some(self.note_fault(fault, &list, context.retry_after()).await),
            ListEnd::Proven | ListEnd::Capped { .. } => {
                state.circuit_breaker.succeeded();
                None
            }
        };
        state.metrics.note(&list, words, context.requests(), began.elapsed(), clock.now());
        state.drift_detector.observe(
            ObservedSite { wrapper, secrets, version: &self.version },
            site_request,
            &list,
            capture.response(),
            clock.now(),
        );
        list
    }

    /// Logs the fault and tells the circuit breaker of it. Returns its text, with the secrets removed.
    async fn note_fault(&self, fault: &Fault, list: &List, retry_after: Option<Duration>) -> String {
        let words = self.secrets.redact(&fault.to_string()).into_owned();
        // The site's own words may repeat a visitor's search.
        let is_quoted = matches!(fault, Fault::BadSearch(_) | Fault::Reported(_));
        let logged = if is_quoted { "the site sent an error, which /admin and `sources check` show" } else { &words };
        tracing::warn!(site = self.wrapper.id, cause = fault.cause(), "{logged}");
        if let Some(wait) = retry_after {
            self.state.rate_limiter.suspend(wait).await;
        }
        let says_stop = retry_after.is_some() || matches!(fault, Fault::RateLimited | Fault::Blocked);
        // A site that gave some rows is worth asking again, unless it told us not to.
        if list.rows.is_empty() || says_stop {
            self.state.circuit_breaker.failed(fault, retry_after, self.wrapper.max_suspension, self.clock.now());
        }
        words
    }
}
