//! `PasswordHash`, and the text in which a hash is stored.

use base64::Engine;
use base64::engine::GeneralPurpose;
use base64::prelude::{BASE64_STANDARD_NO_PAD, BASE64_URL_SAFE_NO_PAD};
use subtle::ConstantTimeEq;
use zuzu_std_core::prelude::*;

use super::arguments::{Call, EncodedHash, Password, Whole};
use super::random;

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
type Work<T> = Box<dyn FnOnce() -> Result<T, String> + Send>;

/// Slow hashes of passwords, by `pbkdf2-sha256`, `argon2id` or `scrypt`.
#[library::class]
impl PasswordHash {
    /// The algorithm that is used unless another is asked for.
    pub fn default_algorithm() -> Str {
        DEFAULT_ALGORITHM.into()
    }

    /// Text to store in place of a password. It holds the algorithm, the cost and the salt too.
    pub fn hash(password: Password, #[options(OPTIONS)] options: Options) -> Result<Str> {
        at_once(hash(Call("PasswordHash.hash"), password, &options)?).map(Str::from)
    }

    /// The same as `hash`, as a task that works on another thread.
    pub fn hash_async(password: Password, #[options(OPTIONS)] options: Options) -> Result<Value> {
        Ok(on_a_thread(hash(Call("PasswordHash.hash_async"), password, &options)?, Value::from))
    }

    /// Whether this is the password that a stored hash was made of.
    pub fn verify(password: Password, encoded_hash: EncodedHash) -> Result<bool> {
        at_once(verify(password, encoded_hash))
    }

    /// The same as `verify`, as a task that works on another thread.
    pub fn verify_async(password: Password, encoded_hash: EncodedHash) -> Result<Value> {
        Ok(on_a_thread(verify(password, encoded_hash), Value::from))
    }

    /// A key that is made from a password and the option `salt`, which must be given.
    pub fn derive_key(
        password: Password,
        #[options(OPTIONS)] options: Options,
    ) -> Result<BytesRef> {
        at_once(derive_key(Call("PasswordHash.derive_key"), password, &options)?).map(BytesRef::new)
    }

    /// The same as `derive_key`, as a task that works on another thread.
    pub fn derive_key_async(
        password: Password,
        #[options(OPTIONS)] options: Options,
    ) -> Result<Value> {
        let work = derive_key(Call("PasswordHash.derive_key_async"), password, &options)?;
        Ok(on_a_thread(work, Value::bytes))
    }

    /// Whether a stored hash is unreadable, of another algorithm, or weaker than `hash` would make
    /// with these options.
    pub fn needs_rehash(
        encoded_hash: EncodedHash,
        #[options(OPTIONS)] options: Options,
    ) -> Result<bool> {
        let wanted = Recipe::asked_for(Call("PasswordHash.needs_rehash"), &options, Vec::new())?;
        Ok(Recipe::read(encoded_hash.0).is_none_or(|(stored, _)| stored.falls_short_of(&wanted)))
    }
}

fn at_once<T>(work: Work<T>) -> Result<T> {
    work().map_err(failure)
}

fn on_a_thread<T: Send + 'static>(work: Work<T>, boxed: fn(T) -> Value) -> Value {
    task::blocking(|_| work(), move |outcome| outcome.map(boxed).map_err(failure))
}

fn failure(cause: String) -> Thrown {
    Thrown::new(format!("PasswordHash failed: {cause}"))
}

fn hash(call: Call, password: Password, options: &Options) -> Result<Work<String>> {
    let salt = match options.get("salt") {
        Some(salt) => call.bytes(Some(&salt), "salt")?.to_vec(),
        None => random::bytes(SALT_BYTES)?,
    };
    let (password, recipe) = (password.0.to_owned(), Recipe::asked_for(call, options, salt)?);
    Ok(Box::new(move || recipe.derive(&password).map(|key| recipe.write(&key))))
}

fn derive_key(call: Call, password: Password, options: &Options) -> Result<Work<Vec<u8>>> {
    let salt = call.bytes(options.get("salt").as_ref(), "salt")?.to_vec();
    let (password, recipe) = (password.0.to_owned(), Recipe::asked_for(call, options, salt)?);
    Ok(Box::new(move || recipe.derive(&password)))
}

fn verify(password: Password, encoded_hash: EncodedHash) -> Work<bool> {
    let (password, stored) = (password.0.to_owned(), Recipe::read(encoded_hash.0));
    let matches = move |(recipe, hash): (Recipe, Vec<u8>)| {
        recipe.derive(&password).is_ok_and(|key| key.ct_eq(&hash).into())
    };
    Box::new(move || Ok(stored.is_some_and(matches)))
}

impl Recipe {
    fn asked_for(call: Call, options: &Options, salt: Vec<u8>) -> Result<Recipe> {
        let number = |name: &str, default: u32| {
            options.get(name).map_or(Ok(default), |value| {
                let what = format!("option '{name}' to be a positive integer");
                call.integer(Whole::of(&value), 1..=u32::MAX.into(), &what)
                    .map(|number| number as u32)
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
