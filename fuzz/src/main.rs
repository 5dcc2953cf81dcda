//! libFuzzer over the target that `TARGET` names. See `fuzz/run`.

#![no_main]

use hyperhotel::internals::{TARGETS, Target};
use std::sync::LazyLock;

static TARGET: LazyLock<Target> = LazyLock::new(|| {
    let name = std::env::var("TARGET").unwrap_or_default();
    TARGETS.into_iter().find(|(own, _)| *own == name).expect("TARGET is where, price, wrapper or xml").1
});

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| TARGET(bytes));
