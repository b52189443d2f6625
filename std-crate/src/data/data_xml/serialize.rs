//! A tree to XML text.

use std::iter;

use super::tree::{Edge, Id, NodeKind, Tree};

/// Indentation stops growing here, or the size of a deep document would be squared.
const MAX_INDENT: usize = 30;

/// A document is written as its root element, with no declaration. An element ends its line.
pub fn to_xml(tree: &Tree, id: Id, pretty: bool) -> String {
    let mut out = String::new();
    let top = if id == Id::DOCUMENT { tree.child_elements(id).next() } else { Some(id) };
    let Some(top) = top else { return out };

    // For each open element, whether its children go on lines of their own. Where there is text,
    // white space would become part of it.
    let mut indented: Vec<bool> = Vec::new();
    for edge in tree.walk(top) {
        match edge {
            Edge::Open(id) => {
                if indented.last() == Some(&true) {
                    new_line(&mut out, indented.len());
                }
                open(&mut out, tree, id);
                indented.push(
                    *indented.last().unwrap_or(&pretty)
                        && tree.links(id).first_child.is_some()
                        && tree.children(id).all(|child| tree[child].kind != NodeKind::Text),
                );
            }
            Edge::Close(id) => {
                if indented.pop() == Some(true) {
                    new_line(&mut out, indented.len());
                }
                if tree[id].kind == NodeKind::Element {
                    out.extend(["</", tree[id].name.as_str(), ">"]);
                }
            }
        }
    }
    if tree[top].kind == NodeKind::Element {
        out.push('\n');
    }
    out
}

fn open(out: &mut String, tree: &Tree, id: Id) {
    let node = &tree[id];
    match node.kind {
        NodeKind::Element => {
            out.extend(["<", node.name.as_str()]);
            for &attribute in &tree.links(id).attributes {
                out.extend([" ", tree[attribute].name.as_str(), "=\""]);
                escape(out, tree[attribute].text.as_str(), true);
                out.push('"');
            }
            out.push('>');
        }
        NodeKind::Comment => {
            // A comment has no escapes, and two hyphens in a row would end it.
            out.push_str("<!--");
            let mut chars = node.text.as_str().chars().peekable();
            while let Some(c) = chars.next() {
                out.push(c);
                if c == '-' && matches!(chars.peek(), None | Some('-')) {
                    out.push(' ');
                }
            }
            out.push_str("-->");
        }
        NodeKind::Text | NodeKind::Attribute | NodeKind::Document => {
            escape(out, node.text.as_str(), false);
        }
    }
}

fn escape(out: &mut String, text: &str, in_attribute: bool) {
    for c in text.chars() {
        match c {
            '&' => out.push_str("&amp;"),
            '<' => out.push_str("&lt;"),
            '>' => out.push_str("&gt;"),
            '\r' => out.push_str("&#13;"),
            '"' if in_attribute => out.push_str("&quot;"),
            '\n' if in_attribute => out.push_str("&#10;"),
            '\t' if in_attribute => out.push_str("&#9;"),
            _ => out.push(c),
        }
    }
}

fn new_line(out: &mut String, depth: usize) {
    out.push('\n');
    out.extend(iter::repeat_n("  ", depth.min(MAX_INDENT)));
}
