//! One site at run time: its wrapper, our manners towards it, and its health.

use super::health::{Health, Rest};
use super::lookout::Lookout;
use super::traffic::Traffic;
use super::turns::Turns;
use super::{Meter, Need, Shortfall};
use crate::fetch::{Client, FetchContext, RateLimiter, Secrets, SiteClient};
use crate::model::{Clock, Listing, Offer, text};
use crate::store::Database;
use crate::wrapper::{Ask, Fault, List, ListEnd, Session, StepCache, Witness, Wrapper};
use chrono::{DateTime, Utc};
use futures_util::future::join_all;
use std::sync::Arc;
use tokio::time::Instant;

pub struct Site {
    pub wrapper: Arc<Wrapper>,
    /// Changes with the wrapper or its secrets, since either can change what the site answers.
    pub version: String,
    pub meter: Option<Arc<Meter>>,
    pub standing: Arc<Standing>,
    pub secrets: Arc<Secrets>,
    pub client: SiteClient,
    steps: StepCache,
    clock: Clock,
}

/// What outlasts the versions of a site's wrapper.
#[derive(Default)]
pub struct Standing {
    pub traffic: Traffic,
    pub lookout: Lookout,
    health: Health,
    rate_limiter: Arc<RateLimiter>,
}

/// What all sites share.
pub struct Surroundings {
    pub client: Client,
    pub database: Arc<Database>,
    pub clock: Clock,
}

impl Standing {
    pub async fn load(id: &str, around: &Surroundings) -> Self {
        let usual = around.database.document(id).await.ok().flatten().unwrap_or_default();
        let turns = Turns { site: id.to_owned(), database: Arc::clone(&around.database) };
        let rate_limiter =
            if around.database.is_shared() { RateLimiter::shared(turns) } else { RateLimiter::default() };
        Self { lookout: Lookout::new(usual), rate_limiter: Arc::new(rate_limiter), ..Self::default() }
    }

    /// For after an edit.
    pub fn forgive(&self, is_same_account: bool) {
        self.health.forgive(is_same_account);
    }

    pub fn rest(&self, now: DateTime<Utc>) -> Option<Rest> {
        self.health.rest(now)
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
    pub shortfalls: Vec<Shortfall>,
}

impl Site {
    pub fn new(wrapper: Arc<Wrapper>, secrets: Secrets, standing: Arc<Standing>, around: &Surroundings) -> Self {
        let keys: Vec<_> = wrapper.secret_keys().filter_map(|key| secrets.get(key)).collect();
        let version = text::digest(&format!("{}\n{}\n{}", wrapper.id, wrapper.source, keys.join("\n")));
        let (secrets, meter) = (Arc::new(secrets), Meter::of(&wrapper, &around.database, &around.clock));
        let client = SiteClient::new(around.client.clone(), wrapper.rate_limit.interval(), Arc::clone(&secrets));
        let client = client.limited_by(Arc::clone(&standing.rate_limiter)).within(meter.clone());
        Self {
            version,
            client,
            meter,
            standing,
            wrapper,
            secrets,
            steps: StepCache::default(),
            clock: around.clock.clone(),
        }
    }

    /// Reads one list, unless the site is resting.
    pub async fn list(&self, ask: &Ask, context: &FetchContext) -> Result<List, Shortfall> {
        match self.refusal(context) {
            Some(refusal) => Err(refusal),
            None => Ok(self.list_even_at_rest(ask, context).await),
        }
    }

    /// Why the site cannot be asked now. If it can, this takes the search's place among those that are out.
    pub fn refusal(&self, context: &FetchContext) -> Option<Shortfall> {
        let rest = self.standing.rest(self.clock.now()).map(Shortfall::Resting);
        rest.or_else(|| (!context.permit.admit()).then_some(Shortfall::Overloaded))
    }

    /// A list that no search asked for. It is seen by the lookout, and does not count against the cache's savings.
    pub async fn list_for_an_admin(&self, ask: &Ask) -> List {
        let context = FetchContext::lasting(self.wrapper.timeout);
        let list = self.list_even_at_rest(ask, &context).await;
        self.standing.traffic.count(self.clock.now(), |counts| counts.worth += context.requests() as u64);
        list
    }

    async fn list_even_at_rest(&self, ask: &Ask, context: &FetchContext) -> List {
        let Self { wrapper, secrets, client, steps, clock, standing, .. } = self;
        let (witness, began) = (Witness::default(), Instant::now());
        let list =
            Session { wrapper, secrets, transport: client, steps, clock, context, witness: &witness }.list(ask).await;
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
                    standing.rate_limiter.put_off(*wait).await;
                }
                let says_stop =
                    matches!(fault, Fault::RateLimited(_) | Fault::Blocked | Fault::ServerError(_, Some(_)));
                // A site that gave some rows is worth asking again, unless it told us not to.
                if list.rows.is_empty() || says_stop {
                    standing.health.failed(fault, wrapper.max_suspension, clock.now());
                }
            }
            ListEnd::Proven | ListEnd::Capped { .. } => standing.health.succeeded(),
        }
        standing.traffic.note(&list, words, context.requests(), began.elapsed(), clock.now());
        standing.lookout.observe(self, ask, &list, witness.exhibit(), clock.now());
        list
    }

    /// Asks the site for all of a need, with no cache. Also returns each list's end and its requests.
    pub async fn gather(
        &self,
        need: &Need,
        context: &FetchContext,
    ) -> (Gathered, Vec<(Ask, Option<Shortfall>, usize)>) {
        let fetched_at = self.clock.now();
        let read = |ask: Ask| async move {
            let context = context.part();
            (self.list(&ask, &context).await, ask, context.requests())
        };
        let (mut gathered, mut lists) = (Gathered::default(), Vec::new());
        for (list, ask, requests) in join_all(need.asks(&self.wrapper).into_iter().map(read)).await {
            let (rows, shortfall) =
                list.map_or_else(|resting| (Vec::new(), Some(resting)), |list| (list.rows, Shortfall::of(&list.end)));
            gathered.answered |= !rows.is_empty() || shortfall.is_none();
            gathered.shortfalls.extend(shortfall.clone());
            lists.push((ask, shortfall, requests));
            for mut row in rows {
                need.given.apply_to(&mut row);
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
