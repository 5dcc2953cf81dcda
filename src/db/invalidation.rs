//! Tells the other servers what has changed, by PostgreSQL's NOTIFY. News only says where to look: the tables hold
//! the truth, and are read again at intervals in any case.

use super::{Database, Location};
use serde::{Deserialize, Serialize};
use sqlx::postgres::{PgConnectOptions, PgListener, PgPoolOptions};
use std::sync::Arc;
use std::time::Duration;
use tokio::time::{sleep, timeout};

const CHANNEL: &str = "hyperhotel";
/// A line that has been silent for this long is tested, since a dead one is silent too.
const SILENCE: Duration = Duration::from_secs(5);
const RETRY: Duration = Duration::from_millis(500);

#[derive(Serialize, Deserialize)]
pub enum Invalidation {
    /// A view of the cache has a new list.
    View(Arc<str>),
    /// An area has new listings. With `true`, old ones have changed their hotel too.
    Area(i64, bool),
    /// Wrappers, switches, secrets or purges.
    Settings,
    /// News may have been missed.
    Anything,
}

impl Database {
    /// Whether other servers may be using it. SQLite is for one.
    pub fn is_shared(&self) -> bool {
        matches!(self.location, Location::Postgres(_))
    }

    /// News that cannot be sent is dropped.
    pub async fn announce(&self, news: Invalidation) {
        if let Some(words) = serde_json::to_string(&(self.server, news)).ok().filter(|_| self.is_shared()) {
            let sent = self
                .query_with_short_timeout::<(String,)>(
                    "SELECT pg_notify($1, $2)::text",
                    &[CHANNEL.into(), words.as_str().into()],
                )
                .await;
            if let Err(error) = sent {
                tracing::debug!("the other servers were not told of a change: {error}");
            }
        }
    }

    /// Hands each piece of the other servers' news to `hear`, for ever.
    pub async fn listen(&self, hear: impl Fn(Invalidation)) {
        let Location::Postgres(url) = &self.location else { return };
        loop {
            self.listen_until_cut_off(url, &hear).await;
            sleep(RETRY).await;
        }
    }

    async fn listen_until_cut_off(&self, url: &str, hear: &impl Fn(Invalidation)) -> Option<()> {
        let options = url.parse::<PgConnectOptions>().ok()?.application_name("hyperhotel news");
        let pool =
            PgPoolOptions::new().max_connections(1).max_lifetime(None).idle_timeout(None).connect_lazy_with(options);
        let mut listener = timeout(SILENCE, PgListener::connect_with(&pool)).await.ok()?.ok()?;
        listener.eager_reconnect(false);
        timeout(SILENCE, listener.listen(CHANNEL)).await.ok()?.ok()?;
        hear(Invalidation::Anything);
        loop {
            let Ok(heard) = timeout(SILENCE, listener.try_recv()).await else {
                timeout(SILENCE, sqlx::query("SELECT 1").execute(&mut listener)).await.ok()?.ok()?;
                continue;
            };
            match serde_json::from_str::<(i64, Invalidation)>(heard.ok()??.payload()) {
                Ok((server, _)) if server == self.server => {}
                Ok((_, news)) => hear(news),
                // A later version may have more kinds.
                Err(_) => hear(Invalidation::Anything),
            }
        }
    }
}
