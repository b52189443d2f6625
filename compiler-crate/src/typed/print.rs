//! The typed IR as text, for people and for snapshots. Nothing reads it back.

use std::fmt::{self, Display, Formatter, Write};

use super::{Block, Expr, Function, Home, Kind, Operation, Part, Passing, Pattern, Place, Program};
use super::{Storage, Target};
use crate::ir::{
    ClassId, EXCEPTION_FIELDS, External, FunctionId, Jump, Literal, ModuleId, Slot, Type, VarId,
};
use crate::operations::{Form, Repr, Spelling};

impl Display for Program<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let mut printers: Vec<Printer> =
            self.source.modules.iter().map(|_| Printer::new(self)).collect();
        for (id, variable) in self.variables() {
            printers[variable.module.0].global(id);
        }
        for (id, layout) in self.source.layouts.iter().enumerate() {
            printers[layout.module.0].class(ClassId(id));
        }
        let mut functions = Vec::from_iter(self.functions());
        functions.sort_by_key(|(_, function)| (function.home == Home::TopLevel, function.line));
        for (id, function) in functions {
            printers[function.module.0].function(id, function);
        }
        for (position, (module, printer)) in self.source.modules.iter().zip(printers).enumerate() {
            let gap = if position > 0 { "\n" } else { "" };
            writeln!(f, "{gap}module {}{}", module.name, printer.text)?;
        }
        Ok(())
    }
}

struct Printer<'a> {
    program: &'a Program<'a>,
    text: String,
    depth: usize,
}

macro_rules! put {
    ($printer:ident, $($format:tt)*) => {{
        let piece = format!($($format)*);
        $printer.text += &piece;
    }};
}

impl<'a> Printer<'a> {
    fn new(program: &'a Program<'a>) -> Self {
        Self { program, text: String::new(), depth: 0 }
    }

    fn new_line(&mut self) {
        self.text.push('\n');
        self.text.extend(std::iter::repeat_n("    ", self.depth));
    }

    fn typed(&self, variable: VarId) -> String {
        let variable = &self.program[variable];
        let storage = match variable.storage {
            Storage::Shared => "shared ",
            _ if variable.is_mutable => "mut ",
            _ => "",
        };
        format!("{storage}{}: {}", variable.name, self.program.describe(variable.repr))
    }

    fn global(&mut self, id: VarId) {
        match &self.program[id].storage {
            Storage::Global => put!(self, "\nglobal {}", self.typed(id)),
            Storage::Constant(value) => {
                put!(self, "\nconst {} = {}", self.typed(id), literal(value))
            }
            _ => {}
        }
    }

    fn class(&mut self, id: ClassId) {
        let (program, class) = (self.program, &self.program.classes[id.0]);
        put!(self, "\n\nclass {}", program.source[id].name);
        class.parent.iter().for_each(|&it| put!(self, " extends {}", program.source[it].name));
        for field in &class.fields {
            put!(self, "\n    {}: {}", field.slot.name, program.describe(field.repr));
        }
    }

    fn function(&mut self, id: FunctionId, function: &Function) {
        let params = function.params.iter().map(|param| {
            self.typed(param.variable) + if param.passing == Passing::Optional { "?" } else { "" }
        });
        let receiver = function.receiver.map(|receiver| self.typed(receiver));
        let args = function.takes_args.then(|| "...".into());
        let params = Vec::from_iter(receiver.into_iter().chain(params).chain(args)).join(", ");
        let result = self.program.describe(function.result);
        put!(self, "\n\nfn {}({params}) -> {result}", self.program.title(id));
        if !function.captures.is_empty() {
            let captures = Vec::from_iter(function.captures.iter().map(|&it| self.typed(it)));
            put!(self, " captures({})", captures.join(", "));
        }
        let flags = [
            (function.throws, " throws"),
            (function.checks_stack, " recursive"),
            (function.has_entry, " dynamic"),
            (function.home == Home::Inline, " inline"),
        ];
        flags.iter().filter(|flag| flag.0).for_each(|flag| self.text += flag.1);
        self.block(&function.body);
    }

    fn block(&mut self, block: &Block) {
        self.text += " {";
        self.depth += 1;
        for part in block.parts().filter(|part| !part.is_note()) {
            self.new_line();
            self.expr(part);
        }
        self.depth -= 1;
        self.new_line();
        self.text.push('}');
    }

    fn headed(&mut self, head: &str, subject: &Expr) {
        self.text += head;
        self.expr(subject);
    }

