//! Tells the other servers what has changed, by PostgreSQL's NOTIFY. An invalidation only says where to look:
//! the tables hold the truth, and are read again at intervals in any case.

use super::open::postgres_options;
use super::{Database, Location};
use serde::{Deserialize, Serialize};
use sqlx::postgres::{PgListener, PgPoolOptions};
use std::sync::Arc;
use std::time::Duration;
use tokio::time::{sleep, timeout};

const CHANNEL: &str = "hyperhotel";
/// A connection that has been silent for this long is tested, since a dead one is silent too.
const IDLE_TIMEOUT: Duration = Duration::from_secs(5);
const RECONNECT_DELAY: Duration = Duration::from_millis(500);

/// A message that tells the other servers what to read again. It is sent as JSON, under these variants' names.
#[derive(Serialize, Deserialize)]
pub enum Invalidation {
    /// A view of the cache has a new list.
    View(Arc<str>),
    /// An area has new listings. With `true`, old ones have changed their hotel too.
    Area(i64, bool),
    /// Wrappers, switches, secrets or purges.
    Settings,
    /// Invalidations may have been missed.
    Anything,
}

impl Database {
    /// Whether other servers may be using it. SQLite is for one.
    pub fn is_shared(&self) -> bool {
        matches!(self.location, Location::Postgres(_))
    }

    /// An invalidation that cannot be sent is dropped.
    pub async fn announce(&self, invalidation: Invalidation) {
        if !self.is_shared() {
            return;
        }
        if let Ok(payload) = serde_json::to_string(&(self.server, invalidation)) {
            let sent = self
                .query_with_short_timeout::<(String,)>(
                    "SELECT pg_notify($1, $2)::text",
                    &[CHANNEL.into(), payload.as_str().into()],
                )
                .await;
            if let Err(error) = sent {
                tracing::debug!("the other servers were not told of a change: {error}");
            }
        }
    }

    /// Hands each of the other servers' invalidations to `handle`, for ever.
    pub async fn listen(&self, handle: impl Fn(Invalidation)) {
        let Location::Postgres(url) = &self.location else { return };
        loop {
            self.listen_until_disconnected(url, &handle).await;
            sleep(RECONNECT_DELAY).await;
        }
    }

    async fn listen_until_disconnected(&self, url: &str, handle: &impl Fn(Invalidation)) -> Option<()> {
        let options = postgres_options(url).ok()?.application_name("hyperhotel news");
        let pool =
            PgPoolOptions::new().max_connections(1).max_lifetime(None).idle_timeout(None).connect_lazy_with(options);
        let mut listener = timeout(IDLE_TIMEOUT, PgListener::connect_with(&pool)).await.ok()?.ok()?;
        listener.eager_reconnect(false);
        timeout(IDLE_TIMEOUT, listener.listen(CHANNEL)).await.ok()?.ok()?;
        handle(Invalidation::Anything);
        loop {
            let Ok(received) = timeout(IDLE_TIMEOUT, listener.try_recv()).await else {
                timeout(IDLE_TIMEOUT, sqlx::query("SELECT 1").execute(&mut listener)).await.ok()?.ok()?;
                continue;
            };
            match serde_json::from_str::<(i64, Invalidation)>(received.ok()??.payload()) {
                Ok((server, _)) if server == self.server => {}
                Ok((_, invalidation)) => handle(invalidation),
                // A later version may have more kinds.
                Err(_) => handle(Invalidation::Anything),
            }
        }
    }
}
