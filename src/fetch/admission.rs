//! The bound on how many searches may be out at the sites at once.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, OnceLock};
use tokio::sync::{OwnedSemaphorePermit, Semaphore};

/// One search's right to ask sites. It takes a permit only when the search first has to ask a site, and keeps it until
/// the last of its fetches ends, even if its visitor has gone. The default is always admitted.
#[derive(Debug, Default)]
pub struct AdmissionPermit {
    permits: Option<Arc<Semaphore>>,
    permit: OnceLock<Option<OwnedSemaphorePermit>>,
    admission: Admission,
    /// Set if no visitor waits for the search: the percentage of a site's quota that all such searches may take.
    pub quota_share: Option<u8>,
}

/// Whether an [`AdmissionPermit`] was refused. Holding it keeps no permit.
#[derive(Clone, Debug, Default)]
pub struct Admission(Arc<AtomicBool>);

impl AdmissionPermit {
    pub fn for_one_of(permits: &Arc<Semaphore>) -> Arc<Self> {
        Arc::new(Self { permits: Some(Arc::clone(permits)), ..Self::default() })
    }

    /// For a search that no visitor waits for. It takes no permit, so no visitor is refused for its sake.
    pub fn in_background(quota_share: u8) -> Arc<Self> {
        Arc::new(Self { quota_share: Some(quota_share), ..Self::default() })
    }

    /// It never waits, and its first answer stands.
    pub fn admit(&self) -> bool {
        let is_admitted = self.try_to_admit();
        self.admission.0.store(!is_admitted, Ordering::Relaxed);
        is_admitted
    }

    /// The same for requests that a search can do without, so that it is not refused for the lack of a permit.
    pub fn try_to_admit(&self) -> bool {
        let Some(permits) = &self.permits else { return true };
        self.permit.get_or_init(|| Arc::clone(permits).try_acquire_owned().ok()).is_some()
    }

    pub fn admission(&self) -> &Admission {
        &self.admission
    }
}

impl Admission {
    pub fn is_refusal(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}
