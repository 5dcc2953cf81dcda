//! SQLite and PostgreSQL behind one type, which notices when the database is in trouble and mends.

/// Runs the same code on either kind of pool. sqlx's own `Any` driver cannot build queries.
macro_rules! on_pool {
    ($any:expr, |$pool:ident| $body:expr) => {
        match $any {
            $crate::db::Pool::Sqlite($pool) => $body,
            $crate::db::Pool::Postgres($pool) => $body,
        }
    };
}

mod backend;
mod backup;
mod checks;
mod damage;
mod documents;
mod invalidation;
mod leases;
mod listings;
mod mailboxes;
mod open;
mod prices;
mod quotas;
mod rates;
mod statements;
mod versions;
mod watches;

pub use backup::RowCounts;
pub use checks::{CHECKS_KEPT_DAYS, PriceChecks};
pub use damage::set_aside;
pub use documents::Document;
pub use invalidation::Invalidation;
pub use leases::Lease;
pub use open::{Location, OpenError};
pub use prices::{Prices, PricesSeen};
pub use quotas::Usage;
pub use versions::Version;
pub use watches::{StoredWatch, WatchCounts, WatchRow};

use crate::store::StoreError;
use parking_lot::{Mutex, RwLock};
use sqlx::{PgPool, SqlitePool};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

/// A search may wait for a read, and only once: after that the database counts as lost.
const READ_TIMEOUT: Duration = Duration::from_secs(3);
const WRITE_TIMEOUT: Duration = Duration::from_secs(30);
const MEND_EVERY: Duration = Duration::from_secs(1);
const MENDS_A_TRIAL_WRITE: u64 = 3;
/// About as much as a city's list takes.
const TRIAL_WRITE_BYTES: usize = 200_000;

/// The connections to either kind of database.
#[derive(Clone)]
enum Pool {
    Sqlite(SqlitePool),
    Postgres(PgPool),
}

/// A handle to SQLite or PostgreSQL, which tracks its outages.
pub struct Database {
    location: Location,
    /// Tells this process from the others that use the database.
    server: i64,
    pool: RwLock<Pool>,
    outage: Mutex<Option<Outage>>,
    is_closed: AtomicBool,
}

/// A way in which the database is failing.
#[derive(Clone)]
enum Outage {
    /// Nothing is tried until [`Database::reconnect_if_lost`] has opened it again, so no search waits for it.
    Lost(String),
    /// As with a full disk. Reads go on, and the next write that works ends it.
    RefusesWrites(String),
}

/// The kind of an operation, which sets its time limit and what its outcome says of an outage.
#[derive(Clone, Copy, PartialEq)]
enum Access {
    Read,
    /// A write too small to show that a full disk has room again.
    Upkeep,
    Write,
}

impl Database {
    /// Opens it, and brings its tables up to date.
    pub async fn open(location: Location) -> Result<Self, OpenError> {
        Ok(Self {
            pool: RwLock::new(location.connect().await?),
            location,
            server: fastrand::i64(1..),
            outage: Mutex::default(),
            is_closed: AtomicBool::new(false),
        })
    }

