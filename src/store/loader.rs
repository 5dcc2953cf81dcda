//! How a table's records get to and from the database.

use super::error::StoreError;
use super::record::Value;
use chrono::{DateTime, Utc};
use futures_util::future::BoxFuture;
use serde::Serialize;
use serde::de::DeserializeOwned;
use std::time::Duration;

pub type Pending<'a, T> = BoxFuture<'a, Result<T, StoreError>>;

/// The encoding of a table's records, which ties it to the SQL table of its name.
pub struct Loader<R> {
    pub(super) encode: fn(&R) -> serde_json::Result<String>,
    pub(super) decode: fn(&str) -> serde_json::Result<R>,
    pub(super) recheck_after: Option<Duration>,
}

impl<R: Serialize + DeserializeOwned> Loader<R> {
    pub fn json() -> Self {
        Self { encode: serde_json::to_string, decode: |body| serde_json::from_str(body), recheck_after: None }
    }

    /// What has been in memory for this long is compared with the database when it is next read, in
    /// case another process changed it. While the database is away, memory serves.
    pub fn recheck_after(self, time: Duration) -> Self {
        Self { recheck_after: Some(time), ..self }
    }
}

/// The database as tables of encoded rows. Tests put a faulty one here.
pub trait Backend: Send + Sync {
    fn load(&self, table: &'static str, selection: Selection) -> Pending<'_, Vec<StoredRow>>;

    fn version(&self, table: &'static str, key: Value) -> Pending<'_, Option<i64>>;

    /// Applies all of it or none. It is a conflict if a row to remove has another version, or a row to add exists.
    fn write(&self, writes: Vec<Writes>) -> Pending<'_, ()>;

    /// The distinct values of a text column.
    fn texts(&self, table: &'static str, column: &'static str) -> Pending<'_, Vec<String>>;

    /// Deletes the expired rows of all these tables in one transaction, and returns the bytes that remain.
    fn clear_expired(&self, tables: Vec<&'static str>, now: DateTime<Utc>) -> Pending<'_, u64>;

    /// The expiry by which this many of the table's rows are gone, or all that expire at all.
    fn expiry_of_first(&self, table: &'static str, rows: u32) -> Pending<'_, Option<i64>>;
}

/// The rows to load: by their keys, or by a column's range with both ends included.
pub enum Selection {
    Keys(Vec<Value>),
    Between(&'static str, Value, Value),
}

/// The column that holds a row's expiry, in milliseconds since 1970.
pub const EXPIRY_COLUMN: &str = "expires_at";

/// An encoded record, and the version of its row.
pub struct StoredRow {
    pub version: i64,
    pub body: String,
}

/// One table's part of a commit. A changed row is removed and added.
pub struct Writes {
    pub table: &'static str,
    pub index_columns: Vec<&'static str>,
    /// Keys, with the versions that they must still have.
    pub remove: Vec<(Value, i64)>,
    pub add: Vec<NewRow>,
}

/// A row to insert, with the values of its index columns.
pub struct NewRow {
    pub key: Value,
    pub expires_at: Option<i64>,
    pub indexed: Vec<Value>,
    pub row: StoredRow,
}
