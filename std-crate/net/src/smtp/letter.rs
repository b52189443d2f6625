//! A message and its envelope, checked so that no part can pass for a command or another header.

use zuzu_std_core::prelude::*;

use super::refusal;

pub struct Letter {
    pub from: String,
    pub to: Vec<String>,
    pub id: Option<String>,
    /// The headers, a blank line and the body.
    pub text: Vec<u8>,
}

/// The argument that has the headers, in their order.
pub struct Headers<'a>(&'a PairList);

impl<'a> Parameter<'a> for Headers<'a> {
    const TAKES: &'static str = "Data<PairList>";

    fn take(value: &'a Value, _: &str) -> Result<Self> {
        value.unwrapped().as_pair_list().map(Self).ok_or_else(|| {
            let complaint = format!("headers expects PairList, got {}", value.type_name());
            refusal("invalid_headers", complaint)
        })
    }
}

/// The argument that has the body.
pub struct Body<'a>(&'a [u8]);

impl<'a> Parameter<'a> for Body<'a> {
    const TAKES: &'static str = "Data<BinaryString>";

    fn take(value: &'a Value, _: &str) -> Result<Self> {
        Parameter::take(value, "Mailer.send body").map(Self)
    }
}

impl Letter {
    pub fn new(
        from: &Value,
        to: &Value,
        headers: Headers,
        body: Body,
        allows_utf8: bool,
    ) -> Result<Self> {
        let address = |value: &Value| address(value.render()?.as_str(), allows_utf8);
        let to = to.members().unwrap_or_else(|| vec![to.clone()]);
        let to = to.iter().map(address).collect::<Result<Vec<_>>>()?;
        if to.is_empty() {
            return Err(refusal("invalid_address", "at least one envelope recipient is required"));
        }
        let (mut text, mut id) = (Vec::new(), None);
        for (name, value) in headers.0.entries() {
            let value =
                header(name.as_str(), &value).map_err(|it| refusal("invalid_headers", it))?;
            if name.as_str().eq_ignore_ascii_case("message-id") {
                id.get_or_insert_with(|| String::from_utf8_lossy(value).into_owned());
            }
            text.extend([name.as_str().as_bytes(), b": ", value, b"\r\n"].concat());
        }
        text.extend(b"\r\n".iter().chain(body.0));
        Ok(Self { from: address(from)?, to, id, text })
    }

    /// The text with CR and LF only in pairs, as SMTP demands (RFC 5321, section 2.3.8). Servers
    /// disagree on whether one alone ends a line, and so on what a dot after it means.
    pub fn lines(&self) -> Vec<u8> {
        let mut lines = Vec::with_capacity(self.text.len());
        let mut bytes = self.text.iter().copied().peekable();
        while let Some(byte) = bytes.next() {
            match byte {
                b'\r' | b'\n' => {
                    bytes.next_if(|&next| [byte, next] == *b"\r\n");
                    lines.extend(b"\r\n");
                }
                _ => lines.push(byte),
            }
        }
        lines
    }
}

fn address(text: &str, allows_utf8: bool) -> Result<String> {
    let complaint = if text.is_empty() {
        "envelope address must not be empty"
    } else if text.contains(char::is_control) {
        "envelope address contains a control character"
    } else if text.contains(['<', '>']) {
        "envelope address must not contain angle brackets"
    } else if !text.is_ascii() && !allows_utf8 {
        "non-ASCII envelope addresses require smtputf8: true"
    } else {
        return Ok(text.into());
    };
    Err(refusal("invalid_address", complaint))
}

fn header<'a>(name: &str, value: &'a Value) -> Result<&'a [u8], String> {
    if name.is_empty() || !name.bytes().all(|byte| byte.is_ascii_graphic() && byte != b':') {
        return Err(format!("invalid header name '{name}'"));
    }
    let bytes = match value.kind() {
        Kind::Str(text) => text.as_str().as_bytes(),
        Kind::Bytes(bytes) => bytes,
        _ => {
            return Err(format!(
                "header '{name}' expects String or BinaryString, got {}",
                value.type_name()
            ));
        }
    };
    match bytes.iter().any(|byte| b"\r\n".contains(byte)) {
        true => Err(format!("header '{name}' value must not contain CR or LF")),
        false => Ok(bytes),
    }
}
