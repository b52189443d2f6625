//! A host that leaves generated code nothing to lean on. Clippy checks it too.

#![no_implicit_prelude]
#![forbid(
    dead_code,
    elided_lifetimes_in_paths,
    explicit_outlives_requirements,
    missing_debug_implementations,
    missing_docs,
    non_camel_case_types,
    non_snake_case,
    non_upper_case_globals,
    redundant_imports,
    single_use_lifetimes,
    trivial_casts,
    unreachable_pub,
    unsafe_code,
    unused_assignments,
    unused_imports,
    unused_mut,
    unused_qualifications,
    unused_results,
    unused_variables
)]
#![deny(warnings, rust_2018_idioms, clippy::nursery, clippy::pedantic)]
#![allow(unused_macros)]

macro_rules! shadow {
    ($dollar:tt $($name:ident)*) => {$(
        macro_rules! $name {
            ($dollar($dollar anything:tt)*) => { ::core::compile_error!("this is the host's") };
        }
    )*};
}

shadow! {
    $ class entry functions generated generated_items globals key load_once methods name regexp
    source_file stands_for_object step str text traced
    assert assert_eq cfg compile_error concat debug_assert env format format_args include
    include_bytes matches panic stringify thread_local todo unreachable vec write
}

::zuzu_runtime::include_zuzu!(arithmetic);
::zuzu_runtime::include_zuzu!(awkward);
::zuzu_runtime::include_zuzu!(ledger);
::zuzu_runtime::include_zuzu!(orders);
::zuzu_runtime::include_zuzu!(rules);
::zuzu_runtime::include_zuzu!(service);
::zuzu_runtime::include_zuzu!(shapes);
::zuzu_runtime::include_zuzu!(tour);

fn main() -> ::zuzu_runtime::Result<()> {
    // The names that generated code has for other things.
    mod zuzu_runtime {}
    mod std {}

    let (who, succeeding) = ("Ann", |n: f64| n + 1.0);
    let four: f64 = ::zuzu_runtime::zuzu!(2 * 2)?;
    let parts: ::zuzu_runtime::Value = ::zuzu_runtime::zuzu! {
        from std/string import trim;
        class Greeter { let word := " hi "; method greet ( unused ) { trim(word) _ " " _ who; } }
        [ new Greeter().greet( "a" ~ /a/ ), succeeding(1) ]
    }?;
    ::std::println!("{} {four} {parts}", arithmetic::greet(who, false)?);
    ::std::result::Result::Ok(())
}
