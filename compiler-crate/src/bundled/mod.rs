//! The standard modules and the built-in methods, as far as the compiler needs to know them.
//!
//! They are written in Rust, in `zuzu-std` and the runtime. `library.txt` is generated from that.

mod catalogue;
mod signature;

use std::ops::Deref;
use std::sync::LazyLock;

use catalogue::Catalogue;
pub use catalogue::{Class, Function, LibraryClass, Marks, Module, Names, Sort};
use foldhash::{HashMap, HashMapExt};
pub use signature::{Calling, Gives, Param, Signature, Takes};

static LIBRARY: LazyLock<Catalogue> =
    LazyLock::new(|| Catalogue::parse(include_str!("library.txt")));

/// The methods of every class, by their names. Shortcuts come first.
static MEMBERS: LazyLock<HashMap<&str, Vec<&Function>>> = LazyLock::new(|| {
    let all = LIBRARY.classes.iter().flat_map(|class| &class.members);
    let mut members = HashMap::<_, Vec<&Function>>::with_capacity(all.clone().count());
    for member in all.filter(|member| matches!(member.sort, Sort::Method | Sort::Static)) {
        member.names.iter().for_each(|name| members.entry(name).or_default().push(member));
    }
    members.values_mut().for_each(|forms| forms.sort_by_key(|form| !form.is_shortcut()));
    members
});

/// The name of a module, and of an item in it.
type ItemPath = (&'static str, &'static str);

/// What each module has.
static ITEMS: LazyLock<HashMap<ItemPath, (&Module, Item)>> = LazyLock::new(|| {
    let items = |module: &'static Module| {
        let functions = module.functions.iter().filter(|function| !function.is_shortcut());
        let functions =
            functions.flat_map(|it| it.names.iter().map(move |name| (name, Item::Function(it))));
        let classes = module.classes.iter().map(|&class| (class.name(), Item::Class(class)));
        classes.chain(functions).map(move |(name, item)| ((module.name, name), (module, item)))
    };
    modules().flat_map(items).collect()
});

/// What the compiler could not use in the text of a `library.txt`.
pub fn problems_in(text: &'static str) -> Vec<String> {
    Catalogue::parse(text).problems()
}

#[derive(Clone, Copy, Debug)]
pub struct Export {
    pub name: &'static str,
    pub is_variable: bool,
}

/// What a module has under a name.
#[derive(Clone, Copy)]
pub enum Item {
    /// A function, a constant or a variable.
    Function(&'static Function),
    Class(LibraryClass),
}

pub fn modules() -> impl Iterator<Item = &'static Module> {
    LIBRARY.modules.iter()
}

pub fn find(name: &str) -> Option<&'static Module> {
    modules().find(|module| module.name == name)
}

pub fn item(module: &'static str, name: &'static str) -> Option<(&'static Module, Item)> {
    ITEMS.get(&(module, name)).copied()
}

pub fn classes() -> impl Iterator<Item = LibraryClass> {
    (0..LIBRARY.classes.len()).map(LibraryClass)
}

/// The classes of objects that scripts know by this name.
pub fn classes_named(name: &str) -> impl Iterator<Item = LibraryClass> {
    classes().filter(move |class| class.names.is(name) && class.is_object())
}

/// The function that the runtime's `builtin` has under this name, in capitals.
pub fn built_in_function(name: &str) -> Option<&'static Function> {
    LIBRARY.functions.iter().find(|it| it.rust_name.eq_ignore_ascii_case(name))
}

/// `Exception`, which stands for the library's subclasses too, as they add nothing to it.
pub fn exception() -> LibraryClass {
    LIBRARY.rust_class("Exception").expect("the runtime declares it")
}

/// Every form of the methods of this name, in every class.
pub fn members_named(name: &str) -> impl Iterator<Item = &'static Function> + Clone + use<> {
    MEMBERS.get(name).into_iter().flatten().copied()
}

/// The forms of a method of the built-in type that `typeof` has this name for.
pub fn built_in_forms(ty: &str, method: &str) -> impl Iterator<Item = &'static Function> + Clone {
    members_named(method).filter(move |it| it.class.is_some_and(|class| class.is_built_in(ty)))
}

impl Module {
    pub fn exports(&'static self) -> impl Iterator<Item = Export> {
        let functions =
            self.functions.iter().filter(|it| !it.is_shortcut() && !it.marks.has("internal"));
        let functions = functions.flat_map(|it| {
            it.names.iter().map(|name| Export { name, is_variable: it.sort == Sort::Variable })
        });
        let classes = self.classes.iter().filter(|class| !class.marks.has("internal"));
        functions.chain(classes.map(|class| Export { name: class.name(), is_variable: false }))
    }

    /// Whether anything in it has this mark.
    pub fn has_marked(&self, mark: &str) -> bool {
        self.functions.iter().any(|it| it.marks.has(mark)) || self.has_marked_class(mark)
    }

