//! Committed records: from memory, or through the loader on a miss.
//!
//! No read waits for a commit to reach the disk. A commit first brings the old state of each key that it
//! writes into memory, and what memory holds always outranks what a load brings. So rows that reached
//! the database early stay unseen until the whole commit is published.

use super::error::StoreError;
use super::loader::Selection;
use super::memory::{Memory, NO_ROW};
use super::record::{IndexRange, Record, is_live};
use super::table::Table;
use chrono::{DateTime, Utc};
use foldhash::HashMap;
use std::sync::Arc;

/// One table as a transaction sees it, for one read. The read is a conflict if its stripe has changed since `start`.
pub(super) struct Snapshot<'a, R: Record> {
    pub table: &'a Table<R>,
    pub stripe: usize,
    pub start: u64,
}

impl<R: Record> Snapshot<'_, R> {
    fn check(&self, memory: &Memory<R>) -> Result<(), StoreError> {
        if memory.stamps[self.stripe] > self.start { Err(StoreError::Conflict) } else { Ok(()) }
    }

    /// `None` when the database must be asked.
    pub fn resident(&self, key: &R::Key) -> Result<Option<Option<Arc<R>>>, StoreError> {
        let memory = self.table.memory.read();
        self.check(&memory)?;
        Ok(match memory.entries.get(key) {
            Some(entry) if !self.table.is_due(entry.checked_at) => {
                memory.touch(entry);
                Some(entry.record.clone())
            }
            None if self.table.config.loader.is_none() => Some(None),
            _ => None,
        })
    }

    pub async fn read_through(&self, key: &R::Key) -> Result<Option<Arc<R>>, StoreError> {
        let _loading = self.table.load_lock(key).lock().await;
        if self.table.memory.read().entries.get(key).is_some_and(|entry| self.table.is_due(entry.checked_at)) {
            self.recheck(key).await?;
            let memory = self.table.memory.read();
            self.check(&memory)?;
            if let Some(entry) = memory.entries.get(key) {
                return Ok(entry.record.clone());
            }
        }
        if let Some(record) = self.resident(key)? {
            return Ok(record);
        }
        let loaded = self.table.load(Selection::Keys(vec![key.clone().into()])).await?.pop();
        let mut memory = self.table.memory.write();
        self.check(&memory)?;
        if !memory.entries.contains_key(key) {
            let (record, version) =
                loaded.map_or((None, NO_ROW), |(record, version)| (Some(Arc::new(record)), version));
            memory.set(key.clone(), record, version, self.table.shared.clock.now());
        }
        Ok(memory.entries[key].record.clone())
    }

    /// The staleness check, which asks for the row's version alone.
    async fn recheck(&self, key: &R::Key) -> Result<(), StoreError> {
        let version = self.table.shared.backend.version(self.table.config.name, key.clone().into()).await;
        let mut memory = self.table.memory.write();
        self.check(&memory)?;
        let may_differ = memory.committing.contains(key);
        let Some(entry) = memory.entries.get_mut(key) else { return Ok(()) };
        if may_differ || version.map_or(true, |version| version.unwrap_or(NO_ROW) == entry.version) {
            entry.checked_at = self.table.shared.clock.now();
            return Ok(());
        }
        self.table.discard(&mut memory, key);
        // Its new index values are not known, and may lie in any range.
        memory.unmark_all_ranges();
        Err(StoreError::Conflict)
    }

    /// Every record of the span, in the index's order. Memory answers only if it is known to hold them all.
    pub async fn read_span(&self, span: &IndexRange) -> Result<Vec<Arc<R>>, StoreError> {
        if let Some(records) = self.resident_span(span, false)? {
            return Ok(records);
        }
        let _loading = self.table.load_lock(span).lock().await;
        if let Some(records) = self.resident_span(span, false)? {
            return Ok(records);
        }
        let column = self.table.config.indexes[span.index].0;
        let loaded = match self.table.load(Selection::Between(column, span.low.clone(), span.high.clone())).await {
            Ok(loaded) => loaded,
            Err(error) => return self.resident_span(span, true)?.ok_or(error),
        };
        let mut memory = self.table.memory.write();
        let now = self.table.shared.clock.now();
        self.check(&memory)?;
        let outdated = outdated_keys(&memory, span, &loaded, now);
        for key in &outdated {
            self.table.discard(&mut memory, key);
        }
        for (record, version) in loaded {
            if !memory.entries.contains_key(&record.key()) {
                memory.set(record.key(), Some(Arc::new(record)), version, now);
            }
        }
        memory.mark_whole(span, now, self.table.recheck_after().is_some());
        if outdated.is_empty() { Ok(collect(&memory, span)) } else { Err(StoreError::Conflict) }
    }

    fn resident_span(&self, span: &IndexRange, however_old: bool) -> Result<Option<Vec<Arc<R>>>, StoreError> {
        let memory = self.table.memory.read();
        self.check(&memory)?;
        let is_whole = self.table.config.loader.is_none()
            || memory.whole_since(span).is_some_and(|since| however_old || !self.table.is_due(since));
        Ok(is_whole.then(|| collect(&memory, span)))
    }
}

fn collect<R: Record>(memory: &Memory<R>, span: &IndexRange) -> Vec<Arc<R>> {
    let entries = memory.indexes[span.index].within(span).filter_map(|key| memory.entries.get(key));
    entries.inspect(|entry| memory.touch(entry)).filter_map(|entry| entry.record.clone()).collect()
}

/// The keys in memory that another process has changed, by what the database holds of the span.
fn outdated_keys<R: Record>(
    memory: &Memory<R>,
    span: &IndexRange,
    loaded: &[(R, i64)],
    now: DateTime<Utc>,
) -> Vec<R::Key> {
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
