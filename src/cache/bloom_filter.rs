//! A Bloom filter over a table's keys, which spares look-ups of what is certainly not there.
//!
//! A Bloom filter cannot remove, so it is rebuilt from the table as keys expire or it fills.

use crate::store::StoreError;
use chrono::{DateTime, Utc};
use fastbloom::BloomFilter as Bits;
use parking_lot::RwLock;
use std::time::Duration;

const FALSE_POSITIVES: f64 = 0.01;
const LEAST_CAPACITY: usize = 10_000;
const REBUILD_EVERY: Duration = Duration::from_secs(600);

/// A summary of a table's keys, which may say that a key is there when it is not, and never the reverse.
#[derive(Default)]
pub struct BloomFilter(RwLock<State>);

/// The filter's bits, and what tells when to rebuild them.
#[derive(Default)]
struct State {
    /// Until the first build, anything may be there.
    filter: Option<Bits>,
    /// How many more keys it can take before false positives become too many.
    room: usize,
    built_at: DateTime<Utc>,
    /// Keys that came during a rebuild, which its scan may have missed.
    latecomers: Option<Vec<String>>,
}

impl BloomFilter {
    /// `false` is certain. `true` must be confirmed.
    pub fn may_hold(&self, key: &str) -> bool {
        self.0.read().filter.as_ref().is_none_or(|filter| filter.contains(key))
    }

    /// Call it after the key is committed.
    pub fn insert(&self, key: &str) {
        let mut state = self.0.write();
        let is_new = state.filter.as_mut().is_some_and(|filter| !filter.insert(key));
        state.room = state.room.saturating_sub(is_new.into());
        if let Some(latecomers) = &mut state.latecomers {
            latecomers.push(key.to_owned());
        }
    }

    /// Keys may have come unannounced. Until the next rebuild, anything may be there.
    pub fn distrust(&self) {
        let mut state = self.0.write();
        state.filter = None;
        state.room = 0;
    }

    /// Rebuilds from `keys` if the filter is full or old. If they cannot be read, the old one stays.
    pub async fn upkeep(&self, now: DateTime<Utc>, keys: impl Future<Output = Result<Vec<String>, StoreError>>) {
        {
            let mut state = self.0.write();
            if state.latecomers.is_some() || (state.room > 0 && now < state.built_at + REBUILD_EVERY) {
                return;
            }
            state.latecomers = Some(Vec::new());
        }
        let built = keys.await.map(|keys| {
            let capacity = (2 * keys.len()).max(LEAST_CAPACITY);
            let mut filter = Bits::with_false_pos(FALSE_POSITIVES).expected_items(capacity);
            filter.insert_all(&keys);
            (filter, capacity - keys.len())
        });
        let mut state = self.0.write();
        let latecomers = state.latecomers.take().unwrap_or_default();
        if let Ok((mut filter, room)) = built {
            filter.insert_all(&latecomers);
            *state = State {
                filter: Some(filter),
                room: room.saturating_sub(latecomers.len()),
                built_at: now,
                latecomers: None,
            };
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[tokio::test]
    async fn false_positives_stay_rare_as_keys_come_and_go_and_no_key_is_denied() {
        let bloom_filter = BloomFilter::default();
        let now = Utc::now();
        assert!(bloom_filter.may_hold("anything"));
        for round in 0..40 {
            let live: Vec<String> = (0..3000).map(|nth| format!("{round} {nth}")).collect();
            live.iter().for_each(|key| bloom_filter.insert(key));
            let scan = async {
                bloom_filter.insert("late");
                Ok(live.clone())
            };
            bloom_filter.upkeep(now, scan).await;
            assert!(live.iter().all(|key| bloom_filter.may_hold(key)) && bloom_filter.may_hold("late"));
            let false_positives = (0..4000).filter(|nth| bloom_filter.may_hold(&format!("never {nth}"))).count();
            assert!(false_positives < 100, "{false_positives} of 4000 in round {round}");
        }
    }
}
