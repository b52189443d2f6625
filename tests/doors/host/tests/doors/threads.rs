//! Scripts in a host's threads.

use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{mpsc, Arc, Barrier};
use std::thread;

use host::{arithmetic, parts_counter as counter, service, shapes};
use zuzu_runtime::{zuzu, Result, Value};

#[test]
fn each_thread_has_its_own_module_state() {
    let together = Barrier::new(4);
    let count = || {
        together.wait();
        (0..1000).map(|_| counter::bump().unwrap()).fold(0.0, f64::max)
    };
    let counts =
        thread::scope(|scope| [(); 4].map(|()| scope.spawn(count)).map(|it| it.join().unwrap()));
    assert_eq!(counts, [1000.0; 4]);
}

#[test]
fn recursion_is_deep_and_bounded_even_on_a_small_stack() {
    let recurse = || -> Result<()> {
        assert_eq!(arithmetic::depth(10_000.0)?, 10_000.0);
        assert_eq!(shapes::Shape::new(&[])?.nest(10_000.0)?, 10_000.0);
        assert!(arithmetic::depth(-1.0).unwrap_err().message().contains("too much recursion"));
        let caught: String = zuzu! {
            function endless ( n ) { return 1 + endless( n + 1 ); }
            try { endless(0) } catch ( e ) { e{message} }
        }?;
        assert!(caught.contains("too much recursion"));
        let looped: Value =
            zuzu!(class Echo { method to_String () { return "" _ self; } } new Echo())?;
        let through_an_operator: Result<String> = zuzu!("" _ looped);
        assert!(through_an_operator.unwrap_err().message().contains("too much recursion"));
        Ok(())
    };
    thread::Builder::new().stack_size(64 << 10).spawn(recurse).unwrap().join().unwrap().unwrap();
}

#[test]
fn a_thread_that_ends_frees_its_module_variables_without_demolishing_them() {
    let calls = Arc::new(AtomicUsize::new(0));
    let held = Arc::clone(&calls);
    let keep = move || counter::keep(Value::function(move || held.fetch_add(1, Relaxed))).map(drop);
    thread::spawn(keep).join().unwrap().unwrap();
    assert_eq!((Arc::strong_count(&calls), calls.load(Relaxed)), (1, 0));
}

#[test]
fn a_call_from_a_thread_locals_destructor_never_sees_freed_variables() {
    struct Last(mpsc::Sender<Result<f64>>);
    impl Drop for Last {
        fn drop(&mut self) {
            self.0.send(counter::bump()).unwrap();
        }
    }
    thread_local!(static LAST: std::cell::Cell<Option<Last>> = const { std::cell::Cell::new(None) });

    let (sender, receiver) = mpsc::channel();
    thread::spawn(move || {
        LAST.set(Some(Last(sender)));
        counter::bump().unwrap();
    });
    // Which destructor runs first is up to the platform.
    match receiver.recv().unwrap() {
        Ok(count) => assert_eq!(count, 2.0),
        Err(error) => assert_eq!(error.message(), "a script cannot run while its thread is ending"),
    }
}

#[test]
fn a_script_cannot_exit_its_host() {
    let outcome: Result<()> = zuzu!(from std/proc import Proc; Proc.exit(3));
    assert_eq!(outcome.unwrap_err().message(), "the script asked to exit with status 3");
}

#[test]
fn a_host_serves_requests_whose_handler_starts_workers() {
    let serve = || {
        let env: Value = zuzu!(return { path: "Ada" };).unwrap();
        let reply: Vec<Value> = service::__request__(env).unwrap().to().unwrap();
        reply[2].to::<String>().unwrap()
    };
    for server in [thread::spawn(serve), thread::spawn(serve)] {
        assert_eq!(server.join().unwrap(), "Hello, Ada");
    }
}
