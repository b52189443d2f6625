//! A linked tree: documents are edited, measured and rendered. Enums stand for the script's strings.

const WORDS: [&str; 9] = ["a", "tree", "of", "linked", "nodes", "is", "edited", "in", "place"];
const TAGS: [Tag; 5] = [Tag::Section, Tag::Paragraph, Tag::List, Tag::Quote, Tag::Emphasis];
const COMMANDS: [Command; 7] = {
    use Command::*;
    [Insert, Insert, Remove, Wrap, Unwrap, Reverse, Retag]
};

#[derive(Clone, Copy)]
enum Tag {
    Text(&'static str),
    Section,
    Paragraph,
    List,
    Quote,
    Emphasis,
}

#[derive(Clone, Copy)]
enum Command {
    Insert,
    Remove,
    Wrap,
    Unwrap,
    Reverse,
    Retag,
}

struct Random(usize);

impl Random {
    fn below(&mut self, limit: usize) -> usize {
        self.0 = self.0 * 16807 % 2147483647;
        self.0 % limit
    }

    fn choose<T: Copy>(&mut self, items: &[T]) -> T {
        items[self.below(items.len())]
    }
}

type Id = u32;

struct Node {
    tag: Tag,
    first_child: Option<Id>,
    next_sibling: Option<Id>,
}

/// An arena, in which a removed node stays until the next document.
#[derive(Default)]
struct Document(Vec<Node>);

impl Document {
    fn node(&self, id: Id) -> &Node {
        &self.0[id as usize]
    }

    fn node_mut(&mut self, id: Id) -> &mut Node {
        &mut self.0[id as usize]
    }

    fn add(&mut self, tag: Tag) -> Id {
        self.0.push(Node { tag, first_child: None, next_sibling: None });
        self.0.len() as Id - 1
    }

    fn children(&self, parent: Id) -> impl Iterator<Item = Id> {
        std::iter::successors(self.node(parent).first_child, |&id| self.node(id).next_sibling)
    }

    fn prepend(&mut self, parent: Id, child: Id) {
        self.node_mut(child).next_sibling = self.node_mut(parent).first_child.replace(child);
    }

    fn take_first(&mut self, parent: Id) -> Option<Id> {
        let child = self.node(parent).first_child?;
        self.node_mut(parent).first_child = self.node_mut(child).next_sibling.take();
        Some(child)
    }

    /// Moves the children of one node to the front of another's, or of its own, last first.
    fn pour(&mut self, from: Id, into: Id) {
        let mut rest = self.node_mut(from).first_child.take();
        while let Some(child) = rest {
            rest = self.node(child).next_sibling;
            self.prepend(into, child);
        }
    }

    fn grow(&mut self, depth: usize, random: &mut Random) -> Id {
        if depth == 0 {
            return self.add(Tag::Text(random.choose(&WORDS)));
        }
        let node = self.add(random.choose(&TAGS));
        for _ in 0..2 + random.below(4) {
            let child = self.grow(depth - 1, random);
            self.prepend(node, child);
        }
        node
    }

    /// Walks down and along at random, and gives the last element that it entered.
    fn wander(&self, root: Id, random: &mut Random) -> Id {
        let mut element = root;
        let mut enters =
            |&id: &Id| !matches!(self.node(id).tag, Tag::Text(_)) && random.below(2) == 0;
        while let Some(child) = self.children(element).find(&mut enters) {
            element = child;
        }
        element
    }

    fn edit(&mut self, element: Id, command: Command, random: &mut Random) {
        match command {
            Command::Insert => {
                let child = self.grow(random.below(2), random);
                self.prepend(element, child);
            }
            Command::Remove => _ = self.take_first(element),
            Command::Wrap => {
                let wrapper = self.add(random.choose(&TAGS));
                self.pour(element, wrapper);
                self.prepend(element, wrapper);
            }
            Command::Unwrap => {
                if let Some(child) = self.take_first(element) {
                    self.pour(child, element);
                }
            }
            Command::Reverse => self.pour(element, element),
            Command::Retag => self.node_mut(element).tag = random.choose(&TAGS),
        }
    }

    /// The room that a node takes on the page.
    fn measure(&self, id: Id) -> usize {
        let own = match self.node(id).tag {
            Tag::Text(text) => return text.len(),
            Tag::Section => 8,
            Tag::Paragraph => 2,
            Tag::List | Tag::Quote => 4,
            Tag::Emphasis => 0,
        };
        own + self.children(id).map(|child| self.measure(child)).sum::<usize>()
    }

    fn render(&self, id: Id, html: &mut String) {
        let (opening, separator, closing) = match self.node(id).tag {
            Tag::Text(text) => return html.push_str(text),
            Tag::Section => ("<section>", "\n", "</section>"),
            Tag::Paragraph => ("<p>", " ", "</p>"),
            Tag::List => ("<ul><li>", "</li><li>", "</li></ul>"),
            Tag::Quote => ("<q>", " ", "</q>"),
            Tag::Emphasis => ("<em>", " ", "</em>"),
        };
        html.push_str(opening);
        for child in self.children(id) {
            self.render(child, html);
            if self.node(child).next_sibling.is_some() {
                html.push_str(separator);
            }
        }
        html.push_str(closing);
    }
}

fn main() {
    let documents = std::env::args().nth(1).map_or(1200, |arg| arg.parse().expect("a size"));
    let (mut random, mut document) = (Random(1), Document::default());
    let (mut room, mut characters, mut html) = (0, 0, String::new());
    for _ in 0..documents {
        document.0.clear();
        let root = document.grow(5, &mut random);
        for _draft in 0..10 {
            for _change in 0..50 {
                let element = document.wander(root, &mut random);
                document.edit(element, random.choose(&COMMANDS), &mut random);
            }
            room += document.measure(root);
            html.clear();
            document.render(root, &mut html);
            characters += html.len();
        }
    }
    println!("{room} units of room, {characters} characters");
    println!("{html:.200}");
}
