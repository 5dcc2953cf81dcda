//! The part of one table that is in memory: its entries, its indexes, and what is known to be whole.

use super::record::{IndexRange, Record, Value};
use chrono::{DateTime, Utc};
use foldhash::{HashMap, HashSet};
use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;
use std::sync::atomic::{AtomicU32, Ordering};

/// The version of a key that has no row in the database.
pub const NO_ROW: i64 = 0;
const MARK_BYTES: usize = 160;

pub type Attribute<R> = Arc<dyn Fn(&R) -> Value + Send + Sync>;

/// What memory holds for one key.
pub struct CachedRow<R> {
    /// `None` when the key is known to have no record.
    pub record: Option<Arc<R>>,
    pub version: i64,
    /// When the database was last known to agree.
    pub checked_at: DateTime<Utc>,
    /// The evictor's bucket at the last read.
    pub bucket: AtomicU32,
}

/// Keys in the order of one attribute.
pub struct KeysByValue<R: Record> {
    pub attribute: Attribute<R>,
    /// Every key is `Some`. `None` sorts before them, which gives a range its start.
    keys: BTreeSet<(Value, Option<R::Key>)>,
}

impl<R: Record> KeysByValue<R> {
    pub fn new(attribute: &Attribute<R>) -> Self {
        Self { attribute: Arc::clone(attribute), keys: BTreeSet::new() }
    }

    pub fn add(&mut self, record: &R) {
        self.keys.insert(((self.attribute)(record), Some(record.key())));
    }

    pub fn remove(&mut self, record: &R) {
        self.keys.remove(&((self.attribute)(record), Some(record.key())));
    }

    pub fn within<'a>(&'a self, span: &'a IndexRange) -> impl Iterator<Item = &'a R::Key> {
        let from = self.keys.range((span.low.clone(), None)..);
        from.take_while(|(value, _)| *value <= span.high).filter_map(|(_, key)| key.as_ref())
    }

    pub fn values(&self) -> impl Iterator<Item = &Value> {
        self.keys.iter().map(|(value, _)| value)
    }
}

/// Ranges of one index for which memory holds every row that the database does. They never overlap.
#[derive(Default)]
struct CompleteRanges(BTreeMap<Value, (Value, DateTime<Utc>)>);

impl CompleteRanges {
    /// The last range that starts at or before `high`, if it reaches `low`.
    fn touching(&self, low: &Value, high: &Value) -> Option<(&Value, &(Value, DateTime<Utc>))> {
        self.0.range(..=high).next_back().filter(|(_, (end, _))| end >= low)
    }

    fn take_touching(&mut self, low: &Value, high: &Value) -> Option<(Value, (Value, DateTime<Utc>))> {
        let start = self.touching(low, high)?.0.clone();
        self.0.remove_entry(&start)
    }
}

/// One table's cached rows, indexes and commit stamps.
pub struct Memory<R: Record> {
    pub entries: HashMap<R::Key, CachedRow<R>>,
    pub indexes: Vec<KeysByValue<R>>,
    whole: Vec<CompleteRanges>,
    entry_bytes: usize,
    pub mark_bytes: usize,
    /// The bucket that reads and new entries go to.
    pub bucket: u32,
    bucket_size: usize,
    bytes_in_bucket: usize,
    /// No entry expires before this.
    pub first_expiry: Option<DateTime<Utc>>,
    /// For each stripe of keys and index values, the last commit that changed it.
    pub stamps: Vec<u64>,
    /// The keys of the commit that is under way. For these the database may be ahead of memory.
    pub committing: HashSet<R::Key>,
}

impl<R: Record> Memory<R> {
    pub fn new(attributes: impl Iterator<Item = Attribute<R>>, stripes: usize, bucket_size: usize) -> Self {
        let indexes: Vec<_> = attributes.map(|attribute| KeysByValue::new(&attribute)).collect();
        Self {
            entries: HashMap::default(),
            whole: indexes.iter().map(|_| CompleteRanges::default()).collect(),
            indexes,
            entry_bytes: 0,
            mark_bytes: 0,
            bucket: 0,
            bucket_size,
            bytes_in_bucket: 0,
            first_expiry: None,
            stamps: vec![0; stripes],
            committing: HashSet::default(),
        }
    }

    pub fn bytes(&self) -> usize {
        self.entry_bytes + self.mark_bytes
    }

