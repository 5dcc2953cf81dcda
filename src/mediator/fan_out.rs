//! Runs one task for each site that a search must ask.

use foldhash::HashMap;
use tokio::task::{Id, JoinSet};
use tracing::Instrument;

/// The tasks that have not ended, each with its site's position. Dropping it ends them, but not the cache's fetches.
pub struct FanOut<T> {
    tasks: JoinSet<T>,
    positions: HashMap<Id, usize>,
}

impl<T> Default for FanOut<T> {
    fn default() -> Self {
        Self { tasks: JoinSet::new(), positions: HashMap::default() }
    }
}

impl<T: Send + 'static> FanOut<T> {
    pub(super) fn spawn(&mut self, position: usize, task: impl Future<Output = T> + Send + 'static) {
        let id = self.tasks.spawn(task.in_current_span()).id();
        self.positions.insert(id, position);
    }

    pub fn is_empty(&self) -> bool {
        self.tasks.is_empty()
    }

    /// The position of the next site to end, and its result unless its task panicked. It may be cancelled.
    pub(super) async fn next(&mut self) -> Option<(usize, Option<T>)> {
        let (id, result) = match self.tasks.join_next_with_id().await? {
            Ok((id, result)) => (id, Some(result)),
            Err(error) => {
                tracing::error!("a site's task failed: {error}");
                (error.id(), None)
            }
        };
        Some((self.positions.remove(&id)?, result))
    }
}
