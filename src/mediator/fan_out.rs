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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::cache::Mode;
    use crate::cache::tests::market::Market;
    use crate::mediator::Mediator;
    use crate::query::Form;
    use crate::sites::Status;

    #[tokio::test]
    async fn a_site_whose_task_panics_has_failed_and_is_not_waited_for() {
        let market = Market::new();
        let server = market.server(Mode::Semantic, &["larkspur", "posada"], &[]).await;
        let searcher = &server.0.searcher;
        let form = Form::from_query_string("city=Bern&check_in=2027-05-07&check_out=2027-05-09");
        let context = searcher.mediator.rewrite(searcher.parse(&form).unwrap());
        let mut results = searcher.mediator.cached_results(&context).await;

        let mut fan_out = FanOut::default();
        fan_out.spawn(1, async { panic!("on purpose") });
        assert_eq!(Mediator::next_result(&mut fan_out, &mut results).await, Some(1));
        let statuses: Vec<_> = results.iter().map(|result| searcher.mediator.report(&context, result).status).collect();
        assert_eq!(statuses, [Status::Waiting, Status::Failed]);
    }
}