    /// What an entry takes. Under churn a hash table is a quarter full, and is copied as it grows; a tree's
    /// nodes are about half full, and leave holes in the allocator.
    pub fn weigh(&self, key: &R::Key, record: Option<&R>) -> usize {
        let slot = 6 * size_of::<(R::Key, CachedRow<R>)>() + key.clone().into().heap_bytes();
        slot + record.map_or(0, |record| {
            let in_index = |index: &KeysByValue<R>| {
                3 * size_of::<(Value, Option<R::Key>)>() + (index.attribute)(record).heap_bytes()
            };
            32 + size_of::<R>() + record.heap_bytes() + self.indexes.iter().map(in_index).sum::<usize>()
        })
    }

    pub fn touch(&self, entry: &CachedRow<R>) {
        // Reading first keeps a hot entry's cache line shared between cores.
        if entry.bucket.load(Ordering::Relaxed) != self.bucket {
            entry.bucket.store(self.bucket, Ordering::Relaxed);
        }
    }

    pub fn open_bucket(&mut self) {
        self.bucket = self.bucket.wrapping_add(1);
        self.bytes_in_bucket = 0;
    }

    /// Sets what a key holds. Ranges that were whole stay whole.
    pub fn set(&mut self, key: R::Key, record: Option<Arc<R>>, version: i64, now: DateTime<Utc>) {
        self.take(&key);
        if let Some(record) = &record {
            for index in &mut self.indexes {
                index.add(record);
            }
            self.first_expiry = self.first_expiry.into_iter().chain(record.expires_at()).min();
        }
        let bytes = self.weigh(&key, record.as_deref());
        self.entries.insert(key, CachedRow { record, version, checked_at: now, bucket: AtomicU32::new(self.bucket) });
        self.entry_bytes += bytes;
        self.bytes_in_bucket += bytes;
        if self.bytes_in_bucket >= self.bucket_size {
            self.open_bucket();
        }
    }

    /// Removes an entry whose record no reader could want: it is being replaced, or has expired.
    pub fn take(&mut self, key: &R::Key) -> Option<Arc<R>> {
        let record = self.entries.remove(key)?.record;
        self.entry_bytes -= self.weigh(key, record.as_deref());
        let record = record?;
        for index in &mut self.indexes {
            index.remove(&record);
        }
        Some(record)
    }

    /// Removes an entry whose row may still be in the database.
    pub fn forget(&mut self, key: &R::Key) -> Option<Arc<R>> {
        self.take(key).inspect(|record| self.unmark_ranges_of(record))
    }

    pub fn unmark_ranges_of(&mut self, record: &R) {
        for (index, whole) in self.indexes.iter().zip(&mut self.whole) {
            let value = (index.attribute)(record);
            if let Some((low, (high, _))) = whole.take_touching(&value, &value) {
                self.mark_bytes -= mark_bytes(&low, &high);
            }
        }
    }

    pub fn unmark_all_ranges(&mut self) {
        for whole in &mut self.whole {
            whole.0.clear();
        }
        self.mark_bytes = 0;
    }

    /// Makes the ranges that touch the span, or all, due for a recheck. They still serve while the database is away.
    pub fn age_ranges(&mut self, span: Option<&IndexRange>) {
        if let Some(span) = span {
            let ranges = self.whole[span.index].0.range_mut(..=&span.high).rev().map(|(_, range)| range);
            for (_, since) in ranges.take_while(|(end, _)| *end >= span.low) {
                *since = DateTime::UNIX_EPOCH;
            }
        } else {
            for (_, since) in self.whole.iter_mut().flat_map(|whole| whole.0.values_mut()) {
                *since = DateTime::UNIX_EPOCH;
            }
        }
    }

    /// When the span was last known to be whole in memory, if it is.
    pub fn whole_since(&self, span: &IndexRange) -> Option<DateTime<Utc>> {
        let (start, (end, since)) = self.whole[span.index].touching(&span.low, &span.high)?;
        (*start <= span.low && span.high <= *end).then_some(*since)
    }

    /// Overlapping ranges join, unless `alone`: ranges that are rechecked must keep their own ages.
    pub fn mark_whole(&mut self, span: &IndexRange, now: DateTime<Utc>, alone: bool) {
        let mut low = span.low.clone();
        let mut high = span.high.clone();
        while let Some((start, (end, _))) = self.whole[span.index].take_touching(&span.low, &span.high) {
            self.mark_bytes -= mark_bytes(&start, &end);
            if !alone {
                low = low.min(start);
                high = high.max(end);
            }
        }
        self.mark_bytes += mark_bytes(&low, &high);
        self.whole[span.index].0.insert(low, (high, now));
    }
}

fn mark_bytes(low: &Value, high: &Value) -> usize {
    MARK_BYTES + low.heap_bytes() + high.heap_bytes()
}
