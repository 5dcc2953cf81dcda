//! How long something that was worked out from other things holds: until a time, and until any of them changes.

use chrono::{DateTime, Utc};
use std::hash::{BuildHasher, Hash};
use std::sync::Arc;
use std::sync::atomic::{AtomicU32, Ordering};

/// Subjects share this many counters, so they take no memory of their own. Two that share one can make work be done
/// again needlessly, and never make a change go unseen.
const COUNTERS: usize = 65_536;

/// Counters of the changes to each of many subjects, such as a view of the cache or a city's hotels. Clones count
/// together.
#[derive(Clone)]
pub struct ChangeCounters {
    counters: Arc<[AtomicU32]>,
    hasher: foldhash::fast::RandomState,
}

/// A reading of one counter: how often its subject had changed at some moment.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct ChangeMark {
    counter: u32,
    changes: u32,
}

/// The time until which a result holds, and the marks of what it was made from.
#[derive(Clone, Debug)]
pub struct Validity {
    until: DateTime<Utc>,
    marks: Vec<ChangeMark>,
}

impl Default for ChangeCounters {
    fn default() -> Self {
        Self { counters: (0..COUNTERS).map(|_| AtomicU32::new(0)).collect(), hasher: Default::default() }
    }
}

impl ChangeCounters {
    /// Take the mark before reading the subject.
    pub fn mark(&self, subject: impl Hash) -> ChangeMark {
        let counter = self.counter_of(subject);
        ChangeMark { counter: counter as u32, changes: self.counters[counter].load(Ordering::Acquire) }
    }

    /// Call it after the change can be seen.
    pub fn note_change(&self, subject: impl Hash) {
        self.counters[self.counter_of(subject)].fetch_add(1, Ordering::AcqRel);
    }

    pub fn is_unchanged(&self, mark: ChangeMark) -> bool {
        self.counters[mark.counter as usize].load(Ordering::Acquire) == mark.changes
    }

    fn counter_of(&self, subject: impl Hash) -> usize {
        self.hasher.hash_one(subject) as usize % COUNTERS
    }
}

/// The default holds for ever.
impl Default for Validity {
    fn default() -> Self {
        Self::until(DateTime::<Utc>::MAX_UTC)
    }
}

impl Validity {
    pub fn until(until: DateTime<Utc>) -> Self {
        Self { until, marks: Vec::new() }
    }

    /// It also ends when the marked subject changes.
    pub fn while_unchanged(mut self, mark: ChangeMark) -> Self {
        self.marks.push(mark);
        self
    }

    pub fn ends_at(&self) -> DateTime<Utc> {
        self.until
    }

    /// Makes it end by this time.
    pub fn end_by(&mut self, time: DateTime<Utc>) {
        self.until = self.until.min(time);
    }

    /// Makes it end no later than `other` does.
    pub fn end_with(&mut self, other: &Self) {
        self.end_by(other.until);
        self.marks.extend_from_slice(&other.marks);
    }

    /// Drops repeated marks, which is worth it for a validity that is kept and tested often.
    pub fn compact(&mut self) {
        self.marks.sort_unstable();
        self.marks.dedup();
        self.marks.shrink_to_fit();
    }

    pub fn holds(&self, counters: &ChangeCounters, now: DateTime<Utc>) -> bool {
        now < self.until && self.marks.iter().all(|mark| counters.is_unchanged(*mark))
    }
}
