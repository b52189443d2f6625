//! `PasswordHash`, and the text in which a hash is stored.

use base64::Engine;
use base64::engine::GeneralPurpose;
use base64::prelude::{BASE64_STANDARD_NO_PAD, BASE64_URL_SAFE_NO_PAD};
use subtle::ConstantTimeEq;
use zuzu_runtime::prelude::*;
use zuzu_std_core::arguments::Options;

use super::{Call, Methods, random};

const DEFAULT_ALGORITHM: &str = "pbkdf2-sha256";
/// Those of every algorithm, and then the [`COSTS`].
const OPTIONS: &[&str] = &[
    "algorithm",
    "length",
    "salt",
    "cost",
    "iterations",
    "log_n",
    "memory",
    "p",
    "parallelism",
    "r",
];
const COSTS: &[&str] = OPTIONS.split_at(3).1;
const SALT_BYTES: usize = 16;
const HASH_BYTES: u32 = 32;
/// The most that a derivation may use or give. RFC 9106 recommends nothing larger.
const MOST_MEMORY: u128 = 2 << 30;

#[derive(Clone, Copy)]
enum Cost {
    Pbkdf2 { iterations: u32 },
    Argon2id { kibibytes: u32, iterations: u32, lanes: u32 },
    Scrypt { log_n: u32, r: u32, p: u32 },
}

/// All that a key is derived from, but for the password.
struct Recipe {
    cost: Cost,
    length: u32,
    salt: Vec<u8>,
}

/// The slow part of a call, which can run on any thread.
type Work = Box<dyn FnOnce() -> Result<Answer, String> + Send>;

enum Answer {
    Hash(String),
    Key(Vec<u8>),
    Matches(bool),
}

pub fn password_class() -> Value {
    Methods::of("PasswordHash")
        .function("default_algorithm", 0, |_| Ok(DEFAULT_ALGORITHM.into()))
        .function("hash", 2, |call| answer(hash(call)?()))
        .function("hash_async", 2, |call| hash(call).map(on_a_thread))
        .function("verify", 2, |call| answer(verify(call)?()))
        .function("verify_async", 2, |call| verify(call).map(on_a_thread))
        .function("derive_key", 2, |call| answer(derive_key(call)?()))
        .function("derive_key_async", 2, |call| derive_key(call).map(on_a_thread))
        .function("needs_rehash", 2, |call| {
            let stored = Recipe::read(call.text(call.given(0), "encoded_hash")?);
            let wanted = Recipe::asked_for(call, &call.options(1, OPTIONS)?, Vec::new())?;
            Ok(stored.is_none_or(|(stored, _)| stored.falls_short_of(&wanted)).into())
        })
        .build()
}

fn on_a_thread(work: Work) -> Value {
    task::blocking(|_| work(), answer)
}

fn answer(outcome: Result<Answer, String>) -> Result<Value> {
    Ok(match outcome.map_err(|cause| Thrown::new(format!("PasswordHash failed: {cause}")))? {
        Answer::Hash(text) => text.into(),
        Answer::Key(key) => Value::bytes(key),
        Answer::Matches(truth) => truth.into(),
    })
}

fn password(call: &Call) -> Result<String> {
    call.text(call.given(0), "password").map(String::from)
}

fn hash(call: &Call) -> Result<Work> {
    let (password, options) = (password(call)?, call.options(1, OPTIONS)?);
    let salt = match options.get("salt") {
        Some(salt) => call.bytes(Some(&salt), "salt")?.to_vec(),
        None => random::bytes(SALT_BYTES)?,
    };
    let recipe = Recipe::asked_for(call, &options, salt)?;
    Ok(Box::new(move || recipe.derive(&password).map(|key| Answer::Hash(recipe.write(&key)))))
}

fn derive_key(call: &Call) -> Result<Work> {
    let (password, options) = (password(call)?, call.options(1, OPTIONS)?);
    let salt = call.bytes(options.get("salt").as_ref(), "salt")?.to_vec();
    let recipe = Recipe::asked_for(call, &options, salt)?;
    Ok(Box::new(move || recipe.derive(&password).map(Answer::Key)))
}

