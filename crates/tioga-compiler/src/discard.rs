//! A process that is about to end need not free its memory piece by piece.

use std::sync::atomic::{AtomicBool, Ordering};

static IS_LAST_BUILD: AtomicBool = AtomicBool::new(false);

/// Says that the process ends after the next build, whose memory is then left to the system.
pub fn expect_exit() {
    IS_LAST_BUILD.store(true, Ordering::Relaxed);
}

/// Drops a value that holds nothing but memory, unless the process is about to end.
pub fn discard<T>(value: T) {
    if IS_LAST_BUILD.load(Ordering::Relaxed) {
        std::mem::forget(value);
    }
}
