//! Classes and traits.

use std::collections::HashMap;
use std::rc::Rc;

use super::Lowerer;
use crate::ir::{
    self, Accessor, ClassId, Definition, Expr, FieldDefault, Kind, Literal, Origin, Role, Slot,
    Type, VarId,
};
use crate::resolve::scopes::{Binding, MethodContext, Rules};
use crate::resolve::shapes::{KnownField, Shape};
use crate::resolve::sugar::fail_at_run_time;
use crate::source::Span;
use crate::syntax::ast::{self, ClassKind, MemberKind, Name};

/// The runtime counts an object's fields in 16 bits, and a parent may have fields of its own.
const MAX_FIELDS: usize = 10_000;

/// Each class's struct derefs to its parent's, and rustc follows only so many of those.
const MAX_DEPTH: usize = 100;

impl Lowerer<'_> {
    pub(super) fn class_declaration(
        &mut self,
        class: &ast::Class,
        comments: &ast::Comments,
        span: Span,
        out: &mut Vec<Expr>,
    ) {
        self.described_class(class, span, out, |this, out| {
            // Found first, so that a class can extend an outer one of the same name.
            let parent = class.base.as_ref().map(|name| this.read(name));
            let variable = this.declare(&class.name, Rules::CONST);
            this.define_class(class, parent, variable, &class.name.text, &comments.leading, out);
            variable
        });
    }

    fn define_class(
        &mut self,
        class: &ast::Class,
        parent: Option<Expr>,
        variable: VarId,
        full_name: &str,
        comments: &[String],
        out: &mut Vec<Expr>,
    ) {
        let traits: Vec<Expr> = class.traits.iter().map(|name| self.read(name)).collect();
        let (id, shape) = self.lay_out(class, parent.as_ref(), &traits, comments);
        self.shapes.insert(variable, Rc::clone(&shape));
        let is_trait = class.kind == ClassKind::Trait;
        let mut lowered = ir::Class {
            id,
            full_name: full_name.into(),
            is_trait,
            parent,
            traits,
            nested: Vec::new(),
            fields: Vec::new(),
            methods: Vec::new(),
        };

        let is_top_level = self.scopes.is_top_level();
        self.scopes.open_class();
        self.nested_classes(class, &mut lowered, out);
        self.members(class, variable, &shape, &mut lowered);
        self.scopes.close();

        // A class must have its variable before it is made if a class inside or beside it names
        // it as a parent, or if it is local and its methods name it.
        let value = Kind::Class(Box::new(lowered)).at(class.name.span);
        let names_it = |part: &Expr| matches!(part.kind, Kind::Var(named) if named == variable);
        if self.scopes.is_mentioned(variable)
            && (!is_top_level || out.iter().chain([&value]).any(|part| part.contains(&names_it)))
            && !self.scopes.is_early(variable)
        {
            self.scopes.hoist(variable);
            out.push(Kind::Assign(variable, Box::new(value)).into());
        } else {
            out.push(self.sugar().initialise(variable, value));
        }
    }

    /// Gives each field its slot, after the inherited ones.
    fn lay_out(
        &mut self,
        class: &ast::Class,
        parent: Option<&Expr>,
        traits: &[Expr],
        comments: &[String],
    ) -> (ClassId, Rc<Shape>) {
        let id = ClassId(self.program.layouts.len());
        let is_trait = class.kind == ClassKind::Trait;
        let mut shape = match parent.map(|parent| self.shapes.of(parent)) {
            None if !is_trait => Shape { has_plain_constructor: true, ..Shape::default() },
            Some(Some(parent)) => Shape::clone(&parent),
            _ => Shape { has_unknown_fields: true, ..Shape::default() },
        };
        let parent = shape.class.replace(id);
        let roles: Vec<Option<Rc<Shape>>> =
            traits.iter().map(|role| self.shapes.of(role)).collect();
        shape.is_trait = is_trait;
        shape.depth =
            1 + roles.iter().flatten().map(|role| role.depth).fold(shape.depth, usize::max);
        if shape.depth == MAX_DEPTH + 1 {
            let message = format!("classes can inherit through at most {MAX_DEPTH} levels");
            self.reporter.error(class.name.span, message);
        }
        let (mut slots, mut declared) = (Vec::new(), HashMap::new());
        for member in &class.members {
            let MemberKind::Field { declaration, .. } = &member.kind else { continue };
            let name = &declaration.name;
            if let Some(first) = declared.insert(&name.text, name.span) {
                self.reporter.redeclared(name, first);
            }
            let index = shape.fields.get_index_of(&name.text).unwrap_or(shape.fields.len());
            if index == MAX_FIELDS {
                self.reporter
                    .error(name.span, format!("a class can have at most {MAX_FIELDS} fields"));
            }
            let rules = self.rules(declaration);
            let slot = (!shape.has_unknown_fields).then_some(Slot { index, class: Some(id) });
            slots.extend(slot.map(|_| ir::NamedSlot {
                name: name.text.clone(),
                index,
                comments: comments_of(member),
            }));
            let definition =
                Some(Definition::Declared { module: self.scopes.module(), span: name.span });
            let field = KnownField { name: name.text.clone(), slot, rules, definition };
            shape.fields.insert(name.text.clone(), field);
        }
        self.program.layouts.push(ir::Layout {
            name: class.name.text.clone(),
            module: self.scopes.module(),
            span: class.name.span,
            parent,
            traits: roles.iter().map(|role| role.as_ref()?.class).collect(),
            slots,
            comments: comments.to_vec(),
        });
        (id, Rc::new(shape))
    }

    fn nested_classes(&mut self, outer: &ast::Class, lowered: &mut ir::Class, out: &mut Vec<Expr>) {
        let nested = outer.members.iter().filter_map(|member| match &member.kind {
            MemberKind::Class(class) => {
                Some((class, member, self.declare(&class.name, Rules::CONST)))
            }
            _ => None,
        });
        for (class, member, variable) in nested.collect::<Vec<_>>() {
            self.described_class(class, member.span, out, |this, out| {
                let parent = class.base.as_ref().map(|name| this.read(name));
                let full_name = format!("{}{{\"{}\"}}", outer.name.text, class.name.text);
                this.define_class(
                    class,
                    parent,
                    variable,
                    &full_name,
                    &member.comments.leading,
                    out,
                );
                variable
            });
            self.blueprints.record_nested(variable);
            lowered.nested.push((class.name.text.clone(), variable.into()));
        }
    }

    fn members(
        &mut self,
        class: &ast::Class,
        variable: VarId,
        shape: &Rc<Shape>,
        lowered: &mut ir::Class,
    ) {
        let mut declared: HashMap<(bool, &str), (Span, bool)> = HashMap::new();
        for member in &class.members {
            match &member.kind {
                MemberKind::Field { declaration, accessors } => {
                    lowered.fields.push(self.field(declaration, accessors, lowered.id));
                }
                MemberKind::Method { is_static, method } => {
                    let (name, has_body) = (&method.name, method.function.is_some());
                    match declared.insert((*is_static, &name.text), (name.span, has_body)) {
                        Some((first, had_body)) if had_body || !has_body => {
                            self.reporter.redeclared(name, first)
                        }
                        Some(_) => lowered
                            .methods
                            .retain(|old| (old.is_static, &old.name) != (*is_static, &name.text)),
                        None => {}
                    }
                    let function =
                        self.method(method, variable, lowered.id, (!is_static).then_some(shape));
                    self.program[function].comments = comments_of(member);
                    lowered.methods.push(ir::Method {
                        name: name.text.clone(),
                        is_static: *is_static,
                        function,
                    });
                }
                MemberKind::Class(_) => {}
            }
        }
    }

    fn field(
        &mut self,
        declaration: &ast::Declaration,
        accessors: &[Name],
        class: ClassId,
    ) -> ir::Field {
        let Rules { is_const, is_weak, ty } = self.rules(declaration);
        let name = &declaration.name;
        let default = declaration.value.as_ref().map(|value| match constant(value, ty.as_ref()) {
            Some(literal) => FieldDefault::Constant(literal),
            None => {
                self.begin_method(
                    &format!("default_{}", name.text.trim_start_matches('_')),
                    class,
                    false,
                    name.span,
                );
                let value = self.with_hoisted(value);
                FieldDefault::Computed(self.sugar().end_function(value.into(), name.span))
            }
        });
        let accessors = accessors.iter().filter_map(|accessor| self.accessor(accessor)).collect();
        ir::Field { name: name.text.clone(), ty, is_const, is_weak, default, accessors }
    }

    fn accessor(&mut self, word: &Name) -> Option<Accessor> {
        match word.text.as_str() {
            "get" => Some(Accessor::Get),
            "set" => Some(Accessor::Set),
            "clear" => Some(Accessor::Clear),
            "has" => Some(Accessor::Has),
            other => {
                let error = self.reporter.problem(word.span, format!("unknown accessor `{other}`"));
                self.reporter
                    .report(error.with_help("a field can have `get`, `set`, `clear` and `has`"));
                None
            }
        }
    }

    /// Begins a function that has a receiver, and gives the receiver.
    fn begin_method(&mut self, name: &str, class: ClassId, is_static: bool, span: Span) -> VarId {
        let receiver = VarId(self.program.variables.len());
        let role = Role::Method { class, receiver, is_static };
        self.scopes.begin_function(&mut self.program, name, role, span);
        self.variable("this", span, Origin::Local)
    }

    /// An instance method sees the fields of `shape`. A static one has none.
    fn method(
        &mut self,
        method: &ast::NamedFunction,
        class: VarId,
        id: ClassId,
        shape: Option<&Rc<Shape>>,
    ) -> ir::FunctionId {
        let Name { text: name, span } = &method.name;
        let receiver = self.begin_method(name, id, shape.is_none(), *span);
        self.scopes.frame_mut().method =
            Some(MethodContext { receiver, class, name: name.clone() });
        if let Some(shape) = shape {
            self.scopes.bring_fields(receiver, Rc::clone(shape));
        }
        for text in ["self", "this"] {
            self.scopes.bind_implicit(text, *span, Binding::Var(receiver, Rules::CONST));
        }
        match &method.function {
            Some(function) => self.define_function(function, Some(name)),
            None => {
                let failure = fail_at_run_time(*span, &format!("Method '{name}' has no body"));
                let function = self.sugar().end_function(ir::Block::of([failure]), *span);
                self.program[function].params = ir::Params::open();
                function
            }
        }
    }

    /// Has `define` lower a class and give its variable, and adds its blueprint if it needs one.
    fn described_class(
        &mut self,
        class: &ast::Class,
        span: Span,
        out: &mut Vec<Expr>,
        define: impl FnOnce(&mut Self, &mut Vec<Expr>) -> VarId,
    ) {
        self.blueprints.begin(&self.scopes);
        let variable = define(self, out);
        if let Some(recording) = self.blueprints.end() {
            let source =
                self.blueprints.standalone(&recording, self.modules.source(), span.range());
            let description =
                self.blueprints.describe(recording, variable, &class.name.text, &source);
            out.push(description.statement(&mut self.sugar(), span));
        }
    }
}

fn comments_of(member: &ast::Member) -> Vec<String> {
    member.comments.leading.iter().chain(&member.comments.trailing).cloned().collect()
}

/// A default that every instance can share, and that needs no check.
fn constant(value: &ast::Expr, ty: Option<&Type>) -> Option<Literal> {
    let (literal, type_name) = match &value.kind {
        ast::ExprKind::Null => return Some(Literal::Null),
        ast::ExprKind::Bool(truth) => (Literal::Bool(*truth), "Boolean"),
        ast::ExprKind::Number(number) => (Literal::Num(*number), "Number"),
        ast::ExprKind::String(text) => (Literal::Str(text.clone()), "String"),
        _ => return None,
    };
    ty.is_none_or(|ty| *ty == Type::Builtin(type_name)).then_some(literal)
}
