//! A `pub fn` that scripts can call: its entry, and its signature.

use proc_macro::{Delimiter, Literal, TokenStream, TokenTree};

use crate::parameter::{Parameter, Position};
use crate::tokens::{
    Attribute, Error, Result, Tokens, fill, flat, group, is, listed, spelt, with_contents,
};

/// The attributes that say what sort of thing a function is to a script.
const SORTS: [&str; 3] = ["constant", "constructor", "variable"];

/// The attributes that are only passed on to the compiler.
pub const MARKS: [&str; 15] = [
    "assigns_fields",
    "extends_collection",
    "has_destructor",
    "holds_resource",
    "internal",
    "leaves_gaps",
    "needs_driver",
    "opens",
    "removes",
    "reveals_classes",
    "runs_code",
    "sets_properties",
    "shortcut",
    "typed",
    "weakens",
];

pub struct Function {
    attributes: Vec<Attribute>,
    /// From its `pub` to its body.
    tokens: Vec<TokenTree>,
    /// Where its parameters are among those.
    list: usize,
    pub name: TokenTree,
    /// What scripts call it.
    pub names: Vec<String>,
    parameters: Vec<Parameter>,
    result: String,
}

/// The marks among `attributes`, as a slice of texts.
pub fn marks(attributes: &[Attribute]) -> TokenStream {
    let mark = |mark: &Attribute| match mark.value.is_empty() {
        true => fill("$0,", [&&*mark.name]),
        false => fill("concat!($0, '=', $1),", [&&*mark.name, &mark.value]),
    };
    let marks = attributes.iter().filter(|it| MARKS.contains(&&*it.name)).map(mark);
    fill("&[$0]", [&TokenStream::from_iter(marks)])
}

impl Function {
    /// Any other item than a `pub fn` gives `None`.
    pub fn parse(item: &[TokenTree]) -> Result<Option<Function>> {
        let (attributes, tokens) = Attribute::leading(item);
        let [public, keyword, name, rest @ ..] = tokens else { return Ok(None) };
        if !is(public, "pub") || !is(keyword, "fn") {
            return Ok(None);
        }
        let lists = rest.iter().map(|it| group(it, Delimiter::Parenthesis)).enumerate();
        let Some((at, list)) = lists.filter_map(|(at, list)| Some((at, list?))).next() else {
            return Ok(None);
        };
        if Attribute::doc(&attributes).is_none() {
            return Err(Error(name.span(), "what scripts can call needs a doc comment"));
        }
        let given = attributes.iter().filter(|it| it.name == "name");
        let given = given.flat_map(|it| listed(it.value.clone())).map(|it| spelt(&it));
        let mut names = Vec::from_iter(given.map(|it| it.trim_matches('"').to_owned()));
        if names.is_empty() {
            names.push(name.to_string().trim_start_matches("r#").into());
        }
        let result = rest[at + 1..rest.len() - 1].get(2..).map_or("()".into(), spelt);
        let parameters = listed(list.stream());
        let parameters = parameters.iter().map(|it| Parameter::parse(it)).collect::<Result<_>>()?;
        let (tokens, name) = (tokens.to_vec(), name.clone());
        Ok(Some(Function { attributes, tokens, list: at + 3, name, names, parameters, result }))
    }

    pub fn has(&self, attribute: &str) -> bool {
        self.attributes.iter().any(|it| it.name == attribute)
    }

    /// Says that it is generic over the items of its receiver.
    pub fn mark_as_typed(&mut self) {
        self.attributes.push(Attribute::of(&flat(fill("typed", []))));
    }

    fn count(&self, position: Position) -> usize {
        self.parameters.iter().filter(|it| it.position == position).count()
    }

    /// Its variant of `library::Sort`.
    pub fn sort(&self, is_in_class: bool) -> TokenStream {
        let sort = match SORTS.iter().find(|sort| self.has(sort)) {
            Some(sort) => sort[..1].to_uppercase() + &sort[1..],
            None if self.count(Position::Receiver) > 0 => "Method".into(),
            None if is_in_class => "Static".into(),
            None => "Function".into(),
        };
        fill(&format!("$library::Sort::{sort}"), [])
    }