    /// What is wrong with it now, if anything.
    pub fn outage(&self) -> Option<&'static str> {
        self.outage.lock().as_ref().map(|outage| match outage {
            Outage::Lost(_) => "unreachable",
            Outage::RefusesWrites(_) => "refusing writes",
        })
    }

    fn is_lost(&self) -> bool {
        matches!(*self.outage.lock(), Some(Outage::Lost(_)))
    }

    pub async fn keep_connected(self: Arc<Self>) {
        for round in 1_u64.. {
            tokio::time::sleep(MEND_EVERY).await;
            if self.is_closed.load(Ordering::Relaxed) {
                return;
            }
            self.reconnect_if_lost().await;
            let refuses_writes = matches!(*self.outage.lock(), Some(Outage::RefusesWrites(_)));
            if refuses_writes && round.is_multiple_of(MENDS_A_TRIAL_WRITE) {
                self.try_a_write().await.ok();
            }
        }
    }

    /// A server that is not ready gets no search, so no list's write would show that the disk has room again.
    async fn try_a_write(&self) -> Result<(), StoreError> {
        const KIND: &str = "trial write";
        let name = self.server.to_string();
        // PostgreSQL would compress a text that repeats itself.
        let body: String = std::iter::repeat_with(fastrand::alphanumeric).take(TRIAL_WRITE_BYTES).collect();
        let upsert =
            "INSERT INTO documents VALUES ($1, $2, 0, $3) ON CONFLICT (kind, name) DO UPDATE SET body = excluded.body";
        let write = async |pool| {
            on_pool!(pool, |pool| sqlx::query(upsert).bind(KIND).bind(&name).bind(&body).execute(&pool).await.map(drop))
        };
        self.run(Access::Write, write).await?;
        self.change("DELETE FROM documents WHERE kind = $1 AND name = $2", &[KIND.into(), name.as_str().into()])
            .await
            .map(drop)
    }

    /// Ends all use of it. SQLite's journal is written into its file, which is then whole by itself.
    pub async fn close(&self) {
        self.is_closed.store(true, Ordering::Relaxed);
        *self.outage.lock() = Some(Outage::Lost("it is closed".to_owned()));
        let pool = self.pool.read().clone();
        let closing = async {
            // Closing would do this too, but only if no other process has the file open.
            if let Pool::Sqlite(pool) = &pool
                && let Err(error) = sqlx::query("PRAGMA wal_checkpoint(PASSIVE)").execute(pool).await
            {
                tracing::warn!("the database's journal was not written into its file: {error}");
            }
            on_pool!(&pool, |pool| pool.close().await);
        };
        if tokio::time::timeout(READ_TIMEOUT, closing).await.is_err() {
            tracing::debug!("the database's connections did not close in time");
        }
    }

    /// Checks that the database is there, and opens it again if it was lost.
    pub async fn reconnect_if_lost(&self) {
        // SQLite would go on writing to a file that has been deleted.
        if self.location.is_missing() {
            self.report(Outage::Lost(
                "its file is gone, and with it the quotas' counts and the hotels' ids".to_owned(),
            ));
        }
        let ping = self.run(Access::Read, async |pool| {
            on_pool!(pool, |pool| sqlx::query("SELECT 1").execute(&pool).await.map(drop))
        });
        if ping.await.is_err() && self.reopen().await {
            tracing::info!("the database is back");
        }
    }

    /// Puts new connections in place of all the old ones. Returns whether it could.
    pub async fn reopen(&self) -> bool {
        let old = self.pool.read().clone();
        if tokio::time::timeout(READ_TIMEOUT, async { on_pool!(old, |pool| pool.close().await) }).await.is_err() {
            tracing::debug!("the database's old connections did not close in time");
        }
        let connected = tokio::time::timeout(WRITE_TIMEOUT, self.location.connect()).await;
        let pool = match connected {
            Ok(Ok(pool)) => pool,
            Ok(Err(error)) => {
                tracing::debug!("the database was not opened again: {error}");
                return false;
            }
            Err(_) => {
                tracing::debug!("the database was not opened again in time");
                return false;
            }
        };
        *self.pool.write() = pool;
        *self.outage.lock() = None;
        true
    }

    /// Runs statements as they are, such as those that make a test's tables.
    #[cfg(any(test, feature = "internals"))]
    pub async fn execute(&self, sql: &str) -> Result<(), StoreError> {
        let statements = || sqlx::raw_sql(sqlx::AssertSqlSafe(sql.to_owned()));
        self.run(Access::Upkeep, async |pool| on_pool!(pool, |pool| statements().execute(&pool).await.map(drop))).await
    }

    /// Runs `work` within a time limit, and learns from how it ends.
    async fn run<T, F>(&self, access: Access, work: impl FnOnce(Pool) -> F) -> Result<T, StoreError>
    where
        F: Future<Output = sqlx::Result<T>>,
    {
        if let Some(Outage::Lost(cause)) = &*self.outage.lock() {
            return Err(StoreError::Database(cause.clone()));
        }
        let pool = self.pool.read().clone();
        let limit = if access == Access::Read { READ_TIMEOUT } else { WRITE_TIMEOUT };
        let error = match tokio::time::timeout(limit, work(pool)).await {
            Ok(Ok(value)) => {
                let refused =
                    |outage: &mut Outage| access == Access::Write && matches!(outage, Outage::RefusesWrites(_));
                if self.outage.lock().take_if(refused).is_some() {
                    tracing::info!("the database takes writes again");
                }
                return Ok(value);
            }
            Ok(Err(error)) => error,
            Err(_) => sqlx::Error::Io(std::io::ErrorKind::TimedOut.into()),
        };
        let is_damaged = open::is_damage(&error);
        let cause = if is_damaged { format!("{}: {}", self.location, OpenError::Damaged) } else { error.to_string() };
        match error.as_database_error() {
            Some(refusal) if refusal.is_unique_violation() => return Err(StoreError::Conflict),
            // PostgreSQL's deadlock, between two processes that write the same rows.
            Some(refusal) if refusal.code().as_deref() == Some("40P01") => return Err(StoreError::Conflict),
            Some(_) if access != Access::Read => self.report(Outage::RefusesWrites(cause.clone())),
            _ => self.report(Outage::Lost(cause.clone())),
        }
        Err(StoreError::Database(cause))
    }

    /// Logs trouble when it begins or worsens, and not for each search that meets it.
    fn report(&self, new: Outage) {
        let mut outage = self.outage.lock();
        match (&*outage, &new) {
            (Some(Outage::Lost(_)), _) | (Some(Outage::RefusesWrites(_)), Outage::RefusesWrites(_)) => return,
            (_, Outage::Lost(cause)) => {
                tracing::error!("the database is lost, so searches use memory and the sites: {cause}")
            }
            (_, Outage::RefusesWrites(cause)) => {
                tracing::error!("the database refuses writes, so nothing new is kept: {cause}")
            }
        }
        *outage = Some(new);
    }
}
