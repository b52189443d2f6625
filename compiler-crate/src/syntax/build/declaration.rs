//! Variables, functions, classes and imports.

use super::literal::word_as_string;
use super::statement::block_of;
use super::{Builder, Result, name};
use crate::syntax::ast::{
    Class, ClassKind, Declaration, Function, Import, ImportName, ImportNames, Member, MemberKind,
    Mutability, Name, NamedFunction, Param, StmtKind, TOPIC, Unpack, UnpackBinding,
};
use crate::syntax::tree::{Node, Rule};

/// The type, if any, and the name in a `binding`.
pub fn typed_name(binding: &Node) -> (Option<Name>, Name) {
    let first = name(&binding.first());
    match binding.find(Rule::identifier) {
        Some(second) => (Some(first), name(&second)),
        None => (None, first),
    }
}

/// The `let` or `const` that `node` begins with.
pub fn mutability(node: &Node) -> Option<Mutability> {
    match node.first().rule() {
        Rule::kw_let => Some(Mutability::Let),
        Rule::kw_const => Some(Mutability::Const),
        _ => None,
    }
}

pub fn traits(parent: &Node) -> Vec<Name> {
    names(parent, Rule::traits, Rule::identifier)
}

/// The `item`s in the optional `list` within `parent`.
fn names(parent: &Node, list: Rule, item: Rule) -> Vec<Name> {
    let items = parent.all(list).flat_map(|list| list.all(item));
    items.map(|item| name(&item)).collect()
}

impl Builder<'_> {
    pub(super) fn declaration(&mut self, node: &Node) -> Result<Declaration> {
        self.declaration_under(node, node)
    }

    /// The variable in `node`, whose `let` or `const` stands at the head of `owner`.
    fn declaration_under(&mut self, owner: &Node, node: &Node) -> Result<Declaration> {
        let (ty, name) = typed_name(&node.get(Rule::binding));
        Ok(Declaration {
            mutability: mutability(owner).expect("a declaration begins with `let` or `const`"),
            ty,
            name,
            value: self.optional_value(node)?,
            weak: node.has(Rule::weak),
            span: self.span(node),
        })
    }

    pub(super) fn unpack(&mut self, node: &Node) -> Result<Unpack> {
        let bindings =
            self.each(&node.get(Rule::pattern), Rule::unpack_binding, |this, part| {
                let first = part.first();
                let key = match first.rule() {
                    Rule::binding => word_as_string(typed_name(&first).1),
                    _ => this.key(&first)?,
                };
                let declaration = this.declaration_under(node, part)?;
                Ok(UnpackBinding { key, declaration })
            })?;
        Ok(Unpack { bindings, source: self.value(node)? })
    }

    pub(super) fn named_function(&mut self, node: &Node) -> Result<NamedFunction> {
        let is_defined = node.has(Rule::block);
        Ok(NamedFunction {
            name: name(&node.get(Rule::word)),
            function: is_defined.then(|| self.function(node)).transpose()?,
        })
    }

    /// Any kind of function, method or lambda.
    pub(super) fn function(&mut self, node: &Node) -> Result<Function> {
        let span = self.span(node);
        let params = if node.rule() == Rule::arrow_lambda {
            let name = Name { text: TOPIC.to_owned(), span };
            vec![Param { variadic: false, ty: None, name, optional: true, default: None, span }]
        } else {
            let list = node.find(Rule::parameters);
            self.each(list.as_ref().unwrap_or(node), Rule::parameter, Self::parameter)?
        };
        let body = match self.optional_value(node)? {
            Some(value) => block_of(value.span, StmtKind::Return(Some(value))),
            None => self.body(node)?,
        };
        Ok(Function {
            is_async: node.has(Rule::kw_async),
            params,
            return_type: node.find(Rule::identifier).as_ref().map(name),
            body,
            span,
        })
    }

    fn parameter(&mut self, node: &Node) -> Result<Param> {
        let (ty, name) = typed_name(&node.get(Rule::binding));
        Ok(Param {
            variadic: node.has(Rule::spread),
            ty,
            name,
            optional: node.has(Rule::optional),
            default: self.optional_value(node)?,
            span: self.span(node),
        })
    }

    pub(super) fn class(&mut self, node: &Node) -> Result<Class> {
        let (kind, body) = match node.rule() {
            Rule::class => (ClassKind::Class, node.find(Rule::class_body)),
            _ => (ClassKind::Trait, node.find(Rule::trait_body)),
        };
        let members = match body {
            Some(body) => self.nested(&body, |this| this.members(&body))?,
            None => Vec::new(),
        };
        Ok(Class {
            kind,
            name: name(&node.get(Rule::identifier)),
            base: names(node, Rule::base, Rule::identifier).pop(),
            traits: traits(node),
            members,
            end_comments: self.comments.take_before(node.span().end),
        })
    }

    fn members(&mut self, body: &Node) -> Result<Vec<Member>> {
        let members = self.each_commented(body, Rule::class_member, Self::member)?;
        let member = |(kind, comments, span)| Member { kind, comments, span };
        Ok(members.into_iter().map(member).collect())
    }

    fn member(&mut self, member: &Node) -> Result<MemberKind> {
        let node = &member.first();
        Ok(match node.rule() {
            Rule::field => MemberKind::Field {
                declaration: self.declaration(node)?,
                accessors: names(node, Rule::accessors, Rule::word),
            },
            Rule::method => MemberKind::Method {
                is_static: node.has(Rule::kw_static),
                method: self.named_function(node)?,
            },
            _ => MemberKind::Class(self.class(node)?),
        })
    }

    pub(super) fn import(&mut self, node: &Node) -> Result<Import> {
        let names = match node.find(Rule::import_all) {
            Some(star) => ImportNames::All(star.span()),
            None => ImportNames::Listed(node.all(Rule::import_name).map(import_name).collect()),
        };
        let modifier = node.find(Rule::modifier);
        Ok(Import {
            module: self.module(node)?,
            optional: node.has(Rule::kw_try),
            names,
            condition: modifier.map(|node| self.condition(&node, &node)).transpose()?,
        })
    }

    fn module(&self, import: &Node) -> Result<Name> {
        let Some(path) = import.find(Rule::module) else {
            let string = import.get(Rule::string);
            let text = self.text(&string.first())?;
            return Ok(Name { text, span: string.span() });
        };
        let parts: Vec<_> = path.children().map(|part| part.text()).collect();
        Ok(Name { text: parts.join("/"), span: self.span(&path) })
    }
}

fn import_name(node: Node) -> ImportName {
    ImportName {
        name: name(&node.first()),
        alias: node.all(Rule::identifier).nth(1).as_ref().map(name),
    }
}
