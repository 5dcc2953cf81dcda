//! The rows of price watches. A row is changed only by whoever read its latest version, so servers cannot undo each
//! other's work.

use super::Database;
use super::documents::NEVER;
use crate::store::{StoreError, Value};
use chrono::{DateTime, TimeDelta, Utc};
use std::collections::BTreeMap;

const READ: &str = "version, check_at, body";

/// A watch as it is written.
pub struct WatchRow<'a> {
    pub id: &'a str,
    pub trip: &'a str,
    /// Empty for the admin's.
    pub owner: &'a str,
    /// Empty if it has no e-mail address.
    pub mailbox: String,
    pub state: &'a str,
    /// How many of its channels failed at their last attempt.
    pub undelivered: usize,
    pub created_at: DateTime<Utc>,
    pub check_at: Option<DateTime<Utc>>,
    pub deliver_at: Option<DateTime<Utc>>,
    pub delete_at: DateTime<Utc>,
    pub body: String,
}

/// A watch as it is read.
pub struct StoredWatch {
    pub version: i64,
    pub check_at: Option<DateTime<Utc>>,
    pub body: String,
}

/// How many watches there are.
#[derive(Default)]
pub struct WatchCounts {
    by_state: BTreeMap<String, i64>,
    /// Those with a channel whose last attempt failed.
    pub undelivered: i64,
    /// Those with something still to send.
    pub sending: i64,
    /// Those whose check is overdue.
    pub late: i64,
}

impl WatchCounts {
    pub fn in_state(&self, state: &str) -> i64 {
        self.by_state.get(state).copied().unwrap_or(0)
    }

    pub fn total(&self) -> i64 {
        self.by_state.values().sum()
    }
}

fn time(at: impl Into<Option<DateTime<Utc>>>) -> Value {
    at.into().map_or(NEVER, |at| at.timestamp_millis()).into()
}

impl WatchRow<'_> {
    /// `$1` to `$12`, in the order of the table's columns.
    fn values(&self, version: i64) -> Vec<Value> {
        vec![
            self.id.into(),
            version.into(),
            self.trip.into(),
            self.owner.into(),
            self.mailbox.as_str().into(),
            self.state.into(),
            (self.undelivered as i64).into(),
            time(self.created_at),
            time(self.check_at),
            time(self.deliver_at),
            time(self.delete_at),
            self.body.as_str().into(),
        ]
    }
}

fn stored(rows: Vec<(i64, i64, String)>) -> Vec<StoredWatch> {
    let watch =
        |(version, check_at, body)| StoredWatch { version, check_at: DateTime::from_timestamp_millis(check_at), body };
    rows.into_iter().map(watch).collect()
}

impl Database {
    /// Adds it, unless there are `most` watches that have not ended, or its owner has `most_of_owner`.
    pub async fn add_watch(&self, row: &WatchRow<'_>, most: u32, most_of_owner: u32) -> Result<bool, StoreError> {
        let insert = format!(
            "INSERT INTO watches SELECT $1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11, $12 \
             WHERE (SELECT COUNT(*) FROM watches WHERE check_at < {NEVER}) < $13 \
             AND ($4 = '' OR (SELECT COUNT(*) FROM watches WHERE owner = $4 AND check_at < {NEVER}) < $14)"
        );
        let mut values = row.values(1);
        values.extend([most, most_of_owner].map(|limit| i64::from(limit).into()));
        Ok(self.change(&insert, &values).await? > 0)
    }

    /// How many watches have not ended.
    pub async fn running_watches(&self) -> Result<i64, StoreError> {
        let rows: Vec<(i64,)> =
            self.select(&format!("SELECT COUNT(*) FROM watches WHERE check_at < {NEVER}"), &[]).await?;
        Ok(rows.first().map_or(0, |(count,)| *count))
    }

    /// Returns whether the row was still at that version.
    pub async fn replace_watch(&self, row: &WatchRow<'_>, version: i64) -> Result<bool, StoreError> {
        let update = "UPDATE watches SET version = $2 + 1, trip = $3, owner = $4, mailbox = $5, state = $6, \
                      undelivered = $7, created_at = $8, check_at = $9, deliver_at = $10, delete_at = $11, body = $12 \
                      WHERE id = $1 AND version = $2";
        Ok(self.change(update, &row.values(version)).await? > 0)
    }

