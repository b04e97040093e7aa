//! Advice to the system about the pages of large allocations.

/// Smaller allocations would waste too much of their last huge page.
const LARGE: usize = 4 << 20;

/// Asks Linux for huge pages, which spares a large vector most of its page faults and of its misses
/// in address translation.
#[inline]
pub fn advise_huge_pages<T>(vector: &mut alloc::vec::Vec<T>) {
    let bytes = vector.capacity() * size_of::<T>();
    if bytes >= LARGE {
        advise(vector.as_mut_ptr().cast(), bytes);
    }
}

#[cfg(all(feature = "std", target_os = "linux"))]
#[cold]
fn advise(start: *mut u8, bytes: usize) {
    // SAFETY: `sysconf` only reads a setting. The range covers the pages of a live allocation, the
    // advice changes no contents, and a refusal is harmless.
    unsafe {
        let Ok(page @ 1..) = usize::try_from(libc::sysconf(libc::_SC_PAGESIZE)) else { return };
        // Advice for only a part of a mapping would split it, and make `realloc` copy.
        let offset = start.addr() % page;
        libc::madvise(start.wrapping_sub(offset).cast(), bytes + offset, libc::MADV_HUGEPAGE);
    }
}

#[cfg(not(all(feature = "std", target_os = "linux")))]
fn advise(_: *mut u8, _: usize) {}
