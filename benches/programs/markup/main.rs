//! A tokeniser and tree builder: careless HTML is read a character at a time, mended and written out.
//! Enums stand for the script's strings and classes, and the nodes borrow from the tokens.

use std::mem::take;

const WORDS: [&str; 12] =
    ["the", "parser", "reads", "a", "page", "of", "café", "menus", "&amp;", "prices", "&lt;", "5"];

struct Random(usize);

impl Random {
    fn below(&mut self, limit: usize) -> usize {
        self.0 = self.0 * 16807 % 2147483647;
        self.0 % limit
    }

    fn word(&mut self) -> &'static str {
        WORDS[self.below(WORDS.len())]
    }

    fn text(&mut self) -> String {
        let piece = |random: &mut Self| match random.below(16) {
            0 => {
                let (page, word) = (random.below(500), random.word());
                format!(r#"<a href="/page/{page}" class=link>{word}</a> "#)
            }
            1 => format!("<EM>{} <b>{}</EM> {}</b> ", random.word(), random.word(), random.word()),
            2 => format!(r#"<img src="{}.png" alt="a picture" hidden><br>"#, random.below(90)),
            _ => format!("{} ", random.word()),
        };
        (0..5 + self.below(12)).map(|_| piece(self)).collect()
    }

    fn block(&mut self, depth: u32) -> String {
        if depth == 0 {
            return format!("<p>{}\n", self.text());
        }
        let (kind, parts) = (self.below(4), 0..2 + self.below(3));
        if kind == 0 {
            let html: String = parts.map(|_| format!("<li>{}\n", self.text())).collect();
            return format!("<!-- a list --><ul>{html}</ul>\n");
        }
        let html: String = parts.map(|_| self.block(depth - 1)).collect();
        format!("<div id=d{} class=\"box level-{depth}\">{html}</div>\n", self.below(1000))
    }
}

type Attribute<'a> = (&'a str, &'a str);

#[derive(Clone, Copy, Default)]
enum Kind {
    #[default]
    Characters,
    Remark,
    StartTag,
    EndTag,
}

#[derive(Default)]
struct Token<'a> {
    kind: Kind,
    data: String,
    /// In the order of their names.
    attributes: Vec<Attribute<'a>>,
}

impl<'a> Token<'a> {
    fn set(&mut self, name: &'a str, value: &'a str) {
        match self.attributes.binary_search_by_key(&name, |attribute| attribute.0) {
            Ok(at) => self.attributes[at].1 = value,
            Err(at) => self.attributes.insert(at, (name, value)),
        }
    }
}

/// A state holds the place at which its name or value starts.
#[derive(Clone, Copy)]
enum State<'a> {
    Data,
    Entity(usize),
    TagOpen,
    Comment,
    TagName,
    AttributeName(usize),
    Value(&'a str, usize),
    QuotedValue(&'a str, usize),
}

fn tokenise(text: &str) -> Vec<Token<'_>> {
    let (mut tokens, mut token, mut state) = (Vec::new(), Token::default(), State::Data);
    for (at, c) in text.char_indices() {
        match (state, c) {
            (State::Data, '<') => {
                if !token.data.is_empty() {
                    tokens.push(take(&mut token));
                }
                state = State::TagOpen;
            }
            (State::Data, '&') => state = State::Entity(at + 1),
            (State::Entity(start), ';') => {
                token.data.push(match &text[start..at] {
                    "amp" => '&',
                    "lt" => '<',
                    "gt" => '>',
                    _ => '?',
                });
                state = State::Data;
            }
            (State::TagOpen, '!') => (token.kind, state) = (Kind::Remark, State::Comment),
            (State::TagOpen, '/') => (token.kind, state) = (Kind::EndTag, State::TagName),
            (State::TagOpen, _) => {
                token.data.push(c.to_ascii_lowercase());
                (token.kind, state) = (Kind::StartTag, State::TagName);
            }
            (State::Comment, '>')
            | (State::TagName | State::AttributeName(_) | State::Value(..), ' ' | '>')
            | (State::QuotedValue(..), '"') => {
                match state {
                    State::AttributeName(start) if start < at => token.set(&text[start..at], ""),
                    State::Value(name, start) | State::QuotedValue(name, start) => {
                        token.set(name, &text[start..at]);
                    }
                    _ => {}
                }
                state = State::AttributeName(at + 1);
                if c == '>' {
                    tokens.push(take(&mut token));
                    state = State::Data;
                }
            }
            (State::Data | State::Comment, _) => token.data.push(c),
            (State::TagName, _) => token.data.push(c.to_ascii_lowercase()),
            (State::AttributeName(start), '=') => state = State::Value(&text[start..at], at + 1),
            (State::Value(name, _), '"') => state = State::QuotedValue(name, at + 1),
            _ => {}
        }
    }
    if !token.data.is_empty() {
        tokens.push(token);
    }
    tokens
}