fn verify(call: &Call) -> Result<Work> {
    let password = password(call)?;
    let stored = Recipe::read(call.text(call.given(1), "encoded_hash")?);
    let matches = move |(recipe, hash): (Recipe, Vec<u8>)| {
        recipe.derive(&password).is_ok_and(|key| key.ct_eq(&hash).into())
    };
    Ok(Box::new(move || Ok(Answer::Matches(stored.is_some_and(matches)))))
}

impl Recipe {
    fn asked_for(call: &Call, options: &Options, salt: Vec<u8>) -> Result<Recipe> {
        let number = |name: &str, default: u32| {
            options.get(name).map_or(Ok(default), |value| {
                let what = format!("option '{name}' to be a positive integer");
                call.integer(Some(&value), 1..=u32::MAX.into(), &what).map(|number| number as u32)
            })
        };
        let algorithm = call.option_word(options, "algorithm")?;
        let cost = match algorithm.as_deref().unwrap_or(DEFAULT_ALGORITHM) {
            DEFAULT_ALGORITHM => Cost::Pbkdf2 { iterations: number("iterations", 600_000)? },
            "argon2id" => Cost::Argon2id {
                kibibytes: number("memory", 19_456)?,
                iterations: number("iterations", 2)?,
                lanes: number("parallelism", 1)?,
            },
            "scrypt" => {
                let log_n = match number("cost", 0)? {
                    0 => number("log_n", 17)?,
                    cost if cost.is_power_of_two() => cost.ilog2(),
                    _ => return Err(call.refusal("option 'cost' must be a power of two")),
                };
                Cost::Scrypt { log_n, r: number("r", 8)?, p: number("p", 1)? }
            }
            other => {
                let complaint = format!("password hash algorithm '{other}' is not available");
                return Err(call.refusal(complaint));
            }
        };
        let is_idle = |name: &str| options.get(name).is_some() && !cost.options().contains(&name);
        if let Some(name) = COSTS.iter().find(|name| is_idle(name)) {
            let algorithm = algorithm.as_deref().unwrap_or(DEFAULT_ALGORITHM);
            let costs = cost.options().join(", ");
            return Err(call.refusal(format_args!(
                "has no option '{name}' for {algorithm}, whose cost is set by {costs}"
            )));
        }
        Ok(Recipe { cost, length: number("length", HASH_BYTES)?, salt })
    }

    fn derive(&self, password: &str) -> Result<Vec<u8>, String> {
        if self.cost.memory().max(self.length.into()) > MOST_MEMORY {
            return Err("these parameters need more than 2 GiB of memory".into());
        }
        let (password, mut key) = (password.as_bytes(), vec![0; self.length as usize]);
        match self.cost {
            Cost::Pbkdf2 { iterations } => {
                pbkdf2::pbkdf2_hmac::<sha2::Sha256>(password, &self.salt, iterations, &mut key);
            }
            Cost::Argon2id { kibibytes, iterations, lanes } => {
                // The crate multiplies the lanes before it has checked them.
                let lanes = lanes.min(argon2::Params::MAX_P_COST + 1);
                argon2::Params::new(kibibytes, iterations, lanes, Some(key.len()))
                    .map(argon2::Argon2::from)
                    .and_then(|argon2| argon2.hash_password_into(password, &self.salt, &mut key))
                    .map_err(|error| format!("Argon2id: {error}"))?;
            }
            Cost::Scrypt { log_n, r, p } => {
                let cost = scrypt::Params::new(log_n as u8, r, p).map_err(|it| it.to_string())?;
                scrypt::scrypt(password, &self.salt, &cost, &mut key)
                    .map_err(|it| it.to_string())?;
            }
        }
        Ok(key)
    }

