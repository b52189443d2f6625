//! The kinds of argument that these modules have in common.

use std::borrow::Cow;
use std::time::Duration;

use zuzu_runtime::Handle;
use zuzu_runtime::args::Named;
use zuzu_runtime::prelude::*;
use zuzu_runtime::thrown::nearest;

/// Data to send somewhere: a BinaryString as it is, and anything else as UTF-8 text.
pub fn bytes_of(value: &Value) -> Result<Cow<'_, [u8]>> {
    Ok(match value.kind() {
        Kind::Bytes(bytes) => bytes.into(),
        Kind::Str(text) => text.as_str().as_bytes().into(),
        _ => value.render()?.as_str().as_bytes().to_vec().into(),
    })
}

/// A time limit or a delay. There is none unless the number is positive and finite.
pub fn duration(seconds: f64) -> Option<Duration> {
    (seconds > 0.0 && seconds.is_finite())
        .then(|| Duration::from_secs_f64(seconds.min(f64::from(u32::MAX))))
}

/// Refuses an option that `owner`, such as `CSV` or `Proc.run`, would otherwise ignore.
pub fn expect_option(owner: &str, name: &str, known: &[&str]) -> Result<()> {
    expect_choice(owner, "option", name, known)
}

/// Refuses a name that is none of the `known` ones of its `sort`, such as the levels of a log.
pub fn expect_choice(owner: &str, sort: &str, name: &str, known: &[&str]) -> Result<()> {
    if known.contains(&name) {
        return Ok(());
    }
    let advice = match nearest(name, known.iter().copied()) {
        Some(meant) => format!("did you mean '{meant}'?"),
        None if known.is_empty() => "it takes none".to_owned(),
        None => format!("its {sort}s are {}", known.join(", ")),
    };
    Err(Thrown::new(format!("{owner} has no {sort} '{name}'; {advice}")))
}

/// Refuses the `names` given to a constructor that are neither `known` nor fields of the class.
fn expect_settings<'a>(
    class: &Class,
    names: impl IntoIterator<Item = &'a Str>,
    known: &[&str],
) -> Result<()> {
    names.into_iter().filter(|name| class.slot_of(name).is_none()).try_for_each(|name| {
        let fields = class.fields().iter().map(|field| field.name().as_str());
        let known: Vec<&str> = known.iter().copied().chain(fields).collect();
        expect_option(class.name().as_str(), name.as_str(), &known)
    })
}

/// What `#[options(…)]` checks a parameter with.
pub struct Known<'a> {
    call: &'a str,
    /// The class that is being constructed, whose fields are options too.
    class: Option<&'a Class>,
    names: &'a [&'a str],
}

impl<'a> Known<'a> {
    pub fn new(call: &'a str, class: Option<&'a Handle<Class>>, names: &'a [&'a str]) -> Self {
        Self { call, class: class.map(|class| &**class), names }
    }

    fn check<'k>(&self, mut given: impl Iterator<Item = &'k Str>) -> Result<()> {
        match self.class {
            Some(class) => expect_settings(class, given, self.names),
            None => given.try_for_each(|name| expect_option(self.call, name.as_str(), self.names)),
        }
    }

    pub fn check_named(&self, named: Named) -> Result<()> {
        self.check(named.iter().map(|&(name, _)| name))
    }

    pub fn options(&self, given: Option<&Value>) -> Result<Options> {
        let options = Options::any(self.call, "options", given)?;
        self.check(options.entries().iter().map(|(name, _)| name)).map(|()| options)
    }
}

/// The last of the `named` arguments that is called `name`.
pub fn named<'a>(named: Named<'a>, name: &str) -> Option<&'a Value> {
    named.iter().rev().find(|(key, _)| key.as_str() == name).map(|&(_, value)| value)
}

/// Options by name. One that is null counts as not given.
#[derive(Clone, Default)]
pub struct Options(Value);

