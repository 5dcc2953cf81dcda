//! What a table holds, and the attributes by which it can be searched.

use chrono::{DateTime, Utc};
use std::hash::Hash;
use std::sync::Arc;

/// A value that a table can hold, under a key of its own.
pub trait Record: Send + Sync + 'static {
    type Key: Clone + Ord + Hash + Into<Value> + Send + Sync + 'static;

    fn key(&self) -> Self::Key;

    /// What it holds beyond its own size. An estimate will do, if it errs high.
    fn heap_bytes(&self) -> usize;

    /// From then on it is never read, and is cleared from memory and the database.
    fn expires_at(&self) -> Option<DateTime<Utc>> {
        None
    }
}

/// An attribute of a table's records, mirrored by the SQL column of this name.
pub struct Index<R, V> {
    pub column: &'static str,
    pub value: fn(&R) -> V,
}

/// A key or an indexed attribute. Text is ordered by its bytes, in memory as in SQL.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Value {
    Int(i64),
    Text(Arc<str>),
}

impl Value {
    pub(super) fn heap_bytes(&self) -> usize {
        match self {
            Self::Int(_) => 0,
            Self::Text(text) => text.len() + 32,
        }
    }
}

impl From<i64> for Value {
    fn from(number: i64) -> Self {
        Self::Int(number)
    }
}

impl From<&str> for Value {
    fn from(text: &str) -> Self {
        Self::Text(text.into())
    }
}

impl From<Arc<str>> for Value {
    fn from(text: Arc<str>) -> Self {
        Self::Text(text)
    }
}

/// The records whose value in one index is from `low` to `high`, both included.
#[derive(Clone, Debug, Hash)]
pub struct IndexRange {
    pub index: usize,
    pub low: Value,
    pub high: Value,
}

pub(super) fn is_live(record: &impl Record, now: impl FnOnce() -> DateTime<Utc>) -> bool {
    record.expires_at().is_none_or(|expiry| now() < expiry)
}
