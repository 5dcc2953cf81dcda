//! A backend that counts the calls to a real database, and can fail or pause them.

use crate::db::Database;
use crate::store::loader::{Pending, Selection, StoredRow, Writes};
use crate::store::record::Value;
use crate::store::{Backend, StoreError};
use chrono::{DateTime, Utc};
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::SeqCst};
use tokio::sync::Notify;

/// A real database whose calls are counted, and can be failed or paused.
pub struct Spy {
    pub database: Database,
    calls: AtomicUsize,
    failing_call: AtomicUsize,
    /// The next write reaches the database, and its answer is lost.
    pub lose_answer: AtomicBool,
    /// The next write reaches the database, sets off `paused`, and waits for `resume`.
    pub pause: AtomicBool,
    pub paused: Notify,
    pub resume: Notify,
}

impl Spy {
    pub fn new(database: Database) -> Self {
        let calls = AtomicUsize::new(0);
        let failing_call = AtomicUsize::new(usize::MAX);
        Self {
            database,
            calls,
            failing_call,
            lose_answer: false.into(),
            pause: false.into(),
            paused: Notify::new(),
            resume: Notify::new(),
        }
    }

    pub fn calls(&self) -> usize {
        self.calls.load(SeqCst)
    }

    /// Fails one call, after letting this many through.
    pub fn fail_after(&self, calls: usize) {
        self.failing_call.store(self.calls().saturating_add(calls), SeqCst);
    }

    fn watch<'a, T: Send + 'a>(&'a self, call: Pending<'a, T>) -> Pending<'a, T> {
        if self.calls.fetch_add(1, SeqCst) == self.failing_call.load(SeqCst) {
            return Box::pin(async { Err(StoreError::Database("planned".to_owned())) });
        }
        call
    }
}

impl Backend for Spy {
    fn load(&self, table: &'static str, selection: Selection) -> Pending<'_, Vec<StoredRow>> {
        self.watch(self.database.load(table, selection))
    }

    fn version(&self, table: &'static str, key: Value) -> Pending<'_, Option<i64>> {
        self.watch(self.database.version(table, key))
    }

    fn write(&self, writes: Vec<Writes>) -> Pending<'_, ()> {
        self.watch(Box::pin(async {
            self.database.write(writes).await?;
            if self.pause.swap(false, SeqCst) {
                self.paused.notify_one();
                self.resume.notified().await;
            }
            if self.lose_answer.swap(false, SeqCst) { Err(StoreError::InDoubt("planned".to_owned())) } else { Ok(()) }
        }))
    }

    fn texts(&self, table: &'static str, column: &'static str) -> Pending<'_, Vec<String>> {
        self.watch(self.database.texts(table, column))
    }

    fn clear_expired(&self, tables: Vec<&'static str>, now: DateTime<Utc>) -> Pending<'_, u64> {
        self.watch(self.database.clear_expired(tables, now))
    }

    fn expiry_of_first(&self, table: &'static str, rows: u32) -> Pending<'_, Option<i64>> {
        self.watch(self.database.expiry_of_first(table, rows))
    }
}
