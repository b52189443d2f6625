//! Whether a request may be made again, and when.

use std::hash::{BuildHasher, RandomState};
use std::io::ErrorKind;
use std::time::{Duration, Instant};

use cookie::time::OffsetDateTime;
use ureq::Error;
use ureq::http::header::{DATE, RETRY_AFTER};
use ureq::http::{HeaderMap, StatusCode};
use zuzu_runtime::task::Cancellation;

use super::date;
use super::exchange::Reply;
use super::message::Message;

const FIRST_DELAY: Duration = Duration::from_millis(250);

/// If a server asks for more, the script gets its reply.
const LONGEST_DELAY: Duration = Duration::from_secs(120);

/// How long to wait before the next try, if there should be one. A request that may have had its
/// effect is repeated only if twice is the same as once (RFC 9110, section 9.2.2).
pub fn delay(message: &Message, outcome: &Result<Reply, Error>, retried: u32) -> Option<Duration> {
    let is_repeatable =
        message.method.is_idempotent() || message.headers.contains_key("idempotency-key");
    let asked = outcome.as_ref().ok().and_then(|reply| retry_after(&reply.headers));
    let is_due = match outcome {
        Ok(Reply { status: StatusCode::TOO_MANY_REQUESTS, .. }) => true,
        Ok(Reply { status: StatusCode::SERVICE_UNAVAILABLE, .. }) if asked.is_some() => true,
        Ok(reply) => is_repeatable && reply.status.is_server_error(),
        Err(Error::Io(error)) => match error.kind() {
            ErrorKind::ConnectionRefused => true,
            ErrorKind::ConnectionReset | ErrorKind::UnexpectedEof => is_repeatable,
            _ => false,
        },
        Err(error) => is_repeatable && matches!(error, Error::Timeout(_)),
    };
    Some(asked.unwrap_or_else(|| backoff(retried))).filter(|&it| is_due && it <= LONGEST_DELAY)
}

/// Doubles up to 32 seconds, with a random part so that clients do not all come back together.
fn backoff(retried: u32) -> Duration {
    let delay = FIRST_DELAY * (1 << retried.min(7));
    delay + delay * (RandomState::new().hash_one(()) % 250) as u32 / 1000
}

/// A date is counted by the server's clock, if it shows that.
fn retry_after(headers: &HeaderMap) -> Option<Duration> {
    let text = |name| headers.get(name)?.to_str().ok();
    let asked = text(RETRY_AFTER)?;
    if let Ok(seconds) = asked.parse::<f64>() {
        return (seconds >= 0.0)
            .then(|| Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX));
    }
    let now = text(DATE).and_then(date::parse).unwrap_or_else(OffsetDateTime::now_utc);
    Some((date::parse(asked)? - now).try_into().unwrap_or_default())
}

/// Says whether the request is still wanted afterwards.
pub fn wait(delay: Duration, cancellation: &Cancellation) -> bool {
    let end = Instant::now() + delay;
    while !cancellation.is_requested() {
        let Some(left) = end.checked_duration_since(Instant::now()) else { return true };
        std::thread::sleep(left.min(Duration::from_millis(20)));
    }
    false
}
