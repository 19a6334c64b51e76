//! The allocator, and the size of its pages.

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

/// Huge pages spare a large run most of its page faults, but would multiply the memory of a small one. So they are off
/// until the process has grown. Whatever fails here only costs time.
#[cfg(target_os = "linux")]
pub fn delay_huge_pages() {
    use std::thread;
    use std::time::{Duration, Instant};

    use rustix::thread::{disable_transparent_huge_pages, transparent_huge_pages_are_disabled};

    if transparent_huge_pages_are_disabled() != Ok(false) || disable_transparent_huge_pages(true).is_err() {
        return;
    }
    let (small, start) = (metaowl::Limits::default().max_memory(256 << 20), Instant::now());
    let _ = thread::Builder::new().spawn(move || {
        while small.passed(start).is_none() {
            thread::sleep(Duration::from_millis(50));
        }
        disable_transparent_huge_pages(false)
    });
}
