//! Connects to a database and migrates it.

use super::Pool;
use sqlx::error::DatabaseError;
use sqlx::migrate::{MigrateError, Migration, MigrationType, Migrator};
use sqlx::postgres::{PgConnectOptions, PgPoolOptions};
use sqlx::sqlite::{SqliteConnectOptions, SqliteError, SqliteJournalMode, SqlitePoolOptions, SqliteSynchronous};
use sqlx::{ConnectOptions, Connection, SqlSafeStr};
use std::path::{Path, PathBuf};
use std::time::Duration;

macro_rules! migrations {
    ($($file:literal),*) => {
        [$((
            $file,
            include_str!(concat!("../../migrations/sqlite/", $file, ".sql")),
            include_str!(concat!("../../migrations/postgres/", $file, ".sql")),
        )),*]
    };
}

/// Name, SQLite's text and PostgreSQL's, in order. A released migration is never edited.
const MIGRATIONS: &[(&str, &str, &str)] = &migrations![
    "0001_exchange_rates",
    "0002_cache",
    "0003_quotas",
    "0004_hotels",
    "0005_price_history",
    "0006_admin",
    "0007_several_servers",
    "0008_watches"
];
pub(super) const FILE: &str = "hyperhotel.db";
const LAST_APPLIED: &str = "SELECT MAX(version) FROM _sqlx_migrations";
const CONNECT_TIMEOUT: Duration = Duration::from_secs(10);

/// Where the database is.
#[derive(Clone)]
pub enum Location {
    /// The directory that holds the file.
    Sqlite(PathBuf),
    Postgres(String),
}

/// Why a database could not be opened.
#[derive(Debug, thiserror::Error)]
pub enum OpenError {
    #[error("cannot make the data directory {}: {}", .0.display(), .1)]
    Directory(PathBuf, std::io::Error),
    #[error("its URL must begin with postgres://. For SQLite, give --data-dir")]
    NotPostgres,
    #[error("it gave no answer in {} seconds", CONNECT_TIMEOUT.as_secs())]
    Silent,
    #[error(
        "it was made by a newer HyperHotel (format {0}, and this one knows up to {known}). Upgrade HyperHotel, or use another database. Nothing was changed",
        known = MIGRATIONS.len()
    )]
    Newer(i64),
    #[error(
        "it is damaged, or is no database. Stop its server, and run `hyperhotel restore --replace BACKUP`, which sets it aside. With no backup, move its folder away to start with an empty one"
    )]
    Damaged,
    #[error("{0}")]
    Sql(String),
}

/// Whether SQLite says that its file is damaged, or is no database. The last byte of its code has the kind of error.
pub(super) fn is_damage(error: &sqlx::Error) -> bool {
    let of_sqlite = error.as_database_error().and_then(|error| error.try_downcast_ref::<SqliteError>());
    let code = of_sqlite.and_then(|error| error.code()?.parse::<u32>().ok());
    code.is_some_and(|code| matches!(code & 0xff, 11 | 26))
}

// sqlx's errors repeat their source in their text, so only the text is kept.
impl From<sqlx::Error> for OpenError {
    fn from(error: sqlx::Error) -> Self {
        if is_damage(&error) { Self::Damaged } else { Self::Sql(error.to_string()) }
    }
}

impl From<MigrateError> for OpenError {
    fn from(error: MigrateError) -> Self {
        match error {
            MigrateError::Execute(error) | MigrateError::ExecuteMigration(error, _) if is_damage(&error) => {
                Self::Damaged
            }
            other => Self::Sql(other.to_string()),
        }
    }
}

/// Without the URL, which may hold a password.
impl std::fmt::Display for Location {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Sqlite(directory) => directory.join(FILE).display().fmt(f),
            Self::Postgres(_) => f.write_str("the PostgreSQL database"),
        }
    }
}

impl Location {
    pub(super) async fn connect(&self) -> Result<Pool, OpenError> {
        let pool = match self {
            Self::Sqlite(directory) => sqlite(directory).await?,
            Self::Postgres(url) => postgres(url).await?,
        };
        let migration = |(&(name, sqlite, postgres), version): (&(&'static str, &'static str, &'static str), i64)| {
            let sql = if matches!(pool, Pool::Sqlite(_)) { sqlite } else { postgres };
            Migration::new(version, name.into(), MigrationType::Simple, sql.into_sql_str(), false)
        };
        let migrator = Migrator::with_migrations(MIGRATIONS.iter().zip(1..).map(migration).collect());
        on_pool!(&pool, |pool| migrator.run(pool).await)?;
        Ok(pool)
    }

    pub fn is_missing(&self) -> bool {
        matches!(self, Self::Sqlite(directory) if !directory.join(FILE).exists())
    }
}

/// A database with no table of migrations is a new one.
fn refuse_if_newer(last_applied: sqlx::Result<Option<i64>>) -> Result<(), OpenError> {
    match last_applied {
        Ok(Some(version)) if version > MIGRATIONS.len() as i64 => Err(OpenError::Newer(version)),
        _ => Ok(()),
    }
}

async fn sqlite(directory: &Path) -> Result<Pool, OpenError> {
    std::fs::create_dir_all(directory).map_err(|error| OpenError::Directory(directory.into(), error))?;
    let file = SqliteConnectOptions::new().filename(directory.join(FILE));
    // Even choosing a journal mode writes to the file, so the first look is read-only.
    if let Ok(mut look) = file.clone().read_only(true).connect().await {
        let last_applied = sqlx::query_scalar(LAST_APPLIED).fetch_one(&mut look).await;
        look.close().await?;
        refuse_if_newer(last_applied)?;
    }
    make_private(&directory.join(FILE));
    // With WAL and normal syncing, a power cut can lose the last commits but never tears one.
    let file = file.create_if_missing(true).journal_mode(SqliteJournalMode::Wal).synchronous(SqliteSynchronous::Normal);
    let file = file.busy_timeout(Duration::from_secs(20)).pragma("journal_size_limit", "16000000");
    Ok(Pool::Sqlite(SqlitePoolOptions::new().max_connections(6).test_before_acquire(false).connect_with(file).await?))
}

/// A new file is for its owner alone, since it will hold secrets. SQLite gives its journal the same mode.
fn make_private(file: &Path) {
    let mut options = std::fs::OpenOptions::new();
    #[cfg(unix)]
    std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o600);
    // It is there already, or else SQLite will say what is wrong.
    let _ = options.write(true).create_new(true).open(file);
}

/// Without a start-up parameter that PgBouncer refuses. No column holds a float, so none needs it.
pub(super) fn postgres_options(url: &str) -> sqlx::Result<PgConnectOptions> {
    Ok(url.parse::<PgConnectOptions>()?.extra_float_digits(None))
}

async fn postgres(url: &str) -> Result<Pool, OpenError> {
    if !url.starts_with("postgres://") && !url.starts_with("postgresql://") {
        return Err(OpenError::NotPostgres);
    }
    let options = postgres_options(url)?;
    // A pool would hide the cause of a failure behind its own time-out.
    let mut look = tokio::time::timeout(CONNECT_TIMEOUT, options.connect()).await.map_err(|_| OpenError::Silent)??;
    let last_applied = sqlx::query_scalar(LAST_APPLIED).fetch_one(&mut look).await;
    look.close().await?;
    refuse_if_newer(last_applied)?;
    Ok(Pool::Postgres(PgPoolOptions::new().test_before_acquire(false).connect_with(options).await?))
}
