//! What this process has done for watches since it started.

use super::notice::Channel;
use parking_lot::Mutex;
use std::collections::BTreeMap;

/// Counts of checks and of attempts to deliver.
#[derive(Clone, Default)]
pub struct Counts {
    /// Those that some site answered.
    pub checks: u64,
    pub failed_checks: u64,
    pub site_requests: u64,
    pub(super) attempts: BTreeMap<Channel, Attempts>,
}

/// How one channel's attempts to deliver have gone.
#[derive(Clone, Copy, Default)]
pub struct Attempts {
    pub delivered: u64,
    pub failed: u64,
}

impl Counts {
    pub fn attempts(&self, channel: Channel) -> Attempts {
        self.attempts.get(&channel).copied().unwrap_or_default()
    }
}

/// [`Counts`] that many tasks add to.
#[derive(Default)]
pub struct Counters(Mutex<Counts>);

impl Counters {
    pub(super) fn add(&self, change: impl FnOnce(&mut Counts)) {
        change(&mut self.0.lock());
    }

    pub fn get(&self) -> Counts {
        self.0.lock().clone()
    }
}
