//! Writes what the library declares as the compiler's `library.txt`, and checks that the file is
//! current. With `REFRESH=1` it brings the file up to date.

use std::collections::BTreeSet;
use std::fs;

use zuzu_eval::compiler::bundled;
use zuzu_runtime::library::{self, Argument, ClassDescription, Signature};

const FILE: &str =
    concat!(env!("CARGO_MANIFEST_DIR"), "/../compiler-crate/src/bundled/library.txt");
const COMMAND: &str = "REFRESH=1 cargo test --workspace --all-features --test description";

#[test]
fn the_compiler_understands_every_signature() {
    let problems = bundled::problems_in(described().leak());
    assert!(problems.is_empty(), "{}", problems.join("\n"));
}

#[test]
fn the_compilers_file_is_current() {
    let text = described();
    if std::env::var_os("REFRESH").is_some() && bundled::problems_in(text.clone().leak()).is_empty()
    {
        fs::write(FILE, &text).unwrap();
    }
    assert!(
        fs::read_to_string(FILE).unwrap() == text,
        "library.txt is out of date; run\n{COMMAND}"
    );
}

fn described() -> String {
    let mut text = format!("\tThis file is generated from the library by\n\t{COMMAND}\n\n");
    for (family, capability) in zuzu_std::CAPABILITIES {
        text += &entry(format!("family {family} = {capability}"), &[], "");
    }
    text += "\n";
    text.extend(library::BUILT_IN_FUNCTIONS.iter().map(signature));
    text.extend(library::BUILT_IN.iter().map(|built_in| class(built_in, None)));
    text.extend(library::BUILT_IN_OBJECTS.iter().map(|built_in| class(built_in, Some("object"))));
    let mut modules = Vec::from_iter(zuzu_std::DESCRIPTIONS);
    modules.sort_by_key(|(name, ..)| name);
    for (name, rust_name, marks, module) in modules {
        text += &entry(format!("\nmodule {name} = {rust_name}"), marks, module.doc);
        text.extend(module.functions.iter().copied().flatten().map(signature));
        text.extend(module.classes.iter().map(|exported| class(exported, None)));
        text.extend(module.hidden.iter().map(|hidden| class(hidden, Some("internal"))));
    }
    text
}

/// A line, and under it the lines of its documentation.
fn entry(head: String, marks: &[&str], doc: &str) -> String {
    let marks = marks.iter().map(|mark| format!(" #{mark}"));
    let doc = doc.lines().map(|line| format!("\t{}", line.trim()).trim_end().to_owned() + "\n");
    format!("{head}{}\n{}", String::from_iter(marks), String::from_iter(doc))
}

fn class(class: &ClassDescription, mark: Option<&str>) -> String {
    let mut marks = Vec::from_iter(class.marks.iter().map(|mark| mark.to_string()));
    marks.extend(mark.map(String::from));
    marks.extend(class.parent.map(|parent| format!("extends={parent}")));
    if let Some(built) = class.definition.map(|definition| definition.class()) {
        let fields = Vec::from_iter(built.fields().iter().map(|field| field.name().as_str()));
        marks.extend((!fields.is_empty()).then(|| format!("fields={}", fields.join(","))));
        let mut others = BTreeSet::from_iter(built.method_names());
        others.retain(|name| !declares(class, name));
        let others = Vec::from_iter(others);
        let are_hooks = others.iter().all(|name| name.starts_with("__"));
        assert!(are_hooks, "{} has methods that are not declared: {others:?}", class.ty);
        marks.extend((!others.is_empty()).then(|| format!("hooks={}", others.join(","))));
    }
    let marks = Vec::from_iter(marks.iter().map(String::as_str));
    let head =
        entry(format!("\nclass {} = {}", class.names.join(","), class.ty), &marks, class.doc);
    head + &String::from_iter(class.parts.iter().copied().flatten().map(signature))
}

/// Whether a class, or one that it extends, declares a method.
fn declares(class: &ClassDescription, method: &str) -> bool {
    let modules = zuzu_std::DESCRIPTIONS.iter().map(|(.., module)| module);
    let mut all = modules.flat_map(|module| module.classes.iter().chain(module.hidden));
    let parent = all.find(|other| Some(other.ty) == class.parent);
    class.parts.iter().copied().flatten().any(|it| it.names.contains(&method))
        || parent.is_some_and(|parent| declares(parent, method))
}

fn signature(signature: &Signature) -> String {
    let Signature { sort, names, function, arguments, result, marks, doc } = signature;
    let (sort, names) = (format!("{sort:?}").to_lowercase(), names.join(","));
    let result = result.replace(' ', "");
    let arguments = Vec::from_iter(arguments.iter().map(argument)).join(", ");
    entry(format!("{sort} {names} = {function}({arguments}) -> {result}"), marks, doc)
}

fn argument(Argument { name, ty, of, is_optional, options }: &Argument) -> String {
    let ty = match options {
        Some(options) => format!("{ty}<{}>", options.join(",")),
        None if of.is_empty() => ty.to_string(),
        None => format!("{ty}<{of}>"),
    };
    format!("{name}{}: {ty}", if *is_optional { "?" } else { "" })
}
