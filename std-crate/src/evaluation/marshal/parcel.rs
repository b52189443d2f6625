//! A value on its way to another thread. Its code stays compiled if all of it can.

use zuzu_runtime::portable::{Cursor, Portable, Snapshot};
use zuzu_runtime::prelude::*;

use super::blob::Blob;
use super::{dump, dump_failed, load, load_failed};

pub struct Parcel {
    blob: Blob,
    compiled: Option<Vec<Portable>>,
    snapshot: Snapshot,
}

impl Parcel {
    /// `cursor` has what the receiver has been sent before, so parcels must be opened in order.
    pub fn of(value: &Value, cursor: &mut Cursor) -> Result<Parcel> {
        let (blob, code) = dump::dump(value).map_err(dump_failed)?;
        let compiled: Option<Vec<Portable>> = code.iter().map(Portable::of).collect();
        let is_needed = compiled.as_ref().is_some_and(|code| !code.is_empty());
        let snapshot = if is_needed { Snapshot::take(cursor) } else { Snapshot::default() };
        Ok(Parcel { blob, compiled, snapshot })
    }

    pub fn open(self) -> Result<Value> {
        self.snapshot.restore();
        let compiled = self.compiled.map(|code| code.iter().map(Portable::value).collect());
        load::load(self.blob, compiled).map_err(load_failed)
    }
}
