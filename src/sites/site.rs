//! One site at run time: its wrapper, our manners towards it, and its health.

use super::circuit_breaker::{CircuitBreaker, Suspension};
use super::metrics::SiteMetrics;
use super::shared_rate_limit::DatabaseRateLimit;
use super::{IncompleteReason, QuotaTracker, Subquery};
use crate::db::Database;
use crate::fetch::{Client, FetchContext, RateLimiter, Secrets, SiteClient};
use crate::learn::{DriftDetector, ObservedSite};
use crate::model::{Clock, Listing, Offer, text};
use crate::wrapper::{Fault, List, ListEnd, ResponseCapture, Session, SiteRequest, StepCache, Wrapper};
use chrono::{DateTime, Utc};
use futures_util::future::join_all;
use std::sync::Arc;
use tokio::time::Instant;

pub struct Site {
    pub wrapper: Arc<Wrapper>,
    /// Changes with the wrapper or its secrets, since either can change what the site answers.
    pub version: String,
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

    /// For after an edit.
    pub fn reset(&self, is_same_account: bool) {
        self.circuit_breaker.reset(is_same_account);
    }

    pub fn suspension(&self, now: DateTime<Utc>) -> Option<Suspension> {
        self.circuit_breaker.suspension(now)
    }
}

/// An offer, with what its own site says of the hotel.
#[derive(Clone, Debug)]
pub struct Found {
    pub listing: Arc<Listing>,
    pub offer: Arc<Offer>,
    pub fetched_at: DateTime<Utc>,
    /// Past its `ttl`, and shown only because its site is failing.
    pub is_stale: bool,
}

/// What came of one need. It may hold offers beyond the need, so each must be tested.
#[derive(Debug, Default)]
pub struct Gathered {
    pub found: Vec<Found>,
    /// Whether any part of the need was answered, even with "nothing".
    pub answered: bool,
    pub reasons: Vec<IncompleteReason>,
}

impl Site {
    pub fn new(wrapper: Arc<Wrapper>, secrets: Secrets, state: Arc<SiteState>, environment: &SiteEnvironment) -> Self {
        let keys: Vec<_> = wrapper.secret_keys().filter_map(|key| secrets.get(key)).collect();
        let version = text::digest(&format!("{}\n{}\n{}", wrapper.id, wrapper.source, keys.join("\n")));
        let (secrets, quota_tracker) =
            (Arc::new(secrets), QuotaTracker::of(&wrapper, &environment.database, &environment.clock));
        let client = SiteClient::new(environment.client.clone(), wrapper.rate_limit.interval(), Arc::clone(&secrets));
        let client = client.limited_by(Arc::clone(&state.rate_limiter)).within(quota_tracker.clone());
        Self {
            version,
            client,
            quota_tracker,
            state,
            wrapper,
            secrets,
            steps: StepCache::default(),
            clock: environment.clock.clone(),
        }
    }

    /// Reads one list, unless the site is resting.
    pub async fn list(&self, site_request: &SiteRequest, context: &FetchContext) -> Result<List, IncompleteReason> {
        match self.refusal(context) {
            Some(refusal) => Err(refusal),
            None => Ok(self.list_even_if_suspended(site_request, context).await),
        }
    }

    /// Why the site cannot be asked now. If it can, this takes the search's place among those that are out.
    pub fn refusal(&self, context: &FetchContext) -> Option<IncompleteReason> {
        let suspension = self.state.suspension(self.clock.now()).map(IncompleteReason::Suspended);
        suspension.or_else(|| (!context.permit.admit()).then_some(IncompleteReason::Overloaded))
    }

    /// A list that no search asked for. It is seen by the lookout, and does not count against the cache's savings.
    pub async fn list_for_an_admin(&self, site_request: &SiteRequest) -> List {
        let context = FetchContext::lasting(self.wrapper.timeout);
        let list = self.list_even_if_suspended(site_request, &context).await;
        self.state.metrics.count(self.clock.now(), |counts| counts.worth += context.requests() as u64);
        list
    }

    async fn list_even_if_suspended(&self, site_request: &SiteRequest, context: &FetchContext) -> List {
        let Self { wrapper, secrets, client, steps, clock, state, .. } = self;
        let (capture, began) = (ResponseCapture::default(), Instant::now());
        let list = Session { wrapper, secrets, transport: client, steps, clock, context, capture: &capture }
            .list(site_request)
            .await;
        let mut words = None;
        match &list.end {
            ListEnd::CutShort(fault) => {
                let words = words.insert(secrets.redact(&fault.to_string()).into_owned());
                // The site's own words may repeat a visitor's search.
                let is_quoted = matches!(fault, Fault::BadSearch(_) | Fault::Reported(_));
                tracing::warn!(
                    site = wrapper.id,
                    cause = fault.cause(),
                    "{}",
                    if is_quoted { "the site sent an error, which /admin shows" } else { words }
                );
                if let Fault::RateLimited(Some(wait)) | Fault::ServerError(_, Some(wait)) = fault {
                    state.rate_limiter.put_off(*wait).await;
                }
                let says_stop =
                    matches!(fault, Fault::RateLimited(_) | Fault::Blocked | Fault::ServerError(_, Some(_)));
                // A site that gave some rows is worth asking again, unless it told us not to.
                if list.rows.is_empty() || says_stop {
                    state.circuit_breaker.failed(fault, wrapper.max_suspension, clock.now());
                }
            }
            ListEnd::Proven | ListEnd::Capped { .. } => state.circuit_breaker.succeeded(),
        }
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

    /// Asks the site for all of a need, with no cache. Also returns each list's end and its requests.
    pub async fn gather(
        &self,
        subquery: &Subquery,
        context: &FetchContext,
    ) -> (Gathered, Vec<(SiteRequest, Option<IncompleteReason>, usize)>) {
        let fetched_at = self.clock.now();
        let read = |site_request: SiteRequest| async move {
            let context = context.part();
            (self.list(&site_request, &context).await, site_request, context.requests())
        };
        let (mut gathered, mut lists) = (Gathered::default(), Vec::new());
        for (list, site_request, requests) in
            join_all(subquery.site_requests(&self.wrapper).into_iter().map(read)).await
        {
            let (rows, reason) = list.map_or_else(
                |suspended| (Vec::new(), Some(suspended)),
                |list| (list.rows, IncompleteReason::of(&list.end)),
            );
            gathered.answered |= !rows.is_empty() || reason.is_none();
            gathered.reasons.extend(reason.clone());
            lists.push((site_request, reason, requests));
            for mut row in rows {
                subquery.pushed.apply_to(&mut row);
                let listing = Arc::new(row.listing);
                let found = |offer| Found {
                    listing: Arc::clone(&listing),
                    offer: Arc::new(offer),
                    fetched_at,
                    is_stale: false,
                };
                gathered.found.extend(row.offers.into_iter().map(found));
            }
        }
        (gathered, lists)
    }
}
