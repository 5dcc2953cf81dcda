//! The saved versions of wrappers. A version is never changed or deleted.

use super::Database;
use crate::store::StoreError;
use chrono::{DateTime, Utc};

const COLUMNS: &str = "site, number, saved_at, note, is_edited, source";

/// One saved version of a site's definition.
#[derive(Clone, Debug, PartialEq)]
pub struct Version {
    pub site: String,
    /// From 1, for each site.
    pub number: i64,
    pub saved_at: DateTime<Utc>,
    pub note: String,
    /// If not, the site follows its built-in or folder's definition, and is gone if it has none.
    pub is_edited: bool,
    pub source: String,
}

fn version((site, number, saved_at, note, is_edited, source): (String, i64, i64, String, i64, String)) -> Version {
    let saved_at = DateTime::from_timestamp_millis(saved_at).unwrap_or_default();
    Version { site, number, saved_at, note, is_edited: is_edited != 0, source }
}

impl Database {
    /// It is a conflict if the site has a version of this number.
    pub async fn add_version(&self, new: &Version) -> Result<(), StoreError> {
        let values = [
            new.site.as_str().into(),
            new.number.into(),
            new.saved_at.timestamp_millis().into(),
            new.note.as_str().into(),
            i64::from(new.is_edited).into(),
            new.source.as_str().into(),
        ];
        self.change(&format!("INSERT INTO wrapper_versions ({COLUMNS}) VALUES ($1, $2, $3, $4, $5, $6)"), &values)
            .await
            .map(drop)
    }

    /// The newest first.
    pub async fn versions(&self, site: &str) -> Result<Vec<Version>, StoreError> {
        let select = format!("SELECT {COLUMNS} FROM wrapper_versions WHERE site = $1 ORDER BY number DESC");
        Ok(self.select(&select, &[site.into()]).await?.into_iter().map(version).collect())
    }

    /// Each site's newest.
    pub async fn last_versions(&self) -> Result<Vec<Version>, StoreError> {
        let last = "SELECT site, MAX(number) FROM wrapper_versions GROUP BY site";
        let select = format!("SELECT {COLUMNS} FROM wrapper_versions WHERE (site, number) IN ({last})");
        Ok(self.select(&select, &[]).await?.into_iter().map(version).collect())
    }
}
