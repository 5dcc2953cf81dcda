//! Spaces one site's requests evenly, whichever searches they are for.

use super::FetchError;
use parking_lot::Mutex;
use std::time::Duration;
use tokio::time::Instant;

/// One site has one, whichever version of its wrapper asks.
#[derive(Default)]
pub struct Pace {
    last_turn: Mutex<Option<Instant>>,
}

impl Pace {
    /// Books the next turn. One that falls after `deadline` is refused at once and stays free.
    pub fn book(&self, interval: Duration, now: Instant, deadline: Instant) -> Result<Instant, FetchError> {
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
        let pace = Pace::default();
        let now = Instant::now();
        assert_eq!(pace.book(second, now, now + second * 2), Ok(now));
        assert_eq!(pace.book(second, now, now + second * 2), Ok(now + second));
        assert_eq!(pace.book(second, now, now + second * 2), Err(FetchError::Busy));
        assert_eq!(pace.book(second, now, now + second * 9), Ok(now + second * 2));
    }
}
