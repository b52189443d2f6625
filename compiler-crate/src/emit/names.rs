//! Rust names for what the script names.
//!
//! A name is kept unless Rust or the runtime has a use for it, or it is taken. Locals never shadow
//! each other, so code can be moved between blocks without changing its meaning.

use foldhash::{HashMap, HashSet};
use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;
use unicode_normalization::UnicodeNormalization;

use crate::ir::{ClassId, FunctionId, ModuleId, Slot, VarId};
use crate::typed::{Home, Program, Storage};

const KEYWORDS: &str = "_ abstract as async await become box break const continue crate do dyn else enum extern false \
    final fn for gen if impl in let loop macro match mod move mut override priv pub ref return self Self static struct super \
    trait true try type typeof unsafe unsized use virtual where while yield";

/// The functions and values that generated code calls by their plain names.
const VALUES: &str = "Err FILE HOST_POLICY None Ok Some _policy _scope attempt die load main plain_template print print_value range say say_value script template \
    throw top_level warn whole_range";

/// The types and modules that it names.
const TYPES: &str = "ArgList Args Array ArrayRef At Bag BagRef Boxed BytesRef ClassBuilder Code Definition Dict DictRef ExitCode Field Flow Function \
    FunctionRef PairListRef PairRef Scalar SetRef \
    Global GlobalAccess Module Never Nullable Option PairList Place Regexp Result Set Shared Str TableRow Type Value blueprint bool builtin \
    exception_slot f64 host i64 interrupt modules num ops path portable program props stack std str task u32 usize zuzu_runtime zuzu_std";

/// Other names that are in scope there, which a module's alias must not hide.
const LIBRARY_NAMES: &str = "char class core entry key regexp text";

/// The methods that every class's struct has, and that would be found before its own.
const MEMBERS: &str =
    "ID METHODS admits as_value cast clone clone_from clone_into into to_owned try_into view";

pub fn ident(name: &str) -> Ident {
    Ident::new(name, Span::call_site())
}

pub fn is_keyword(name: &str) -> bool {
    KEYWORDS.split_whitespace().any(|keyword| keyword == name)
}

/// The names in use in one Rust namespace.
#[derive(Clone, Default)]
pub struct Namespace {
    taken: HashSet<String>,
    /// The last suffix given to each name, so that a thousand alike do not each start from 2.
    suffixes: HashMap<String, usize>,
}

impl Namespace {
    pub fn reserving(lists: &[&str]) -> Self {
        Self {
            taken: lists
                .iter()
                .flat_map(|list| list.split_whitespace())
                .map(String::from)
                .collect(),
            ..Self::default()
        }
    }

    /// Takes `wanted`, or the nearest free name. Those in `outer` are not free either.
    pub fn take(&mut self, wanted: &str, outer: Option<&Namespace>) -> Ident {
        let mut name = lawful(wanted);
        let is_taken = |name: &str| {
            self.taken.contains(name) || outer.is_some_and(|outer| outer.taken.contains(name))
        };
        if is_taken(&name) {
            let (stem, suffix) =
                (name.trim_end_matches('_').to_owned(), self.suffixes.entry(name).or_insert(1));
            name = loop {
                *suffix += 1;
                let candidate = format!("{stem}_{suffix}");
                if !is_taken(&candidate) {
                    break candidate;
                }
            };
        }
        let ident = ident(&name);
        self.taken.insert(name);
        ident
    }

    pub fn has(&self, name: &Ident) -> bool {
        self.taken.contains(&name.to_string())
    }

    /// Takes `wanted`, or if that is not free, the same with a `suffix`.
    fn take_or(&mut self, wanted: &str, suffix: &str) -> Ident {
        match self.taken.contains(&lawful(wanted)) {
            true => self.take(&format!("{}{suffix}", wanted.trim_end_matches('_')), None),
            false => self.take(wanted, None),
        }
    }

