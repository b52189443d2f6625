//! Sharing independent jobs among the cores.

use std::num::NonZero;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::{iter, panic, thread};

use crate::stack::STACK_BYTES;

/// Each thread repeats the preparation, so more would gain little.
const MAX_THREADS: usize = 8;

/// The results of the jobs numbered below `count`, in order.
///
/// Each thread calls `prepare` for a worker of its own, which need not be `Send`.
pub fn map<T: Send, Worker: FnMut(usize) -> T>(
    count: usize,
    prepare: impl Fn() -> Worker + Sync,
) -> Vec<T> {
    let next = AtomicUsize::new(0);
    let work = || {
        let mut worker = prepare();
        let jobs = iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed));
        jobs.take_while(|&job| job < count).map(|job| (job, worker(job))).collect::<Vec<_>>()
    };
    let cores = thread::available_parallelism().map_or(1, NonZero::get);
    let mut done = thread::scope(|scope| {
        // A thread that cannot start leaves its share to the others.
        let start = |_| thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, work);
        let others: Vec<_> = (1..cores.min(count).min(MAX_THREADS)).flat_map(start).collect();
        let mut done = work();
        for other in others {
            done.extend(other.join().unwrap_or_else(|cause| panic::resume_unwind(cause)));
        }
        done
    });
    done.sort_by_key(|&(job, _)| job);
    done.into_iter().map(|(_, result)| result).collect()
}
