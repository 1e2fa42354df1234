//! Time and heap, for two contestants side by side.

use std::alloc::{GlobalAlloc, Layout, System};
use std::fmt;
use std::hint::black_box;
use std::sync::atomic::{AtomicBool, AtomicIsize, Ordering::Relaxed};
use std::time::{Duration, Instant};

use cpu_time::ThreadTime;

pub struct Row {
    work: &'static str,
    peer: &'static str,
    unit: &'static str,
    ours: f64,
    theirs: f64,
}

impl fmt::Display for Row {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self {
            work,
            peer,
            unit,
            ours,
            theirs,
        } = self;
        let digits = if *ours < 1.0 { 3 } else { 1 };
        write!(
            f,
            "{work} | {peer} | {ours:.digits$} {unit} | {theirs:.digits$} {unit} | {:.2}",
            theirs / ours
        )
    }
}

/// The least processor time of each. They take turns, so that a busy machine slows both alike.
pub fn time<A, B>(
    work: &'static str,
    peer: &'static str,
    ours: impl Fn() -> A,
    theirs: impl Fn() -> B,
) -> Row {
    fn once<T>(run: impl Fn() -> T) -> f64 {
        let start = ThreadTime::now();
        let result = black_box(run());
        let elapsed = start.elapsed();
        drop(result);
        elapsed.as_secs_f64() * 1e3
    }
    let mut row = Row {
        work,
        peer,
        unit: "ms",
        ours: f64::MAX,
        theirs: f64::MAX,
    };
    let (start, mut rounds) = (Instant::now(), 0);
    while rounds < 10 || start.elapsed() < Duration::from_secs(1) {
        row.ours = row.ours.min(once(&ours));
        row.theirs = row.theirs.min(once(&theirs));
        rounds += 1;
    }
    row
}

/// The bytes that each result holds, and that were not there before.
pub fn heap(work: &'static str, peer: &'static str, ours: f64, theirs: f64) -> Row {
    Row {
        work,
        peer,
        unit: "MB",
        ours,
        theirs,
    }
}

/// What `make` returns, and the megabytes of heap that it holds.
pub fn held<T>(make: impl FnOnce() -> T) -> (T, f64) {
    HELD.store(0, Relaxed);
    COUNTING.store(true, Relaxed);
    let result = black_box(make());
    COUNTING.store(false, Relaxed);
    (result, HELD.load(Relaxed) as f64 / 1e6)
}

static COUNTING: AtomicBool = AtomicBool::new(false);
static HELD: AtomicIsize = AtomicIsize::new(0);

struct Counting;

#[global_allocator]
static ALLOCATOR: Counting = Counting;

fn count(change: isize) {
    if COUNTING.load(Relaxed) {
        HELD.fetch_add(change, Relaxed);
    }
}

// SAFETY: every call goes unchanged to the system's allocator.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        count(layout.size() as isize);
        // SAFETY: the caller keeps the contract of `GlobalAlloc`.
        unsafe { System.alloc(layout) }
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        count(layout.size() as isize);
        // SAFETY: as above.
        unsafe { System.alloc_zeroed(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        count(-(layout.size() as isize));
        // SAFETY: as above.
        unsafe { System.dealloc(pointer, layout) }
    }

    unsafe fn realloc(&self, pointer: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        count(size as isize - layout.size() as isize);
        // SAFETY: as above.
        unsafe { System.realloc(pointer, layout, size) }
    }
}
