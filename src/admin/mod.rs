//! The operator's work, apart from its pages: signing in, trying a draft, probing filters, and mending.

pub mod access;
pub mod mending;
pub mod probe;
pub mod trial;

/// Runs slow reading of a page on a blocking thread, one at a time, so that searches keep their share of the cores.
async fn think<T: Send + 'static>(work: impl FnOnce() -> T + Send + 'static) -> Result<T, String> {
    static TURN: tokio::sync::Semaphore = tokio::sync::Semaphore::const_new(1);
    let turn = TURN.acquire().await;
    let work = move || {
        let _held_until_done = turn;
        work()
    };
    tokio::task::spawn_blocking(work).await.map_err(|_| "The page could not be worked through.".to_owned())
}
