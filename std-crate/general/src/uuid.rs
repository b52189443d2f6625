//! `std/uuid`

use std::hash::{BuildHasher, RandomState};
use std::time::{SystemTime, UNIX_EPOCH};

use uuid::timestamp::UUID_TICKS_BETWEEN_EPOCHS;
use uuid::{Builder, Uuid};
use zuzu_std_core::prelude::*;

module! {
    /// Universally unique identifiers.
    functions: functions;
}

const NANOSECONDS_PER_TICK: u128 = 100;

/// Marks a node as random, since no network card has an address with this bit set.
const MULTICAST_BIT: u8 = 1;

#[library::functions]
pub mod functions {
    use super::*;

    /// A new UUID of version 1, as text with hyphens.
    pub fn create_uuid() -> Str {
        version_1().to_string().into()
    }

    /// A new UUID of version 1, as 16 bytes.
    pub fn create_uuid_binary() -> BytesRef {
        BytesRef::new(version_1().into_bytes())
    }
}

/// The node and the clock sequence are drawn afresh, so a UUID says nothing about the machine.
fn version_1() -> Uuid {
    let now = SystemTime::now().duration_since(UNIX_EPOCH).unwrap_or_default();
    let ticks = UUID_TICKS_BETWEEN_EPOCHS + (now.as_nanos() / NANOSECONDS_PER_TICK) as u64;
    // The operating system seeds `RandomState`, so processes that start together still differ.
    let [high, low, mut node @ ..] = RandomState::new().hash_one(ticks).to_le_bytes();
    node[0] |= MULTICAST_BIT;
    Builder::from_gregorian_timestamp(ticks, u16::from_be_bytes([high, low]), &node).into_uuid()
}