impl Options {
    /// Anything but a Dict or a PairList has no options in it.
    pub fn new(options: Option<&Value>) -> Self {
        Self(options.map_or(Value::NULL, |options| options.unwrapped().clone()))
    }

    /// `None` for anything but a Dict or a PairList.
    pub fn of(value: &Value) -> Option<Self> {
        matches!(value.unwrapped().kind(), Kind::Dict(_) | Kind::PairList(_))
            .then(|| Self::new(Some(value)))
    }

    /// The options that were passed to `owner`, which must all be `known`.
    pub fn checked(owner: &str, options: Option<&Value>, known: &[&str]) -> Result<Self> {
        let options = Self::any(owner, "options", options)?;
        options.expect(owner, known).map(|()| options)
    }

    /// The entries, such as headers, that were passed to `owner`, which may have any names.
    pub fn any(owner: &str, what: &str, entries: Option<&Value>) -> Result<Self> {
        let Some(given) = entries.filter(|it| !it.is_null()) else { return Ok(Self::default()) };
        Self::of(given).ok_or_else(|| {
            let found = given.type_name();
            Thrown::type_error(format!("{owner} expects its {what} as a Dict, got {found}"))
        })
    }

    /// Refuses those that are not `known`.
    pub fn expect(&self, owner: &str, known: &[&str]) -> Result<()> {
        self.entries().iter().try_for_each(|(name, _)| expect_option(owner, name.as_str(), known))
    }

    pub fn get(&self, name: &str) -> Option<Value> {
        let value = match self.0.kind() {
            Kind::Dict(dict) => dict.get(&name.into()),
            Kind::PairList(list) => list.get(&name.into()),
            _ => None,
        };
        value.filter(|value| !value.is_null())
    }

    pub fn flag(&self, name: &str, default: bool) -> Result<bool> {
        self.get(name).map_or(Ok(default), |value| value.is_true())
    }

    pub fn number(&self, name: &str) -> Result<Option<f64>> {
        self.get(name).map(|value| value.to_num()).transpose()
    }

    pub fn text(&self, name: &str) -> Result<Option<Str>> {
        self.get(name).map(|value| value.render()).transpose()
    }

    /// Every entry, including those that are null.
    pub fn entries(&self) -> Vec<(Str, Value)> {
        match self.0.kind() {
            Kind::Dict(dict) => dict.entries(),
            Kind::PairList(list) => list.entries(),
            _ => Vec::new(),
        }
    }
}

/// An instance with settings that are `listed` in a Dict, and then those that are `named`. Each is a
/// field if the class has one, and otherwise becomes a slot.
pub fn configured(class: &Handle<Class>, listed: &Options, named: Named) -> Result<Value> {
    let listed = listed.entries();
    let all = listed.iter().map(|(name, value)| (name, value)).chain(named.iter().copied());
    let (fields, others): (Vec<_>, Vec<_>) =
        all.partition(|(name, _)| class.slot_of(name).is_some());
    let instance = class.blank_instance();
    others.into_iter().try_for_each(|(name, value)| instance.set_key(name, value.clone()))?;
    class.complete(instance, &fields)
}

/// A named argument for each capability.
pub const DENIALS: &[&str; program::CAPABILITIES.len()] = &[
    "deny_fs",
    "deny_net",
    "deny_perl",
    "deny_js",
    "deny_proc",
    "deny_db",
    "deny_clib",
    "deny_gui",
    "deny_worker",
];

/// The capabilities that named arguments such as `deny_fs: true` take away.
pub fn denials<'a>(function: &str, named: Named<'a>) -> Result<Vec<&'a str>> {
    let mut denied = Vec::new();
    for (name, is_denied) in named {
        let capability = name.as_str().strip_prefix("deny_");
        let capability =
            capability.filter(|capability| program::CAPABILITIES.contains(capability)).ok_or_else(
                || Thrown::new(format!("Unknown named argument '{name}' for {function}")),
            )?;
        denied.extend(is_denied.is_true()?.then_some(capability));
    }
    Ok(denied)
}
