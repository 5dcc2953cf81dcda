//! Committed records: from memory, or through the loader on a miss.
//!
//! No read waits for a commit to reach the disk. A commit first brings the old state of each key that it
//! writes into memory, and what memory holds always outranks what a load brings. So rows that reached
//! the database early stay unseen until the whole commit is published.

use super::loader::Selection;
use super::memory::{Memory, NO_ROW};
use super::record::{Index, Record, Span, Value, is_live};
use super::{StoreError, Table};
use chrono::{DateTime, Utc};
use foldhash::HashMap;
use std::ops::RangeInclusive;
use std::sync::Arc;

/// What a read depends on: a stripe that must not have changed since the transaction's start.
#[derive(Clone, Copy)]
pub(super) struct Snapshot {
    pub stripe: usize,
    pub start: u64,
}

impl Snapshot {
    fn check<R: Record>(self, memory: &Memory<R>) -> Result<(), StoreError> {
        if memory.stamps[self.stripe] > self.start { Err(StoreError::Conflict) } else { Ok(()) }
    }
}

impl<R: Record> Table<R> {
    fn is_due(&self, checked_at: DateTime<Utc>) -> bool {
        self.recheck_after().is_some_and(|time| checked_at + time <= self.shared.clock.now())
    }

    fn recheck_after(&self) -> Option<std::time::Duration> {
        self.config.loader.as_ref()?.recheck_after
    }

    /// `None` when the database must be asked.
    pub(super) fn resident(&self, key: &R::Key, snapshot: Snapshot) -> Result<Option<Option<Arc<R>>>, StoreError> {
        let memory = self.memory.read();
        snapshot.check(&memory)?;
        Ok(match memory.entries.get(key) {
            Some(entry) if !self.is_due(entry.checked_at) => {
                memory.touch(entry);
                Some(entry.record.clone())
            }
            None if self.config.loader.is_none() => Some(None),
            _ => None,
        })
    }

    pub(super) async fn read_through(&self, key: &R::Key, snapshot: Snapshot) -> Result<Option<Arc<R>>, StoreError> {
        let _gate = self.gate(key).lock().await;
        if self.memory.read().entries.get(key).is_some_and(|entry| self.is_due(entry.checked_at)) {
            self.recheck(key, snapshot).await?;
            let memory = self.memory.read();
            snapshot.check(&memory)?;
            if let Some(entry) = memory.entries.get(key) {
                return Ok(entry.record.clone());
            }
        }
        if let Some(record) = self.resident(key, snapshot)? {
            return Ok(record);
        }
        let loaded = self.load(Selection::Keys(vec![key.clone().into()])).await?.pop();
        let mut memory = self.memory.write();
        snapshot.check(&memory)?;
        if !memory.entries.contains_key(key) {
            let (record, version) =
                loaded.map_or((None, NO_ROW), |(record, version)| (Some(Arc::new(record)), version));
            memory.set(key.clone(), record, version, self.shared.clock.now());
        }
        Ok(memory.entries[key].record.clone())
    }

    /// The staleness check, which asks for the row's version alone.
    async fn recheck(&self, key: &R::Key, snapshot: Snapshot) -> Result<(), StoreError> {
        let version = self.shared.backend.version(self.config.name, key.clone().into()).await;
        let mut memory = self.memory.write();
        snapshot.check(&memory)?;
        let may_differ = memory.committing.contains(key);
        let Some(entry) = memory.entries.get_mut(key) else { return Ok(()) };
        if may_differ || version.map_or(true, |version| version.unwrap_or(NO_ROW) == entry.version) {
            entry.checked_at = self.shared.clock.now();
            return Ok(());
        }
        self.discard(&mut memory, key);
        // Its new index values are not known, and may lie in any range.
        memory.doubt_all_ranges();
        Err(StoreError::Conflict)
    }

