//! Work on every core natively, and on the one thread that WebAssembly has.
//!
//! Results never depend on the number of threads: callers cut their work into pieces by its size alone, and the
//! pieces' results come back in order.

/// `job(0)`, `job(1)` and so on, `count` in all.
pub fn map<T: Send>(count: usize, job: &(dyn Fn(usize) -> T + Sync)) -> Vec<T> {
    #[cfg(not(target_arch = "wasm32"))]
    if count > 1 {
        use rayon::prelude::*;
        return (0..count).into_par_iter().with_max_len(1).map(job).collect();
    }
    (0..count).map(job).collect()
}

/// How many jobs to hand to [`map`] at a time, to keep every core busy and still report progress between.
pub fn wave() -> usize {
    #[cfg(not(target_arch = "wasm32"))]
    return 2 * rayon::current_num_threads();
    #[cfg(target_arch = "wasm32")]
    1
}
