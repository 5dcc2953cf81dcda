//! A site's rate limit, kept by all servers together.

use crate::db::Database;
use crate::fetch::{FetchError, SharedRateLimit};
use futures_util::future::BoxFuture;
use std::sync::Arc;
use std::time::Duration;

/// One site's rate limit, kept in the database so that it holds for all servers together.
pub struct DatabaseRateLimit {
    pub site: String,
    pub database: Arc<Database>,
}

impl SharedRateLimit for DatabaseRateLimit {
    fn book(&self, interval: Duration, longest: Duration) -> BoxFuture<'_, Option<Result<Duration, FetchError>>> {
        Box::pin(async move {
            Some(self.database.book_turn(&self.site, interval, longest).await.ok()?.ok_or(FetchError::Busy))
        })
    }

    fn suspend(&self, time: Duration) -> BoxFuture<'_, ()> {
        // If the others are not told, the site tells each of them itself.
        Box::pin(async move { self.database.suspend_site(&self.site, time).await.unwrap_or_default() })
    }
}
