//! The program's classes as the runtime will build them: their ancestry, fields and methods.

use std::ops::Index;

use foldhash::HashMap;
use foldhash::fast::RandomState;
use indexmap::IndexMap;

use crate::ir::{
    Accessor, Class, ClassId, EXCEPTION_FIELDS, Expr, Field, FunctionId, Kind, Program, Slot,
    Usage, VarId,
};

/// The methods that operators, loops and the collector call without naming them.
pub const HOOKS: [&str; 8] = [
    "to_String",
    "to_Number",
    "to_Boolean",
    "to_Iterator",
    "to_Array",
    "count",
    "__call__",
    "__demolish__",
];

pub const BUILD: &str = "__build__";

/// What a method's name leads to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Member {
    Method(FunctionId),
    /// For the field at this position in this class, which has the rules for it.
    Accessor(Accessor, ClassId, usize),
}

/// A method, over those that it overrides. Each is with the class or trait that defines it.
type Chain = Vec<(ClassId, Member)>;

type Methods = IndexMap<String, Chain, RandomState>;

#[derive(Clone, Copy)]
pub struct FieldFacts<'a> {
    /// It names the class that first declares it.
    pub slot: Slot,
    /// The declaration in force, unless that is `Exception`'s.
    pub declaration: Option<&'a Field>,
    /// The class that has that declaration.
    pub declared_by: Option<ClassId>,
}

#[derive(Clone, Default)]
pub struct ClassFacts<'a> {
    /// Lowering drops a class that is in an operand which is never evaluated.
    pub definition: Option<&'a Class>,
    /// The constant that it is declared as.
    pub variable: Option<VarId>,
    pub parent: Option<ClassId>,
    /// Itself, its ancestors and their traits.
    pub lineage: Vec<ClassId>,
    /// Whether it inherits from something that is only known at run time, or from a collection.
    /// Inference does not follow the instances of such a class.
    pub is_opaque: bool,
    pub is_exception: bool,
    /// Those whose slots are known, in their order.
    pub fields: IndexMap<&'a str, FieldFacts<'a>, RandomState>,
    methods: Methods,
    statics: Methods,
}

impl ClassFacts<'_> {
    pub fn is_trait(&self) -> bool {
        self.definition.is_some_and(|class| class.is_trait)
    }

    fn table(&self, is_static: bool) -> &Methods {
        if is_static { &self.statics } else { &self.methods }
    }

    pub fn member(&self, name: &str, is_static: bool) -> Option<Member> {
        self.chain(name, is_static).next_back()
    }

    /// The methods of one name, the overridden ones first.
    pub fn chain(&self, name: &str, is_static: bool) -> impl DoubleEndedIterator<Item = Member> {
        self.table(is_static).get(name).into_iter().flatten().map(|&(_, member)| member)
    }

    /// Each method that a call can reach without `super()`.
    pub fn members(&self, is_static: bool) -> impl Iterator<Item = Member> {
        self.table(is_static).values().filter_map(|chain| Some(chain.last()?.1))
    }

    pub fn member_names(&self, is_static: bool) -> impl Iterator<Item = &str> {
        self.table(is_static).keys().map(String::as_str)
    }

    /// Every method that it has, with the overridden ones.
    pub fn all_members(&self, is_static: bool) -> impl Iterator<Item = Member> {
        self.table(is_static).values().flatten().map(|&(_, member)| member)
    }

    /// What `super()` reaches from the method that `owner` defines.
    pub fn overridden(&self, owner: ClassId, name: &str, is_static: bool) -> Option<Member> {
        let chain = self.table(is_static).get(name)?;
        let own = chain.iter().position(|&(definer, _)| definer == owner)?;
        Some(chain[own.checked_sub(1)?].1)
    }

    /// Whether a conversion of its instances runs a method.
    pub fn has_conversion(&self) -> bool {
        self.is_exception || HOOKS[..3].iter().any(|hook| self.methods.contains_key(*hook))
    }
}

#[derive(Default)]
pub struct Classes<'a> {
    classes: Vec<ClassFacts<'a>>,
    /// The classes that have a field, by its name.
    holders: HashMap<&'a str, Vec<ClassId>>,
    /// Those that have a method, which may be static.
    answerers: HashMap<String, Vec<ClassId>>,
    /// Those that have a name, or inherit from one that has it.
    families: HashMap<&'a str, Vec<ClassId>>,
    exceptions: Vec<ClassId>,
}

impl<'a> Classes<'a> {
    pub fn of(program: &'a Program, usage: &Usage) -> Self {
        let mut definitions = vec![None; program.layouts.len()];
        for part in program.functions.iter().flat_map(|function| function.body.parts()) {
            part.walk(&mut |expr| {
                if let Kind::Class(class) = &expr.kind {
                    definitions[class.id.0] = Some(&**class);
                }
            });
        }
        // A class is laid out after those that it is known to inherit from.
        let mut all = Classes::default();
        for definition in definitions {
            let class = definition.map(|class| all.build(class, program));
            let class = class.unwrap_or(ClassFacts { is_opaque: true, ..ClassFacts::default() });
            let id = ClassId(all.classes.len());
            class.fields.keys().for_each(|name| all.holders.entry(name).or_default().push(id));
            for name in class.methods.keys().chain(class.statics.keys()) {
                all.answerers.entry(name.clone()).or_default().push(id);
            }
            for &ancestor in &class.lineage {
                all.families.entry(&program[ancestor].name).or_default().push(id);
            }
            all.exceptions.extend(class.is_exception.then_some(id));
            all.classes.push(class);
        }
        for variable in program.variable_ids() {
            usage[variable].class.iter().for_each(|it| all.classes[it.0].variable = Some(variable));
        }
        all
    }

