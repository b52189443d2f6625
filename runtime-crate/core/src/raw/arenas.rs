//! The arenas that allocators reserve ahead of need: glibc's of 64 MiB for each thread, and
//! mimalloc's of 1 GiB.

#[cfg(feature = "mimalloc")]
unsafe extern "C" {
    safe fn mi_option_set(option: std::ffi::c_int, value: std::ffi::c_long);
}

/// Has them reserve no more.
pub(crate) fn stop_reserving() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    // SAFETY: it takes two integers, and holds the allocator's lock.
    unsafe {
        libc::mallopt(libc::M_ARENA_MAX, 1);
    }
    #[cfg(feature = "mimalloc")]
    {
        /// The bindings have no name for `mi_option_arena_reserve`.
        const ARENA_RESERVE: std::ffi::c_int = 23;
        mi_option_set(ARENA_RESERVE, 0);
    }
}
