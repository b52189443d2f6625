//! Stacks for tasks. Mapping one takes system calls, so they are used again.

use std::cell::RefCell;

use corosensei::stack::{DefaultStack, Stack};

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
    in_use: usize,
}

thread_local! {
    static POOL: RefCell<Pool> = RefCell::default();
}

pub fn take() -> Result<DefaultStack> {
    POOL.with_borrow_mut(|pool| {
        let stack =
            if pool.in_use < MAX_IN_USE { pool.large().or_else(|| pool.small()) } else { None };
        let stack = stack.ok_or_else(|| {
            Thrown::new(format!("too many tasks: {} have started and not finished", pool.in_use))
        })?;
        pool.in_use += 1;
        Ok(stack)
    })
}

pub fn give_back(stack: DefaultStack) {
    POOL.with_borrow_mut(|pool| {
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
        if self.spare_large.is_empty() && self.large_made < MAX_LARGE {
            self.large_made += 1;
            return DefaultStack::new(LARGE_SIZE).ok();
        }
        self.spare_large.pop()
    }

    fn small(&mut self) -> Option<DefaultStack> {
        self.spare_small.pop().or_else(|| DefaultStack::new(SMALL_SIZE).ok())
    }
}