    pub fn release(&mut self, name: &Ident) {
        let name = name.to_string();
        self.taken.remove(&name);
        if let Some((stem, _)) = name.rsplit_once('_') {
            self.suffixes.remove(stem);
        }
    }
}

/// `name` as rustc would normalise it, with anything that it refuses replaced.
fn lawful(name: &str) -> String {
    let allowed = |c| if unicode_ident::is_xid_continue(c) { c } else { '_' };
    let mut lawful: String = match name.is_ascii() {
        true => name.chars().map(allowed).collect(),
        false => name.nfc().map(allowed).collect(),
    };
    if !lawful.starts_with(|c| c == '_' || unicode_ident::is_xid_start(c)) {
        lawful.insert(0, '_');
    }
    lawful
}

/// `maxDepth` as `MAX_DEPTH`, and `HTTPAgent` as `HTTP_AGENT`.
fn shouted(name: &str) -> String {
    let (mut shouted, mut previous) = (String::new(), '_');
    let mut characters = name.chars().peekable();
    while let Some(character) = characters.next() {
        let starts_word =
            previous.is_uppercase() && characters.peek().is_some_and(|it| it.is_lowercase());
        if character.is_uppercase() && (previous.is_lowercase() || starts_word) {
            shouted.push('_');
        }
        shouted.extend(character.to_uppercase());
        previous = character;
    }
    shouted
}

/// The last part of each module's name, or the last two if a type or another module has that.
fn aliases(source: &crate::ir::Program) -> Vec<Ident> {
    let mut taken =
        Namespace::reserving(&[KEYWORDS, TYPES, LIBRARY_NAMES, source.library.unwrap_or_default()]);
    source.layouts.iter().for_each(|layout| _ = taken.take(&layout.name, None));
    let alias = |module: &crate::ir::Module| {
        let mut parts = module.name.rsplit('/');
        let last = parts.next().unwrap_or_default();
        let is_free = !taken.taken.contains(&lawful(last)) && !last.starts_with(char::is_uppercase);
        let longer = match parts.next() {
            Some(parent) => format!("{parent}_{last}").to_lowercase(),
            None => format!("{last}_module"),
        };
        taken.take(if is_free { last } else { &longer }, None)
    };
    source.modules.iter().map(alias).collect()
}

/// The names of everything outside function bodies.
pub struct ItemNames {
    pub modules: Vec<Ident>,
    /// What other modules call each.
    aliases: Vec<Ident>,
    /// For each module, the names that a local must not have.
    pub values: Vec<Namespace>,
    pub functions: HashMap<FunctionId, Ident>,
    /// Globals, constants, and the definitions of functions that are used as values.
    pub statics: HashMap<VarId, Ident>,
    pub classes: Vec<Ident>,
    /// The struct of each record, and the getter and the setter of each of its entries.
    pub records: Vec<(Ident, Vec<[Ident; 2]>)>,
    /// The types and modules that any module has or imports, apart from the library's.
    pub types: Namespace,
    /// For each class, the names in its own `impl`s.
    pub members: Vec<Namespace>,
    /// The getter, the setter and the number of each field.
    pub fields: HashMap<Slot, [Ident; 3]>,
}

impl ItemNames {
    pub fn new(program: &Program) -> Self {
        let source = program.source;
        let per_module = |lists: &[&str]| vec![Namespace::reserving(lists); source.modules.len()];
        let (mut types, mut modules) =
            (per_module(&[KEYWORDS, TYPES]), Namespace::reserving(&[KEYWORDS]));
        let module = |(id, module): (usize, &crate::ir::Module)| {
            modules.take(if id == 0 { "" } else { &module.name }, None)
        };
        let mut names = Self {
            modules: source.modules.iter().enumerate().map(module).collect(),
            aliases: aliases(source),
            values: per_module(&[KEYWORDS, VALUES]),
            functions: HashMap::default(),
            statics: HashMap::default(),
            classes: source
                .layouts
                .iter()
                .map(|it| types[it.module.0].take(&it.name, None))
                .collect(),
            members: vec![Namespace::reserving(&[KEYWORDS, MEMBERS]); program.classes.len()],
            fields: HashMap::default(),
            records: Vec::new(),
            types: Namespace::reserving(&[
                KEYWORDS,
                TYPES,
                LIBRARY_NAMES,
                source.library.unwrap_or_default(),
            ]),
        };
        names.types.taken.extend(names.classes.iter().chain(&names.aliases).map(Ident::to_string));
        names.name_records(program);
        names.name_functions(program);
        names.name_statics(program);
        names.name_fields(program);
        names
    }

