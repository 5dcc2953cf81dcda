//! The table locks of commits. Readers never take them.

use parking_lot::Mutex;
use tokio::sync::Notify;

/// A set of one cache's tables, by their numbers.
pub type TableSet = u64;

/// The read and write locks of one cache's tables. Whoever waits holds nothing, so no one can wait in a circle.
#[derive(Default)]
pub struct Locks {
    held: Mutex<Vec<LockRequest>>,
    released: Notify,
}

/// The tables that one commit needs to lock.
#[derive(Clone, Copy, PartialEq)]
pub struct LockRequest {
    pub read: TableSet,
    pub written: TableSet,
}

/// A granted request. Dropping it releases the locks.
pub struct LockGuard<'a> {
    locks: &'a Locks,
    request: LockRequest,
}

impl Locks {
    /// Takes the written tables alone and the read ones shared: all of them, or none until it can.
    pub async fn acquire(&self, request: LockRequest) -> LockGuard<'_> {
        let clashes = |other: &LockRequest| {
            request.written & (other.read | other.written) != 0 || request.read & other.written != 0
        };
        loop {
            let released = self.released.notified();
            {
                let mut held = self.held.lock();
                if !held.iter().any(clashes) {
                    held.push(request);
                    return LockGuard { locks: self, request };
                }
            }
            released.await;
        }
    }
}

impl Drop for LockGuard<'_> {
    fn drop(&mut self) {
        let mut held = self.locks.held.lock();
        if let Some(at) = held.iter().position(|request| *request == self.request) {
            held.swap_remove(at);
        }
        self.locks.released.notify_waiters();
    }
}
