//! The bound on how many searches may be out at the sites at once.

use std::sync::{Arc, OnceLock};
use tokio::sync::{OwnedSemaphorePermit, Semaphore};

/// One search's. It takes a place only when the search first has to ask a site, and keeps it until the last of
/// its fetches ends, even if its visitor has gone. The default is always admitted.
#[derive(Debug, Default)]
pub struct Ticket {
    places: Option<Arc<Semaphore>>,
    place: OnceLock<Option<OwnedSemaphorePermit>>,
}

impl Ticket {
    pub fn for_one_of(places: &Arc<Semaphore>) -> Arc<Self> {
        Arc::new(Self { places: Some(Arc::clone(places)), place: OnceLock::new() })
    }

    /// It never waits, and its first answer stands.
    pub fn admit(&self) -> bool {
        self.places
            .as_ref()
            .is_none_or(|places| self.place.get_or_init(|| Arc::clone(places).try_acquire_owned().ok()).is_some())
    }

    pub fn was_refused(&self) -> bool {
        self.place.get().is_some_and(Option::is_none)
    }
}
