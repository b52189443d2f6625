//! The denials and the debug level that a host gives a program.

use host::guest;
use zuzu_runtime::{zuzu, Result, Value};

fn trusted() -> Result<String> {
    zuzu!(from std/eval import eval; eval("from std/proc import Env; DEBUG") _ __system__{deny_proc})
}

#[test]
fn a_policy_holds_for_its_program_and_no_other() {
    for _ in 0..2 {
        let (capability, module, level): (String, String, String) =
            guest::findings().unwrap().to().unwrap();
        assert!(capability.contains("denied") && module.contains("denied"), "{capability} {module}");
        assert_eq!(level, "2");
        assert_eq!(trusted().unwrap(), "0false");
    }
}

#[test]
fn it_holds_in_a_closure_that_has_been_returned() {
    let evaluated: Value = zuzu! {
        #![deny(proc)]
        from std/eval import eval;
        eval("fn () -> __system__{deny_proc}")
    }
    .unwrap();
    for closure in [guest::later().unwrap(), evaluated] {
        let answers: Vec<bool> = zuzu!([closure(), __system__{deny_proc}]).unwrap();
        assert_eq!(answers, [true, false]);
    }
}

#[test]
fn assertions_run_at_a_debug_level() {
    assert_eq!(guest::halve(4.0).unwrap(), 2.0);
    assert_eq!(guest::halve(3.0).unwrap_err().class(), "AssertionException");
    zuzu!(assert false).unwrap();
    assert_eq!(zuzu!(#![debug(1)] r"assert false").unwrap_err().class(), "AssertionException");
}

#[test]
fn the_macro_denies_modules() {
    let is_missing: bool = zuzu! {
        #![deny(fs, net)]
        #![deny_module("std/string")]
        from std/string try import trim;
        trim == null and __system__{deny_net}
    }
    .unwrap();
    assert!(is_missing);
}
