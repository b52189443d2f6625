//! Why a letter was not taken, and whether it may be later.

use std::fmt::Display;

use zuzu_runtime::prelude::*;

/// What an exception will say. It can be made on any thread.
pub struct Failure {
    message: String,
    /// Of the server's reply, if there was one.
    pub code: Option<u16>,
    /// Whether the other side said that a later try may succeed.
    pub is_temporary: bool,
    rejections: Vec<Rejection>,
}

/// A server's answer to a recipient that it would not take.
pub struct Rejection {
    pub address: String,
    pub code: u16,
    pub response: String,
}

/// Scripts tell failures apart by the category that starts their messages.
pub fn failure(category: &str, cause: impl Display) -> Failure {
    let message = format!("mail.{category}: {cause}");
    Failure { message, code: None, is_temporary: false, rejections: Vec::new() }
}

/// The same, on the script's thread.
pub fn refusal(category: &str, cause: impl Display) -> Thrown {
    Thrown::new(failure(category, cause).message)
}

fn is_temporary(code: u16) -> bool {
    code / 100 == 4
}

impl Failure {
    pub fn with_code(self, code: Option<u16>) -> Self {
        Self { code, is_temporary: code.is_some_and(is_temporary), ..self }
    }

    /// It is temporary if any of them is, so that no letter is given up that could still arrive.
    pub fn of_recipients(summary: &str, rejections: Vec<Rejection>) -> Self {
        let each = rejections.iter().map(|it| format!("<{}> {}", it.address, it.response));
        let cause = format!("{summary}: {}", Vec::from_iter(each).join("; "));
        let code = rejections.iter().map(|it| it.code).min_by_key(|&code| !is_temporary(code));
        Self { rejections, ..failure("recipient", cause).with_code(code) }
    }

    pub fn throw(self) -> Result<Value> {
        let thrown = Thrown::new(self.message);
        let exception = thrown.thrown_value();
        exception.set_key(&text!("code"), self.code.map(f64::from).into())?;
        exception.set_key(&text!("temporary"), self.is_temporary.into())?;
        exception.set_key(&super::REJECTIONS.into(), Rejection::list(&self.rejections))?;
        Err(thrown)
    }
}

impl Rejection {
    pub fn list(rejections: &[Self]) -> Value {
        let describe = |it: &Self| {
            Value::from(Dict::from_iter([
                ("address", Value::from(it.address.as_str())),
                ("code", f64::from(it.code).into()),
                ("temporary", is_temporary(it.code).into()),
                ("response", it.response.as_str().into()),
            ]))
        };
        rejections.iter().map(describe).collect::<Array>().into()
    }
}
