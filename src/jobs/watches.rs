//! Checks watches as they fall due, and sends their notices.

use crate::engine::Engine;
use crate::store::StoreError;
use crate::watches::{Audience, Watch};
use futures_util::future::try_join_all;
use std::sync::Arc;
use std::time::Duration;
use tokio::task::JoinSet;
use tokio::time::sleep;

const TRIPS_AT_ONCE: usize = 4;
const DELIVERIES_AT_ONCE: usize = 8;
/// How often the database is asked for work that no one has announced, such as a retry or another server's.
const POLL_EVERY: Duration = Duration::from_secs(1);

/// With watches off, nothing is checked or sent.
pub fn start(engine: &Arc<Engine>) {
    if engine.watches.settings.audience != Audience::Off {
        tokio::spawn(keep_checking(Arc::clone(engine)));
        tokio::spawn(keep_delivering(Arc::clone(engine)));
    }
}

/// Checks give way to visitors: to one at a time while any waits for a site, and to none on a server that is half full.
fn trips_at_once(searches_out: usize, max_searches: usize) -> usize {
    match searches_out {
        0 => TRIPS_AT_ONCE,
        out if 2 * out < max_searches => 1,
        _ => 0,
    }
}

/// What fails here has been claimed, so it falls due again. The database logs its own outages.
fn log(outcome: Result<(), StoreError>) {
    if let Err(error) = outcome {
        tracing::debug!("some work for watches is put off: {error}");
    }
}

async fn keep_checking(engine: Arc<Engine>) {
    let Engine { searcher, watches, .. } = &*engine;
    let checker = watches.checker(searcher);
    log(checker.adopt_interval().await);
    let mut running = JoinSet::new();
    loop {
        while running.len() < trips_at_once(searcher.searches_out(), searcher.max_searches) {
            let own = Arc::clone(&engine);
            match checker.claim(searcher.clock.now()).await {
                Ok(due) if !due.is_empty() => {
                    running
                        .spawn(async move { log(own.watches.checker(&own.searcher).check_all(due).await.map(drop)) });
                }
                Ok(_) => {
                    let Some(trip) = searcher.fetched_trips.take_one() else { break };
                    running.spawn(async move { log(own.watches.checker(&own.searcher).check_from_cache(&trip).await) });
                }
                Err(error) => {
                    log(Err(error));
                    break;
                }
            }
        }
        tokio::select! {
            Some(_) = running.join_next() => {}
            () = watches.check_is_due.notified() => {}
            () = sleep(POLL_EVERY.min(watches.settings.interval / 5)) => {}
        }
    }
}

async fn keep_delivering(engine: Arc<Engine>) {
    let outbox = &engine.watches.outbox;
    log(outbox.retry_now().await);
    let mut running = JoinSet::new();
    loop {
        while running.len() < DELIVERIES_AT_ONCE {
            let own = Arc::clone(&engine);
            match outbox.claim(engine.searcher.clock.now()).await {
                Ok(Some(claimed)) => drop(running.spawn(async move { log(own.watches.outbox.deliver(claimed).await) })),
                other => {
                    log(other.map(drop));
                    break;
                }
            }
        }
        tokio::select! {
            Some(_) = running.join_next() => {}
            () = outbox.has_work.notified() => {}
            () = sleep(POLL_EVERY) => {}
        }
    }
}

/// Checks every active watch once, whether it is due or not. Gives them as they then are.
pub async fn check_all_watches(engine: &Engine) -> Result<Vec<Watch>, StoreError> {
    let checker = engine.watches.checker(&engine.searcher);
    checker.make_all_due().await?;
    let due_by = engine.searcher.clock.now();
    let work = async |_| {
        let mut checked = Vec::new();
        loop {
            let due = checker.claim(due_by).await?;
            if due.is_empty() {
                return Ok::<_, StoreError>(checked);
            }
            checked.extend(checker.check_all(due).await?);
        }
    };
    Ok(try_join_all((0..TRIPS_AT_ONCE).map(work)).await?.concat())
}

/// Makes one attempt at all that is unsent.
pub async fn deliver_all_notices(engine: &Engine) -> Result<(), StoreError> {
    let outbox = &engine.watches.outbox;
    outbox.retry_now().await?;
    let due_by = engine.searcher.clock.now();
    let work = async |_| {
        while let Some(claimed) = outbox.claim(due_by).await? {
            outbox.deliver(claimed).await?;
        }
        Ok(())
    };
    try_join_all((0..DELIVERIES_AT_ONCE).map(work)).await.map(drop)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn checks_give_way_as_visitors_come() {
        assert_eq!([0, 1, 49, 50, 100].map(|out| trips_at_once(out, 100)), [4, 1, 1, 0, 0]);
    }
}