    fn expr(&mut self, expr: &Expr) {
        let program = self.program;
        match &expr.kind {
            Kind::Literal(Literal::Num(number)) if expr.repr == Repr::Whole => {
                put!(self, "{number}")
            }
            Kind::Literal(value) => self.text += &literal(value),
            Kind::Var(variable) => self.text += &program[*variable].name,
            Kind::Apply(operation, operands) => {
                put!(self, "{}(", self.operation(operation, expr));
                for (position, operand) in operands.iter().enumerate() {
                    self.headed(if position > 0 { ", " } else { "" }, operand);
                }
                self.text.push(')');
            }
            Kind::Let(variable, value) => {
                self.headed(&format!("let {} = ", self.typed(*variable)), value)
            }
            Kind::Assign(variable, value) => {
                self.headed(&format!("{} = ", program[*variable].name), value)
            }
            Kind::Block(block) => {
                self.text += "do";
                self.block(block);
            }
            Kind::If(branches, otherwise) => {
                for (position, (condition, body)) in branches.iter().enumerate() {
                    self.headed(if position > 0 { " else if " } else { "if " }, condition);
                    self.block(body);
                }
                otherwise.iter().for_each(|body| self.clause(" else", body));
            }
            Kind::Match(subject, arms, otherwise) => {
                self.headed("match ", subject);
                for (patterns, body) in arms {
                    let patterns = patterns.iter().map(|pattern| match pattern {
                        Pattern::Text(text) => format!("{text:?}"),
                        Pattern::Class(class) => program.source[*class].name.clone(),
                    });
                    self.clause(&format!(" case {}", Vec::from_iter(patterns).join(", ")), body);
                }
                self.clause(" else", otherwise);
            }
            Kind::While(label, condition, body) => {
                self.headed(&format!("@{} while ", label.0), condition);
                self.block(body);
            }
            Kind::For(label, variable, items, body) => {
                self.headed(&format!("@{} for {} in ", label.0, self.typed(*variable)), items);
                self.block(body);
            }
            Kind::Labelled(label, body) => self.clause(&format!("@{} do", label.0), body),
            Kind::Jump(Jump::Break(label)) => put!(self, "break @{}", label.0),
            Kind::Jump(Jump::Continue(label)) => put!(self, "continue @{}", label.0),
            Kind::Return(None) => self.text += "return",
            Kind::Return(Some(value)) => self.headed("return ", value),
            Kind::Throw(failure) => self.expr(failure),
            Kind::Try(body, catches) => {
                self.clause("try", body);
                for catch in catches {
                    let ty = catch.ty.as_ref().map_or("Any", annotation);
                    self.clause(
                        &format!(" catch {ty} {}", program[catch.variable].name),
                        &catch.body,
                    );
                }
            }
            Kind::Note(_) => {}
        }
    }

    fn clause(&mut self, head: &str, body: &Block) {
        self.text += head;
        self.block(body);
    }

    fn operation(&self, operation: &Operation, expr: &Expr) -> String {
        let (program, repr) = (self.program, self.program.describe(expr.repr));
        match operation {
            Operation::Form(form) | Operation::Check(form, ..) => spelt(form),
            Operation::Convert if expr.repr == Repr::Any => "box".into(),
            Operation::Convert => format!("as {repr}"),
            Operation::Default(given) => format!("default {}", program[*given].name),
            Operation::Map(kind) => format!("{kind:?}").to_lowercase(),
            Operation::Table(rows) => format!("table of {}", rows.len()),
            Operation::Template(text, _) => format!("template {text:?}"),
            Operation::Call(function) => format!("call {}", program.title(*function)),
            Operation::Send(Target::Definition(function), _) => {
                format!("send {}", external(function))
            }
            Operation::Library(call) => match call.function.class {
                Some(class) => format!("call {}.{}", class.name(), call.function.rust_name),
                None => format!("call {}", call.function.rust_name),
            },
            Operation::Send(Target::New(class), _) => format!("new {}", class.name()),
            Operation::Send(Target::Method(name), _) => format!("send .{name}"),
            Operation::Send(Target::Super(name), _) => format!("send super.{name}"),
            Operation::Send(Target::Named, _) => "send by name".into(),
            Operation::Send(Target::Value, _) => "send".into(),
            Operation::External(definition) => format!("value {}", external(definition)),
            Operation::Closure(function) => format!("closure {}", program.title(*function)),
            Operation::Lambda(function) => format!("inline {}", program.title(*function)),
            Operation::Cell(variable) => format!("cell {}", program[*variable].name),
            Operation::Class(class) => format!("class {}", program.source[*class].name),
            Operation::Blank => format!("blank {repr}"),
            Operation::Instantiate(slots) => {
                slots.iter().fold("instantiate".into(), |text, &it| text + " " + &self.slot(it))
            }
            Operation::Record(_) => format!("record {repr}"),
            Operation::Get(part) => format!("get {}", self.part(*part)),
            Operation::Set(part) => format!("set {}", self.part(*part)),
            Operation::Edit(place, form) => match *place {
                Place::Var(variable) => format!("{} in {}", spelt(form), program[variable].name),
                Place::Field(slot) => format!("{} in {}", spelt(form), self.slot(slot)),
                _ => format!("{} in {place:?}", spelt(form)).to_lowercase(),
            },
            Operation::Load(module) => format!("load {}", program.source[*module].name),
            _ => format!("{operation:?}").to_lowercase(),
        }
    }

