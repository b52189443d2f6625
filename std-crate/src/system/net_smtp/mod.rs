//! `std/net/smtp`: delivery of a message that the script has composed.

mod letter;
mod sendmail;
mod smtp;

use std::fmt::Display;

use zuzu_runtime::prelude::*;

use super::arguments::{Options, construct_from, settings};
use letter::Letter;
use sendmail::Sendmail;
use smtp::Smtp;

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
    "tls_server_name",
    "tls_verify",
    "transport",
    "username",
];

const RESULT_FIELDS: [&str; 5] = ["transport", "accepted", "rejected", "message_id", "response"];

/// What became of a letter that was taken.
struct Receipt {
    accepted: Vec<String>,
    rejected: Vec<String>,
    response: String,
}

/// The text of an exception, which can be made on any thread.
struct Failure(String);

/// Scripts tell failures apart by the category that starts their messages.
fn failure(category: &str, cause: impl Display) -> Failure {
    Failure(format!("mail.{category}: {cause}"))
}

/// The same, on the script's thread.
fn refusal(category: &str, cause: impl Display) -> Thrown {
    Thrown::new(failure(category, cause).0)
}

fn mailer_class() -> Value {
    ClassBuilder::new("Mailer")
        .constructor(|class, args| {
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
        smtp::MECHANISMS.into_iter().map(|(name, _)| Value::from(name)).collect::<Array>(),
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
    Ok(task::blocking(
        move |_| {
            program.map_or_else(|| server.deliver(&letter), |program| program.deliver(&letter))
        },
        move |receipt| result(transport, id, receipt.map_err(|failure| Thrown::new(failure.0))?),
    ))
}

fn result(transport: Str, id: Option<String>, receipt: Receipt) -> Result<Value> {
    let list =
        |addresses: Vec<String>| addresses.into_iter().map(Value::from).collect::<Array>().into();
    let values: [Value; 5] = [
        transport.into(),
        list(receipt.accepted),
        list(receipt.rejected),
        id.map(Value::from).into(),
        receipt.response.into(),
    ];
    let result = exports::MailResult.class().blank_instance();
    if let Some(object) = result.as_object() {
        let mut fields = RESULT_FIELDS.into_iter().zip(values);
        fields.try_for_each(|(name, value)| object.set_slot(&name.into(), value))?;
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
        .fold(ClassBuilder::new("MailResult"), getter)
        .method("to_Dict", move |this, args| args.exactly().map(|[]| slots(this).into()))
        .build()
}
