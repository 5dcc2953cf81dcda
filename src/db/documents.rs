//! Small things that are kept as JSON by kind and name. They are read from the database each time, so all servers agree.

use super::Database;
use crate::store::StoreError;
use chrono::{DateTime, Utc};
use serde::Serialize;
use serde::de::DeserializeOwned;

/// The expiry of a document that is kept for good.
pub(super) const NEVER: i64 = i64::MAX;

/// A value that is stored as JSON, by its kind and a name. Its JSON is a stored format: later versions must read what
/// this one wrote.
pub trait Document: Serialize + DeserializeOwned {
    const KIND: &'static str;

    fn expires_at(&self) -> Option<DateTime<Utc>> {
        None
    }
}

fn unreadable<D: Document>(error: serde_json::Error) -> StoreError {
    StoreError::Encoding(D::KIND, error.to_string())
}

impl Database {
    /// Adds the document, or replaces the one of its kind and name.
    pub async fn put_document<D: Document>(&self, name: &str, document: &D) -> Result<(), StoreError> {
        let upsert = "INSERT INTO documents VALUES ($1, $2, $3, $4) \
                      ON CONFLICT (kind, name) DO UPDATE SET expires_at = excluded.expires_at, body = excluded.body";
        let expiry = document.expires_at().map_or(NEVER, |at| at.timestamp_millis());
        let body = serde_json::to_string(document).map_err(unreadable::<D>)?;
        self.change(upsert, &[D::KIND.into(), name.into(), expiry.into(), body.as_str().into()]).await.map(drop)
    }

    /// It may have expired since the last [`Self::prune_documents`].
    pub async fn document<D: Document>(&self, name: &str) -> Result<Option<D>, StoreError> {
        // PostgreSQL would refuse such a name, so none has it.
        if name.contains('\0') {
            return Ok(None);
        }
        let select = "SELECT body FROM documents WHERE kind = $1 AND name = $2";
        let rows: Vec<(String,)> = self.select(select, &[D::KIND.into(), name.into()]).await?;
        rows.first().map(|(body,)| serde_json::from_str(body).map_err(unreadable::<D>)).transpose()
    }

    /// Those whose names begin with `prefix`, by name.
    pub async fn documents<D: Document>(&self, prefix: &str) -> Result<Vec<(String, D)>, StoreError> {
        let select =
            "SELECT name, body FROM documents WHERE kind = $1 AND substr(name, 1, length($2)) = $2 ORDER BY name";
        let rows: Vec<(String, String)> = self.select(select, &[D::KIND.into(), prefix.into()]).await?;
        rows.into_iter().map(|(name, body)| Ok((name, serde_json::from_str(&body).map_err(unreadable::<D>)?))).collect()
    }

    pub async fn delete_document<D: Document>(&self, name: &str) -> Result<(), StoreError> {
        let name = name.replace('\0', " ");
        self.change("DELETE FROM documents WHERE kind = $1 AND name = $2", &[D::KIND.into(), name.as_str().into()])
            .await
            .map(drop)
    }

    pub async fn prune_documents(&self, now: DateTime<Utc>) -> Result<(), StoreError> {
        self.change("DELETE FROM documents WHERE expires_at <= $1", &[now.timestamp_millis().into()]).await.map(drop)
    }
}
