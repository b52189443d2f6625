//! The methods of a Config that take a path.

use zuzu_std_core::prelude::*;
use zuzu_std_paths::path_z::exports::ZPath;

use super::Config;

/// Methods that take a path first, and hand the rest to the method of that name that the path has.
macro_rules! through_path {
    ($($(#[$($attribute:tt)+])+ $name:ident($($required:ident),*; $($optional:ident),*);)*) => {
        #[library::methods(BY_PATH)]
        impl Config {$(
            $(#[$($attribute)+])+
            pub fn $name(
                &self,
                path: &Value,
                $($required: &Value,)*
                $($optional: Option<&Value>,)*
            ) -> Result<Value> {
                let data = self.raw();
                let arguments = [Some(&data), $(Some($required),)* $($optional,)*];
                let arguments = Vec::from_iter(arguments.into_iter().flatten());
                compile(path)?.call_named(stringify!($name), Args::new(&arguments))
            }
        )*}
    };
}

through_path! {
    /// Every setting that a path matches.
    #[name("query", "select", "get_all")]
    query(;);
    /// The first setting that a path matches, or `fallback` if there is none.
    #[name("first", "get")]
    first(; fallback);
    /// Whether a path matches any setting.
    exists(;);
    /// Assigns to the first setting that a path matches. It throws if there is none.
    #[assigns_fields] #[weakens]
    assign_first(value; operator, weak);
    /// Assigns to every setting that a path matches.
    #[assigns_fields] #[weakens]
    assign_all(value; operator, weak);
    /// Assigns to the first setting that a path matches, and tells whether there was one.
    #[assigns_fields] #[weakens]
    assign_maybe(value; operator, weak);
    /// A function that reads and writes the first setting that a path matches. It throws if there is
    /// none.
    #[assigns_fields] #[weakens]
    ref_first(;);
    /// For each setting that a path matches, a function that reads and writes it.
    #[assigns_fields] #[weakens]
    ref_all(;);
    /// A function that reads and writes the first setting that a path matches, or null.
    #[assigns_fields] #[weakens]
    ref_maybe(;);
}

#[library::methods(REQUIRING)]
impl Config {
    /// The first setting that a path matches. If there is none it throws, with any `message`.
    pub fn require(&self, path: &Value, message: Option<&Value>) -> Result<Value> {
        if self.call(name!("exists"), &[path])?.is_true()? {
            return self.call(name!("get"), &[path]);
        }
        match message {
            Some(message) if message.is_true()? => die(message),
            _ => Err(Thrown::new(format!(
                "std/config required setting not found at '{}'",
                path.render()?
            ))),
        }
    }
}

/// Text is always a ZPath, whichever language the `@` operators are using.
pub fn compile(path: &Value) -> Result<Value> {
    if path.can(name!("query")) {
        return Ok(path.clone());
    }
    let _scope = props::enter();
    path::use_language(&ZPath::CLASS.value());
    path::compile(&path.to_str()?.into(), ZPath::CLASS)
}
