//! Keeps a serving engine in order: its memory, its database, and what it knows of other servers' changes.

use crate::db::Invalidation;
use crate::engine::Engine;
use crate::hotels::AreaId;
use std::sync::Arc;
use std::time::Duration;
use tokio::sync::Notify;
use tokio::time::{sleep, timeout};

const UPKEEP_EVERY: Duration = Duration::from_secs(5);
const UPKEEPS_A_PRUNING: u64 = 12;
/// How long a server that is stopping waits for fetches that no visitor waits for.
const LAST_FETCHES: Duration = Duration::from_secs(3);

/// Starts the tasks that run for as long as the server does.
pub fn start(engine: &Arc<Engine>) {
    let settings_changed = Arc::new(Notify::new());
    tokio::spawn(Arc::clone(&engine.searcher.exchange).keep_fresh());
    tokio::spawn(Arc::clone(&engine.database).keep_connected());
    tokio::spawn(Arc::clone(&engine.store).maintain());
    tokio::spawn(follow_other_servers(Arc::clone(engine), Arc::clone(&settings_changed)));
    tokio::spawn(follow_settings(Arc::clone(engine), settings_changed));
    tokio::spawn(keep_up(Arc::clone(engine)));
    tokio::spawn(follow_hotel_names(Arc::clone(engine)));
    super::watches::start(engine);
}

/// Saves what only memory holds, and closes the database, before the process ends.
pub async fn wind_down(engine: &Engine) {
    // A connection to PostgreSQL dies with the thread of the request that opened it.
    if engine.database.is_shared() && timeout(LAST_FETCHES, engine.database.reopen()).await != Ok(true) {
        tracing::warn!("the database is away, so the last lists and prices are not saved");
    }
    if timeout(LAST_FETCHES, engine.searcher.cache.settle()).await.is_err() {
        tracing::info!("some fetches had not ended, and are given up");
    }
    engine.searcher.cache.save_stats().await;
    engine.searcher.history.save().await;
    engine.catalog.save_observations(true).await;
    engine.database.close().await;
}

async fn follow_other_servers(engine: Arc<Engine>, settings_changed: Arc<Notify>) {
    let searcher = &engine.searcher;
    let apply = |invalidation| match invalidation {
        Invalidation::View(view) => searcher.cache.invalidate(&view),
        Invalidation::Area(area, is_regrouped) => searcher.resolver.invalidate(AreaId(area), is_regrouped),
        Invalidation::Settings => settings_changed.notify_one(),
        Invalidation::Anything => {
            searcher.cache.invalidate_all();
            searcher.resolver.invalidate_all();
            searcher.generation.advance();
            settings_changed.notify_one();
        }
    };
    engine.database.listen(apply).await;
}

/// Reloads wrappers and purges at intervals, and at once when another server says that they have changed.
async fn follow_settings(engine: Arc<Engine>, settings_changed: Arc<Notify>) {
    loop {
        tokio::select! {
            () = sleep(UPKEEP_EVERY) => {}
            () = settings_changed.notified() => {}
        }
        engine.catch_up().await;
    }
}

/// It has a task of its own, since its first reading of a large database takes a while.
async fn follow_hotel_names(engine: Arc<Engine>) {
    loop {
        engine.searcher.resolver.read_names().await;
        sleep(UPKEEP_EVERY).await;
    }
}

async fn keep_up(engine: Arc<Engine>) {
    for round in 0_u64.. {
        engine.searcher.upkeep().await;
        engine.catalog.save_observations(false).await;
        if round.is_multiple_of(UPKEEPS_A_PRUNING) {
            engine.searcher.cache.save_stats().await;
            prune(&engine).await;
        }
        sleep(UPKEEP_EVERY).await;
    }
}

/// Deletes the rows that have had their time. What fails is tried again at the next pruning.
async fn prune(engine: &Engine) {
    let now = engine.searcher.clock.now();
    let outcomes = [
        ("documents", engine.database.prune_documents(now).await),
        ("sign-in attempts", engine.access.forget_old_attempts().await),
        ("leases", engine.database.prune_leases().await),
        ("price checks", engine.database.prune_price_checks(now).await),
        ("watches", engine.watches.prune().await),
    ];
    for (rows, outcome) in outcomes {
        if let Err(error) = outcome {
            tracing::debug!("old {rows} were not pruned: {error}");
        }
    }
}
