//! Taking tokens apart, and putting them together.

use proc_macro::{Delimiter, Group, Literal, Span, TokenStream, TokenTree};

pub type Result<T> = std::result::Result<T, Error>;

pub struct Error(pub Span, pub &'static str);

impl Error {
    pub fn into_tokens(self) -> TokenStream {
        let call = fill("compile_error! { $0 }", [&self.1]).into_iter();
        let placed = call.map(|mut token| {
            token.set_span(self.0);
            token
        });
        placed.collect()
    }
}

/// What can stand in a hole of a template.
pub trait Tokens {
    fn tokens(&self) -> TokenStream;
}

impl Tokens for TokenStream {
    fn tokens(&self) -> TokenStream {
        self.clone()
    }
}

impl Tokens for Vec<TokenTree> {
    fn tokens(&self) -> TokenStream {
        self.iter().cloned().collect()
    }
}

impl Tokens for TokenTree {
    fn tokens(&self) -> TokenStream {
        self.clone().into()
    }
}

impl Tokens for Literal {
    fn tokens(&self) -> TokenStream {
        TokenTree::from(self.clone()).into()
    }
}

/// Text is a string literal.
impl Tokens for &str {
    fn tokens(&self) -> TokenStream {
        Literal::string(self).tokens()
    }
}

/// The tokens of `template`, with a hole in place of each `$0`, `$1` and so on. `$library` is the
/// runtime's module of that name.
pub fn fill<const N: usize>(template: &str, holes: [&dyn Tokens; N]) -> TokenStream {
    let template = template.replace("$library", "::zuzu_runtime::library").replace('$', "$ _");
    filled(template.parse().expect("a template is Rust"), &holes)
}

fn filled(template: TokenStream, holes: &[&dyn Tokens]) -> TokenStream {
    let (mut tokens, mut rest) = (TokenStream::new(), template.into_iter());
    while let Some(token) = rest.next() {
        tokens.extend(match token {
            TokenTree::Group(group) => with_contents(&group, filled(group.stream(), holes)).into(),
            token if is(&token, "$") => {
                let number = rest.next().and_then(|it| it.to_string()[1..].parse::<usize>().ok());
                holes[number.expect("a hole has a number")].tokens()
            }
            token => TokenStream::from(token),
        });
    }
    tokens
}

pub fn with_contents(group: &Group, contents: TokenStream) -> TokenTree {
    let mut changed = Group::new(group.delimiter(), contents);
    changed.set_span(group.span());
    changed.into()
}

/// Whether a token is this word or this mark.
pub fn is(token: &TokenTree, text: &str) -> bool {
    matches!(token, TokenTree::Ident(_) | TokenTree::Punct(_)) && token.to_string() == text
}

pub fn group(token: &TokenTree, delimiter: Delimiter) -> Option<&Group> {
    match token {
        TokenTree::Group(group) if group.delimiter() == delimiter => Some(group),
        _ => None,
    }
}

/// The tokens, without the invisible brackets that `macro_rules!` puts around its arguments.
pub fn flat(tokens: TokenStream) -> Vec<TokenTree> {
    let opened = |token| match group(&token, Delimiter::None) {
        Some(group) => flat(group.stream()),
        None => vec![token],
    };
    tokens.into_iter().flat_map(opened).collect()
}

/// The parts between the commas that are outside angle brackets.
pub fn listed(tokens: TokenStream) -> Vec<Vec<TokenTree>> {
    let (mut parts, mut part, mut depth) = (Vec::new(), Vec::new(), 0);
    for token in flat(tokens) {
        let ends_arrow = part.last().is_some_and(|last| is(last, "-"));
        depth += i32::from(is(&token, "<")) - i32::from(is(&token, ">") && !ends_arrow);
        match depth == 0 && is(&token, ",") {
            true => parts.push(std::mem::take(&mut part)),
            false => part.push(token),
        }
    }
    parts.extend((!part.is_empty()).then_some(part));
    parts
}

/// `#[name]`, `#[name(value)]` or `#[name = value]`, or the same among the settings of one.
pub struct Attribute {
    pub name: String,
    pub value: TokenStream,
    pub whole: TokenStream,
}

impl Attribute {
    pub fn of(tokens: &[TokenTree]) -> Attribute {
        let value = match tokens {
            [_, TokenTree::Group(list)] => list.stream(),
            _ => tokens.iter().skip(2).cloned().collect(),
        };
        let name = tokens.first().map(TokenTree::to_string).unwrap_or_default();
        Attribute { name, value, whole: fill("#[$0]", [&tokens.to_vec()]) }
    }

    /// Those that `tokens` begin with, and the rest.
    pub fn leading(mut tokens: &[TokenTree]) -> (Vec<Attribute>, &[TokenTree]) {
        let mut attributes = Vec::new();
        while let [mark, TokenTree::Group(inside), rest @ ..] = tokens
            && is(mark, "#")
        {
            let whole = tokens[..2].iter().cloned().collect();
            attributes.push(Attribute { whole, ..Attribute::of(&flat(inside.stream())) });
            tokens = rest;
        }
        (attributes, tokens)
    }

    /// The text of the doc comments among `attributes`, as an expression.
    pub fn doc(attributes: &[Attribute]) -> Option<TokenStream> {
        let lines = attributes.iter().filter(|it| it.name == "doc");
        let lines: TokenStream = lines.map(|it| fill("$0, '\\n',", [&it.value])).collect();
        (!lines.is_empty()).then(|| fill("concat!($0)", [&lines]))
    }
}

/// A type as a signature spells it, which is without spaces, lifetimes, paths and `impl`.
pub fn spelt(ty: &[TokenTree]) -> String {
    let (mut text, mut rest) = (String::new(), ty);
    loop {
        rest = match rest {
            [tick, _, after @ ..] if is(tick, "'") => {
                after.split_first().filter(|(it, _)| is(it, ",")).map_or(after, |(_, after)| after)
            }
            [TokenTree::Ident(_), colon, _, after @ ..] if is(colon, ":") => after,
            [word, after @ ..] if is(word, "impl") || is(word, ":") => after,
            [TokenTree::Group(group), after @ ..] => {
                let is_slice = group.delimiter() == Delimiter::Bracket;
                let [open, close] = if is_slice { ['[', ']'] } else { ['(', ')'] };
                text += &format!("{open}{}{close}", spelt(&flat(group.stream())));
                after
            }
            [token, after @ ..] => {
                text += &token.to_string();
                after
            }
            [] => return text.replace("<>", ""),
        };
    }
}
