//! The stack that the compiler runs on.

/// Every phase recurses over the tree, whose depth the parser limits. This is room for that depth.
pub const STACK_BYTES: usize = 256 << 20;