    /// Later parts override earlier ones: parent, traits, methods, accessors.
    fn build(&self, class: &'a Class, program: &Program) -> ClassFacts<'a> {
        let (id, layout) = (class.id, &program[class.id]);
        let mut facts = match (layout.parent, &class.parent) {
            (Some(parent), _) => ClassFacts {
                parent: Some(parent),
                is_opaque: self[parent].is_opaque || self[parent].is_trait(),
                ..self[parent].clone()
            },
            (None, Some(parent)) if is_exception(parent) => exception(),
            (None, parent) => ClassFacts { is_opaque: parent.is_some(), ..ClassFacts::default() },
        };
        facts.definition = Some(class);
        facts.lineage.push(id);
        for &role in layout.traits.iter().rev() {
            let role = role.map(|role| &self[role]);
            facts.is_opaque |= role.is_none_or(|role| role.is_opaque || !role.is_trait());
            let Some(role) = role else { continue };
            facts.lineage.extend(&role.lineage);
            for (own, composed) in
                [(&mut facts.methods, &role.methods), (&mut facts.statics, &role.statics)]
            {
                for (name, chain) in composed {
                    own.entry(name.clone()).or_default().extend(chain.last());
                }
            }
        }
        facts.lineage.sort();
        facts.lineage.dedup();
        for method in &class.methods {
            let table = if method.is_static { &mut facts.statics } else { &mut facts.methods };
            table
                .entry(method.name.clone())
                .or_default()
                .push((id, Member::Method(method.function)));
        }
        for (field, slot) in class.fields.iter().zip(&layout.slots) {
            let own = Slot { index: slot.index, class: Some(id) };
            let known = FieldFacts { slot: own, declaration: None, declared_by: None };
            let known = facts.fields.entry(&field.name).or_insert(known);
            (known.declaration, known.declared_by) = (Some(field), Some(id));
            for &accessor in &field.accessors {
                let chain = facts.methods.entry(accessor.method_name(&field.name)).or_default();
                chain.push((id, Member::Accessor(accessor, id, slot.index)));
            }
        }
        facts
    }

    pub fn ids(&self) -> impl Iterator<Item = ClassId> + use<> {
        (0..self.classes.len()).map(ClassId)
    }

    /// The class and its known ancestors, nearest first.
    pub fn ancestry(&self, class: ClassId) -> impl Iterator<Item = ClassId> {
        std::iter::successors(Some(class), |&class| self[class].parent)
    }

    /// The nearest class that both are, or extend.
    pub fn common_ancestor(&self, a: ClassId, b: ClassId) -> Option<ClassId> {
        self.ancestry(a).find(|ancestor| self[b].lineage.binary_search(ancestor).is_ok())
    }

    /// A slot as the class that first declares it names it.
    pub fn first_declared(&self, slot: Slot) -> Slot {
        let field = slot.class.and_then(|class| self[class].fields.get_index(slot.index));
        field.map_or(slot, |(_, field)| field.slot)
    }

    /// Whether some class has a `get` accessor of this name.
    pub fn has_getter(&self, name: &str) -> bool {
        let holders = name.strip_prefix("get_").map_or(&[][..], |field| self.holders_of(field));
        holders.iter().any(|&it| matches!(self[it].member(name, false), Some(Member::Accessor(..))))
    }

    /// The classes that have a method of this name. One that has it twice is there twice.
    pub fn with_method(&self, name: &str) -> &[ClassId] {
        self.answerers.get(name).map_or(&[], Vec::as_slice)
    }

    /// Those that may pass an annotation of this name, apart from the opaque ones.
    pub fn answering_to(&self, name: &str) -> impl Iterator<Item = ClassId> {
        let exceptions = if name.ends_with("Exception") { &self.exceptions[..] } else { &[] };
        self.families.get(name).into_iter().flatten().chain(exceptions).copied()
    }

    pub fn holders_of(&self, field: &str) -> &[ClassId] {
        self.holders.get(field).map_or(&[], Vec::as_slice)
    }
}

impl<'a> Index<ClassId> for Classes<'a> {
    type Output = ClassFacts<'a>;

    fn index(&self, id: ClassId) -> &ClassFacts<'a> {
        &self.classes[id.0]
    }
}

fn is_exception(class: &Expr) -> bool {
    matches!(&class.kind, Kind::External(external) if external.is_exception())
}

fn exception<'a>() -> ClassFacts<'a> {
    let field = |(index, name)| {
        (
            name,
            FieldFacts { slot: Slot { index, class: None }, declaration: None, declared_by: None },
        )
    };
    let fields = EXCEPTION_FIELDS.into_iter().enumerate().map(field).collect();
    ClassFacts { is_exception: true, fields, ..ClassFacts::default() }
}