    /// Whether one of its classes has this mark, or a method with it.
    pub fn has_marked_class(&self, mark: &str) -> bool {
        let is_marked = |class: &LibraryClass| {
            class.marks.has(mark) || class.members.iter().any(|it| it.marks.has(mark))
        };
        self.classes.iter().any(is_marked)
    }
}

impl Function {
    pub fn is_shortcut(&self) -> bool {
        self.marks.has("shortcut")
    }

    /// All the forms of a function that is no method. Shortcuts come first.
    pub fn forms(&self) -> &[&'static Function] {
        self.forms.get_or_init(|| {
            let beside = self.module.and_then(find).map_or(&LIBRARY.functions, |it| &it.functions);
            let mut forms =
                Vec::from_iter(beside.iter().filter(|it| it.names.has(self.names.first())));
            forms.sort_by_key(|form| !form.is_shortcut());
            forms
        })
    }

    pub fn signature(&self) -> &Signature {
        let parse = || Signature::parse(self, &LIBRARY).expect("a test has parsed every signature");
        self.signature.get_or_init(parse)
    }
}

impl Deref for LibraryClass {
    type Target = Class;

    fn deref(&self) -> &Class {
        self.get()
    }
}

impl LibraryClass {
    pub fn get(self) -> &'static Class {
        &LIBRARY.classes[self.0]
    }

    pub fn name(self) -> &'static str {
        self.names.first()
    }

    /// Whether it has methods for the built-in type of this name.
    pub fn is_built_in(self, ty: &str) -> bool {
        !self.is_object() && self.names.has(ty)
    }

    /// Itself and its ancestors, nearest first.
    pub fn ancestry(self) -> impl Iterator<Item = LibraryClass> {
        std::iter::successors(Some(self), |class| {
            let parent = class.marks.values("extends").next()?;
            LIBRARY.rust_class(parent.first())
        })
    }

    pub fn descends_from(self, ancestor: LibraryClass) -> bool {
        self.ancestry().any(|it| it == ancestor)
    }

    /// Itself, and the classes that descend from it.
    pub fn family(self) -> impl Iterator<Item = LibraryClass> {
        let has_parent = |class: &LibraryClass| class.marks.has("extends");
        let heirs =
            classes().filter(has_parent).filter(move |&it| it != self && it.descends_from(self));
        [self].into_iter().chain(heirs)
    }

    /// The forms of a method, which may be inherited.
    pub fn forms(
        self,
        name: &str,
        is_static: bool,
    ) -> impl Iterator<Item = &'static Function> + use<> {
        let all = members_named(name).filter(move |it| (it.sort == Sort::Static) == is_static);
        let owner = self.ancestry().find(|&class| all.clone().any(|it| it.class == Some(class)));
        all.filter(move |it| it.class == owner)
    }

    pub fn constructor(self) -> Option<&'static Function> {
        self.ancestry().flat_map(|it| &it.get().members).find(|it| it.sort == Sort::Constructor)
    }

    pub fn fields(self) -> impl Iterator<Item = &'static str> {
        self.get().marks.values("fields").flat_map(Names::iter)
    }

    /// Whether it has a method, such as `__call__`, that is not declared.
    pub fn has_hook(self, name: &str) -> bool {
        self.marks.values("hooks").any(|hooks| hooks.has(name))
    }
}

/// The cargo feature of `zuzu-std` that turns a module on.
pub fn feature(module: &str) -> String {
    module.strip_prefix("std/").unwrap_or(module).replace('/', "-")
}

/// The capability that a module needs, whether or not it is bundled.
pub fn capability(module: &str) -> Option<&'static str> {
    let is_within = |family: &str| {
        module.strip_prefix(family).is_some_and(|rest| rest.is_empty() || rest.starts_with('/'))
    };
    let families = LIBRARY.families.iter().filter(|(family, _)| is_within(family));
    families.max_by_key(|(family, _)| family.len()).map(|&(_, capability)| capability)
}

/// The standard modules that upstream writes in ZuzuScript, and that zz2rs compiles from there.
pub fn upstream_modules() -> impl Iterator<Item = &'static str> + Clone {
    "std/data/json/schema std/data/json/schema/core std/data/json/schema/format \
     std/data/json/schema/model std/data/json/schema/output std/data/json/schema/relative_pointer \
     std/data/json/schema/validation std/data/kdl std/data/kdl/json std/data/kdl/xml std/data/toon \
     std/lingua/en std/mail std/path/kdl std/path/z/context std/path/z/evaluate \
     std/path/z/functions std/path/z/lexer std/path/z/node std/path/z/operators std/path/z/parser \
     std/path/zz/functions std/path/zz/operators std/string/quoted_printable std/web \
     std/web/session std/web/static std/zuzuzoo"
        .split(' ')
}

/// Whether it needs a toolkit or another language's interpreter, which zz2rs will not carry.
pub fn is_left_out(module: &str) -> bool {
    matches!(module, "javascript" | "perl") || capability(module) == Some("gui")
}
