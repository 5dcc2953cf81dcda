//! How servers on one PostgreSQL take turns: at fetching a list, and at a site's rate limit.
//! All times are the database's, so the servers' clocks need not agree.

use super::Database;
use crate::store::StoreError;
use std::sync::Arc;
use std::time::Duration;
use tokio::task::AbortHandle;

const NOW: &str = "(EXTRACT(EPOCH FROM statement_timestamp()) * 1000000)::bigint";
/// The longest that a dead server holds others up.
const LEASE: Duration = Duration::from_secs(2);

/// A place in a view's queue. It is renewed until it is dropped. After a crash, another server may be given its id.
pub struct Lease {
    database: Arc<Database>,
    id: i64,
    view: Arc<str>,
    renewal: AbortHandle,
}

fn micros(time: Duration) -> i64 {
    time.as_micros().try_into().unwrap_or(i64::MAX)
}

impl Database {
    /// `claim` says what will be fetched, in words that only the cache reads.
    pub async fn lease(self: &Arc<Self>, view: &Arc<str>, claim: &str) -> Result<Lease, StoreError> {
        // The lock makes a view's leases appear in the order of their ids.
        let insert = format!(
            "INSERT INTO fetch_leases (view, server, claim, until) \
             SELECT $1, $2, $3, {NOW} + $4 FROM (SELECT pg_advisory_xact_lock(hashtext($1))) AS locked RETURNING id"
        );
        let rows: Vec<(i64,)> = self
            .query_with_short_timeout(
                &insert,
                &[Arc::clone(view).into(), self.server.into(), claim.into(), micros(LEASE).into()],
            )
            .await?;
        let database = Arc::clone(self);
        let id = rows.first().map_or(0, |(id,)| *id);
        let renewal = tokio::spawn(async move {
            let renew = format!("UPDATE fetch_leases SET until = {NOW} + $2 WHERE id = $1 AND server = $3");
            loop {
                tokio::time::sleep(LEASE / 4).await;
                let values = [id.into(), micros(LEASE).into(), database.server.into()];
                if let Err(error) = database.query_with_short_timeout::<(i64,)>(&renew, &values).await {
                    tracing::debug!("a lease was not renewed, so another server may fetch the same list: {error}");
                }
            }
        });
        Ok(Lease { database: Arc::clone(self), id, view: Arc::clone(view), renewal: renewal.abort_handle() })
    }

    pub async fn prune_leases(&self) -> Result<(), StoreError> {
        if self.is_shared() {
            self.change(&format!("DELETE FROM fetch_leases WHERE until < {NOW} - 60000000"), &[]).await?;
        }
        Ok(())
    }

    /// Books the site's next request, and gives the time until it. `None` if that would be more than `longest`.
    pub async fn book_turn(
        &self,
        site: &str,
        interval: Duration,
        longest: Duration,
    ) -> Result<Option<Duration>, StoreError> {
        let next = format!("GREATEST({NOW}, site_turns.turn + $2)");
        let book = format!(
            "INSERT INTO site_turns VALUES ($1, {NOW}) ON CONFLICT (site) DO UPDATE SET turn = {next} \
             WHERE {next} - {NOW} < $3 RETURNING turn - {NOW}"
        );
        let rows: Vec<(i64,)> = self
            .query_with_short_timeout(&book, &[site.into(), micros(interval).into(), micros(longest).into()])
            .await?;
        Ok(rows.first().map(|(wait,)| Duration::from_micros(wait.unsigned_abs())))
    }

    pub async fn forget_turns(&self, site: &str) -> Result<(), StoreError> {
        if self.is_shared() {
            self.change("DELETE FROM site_turns WHERE site = $1", &[site.into()]).await?;
        }
        Ok(())
    }

    /// Lets no server have a turn at the site for this long.
    pub async fn suspend_site(&self, site: &str, time: Duration) -> Result<(), StoreError> {
        let suspend = format!(
            "INSERT INTO site_turns VALUES ($1, {NOW} + $2) ON CONFLICT (site) DO UPDATE SET turn = GREATEST(site_turns.turn, {NOW} + $2)"
        );
        self.query_with_short_timeout::<(i64,)>(&suspend, &[site.into(), micros(time).into()]).await.map(drop)
    }
}

impl Lease {
    /// The claims of other living servers that came earlier.
    pub async fn claims_ahead(&self) -> Result<Vec<String>, StoreError> {
        let select =
            format!("SELECT claim FROM fetch_leases WHERE view = $1 AND id < $2 AND server <> $3 AND until > {NOW}");
        let rows = self
            .database
            .query_with_short_timeout(
                &select,
                &[Arc::clone(&self.view).into(), self.id.into(), self.database.server.into()],
            )
            .await?;
        Ok(rows.into_iter().map(|(claim,)| claim).collect())
    }
}

impl Drop for Lease {
    fn drop(&mut self) {
        self.renewal.abort();
        let database = Arc::clone(&self.database);
        let id = self.id;
        // If it cannot be given back, it lapses.
        if let Ok(runtime) = tokio::runtime::Handle::try_current() {
            runtime.spawn(async move {
                let delete = "DELETE FROM fetch_leases WHERE id = $1 AND server = $2";
                if let Err(error) = database.change(delete, &[id.into(), database.server.into()]).await {
                    tracing::debug!("a lease was not given back: {error}");
                }
            });
        }
    }
}
