//! `std/net/smtp`: delivery of a message that the script has composed.

mod delivery;
mod failure;
mod letter;
mod sendmail;

use delivery::Smtp;
use failure::{Failure, Rejection, failure, refusal};
use letter::{Body, Headers, Letter};
use sendmail::Sendmail;
use zuzu_std_core::arguments::configured;
use zuzu_std_core::prelude::*;

module! {
    /// Sending mail through an SMTP server or a local `sendmail`.
    classes: Mailer, MailResult;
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

/// Sends mail, with the settings that its messages share.
#[library::class]
impl Mailer {
    /// Makes one with settings that are in a Dict, or are named.
    #[constructor]
    pub fn construct(
        class: &Handle<Class>,
        #[options(OPTIONS)] settings: Options,
        #[options(OPTIONS)] named: Named,
    ) -> Result<Value> {
        configured(class, &settings, named)
    }

    /// Which transports and ways to log in can be used here.
    pub fn capabilities() -> DictRef {
        let report = Dict::from_iter(["smtp", "tls", "starttls", "async"].map(|name| (name, true)));
        report.insert("sendmail", !program::is_denied("proc") && sendmail::installed().is_some());
        report.insert(
            "auth",
            delivery::MECHANISMS.into_iter().map(|(name, _)| Value::from(name)).collect::<Array>(),
        );
        report.into()
    }

    /// Sends a message to one address or a list of them, and throws if it is not taken. The options
    /// override the mailer's settings.
    pub fn send(
        &self,
        from: &Data,
        to: &Data,
        headers: Headers,
        body: Body,
        #[options(OPTIONS)] options: Options,
    ) -> Result<MailResult> {
        task::wait(&start(self, from, to, headers, body, &options)?).map(Boxed::cast)
    }

    /// The same as `send`, as a task.
    pub fn send_async(
        &self,
        from: &Data,
        to: &Data,
        headers: Headers,
        body: Body,
        #[options(OPTIONS)] options: Options,
    ) -> Result<Value> {
        start(self, from, to, headers, body, &options)
    }
}

fn start(
    mailer: &Mailer,
    from: &Data,
    to: &Data,
    headers: Headers,
    body: Body,
    options: &Options,
) -> Result<Value> {
    let settings = slots(mailer);
    options.entries().into_iter().for_each(|(name, value)| settings.insert(name, value));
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
    let result = MailResult::class().blank_instance();
    if let Some(object) = result.as_object() {
        let mut fields = RESULT_FIELDS.into_iter().zip(values);
        fields.try_for_each(|(name, value)| object.set_slot(&name.into(), value))?;
        object.set_slot(&REJECTIONS.into(), Rejection::list(&receipt.rejected))?;
    }
    Ok(result)
}

/// What became of a message that was taken.
#[library::class]
impl MailResult {
    /// How it went: `smtp` or `sendmail`.
    pub fn transport(&self) -> Option<Value> {
        slots(self).get(&"transport".into())
    }

    /// The addresses that it was taken for.
    pub fn accepted(&self) -> Option<Value> {
        slots(self).get(&"accepted".into())
    }

    /// The addresses that were refused.
    pub fn rejected(&self) -> Option<Value> {
        slots(self).get(&"rejected".into())
    }

    /// For each address that was refused, a Dict with its `address`, `code`, `response` and
    /// whether that is `temporary`.
    pub fn rejections(&self) -> Option<Value> {
        slots(self).get(&REJECTIONS.into())
    }

    /// Its header `Message-ID`, or null.
    pub fn message_id(&self) -> Option<Value> {
        slots(self).get(&"message_id".into())
    }

    /// What the server said when it took the message.
    pub fn response(&self) -> Option<Value> {
        slots(self).get(&"response".into())
    }

    /// All of these but `rejections`, by name.
    pub fn to_Dict(&self) -> DictRef {
        slots(self).entries().into_iter().filter(|(name, _)| name.as_str() != REJECTIONS).collect()
    }
}

fn slots(instance: &Value) -> Dict {
    instance.as_object().map(|object| object.slots()).unwrap_or_default()
}