fn is_void(name: &str) -> bool {
    matches!(name, "br" | "img")
}

fn is_formatting(name: &str) -> bool {
    matches!(name, "a" | "b" | "em")
}

struct Node<'a> {
    token: &'a Token<'a>,
    parent: Option<usize>,
    children: Vec<usize>,
}

/// An arena, whose first node is the root.
struct Tree<'a> {
    nodes: Vec<Node<'a>>,
    open: Vec<usize>,
}

impl<'a> Tree<'a> {
    fn build(root: &'a Token<'a>, tokens: &'a [Token<'a>]) -> Self {
        let root = Node { token: root, parent: None, children: Vec::new() };
        let mut tree = Self { nodes: vec![root], open: vec![0] };
        for token in tokens {
            match token.kind {
                Kind::Characters | Kind::Remark => tree.append(token),
                Kind::StartTag => tree.start(token),
                Kind::EndTag => tree.end(&token.data),
            }
        }
        tree
    }

    fn current(&self) -> usize {
        self.open[self.open.len() - 1]
    }

    fn name(&self, id: usize) -> &'a str {
        &self.nodes[id].token.data
    }

    fn append(&mut self, token: &'a Token<'a>) {
        let (parent, id) = (self.current(), self.nodes.len());
        self.nodes[parent].children.push(id);
        self.nodes.push(Node { token, parent: Some(parent), children: Vec::new() });
    }

    fn insert(&mut self, tag: &'a Token<'a>) {
        self.append(tag);
        if !is_void(&tag.data) {
            self.open.push(self.nodes.len() - 1);
        }
    }

    fn start(&mut self, tag: &'a Token<'a>) {
        let is_inline = is_formatting(&tag.data) || is_void(&tag.data);
        if matches!(self.name(self.current()), "li" | "p") && !is_inline {
            self.open.pop();
        }
        self.insert(tag);
    }

    /// Formatting that the end tag cuts short goes on after it.
    fn end(&mut self, name: &str) {
        let Some(at) = (1..self.open.len()).rfind(|&at| self.name(self.open[at]) == name) else {
            return;
        };
        let interrupted = self.open.split_off(at + 1);
        self.open.pop();
        for id in interrupted {
            if is_formatting(self.name(id)) {
                self.insert(self.nodes[id].token);
            }
        }
    }

    /// The sum of the depths of the texts.
    fn weight(&self, id: usize) -> usize {
        let node = &self.nodes[id];
        match node.token.kind {
            Kind::Characters => {
                std::iter::successors(node.parent, |&above| self.nodes[above].parent).count()
            }
            _ => node.children.iter().map(|&child| self.weight(child)).sum(),
        }
    }

    fn write(&self, id: usize, html: &mut String) {
        let Node { token, children, .. } = &self.nodes[id];
        let data = token.data.as_str();
        match token.kind {
            Kind::Characters => html.push_str(data),
            Kind::Remark => html.extend(["<!", data, ">"]),
            Kind::StartTag | Kind::EndTag => {
                html.extend(["<", data]);
                for (name, value) in &token.attributes {
                    html.extend([" ", name, "=\"", value, "\""]);
                }
                html.push('>');
                if !is_void(data) {
                    children.iter().for_each(|&child| self.write(child, html));
                    html.extend(["</", data, ">"]);
                }
            }
        }
    }
}

fn main() {
    let rounds: usize = std::env::args().nth(1).map_or(1500, |arg| arg.parse().expect("a size"));
    let mut random = Random(9);
    let pages = Vec::from_iter((0..20).map(|_| random.block(4)));
    let body = Token { kind: Kind::StartTag, data: "body".into(), attributes: Vec::new() };
    let (mut token_count, mut weight, mut characters, mut html) = (0, 0, 0, String::new());
    for n in 1..=rounds {
        let tokens = tokenise(&pages[n % pages.len()]);
        let tree = Tree::build(&body, &tokens);
        html.clear();
        tree.write(0, &mut html);
        token_count += tokens.len();
        weight += tree.weight(0);
        characters += html.chars().count();
    }
    println!("{token_count} tokens, weight {weight}, {characters} characters");
    println!("{}", String::from_iter(html.chars().take(600)));
}
