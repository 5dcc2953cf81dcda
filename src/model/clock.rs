//! Time as a value that is handed around, so that tests can move it and need not sleep.

use chrono::{DateTime, Utc};
use parking_lot::Mutex;
use std::sync::Arc;

/// A source of the present time: the system's clock by default. Clones of a stopped clock move together.
#[derive(Clone, Debug, Default)]
pub struct Clock {
    stopped_at: Option<Arc<Mutex<DateTime<Utc>>>>,
}

impl Clock {
    pub fn now(&self) -> DateTime<Utc> {
        self.stopped_at.as_ref().map_or_else(Utc::now, |at| *at.lock())
    }
}

#[cfg(test)]
impl Clock {
    pub fn stopped(at: &str) -> Self {
        Self { stopped_at: Some(Arc::new(Mutex::new(at.parse().unwrap()))) }
    }

    pub fn advance(&self, by: std::time::Duration) {
        *self.stopped_at.as_ref().unwrap().lock() += by;
    }
}
