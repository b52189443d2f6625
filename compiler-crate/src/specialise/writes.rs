//! What a piece of code may write, through all the functions that it calls.

use foldhash::{HashMap, HashSet};

use crate::bundled::{self, Sort};
use crate::infer::{Kinds, Ty};
use crate::ir::{FunctionId, Slot, VarId};
use crate::operations::{Form, Operand, Repr, Spelling};
use crate::typed::{Expr, Kind, LibraryCall, Operation, Part, Place, Program};

/// All that code writes, if it runs nothing that cannot be seen.
#[derive(Clone, Default)]
pub struct Writes {
    /// Those in cells.
    variables: HashSet<VarId>,
    slots: HashSet<Slot>,
    has_entries: bool,
    /// The sorts of item that the Arrays which it changes can hold.
    items: Kinds,
    /// Whether an item of an Array may be removed, or get another index.
    pub moves_items: bool,
}

impl Writes {
    pub fn has_variable(&self, variable: VarId) -> bool {
        self.variables.contains(&variable)
    }

    pub fn has_part(&self, part: Part) -> bool {
        match part {
            Part::Slot(slot) => slot.class.is_none() || self.slots.contains(&slot),
            Part::Entry(..) => self.has_entries,
        }
    }

    /// Whether reading an item of such an `array` may give something else afterwards. If two types
    /// share only null, an Array that has both gives null at every index.
    pub fn has_items_of(&self, array: Repr) -> bool {
        self.items.meets(kinds_in(array).without(Kinds::NULL))
    }

    fn add(&mut self, other: &Writes) {
        self.variables.extend(&other.variables);
        self.slots.extend(&other.slots);
        self.has_entries |= other.has_entries;
        self.items = self.items | other.items;
        self.moves_items |= other.moves_items;
    }
}

fn kinds_in(array: Repr) -> Kinds {
    Ty::of_repr(array.item()).kinds()
}

/// Finds what code writes, and remembers it for each function.
pub struct Survey {
    functions: HashMap<FunctionId, Option<Writes>>,
    /// Whether a value may have a destructor that the compiler has not seen.
    is_open: bool,
}

impl Survey {
    pub fn new(is_open: bool) -> Survey {
        Survey { functions: HashMap::default(), is_open }
    }

    /// What `expr` writes, unless that could be anything. It is taken out of the body of `owner`.
    pub fn of(&mut self, program: &Program, owner: FunctionId, expr: &Expr) -> Option<Writes> {
        let (known, mut writes) = (self.functions.insert(owner, None), Writes::default());
        let is_seen = self.add(program, expr, &mut writes).is_some();
        match known {
            Some(known) => self.functions.insert(owner, known),
            None => self.functions.remove(&owner),
        };
        is_seen.then_some(writes)
    }

    /// A function that is in a cycle of calls is taken to write anything.
    fn of_function(&mut self, program: &Program, id: FunctionId) -> Option<&Writes> {
        if !self.functions.contains_key(&id) {
            self.functions.insert(id, None);
            let mut writes = Writes::default();
            program[id].body.parts().try_for_each(|part| self.add(program, part, &mut writes))?;
            self.functions.insert(id, Some(writes));
        }
        self.functions[&id].as_ref()
    }

    fn add(&mut self, program: &Program, expr: &Expr, writes: &mut Writes) -> Option<()> {
        use Operation::*;
        match &expr.kind {
            Kind::Assign(variable, value) => {
                self.release(value.repr)?;
                writes.variables.extend(program[*variable].storage.is_cell().then_some(variable));
            }
            Kind::Apply(operation, operands) => match *operation {
                Form(form) => self.add_form(form, operands, writes)?,
                Library(call) => self.add_library_call(call, operands, writes)?,
                Call(callee) => writes.add(self.of_function(program, callee)?),
                Set(part) => {
                    self.release(operands[1].repr)?;
                    match part {
                        Part::Slot(slot) => _ = writes.slots.insert(slot),
                        Part::Entry(..) => writes.has_entries = true,
                    }
                }
                // With one operand it appends, which changes nothing but its place.
                Edit(place, form) if form.operands.len() == 1 && is_plain(operands.last()?) => {
                    match place {
                        Place::Var(text) if program[text].repr.is_scalar() => {
                            writes.variables.insert(text)
                        }
                        Place::Field(slot) if program.field(slot)?.repr.is_scalar() => {
                            writes.slots.insert(slot)
                        }
                        _ => return None,
                    };
                }
                Edit(..) | Send(..) | Lambda(_) | Class(_) | Instantiate(_) | Load(_) => {
                    return None;
                }
                Template(_, true) | EnterScope => return None,
                _ => {}
            },
            _ => {}
        }
        (!expr.has_child(|child| self.add(program, child, writes).is_none())).then_some(())
    }

    /// Lets go of what may be the last reference to a `held`.
    fn release(&self, held: Repr) -> Option<()> {
        (held.is_scalar() || !self.is_open).then_some(())
    }

    fn add_change(&self, collection: Repr, writes: &mut Writes) -> Option<()> {
        match collection.present() {
            Repr::Array(_) => writes.items = writes.items | kinds_in(collection),
            Repr::Dict(_) => writes.has_entries = true,
            _ => {}
        }
        self.release(collection.item())
    }

    fn add_form(&self, form: &Form, operands: &[Expr], writes: &mut Writes) -> Option<()> {
        if form.operands.contains(&Operand::Item) {
            return self.add_change(operands[0].repr, writes);
        }
        if form.operands.contains(&Operand::Own) {
            return (form.result == Repr::Never).then_some(());
        }
        // One that can throw may convert its operands by their methods, or do what its result hides.
        let is_lent = matches!(form.spelling, Spelling::Lending(_));
        let is_simple = form.result != Repr::Any || form.gives_item;
        (!form.throws || is_lent || is_simple && operands.iter().all(is_plain)).then_some(())
    }

    fn add_library_call(
        &self,
        call: LibraryCall,
        operands: &[Expr],
        writes: &mut Writes,
    ) -> Option<()> {
        let function = call.function;
        if !call.is_primitive() || function.sort != Sort::Method {
            let module = function.module.and_then(bundled::find)?;
            return (module.marks.has("self_contained") && operands.iter().all(is_scalar))
                .then_some(());
        }
        if call.lends() || function.marks.has("removes") {
            let is_array = matches!(operands[0].repr, Repr::Array(_));
            writes.moves_items |= is_array && !call.stores().any(|stores| stores);
            self.add_change(operands[0].repr, writes)?;
        }
        Some(())
    }
}

/// Whether it is a literal, or has a type that passes `test` before or after it is converted.
fn has_type(operand: &Expr, test: fn(Repr) -> bool) -> bool {
    matches!(operand.kind, Kind::Literal(_) | Kind::Apply(Operation::Omitted, _))
        || test(operand.repr)
        || test(operand.unconverted().repr)
}

fn is_scalar(operand: &Expr) -> bool {
    has_type(operand, Repr::is_scalar)
}

/// Whether converting it runs no method.
fn is_plain(operand: &Expr) -> bool {
    has_type(operand, |repr| {
        repr.is_scalar() || matches!(repr.present(), Repr::Array(_) | Repr::Dict(_))
    })
}
