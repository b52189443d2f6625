//! `std/uuid`

use std::hash::{BuildHasher, RandomState};
use std::time::{SystemTime, UNIX_EPOCH};

use uuid::timestamp::UUID_TICKS_BETWEEN_EPOCHS;
use uuid::{Builder, Uuid};
use zuzu_runtime::prelude::*;
use zuzu_std_core::exports;

exports! {
    create_uuid = function(create_uuid),
    create_uuid_binary = function(create_uuid_binary),
}

const NANOSECONDS_PER_TICK: u128 = 100;

/// Marks a node as random, since no network card has an address with this bit set.
const MULTICAST_BIT: u8 = 1;

fn create_uuid(args: Args) -> Result<Value> {
    args.exactly().map(|[]| version_1().to_string().into())
}

fn create_uuid_binary(args: Args) -> Result<Value> {
    args.exactly().map(|[]| Value::bytes(version_1().into_bytes()))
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
