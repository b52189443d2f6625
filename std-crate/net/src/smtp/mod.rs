//! `std/net/smtp`: delivery of a message that the script has composed.

mod delivery;
mod failure;
mod letter;
mod sendmail;

use delivery::Smtp;
use failure::{Failure, Rejection, failure, refusal};
use letter::Letter;
use sendmail::Sendmail;
use zuzu_runtime::prelude::*;
use zuzu_std_core::arguments::{Options, construct_from, settings};
use zuzu_std_core::exports;

exports! {
    Mailer = lazy(mailer_class),
    MailResult = lazy(result_class),
}

const OPTIONS: &[&str] = &[
    "allow_insecure_auth",
    "auth",
    "host",
    "password",
    "port",
    "reject_partial",
    "sendmail_args",
    "sendmail_path",
    "smtputf8",
    "starttls",
    "submission",
    "timeout",
    "tls",
    "tls_ca",
    "tls_server_name",
    "tls_verify",
    "transport",
    "username",
];

const RESULT_FIELDS: [&str; 5] = ["transport", "accepted", "rejected", "message_id", "response"];

/// A further field, with the reason for each of `rejected`.
const REJECTIONS: &str = "rejections";

/// What became of a letter that was taken.
struct Receipt {
    accepted: Vec<String>,
    rejected: Vec<Rejection>,
    response: String,
}

fn mailer_class() -> Value {
    ClassBuilder::new("Mailer")
        .constructor(|class, args| {
            let class = zuzu_runtime::library::class_of(class);
            construct_from(class, &settings(class, args, OPTIONS)?, Args::NONE)
        })
        .static_method("capabilities", |_, args| args.exactly().map(|[]| capabilities()))
        .method("send", |this, args| task::wait(&send(this, args)?))
        .method("send_async", send)
        .build()
}

fn capabilities() -> Value {
    let report = Dict::from_iter(["smtp", "tls", "starttls", "async"].map(|name| (name, true)));
    report.insert("sendmail", !program::is_denied("proc") && sendmail::installed().is_some());
    report.insert(
        "auth",
        delivery::MECHANISMS.into_iter().map(|(name, _)| Value::from(name)).collect::<Array>(),
    );
    report.into()
}

fn send(this: &Value, args: Args) -> Result<Value> {
    let ([from, to, headers, body], [options]) = args.with_optional()?;
    let settings = this.as_object().map(|object| object.slots()).unwrap_or_default();
    Options::checked("Mailer.send", options, OPTIONS)?
        .entries()
        .into_iter()
        .for_each(|(name, value)| settings.insert(name, value));
    let settings = Options::new(Some(&settings.into()));

    let letter = Letter::new(from, to, headers, body, settings.flag("smtputf8", false)?)?;
    let (id, server) = (letter.id.clone(), Smtp::new(&settings)?);
    let transport = settings.text("transport")?.map_or("smtp".into(), |name| name.to_lower());
    let program = match transport.as_str() {
        "smtp" => None,
        "sendmail" => Some(Sendmail::new(&settings)?),
        _ => return Err(refusal("unsupported", "transport must be 'smtp' or 'sendmail'")),
    };
    Ok(task::blocking_to_the_end(
        move |cancellation| match program {
            Some(program) => program.deliver(&letter),
            None => server.deliver(&letter, cancellation),
        },
        move |receipt| {
            receipt.map_or_else(Failure::throw, |receipt| result(transport, id, receipt))
        },
    ))
}

fn result(transport: Str, id: Option<String>, receipt: Receipt) -> Result<Value> {
    let list =
        |addresses: Vec<String>| addresses.into_iter().map(Value::from).collect::<Array>().into();
    let values: [Value; 5] = [
        transport.into(),
        list(receipt.accepted),
        list(receipt.rejected.iter().map(|it| it.address.clone()).collect()),
        id.map(Value::from).into(),
        receipt.response.into(),
    ];
    let result = exports::MailResult.class().blank_instance();
    if let Some(object) = result.as_object() {
        let mut fields = RESULT_FIELDS.into_iter().zip(values);
        fields.try_for_each(|(name, value)| object.set_slot(&name.into(), value))?;
        object.set_slot(&REJECTIONS.into(), Rejection::list(&receipt.rejected))?;
    }
    Ok(result)
}

fn result_class() -> Value {
    let slots = |this: &Value| this.as_object().map(|object| object.slots()).unwrap_or_default();
    let getter = |class: ClassBuilder, name: &'static str| {
        class.method(name, move |this, args| {
            args.exactly().map(|[]| slots(this).get(&name.into()).into())
        })
    };
    RESULT_FIELDS
        .into_iter()
        .chain([REJECTIONS])
        .fold(ClassBuilder::new("MailResult"), getter)
        .method("to_Dict", move |this, args| {
            let ([], fields) = (args.exactly()?, slots(this).entries().into_iter());
            Ok(fields.filter(|(name, _)| name.as_str() != REJECTIONS).collect::<Dict>().into())
        })
        .build()
}
