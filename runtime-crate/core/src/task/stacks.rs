//! Stacks for tasks. Mapping one takes system calls, so they are used again.

use std::cell::RefCell;
use std::io;

use corosensei::stack::{DefaultStack, Stack};

use crate::stack;
use crate::thrown::{Result, Thrown};

/// The first few tasks can recurse deeply. Only what they touch is ever backed by memory.
const LARGE_SIZE: usize = 16 << 20;
const MAX_LARGE: usize = 32;

/// Too small to be given a huge page, which would be ruinous for thousands of tasks.
const SMALL_SIZE: usize = 1 << 20;
const MAX_SPARE_SMALL: usize = 1024;

/// Each stack takes two of the 65,530 mappings that Linux allows a process by default.
const MAX_IN_USE: usize = 30_000;

#[derive(Default)]
struct Pool {
    spare_large: Vec<DefaultStack>,
    spare_small: Vec<DefaultStack>,
    large_made: usize,
    /// In place of [`LARGE_SIZE`].
    large_size: Option<usize>,
    in_use: usize,
}

thread_local! {
    static POOL: RefCell<Pool> = RefCell::default();
}

/// Makes the large stacks so many times larger, for code whose calls take more room.
pub fn enlarge_stacks(factor: usize) {
    POOL.with_borrow_mut(|pool| pool.large_size = Some(factor * LARGE_SIZE));
}

pub fn take() -> Result<DefaultStack> {
    POOL.with_borrow_mut(|pool| {
        let started = pool.in_use;
        if started >= MAX_IN_USE {
            let message = format!("too many tasks: {started} have started and not finished");
            return Err(Thrown::new(message));
        }
        let stack = pool.large().map_or_else(|| pool.small(), Ok).map_err(|error| {
            Thrown::new(format!(
                "no address space is left for a task's stack, with {started} tasks started and \
                 not finished: {error}"
            ))
        })?;
        pool.in_use += 1;
        Ok(stack)
    })
}

pub fn give_back(stack: DefaultStack) {
    // A thread that is ending may have no pool any more.
    let _ = POOL.try_with(|pool| {
        let mut pool = pool.borrow_mut();
        pool.in_use -= 1;
        if stack.base().get() - stack.limit().get() >= LARGE_SIZE {
            pool.spare_large.push(stack);
        } else if pool.spare_small.len() < MAX_SPARE_SMALL {
            pool.spare_small.push(stack);
        }
    });
}

impl Pool {
    fn large(&mut self) -> Option<DefaultStack> {
        if self.spare_large.is_empty() && self.large_made < MAX_LARGE && !stack::is_cramped() {
            self.large_made += 1;
            let size = self.large_size.unwrap_or(LARGE_SIZE);
            // Under a cap, most of what is left is for what cannot do with less.
            let _turn = stack::space::claim(8 * size, "a large stack").ok()?;
            return DefaultStack::new(size).ok();
        }
        self.spare_large.pop()
    }

    fn small(&mut self) -> io::Result<DefaultStack> {
        self.spare_small.pop().map_or_else(|| DefaultStack::new(SMALL_SIZE), Ok)
    }
}
