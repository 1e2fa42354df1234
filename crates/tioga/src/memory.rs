//! Readies the GNU C library's allocator for a build.
//!
//! Left alone, it grows each thread's heap by a system call for every few pages.
//!
//! Huge pages are not asked for. A virtual machine may give free ones back to its host within
//! seconds, and getting them again costs far more than they save.

/// Must come before the compiler's threads start, since it sizes their heaps.
#[cfg(all(target_os = "linux", target_env = "gnu"))]
#[allow(unsafe_code)]
pub(crate) fn prepare_for_build() {
    /// About what one thread needs for a whole game. Only what is touched becomes memory in use.
    const THREAD_HEAP_BYTES: libc::c_int = 24 << 20;
    // SAFETY: these only set the sizes by which the allocator maps and unmaps memory.
    unsafe {
        libc::mallopt(libc::M_TOP_PAD, THREAD_HEAP_BYTES);
        libc::mallopt(libc::M_MMAP_THRESHOLD, 32 << 20);
        libc::mallopt(libc::M_TRIM_THRESHOLD, 64 << 20);
    }
}

#[cfg(not(all(target_os = "linux", target_env = "gnu")))]
pub(crate) fn prepare_for_build() {}
