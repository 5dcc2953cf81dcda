//! The level of all invented prices. A visitor can lower it, to see a watch tell of a fall.

use std::sync::atomic::{AtomicU8, Ordering};

const LOWEST_PERCENT: u8 = 10;

/// All prices as a percentage of the usual ones.
pub struct PriceLevel(AtomicU8);

impl Default for PriceLevel {
    fn default() -> Self {
        Self(AtomicU8::new(100))
    }
}

impl PriceLevel {
    pub fn percent(&self) -> u8 {
        self.0.load(Ordering::Relaxed)
    }

    /// Takes about a tenth off.
    pub fn lower(&self) {
        let percent = self.percent();
        self.0.store((percent - percent.div_ceil(10)).max(LOWEST_PERCENT), Ordering::Relaxed);
    }
}
