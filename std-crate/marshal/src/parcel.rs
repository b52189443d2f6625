//! A value on its way to another thread.
//!
//! A class arrives as a copy, never as one that the thread has declared. Those that a thread has
//! been sent are one class if they are the same in every part.

use std::collections::HashMap;

use zuzu_runtime::blueprint::Classes;
use zuzu_runtime::portable::Portable;
use zuzu_runtime::prelude::*;
use zuzu_std_io::temporary::Claim;

use super::blob::{Blob, Object};
use super::code::{self, Code};
use super::{dump, dump_failed, load, load_failed};

#[derive(Clone, Copy)]
pub enum Receiver {
    /// Compiled code can stay so there.
    Worker,
    /// Its own code has the variables that compiled copies would need.
    Parent,
}

pub struct Parcel {
    blob: Blob,
    compiled: Portable,
    /// Those of its temporary Paths, by their objects.
    claims: HashMap<usize, Claim>,
}

impl Parcel {
    pub fn of(value: &Value, receiver: Receiver) -> Result<Parcel> {
        let dump::Dumped { blob, code, claims } = dump::dump(value).map_err(dump_failed)?;
        let mut compiled = Portable::default();
        if let Receiver::Worker = receiver {
            compiled = Portable::of(&code);
            // Its source alone does not make a nested class a part of the outer one.
            let is_nested = |&id: &usize| {
                let name = code::declared_name(&blob.code[id].source);
                code[id].as_class().is_some_and(|class| {
                    class.name().as_str() != name && !blueprint::of(&code[id]).is_null()
                })
            };
            (0..code.len()).filter(is_nested).for_each(|id| compiled.bar(id));
        }
        Ok(Parcel { blob, compiled, claims })
    }

    pub fn open(self) -> Result<Value> {
        self.load().map_err(load_failed)
    }

    fn load(self) -> Result<Value> {
        let Parcel { blob: Blob { root, objects, code: records }, compiled, claims } = self;
        code::check_imports(&records)?;
        let wanted = Vec::from_iter(objects.iter().filter_map(|object| match object {
            Object::Code(_, record) => Some(*record),
            _ => None,
        }));
        let received = |id| code::same_class(&records, id, Classes::Received);
        let mut known = Vec::from_iter((0..records.len()).map(received));
        compiled.open(&wanted, &mut known)?;
        for (record, code) in records.iter().zip(&known) {
            code.iter().for_each(|code| blueprint::receive(&record.source, code));
        }
        let code = Code { records, known, classes: Classes::Received };
        load::load(&root, &objects, code.evaluate(wanted)?, claims)
    }
}
