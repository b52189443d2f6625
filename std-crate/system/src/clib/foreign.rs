//! The only `unsafe` code in this crate.
//!
//! Nothing can check that a C function is what a script says it is. That is the script's promise,
//! and the reason why `clib` can be denied. Given that promise, these rules keep a call sound:
//!
//! 1. An address is looked up for each call and is not kept, so none outlives its library.
//! 2. The types given to libffi come from the same values as the arguments, so they agree.
//! 3. C gets its own copy of each buffer, with a NUL after it, which lives until the result has
//!    been copied. It never sees the memory of a script's value.
//! 4. A returned buffer is copied before it is freed, and no pointer leaves this module.

#![allow(unsafe_code, reason = "calling C is what this module is for")]

use std::error::Error;
use std::ffi::{CStr, c_void};

use libffi::middle::{Arg, Cif, CodePtr, Type};
use zuzu_runtime::prelude::*;

pub enum Argument {
    Bool(u8),
    Signed(i64),
    Unsigned(u64),
    Float(f64),
    /// Without one, the pointer is null.
    Buffer(Option<Vec<u8>>),
}

pub enum Returns<'a> {
    Nothing,
    Bool,
    Signed,
    Unsigned,
    Float,
    /// Without a length, it ends at a NUL.
    Buffer {
        length: Option<usize>,
        free: Option<&'a str>,
    },
}

pub struct Library(libloading::Library);

fn explained(error: libloading::Error) -> String {
    error.source().map_or_else(|| error.to_string(), ToString::to_string)
}

impl Library {
    pub fn open(path: &str) -> Result<Self, String> {
        // SAFETY: the script vouches for the code that loading the library runs.
        unsafe { libloading::Library::new(path) }.map(Self).map_err(explained)
    }

    pub fn check(&self, name: &str) -> Result<(), String> {
        self.address(name).map(drop)
    }

    fn address(&self, name: &str) -> Result<CodePtr, String> {
        // SAFETY: any symbol can be read as an address.
        let address = *unsafe { self.0.get::<*mut c_void>(name) }.map_err(explained)?;
        if address.is_null() { Err("its address is null".into()) } else { Ok(CodePtr(address)) }
    }

    pub fn call(
        &self,
        name: &str,
        mut arguments: Vec<Argument>,
        returns: Returns,
    ) -> Result<Value, String> {
        let pointers = Vec::from_iter(arguments.iter_mut().map(|argument| match argument {
            Argument::Buffer(Some(bytes)) => {
                bytes.push(0);
                bytes.as_mut_ptr()
            }
            _ => std::ptr::null_mut(),
        }));
        let passed = arguments.iter().zip(&pointers).map(|(argument, pointer)| match argument {
            Argument::Bool(value) => (Type::u8(), Arg::new(value)),
            Argument::Signed(value) => (Type::i64(), Arg::new(value)),
            Argument::Unsigned(value) => (Type::u64(), Arg::new(value)),
            Argument::Float(value) => (Type::f64(), Arg::new(value)),
            Argument::Buffer(_) => (Type::pointer(), Arg::new(pointer)),
        });
        let (types, passed): (Vec<Type>, Vec<Arg>) = passed.unzip();
        let (function, giving) = (self.address(name)?, |result| Cif::new(types, result));
        // SAFETY: by the rules above. Each result is read as the type that libffi was told of.
        unsafe {
            Ok(match returns {
                Returns::Nothing => {
                    giving(Type::void()).call::<()>(function, &passed);
                    Value::NULL
                }
                Returns::Bool => (giving(Type::u8()).call::<u8>(function, &passed) != 0).into(),
                Returns::Signed => {
                    super::integer::to_value(giving(Type::i64()).call::<i64>(function, &passed))
                }
                Returns::Unsigned => {
                    super::integer::to_value(giving(Type::u64()).call::<u64>(function, &passed))
                }
                Returns::Float => giving(Type::f64()).call::<f64>(function, &passed).into(),
                Returns::Buffer { length, free } => {
                    let free = free.map(|name| self.address(name)).transpose()?;
                    take(giving(Type::pointer()).call(function, &passed), length, free)
                }
            })
        }
    }
}

/// # Safety
///
/// `buffer` is null, or has `length` bytes, or ends with a NUL. `free` takes it and gives nothing.
unsafe fn take(buffer: *mut u8, length: Option<usize>, free: Option<CodePtr>) -> Value {
    if buffer.is_null() {
        return Value::NULL;
    }
    // SAFETY: the caller's promise.
    unsafe {
        let copy = Value::bytes(match length {
            Some(length) => std::slice::from_raw_parts(buffer, length),
            None => CStr::from_ptr(buffer.cast()).to_bytes(),
        });
        if let Some(free) = free {
            Cif::new([Type::pointer()], Type::void()).call::<()>(free, &[Arg::new(&buffer)]);
        }
        copy
    }
}
