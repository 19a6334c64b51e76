//! The allocator, and the size of its pages. Whatever fails here only costs time or memory.
//!
//! Huge pages save a large run a tenth of its time, but clearing the first two takes a small one as
//! much. And the allocator keeps what is freed for a second, which suits a small run, but adds a tenth or more to the
//! peak of a large one.

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

#[cfg(target_os = "linux")]
pub use linux::{adapt_to_growth, exit_at_once};

#[cfg(target_os = "linux")]
#[allow(unsafe_code)]
mod linux {
    use std::io::Write;
    use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
    use std::thread;
    use std::time::Duration;

    use rustix::thread::{disable_transparent_huge_pages, transparent_huge_pages_are_disabled};

    /// In bytes of resident memory.
    const PURGES_FROM: usize = 150 << 20;
    const HUGE_PAGES_FROM: usize = 300 << 20;

    static DELAYS_HUGE_PAGES: AtomicBool = AtomicBool::new(false);

    /// Rust's runtime allocates before `main`.
    // SAFETY: the function makes two system calls and stores a flag, so it needs nothing that the runtime sets up.
    #[used]
    #[unsafe(link_section = ".init_array")]
    static AT_START: extern "C" fn() = delay_huge_pages;

    extern "C" fn delay_huge_pages() {
        let were_on = transparent_huge_pages_are_disabled() == Ok(false);
        DELAYS_HUGE_PAGES.store(were_on && disable_transparent_huge_pages(true).is_ok(), Relaxed);
    }

    /// Spares the allocator giving back its pages one by one, which takes a fiftieth of a run.
    pub fn exit_at_once(code: u8) {
        _ = std::io::stdout().flush();
        // SAFETY: it never returns, and no other buffer is left to flush.
        unsafe { libc::_exit(code.into()) }
    }

    /// Treats the process differently once it has grown. Clearing huge pages is slow, so with those, free memory is
    /// given back only at a new peak.
    pub fn adapt_to_growth() {
        let _ = thread::Builder::new().spawn(|| {
            let (mut peak, mut calm) = (0, 0_u8);
            loop {
                thread::sleep(Duration::from_millis(if calm < u8::MAX { 20 } else { 200 }));
                let resident = memory_stats::memory_stats().map_or(0, |memory| memory.physical_mem);
                (peak, calm) = if resident > peak { (resident, 0) } else { (peak, calm.saturating_add(1)) };
                if peak >= HUGE_PAGES_FROM && DELAYS_HUGE_PAGES.swap(false, Relaxed) {
                    _ = disable_transparent_huge_pages(false);
                }
                if resident >= PURGES_FROM && (calm == 0 || peak < HUGE_PAGES_FROM) {
                    // SAFETY: it takes no pointer, any thread may call it, and it gives back only memory that is free.
                    unsafe { libmimalloc_sys::mi_collect(true) };
                }
            }
        });
    }
}
