//! From a script to the Rust expression that runs it.

use std::path::PathBuf;
use std::{env, fs};

use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote, quote_spanned};
use zuzu_compiler::diagnostic::{Diagnostic, Severity};
use zuzu_compiler::files::{self, FileLoader};
use zuzu_compiler::ir::Input;
use zuzu_compiler::manifest::{self, Requirement};
use zuzu_compiler::options::{Options, Target};
use zuzu_compiler::rust;
use zuzu_compiler::source::Source;

use crate::attributes;
use crate::script::{Complaint, Script};

pub fn expand(input: proc_macro::TokenStream, is_stoppable: bool) -> TokenStream {
    let mut options = Options { target: Target::Snippet, is_stoppable, ..Options::default() };
    let script = attributes::take(input, &mut options).and_then(Script::read);
    let script = script.map_err(|complaint| vec![complaint]);
    let translate = |script: &Script| translate(script, &options);
    let either_way = |script: Script| {
        translate(&script).or_else(|complaints| translate(&script.unformatted().ok_or(complaints)?))
    };
    script.and_then(either_way).unwrap_or_else(|complaints| {
        let errors = complaints.iter().map(compile_error);
        quote!({ #(#errors);* })
    })
}

fn translate(script: &Script, options: &Options) -> Result<TokenStream, Vec<Complaint>> {
    let folder = PathBuf::from(env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default());
    let mut loader = FileLoader::new(files::search_path(&[folder.join("lib")]));
    let source = Source::new(proc_macro::Span::call_site().file(), &script.text);
    let program = rust::compile(source, &mut loader, options).map_err(|diagnostics| {
        let errors = diagnostics.iter().filter(|each| each.severity == Severity::Error);
        errors.map(|error| explain(error, script)).collect::<Vec<_>>()
    })?;

    let cargo_toml = fs::read_to_string(folder.join("Cargo.toml")).unwrap_or_default();
    let requirements = manifest::require(&program.features, &cargo_toml).map_err(|message| {
        vec![Complaint { message, tokens: [proc_macro::Span::call_site(); 2] }]
    })?;
    let items: TokenStream = program.script.parse().expect("the compiler writes Rust");
    let call = call(&program.inputs, script).map_err(|complaint| vec![complaint])?;
    let warnings = program.warnings.iter().map(|each| warning(&explain(each, script)));
    // Including a file is the one way to have rustc notice when it changes.
    let imported = loader.probes().iter().filter(|probe| probe.text.is_some());
    let imported =
        imported.filter_map(|probe| probe.path.canonicalize().ok()?.to_str().map(String::from));
    let block = quote!({
        // Other lints leave alone what a macro makes, and a host may have forbidden them.
        #[allow(unreachable_code, clippy::all, clippy::nursery, clippy::pedantic)]
        mod zuzu_script {
            #items
            #(const _: &[u8] = ::core::include_bytes!(#imported);)*
        }
        use ::zuzu_runtime::prelude::host::{Describing as _, Keeping as _};
        #(#warnings)*
        zuzu_script::start().and_then(|()| #call)
    });
    Ok(requirements.iter().fold(block, |block, Requirement { check, complaint }| {
        let check = format_ident!("{check}");
        quote!(::zuzu_std::require::#check!(#complaint #block))
    }))
}

/// Lends each input in turn, and runs the script inside all the loans.
fn call(inputs: &[Input], script: &Script) -> Result<TokenStream, Complaint> {
    let value = |position| format_ident!("value_{position}", span = Span::mixed_site());
    let values: Vec<Ident> = (0..inputs.len()).map(value).collect();
    let run = quote!(zuzu_script::run(#(#values),*));
    inputs.iter().zip(&values).try_rfold(run, |inner, (input, value)| {
        let variable = variable(input, script)?;
        let loan = quote_spanned!(variable.span()=> &#variable);
        let errors = quote!((&::zuzu_runtime::prelude::host::Loan(#loan)).errors());
        Ok(quote!(::zuzu_runtime::prelude::host::Lend::lend(#loan, #errors, |#value| #inner)))
    })
}

/// The span of the user's own token makes the name mean what it means around the macro.
fn variable(Input { name, span }: &Input, script: &Script) -> Result<Ident, Complaint> {
    let is_name = name.chars().all(|c| c == '_' || unicode_ident::is_xid_continue(c))
        && name.starts_with(|c| c == '_' || unicode_ident::is_xid_start(c))
        && !["crate", "Self", "super"].contains(&name.as_str());
    if !is_name {
        let message = format!("`{name}` is not declared, and cannot be a Rust variable");
        return Err(script.complaint(span.range(), message));
    }
    Ok(Ident::new_raw(name, script.token_at(span.range().start).into()))
}

/// Points at the tokens at fault. Where there are none, the message shows the line and column.
fn explain(diagnostic: &Diagnostic, script: &Script) -> Complaint {
    let is_in_script = diagnostic.source.text() == script.text;
    if is_in_script && !script.is_quoted {
        let help = diagnostic.help.iter().map(|help| format!("\nhelp: {help}"));
        let message = diagnostic.message.clone() + &help.collect::<String>();
        return script.complaint(diagnostic.span.range(), message);
    }
    let rendered = diagnostic.to_string();
    let without_level = rendered.split_once(": ").map_or(&*rendered, |(_, rest)| rest);
    script.complaint(0..script.text.len(), without_level.into())
}

/// rustc marks all from the first token of the invocation to its last.
fn compile_error(Complaint { message, tokens: [first, last] }: &Complaint) -> TokenStream {
    let mut error = quote_spanned!(Span::from(*first)=> ::core::compile_error!);
    error.extend(quote_spanned!(Span::from(*last)=> (#message)));
    error
}

/// Deprecation is the one warning that a macro can give on stable Rust.
fn warning(Complaint { message, tokens: [first, _] }: &Complaint) -> TokenStream {
    let mention = quote_spanned!(Span::from(*first)=> let () = SCRIPT_WARNING;);
    quote!({
        #[deprecated = #message]
        const SCRIPT_WARNING: () = ();
        #mention
    })
}
