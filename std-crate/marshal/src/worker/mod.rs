//! `std/worker`: threads that share nothing. Values pass between them as parcels.

mod mailbox;
mod thread;

use std::rc::Rc;

use zuzu_eval::modules::carry_text;
use zuzu_runtime::prelude::*;
use zuzu_std_core::arguments::expect_option;
use zuzu_std_core::exports;

use self::thread::Inheritance;
use crate::parcel::{Parcel, Receiver};

// `carry` is for generated code, and scripts cannot import it.
exports! {
    Worker = lazy(worker_class),
    carry = function(carry_text),
}

static HANDLE: Definition = Definition::lazy(handle_class);
static INBOX: Definition = Definition::lazy(|| mailbox::methods("WorkerInbox").build());

/// The slot of a handle's task.
const RESULT: usize = 0;

fn worker_class() -> Value {
    ClassBuilder::new("Worker")
        .static_method("spawn", |_, args| spawn("Worker.spawn", args, None))
        .static_method("spawn_handle", |_, args| {
            let (near, far) = mailbox::pair();
            let result = spawn("Worker.spawn_handle", args, Some(far))?;
            let handle = HANDLE.class().wrap_opaque(Rc::new(near));
            handle.field(RESULT).set(result);
            Ok(handle)
        })
        .build()
}

fn handle_class() -> Value {
    let of_result =
        |name| move |this: &Value, args: Args| this.field(RESULT).get().send(name, args);
    mailbox::methods("WorkerHandle")
        .field(Field::new("_result"))
        .method("result", |this, args| args.exactly().map(|[]| this.field(RESULT).get()))
        .method("status", of_result(name!("status")))
        .method("done", of_result(name!("done")))
        .method("cancel", of_result(name!("cancel")))
        .build()
}

fn spawn(method: &str, args: Args, link: Option<mailbox::Link>) -> Result<Value> {
    if program::is_denied("worker") {
        return Err(Thrown::new(format!("{method} is denied by runtime policy")));
    }
    let ([callable], [arguments]) = args.unnamed().with_optional()?;
    let arguments = arguments.cloned().unwrap_or_else(|| Array::default().into());
    for (value, ty) in [(callable, Type::Function), (&arguments, Type::Array)] {
        if !ty.includes(value) {
            let (wanted, found) = (ty.name(), value.type_name());
            return Err(Thrown::type_error(format!("{method} expects {wanted}, got {found}")));
        }
    }
    let inheritance = Inheritance::with_denials(&denials(method, args)?);
    let request = Parcel::of(&Array::of([callable.clone(), arguments]), Receiver::Worker)?;
    inheritance.start(move || work(request, link))
}

fn denials<'a>(method: &str, args: Args<'a>) -> Result<Vec<&'a str>> {
    let options = program::CAPABILITIES.map(|capability| format!("deny_{capability}"));
    let options = options.each_ref().map(String::as_str);
    for (name, _) in args.all_named() {
        expect_option(method, name.as_str(), &options)?;
    }
    if let Some((name, value)) = args.all_named().iter().find(|(_, it)| it.as_bool().is_none()) {
        let found = value.type_name();
        let message = format!("{method} named argument '{name}' expects Boolean, got {found}");
        return Err(Thrown::type_error(message));
    }
    zuzu_std_core::arguments::denials(method, args)
}

/// On the worker's thread.
fn work(request: Parcel, link: Option<mailbox::Link>) -> Result<Value> {
    let endpoint = link.map(Rc::new);
    let call = || {
        let request = request.open()?.members().unwrap_or_default();
        let inbox = endpoint.clone().map(|endpoint| INBOX.class().wrap_opaque(endpoint));
        let arguments =
            Vec::from_iter(inbox.into_iter().chain(request[1].members().unwrap_or_default()));
        task::resolve(request[0].apply(Args::new(&Vec::from_iter(&arguments)))?)
    };
    let outcome = call();
    endpoint.inspect(|endpoint| endpoint.hang_up());
    outcome
}
