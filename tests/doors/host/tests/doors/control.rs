//! Capturing what a script prints, and stopping one.

use std::thread;
use std::time::Duration;

use host::rules::billing;
use zuzu_runtime::{capture, stoppable_zuzu, with_timeout, zuzu, Result, Stopper, Value};

const SOON: Duration = Duration::from_millis(20);
const NEVER: Duration = Duration::from_secs(3600);

#[test]
fn output_goes_to_the_innermost_capture() {
    let (inner, outer) = capture(|| {
        zuzu!(say "a"; warn "w").unwrap();
        let (_, inner) = capture(|| zuzu!(print "b"; die "lost"));
        zuzu!(say "c").unwrap();
        inner
    });
    assert_eq!([inner.stdout, outer.stdout, outer.stderr], [&b"b"[..], b"a\nc\n", b"w\n"]);
}

#[test]
fn a_loop_a_recursion_a_wait_and_an_eval_all_stop() {
    let endless: [fn() -> Result<()>; 5] = [
        || billing::spin().map(drop),
        || billing::fork(100.0).map(drop),
        || stoppable_zuzu!(while ( true ) { try { while ( true ) {} } catch {} }),
        || stoppable_zuzu!(from std/task import sleep; await { spawn { await { sleep(3600) } } }),
        || stoppable_zuzu!(from std/eval import eval; eval("while ( true ) {}")),
    ];
    for script in endless {
        let error = with_timeout(SOON, script).unwrap_err();
        assert!(error.is_stop(), "{error}");
        assert_eq!(with_timeout(NEVER, || billing::fork(3.0)).unwrap(), 8.0);
    }
}

#[test]
fn a_function_that_eval_loaded_earlier_stops() {
    let spin: Value =
        zuzu!(from std/eval import eval; eval("function () { while ( true ) {} }")).unwrap();
    let outcome: Result<Value> = with_timeout(SOON, || stoppable_zuzu!(spin()));
    assert!(outcome.unwrap_err().is_stop());
}

#[test]
fn a_stopper_stops_what_it_runs_and_nothing_else() {
    let stopper = Stopper::new();
    let running = stopper.clone();
    let spinner =
        thread::spawn(move || running.run(|| with_timeout(NEVER, billing::spin).map(drop)));
    stopper.stop();
    assert!(spinner.join().unwrap().unwrap_err().is_stop());
    assert_eq!(billing::fork(3.0).unwrap(), 8.0);
}
