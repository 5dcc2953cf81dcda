//! Spaces one site's requests evenly, whichever searches they are for.

use super::FetchError;
use futures_util::future::BoxFuture;
use parking_lot::Mutex;
use std::time::Duration;
use tokio::sync::Semaphore;
use tokio::time::Instant;

/// The most requests that are open to one site. It bounds the memory that replies take as they arrive.
const AT_ONCE: usize = 16;

/// Turns that several servers take together.
pub trait SharedRateLimit: Send + Sync {
    /// The time until the booked turn, which is less than `longest`. `None` if the other servers cannot be reached.
    fn book(&self, interval: Duration, longest: Duration) -> BoxFuture<'_, Option<Result<Duration, FetchError>>>;

    fn suspend(&self, time: Duration) -> BoxFuture<'_, ()>;
}

/// The schedule of one site's requests, and the bound on its connections. One site has one, whichever version of its
/// wrapper asks.
pub struct RateLimiter {
    last_turn: Mutex<Option<Instant>>,
    shared: Option<Box<dyn SharedRateLimit>>,
    pub(super) connections: Semaphore,
}

impl Default for RateLimiter {
    fn default() -> Self {
        Self { last_turn: Mutex::default(), shared: None, connections: Semaphore::new(AT_ONCE) }
    }
}

impl RateLimiter {
    pub fn shared(turns: impl SharedRateLimit + 'static) -> Self {
        Self { shared: Some(Box::new(turns)), ..Self::default() }
    }

    /// Tells the other servers that the site has asked to be left alone.
    pub async fn suspend(&self, time: Duration) {
        if let Some(shared) = &self.shared {
            shared.suspend(time).await;
        }
    }

    /// With the other servers if they can be reached, and else alone.
    pub(super) async fn next_turn(&self, interval: Duration, deadline: Instant) -> Result<Instant, FetchError> {
        if let Some(shared) = &self.shared
            && Instant::now() < deadline
            && let Some(wait) = shared.book(interval, deadline - Instant::now()).await
        {
            return Ok(*self.last_turn.lock().insert(Instant::now() + wait?));
        }
        self.book(interval, Instant::now(), deadline)
    }

    /// Books the next turn. One that falls after `deadline` is refused at once and stays free.
    fn book(&self, interval: Duration, now: Instant, deadline: Instant) -> Result<Instant, FetchError> {
        let mut last_turn = self.last_turn.lock();
        let turn = last_turn.map_or(now, |last| now.max(last + interval));
        if turn >= deadline {
            return Err(if turn == now { FetchError::Timeout } else { FetchError::Busy });
        }
        *last_turn = Some(turn);
        Ok(turn)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn turns_are_spaced_and_one_that_comes_too_late_is_not_used_up() {
        let second = Duration::from_secs(1);
        let rate_limiter = RateLimiter::default();
        let now = Instant::now();
        assert_eq!(rate_limiter.book(second, now, now + second * 2), Ok(now));
        assert_eq!(rate_limiter.book(second, now, now + second * 2), Ok(now + second));
        assert_eq!(rate_limiter.book(second, now, now + second * 2), Err(FetchError::Busy));
        assert_eq!(rate_limiter.book(second, now, now + second * 9), Ok(now + second * 2));
    }
}
