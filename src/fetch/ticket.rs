//! The bound on how many searches may be out at the sites at once.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, OnceLock};
use tokio::sync::{OwnedSemaphorePermit, Semaphore};

/// One search's. It takes a place only when the search first has to ask a site, and keeps it until the last of
/// its fetches ends, even if its visitor has gone. The default is always admitted.
#[derive(Debug, Default)]
pub struct Ticket {
    places: Option<Arc<Semaphore>>,
    place: OnceLock<Option<OwnedSemaphorePermit>>,
    verdict: Verdict,
}

/// Whether a ticket was refused. Holding it keeps no place.
#[derive(Clone, Debug, Default)]
pub struct Verdict(Arc<AtomicBool>);

impl Ticket {
    pub fn for_one_of(places: &Arc<Semaphore>) -> Arc<Self> {
        Arc::new(Self { places: Some(Arc::clone(places)), ..Self::default() })
    }

    /// It never waits, and its first answer stands.
    pub fn admit(&self) -> bool {
        let Some(places) = &self.places else { return true };
        let is_admitted = self.place.get_or_init(|| Arc::clone(places).try_acquire_owned().ok()).is_some();
        self.verdict.0.store(!is_admitted, Ordering::Relaxed);
        is_admitted
    }

    pub fn verdict(&self) -> &Verdict {
        &self.verdict
    }
}

impl Verdict {
    pub fn is_refusal(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}