    fn falls_short_of(&self, wanted: &Recipe) -> bool {
        let ((name, costs), (wanted_name, wanted_costs)) = (self.cost.parts(), wanted.cost.parts());
        name != wanted_name
            || self.length < wanted.length
            || costs.iter().zip(&wanted_costs).any(|(cost, wanted)| cost < wanted)
    }

    fn write(&self, hash: &[u8]) -> String {
        let (name, length) = (self.cost.parts().0, self.length);
        let cost = match self.cost {
            Cost::Pbkdf2 { iterations } => format!("i={iterations},l={length}"),
            Cost::Argon2id { kibibytes, iterations, lanes } => {
                format!("m={kibibytes},t={iterations},p={lanes}")
            }
            Cost::Scrypt { log_n, r, p } => format!("ln={log_n},r={r},p={p},l={length}"),
        };
        let [salt, hash] = [&self.salt, hash].map(|bytes| self.cost.alphabet().encode(bytes));
        format!("{name}${cost}${salt}${hash}")
    }

    /// The recipe of a stored hash, and the key that it gave.
    fn read(text: &str) -> Option<(Recipe, Vec<u8>)> {
        let mut fields = text.rsplitn(4, '$');
        let [hash, salt, cost, name] = [(); 4].map(|()| fields.next().unwrap_or_default());
        let number = |name: &str| {
            let mut values =
                cost.split(',').filter_map(|it| it.strip_prefix(name)?.strip_prefix('='));
            values.next()?.parse::<u32>().ok().filter(|&number| number > 0)
        };
        let cost = match name {
            PBKDF2 => Cost::Pbkdf2 { iterations: number("i")? },
            ARGON2ID => Cost::Argon2id {
                kibibytes: number("m")?,
                iterations: number("t")?,
                lanes: number("p")?,
            },
            SCRYPT => Cost::Scrypt { log_n: number("ln")?, r: number("r")?, p: number("p")? },
            _ => return None,
        };
        let (salt, hash) = (cost.alphabet().decode(salt).ok()?, cost.alphabet().decode(hash).ok()?);
        let length = u32::try_from(hash.len()).ok().filter(|&length| length > 0)?;
        (name == ARGON2ID || number("l")? == length)
            .then_some((Recipe { cost, length, salt }, hash))
    }
}

const PBKDF2: &str = "$zuzu-pbkdf2-sha256$v=1";
const ARGON2ID: &str = "$argon2id$v=19";
const SCRYPT: &str = "$scrypt";

impl Cost {
    /// How a stored hash starts, and the parameters, each of which is stronger if it is larger.
    fn parts(self) -> (&'static str, [u32; 3]) {
        match self {
            Cost::Pbkdf2 { iterations } => (PBKDF2, [iterations, 0, 0]),
            Cost::Argon2id { kibibytes, iterations, lanes } => {
                (ARGON2ID, [kibibytes, iterations, lanes])
            }
            Cost::Scrypt { log_n, r, p } => (SCRYPT, [log_n, r, p]),
        }
    }

    fn options(self) -> &'static [&'static str] {
        match self {
            Cost::Pbkdf2 { .. } => &["iterations"],
            Cost::Argon2id { .. } => &["iterations", "memory", "parallelism"],
            Cost::Scrypt { .. } => &["cost", "log_n", "p", "r"],
        }
    }

    fn alphabet(self) -> &'static GeneralPurpose {
        match self {
            Cost::Argon2id { .. } => &BASE64_STANDARD_NO_PAD,
            Cost::Pbkdf2 { .. } | Cost::Scrypt { .. } => &BASE64_URL_SAFE_NO_PAD,
        }
    }

    /// In bytes.
    fn memory(self) -> u128 {
        match self {
            Cost::Pbkdf2 { .. } => 0,
            Cost::Argon2id { kibibytes, .. } => u128::from(kibibytes) << 10,
            Cost::Scrypt { log_n, r, p } => {
                128 * u128::from(r) * (1_u128 << log_n.min(64)).max(p.into())
            }
        }
    }
}