    /// Another process may have changed these records, so the next read of them asks the database.
    /// The table's loader must have a `recheck_after`.
    pub fn recheck_soon<V: Into<Value>>(&self, index: &Index<R, V>, values: RangeInclusive<V>) {
        let Ok(span) = self.span(index, values) else { return };
        let mut memory = self.memory.write();
        memory.age_ranges(Some(&span));
        // A read that is under way may have come too early.
        memory.stamps[self.stripe_of_span(&span)] = self.shared.next_stamp();
    }

    pub fn recheck_all_soon(&self) {
        let mut memory = self.memory.write();
        memory.age_ranges(None);
        memory.stamps.fill(self.shared.next_stamp());
    }

    /// Drops an entry that the database no longer agrees with. Whoever read it must start again.
    pub(super) fn discard(&self, memory: &mut Memory<R>, key: &R::Key) {
        let old = memory.forget(key);
        self.stamp(memory, key, [old.as_deref(), None], self.shared.next_stamp());
    }

    /// Every record of the span, in the index's order. Memory answers only if it is known to hold them all.
    pub(super) async fn read_span(&self, span: &Span, snapshot: Snapshot) -> Result<Vec<Arc<R>>, StoreError> {
        if let Some(records) = self.resident_span(span, snapshot, false)? {
            return Ok(records);
        }
        let _gate = self.gate(span).lock().await;
        if let Some(records) = self.resident_span(span, snapshot, false)? {
            return Ok(records);
        }
        let column = self.config.indexes[span.index].0;
        let loaded = match self.load(Selection::Between(column, span.low.clone(), span.high.clone())).await {
            Ok(loaded) => loaded,
            Err(error) => return self.resident_span(span, snapshot, true)?.ok_or(error),
        };
        let (mut memory, now) = (self.memory.write(), self.shared.clock.now());
        snapshot.check(&memory)?;
        let outdated = outdated_keys(&memory, span, &loaded, now);
        outdated.iter().for_each(|key| self.discard(&mut memory, key));
        for (record, version) in loaded {
            if !memory.entries.contains_key(&record.key()) {
                memory.set(record.key(), Some(Arc::new(record)), version, now);
            }
        }
        memory.mark_whole(span, now, self.recheck_after().is_some());
        if outdated.is_empty() { Ok(collect(&memory, span)) } else { Err(StoreError::Conflict) }
    }

    fn resident_span(
        &self,
        span: &Span,
        snapshot: Snapshot,
        however_old: bool,
    ) -> Result<Option<Vec<Arc<R>>>, StoreError> {
        let memory = self.memory.read();
        snapshot.check(&memory)?;
        let is_whole = self.config.loader.is_none()
            || memory.whole_since(span).is_some_and(|since| however_old || !self.is_due(since));
        Ok(is_whole.then(|| collect(&memory, span)))
    }
}

fn collect<R: Record>(memory: &Memory<R>, span: &Span) -> Vec<Arc<R>> {
    let entries = memory.indexes[span.index].within(span).filter_map(|key| memory.entries.get(key));
    entries.inspect(|entry| memory.touch(entry)).filter_map(|entry| entry.record.clone()).collect()
}

/// The keys in memory that another process has changed, by what the database holds of the span.
fn outdated_keys<R: Record>(memory: &Memory<R>, span: &Span, loaded: &[(R, i64)], now: DateTime<Utc>) -> Vec<R::Key> {
    let versions: HashMap<R::Key, i64> = loaded.iter().map(|(record, version)| (record.key(), *version)).collect();
    let differs = |key: &&R::Key| {
        memory.entries.get(*key).is_some_and(|entry| match versions.get(*key) {
            Some(version) => *version != entry.version,
            None => entry.record.as_deref().is_some_and(|record| is_live(record, || now)),
        })
    };
    memory.indexes[span.index]
        .within(span)
        .chain(versions.keys())
        .filter(|key| !memory.committing.contains(key))
        .filter(differs)
        .cloned()
        .collect()
}
