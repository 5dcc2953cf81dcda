//! Finds out whether a SQLite file is damaged, and puts a sound one in its place.

use super::open::{FILE, Location, OpenError};
use sqlx::sqlite::SqliteConnectOptions;
use sqlx::{ConnectOptions, Connection};
use std::path::{Path, PathBuf};

/// The endings of the database's own file and of its journal's two. A journal fits only the file that it was written for.
const ENDINGS: [&str; 3] = ["", "-wal", "-shm"];

impl Location {
    /// Reads all of a SQLite database, and changes none of its data. PostgreSQL is left to its own tools.
    pub async fn check(&self) -> Result<(), OpenError> {
        let Self::Sqlite(directory) = self else { return Ok(()) };
        let mut connection =
            SqliteConnectOptions::new().filename(directory.join(FILE)).read_only(true).connect().await?;
        let verdict = sqlx::query_scalar::<_, String>("PRAGMA integrity_check(1)").fetch_one(&mut connection).await;
        connection.close().await?;
        if verdict? == "ok" { Ok(()) } else { Err(OpenError::Damaged) }
    }

    pub async fn is_damaged(&self) -> bool {
        matches!(self.check().await, Err(OpenError::Damaged))
    }
}

/// Moves the database of `directory` and its journal into a new folder there, and puts the closed database of
/// `replacement` in its place. Gives that folder.
pub fn set_aside(directory: &Path, replacement: &Path) -> std::io::Result<PathBuf> {
    let aside = tempfile::Builder::new().prefix("damaged-").tempdir_in(directory)?.keep();
    for (from, to) in [(directory, aside.as_path()), (replacement, directory)] {
        for name in ENDINGS.map(|ending| format!("{FILE}{ending}")).iter().filter(|name| from.join(name).exists()) {
            std::fs::rename(from.join(name), to.join(name))?;
        }
    }
    Ok(aside)
}