    fn name_records(&mut self, program: &Program) {
        for record in &program.records {
            let mut members = Namespace::reserving(&[KEYWORDS, MEMBERS, "new"]);
            let getters = Vec::from_iter(
                record.entries.iter().map(|(key, _)| members.take_or(key, "_entry")),
            );
            let accessors = getters.into_iter().zip(&record.entries).map(|(get, (key, _))| {
                [get, members.take_or(&format!("set_{}", key.trim_start_matches('_')), "_entry")]
            });
            let numbered = (2..).map(|number| format!("{}{number}", record.name));
            let mut names =
                [record.name.clone(), format!("{}Record", record.name)].into_iter().chain(numbered);
            let name = names.find(|name| !self.types.taken.contains(name));
            self.records
                .push((self.types.take(&name.unwrap_or_default(), None), accessors.collect()));
        }
    }

    fn name_functions(&mut self, program: &Program) {
        for (id, function) in program.functions() {
            let name = match function.home {
                Home::TopLevel if function.module == ModuleId::SCRIPT => ident("script"),
                Home::TopLevel => ident("top_level"),
                Home::Class(class) => self.members[class.0].take_or(&function.name, "_"),
                Home::Module | Home::Continuation => {
                    self.values[function.module.0].take(&function.name, None)
                }
                Home::Inline => continue,
            };
            self.functions.insert(id, name);
        }
    }

    fn name_statics(&mut self, program: &Program) {
        for (id, variable) in program.variables() {
            let is_static = match variable.storage {
                Storage::Global | Storage::Constant(_) => true,
                Storage::Function(function) => program.has_entry(function),
                Storage::Local | Storage::Shared => false,
            };
            if is_static {
                self.statics.insert(
                    id,
                    self.values[variable.module.0].take(&shouted(&variable.name), None),
                );
            }
        }
    }

    /// A method keeps its name, so a field that has the same one gives way.
    fn name_fields(&mut self, program: &Program) {
        for (id, (class, members)) in program.classes.iter().zip(&mut self.members).enumerate() {
            for field in &class.fields {
                let get = members.take_or(&field.slot.name, "_field");
                let set = members
                    .take_or(&format!("set_{}", field.slot.name.trim_start_matches('_')), "_field");
                let slot = Slot { index: field.slot.index, class: Some(ClassId(id)) };
                self.fields
                    .insert(slot, [get, set, members.take(&shouted(&field.slot.name), None)]);
            }
        }
    }
}

impl super::Emitter<'_> {
    /// The path, from the module being written, to an item of `home`.
    pub(super) fn path_to(&self, home: ModuleId, item: &Ident) -> TokenStream {
        if home == self.module {
            return quote!(#item);
        }
        self.imports.borrow_mut().insert(home);
        let alias = &self.names.aliases[home.0];
        quote!(#alias::#item)
    }

    /// A `use` for each module that has been named since this was last asked.
    pub(super) fn imports(&self) -> TokenStream {
        let parent = if self.module == ModuleId::SCRIPT { quote!(modules) } else { quote!(super) };
        let import = |module: ModuleId| {
            let (name, alias) = (&self.names.modules[module.0], &self.names.aliases[module.0]);
            if name == alias {
                quote!(use #parent::#name;)
            } else {
                quote!(use #parent::#name as #alias;)
            }
        };
        self.imports.take().into_iter().map(import).collect()
    }
}
