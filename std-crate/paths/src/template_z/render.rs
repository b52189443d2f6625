//! From a template's parts and some data to text.

use zuzu_runtime::prelude::*;

use super::{Escape, Expression, Part};
use crate::path_z;
use crate::zpath::{Node, Nodes, Peers};

pub fn render(template: &Value, parts: &[Part], data: &Node) -> Result<String> {
    let mut renderer =
        Renderer { template, escape: Escape::default_of(template)?, output: String::new() };
    renderer.render(parts, data, None)?;
    Ok(renderer.output)
}

struct Renderer<'a> {
    template: &'a Value,
    escape: Escape,
    output: String,
}

impl Renderer<'_> {
    fn render(&mut self, parts: &[Part], context: &Node, peers: Option<&Peers>) -> Result<()> {
        stack::check()?;
        for part in parts {
            match part {
                Part::Text(text) => self.output += text.as_str(),
                Part::Output(expression, escape) => {
                    for node in self.select(expression, context, peers)? {
                        let text = node.text()?.unwrap_or_default();
                        self.write(text.as_str(), escape.unwrap_or(self.escape));
                    }
                }
                Part::Block(expression, body) => {
                    let matches = self.select(expression, context, peers)?;
                    let all = Peers::new(&matches);
                    for node in &matches {
                        // A computed value is only a condition: it is not a place in the data.
                        match (node.is_true()?, node.parent()) {
                            (false, _) => {}
                            (true, None) => self.render(body, context, peers)?,
                            (true, Some(_)) => self.render(body, node, Some(&all))?,
                        }
                    }
                }
            }
        }
        Ok(())
    }

    fn select(
        &self,
        expression: &Expression,
        context: &Node,
        peers: Option<&Peers>,
    ) -> Result<Nodes> {
        let path = match expression.path.get() {
            Some(path) => path,
            None => {
                let source = expression.source.clone().into();
                let compiled = self.template.call(name!("_compile_path"), &[&source])?;
                expression.path.get_or_init(|| compiled)
            }
        };
        path_z::select_from(path, context, peers)
    }

    fn write(&mut self, text: &str, escape: Escape) {
        for character in text.chars() {
            match (escape, character) {
                (Escape::Html, '&') => self.output += "&amp;",
                (Escape::Html, '<') => self.output += "&lt;",
                (Escape::Html, '>') => self.output += "&gt;",
                (Escape::Html, '"') => self.output += "&quot;",
                (Escape::Html, '\'') => self.output += "&#39;",
                _ => self.output.push(character),
            }
        }
    }
}
