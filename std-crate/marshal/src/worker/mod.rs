//! `std/worker`: threads that share nothing. Values pass between them as parcels.

mod mailbox;
mod thread;

use std::rc::Rc;

use zuzu_eval::compiler::source::Source;
use zuzu_eval::modules;
use zuzu_std_core::arguments::{DENIALS, denials};
use zuzu_std_core::prelude::*;

use self::thread::Inheritance;
use crate::parcel::{Parcel, Receiver};

module! {
    /// Functions that run on threads of their own, and share nothing. Values pass as copies.
    functions: functions;
    classes: Worker;
    hidden: WorkerHandle, WorkerInbox;
}

/// The slot of a handle's task.
const RESULT: usize = 0;

#[library::functions]
pub mod functions {
    use super::*;

    /// Keeps the text of a module that a worker may import.
    #[internal]
    pub fn carry(name: &Str, file: &Str, text: &Str) {
        modules::carry(
            [(name.as_str().into(), Source::new(file.as_str(), text.as_str()).into())].into(),
        );
    }
}

/// Starts workers.
#[library::class]
impl Worker {
    /// Calls a function on a new thread, with copies of `arguments`, and gives a task of its result.
    /// A named argument such as `deny_fs: true` takes a capability away there.
    #[runs_code]
    #[assigns_fields]
    #[reveals_classes]
    pub fn spawn(
        function: Callable,
        arguments: Option<Arguments>,
        #[options(DENIALS)] named: Named,
    ) -> Result<Value> {
        start("Worker.spawn", function, arguments, named, None)
    }

    /// The same as `spawn`, but the function is first given an inbox, which exchanges messages
    /// with the handle that this gives.
    #[runs_code]
    #[assigns_fields]
    #[reveals_classes]
    #[holds_resource]
    pub fn spawn_handle(
        function: Callable,
        arguments: Option<Arguments>,
        #[options(DENIALS)] named: Named,
    ) -> Result<WorkerHandle> {
        let (near, far) = mailbox::pair();
        let result = start("Worker.spawn_handle", function, arguments, named, Some(far))?;
        let handle = WorkerHandle::class().wrap_opaque(Rc::new(near));
        handle.field(RESULT).set(result);
        Ok(handle.cast())
    }
}

/// A worker as its parent sees it.
#[library::class(parts(MAIL), setup = setup)]
impl WorkerHandle {
    /// The task of the worker's result.
    pub fn result(&self) -> Value {
        self.field(RESULT).get()
    }

    /// The status of the worker's task.
    pub fn status(&self) -> Result<Str> {
        self.result().call(name!("status"), &[])?.render()
    }

    /// Whether the worker has ended.
    pub fn done(&self) -> Result<bool> {
        self.result().call(name!("done"), &[])?.is_true()
    }

    /// Stops the worker, and gives its task.
    pub fn cancel(&self, reason: Option<&Value>) -> Result<Value> {
        self.result().send(name!("cancel"), Args::new(reason.as_slice()))
    }
}

fn setup(class: ClassBuilder) -> ClassBuilder {
    class.field(Field::new("_result"))
}

/// How a worker exchanges messages with its parent.
#[library::class(parts(MAIL))]
impl WorkerInbox {}

macro_rules! parameters {
    ($($name:ident: $ty:ident;)*) => {$(
        struct $name(Value);

        impl Parameter<'_> for $name {
            const TAKES: &'static str = concat!("Value<", stringify!($ty), ">");

            fn take(value: &Value, call: &str) -> Result<Self> {
                match Type::$ty.includes(value) {
                    true => Ok(Self(value.clone())),
                    false => Err(library::expected(call, stringify!($ty), value)),
                }
            }
        }
    )*};
}

parameters! {
    Callable: Function;
    Arguments: Array;
}

fn start(
    method: &str,
    Callable(function): Callable,
    arguments: Option<Arguments>,
    named: Named,
    link: Option<mailbox::Link>,
) -> Result<Value> {
    if program::is_denied("worker") {
        return Err(Thrown::new(format!("{method} is denied by runtime policy")));
    }
    if let Some((name, value)) = named.iter().find(|(_, it)| it.as_bool().is_none()) {
        let argument = format!("{method} named argument '{name}'");
        return Err(library::expected(&argument, "Boolean", value));
    }
    let inheritance = Inheritance::with_denials(&denials(method, named)?);
    let arguments = arguments.map_or_else(|| Array::default().into(), |given| given.0);
    let request = Parcel::of(&Array::of([function, arguments]), Receiver::Worker)?;
    inheritance.start(move || work(request, link))
}

/// On the worker's thread.
fn work(request: Parcel, link: Option<mailbox::Link>) -> Result<Value> {
    let endpoint = link.map(Rc::new);
    let call = || {
        let request = request.open()?.members().unwrap_or_default();
        let inbox = endpoint.clone().map(|endpoint| WorkerInbox::class().wrap_opaque(endpoint));
        let arguments =
            Vec::from_iter(inbox.into_iter().chain(request[1].members().unwrap_or_default()));
        task::resolve(request[0].apply(Args::new(&Vec::from_iter(&arguments)))?)
    };
    let outcome = call();
    endpoint.inspect(|endpoint| endpoint.hang_up());
    outcome
}
