//! A parameter: how it gets its argument, and how it is described.

use proc_macro::{TokenStream, TokenTree};

use crate::tokens::{Attribute, Error, Result, Tokens, fill, is, spelt};

/// Where in a call a parameter finds its value.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Position {
    Receiver,
    /// The class that a static method or a constructor is called on.
    Class,
    Required,
    Optional,
    Rest,
    Named,
}

/// The types that a caller passes as they are, each with what makes one of a dynamic argument.
const PASSED: [(&str, &str); 5] = [
    ("&Str", "&$0.render()?"),
    ("f64 Index", "$0.to_num()?"),
    ("bool", "$0.is_true()?"),
    ("&Value &Data &Item &Fallback &Others", "$0"),
    ("Item Fallback Fallback<Item>", "$0.clone()"),
];

pub struct Parameter {
    pub position: Position,
    /// As it is written, without its attributes.
    written: Vec<TokenTree>,
    name: TokenTree,
    /// Its type, inside any `Option`.
    ty: Vec<TokenTree>,
    spelling: String,
    /// The names that its options may have.
    options: Option<TokenStream>,
}

impl Parameter {
    pub fn parse(tokens: &[TokenTree]) -> Result<Parameter> {
        let (attributes, written) = Attribute::leading(tokens);
        let options = attributes.into_iter().find(|it| it.name == "options").map(|it| it.value);
        let (name, whole) = match written {
            [.., this] if is(this, "self") => (this, &[][..]),
            [name, colon, ty @ ..] if is(colon, ":") => (name, ty),
            _ => return Err(Error(tokens[0].span(), "a parameter must be `name: Type`")),
        };
        let (position, ty) = match (whole, spelt(whole).as_str()) {
            ([], _) => (Position::Receiver, whole),
            (_, "&Handle<Class>") => (Position::Class, whole),
            (_, "Named") => (Position::Named, whole),
            (_, slice) if slice.starts_with("&[&") => (Position::Rest, whole),
            ([option, _, inner @ .., _], _) if is(option, "Option") => (Position::Optional, inner),
            _ if options.is_some() => (Position::Optional, whole),
            _ => (Position::Required, whole),
        };
        let (written, name, spelling) = (written.to_vec(), name.clone(), spelt(ty));
        Ok(Parameter { position, written, name, ty: ty.to_vec(), spelling, options })
    }

    pub fn name(&self) -> &TokenTree {
        &self.name
    }

    fn conversion(&self) -> Option<&'static str> {
        let has_it = |(types, _): &&(&str, _)| types.split(' ').any(|it| it == self.spelling);
        PASSED.iter().find(has_it).map(|&(_, conversion)| conversion)
    }

    /// Whether its caller passes a `&Value`, which the function itself turns into this type.
    fn is_taken_inside(&self) -> bool {
        matches!(self.position, Position::Required | Position::Optional)
            && self.conversion().is_none()
            && !self.spelling.starts_with("Fn(")
    }

    /// The parameter as the function really declares it.
    pub fn declaration(&self) -> TokenStream {
        match self.position {
            _ if !self.is_taken_inside() => self.written.tokens(),
            Position::Required => fill("$0: &::zuzu_runtime::Value", [&self.name]),
            _ => fill("$0: Option<&::zuzu_runtime::Value>", [&self.name]),
        }
    }

    /// The statement that checks it, at the start of the function that scripts know as `call`. A
    /// constructor's options may be fields of its `class` too.
    pub fn prologue(&self, call: &str, class: Option<&TokenTree>) -> TokenStream {
        if let Some(options) = &self.options {
            let class = class.map_or(fill("None", []), |class| fill("Some($0)", [class]));
            let known = fill(
                "::zuzu_std_core::arguments::Known::new($0, $1, $2)",
                [&call, &class, options],
            );
            return match self.position {
                Position::Named => fill("$1.check_named($0)?;", [&self.name, &known]),
                _ => fill("let $0: $2 = $1.options($0)?;", [&self.name, &known, &self.ty]),
            };
        }
        let template = match self.position {
            _ if !self.is_taken_inside() => "",
            Position::Required => "let $0: $1 = $library::Parameter::take($0, $2)?;",
            _ => "let $0: Option<$1> = $library::take_optional($0, $2)?;",
        };
        fill(template, [&self.name, &self.ty, &call])
    }

    /// What an entry passes, given its `this`, its `args`, and how many come before this one.
    pub fn argument(&self, index: usize) -> TokenStream {
        let index = proc_macro::Literal::usize_unsuffixed(index);
        let conversion = self.conversion().unwrap_or("$0");
        match self.position {
            Position::Receiver => fill("::zuzu_runtime::Boxed::view(this)", []),
            Position::Class => fill("$library::class_of(this)", []),
            Position::Required => fill(conversion, [&fill("given[$0]", [&index])]),
            Position::Optional => {
                let converted = fill(conversion.trim_start_matches('&'), [&fill("it", [])]);
                let lent = fill(if conversion.starts_with('&') { ".as_ref()" } else { "" }, []);
                let template = "match given.get($0) { Some(&it) => Some($1), None => None } $2";
                fill(template, [&index, &converted, &lent])
            }
            Position::Rest => fill("given.get($0..).unwrap_or_default()", [&index]),
            Position::Named => fill("args.all_named()", []),
        }
    }

    /// Its `library::Argument`, unless it is the receiver.
    pub fn description(&self) -> TokenStream {
        if self.position == Position::Receiver {
            return TokenStream::new();
        }
        let (ty, of) = match self.is_taken_inside() && self.options.is_none() {
            true => {
                let of = self.spelling.split_once('<').map_or("", |(_, of)| &of[..of.len() - 1]);
                (fill("<$0 as $library::Parameter>::TAKES", [&self.ty]), of)
            }
            false => (self.spelling.as_str().tokens(), ""),
        };
        let name = self.name.to_string();
        let name = name.trim_start_matches("r#").trim_start_matches('_');
        let is_optional =
            fill(if self.position == Position::Optional { "true" } else { "false" }, []);
        let options = self.options.as_ref().map_or(fill("None", []), |it| fill("Some($0)", [it]));
        let template =
            "$library::Argument { name: $0, ty: $1, of: $2, is_optional: $3, options: $4 },";
        fill(template, [&name, &ty, &of, &is_optional, &options])
    }
}
