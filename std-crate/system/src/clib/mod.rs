//! `std/clib`: calls into C libraries, by signatures that the script declares.

mod foreign;
mod integer;
mod signature;

use std::cell::RefCell;
use std::rc::Rc;

use foreign::Library;
use signature::Signature;
use zuzu_runtime::output;
use zuzu_std_core::prelude::*;

module! {
    /// Calls into C libraries, by signatures that the script declares.
    classes: CLib, CLibrary, CFunction;
}

/// A library, until it is closed.
type Opened = Rc<RefCell<Option<Library>>>;

struct Bound {
    library: Opened,
    name: Str,
    signature: Signature,
}

/// Loads C libraries.
#[library::class]
impl CLib {
    /// Loads the shared library at `path`.
    #[holds_resource]
    pub fn open(path: &Str) -> Result<CLibrary> {
        if program::is_denied("clib") {
            return Err(Thrown::new("CLib.open is denied by runtime policy"));
        }
        let library = Library::open(path.as_str())
            .map_err(|cause| Thrown::new(format!("Could not load C library '{path}': {cause}")))?;
        Ok(CLibrary::class().wrap_opaque(Opened::new(RefCell::new(Some(library)))).cast())
    }
}

const CLOSED: &str = "CLibrary is closed";

/// A C library that has been loaded.
#[library::class]
impl CLibrary {
    /// The function called `name`, with the types of its parameters and of its result. Nothing can
    /// check that those are right.
    #[holds_resource]
    pub fn func(
        &self,
        name: &Str,
        parameters: &Data,
        result: &Data,
        #[options(&[])] _options: Options,
    ) -> Result<CFunction> {
        let (signature, opened) = (Signature::new(parameters, result)?, self.opened()?);
        for symbol in [name.as_str()].into_iter().chain(signature.result.free.as_deref()) {
            let unbound =
                |cause| Thrown::new(format!("Could not bind C symbol '{symbol}': {cause}"));
            using(opened, CLOSED, |library| library.check(symbol).map_err(unbound))?;
        }
        let bound = Bound { library: Rc::clone(opened), name: name.clone(), signature };
        Ok(CFunction::class().wrap_opaque(bound).cast())
    }

    /// Whether it has a symbol called `name`.
    pub fn has_symbol(&self, name: &Str) -> Result<bool> {
        using(self.opened()?, CLOSED, |library| Ok(library.check(name.as_str()).is_ok()))
    }

    /// Unloads it, after which its functions throw.
    pub fn close(&self) -> Result<()> {
        self.opened()?.take();
        Ok(())
    }

    fn opened(&self) -> Result<&Opened> {
        self.expect_native("CLibrary")
    }
}

/// A function of a C library.
#[library::class]
impl CFunction {
    /// Calls it. An integer that is too long for a Number goes in and comes back as a String.
    #[expect(clippy::type_complexity, reason = "the compiler reads the type as it is written")]
    pub fn call(
        &self,
        arguments: &[&Data],
    ) -> Result<Option<Either<Either<bool, f64>, Either<Str, BytesRef>>>> {
        let Bound { library, name, signature } = self.expect_native("CFunction")?;
        let (given, needed) = (arguments.len(), signature.parameters.len());
        if given != needed {
            let complaint = format!("Function '{name}' expects {needed} arguments, got {given}");
            return Err(Thrown::new(complaint));
        }
        let failed = |cause| Thrown::new(format!("C function '{name}' failed: {cause}"));
        let (arguments, result) = signature.apply(arguments).map_err(failed)?;
        // The library may write to the same stream.
        output::flush();
        let result = using(library, "CFunction belongs to a closed CLibrary", |library| {
            library.call(name.as_str(), arguments, result).map_err(failed)
        })?;
        Ok((!result.is_null()).then_some(result))
    }
}

fn using<T>(opened: &Opened, closed: &str, work: impl FnOnce(&Library) -> Result<T>) -> Result<T> {
    work(opened.borrow().as_ref().ok_or_else(|| Thrown::new(closed))?)
}
