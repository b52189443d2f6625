//! The entries of `library.txt`. Each is one line, over the indented lines of its documentation:
//!
//! ```text
//! module std/io = io
//! class Path = Path #fields=path
//! method absolute,realpath = absolute() -> Path
//! ```
//!
//! The names that scripts use are on the left and Rust's is on the right. Marks come last.

use std::hash::{Hash, Hasher};
use std::sync::OnceLock;

use super::signature::Signature;

#[derive(Default)]
pub struct Catalogue {
    pub modules: Vec<Module>,
    /// Those that are in no module.
    pub functions: Vec<Function>,
    /// The built-in types are first.
    pub classes: Vec<Class>,
    /// Each family of modules, with the capability that it needs.
    pub families: Vec<(&'static str, &'static str)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct LibraryClass(pub(super) usize);

#[derive(Debug)]
pub struct Module {
    pub name: &'static str,
    /// Its name inside `zuzu_std`.
    pub rust_name: &'static str,
    pub marks: Marks,
    /// With its constants and variables.
    pub functions: Vec<Function>,
    pub classes: Vec<LibraryClass>,
}

#[derive(Debug)]
pub struct Class {
    /// A built-in one may serve several types.
    pub names: Names,
    pub rust_name: &'static str,
    /// A built-in one has none.
    pub module: Option<&'static str>,
    pub marks: Marks,
    pub members: Vec<Function>,
}

impl Class {
    /// Whether its instances are objects, and not values of a built-in type.
    pub fn is_object(&self) -> bool {
        self.module.is_some() || self.marks.has("object")
    }
}

#[derive(Debug)]
pub struct Function {
    pub sort: Sort,
    pub names: Names,
    pub rust_name: &'static str,
    pub marks: Marks,
    /// Its module, unless it is built in.
    pub module: Option<&'static str>,
    pub class: Option<LibraryClass>,
    /// Its parameters and its result, which are parsed when they are first needed.
    pub(super) text: &'static str,
    pub(super) signature: OnceLock<Signature>,
    pub(super) forms: OnceLock<Vec<&'static Function>>,
}

/// Two entries are equal if they are the same Rust function.
impl PartialEq for Function {
    fn eq(&self, other: &Function) -> bool {
        (self.module, self.class, self.rust_name) == (other.module, other.class, other.rust_name)
    }
}

impl Eq for Function {}

impl Hash for Function {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.rust_name.hash(state);
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sort {
    Function,
    Constant,
    Variable,
    Method,
    Static,
    Constructor,
    /// A key of a record.
    Entry,
}

/// Names, with commas between them.
#[derive(Clone, Copy, Debug)]
pub struct Names(pub(super) &'static str);

impl Names {
    pub fn iter(self) -> impl Iterator<Item = &'static str> + Clone {
        self.0.split(',').filter(|name| !name.is_empty())
    }

    pub fn first(self) -> &'static str {
        self.iter().next().unwrap_or_default()
    }

    /// Whether it is just this one.
    pub fn is(self, name: &str) -> bool {
        self.0 == name
    }

    pub fn has(self, name: &str) -> bool {
        self.is(name) || self.0.len() > name.len() && self.iter().any(|own| own == name)
    }
}

/// What an entry says of itself, as `#mark` or `#mark=value`. The guide to writing the library
/// lists them.
#[derive(Clone, Copy, Debug)]
pub struct Marks(&'static str);

impl Marks {
    /// The value of each `mark`, which is empty if it is given none.
    pub fn values(self, mark: &str) -> impl Iterator<Item = Names> {
        let after_name = self.0.split('#').filter_map(move |it| it.strip_prefix(mark));
        after_name.filter_map(|rest| match rest.trim_end() {
            "" => Some(Names("")),
            rest => rest.strip_prefix('=').map(Names),
        })
    }

    pub fn has(self, mark: &str) -> bool {
        // Most entries have none.
        self.0.len() >= mark.len() && self.values(mark).next().is_some()
    }
}

impl Catalogue {
    pub fn parse(text: &'static str) -> Catalogue {
        let mut catalogue = Catalogue::default();
        let mut class = None;
        for line in text.lines().filter(|line| !line.starts_with('\t')) {
            // Every run does this, and a character is much cheaper to search for than a string.
            let Some((left, right)) = line.split_once('=') else { continue };
            let (left, right) = (left.trim_ascii_end(), right.trim_ascii_start());
            let (sort, names) = left.split_once(' ').unwrap_or_default();
            let first_mark = right.match_indices('#').find(|it| right[..it.0].ends_with(' '));
            let (right, marks) =
                first_mark.map_or((right, ""), |(at, _)| (&right[..at - 1], &right[at + 1..]));
            let (rust_name, text) = right.split_at(right.find('(').unwrap_or(right.len()));
            let (names, marks) = (Names(names), Marks(marks));
            let module = catalogue.modules.last().map(|module| module.name);
            let sort = match sort {
                "family" => {
                    catalogue.families.push((names.0, rust_name));
                    continue;
                }
                "module" => {
                    let (name, functions, classes) = (names.0, Vec::new(), Vec::new());
                    catalogue.modules.push(Module { name, rust_name, marks, functions, classes });
                    class = None;
                    continue;
                }
                "class" => {
                    class = Some(LibraryClass(catalogue.classes.len()));
                    if let Some(module) = catalogue.modules.last_mut() {
                        module.classes.extend(class);
                    }
                    catalogue.classes.push(Class {
                        names,
                        rust_name,
                        module,
                        marks,
                        members: Vec::new(),
                    });
                    continue;
                }
                "constant" => Sort::Constant,
                "variable" => Sort::Variable,
                "method" => Sort::Method,
                "static" => Sort::Static,
                "constructor" => Sort::Constructor,
                "entry" => Sort::Entry,
                _ => Sort::Function,
            };
            let (signature, forms) = Default::default();
            let function =
                Function { sort, names, rust_name, marks, module, class, text, signature, forms };
            match (class, catalogue.modules.last_mut()) {
                (Some(class), _) => catalogue.classes[class.0].members.push(function),
                (None, Some(module)) => module.functions.push(function),
                (None, None) => catalogue.functions.push(function),
            }
        }
        catalogue
    }

    /// The class that Rust has this name for.
    pub fn rust_class(&self, rust_name: &str) -> Option<LibraryClass> {
        self.classes.iter().position(|class| class.rust_name == rust_name).map(LibraryClass)
    }

    /// What it has that the compiler could not use.
    pub fn problems(&self) -> Vec<String> {
        let members = self.classes.iter().flat_map(|class| &class.members);
        let exported = self.modules.iter().flat_map(|module| &module.functions);
        let functions = self.functions.iter().chain(exported).chain(members);
        let misfits = functions.filter_map(|function| {
            let problem = Signature::parse(function, self).err()?;
            Some(format!("{}{}: {problem}", function.rust_name, function.text))
        });
        let bundled = self.classes.iter().enumerate().filter(|(_, class)| class.is_object());
        let twins =
            bundled.filter(|&(at, it)| self.rust_class(it.rust_name) != Some(LibraryClass(at)));
        misfits
            .chain(twins.map(|(_, it)| format!("two classes are `{}` in Rust", it.rust_name)))
            .collect()
    }
}
