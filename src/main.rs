//! The `whittle` program.

// Simplifying a line makes thousands of small allocations, which this allocator serves in about half the time.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> std::process::ExitCode {
    whittle::cli::run()
}
