//! What a program has that could show when a value is released.

use super::{Arg, Callee, Expr, Kind, Literal, Op, Program};
use crate::bundled::{self, Item, Marks};

const DESTRUCTOR: &str = "__demolish__";

#[derive(Clone, Copy, Default)]
pub struct Observers {
    pub has_destructor: bool,
    has_resource: bool,
    has_weak: bool,
    has_reference: bool,
    /// Whether it has a call like `reference( value, true )`, which would store weakly.
    may_ask_for_weak: bool,
}

impl Observers {
    pub fn of(program: &Program) -> Observers {
        let (mut observers, runs_text) = (Observers::default(), program.has_marked("runs_code"));
        program.walk(|expr| match expr.as_text() {
            Some(text) if runs_text => observers.note_code(program, text),
            Some(text) => observers.note_method(program, text),
            None => observers.note(program, expr),
        });
        observers
    }

    /// Whether releasing a value can do more than make weak references null.
    pub fn can_act(self) -> bool {
        self.has_destructor || self.has_resource
    }

    /// Whether there is a destructor, a weak reference or a native resource.
    pub fn any(self) -> bool {
        self.can_act() || self.has_weak || self.has_reference && self.may_ask_for_weak
    }

    pub fn has_only_resources(self) -> bool {
        self.has_resource && !Observers { has_resource: false, ..self }.any()
    }

    fn note(&mut self, program: &Program, expr: &Expr) {
        match &expr.kind {
            Kind::Class(class) => {
                self.has_destructor |= class.methods.iter().any(|it| it.name == DESTRUCTOR);
                self.has_weak |= class.fields.iter().any(|field| field.is_weak);
            }
            Kind::External(external) => {
                external.item().into_iter().for_each(|it| self.note_item(it.1))
            }
            Kind::Op(Op::Weaken, _) => self.has_weak = true,
            Kind::Op(Op::Reference, _) => self.has_reference = true,
            Kind::Call(callee, args) => match (&**callee, &args[..]) {
                (Callee::Method(_, name), _) => self.note_method(program, name),
                (_, [_, Arg::Positional(last)]) => {
                    self.may_ask_for_weak |=
                        matches!(last.kind, Kind::Literal(Literal::Bool(true)));
                }
                _ => {}
            },
            _ => {}
        }
    }

    fn note_item(&mut self, item: Item) {
        match item {
            Item::Function(function) => self.note_marks(function.marks),
            Item::Class(class) => {
                self.note_marks(class.marks);
                class.constructor().into_iter().for_each(|it| self.note_marks(it.marks));
            }
        }
    }

    /// A name that is called as a method, or that is text which could be.
    fn note_method(&mut self, program: &Program, name: &str) {
        program.library_methods(name).for_each(|it| self.note_marks(it.marks));
    }

    /// Text that may be evaluated.
    fn note_code(&mut self, program: &Program, text: &str) {
        self.has_weak |= text.contains("but weak");
        for word in text.split(|next: char| !next.is_alphanumeric() && !"_/".contains(next)) {
            self.has_destructor |= word == DESTRUCTOR;
            self.note_method(program, word);
            let classes = word.contains('/').then(|| bundled::find(word)).flatten().into_iter();
            classes.flat_map(|it| &it.classes).for_each(|&it| self.note_item(Item::Class(it)));
        }
    }

    fn note_marks(&mut self, marks: Marks) {
        self.has_destructor |= marks.has("has_destructor");
        self.has_resource |= marks.has("holds_resource");
        self.has_weak |= marks.has("weakens");
    }
}
