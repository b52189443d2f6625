//! `std/clib`: calls into C libraries, by signatures that the script declares.

mod foreign;
mod integer;
mod signature;

use std::cell::RefCell;
use std::rc::Rc;

use foreign::Library;
use signature::Signature;
use zuzu_runtime::output;
use zuzu_runtime::prelude::*;
use zuzu_std_core::arguments::Options;
use zuzu_std_core::exports;

exports! {
    CLib = lazy(clib_class),
    CLibrary = lazy(library_class),
    CFunction = lazy(function_class),
}

/// A library, until it is closed.
type Opened = Rc<RefCell<Option<Library>>>;

struct Bound {
    library: Opened,
    name: Str,
    signature: Signature,
}

fn clib_class() -> Value {
    let open = |_: &Value, args: Args| {
        let [path] = args.exactly()?;
        if program::is_denied("clib") {
            return Err(Thrown::new("CLib.open is denied by runtime policy"));
        }
        let path = path.render()?;
        let library = Library::open(path.as_str())
            .map_err(|cause| Thrown::new(format!("Could not load C library '{path}': {cause}")))?;
        Ok(exports::CLibrary.class().wrap_opaque(Opened::new(RefCell::new(Some(library)))))
    };
    ClassBuilder::new("CLib").static_method("open", open).build()
}

fn using<T>(opened: &Opened, closed: &str, work: impl FnOnce(&Library) -> Result<T>) -> Result<T> {
    work(opened.borrow().as_ref().ok_or_else(|| Thrown::new(closed))?)
}

fn library_class() -> Value {
    const CLOSED: &str = "CLibrary is closed";
    fn opened(this: &Value) -> Result<&Opened> {
        this.expect_native("CLibrary")
    }
    ClassBuilder::new("CLibrary")
        .method("func", |this, args| {
            let ([name, parameters, result], [options]) = args.with_optional()?;
            Options::checked("CLibrary.func", options, &[])?;
            let (name, signature) = (name.render()?, Signature::new(parameters, result)?);
            for symbol in [name.as_str()].into_iter().chain(signature.result.free.as_deref()) {
                let unbound =
                    |cause| Thrown::new(format!("Could not bind C symbol '{symbol}': {cause}"));
                using(opened(this)?, CLOSED, |library| library.check(symbol).map_err(unbound))?;
            }
            let library = Rc::clone(opened(this)?);
            Ok(exports::CFunction.class().wrap_opaque(Bound { library, name, signature }))
        })
        .method("has_symbol", |this, args| {
            let [name] = args.exactly()?;
            let name = name.render()?;
            using(opened(this)?, CLOSED, |library| Ok(library.check(name.as_str()).is_ok().into()))
        })
        .method("close", |this, args| {
            let [] = args.exactly()?;
            opened(this)?.take();
            Ok(Value::NULL)
        })
        .build()
}

fn function_class() -> Value {
    let call = |this: &Value, args: Args| {
        let Bound { library, name, signature } = this.expect_native("CFunction")?;
        args.expect(0, usize::MAX)?;
        let (given, needed) = (args.positional(), signature.parameters.len());
        if given.len() != needed {
            let complaint =
                format!("Function '{name}' expects {needed} arguments, got {}", given.len());
            return Err(Thrown::new(complaint));
        }
        let failed = |cause| Thrown::new(format!("C function '{name}' failed: {cause}"));
        let (arguments, result) = signature.apply(given).map_err(failed)?;
        // The library may write to the same stream.
        output::flush();
        using(library, "CFunction belongs to a closed CLibrary", |library| {
            library.call(name.as_str(), arguments, result).map_err(failed)
        })
    };
    ClassBuilder::new("CFunction").method("call", call).build()
}