    /// The function itself, which takes apart and checks what its caller does not. Its messages
    /// call it by a name that begins with `prefix`.
    pub fn definition(&self, prefix: &str) -> TokenStream {
        let is_ours = |name: &str| name == "name" || SORTS.contains(&name) || MARKS.contains(&name);
        let kept = self.attributes.iter().filter(|it| !is_ours(&it.name));
        let kept: TokenStream = kept.map(|it| it.whole.clone()).collect();

        let class = self.parameters.iter().find(|it| it.position == Position::Class);
        let (call, class) = match self.has("constructor") {
            true => (prefix.trim_end_matches('.').to_owned(), class.map(Parameter::name)),
            false => (format!("{prefix}{}", self.names[0]), None),
        };
        let declared = self.parameters.iter().map(|it| fill("$0,", [&it.declaration()]));
        let prologue = self.parameters.iter().map(|it| it.prologue(&call, class));
        let (mut tokens, last) = (self.tokens.clone(), self.tokens.len() - 1);
        if let TokenTree::Group(list) = &tokens[self.list] {
            tokens[self.list] = with_contents(list, declared.collect());
        }
        if let TokenTree::Group(body) = &tokens[last] {
            tokens[last] = with_contents(body, prologue.chain([body.stream()]).collect());
        }
        fill("$0 #[allow(non_snake_case)] $1", [&kept, &tokens])
    }

    /// The body of its dynamic entry, which has `args`, and in a class `this`. The function is
    /// found through `path`.
    pub fn entry(&self, path: &TokenStream) -> TokenStream {
        let least = self.count(Position::Required);
        let most = match self.count(Position::Rest) {
            0 => Literal::usize_unsuffixed(least + self.count(Position::Optional)).tokens(),
            _ => fill("usize::MAX", []),
        };
        let counted =
            fill(if self.count(Position::Named) > 0 { "args.unnamed()" } else { "args" }, []);
        let (mut arguments, mut index) = (TokenStream::new(), 0);
        for parameter in &self.parameters {
            arguments.extend(fill("$0,", [&parameter.argument(index)]));
            index +=
                usize::from(matches!(parameter.position, Position::Required | Position::Optional));
        }
        let call = fill("$0::$1($2)", [path, &self.name, &arguments]);
        let result = match &*self.result {
            "&Self" => "$0; Ok(this.clone())",
            "Result<&Self>" => "$0?; Ok(this.clone())",
            _ => "$library::Gives::into_result($0)",
        };
        let given = fill(if index + self.count(Position::Rest) > 0 { "given" } else { "_" }, []);
        let least = Literal::usize_unsuffixed(least);
        fill(
            "let $0 = $1.counted($2, $3)?; $4",
            [&given, &counted, &least, &most, &fill(result, [&call])],
        )
    }

    /// Its `library::Signature`.
    pub fn signature(&self, is_in_class: bool) -> TokenStream {
        let names: TokenStream = self.names.iter().map(|it| fill("$0,", [&&**it])).collect();
        let arguments: TokenStream = self.parameters.iter().map(Parameter::description).collect();
        let (function, doc) = (self.name.to_string(), Attribute::doc(&self.attributes));
        fill(
            "$library::Signature {
                sort: $0, names: &[$1], function: $2, arguments: &[$3], result: $4, marks: $5, doc: $6,
            },",
            [
                &self.sort(is_in_class),
                &names,
                &&*function,
                &arguments,
                &&*self.result,
                &marks(&self.attributes),
                &doc.unwrap_or_default(),
            ],
        )
    }
}

/// The contents of an `impl` or a `mod` as they are to be compiled, and the functions among them.
pub fn all_in(block: TokenStream, prefix: &str) -> Result<(TokenStream, Vec<Function>)> {
    let ends_item = |it: &TokenTree| is(it, ";") || group(it, Delimiter::Brace).is_some();
    let (mut contents, mut functions) = (TokenStream::new(), Vec::new());
    for item in flat(block).split_inclusive(ends_item) {
        let function = Function::parse(item)?;
        contents
            .extend(function.as_ref().map_or(item.to_vec().tokens(), |it| it.definition(prefix)));
        functions.extend(function);
    }
    Ok((contents, functions))
}
