//! A tree to XML text.

use std::iter;

use super::characters::is_literal;
use super::tree::{Edge, Id, NodeKind, Tree};

/// Indentation stops growing here, or the size of a deep document would be squared.
const MAX_INDENT: usize = 30;

/// An element ends its line, and so does each part of a document.
pub fn to_xml(tree: &Tree, id: Id, pretty: bool) -> String {
    let mut out = String::new();
    if id == Id::DOCUMENT {
        document(&mut out, tree, pretty);
    } else {
        subtree(&mut out, tree, id, pretty);
        out.extend((tree[id].kind == NodeKind::Element).then_some('\n'));
    }
    out
}

fn document(out: &mut String, tree: &Tree, pretty: bool) {
    out.extend(tree.prolog.declaration.iter().flat_map(|text| [text, "\n"]));
    let mut doctype = tree.prolog.doctype.as_ref();
    for (position, child) in tree.children(Id::DOCUMENT).enumerate() {
        let is_root = tree[child].kind == NodeKind::Element;
        if let Some((_, text)) = doctype.take_if(|(at, _)| *at == position || is_root) {
            out.extend([text, "\n"]);
        }
        subtree(out, tree, child, pretty);
        out.push('\n');
    }
}

fn subtree(out: &mut String, tree: &Tree, top: Id, pretty: bool) {
    // For each open element, whether its children go on lines of their own. Where there is text,
    // white space would become part of it.
    let mut indented: Vec<bool> = Vec::new();
    for edge in tree.walk(top) {
        match edge {
            Edge::Open(id) => {
                if indented.last() == Some(&true) {
                    new_line(out, indented.len());
                }
                open(out, tree, id);
                indented.push(
                    *indented.last().unwrap_or(&pretty)
                        && tree.links(id).first_child.is_some()
                        && !tree.children(id).any(|child| tree[child].is_text()),
                );
            }
            Edge::Close(id) => {
                if indented.pop() == Some(true) {
                    new_line(out, indented.len());
                }
                if tree[id].kind == NodeKind::Element {
                    out.extend(["</", tree[id].name.as_str(), ">"]);
                }
            }
        }
    }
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
        NodeKind::Comment => out.extend(["<!--", node.text.as_str(), "-->"]),
        NodeKind::Instruction => {
            let space = if node.text.is_empty() { "" } else { " " };
            out.extend(["<?", node.name.as_str(), space, node.text.as_str(), "?>"]);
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
            _ if !is_literal(c) => out.push_str(&format!("&#{};", u32::from(c))),
            _ => out.push(c),
        }
    }
}

fn new_line(out: &mut String, depth: usize) {
    out.push('\n');
    out.extend(iter::repeat_n("  ", depth.min(MAX_INDENT)));
}
