//! The one pool of threads, whose stacks have room for the deepest source allowed.

use std::sync::LazyLock;

use crate::limits;

/// `None` if the system gives no threads.
static POOL: LazyLock<Option<rayon::ThreadPool>> = LazyLock::new(|| {
    let asked = std::env::var("RAYON_NUM_THREADS")
        .ok()
        .and_then(|count| count.parse().ok())
        .filter(|&count| count > 0);
    let threads =
        asked.unwrap_or_else(|| std::thread::available_parallelism().map_or(1, usize::from));
    rayon::ThreadPoolBuilder::new()
        .num_threads(threads.min(limits::THREADS))
        .stack_size(limits::STACK_BYTES)
        .build()
        .ok()
});

/// Runs `work`, and whatever it does in parallel, on the compiler's threads.
pub fn in_parallel<R: Send>(work: impl FnOnce() -> R + Send) -> R {
    match &*POOL {
        Some(pool) => pool.install(work),
        None => work(),
    }
}

/// Frees a large value on another thread, which a program that is about to end does not wait for.
pub fn discard(value: impl Send + 'static) {
    if let Some(pool) = &*POOL {
        pool.spawn(move || drop(value));
    }
}
