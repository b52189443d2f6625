//! The blocks that the attributes stand on.

use proc_macro::{Delimiter, Span, TokenStream, TokenTree};

use crate::function::{self, Function};
use crate::tokens::{Attribute, Error, Result, Tokens, fill, flat, group, is, listed};

/// `impl Type { … }`, `impl<Item: Held> Type<Item> { … }` or `pub mod name { … }`
struct Block {
    attributes: Vec<Attribute>,
    head: Vec<TokenTree>,
    name: TokenTree,
    /// What follows the name of a type that is generic over its items.
    parameter: Vec<TokenTree>,
    body: TokenStream,
}

impl Block {
    fn parse(item: TokenStream) -> Result<Block> {
        let tokens = flat(item);
        let (attributes, rest) = Attribute::leading(&tokens);
        if let [header @ .., last, body] = rest
            && let Some(body) = group(body, Delimiter::Brace)
            && let Some(end) = (header.len() + 1).checked_sub(if is(last, ">") { 3 } else { 0 })
            && let [head @ .., name @ TokenTree::Ident(_)] = &rest[..end]
        {
            let (head, name) = (head.to_vec(), name.clone());
            let parameter = rest[end..rest.len() - 1].to_vec();
            return Ok(Block { attributes, head, name, parameter, body: body.stream() });
        }
        Err(Error(Span::call_site(), "this goes on `impl Type { … }` or on `mod name { … }`"))
    }

    fn attributes(&self, keep: impl Fn(&str) -> bool) -> TokenStream {
        self.attributes.iter().filter(|it| keep(&it.name)).map(|it| it.whole.clone()).collect()
    }
}

struct Settings(Vec<Attribute>);

impl Settings {
    fn parse(settings: TokenStream) -> Settings {
        Settings(listed(settings).iter().map(|setting| Attribute::of(setting)).collect())
    }

    fn get(&self, name: &str) -> Option<&TokenStream> {
        self.0.iter().find(|it| it.name == name).map(|it| &it.value)
    }

    /// What scripts call the class.
    fn name_of(&self, block: &Block) -> String {
        let name = self.get("name").cloned().unwrap_or(block.name.tokens());
        name.to_string().trim_matches('"').into()
    }
}

pub fn methods(settings: TokenStream, item: TokenStream) -> Result<TokenStream> {
    let (name, block) = (flat(settings.clone()).into_iter().next(), Block::parse(item)?);
    let name = name.ok_or(Error(Span::call_site(), "name this part, as in `methods(READING)`"))?;
    let part = part(&block, &name.tokens(), &Settings::parse(settings).name_of(&block))?;
    Ok(fill("$0 $1", [&block.attributes(|_| true), &part]))
}

/// The `impl`, with a `library::Part` called `name` in it.
fn part(block: &Block, name: &TokenStream, class: &str) -> Result<TokenStream> {
    let (contents, mut functions) = function::all_in(block.body.clone(), &format!("{class}."))?;
    functions.iter_mut().filter(|_| !block.parameter.is_empty()).for_each(Function::mark_as_typed);
    let entry = |function: &Function| {
        let names: TokenStream = function.names.iter().map(|it| fill("$0,", [&&**it])).collect();
        let (sort, body) = (function.sort(true), function.entry(&fill("Self", [])));
        fill("(&[$0], $1, |this, args| { let _ = this; $2 }),", [&names, &sort, &body])
    };
    let entries: TokenStream =
        functions.iter().filter(|it| !it.has("shortcut")).map(entry).collect();
    let signatures: TokenStream = functions.iter().map(|it| it.signature(true)).collect();
    Ok(fill(
        "$5 $0 $6 { $1 }
        impl $0 {
            pub(crate) const $2: $library::Part = $library::Part { entries: &[$3], signatures: &[$4] };
        }",
        [&block.name, &contents, name, &entries, &signatures, &block.head, &block.parameter],
    ))
}

pub fn class(settings: TokenStream, item: TokenStream) -> Result<TokenStream> {
    let (settings, block) = (Settings::parse(settings), Block::parse(item)?);
    let name = settings.name_of(&block);
    let doc = Attribute::doc(&block.attributes);
    let doc = doc.ok_or(Error(block.name.span(), "a class needs a doc comment"))?;
    let given =
        |name, template| settings.get(name).map(|it| fill(template, [it])).unwrap_or_default();
    let declaration = fill(
        "::zuzu_runtime::library_class! { $0 $1 $2 { name: $3, doc: $4, marks: $5, parts: [OWN, $6] $7 } }",
        [
            &block.attributes(|name| name == "doc"),
            &block.name,
            &given("extends", "extends $0"),
            &&*name,
            &doc,
            &function::marks(&settings.0),
            &given("parts", "$0"),
            &given("setup", ", setup: $0"),
        ],
    );
    let own = part(&block, &fill("OWN", []), &name)?;
    Ok(fill("$0 $1 $2", [&declaration, &block.attributes(|name| name != "doc"), &own]))
}

pub fn functions(item: TokenStream) -> Result<TokenStream> {
    let block = Block::parse(item)?;
    let (contents, functions) = function::all_in(block.body.clone(), "")?;
    let (mut values, mut exports) = (TokenStream::new(), TokenStream::new());
    for function in functions.iter().filter(|it| !it.has("shortcut")) {
        let source = match function.has("constant") {
            true => fill("lazy(|| super::$0().into())", [&function.name]),
            false => fill("function(|args| { $0 })", [&function.entry(&fill("super", []))]),
        };
        let name = &*function.names[0];
        values.extend(fill(
            "pub static $0: $library::Definition = $library::Definition::$1.named($2);",
            [&function.name, &source, &name],
        ));
        let export = |name: &String| fill("($0, &values::$1),", [&&**name, &function.name]);
        exports.extend(function.names.iter().map(export));
    }
    let signatures: TokenStream = functions.iter().map(|it| it.signature(false)).collect();
    Ok(fill(
        "$0 $1 $2 {
            $3
            #[doc(hidden)] #[allow(non_upper_case_globals)] pub mod values { $4 }
            #[doc(hidden)] pub const ALL: $library::Exports = &[$5];
            #[doc(hidden)] pub const DESCRIPTION: &[$library::Signature] = &[$6];
        }",
        [
            &block.attributes(|_| true),
            &block.head,
            &block.name,
            &contents,
            &values,
            &exports,
            &signatures,
        ],
    ))
}
