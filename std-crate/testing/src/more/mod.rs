//! `test/more`: assertions that report in TAP.

mod assertions;
mod dump;
mod guards;
mod report;
mod structure;

use assertions::{diag, exception, explain, fail, is, isnt, like, located, ok, pass, unlike};
use guards::{
    author_testing, extended_testing, requires_capability, requires_loaded, requires_module,
    skip_all, skip_all_exception,
};
use report::todo_variable;
use structure::{bail_out, bail_out_exception, done_testing, plan, subtest, todo};
use zuzu_std_core::exports;

exports! {
    TODO = function(todo_variable),
    BailOutException = lazy(bail_out_exception),
    SkipAllException = lazy(skip_all_exception),
    pass = function(pass),
    fail = function(fail),
    ok = function(ok),
    is = function(is),
    isnt = function(isnt),
    like = function(like),
    unlike = function(unlike),
    located = function(located),
    diag = function(diag),
    explain = function(explain),
    exception = function(exception),
    bail_out = function(bail_out),
    plan = function(plan),
    done_testing = function(done_testing),
    subtest = function(subtest),
    todo = function(todo),
    skip_all = function(skip_all),
    requires_module = function(requires_module),
    requires_loaded = function(requires_loaded),
    requires_capability = function(requires_capability),
    author_testing = function(author_testing),
    extended_testing = function(extended_testing),
}