    fn part(&self, part: Part) -> String {
        match part {
            Part::Slot(slot) => self.slot(slot),
            Part::Entry(record, position) => {
                let record = &self.program.records[record.0];
                format!("{}.{}", record.name, record.entries[position].0)
            }
        }
    }

    fn slot(&self, slot: Slot) -> String {
        match slot.class.zip(self.program.field(slot)) {
            Some((class, field)) => {
                format!("{}.{}", self.program.source[class].name, field.slot.name)
            }
            None => format!("Exception.{}", EXCEPTION_FIELDS[slot.index]),
        }
    }
}

impl Program<'_> {
    /// A type, by the name that a script would use.
    pub fn describe(&self, repr: Repr) -> String {
        match repr {
            Repr::Object(class) => self.source[class].name.clone(),
            Repr::Record(record) => self.records[record.0].name.clone(),
            Repr::Library(class) => class.name().into(),
            Repr::Nullable(present) => format!("{}?", self.describe(*present)),
            Repr::Array(Repr::Any) => "Array".into(),
            Repr::Array(item) => format!("Array<{}>", self.describe(*item)),
            Repr::Dict(Repr::Any) => "Dict".into(),
            Repr::Dict(item) => format!("Dict<{}>", self.describe(*item)),
            Repr::Bool => "Boolean".into(),
            Repr::Num => "Number".into(),
            Repr::Str => "String".into(),
            _ => format!("{repr:?}"),
        }
    }

    fn title(&self, id: FunctionId) -> String {
        let mut title = String::new();
        if let Home::Class(class) = self[id].home {
            let _ = write!(title, "{}.", self.source[class].name);
        }
        let is_script = self[id].home == Home::TopLevel && self[id].module == ModuleId::SCRIPT;
        title + if is_script { "script" } else { &self[id].name }
    }
}

/// A form that can throw ends in `?`.
fn spelt(form: &Form) -> String {
    let name = match form.spelling {
        Spelling::Same => "same",
        Spelling::Prefix(name)
        | Spelling::Infix(name)
        | Spelling::Call(name)
        | Spelling::Method(name)
        | Spelling::Lending(name)
        | Spelling::Peeking(name) => name,
    };
    format!("{name}{}", if form.throws { "?" } else { "" })
}

fn literal(value: &Literal) -> String {
    match value {
        Literal::Null => "null".into(),
        Literal::Bool(truth) => truth.to_string(),
        Literal::Num(number) => format!("{number:?}"),
        Literal::Int(int) => int.to_string(),
        Literal::Count(count) => count.to_string(),
        Literal::Str(text) | Literal::Word(text) | Literal::Name(text) => format!("{text:?}"),
        Literal::Bytes(bytes) => format!("b\"{}\"", bytes.escape_ascii()),
        Literal::Regexp { pattern, flags } => format!("/{}/{flags}", pattern.escape_debug()),
        Literal::Type(ty) => annotation(ty).into(),
        Literal::Slot(slot) => slot.index.to_string(),
        Literal::Needs { .. } => "needs".into(),
        Literal::Arguments => "args".into(),
        Literal::Definition(definition) => external(definition).into(),
    }
}

fn annotation(ty: &Type) -> &str {
    match ty {
        Type::Builtin(name) => name,
        Type::Named(name) => name,
    }
}

fn external(external: &External) -> &'static str {
    let (External::Builtin(name) | External::Bundled { name, .. } | External::Library { name, .. }) =
        external;
    name
}