    /// Returns whether there was one.
    pub async fn delete_watch(&self, id: &str) -> Result<bool, StoreError> {
        Ok(self.change("DELETE FROM watches WHERE id = $1", &[id.into()]).await? > 0)
    }

    pub async fn prune_watches(&self, now: DateTime<Utc>) -> Result<(), StoreError> {
        self.change("DELETE FROM watches WHERE delete_at <= $1", &[time(now)]).await.map(drop)
    }

    async fn watches_where(&self, condition: &str, values: &[Value]) -> Result<Vec<StoredWatch>, StoreError> {
        self.select(&format!("SELECT {READ} FROM watches WHERE {condition}"), values).await.map(stored)
    }

    pub async fn watch(&self, id: &str) -> Result<Option<StoredWatch>, StoreError> {
        Ok(self.watches_where("id = $1", &[id.into()]).await?.pop())
    }

    pub async fn watches_of_trip(&self, trip: &str) -> Result<Vec<StoredWatch>, StoreError> {
        self.watches_where("trip = $1", &[trip.into()]).await
    }

    pub async fn watches_of_mailbox(&self, mailbox: &str) -> Result<Vec<StoredWatch>, StoreError> {
        self.watches_where("mailbox = $1", &[mailbox.into()]).await
    }

    /// Those that have something to send by then, the longest due first.
    pub async fn watches_to_deliver(&self, by: DateTime<Utc>, limit: u32) -> Result<Vec<StoredWatch>, StoreError> {
        self.watches_where("deliver_at <= $1 ORDER BY deliver_at LIMIT $2", &[time(by), i64::from(limit).into()]).await
    }

    /// Those in trouble first, and then the newest.
    pub async fn list_watches(&self, limit: u32) -> Result<Vec<StoredWatch>, StoreError> {
        let order = "(state = 'failing' OR undelivered > 0) DESC, created_at DESC";
        let chosen = format!("id IN (SELECT id FROM watches ORDER BY {order} LIMIT $1) ORDER BY {order}");
        self.watches_where(&chosen, &[i64::from(limit).into()]).await
    }

    /// Takes the watches that are due by then of the trip that has waited longest. No other server gets them before
    /// `until`, when they are due again unless they have been checked.
    pub async fn claim_watches(&self, by: DateTime<Utc>, until: DateTime<Utc>) -> Result<Vec<StoredWatch>, StoreError> {
        // A plain read first, so that an idle server takes no write lock.
        let first = "SELECT trip FROM watches WHERE check_at <= $1 ORDER BY check_at LIMIT 1";
        while let Some((trip,)) = self.select::<(String,)>(first, &[time(by)]).await?.pop() {
            let claim = format!(
                "UPDATE watches SET check_at = $1, version = version + 1 WHERE trip = $2 AND check_at <= $3 RETURNING {READ}"
            );
            let claimed = self.change_returning(&claim, &[time(until), trip.as_str().into(), time(by)]).await?;
            if !claimed.is_empty() {
                return Ok(stored(claimed));
            }
        }
        Ok(Vec::new())
    }

    /// Moves each check that is more than twice `within` away to less than `within` from now. Checks that were due
    /// together stay together.
    pub async fn hasten_watches(&self, now: DateTime<Utc>, within: TimeDelta) -> Result<(), StoreError> {
        let update = "UPDATE watches SET check_at = $1 + check_at % $2, version = version + 1 \
                      WHERE state IN ('active', 'failing') AND check_at > $3";
        let values = [time(now), within.num_milliseconds().max(1).into(), time(now + within * 2)];
        self.change(update, &values).await.map(drop)
    }

    /// A check is late if it was due by `late_by`.
    pub async fn count_watches(&self, late_by: DateTime<Utc>) -> Result<WatchCounts, StoreError> {
        let select = format!(
            "SELECT state, COUNT(*), COUNT(*) FILTER (WHERE undelivered > 0), COUNT(*) FILTER (WHERE deliver_at < {NEVER}), \
             COUNT(*) FILTER (WHERE check_at <= $1) FROM watches GROUP BY state"
        );
        let rows: Vec<(String, i64, i64, i64, i64)> = self.select(&select, &[time(late_by)]).await?;
        let mut counts = WatchCounts::default();
        for (state, all, undelivered, sending, late) in rows {
            counts.by_state.insert(state, all);
            counts.undelivered += undelivered;
            counts.sending += sending;
            counts.late += late;
        }
        Ok(counts)
    }
}
