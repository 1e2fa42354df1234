//! Readies the GNU C library's allocator for a build.
//!
//! Left alone, it grows each thread's heap a page at a time, and the system calls and page faults
//! take a fifth of a large build.

/// About what one thread needs for a whole game. Only what is touched becomes memory in use.
#[cfg(all(target_os = "linux", target_env = "gnu"))]
const THREAD_HEAP_BYTES: usize = 24 << 20;

#[cfg(all(target_os = "linux", target_env = "gnu"))]
#[allow(unsafe_code)]
pub(crate) fn prepare_for_build() {
    const HUGE_PAGE_BYTES: usize = 2 << 20;
    // SAFETY: these only set the sizes above which the allocator maps and unmaps memory.
    unsafe {
        libc::mallopt(libc::M_MMAP_THRESHOLD, 32 << 20);
        libc::mallopt(libc::M_TRIM_THRESHOLD, 64 << 20);
    }
    tioga_compiler::on_each_thread(|| {
        // Once given back, this block is the unused end of the thread's heap, and keeps the advice.
        let mut block = Vec::<u8>::new();
        if block.try_reserve_exact(THREAD_HEAP_BYTES).is_ok() {
            let skipped = block.as_ptr().addr().wrapping_neg() % HUGE_PAGE_BYTES;
            let aligned = &mut block.spare_capacity_mut()[skipped..];
            // SAFETY: the range lies in a block that is ours, and this advice changes no contents.
            unsafe {
                libc::madvise(
                    aligned.as_mut_ptr().cast(),
                    aligned.len(),
                    libc::MADV_HUGEPAGE,
                )
            };
            // What lies before the first huge page would come a small page at a time, so it stays unused.
            block.shrink_to(skipped);
            block.leak();
        }
    });
}

#[cfg(not(all(target_os = "linux", target_env = "gnu")))]
pub(crate) fn prepare_for_build() {}
